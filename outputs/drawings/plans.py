"""The foundation plan, and a formwork plan for each storey."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.model.members import Beam, Column, Footing, Member, Slab, Stair, Wall
from design.model.plan import XY, Strip, enclosing_strip, polygons_of, without_holes
from design.study import Outcome
from outputs.drawings.grid import Grid, draw_grid, draw_offsets, grid_of, set_out_footing
from outputs.drawings.sheet import LARGE, SMALL, Bounds, Figure, text_width
from outputs.drawings.view import View, fitted, scale_for
from outputs.language.words import Words
from outputs.spans import span_ways

_FLAGS = {"pass": "", "fail": " (!)", "not_designed": " (?)"}
_ORDER = ("column", "footing", "beam", "brace", "stair", "slab", "container", "wall")
_LAYERS = {"column": "COLUMNS", "footing": "FOOTINGS", "beam": "BEAMS", "stair": "STAIRS", "slab": "SLABS"}
PLAN_NOTE = (
    "(!) fails, (?) is not designed in full, * is proposed and not in the model. e is a thickness. Arrows show spans."
)


def bounds_of(members: Sequence[Member]) -> Bounds:
    x0, y0, x1, y1 = shapely.total_bounds([member.footprint for member in members]).tolist()
    return x0, y0, x1, y1


def level_text(z: float, words: Words) -> str:
    return "+" * (round(z, 2) >= 0) + words.number(z, 2)


def _layer(member: Member) -> str:
    if member.kind == "wall":
        return "WALLS" if member.material == "concrete" else "MASONRY"
    if member.kind == "container":
        return "CONTAINERS"
    return "STEELWORK" if member.material == "steel" else _LAYERS.get(member.kind, "OUTLINES")


def _outline(member: Member) -> BaseGeometry:
    if isinstance(member, Beam) and not member.steel:
        return shapely.union_all([leg.outline() for leg in member.legs])
    return member.footprint


def _draw_steps(view: View, stair: Stair) -> None:
    """Its treads, with an arrow that climbs them."""
    for solid, _ in stair.parts:
        view.shape("STAIRS", solid.footprint)
    faces = stair.solid.faces()
    upwards = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])[:, 2] > 1e-4
    faces = faces[upwards & (np.ptp(faces[:, :, 2], axis=1) < 1e-3)]
    levels = faces[:, 0, 2].round(2)
    treads = [shapely.union_all(shapely.polygons(faces[levels == z, :, :2])) for z in np.unique(levels)]
    if len(treads) < 3:
        return
    for tread in treads:
        view.shape("STAIRS", tread.simplify(0.005))
    walk = [view.paper(x, y) for x, y in shapely.get_coordinates(shapely.centroid(treads)).tolist()]
    view.stroke("LEADERS", walk)
    if (last := Strip(walk[-1], walk[-2], 0.0)).length:
        view.stroke("LEADERS", [last.at(2, 0.8), last.start, last.at(2, -0.8)])


def _draw_members(view: View, members: Sequence[Member]) -> None:
    outlines = {member: _outline(member) for member in members}
    covers = {
        kind: shapely.STRtree([outlines[member] for member in members if member.kind in over])
        for kind, over in (("slab", ("column", "beam")), ("beam", ("column",)))
    }
    for member in sorted(members, key=lambda member: -_ORDER.index(member.kind)):
        outline, layer = outlines[member], _layer(member)
        over = covers[member.kind].geometries[covers[member.kind].query(outline)] if member.kind in covers else ()
        view.shape(layer, outline - shapely.union_all(over) if len(over) else outline, layer in ("COLUMNS", "WALLS"))
        if isinstance(member, Stair):
            _draw_steps(view, member)
        if isinstance(member, Column) and member.drop:
            view.shape("BEAMS", member.drop.plan)
        x0, y0, x1, y1 = bounds = outline.bounds
        if member.kind in ("column", "beam", "wall") and outline.area > 0.5 * (x1 - x0) * (y1 - y0):
            view.reserve(view.box(bounds))


def _draw_voids(view: View, members: Sequence[Member]) -> None:
    """A cross on each hole in a floor that no stair fills."""
    if not any(isinstance(member, Panel) and not member.on_ground for member in members):
        return
    floor = shapely.union_all(
        [m.plate.footprint if isinstance(m, Panel) else _outline(m) for m in members if m.kind != "wall"]
    )
    for hole in polygons_of((without_holes(floor) - floor).buffer(-0.15, join_style="mitre"), 0.1):
        corners = shapely.get_coordinates(enclosing_strip(hole).outline())
        for line in shapely.get_parts(shapely.multilinestrings([corners[[0, 2]], corners[[1, 3]]]) & hole):
            if line.length:
                view.line("LEADERS", line.coords)
        at = view.paper(*hole.point_on_surface().coords[0])
        view.label([view.words("Void")], at, [at])


def _spans(panel: Panel) -> Sequence[XY]:
    if panel.ribs:
        return [panel.ribs.way]
    if (rectangle := panel.rectangle) and rectangle.is_cantilever:
        return [rectangle.sides[(rectangle.bearing[0] + 1) % 4].line.direction]
    return span_ways(panel)


def _draw_spans(view: View, panel: Panel, at: XY) -> None:
    x, y = at
    for dx, dy in _spans(panel):
        arrow = ((-2.5, 1.0), (-4.0, 0.0), (4.0, 0.0), (2.5, -1.0))
        view.stroke("MARKS", [(x + a * dx - b * dy, y + a * dy + b * dx) for a, b in arrow])
        reach = 4 * abs(dx) + abs(dy), 4 * abs(dy) + abs(dx)
        view.reserve((x - reach[0], y - reach[1], x + reach[0], y + reach[1]))


def _beside(view: View, strip: Strip) -> Iterator[XY]:
    off = strip.width / 2 + 2 * view.scales[-1] / 1000
    shares = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.45, 0.55, 0.1, 0.9)
    return (view.paper(*strip.at(share * strip.length, side * off)) for share in shares for side in (1, -1))


def _mark(view: View, member: Member, outcome: Outcome, level: float | None) -> None:
    words, status = view.words, outcome.designs[member.id].status
    mark = member.id + "*" * member.proposed + _FLAGS[status]
    size = words(member.size.split(" × ")[-1] if isinstance(member, Slab) else member.size).replace(" × ", "×")
    size = f"e={size}" if size and isinstance(member, Slab | Wall | Stair) else size
    layer = "WARNINGS" if status == "fail" else "MARKS"
    if member.kind in ("beam", "wall", "brace"):
        legs = member.legs if isinstance(member, Beam | Wall) else (enclosing_strip(member.footprint),)
        leg = max(legs, key=lambda leg: leg.length)
        odd = member.kind == "beam" and level is not None and abs(member.top - level) > 0.3
        text = " ".join(filter(None, (mark, size, level_text(member.top, words) * odd)))
        upright = abs(leg.direction[1]) > 0.71
        view.label([text], view.paper(*leg.centre), _beside(view, leg), upright, layer)
        return
    lines = [mark, size] if size else [mark]
    if isinstance(member, Slab):
        lines[-1] += f" {level_text(member.top, words)}"
    if isinstance(member, Footing):
        lines.append(level_text(member.bottom, words))
    x, y = view.paper(*member.footprint.point_on_surface().coords[0])
    across, up = max(map(text_width, lines)) / 2 + 0.6, 1.5 * len(lines) + 0.6
    if member.kind in ("column", "footing"):
        x0, y0, x1, y1 = view.box(member.footprint.bounds)
        places = [
            (px + sx * more, py + sy * more)
            for more in (0.0, 2.0)
            for (px, sx), (py, sy) in product(((x1 + across, 1), (x0 - across, -1)), ((y1 + up, 1), (y0 - up, -1)))
        ]
        if member.kind == "footing":
            places = [((x0 + x1) / 2 + across, y0 - up), ((x0 + x1) / 2 - across, y0 - up), *places]
    else:
        shifts = product((0, across + 4, -across - 4, 2 * across + 8, -2 * across - 8), (0, up + 4, -up - 4))
        places = [(x + dx, y + dy) for dx, dy in sorted(shifts, key=lambda shift: abs(shift[0]) + abs(shift[1]))]
        places = [place for place in places if shapely.intersects_xy(member.footprint, *view.metres(*place))]
    view.label(lines, (x, y), places, layer=layer)


def _plan(
    marked: Sequence[Member],
    others: Sequence[Member],
    titles: tuple[str, str],
    level: float | None,
    grid: Grid,
    outcome: Outcome,
    words: Words,
    scale: int,
) -> View:
    view, members = View(words, scale), [*marked, *others]
    draw_grid(view, grid, bounds_of(members))
    draw_offsets(view, grid, marked, bounds_of(members))
    _draw_members(view, members)
    _draw_voids(view, marked)
    for member in marked:
        if isinstance(member, Footing):
            set_out_footing(view, grid, member)
        elif isinstance(member, Panel) and not member.on_ground:
            _draw_spans(view, member, view.paper(*member.footprint.point_on_surface().coords[0]))
    for member in sorted(marked, key=lambda member: _ORDER.index(member.kind)):
        _mark(view, member, outcome, level)
    view.heading((f"{titles[0]}  [1:{scale}]", LARGE, "TEXT"), (titles[1], SMALL, "TEXT"), least_width=200)
    return view


def plan_scale_and_grid(outcome: Outcome) -> tuple[int, Grid]:
    members = [member for member in outcome.path.members.values() if not member.footprint.is_empty]
    x0, y0, x1, y1 = bounds_of(members) if members else (0, 0, 0, 0)
    scale = scale_for(25, x1 - x0, y1 - y0)
    return scale, grid_of(members, scale)


def plans(outcome: Outcome, words: Words) -> Iterator[tuple[str, Figure]]:
    """Each member has its mark on one: a floor is shown with what stands under it."""
    members = [member for member in outcome.path.members.values() if not member.footprint.is_empty]
    storeys, (scale, grid) = outcome.building.storeys, plan_scale_and_grid(outcome)
    index = {storey.name: number for number, storey in enumerate(storeys)}
    on_plan: list[list[Member]] = [[] for _ in range(len(storeys) + 2)]
    for member in members:
        on_plan[index.get(member.storey, -1) + 1 + (member.kind not in ("slab", "beam", "footing"))].append(member)
    for number, own in enumerate(on_plan):
        if not own:
            continue
        storey = storeys[min(max(number - 1, 0), len(storeys) - 1)]
        name, level, others = words.name(storey.name), None, []
        if number == 0:
            title, remark = words("Foundation plan"), words("Levels are those of the underside of each footing.")
            standing = {source for member in own for source in outcome.path.received(member.id)}
            others = [member for member in members if member.id in standing and member.kind != "slab"]
        elif number > len(storeys):
            title, remark = f"{words('Plan above')} {name}", words("What stands on the highest floor.")
        else:
            cast = any(member.material == "concrete" for member in own)
            title, level = f"{words('Formwork plan' if cast else 'Framing plan')}, {name}", storey.level
            remark = words("The floor, with the columns and walls under it. Levels are those of the top.")
            if number == 1:
                remark = words("The floor, with the columns that stand on it. Levels are those of the top.")
                others = [member for member in on_plan[2] if member.kind == "column"]
        others = [member for member in others if member not in own]
        yield title, fitted(partial(_plan, own, others, (title, remark), level, grid, outcome, words), scale)
