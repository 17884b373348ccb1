"""The container option, from the architect's building to its designed stack of boxes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely

from design.container.assembly import Assembly
from design.container.building import Stack, design_stack
from design.container.parts import Flight, Module
from design.estimate.pricing import PriceList
from design.loadpath.interiors import Interior, find_interiors
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath, trace_loads
from design.loads.catalogue import Catalogue
from design.model.boxes import Box, clear_height
from design.model.building import Building, Element
from design.model.findings import FindingLog
from design.model.plan import clusters, neighbours
from design.model.settings import Settings
from design.options.containers import layout
from design.options.containers.drawn import as_frame, drawn_boxes, is_drawn_in_boxes, with_other_weights
from design.options.containers.loading import Loader

_WALL, _INNER_WALL, _PARTITION = 0.045, 0.07, 0.1  # thicknesses: a bare wall, one that is lined, and a partition
_FROM_THE_SURVEY = ("use_found", "use_guessed")


class Level(NamedTuple):
    """Areas are in m²: the architect's plan, the boxes', what each has that the other lacks, and inside the linings."""

    storey: str
    bottom: float
    planned: float
    built: float
    gained: float
    lost: float
    usable: float
    clear_height: float


class Containers(NamedTuple):
    """`origin` says whether the layout was drawn, listed or laid out. `names` are the boxes' ids."""

    origin: str
    modules: Sequence[Module]
    names: Sequence[str]
    levels: Sequence[Level]
    stack: Stack


def _levels(
    modules: Sequence[Module], interiors: Sequence[Interior], drawn: bool, settings: Settings
) -> Iterator[Level]:
    given = settings.container
    for number, interior in enumerate(interiors):
        own = [module for module in modules if module.box.level == number]
        plan = shapely.union_all([m.box.plan.outline(0.05) for m in own]).buffer(-0.05, join_style="mitre")
        inner = sum(
            face.length * (1 - face.cut_share) * (1 - face.outer / face.length) for m in own for face in m.faces
        )
        walls = _INNER_WALL * inner + _PARTITION * sum(m.partitions_m2 / m.box.inside for m in own)
        usable = plan.buffer(-_WALL - given.lining_mm / 1000, join_style="mitre").area - walls
        outline, clear = (
            plan if drawn else interior.outline,
            min((clear_height(m.box.height, given) for m in own), default=0.0),
        )
        areas = outline.area, plan.area, plan.difference(outline).area, outline.difference(plan).area, usable
        yield Level(interior.storey, min((m.box.bottom for m in own), default=interior.level), *areas, clear)


def _refuse_misfit(levels: Sequence[Level], tolerance: float) -> None:
    planned = sum(level.planned for level in levels)
    lost, gained = (100 * sum(getattr(level, key) for level in levels) / planned for key in ("lost", "gained"))
    if max(lost, gained) > tolerance:
        words = f"the best layout loses {lost:.0f} % of the plan and adds {gained:.0f} % outside it"
        raise layout.cannot(f"boxes do not fit its plan: {words}, past area_tolerance_percent of {tolerance:g}")


def _for_tiers(boxes: Sequence[Box], interiors: Sequence[Interior], drawn: bool) -> list[Interior]:
    """A drawn tier belongs to the nearest of the storeys found, and any other to the storey of its own number."""
    count = max(box.level for box in boxes) + 1
    if drawn:
        floors = [min(box.bottom for box in boxes if box.level == i) for i in range(count)]
        return [min(interiors, key=lambda interior: abs(interior.level - z)) for z in floors]
    nothing = replace(interiors[-1], outline=shapely.Polygon(), floors=(), walls=(), glazing=(), rooms=(), stairs=())
    return [*interiors, *[nothing] * (count - len(interiors))]


def _elements(building: Building, interiors: Sequence[Interior], carried: Sequence[str]) -> Iterator[Element]:
    partitions = {guid for interior in interiors for wall in interior.partitions for guid in wall.guids}
    for element in building.elements:
        if element.guid in carried:
            yield replace(element, role="load", reason="it is drawn on the containers: only its weight is counted")
        elif element.guid in partitions:
            yield replace(element, role="load", reason="a light partition, or a box's wall, stands for it", matter=None)
        elif element.role not in ("ignored", "container"):
            yield replace(
                element, role="ignored", reason="the containers, with their stair and piers, replace it", matter=None
            )
        else:
            yield element


