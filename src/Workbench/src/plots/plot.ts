import uPlot from "uplot";
import { fill, h } from "../page/dom";
import { figure } from "../page/numbers";
import { type Axis, Colours, extent, type Mark, type Panel } from "./chart";
import { Painter, themed } from "./painter";

const Font = "12px system-ui, sans-serif",
  LetterWidth = 7,
  LongestCategory = 18;
// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- uPlot declares the enum, but exports no values.
const [Linear, Logarithmic] = [1, 3] as [uPlot.Scale.Distr, uPlot.Scale.Distr];
const dark = matchMedia("(prefers-color-scheme: dark)");

export function legend(marks: Mark[]) {
  const entries = new Map(marks.flatMap(mark => (mark.label ? [[mark.label, mark] as const] : [])));
  const classes = (mark: Mark) =>
    `key ${mark.kind} colour-${mark.colour % Colours} ${mark.faint ? "faint" : ""} ${mark.dashed ? "dashed" : ""}`;
  return [...entries].map(([label, mark]) => h("span", {}, h("i", { class: classes(mark) }), label));
}

/** Labels with just the digits that tell them apart. */
function tickLabels(axis: Axis, ticks: (number | null)[]) {
  const short = (name = "") => (name.length > LongestCategory ? `${name.slice(0, LongestCategory - 1)}…` : name);
  return ticks.map(tick =>
    tick === null || (axis.whole && !Number.isInteger(tick))
      ? ""
      : axis.categories?.length
        ? short(axis.categories[tick])
        : figure(tick, 8),
  );
}

/** One panel. uPlot gives the axes, the scales and the cursor. */
export class Plot {
  private readonly title = h("span");
  private readonly readout = h("span", { class: "readout", "aria-hidden": "true" });
  private readonly area = h("div", { class: "area", role: "img" });
  private readonly keys = h("div", { class: "legend" });
  readonly element = h("figure", { class: "plot" }, h("figcaption", {}, this.title, this.readout), this.area, this.keys);
  private readonly watcher = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
  private readonly repaint = () => this.plot?.redraw(false, true);
  private plot?: uPlot;
  private form = "";

  constructor(
    private panel: Panel,
    private readonly hasLegend: boolean,
  ) {
    this.watcher.observe(this.area);
    dark.addEventListener("change", this.repaint);
  }

  show(panel: Panel) {
    this.panel = panel;
    this.title.textContent = panel.title;
    this.area.ariaLabel = `A plot of ${panel.y.label || panel.title} against ${panel.x.label || panel.title}`;
    if (this.hasLegend) fill(this.keys, ...legend(panel.marks));
    const form = JSON.stringify([panel.x, panel.y].map(axis => [axis.label, axis.logarithmic, axis.categories]));
    const corners: uPlot.AlignedData = [extent(panel, "x"), extent(panel, "y")];
    if (form === this.form) this.plot?.setData(corners);
    else {
      this.plot?.destroy();
      this.plot = new uPlot(this.options(), corners, this.area);
      this.form = form;
    }
  }

  remove() {
    this.watcher.disconnect();
    dark.removeEventListener("change", this.repaint);
    this.plot?.destroy();
    this.plot = undefined;
    this.element.remove();
  }

  private fit() {
    const { clientWidth: width, clientHeight: height } = this.area;
    if (width > 0 && (width !== this.plot?.width || height !== this.plot.height)) this.plot?.setSize({ width, height });
  }

  private options(): uPlot.Options {
    const scale = (side: "x" | "y"): uPlot.Scale => ({
      time: false,
      distr: this.panel[side].logarithmic ? Logarithmic : Linear,
      dir: side === "y" && this.panel.y.categories?.length ? -1 : 1,
      range: () => extent(this.panel, side),
    });
    return {
      width: this.area.clientWidth || 300,
      height: this.area.clientHeight || 200,
      padding: [8, 16, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: { x: scale("x"), y: scale("y") },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [this.axis("x"), this.axis("y")],
      hooks: { draw: [plot => new Painter(plot).paint(this.panel.marks)], setCursor: [plot => this.read(plot)] },
    };
  }

  private axis(side: "x" | "y"): uPlot.Axis {
    const { label, categories } = this.panel[side];
    const widest = (labels: string[] | null) => Math.max(2, ...(labels ?? []).map(text => text.length)) * LetterWidth + 10;
    return {
      ...(label ? { label, labelSize: 18, labelFont: Font } : {}),
      ...(categories?.length ? { splits: categories.map((_, i) => i) } : {}),
      font: Font,
      gap: 6,
      space: side === "x" ? 64 : 36,
      size: side === "x" ? 24 : (_, labels) => widest(labels),
      stroke: () => themed("muted"),
      grid: { stroke: () => themed("grid"), width: 1 },
      ticks: { show: false },
      values: (_, ticks) => tickLabels(this.panel[side], ticks),
    };
  }

  /** The values of the named lines under the cursor. */
  private read(plot: uPlot) {
    const { left = -1 } = plot.cursor;
    const at = plot.posToVal(left, "x");
    const rises = (xs: number[]) => xs.every((x, i) => x >= (xs[i - 1] ?? x));
    const nearest = (xs: number[]) =>
      xs.reduce((best, x, i) => (Math.abs(x - at) < Math.abs((xs[best] ?? 0) - at) ? i : best), 0);
    const lines = this.panel.marks
      .filter(mark => mark.kind === "line")
      .filter(line => line.label && !line.faint && rises(line.x));
    const values = lines.map(line => `${line.label ?? ""} ${figure(line.y[nearest(line.x)], 3)}`);
    this.readout.textContent = left < 0 || !lines[0] ? "" : `at ${figure(lines[0].x[nearest(lines[0].x)])}: ${values.join(", ")}`;
  }
}

/** A grid of panels, which keeps its canvases from one frame to the next. */
export class Plots {
  readonly element: HTMLElement;
  private readonly plots: Plot[] = [];

  constructor(
    kind: string,
    private readonly hasLegends = false,
  ) {
    this.element = h("div", { class: `plots ${kind}` });
  }

  show(panels: Panel[]) {
    for (const spare of this.plots.splice(panels.length)) spare.remove();
    for (const panel of panels.slice(this.plots.length)) {
      const plot = new Plot(panel, this.hasLegends);
      this.plots.push(plot);
      this.element.append(plot.element);
    }
    panels.forEach((panel, i) => this.plots[i]?.show(panel));
  }
}
