import { readStudies } from "../api/catalog";
import { ask, connection } from "../api/client";
import type { Job, Study } from "../api/types";
import { fill, h } from "../page/dom";
import { messageOf } from "../page/notices";
import { failure, note, type View } from "../page/parts";
import { JobPanel } from "../results/job";
import { faults } from "../results/status";
import { asRequest } from "../session/draft";
import { opened, outline, settings, work } from "../session/session";
import { settingFields } from "./controls";
import { optionField } from "./options";

const ModelFields = ["model", "file", "data"],
  InPlainView = 4;

async function submit(study: Study, fields: ReturnType<typeof optionField>[]) {
  const now = work();
  const taken = [...(study.takes_model ? ModelFields : []), ...study.settings];
  const given = Object.entries(now ? asRequest(now) : {}).filter(([key]) => taken.includes(key));
  const options = await Promise.all(fields.map(async ({ option, read }) => [option.key, await read()] as const));
  return ask<Job>(`api/studies/${study.name}`, { body: { ...Object.fromEntries(given), options: Object.fromEntries(options) } });
}

/** A study's form. It keeps what was typed, and its last job, while other studies are looked at. */
function formOf(study: Study, begun: (id: string) => void) {
  const fields = study.options.map(optionField).sort((a, b) => Number(b.option.required) - Number(a.option.required));
  const [shared, refusal] = [h("div", { class: "stack" }), h("div", { class: "stack" })];
  const folded = fields.slice(InPlainView).map(one => one.element);
  const send = async (event: Event) => {
    event.preventDefault();
    fill(refusal);
    await submit(study, fields).then(
      job => begun(job.id),
      (fault: unknown) => fill(refusal, failure(messageOf(fault))),
    );
  };
  const element = h(
    "form",
    { class: "card", "aria-label": `Options of ${study.name}`, onsubmit: send },
    h("h2", {}, "Options"),
    ...fields.slice(0, InPlainView).map(one => one.element),
    folded.length > 0 && h("details", {}, h("summary", {}, "More options"), h("div", { class: "stack" }, ...folded)),
    shared,
    refusal,
    h("button", { class: "primary" }, `Run ${study.name}`),
  );
  return { element, fields, shared, job: undefined as string | undefined };
}

export function studyView(): View {
  const [list, formPlace, awaiting] = [
    h("nav", { class: "studies", "aria-label": "Studies" }),
    h("div"),
    h("div", { class: "awaiting" }),
  ];
  const [panel, fields, values] = [new JobPanel(), settingFields(), note()];
  const forms = new Map<string, ReturnType<typeof formOf>>();
  const element = h(
    "div",
    { class: "stack" },
    h("h1", { class: "unseen" }, "Study"),
    list,
    faults(),
    h("div", { class: "study" }, formPlace, h("div", {}, awaiting, panel.element)),
  );
  let chosen = "bias",
    followed: string | undefined;

  const show = async () => {
    if (element.hidden) return;
    const studies = await readStudies().catch(() => []);
    const study = studies.find(one => one.name === chosen) ?? studies[0];
    if (!study) return;
    if (!list.hasChildNodes())
      fill(list, ...studies.map(one => h("a", { href: `#/study/${one.name}`, title: one.description }, one.name)));
    for (const link of list.children) link.ariaCurrent = link.textContent === study.name ? "true" : null;
    const form =
      forms.get(study.name) ??
      formOf(study, id => {
        location.hash = `#/study/${study.name}/${id}`;
      });
    forms.set(study.name, form);
    for (const { suggest } of form.fields) suggest?.();
    if (formPlace.firstChild !== form.element) {
      const taken = fields.filter(([key]) => study.settings.includes(key)).map(([, field]) => field);
      fill(
        form.shared,
        taken.length > 0 && h("details", {}, h("summary", {}, "Run settings"), h("div", { class: "fields" }, ...taken)),
        study.settings.includes("set") && values,
      );
      fill(formPlace, form.element);
    }
    form.job = /^#\/study\/\w+\/(\w+)/.exec(location.hash)?.[1] ?? form.job;
    fill(
      awaiting,
      h("p", {}, study.description),
      study.takes_model && note(namesOf("param", "Parameters"), namesOf("output", "Outputs")),
    );
    [awaiting.hidden, panel.element.hidden] = [form.job !== undefined, form.job === undefined];
    if (form.job === undefined || form.job === followed) return;
    void panel.follow((followed = form.job));
    panel.element.scrollIntoView({ block: "nearest" });
  };

  panel.element.hidden = true;
  opened.onChange(() => forms.clear());
  outline.onChange(() => void show());
  connection.onChange(() => void show());
  settings.follow(({ set }) => {
    values.textContent =
      set.length > 0 ? `As set under Run: ${set.map(([name, value]) => `${name} = ${value}`).join(", ")}.` : "";
  });
  return {
    element,
    enter(rest) {
      chosen = /^\w+/.exec(rest)?.[0] ?? chosen;
      void show();
    },
  };
}

function namesOf(kind: string, heading: string) {
  const names = outline.value?.names.filter(word => word.kind === kind).map(word => word.name) ?? [];
  return names.length > 0 && `${heading}: ${names.slice(0, 20).join(", ")}${names.length > 20 ? " and more" : ""}. `;
}
