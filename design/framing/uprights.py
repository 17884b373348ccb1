"""Columns and walls, cut at the floors that they meet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal

from shapely.geometry.base import BaseGeometry

from design.framing.overlaps import Body, member_fields
from design.framing.steelwork import steel_column
from design.model.building import Storey, storey_at
from design.model.findings import FindingLog
from design.model.members import Beam, Column, Slab, Wall
from design.model.nearby import near_each, near_pairs
from design.model.plan import XY, Strip, centre_lines, enclosing_strip, polygons_of
from design.model.solid import Solid

_SHORTEST_PIECE = 0.8
_DEEPEST_FLOOR = 1.6
_SUMMED = ("guids", "volume_m3", "weight_kN", "finishes_kN")


def _levels(body: Body, floors: Sequence[Slab | Beam]) -> list[float]:
    """The body's ends and the floor levels between them, from the bottom up."""
    levels = [body.top]
    for top in sorted({floor.top for floor in floors}, reverse=True):
        if body.bottom + _SHORTEST_PIECE <= top <= levels[-1] - _SHORTEST_PIECE:
            levels.append(top)
    return [body.bottom, *reversed(levels)]


def _pieces(body: Body, levels: Sequence[float], storeys: Sequence[Storey]) -> Iterator[dict[str, Any]]:
    solids = [body.solid.between(low, high) for low, high in pairwise(levels)]
    solids = [solid for solid in solids if solid.volume > 1e-7 and solid.plan_area > 1e-7] or [body.solid]
    volume = sum([solid.volume for solid in solids])
    for solid in solids:
        yield member_fields([body], solid.volume / volume) | {
            "solid": solid,
            "footprint": solid.footprint,
            "bottom": solid.bottom,
            "top": solid.top,
            "storey": storey_at(storeys, body.element.role, solid.bottom, solid.top),
        }


def _is_level(floor: Slab | Beam) -> bool:
    return floor.level if isinstance(floor, Slab) else floor.soffits[0] == floor.soffits[1]


def _centre(solid: Solid, share: float) -> XY:
    plan = solid.plan_at(solid.bottom + share * (solid.top - solid.bottom))
    point = (solid.footprint if plan.is_empty else plan).centroid
    return point.x, point.y


def _ends(solid: Solid) -> tuple[XY, XY]:
    """Of the line through the middle half of its height."""
    (x0, y0), (x1, y1) = _centre(solid, 0.25), _centre(solid, 0.75)
    dx, dy = (x1 - x0) / 2, (y1 - y0) / 2
    return (x0 - dx, y0 - dy), (x1 + dx, y1 + dy)


def _column(fields: dict[str, Any]) -> Column:
    solid: Solid = fields["solid"]
    # An exporter may cut away what a floor shares with a column: most of a stub, or the head of a longer one.
    is_whole = solid.is_prism or solid.top - solid.bottom < _SHORTEST_PIECE
    plan = solid.footprint if is_whole else solid.plan_at(0.55 * solid.bottom + 0.45 * solid.top)
    plan = solid.footprint if plan.is_empty else plan
    section = solid.strip if plan is solid.footprint else enclosing_strip(plan)
    fill = (solid.plan_area if plan is solid.footprint else plan.area) / (section.length * section.width)
    shape: Literal["rectangle", "round", "other"] = "rectangle" if fill > 0.94 else "other"
    if shape == "other" and 4 * math.pi * plan.area / plan.length**2 > 0.93:
        shape, diameter = "round", 2 * math.sqrt(plan.area / math.pi)
        x, y = section.centre
        section = section._replace(start=(x - diameter / 2, y), end=(x + diameter / 2, y), width=diameter)
    foot, head = (section.centre,) * 2 if is_whole else _ends(solid)
    if math.dist(foot, head) < section.length / 2:
        foot = head = section.centre
    return Column(**fields, section=section, shape=shape, foot=foot, head=head)


