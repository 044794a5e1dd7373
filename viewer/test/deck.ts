const card = (keyword: string, ...lines: (string | number)[][]) => [`*${keyword}`, ...lines.map((fields) => fields.join(","))].join("\n");

const range = (count: number) => Array.from({ length: count }, (_, index) => index);

/** A steel cube that falls on a sheet, which lies just above a rigid floor. Millimetres, tonnes and seconds. */
export function dropDeck(title: string, partTitle: string, cubeHeight = 1): string {
  const sheetNodes = range(81).map((node) => [1 + node, 5 * (node % 9) - 20, 5 * Math.floor(node / 9) - 20, 0]);
  const cubeNodes = range(27).map((node) => [101 + node, 8 * (node % 3) - 8, 8 * (Math.floor(node / 3) % 3) - 8, cubeHeight + 8 * Math.floor(node / 9)]);
  const shells = range(64).map((shell) => [1 + shell, 1, ...[0, 1, 10, 9].map((step) => 1 + shell + (shell >> 3) + step)]);
  const solids = range(8).map((solid) => [101 + solid, 2, ...[0, 1, 4, 3, 9, 10, 13, 12].map((step) => 101 + (solid & 1) + 3 * ((solid >> 1) & 1) + 9 * (solid >> 2) + step)]);
  return [
    card("KEYWORD"),
    card("TITLE", [title]),
    card("CONTROL_TERMINATION", [2e-4]),
    card("DATABASE_BINARY_D3PLOT", [2e-5]),
    card("DATABASE_NODOUT", [1e-6]),
    card("DATABASE_HISTORY_NODE", [127]),
    card("MAT_PLASTIC_KINEMATIC", [1, 7.85e-9, 2.1e5, 0.3, 250, 1000], [0]),
    card("SECTION_SHELL", [1, 2], [1, 1, 1, 1]),
    card("SECTION_SOLID", [2, 1]),
    card("PART", ["Sheet"], [1, 1, 1]),
    card("PART", [partTitle], [2, 2, 1]),
    card("NODE", ...sheetNodes, ...cubeNodes),
    card("ELEMENT_SHELL", ...shells),
    card("ELEMENT_SOLID", ...solids),
    card("INITIAL_VELOCITY_NODE", ...cubeNodes.map(([id]) => [id, 0, 0, -60000])),
    card("RIGIDWALL_PLANAR", [0], [0, 0, -4, 0, 0, 0]),
    card("CONTACT_AUTOMATIC_SINGLE_SURFACE", [0, 0, 5], [0.1, 0.1], [1, 1]),
    card("END"),
    "",
  ].join("\n");
}
