"""A 3D frame on rigid floors.

A floor has three freedoms: it moves along x and y and turns about its centre. A node adds three of its own: it rises,
and turns about x and y. The end of a bar may lie anywhere on a rigid arm from its node.
"""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from design.analysis.banded import Banded
from design.model.plan import Array

BASE = -1
# Springs on every freedom, in kN and m. A mechanism then moves by a huge amount, and the matrix is never singular.
_STRAY, _ROUNDING = 1e-4, 1e-12


class Frame(NamedTuple):
    """A node's floor is BASE if it cannot move in plan. `held` says which of its own three freedoms are fixed.

    A bar's x runs from its first end to its second, and `sides` gives its y. Its `sections` are EA, GJ, then EI and
    GA for bending along y, and for bending along z. A GA of zero leaves shear deformation out.
    A tie is a spring on the sum of its `tie_rows` times the own freedoms of its two nodes.
    """

    centres: Array
    nodes: Array
    floors: np.ndarray
    held: np.ndarray
    ends: np.ndarray
    points: Array
    sides: Array
    sections: Array
    tie_nodes: np.ndarray = np.zeros((0, 2), dtype=int)
    tie_rows: Array = np.zeros((0, 2, 3))
    tie_springs: Array = np.zeros(0)


def rectangle_torsion(a: float, b: float) -> float:
    thin, wide = min(a, b), max(a, b)
    return wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - thin**4 / (12 * wide**4)))


def _local_stiffness(sections: Array, lengths: Array) -> Array:
    k = np.zeros((12, 12, len(lengths)))
    for freedom, rigidity in ((0, sections[:, 0]), (3, sections[:, 1])):
        k[freedom::6, freedom::6] = np.multiply.outer([[1, -1], [-1, 1]], rigidity / lengths)
    for freedoms, column, sign in (((1, 5, 7, 11), 2, 1), ((2, 4, 8, 10), 4, -1)):
        ei, ga = sections[:, column], sections[:, column + 1]
        phi = np.divide(12 * ei, ga * lengths**2, out=np.zeros(len(ei)), where=ga > 0)
        a, b = np.full(len(ei), 12.0), 6 * sign * lengths
        near, far = (4 + phi) * lengths**2, (2 - phi) * lengths**2
        block = np.array([[a, b, -a, b], [b, near, -b, far], [-a, -b, a, -b], [b, far, -b, near]])
        k[np.ix_(freedoms, freedoms)] = block * (ei / (lengths**3 * (1 + phi)))
    return np.ascontiguousarray(np.moveaxis(k, 2, 0))


