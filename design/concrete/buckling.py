"""The buckling length of each column about each axis, from what holds its ends."""

from collections.abc import Sequence
from typing import Literal

import networkx as nx
import numpy as np

from design.loadpath.beam_route import BeamRoute
from design.loadpath.path import LoadPath
from design.model.members import Beam, Column, Footing, Member, Slab
from design.model.nearby import near_each
from design.model.plan import XY, Array

Hold = Literal["free", "pinned", "fixed"]
_SHORT_NECK = 0.9


def _props_of_floors(floors: Sequence[Member], path: LoadPath) -> dict[str, Array | None]:
    """For each slab and beam, the heads of the columns under its whole floor. None if a wall or the ground is too."""
    props: dict[str, Array | None] = {}
    for group in nx.weakly_connected_components(path.graph.subgraph(floor.id for floor in floors)):
        under = [path.members.get(target) for name in group for target in path.passed[name] if target not in group]
        heads = [member.head for member in under if isinstance(member, Column)]
        props |= dict.fromkeys(group, np.array(heads) if heads and len(heads) == len(under) else None)
    return props


def _is_stayed(heads: Array | None, way: XY) -> bool:
    """A canopy on one column, or on one row of them, sways with its columns and cannot hold them."""
    return heads is None or float(np.ptp(heads @ way)) > 0.5


class Restraints:
    """The building is taken as braced: a floor holds a column in place, and a lone beam only along itself."""

    def __init__(self, columns: Sequence[Column], path: LoadPath) -> None:
        self._path = path
        floors = [m for m in path.members.values() if isinstance(m, Beam | Slab) and m.id in path.network.routes]
        self._at_head: dict[str, list[Member]] = {}
        self._at_foot: dict[str, list[Member]] = {}
        for column, near in zip(columns, near_each(columns, floors, 0.15, 0.15), strict=True):
            head = max(column.top - 0.9, column.bottom + 0.1)
            self._at_head[column.id] = [floors[j] for j in near if floors[j].top >= head]
            self._at_foot[column.id] = [floors[j] for j in near if floors[j].top < min(head, column.bottom + 0.9)]
        self._props = _props_of_floors(floors, path)
        self.seat: dict[str, Member | None] = {
            column.id: path.members.get(next(iter(path.passed[column.id]), "")) for column in columns
        }
        self.above = {seat.id: column for column in columns if isinstance(seat := self.seat[column.id], Column)}

    def _clamps(self, beam: Beam, column: Column, side: float, other_side: float) -> bool:
        """Whether a beam passes right through a column, and is at least as stiff."""
        route, at = self._path.network.routes[beam.id], beam.locate(column.head)[0]
        if beam.material != "concrete" or not isinstance(route, BeamRoute):
            return False
        places = [rest.at for run in route.runs for rest in run.rests]
        left, right = [at - p for p in places if p < at - 0.6], [p - at for p in places if p > at + 0.6]
        if not left or not right:
            return False
        piece = beam.piece_over(at - min(left), at + min(right))
        return piece.b * piece.h**3 / max(min(left), min(right)) >= other_side * side**3 / (column.top - column.bottom)

    def _head(self, column: Column, way: XY) -> Hold:
        return self._hold(column, self._at_head[column.id], way)

    def _hold(self, column: Column, near: Sequence[Member], way: XY) -> Hold:
        near = [member for member in near if _is_stayed(self._props[member.id], way)]
        dx, dy = column.section.direction
        sides = column.section.length, column.section.width
        side, other_side = sides if abs(dx * way[0] + dy * way[1]) > 0.7 else sides[::-1]
        in_line = [
            m
            for m in near
            if isinstance(m, Beam) and abs(m.legs[0].direction[0] * way[0] + m.legs[0].direction[1] * way[1]) > 0.5
        ]
        if any(self._clamps(beam, column, side, other_side) for beam in in_line):
            return "fixed"
        return "pinned" if in_line or any(isinstance(member, Slab) for member in near) else "free"

    def _is_tied(self, column: Column, way: XY) -> bool:
        """Whether a tie beam or a ground floor holds its foot, so that the neck below buckles apart."""
        return self._hold(column, self._at_foot[column.id], way) != "free"

    def length(self, column: Column, way: XY) -> float:
        """For buckling along the direction `way`. Pieces that nothing holds between them buckle as one."""
        highest, lowest = column, column
        while (head := self._head(highest, way)) == "free" and self.above.get(highest.id, highest).top > highest.top:
            highest = self.above[highest.id]
        foot: Hold = "free"
        while foot == "free":
            seat, bottom = self.seat[lowest.id], lowest.bottom
            if isinstance(seat, Column) and seat.bottom < lowest.bottom and seat.id in self.seat:
                foot, lowest = self._head(seat, way), seat
            elif isinstance(seat, Footing) and bottom - seat.top > _SHORT_NECK and self._is_tied(lowest, way):
                foot, bottom = "pinned", min(bottom, highest.top - (bottom - seat.top))
            elif isinstance(seat, Footing):
                foot, bottom = "fixed", min(seat.top, bottom)
            else:
                foot = "pinned"
        factor = 2.0 if head == "free" else 0.7 if head == foot == "fixed" else 1.0
        return factor * (highest.top - bottom)
