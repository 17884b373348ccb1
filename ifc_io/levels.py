"""Storeys, ground level and the building's own axes, checked against the geometry."""

import math
from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

import numpy as np
import shapely

from design.model.building import FOUNDATIONS, Storey
from design.model.findings import FindingLog
from design.model.solid import Solid

_SAME_STOREY = 1.2
_LOWEST_STOREY = 1.8
_DEEPEST_BASEMENT = 25.0


class Body(NamedTuple):
    role: str
    solid: Solid
    storey: str


def _floor_levels(bodies: Sequence[Body]) -> list[float]:
    """Levels with a real share of the floors, the largest first."""
    areas: dict[float, float] = {}
    for role, solid, _ in bodies:
        if role in ("slab", "beam") and solid.top - solid.bottom < 1.5:
            level = round(solid.top, 2)
            areas[level] = areas.get(level, 0.0) + solid.plan_area * (1 if role == "slab" else 0.9)
        for level in (round(solid.bottom, 2), round(solid.top, 2)) if role == "container" else ():
            areas[level] = areas.get(level, 0.0) + solid.footprint.area
    levels: list[float] = []
    for level in sorted(areas, key=lambda level: (-round(areas[level], 3), level)):
        if areas[level] >= 0.02 * max(areas.values()) and all(abs(level - z) >= _LOWEST_STOREY for z in levels):
            levels.append(level)
    return levels


def find_storeys(modelled: Sequence[Storey], bodies: Sequence[Body], log: FindingLog) -> tuple[Storey, ...]:
    """The model's storeys where a floor or the foot of a wall bears them out, and more where floors have none."""
    floors = _floor_levels(bodies)
    upright = [body for body in bodies if body.role in ("column", "wall", "container")]
    lowest = min((body.solid.bottom for body in upright), default=min(body.solid.bottom for body in bodies))
    storeys: list[Storey] = []
    moved = []
    for name, level in modelled:
        feet = [body.solid.bottom for body in upright if body.storey == name]
        shared = sum(abs(other.level - level) < 0.01 for other in modelled) > 1
        if feet and (shared or abs(median(feet) - level) > 3.5):
            level = round(median(feet), 2)
            moved.append(name)
        at_base = lowest - 0.5 <= level <= min(floors, default=math.inf) - _LOWEST_STOREY
        borne_out = feet or at_base or any(abs(level - z) < 0.3 for z in floors)
        if borne_out and all(abs(level - other.level) > 0.3 for other in storeys):
            taken = name in (FOUNDATIONS, "General", "Mark-ups", *(other.name for other in storeys))
            storeys.append(Storey(f"{name} {level:+.2f}" if taken else name, level))
    first = min([*floors, *(storey.level for storey in storeys)], default=math.inf)
    if not math.isfinite(first) or (lowest <= first - _LOWEST_STOREY and first > 1.0):
        floors.append(0.0 if -3 <= lowest < 0 <= first - _LOWEST_STOREY else lowest)
    missing = sorted(z for z in floors if all(abs(z - storey.level) > _SAME_STOREY for storey in storeys))
    added = [Storey(f"Level {z:+.2f}", z) for z in missing]
    if moved or added:
        log.add("storeys_derived", (), ", ".join(moved + [storey.name for storey in added]))
    return tuple(sorted(storeys + added, key=lambda storey: storey.level))


def guess_ground_level(bodies: Sequence[Body], datum: float) -> float:
    """The model's zero if the building passes through it; otherwise the foot of the building."""
    standing = [body.solid for body in bodies if body.role != "footing"] or [body.solid for body in bodies]
    lowest, highest = min(solid.bottom for solid in standing), max(solid.top for solid in standing)
    return datum if datum - _DEEPEST_BASEMENT <= lowest <= datum < highest - 1.0 else lowest


def axes_angle(bodies: Sequence[Body]) -> float:
    """The turn, within 45° either way, that sets most of the edges square to the axes."""
    if all(body.solid.is_box for body in bodies):
        return 0.0
    rings = shapely.get_rings(shapely.get_parts([body.solid.footprint for body in bodies]))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    runs = np.diff(points, axis=0)[np.diff(ring) == 0]
    lengths = np.hypot(*runs.T)
    angles = (np.arctan2(runs[:, 1], runs[:, 0]) + math.pi / 4 + 1e-3) % (math.pi / 2) - math.pi / 4 - 1e-3
    bins = np.round(angles / 2e-3)
    values, group = np.unique(bins, return_inverse=True)
    chosen = bins == values[np.bincount(group, lengths).argmax()]
    angle = float(np.average(angles[chosen], weights=lengths[chosen] ** 2))
    return angle if abs(angle) > 1e-6 else 0.0
