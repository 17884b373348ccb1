"""The class of a steel section, and what it resists."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from design.model.check import Check
from design.model.plan import Array
from design.model.profiles import Profile

E, G = 210e6, 81e6  # kN/m²
_OUTSTAND, _INNER, _ANGLE, _TUBE = (9, 10, 14), (33, 38, 42), (0, 0, 11.5), (50, 70, 90)


class Plate(NamedTuple):
    """Like flat parts of a section. An `outstand` has one edge free."""

    count: int  # type: ignore[assignment]
    width: float
    thickness: float
    outstand: bool

    def effective_share(self, epsilon: float, bent: bool = False) -> float:
        """ρ of EN 1993-1-5 4.4, under even compression or pure bending."""
        buckling = 0.43 if self.outstand else 23.9 if bent else 4.0
        slender = self.width / self.thickness / (28.4 * epsilon * math.sqrt(buckling))
        loss, stocky = (0.188, 0.748) if self.outstand else (0.11, 0.874) if bent else (0.22, 0.673)
        return 1.0 if slender <= stocky else min((slender - loss) / slender**2, 1.0)


def _plates(p: Profile) -> tuple[Plate, Plate]:
    """Its flanges, then its webs."""
    if p.shape == "box":
        return Plate(2, p.b - 3 * p.tw, p.tf, False), Plate(2, p.h - 3 * p.tf, p.tw, False)
    if p.shape == "angle":
        return Plate(1, p.b, p.tf, True), Plate(1, p.h, p.tw, True)
    wings = 1 if p.shape == "channel" else 2
    outstand = (p.b - p.tw) / wings - p.r
    if p.shape == "tee":
        return Plate(2, outstand, p.tf, True), Plate(1, p.h - p.tf, p.tw, True)
    return Plate(2 * wings, outstand, p.tf, True), Plate(1, p.h - 2 * p.tf - 2 * p.r, p.tw, False)


def _class(slenderness: float, limits: tuple[float, ...]) -> int:
    return 1 + sum(slenderness > limit for limit in limits)


class Resisting(NamedTuple):
    """A section under one axial force. Resistances are characteristic, in kN and kN·m. A slender one is of class 4."""

    profile: Profile
    fy: float
    grade: int
    n: float
    my: float
    mz: float

    @property
    def squash(self) -> float:
        return 1000 * self.fy * self.profile.area

    def shear(self, along_web: bool = True) -> float:
        """With the buckling of a slender web that has no stiffeners (EN 1993-1-5 5.3)."""
        p = self.profile
        plastic = 1000 * self.fy * p.shear_area(along_web) / math.sqrt(3)
        if not along_web or p.shape not in ("I", "channel", "box"):
            return plastic
        slender = (p.h - 2 * p.tf) / (86.4 * p.tw * math.sqrt(235 / self.fy))
        return plastic * min(0.83 / slender, 1.0)

    def under_shear(self, ratio: Array | float, along_web: bool = True) -> Array:
        """The share of its moment that is left at these ratios of shear (6.2.8), with the whole shear area weakened."""
        p = self.profile
        share = p.shear_area(along_web) / p.area if p.shape in ("I", "channel") and along_web else 1.0
        return 1 - share * np.clip(2 * np.asarray(ratio) - 1, 0.0, 0.999) ** 2


def yield_strength(profile: Profile, fy: float) -> float:
    """Table 3.1."""
    return fy - 20 * (max(profile.tf, profile.tw) > 0.0401)


def _web_limits(web: Plate, p: Profile, fy: float, compression: float) -> tuple[float, ...]:
    """Table 5.2, with the web taking the axial force first."""
    if web.outstand:
        return _OUTSTAND
    share = min(0.5 + compression / (2000 * fy * web.count * web.width * web.thickness), 1.0)
    ratio = min(2 * compression / (1000 * fy * p.area) - 1, 1.0)
    return 396 / (13 * share - 1), 456 / (13 * share - 1), 42 / (0.67 + 0.33 * ratio)


@cache
def resisting(profile: Profile, fy: float, compression: float = 0.0, on_its_side: bool = False) -> Resisting:
    """A section of class 4 bends with its elastic modulus times the effective share of its worst plate."""
    p, fy = profile, yield_strength(profile, fy)
    epsilon, area, share = math.sqrt(235 / fy), p.area, 1.0
    if p.shape in ("tube", "bar", "rod"):
        slender = p.h / p.tw / epsilon**2 if p.shape == "tube" else 0.0
        grade, share = _class(slender, _TUBE), math.sqrt(_TUBE[2] / max(slender, _TUBE[2]))
        area *= share
    else:
        flange, web = _plates(p)
        squeezed = on_its_side and p.shape != "I"
        limits = (_ANGLE if p.shape == "angle" else _OUTSTAND) if flange.outstand else _INNER
        webs = _INNER if squeezed and not web.outstand else _web_limits(web, p, fy, max(compression, 0.0))
        grade = max(
            _class(flange.width / flange.thickness / epsilon, limits),
            _class(web.width / web.thickness / epsilon, webs),
            3 if p.shape == "tee" else 1,
        )
        area -= sum((1 - w.effective_share(epsilon)) * w.count * w.width * w.thickness for w in (flange, web))
        share = min(flange.effective_share(epsilon), web.effective_share(epsilon, not squeezed))
    share = (share if grade == 4 else 1.0) * (0.8 if p.shape == "angle" else 1.0)  # an angle also bends sideways
    my, mz = (1000 * fy * (axis.plastic if grade <= 2 else share * axis.elastic) for axis in (p.y, p.z))
    return Resisting(p, fy, grade, 1000 * fy * (area if grade == 4 else p.area), my, mz)


def shear_check(section: Resisting, shear: float, gamma: float, along_web: bool = True) -> Check:
    values = {"Av_cm2": section.profile.shear_area(along_web) * 1e4, "fy_MPa": section.fy}
    limit = section.shear(along_web) / gamma
    return Check("Shear", "EN 1993-1-1 6.2.6", "VEd ≤ Av·fy/(√3·γM0)", values, shear, limit, "kN")


def cross_section(section: Resisting, n: float, my: float, mz: float, gamma: float, left: float = 1.0) -> Check:
    """`n` is negative in tension, and `left` the share of the moments that shear leaves."""
    axial = section.n if n > 0 else section.squash
    ratio = gamma * (abs(n) / axial + (my / section.my + mz / section.mz) / left)
    values = {"NEd_kN": n, "MyEd_kNm": my, "MzEd_kNm": mz, "NRk_kN": axial, "MyRk_kNm": section.my}
    values |= {"MzRk_kNm": section.mz, "class": section.grade}
    formula = "NEd/NRd + MyEd/MyRd + MzEd/MzRd ≤ 1"
    return Check("Section", "EN 1993-1-1 6.2.1(7)", formula, values, ratio, 1.0, "")


def ductile_class(section: Resisting, behaviour: float) -> Check:
    """Of a member that is meant to yield in an earthquake."""
    most = 1 if behaviour > 4 else 2 if behaviour > 2 else 3 if behaviour > 1.5 else 4
    formula = "class 1 past q = 4, 2 past q = 2, 3 past q = 1.5"
    return Check("Class for ductility", "EN 1998-1 6.5.3", formula, {"q": behaviour}, section.grade, most, "", "", True)
