import type { HistoryName, PackedHistory, PackedScene, Results } from "./data/results";
import { formatCount } from "./format";

const nouns: Record<HistoryName, string> = {
  energy: "energies",
  parts: "parts",
  walls: "walls",
  wallMoves: "walls' motion",
  contacts: "pairs of parts",
  supports: "supports",
  sections: "sections",
  nodes: "nodes",
};

const fraction = (kept: number, found: number) => `${formatCount(kept)} of ${formatCount(found)}`;

/** What the player left out to keep the page small, as a sentence; empty if nothing. */
export function sceneThinning({ faces, foundFaces, states = [], foundStates = 0, hollow }: PackedScene): string {
  const notes = [
    states.length < foundStates && `${fraction(states.length, foundStates)} states`,
    hollow && "only the outer surfaces of solids, so a cut shows no values inside",
    faces < foundFaces && `a coarser mesh (${fraction(faces, foundFaces)} faces), which can miss a local peak`,
  ].filter(Boolean);
  return notes.length > 0 ? `Thinned to stay small: this page keeps ${notes.join("; ")}. The d3plot files have everything.` : "";
}

export function historyThinning(histories: Results["histories"] = {}): string {
  const notes = (Object.entries(histories) as [HistoryName, PackedHistory][]).flatMap(([name, { rows, foundRows, first, foundKeys }]) => [
    ...(first.length < foundKeys ? [`${fraction(first.length, foundKeys)} ${nouns[name]}`] : []),
    ...(rows < foundRows ? [`${fraction(rows, foundRows)} rows for ${nouns[name]}`] : []),
  ]);
  return notes.length > 0 ? `Thinned to stay small: the plots keep ${notes.join("; ")}. The CSV files have everything.` : "";
}
