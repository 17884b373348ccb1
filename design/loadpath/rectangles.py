"""Rectangular panels, which shed exact triangles and trapezoids."""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.analysis.plates import ONE_WAY_RATIO
from design.loadpath.loads import Loads, Shed, gathered
from design.loadpath.shedding import Support
from design.model.plan import XY, Strip, enclosing_strip

_SUPPORTED_SHARE = 0.8
_LEAST_FILL = 0.96


class Side(NamedTuple):
    """One side, anticlockwise, on the axis of its supports. `runs` are (from, to, support) along it."""

    line: Strip
    runs: tuple[tuple[float, float, Support], ...]
    supported: bool


class Rectangle(NamedTuple):
    """Sides 0 and 2 are opposite, as are 1 and 3. `bearing` lists the sides that take the load."""

    sides: tuple[Side, ...]
    bearing: tuple[int, ...]
    unnamed: "_Unnamed | None" = None

    def span_between(self, side: int) -> float:
        return self.sides[(side + 1) % 4].line.length

    @property
    def is_cantilever(self) -> bool:
        return len(self.bearing) == 1

    @property
    def is_held_aside(self) -> bool:
        """It spans between two sides, and also rests on a third or on parts of the others, which draw load too."""
        if len(self.bearing) != 2:
            return False
        others = [side for i, side in enumerate(self.sides) if side.runs and i not in self.bearing]
        if len(others) < 2:
            return bool(others)
        root = self.bearing[0]
        long = self.span_between(root) < ONE_WAY_RATIO * self.sides[root].line.length
        return not long and not all(side.supported for side in others)


class _Unnamed:
    """A rectangle whose supports are named by their place in a list, so that it serves every floor."""

    def __init__(self, rectangle: Rectangle) -> None:
        self.rectangle = rectangle

    @cached_property
    def shed(self) -> list[tuple[int, int, Loads]]:
        """Each support's share, after a side and a run that it is in."""
        runs = ((i, j, run) for i, side in enumerate(self.rectangle.sides) for j, run in enumerate(side.runs))
        places, rows = {run[2].target: (i, j) for i, j, run in runs}, dict[str, list[list[float]]]()
        for support, row in side_rows(self.rectangle):
            rows.setdefault(support.target, []).append(row)
        return [(*places[target], as_loads(found)) for target, found in rows.items()]


def _crosses_inside(a: tuple[float, float], b: tuple[float, float], length: float, half: float, rim: float) -> bool:
    low, high = 0.0, 1.0
    for p, q, least, most in ((a[0], b[0], rim, length - rim), (a[1], b[1], rim - half, half - rim)):
        if abs(q - p) < 1e-9:
            if not least < p < most:
                return False
        else:
            first, second = sorted(((least - p) / (q - p), (most - p) / (q - p)))
            low, high = max(low, first), min(high, second)
    return low < high


def _bearing_sides(sides: Sequence[Side], way: XY | None) -> tuple[int, ...]:
    held = tuple(i for i, side in enumerate(sides) if side.supported)
    pairs = [(i, i + 2) for i in (0, 1) if i in held and i + 2 in held]
    if len(pairs) == 2:
        pairs.sort(key=lambda pair: -sides[pair[0]].line.length)
        if way:
            return min(pairs, key=lambda pair: abs(float(np.dot(sides[pair[0]].line.direction, way))))
        long, short = (sides[pair[0]].line.length for pair in pairs)
        return pairs[0] if short / long < ONE_WAY_RATIO else held
    if pairs:
        return pairs[0]
    return held if len(held) == 1 and not any(side.runs for side in sides if not side.supported) else ()


def as_rectangle(plan: shapely.Polygon, near: Sequence[Support], gap: float, way: XY | None) -> Rectangle | None:
    """None unless the panel is a rectangle with no support inside it."""
    if (found := _unnamed(plan, tuple([support.axis for support in near]), gap, way)) is None:
        return None
    sides = [
        Side(line, tuple([(low, high, near[int(own.target)]) for low, high, own in runs]), supported)
        for line, runs, supported in found.rectangle.sides
    ]
    return Rectangle(tuple(sides), found.rectangle.bearing, found)


