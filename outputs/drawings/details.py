"""Details of columns, footings, slabs, walls and stairs."""

import re
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.affinity import rotate
from shapely.geometry.base import BaseGeometry

from design.model.members import Beam, Column, Footing, Member, Stair, Wall
from design.model.plan import XY, Strip, enclosing_strip, first_point, polygons_of
from design.model.solid import Solid
from design.study import Outcome
from outputs.drawings.cuts import (
    CROSS,
    ELEVATION,
    PLAN,
    Axes,
    Row,
    distinct,
    draw_section,
    flat,
    outline,
    rows_of,
    turned,
)
from outputs.drawings.groups import LINKS, Group, add_title, axis_of
from outputs.drawings.sheet import Text
from outputs.drawings.spreads import draw_spreads
from outputs.drawings.view import View, scale_for, wrapped

_TOP = re.compile(r"\btop\b")
_CROWDED, _SLAB_CUT = 8, 1.5


def _sized(view: View, shape: BaseGeometry, with_width: bool = True) -> None:
    x0, y0, x1, y1 = shape.bounds
    left, bottom, _, _ = view.box(shape.bounds)
    view.shape("OUTLINES", shape)
    view.dimensions((x0, x1) * with_width, y0, bottom - 6)
    view.dimensions((y0, y1), x0, left - 4, True)


def _next_to(view: View, scale: int, shape: BaseGeometry, top: float, gap: float = 12) -> None:
    view.move(scale, (shape.bounds[0], shape.bounds[3]), (view.bounds[2] + gap, top))


