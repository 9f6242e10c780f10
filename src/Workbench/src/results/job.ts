import { readStudies } from "../api/catalog";
import { ask, call, Refusal } from "../api/client";
import type { Job, RunRequest, RunResult } from "../api/types";
import { fill, h, pause } from "../page/dom";
import { duration } from "../page/numbers";
import { button, failure } from "../page/parts";
import { Plots } from "../plots/plot";
import { addressOf } from "../session/links";
import { commandOf } from "./command";
import { downloads } from "./downloads";
import { type Report, reportCards } from "./report";
import { Reproduce } from "./reproduce";
import { statisticsOf, StatisticsView } from "./statistics";

/** Follows one job of any kind to its end, and shows its result. */
export class JobPanel {
  private readonly title = h("h2", { class: "title" });
  private readonly status = h("div", { class: "status" });
  private readonly actions = h("div");
  private readonly body = h("div", { class: "stack" });
  private readonly statistics = new StatisticsView();
  private readonly plots = new Plots("chart", true);
  private readonly reproduce = new Reproduce();
  readonly element = h(
    "div",
    { class: "stack job" },
    h("div", { class: "heading" }, h("div", { class: "actions" }, this.title, this.status), this.actions),
    this.body,
    this.reproduce.element,
  );
  private following = new AbortController();

  async follow(id: string) {
    this.following.abort();
    const { signal } = (this.following = new AbortController());
    for (const part of [this.title, this.status, this.actions, this.body]) fill(part);
    this.reproduce.element.hidden = true;
    this.reproduce.linkTo(addressOf(`job/${id}`));
    for (let wait = 0; !signal.aborted; wait = 1) {
      try {
        if (await this.look(`api/runs/${encodeURIComponent(id)}`, wait, signal)) return;
      } catch (fault) {
        if (fault instanceof Refusal) {
          fill(this.body, failure(fault.message));
          return;
        }

        // The job outlives a lost connection, and a restart of the host too.
        await pause(1000);
      }
    }
  }

  /** Gives whether the job has ended. */
  private async look(path: string, wait: number, signal: AbortSignal) {
    const job = await ask<Job>(`${path}?wait=${wait}`, { signal });
    const isLive = job.state === "queued" || job.state === "running";
    if (this.reproduce.element.hidden) await this.describe(job, await ask<RunRequest>(`${path}/request`, { signal }), signal);
    if (job.state === "done") await this.showResult(job, path, signal);
    if (job.error) fill(this.body, failure(job.error));
    fill(
      this.status,
      h("span", { class: `badge ${job.state}` }, job.state),
      isLive && h("progress", { max: 1, value: job.progress, "aria-label": "Progress" }),
      duration(job.seconds),
    );
    if (!isLive) fill(this.actions, job.state === "done" && downloads(job));
    else if (!this.actions.hasChildNodes())
      fill(
        this.actions,
        button("Cancel", () => call(`${path}/cancel`, { method: "POST" })),
      );
    return !isLive;
  }

  private async describe(job: Job, request: RunRequest, signal: AbortSignal) {
    const study = job.kind === "run" ? undefined : (await readStudies()).find(one => one.name === job.kind);
    signal.throwIfAborted();
    this.title.textContent = job.kind === job.model ? job.kind : `${job.kind} of ${job.model}`;
    this.reproduce.show(
      commandOf(
        job.kind,
        request,
        study?.options.filter(option => option.positional).map(option => option.key),
      ),
    );
    this.reproduce.element.hidden = false;
  }

  private async showResult(job: Job, path: string, signal: AbortSignal) {
    if (job.kind === "run") {
      fill(this.body, this.statistics.element);
      this.statistics.show(statisticsOf(job.result as RunResult));
      return;
    }
    const report = await ask<Report>(`${path}/result?format=report`, { signal });
    fill(this.body, ...reportCards(report, this.plots));
    this.plots.show(report.chart.panels);
  }
}
