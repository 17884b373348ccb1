"""Solid slabs: moments on four supports (annex E.3), continuity (A.8.2,32) and least steel (B.7.4)."""

from design.analysis.plates import ONE_WAY_RATIO, centre_moments
from design.codes.bael.materials import Strengths
from design.model.check import Check
from design.model.settings import Cracking

_FIRE_THICKNESS = {0: 0.05, 30: 0.06, 60: 0.07, 90: 0.09, 120: 0.11}


def two_way_moments(lx: float, ly: float, load: float, poisson: float = 0.0) -> tuple[float, float]:
    """Mx and My per metre in a simply supported panel, where lx is the short side."""
    if lx / ly < ONE_WAY_RATIO:
        mx = load * lx**2 / 8
        return mx, mx / 4
    mu_x, mu_y = centre_moments(round(lx / ly, 4), poisson)
    return mu_x * load * lx**2, max(mu_y, mu_x / 4) * load * lx**2


def design_moments(lx: float, ly: float, service: bool) -> tuple[float, float]:
    """Under one kN/m². Poisson's ratio is 0.2 in service, and zero once cracked."""
    return two_way_moments(lx, ly, 1.0, 0.2 if service else 0.0)


def continuity_factors(continuous_ends: int, one_way: bool, moderate_load: bool) -> tuple[float, float, float]:
    """Shares of the free moment for the span, a continuous support and an end support.

    Fixed shares rely on a moderate imposed load. Past it, span and support are each given their upper bound.
    """
    if not moderate_load:
        return 1.0, 1.0, 0.3
    if one_way:
        return (1.0, 0.95, 0.75)[continuous_ends], 0.6 if continuous_ends == 1 else 0.5, 0.15
    return (1.0, 0.85, 0.75)[continuous_ends], 0.5, 0.3


def minimum_steel(h: float, ratio: float, main: bool, strengths: Strengths) -> float:
    """In cm² per metre, for `ratio` = lx / ly."""
    least = (0.0006 if strengths.fe >= 500 else 0.0008) * h * 1e4
    return least * (3 - max(ratio, ONE_WAY_RATIO)) / 2 if main else least


def spacing_limit(h: float, main: bool, cracking: Cracking, point_loads: bool) -> float:
    if cracking == "very_harmful":
        return min(1.5 * h, 0.20)
    if cracking == "harmful" or (main and point_loads):
        return min(2 * h, 0.25)
    return min(3 * h, 0.33) if main or point_loads else min(4 * h, 0.45)


def fire_thickness(h: float, minutes: int) -> Check:
    least = _FIRE_THICKNESS[minutes]
    values = {"minutes": minutes}
    return Check("Thickness for fire", "DTU Feu béton", "h ≥ h_min", values, least, h, "m", detailing=True)


def topping_mesh(rib_spacing: float, strengths: Strengths) -> float:
    """In cm² per metre across the ribs (B.6.8,423)."""
    return 4 * max(rib_spacing * 100, 50) / strengths.fe
