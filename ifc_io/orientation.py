"""Turning round the triangles of a mesh that face the other way from their neighbours."""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

from design.model.plan import Array


def _neighbours(triangles: NDArray) -> tuple[NDArray, NDArray, NDArray]:
    """The pairs that alone share an edge, and whether they disagree: those that agree run along it opposite ways."""
    starts, ends = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    edges = np.minimum(starts, ends) * (triangles.max() + 1) + np.maximum(starts, ends)
    order = np.argsort(edges, kind="stable")
    _, firsts, counts = np.unique(edges[order], return_index=True, return_counts=True)
    one, other = (order[firsts[counts == 2] + i] for i in (0, 1))
    return one // 3, other // 3, (starts[one] == starts[other]) & (starts[one] != ends[one])


def agreeing(points: Array, triangles: NDArray, tolerance: float) -> NDArray:
    """Each connected surface faces the way that most of its area did. Points within `tolerance` count as one."""
    places = np.unique(np.round(points / tolerance) + 0.0, axis=0, return_inverse=True)[1].ravel()
    first, second, disagree = _neighbours(places[triangles])
    if not disagree.any():
        return triangles
    beside: dict[int, list[tuple[int, bool]]] = defaultdict(list)
    for one, other, differs in zip(first.tolist(), second.tolist(), disagree.tolist(), strict=True):
        beside[one].append((other, differs))
        beside[other].append((one, differs))
    a, b, c = points[triangles.T]
    areas, turned, seen = np.linalg.norm(np.cross(b - a, c - a), axis=1), np.zeros(len(triangles), bool), set[int]()
    for start in (start for start in beside if start not in seen):
        surface = [start]
        seen.add(start)
        for one in surface:
            for other, differs in beside[one]:
                if other not in seen:
                    seen.add(other)
                    surface.append(other)
                    turned[other] = turned[one] ^ differs
        turned[surface] ^= areas[surface] @ turned[surface] > areas[surface].sum() / 2
    return np.where(turned[:, None], triangles[:, ::-1], triangles)
