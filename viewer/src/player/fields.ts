import { fieldOf, moveOf, type Scene, type State } from "../data/scene";

/** Something to colour by. */
export interface Field {
  name: string;
  atNodes: boolean;
  value: (state: State, place: number) => number;
  /** The greatest value of a state, where the run recorded it over the whole model. */
  peak?: (state: State) => number;
}

const stored = (name: string, field: number, atNodes = false): Field => ({ name, atNodes, value: (state, place) => fieldOf(state, field, place), peak: (state) => state.peaks[field] });

const displacement: Field = {
  name: "Displacement",
  atNodes: true,
  value: (state, node) => Math.sqrt(moveOf(state, 0, node) ** 2 + moveOf(state, 1, node) ** 2 + moveOf(state, 2, node) ** 2),
};

/** A bound on a state's displacements, from the ranges alone. */
export const reachOf = (state: State): number => Math.hypot(...state.low.map((low, axis) => Math.max(-low, state.high[axis])));

const sizeOf = (field: Field, state: State) => field.peak?.(state) ?? reachOf(state);

/** The fields that are not zero throughout, the most telling first. */
export function fieldsOf(scene: Scene): Field[] {
  const fields = [stored("Plastic strain", 0), stored("Von Mises stress", 1), displacement, stored("Contact pressure", 2, true)];
  return fields.filter((field) => scene.states.some((state) => sizeOf(field, state) > 0));
}

/** A top for the colour scale that a few extreme elements do not set, rounded up so that its quarters are round too. */
export function scaleTop(scene: Scene, field: Field): number {
  const state = scene.states.reduce((best, other) => (sizeOf(field, other) > sizeOf(field, best) ? other : best));
  const count = field.atNodes ? scene.coordinates[0].length : scene.partOf.length;
  const values = Float32Array.from({ length: count }, (_, place) => field.value(state, place)).filter((value) => value > 0).sort();
  const high = values.at(Math.floor(0.99 * values.length)) ?? sizeOf(field, state);
  const decade = 10 ** Math.floor(Math.log10(high));
  return decade * ([1, 1.2, 1.6, 2, 2.4, 3, 4, 6, 8].find((round) => round * decade >= high) ?? 10);
}
