"""A composite slab, per metre of width: the sheet under wet concrete, then the two together."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from design.codes.ec3.sections import E
from design.model.check import Check
from design.model.decks import DeckSlab
from design.model.plan import Array

SITE_KN_M2, WORKING_M = 0.75, 3.0  # the load is twice that in a working area this long (EN 1991-1-6 4.11.2)
WET_EXTRA_KN_M3 = 1.0
_GAMMA_VS = 1.25
_CLAUSE = "EN 1994-1-1"
# Sagging, hogging, the largest reaction and deflection, for one span and for two equal ones.
_ONE_SPAN, _TWO_SPANS = (1 / 8, 0.0, 0.5, 5 / 384), (0.096, 1 / 8, 1.25, 1 / 185)


def while_wet(slab: DeckSlab, span: float, continuous: bool, concrete_kN_m3: float) -> Iterator[Check]:
    """Wet concrete is a variable load. Past a sag of a tenth of the slab, 0.7 of that sag is added as concrete."""
    sheet, wet = slab.sheet, concrete_kN_m3 + WET_EXTRA_KN_M3
    sagging, hogging, reaction, sag = _TWO_SPANS if continuous else _ONE_SPAN
    softness, concrete = sag * span**4 / (E * sheet.Ip_cm4_m * 1e-8), wet * slab.mean_thickness
    deflection = softness * (concrete + sheet.weight_kN_m2)
    ponding = 0.7 * deflection * (deflection > slab.h / 10)
    concrete, deflection = concrete + wet * ponding, deflection + softness * wet * ponding
    part = min(WORKING_M / span, 1.0)
    load = 1.35 * sheet.weight_kN_m2 + 1.5 * (concrete + SITE_KN_M2 * (1 + part * (2 - part)))
    values = {"L_m": span, "w_kN_m2": load, "ponding_mm": 1000 * ponding}
    moment, over, pressed = sagging * load * span**2, hogging * load * span**2, reaction * load * span
    yield Check("Wet: bending", f"{_CLAUSE} 9.5", "MEd ≤ MRd", values, moment, sheet.sagging_kNm_m, "kN·m/m")
    # An end support has about half of the resistance of an inner one.
    web = sheet.reaction_kN_m / (1 if continuous else 2)
    yield Check("Wet: web reaction", "EN 1993-1-3 6.1.7", "FEd ≤ Rw,Rd", values, pressed, web, "kN/m")
    if continuous:
        both = over / sheet.hogging_kNm_m + pressed / web
        yield Check("Wet: hogging", f"{_CLAUSE} 9.5", "MEd ≤ MRd", values, over, sheet.hogging_kNm_m, "kN·m/m")
        yield Check("Wet: moment with reaction", "EN 1993-1-3 6.1.11", "M/MRd + F/Rw,Rd ≤ 1.25", values, both, 1.25, "")
    yield Check("Wet: deflection", f"{_CLAUSE} 9.6", "δ ≤ L/180", values, 1000 * deflection, 1000 * span / 180, "mm")


class Hardened(NamedTuple):
    """Areas are in m² a metre, and strengths are design values. `sheet_moment` is that of the sheet alone."""

    dp: float
    hc: float
    area: float
    fyd: float
    fcd: float
    sheet_moment: float = 0.0

    @property
    def full_force(self) -> float:
        return min(1000 * self.area * self.fyd, 850 * self.fcd * self.hc)

    def moment(self, force: Array | float) -> Array:
        """With this force in the concrete (9.7.2 and 9.7.3(8)). The sheet's plastic axis is taken at its centroid."""
        force = np.minimum(force, self.full_force)
        own = self.sheet_moment * np.minimum(1.25 * (1 - force / (1000 * self.area * self.fyd)), 1.0)
        return force * (self.dp - force / (1700 * self.fcd)) + own

    def bond_shear(self, m: float, k: float, shear_span: float) -> float:
        """Vl,Rd by the m-k method (9.7.3(4))."""
        return max(1000 * self.dp * (m * self.area / shear_span + k) / _GAMMA_VS, 0.0)

    def bond_force(self, tau: float, from_end: Array) -> Array:
        return 1000 * tau / _GAMMA_VS * from_end


def rib_shear(slab: DeckSlab, depth: float, bars: float, fck: float, gamma_c: float) -> float:
    """Vv,Rd (9.7.5). Bars in the ribs count, in m² a metre, and the sheet does not."""
    k, ratio = min(1 + math.sqrt(0.2 / depth), 2.0), min(bars / (slab.rib_share * depth), 0.02)
    stress = max(0.18 / gamma_c * k * (100 * ratio * fck) ** (1 / 3), 0.035 * k**1.5 * math.sqrt(fck))
    return float(1000 * stress * slab.rib_share * depth)


def stiffness(slab: DeckSlab, ratio: float) -> float:
    """EI, the mean of the cracked and the whole section's (9.8.2(5))."""
    area, own, width = slab.sheet.Ap_mm2_m * 1e-6, slab.sheet.Ip_cm4_m * 1e-8, 1 / ratio
    block = area / width * (math.sqrt(1 + 2 * width * slab.dp / area) - 1)
    cracked = width * block**3 / 3 + area * (slab.dp - block) ** 2 + own
    areas = np.array([width * slab.hc, width * slab.rib_share * slab.hp, area])
    depths = np.array([slab.hc / 2, slab.hc + slab.hp / 2, slab.dp])
    about_own = (areas[0] * slab.hc**2 + areas[1] * slab.hp**2) / 12 + own
    return float(E * (cracked + about_own + areas @ (depths - areas @ depths / areas.sum()) ** 2) / 2)


def crack_steel(slab: DeckSlab, propped: bool) -> float:
    """In cm²/m each way, where spans are designed as simply supported (9.8.1(2), 9.2.1(4))."""
    return max((40 if propped else 20) * slab.hc, 0.8)


def spread_widths(slab: DeckSlab, before: Array, span: Array) -> tuple[Array, Array]:
    """The widths that carry a load in bending and in shear, this far into a span (9.4.3)."""
    own, free = 0.1 + 2 * slab.hc, before * (1 - before / span)
    return own + 2 * free, own + free
