"""Thin plates of any outline on springs, by discrete Kirchhoff triangles.

A node has three freedoms: its deflection, downwards, and the slopes of that along x and y. Sagging is positive.
Poisson's ratio is zero, as in cracked concrete.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.analysis.banded import substituted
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
    # Triangles are the last index while it is worked out, which keeps every loop long.
    corners, slopes, count = (
        mesh.points[mesh.triangles].transpose(1, 2, 0),
        gradients.transpose(1, 2, 0),
        len(gradients),
    )
    at_corner, at_middle = np.zeros((3, 2, 9, 1)), np.zeros((3, 2, 9, count))
    for i in range(3):
        j = (i + 1) % 3
        edge = corners[j] - corners[i]
        along = edge / (edge * edge).sum(axis=0)
        at_corner[i, :, 3 * i + 1 : 3 * i + 3, 0] = np.eye(2)
        at_middle[i, :, 3 * i], at_middle[i, :, 3 * j] = -1.5 * along, 1.5 * along
        for k in (i, j):
            at_middle[i, :, 3 * k + 1 : 3 * k + 3] = np.eye(2)[..., None] / 2 - 0.75 * edge[:, None] * along
    result = np.empty((3, 3, 9, count))
    for i in range(3):
        j, k = (i + 1) % 3, (i + 2) % 3
        terms = 3 * at_corner[i], 4 * at_middle[i] - at_corner[j], 4 * at_middle[k] - at_corner[k]
        by_x, by_y = (slopes[i, n] * terms[0] + slopes[j, n] * terms[1] + slopes[k, n] * terms[2] for n in (0, 1))
        result[i] = by_x[0], by_y[1], by_x[1] + by_y[0]
    return np.ascontiguousarray(result.transpose(3, 0, 1, 2))


class Response(NamedTuple):
    """The last index is the load case. `moments` are (mx, my, mxy) at nodes, and `shears` are in triangles."""

    movements: Array
    moments: Array
    shears: Array


class _Elements:
    """A mesh's triangles at unit rigidity, and their places in a band matrix whose nodes are taken in `order`."""

    def __init__(self, mesh: Mesh) -> None:
        from scipy.sparse import csc_array, csr_array
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        nodes, count, self.gradients = mesh.triangles, len(mesh.points), _gradients(mesh)
        curvature = _curvatures(mesh, self.gradients)
        bending = curvature * np.array([1, 1, 0.5])[:, None]
        # Both vary linearly, so their product is exact from the middles of the edges.
        left, right = (((m + m[:, [2, 0, 1]]) / 2).reshape(-1, 9, 9) for m in (curvature, bending))
        first, second = np.tril_indices(9)
        self.stiffness = (left.transpose(0, 2, 1) @ right)[:, first, second] * (mesh.areas / 3)[:, None]
        self.moments, corners = -bending.reshape(-1, 9, 9), nodes.ravel()
        self.to_nodes = csc_array(
            (1 / np.bincount(corners)[corners], corners, np.arange(nodes.size + 1)), (count, nodes.size)
        )

        links = csr_array((np.ones(nodes.size), (corners, nodes[:, [1, 2, 0]].ravel())), (count, count))
        orders = reverse_cuthill_mckee(links), *(np.lexsort(mesh.points.T[::way]) for way in (1, -1))
        self.order = min(orders, key=lambda order: int(np.ptp(np.argsort(order)[nodes.T], axis=0).max()))
        freedoms = (3 * np.argsort(self.order)[nodes][:, :, None] + np.arange(3)).reshape(-1, 9)
        rows, columns = freedoms[:, first], freedoms[:, second]
        self.width = int((below := np.abs(rows - columns)).max()) + 1
        self.places = (np.minimum(rows, columns) * self.width + below).ravel()


_elements_of = lru_cache(maxsize=8)(_Elements)


class Plate:
    def __init__(self, mesh: Mesh, thickness: Array) -> None:
        self.mesh, self._elements, self._rigidity = mesh, _elements_of(mesh), np.asarray(rigidity(thickness))

    def movements(self, springs: Array, loads: Array) -> Array:
        """`springs` are indexed [node, freedom], and `loads` and the result [node, freedom, case]."""
        from scipy.linalg import lapack

        own, result = self._elements, np.empty(loads.shape)
        stiffness, count = (own.stiffness * self._rigidity[:, None]).ravel(), springs.size
        spare = -count % (own.width - 1)  # idle freedoms, which make up the band's last block
        forces = np.vstack([loads[own.order].reshape(count, -1), np.zeros((spare, loads.shape[2]))])
        # Beside a very stiff plate, the least stray spring is lost in rounding.
        for stray in (_STRAY, _STRAY * 1e3):
            band = np.bincount(own.places, stiffness, len(forces) * own.width).reshape(len(forces), -1).T
            band[0] += np.append(springs[own.order], np.ones(spare)) + stray
            factor, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
            if not failed:
                result[own.order] = substituted(factor, forces)[:count].reshape(loads.shape)
                return result
        raise np.linalg.LinAlgError("The plate's matrix is not positive definite.")

    def response(self, movements: Array) -> Response:
        own, nodes = self._elements, self.mesh.triangles
        at_corners = own.moments @ movements[nodes].reshape(len(nodes), 9, -1) * self._rigidity[:, None, None]
        moments = (own.to_nodes @ at_corners.reshape(nodes.size, -1)).reshape(movements.shape)
        change = own.gradients.transpose(0, 2, 1) @ moments[nodes].reshape(len(nodes), 3, -1)
        change = change.reshape(-1, 2, *moments.shape[1:])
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
