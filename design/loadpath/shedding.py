"""Sharing load from a surface of any shape among supports, with forces and moments in balance."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.loads import Loads, Route, Shed, gathered
from design.model.memory import remembered
from design.model.plan import XY, Array, Strip, enclosing_strip, first_hits, nearest_on_segments, polygons_of, summed

_BIN = 0.5
_LONGEST_SPAN = 12.0
_WIDEST_FAN, _IN_LINE = 2.1, 0.52  # sideways for each metre ahead, and in m. No round figure falls on them
_CHUNK = 2000
_LEAST_SPREAD = 0.02
_SLIGHT_RELIEF = 0.05


class Support(NamedTuple):
    """A line, or a point when the strip has no length."""

    target: str
    axis: Strip


class Supports:
    def __init__(self, supports: Sequence[Support]) -> None:
        self.items = tuple(supports)

    @cached_property
    def targets(self) -> np.ndarray:
        return np.array([support.target for support in self.items])

    @cached_property
    def start(self) -> Array:
        return np.array([support.axis.start for support in self.items]).reshape(-1, 2)

    @cached_property
    def end(self) -> Array:
        return np.array([support.axis.end for support in self.items]).reshape(-1, 2)

    @cached_property
    def lengths(self) -> Array:
        return np.hypot(*(self.end - self.start).T)

    def at(self, index: np.ndarray, along: Array) -> Array:
        return self.start[index] + (self.end - self.start)[index] * along[:, None]

    def along(self, index: np.ndarray, points: Array) -> Array:
        run = (self.end - self.start)[index]
        return np.clip(
            ((points - self.start[index]) * run).sum(axis=1) / np.maximum(self.lengths[index], 1e-6) ** 2, 0, 1
        )

    def binned(self, index: np.ndarray, along: Array, values: Array) -> tuple[np.ndarray, Loads]:
        """Loads on supports as short uniform rows, and each row's support. The centre of gravity is kept."""
        counts = np.maximum(np.ceil(self.lengths / _BIN - 1e-6), 1).astype(int)
        first = np.cumsum(counts) - counts
        place = np.clip(along * counts[index] - 0.5, 0, counts[index] - 1)
        lower = place.astype(int)
        share = (place - lower)[:, None]
        bins = first[index] + lower
        sums = summed(np.append(bins, bins + 1), np.vstack([values * (1 - share), values * share]), counts.sum() + 1)
        used = np.flatnonzero(sums[:-1].any(axis=1))
        owner = np.searchsorted(first, used, side="right") - 1
        low = (used - first[owner]) / counts[owner]
        return owner, Loads.uniform(self.at(owner, low), self.at(owner, low + 1 / counts[owner]), sums[used])

    def by_target(self, owner: np.ndarray, loads: Loads) -> list[tuple[str, Loads]]:
        names = self.targets[owner]
        return [(str(name), loads.rows(names == name)) for name in dict.fromkeys(names)]


class Floor(NamedTuple):
    """The plate around a panel, whose other supports can hold a cantilever down."""

    outline: BaseGeometry
    supports: Supports
    leans: bool = False  # a roof slope that props another, so that thrust resists its moment


