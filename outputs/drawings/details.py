"""Details of columns, footings, slabs, walls and stairs."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.affinity import rotate
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.model.lays import Links
from design.model.members import Column, Footing, Stair, Wall
from design.model.plan import Strip, enclosing_strip, polygons_of
from design.model.solid import Solid
from design.placing.bodies import designed_solid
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
    middles,
    outline,
    rows_of,
    turned,
)
from outputs.drawings.groups import Group, add_title, axis_of
from outputs.drawings.parts import bars_in_plan, draw_sized, mark_cut, next_to, section_under, supports_around
from outputs.drawings.sheet import SMALL, Text
from outputs.drawings.spreads import draw_spreads, is_rib_link
from outputs.drawings.view import View, scale_for, wrapped
from outputs.text import LINKS

_SLAB_CUT, _FOOTING_SHOWN = 1.5, 0.4


def _draw_neck(view: View, column: Column, side: BaseGeometry, outcome: Outcome) -> None:
    """With the part of the footing that its starters stand in."""
    x0, z0, x1, _ = side.bounds
    for footing in map(outcome.path.members.get, outcome.path.passed[column.id]):
        if isinstance(footing, Footing) and footing.bottom < z0:
            cut = outline(designed_solid(footing, outcome.path), column.section, ELEVATION, 0.0)
            window = x0 - _FOOTING_SHOWN, footing.bottom - 1, x1 + _FOOTING_SHOWN, z0
            for edge in shapely.get_parts(shapely.clip_by_rect(shapely.boundary(cut), *window)):
                view.line("SUPPORTS", shapely.get_coordinates(edge).tolist())


def draw_column(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    column = group.member
    assert isinstance(column, Column)
    rows = turned(rows_of(group, outcome, view), column.section)
    side, middle = outline(solid, column.section, ELEVATION), (column.bottom + column.top) / 2
    _draw_neck(view, column, side, outcome)
    draw_sized(view, side, with_width=False)
    for row in rows:
        lines = distinct(row.lines, ELEVATION)
        for line in lines if row.bar.shape != "pin" else ():
            ends = line[[line[:, 0].argmin(), line[:, 0].argmax()]] if row.bar.shape in LINKS else line
            if len(points := flat(ends, ELEVATION)) > 1:
                view.line(row.layer, points)
    cut, top, left = outline(solid, column.section, PLAN, middle), view.box(side.bounds)[3], view.bounds[2] + 4
    if not cut.is_empty:
        x0, y0, x1, y1 = cut.bounds
        next_to(view, scale_for(10, x1 - x0, y1 - y0, (62, 62)), cut, top - 6)
        draw_section(view, rows, PLAN, middle, cut)
        if column.steel and column.steel.casing:
            (dx, dy), (wx, wy, _) = column.section.direction, column.steel.web
            profile = rotate(column.steel.profile.outline, 90 * (abs(dx * wx + dy * wy) > 0.7), (0, 0))
            view.shape("STEELWORK", shapely.transform(profile, lambda points: points + cut.centroid.coords[0]), True)
        top = view.box(cut.bounds)[1] - 11
    texts = (f"{row.with_length}, {view.words(row.bar.role)}" for row in rows)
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
    mark_cut(view, "A", (along, plan.bounds[1]), (along, plan.bounds[3]))
    bars_in_plan(view, rows, plan)
    if not (cut := outline(body, axis, CROSS, along)).is_empty:
        section_under(view, rows, CROSS, along, cut, "A-A", 25)
        stubs = shapely.box(cut.bounds[0], footing.top + 1e-3, cut.bounds[2], footing.top + 6 * view.scales[-1] / 1000)
        for stub in polygons_of(outline(solid, axis, CROSS, along) & stubs):
            x0, z0, x1, z1 = stub.bounds
            view.line("SUPPORTS", [(x0, z1), (x0, z0), (x1, z0), (x1, z1)])
    add_title(view, group)


def _draw_blocks(view: View, panel: Panel, rows: Sequence[Row], axes: Axes, cut: BaseGeometry) -> None:
    """Between the ribs, which are where their links are."""
    links = [row.lines for row in rows if is_rib_link(row)]
    if not panel.joists or not links or np.ptp(links[0][0, :, axes[2]]) > 0.06:
        return
    ribs = sorted(set(middles(np.concatenate(links), axes)[:, 0].round(2).tolist()))
    half, (_, z0, _, z1) = panel.joists.rib / 2, cut.bounds
    for start, end in pairwise(ribs):
        if end - start > 2 * half:
            view.shape("MASONRY", cut & shapely.box(start + half, z0, end - half, z1 - panel.joists.topping))


def _slab_section(view: View, panel: Panel, rows: Sequence[Row], solid: Solid, plan: BaseGeometry) -> None:
    """Across the ribs, if it has any."""
    axis = axis_of(panel)
    axes = CROSS if panel.ribs and abs(np.dot(panel.ribs.way, axis.direction)) > 0.71 else ELEVATION
    at = plan.point_on_surface().coords[0][axes[2]] + 0.01
    if (whole := outline(solid, axis, axes, at)).is_empty:
        return
    start, z0, _, z1 = whole.bounds
    cut = whole & shapely.box(start, z0, start + _SLAB_CUT, z1)
    mark_cut(view, "A", *((at, own) if axes == CROSS else (own, at) for own in cut.bounds[::2]))
    section_under(view, rows, axes, at, cut, "A-A", 20, whole=False)
    _draw_blocks(view, panel, rows, axes, cut)


def draw_slab(group: Group, solid: Solid, outcome: Outcome, view: View, with_section: bool = False) -> None:
    axis = axis_of(group.member)
    rows, plan = turned(rows_of(group, outcome, view), axis), outline(solid, axis, PLAN)
    bars_in_plan(view, rows, plan, supports_around(group.member, axis, plan, outcome, view.scales[-1]))
    if with_section and isinstance(group.member, Panel):
        _slab_section(view, group.member, rows, solid, plan)
    add_title(view, group)


def draw_wall(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    wall = group.member
    assert isinstance(wall, Wall)
    axis = axis_of(wall)
    rows, face = turned(rows_of(group, outcome, view), axis), outline(solid, axis, ELEVATION)
    draw_sized(view, face, in_full=True)
    draw_spreads(view, rows, ELEVATION, lambda row: row.layer)
    x0, z0, x1, z1 = face.bounds
    if wall.material == "concrete":
        z = (z0 + z1) / 2
        mark_cut(view, "A", (x0, z), (x1, z))
        section_under(view, rows, PLAN, z, outline(solid, axis, PLAN, z), "A-A", 25)
    elif links := [(row, row.bar.lay) for row in rows if row.bar.shape == "link" and isinstance(row.bar.lay, Links)]:
        # In masonry only the lintels and ring beams have bars: the first is cut.
        row, lay = links[0]
        link = row.lines[len(row.lines) // 2]
        x, y, z = ((link.min(axis=0) + link.max(axis=0)) / 2).tolist()
        cut = shapely.box(y - lay.b / 2, z - lay.h / 2, y + lay.b / 2, z + lay.h / 2)
        if np.ptp(link[:, 0]) < 0.03:
            mark_cut(view, "A", (x, cut.bounds[1]), (x, cut.bounds[3]))
            next_to(view, 10, cut, view.box(face.bounds)[3] - 8)
            draw_section(view, rows, CROSS, x + 0.01, cut)
            at = view.paper(y, cut.bounds[3])
            view.label(["A-A"], at, [(at[0], at[1] + up) for up in (3, 8)])
    add_title(view, group)


def _climb(solid: Solid) -> tuple[float, float]:
    """The way that its largest sloping face runs, in plan."""
    faces = solid.faces()
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    sloping = np.hypot(normals[:, 0], normals[:, 1]) * np.abs(normals[:, 2])
    x, y, _ = normals[sloping.argmax()].tolist()
    return (x, y) if sloping.max() > 1e-6 else enclosing_strip(solid.footprint).direction


def _flight_lines(plan: BaseGeometry) -> list[float]:
    """The middle of each flight, found where the plan is cut into most parts, or else where it is narrowest."""
    x0, y0, x1, y1 = plan.bounds
    stations = (x0 + share * (x1 - x0) for share in (0.15, 0.5, 0.85))
    across = (polygons_of(plan & shapely.box(x, y0, x + 0.01, y1)) for x in stations)
    parts = max(across, key=lambda own: (len(own), -sum(part.area for part in own)))
    reaches = sorted(part.bounds[1::2] for part in parts)
    # A single part that is this wide holds two flights side by side.
    shares = (0.25, 0.75) if len(reaches) == 1 and reaches[0][1] - reaches[0][0] > 2.2 else (0.5,)
    return [low + share * (high - low) for low, high in reaches for share in shares]


def draw_stair(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    stair = group.member
    assert isinstance(stair, Stair)
    x, y = _climb(solid)
    axis = Strip((0.0, 0.0), (x, y) if x + 0.1 * y > 0 else (-x, -y), 0.0)
    rows, plan = turned(rows_of(group, outcome, view), axis), outline(solid, axis, PLAN)
    for body, landing in stair.parts:
        if not landing:
            view.shape("STAIRS", outline(body, axis, PLAN))
    cuts = _flight_lines(plan)
    for letter, at in zip("ABC", cuts, strict=False):
        mark_cut(view, letter, (plan.bounds[0], at), (plan.bounds[2], at))
    scale = view.scales[0]
    bars_in_plan(view, rows, plan)
    for letter, at in zip("ABC", cuts, strict=False):
        section_under(view, rows, ELEVATION, at, outline(solid, axis, ELEVATION, at), f"{letter}-{letter}", scale)
    if stair.steps.riser:
        riser, going = (view.words.number(100 * size, 1) for size in stair.steps[:2])
        view.heading((view.words(f"Risers {riser} cm, goings {going} cm"), SMALL, "TEXT"))
    add_title(view, group)
