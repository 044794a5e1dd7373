import { Vector3, type Quaternion } from "three";
import { paletteColour } from "../colours";
import { box } from "../dom";

const armPixels = 22;

/** The global axes, drawn in a corner in the colours that the plots give X, Y and Z. */
export class Triad {
  private readonly arms = [0, 1, 2].map(() => box("arm"));
  private readonly letters = ["X", "Y", "Z"].map((letter) => box("letter", letter));
  readonly root = box("triad", ...this.arms, ...this.letters);

  turn(camera: Quaternion): void {
    this.arms.forEach((arm, axis) => {
      const { x, y } = new Vector3().setComponent(axis, armPixels).applyQuaternion(camera.clone().invert());
      Object.assign(arm.style, { color: paletteColour(axis), width: `${Math.hypot(x, y)}px`, transform: `rotate(${Math.atan2(-y, x)}rad)` });
      Object.assign(this.letters[axis].style, { color: paletteColour(axis), transform: `translate(${1.35 * x}px, ${-1.35 * y}px)` });
    });
  }
}
