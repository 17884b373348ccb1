"""Rectangular and T sections in simple bending, at the ultimate limit state and in service."""

import math
from typing import NamedTuple

from design.codes.bael.materials import MODULAR_RATIO, STEEL_MODULUS, Strengths, steel_stress_limit
from design.model.check import Check
from design.model.section import Section
from design.model.settings import Cracking

_CONCRETE_STRAIN = 3.5e-3
_MOST_ON_COMPRESSION_STEEL = 0.4  # share of the moment, B.6.6,1


def _block(section: Section, depth: float, fbu: float) -> tuple[float, float]:
    """Force (MN) of a stress block of this depth, and its moment about the tension steel."""
    flange = min(depth, section.hf)
    web, wings = section.bw * depth * fbu, (section.b - section.bw) * flange * fbu
    return web + wings, web * (section.d - depth / 2) + wings * (section.d - flange / 2)


def _at_yield(section: Section, strengths: Strengths) -> tuple[float, float, float]:
    """With the tension steel just yielding: the block's force and moment, and the compression steel's stress."""
    axis = section.d * _CONCRETE_STRAIN / (_CONCRETE_STRAIN + strengths.fsu / STEEL_MODULUS)
    stress = min(strengths.fsu, STEEL_MODULUS * _CONCRETE_STRAIN * (axis - section.d2) / axis)
    return *_block(section, 0.8 * axis, strengths.fbu), max(stress, 1.0)


def required_steel(section: Section, mu: float, strengths: Strengths) -> tuple[float, float]:
    """Tension and compression steel for an ultimate moment (A.4.3)."""
    moment, fbu, d = mu / 1000, strengths.fbu, section.d
    limit_force, limit_moment, compression_stress = _at_yield(section, strengths)
    if moment > limit_moment:
        couple = (moment - limit_moment) / max(d - section.d2, 0.01)
        return (limit_force + couple) / strengths.fsu * 1e4, couple / compression_stress * 1e4
    width = section.b
    if moment > _block(section, section.hf, fbu)[1]:
        moment -= (section.b - section.bw) * section.hf * fbu * (d - section.hf / 2)
        width = section.bw
    depth = d * (1 - math.sqrt(1 - 2 * moment / (width * d * d * fbu)))
    return _block(section, depth, fbu)[0] / strengths.fsu * 1e4, 0.0


def bending(section: Section, mu: float, steel: float, compression_steel: float, strengths: Strengths) -> Check:
    """The ultimate moment against what the bars provided resist."""
    force = steel * 1e-4 * strengths.fsu
    limit_force, limit_moment, compression_stress = _at_yield(section, strengths)
    if force > limit_force:
        couple = min(force - limit_force, compression_steel * 1e-4 * compression_stress)
        resisted = limit_moment + couple * max(section.d - section.d2, 0.0)
        resisted = min(resisted, limit_moment / (1 - _MOST_ON_COMPRESSION_STEEL))
    else:
        depth = force / (section.b * strengths.fbu)
        if depth > section.hf:
            depth = (force / strengths.fbu - (section.b - section.bw) * section.hf) / section.bw
        resisted = _block(section, depth, strengths.fbu)[1]
    values = {"b_m": section.b, "bw_m": section.bw, "d_m": section.d, "As_cm2": steel, "Asc_cm2": compression_steel}
    return Check("Bending", "BAEL A.4.3", "Mu ≤ As·fsu·z", values, mu, resisted * 1000, "kN·m")


def minimum_steel(section: Section, strengths: Strengths) -> float:
    """Steel that carries the cracking moment (A.4.2): 0.23 b d ft28 / fe in a rectangle."""
    if section.b <= section.bw:
        return 0.23 * section.b * section.d * strengths.ft28 / strengths.fe * 1e4
    _, centroid, inertia = section.gross()
    return inertia / (0.81 * section.h * (section.h - centroid)) * strengths.ft28 / strengths.fe * 1e4


class ServiceState(NamedTuple):
    neutral_axis: float
    inertia: float
    concrete_stress: float
    steel_stress: float


def service_state(section: Section, moment: float, steel: float, compression_steel: float = 0.0) -> ServiceState:
    """Stresses in the cracked elastic section, with n = 15 (A.4.5,1)."""
    tension, compression = MODULAR_RATIO * steel * 1e-4, MODULAR_RATIO * compression_steel * 1e-4

    def neutral_axis(width: float, wings: float) -> float:
        area = wings + tension + compression
        first_moment = wings * section.hf / 2 + tension * section.d + compression * section.d2
        return (math.sqrt(area * area + 2 * width * first_moment) - area) / width

    y = neutral_axis(section.b, 0.0)
    if y > section.hf:
        y = neutral_axis(section.bw, (section.b - section.bw) * section.hf)
    inertia = (section.b * y**3 - (section.b - section.bw) * max(y - section.hf, 0.0) ** 3) / 3
    inertia += tension * (section.d - y) ** 2 + compression * (y - section.d2) ** 2
    gradient = moment / 1000 / inertia
    return ServiceState(y, inertia, gradient * y, MODULAR_RATIO * gradient * (section.d - y))


def service_stresses(
    section: Section, moment: float, steel: float, compression_steel: float, strengths: Strengths, cracking: Cracking
) -> tuple[Check, ...]:
    """Concrete stress, and steel stress where cracking is harmful."""
    y, inertia, concrete, bars = service_state(section, moment, steel, compression_steel)
    values = {"Mser_kNm": moment, "As_cm2": steel, "y_m": y, "I_m4": inertia}
    formula = "Mser·y/I ≤ 0.6·fc28"
    checks = (Check("Concrete stress", "BAEL A.4.5,2", formula, values, concrete, 0.6 * strengths.fc28, "MPa"),)
    if cracking == "minor":
        return checks
    limit = steel_stress_limit(strengths, cracking)
    return *checks, Check("Steel stress", "BAEL A.4.5,3", "15·Mser·(d − y)/I ≤ ξ", values, bars, limit, "MPa")


def flange_overhang(span: float, clear_distance: float) -> float:
    """Width of slab that works with a rib, on one side (A.4.1,3)."""
    return max(min(span / 10, clear_distance / 2), 0.0)
