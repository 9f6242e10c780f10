import { inService } from "../api/catalog";
import type { StudyOption } from "../api/types";
import { h } from "../page/dom";
import { toSent } from "../page/files";
import { field, options } from "../page/parts";
import { asText } from "../session/draft";
import { outline } from "../session/session";
import { shelf } from "../session/storage";

interface Control {
  input: HTMLElement;
  read: () => unknown;
  /** Offers a value once the model's outline is known, which may be after the user has begun. */
  suggest?: () => void;
}

/** A range round the first parameter, so that a required option starts out as something that works. */
function example() {
  const { name, value = 0 } = outline.value?.settings.find(one => one.value && !one.is_whole) ?? {};
  return name === undefined
    ? ""
    : `${name}=${[value / 2, value * 1.5]
        .map(end => Number(end.toPrecision(3)))
        .sort((a, b) => a - b)
        .join(":")}`;
}

function words({ repeated, required, placeholder, default: usual }: StudyOption): Control {
  const takesLines = repeated && placeholder?.includes("=") === true;
  const shared = { placeholder: usual ?? placeholder, spellcheck: "false", autocomplete: "off", required };
  const input = takesLines ? h("textarea", { ...shared, rows: 2, title: "One on each line" }) : h("input", shared);
  let wantsExample = takesLines && required;
  const suggest = () => {
    if (!wantsExample || !outline.value) return;
    wantsExample = false;
    if (document.activeElement !== input) input.value ||= example();
  };
  const lines = () =>
    input.value
      .split("\n")
      .map(line => line.trim())
      .filter(Boolean);
  return { input, suggest, read: () => (repeated && lines().length > 0 ? lines() : lines()[0]) };
}

function choice({ choices = [], default: usual }: StudyOption): Control {
  const input = h("select", {}, h("option", { value: "" }, usual ?? "Default"), ...options(choices.filter(one => one !== usual)));
  return { input, read: () => input.value || undefined };
}

function model(): Control {
  const [saved, loaded] = [shelf.value.filter(work => work.draft.source !== undefined), inService("model")];
  const input = h(
    "select",
    {},
    h("option", {}, "The same"),
    ...options([...saved.map(work => `${work.draft.name} (saved)`), ...loaded.map(one => one.name)]),
  );
  return {
    input,
    read: () => [undefined, ...saved.map(work => asText(work.draft)), ...loaded.map(one => one.name)][input.selectedIndex],
  };
}

function file({ repeated, required }: StudyOption): Control {
  const input = h("input", { type: "file", multiple: repeated, required });
  const read = async () => {
    const sent = await Promise.all([...(input.files ?? [])].map(toSent));
    return repeated && sent.length > 0 ? sent : sent[0];
  };
  return { input, read };
}

function toggle(): Control {
  const input = h("input", { type: "checkbox" });
  return { input, read: () => input.checked || undefined };
}

const Controls = { switch: toggle, whole: words, number: words, text: words, choice, model, file };

/** The field for one option, from its description alone. The host reads the words, as it does on the command line. */
export function optionField(option: StudyOption) {
  const { input, read, suggest } = Controls[option.kind](option);
  const label = option.key.charAt(0).toUpperCase() + option.key.slice(1).replaceAll("_", " ");
  const help = h("p", { class: "note", id: `help-${option.key}` }, option.help);
  input.setAttribute("aria-describedby", help.id);
  return { option, read, suggest, element: h("div", { class: "option" }, field(label, input), help) };
}
