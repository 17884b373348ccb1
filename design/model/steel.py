"""What a steel or composite member is made of."""

import math
from typing import NamedTuple

from design.model.plan import XY
from design.model.profiles import Profile

STEEL_KN_M3 = 78.5
XYZ = tuple[float, float, float]


class Steel(NamedTuple):
    """A straight bar of one section.

    `ends` are those of its axis, and `web` the way that its depth points. `studs` is how many it has, or True
    where they are to be designed. `casing` is the concrete round a column, along its web and across.
    A beam that the option laid has a `rank`, and rests only on beams of a lower one.
    """

    profile: Profile
    fy: float
    ends: tuple[XYZ, XYZ]
    web: XYZ = (0.0, 0.0, 1.0)
    studs: int | bool = False
    casing: XY | None = None
    rank: int | None = None

    @property
    def length(self) -> float:
        return math.dist(*self.ends)

    @property
    def on_its_side(self) -> bool:
        """For a beam: whether its load bends it about its weak axis."""
        return abs(self.web[2]) < 0.5

    @property
    def label(self) -> str:
        casing = f" in {self.casing[0] * 100:.0f} × {self.casing[1] * 100:.0f}" if self.casing else ""
        return self.profile.name + casing
