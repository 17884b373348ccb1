"""Measuring a straight bar: its axis, and the section that best fits a cut across it."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import Array
from design.model.profiles import Profile, Shape
from design.model.solid import Solid

_CUTS = (0.12, 0.3, 0.5, 0.7, 0.88)
_MISFIT = 0.15  # of its area
_ROOT = 1 - math.pi / 4  # the area of a fillet, over its radius squared
_WORDS = {"I": "I", "channel": "U", "tee": "T", "angle": "L", "box": "Box", "tube": "Tube", "bar": "Bar", "rod": "Rod"}


class Measured(NamedTuple):
    """`profile` is None if no plain shape fits. `web` is the way that its depth points."""

    ends: Array
    web: Array
    profile: Profile | None


def _axes(solid: Solid) -> Array:
    """Rows: two across the bar and square to its faces, then one along it."""
    faces = solid.faces()
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    normals, sides = normals / np.maximum(areas, 1e-18)[:, None], areas
    for _ in range(2):  # the second time without its ends, which may be cut askew
        along, first, second = np.linalg.eigh((normals.T * sides) @ normals)[1].T
        sides = areas * (np.abs(normals @ along) < 0.1)
    turn = np.angle(sides @ (normals @ first + 1j * (normals @ second)) ** 4) / 4
    first = math.cos(turn) * first + math.sin(turn) * second
    return np.array([first, np.cross(along, first), along])


def _fits(cut: BaseGeometry) -> Iterator[Profile]:
    """Each shape that it could be, with its thicknesses read along lines through it."""
    b, h = (round(2 * half, 4) for half in cut.bounds[2:])

    def chord(axis: int, at: float) -> float:
        return float(cut.intersection(shapely.LineString([(-9, at), (9, at)] if axis else [(at, -9), (at, 9)])).length)

    def made(shape: Shape, tw: float, tf: float, r: float) -> Profile:
        walls = f" × {1000 * tf:.3g}" * (shape not in ("bar", "rod"))
        name = f"{_WORDS[shape]} {1000 * h:.0f}" + f" × {1000 * b:.0f}" * (shape not in ("tube", "rod")) + walls
        return Profile(name, shape, h, b, round(tw, 4), round(tf, 4), round(r, 4))

    web, hull = chord(1, 0.0), cut.convex_hull.area
    if cut.area > 0.95 * hull:
        yield from (made(shape, b, h, 0.0) for shape in ("bar", "rod") if h >= b - 1e-3)
    elif shapely.get_num_interior_rings(cut):
        corner = math.sqrt(max(b * h - hull, 0.0) / 4 / _ROOT)
        yield from [made("box", web / 2, chord(0, 0.0) / 2, min(corner, b / 4))] * (h >= b - 1e-3)
        yield made("tube", web / 2, web / 2, 0.0)
    else:
        options: tuple[tuple[Shape, int, int], ...] = (("I", 2, 4), ("channel", 2, 2), ("tee", 1, 2), ("angle", 1, 1))
        for shape, flanges, roots in options:
            tf = chord(0, (0.33 if shape in ("I", "tee") else 0.1) * b) / flanges
            if 0 < web < b / 2 and 0 < tf < h / 3 and (shape != "angle" or h >= b - 1e-3):
                spare = max(cut.area - flanges * b * tf - (h - flanges * tf) * web, 0.0)
                yield made(shape, web, tf, min(math.sqrt(spare / roots / _ROOT), b / 5, h / 6))


@lru_cache(maxsize=512)
def _best_fit(cut: BaseGeometry) -> tuple[Profile | None, int]:
    """Also gives the axis of the cut that its depth lies along."""
    found: list[tuple[float, Profile | None, int]] = [(_MISFIT, None, 1)]
    for axis, y, z in ((axis, y, z) for axis in (1, 0) for y in (1, -1) for z in (1, -1)):
        turned = shapely.transform(cut, lambda p, a=axis, s=(y, z): p[:, (1 - a, a)] * s)  # type: ignore[misc]
        for profile in _fits(turned):
            found.append((round(profile.outline.symmetric_difference(turned).area / cut.area, 3), profile, axis))
    return min(found, key=lambda fit: fit[0])[1:]


def measure_bar(solid: Solid) -> Measured | None:
    """None unless it is straight. Its section is the least of five cuts."""
    axes = _axes(solid)
    local = solid.moved(np.column_stack([axes, np.zeros(3)]))
    cuts = [local.plan_at(local.bottom + share * (local.top - local.bottom)) for share in _CUTS]
    cuts = [cut for cut in cuts if not cut.is_empty]
    if len(cuts) < len(_CUTS) - 1:  # one may fall where a column passes through it
        return None
    bounds = shapely.bounds(cuts)
    centres, sizes = (bounds[:, :2] + bounds[:, 2:]) / 2, bounds[:, 2:] - bounds[:, :2]
    if np.ptp(centres, axis=0).max() > 0.5 * sizes.min(axis=0).max() or sizes.max() > 3 * sizes.min(axis=0).max():
        return None
    least = int(shapely.area(cuts).round(6).argmin())
    cut = shapely.transform(cuts[least], lambda points: (points - centres[least]).round(5))
    whole = isinstance(cut, shapely.Polygon) and cut.is_valid
    profile, axis = _best_fit(cut) if whole else (None, int(sizes[least].argmax()))
    ends = np.array([(*centres[least], z) for z in (local.bottom, local.top)]) @ axes
    return Measured(ends, axes[axis], profile)
