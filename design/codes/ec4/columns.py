"""An I section wholly encased in concrete, by the simplified method (6.7.3)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from design.codes.ec3.buckling import reduction
from design.codes.ec3.sections import E
from design.model.check import Check
from design.model.plan import XY, Array
from design.model.profiles import Profile

_CLAUSE = "EN 1994-1-1 6.7.3"
_BOWS = (1 / 200, 1 / 150)  # of the length, about y and z
_STEPS = 80
LEAST_COVER = 0.04


@dataclass(frozen=True)
class Encased:
    """`casing` is along the web, then across. Four equal groups of bars lie at `offsets` from the centre.

    In every pair, the first is for bending about y.
    """

    profile: Profile
    fy: float
    casing: XY
    bars: float
    offsets: XY
    fck: float
    fsk: float
    gammas: tuple[float, float, float] = (1.0, 1.5, 1.15)  # steel, concrete, bars
    bar_modulus: float = 200e6

    @cached_property
    def sides(self) -> XY:
        """Cover past 0.3 h and 0.4 b does not count."""
        return min(self.casing[0], 1.6 * self.profile.h), min(self.casing[1], 1.8 * self.profile.b)

    @cached_property
    def _counted_bars(self) -> float:
        """None if they lie outside the concrete that counts, and 6 % of it at most."""
        inside = all(offset < side / 2 for offset, side in zip(self.offsets, self.sides, strict=True))
        return min(self.bars, 0.06 * (math.prod(self.sides) - self.profile.area)) * inside

    @property
    def concrete(self) -> float:
        return math.prod(self.sides) - self.profile.area - self._counted_bars

    @cached_property
    def _stresses(self) -> Array:
        return 1000 * np.array([self.fy, 0.85 * self.fck, self.fsk]) / self.gammas

    @cached_property
    def _forces(self) -> Array:
        return self._stresses * (self.profile.area, self.concrete, self._counted_bars)

    @property
    def squash(self) -> float:
        """Npl,Rd."""
        return float(self._forces.sum())

    @property
    def steel_share(self) -> float:
        return float(self._forces[0]) / self.squash

    @property
    def concrete_share(self) -> float:
        return float(self._forces[1]) / self.squash

    def stiffness(self, axis: int, modulus: float, concrete_factor: float = 0.6) -> float:
        """(EI)eff, for a concrete modulus in MPa."""
        steel = (self.profile.y, self.profile.z)[axis].inertia
        bars = self._counted_bars * self.offsets[axis] ** 2
        concrete = self.sides[axis] ** 3 * self.sides[1 - axis] / 12 - steel - bars
        return E * steel + self.bar_modulus * bars + concrete_factor * 1000 * modulus * concrete

    def critical(self, axis: int, modulus: float, length: float) -> float:
        return math.pi**2 * self.stiffness(axis, modulus) / length**2

    def slenderness(self, axis: int, modulus: float, length: float) -> float:
        return math.sqrt(float(self._forces @ self.gammas) / self.critical(axis, modulus, length))

    def _curve(self, axis: int) -> tuple[Array, Array]:
        """Axial force and moment, with rectangular stress blocks, as the neutral axis goes down the section."""
        (steel, concrete, bars), depth, width = self._stresses, self.sides[axis], self.sides[1 - axis]
        slices, row = (self.profile.from_top, self.profile.from_side)[axis], self.offsets[axis]
        cover, rows = (depth - slices.depths[-1]) / 2, np.array([depth / 2 - row, depth / 2 + row])
        down = np.union1d(np.linspace(0.0, depth, _STEPS + 1), [*(cover + slices.depths), *(rows - 1e-6), *rows])
        area = np.interp(down - cover, slices.depths, slices.areas)
        first = area * slices.depths[-1] / 2 - slices.moment_of(area)
        above = (down[:, None] >= rows) * self._counted_bars / 2
        bar_area, bar_first = above.sum(axis=1), above @ (row, -row)
        force = steel * (2 * area - self.profile.area) + bars * (2 * bar_area - self._counted_bars)
        force = force + concrete * (width * down - area - bar_area)
        block = width * down * (depth - down) / 2 - first - bar_first
        return force, 2 * steel * first + 2 * bars * bar_first + concrete * block

    @cached_property
    def _curves(self) -> list[tuple[Array, Array]]:
        return [self._curve(0), self._curve(1)]

    def moment(self, axis: int, n: float) -> float:
        """μd·Mpl,Rd. The gain from compression is not counted, since moments may act without it."""
        return max(float(np.interp((0.0, n), *self._curves[axis]).min()), 0.0)

    def limits(self, modulus: float, lengths: XY) -> list[Check]:
        p, share = self.profile, self.steel_share
        slender = max(self.slenderness(axis, modulus, lengths[axis]) for axis in (0, 1))
        cover, least = min(self.casing[0] - p.h, self.casing[1] - p.b) / 2, max(LEAST_COVER, p.b / 6)
        rows = (
            ("Steel contribution", "0.2 ≤ δ ≤ 0.9", max(0.2 / share, share / 0.9), 1.0, ""),
            ("Slenderness", "λ ≤ 2", slender, 2.0, ""),
            ("Cover to the flanges", "c ≥ max(40 mm, b/6)", 1000 * least, round(1000 * cover, 3), "mm"),
            ("Least bars", "As ≥ 0.3 % of Ac", 0.3, 100 * self.bars / (math.prod(self.casing) - p.area), "%"),
        )
        clause = "EN 1994-1-1 6.7.1, 6.7.3.1, 6.7.5"
        return [Check(name, clause, rule, {"delta": share}, *rest, "", True) for name, rule, *rest in rows]  # type: ignore[arg-type,call-arg]

    def buckling(self, n: float, modulus: float, lengths: XY) -> Check:
        slender = [self.slenderness(axis, modulus, lengths[axis]) for axis in (0, 1)]
        chi, worst = min((reduction(own, curve), own) for own, curve in zip(slender, "bc", strict=True))
        values = {"NplRd_kN": self.squash, "lambda": worst, "chi": chi, "Ec_eff_MPa": modulus}
        return Check("Compression", f"{_CLAUSE}.5", "NEd ≤ χ·Npl,Rd", values, n, chi * self.squash, "kN")

    def bending(self, n: float, ends: XY, even: XY, modulus: float, lengths: XY) -> Check:
        """`even` are the equivalent even moments, β·M. The bow is taken in one plane at a time."""
        plain, bowed, resists = [], [], [max(self.moment(axis, n), 1e-6) for axis in (0, 1)]
        for axis, length in enumerate(lengths):
            critical = math.pi**2 * 0.9 * self.stiffness(axis, modulus, 0.5) / length**2
            growth = 1 / max(1 - max(n, 0.0) / critical, 1e-3)
            plain.append(max(ends[axis], growth * even[axis]))
            bowed.append(plain[-1] + growth * max(n, 0.0) * _BOWS[axis] * length)
        reduced = 0.9 if self.fy <= 355 else 0.8

        def ratio(moments: XY) -> float:
            y, z = moments[0] / resists[0], moments[1] / resists[1]
            return max(y / reduced, z / reduced, y + z)

        my, mz = max((bowed[0], plain[1]), (plain[0], bowed[1]), key=ratio)
        values = {"NEd_kN": n, "MyEd_kNm": my, "MzEd_kNm": mz, "MyRd_kNm": resists[0], "MzRd_kNm": resists[1]}
        formula = "My/(μy·Mpl,y) + Mz/(μz·Mpl,z) ≤ 1, and each ≤ αM, with second order"
        return Check("Axial force with bending", f"{_CLAUSE}.6, 6.7.3.7", formula, values, ratio((my, mz)), 1.0, "")