def _with_stubs(columns: Sequence[Column]) -> list[Column]:
    """A short piece that is drawn on the head of a column, often through a floor, is part of that column."""
    cast = [column for column in columns if column.material == "concrete" and not column.steel]
    stubs = [column for column in cast if column.solid.top - column.bottom < _SHORTEST_PIECE]
    joined: dict[Column, Column | None] = {}
    for stub, shaft in ((stubs[i], cast[j]) for i, j in near_pairs(stubs, cast, 0.0, 0.02)):
        if abs(shaft.solid.top - stub.bottom) > 0.02 or stub in joined or shaft in joined:
            continue
        if shaft.footprint.symmetric_difference(stub.footprint).area < 0.2 * shaft.footprint.area:
            sums = {key: getattr(shaft, key) + getattr(stub, key) for key in _SUMMED}
            solid, top = Solid.union([shaft.solid, stub.solid]), max(shaft.top, stub.top)
            joined[stub], joined[shaft] = None, replace(shaft, **sums, solid=solid, top=top)
    return [kept for column in columns if (kept := joined.get(column, column))]


def frame_columns(
    bodies: Sequence[Body], floors: Sequence[Slab | Beam], storeys: Sequence[Storey], gap: float, log: FindingLog
) -> list[Column]:
    """A column's head is taken up to the top of the floor that rests on it."""
    floors = [floor for floor in floors if _is_level(floor)]
    columns: list[Column] = []
    for body, near in zip(bodies, near_each([body.solid for body in bodies], floors, gap, gap), strict=True):
        met = [floors[j] for j in near]
        pieces = list(_pieces(body, _levels(body, met), storeys))
        head = body.top
        if over := [floor for floor in met if head < floor.top <= head + _DEEPEST_FLOOR]:
            pieces[-1]["top"] = max([floor.top for floor in over])
            if min([floor.bottom for floor in over]) > head + 0.005:
                log.add("gap_bridged", [body.element.guid])
        steel = body.element.steel
        drawn = steel and "redesigned" not in body.element.traits
        columns += (
            steel_column(c, steel) if steel and drawn else replace(c, steel=steel) if steel else c
            for c in map(_column, pieces)
        )
    return _with_stubs(columns)


def _is_bearing(body: Body, flags_are_used: bool, log: FindingLog) -> bool:
    element = body.element
    if element.choices.bearing is not None:
        return element.choices.bearing
    if element.bearing or (element.bearing is False and flags_are_used):
        return element.bearing
    thickness = 2 * body.footprint.area / body.footprint.length * body.matter.core_share
    if "bearing" in element.traits or (body.matter.family == "concrete" and thickness >= 0.11):
        log.add("bearing_guessed", [element.guid])
        return True
    return False


def _legs(part: BaseGeometry, whole: BaseGeometry) -> tuple[Strip, ...]:
    """A short pier runs the way of its wall, though it may be thicker than it is long."""
    legs = centre_lines(part)
    if part is not whole and len(legs) == 1 and legs[0].length < 0.6:
        (leg,), (dx, dy) = legs, enclosing_strip(whole).direction
        if abs(leg.direction[0] * dx + leg.direction[1] * dy) < 0.5:
            return (Strip(leg.at(leg.length / 2, -leg.width / 2), leg.at(leg.length / 2, leg.width / 2), leg.length),)
    return legs


def frame_walls(
    bodies: Sequence[Body], floors: Sequence[Slab | Beam], storeys: Sequence[Storey], gap: float, log: FindingLog
) -> list[Wall]:
    # Some exporters write "not load-bearing" on every wall, which then tells nothing.
    flags_are_used = any(body.element.bearing for body in bodies)
    floors = [floor for floor in floors if _is_level(floor)]
    walls = []
    for body, near in zip(bodies, near_each(bodies, floors, gap, 0.0), strict=True):
        bearing = _is_bearing(body, flags_are_used, log)
        met = [floors[j] for j in near]
        for fields in _pieces(body, _levels(body, [f for f in met if isinstance(f, Slab)] or met), storeys):
            # An opening of full height parts a wall in plan.
            parts = polygons_of(fields["footprint"], 0.005) or [fields["footprint"]]
            legs = tuple(leg for part in parts for leg in _legs(part, fields["footprint"]))
            thickness = max(legs, key=lambda leg: (round(leg.length, 2), leg.width)).width * body.matter.core_share
            walls.append(Wall(**fields, legs=legs, thickness=thickness, bearing=bearing, fk_MPa=body.matter.fk_MPa))
    return walls
