"""One row of a bar schedule."""

import math
from functools import cache
from typing import Literal, NamedTuple

from design.model.lays import Lay

Shape = Literal["straight", "L", "U", "link", "pin", "hoop"]
STEEL_KG_M3 = 7850.0


@cache
def bar_area_cm2(diameter_mm: float) -> float:
    return math.pi * diameter_mm**2 / 400


@cache
def kg_per_m(diameter_mm: float) -> float:
    return bar_area_cm2(diameter_mm) * 1e-4 * STEEL_KG_M3


def mass_of(diameter_mm: int, count: int, length_m: float) -> float:
    return count * length_m * kg_per_m(diameter_mm)


class Piece(NamedTuple):
    """A row's part in a run of lapped bars: where each piece starts, and whether its first end is bent."""

    run_m: float = 0.0
    starts: tuple[float, ...] = (0.0,)
    bent_first: bool = False


class Bar(NamedTuple):
    """Like bars of one member. Dimensions are outside to outside; `length_m` is one bar, cut."""

    role: str
    shape: Shape
    diameter_mm: int
    count: int  # type: ignore[assignment]  # the schedule's own word, shadowing tuple.count
    dimensions_m: tuple[float, ...]
    length_m: float
    spacing: str = ""
    lay: Lay | None = None
    piece: Piece = Piece()

    def named(self, role: str, spacing: str) -> "Bar":
        _, shape, diameter, count, dimensions, length, _, lay, piece = self
        return tuple.__new__(Bar, (role, shape, diameter, count, dimensions, length, spacing, lay, piece))

    @property
    def mass_kg(self) -> float:
        return mass_of(self.diameter_mm, self.count, self.length_m)