@remembered(256)
def sample(plan: BaseGeometry, coarsest: float = 0.35, fewest: int = 400) -> tuple[Array, Array]:
    """Points over a shape, and the share of its area that each stands for."""
    step = min(math.sqrt(plan.area / fewest), coarsest)
    if plan.area / plan.length > 1.5 * step:
        box = enclosing_strip(plan)
        counts = (math.ceil(side / step - 1e-3) for side in (box.length, box.width))
        u, v = ((np.arange(n) + 0.5) / n for n in counts)
        along, across = (grid.ravel() for grid in np.meshgrid(u * box.length, (v - 0.5) * box.width))
        dx, dy = box.direction
        points = np.column_stack([along * dx - across * dy, along * dy + across * dx]) + box.start
        # A whole row may fall on an edge. It then counts for half, wherever rounding puts it.
        nudge = np.array([dx - 0.7 * dy, dy + 0.7 * dx]) * 1e-4
        inside = shapely.contains_xy(plan, points + nudge) * 1.0 + shapely.contains_xy(plan, points - nudge)
        if inside.any():
            return points[inside > 0], inside[inside > 0] / inside.sum()
    # Too thin for a grid of points: cut it into squares, and take the centre of each piece.
    pieces = []
    for part in polygons_of(plan, 0.0):
        x0, y0, x1, y1 = part.bounds
        side = max(min(coarsest, max(x1 - x0, y1 - y0) / 4), 1e-3)
        xs, ys = (np.linspace(a, b, max(math.ceil((b - a) / side - 1e-6), 1) + 1) for a, b in ((x0, x1), (y0, y1)))
        squares = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
        pieces.append(shapely.intersection(squares[shapely.STRtree(squares).query(part, "intersects")], part))
    areas = shapely.area(every := np.concatenate(pieces))
    return shapely.get_coordinates(shapely.centroid(every[areas > 0])), areas[areas > 0] / areas.sum()


def to_nearest(points: Array, supports: Supports) -> tuple[np.ndarray, np.ndarray, Array, Array]:
    """Rows of (point, support, place along it, share). A point about as near to two supports is shared."""
    found = []
    for first in range(0, len(points), _CHUNK):
        along, distance = nearest_on_segments(points[first : first + _CHUNK], supports.start, supports.end)
        weight = np.maximum(1 - (distance - distance.min(axis=1, keepdims=True)) / 0.1, 0.0)
        point, index = np.nonzero(weight)
        found.append((point + first, index, along[point, index], weight[point, index] / weight.sum(axis=1)[point]))
    point, index, along, share = map(np.concatenate, zip(*found, strict=True))
    return point, index, along, share


def _spans_across(points: Array, ways: Array, supports: Supports, outline: BaseGeometry) -> np.ndarray:
    """Whether the slab runs on ahead to a line between two columns or ends of walls, near enough to span to."""
    x, y = np.vstack([supports.start, supports.end]).T
    dx, dy, ux, uy = x - points[:, :1], y - points[:, 1:], ways[:, :1], ways[:, 1:]
    ahead, aside, rows = dx * ux + dy * uy, dy * ux - dx * uy, np.arange(len(points))
    away = np.where(np.abs(aside) < _WIDEST_FAN * ahead, dx * dx + dy * dy, np.inf)
    left, right = (np.where(side * aside > -_IN_LINE, away, np.inf) for side in (1, -1))
    first, second = (rows, left.argmin(axis=1)), (rows, right.argmin(axis=1))
    found = np.isfinite(left[first] + right[second]) & (aside[first] - aside[second] < _LONGEST_SPAN)
    short_of_it = points + 0.9 * ways * np.minimum(ahead[first], ahead[second])[:, None]
    return found & shapely.contains_xy(outline, short_of_it)


class HeldDown(NamedTuple):
    """The `rows` that overhang their support with a span behind, whose `far` support they lift `along` its length.

    `levers` are their arms over that span. `jutting` also has the rows that posts or walls beside them carry instead.
    """

    rows: np.ndarray
    far: np.ndarray
    along: Array
    levers: Array
    jutting: np.ndarray


