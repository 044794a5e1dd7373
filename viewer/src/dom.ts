export type Child = Node | string | false | undefined;

/** Makes an element. Strings among the children are always text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export const box = (className: string, ...children: Child[]): HTMLDivElement => element("div", { className }, ...children);

export const button = (text: string, onclick: () => void, title = ""): HTMLButtonElement => element("button", { type: "button", onclick, title }, text);

export function swatch(colour: string): HTMLElement {
  const made = element("span", { className: "swatch" });
  made.style.background = colour;
  return made;
}

/** A labelled drop-down list whose options stand for any values. */
export class Choice<Value> {
  readonly root: HTMLLabelElement;
  private readonly list: HTMLSelectElement;

  constructor(label: string, private readonly options: [string, Value][], onchange: () => void, chosen = 0) {
    this.list = element("select", { onchange, ariaLabel: label }, ...options.map(([text]) => element("option", {}, text)));
    this.list.selectedIndex = Math.max(0, chosen);
    this.root = element("label", { className: "field" }, element("span", {}, label), this.list);
  }

  get value(): Value {
    return this.options[this.list.selectedIndex][1];
  }
}

export function checkbox(checked: boolean, onchange: (checked: boolean) => void, ...label: Child[]): { root: HTMLLabelElement; input: HTMLInputElement } {
  const input = element("input", { type: "checkbox", checked, onchange: () => onchange(input.checked) });
  return { root: element("label", { className: "tick" }, input, ...label), input };
}

export const themeColour = (name: string): string => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
