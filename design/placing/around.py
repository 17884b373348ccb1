"""The concrete round a member, which its bars may run into."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Column, Footing, Member, Stair, Wall
from design.model.plan import XY, Array, edges_of
from design.placing.bodies import designed_plan
from design.placing.kept import for_each_path

_TOUCHING, _STANDING_OUT = 0.02, 0.3
_LEAST_COVERS = 0.019  # at the two ends of a bar together
_ASIDE = np.outer(np.arange(1, 15), (0.05, -0.05)).ravel()


def is_concrete(member: Member) -> bool:
    return member.material in ("concrete", "composite")


class Outline:
    """The concrete at one level, in plan."""

    def __init__(self, plan: BaseGeometry) -> None:
        self.plan, (self._starts, ends) = plan, edges_of(plan)
        self._runs = ends - self._starts
        shapely.prepare(plan)

    def holds(self, places: Array) -> np.ndarray:
        return shapely.contains_xy(self.plan, places[..., 0], places[..., 1])

    def stretch(self, centres: Array, ways: Array, length: float) -> tuple[Array, Array]:
        """From the middle of each bar and along it: the ends of the stretch of concrete that holds most of it."""
        if not len(self._runs):
            return np.full(len(centres), -1e6), np.full(len(centres), 1e6)
        (ux, uy), (rx, ry) = ways.T[..., None], self._runs.T
        dx, dy = self._starts[:, 0] - centres[:, :1], self._starts[:, 1] - centres[:, 1:]
        before, across = dx * uy - dy * ux + 1e-7, rx * uy - ry * ux
        crosses = (before > 0) != (before + across > 0)
        hits = np.where(crosses, (dx * ry - dy * rx) / np.where(crosses, -across, 1.0), 1e6)
        hits = np.sort(hits, axis=1)[:, : max(int(crosses.sum(axis=1).max()), 2) // 2 * 2]
        low, high, half = hits[:, ::2], hits[:, 1::2], length / 2
        rows, best = np.arange(len(hits)), (np.minimum(high, half) - np.maximum(low, -half)).argmax(axis=1)
        return low[rows, best], high[rows, best]

    def _slide(self, centres: Array, ways: Array, length: float, cover: float) -> tuple[Array, Array]:
        """How far to move each bar along itself so that it lies in concrete, and how much of it then does not."""
        (low, high), half = self.stretch(centres, ways, length), length / 2
        least, most = low + cover + half, high - cover - half
        # One that is too long stays as near to its place as covers the concrete, or is centred if it nearly fits.
        overhung = np.where(least - most < 0.3, (low + high) / 2, np.minimum(np.maximum(most, 0.0), least))
        shifts = np.where(least <= most, np.minimum(np.maximum(least, 0.0), most), overhung)
        near = (low < half) & (high > -half)
        return shifts * near, np.where(near, np.maximum(length + _LEAST_COVERS - (high - low), 0.0), length)

    def fitted(self, centres: Array, ways: Array, length: float, cover: float) -> tuple[Array, bool]:
        """The middles of bars, slid along themselves into the concrete, and moved aside from a void or an edge.

        Also whether any was too long for its place.
        """
        shifts, out = self._slide(centres, ways, length, cover)
        found = centres + shifts[:, None] * ways
        for i in np.flatnonzero(out > _STANDING_OUT).tolist():
            left_of = np.array([-ways[i, 1], ways[i, 0]])
            tried = centres[i] + np.outer(_ASIDE, left_of)
            along = np.tile(ways[i], (len(tried), 1))
            moves, left = self._slide(tried, along, length, cover)
            if left[best := int((left + 0.2 * np.abs(_ASIDE)).argmin())] < out[i] / 2:
                # Those that are moved keep their order, and their cover to the side.
                aside = _ASIDE[best] + np.sign(_ASIDE[best]) * (cover + 0.05 / (1 + 10 * abs(_ASIDE[best])))
                beyond = centres[i] + aside * left_of
                clear = self._slide(beyond[None], along[:1], length, cover)[1][0] <= left[best] + 0.01
                found[i] = (beyond if clear else tried[best]) + moves[best] * ways[i]
        return found, bool(out.any())


class Around:
    def __init__(self, members: Sequence[Member]) -> None:
        self._members = [m for m in members if is_concrete(m) and m.kind != "stair"]
        self._plans = np.array([designed_plan(m) for m in self._members], dtype=object)
        self._levels = np.array([(m.bottom, m.top) for m in self._members]).reshape(-1, 2)
        shapely.prepare(self._plans)
        self._tree = shapely.STRtree(self._plans)
        self._outlines: dict[object, Outline] = {}

    def floor(self, member: Member, z: float) -> Outline:
        """A floor at a height, with the beams, walls and columns that pass through that."""
        if isinstance(member, Panel) and not member.level:
            key: object = member.plate
        else:
            key = ((self._levels[:, 0] <= z) & (self._levels[:, 1] >= z)).tobytes()
        if key not in self._outlines:
            plans = self._plans[np.frombuffer(key, dtype=bool)] if isinstance(key, bytes) else [designed_plan(member)]
            whole = shapely.union_all(list({id(plan): plan for plan in plans}.values()))
            closed = whole.buffer(_TOUCHING, join_style="mitre").buffer(-_TOUCHING, join_style="mitre")
            self._outlines[key] = Outline(closed.simplify(0.002))
        return self._outlines[key]

    def upright(self, member: Wall | Column, at: XY) -> tuple[float, float]:
        """How far down and up the concrete goes on without a break, from a place in a member."""
        near = self._tree.query(shapely.Point(at), predicate="dwithin", distance=0.01).tolist()
        levels = [
            (m.bottom, member.bottom if isinstance(m, Footing) and member.id in m.under else m.top)
            for m in (self._members[i] for i in near)
        ]
        low, high = member.bottom, member.top
        for bottom, top in sorted(levels):
            high = max(high, top) if bottom <= high + _TOUCHING else high
        for bottom, top in sorted(levels, key=lambda own: -own[1]):
            low = min(low, bottom) if top >= low - _TOUCHING else low
        return low, high

    def holds(self, places: Array) -> np.ndarray:
        """For points in space. A member counts from its lowest level to its highest."""
        place, member = self._tree.query(shapely.points(places[:, :2]), predicate="intersects")
        within = (self._levels[member, 0] <= places[place, 2]) & (places[place, 2] <= self._levels[member, 1])
        return np.bincount(place[within], minlength=len(places)) > 0

    def levels_by(self, stair: Stair) -> list[XY]:
        """The underside and top of each floor, beam and footing that touches it in plan."""
        near = (self._members[i] for i in self._tree.query(stair.footprint, "dwithin", _STANDING_OUT).tolist())
        return [(m.bottom, m.top) for m in near if not isinstance(m, Wall | Column)]

    def head(self, wall: Wall) -> float:
        """The top of the concrete floor that lies on a wall, or its own."""
        near = self._tree.query(wall.footprint)
        near = near[(self._levels[near, 0] - 0.05 <= wall.top) & (wall.top <= self._levels[near, 1])].tolist()
        floors = (i for i in near if isinstance(m := self._members[i], Panel) and m.level)
        return max([wall.top, *(self._members[i].top for i in floors if self._plans[i].intersects(wall.footprint))])


@for_each_path
def around(path: LoadPath) -> Around:
    return Around(list(path.members.values()))
