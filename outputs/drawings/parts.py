"""The parts that details are made of: an outline with its sizes, a plan of bars, a section."""

import re
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.members import Beam, Member, Wall
from design.model.plan import XY, Strip, first_point
from design.study import Outcome
from outputs.drawings.cuts import (
    PLAN,
    Axes,
    Row,
    draw_section,
)
from outputs.drawings.sheet import Text
from outputs.drawings.spreads import draw_spreads
from outputs.drawings.view import View, scale_for

_TOP = re.compile(r"\btop\b")
_CROWDED, _MOST_CORNERS, _LEAST_APART = 8, 12, 12.0


def draw_sized(view: View, shape: BaseGeometry, with_width: bool = True, in_full: bool = False) -> None:
    """`in_full` gives each corner of a simple shape, and so the place and size of a wall's openings."""
    x0, y0, _, _ = shape.bounds
    left, bottom, right, _ = view.box(shape.bounds)
    most = max(_MOST_CORNERS, (right - left) / _LEAST_APART)
    corners = (np.unique(axis.round(3)).tolist() for axis in shapely.get_coordinates(shape.simplify(0.005)).T)
    xs, ys = (own if in_full and len(own) <= most else [own[0], own[-1]] for own in corners)
    view.shape("OUTLINES", shape)
    view.dimensions(xs * with_width, y0, bottom - 6)
    view.dimensions(ys, x0, left - 4, True)


def next_to(view: View, scale: int, shape: BaseGeometry, top: float, gap: float = 12) -> None:
    view.move(scale, (shape.bounds[0], shape.bounds[3]), (view.bounds[2] + gap, top))


def section_under(
    view: View,
    rows: Sequence[Row],
    axes: Axes,
    cut: float,
    shape: BaseGeometry,
    name: str,
    least: int,
    whole: bool = True,
) -> None:
    if shape.is_empty:
        return
    x0, y0, x1, y1 = shape.bounds
    left, low, right, _ = view.bounds
    view.move(scale_for(least, x1 - x0, y1 - y0, (max(1.6 * (right - left), 90), 200)), (x0, y1), (left + 8, low - 12))
    view.write(Text("TEXT", (left, low - 4), (f"{name}  [1:{view.scales[-1]}]",)))
    draw_section(view, rows, axes, cut, shape, whole)


def mark_cut(view: View, letter: str, start: tuple[float, float], end: tuple[float, float]) -> None:
    line = Strip(view.paper(*start), view.paper(*end), 0.0)
    view.stroke("GRID", [line.at(-1), line.at(line.length + 2)])
    view.label([letter], line.at(line.length + 2), [line.at(line.length + 4)])


def bars_in_plan(view: View, rows: Sequence[Row], shape: BaseGeometry, around: Sequence[tuple[str, XY]] = ()) -> None:
    """Top bars are dashed, and have a plan of their own where there are many rows."""
    upper = [row for row in rows if _TOP.search(row.bar.role)]
    lower = [row for row in rows if not _TOP.search(row.bar.role)]
    parts = (
        [("Bottom bars", lower), ("Top bars", upper)] if len(rows) > _CROWDED and upper and lower else [("", [*rows])]
    )
    left, bottom, right, top = view.box(shape.bounds)
    for i, (name, own) in enumerate(parts):
        over = max(
            (view.box(shape.bounds)[0] - view.paper(float(r.lines[:, :, 0].min()), 0)[0] for r in own), default=0
        )
        if i and right - left > 1.6 * (top - bottom):
            view.move(view.scales[-1], (shape.bounds[0], shape.bounds[3]), (left, view.bounds[1] - 25))
        elif i:
            next_to(view, view.scales[-1], shape, top, 12 + max(over, 0))
        draw_sized(view, shape)
        if name:
            x, y, _, _ = view.box(shape.bounds)
            view.label([view.words(name)], (x, y), [(x + 14, y - 9.5)], layer="TEXT")
        for name, at in around:
            view.label([name], view.paper(*at), [view.paper(*at)], layer="SUPPORTS")
        draw_spreads(view, own, PLAN, lambda row: "BARS-TOP" if _TOP.search(row.bar.role) else row.layer)


def supports_around(
    member: Member, axis: Strip, plan: BaseGeometry, outcome: Outcome, scale: int
) -> list[tuple[str, XY]]:
    """The marks of its beams and walls, each just inside its edge, which tell how the panel lies."""
    inner, found = plan.buffer(-7 * scale / 1000, join_style="mitre"), []
    for other in map(outcome.path.members.get, outcome.path.passed[member.id]):
        if isinstance(other, Beam | Wall) and not inner.is_empty:
            shared = other.footprint & member.footprint.buffer(0.05, join_style="mitre")
            if shared.area > 0.05:
                at = shapely.Point(axis.locate(shared.centroid.coords[0]))
                found.append((other.id, first_point(shapely.shortest_line(inner, at))))
    return found
