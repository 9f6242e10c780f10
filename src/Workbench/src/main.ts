import { watchCatalog } from "./api/catalog";
import { connection } from "./api/client";
import { fill, h } from "./page/dom";
import { attempt, notices } from "./page/notices";
import { button, type View } from "./page/parts";
import { readLink } from "./session/links";
import { wantPreviews } from "./session/previews";
import { draft, open, openLoaded, startSession } from "./session/session";
import { editView } from "./views/edit";
import { jobView } from "./views/job";
import { operateView } from "./views/operate";
import { runView } from "./views/run";
import { acceptDrops, startView } from "./views/start";
import { studyView } from "./views/study";

const Tabs = ["Start", "Edit", "Run", "Study", "Operate"],
  NeedModel = ["edit", "run", "study"];

const views = new Map<string, View>(
  Object.entries({
    start: startView(),
    edit: editView(),
    run: runView(),
    study: studyView(),
    operate: operateView(),
    job: jobView(),
  }),
);
const tabs = new Map(Tabs.map(label => [label.toLowerCase(), h("a", { href: `#/${label.toLowerCase()}` }, label)]));
const [openModel, banner] = [h("span", { class: "open-model" }), h("div", { class: "banner", role: "alert" })];
const main = h("main", { tabindex: -1 }, ...[...views.values()].map(view => view.element));

async function openLink(text: string) {
  try {
    const work = await readLink(text);
    if (work.draft.loaded) await openLoaded(work.draft.loaded.name, work.settings);
    else open(work);
  } finally {
    location.replace("#/run");
  }
}

function route() {
  const [, asked = "", rest = ""] = /^#\/(\w+)\/?(.*)/.exec(location.hash) ?? [];
  if (asked === "study" && rest.includes("/") && !draft.value) location.replace(`#/job/${rest.slice(rest.indexOf("/") + 1)}`);
  const name = views.has(asked) && (draft.value || !NeedModel.includes(asked)) ? asked : "start";
  const isNew = views.get(name)?.element.hidden;
  for (const [other, view] of views) view.element.hidden = other !== name || asked === "open";
  for (const [other, tab] of tabs) tab.ariaCurrent = other === (name === "job" ? "operate" : name) ? "page" : null;
  if (isNew) scrollTo(0, 0);
  if (document.activeElement?.checkVisibility() === false) main.focus({ preventScroll: true });
  wantPreviews(name === "run" || name === "edit");
  if (asked === "open") void attempt(() => openLink(rest));
  else views.get(name)?.enter?.(rest);
}

draft.follow(now => {
  openModel.textContent = now ? now.name + (now.hasUnsavedEdits ? " (edited)" : "") : "";
  document.title = now ? `${now.name} · Poisson` : "Poisson";
  for (const name of NeedModel) tabs.get(name)?.toggleAttribute("hidden", !now);
});
connection.follow(state =>
  fill(
    banner,
    state === "lost" && "The connection to the host is lost. Your edits are kept, and it is being tried again.",
    state === "locked" &&
      h(
        "span",
        {},
        "This host needs its token, as the password of any user name. ",
        button("Give the token", () => location.reload()),
      ),
  ),
);

document.body.append(
  h(
    "header",
    {},
    h(
      "div",
      { class: "bar" },
      h(
        "a",
        { class: "brand", href: "#/start" },
        h("img", { src: "workbench/icon.svg", alt: "", width: 26, height: 26 }),
        "Poisson",
      ),
      h("nav", { "aria-label": "Views" }, ...tabs.values()),
      openModel,
    ),
    banner,
  ),
  main,
  h("footer", {}, h("a", { href: "openapi/v1.json" }, "HTTP API"), h("a", { href: "workbench/licences.txt" }, "Licences")),
  notices,
);
addEventListener("hashchange", route);
acceptDrops();
startSession();
route();
void watchCatalog();
