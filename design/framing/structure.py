"""A Building's elements as members."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import shapely

from design.framing.beams import join_lines, measure_beams, through_slabs
from design.framing.casings import with_casings
from design.framing.drops import drop_panels, with_drops
from design.framing.ids import AnyMember, numbered, numbered_columns
from design.framing.joints import with_sides
from design.framing.overlaps import Body, count_once, in_place_order, member_fields
from design.framing.pads import with_unnamed_pads
from design.framing.plates import frame_plates, laid_on_others
from design.framing.steelwork import find_braces, frame_braces, with_steel
from design.framing.steps import measure_steps
from design.framing.uprights import frame_columns, frame_walls
from design.model.building import PLINTH, Building, Element
from design.model.findings import FindingLog
from design.model.members import Beam, Brace, Column, Footing, Slab, Stair, Wall
from design.model.nearby import near_each, near_pairs
from design.model.plan import clusters, enclosing_strip
from design.model.solid import Solid


@dataclass(frozen=True)
class Structure:
    """`elements` are the building's, with duplicates and casings given their final role."""

    elements: tuple[Element, ...]
    plates: tuple[Slab, ...]
    beams: tuple[Beam, ...]
    columns: tuple[Column, ...]
    walls: tuple[Wall, ...]
    footings: tuple[Footing, ...]
    stairs: tuple[Stair, ...]
    braces: tuple[Brace, ...]
    loads: tuple[Body, ...]


def _footings(bodies: Sequence[Body]) -> list[Footing]:
    """Steps drawn one on another make one footing."""

    def stepped(a: Body, b: Body) -> bool:
        piled = "pile" in a.element.traits | b.element.traits
        return not piled and a.footprint.intersection(b.footprint).area > 0.8 * min(a.footprint.area, b.footprint.area)

    links = [(i, j) for i, j in near_pairs(bodies, bodies, 0.0, 0.02) if i < j and stepped(bodies[i], bodies[j])]
    footings = []
    for group in clusters(len(bodies), links):
        steps = [bodies[i] for i in group]
        solid = Solid.union([step.solid for step in steps])
        place = {"solid": solid, "footprint": solid.footprint, "bottom": solid.bottom, "top": solid.top}
        footings.append(Footing(**member_fields(steps) | place, plan=enclosing_strip(solid.footprint)))
    return footings


def _stairs(bodies: Sequence[Body], gap: float) -> list[Stair]:
    """Flights and landings that touch make one stair, up to about a storey high."""
    groups: list[list[Body]] = []
    for group in clusters(len(bodies), near_pairs(bodies, bodies, gap, gap)):
        by_storey: dict[str, list[Body]] = {}
        for body in (bodies[i] for i in group):
            by_storey.setdefault(body.element.storey, []).append(body)
        low, high = min(bodies[i].bottom for i in group), max(bodies[i].top for i in group)
        groups += by_storey.values() if high - low > 6 else [[bodies[i] for i in group]]
    stairs = []
    for parts in groups:
        parts.sort(key=lambda body: -body.weight_kN)
        solid = Solid.union([body.solid for body in parts])
        place = {"solid": solid, "bottom": solid.bottom, "top": solid.top}
        footprint = shapely.union_all([body.footprint for body in parts])
        pieces = tuple((body.solid, "landing" in body.element.traits or body.solid.is_prism) for body in parts)
        stairs.append(
            Stair(**member_fields(parts) | place, footprint=footprint, parts=pieces, steps=measure_steps(solid))
        )
    return stairs


def _with_slab_above(members: Sequence[AnyMember], plates: list[Slab]) -> list[AnyMember]:
    """Moves to each member the concrete of the slab that it was taken up through. Changes `plates`."""
    result = []
    for member, near in zip(members, near_each(members, plates, 0.0, 0.0), strict=True):
        for j in near if member.top > member.solid.top + 1e-3 else ():
            plate = plates[j]
            depth = min(member.top, plate.top) - max(member.solid.top, plate.bottom)
            if depth > 0 and member.material == plate.material == "concrete" and plate.volume_m3 > 0:
                volume = min(depth * member.footprint.intersection(plate.footprint).area, plate.volume_m3 / 2)
                weight = volume * plate.weight_kN / plate.volume_m3
                plates[j] = replace(plate, volume_m3=plate.volume_m3 - volume, weight_kN=plate.weight_kN - weight)
                member = replace(member, volume_m3=member.volume_m3 + volume, weight_kN=member.weight_kN + weight)
        result.append(member)
    return result


def _redesigned(column: Column, ground: float) -> Column:
    """An encased column weighs as its parts. One that the composite option took over stays concrete in the ground."""
    if not column.steel or "redesigned" not in column.traits:
        return with_steel(column, column.steel) if column.steel and column.steel.casing else column
    if column.top <= ground + PLINTH and column.material == "concrete":
        return replace(column, steel=None)
    return with_steel(column, column.steel)


def frame_structure(building: Building, gap: float, log: FindingLog) -> Structure:
    elements = with_casings(with_unnamed_pads(building, gap, log))
    bodies = with_sides(count_once(elements, log))
    slabs = [i for i, body in enumerate(bodies) if body.element.role == "slab"]
    heads = [
        slabs[j] for j in drop_panels([bodies[i] for i in slabs], [b for b in bodies if b.element.role == "column"])
    ]
    for i in heads:
        bodies[i] = bodies[i].recast("column", "a drop panel, taken as the head of its column")
        log.add("role_guessed", [bodies[i].element.guid], "a small slab under a floor taken as a drop panel")
    drops, slabs = [bodies[i] for i in heads], [i for i in slabs if i not in heads]
    for i in (slabs[j] for j in laid_on_others([bodies[i] for i in slabs])):
        traits = bodies[i].element.traits | {"cover"}
        bodies[i] = bodies[i].recast("load", "a build-up lying on another slab", traits=traits)

    for i in find_braces(bodies):
        bodies[i] = bodies[i].recast("brace", "")

    @cache
    def having(role: str) -> list[Body]:
        return in_place_order([body for body in bodies if body.element.role == role])

    storeys = building.storeys
    plates = frame_plates(having("slab"), [*having("beam"), *having("column")], gap)
    pieces = through_slabs(measure_beams(having("beam"), plates), plates, gap, log)
    shafts = [body for body in having("column") if not any(body is drop for drop in drops)]
    columns = _with_slab_above(
        with_drops(frame_columns(shafts, [*plates, *pieces], storeys, gap, log), drops, plates), plates
    )
    columns = [_redesigned(column, building.ground_level) for column in columns]
    walls = frame_walls(having("wall"), [*plates, *pieces], storeys, gap, log)
    beams = join_lines(_with_slab_above(pieces, plates), [*columns, *walls], gap)
    final = iter(bodies)
    return Structure(
        tuple(next(final).element if e.solid and e.matter else e for e in elements),
        tuple(plates),
        tuple(numbered(beams, storeys)),
        tuple(numbered_columns(columns, storeys)),
        tuple(numbered(walls, storeys)),
        tuple(numbered(_footings(having("footing")), storeys)),
        tuple(numbered(_stairs(having("stair"), gap), storeys)),
        tuple(numbered(frame_braces(having("brace")), storeys)),
        tuple(having("load")),
    )
