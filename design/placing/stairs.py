"""Bars in a flight. Those that run past its ends are bent there into the landing or the floor."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from design.loadpath.path import LoadPath
from design.model.bars import Bar
from design.model.lays import Layer, Slope
from design.model.members import Stair
from design.model.plan import Array
from design.placing.axis import cut_at, joined, to_length
from design.placing.plates import depth_of, height_on, in_plan, on_slope
from design.placing.soffits import Soffit, soffits_of

_NEAR_FLOOR, _NEAR_FLIGHT = 0.45, 0.3


def _folded(lines: Array, length: float, slope: Slope, depth: float) -> Array:
    steep = math.hypot(*slope.rise)
    below, limits = depth * math.hypot(1.0, steep), np.array(slope.levels) - depth
    heights = height_on(slope, lines[..., :2]) - below
    if steep < 1e-3 or (limits[0] <= heights.min() and heights.max() <= limits[1]):
        return lines
    if np.ptp(heights, axis=1).max() < 0.2 * length * steep:  # they lie across the flight
        middles = heights.mean(axis=1, keepdims=True)
        lines[..., 2] -= middles - middles.clip(*limits)
        return lines
    lines = cut_at(lines, limits, heights)
    heights = height_on(slope, lines[..., :2]) - below
    past = heights - heights.clip(*limits)
    lines[..., 2] -= past
    # What lay along the slope reaches further once it is level.
    lines[..., :2] += past[..., None] * np.array(slope.rise) / steep**2 * (math.hypot(1.0, steep) - 1)
    return to_length(lines, length)


def _waist(soffit: Soffit, h: float, floors: Sequence[float]) -> Slope:
    up = h * math.hypot(1.0, *soffit.rise)
    tops = soffit.height(shapely.get_coordinates(soffit.plan)) + up
    ends = [float(tops.min()), float(tops.max())]
    for i, end in enumerate(ends):
        nearest = min(floors, key=lambda level: abs(level - end), default=end)
        ends[i] = nearest if abs(nearest - end) < _NEAR_FLOOR + h else end
    return Slope((0.0, 0.0, soffit.level + up), soffit.rise, (ends[0], ends[1]))


def in_flight(bar: Bar, lay: Layer, fitted: Slope, stair: Stair, path: LoadPath) -> Array:
    """Each bar follows the soffit that it is over. With none, it follows the plane `fitted` to the treads."""
    centres, ways = in_plan(bar, lay)
    soffits = [soffit for soffit in soffits_of(stair) if soffit.slopes]
    floors = [
        *stair.steps.landings,
        *(m.top for n in path.passed[stair.id] if (m := path.members.get(n)) and m.kind != "wall"),
    ]
    slopes, places = [fitted, *(_waist(soffit, lay.h, floors) for soffit in soffits)], shapely.points(centres)
    apart = [np.full(len(centres), _NEAR_FLIGHT)]
    for soffit, slope in zip(soffits, slopes[1:], strict=True):
        # Of two flights one over the other, it is the nearer in height.
        off = np.abs(height_on(slope, centres) - height_on(fitted, centres))
        apart.append(shapely.distance(soffit.plan, places) + 0.1 * off)
    chosen, parts = np.argmin(apart, axis=0), []
    for i in np.unique(chosen).tolist():
        lines = on_slope(bar, lay, slopes[i], centres[chosen == i], ways[chosen == i])
        parts.append(_folded(lines, bar.length_m, slopes[i], depth_of(bar, lay)))
    return joined(parts)
