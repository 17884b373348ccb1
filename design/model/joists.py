"""Hollow-block joist floors, named by the depth of their blocks and topping in centimetres."""

import re
from typing import NamedTuple

from design.model.settings import JoistType, SlabSettings

# Concrete blocks, per m² of the floor between the ribs. With 12 cm ribs at 65 cm they give the usual floor weights.
_BLOCKS_KN_M2: dict[JoistType, float] = {"12+4": 1.15, "16+4": 1.30, "20+4": 1.65, "25+5": 1.80}
_NAMED = re.compile(r"(?<![\d.,])(1[0-9]|2[0-9]|3[0-5]) ?\+ ?([4-7])(?![.,]?\d)")
JOIST_TYPES = tuple(_BLOCKS_KN_M2)
SPAN_OVER_DEPTH = 22.5


class Joists(NamedTuple):
    name: JoistType
    rib: float
    spacing: float

    @classmethod
    def of(cls, name: JoistType, settings: SlabSettings) -> "Joists":
        return cls(name, settings.rib_width_m, settings.rib_spacing_m)

    @property
    def topping(self) -> float:
        return int(self.name[-1]) / 100

    @property
    def depth(self) -> float:
        return depth_of(self.name)

    @property
    def ribs_m3_m2(self) -> float:
        return (self.depth - self.topping) * self.rib / self.spacing

    @property
    def concrete_m3_m2(self) -> float:
        return self.topping + self.ribs_m3_m2

    def weight_kN_m2(self, concrete_kN_m3: float) -> float:
        return self.concrete_m3_m2 * concrete_kN_m3 + _BLOCKS_KN_M2[self.name] * (1 - self.rib / self.spacing)


def depth_of(name: str) -> float:
    return sum(map(int, name.split("+"))) / 100


def joists_named(text: str) -> str:
    """Such as 16+4, whether or not it is one of the types that are designed."""
    return f"{found[1]}+{found[2]}" if (found := _NAMED.search(text)) else ""


def joists_nearest(depth: float) -> JoistType:
    return min(JOIST_TYPES, key=lambda name: round(abs(depth_of(name) - depth), 3))
