"""The nodes, bars and ties of the 3D frame, with the member that each stands for. Sizes do not change it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from design.analysis.frame import BASE
from design.lateral.floors import Floor
from design.model.plan import XY, Strip

Kind = Literal["column", "pier", "beam", "lintel", "brace"]


class Node(NamedTuple):
    at: XY
    z: float
    floor: int
    propped: bool = False  # on something that is not in the frame


class Part(NamedTuple):
    """One bar, from its foot up. `plan` gives an upright's longer side, and the ends of any other.

    `reach` is a beam's stretch along its member, a lintel's depth twice, or the rigid ends of a pier.
    """

    member: str
    kind: Kind
    nodes: tuple[int, int]
    ends: tuple[XY, XY]
    plan: Strip
    reach: tuple[float, float] = (0.0, 0.0)


class Tie(NamedTuple):
    nodes: tuple[int, int]
    rows: tuple[tuple[float, float, float], tuple[float, float, float]]


@dataclass
class Skeleton:
    """`joined` are the pairs of members, carried then carrier, whose load passes through the frame.

    `props` names what an upright stands on where that is not in the frame, and `touching` the piers that are cast
    together, as indices of parts.
    """

    floors: list[Floor] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)
    ties: list[Tie] = field(default_factory=list)
    joined: set[tuple[str, str]] = field(default_factory=set)
    props: dict[str, str] = field(default_factory=dict)
    touching: list[tuple[int, int]] = field(default_factory=list)
    pinned: set[int] = field(default_factory=set)  # nodes at the base that are free to turn
    rigid_steel: bool = False
    _numbers: dict[Floor, int] = field(default_factory=dict)

    def number(self, floor: Floor) -> int:
        if floor not in self._numbers:
            self._numbers[floor] = len(self.floors)
            self.floors.append(floor)
        return self._numbers[floor]

    def add_node(self, at: XY, z: float, floor: int, propped: bool = False) -> int:
        self.nodes.append(Node(at, z if floor == BASE else self.floors[floor].z, floor, propped))
        return len(self.nodes) - 1

    def tie_rise(self, first: int, second: int, at: XY) -> None:
        """The two rise alike at a point."""
        (ax, ay), (bx, by) = (np.subtract(at, self.nodes[node].at).tolist() for node in (first, second))
        self._tie(first, second, (1.0, ay, -ax), (-1.0, -by, bx))

    def tie_turn(self, first: int, second: int, way: XY) -> None:
        """The two tip alike along a direction."""
        self._tie(first, second, (0.0, -way[1], way[0]), (0.0, way[1], -way[0]))

    def weld(self, first: int, second: int, at: XY) -> None:
        self.tie_rise(first, second, at)
        for way in ((1.0, 0.0), (0.0, 1.0)):
            self.tie_turn(first, second, way)

    def _tie(self, first: int, second: int, *rows: tuple[float, float, float]) -> None:
        if first != second:
            self.ties.append(Tie((first, second), (rows[0], rows[1])))

    def floor_of(self, part: Part, end: int) -> int:
        return self.nodes[part.nodes[end]].floor

    def height(self, part: Part, end: int) -> float:
        return self.nodes[part.nodes[end]].z
