"""The buckling length of each column about each axis, from what holds its ends."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from operator import mul
from typing import Literal, NamedTuple

import numpy as np

from design.loadpath.beam_route import BeamRoute
from design.loadpath.loads import GROUND
from design.loadpath.path import LoadPath
from design.model.members import Beam, Column, Footing, Member, Slab
from design.model.nearby import near_each
from design.model.plan import XY, clusters

Hold = Literal["free", "pinned", "fixed"]
_SHORT_NECK = 0.9


class _Props:
    """The heads of the columns under a floor. A canopy on one column, or on one row, sways and cannot hold them."""

    def __init__(self, heads: Sequence[XY]) -> None:
        self._heads, self._stays = np.array(heads), dict[XY, bool]()

    def stays(self, way: XY) -> bool:
        if way not in self._stays:
            self._stays[way] = not len(self._heads) or float(np.ptp(self._heads @ way)) > 0.5
        return self._stays[way]


def _props_of_floors(floors: Sequence[Member], path: LoadPath) -> dict[str, _Props]:
    """For each slab and beam, those of its whole floor. One that is also on a wall or the ground needs none."""
    props: dict[str, _Props] = {}
    index = {floor.id: i for i, floor in enumerate(floors)}
    links = ((i, index[target]) for name, i in index.items() for target in path.passed[name] if target in index)
    for group in ([floors[i].id for i in own] for own in clusters(len(floors), links)):
        under = [path.members.get(target) for name in group for target in path.passed[name] if target not in index]
        heads = [member.head for member in under if isinstance(member, Column)]
        props |= dict.fromkeys(group, _Props(heads if len(heads) == len(under) else ()))
    return props


class FreeLength(NamedTuple):
    length: float
    sways: bool


class Restraints:
    """The building is taken as braced: a floor holds a column in place, and a lone beam only along itself.

    `footing_top` is where proposed pads will reach.
    """

    def __init__(self, path: LoadPath, footing_top: float) -> None:
        self.path, self._footing_top = path, footing_top
        columns = [member for member in path.members.values() if isinstance(member, Column)]
        floors = [m for m in path.members.values() if isinstance(m, (Beam, Slab)) and m.id in path.network.routes]
        self._at_head: dict[str, list[Member]] = {}
        self._at_foot: dict[str, list[Member]] = {}
        for column, near in zip(columns, near_each(columns, floors, 0.15, 0.15), strict=True):
            head = max(column.top - 0.9, column.bottom + 0.1)
            self._at_head[column.id] = [floors[j] for j in near if floors[j].top >= head]
            self._at_foot[column.id] = [floors[j] for j in near if floors[j].top < min(head, column.bottom + 0.9)]
        self._props = _props_of_floors(floors, path)
        self._above = {seat.id: column.id for column in columns if isinstance(seat := self.seat(column), Column)}
        self._holding: dict[tuple[str, XY, bool], tuple[list[str], bool]] = {}
        self._heads: dict[tuple[Column, XY], Hold] = {}
        self._lengths: dict[tuple[Column, XY], FreeLength] = {}

    def follow(self, path: LoadPath) -> None:
        """Takes up the same building at other sizes."""
        self.path, self._heads, self._lengths = path, {}, {}

    def seat(self, column: Column) -> Member | None:
        return self.path.members.get(next(iter(self.path.passed[column.id]), ""))

    def neck(self, column: Column) -> float:
        """The most that will be built between it and a proposed footing."""
        seat = self.seat(column)
        bare = GROUND in self.path.passed[column.id] or (isinstance(seat, Footing) and column.id in seat.under)
        return (column.bottom - self._footing_top) * bare

    def above(self, column: Column) -> Column | None:
        member = self.path.members.get(self._above.get(column.id, ""))
        return member if isinstance(member, Column) else None

    def _clamps(self, name: str, column: Column, side: float, other_side: float) -> bool:
        """Whether a beam passes right through a column, and is at least as stiff."""
        route = self.path.network.routes[name]
        if not isinstance(route, BeamRoute) or (beam := route.beam).material != "concrete" or column.steel:
            return False
        at = beam.locate(column.head)[0]
        before, after = bisect_left(route.places, at - 0.6), bisect_right(route.places, at + 0.6)
        if not before or after == len(route.places):
            return False
        left, right = route.places[before - 1], route.places[after]
        piece = beam.piece_over(left, right)
        return piece.b * piece.h**3 / max(at - left, right - at) >= other_side * side**3 / (column.top - column.bottom)

    def _holders(self, column: Column, way: XY, at_head: bool) -> tuple[list[str], bool]:
        """The beams in line with a direction at one end, and whether a slab is there too."""
        if (key := (column.id, way, at_head)) not in self._holding:
            beams, slab = [], False
            for member in (self._at_head if at_head else self._at_foot)[column.id]:
                if not isinstance(member, Beam):
                    slab = slab or self._props[member.id].stays(way)
                elif abs(sum(map(mul, member.legs[0].direction, way))) > 0.5 and self._props[member.id].stays(way):
                    beams.append(member.id)
            self._holding[key] = beams, slab
        return self._holding[key]

    def _head(self, column: Column, way: XY) -> Hold:
        if (column, way) not in self._heads:
            beams, slab = self._holders(column, way, True)
            sides = column.section.extent(way), column.section.extent((-way[1], way[0]))
            fixed = any(self._clamps(name, column, *sides) for name in beams)
            self._heads[column, way] = "fixed" if fixed else "pinned" if beams or slab else "free"
        return self._heads[column, way]

    def is_tied(self, column: Column, way: XY) -> bool:
        """Whether a tie beam or a ground floor holds its foot, so that the neck below buckles apart."""
        return any(self._holders(column, way, False))

    def length(self, column: Column, way: XY) -> FreeLength:
        """For buckling along the direction `way`. Pieces that nothing holds between them buckle as one."""
        if (length := self._lengths.get((column, way))) is None:
            length = self._lengths[column, way] = self._free_length(column, way)
        return length

    def _free_length(self, column: Column, way: XY) -> FreeLength:
        highest, lowest = column, column
        while (
            (head := self._head(highest, way)) == "free" and (above := self.above(highest)) and above.top > highest.top
        ):
            highest = above
        foot: Hold = "free"
        while foot == "free":
            seat, bottom = self.seat(lowest), lowest.bottom
            footing = (
                seat.top
                if isinstance(seat, Footing)
                else self._footing_top
                if GROUND in self.path.passed[lowest.id]
                else None
            )
            if isinstance(seat, Footing) and seat.proposed and head != "fixed":
                # The column was sized before its pad was. A pad that turns out thicker must not lengthen it.
                footing = min(seat.top, self._footing_top)
            if isinstance(seat, Column) and seat.bottom < lowest.bottom:
                foot, lowest = self._head(seat, way), seat
            elif footing is not None and bottom - footing > _SHORT_NECK and self.is_tied(lowest, way):
                foot, bottom = "pinned", min(bottom, highest.top - (bottom - footing))
            elif footing is not None:
                foot, bottom = "fixed", min(footing, bottom)
            else:
                foot = "pinned"
        factor = 2.0 if head == "free" else 0.7 if head == foot == "fixed" else 1.0
        return FreeLength(factor * (highest.top - bottom), head == "free")
