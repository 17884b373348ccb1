"""A reinforced concrete section in bending."""

from typing import NamedTuple


class Section(NamedTuple):
    """A rectangle, or a T whose flange (`b` wide, `hf` thick) is in compression."""

    b: float
    bw: float
    h: float
    d: float
    hf: float = 0.0
    d2: float = 0.04
    # The tension bars' diameter and spacing, for crack widths.
    bar: float = 0.012
    pitch: float = 0.1

    @classmethod
    def rectangle(cls, b: float, h: float, d: float, d2: float = 0.04) -> "Section":
        return cls(b, b, h, d, 0.0, d2)

    def gross(self) -> tuple[float, float, float]:
        """Concrete area, depth of its centroid and second moment about it."""
        web, wings = self.bw * self.h, (self.b - self.bw) * self.hf
        depth = (web * self.h + wings * self.hf) / 2 / (web + wings)
        inertia = (web * self.h**2 + wings * self.hf**2) / 3 - (web + wings) * depth**2
        return web + wings, depth, inertia
