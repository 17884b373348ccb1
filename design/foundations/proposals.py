"""The first footing for whatever reaches the ground without one: a pad under a column, and a strip under the rest."""

from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from design.concrete.context import Context
from design.foundations.actions import Site
from design.loadpath.loads import GROUND, Loads
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.seats import is_raft
from design.model.building import FOUNDATIONS
from design.model.check import Lean
from design.model.members import Beam, Column, Footing, Member, Wall
from design.model.memory import copied
from design.model.plan import Strip, enclosing_strip, stepped
from design.model.solid import Solid

THINNEST = 0.25
_SMALLEST_PAD, _NARROWEST_STRIP, _LEAST_OVERHANG = 0.6, 0.4, 0.1


def needs_footing(member: Member, path: LoadPath) -> bool:
    """A slab is its own foundation, and so is a ground beam that carries nothing."""
    if isinstance(member, Beam):
        return any(path.received(member.id))
    return member.kind in ("column", "wall", "stair") and bool(len(path.received(GROUND)[member.id].start))


def _legs_under(member: Member, loads: Loads, context: Context) -> tuple[Strip, ...]:
    if isinstance(member, Column):
        (x, y), (dx, dy), section = member.foot, member.section.direction, member.section
        sides = context.pedestals.get(member.id, (section.length, section.width))
        return (Strip((x - dx, y - dy), (x + dx, y + dy), 0.0).resized(*sides),)
    if isinstance(member, Wall | Beam):
        return member.legs
    reach = shapely.multipoints([*loads.start, *loads.end]).convex_hull.buffer(0.1, cap_style="square")
    return (enclosing_strip(reach)._replace(width=0.2),)


def shaped(footing: Footing, plan: BaseGeometry | tuple[Strip, ...], h: float, context: Context) -> Footing:
    """With another outline and depth. A modelled footing keeps its top, and a proposed one its formation."""
    path, legs = context.path, plan if isinstance(plan, tuple) else ()
    parts = [leg.outline() for leg in plan] if isinstance(plan, tuple) else [plan]
    footprint = parts[0] if len(parts) == 1 else shapely.union_all(parts)
    if "raft" in footing.traits and not footing.guids:
        drawn = [m for name in path.received(GROUND) if isinstance(m := path.members[name], Panel) and is_raft(m)]
        loaded = [m.footprint for m in drawn if abs(m.top - footing.top) < 1.5 and any(path.received(m.id))]
        footprint = footprint.difference(shapely.union_all(loaded)) if loaded else footprint
    above = [path.members[name] for name in footing.under]
    formation = path.network.ground.level - context.settings.soil.depth_m
    top = min([footing.top if footing.guids else formation + h, *(member.bottom for member in above)])
    necks = [(_legs_under(member, path.received(GROUND)[member.id], context), member) for member in above]
    neck = sum(leg.length * leg.width * (member.bottom - top) for own, member in necks for leg in own)
    girth = sum(
        2 * (leg.length + leg.width * (member.kind == "column")) * (member.bottom - top)
        for own, member in necks
        for leg in own
    )
    volume = footprint.area * h + neck
    return copied(
        footing,
        solid=Solid.prism(footprint, top - h, top),
        footprint=footprint,
        bottom=top - h,
        top=top,
        volume_m3=volume,
        weight_kN=volume * footing.unit_weight,
        plan=max(legs, key=lambda leg: leg.length) if legs else enclosing_strip(footprint),
        legs=legs,
        neck_m3=neck,
        neck_formwork_m2=girth,
        pedestals=tuple((name, context.pedestals[name]) for name in footing.under if name in context.pedestals),
    )


def first_site(member: Member, leans: Sequence[Lean], unit_weight: float, cover_level: float, context: Context) -> Site:
    """The smallest that is built, or the size that the project file fixes."""
    loads, fixed, is_pad = (
        context.path.received(GROUND)[member.id].times(context.continuity.factor(member.id)),
        member.choices.footing_m,
        isinstance(member, Column),
    )
    legs = _legs_under(member, loads, context)
    if is_pad:
        length, width = (
            stepped(max(side + 2 * _LEAST_OVERHANG, _SMALLEST_PAD)) for side in (legs[0].length, legs[0].width)
        )
        legs = (legs[0].resized(*(fixed[:2] if fixed else (length, width))),)
    else:
        width = (
            fixed[1] if fixed else stepped(max(max(leg.width for leg in legs) + 2 * _LEAST_OVERHANG, _NARROWEST_STRIP))
        )
        legs = tuple(leg._replace(width=width) for leg in legs)
    footing = Footing(
        guids=(),
        name=f"Proposed {'pad' if is_pad else 'strip'} under {member.id}",
        material="concrete",
        storey=FOUNDATIONS,
        solid=member.solid,
        footprint=member.footprint,
        bottom=member.bottom,
        top=member.bottom,
        volume_m3=1.0,
        weight_kN=unit_weight,
        traits=frozenset({"proposed"}),
        choices=member.choices,
        plan=legs[0],
        under=(member.id,),
    )
    return Site(
        shaped(footing, legs, fixed[2] if fixed else THINNEST, context),
        {member.id: loads},
        tuple(leans),
        (),
        cover_level,
    )
