"""A corrugated sheet: as a web in shear (EN 1993-1-5 annex D), and bent along its ribs."""

import math
from typing import NamedTuple

from design.codes.ec3.sections import E, Plate
from design.model.steel import STEEL_KN_M3


class Corrugated(NamedTuple):
    """In m. Its properties are for a metre across the ribs."""

    t: float
    depth: float
    pitch: float
    flat: float
    fy: float

    @property
    def slope(self) -> float:
        return math.hypot(self.pitch / 2 - self.flat, self.depth)

    @property
    def unfolded(self) -> float:
        return 2 * (self.flat + self.slope) / self.pitch

    @property
    def weight_kN_m2(self) -> float:
        return self.t * self.unfolded * STEEL_KN_M3

    def _bent(self, share: float) -> tuple[float, float]:
        """Second moment and least modulus, with this share of the flat that is in compression."""
        top, bottom, webs = (self.t * width / self.pitch for width in (share * self.flat, self.flat, 2 * self.slope))
        axis = self.depth * (bottom + webs / 2) / (top + bottom + webs)
        inertia = top * axis**2 + bottom * (self.depth - axis) ** 2
        inertia += webs * (self.depth**2 / 12 + (self.depth / 2 - axis) ** 2)
        return inertia, inertia / axis

    @property
    def effective(self) -> tuple[float, float]:
        return self._bent(Plate(1, self.flat, self.t, False).effective_share(math.sqrt(235 / self.fy)))

    def shear(self, height: float) -> float:
        """Characteristic, in kN, of a web this deep with its ribs upright: the lesser of local and global buckling."""
        strength = 1000 * self.fy / math.sqrt(3)
        local = math.sqrt(strength / (4.83 * E * (self.t / max(self.flat, self.slope)) ** 2))
        across, along = E * self.t**3 / (12 * 0.91) / self.unfolded, E * self._bent(1.0)[0]
        whole = strength / (32.4 / (self.t * height**2) * (across * along**3) ** 0.25)
        return min(1.15 / (0.9 + local), 1.5 / (0.5 + whole), 1.0) * strength * height * self.t
