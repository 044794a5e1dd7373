import { Unpacker } from "./packed";
import type { HistoryName, PackedHistory, Results } from "./results";
import { peak, type Values } from "./series";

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
  const entries = history.first.map((first, key) => ({
    first,
    second: history.second[key],
    times: column(0),
    columns: Object.fromEntries(names.map((name, place) => [name, column(1 + key * names.length + place)])),
  }));
  // The largest first, so that plots open on the curves that matter most.
  const sizes = new Map(entries.map((entry) => [entry, Math.max(...Object.values(entry.columns).map(peak))]));
  return entries.sort((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
}

export async function unpackHistories(results: Results): Promise<Histories> {
  return Object.fromEntries(await Promise.all(Object.entries(results.histories ?? {}).map(async ([name, history]) => [name, await unpack(history)] as const)));
}
