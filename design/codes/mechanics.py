"""The mechanics of a reinforced section, which the codes share. Each code brings its own strengths and limits."""

import math
from typing import NamedTuple

from design.model.check import Check
from design.model.section import Section

STEEL_MODULUS = 200_000.0
CRUSHING_STRAIN = 3.5e-3
_MOST_ON_COMPRESSION_STEEL = 0.4  # share of the moment


class Law(NamedTuple):
    """Design strengths. `deepest_axis` is the x/d past which compression steel is used."""

    concrete: float
    steel: float
    deepest_axis: float
    steel_strain: float


def yield_depth(steel: float) -> float:
    """The x/d at which the tension steel just yields."""
    return CRUSHING_STRAIN / (CRUSHING_STRAIN + steel / STEEL_MODULUS)


def _block(section: Section, depth: float, stress: float) -> tuple[float, float]:
    """Force (MN) of a stress block of this depth, and its moment about the tension steel."""
    flange = min(depth, section.hf)
    web, wings = section.bw * depth * stress, (section.b - section.bw) * flange * stress
    return web + wings, web * (section.d - depth / 2) + wings * (section.d - flange / 2)


def _at_limit(section: Section, law: Law) -> tuple[float, float, float]:
    """With the neutral axis at its deepest: the block's force and moment, and the compression steel's stress."""
    axis = section.d * law.deepest_axis
    stress = min(law.steel, STEEL_MODULUS * CRUSHING_STRAIN * (axis - section.d2) / axis)
    return *_block(section, 0.8 * axis, law.concrete), max(stress, 1.0)


def required_steel(section: Section, mu: float, law: Law) -> tuple[float, float]:
    """Tension and compression steel for an ultimate moment."""
    moment, stress, d = mu / 1000, law.concrete, section.d
    limit_force, limit_moment, compression_stress = _at_limit(section, law)
    if moment > limit_moment:
        couple = (moment - limit_moment) / max(d - section.d2, 0.01)
        return (limit_force + couple) / law.steel * 1e4, couple / compression_stress * 1e4
    width = section.b
    if moment > _block(section, section.hf, stress)[1]:
        moment -= (section.b - section.bw) * section.hf * stress * (d - section.hf / 2)
        width = section.bw
    depth = d * (1 - math.sqrt(1 - 2 * moment / (width * d * d * stress)))
    return _block(section, depth, stress)[0] / law.steel * 1e4, 0.0


def bending(section: Section, mu: float, steel: float, helper: float, law: Law, clause: str, formula: str) -> Check:
    """The ultimate moment against what the bars resist. `helper` is the compression steel."""
    force = steel * 1e-4 * law.steel
    limit_force, limit_moment, compression_stress = _at_limit(section, law)
    if force > limit_force:
        couple = min(force - limit_force, helper * 1e-4 * compression_stress)
        resisted = limit_moment + couple * max(section.d - section.d2, 0.0)
        resisted = min(resisted, limit_moment / (1 - _MOST_ON_COMPRESSION_STEEL))
    else:
        depth = force / (section.b * law.concrete)
        if depth > section.hf:
            depth = (force / law.concrete - (section.b - section.bw) * section.hf) / section.bw
        resisted = _block(section, depth, law.concrete)[1]
    values = {"b_m": section.b, "bw_m": section.bw, "d_m": section.d, "As_cm2": steel, "Asc_cm2": helper}
    values["z_m"] = resisted / force if force else section.d
    return Check("Bending", clause, formula, values, mu, resisted * 1000, "kN·m")


class Cracked(NamedTuple):
    neutral_axis: float
    inertia: float
    concrete_stress: float
    steel_stress: float


def cracked(section: Section, moment: float, steel: float, helper: float, modular_ratio: float) -> Cracked:
    """Stresses in the cracked elastic section."""
    tension, compression = modular_ratio * steel * 1e-4, modular_ratio * helper * 1e-4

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
    return Cracked(y, inertia, gradient * y, modular_ratio * gradient * (section.d - y))


def uncracked_inertia(section: Section, steel: float, modular_ratio: float) -> float:
    area, centroid, inertia = section.gross()
    bars = modular_ratio * steel * 1e-4
    return inertia + area * bars / (area + bars) * (section.d - centroid) ** 2


class Strut(NamedTuple):
    """A column bent in one plane, in which its section is `side` deep and its effective depth is `d`.

    `moment` is the first-order one at mid-height, and `lasting` the share of the load that is permanent.
    """

    side: float
    d: float
    length: float
    free_length: float
    slenderness: float
    nu: float
    moment: float
    lasting: float
    area: float
    steel: float


def curvature_offset(strut: Strut, law: Law, creep_factor: float) -> float:
    """The sideways deflection at the nominal curvature, which falls as the load nears the squash load."""
    squash = strut.area * law.concrete * 1000
    full = 1 + strut.steel * law.steel / 10 / squash
    reduction = min(max((full - strut.nu / squash) / (full - 0.4), 0.0), 1.0)
    return reduction * creep_factor * law.steel / STEEL_MODULUS / (0.45 * strut.d) * strut.free_length**2 / 10
