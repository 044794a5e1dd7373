"""A quarter of a steel ball pressed into an aluminium block, with friction, as decks for Crumple and for CalculiX."""
import itertools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

Point = tuple[float, float, float]
RADIUS, DEPTH, FRICTION, STEPS = 400.0, 0.025, 0.3, 2
BLOCK_MODULUS, PUNCH_MODULUS, POISSON = 70e3, 210e3, 0.3
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]


@dataclass
class Body:
    """A structured block of hexahedra. Nodes and elements map their grid indices to their ids."""

    nodes: dict[tuple[int, int, int], int] = field(default_factory=dict)
    elements: dict[tuple[int, int, int], int] = field(default_factory=dict)

    def layer(self, axis: int, last: bool = False) -> list[int]:
        index = max(at[axis] for at in self.nodes) if last else 0
        return [node for at, node in self.nodes.items() if at[axis] == index]

    def corners(self, at: tuple[int, int, int]) -> list[int]:
        return [self.nodes[at[0] + i, at[1] + j, at[2] + k] for i, j, k in CORNERS]


class Indentation:
    """The block has `cells` elements along each side; the punch's mesh is coarser and does not match it."""

    def __init__(self, cells: int) -> None:
        def graded(share: float) -> float:
            return 7 * share + 13 * share**4

        self.points: list[Point] = []
        self.element_count = 0
        self.block = self._mesh((cells, cells, cells), lambda u, v, w: (graded(u), graded(v), -graded(1 - w)))
        across = 3 * cells // 5
        self.punch = self._mesh((across, across, cells // 4),
                                lambda u, v, w: (6 * u, 6 * v, 4 * w + (1 - w) * 36 * (u * u + v * v) / (2 * RADIUS)))
        self.top = [at for at in self.block.elements if at[2] == cells - 1 and graded(max(at[:2]) / cells) < 5]
        self.tip = [at for at in self.punch.elements if at[2] == 0]

    def _mesh(self, counts: tuple[int, int, int], place: Callable[[float, float, float], Point]) -> Body:
        body = Body()
        for i, j, k in itertools.product(*(range(count + 1) for count in counts)):
            self.points.append(place(i / counts[0], j / counts[1], k / counts[2]))
            body.nodes[i, j, k] = len(self.points)
        for i, j, k in itertools.product(*map(range, counts)):
            self.element_count += 1
            body.elements[i, j, k] = self.element_count
        return body

    def _node_lines(self) -> list[str]:
        return [f"{node},{x:.9g},{y:.9g},{z:.9g}" for node, (x, y, z) in enumerate(self.points, 1)]

    def _supports(self) -> list[tuple[list[int], str]]:
        driven = self.punch.layer(2, last=True)
        return [(self.block.layer(0) + self.punch.layer(0), "x"), (self.block.layer(1) + self.punch.layer(1), "y"),
                (self.block.layer(2), "xyz"), (driven, "xy")]

    def crumple_deck(self) -> str:
        lines = ["*KEYWORD", "*TITLE", "Frictional indentation", "*CONTROL_TERMINATION", "1", "*CONTROL_IMPLICIT_GENERAL", f"1,{1 / STEPS}",
                 "*DATABASE_RCFORC", "1", "*DATABASE_BINARY_D3PLOT", "1", "*SECTION_SOLID", "1,2", "*NODE", *self._node_lines()]
        for part, (body, modulus) in enumerate([(self.block, BLOCK_MODULUS), (self.punch, PUNCH_MODULUS)], 1):
            lines += ["*MAT_ELASTIC", f"{part},1e-9,{modulus},{POISSON}", "*PART", "", f"{part},1,{part}", "*ELEMENT_SOLID"]
            lines += [joined([element, part, *body.corners(at)]) for at, element in body.elements.items()]
        for number, (nodes, held) in enumerate(self._supports(), 1):
            lines += ["*SET_NODE_LIST", str(number), *rows(nodes), "*BOUNDARY_SPC_SET", joined([number, 0, *(int(axis in held) for axis in "xyz")])]
        lines += ["*DEFINE_CURVE", "1", "0,0", f"1,{-DEPTH}", "*BOUNDARY_PRESCRIBED_MOTION_SET", "4,3,2,1"]
        lines += ["*SET_SEGMENT", "1", *(joined(self.block.corners(at)[4:]) for at in self.top)]
        lines += ["*SET_SEGMENT", "2", *(joined(self.punch.corners(at)[3::-1]) for at in self.tip)]
        return "\n".join([*lines, "*CONTACT_ONE_WAY_SURFACE_TO_SURFACE", "1,2,0,0", f"{FRICTION},{FRICTION}", "*END", ""])

    def calculix_deck(self, method: str, solver: str) -> str:
        lines = ["*NODE", *self._node_lines()]
        for name, body, modulus in [("BLOCK", self.block, BLOCK_MODULUS), ("PUNCH", self.punch, PUNCH_MODULUS)]:
            lines += [f"*ELEMENT,TYPE=C3D8,ELSET={name}", *(joined([element, *body.corners(at)]) for at, element in body.elements.items())]
            lines += [f"*MATERIAL,NAME={name}", "*ELASTIC", f"{modulus},{POISSON}", f"*SOLID SECTION,ELSET={name},MATERIAL={name}"]
        for number, (nodes, held) in enumerate(self._supports(), 1):
            lines += [f"*NSET,NSET=HELD{number}", *rows(nodes), "*BOUNDARY", *(f"HELD{number},{'xyz'.index(axis) + 1}" for axis in held)]
        lines += ["*SURFACE,NAME=TOP", *(f"{self.block.elements[at]},S2" for at in self.top)]
        lines += ["*SURFACE,NAME=TIP", *(f"{self.punch.elements[at]},S1" for at in self.tip)]
        # The slopes are within the range that CalculiX's manual advises: 5 to 50 times the modulus, and a tenth of that in stick.
        lines += ["*SURFACE INTERACTION,NAME=ROUGH", "*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR", f"{50 * BLOCK_MODULUS},1.",
                  "*FRICTION", f"{FRICTION},{5 * BLOCK_MODULUS}", f"*CONTACT PAIR,INTERACTION=ROUGH,TYPE={method}", "TOP,TIP"]
        lines += ["*STEP,NLGEOM", f"*STATIC,SOLVER={solver}", f"{1 / STEPS},1.,1e-4,{1 / STEPS}", "*BOUNDARY", f"HELD4,3,3,{-DEPTH}"]
        return "\n".join([*lines, "*NODE PRINT,NSET=HELD3,TOTALS=ONLY", "RF", "*END STEP", ""])


def joined(values: Iterable[int]) -> str:
    return ",".join(map(str, values))


def rows(values: list[int]) -> list[str]:
    return [joined(values[start:start + 8]) for start in range(0, len(values), 8)]