def _free_standing(found: Containers) -> int:
    """The most places on one level where posts stand indoors, clear of any box's wall."""
    posts, counts = [m for m in found.stack.path.members.values() if m.kind == "column"], [0]
    for level in range(len(found.levels)):
        if own := [module for module in found.modules if module.box.level == level]:
            faces = (pair for module in own for pair in zip(module.box.lines(), module.faces, strict=True))
            walls = [shapely.LineString(line[:2]) for line, face in faces if face.outer > 0.5 or face.cut_share < 0.5]
            inside = shapely.union_all([m.box.plan.outline(0.1) for m in own]) - shapely.union_all(walls).buffer(0.4)
            here = [
                p.footprint
                for p in posts
                if p.bottom < own[0].box.bottom + 1 < p.top and inside.intersects(p.footprint)
            ]
            counts.append(len(clusters(len(here), neighbours(here, here, 0.3))))
    return max(counts)


def _review(
    found: Containers, survey: LoadPath, flights: Sequence[Flight], settings: Settings, log: FindingLog
) -> None:
    counts = ", ".join(f"{n} × {name}" for name, n in sorted(Counter(m.box.type for m in found.modules).items()))
    gained, lost = (sum(getattr(level, key) for level in found.levels) for key in ("gained", "lost"))
    log.add(
        "boxes_laid",
        (),
        f"{counts}, {found.origin}" + f", gain {gained:.1f} m² and lose {lost:.1f}" * (found.origin != "as drawn"),
    )
    log.add("box_sections")
    if not settings.wind:
        log.add("boxes_without_wind")
    if settings.design.fire_minutes:
        log.add("boxes_in_fire")
    if (clear := min(level.clear_height for level in found.levels if level.built)) < settings.container.least_clear_m:
        log.add("boxes_low", (), f"{clear:.2f} m")
    if (tiers := max(m.box.level for m in found.modules) + 1) > settings.container.most_storeys:
        log.add("boxes_tall", (), str(tiers))
    if free := _free_standing(found):
        log.add("posts_in_rooms", (), str(free))
    if flights:
        log.add("stair_outside")
    for panel in (m for m in survey.members.values() if isinstance(m, Panel)):
        if survey.floors[panel.id].use.name == "balcony" or not panel.level:
            log.add("not_in_boxes", panel.guids, "Balconies" if panel.level else "Sloping roofs")
    for name, member in found.stack.path.members.items():
        if member.name == "Added post for a corner":
            log.add("corners_apart", (), member=name)


def in_containers(
    building: Building, catalogue: Catalogue, settings: Settings, prices: PriceList, log: FindingLog
) -> tuple[Building, Containers]:
    """A layout that is drawn or listed is checked as it is."""
    given, drawn, first = settings.container, is_drawn_in_boxes(building), FindingLog()
    survey = trace_loads(as_frame(building, catalogue) if drawn else building, catalogue, settings, first)
    interiors = find_interiors(survey, building)
    interiors = interiors if drawn else layout.above_ground(interiors, building.ground_level)
    if drawn or given.box:
        boxes, origin = (drawn_boxes(building), "as drawn") if drawn else (layout.listed(building, given), "as listed")
        layout.refuse_overlaps(boxes, building)
    elif boxes := layout.laid_out(interiors, building.ground_level, given, prices, log):
        origin = "laid out at least cost"
    else:
        raise layout.cannot("no part of its plan holds a box")
    interiors = _for_tiers(boxes, interiors, drawn)
    modules, flights = Loader(building, survey, catalogue, settings).loaded(
        boxes, interiors[: max(b.level for b in boxes) + 1]
    )
    modules, carried = with_other_weights(modules, building) if drawn else (modules, [])
    levels = list(_levels(modules, interiors, drawn, settings))
    if not drawn and not given.box:
        _refuse_misfit(levels, given.area_tolerance_percent)
    uses = (f._replace(guids=(), members=()) for f in first.findings() if f.code in _FROM_THE_SURVEY)
    building = replace(
        building, elements=tuple(_elements(building, interiors, carried)), findings=(*building.findings, *uses)
    )
    concrete = catalogue.materials["concrete"].unit_weight_kN_m3
    assembly = Assembly(building, modules, flights, settings, concrete)
    found = Containers(origin, modules, assembly.shells, levels, design_stack(assembly, settings, concrete, log))
    _review(found, survey, flights, settings, log)
    if carried:
        log.add("on_the_boxes", carried)
    return building, found
