import { call, Refusal } from "../api/client";
import { fill, h } from "../page/dom";
import { note } from "../page/parts";
import { asText, type Draft } from "../session/draft";
import { mistakes, sound } from "../session/session";

/** Makes each part a button that goes to its line. */
function wire(part: SVGElement, goTo: (line: number) => void) {
  const line = Number(part.dataset.line);
  if (!line) return;
  part.setAttribute("tabindex", "0");
  part.setAttribute("role", "button");
  part.setAttribute("aria-label", `${[...part.querySelectorAll("text")].map(text => text.textContent).join(" ")}, line ${line}`);
  part.addEventListener("click", () => goTo(line));
  part.addEventListener("keydown", event => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    goTo(line);
  });
}

/** The host's diagram of the last good version. It is drawn only while it is in view. */
export class Diagram {
  readonly element = h("div", { class: "drawing", tabindex: 0, role: "group", "aria-label": "Stocks and flows" });
  private drawn?: Draft;

  constructor(private readonly goTo: (line: number) => void) {
    sound.onChange(() => void this.refresh());
    mistakes.onChange(found => this.element.classList.toggle("stale", found.length > 0));
  }

  async refresh() {
    const model = sound.value;
    if (!model) fill(this.element);
    if (!model || model === this.drawn || !this.element.checkVisibility()) return;
    try {
      const text = await (await call("api/models/diagram", { body: asText(model) })).text();
      if (model !== sound.value) return;
      const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
      for (const part of svg.querySelectorAll<SVGElement>(".part")) wire(part, this.goTo);
      fill(this.element, svg);

      // It shrinks to fit until its words would be too small to read, and then scrolls.
      svg.style.minWidth = `${0.7 * Number(svg.getAttribute("width"))}px`;
      this.drawn = model;
    } catch (fault) {
      if (fault instanceof Refusal && model === sound.value) fill(this.element, note(fault.message));
    }
  }
}
