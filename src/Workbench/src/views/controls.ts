import type { Setting } from "../api/types";
import { fill, h } from "../page/dom";
import { roundUp, typedNumber } from "../page/numbers";
import { button, field, options } from "../page/parts";
import type { Settings } from "../session/draft";
import { shown } from "../session/previews";
import { adjust, outline, settings } from "../session/session";

const Methods = ["poisson", "ssa", "bernoulli", "entities", "markov", "ode"];

/** A field that reports what it can read as it is typed, and says so where it cannot. Empty leaves the value to the model. */
function typed<T>(read: (text: string) => T | undefined, wanted: string, take: (value: T | undefined) => void) {
  const input = h("input", { autocomplete: "off", spellcheck: "false" });
  input.addEventListener("input", () => {
    const text = input.value.trim(),
      value = read(text);
    const isWrong = text !== "" && value === undefined;
    input.setCustomValidity(isWrong ? wanted : "");
    input.ariaInvalid = String(isWrong);
    if (!isWrong) take(text === "" ? undefined : value);
  });
  input.addEventListener("change", () => input.reportValidity());
  return input;
}

function put(input: HTMLInputElement, text: string) {
  if (input === document.activeElement) return;
  input.value = text;
  input.ariaInvalid = "false";
  input.setCustomValidity("");
}

const numberField = (take: (value: number | undefined) => void) =>
  typed(typedNumber, "Give a number, such as 0.25 or 1e-3.", take);

/** From 0 to a round number at least twice the value, in one to five hundred round steps. */
function spread(slider: HTMLInputElement, value: number, isWhole: boolean) {
  const reach = Math.max(value === 0 ? 1 : roundUp(2 * Math.abs(value)), isWhole ? 10 : 0);
  const step = Math.max(Number(`1e${Math.floor(Math.log10(reach) + 1e-9) - 2}`), isWhole ? 1 : 0);
  Object.assign(slider, { min: value < 0 ? -reach : 0, max: reach, step });
}

function parameter({ name, value: declared, formula, is_whole }: Setting) {
  const override = (value: number | undefined) => {
    const others = settings.value.set.filter(([other]) => other !== name);
    adjust({ set: value === undefined || (value === declared && formula === undefined) ? others : [...others, [name, value]] });
  };
  const box = numberField(override);
  const slider = h("input", { type: "range", "aria-label": `${name} slider` });
  slider.addEventListener("input", () => {
    // On a touch screen the field would keep the focus, and its old number.
    box.blur();
    override(slider.valueAsNumber);
  });
  const element = h("div", { class: "parameter" }, h("label", {}, h("span", { title: name }, name), box), slider);
  box.placeholder = box.title = formula ?? String(declared ?? "");
  spread(slider, declared ?? 0, is_whole);

  const update = () => {
    const given = settings.value.set.find(([other]) => other === name)?.[1];
    const value = given ?? declared ?? 0;
    if (box === document.activeElement || value > Number(slider.max) || value < Number(slider.min))
      spread(slider, value, is_whole);
    slider.value = String(value);
    put(box, String(given ?? (formula === undefined ? (declared ?? "") : "")));
    element.classList.toggle("changed", given !== undefined);
  };
  return { element, update };
}

/** A slider and a field for each parameter and start value. */
export function parameters() {
  const element = h("div", { class: "stack" });
  const reset = button("Reset", () => adjust({ set: [] }), { class: "link" });
  let rows: ReturnType<typeof parameter>[] = [];
  const update = () => {
    for (const row of rows) row.update();
    reset.disabled = settings.value.set.length === 0;
  };
  outline.follow(now => {
    const group = (isStart: boolean) => now?.settings.filter(one => one.is_start === isStart).map(parameter) ?? [];
    const [constants, starts] = [group(false), group(true)];
    rows = [...constants, ...starts];
    fill(
      element,
      h("section", {}, h("div", { class: "heading" }, h("h2", {}, "Parameters"), reset), ...constants.map(row => row.element)),
      starts.length > 0 && h("section", {}, h("h2", {}, "Start values"), ...starts.map(row => row.element)),
    );
    update();
  });
  settings.onChange(update);
  return element;
}

/** The fields for a run's settings, by their keys in a request. */
export function settingFields(): [key: keyof Settings, field: HTMLElement][] {
  const number = (key: "replications" | "dt" | "until" | "every") => numberField(value => adjust({ [key]: value }));
  const [replications, dt, until, every] = [number("replications"), number("dt"), number("until"), number("every")];
  const seed = typed(
    text => (/^\d{1,20}$/.test(text) ? text : undefined),
    "Give a whole number.",
    text => adjust({ seed: text ?? "1" }),
  );
  const record = typed(
    text => text.match(/(?:[^,[]|\[[^\]]*\]?)+/g)?.map(name => name.trim()),
    "Give names, parted by commas.",
    names => adjust({ record: names }),
  );
  const usual = h("option", { value: "" });
  const method: HTMLSelectElement = h(
    "select",
    { onchange: () => adjust({ method: method.value || undefined }) },
    usual,
    ...options(Methods),
  );

  const update = () => {
    const now = settings.value,
      model = outline.value;
    const texts = [
      [replications, now.replications],
      [dt, now.dt],
      [until, now.until],
      [every, now.every],
      [seed, now.seed],
    ] as const;
    for (const [input, value] of texts) put(input, String(value ?? ""));
    put(record, now.record?.join(", ") ?? "");
    method.value = now.method ?? "";
    usual.textContent = `Model's${model ? ` (${model.method})` : ""}`;
    replications.placeholder = model?.is_random === false && !now.method ? "1" : "10000";
    dt.placeholder = String(model?.dt ?? "none");
    until.placeholder = String(model?.until ?? "none");
  };
  record.placeholder = "states";
  settings.follow(update);
  outline.onChange(update);
  shown.follow(now => (every.placeholder = String(now?.frame.every ?? "")));
  return [
    ["method", field("Method", method)],
    ["dt", field("Step", dt)],
    ["replications", field("Replications", replications)],
    ["seed", field("Seed", seed)],
    ["until", field("End time", until)],
    ["every", field("Record every", every)],
    ["record", field("Names to plot", record)],
  ];
}
