"""Stresses (7.2), crack widths (7.3.4) and deflection (7.4.3)."""

import math
from typing import NamedTuple

from design.codes.ec2.materials import Grades
from design.codes.interface import ServiceMoments
from design.codes.mechanics import STEEL_MODULUS, cracked, uncracked_inertia
from design.model.check import Check
from design.model.section import Section
from design.model.settings import Cracking

CRACK_WIDTH_MM: dict[Cracking, float] = {"minor": 0.4, "harmful": 0.3, "very_harmful": 0.2}


class Ageing(NamedTuple):
    """`lasting` is the quasi-permanent load over the characteristic one."""

    creep: float
    shrinkage: float
    lasting: float


def crack_width(section: Section, stress: float, axis: float, steel: float, grades: Grades) -> float:
    """In mm, under a long-term load that puts this stress in the bars."""
    depth = min(2.5 * (section.h - section.d), (section.h - axis) / 3, section.h / 2)
    ratio, cover = steel * 1e-4 / (section.bw * depth), section.h - section.d - section.bar / 2
    spacing = 3.4 * cover + 0.425 * 0.8 * 0.5 * section.bar / ratio
    if section.pitch > 5 * (cover + section.bar / 2):
        spacing = 1.3 * (section.h - axis)
    stiffening = 0.4 * grades.fctm / ratio * (1 + grades.modular_ratio(0.0) * ratio)
    return spacing * max(stress - stiffening, 0.6 * stress) / STEEL_MODULUS * 1000


def stresses(
    section: Section, moment: float, steel: float, helper: float, grades: Grades, ageing: Ageing, widest_mm: float
) -> tuple[Check, ...]:
    ratio = grades.modular_ratio(ageing.creep * ageing.lasting)
    y, inertia, concrete, bars = cracked(section, moment, steel, helper, ratio)
    values = {"Mk_kNm": moment, "As_cm2": steel, "x_m": y, "I_m4": inertia, "n": ratio}
    width = crack_width(section, bars * ageing.lasting, y, steel, grades)
    cracks = {"sigma_s_MPa": bars * ageing.lasting, "As_cm2": steel, "x_m": y, "diameter_mm": section.bar * 1000}
    return (
        Check("Concrete stress", "EN 1992 7.2(2)", "Mk·x/I ≤ 0.6·fck", values, concrete, 0.6 * grades.fck, "MPa"),
        Check("Steel stress", "EN 1992 7.2(5)", "n·Mk·(d − x)/I ≤ 0.8·fyk", values, bars, 0.8 * grades.fyk, "MPa"),
        Check("Crack width", "EN 1992 7.3.4", "sr,max·(εsm − εcm) ≤ wmax", cracks, width, widest_mm, "mm"),
    )


def deflection(
    section: Section,
    span: float,
    steel: float,
    moments: ServiceMoments,
    grades: Grades,
    ageing: Ageing,
    cantilever: bool,
) -> Check:
    """The worse of the whole sag and of the part after the partitions. The full load sets how far it has cracked."""
    _, centroid, gross = section.gross()
    cracking_moment = grades.fctm * gross / (section.h - centroid) * 1000

    def sag_mm(moment: float, highest: float, creep: float, shrinkage: float, beta: float) -> float:
        ratio = grades.modular_ratio(creep)
        state, whole = cracked(section, 1.0, steel, 0.0, ratio), uncracked_inertia(section, steel, ratio)
        share = 1 - beta * (cracking_moment / highest) ** 2 if highest > cracking_moment else 0.0
        by_load = moment / 1000 * ratio / STEEL_MODULUS * (share / state.inertia + (1 - share) / whole)
        arms = share * (section.d - state.neutral_axis) / state.inertia + (1 - share) * (section.d - centroid) / whole
        by_shrinkage = shrinkage * ratio * steel * 1e-4 * arms
        return (by_load / 4 + by_shrinkage / 2 if cantilever else by_load * 5 / 48 + by_shrinkage / 8) * span**2 * 1000

    lasting = max(moments.total * ageing.lasting, moments.permanent)
    final = sag_mm(lasting, moments.total, ageing.creep, ageing.shrinkage, 0.5)
    # Partitions go up some weeks after the props come out, when about a third of the creep has taken place.
    early = sag_mm(moments.with_partitions, moments.with_partitions, ageing.creep / 3, 0.0, 0.5)
    length, values = (
        span * (2 if cantilever else 1),
        {"L_m": span, "Mqp_kNm": lasting, "final_mm": final, "early_mm": early},
    )
    if 2 * (final - early) > final:
        return Check("Deflection", "EN 1992 7.4.1(5)", "final − early ≤ L/500", values, final - early, 2 * length, "mm")
    return Check("Deflection", "EN 1992 7.4.1(4)", "final ≤ L/250", values, final, 4 * length, "mm")


def span_over_depth(section: Section, span: float, needed: float, steel: float, grades: Grades) -> Check:
    """Expression 7.16 for a simply supported T, which may stand in place of the calculation (7.4.2)."""
    ratio = max(needed * 1e-4 / (section.bw * section.d + (section.b - section.bw) * section.hf), 0.0025)
    root = math.sqrt(grades.fck)
    light = root / 1000 / ratio
    basic = 11 + 1.5 * root * light + 3.2 * root * max(light - 1, 0.0) ** 1.5
    flanged = max(1.1 - 0.1 * section.b / section.bw, 0.8)
    limit = basic * flanged * min(7 / span, 1.0) * min(500 / grades.fyk * steel / max(needed, 1e-6), 1.5)
    values = {"L_m": span, "d_m": section.d, "rho": ratio, "As_needed_cm2": needed, "As_cm2": steel}
    return Check("Deflection", "EN 1992 7.4.2", "L/d ≤ its limit", values, span / section.d, limit, "")
