import { type Child, h } from "./dom";
import { attempt } from "./notices";

/** One of the page's screens. `enter` gets what follows its name in the address. */
export interface View {
  element: HTMLElement;
  enter?(rest: string): void;
}

export const button = (label: string, action: () => unknown, attributes: Record<string, string> = {}) =>
  h("button", { type: "button", onclick: () => attempt(action), ...attributes }, label);

export const field = (label: string, control: HTMLElement) => h("label", { class: "field" }, h("span", {}, label), control);

export const options = (values: string[]) => values.map(value => h("option", { value }, value));

export const card = (title: string, ...children: Child[]) => h("section", { class: "card" }, h("h2", {}, title), ...children);

export const note = (...children: Child[]) => h("p", { class: "note" }, ...children);

export const warnings = (texts: string[]) => texts.map(text => h("p", { class: "callout warning" }, text));

export const failure = (...children: Child[]) => h("div", { class: "callout failure", role: "alert" }, ...children);

/** A sentence after its place, if it has one. A line of the model's text is a link to it. */
export function placed({ file = ".pos", line, column = 1 }: { file?: string; line?: number; column?: number }, text: string) {
  if (line === undefined) return [text];
  const place = file.endsWith(".pos") ? h("a", { href: `#/edit/${line}:${column}` }, `Line ${line}`) : `${file}, line ${line}`;
  return [place, ": ", text];
}

/** A table whose first column names its rows. `isFigures` tells which columns line up on the right. */
export function table(label: string, headings: string[], rows: Child[][], isFigures = (column: number) => column > 0) {
  const side = (column: number) => (isFigures(column) ? "figures" : undefined);
  const cell = (content: Child, i: number) =>
    i === 0 ? h("th", { scope: "row" }, content) : h("td", { class: side(i) }, content);
  return h(
    "div",
    { class: "scrolls", tabindex: 0, role: "group", "aria-label": label },
    h(
      "table",
      { "aria-label": label },
      h("thead", {}, h("tr", {}, ...headings.map((heading, i) => h("th", { scope: "col", class: side(i) }, heading)))),
      h("tbody", {}, ...rows.map(row => h("tr", {}, ...row.map(cell)))),
    ),
  );
}

/** A button that asks for files. */
export function picker(label: string, take: (files: File[]) => unknown, kind = "") {
  const input = h("input", { type: "file", multiple: true, class: "unseen" });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) void attempt(() => take(files));
  });
  return h("label", { class: `button ${kind}` }, label, input);
}
