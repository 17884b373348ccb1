"""What columns and walls stand on."""

import math
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely

from design.loadpath.floor_supports import WIDE_GAP
from design.loadpath.ground import Ground
from design.loadpath.loads import GROUND, Loads, Route, Shed
from design.loadpath.panels import Panel
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.plan import XY, Array, Strip, point_at, summed
from design.model.rounding import to_cm

DEEPEST_FOOTING = 3.0
THICKEST_FLOOR = 0.9
_STATION = 0.5

# What is chosen first, of the things found under a foot.
_UNDER_BEARING = ("footing", "bearing wall", "beam", "floor", "deep footing", "partition", "column")
_UNDER_PARTITION = ("footing", "beam", "bearing wall", "floor", "ground slab", "partition", "deep footing", "column")
_UNDER_COLUMN = ("column", "footing", "bearing wall", "raft", "deep footing", GROUND, "beam", "floor", "partition")


def _reach(gap: float) -> float:
    """How far a foot may stop short of what it stands on."""
    return gap + WIDE_GAP


def _kind_under(member: Member, z: float, point: XY, bearing: Collection[str], ground: Ground, gap: float) -> str:
    """What `member` is to a foot at height z: a word of the lists above, or nothing."""
    reach = _reach(gap)
    if isinstance(member, Footing):
        if member.bottom > z + 0.05:
            return ""
        return "footing" if member.top >= z - reach else "deep footing" if ground.is_at(point, z) else ""
    if isinstance(member, Beam):
        soffit = member.soffit_at(member.locate(point)[0])
        return "beam" if soffit - 0.05 <= z <= soffit + member.depth + reach else ""
    if isinstance(member, Panel):
        low, high = (member.bottom, member.top) if member.level else member.solid.heights_at(point)
        if not low - 0.05 <= z <= high + reach:
            return ""
        return "floor" if not member.on_ground else "raft" if is_raft(member) else "ground slab"
    if member.bottom > z - 0.15 or member.top > z + THICKEST_FLOOR + 1.0 * (member.id in bearing):
        return ""
    if member.top < z - THICKEST_FLOOR:
        return ""
    return member.kind if isinstance(member, Column) else "bearing wall" if member.id in bearing else "partition"


def may_be_founded(columns: Sequence[Column], footings: Sequence[Footing], ground: Ground, gap: float) -> list[Column]:
    """Those low enough for `_kind_under` to find a footing, or for the ground to be there."""
    highest = max((footing.top for footing in footings), default=-math.inf) + _reach(gap) + 1e-6
    return [column for column in columns if column.bottom <= highest or ground.is_low(column.bottom)]


def is_lining(member: Member) -> bool:
    """Insulation, or boards on studs, that the model does not say is bearing."""
    return isinstance(member, Wall) and member.material == "finish" and not member.bearing


def is_raft(panel: Panel) -> bool:
    return panel.on_ground and ("raft" in panel.traits or ("ground" in panel.traits and panel.thickness >= 0.3))


def _joined_by_floor(upright: Member, z: float, floors: Sequence[Member], gap: float) -> bool:
    """Whether an upright reaches a foot at height z, by itself or through a floor between them."""
    return upright.top >= z - gap - WIDE_GAP * (not floors) or any(
        f.bottom <= upright.top + gap + WIDE_GAP for f in floors
    )


def column_seat(
    column: Column, near: Sequence[Member], bearing: Collection[str], ground: Ground, gap: float
) -> Member | str | None:
    foot = point_at(column.foot)
    found = [(_kind_under(m, column.bottom, column.foot, bearing, ground, gap), m) for m in near if m is not column]
    floors = [member for kind, member in found if kind in ("beam", "floor", "ground slab", "raft")]
    for kind in _UNDER_COLUMN:
        if kind == GROUND and ground.is_at(column.foot, column.bottom):
            return GROUND
        options = []
        for member in [member for own, member in found if own == kind]:
            if member.kind not in ("column", "wall") or _joined_by_floor(member, column.bottom, floors, gap):
                distance = member.footprint.distance(foot)
                if distance <= column.section.length / 2 + gap * (kind != "column"):
                    # Of two beams that cross under a column, the deeper takes it.
                    size = -member.depth if isinstance(member, Beam) else -member.top
                    options.append((to_cm(distance), size, member.id, member))
        if options:
            return min(options)[-1]
    return None


