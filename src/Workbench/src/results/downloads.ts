import { inService } from "../api/catalog";
import { call } from "../api/client";
import type { Job } from "../api/types";
import { h } from "../page/dom";
import { download } from "../page/files";
import { button, field, options } from "../page/parts";

/** A finished job's result, in the format of any exporter that is in service. */
export function downloads(job: Job) {
  const isRun = job.kind === "run";
  const names = (kind: string) => inService(kind).map(plugin => plugin.name);
  const format = h("select", {}, ...options(isRun ? names("exporter") : ["json", "md", ...names("chart writer")]));
  const content = h("select", {}, ...options(["summary", "series", "replications", "paths"]));
  const save = async () => {
    const query = new URLSearchParams({ format: format.value, ...(isRun ? { content: content.value } : {}) });
    const response = await call(`api/runs/${job.id}/result?${query.toString()}`);
    const name = /filename\*=UTF-8''([^;]+)/.exec(response.headers.get("Content-Disposition") ?? "")?.[1];
    download(decodeURIComponent(name ?? job.id), await response.blob());
  };
  return h(
    "div",
    { class: "choices" },
    field("Format", format),
    isRun && field("Content", content),
    button("Download", save, { class: "primary" }),
  );
}