def held_down(roots: Array, arms: Array, own: Supports, floor: Floor | None) -> HeldDown:
    reach = np.hypot(arms[:, 0], arms[:, 1])
    rows = np.flatnonzero(reach > 0.15)
    if floor is None or floor.leans or not len(rows):
        return HeldDown(rows[:0], rows[:0], reach[:0], reach[:0], rows[:0])
    outward = arms[rows] / reach[rows, None]
    overhangs = np.isinf(first_hits(roots[rows], outward, own.start, own.end, 0.3)[0])
    span, far = first_hits(roots[rows], -outward, floor.supports.start, floor.supports.end, 0.6)
    keep = overhangs & (span <= _LONGEST_SPAN)
    for share in (0.15, 0.5):
        behind = roots[rows[keep]] - outward[keep] * span[keep, None] * share
        keep[keep] = shapely.contains_xy(floor.outline, behind)
    if len(jutting := rows[keep]):
        keep[keep] = ~_spans_across(roots[jutting] + arms[jutting], outward[keep], own, floor.outline)
    rows, far, span = rows[keep], far[keep], span[keep]
    along = floor.supports.along(far, roots[rows] - outward[keep] * span[:, None])
    return HeldDown(rows, far, along, reach[rows] / span, jutting)


class Pattern(NamedTuple):
    """Where one kN spread over a surface goes. `unbalanced` is the lever arm of any moment left unresisted."""

    shed: Shed
    unbalanced: float = 0.0
    overhanging: float = 0.0  # the share of the load that hangs out past its support
    farthest: float = 0.0
    relieved: tuple[tuple[str, float], ...] = ()  # the shares that tilting took off beams and walls


def _relieved(own: Supports, owner: np.ndarray, weights: Array, factors: Array) -> tuple[tuple[str, float], ...]:
    if factors.min() > -_SLIGHT_RELIEF:
        return ()
    targets, which = np.unique(own.targets[owner], return_inverse=True)
    lost, nearest = (np.bincount(which, values * (own.lengths[owner] > 0)) for values in (-weights * factors, weights))
    return tuple((str(targets[i]), float(lost[i])) for i in np.flatnonzero(lost > _SLIGHT_RELIEF * nearest))


def balanced(rows: Loads, owner: np.ndarray, arms: Array, own: Supports, floor: Floor | None) -> Pattern:
    """Restores the moment that was lost by moving each row's load along its arm to a support.

    An overhang is held down by the span behind. What remains tilts the panel's own reactions, if none then pulls.
    """
    weights, centres = rows.values[:, 0], rows.centres
    if floor is not None and floor.leans:
        return Pattern(gathered(own.by_target(owner, rows)), float(np.hypot(*(weights @ arms))))
    held, far, along, lever, jutting = held_down(centres, arms, own, floor)
    loose = np.ones(len(weights), dtype=bool)
    loose[held] = False
    moment = weights[loose] @ arms[loose]
    offsets = centres - weights @ centres
    spreads, axes = np.linalg.eigh((offsets.T * weights) @ offsets)
    # Supports in one line, or at one point, have no lever arm across it.
    resisting = spreads > max(1e-4 * spreads.max(), _LEAST_SPREAD**2)
    factors = offsets @ axes[:, resisting] @ (moment @ axes[:, resisting] / spreads[resisting])
    factors *= min(1.0, 1 / max(-factors.min(), 1e-9))
    unbalanced = float(np.hypot(*(moment - (weights * factors) @ offsets)))
    relieved = _relieved(own, owner, weights, factors)
    factors[held] += lever
    pairs = own.by_target(owner, rows.times(1 + factors[:, None]))
    if floor is not None and len(held):
        pairs += floor.supports.by_target(*floor.supports.binned(far, along, -(weights[held] * lever)[:, None]))
    return Pattern(gathered(pairs), unbalanced, float(weights[jutting].sum()), relieved=relieved)


def _sample_by_column(plan: BaseGeometry, supports: Supports) -> tuple[Array, Array]:
    """On columns alone each one's area is cut out exactly, since a grid that is in step with them favours some."""
    places = np.unique(supports.start.round(3), axis=0)
    if supports.lengths.any() or len(places) < 2 or plan.area < 4:
        return sample(plan)
    cells = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(places), extend_to=plan))
    # Where four columns lie on one circle, as in any grid, rounding can twist a cell's corner.
    parts = [
        part for cell in shapely.intersection(shapely.convex_hull(cells), plan) for part in polygons_of(cell, 1e-4)
    ]
    if not math.isclose(sum(part.area for part in parts), plan.area, rel_tol=1e-3):
        return sample(plan)
    samples = [sample(part, 0.7, 16) for part in parts]
    areas = np.concatenate([shares * part.area for (_, shares), part in zip(samples, parts, strict=True)])
    return np.concatenate([points for points, _ in samples]), areas / areas.sum()


