"""Bodies that rest on whatever they touch: stairs, pile caps, and members with nothing below them."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.ground import Ground
from design.loadpath.loads import GROUND
from design.loadpath.shedding import Support, Supports, SurfaceRoute, nearest_pattern
from design.model.members import Member, Stair, Wall
from design.model.plan import Strip, enclosing_strip, first_point, polygons_of
from design.model.solid import Solid

_UPPER_PART = 0.6  # of a stair's height, which may include a balustrade
_HIGHEST_STOOP = 1.5


def _supports_on(target: str, plan: BaseGeometry) -> list[Support]:
    strips = [enclosing_strip(part) for part in polygons_of(plan, 1e-5)]
    return [Support(target, s if s.length > 0.4 else Strip(s.centre, s.centre, s.width)) for s in strips]


@lru_cache(maxsize=64)
def _between(solid: Solid, bottom: float, top: float) -> Solid:
    """Carriers at one level share it."""
    return solid.between(bottom, top)


@lru_cache(maxsize=64)
def _around(part: Solid, plan: BaseGeometry, gap: float) -> BaseGeometry:
    return part.footprint.intersection(plan).buffer(gap + 0.05, join_style="mitre")


def contacts(solid: Solid, plan: BaseGeometry, carrier: Member, gap: float, reach: float) -> list[Support]:
    """Where a body, within its outline `plan`, comes within `gap` of a carrier in plan and `reach` in height."""
    part = _between(solid, carrier.bottom - reach / 2, carrier.top + reach)
    if part.volume <= 1e-9:
        return []
    if not carrier.solid.is_prism and part.gap_to(carrier.solid, 2 * reach) > reach:
        return []
    return _supports_on(carrier.id, _around(part, plan, gap).intersection(carrier.footprint))


def _landings(stair: Stair) -> list[Solid]:
    """Those drawn apart, and the slice at each landing's level of a stair that is drawn in one piece."""
    apart = [solid for solid, is_landing in stair.parts if is_landing]
    levels = (
        z for z in stair.steps.landings if z > stair.bottom + 0.5 and not any(abs(s.top - z) < 0.02 for s in apart)
    )
    return apart + [stair.solid.between(z - stair.steps.landing, z) for z in levels]


def _held_by(bodies: Sequence[Solid], members: Sequence[Member], gap: float, reach: float) -> list[Support]:
    pairs = ((s, m) for s in bodies for m in members if s.volume > 0 and s.footprint.distance(m.footprint) <= gap)
    return [support for solid, member in pairs for support in contacts(solid, solid.footprint, member, gap, reach)]


def _climbs(body: Solid, support: Support) -> bool:
    """Whether a contact runs up the side of a flight, which then only passes the beam or floor."""
    axis = support.axis
    tops = body.heights(np.array([axis.at(0.1 * axis.length), axis.at(0.9 * axis.length)]))[1]
    return bool(abs(tops[1] - tops[0]) > 0.1)


def _overhangs(stair: Stair, found: Sequence[Support]) -> bool:
    return (
        not found
        or shapely.MultiPoint([p for s in found for p in s.axis[:2]]).convex_hull.distance(stair.footprint.centroid)
        > 0.3
    )


def stair_contacts(
    stair: Stair, near: Sequence[Member], bearing: set[str], ground: Ground, gap: float
) -> list[Support]:
    """Flights bear at their ends, on floors and beams. Landings bear on walls and columns too.

    Where that would leave the stair overhanging, its flights are built into the beams and bearing walls beside them.
    If its head reaches nothing, they are built into the columns beside them too.
    """
    bodies, near = [solid for solid, _ in stair.parts], [m for m in near if not isinstance(m, Wall) or m.id in bearing]
    floors = [member for member in near if member.kind not in ("wall", "column")]
    touching = [(support, _climbs(body, support)) for body in bodies for support in _held_by([body], floors, gap, 0.3)]
    found = [support for support, climbs in touching if not climbs]
    # A new steel post is hidden in the wall that held the landing, and takes none of it.
    uprights = [m for m in near if m.kind in ("wall", "column") and not (m.steel and m.proposed)]
    upper = stair.bottom + _UPPER_PART * (stair.top - stair.bottom)
    arrives = any(member.top > upper for member in floors if any(s.target == member.id for s in found))
    for landing in _landings(stair):
        held = _held_by([landing], [m for m in uprights if m.bottom <= landing.bottom - 0.1], gap, 0.05)
        found, arrives = found + held, arrives or (bool(held) and landing.top > upper)
    foot = stair.solid.between(stair.bottom, stair.bottom + 0.15).footprint
    if not foot.is_empty and ground.is_at(first_point(foot.centroid), stair.bottom):
        # The head of a stair that turns back is beside its foot in plan.
        low = {member.id for member in floors if member.bottom < stair.bottom + 0.3}
        on_something = any(foot.distance(shapely.LineString(s.axis[:2])) < 0.3 for s in found if s.target in low)
        found += [] if on_something else _supports_on(GROUND, foot)
    if _overhangs(stair, found):
        found += [support for support, climbs in touching if climbs]
    if _overhangs(stair, found):
        found += _held_by(bodies, [m for m in near if m.kind == "wall" and m.bottom < stair.top - 0.5], gap, 0.05)
    elif not arrives and stair.top - stair.bottom > _HIGHEST_STOOP:
        found += _held_by(bodies, [m for m in uprights if m.bottom < upper < m.top], gap, 0.05)
    return found


def contact_route(plan: BaseGeometry, found: Sequence[Support]) -> SurfaceRoute:
    supports = Supports(found)
    return SurfaceRoute(nearest_pattern(plan, supports, None).shed, supports)
