export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: Event) => unknown)>;

/** Makes an element. Strings become text nodes, so nothing that a user wrote is ever parsed as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes: Attributes = {}, ...children: Child[]) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]) {
  element.replaceChildren(...children.filter(child => child !== false && child !== null && child !== undefined));
}

/** A value that views follow. */
export class Signal<T> {
  private readonly followers: ((value: T) => void)[] = [];

  constructor(private held: T) {}

  get value() {
    return this.held;
  }

  set(value: T) {
    this.held = value;
    for (const follower of this.followers) follower(value);
  }

  /** Leaves equal data alone, so that polling does not rebuild what has the focus. */
  setIfChanged(value: T) {
    if (JSON.stringify(value) !== JSON.stringify(this.held)) this.set(value);
  }

  onChange(follower: (value: T) => void) {
    this.followers.push(follower);
  }

  follow(follower: (value: T) => void) {
    this.onChange(follower);
    follower(this.held);
  }
}

export const pause = (milliseconds: number) => new Promise(resume => setTimeout(resume, milliseconds));
