"""Where the ground is."""

import math
from collections.abc import Sequence
from copy import copy

import shapely
from shapely.geometry.base import BaseGeometry

from design.model.building import PLINTH
from design.model.members import Slab
from design.model.plan import XY, only_areas, polygons_of

LOWEST_BASEMENT = 1.8


class Ground:
    """A point is on the ground when it is no higher than a plinth and has no basement floor under it."""

    def __init__(self, level: float, plates: Sequence[Slab]) -> None:
        self.level = level
        self._floors: list[tuple[float, BaseGeometry]] = [
            (plate.top, shapely.Polygon(part.exterior).buffer(0.3, join_style="mitre"))
            for plate in plates
            if plate.top <= level + PLINTH - LOWEST_BASEMENT
            for part in polygons_of(plate.footprint)
        ]

    def with_void(self, plan: BaseGeometry) -> "Ground":
        """The same ground, with a basement that has no floor drawn. The margin keeps its balconies off the ground."""
        ground = copy(self)
        ground._floors = [*self._floors, (-math.inf, plan.buffer(1.0, join_style="mitre"))]
        return ground

    def is_low(self, z: float) -> bool:
        return z <= self.level + PLINTH

    def is_at(self, point: XY, z: float) -> bool:
        return self.is_low(z) and not any(
            top <= z - LOWEST_BASEMENT and shapely.contains_xy(plan, *point) for top, plan in self._floors
        )

    def over_basements(self, slab: Slab) -> BaseGeometry:
        plans = [plan for top, plan in self._floors if top <= slab.bottom - LOWEST_BASEMENT]
        return only_areas(slab.footprint.intersection(shapely.union_all(plans))) if plans else shapely.Polygon()
