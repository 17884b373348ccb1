"""A member and its bars in axes of its own: along it, across it and up. Sections and projections of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.bars import Bar
from design.model.plan import XY, Array, Strip
from design.model.solid import Solid
from design.study import Outcome
from outputs.drawings.groups import Group, call_out
from outputs.drawings.sheet import text_width
from outputs.drawings.view import View
from outputs.text import LINKS

# The axes that run to the right and upwards on paper, and the one that is looked along.
Axes = tuple[int, int, int]
PLAN: Axes = (0, 1, 2)
ELEVATION: Axes = (0, 2, 1)
CROSS: Axes = (1, 2, 0)
_IN_SIGHT = 0.45  # a bar that is parallel to a cut is shown if it is this near


class Row(NamedTuple):
    """A row of the schedule. `lines` are indexed [bar, point, axis]."""

    number: int
    bar: Bar
    lines: Array
    call_out: str

    @property
    def with_length(self) -> str:
        return f"{self.call_out} L={self.bar.length_m * 100:.0f}"

    @property
    def layer(self) -> str:
        return "LINKS" if self.bar.shape in LINKS else "BARS"


def rows_of(group: Group, outcome: Outcome, view: View) -> list[Row]:
    numbered = ((int(own.mark.rpartition("-")[2]), own) for own in group.placed if len(own.lines))
    return [Row(n, own.bar, own.lines, call_out(n, own.bar, outcome, view.words)) for n, own in numbered]


def _matrix(axis: Strip) -> Array:
    (dx, dy), (x, y) = axis.direction, axis.start
    return np.array([[dx, dy, 0, -x * dx - y * dy], [-dy, dx, 0, x * dy - y * dx], [0, 0, 1.0, 0]])


def turned(rows: Sequence[Row], axis: Strip) -> list[Row]:
    matrix = _matrix(axis)
    return [row._replace(lines=row.lines @ matrix[:, :3].T + matrix[:, 3]) for row in rows]


def outline(solid: Solid, axis: Strip, axes: Axes, cut: float | None = None) -> BaseGeometry:
    """Its section at a place, or else its silhouette."""
    seen = solid.moved(_matrix(axis)[list(axes)])
    if cut is None:
        return seen.footprint
    return seen.plan_at(cut) if seen.bottom < cut < seen.top else shapely.Polygon()


def flat(line: Array, axes: Axes) -> list[list[float]]:
    """Without the points that fall on each other."""
    points = line[:, axes[:2]].round(4).tolist()
    return [point for i, point in enumerate(points) if not i or point != points[i - 1]]


def middles(lines: Array, axes: Axes) -> Array:
    seen = lines[:, :, axes[:2]]
    return (seen.min(axis=1) + seen.max(axis=1)) / 2


def distinct(lines: Array, axes: Axes) -> Array:
    """One of the bars that hide each other, in order along the way that they are spread."""
    if len(lines) == 1:
        return lines
    xs, ys = middles(lines, axes).round(2).T.tolist()
    places = zip(*((xs, ys) if max(xs) - min(xs) >= max(ys) - min(ys) else (ys, xs)), strict=True)
    firsts = {at: i for i, at in enumerate(places)}
    return lines[[firsts[at] for at in sorted(firsts)]]


def _crossings(lines: Array, axes: Axes, cut: float) -> list[list[float]]:
    a, b = lines[:, :-1].reshape(-1, 3), lines[:, 1:].reshape(-1, 3)
    before, after = a[:, axes[2]] - cut, b[:, axes[2]] - cut
    through = (before < 0) != (after < 0)
    share = (before[through] / (before - after)[through])[:, None]
    return (a[through] + share * (b - a)[through])[:, axes[:2]].tolist()


def _between(line: list[list[float]], left: float, right: float) -> list[list[list[float]]]:
    if all(left <= x <= right for x, _ in line):
        return [line]
    parts = shapely.get_parts(shapely.clip_by_rect(shapely.linestrings(line), left, -1e6, right, 1e6))
    return [shapely.get_coordinates(part).tolist() for part in parts]


def _along(line: list[list[float]], shares: Sequence[float]) -> list[list[float]]:
    points = shapely.line_interpolate_point(shapely.linestrings(line), shares, normalized=True)
    return shapely.get_coordinates(points).tolist()


def _in_section(
    view: View, rows: Sequence[Row], axes: Axes, cut: float, shape: BaseGeometry
) -> Iterator[tuple[Row, list[XY]]]:
    """Draws the bars, and gives the points of each row that a leader may go to."""
    x0, y0, x1, y1 = shape.bounds
    for row in rows:
        depths = row.lines[:, :, axes[2]]
        if np.ptp(depths[0]) > 0.06:
            found = _crossings(row.lines, axes, cut)
            points = [view.paper(x, y) for x, y in found if x0 <= x <= x1 and y0 <= y <= y1]
            for point in points:
                view.circle(row.layer, point, max(row.bar.diameter_mm / view.scales[-1] / 2, 0.3), True)
        else:
            gaps, points = np.abs(depths.mean(axis=1) - cut), []
            for line in distinct(row.lines[gaps <= gaps.min() + 0.02], axes) if gaps.min() < _IN_SIGHT else ():
                if len(seen := flat(line, axes)) < 2:
                    continue
                for part in _between(seen, x0, x1):
                    view.line(row.layer, part)
                    points += [view.paper(*point) for point in _along(part, (0.35, 0.65))]
        if points:
            yield row, points


def draw_section(
    view: View,
    rows: Sequence[Row],
    axes: Axes,
    cut: float,
    shape: BaseGeometry,
    whole: bool = True,
) -> None:
    """With its sizes, and the number of each row of bars. One that is not `whole` has no width to give."""
    x0, y0, x1, y1 = shape.bounds
    left, bottom, right, top = box = view.box(shape.bounds)
    view.shape("OUTLINES", shape)
    sparse = shape.area < 0.45 * (x1 - x0) * (y1 - y0) and top - bottom > 25  # such as a flight
    if not sparse:
        view.reserve(box)
    shown = list(_in_section(view, rows, axes, cut, shape))
    view.dimensions((x0, x1) * whole, y0, bottom - 5)
    view.dimensions((y0, y1), x0, left - 3, True)
    wide = right - left > 2 * (top - bottom)
    for i, (row, points) in enumerate(shown):
        text = f"({row.number})"
        if sparse:
            x, y = at = sorted(points)[len(points) // 2]
            places = [(x + dx, y + dy) for dy in (-9, -13, 12) for dx in (0, 5, -5)]
            places = [place for place in places if not shape.dwithin(shapely.Point(view.metres(*place)), 0.08)]
        elif wide:
            x, y = at = sorted(points)[int(len(points) * (i + 0.5) / len(shown))]
            places = [(x + dx, top + 3.5) for dx in (0, 4, -4, 8, -8, 12, -12)]
        else:
            x, y = at = max(points)
            places = [
                (right + 2.5 + text_width(text) / 2, y + dy) for dy in (0, 1.7, -1.7, 3.3, -3.3, 5, -5, 6.6, -6.6, 10)
            ]
        view.label([text], at, places, led=True)
