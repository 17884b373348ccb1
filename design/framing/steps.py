"""A stair's risers, goings, waist and landings, from its solid alone."""

import math
from itertools import pairwise
from statistics import median

import numpy as np
import shapely

from design.model.members import Steps
from design.model.plan import Array
from design.model.solid import Solid

THINNEST = 0.03
# A stair drawn solid down to the floor is not built so, and is not given the strength of it.
_THICKEST = 0.4


def _waists(faces: Array, normals: Array, areas: Array, tops: Array) -> list[float]:
    """For each plane of sloping soffit, the distance to the inner corners of the steps above it."""
    planes: dict[tuple[float, ...], list[int]] = {}
    for i in np.flatnonzero((normals[:, 2] < -0.5) & (normals[:, 2] > -0.999)).tolist():
        planes.setdefault((*np.round(normals[i], 2).tolist(), round(float(normals[i] @ faces[i, 0]), 1)), []).append(i)
    found = []
    for plane in (plane for plane in planes.values() if areas[plane].sum() > 0.5):
        outline = shapely.MultiPoint(faces[plane].reshape(-1, 3)[:, :2]).convex_hull.buffer(0.01)
        above = (faces[plane[0], 0] - tops[shapely.contains_xy(outline, tops[:, :2])]) @ normals[plane[0]]
        if len(above := above[(above > 0.01) & (above < 0.8)]) >= 4:
            # Half of the corners are inner ones. A few lie nearer, where a flight is cut to meet a floor.
            found.append(float(np.quantile(above, 0.25, method="lower")))
    return found


def _thickness_under(solid: Solid, faces: Array) -> float:
    """Measured vertically, at the centres of the largest of these top faces."""
    found = [
        top - bottom
        for x, y, z in faces[:24].mean(axis=1).tolist()
        for bottom, top in solid.layers_at(x, y)
        if abs(top - z) < 0.01
    ]
    return median(found) if found else 0.0


def measure_steps(solid: Solid) -> Steps:
    faces = solid.faces()
    normals = np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0])
    areas = np.maximum(np.linalg.norm(normals, axis=1) / 2, 1e-12)
    order = np.argsort(-areas, kind="stable")
    faces, normals, areas = faces[order], normals[order] / (2 * areas[order, None]), areas[order]
    flat, sloping = normals[:, 2] > 0.9995, (normals[:, 2] > 0.6) & (normals[:, 2] <= 0.9995)
    heights = np.round(faces[:, 0, 2] + 1e-4, 2)
    levels = {z: flat & (heights == z) for z in np.unique(heights[flat]).tolist()}
    sizes = {z: float(areas[chosen].sum()) for z, chosen in levels.items() if areas[chosen].sum() > 0.08}
    stepped = len(sizes) >= 3 and areas[sloping].sum() < 0.5 * areas[flat].sum()
    landings = [z for z, size in sizes.items() if not stepped or size > 2.2 * median(sizes.values())]
    centres = {z: areas[levels[z]] @ faces[levels[z]].mean(axis=1) / size for z, size in sizes.items()}
    pairs = [centres[b] - centres[a] for a, b in pairwise(sizes) if a not in landings and b not in landings]
    riser = going = 0.0
    cos = float(np.average(normals[sloping, 2], weights=areas[sloping])) if sloping.any() and not stepped else 1.0
    if pairs := [step for step in pairs if 0.05 < step[2] < 0.35]:
        riser, going = median(float(step[2]) for step in pairs), median(math.hypot(*step[:2]) for step in pairs)
        cos = max(going / math.hypot(going, riser), 0.5)
    on_landings = flat & np.isin(heights, landings)
    on_flights = (flat | sloping) & ~on_landings
    waist = landing = 0.0
    if areas[on_flights].sum() > 0.1 or not landings:
        corners = np.unique(faces[on_flights].reshape(-1, 3).round(4), axis=0)
        by_mean = (_thickness_under(solid, faces[on_flights]) - riser / 2) * cos
        waist = min(max(min(_waists(faces, normals, areas, corners), default=by_mean), THINNEST), _THICKEST)
    if landings:
        landing = min(max(_thickness_under(solid, faces[on_landings]), THINNEST), _THICKEST)
    share = float(areas[on_landings].sum() / max(areas[flat | sloping].sum(), 1e-9))
    return Steps(round(riser, 3), round(going, 3), cos, round(waist, 3), round(landing, 3), tuple(landings), share)
