import { call, latestLines, Refusal } from "../api/client";
import type { Frame } from "../api/types";
import { Signal } from "../page/dom";
import { messageOf } from "../page/notices";
import { asRequest, type Work } from "./draft";
import { mistakes, opened, settings, sound } from "./session";

export interface Shown {
  frame: Frame;
  work: Work;
}

/** The latest statistics, with what they came from. A later failure leaves them in place. */
export const shown = new Signal<Shown | undefined>(undefined);
export const pinned = new Signal<Shown | undefined>(undefined);
export const progress = new Signal<{ state: "running" | "done" | "stopped" | "stale"; cause?: string }>({ state: "running" });

// A drag changes the value faster than any run can answer, so a run this young is let live until its first frame.
const GraceMilliseconds = 200;

let running: { stop: AbortController; isYoung: boolean; isOutdated: boolean } | undefined;
let isWanted = false,
  isDue = false;

function cancel() {
  running?.stop.abort();
  running = undefined;
}

async function run(work: Work) {
  const mine: typeof running = (running = { stop: new AbortController(), isYoung: true, isOutdated: false });
  const { signal } = mine.stop;
  const comeOfAge = () => {
    mine.isYoung = false;
    if (mine.isOutdated && !signal.aborted) refresh();
  };
  setTimeout(comeOfAge, GraceMilliseconds);
  progress.set({ state: "running" });
  try {
    for await (const frame of latestLines<Frame>(await call("api/previews", { body: asRequest(work), signal }), signal)) {
      if (signal.aborted) return;
      shown.set({ frame, work });
      if (frame.done && !mine.isOutdated) progress.set({ state: "done" });
      comeOfAge();
    }
  } catch (fault) {
    if (!signal.aborted) progress.set({ state: "stale", cause: fault instanceof Refusal ? messageOf(fault) : undefined });
  }
}

export function refresh() {
  if (!sound.value || mistakes.value.length > 0) return;
  if (running?.isYoung) {
    running.isOutdated = true;
    return;
  }
  cancel();
  isDue = !isWanted;
  if (isWanted) void run({ draft: sound.value, settings: settings.value });
}

export function stop() {
  cancel();
  progress.set({ state: "stopped" });
}

/** Previews run only while a view shows them. */
export function wantPreviews(wanted: boolean) {
  isWanted = wanted;
  if (wanted && isDue) refresh();
  if (wanted || progress.value.state !== "running") return;
  cancel();
  isDue = true;
}

settings.onChange(refresh);
sound.onChange(refresh);
mistakes.onChange(found => {
  if (found.length === 0) return;
  cancel();
  progress.set({ state: "stale" });
});
opened.onChange(() => {
  cancel();
  pinned.set(undefined);
  shown.set(undefined);
  progress.set({ state: "running" });
});
