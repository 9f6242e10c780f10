import { h } from "../page/dom";
import { figure } from "../page/numbers";
import { note, table } from "../page/parts";

const Sample = /^poisson_(step_duration_seconds_bucket|steps_total|events_total)\{(.*)\} (\S+)/gm;

interface Mechanism {
  count: number;
  buckets: [bound: number, below: number][];
}

/** Found within its bucket, as Prometheus does. A mean would be swamped by the samples in which the thread was not running. */
function median({ buckets }: Mechanism) {
  const half = (buckets.at(-1)?.[1] ?? 0) / 2;
  const at = buckets.findIndex(([, below]) => below >= half);
  const [[from, before], [to, after]] = [buckets[at - 1] ?? [0, 0], buckets[at] ?? [0, 0]];
  return half === 0 ? undefined : Number.isFinite(to) ? from + ((to - from) * (half - before)) / (after - before) : from;
}

/** The time of a step or event under each mechanism, from the host's Prometheus text. */
export function timing(metrics: string) {
  const mechanisms = new Map<string, Mechanism>();
  for (const [, series, labels = "", value] of metrics.matchAll(Sample)) {
    const label = (key: string) => new RegExp(`(?:^|,)${key}="([^"]*)"`).exec(labels)?.[1] ?? "";
    const mechanism = mechanisms.get(label("mechanism")) ?? { count: 0, buckets: [] };
    mechanisms.set(label("mechanism"), mechanism);
    if (series?.endsWith("bucket")) mechanism.buckets.push([Number(label("le").replace("+Inf", "Infinity")), Number(value)]);
    else mechanism.count += Number(value);
  }
  const rows = [...mechanisms]
    .filter(([, one]) => one.count > 0)
    .map(([name, one]) => ({ name, count: one.count, each: median(one) }));
  const spent = (row: (typeof rows)[number]) => row.count * (row.each ?? 0);
  const total = rows.reduce((sum, row) => sum + spent(row), 0);
  if (rows.length === 0) return note("Nothing has run yet.");
  return table(
    "Step timing",
    ["Mechanism", "Steps or events", "Median", "Time share"],
    rows
      .sort((a, b) => spent(b) - spent(a))
      .map(row => [
        row.name,
        figure(row.count),
        row.each === undefined ? "–" : `${figure(row.each * 1e9, 2)} ns`,
        h(
          "span",
          {},
          h("progress", { max: total || 1, value: spent(row), "aria-hidden": "true" }),
          ` ${Math.round((100 * spent(row)) / (total || 1))}%`,
        ),
      ]),
  );
}
