"""The panels of a floor plate, and where each sheds its load."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.framing.plates import is_plank
from design.loadpath.cells import WIDEST_RIM, alongside, axes_near, cells_of, parted, rim_loads, trimmed
from design.loadpath.deck_ribs import lay_deck
from design.loadpath.ground import Ground
from design.loadpath.loads import GroundRoute, Loads, Route, gathered
from design.loadpath.rectangles import Rectangle, as_loads, as_rectangle, exact_pattern, side_rows
from design.loadpath.ribs import Ribs, chosen_way, has_deck, has_joists, joists_for, lay_ribs
from design.loadpath.shedding import (
    Floor,
    Pattern,
    Support,
    Supports,
    SurfaceRoute,
    balanced,
    nearest_pattern,
)
from design.model.building import are_parted
from design.model.decks import DeckSlab
from design.model.joists import Joists
from design.model.members import Slab, in_cm
from design.model.memory import made
from design.model.nearby import near_each
from design.model.plan import XY, enclosing_strip, polygons_of
from design.model.settings import Settings

_HIGHEST_STEP = 0.06
_NEAR_THE_RIDGE = 0.15


@dataclass(frozen=True, kw_only=True, eq=False)
class Panel(Slab):
    """`area` includes the strips of slab beyond the axes of edge supports, which `footprint` leaves out.

    `net_area` is that of its own concrete, along its slope: what lies over beams and columns is theirs.
    """

    plate: Slab
    area: float
    net_area: float
    route: Route | None
    rectangle: Rectangle | None = None
    on_ground: bool = False
    pattern: Pattern | None = None
    leans: bool = False
    joists: Joists | None = None
    ribs: Ribs | None = None
    deck: DeckSlab | None = None

    @property
    def unit_weight(self) -> float:
        return self.plate.unit_weight

    @property
    def dead_kN_m2(self) -> float:
        """The weight of its whole section, per m² of plan."""
        solid = self.thickness * self.unit_weight / self.slope_cos
        ribbed = self.joists or self.deck
        return ribbed.weight_kN_m2(self.unit_weight) if ribbed else solid

    @property
    def flange(self) -> float:
        return self.joists.topping if self.joists else self.deck.hc if self.deck else self.thickness

    def with_section(self, section: Joists | DeckSlab | float) -> "Panel":
        """The same panel, as a joist floor, on a deck, or solid and this thick. Its top stays where it is."""
        if isinstance(section, Joists):
            thickness, concrete, weight = section.depth, section.concrete_m3_m2, section.weight_kN_m2(self.unit_weight)
        elif isinstance(section, DeckSlab):
            thickness, concrete, weight = section.h, section.mean_thickness, section.weight_kN_m2(self.unit_weight)
        else:
            thickness, concrete, weight = section, section, section * self.unit_weight
        return replace(
            self,
            joists=section if isinstance(section, Joists) else None,
            deck=section if isinstance(section, DeckSlab) else None,
            material="composite" if isinstance(section, DeckSlab) else self.plate.material,
            thickness=thickness,
            bottom=self.bottom + self.thickness - thickness,
            volume_m3=self.net_area * concrete,
            weight_kN=self.net_area * weight,
        )

    @property
    def size(self) -> str:
        depth = self.joists.name if self.joists else in_cm(self.thickness)
        if self.rectangle is None:
            return depth
        first, second = self.rectangle.sides[0].line.length, self.rectangle.sides[1].line.length
        return f"{in_cm(first, second) if first < second else in_cm(second, first)} × {depth}"


_USUAL = {field.name: field.default for field in fields(Panel) if field.default is not MISSING}


def are_continuous(a: Slab, b: Slab) -> bool:
    """Whether top bars can run from one slab into the other."""
    if are_parted(a.sides, b.sides):
        return False
    return a.material == b.material == "concrete" and a.level and b.level and abs(a.top - b.top) <= _HIGHEST_STEP


def _cantilever_pattern(rectangle: Rectangle, floor: Floor) -> Pattern:
    root = rectangle.bearing[0]
    own, rows = zip(*side_rows(rectangle, 0.5), strict=True)
    dx, dy = rectangle.sides[root].line.direction
    arms = np.tile(np.array([-dy, dx]) * rectangle.span_between(root) / 2, (len(rows), 1))
    return balanced(as_loads(rows), np.arange(len(rows)), arms, Supports(own), floor)


def _route(
    cell: shapely.Polygon, near: Sequence[Support], floor: Floor, gap: float, way: XY | None
) -> tuple[Rectangle | None, Pattern | None, Sequence[Support], Sequence[XY]]:
    rectangle = as_rectangle(cell, near, gap, way)
    if rectangle and rectangle.bearing and not rectangle.is_held_aside:
        own = [support for i in rectangle.bearing for *_, support in rectangle.sides[i].runs]
        directions = [rectangle.sides[i + 1].line.direction for i in rectangle.bearing if i < 2]
        if rectangle.is_cantilever:
            return rectangle, _cantilever_pattern(rectangle, floor), own, ()
        return rectangle, Pattern(exact_pattern(rectangle)), own, directions
    own = alongside(cell, near, gap)
    dx, dy = enclosing_strip(cell).direction
    directions = [(dx, dy), (-dy, dx)]
    if way:
        across = [s for s in own if abs(np.dot(s.axis.direction, way)) < 0.7]
        own, directions = across or own, [way]
    return rectangle, nearest_pattern(cell, Supports(own), floor) if own else None, own, directions


def _panel(plate: Slab, cell: BaseGeometry, area: float, parts: Mapping[str, BaseGeometry], **more: Any) -> Panel:
    share = area / plate.footprint.area
    guids = plate.guids
    if len(guids) > 1:
        guids = tuple(guid for guid in guids if parts[guid].intersection(cell).area > 1e-3) or guids
    own = {
        "guids": guids,
        "footprint": cell,
        "volume_m3": plate.volume_m3 * share,
        "weight_kN": plate.weight_kN * share,
        "finishes_kN": plate.finishes_kN * share,
        "plate": plate,
        "area": area,
        "net_area": plate.volume_m3 * share / max(plate.thickness, 1e-6),
    }
    return made(Panel, {**_USUAL, **vars(plate), **own, **more})


def _inner_point(cell: BaseGeometry) -> XY:
    point = cell.centroid if cell.contains(cell.centroid) else cell.point_on_surface()
    return point.x, point.y


def whole_panels(plate: Slab, parts: Mapping[str, BaseGeometry], on_ground: bool) -> list[Panel]:
    """A plate that is not cut: it lies on the ground, or has no support."""
    cells = polygons_of(plate.footprint)
    routes = [GroundRoute((cell.centroid.x, cell.centroid.y)) if on_ground else None for cell in cells]
    pairs = zip(cells, routes, strict=True)
    return [_panel(plate, cell, cell.area, parts, route=route, on_ground=on_ground) for cell, route in pairs]


def _is_held_at_its_ridge(slope: Slab, supports: Sequence[Support]) -> bool:
    lines = [support.axis for support in supports if support.axis.length > 1.0]
    high = [all(slope.solid.heights_at(end)[1] > slope.top - _NEAR_THE_RIDGE for end in line[:2]) for line in lines]
    ridge = sum(line.length for line, is_high in zip(lines, high, strict=True) if is_high)
    return not all(high) and ridge >= 0.5 * max(line.length for line in lines)


def floors_around(plates: Sequence[Slab], supports: Sequence[Sequence[Support]]) -> list[Floor]:
    """Each plate with those cast on from it: a thinner balcony is held down by the floor beside it."""
    floors = []
    for i, near in enumerate(near_each(plates, plates, WIDEST_RIM, 0.0)):
        joined = [i, *(j for j in near if j != i and are_continuous(plates[i], plates[j]))]
        outline = plates[i].footprint if len(joined) == 1 else shapely.union_all([plates[j].footprint for j in joined])
        slopes = [plates[j] for j in near if not plates[j].level]
        leans = not plates[i].level and any(p is not plates[i] and p.top > plates[i].top - 0.5 for p in slopes)
        if leans and plates[i].material == "concrete":
            leans = not is_plank(plates[i].solid) and not _is_held_at_its_ridge(plates[i], supports[i])
        floors.append(Floor(outline, Supports([support for j in joined for support in supports[j]]), leans))
    return floors


def _rejoined(
    panels: Sequence[Panel], parts: Mapping[str, BaseGeometry], supports: Sequence[Support], floor: Floor
) -> Panel:
    """A light roof sheds rafter by rafter, but is one member."""
    plate, area = panels[0].plate, sum(panel.area for panel in panels)
    routes = [(panel.route, panel.area / area) for panel in panels if isinstance(panel.route, SurfaceRoute)]
    shed = gathered((target, loads.times(share)) for route, share in routes for target, loads in route.pattern.items())
    patterns = [panel.pattern for panel in panels if panel.pattern]
    worst = max(patterns, key=lambda own: own.unbalanced)._replace(farthest=max(own.farthest for own in patterns))
    route = SurfaceRoute(shed, Supports(supports), (), floor)
    return _panel(plate, plate.footprint, area, parts, route=route, pattern=worst, leans=floor.leans)


def cut_plate(
    plate: Slab,
    supports: Sequence[Support],
    floor: Floor,
    parts: Mapping[str, BaseGeometry],
    ground: Ground | None,
    gap: float,
    settings: Settings,
) -> list[Panel]:
    """With `ground` given, the panels that have no basement under them lie on it."""
    cells = cells_of(plate.footprint, supports)
    cells, rims = trimmed(parted(cells, ground.over_basements(plate), supports) if ground else cells)
    targets, axes = [support.target for support in supports], [support.axis for support in supports]
    near = [[supports[j] for j in found] for found in axes_near(cells, axes, gap)]
    ways = [chosen_way(cell, plate.choices.span) for cell in cells]
    ribs: list[Ribs | None] = [None] * len(cells)
    deck = None
    if has_deck(plate, settings.slabs.system):
        deck = DeckSlab.of(settings, None if "redesigned" in plate.traits else plate.thickness)
        ribs = [lay_deck(cell, alongside(cell, near[i], gap), ways[i]) for i, cell in enumerate(cells)]
        # Sheets are designed to span or overhang from beams and walls, so a column takes nothing straight from them.
        near = [[s for s in own if s.axis.length or not laid] for own, laid in zip(near, ribs, strict=True)]
    elif has_joists(plate, settings.slabs.system):
        ribs = lay_ribs(cells, [alongside(cell, found, gap) for cell, found in zip(cells, near, strict=True)], ways)
    routes = [
        _route(cell, near[i], floor, gap, laid.way if (laid := ribs[i]) else ways[i]) for i, cell in enumerate(cells)
    ]
    joists = deck or (joists_for(plate, ribs, settings.slabs) if any(ribs) else None)

    # A rim's load goes to its support, in the name of the nearest panel.
    extras: list[list[tuple[str, Loads]]] = [[] for _ in cells]
    held = [i for i, route in enumerate(routes) if route[1]]
    if rims and held:
        for i, j, loads in rim_loads(rims, [cells[i] for i in held], axes, list(map(targets.index, targets))):
            extras[held[i]].append((targets[j], loads))
    areas = [
        cell.area + sum(float(loads.total[0]) for _, loads in extra) for cell, extra in zip(cells, extras, strict=True)
    ]
    scale = plate.footprint.area / sum(areas)

    panels = []
    for cell, (rectangle, pattern, own, directions), extra, area, laid in zip(
        cells, routes, extras, areas, ribs, strict=True
    ):
        make = partial(_panel, plate, cell, area * scale, parts, leans=floor.leans)
        if ground is not None and ground.is_at(_inner_point(cell), plate.bottom):
            panel = make(route=GroundRoute(_inner_point(cell)), on_ground=True)
        elif not pattern:
            panel = make(route=None, rectangle=rectangle)
        else:
            shed = pattern.shed
            if extra:
                inner = [(target, loads.times(cell.area / area)) for target, loads in shed.items()]
                shed = gathered(inner + [(target, loads.times(1 / area)) for target, loads in extra])
            panel = make(
                route=SurfaceRoute(shed, Supports(own), directions, floor), rectangle=rectangle, pattern=pattern
            )
            panel = replace(panel.with_section(joists), ribs=laid, bottom=plate.bottom) if laid and joists else panel
        panels.append(panel)
    is_covering = not plate.level and plate.material not in ("concrete", "masonry", "steel")
    return (
        [_rejoined(panels, parts, supports, floor)]
        if is_covering and len(held) == len(cells) > 1 and not ground
        else panels
    )
