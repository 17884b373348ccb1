"""Growing a footing until it passes: wider for the soil, and deeper for its concrete."""

import math

from design.concrete.context import Context
from design.foundations.actions import Site
from design.foundations.checks import SOIL_CHECKS
from design.foundations.footings import design_footing, legs_of
from design.foundations.proposals import shaped
from design.model.check import Check, MemberDesign
from design.model.members import Footing
from design.model.plan import STEP, stepped

_WIDEST_OVERHANG, _DEEPEST, _MOST_TRIALS = 4.0, 2.5, 60
_CROWDED_KG_M3 = 180.0


def _wider(site: Site, design: MemberDesign, check: Check, is_plate: bool) -> float:
    """What to add to each side. It errs low, so that the first size to pass is the smallest."""
    footing, power = site.footing, 1.0 if design.method.startswith("strip") else 0.5
    across = (
        4 * footing.footprint.area / footing.footprint.length
        if is_plate
        else min(leg.width for leg in legs_of(footing))
    )
    # A moment's part of the pressure, and any check but bearing, falls faster than the area grows.
    ratio = min(check.ratio, 4.0) ** (power * (0.6 if check.name == "Bearing" else 0.3))
    return max(math.floor(across * (ratio - 1) / STEP), 2 if is_plate else 1) * STEP


def _widened(footing: Footing, design: MemberDesign, more: float, h: float, context: Context) -> Footing:
    if design.method.startswith("strip"):
        return shaped(
            footing, tuple(leg._replace(width=stepped(leg.width + more)) for leg in legs_of(footing)), h, context
        )
    plan = footing.plan
    if footing.footprint.area < 0.98 * plan.length * plan.width:
        return shaped(footing, footing.footprint.buffer(more / 2, join_style="mitre"), h, context)
    return shaped(footing, (plan.resized(stepped(plan.length + more), stepped(plan.width + more)),), h, context)


def grown(site: Site, design: MemberDesign, context: Context) -> tuple[Site, MemberDesign]:
    """From its design so far, until it passes, its own weight would use up the soil, or it would not be built."""
    added = 0.0
    for _ in range(_MOST_TRIALS):
        failing, footing = [check for check in design.checks if not check.holds], site.footing
        h, is_plate = footing.solid.volume / footing.footprint.area, "plate" in design.method
        soil = max((c for c in failing if c.name in SOIL_CHECKS), key=lambda check: check.ratio, default=None)
        concrete = max((c for c in failing if c.name not in SOIL_CHECKS), key=lambda check: check.ratio, default=None)
        more = _wider(site, design, soil, is_plate) if soil and soil.name != "Flotation" else 0.0
        # A plate that is far too thin lifts off round the moments on it, and no width would stop that.
        if concrete and (
            added + more / 2 > _WIDEST_OVERHANG or (is_plate and soil and soil.where and concrete.ratio > 1.3)
        ):
            more = 0.0
        if concrete and concrete.name == "Rigidity":
            h = stepped(h + concrete.demand - concrete.limit)
        elif concrete or (soil and soil.name == "Flotation"):
            h = stepped(max(h + STEP, h * min((concrete or failing[0]).ratio, 2.0) ** 0.45))
        crowding = design.rebar_kg / footing.solid.volume / _CROWDED_KG_M3 if is_plate and footing.proposed else 0.0
        if not failing and crowding > 1:
            h = stepped(max(h + STEP, h * crowding**0.45))
        added += more / 2
        if (
            (not failing and crowding <= 1)
            or added > _WIDEST_OVERHANG
            or h > _DEEPEST
            or footing.unit_weight * h >= design.checks[0].limit
        ):
            break
        site = site._replace(footing=_widened(footing, design, more, stepped(h), context))
        design = design_footing(site, context)
    return site, design
