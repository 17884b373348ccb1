"""Soil: its push on a wall, its bearing capacity, and the settlement of a footing."""

import math

from design.loads.cases import GAMMA_G, GAMMA_Q
from design.model.settings import SoilSettings

WATER_KN_M3 = 10.0
_USUAL_FRICTION_DEG = 30.0
_POISSON = 0.3


def active_coefficient(phi_deg: float) -> float:
    return math.tan(math.radians(45 - phi_deg / 2)) ** 2


def friction_deg(soil: SoilSettings) -> float:
    return _USUAL_FRICTION_DEG if soil.phi_deg is None else soil.phi_deg


def water_pressure(soil: SoilSettings, depth: float) -> float:
    return 0.0 if soil.water_depth_m is None else WATER_KN_M3 * max(depth - soil.water_depth_m, 0.0)


def lateral_pressure(soil: SoilSettings, depth: float) -> tuple[float, float]:
    """Ultimate and service, at a depth below the ground. Cohesion is not counted on."""
    phi, water = friction_deg(soil), water_pressure(soil, depth)
    factor = active_coefficient(phi) if soil.earth_pressure == "active" else 1 - math.sin(math.radians(phi))
    lasting, passing = factor * (soil.unit_weight_kN_m3 * depth - water) + water, factor * soil.surcharge_kN_m2
    return GAMMA_G * lasting + GAMMA_Q * passing, lasting + passing


def bearing_factors(phi_deg: float) -> tuple[float, float, float]:
    """Nγ, Nq and Nc (EN 1997-1, annex D)."""
    if phi_deg < 0.1:
        return 0.0, 1.0, math.pi + 2
    tan = math.tan(math.radians(phi_deg))
    nq = math.exp(math.pi * tan) / active_coefficient(phi_deg)
    return 2 * (nq - 1) * tan, nq, (nq - 1) / tan


def allowable_pressure(soil: SoilSettings, width: float, length: float, depth: float) -> float:
    """The one given, or else the net ultimate pressure over the safety factor, plus the soil that was dug out."""
    if not soil.bears_by_formula:
        return soil.allowable_kN_m2
    phi, (width, length) = friction_deg(soil), sorted((width, length))
    (n_gamma, nq, nc), ratio = bearing_factors(phi), width / length
    sq = 1 + ratio * math.sin(math.radians(phi))
    sc = (sq * nq - 1) / (nq - 1) if nq > 1 else 1 + 0.2 * ratio
    overburden = soil.unit_weight_kN_m3 * depth - water_pressure(soil, depth)
    under = soil.unit_weight_kN_m3 - (water_pressure(soil, depth + width) - water_pressure(soil, depth)) / width
    # Past a few metres of width it is settlement that limits a footing, so more width earns nothing.
    by_weight = 0.5 * under * min(width, 3.0) * n_gamma * (1 - 0.3 * ratio)
    ultimate = by_weight + overburden * nq * sq + soil.cohesion_kN_m2 * nc * sc
    return overburden + (ultimate - overburden) / soil.safety_factor


def settlement_mm(pressure: float, width: float, length: float, modulus_MPa: float) -> float:
    """Of a rigid rectangle on an elastic half-space: 0.79 of that at the centre of a flexible one."""
    width, length = sorted((width, length))
    ratio = min(length / width, 10.0)
    at_centre = 2 / math.pi * (math.asinh(ratio) + ratio * math.asinh(1 / ratio))
    return 0.79 * at_centre * pressure * width * (1 - _POISSON**2) / modulus_MPa
