import { catalog } from "../api/catalog";
import { ask, call, Refusal } from "../api/client";
import type { Job, JobPage, Plugin, Plugins, Workers } from "../api/types";
import { fill, h, pause, Signal } from "../page/dom";
import { duration, figure } from "../page/numbers";
import { button, card, note, table, type View } from "../page/parts";
import { timing } from "./timing";

const PageSize = 10;

function bundle(name: string, plugins: Plugin[]) {
  const rows = plugins.map(one => [
    one.name + (one.replaced ? " (replaced)" : ""),
    one.kind,
    String(one.contract),
    one.description,
  ]);
  return h(
    "details",
    {},
    h("summary", {}, h("b", {}, name), ` (${plugins.length}) version `, h("code", {}, plugins[0]?.hash.slice(0, 12))),
    table(name, ["Name", "Kind", "Contract", "Description"], rows, () => false),
  );
}

const pluginList = ({ plugins, refused }: Plugins) => [
  ...refused.map(({ name, reason, serving }) =>
    h(
      "p",
      { class: "callout failure" },
      h("b", {}, `${name} was refused. `),
      reason,
      serving && ` Version ${serving.slice(0, 12)} stays in service.`,
    ),
  ),
  ...[...new Set(plugins.map(one => one.bundle))].sort().map(name =>
    bundle(
      name,
      plugins.filter(one => one.bundle === name),
    ),
  ),
];

const workerTable = ({ workers }: Workers) =>
  table(
    "Workers",
    ["Worker", "Threads", "Ranges", "Replications", "Each second"],
    workers.map(one => [
      one.name,
      ...[one.threads, one.ranges, one.replications, one.replications_per_second].map(n => figure(n)),
    ]),
  );

function jobRow(job: Job, refresh: () => Promise<void>) {
  const isLive = job.state === "queued" || job.state === "running";
  const end = async () => {
    if (isLive) await call(`api/runs/${job.id}/cancel`, { method: "POST" });
    else if (confirm(`Remove this ${job.kind} of ${job.model}, with its result?`))
      await call(`api/runs/${job.id}`, { method: "DELETE" });
    await refresh();
  };
  return h(
    "li",
    {},
    h("a", { href: `#/job/${job.id}`, id: `open-${job.id}` }, `${job.kind} of ${job.model}`),
    h("span", { class: `badge ${job.state}` }, job.state),
    h(
      "span",
      { class: "note" },
      isLive && h("progress", { max: 1, value: job.progress, "aria-label": "Progress" }),
      isLive ? ` ${Math.floor(100 * job.progress)}%` : `${duration(job.seconds)}, ${new Date(job.created).toLocaleString()}`,
    ),
    button(isLive ? "Cancel" : "Remove", end, { class: "link", id: `end-${job.id}` }),
  );
}

export function operateView(): View {
  const [jobs, plugins, timings, workerList] = [h("div", { class: "stack" }), h("div", { class: "stack" }), h("div"), h("div")];
  const workersCard = card("Workers", workerList);
  const page = new Signal<JobPage | undefined>(undefined),
    workers = new Signal<Workers>({ workers: [] }),
    metrics = new Signal("");
  const trail = [`api/runs?limit=${PageSize}`];
  let hasWorkers = true;

  const readWorkers = () =>
    ask<Workers>("api/workers").then(
      now => workers.setIfChanged(now),
      (fault: unknown) => {
        if (fault instanceof Refusal && fault.problem.status === 404) hasWorkers = false;
      },
    );
  const refresh = async () => {
    await Promise.allSettled([
      ask<JobPage>(trail.at(-1) ?? "").then(now => page.setIfChanged(now)),
      call("metrics")
        .then(response => response.text())
        .then(text => metrics.setIfChanged(text.match(/^poisson_(step|events).*/gm)?.join("\n") ?? "")),
      hasWorkers && readWorkers(),
    ]);
  };
  const turn = (label: string, move: () => unknown) => button(label, () => (move(), refresh()), { id: `jobs-${label}` });

  page.onChange(now => {
    const focused = jobs.contains(document.activeElement) ? document.activeElement?.id : undefined;
    fill(
      jobs,
      now?.runs.length
        ? h("ul", { class: "jobs" }, ...now.runs.map(job => jobRow(job, refresh)))
        : note("There are no jobs. Studies and kept runs appear here; previews do not."),
      h(
        "div",
        { class: "actions" },
        trail.length > 1 && turn("Newer", () => trail.pop()),
        now?.next !== undefined && turn("Older", () => trail.push(now.next?.slice(1) ?? "")),
      ),
    );
    if (focused) document.getElementById(focused)?.focus();
  });
  catalog.follow(now => fill(plugins, ...(now ? pluginList(now) : [])));
  metrics.follow(text => fill(timings, timing(text)));
  workers.follow(now => {
    workersCard.hidden = now.workers.length === 0;
    fill(workerList, workerTable(now));
  });

  const element = h(
    "div",
    { class: "stack" },
    h("h1", {}, "Operate"),
    h(
      "div",
      { class: "operate" },
      h("div", { class: "stack" }, card("Jobs", jobs), workersCard),
      h(
        "div",
        { class: "stack" },
        card("Step timing", timings, note("Sampled since the host started.")),
        card("Plugins", plugins),
      ),
    ),
  );
  const poll = async () => {
    for (;;) {
      await pause(1000);
      if (element.checkVisibility() && !document.hidden) await refresh();
    }
  };
  void poll();
  return { element, enter: () => void refresh() };
}
