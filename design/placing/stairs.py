"""Bars in a stair. Those that run past the end of a flight are bent there into the landing or the floor."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from design.model.bars import Bar
from design.model.lays import Layer, Slope
from design.model.members import Stair
from design.model.plan import XY, Array, only_areas
from design.placing.around import Around, Outline
from design.placing.axis import joined
from design.placing.bodies import stair_solid
from design.placing.plates import depth_of, height_on, in_plan, layer, on_slope
from design.placing.soffits import Soffit, soffits_of
from design.placing.spacing import middles

_NEAR_FLIGHT, _NEAR_FLOOR, _COVER, _FAR = 0.5, 0.7, 0.03, 30.0
_PROBES = 8


def _waist(soffit: Soffit, h: float) -> Slope:
    return Slope((0.0, 0.0, soffit.level + h * math.hypot(1.0, *soffit.rise)), soffit.rise, (-math.inf, math.inf))


def _ways_on(end: float, rise: float, levels: list[float], back: float) -> Iterator[list[XY]]:
    """The ways for a bar to leave a flight, best first, as distances and heights from the middle of the flight.

    It runs on to the far face before it turns, since a bar round an inner corner would pull out of it. Failing that,
    it is cranked to a level, or is turned `back` along the other face of the flight.
    """
    far, corner = math.copysign(_FAR, end), (end, end * rise)
    ahead = sorted((z for z in levels if z * end > 0), key=abs, reverse=True)
    yield from ([(z / rise, z), (far, z)] for z in ahead)
    yield [(far, far * rise)]
    yield from ([corner, (end, z), (far, z)] for z in sorted(ahead, key=lambda z: abs(z - corner[1])))
    yield [corner, (end, corner[1] + back), (-far, back - far * rise)]


class StairBars:
    def __init__(self, stair: Stair, near: Around) -> None:
        self._stair, self._near, self._solid = stair, near, stair_solid(stair)
        self._flights = [soffit for soffit in soffits_of(stair) if soffit.slopes]
        self._landings: dict[float, Outline] = {}

    @cached_property
    def _levels(self) -> list[float]:
        """At which a bar can lie in a landing, or in a floor or a beam beside the stair."""
        steps = self._stair.steps
        plates = [(z - steps.landing, z) for z in steps.landings] + self._near.levels_by(self._stair)
        return sorted({round(z, 3) for bottom, top in plates for z in (bottom + _COVER, top - _COVER)})

    def _landing(self, top: float, h: float) -> Outline:
        """Where it has its whole depth, which bent legs need."""
        if top not in self._landings:
            upper, lower = (self._solid.plan_at(top - depth) for depth in (_COVER, h - _COVER))
            self._landings[top] = Outline(only_areas(upper & lower))
        return self._landings[top]

    def _in_air(self, places: Array) -> int:
        left = places[~self._near.holds(places)].tolist()
        return sum(not any(low <= z <= high for low, high in self._solid.layers_at(x, y)) for x, y, z in left)

    def _tail(self, middle: Array, way: Array, reach: float, ways: Iterator[list[XY]], start: float) -> list[XY]:
        """The first of these ways that leaves the least in the air, between `start` and `reach` along it."""
        best: tuple[int, list[XY]] = _PROBES + 1, []
        along = start + np.append(middles(_PROBES - 1), 1.0) * (reach - start)
        for own in ways:
            s, z = shapely.get_coordinates(shapely.line_interpolate_point(shapely.LineString([(0, 0), *own]), along)).T
            if (out := self._in_air(middle + np.column_stack([np.outer(s, way), z]))) < best[0]:
                best = out, own
            if not out:
                break
        return best[1]

    def _folded(self, lines: Array, length: float, plan: BaseGeometry, back: float) -> Array:
        """Straight bars that lie abreast, up the flight whose `plan` this is."""
        low, high = sorted(lines[len(lines) // 2], key=lambda point: point[2])
        way = (high - low)[:2] / (run := math.dist(low[:2], high[:2]))
        rise, ends = (high[2] - low[2]) / run, (shapely.get_coordinates(plan) - low[:2]) @ way
        at, half, secant = (ends.min() + ends.max()) / 2, max(np.ptp(ends) / 2 - _COVER, _COVER), length / run
        middle, first = low + at * np.append(way, rise), -at * secant
        tails = []
        for side, reach in ((-1, -first), (1, first + length)):
            levels = [z - middle[2] for z in self._levels if abs(z - middle[2] - side * half * rise) < _NEAR_FLOOR]
            start = max((half - _NEAR_FLIGHT) * secant, reach - length)
            ways = _ways_on(side * half, rise, levels, back * secant)
            tails.append(
                self._tail(middle, way, reach, ways, start) if reach > start else [(side * _FAR, side * _FAR * rise)]
            )
        zero = shapely.LineString([(0, 0), *tails[0]]).length
        cut = substring(shapely.LineString([*reversed(tails[0]), *tails[1]]), zero + first, zero + first + length)
        s, z = shapely.get_coordinates(shapely.remove_repeated_points(cut, 1e-6)).T
        aside = lines.mean(axis=1) - (low + high) / 2
        return aside[:, None] + middle + np.column_stack([np.outer(s, way), z])

    def _on_flight(
        self, bar: Bar, lay: Layer, slope: Slope, plan: BaseGeometry, runs: tuple[Array, Array]
    ) -> list[Array]:
        centres, ways = runs
        climb = abs(float(ways[0] @ slope.rise))
        if bar.shape != "straight" or climb < 0.2 * math.hypot(*slope.rise):
            return [layer(bar, lay, slope, Outline(plan), runs)]
        lines, abreast = on_slope(bar, lay, slope, centres, ways), defaultdict(list)
        for i, z in enumerate(lines[..., 2].mean(axis=1).round(2).tolist()):
            abreast[z].append(i)
        back = 2 * depth_of(bar, lay) - lay.h
        return [self._folded(lines[own], bar.length_m, plan, back) for own in abreast.values()]

    def place(self, bar: Bar, lay: Layer, fitted: Slope) -> Array:
        """Each bar follows the soffit that it is over. With none, it follows the plane `fitted` to the treads."""
        if math.hypot(*fitted.rise) < 1e-3:
            return layer(bar, lay, fitted, self._landing(fitted.point[2], lay.h))
        centres, ways = in_plan(bar, lay)
        slopes = [fitted, *(_waist(soffit, lay.h) for soffit in self._flights)]
        plans = [self._stair.footprint, *(soffit.plan for soffit in self._flights)]
        apart, places = [np.full(len(centres), _NEAR_FLIGHT)], shapely.points(centres)
        for plan, slope in zip(plans[1:], slopes[1:], strict=True):
            # Of two flights one over the other, it is the nearer in height.
            off = np.abs(height_on(slope, centres) - height_on(fitted, centres))
            apart.append(shapely.distance(plan, places) + 0.1 * off)
        chosen, parts = np.argmin(apart, axis=0), []
        for i in np.unique(chosen).tolist():
            parts += self._on_flight(bar, lay, slopes[i], plans[i], (centres[chosen == i], ways[chosen == i]))
        return joined(parts)
