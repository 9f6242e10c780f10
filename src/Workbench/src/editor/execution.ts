import type { Execution } from "../api/types";
import { fill, h } from "../page/dom";
import { figure } from "../page/numbers";
import { note, placed } from "../page/parts";
import { execution } from "../session/session";

const MostShown = 10;

const sentences = ({ lanes, slow }: Execution) => [
  note(
    lanes === 1
      ? "Each thread runs one replication at a time."
      : `Each thread runs ${figure(lanes)} replications together, in vector lanes.`,
  ),
  ...slow.slice(0, MostShown).map(part => note(...placed(part, `${part.name} is slower, because ${part.reason}.`))),
  slow.length > MostShown && note(`And ${figure(slow.length - MostShown)} more.`),
];

/** How the model will run, with a link to each line that makes it slower. */
export function executionNotes() {
  const element = h("div", { class: "execution" });
  execution.follow(now => fill(element, ...(now ? sentences(now) : [])));
  return element;
}
