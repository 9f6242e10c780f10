import type { Output, RunResult, Statistics } from "../api/types";
import { fill, h } from "../page/dom";
import { figure } from "../page/numbers";
import { card, field, note, options, table, warnings } from "../page/parts";
import { legend, Plots } from "../plots/plot";
import { histograms, phasePanel, seriesPanels } from "./panels";

const MostTracks = 12,
  MostHistograms = 4,
  MostRows = 200;

function outputTable(run: Statistics, pinned?: Statistics) {
  const quantile = (output: Output, level: number) => figure(output.quantiles.find(one => one.level === level)?.value);
  const before = (output: Output) => pinned?.outputs.find(one => one.name === output.name)?.mean;
  const columns: [string, (output: Output) => string][] = [["Output", output => output.name]];
  if (run.replications === 1) columns.push(["Value", output => figure(output.mean, 6)]);
  else {
    columns.push(
      ["Mean", output => figure(output.mean)],
      ["95% interval of the mean", ({ ci95 }) => `${figure(ci95.low)} to ${figure(ci95.high)}`],
      ["Deterministic", output => figure(output.deterministic)],
      ["SD", output => figure(output.sd)],
      ["5%", output => quantile(output, 0.05)],
      ["Median", output => quantile(output, 0.5)],
      ["95%", output => quantile(output, 0.95)],
    );
  }
  if (pinned) {
    const change = (output: Output, from?: number) =>
      from === undefined ? "–" : `${output.mean > from ? "+" : ""}${figure(output.mean - from, 3)}`;
    columns.splice(2, 0, ["Pinned", output => figure(before(output))], ["Change", output => change(output, before(output))]);
  }
  const rows = run.outputs.slice(0, MostRows).map(output => columns.map(([, cell]) => cell(output)));
  return table(
    "Outputs",
    columns.map(([heading]) => heading),
    rows,
  );
}

/** Gives a list new entries, and keeps its choice if that is still among them. */
function offer(list: HTMLSelectElement, names: string[], usual: number) {
  if (names.join("\n") === [...list.options].map(option => option.value).join("\n")) return;
  const chosen = list.value;
  fill(list, ...options(names));
  list.selectedIndex = names.includes(chosen) ? names.indexOf(chosen) : usual;
}

/** A run's plots and its table. */
export class StatisticsView {
  private readonly redraw = () => this.show(this.run, this.pinned);
  private readonly series = new Plots("series");
  private readonly phase = new Plots("single");
  private readonly bins = new Plots("bins");
  private readonly across = h("select", { onchange: this.redraw });
  private readonly up = h("select", { onchange: this.redraw });
  private readonly first = h("select", { onchange: this.redraw });
  private readonly keys = h("div", { class: "legend" });
  private readonly warned = h("div", { class: "stack" });
  private readonly outputs = h("div");
  private readonly noGrid = note("This run has no grid of times. Give it an end time to see its series.");
  private readonly phaseCard = card(
    "Phase plane",
    h("div", { class: "choices" }, field("Across", this.across), field("Up", this.up)),
    this.phase.element,
  );
  private readonly binsCard = card(
    "Distributions at the end",
    h("div", { class: "choices" }, field("Starting with", this.first)),
    this.bins.element,
  );
  readonly element = h(
    "div",
    { class: "statistics stack" },
    this.warned,
    card("Over time", this.keys, this.series.element, this.noGrid),
    h("div", { class: "pair" }, this.binsCard, this.phaseCard),
    card("Outputs", this.outputs),
  );
  private run?: Statistics;
  private pinned?: Statistics;

  show(run?: Statistics, pinned?: Statistics) {
    [this.run, this.pinned] = [run, pinned];
    this.element.hidden = !run;
    if (!run) return;
    const [tracks, outputs] = [run.tracks.map(track => track.name), run.outputs.map(output => output.name)];
    offer(this.across, tracks, 0);
    offer(this.up, tracks, 1);
    offer(this.first, outputs, 0);
    this.noGrid.hidden = tracks.length > 0;
    this.phaseCard.hidden = tracks.length < 2;
    this.binsCard.hidden = run.replications === 1 || outputs.length === 0;
    this.first.parentElement?.toggleAttribute("hidden", outputs.length <= MostHistograms);
    fill(this.warned, ...warnings(run.warnings));
    fill(this.outputs, outputTable(run, pinned));

    const panels = seriesPanels({ ...run, tracks: run.tracks.slice(0, MostTracks) }, pinned);
    const from = Math.max(0, Math.min(this.first.selectedIndex, outputs.length - MostHistograms));
    fill(this.keys, ...legend(panels[0]?.marks ?? []));
    this.series.show(panels);
    this.phase.show(tracks.length < 2 ? [] : phasePanel(run, this.across.value, this.up.value, pinned));
    this.bins.show(histograms(run, outputs.slice(from, from + MostHistograms), pinned));
  }
}

/** A job's result in the form of a preview. Single paths are not stored, so it has none. */
export function statisticsOf({ outputs, series, ...run }: RunResult): Statistics {
  const own = <T>(byName: Record<string, T> | undefined, name: string) =>
    byName && Object.hasOwn(byName, name) ? byName[name] : undefined;
  return {
    ...run,
    time: series?.time ?? [],
    outputs: Object.entries(outputs).map(
      ([
        name,
        {
          mean,
          sd,
          ci95: [low, high],
          quantiles,
          histogram: { edges, counts },
          deterministic,
        },
      ]) => ({
        name,
        mean,
        sd,
        ci95: { low, high },
        deterministic: deterministic ?? undefined,
        quantiles: Object.entries(quantiles).map(([level, value]) => ({ level: Number(level), value })),
        histogram: counts.map((count, i) => ({ low: edges[i] ?? NaN, high: edges[i + 1] ?? NaN, count })),
      }),
    ),
    tracks: Object.entries(series?.mean ?? {}).map(([name, mean]) => ({
      name,
      mean,
      paths: [],
      deterministic: own(series?.deterministic, name) ?? [],
      bands: Object.entries(own(series?.bands, name) ?? {}).map(([level, values]) => ({ level: Number(level), values })),
    })),
  };
}
