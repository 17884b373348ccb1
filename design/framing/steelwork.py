"""Steel bars as members: beams on their own axis, columns about their web, and braces."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from design.framing.overlaps import Body, member_fields
from design.model.members import Beam, BeamPiece, Brace, Column, Member
from design.model.nearby import near_each
from design.model.plan import Strip, enclosing_strip
from design.model.steel import STEEL_KN_M3, Steel

Bar = TypeVar("Bar", bound=Member)
_LEAST_RISE, _FLATTEST_BRACE = 1.5, 0.33  # the second is a sine
_STEEPEST = {"beam": 0.98, "column": 0.87}


def _fields(body: Body) -> dict:
    place = {"solid": body.solid, "footprint": body.footprint, "bottom": body.bottom, "top": body.top}
    return member_fields([body]) | place | {"steel": body.element.steel}


def steel_beam(body: Body, steel: Steel) -> Beam:
    (start, end), profile = steel.ends, steel.profile
    axis = Strip(start[:2], end[:2], enclosing_strip(body.footprint).width)
    rise, (b, h) = end[2] - start[2], (profile.h, profile.b) if steel.on_its_side else (profile.b, profile.h)
    cos, depth, soffits = axis.length / steel.length, body.top - body.bottom, (body.bottom, body.bottom)
    if abs(rise) > 0.02:
        depth = h / max(cos, 0.3)
        soffits = start[2] - depth / 2, end[2] - depth / 2
    beam = Beam(
        **_fields(body),
        legs=(axis,),
        pieces=(BeamPiece(0.0, axis.length, b, h),),
        soffits=soffits,
        depth=depth,
        irregular="it slopes by more than 30°" * (cos < 0.86),
    )
    return with_steel(beam, steel) if "redesigned" in beam.traits else beam


def _section(column: Column, steel: Steel) -> Strip:
    (x, y), web = column.section.centre, steel.web[:2]
    dx, dy = web if math.hypot(*web) > 0.1 else column.section.direction  # a squat one may be read as lying down
    return Strip((x - dx, y - dy), (x + dx, y + dy), 0.0).resized(*(steel.casing or (steel.profile.h, steel.profile.b)))


def steel_column(column: Column, steel: Steel) -> Column:
    """As it was drawn. Its `section` runs along its web, which may be the shorter side."""
    return replace(column, steel=steel, section=_section(column, steel), shape="other")


def with_steel(member: Bar, steel: Steel, concrete_kN_m3: float = 25.0) -> Bar:
    """At the weight of another section. A beam keeps its top, and a column its centre."""
    profile, changes = steel.profile, dict[str, object]()
    length = member.top - member.bottom if isinstance(member, Column) else steel.length
    casing = (math.prod(steel.casing) - profile.area) * length if steel.casing else 0.0
    if isinstance(member, Column):
        section = _section(member, steel)
        shape = "rectangle" if steel.casing else "other"
        changes = {"section": section, "shape": shape, "drop": None}
    elif isinstance(member, Beam):
        steel, piece = steel._replace(web=(0.0, 0.0, 1.0)), BeamPiece(0.0, member.length, profile.b, profile.h)
        changes = {"pieces": (piece,), "bottom": min(member.soffits) + member.depth - profile.h}
    return replace(
        member,
        steel=steel,
        material="composite" if steel.casing else "steel",
        volume_m3=casing or profile.area * length,
        weight_kN=profile.area * length * STEEL_KN_M3 + casing * concrete_kN_m3,
        **changes,  # type: ignore[arg-type]
    )


def find_braces(bodies: Sequence[Body]) -> list[int]:
    """The inclined steel bars that are not rafters or stringers: no slope, stair or purlins lie along them."""

    def is_inclined(body: Body) -> bool:
        steel, role = body.element.steel, body.element.role
        if steel is None or role not in _STEEPEST or body.element.choices.role:
            return False
        rise = abs(steel.ends[1][2] - steel.ends[0][2])
        return rise >= _LEAST_RISE and _FLATTEST_BRACE <= rise / steel.length <= _STEEPEST[role]

    inclined = [i for i, body in enumerate(bodies) if is_inclined(body)]
    others = (
        [b for b in bodies if b.element.role in ("slab", "stair", "beam") and not is_inclined(b)] if inclined else []
    )
    found = []
    for i, near in zip(inclined, near_each([bodies[i] for i in inclined], others, 0.05, 0.0), strict=True):
        bar = bodies[i].solid
        middle = bar.between(bar.bottom + 0.25 * (bar.top - bar.bottom), bar.top - 0.25 * (bar.top - bar.bottom))
        if not any(middle.gap_to(others[j].solid, 0.2) < 0.08 for j in near):
            found.append(i)
    return found


def frame_braces(bodies: Sequence[Body]) -> list[Brace]:
    return [Brace(**_fields(body)) for body in bodies]
