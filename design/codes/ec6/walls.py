"""Single-leaf masonry walls under vertical load (EN 1996-1-1, 6.1 and annex G). Loads are per metre."""

import math

from design.model.check import Check

SLENDERNESS_LIMIT = 27.0
RING_TIE_KN = 45.0
USUAL_FK_MPA = 2.6
_COHESION_MPA = 0.15
_MODULUS_OVER_STRENGTH = 1000.0


def slenderness(t: float, effective_height: float) -> Check:
    values, ratio = {"hef_m": effective_height, "t_m": t}, effective_height / t
    return Check("Slenderness", "EN 1996 5.5.1.4", "hef/t ≤ 27", values, ratio, SLENDERNESS_LIMIT, "")


def _resistance(name: str, clause: str, factor: float, offset: float, t: float, fd: float, nu: float) -> Check:
    values = {"Phi": factor, "e_m": offset, "t_m": t, "fd_MPa": fd}
    return Check(name, clause, "NEd ≤ Φ·t·fd", values, nu, max(factor, 0.0) * t * fd * 1000, "kN/m")


def at_head(t: float, effective_height: float, load_offset: float, fd: float, nu: float) -> Check:
    offset = max(load_offset + effective_height / 450, 0.05 * t)
    return _resistance("Compression at the head", "EN 1996 6.1.2.2", 1 - 2 * offset / t, offset, t, fd, nu)


def at_middle(t: float, effective_height: float, load_offset: float, fd: float, nu: float) -> Check:
    """Creep adds to the eccentricity past a slenderness of 15, with a final creep coefficient of 1.5."""
    ratio, offset = effective_height / t, load_offset + effective_height / 450
    offset = max(offset + (0.002 * 1.5 * ratio * math.sqrt(t * offset) if ratio > 15 else 0.0), 0.05 * t)
    u = max(ratio / math.sqrt(_MODULUS_OVER_STRENGTH) - 0.063, 0.0) / max(0.73 - 1.17 * offset / t, 0.01)
    factor = (1 - 2 * offset / t) * math.exp(-u * u / 2)
    return _resistance("Compression with buckling", "EN 1996 annex G", factor, offset, t, fd, nu)


def under_bearing(area: float, fd: float, load: float) -> Check:
    """No enhancement is taken, since hollow units have none (6.1.3(3))."""
    values = {"Ab_m2": area, "fd_MPa": fd}
    return Check("Bearing of a beam", "EN 1996 6.1.3", "NEdc ≤ Ab·fd", values, load, area * fd * 1000, "kN")


def arching(t: float, least_load: float, moment: float) -> Check:
    """A wall that keeps earth back stands as an arch, whose thrust is its permanent load, a third of t off centre."""
    values = {"Nmin_kN_m": least_load, "t_m": t}
    return Check("Earth pressure", "EN 1996-3 4.5", "MEd ≤ Nmin·2t/3", values, moment, least_load * 2 * t / 3, "kN·m/m")


def shear(t: float, length: float, load: float, gamma: float, force: float) -> Check:
    """In its plane, under a vertical load per metre, with general-purpose mortar and concrete posts at its ends."""
    strength = (_COHESION_MPA + 0.4 * max(load, 0.0) / t / 1000) / gamma
    values, formula = {"fvd_MPa": strength, "t_m": t, "L_m": length}, "VEd ≤ (fvk0 + 0.4·σ)/γM·t·L"
    return Check(
        "Shear in its plane", "EN 1996 6.2 and 6.9", formula, values, force, strength * t * length * 1000, "kN"
    )
