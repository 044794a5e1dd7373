import type { HistoryName, PackedScene, Results } from "./data/results";
import { formatCount } from "./format";

const nouns: Partial<Record<HistoryName, string>> = {
  energy: "energies",
  parts: "parts",
  walls: "walls",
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
  const notes = Object.entries(nouns).flatMap(([name, noun]) => {
    const history = histories[name as HistoryName];
    if (!history) return [];
    const { rows, foundRows, first, foundKeys } = history;
    const kept = first.length < foundKeys ? `${fraction(first.length, foundKeys)} ${noun}` : noun;
    return rows < foundRows ? [`${kept} at ${fraction(rows, foundRows)} times`] : kept === noun ? [] : [kept];
  });
  return notes.length > 0 ? `Thinned to stay small: the plots keep ${notes.join("; ")}. The CSV files have everything.` : "";
}
