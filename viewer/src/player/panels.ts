import { paletteColour, ramp } from "../colours";
import type { Titled } from "../data/results";
import { box, button, checkbox, element, swatch } from "../dom";
import { formatNumber } from "../format";

/** The colour bar. Its top can be typed over. */
export class ColourScale {
  private readonly input = element("input", { type: "number", step: "any", min: "0", ariaLabel: "Top of the colour scale", title: "Type another top for the scale" });
  private readonly ticks = [0.75, 0.5, 0.25, 0].map((share) => ({ share, label: element("span") }));
  private readonly peak = box("peak");
  readonly root: HTMLElement;

  constructor(onchange: (top: number) => void) {
    const bar = box("bar");
    bar.style.background = `linear-gradient(to top, ${ramp.join(",")})`;
    this.input.onchange = () => onchange(this.input.valueAsNumber);
    this.root = box("scale", bar, box("ticks", this.input, ...this.ticks.map((tick) => tick.label)), this.peak);
  }

  setTop(top: number): void {
    this.input.value = formatNumber(top, 6).replaceAll("−", "-").replaceAll(",", "");
    for (const { share, label } of this.ticks) label.textContent = formatNumber(share * top);
  }

  setPeak(peak: number | undefined): void {
    this.peak.textContent = peak === undefined ? "" : `peak ${formatNumber(peak)}`;
  }
}

/** The list of parts, each of which can be hidden or shown alone. */
export class PartList {
  readonly hidden = new Set<number>();
  readonly root: HTMLDetailsElement;
  private readonly inputs: HTMLInputElement[] = [];
  private readonly label = element("summary");

  constructor(private readonly parts: Titled[], private readonly onchange: () => void) {
    const rows = parts.map((part, index) => {
      const tick = checkbox(true, (shown) => this.show((other) => (other === index ? shown : !this.hidden.has(other))), swatch(paletteColour(index)), element("span", {}, `${part.id} ${part.title ?? ""}`));
      this.inputs.push(tick.input);
      return box("part", tick.root, button("only", () => this.show((other) => other === index), "Show this part alone"));
    });
    this.root = element("details", { className: "parts" }, this.label, box("menu", button("Show all", () => this.show(() => true)), ...rows));
    this.relabel();
    document.addEventListener("pointerdown", (event) => (this.root.open &&= event.composedPath().includes(this.root)));
  }

  show(shown: (part: number) => boolean): void {
    this.inputs.forEach((input, part) => {
      input.checked = shown(part);
      if (input.checked) this.hidden.delete(part);
      else this.hidden.add(part);
    });
    this.relabel();
    this.onchange();
  }

  private relabel(): void {
    this.label.textContent = this.hidden.size > 0 ? `Parts: ${this.parts.length - this.hidden.size} of ${this.parts.length}` : "Parts";
  }
}
