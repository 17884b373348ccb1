"""The concrete round a member, which its bars may run into."""

from collections.abc import Sequence
from weakref import finalize

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.plan import XY, Array, edges_of
from design.placing.bodies import designed_plan

_TOUCHING = 0.02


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

    def slide(self, centres: Array, ways: Array, length: float, cover: float) -> tuple[Array, Array]:
        """How far to move each bar along itself so that it lies in concrete, and how much of it then does not."""
        if not len(self._runs):
            return np.zeros(len(centres)), np.zeros(len(centres))
        (ux, uy), (rx, ry) = ways.T[..., None], self._runs.T
        dx, dy = self._starts[:, 0] - centres[:, :1], self._starts[:, 1] - centres[:, 1:]
        before, across = dx * uy - dy * ux + 1e-7, rx * uy - ry * ux
        crosses = (before > 0) != (before + across > 0)
        hits = np.where(crosses, (dx * ry - dy * rx) / np.where(crosses, -across, 1.0), 1e6)
        hits = np.sort(hits, axis=1)[:, : max(int(crosses.sum(axis=1).max()), 2) // 2 * 2]
        low, high, half = hits[:, ::2], hits[:, 1::2], length / 2
        rows, best = np.arange(len(hits)), (np.minimum(high, half) - np.maximum(low, -half)).argmax(axis=1)
        low, high = low[rows, best], high[rows, best]
        least, most = low + cover + half, high - cover - half
        shifts = np.where(least <= most, np.minimum(np.maximum(least, 0.0), most), (low + high) / 2)
        near = (low < half) & (high > -half)
        return shifts * near, np.where(near, np.maximum(length - (high - low), 0.0), length)


class Around:
    def __init__(self, members: Sequence[Member]) -> None:
        self._members = [m for m in members if is_concrete(m) and m.kind != "stair"]
        self._plans = np.array([designed_plan(m) for m in self._members], dtype=object)
        self._levels = np.array([(m.bottom, m.top) for m in self._members]).reshape(-1, 2)
        self._tree = shapely.STRtree(self._plans)
        self._outlines: dict[object, Outline] = {}

    def floor(self, member: Panel | Beam, z: float) -> Outline:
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

    def head(self, wall: Wall) -> float:
        """The top of the concrete floor that lies on a wall, or its own."""
        near = (self._members[i] for i in self._tree.query(wall.footprint, predicate="intersects").tolist())
        return max(
            [
                wall.top,
                *(m.top for m in near if isinstance(m, Panel) and m.level and m.bottom - 0.05 <= wall.top <= m.top),
            ]
        )


_KNOWN: dict[int, Around] = {}


def around(path: LoadPath) -> Around:
    """Kept for as long as the path is."""
    if id(path) not in _KNOWN:
        _KNOWN[id(path)] = Around(list(path.members.values()))
        finalize(path, _KNOWN.pop, id(path))
    return _KNOWN[id(path)]
