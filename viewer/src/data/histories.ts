import { Unpacker } from "./packed";
import type { HistoryName, PackedHistory, Results } from "./results";
import type { Values } from "./series";

/** The curves of one wall, node, part or pair of parts. */
export interface Entry {
  first: number;
  second: number;
  times: Values;
  columns: Record<string, Values>;
}

export type Histories = Partial<Record<HistoryName, Entry[]>>;

export const energyStores = ["kinetic", "internal", "hourglass", "contact", "friction", "damping", "wall", "eroded"];

export const vectorOf = (entry: Entry, prefix: string): Values[] => ["x", "y", "z"].map((axis) => entry.columns[prefix + axis]);

async function unpack(history: PackedHistory): Promise<Entry[]> {
  const names = history.columns.split(",");
  const values = (await Unpacker.open(history.packed)).floats(history.rows * (1 + history.first.length * names.length));
  const column = (place: number) => values.subarray(place * history.rows, (place + 1) * history.rows);
  return history.first.map((first, key) => ({
    first,
    second: history.second[key],
    times: column(0),
    columns: Object.fromEntries(names.map((name, place) => [name, column(1 + key * names.length + place)])),
  }));
}

export async function unpackHistories(results: Results): Promise<Histories> {
  return Object.fromEntries(await Promise.all(Object.entries(results.histories ?? {}).map(async ([name, history]) => [name, await unpack(history)] as const)));
}
