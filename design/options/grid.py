"""The beams of one floor in plan, as they are laid one after another. Each rests on those laid before it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import XY, Array, Strip, nearest_on_segments, polygons_of

Kind = Literal["wall", "girder", "trimmer", "secondary beam"]
SHORTEST = 0.8
_BESIDE = 0.45  # a beam may lie this far outside its slab
_AT, _IN_LINE, _LEAST_SINE = 0.3, 0.13, 0.25


class Bar(NamedTuple):
    """A wall has rank -1, and a girder 0."""

    start: XY
    end: XY
    kind: Kind
    rank: int

    @property
    def axis(self) -> Strip:
        return Strip(self.start, self.end, 0.0)


class Hit(NamedTuple):
    along: float
    rank: int


def line_of(axis: Strip, beyond: float = 0.0) -> shapely.LineString:
    return shapely.linestrings([axis.at(-beyond), axis.at(axis.length + beyond)])


def stretches(axis: Strip, shape: BaseGeometry) -> list[XY]:
    """Where each line of a shape starts and ends along an axis, in order."""
    lines = (part for part in shapely.get_parts(shape) if part.length > 1e-6)
    places = ([axis.locate(point)[0] for point in line.coords] for line in lines)
    return sorted((min(own), max(own)) for own in places)


class Grid:
    def __init__(self, slab: BaseGeometry, walls: Sequence[Strip], stairs: BaseGeometry) -> None:
        self.slab, self._wells = slab, stairs.difference(slab).buffer(-0.2, join_style="mitre")
        self._room = slab.buffer(_BESIDE, join_style="mitre").difference(self._wells)
        self.bars: list[Bar] = []
        self._ends = np.zeros((0, 2, 2))
        for wall in walls:
            self.add(Bar(wall.start, wall.end, "wall", -1))

    def add(self, *bars: Bar) -> None:
        self.bars += bars
        self._ends = np.concatenate([self._ends, np.array([bar[:2] for bar in bars]).reshape(-1, 2, 2)])

    def _drawn_on(self, beyond: float) -> Array:
        run = self._ends[:, 1] - self._ends[:, 0]
        return self._ends + np.stack([-run, run], axis=1) * beyond / np.linalg.norm(run, axis=1)[:, None, None]

    def distances(self, points: Array, beyond: float = 0.0) -> Array:
        """From each point to each bar, drawn on by `beyond`."""
        ends = self._drawn_on(beyond)
        return nearest_on_segments(points, ends[:, 0], ends[:, 1])[1]

    def _seen_from(self, axis: Strip) -> tuple[Array, Array, Array]:
        """The ends of every bar along and across an axis, and its sine with it."""
        (dx, dy), ends = axis.direction, self._ends - axis.start
        along, across = ends @ (dx, dy), ends @ (-dy, dx)
        return along, across, np.abs(np.diff(across))[:, 0] / np.hypot(np.diff(along), np.diff(across))[:, 0]

    def hits(self, axis: Strip) -> list[Hit]:
        """The supports on the whole of a line, in order. Of two close together, the one laid first is kept."""
        along, across, sines = self._seen_from(axis)
        cut, grazed = (across.prod(axis=1) < 0) & (sines > _LEAST_SINE), np.abs(across) <= _IN_LINE
        found: list[Hit] = []
        for i in np.flatnonzero(cut | grazed.any(axis=1)).tolist():
            (u0, u1), (v0, v1) = along[i].tolist(), across[i].tolist()
            places = [u0 + (u1 - u0) * v0 / (v0 - v1)] if cut[i] else along[i][grazed[i]].tolist()
            found += (Hit(place, self.bars[i].rank) for place in places)
        kept: list[Hit] = []
        for hit in sorted(found, key=lambda hit: hit.rank):
            kept += [hit] * all(abs(hit.along - other.along) >= SHORTEST for other in kept)
        return sorted(kept)

    def width_at(self, axis: Strip) -> float:
        """Between the supports ahead of a line's start and behind it."""
        places = np.array([hit.along for hit in self.hits(axis)])
        return round(float(places[places > 0].min(initial=99) - places[places <= 0].max(initial=-99)), 2)

    def bare(self, axis: Strip, within: float) -> list[XY]:
        """The stretches of an axis that no bar runs along, this near."""
        along, across, sines = self._seen_from(axis)
        covered = []
        for i in np.flatnonzero((sines <= _LEAST_SINE) & (along.max(axis=1) > 0) & (along.min(axis=1) < axis.length)):
            order = along[i].argsort()
            ends = along[i][order].clip(0, axis.length)
            if np.abs(np.interp(ends, along[i][order], across[i][order])).max() <= within:
                covered.append(ends.tolist())
        found, reached = [], 0.0
        for low, high in (*sorted(covered), (axis.length, axis.length)):
            found += [(reached, low)] * (low - reached > min(_AT, axis.length / 2))
            reached = max(reached, high)
        return found

    def crosses_stairs(self, start: XY, end: XY) -> bool:
        return self._wells.intersects(shapely.LineString([start, end]))

    def has_room(self, start: XY, end: XY) -> bool:
        """Whether a beam here would be under the slab or at its edge, and clear of the stairs."""
        line = shapely.LineString([start, end])
        beside = line.difference(self._room).length <= 2 * _AT and self.slab.distance(line.centroid) <= _BESIDE
        return beside and not self.crosses_stairs(start, end)

    def _reachable(self, axis: Strip) -> list[Hit]:
        """Those that a beam on this stretch can be drawn on to without leaving the floor."""
        low, high = -2 * _AT, axis.length + 2 * _AT
        for start, end in stretches(axis, line_of(axis, 60.0).intersection(self._room)):
            if start < high and end > low:
                low, high = min(low, start - _AT), max(high, end + _AT)
        return [hit for hit in self.hits(axis) if low <= hit.along <= high]

    def _lay(self, axis: Strip, hits: Sequence[Hit], kind: Kind) -> None:
        for first, second in pairwise(hits):
            span = Strip(axis.at(first.along), axis.at(second.along), 0.0)
            if sum(high - low for low, high in self.bare(span, _IN_LINE)) > span.length / 2:
                # It also rests on whatever was passed over for being too near its ends.
                near = self.distances(np.array(span[:2])).min(axis=0) < SHORTEST
                rank = max(first.rank, second.rank, *(bar.rank for bar, n in zip(self.bars, near, strict=True) if n))
                self.add(Bar(span.start, span.end, kind, max(rank + 1, 1)))

    def run_on(self, root: XY, tip: XY) -> bool:
        """Makes a cantilever of the beam that ends at the root and points to the tip. False if there is none."""
        axis = Strip(root, tip, 0.0)
        along, across, sines = self._seen_from(axis)
        for i in np.flatnonzero((sines < 0.08) & (np.abs(along.max(axis=1)) < _AT)).tolist():
            bar, end = self.bars[i], int(along[i].argmax())
            if bar.kind != "wall" and abs(across[i, end]) < _AT:
                own = bar.axis.at(bar.axis.locate(tip)[0])
                self.bars[i], self._ends[i, end] = bar._replace(**{("start", "end")[end]: own}), own  # type: ignore[arg-type]
                return True
        return False

    def _span(self, axis: Strip, kind: Kind, overhangs: bool) -> None:
        hits = self._reachable(axis)
        before = [i for i, hit in enumerate(hits) if hit.along <= _AT]
        after = [i for i, hit in enumerate(hits) if hit.along >= axis.length - _AT and i not in before[-1:]]
        first, last = before[-1] if before else 0, after[0] if after else len(hits) - 1
        self._lay(axis, hits[first : last + 1], kind)
        for held, end, tip, behind in ((before, first, axis.start, 1), (after, last, axis.end, -1)):
            if held or not overhangs or not hits or math.dist(root := axis.at(hits[end].along), tip) <= _AT:
                continue
            if not self.run_on(root, tip) and 0 <= end + behind < len(hits):
                self._lay(axis, sorted([hits[end], hits[end + behind]]), kind)
                self.run_on(root, tip)

    def span_along(self, axis: Strip, within: float, overhangs: bool) -> bool:
        """Puts beams under a line, from support to support. Where it `overhangs`, a cantilever has a span behind it.

        Returns whether anything changed.
        """
        before = list(self.bars)
        for low, high in self.bare(axis, within) if self.bars else ():
            self._span(Strip(axis.at(low), axis.at(high), 0.0), "trimmer", overhangs)
        return self.bars != before

    def faces(self) -> Iterator[shapely.Polygon]:
        """The bays that bars enclose."""
        noded = shapely.union_all(shapely.linestrings(self._drawn_on(_AT)), grid_size=1e-3)
        for face in polygons_of(shapely.polygonize([noded]), 0.5) if self.bars else ():
            yield from polygons_of(face.simplify(0.02))