def nearest_pattern(plan: BaseGeometry, supports: Supports, floor: Floor | None) -> Pattern:
    """Each part of a surface goes to its nearest support, which gives the 45° lines where supports meet square."""
    points, shares = _sample_by_column(plan, supports)
    points = points + (shapely.get_coordinates(plan.centroid)[0] - shares @ points)
    point, index, along, part = to_nearest(points, supports)
    weights = (shares[point] * part)[:, None]
    owner, rows = supports.binned(index, along, np.hstack([weights, weights * points[point]]))
    arms = rows.values[:, 1:] / rows.values[:, :1] - rows.centres
    farthest = float(np.hypot(*(points[point] - supports.at(index, along)).T).max())
    return balanced(rows._replace(values=rows.values[:, :1]), owner, arms, supports, floor)._replace(farthest=farthest)


class SurfaceRoute(Route):
    """A slab panel, a stair, or any body that rests on a few contacts."""

    def __init__(
        self, pattern: Shed, supports: Supports, directions: Sequence[XY] = (), floor: Floor | None = None
    ) -> None:
        self.pattern, self.supports, self.directions, self.floor = pattern, supports, directions, floor
        self.targets = tuple(dict.fromkeys([*pattern, *(support.target for support in supports.items)]))

    def carry(self, own: Array | None, received: Sequence[Loads]) -> Shed:
        spread = [] if own is None else [(target, unit.times(own)) for target, unit in self.pattern.items()]
        return gathered([*spread, *self.shed(Loads.joined(received)).items()]) if received else dict(spread)

    def shed(self, loads: Loads) -> Shed:
        """A load between two supports is shared by the lever rule, and between directions by their stiffness."""
        points, values = loads.lumped(_BIN)
        supports, spans = self.supports, []
        closest = nearest_on_segments(points, supports.start, supports.end)[1].min(axis=1)
        for direction in map(np.array, self.directions):
            (a, first), (b, second) = (
                first_hits(points, u, supports.start, supports.end, -1e-9) for u in (direction, -direction)
            )
            # A span that ignores a much nearer support is not the way the load goes.
            spanned = np.isfinite(a + b) & (np.minimum(a, b) < 3 * closest + 1.0) & (a + b > 0.05)
            a, b = (np.where(spanned, np.maximum(d, 1e-3), 1.0) for d in (a, b))
            stiffness = spanned * (a + b) / (a * b) ** 2
            spans.append((first, points + direction * a[:, None], stiffness * b / (a + b)))
            spans.append((second, points - direction * b[:, None], stiffness * a / (a + b)))
        total = sum((weight for _, _, weight in spans), np.zeros(len(points)))
        found = [(i, supports.along(i, at), values * (w / np.maximum(total, 1e-30))[:, None]) for i, at, w in spans]
        pairs = []
        if len(rest := np.flatnonzero(total == 0)):
            point, index, along, share = to_nearest(points[rest], supports)
            carried, roots = values[rest[point]] * share[:, None], supports.at(index, along)
            held, far, far_along, lever, _ = held_down(roots, points[rest[point]] - roots, supports, self.floor)
            if self.floor is not None and len(held):
                couple = carried[held] * lever[:, None]
                carried[held] += couple
                pairs = self.floor.supports.by_target(*self.floor.supports.binned(far, far_along, -couple))
            found.append((index, along, carried))
        return gathered(supports.by_target(*supports.binned(*map(np.concatenate, zip(*found, strict=True)))) + pairs)
