"""Shipping containers where they stand, and what is cut out of their walls."""

from typing import NamedTuple

from design.model.container_settings import BOX_TYPES, WIDTH, BoxName, ContainerSettings
from design.model.plan import XY, Strip

FLOOR_ZONE, ROOF_ZONE = 0.17, 0.03  # of a box's height
POST_INSET = 0.089, 0.081  # to the centre of a corner casting
_SIZE_WITHIN, _LOW_BOX = 0.06, 2.438


def box_named(length: float, width: float, height: float) -> BoxName | None:
    """The type that has these outside sizes. An 8 ft box counts as a standard one."""
    for name, own in BOX_TYPES.items():
        heights = (own.height,) if name.endswith("hc") else (own.height, _LOW_BOX)
        misses = length - own.length, width - WIDTH, min(abs(height - other) for other in heights)
        if max(map(abs, misses)) <= _SIZE_WITHIN:
            return name
    return None


def clear_height(height: float, given: ContainerSettings) -> float:
    return round(height - FLOOR_ZONE - ROOF_ZONE - (given.floor_mm + given.ceiling_mm) / 1000, 3)


class Box(NamedTuple):
    """`level` counts its tier from the lowest."""

    type: BoxName
    plan: Strip
    bottom: float
    height: float
    level: int
    guids: tuple[str, ...] = ()
    name: str = ""

    @property
    def top(self) -> float:
        return self.bottom + self.height

    @property
    def area(self) -> float:
        return self.plan.length * self.plan.width

    @property
    def inside(self) -> float:
        return self.height - FLOOR_ZONE - ROOF_ZONE

    def corners(self, inset: XY = POST_INSET) -> tuple[XY, ...]:
        """Anticlockwise. Face i runs from corner i to the next, so the even faces are its sides."""
        near, far, half = inset[0], self.plan.length - inset[0], self.plan.width / 2 - inset[1]
        return tuple(self.plan.at(*place) for place in ((near, -half), (far, -half), (far, half), (near, half)))

    def lines(self) -> tuple[Strip, ...]:
        """Of its faces, each with the outside on its right."""
        corners = self.corners((0.0, 0.0))
        return tuple(Strip(corners[i], corners[(i + 1) % 4], 0.0) for i in range(4))


class Cut(NamedTuple):
    """Along a face, and up from the floor. A `bare` one takes the whole wall away, and needs no frame of its own."""

    start: float
    end: float
    sill: float
    head: float
    bare: bool = False

    @property
    def width(self) -> float:
        return self.end - self.start

    @property
    def area(self) -> float:
        return self.width * (self.head - self.sill)


class Face(NamedTuple):
    """`outer` is its length in the open air, and `outer_m2` the sheet that is left there."""

    length: float
    cuts: tuple[Cut, ...] = ()
    outer: float = 0.0
    outer_m2: float = 0.0

    @property
    def piers(self) -> list[float]:
        """The lengths of whole sheet between its cuts."""
        edges = [0.0, *(edge for cut in self.cuts for edge in cut[:2]), self.length]
        return [end - start for start, end in zip(edges[::2], edges[1::2], strict=True)]

    @property
    def cut_share(self) -> float:
        return sum(cut.width for cut in self.cuts) / self.length

    def sheet_m2(self, height: float) -> float:
        return max(self.length * height - sum(cut.area for cut in self.cuts), 0.0)
