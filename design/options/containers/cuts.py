"""What is cut out of each box's walls: the architect's doors and windows, and the rooms that run through."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.loadpath.interiors import Interior
from design.loadpath.openings import every_opening
from design.model.boxes import FLOOR_ZONE, Box, Cut, Face
from design.model.plan import Array, Strip, enclosing_strip, nearest_on_segments
from design.model.solid import Solid
from design.options.containers.partitions import NEAR_WALL, Partitions

_STEP, _NEXT_DOOR = 0.1, 0.2
_SLIGHT_PIER, _SLIGHT_GAP, _BY_THE_POST, _NARROWEST = 0.6, 0.6, 0.3, 0.35
_FARTHEST_OUTSIDE = 3.5


class Hole(NamedTuple):
    """A door or a window. `reach` is how far it may move to find a wall, and an `outer` one needs the open air."""

    plan: Strip
    sill: float
    head: float
    outer: bool | None
    reach: float


def holes_of(interior: Interior) -> Iterator[Hole]:
    for wall in interior.walls:
        outer = interior.is_outer(wall)
        for (plan, head), sill in every_opening(wall, _NARROWEST):
            yield Hole(
                plan, sill - interior.level, head - interior.level, outer, _FARTHEST_OUTSIDE if outer else NEAR_WALL
            )
    for solid in (element.solid for element in interior.glazing if element.solid):
        plan, edge = enclosing_strip(solid.footprint), interior.outline.boundary
        outer = edge.distance(shapely.Point(plan.centre)) < 1.0
        yield Hole(
            plan,
            solid.bottom - interior.level,
            solid.top - interior.level,
            outer,
            _FARTHEST_OUTSIDE if outer else NEAR_WALL,
        )


def drawn_holes(box: Box, voids: Sequence[Solid]) -> Iterator[Hole]:
    """An opening that is drawn through a box's wall, or right through the box."""
    for void in voids:
        for line in box.lines():
            crossed = shapely.LineString([line.at(0, 0.02), line.at(line.length, 0.02)]).intersection(void.footprint)
            if crossed.length >= _NARROWEST:
                ends, floor = shapely.get_coordinates(crossed).tolist(), box.bottom + FLOOR_ZONE
                yield Hole(
                    Strip(tuple(ends[0]), tuple(ends[-1]), 0.0), void.bottom - floor, void.top - floor, None, 0.15
                )


class _Wall:
    def __init__(self, box: Box, line: Strip, neighbours: shapely.Geometry, partitions: Partitions) -> None:
        self.box, self.line, count = box, line, math.ceil(line.length / _STEP)
        self.places = (np.arange(count) + 0.5) * line.length / count
        points, (dx, dy) = np.outer(self.places, line.direction) + line.start, line.direction
        self.shared = shapely.contains_xy(neighbours, points + _NEXT_DOOR * np.array([dy, -dx]))
        gone = self.shared & ~partitions.keeps(points, line.direction) if self.shared.any() else self.shared
        edges = np.flatnonzero(np.diff(gone, prepend=False, append=False)) * line.length / count
        self.cuts = [Cut(a, b, 0.0, box.inside, True) for a, b in edges.reshape(-1, 2).tolist() if b - a > _SLIGHT_GAP]

    def is_shared(self, along: float) -> bool:
        return bool(self.shared[np.abs(self.places - along).argmin()])

    def pierce(self, hole: Hole) -> None:
        """It keeps its size, and slides clear of the corner posts."""
        room, inside = self.line.length - 2 * _BY_THE_POST, self.box.inside
        width, centre = min(hole.plan.length, room), self.line.locate(hole.plan.centre)[0]
        if hole.outer is None and hole.head - hole.sill > inside - 0.01 and self.is_shared(centre):
            # Drawn from floor to roof between two boxes, it takes the wall away.
            self.cuts.append(Cut(centre - hole.plan.length / 2, centre + hole.plan.length / 2, 0.0, inside, True))
            return
        start = min(max(centre - width / 2, _BY_THE_POST), _BY_THE_POST + room - width)
        sill = min(max(hole.sill, 0.0), max(inside - (hole.head - hole.sill), 0.0))
        self.cuts.append(Cut(start, start + width, sill * (sill > 0.2), min(max(hole.head, sill + 0.3), inside)))

    def _merged(self) -> list[Cut]:
        """Sheet too narrow to keep goes with the cuts beside it."""
        cuts: list[Cut] = []
        for cut in sorted(self.cuts):
            if cuts and cut.start - (last := cuts[-1]).end < _SLIGHT_PIER:
                sizes = max(last.end, cut.end), min(last.sill, cut.sill), max(last.head, cut.head)
                cuts[-1] = Cut(last.start, *sizes, last.bare or cut.bare)
            else:
                cuts.append(cut)
        for i, cut in enumerate(cuts):
            start = 0.0 if cut.bare and cut.start < _SLIGHT_PIER else cut.start
            end = self.line.length if cut.bare and self.line.length - cut.end < _SLIGHT_PIER else cut.end
            cuts[i] = Cut(round(start, 3), round(end, 3), round(cut.sill, 2), round(cut.head, 3), cut.bare)
        return cuts

    def face(self) -> Face:
        cuts, length = self._merged(), round(self.line.length, 3)
        heights = np.full(len(self.places), self.box.height)
        for cut in cuts:
            heights[(self.places > cut.start) & (self.places < cut.end)] -= cut.head - cut.sill
        outer = ~self.shared * length / len(self.places)
        return Face(length, tuple(cuts), round(float(outer.sum()), 2), round(float(outer @ heights), 2))


def _hosts(hole: Hole, walls: Sequence[_Wall], starts: Array, ends: Array) -> Iterator[_Wall]:
    """The nearest wall that runs its way, with the one that lies against that."""
    centre = np.array([hole.plan.centre])
    along, gaps = (values[0] for values in nearest_on_segments(centre, starts, ends))
    askew = np.abs((ends - starts) @ hole.plan.direction) / np.linalg.norm(ends - starts, axis=1) < 0.7
    first = None
    for i in np.argsort((gaps + hole.reach * askew * (0.5 if hole.outer else 2)).round(3), kind="stable").tolist():
        wall = walls[i]
        if gaps[i] + askew[i] * hole.reach / 2 > hole.reach or (first is not None and gaps[i] > first + _NEXT_DOOR):
            return
        shared = wall.is_shared(along[i] * wall.line.length)
        if hole.outer is None or shared != hole.outer:
            if first is None or (shared and 0 < along[i] < 1 and not askew[i]):
                yield wall
            first = gaps[i] if first is None else first
            if not shared:
                return


def cut_faces(boxes: Sequence[Box], partitions: Partitions, holes: Sequence[Hole]) -> list[tuple[Face, ...]]:
    """Of the boxes of one level."""
    whole = shapely.union_all([box.plan.outline(0.045) for box in boxes])
    shapely.prepare(whole)
    walls = [_Wall(box, line, whole, partitions) for box in boxes for line in box.lines()]
    starts, ends = (np.array([wall.line[end] for wall in walls]) for end in (0, 1))
    for hole in holes:
        for wall in _hosts(hole, walls, starts, ends):
            wall.pierce(hole)
    return [tuple(wall.face() for wall in walls[i : i + 4]) for i in range(0, len(walls), 4)]
