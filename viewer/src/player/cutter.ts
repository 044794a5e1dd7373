import { Vector3, Vector4, type Box3 } from "three";
import { box, button, Choice, element } from "../dom";

/** The controls of the cutting plane. */
export class Cutter {
  readonly root: HTMLElement;
  private readonly axis: Choice<number>;
  private readonly slider = element("input", { type: "range", min: "0", max: "1", step: "0.002", ariaLabel: "Place of the cut" });
  private readonly flip: HTMLButtonElement;
  private bounds?: Box3;
  private side = 1;

  /** `survey` gives the box that the slider spans, and where the eye is, so that a new cut opens towards it. */
  constructor(survey: () => { bounds: Box3; eye: Vector3 }, onchange: () => void) {
    this.axis = new Choice("Cut", [["Off", -1], ["X", 0], ["Y", 1], ["Z", 2]], () => {
      const axis = this.axis.value;
      const { bounds, eye } = survey();
      this.bounds = axis < 0 || bounds.isEmpty() ? undefined : bounds;
      this.side = axis >= 0 && eye.getComponent(axis) < bounds.getCenter(new Vector3()).getComponent(axis) ? -1 : 1;
      this.slider.hidden = this.flip.hidden = axis < 0;
      onchange();
    });
    this.flip = button("Flip", () => {
      this.side = -this.side;
      onchange();
    }, "Keep the other side");
    Object.assign(this.slider, { value: "0.5", oninput: onchange });
    this.slider.hidden = this.flip.hidden = true;
    this.root = box("group", this.axis.root, this.slider, this.flip);
  }

  get plane(): Vector4 | undefined {
    if (!this.bounds) return undefined;
    // A plane that lay exactly in a layer of faces would flicker, and meshes are often symmetric about their middle.
    const place = this.bounds.min.clone().lerp(this.bounds.max, 1.002 * this.slider.valueAsNumber - 0.0007).getComponent(this.axis.value);
    return new Vector4(0, 0, 0, this.side * place).setComponent(this.axis.value, this.side);
  }
}