@lru_cache(maxsize=4096)
def _unnamed(plan: shapely.Polygon, axes: tuple[Strip, ...], gap: float, way: XY | None) -> _Unnamed | None:
    box = enclosing_strip(plan)
    found = plan.area >= _LEAST_FILL * box.length * box.width and _between(box, axes, gap, way)
    return _Unnamed(found) if found else None


def _between(box: Strip, axes: tuple[Strip, ...], gap: float, way: XY | None) -> Rectangle | None:
    length, half, near = box.length, box.width / 2, [Support(f"{i:04}", axis) for i, axis in enumerate(axes)]
    # In the box's own coordinates: sides 0 and 2 lie at these v, and sides 1 and 3 at these u.
    edges = [-half, length, half, 0.0]
    found: list[list[tuple[float, float, Support]]] = [[], [], [], []]
    for support in near:
        a, b = box.locate(support.axis.start), box.locate(support.axis.end)
        reach = support.axis.width / 2 + gap
        for i, edge in enumerate(edges):
            along, across = i % 2, 1 - i % 2
            low, high = (-half, half) if along else (0.0, length)
            inside = min(max(a[along], b[along]), high) - max(min(a[along], b[along]), low)
            if inside > min(0.35, (high - low) / 2) and max(abs(a[across] - edge), abs(b[across] - edge)) <= reach:
                found[i].append((inside, (a[across] + b[across]) / 2, support))
                break
        else:
            if not support.axis.length or _crosses_inside(a, b, length, half, 0.3):
                return None
    edges = [max(on_side)[1] if on_side else edge for on_side, edge in zip(found, edges, strict=True)]
    if edges[1] - edges[3] < 0.1 or edges[2] - edges[0] < 0.1:
        return None
    corners = [box.at(edges[u], edges[v]) for u, v in ((3, 0), (1, 0), (1, 2), (3, 2), (3, 0))]
    sides = []
    for (start, end), on_side in zip(pairwise(corners), found, strict=True):
        line = Strip(start, end, max((support.axis.width for *_, support in on_side), default=0.0))
        places = [(sorted(line.locate(p)[0] for p in support.axis[:2]), support) for *_, support in on_side]
        runs = sorted((max(low, 0.0), min(high, line.length), support) for (low, high), support in places)
        covered = sum(high - low for low, high, _ in runs)
        sides.append(Side(line, tuple(runs), bool(runs) and covered >= _SUPPORTED_SHARE * line.length - 0.3))
    return Rectangle(tuple(sides), _bearing_sides(sides, way))


def side_rows(rectangle: Rectangle, step: float = math.inf) -> list[tuple[Support, list[float]]]:
    """One kN over the panel, as (x0, y0, x1, y1, skew, share) on the support of each stretch of a bearing side."""
    two_way = len(rectangle.bearing) == 4
    area = rectangle.sides[0].line.length * rectangle.sides[1].line.length
    rows = []
    for i in rectangle.bearing:
        line, runs, _ = rectangle.sides[i]
        length, depth = line.length, rectangle.span_between(i) / min(len(rectangle.bearing), 2)
        rise = min(depth, length / 2) if two_way else 0.0
        limits = [0.0, *(min((one[1] + other[0]) / 2, other[1]) for one, other in pairwise(runs)), length]
        parts = max(math.ceil(length / step), 1)
        marks = sorted({*limits, rise, length - rise, *(length * k / parts for k in range(parts))})
        for low, high in pairwise(marks):
            first, last = (min(x, length - x, rise) if two_way else depth for x in (low, high))
            if high - low > 1e-9 and first + last > 0:
                support = runs[sum(limit <= low for limit in limits[1:-1])][2]
                share = (high - low) * (first + last) / 2 / area
                rows.append((support, [*line.at(low), *line.at(high), (last - first) / (first + last), share]))
    return rows


def as_loads(rows: Sequence[Sequence[float]]) -> Loads:
    table = np.array(rows)
    return Loads(table[:, 0:2], table[:, 2:4], table[:, 4], table[:, 5:])


def exact_pattern(rectangle: Rectangle) -> Shed:
    shares = (rectangle.unnamed or _Unnamed(rectangle)).shed
    return gathered([(rectangle.sides[i].runs[j][2].target, loads) for i, j, loads in shares])
