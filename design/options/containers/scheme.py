"""The container option, from the architect's building to its designed stack of boxes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from design.container.assembly import Assembly
from design.container.building import design_stack
from design.estimate.rates import PriceList
from design.loadpath.interiors import Interior, find_interiors
from design.loadpath.path import trace_loads
from design.loads.catalogue import Catalogue
from design.model.boxes import Box
from design.model.building import Building, Element
from design.model.errors import InputError
from design.model.findings import FindingLog
from design.model.settings import Settings
from design.options.containers import layout
from design.options.containers.drawn import as_frame, drawn_boxes, with_other_weights
from design.options.containers.levels import Containers, levels_of, misfit, under_beams
from design.options.containers.loading import Loader
from design.options.containers.review import review_boxes

_ELSEWHERE = ("slab", "beam", "column", "footing")
_FROM_THE_SURVEY = ("use_found", "use_guessed")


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


def _refuse_doubts(building: Building, settings: Settings) -> None:
    if settings.container.box:
        raise InputError(
            f"{building.source} is drawn in containers, and container.box lists others. Take that list out."
        )
    if odd := next(
        (finding for finding in building.findings if finding.code in ("box_unsized", "box_misshapen")), None
    ):
        raise InputError(f"{odd.problem}: {', '.join(odd.guids[:5])}. {odd.advice}")


def in_containers(
    building: Building, catalogue: Catalogue, settings: Settings, prices: PriceList, log: FindingLog
) -> tuple[Building, Containers]:
    """A layout that is drawn or listed is checked as it is."""
    given, drawn, first = settings.container, building.is_drawn_in_boxes, FindingLog()
    if drawn:
        _refuse_doubts(building, settings)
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
    levels = list(levels_of(modules, interiors, drawn, settings))
    if not drawn and not given.box and (words := misfit(levels, given.area_tolerance_percent)):
        raise layout.cannot(f"boxes do not fit its plan, and the best layout {words}")
    before = building.elements
    uses = (f._replace(guids=(), members=()) for f in first.findings() if f.code in _FROM_THE_SURVEY)
    building = replace(
        building, elements=tuple(_elements(building, interiors, carried)), findings=(*building.findings, *uses)
    )
    concrete = catalogue.materials["concrete"].unit_weight_kN_m3
    assembly = Assembly(building, modules, flights, settings, concrete)
    stack = design_stack(assembly, settings, concrete, log)
    found = Containers(
        origin, modules, assembly.shells, list(under_beams(levels, assembly, stack.path, settings)), stack
    )
    review_boxes(found, survey, flights, settings, log)
    if drawn and (left := [e.guid for e in before if e.role in _ELSEWHERE and e.guid not in carried]):
        log.add("not_in_boxes", left, "Slabs, beams, columns and footings that are not on the boxes")
    if carried:
        log.add("on_the_boxes", carried)
    return building, found
