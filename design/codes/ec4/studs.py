"""Headed studs, in a solid slab or welded through a sheet."""

import math
from typing import NamedTuple

from design.model.bars import STEEL_KG_M3
from design.model.check import Check

_GAMMA_V = 1.25


class Ribs(NamedTuple):
    """The sheet that a stud stands in, in mm."""

    depth: float
    width: float
    sheet: float
    across: bool = True


class Stud(NamedTuple):
    """In mm and MPa."""

    d: float
    height: float
    fu: float

    @property
    def kg(self) -> float:
        """Its head adds about a diameter of shank."""
        return math.pi * self.d**2 / 4 * (self.height + self.d) * 1e-9 * STEEL_KG_M3

    def in_solid(self, fck: float, ecm: float, most_fu: float = 500.0) -> float:
        """PRd in kN (6.6.3.1)."""
        shank = 0.8 * min(self.fu, most_fu) * math.pi * self.d**2 / 4
        concrete = 0.29 * min(0.2 * (self.height / self.d + 1), 1.0) * self.d**2 * math.sqrt(fck * ecm)
        return min(shank, concrete) / _GAMMA_V / 1000

    def rib_factor(self, ribs: Ribs, per_rib: int) -> float:
        """kt or kl (6.6.4)."""
        shape = ribs.width / ribs.depth * max(min(self.height, ribs.depth + 75) / ribs.depth - 1, 0.0)
        if not ribs.across:
            return min(0.6 * shape, 1.0)
        most = ((0.85, 1.0), (0.7, 0.8))[per_rib > 1][ribs.sheet > 1.0] if self.d <= 20 else (0.75, 0.6)[per_rib > 1]
        return min(0.7 / math.sqrt(min(per_rib, 2)) * shape, most)

    def resistance(self, fck: float, ecm: float, ribs: Ribs | None, per_rib: int = 1) -> float:
        if ribs is None:
            return self.in_solid(fck, ecm)
        return self.rib_factor(ribs, per_rib) * self.in_solid(fck, ecm, 450.0 if ribs.across else 500.0)

    def over_sheet(self, ribs: Ribs) -> Check:
        values, least = {"hp_mm": ribs.depth, "d_mm": self.d}, ribs.depth + 2 * self.d
        return Check("Stud height", "EN 1994-1-1 6.6.5.8", "hsc ≥ hp + 2·d", values, least, self.height, "mm", "", True)

    def detailing(self, ribs: Ribs | None, slab_mm: float) -> list[Check]:
        """A stud must be ductile for its connection to be partial."""
        clause = "EN 1994-1-1 6.6.1.2, 6.6.5"
        checks = [
            Check("Stud ductility", clause, "hsc ≥ 4·d", {"d_mm": self.d}, 4 * self.d, self.height, "mm", "", True),
            Check("Stud within the slab", clause, "hsc ≤ h", {}, self.height, slab_mm, "mm", "", True),
        ]
        if ribs:
            checks.append(self.over_sheet(ribs))
        if ribs and ribs.across:
            ratio = max(ribs.depth / 85, ribs.depth / ribs.width, 50 / ribs.width)
            formula = "hp ≤ 85 mm, b0 ≥ hp and b0 ≥ 50 mm"
            checks.append(Check("Ribs for studs", "EN 1994-1-1 6.6.4.2(3)", formula, {}, ratio, 1.0, "", "", True))
        return checks

    def fits_in_pairs(self, flange_width: float, flange: float) -> bool:
        """Side by side: 4 diameters apart, 20 mm from each edge, and on a flange thick enough away from its web."""
        return 1000 * flange_width >= 5 * self.d + 40 and self.d <= 2500 * flange
