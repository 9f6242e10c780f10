import type { Output, Statistics, Track } from "../api/types";
import type { Mark, Panel } from "../plots/chart";

const Own = 0,
  Pinned = 1,
  Ink = 3,
  PhasePaths = 8,
  Settled = 0.002;
const TrackColours = [0, 1, 2, 4, 5, 6];

const band = (track: Track, level: number) => track.bands.find(one => one.level === level)?.values ?? [];

const line = (x: number[], y: number[], colour: number, label: string, look = {}): Mark[] =>
  y.length > 0 && x.length > 0 ? [{ kind: "line", x, y, colour, label, ...look }] : [];

function ribbon(x: number[], track: Track, tail: number, colour: number, label?: string): Mark[] {
  const [low, high] = [band(track, tail), band(track, 1 - tail)];
  return low.length > 0 ? [{ kind: "ribbon", x, low, high, colour, label, faint: tail < 0.25 }] : [];
}

/** A little past the last visible change. An epidemic that is over by day 150 should not be lost in a plot of 1,000. */
function lastMotion({ time, tracks }: Statistics) {
  let last = 0;
  for (const track of tracks) {
    const curves = [track.mean, track.deterministic, band(track, 0.05), band(track, 0.95), ...track.paths];
    const span = (values: number[]) => values.reduce((most, value) => Math.max(most, Math.abs(value - (values.at(-1) ?? 0))), 0);
    const visible = Settled * Math.max(...curves.map(span));
    for (const values of curves)
      last = Math.max(
        last,
        values.findLastIndex(value => !(Math.abs(value - (values.at(-1) ?? 0)) <= visible)),
      );
  }
  return time[last === 0 ? time.length - 1 : Math.min(time.length - 1, Math.ceil(last * 1.1) + 1)] ?? 0;
}

const timeAxis = (run: Statistics, pinned?: Statistics) => ({
  label: "time",
  min: run.time[0],
  max: Math.max(lastMotion(run), pinned ? lastMotion(pinned) : -Infinity),
});

export function seriesPanels(run: Statistics, pinned?: Statistics): Panel[] {
  const x = timeAxis(run, pinned);
  return run.tracks.map(track => {
    const before = pinned?.tracks.find(one => one.name === track.name);
    const spread =
      run.replications === 1
        ? []
        : [
            ...ribbon(run.time, track, 0.05, Own, "90% of replications"),
            ...ribbon(run.time, track, 0.25, Own, "50%"),
            ...track.paths.slice(0, 8).flatMap(path => line(run.time, path, Own, "sample paths", { faint: true })),
          ];
    const marks = [
      ...spread,
      ...(before && pinned
        ? [...ribbon(pinned.time, before, 0.05, Pinned), ...line(pinned.time, before.mean, Pinned, "pinned mean")]
        : []),
      ...line(run.time, track.mean, Own, run.replications === 1 ? "path" : "mean"),
      ...line(run.time, track.deterministic, Ink, "deterministic", { dashed: true }),
    ];
    return { title: track.name, x, y: { label: "" }, marks };
  });
}

/** The first few means in one panel, each in its 90% band. */
export function overview(run: Statistics): Panel[] {
  const marks = TrackColours.flatMap((colour, i) => {
    const track = run.tracks[i];
    return track ? [...ribbon(run.time, track, 0.05, colour), ...line(run.time, track.mean, colour, track.name)] : [];
  });
  return marks.length > 0 ? [{ title: "Means and 90% bands", x: timeAxis(run), y: { label: "" }, marks }] : [];
}

export function phasePanel(run: Statistics, across: string, up: string, pinned?: Statistics): Panel[] {
  const pair = (from?: Statistics) => [across, up].map(name => from?.tracks.find(track => track.name === name));
  const [[x, y], [pinnedX, pinnedY]] = [pair(run), pair(pinned)];
  if (!x || !y) return [];
  const marks = [
    ...x.paths.slice(0, PhasePaths).flatMap((path, i) => line(path, y.paths[i] ?? [], Own, "sample paths", { faint: true })),
    ...line(pinnedX?.mean ?? [], pinnedY?.mean ?? [], Pinned, "pinned mean"),
    ...line(x.mean, y.mean, Own, "mean"),
    ...line(x.deterministic, y.deterministic, Ink, "deterministic", { dashed: true }),
  ];
  return [{ title: `${up} against ${across}`, x: { label: across }, y: { label: up }, marks }];
}

/** A bin that holds one whole number is centred on it, so that 0 and 1 do not read as a range from 0 to 2. */
function binsOf({ histogram, quantiles }: Output) {
  const counts = histogram.every(bin => bin.high - bin.low === 1) && quantiles.every(({ value }) => Number.isInteger(value));
  return counts ? histogram.map(bin => ({ ...bin, low: bin.low - 0.5, high: bin.high - 0.5 })) : histogram;
}

/** Two runs' bins may differ in width, so the pinned ones are scaled to shares of a bin of this run. */
function outlineOf(pinned: Output, replications: number, width: number) {
  const heights = binsOf(pinned).map(bin => (((100 * bin.count) / replications) * width) / (bin.high - bin.low));
  const x = binsOf(pinned).flatMap(bin => [bin.low, bin.high]);
  return line(
    x,
    heights.flatMap(height => [height, height]),
    Pinned,
    "",
  );
}

export function histograms(run: Statistics, names: string[], pinned?: Statistics): Panel[] {
  return run.outputs
    .filter(output => names.includes(output.name))
    .map(output => {
      const { name, deterministic } = output,
        histogram = binsOf(output);
      const before = pinned?.outputs.find(one => one.name === name);
      const width = histogram[0] ? histogram[0].high - histogram[0].low : 1;
      const marks: Mark[] = [
        {
          kind: "bars",
          colour: Own,
          items: histogram.map(bin => ({ x: bin, y: { low: 0, high: (100 * bin.count) / run.replications } })),
        },
        ...(before && pinned ? outlineOf(before, pinned.replications, width) : []),
      ];
      if (deterministic !== undefined)
        marks.push({ kind: "reference_line", at: deterministic, vertical: true, colour: Ink, dashed: true });
      const [only, second] = histogram;
      const room = only && !second ? { min: only.low - 3 * width, max: only.high + 3 * width } : {};
      const whole = width === 1 && histogram.every(bin => Number.isInteger(bin.low + 0.5));
      return { title: name, x: { label: "", whole, ...room }, y: { label: "% of replications", min: 0 }, marks };
    });
}
