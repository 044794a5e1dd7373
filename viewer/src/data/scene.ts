import { Unpacker } from "./packed";
import type { PackedScene, PackedState, Titled } from "./results";

export const faceKinds = ["solid", "shell", "beam"];
export const never = 0x7fffffff;

export interface State extends Omit<PackedState, "packed"> {
  moves: Uint16Array[];
  /** Plastic strain and stress of each face, and contact pressure of each node. */
  codes: Uint8Array[];
}

/** Arrays of three are by axis, and `corners` by corner. */
export interface Scene {
  parts: Titled[];
  hollow: boolean;
  coordinates: Float32Array[];
  corners: Int32Array[];
  elementIds: Int32Array;
  partOf: Int32Array;
  kinds: Uint8Array;
  /** The state from which a face is on the outside, and the state from which it is gone. */
  exposed: Int32Array;
  deleted: Int32Array;
  states: State[];
  times: number[];
}

export const moveOf = (state: State, axis: number, node: number): number =>
  state.low[axis] + ((state.high[axis] - state.low[axis]) * state.moves[axis][node]) / 65535;

export const fieldOf = (state: State, field: number, place: number): number => state.peaks[field] * (state.codes[field][place] / 255) ** 2;

async function unpackState({ packed, ...state }: PackedState, scene: PackedScene): Promise<State> {
  const block = await Unpacker.open(packed);
  return {
    ...state,
    moves: [0, 1, 2].map(() => block.fill(new Uint16Array(scene.nodes))),
    codes: [scene.faces, scene.faces, scene.nodes].map((count) => block.fill(new Uint8Array(count))),
  };
}

function undeformed({ nodes, faces }: PackedScene): State {
  const still = new Uint16Array(nodes);
  const blank = new Uint8Array(Math.max(nodes, faces));
  return { index: 0, time: 0, low: [0, 0, 0], high: [0, 0, 0], peaks: [0, 0, 0], moves: [still, still, still], codes: [blank, blank, blank] };
}

export async function unpackScene(packed: PackedScene): Promise<Scene> {
  const block = await Unpacker.open(packed.packed);
  const states = packed.states?.length ? await Promise.all(packed.states.map((state) => unpackState(state, packed))) : [undeformed(packed)];
  return {
    parts: packed.parts,
    hollow: packed.hollow,
    coordinates: [0, 1, 2].map(() => block.floats(packed.nodes)),
    corners: [0, 1, 2, 3].map(() => block.integers(packed.faces)),
    elementIds: block.integers(packed.faces),
    partOf: block.integers(packed.faces),
    kinds: block.fill(new Uint8Array(packed.faces)),
    exposed: block.integers(packed.faces),
    deleted: block.integers(packed.faces),
    states,
    times: states.map((state) => state.time),
  };
}

/** The mean displacement of a part's faces in each state, by axis. */
export function partMoves(scene: Scene, part: number): number[][] {
  const nodes = scene.corners.flatMap((corner) => Array.from(corner.filter((_, face) => scene.partOf[face] === part && scene.deleted[face] === never)));
  return [0, 1, 2].map((axis) => scene.states.map((state) => nodes.reduce((sum, node) => sum + moveOf(state, axis, node), 0) / (nodes.length || 1)));
}
