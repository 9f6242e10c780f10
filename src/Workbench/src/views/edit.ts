import { Diagram } from "../editor/diagram";
import { Editor } from "../editor/editor";
import { executionNotes } from "../editor/execution";
import { fill, h } from "../page/dom";
import { downloadSent, toSent } from "../page/files";
import { attempt } from "../page/notices";
import { button, card, note, picker, type View, warnings } from "../page/parts";
import { Plots } from "../plots/plot";
import { overview } from "../results/panels";
import { faults, previewStatus } from "../results/status";
import { fileOf } from "../session/draft";
import { shown } from "../session/previews";
import { draft, edit, opened, outline, save } from "../session/session";
import { shelf } from "../session/storage";

async function attach(files: File[]) {
  const added = await Promise.all(files.map(toSent));
  edit({ data: [...(draft.value?.data.filter(kept => !added.some(file => file.name === kept.name)) ?? []), ...added] });
}

function toolbar() {
  const name = h("input", { "aria-label": "The model's name", maxlength: 100 });
  const saveNow = () => {
    const given = name.value.trim() || "untitled";
    const replaces = given !== draft.value?.name && shelf.value.some(saved => saved.draft.name === given);
    if (!replaces || confirm(`Replace the saved model ${given}?`)) save(given);
  };
  const download = () => {
    const file = draft.value && fileOf(draft.value);
    if (!file) throw new Error("This model exists only as a plugin, so there is no file to download.");
    downloadSent(file);
  };
  const element = h(
    "div",
    { class: "actions" },
    name,
    button("Save", saveNow),
    button("Download", download),
    picker("Add data", attach),
  );
  opened.follow(() => (name.value = draft.value?.name ?? ""));
  addEventListener("keydown", event => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || !element.checkVisibility()) return;
    event.preventDefault();
    void attempt(saveNow);
  });
  return element;
}

export function editView(): View {
  const editor = new Editor();
  const diagram = new Diagram(line => editor.goTo(line));
  const plots = new Plots("single", true);
  const [about, warned] = [h("div", { class: "stack" }), h("div", { class: "stack" })];
  const text = h("div", { class: "text" }, editor.element);

  draft.follow(now => {
    const { refusal, data = [] } = now ?? {};
    const remove = (name: string) => edit({ data: data.filter(file => file.name !== name) });
    text.hidden = refusal !== undefined;
    fill(
      about,
      ...warnings(refusal === undefined ? [] : [`This model runs, but has no text to edit. ${refusal}`]),
      data.length > 0 &&
        note(
          "Data: ",
          ...data.map(({ name }) => button(`${name} ×`, () => remove(name), { class: "link", "aria-label": `Remove ${name}` })),
        ),
    );
  });
  outline.follow(now => fill(warned, ...warnings(now?.warnings ?? [])));
  const draw = () => {
    if (plots.element.checkVisibility()) plots.show(shown.value ? overview(shown.value.frame) : []);
  };
  shown.onChange(draw);

  return {
    element: h(
      "div",
      { class: "edit" },
      h("h1", { class: "unseen" }, "Edit"),
      h("section", { class: "card source", "aria-label": "Text" }, toolbar(), about, text, faults(), warned, executionNotes()),
      h(
        "div",
        { class: "stack" },
        card("Stocks and flows", diagram.element, note("Choose a part to go to its line.")),
        card("Preview", previewStatus(plots.element), plots.element),
      ),
    ),
    enter(place) {
      draw();
      void diagram.refresh();
      const [line, column] = place.split(":").map(Number);
      if (!line) return;
      history.replaceState(null, "", "#/edit");
      editor.goTo(line, column);
    },
  };
}
