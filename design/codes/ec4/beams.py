"""A steel beam that acts with the slab over it, in sagging."""

import math
from typing import NamedTuple

import numpy as np

from design.codes.ec3.sections import E
from design.model.check import Check
from design.model.plan import Array
from design.model.profiles import Profile

_SLIP = 0.3  # of an unpropped beam
_COT_THETA = 2.0


def secant_modulus(fck: float) -> float:
    """Ecm in MPa."""
    return float(22_000 * ((fck + 8) / 10) ** 0.3)


def effective_side(span: float, room: float) -> float:
    """The slab that works on one side (5.4.1.2)."""
    return min(span / 8, room)


def least_degree(fy: float, span: float) -> float:
    """With ductile studs and equal flanges (6.6.1.2)."""
    return 1.0 if span > 25 else max(1 - 355 / fy * (0.75 - 0.03 * span), 0.4)


class Elastic(NamedTuple):
    """In units of steel. `axis` is the depth of the neutral axis from the top of the slab."""

    inertia: float
    axis: float


class Composite(NamedTuple):
    """Only the `hc` of concrete above the ribs counts. Strengths are design values."""

    profile: Profile
    fyd: float
    width: float
    hc: float
    hp: float
    fcd: float

    @property
    def steel_force(self) -> float:
        return 1000 * self.fyd * self.profile.area

    @property
    def full_force(self) -> float:
        """In the slab, at full connection."""
        return min(self.steel_force, 850 * self.fcd * self.width * self.hc)

    def moment(self, connection: Array | float) -> Array:
        """By plastic equilibrium, for this force in the studs. The steel's neutral axis may fall anywhere in it."""
        force, slices = np.minimum(connection, self.full_force), self.profile.from_top
        squeezed = slices.moment_of((self.steel_force - force) / (2000 * self.fyd))
        arm = self.hp + self.hc - force / (1700 * self.fcd * self.width)
        return force * arm + 1000 * self.fyd * (slices.moments[-1] - 2 * squeezed)

    def elastic(self, ratio: float) -> Elastic:
        """For a modular ratio. Concrete in tension is left out."""
        p, width = self.profile, self.width / ratio
        depth = self.hc + self.hp + p.h / 2
        cracked = p.area / width * (math.sqrt(1 + 2 * width * depth / p.area) - 1)
        block = min(cracked, self.hc)
        axis = (p.area * depth + width * block**2 / 2) / (p.area + width * block)
        concrete = width * block * (block**2 / 12 + (axis - block / 2) ** 2)
        return Elastic(p.y.inertia + p.area * (depth - axis) ** 2 + concrete, axis)

    def flexibility(self, ratio: float, degree: float) -> float:
        """1/EI, with the slip of a partial connection."""
        whole, bare = 1 / self.elastic(ratio).inertia, 1 / self.profile.y.inertia
        return (whole + _SLIP * (1 - min(degree, 1.0)) * (bare - whole)) / E

    def shrinkage_curvature(self, strain: float, ratio: float) -> float:
        section = self.elastic(ratio)
        return max(strain * self.width * self.hc / ratio * (section.axis - self.hc / 2) / section.inertia, 0.0)


def degree_check(connection: float, section: Composite, fy: float, span: float) -> Check:
    degree, least = min(connection / section.full_force, 1.0), least_degree(fy, span)
    values = {"Nc_kN": connection, "Ncf_kN": section.full_force, "Le_m": span}
    formula = "η ≥ max(1 − 355/fy·(0.75 − 0.03·Le), 0.4)"
    return Check("Degree of connection", "EN 1994-1-1 6.6.1.2", formula, values, least, degree, "", "", True)


def transverse_steel(flow: float, fyd: float) -> float:
    """In cm²/m, across a plane that takes this shear in kN/m (6.6.6.2)."""
    return 10 * flow / (fyd * _COT_THETA)


def flange_struts(flow: float, hc: float, fck: float, fcd: float) -> Check:
    """The sheet is not counted."""
    limit = 0.6 * (1 - fck / 250) * fcd * _COT_THETA / (1 + _COT_THETA**2)
    values, formula = {"flow_kN_m": flow, "hf_m": hc}, "vEd ≤ ν·fcd·sin θ·cos θ, with cot θ = 2"
    return Check("Struts in the slab", "EN 1994-1-1 6.6.6.2", formula, values, flow / hc / 1000, limit, "MPa")
