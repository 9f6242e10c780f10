import { connection } from "../api/client";
import type { Mistake } from "../api/types";
import { fill, h } from "../page/dom";
import { duration, figure } from "../page/numbers";
import { failure, placed } from "../page/parts";
import { progress, shown } from "../session/previews";
import { mistakes } from "../session/session";

/** How far the preview has come. It marks the plots in `plots` when they are stale. */
export function previewStatus(plots: HTMLElement) {
  const [badge, words] = [h("span"), h("span")];
  const bar = h("progress", { max: 1, "aria-label": "Replications done" });
  const element = h("div", { class: "status" }, badge, words, bar);
  const update = () => {
    const { state } = progress.value,
      frame = shown.value?.frame;
    const isStale = state === "stale" || connection.value !== "open";
    plots.classList.toggle("stale", isStale);
    element.dataset.state = isStale ? "stale" : state;
    badge.className = `badge ${element.dataset.state}`;
    badge.textContent = isStale && !frame ? "not run" : element.dataset.state;
    bar.hidden = state !== "running" || isStale;
    bar.value = frame && !frame.done ? frame.replications / frame.total : 0;
    if (!frame) words.textContent = "";
    else if (isStale) words.textContent = "This is the last good run.";
    else {
      const count = frame.done ? figure(frame.total) : `${figure(frame.replications)} of ${figure(frame.total)}`;
      words.textContent = `${count} replication${frame.total === 1 ? "" : "s"} by ${frame.method} in ${duration(frame.seconds)}`;
    }
  };
  progress.follow(update);
  shown.onChange(update);
  connection.onChange(update);
  return element;
}

/** The model's mistakes, each with a link to its place, or else the reason why the run failed. */
export function faults() {
  const element = h("div", { class: "stack" });
  let before = "";
  const update = () => {
    const found: Mistake[] =
      mistakes.value.length > 0 ? mistakes.value : progress.value.cause ? [{ detail: progress.value.cause }] : [];
    if (before === (before = JSON.stringify(found))) return;
    fill(element, found.length > 0 && failure(...found.map(mistake => h("p", {}, ...placed(mistake, mistake.detail)))));
  };
  mistakes.follow(update);
  progress.onChange(update);
  return element;
}
