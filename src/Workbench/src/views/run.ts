import { ask } from "../api/client";
import type { Job } from "../api/types";
import { h } from "../page/dom";
import { button, note, type View } from "../page/parts";
import { commandOf } from "../results/command";
import { Reproduce } from "../results/reproduce";
import { StatisticsView } from "../results/statistics";
import { faults, previewStatus } from "../results/status";
import { asRequest } from "../session/draft";
import { linkTo } from "../session/links";
import { pinned, progress, refresh, type Shown, shown, stop } from "../session/previews";
import { draft, mistakes, outline } from "../session/session";
import { parameters, settingFields } from "./controls";

/** The request that gives a preview's numbers as a job, or on the command line. */
const requestOf = ({ work, frame }: Shown) => ({
  ...asRequest(work),
  replications: frame.total,
  every: frame.every,
  bands: frame.every !== undefined,
  record: frame.record.length > 0 ? frame.record : undefined,
});

async function keep() {
  if (shown.value) location.hash = `#/job/${(await ask<Job>("api/runs", { body: requestOf(shown.value) })).id}`;
}

function describePinned({
  work: {
    settings: { set, seed, method, dt },
  },
  frame,
}: Shown) {
  const values = set.map(([name, value]) => `${name} = ${value}`).join(", ") || "the model's own values";
  return `Pinned: ${values}; ${method ?? frame.method}${dt ? `, step ${dt}` : ""}, seed ${seed}, ${frame.replications} replications.`;
}

export function runView(): View {
  const [statistics, reproduce] = [new StatisticsView(), new Reproduce()];
  const [title, description, pinnedNote] = [h("h1"), h("p", { class: "description" }), note()];
  const pin = button("Pin", () => pinned.set(pinned.value ? undefined : shown.value), {
    title: "Compare later runs with this one",
  });
  const halt = button("Stop", () => (progress.value.state === "running" ? stop() : refresh()));
  const download = button("Keep and download", keep, { class: "primary", title: "Run it as a job, whose result is stored" });
  const element = h(
    "div",
    { class: "run" },
    h(
      "section",
      { class: "controls card", "aria-label": "Controls" },
      parameters(),
      h("section", {}, h("h2", {}, "Settings"), h("div", { class: "fields" }, ...settingFields().map(([, field]) => field))),
    ),
    h(
      "div",
      { class: "stack" },
      h("div", {}, title, description),
      h("div", { class: "heading" }, previewStatus(statistics.element), h("div", { class: "actions" }, halt, pin, download)),
      faults(),
      pinnedNote,
      statistics.element,
      reproduce.element,
    ),
  );

  const draw = () => {
    const now = shown.value;
    if (!element.checkVisibility()) return;
    statistics.show(now?.frame, pinned.value?.frame);
    reproduce.element.hidden = pin.disabled = download.disabled = !now;
    pin.textContent = pinned.value ? "Unpin" : "Pin";
    pinnedNote.textContent = pinned.value ? describePinned(pinned.value) : "";
    if (!now) return;
    reproduce.show(commandOf("run", requestOf(now)));
    void linkTo(now.work).then(link => {
      if (shown.value?.work === now.work) reproduce.linkTo(link);
    });
  };
  shown.onChange(draw);
  pinned.onChange(draw);
  progress.follow(({ state }) => {
    halt.textContent = state === "running" ? "Stop" : "Run again";
    halt.hidden = state === "done" || mistakes.value.length > 0;
  });
  draft.follow(now => (title.textContent = now?.name ?? ""));
  outline.follow(now => (description.textContent = now?.description ?? ""));
  return { element, enter: draw };
}
