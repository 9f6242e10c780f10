import { Signal } from "../page/dom";
import { announce } from "../page/notices";
import { isWork, type Work } from "./draft";

const WorkKey = "poisson.work.v1",
  ShelfKey = "poisson.shelf.v1";

function read(storage: () => Storage, key: string): unknown {
  try {
    return JSON.parse(storage().getItem(key) ?? "null");
  } catch {
    return null;
  }
}

function write(storage: () => Storage, key: string, value: unknown) {
  try {
    storage().setItem(key, JSON.stringify(value));
  } catch {
    throw new Error("This browser's storage is full or turned off, so the model is not kept. Download it under Edit.");
  }
}

const readShelf = () => [read(() => localStorage, ShelfKey)].flat().filter(isWork);

/** The saved models, the newest first. Every tab sees the same ones. */
export const shelf = new Signal(readShelf());
addEventListener("storage", () => shelf.setIfChanged(readShelf()));

function writeShelf(saved: Work[]) {
  write(() => localStorage, ShelfKey, saved);
  shelf.set(saved);
}

const allBut = (name: string) => readShelf().filter(saved => saved.draft.name !== name);

export function shelve({ draft, settings }: Work) {
  writeShelf([{ draft: { ...draft, hasUnsavedEdits: false }, settings }, ...allBut(draft.name)]);
}

export function unshelve(name: string) {
  writeShelf(allBut(name));
}

/** A name that no saved model has. */
export function freeName(name: string) {
  const taken = new Set(readShelf().map(saved => saved.draft.name));
  for (let n = 1; ; n++) {
    const tried = n === 1 ? name : `${name} ${n}`;
    if (!taken.has(tried)) return tried;
  }
}

/** A reloaded tab gets its own draft back, and a new tab gets the latest. */
export const recall = () => [read(() => sessionStorage, WorkKey), read(() => localStorage, WorkKey)].find(isWork);

let hasWarned = false;

export function remember(work: Work) {
  try {
    write(() => sessionStorage, WorkKey, work);
    write(() => localStorage, WorkKey, work);
    hasWarned = false;
  } catch (fault) {
    if (!hasWarned) announce((fault as Error).message, true);
    hasWarned = true;
  }
}
