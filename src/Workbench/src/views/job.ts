import { h } from "../page/dom";
import type { View } from "../page/parts";
import { JobPanel } from "../results/job";

export function jobView(): View {
  const panel = new JobPanel();
  return { element: h("div", {}, h("h1", { class: "unseen" }, "Job"), panel.element), enter: id => void panel.follow(id) };
}
