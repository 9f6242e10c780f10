import type { Interval } from "../api/types";

// The host's Chart, as plain data. Runs are put into the same form, so one painter draws everything.

export interface Axis {
  label: string;
  logarithmic?: boolean;
  whole?: boolean;
  min?: number;
  max?: number;
  categories?: string[];
}

interface Look {
  label?: string;
  colour: number;
  faint?: boolean;
  dashed?: boolean;
}

export type Mark = Look &
  (
    | { kind: "line"; x: number[]; y: number[] }
    | { kind: "ribbon"; x: number[]; low: number[]; high: number[] }
    | { kind: "points"; items: { x: number; y: number; x_interval?: Interval; y_interval?: Interval }[] }
    | { kind: "bars"; items: { x: Interval; y: Interval }[] }
    | { kind: "reference_line"; at: number; vertical: boolean }
  );

export interface Panel {
  title: string;
  x: Axis;
  y: Axis;
  marks: Mark[];
}

export interface Chart {
  title: string;
  caption: string;
  panels: Panel[];
}

export const Colours = 7;

const ends = (interval?: Interval) => (interval ? [interval.low, interval.high] : []);

function valuesOf(mark: Mark, side: "x" | "y") {
  switch (mark.kind) {
    case "line":
      return mark[side];
    case "ribbon":
      return side === "x" ? mark.x : [...mark.low, ...mark.high];
    case "points":
      return mark.items.flatMap(point => [point[side], ...ends(point[`${side}_interval`])]);
    case "bars":
      return mark.items.flatMap(bar => ends(bar[side]));
    case "reference_line":
      return mark.vertical === (side === "x") ? [mark.at] : [];
  }
}

/** The range of an axis: its marks with a margin, except at an end that is given or is 0. */
export function extent(panel: Panel, side: "x" | "y"): [number, number] {
  const axis = panel[side];
  if (axis.categories?.length) return [-0.5, axis.categories.length - 0.5];
  let [low, high] = [Infinity, -Infinity];
  for (const mark of panel.marks) {
    for (const value of valuesOf(mark, side)) {
      if (!Number.isFinite(value) || (axis.logarithmic && value <= 0)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  }
  if (low > high) [low, high] = [1, 1];
  if (axis.logarithmic) return [axis.min && axis.min > 0 ? axis.min : low / 1.3, axis.max ?? high * 1.3];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > size * 1e-9 ? (high - low) * 0.04 : size / 10 || 1;
  const from = axis.min ?? (low >= 0 && low <= margin && side === "y" ? 0 : low - margin);
  return [from, axis.max !== undefined && axis.max > from ? axis.max : Math.max(high, from) + margin];
}
