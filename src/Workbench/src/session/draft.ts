import type { ModelRequest, RunRequest, SentFile } from "../api/types";

/** The model that is open. */
export interface Draft {
  name: string;
  /** Its text, unless text cannot hold it: then `refusal` says why, and `loaded` or `file` is the model. */
  source?: string;
  refusal?: string;
  /** The name and version of the host's model, for as long as it is not edited. */
  loaded?: { name: string; hash?: string };
  file?: SentFile;
  data: SentFile[];
  hasUnsavedEdits: boolean;
}

/** What the controls hold. What is absent is left to the model. */
export interface Settings {
  set: [name: string, value: number][];
  seed: string;
  replications?: number;
  method?: string;
  dt?: number;
  until?: number;
  every?: number;
  record?: string[];
}

export interface Work {
  draft: Draft;
  settings: Settings;
}

/** Whether what a link or the browser's storage holds can be opened. The host checks the values. */
export function isWork(found: unknown): found is Work {
  const { draft, settings } = (found ?? {}) as Partial<Record<keyof Work, Record<string, unknown> | null>>;
  const isList = (list: unknown, holds: (item: unknown) => boolean) => Array.isArray(list) && list.every(holds);
  const isText = (text: unknown) => typeof text === "string";
  const hasLists = isList(draft?.data, Boolean) && isList(settings?.set, Array.isArray) && isList(settings?.record ?? [], isText);
  return hasLists && isText(draft?.name) && isText(draft.source ?? "");
}

export const freshSettings = (): Settings => ({ set: [], seed: "1" });

export const fileOf = (draft: Draft): SentFile | undefined =>
  draft.source === undefined
    ? draft.file
    : { name: `${draft.name.replace(/[^\p{L}\p{N}_.-]+/gu, "_").slice(0, 100)}.pos`, content: draft.source };

/** The model as its text, where it has any, so that places are lines of the editor. */
export function asText(draft: Draft): ModelRequest {
  const file = fileOf(draft);
  return file ? { file, data: draft.data.length > 0 ? draft.data : undefined } : { model: draft.loaded?.name };
}

export function asRequest({ draft, settings }: Work): RunRequest {
  const set = settings.set.length > 0 ? Object.fromEntries(settings.set) : undefined;
  return { ...(draft.loaded ? { model: draft.loaded.name } : asText(draft)), ...settings, set };
}
