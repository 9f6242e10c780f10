import { pause, Signal } from "../page/dom";
import { ask, connection } from "./client";
import type { Plugins, Study } from "./types";

export const catalog = new Signal<Plugins | undefined>(undefined);

export const inService = (kind: string) =>
  catalog.value?.plugins.filter(plugin => plugin.kind === kind && !plugin.replaced) ?? [];

/** Shows dropped plugins without a reload. It is also how a lost connection is noticed, and found again. */
export async function watchCatalog() {
  for (; ; await pause(1500)) {
    if (connection.value === "locked" || (document.hidden && catalog.value)) continue;
    await ask<Plugins>("api/plugins").then(
      loaded => catalog.setIfChanged(loaded),
      () => undefined,
    );
  }
}

let studies: Study[] | undefined;

export async function readStudies() {
  return (studies ??= (await ask<{ studies: Study[] }>("api/studies")).studies);
}
