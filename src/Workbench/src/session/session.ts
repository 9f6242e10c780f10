import { catalog, inService } from "../api/catalog";
import { ask, connection, Refusal } from "../api/client";
import type { Check, Execution, Mistake, Outline, SentFile, Source } from "../api/types";
import { Signal } from "../page/dom";
import { toSent } from "../page/files";
import { announce, attempt } from "../page/notices";
import { asText, type Draft, freshSettings, type Settings, type Work } from "./draft";
import { freeName, recall, remember, shelve } from "./storage";

const TypingPause = 250,
  UsualEnd = 100;
const recalled = recall();

export const draft = new Signal<Draft | undefined>(recalled?.draft);
export const settings = new Signal(recalled?.settings ?? freshSettings());
/** Fires when another model takes the place of the open one. */
export const opened = new Signal(0);
/** The outline of the last version of the model that had no mistakes. */
export const outline = new Signal<Outline | undefined>(undefined);
/** How the model will run. It is unknown while there are mistakes, since its lines may have moved. */
export const execution = new Signal<Execution | undefined>(undefined);
export const mistakes = new Signal<Mistake[]>([]);
/** The version that the outline is of. */
export const sound = new Signal<Draft | undefined>(undefined);

export const work = (): Work | undefined => draft.value && { draft: draft.value, settings: settings.value };

let checking = new AbortController();
let timer = 0;

/** A slider's value gives way when the text removes its parameter, or gives it another value. */
function fitSettings(now: Outline) {
  const declared = (from: Outline | undefined, name: string) =>
    JSON.stringify(from?.settings.find(one => one.name === name) ?? null);
  const holds = (name: string) => declared(now, name) !== "null" && declared(outline.value ?? now, name) === declared(now, name);
  const { set, until } = settings.value;
  settings.setIfChanged({
    ...settings.value,
    set: set.filter(([name]) => holds(name)),
    until: until ?? (now.needs_end ? UsualEnd : undefined),
  });
}

async function check() {
  checking.abort();
  const { signal } = (checking = new AbortController());
  const checked = draft.value;
  if (!checked) return;
  try {
    const answer = await ask<Check>("api/models/check", { body: asText(checked), signal });
    if (signal.aborted) return;
    mistakes.set(answer.errors);
    execution.setIfChanged(answer.execution);
    if (!answer.outline) return;
    fitSettings(answer.outline);
    outline.setIfChanged(answer.outline);
    sound.set(checked);
  } catch (fault) {
    if (fault instanceof Refusal && !signal.aborted) mistakes.set([{ detail: fault.message }]);
  }
}

export function edit(change: Partial<Draft>) {
  if (!draft.value) return;
  checking.abort();
  draft.set({ ...draft.value, loaded: undefined, hasUnsavedEdits: true, ...change });
  clearTimeout(timer);
  timer = setTimeout(() => void check(), TypingPause);
}

export function adjust(change: Partial<Settings>) {
  settings.set({ ...settings.value, ...change });
}

export function save(name: string) {
  if (!draft.value) return;
  const renamed = name !== draft.value.name && draft.value.source !== undefined;
  shelve({ draft: { ...draft.value, name, loaded: renamed ? undefined : draft.value.loaded }, settings: settings.value });
  edit({ name, loaded: renamed ? undefined : draft.value.loaded, hasUnsavedEdits: false });
  announce(`Saved as ${name}, in this browser.`);
}

/** Unsaved edits of the model that it replaces go to the shelf. */
export function open(next: Work) {
  if (draft.value?.hasUnsavedEdits) {
    const name = freeName(`${draft.value.name} draft`);
    shelve({ draft: { ...draft.value, name }, settings: settings.value });
    announce(`Your edits are saved as ${name}.`);
  }
  sound.set(undefined);
  outline.set(undefined);
  execution.set(undefined);
  mistakes.set([]);
  draft.set({ ...next.draft, hasUnsavedEdits: false });
  settings.set(next.settings);
  opened.set(opened.value + 1);
  void check();
}

export function openText(name: string, source: string) {
  open({ draft: { name, source, data: [], hasUnsavedEdits: false }, settings: freshSettings() });
}

export async function openLoaded(name: string, given = freshSettings()) {
  const hash = inService("model").find(model => model.name === name)?.hash;
  const { source, refusal } = await ask<Source>("api/models/source", { body: { model: name } });
  open({ draft: { name, source, refusal, loaded: { name, hash }, data: [], hasUnsavedEdits: false }, settings: given });
}

/** Of several files, those that hold rows of data go with the one that is the model. */
export async function openFiles(files: File[]) {
  const sent = await Promise.all(files.map(toSent));
  const isData = (file: SentFile) => /\.(csv|tsv|txt|dat)$/i.test(file.name);
  const [file = sent[0], ...others] = sent.filter(one => !isData(one));
  if (others.length > 0) throw new Error("Open one model at a time, with any data files that it names.");
  const data = sent.filter(one => one !== file);
  const { name, source, refusal } = await ask<Source>("api/models/source", { body: { file, data } });
  open({
    draft: { name, source, refusal, file: source === undefined ? file : undefined, data, hasUnsavedEdits: false },
    settings: freshSettings(),
  });
}

/** A model of the host follows its plugin when that is swapped, and lives on as text when that is removed. */
function followPlugin() {
  const now = draft.value;
  if (!now?.loaded) return;
  const { name, hash } = now.loaded;
  const served = inService("model").find(model => model.name === name);
  if (!served && now.source !== undefined) edit({});
  else if (served && hash !== undefined && served.hash !== hash) void attempt(() => openLoaded(name, settings.value));
}

export function startSession() {
  const keep = () => {
    const now = work();
    if (now) remember(now);
  };
  draft.onChange(keep);
  let keeping = 0;
  settings.onChange(() => {
    clearTimeout(keeping);
    keeping = setTimeout(keep, TypingPause);
  });
  addEventListener("pagehide", keep);
  catalog.onChange(followPlugin);
  connection.follow(state => {
    if (state === "open") void check();
  });
}