@lru_cache(maxsize=4096)
def stations(legs: tuple[Strip, ...]) -> tuple[Array, Array]:
    """The starts and ends of short stretches along a wall."""
    starts, ends = [], []
    for leg in legs:
        marks = np.linspace(leg.start, leg.end, max(math.ceil(leg.length / _STATION - 1e-6), 1) + 1)
        starts.append(marks[:-1])
        ends.append(marks[1:])
    return np.concatenate(starts), np.concatenate(ends)


def wall_seats(wall: Wall, near: Sequence[Member], bearing: Collection[str], ground: Ground, gap: float) -> list[str]:
    """What each station stands on, or an empty string."""
    centres = np.add(*stations(wall.legs)) / 2
    points, middle = shapely.points(centres), tuple(centres[len(centres) // 2])
    order = _UNDER_BEARING if wall.id in bearing else _UNDER_PARTITION
    found = [(_kind_under(m, wall.bottom, middle, bearing, ground, gap), m) for m in near if m.id != wall.id]
    floors = [member for kind, member in found if kind in ("beam", "floor", "ground slab", "raft")]
    half = wall.legs[0].width / 2
    best, seats = np.full(len(centres), np.inf), np.full(len(centres), "", dtype=object)
    for kind, member in found:
        kind = "floor" if kind == "raft" else kind
        if kind in order and (
            not isinstance(member, Column | Wall) or _joined_by_floor(member, wall.bottom, floors, gap)
        ):
            distance = shapely.distance(member.footprint, points)
            # What is under the wall comes before what only comes close to it.
            score = order.index(kind) + np.round(distance, 3) + 10 * (distance > max(half - 0.01, 0.0))
            better = (distance <= half + gap) & (score < best)
            best[better], seats[better] = score[better], member.id
    bare = [i for i, seat in enumerate(seats) if not seat and ground.is_at(tuple(centres[i]), wall.bottom)]
    if len(bare) > 0.3 * len(seats):
        seats[bare] = GROUND
    return seats.tolist()


class WallRoute(Route):
    """Loads go straight down a wall. Over a gap in its seat they go to the seated stations on each side."""

    def __init__(self, wall: Wall, seats: Sequence[str]) -> None:
        self.wall = wall
        self._starts, self._ends = stations(wall.legs)
        self._centres = (self._starts + self._ends) / 2
        self._seats = np.array(seats)
        self._seated = np.flatnonzero(self._seats != "")
        self.targets = tuple(dict.fromkeys(filter(None, seats)))

    @cached_property
    def longest_gap(self) -> float:
        """The longest stretch that has no seat. One at an end overhangs, and counts twice."""
        lengths = np.hypot(*(self._ends - self._starts).T)
        gaps = [part[1:].sum() for part in np.split(np.append(0.0, lengths), self._seated + 1)]
        return float(max(2 * gaps[0], *gaps, 2 * gaps[-1]))

    def spread(self, own: Array) -> Loads:
        shares = np.hypot(*(self._ends - self._starts).T)
        if not self.wall.solid.is_prism:
            shares = shares * (self.wall.solid.matter_along(self._centres) + 1e-3)
        return Loads.uniform(self._starts, self._ends, np.outer(shares / shares.sum(), own))

    def shed(self, loads: Loads) -> Shed:
        points, values = loads.lumped(_STATION)
        dx, dy = (self._centres[self._seated, axis] - points[:, axis, None] for axis in (0, 1))
        distances = np.sqrt(dx * dx + dy * dy)
        rows, first = np.arange(len(points)), distances.argmin(axis=1)
        along = (self._ends - self._starts)[self._seated[first]]
        sides = dx * along[:, :1] + dy * along[:, 1:]
        beyond = np.where(sides * sides[rows, first][:, None] < -1e-12, distances, np.inf)
        second = beyond.argmin(axis=1)
        near, far = np.abs(sides[rows, first]), np.abs(sides[rows, second])
        share = np.where(np.isfinite(beyond[rows, second]), near / np.maximum(near + far, 1e-12), 0.0)[:, None]
        sums = summed(np.append(first, second), np.vstack([values * (1 - share), values * share]), len(self._seated))
        seated = Loads.uniform(self._starts[self._seated], self._ends[self._seated], sums)
        return {target: seated.rows(self._seats[self._seated] == target) for target in self.targets}
