import { catalog, inService } from "../api/catalog";
import { fill, h } from "../page/dom";
import { attempt } from "../page/notices";
import { button, note, picker, type View } from "../page/parts";
import { open, openFiles, openLoaded, openText } from "../session/session";
import { shelf, unshelve } from "../session/storage";

const Beginning = `# Members arrive at random, and each stays for T on average.
param arrivals = 5
param T = 4

stock X = 0

flow arriving: -> X  @ arrivals
flow leaving:  X ->  @ X / T

time 0 to 20 step 0.05
`;

async function goAfter(opening: () => unknown, view: string) {
  await opening();
  location.hash = `#/${view}`;
}

const openPicked = (files: File[]) => goAfter(() => openFiles(files), "edit");

/** A file that is dropped anywhere on the page is opened. */
export function acceptDrops() {
  addEventListener("dragover", event => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener(
    "drop",
    event => {
      const files = [...(event.dataTransfer?.files ?? [])];
      if (files.length === 0 || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      event.stopPropagation();
      void attempt(() => openPicked(files));
    },
    { capture: true },
  );
}

function tile(name: string, description: string, opening: () => unknown, extra?: HTMLElement) {
  return h(
    "li",
    { class: "tile" },
    h(
      "h3",
      {},
      button(name, () => goAfter(opening, "run")),
    ),
    h("p", {}, description),
    extra,
  );
}

export function startView(): View {
  const search = h("input", { type: "search", placeholder: "Search the models", "aria-label": "Search the models" });
  const [loaded, saved] = [h("ul", { class: "gallery" }), h("ul", { class: "gallery" })];
  const savedPart = h("section", {}, h("h2", {}, "Saved in this browser"), saved);
  const [formats, none] = [note(), note("No model matches.")];
  const matches = (text: string) =>
    search.value
      .toLowerCase()
      .split(/\s+/)
      .every(word => text.toLowerCase().includes(word));

  const update = () => {
    const models = inService("model").filter(model => matches(`${model.name} ${model.description}`));
    fill(
      loaded,
      ...models.map(({ name, description, bundle }) =>
        tile(
          name,
          description,
          () => openLoaded(name),
          bundle.includes("Plugins.Models") ? undefined : h("span", { class: "badge" }, bundle),
        ),
      ),
    );
    none.hidden = models.length > 0 || !catalog.value;
    formats.textContent = `Or drop a file here. Formats: ${inService("importer")
      .map(importer => importer.name)
      .join(", ")}.`;
    savedPart.hidden = shelf.value.length === 0;
    fill(
      saved,
      ...shelf.value.map(work => {
        const { name, source = "" } = work.draft;
        const remove = () => {
          if (confirm(`Remove ${name} from this browser?`)) unshelve(name);
        };
        const description = /^(#.*\n)*/.exec(source)?.[0].replace(/^#/gm, "") ?? "";
        return tile(
          name,
          description,
          () => open(work),
          button("Remove", remove, { class: "link", "aria-label": `Remove ${name}` }),
        );
      }),
    );
  };
  search.addEventListener("input", update);
  catalog.follow(update);
  shelf.onChange(update);

  return {
    element: h(
      "div",
      { class: "start" },
      h(
        "div",
        { class: "hero" },
        h("h1", {}, "Change a number. See ten thousand futures."),
        h("p", {}, "Pick a model, drag its parameters, and watch what chance does to it."),
        h(
          "div",
          { class: "actions" },
          picker("Open a file", openPicked, "primary"),
          button("Write a new model", () => goAfter(() => openText("untitled", Beginning), "edit")),
        ),
        formats,
      ),
      savedPart,
      h("section", {}, h("div", { class: "heading" }, h("h2", {}, "Loaded models"), search), loaded, none),
    ),
  };
}
