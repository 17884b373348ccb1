"""Bodies that rest on whatever they touch: stairs, pile caps, and members with nothing below them."""

from collections.abc import Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.ground import Ground
from design.loadpath.loads import GROUND
from design.loadpath.shedding import Support, Supports, SurfaceRoute, nearest_pattern
from design.model.members import Member, Stair, Wall
from design.model.plan import Strip, enclosing_strip, first_point, polygons_of
from design.model.solid import Solid


def _supports_on(target: str, plan: BaseGeometry) -> list[Support]:
    strips = [enclosing_strip(part) for part in polygons_of(plan, 1e-5)]
    return [Support(target, s if s.length > 0.4 else Strip(s.centre, s.centre, s.width)) for s in strips]


def contacts(solid: Solid, plan: BaseGeometry, carrier: Member, gap: float, reach: float) -> list[Support]:
    """Where a body, within its outline `plan`, comes within `gap` of a carrier in plan and `reach` in height."""
    part = solid.between(carrier.bottom - reach / 2, carrier.top + reach)
    if part.volume <= 1e-9:
        return []
    if not carrier.solid.is_prism and part.gap_to(carrier.solid, 2 * reach) > reach:
        return []
    near = part.footprint.intersection(plan).buffer(gap + 0.05, join_style="mitre")
    return _supports_on(carrier.id, near.intersection(carrier.footprint))


def stair_contacts(
    stair: Stair, near: Sequence[Member], bearing: set[str], ground: Ground, gap: float
) -> list[Support]:
    """Flights bear at their ends, on floors and beams. Landings bear on walls and columns too."""
    found = []
    for solid, is_landing in stair.parts:
        for member in near:
            upright = member.kind in ("wall", "column")
            if upright and (not is_landing or member.bottom > solid.bottom - 0.1):
                continue
            if (not isinstance(member, Wall) or member.id in bearing) and solid.footprint.distance(
                member.footprint
            ) <= gap:
                found += contacts(solid, solid.footprint, member, gap, 0.25 * (not upright) + 0.05)
    foot = stair.solid.between(stair.bottom, stair.bottom + 0.15).footprint
    if not foot.is_empty and ground.is_at(first_point(foot.centroid), stair.bottom):
        on_something = any(foot.distance(shapely.LineString(support.axis[:2])) < 0.3 for support in found)
        found += [] if on_something else _supports_on(GROUND, foot)
    return found


def contact_route(plan: BaseGeometry, found: Sequence[Support]) -> SurfaceRoute:
    supports = Supports(found)
    return SurfaceRoute(nearest_pattern(plan, supports, None).shed, supports)
