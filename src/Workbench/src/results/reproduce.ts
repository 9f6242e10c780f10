import type { SentFile } from "../api/types";
import { fill, h } from "../page/dom";
import { downloadSent } from "../page/files";
import { announce } from "../page/notices";
import { button, card, note } from "../page/parts";

/** Browsers keep the clipboard from a page that is served in plain HTTP by another machine. */
async function copy(text: string, what: string) {
  if (!isSecureContext) {
    prompt(`Copy the ${what}:`, text);
    return;
  }
  await navigator.clipboard.writeText(text);
  announce(`The ${what} is copied.`);
}

/** The link that reopens a result, and the command that gives it again. */
export class Reproduce {
  private readonly line = h("code", { class: "command" });
  private readonly link = h("a", {}, "Link to this result");
  private readonly needs = note();
  readonly element = card(
    "Reproduce",
    this.line,
    this.needs,
    h(
      "div",
      { class: "actions" },
      button("Copy the command", () => copy(this.line.textContent, "command")),
      button("Copy the link", () => copy(this.link.href, "link")),
      this.link,
    ),
  );

  show({ line, files }: { line: string; files: SentFile[] }) {
    this.line.textContent = line;
    this.needs.hidden = files.length === 0;
    fill(this.needs, "Run it beside ", ...files.map(file => button(file.name, () => downloadSent(file), { class: "link" })));
  }

  linkTo(address: string) {
    this.link.href = address;
  }
}
