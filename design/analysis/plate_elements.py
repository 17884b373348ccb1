"""Thin plates of any outline on springs, by discrete Kirchhoff triangles.

A node has three freedoms: its deflection, downwards, and the slopes of that along x and y. Sagging is positive.
Poisson's ratio is zero, as in cracked concrete.
"""

from typing import NamedTuple

import numpy as np

from design.analysis.mesh import Mesh
from design.model.plan import Array

MODULUS_KN_M2 = 30e6
_STRAY = 1e-3  # a spring on every freedom, so that a loose piece gives a huge deflection and not a singular matrix


def rigidity(thickness: float | Array) -> float | Array:
    return MODULUS_KN_M2 * thickness**3 / 12


def _gradients(mesh: Mesh) -> Array:
    """Of each corner's area coordinate, indexed [triangle, corner, axis]."""
    corners = mesh.points[mesh.triangles]
    opposite = np.roll(corners, -2, axis=1) - np.roll(corners, -1, axis=1)
    return opposite[..., ::-1] * (-1, 1) / (2 * mesh.areas[:, None, None])


def _curvatures(mesh: Mesh, gradients: Array) -> Array:
    """At each corner, from the nine freedoms: indexed [triangle, corner, (xx, yy, twice xy), freedom].

    Slopes are quadratic over a triangle. Along an edge the deflection is cubic and the cross slope is linear.
    """
    corners, count = mesh.points[mesh.triangles], len(mesh.triangles)
    at_corner, at_middle = np.zeros((2, count, 3, 2, 9))
    for i in range(3):
        j = (i + 1) % 3
        edge = corners[:, j] - corners[:, i]
        along = edge / (edge * edge).sum(axis=1, keepdims=True)
        at_corner[:, i, :, 3 * i + 1 : 3 * i + 3] = np.eye(2)
        at_middle[:, i, :, 3 * i], at_middle[:, i, :, 3 * j] = -1.5 * along, 1.5 * along
        for k in (i, j):
            at_middle[:, i, :, 3 * k + 1 : 3 * k + 3] = np.eye(2) / 2 - 0.75 * edge[:, :, None] * along[:, None, :]
    result = np.empty((count, 3, 3, 9))
    for i in range(3):
        j, k = (i + 1) % 3, (i + 2) % 3
        terms = (
            3 * at_corner[:, i],
            4 * at_middle[:, i] - at_corner[:, j],
            4 * at_middle[:, k] - at_corner[:, k],
        )
        change = sum(gradients[:, n, :, None, None] * term[:, None] for n, term in zip((i, j, k), terms, strict=True))
        assert isinstance(change, np.ndarray)
        result[:, i] = np.stack([change[:, 0, 0], change[:, 1, 1], change[:, 0, 1] + change[:, 1, 0]], axis=1)
    return result


class Response(NamedTuple):
    """The last index is the load case. `moments` are (mx, my, mxy) at nodes, and `shears` are in triangles."""

    movements: Array
    moments: Array
    shears: Array


class Plate:
    def __init__(self, mesh: Mesh, thickness: Array) -> None:
        from scipy.sparse import coo_array

        self.mesh, self._gradients = mesh, _gradients(mesh)
        curvature, nodes = _curvatures(mesh, self._gradients), mesh.triangles
        bending = curvature * np.asarray(rigidity(thickness))[:, None, None, None] * np.array([1, 1, 0.5])[:, None]
        # Both vary linearly, so their product is exact from the middles of the edges.
        left, right = (((m + np.roll(m, 1, axis=1)) / 2).reshape(-1, 9, 9) for m in (curvature, bending))
        stiffness = left.transpose(0, 2, 1) @ right * (mesh.areas / 3)[:, None, None]
        freedoms, size = (3 * nodes[:, :, None] + np.arange(3)).reshape(-1, 9), 3 * len(mesh.points)
        places = np.repeat(freedoms, 9, axis=1).ravel(), np.tile(freedoms, 9).ravel()
        self._stiffness = coo_array((stiffness.ravel(), places), shape=(size, size)).tocsc()
        mean = -bending / np.bincount(nodes.ravel())[nodes][:, :, None, None]
        self._moments = coo_array((mean.ravel(), places), shape=(size, size)).tocsr()

    def movements(self, springs: Array, loads: Array) -> Array:
        """`springs` are indexed [node, freedom], and `loads` and the result [node, freedom, case]."""
        from scipy.sparse import diags_array
        from scipy.sparse.linalg import splu

        matrix = (self._stiffness + diags_array(springs.ravel() + _STRAY)).tocsc()
        factors = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
        return np.asarray(factors.solve(loads.reshape(springs.size, -1))).reshape(loads.shape)

    def response(self, movements: Array) -> Response:
        moments = (self._moments @ movements.reshape(-1, movements.shape[2])).reshape(movements.shape)
        corners = moments[self.mesh.triangles]
        change = (self._gradients.transpose(0, 2, 1) @ corners.reshape(len(corners), 3, -1)).reshape(
            -1, 2, *moments.shape[1:]
        )
        shears = np.stack([change[:, 0, 0] + change[:, 1, 2], change[:, 1, 1] + change[:, 0, 2]], axis=1)
        return Response(movements, moments, shears)


def extremes(values: Array, fixed: Array, moving: Array) -> tuple[Array, Array]:
    """The least and the greatest. Cases with a `fixed` factor always act, and each `moving` one is on or off."""
    middle, reach = values @ (fixed + moving / 2), np.abs(values) @ moving / 2
    return middle - reach, middle + reach


def wood_armer(moments: Array, twist: Array) -> Array:
    """What bars along x and y on one face must resist. `moments` are mx and my, positive when that face is pulled."""
    plain = moments + twist[:, None]
    # Where one direction needs no bars, the concrete takes its share of the twist.
    eased = moments + twist[:, None] ** 2 / np.maximum(-moments[:, ::-1], 1e-9)
    return np.maximum(np.where(plain[:, ::-1] < 0, eased, plain), 0.0)


class Field(NamedTuple):
    """`sagging` and `hogging` are indexed [node, x or y, ultimate or service]. `shear` is ultimate, in triangles."""

    sagging: Array
    hogging: Array
    shear: Array


def design_field(response: Response, combinations: tuple[tuple[Array, Array], ...]) -> Field:
    """`combinations` are the fixed and moving factors of the ultimate state, then of the service one."""
    sagging, hogging = [], []
    for factors in combinations:
        low, high = extremes(response.moments, *factors)
        twist = np.maximum(high[:, 2], -low[:, 2])
        sagging.append(wood_armer(high[:, :2], twist))
        hogging.append(wood_armer(-low[:, :2], twist))
    low, high = extremes(response.shears, *combinations[0])
    shear = np.hypot(*np.maximum(high, -low).T)
    return Field(np.stack(sagging, axis=2), np.stack(hogging, axis=2), shear)