class Solver:
    """Loads and movements are indexed [freedom, case]. The floors' freedoms come first."""

    def __init__(self, frame: Frame) -> None:
        self.frame, self.on_floors = frame, 3 * len(frame.centres)
        self.size = self.on_floors + int((~frame.held).sum())
        # Held freedoms all share one more row, which is never solved for.
        self.own = np.full(frame.held.shape, self.size)
        self.own[~frame.held] = np.arange(self.on_floors, self.size)
        floors = frame.floors[frame.ends][..., None]
        planar = np.where(floors == BASE, self.size, 3 * floors + np.arange(3))
        self._freedoms = np.concatenate([planar, self.own[frame.ends]], axis=2).reshape(-1, 12)
        run = frame.points[:, 1] - frame.points[:, 0]
        self.lengths = np.linalg.norm(run, axis=1)
        along = run / self.lengths[:, None]
        side = frame.sides - along * (frame.sides * along).sum(axis=1, keepdims=True)
        side /= np.linalg.norm(side, axis=1, keepdims=True)
        self.axes = np.stack([along, side, np.cross(along, side)], axis=1)
        self._to_local = self._transforms()
        self._to_forces = _local_stiffness(frame.sections, self.lengths) @ self._to_local

    def _transforms(self) -> Array:
        frame, result = self.frame, np.zeros((len(self.lengths), 12, 12))
        for end in (0, 1):
            nodes, at = frame.ends[:, end], frame.points[:, end, :2]
            from_centre = at - np.vstack([frame.centres, (0, 0)])[frame.floors[nodes]]
            arm, rigid = at - frame.nodes[nodes, :2], np.zeros((len(nodes), 6, 6))
            rigid[:, (0, 1, 2, 3, 4, 5), (0, 1, 3, 4, 5, 2)] = 1.0
            rigid[:, 0, 2], rigid[:, 1, 2] = -from_centre[:, 1], from_centre[:, 0]
            rigid[:, 2, 4], rigid[:, 2, 5] = arm[:, 1], -arm[:, 0]
            rise = frame.points[:, end, 2] - frame.nodes[nodes, 2]
            rigid[:, 0, 5], rigid[:, 1, 4] = rise, -rise
            own = slice(6 * end, 6 * end + 6)
            result[:, own, own] = np.concatenate([self.axes @ rigid[:, :3], self.axes @ rigid[:, 3:]], axis=1)
        return result

    def _matrix(self) -> Any:
        from scipy.sparse import coo_array, diags_array

        frame, rows = self.frame, self.frame.tie_rows.reshape(-1, 6)
        tied = frame.tie_springs[:, None, None] * rows[:, :, None] * rows[:, None]
        parts = []
        for k, freedoms in (
            (self._to_local.transpose(0, 2, 1) @ self._to_forces, self._freedoms),
            (tied, self.own[frame.tie_nodes].reshape(-1, 6)),
        ):
            filled, numbers = k != 0, freedoms.astype(np.int32)
            places = (np.broadcast_to(own, k.shape)[filled] for own in (numbers[:, :, None], numbers[:, None]))
            parts.append((k[filled], *places))
        values, first, second = map(np.concatenate, zip(*parts, strict=True))
        matrix = coo_array((values, (first, second)), shape=(self.size + 1,) * 2).tocsr()
        return matrix + diags_array(_STRAY + _ROUNDING * matrix.diagonal(), format="csr")

    @cached_property
    def _condensed(self) -> tuple[Banded, Array, Array]:
        """The nodes' own stiffness, its coupling to the floors, and the flexibility that is left to the floors."""
        matrix, floors = self._matrix(), self.on_floors
        nodes = Banded(matrix[floors : self.size, floors : self.size])
        coupling = nodes.forward(matrix[floors : self.size, :floors].toarray())
        return nodes, coupling, np.linalg.inv(matrix[:floors, :floors].toarray() - coupling.T @ coupling)

    @property
    def flexibility(self) -> Array:
        """Of the floors' freedoms."""
        return self._condensed[2]

    def movements(self, loads: Array) -> Array:
        """`loads` may stop after the floors' rows. The result has a last row of zeros, for the held freedoms."""
        (nodes, coupling, flexibility), on_nodes = self._condensed, loads[self.on_floors : self.size]
        halfway = nodes.forward(on_nodes) if len(on_nodes) else np.zeros((len(coupling), loads.shape[1]))
        floors = flexibility @ (loads[: self.on_floors] - coupling.T @ halfway)
        return np.vstack([floors, nodes.back(halfway - coupling @ floors), np.zeros(loads.shape[1])])

    def end_forces(self, movements: Array) -> Array:
        """On each bar in its own axes, indexed [bar, end, (three forces, three moments), case]."""
        return (self._to_forces @ movements[self._freedoms]).reshape(len(self.lengths), 2, 6, -1)

    def loads_from(self, bars: np.ndarray, on_ends: Array) -> Array:
        """Loads put on the ends of bars in their own axes, indexed [bar, 12, case], as loads on the freedoms."""
        loads = np.zeros((self.size + 1, on_ends.shape[2]))
        np.add.at(loads, self._freedoms[bars], self._to_local[bars].transpose(0, 2, 1) @ on_ends)
        return loads