def _section_under(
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


def _mark_cut(view: View, letter: str, start: tuple[float, float], end: tuple[float, float]) -> None:
    line = Strip(view.paper(*start), view.paper(*end), 0.0)
    view.stroke("GRID", [line.at(-1), line.at(line.length + 2)])
    view.label([letter], line.at(line.length + 2), [line.at(line.length + 4)])


def _bars_in_plan(view: View, rows: Sequence[Row], shape: BaseGeometry, around: Sequence[tuple[str, XY]] = ()) -> None:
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
            _next_to(view, view.scales[-1], shape, top, 12 + max(over, 0))
        _sized(view, shape)
        if name:
            x, y, _, _ = view.box(shape.bounds)
            view.label([view.words(name)], (x, y), [(x + 14, y - 9.5)], layer="TEXT")
        for name, at in around:
            view.label([name], view.paper(*at), [view.paper(*at)], layer="SUPPORTS")
        draw_spreads(view, own, PLAN, lambda row: "BARS-TOP" if _TOP.search(row.bar.role) else row.layer)


def _supports_around(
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


def draw_column(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    column = group.member
    assert isinstance(column, Column)
    rows = turned(rows_of(group, outcome, view), column.section)
    side, middle = outline(solid, column.section, ELEVATION), (column.bottom + column.top) / 2
    _sized(view, side, with_width=False)
    for row in rows:
        lines = distinct(row.lines, ELEVATION)
        for line in lines if row.bar.shape != "pin" else ():
            ends = line[[line[:, 0].argmin(), line[:, 0].argmax()]] if row.bar.shape in LINKS else line
            if len(points := flat(ends, ELEVATION)) > 1:
                view.line(row.layer, points)
    cut, top, left = outline(solid, column.section, PLAN, middle), view.box(side.bounds)[3], view.bounds[2] + 4
    if not cut.is_empty:
        x0, y0, x1, y1 = cut.bounds
        _next_to(view, scale_for(10, x1 - x0, y1 - y0, (62, 62)), cut, top - 6)
        draw_section(view, rows, PLAN, middle, cut)
        if column.steel and column.steel.casing:
            (dx, dy), (wx, wy, _) = column.section.direction, column.steel.web
            profile = rotate(column.steel.profile.outline, 90 * (abs(dx * wx + dy * wy) > 0.7), (0, 0))
            view.shape("STEELWORK", shapely.transform(profile, lambda points: points + cut.centroid.coords[0]), True)
        top = view.box(cut.bounds)[1] - 11
    texts = (f"{row.call_out} L={row.bar.length_m * 100:.0f}, {view.words(row.bar.role)}" for row in rows)
    if legend := tuple(line for text in texts for line in wrapped(text, 62)):
        view.write(Text("MARKS", (left, top), legend))
    add_title(view, group)


def draw_footing(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    footing = group.member
    assert isinstance(footing, Footing)
    axis, body = axis_of(footing), footing.solid
    rows, plan = turned(rows_of(group, outcome, view), axis), outline(body, axis, PLAN)
    necks, along = outline(solid, axis, PLAN, footing.top + 0.02), axis.length * 0.48
    view.shape("SUPPORTS", necks)
    _mark_cut(view, "A", (along, plan.bounds[1]), (along, plan.bounds[3]))
    _bars_in_plan(view, rows, plan)
    if not (cut := outline(body, axis, CROSS, along)).is_empty:
        _section_under(view, rows, CROSS, along, cut, "A-A", 25)
        stubs = shapely.box(cut.bounds[0], footing.top + 1e-3, cut.bounds[2], footing.top + 6 * view.scales[-1] / 1000)
        for stub in polygons_of(outline(solid, axis, CROSS, along) & stubs):
            x0, z0, x1, z1 = stub.bounds
            view.line("SUPPORTS", [(x0, z1), (x0, z0), (x1, z0), (x1, z1)])
    add_title(view, group)


def draw_slab(group: Group, solid: Solid, outcome: Outcome, view: View, with_section: bool = False) -> None:
    axis = axis_of(group.member)
    rows, plan = turned(rows_of(group, outcome, view), axis), outline(solid, axis, PLAN)
    _bars_in_plan(view, rows, plan, _supports_around(group.member, axis, plan, outcome, view.scales[-1]))
    if with_section:
        y = plan.point_on_surface().y + 0.01
        if not (cut := outline(solid, axis, ELEVATION, y)).is_empty:
            x0, z0, x1, z1 = cut.bounds
            _mark_cut(view, "A", (x0, y), (min(x0 + _SLAB_CUT, x1), y))
            _section_under(
                view, rows, ELEVATION, y, cut & shapely.box(x0, z0, x0 + _SLAB_CUT, z1), "A-A", 20, whole=False
            )
    add_title(view, group)


def draw_wall(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    wall = group.member
    assert isinstance(wall, Wall)
    axis = axis_of(wall)
    rows, face = turned(rows_of(group, outcome, view), axis), outline(solid, axis, ELEVATION)
    _sized(view, face)
    draw_spreads(view, rows, ELEVATION, lambda row: row.layer)
    x0, z0, x1, z1 = face.bounds
    if wall.material == "concrete":
        z = (z0 + z1) / 2
        _mark_cut(view, "A", (x0, z), (x1, z))
        _section_under(view, rows, PLAN, z, outline(solid, axis, PLAN, z), "A-A", 25)
    elif links := [row for row in rows if row.bar.shape == "link"]:
        # In masonry only the lintels and ring beams have bars: the first is cut.
        link = links[0].lines[len(links[0].lines) // 2]
        x, low, high = float(link[:, 0].mean()) + 0.01, link[:, 2].min() - 0.04, link[:, 2].max() + 0.04
        if not (cut := outline(solid, axis, CROSS, x) & shapely.box(-1, low, 1, high)).is_empty:
            _mark_cut(view, "A", (x, low), (x, high))
            _next_to(view, 10, cut, view.box(face.bounds)[3] - 8)
            draw_section(view, rows, CROSS, x, cut)
            at = view.paper(cut.centroid.x, cut.bounds[3])
            view.label(["A-A"], at, [(at[0], at[1] + up) for up in (3, 8)])
    add_title(view, group)


def _climb(solid: Solid) -> tuple[float, float]:
    """The way that its largest sloping face runs, in plan."""
    faces = solid.faces()
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    sloping = np.hypot(normals[:, 0], normals[:, 1]) * np.abs(normals[:, 2])
    x, y, _ = normals[sloping.argmax()].tolist()
    return (x, y) if sloping.max() > 1e-6 else enclosing_strip(solid.footprint).direction


def draw_stair(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    stair = group.member
    assert isinstance(stair, Stair)
    x, y = _climb(solid)
    axis = Strip((0.0, 0.0), (x, y) if x + 0.1 * y > 0 else (-x, -y), 0.0)
    rows, plan = turned(rows_of(group, outcome, view), axis), outline(solid, axis, PLAN)
    flights = [part for body, landing in stair.parts if not landing for part in polygons_of(outline(body, axis, PLAN))]
    cuts: list[float] = []
    for flight in flights or polygons_of(plan):
        view.shape("STAIRS", flight)
        _, low, _, high = flight.bounds
        # One body that is this wide holds two flights side by side.
        for share in (0.25, 0.75) if high - low > 2.2 else (0.5,):
            at = low + share * (high - low)
            cuts += [at] * all(abs(at - other) > 0.6 for other in cuts)
    for letter, at in zip("ABC", cuts, strict=False):
        _mark_cut(view, letter, (plan.bounds[0], at), (plan.bounds[2], at))
    _bars_in_plan(view, rows, plan)
    for letter, at in zip("ABC", cuts, strict=False):
        _section_under(view, rows, ELEVATION, at, outline(solid, axis, ELEVATION, at), f"{letter}-{letter}", 25)
    add_title(view, group)
