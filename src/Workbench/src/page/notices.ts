import { fill, h } from "./dom";

export const notices = h("div", { class: "notices", role: "status" });
let timer = 0;

export const messageOf = (fault: unknown) => (fault instanceof Error ? fault.message : String(fault));

/** Says something briefly. A failure stays until it is dismissed. */
export function announce(text: string, isFailure = false) {
  clearTimeout(timer);
  const dismiss = h("button", { type: "button", onclick: () => fill(notices) }, "Dismiss");
  fill(notices, h("div", { class: isFailure ? "toast failure" : "toast" }, h("span", {}, text), isFailure && dismiss));
  if (!isFailure) timer = setTimeout(() => fill(notices), 3000);
}

/** Does what a user asked for, and tells them if it fails. */
export async function attempt(action: () => unknown) {
  try {
    await action();
  } catch (fault) {
    announce(messageOf(fault), true);
  }
}
