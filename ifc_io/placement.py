"""Placements and transformation operators as 4 × 4 matrices, in the file's own length unit."""

import math
from functools import lru_cache

import numpy as np

from design.model.plan import Array
from ifc_io.entities import Entity, optional

IDENTITY = np.eye(4)
Vector = tuple[float, float, float]
Axis = tuple[Vector, Vector, Vector]


def _vector(entity: Entity | None, default: Vector) -> Vector:
    if entity is None:
        return default
    values = entity.get_argument(0)
    return values if len(values) == 3 else (values[0], values[1], values[2] if len(values) > 2 else 0.0)


def _unit(x: float, y: float, z: float) -> Vector:
    length = math.hypot(x, y, z)
    return x / length, y / length, z / length


@lru_cache(maxsize=1024)
def _turned(z: Vector, x: Vector, scales: Vector) -> Array:
    z = _unit(*z)
    dot = x[0] * z[0] + x[1] * z[1] + x[2] * z[2]
    x = (x[0] - dot * z[0], x[1] - dot * z[1], x[2] - dot * z[2])
    x = _unit(*x) if math.hypot(*x) > 1e-9 else (0.0, 1.0, 0.0)
    y = (z[1] * x[2] - z[2] * x[1], z[2] * x[0] - z[0] * x[2], z[0] * x[1] - z[1] * x[0])
    rows = [(x[i] * scales[0], y[i] * scales[1], z[i] * scales[2], 0.0) for i in range(3)]
    return np.array([*rows, (0.0, 0.0, 0.0, 1.0)])


def basis(origin: Vector, z: Vector, x: Vector, scales: Vector = (1.0, 1.0, 1.0)) -> Array:
    matrix = _turned(z, x, scales).copy()
    matrix[0, 3], matrix[1, 3], matrix[2, 3] = map(float, origin)
    return matrix


def axis_of(placement: Entity | None) -> Axis:
    """The origin, z and x of an IfcAxis2Placement, 2D or 3D."""
    if placement is None:
        return (0, 0, 0), (0, 0, 1), (1, 0, 0)
    part = placement.get_argument
    axis, reference = (None, part(1)) if len(placement) == 2 else (part(1), part(2))
    return _vector(part(0), (0, 0, 0)), _vector(axis, (0, 0, 1)), _vector(reference, (1, 0, 0))


def axis_matrix(placement: Entity | None) -> Array:
    return basis(*axis_of(placement))


def operator_matrix(operator: Entity) -> Array:
    """An IfcCartesianTransformationOperator, which may scale and mirror."""
    scale = operator.Scale or 1.0
    scales = (scale, optional(operator, "Scale2") or scale, optional(operator, "Scale3") or scale)
    z = _vector(optional(operator, "Axis3"), (0, 0, 1))
    y, in_plan = _vector(operator.Axis2, (0, 1, 0)), operator.is_a("IfcCartesianTransformationOperator2D")
    x = _vector(operator.Axis1, (y[1], -y[0], 0) if in_plan else (1, 0, 0))
    matrix = basis(_vector(operator.LocalOrigin, (0, 0, 0)), z, x, scales)
    # In 3D the schema's default for the second axis can mirror too.
    if (operator.Axis2 is not None or not in_plan) and np.dot(matrix[:3, 1], y) < -1e-9:
        matrix[:3, 1] *= -1
    return matrix


class Placements:
    """World matrices of object placements, each worked out once."""

    def __init__(self) -> None:
        self._known: dict[int, Array] = {}

    def matrix(self, placement: Entity | None) -> Array:
        if placement is None:
            return IDENTITY
        key = placement.id()
        if key not in self._known:
            if placement.is_a() != "IfcLocalPlacement":
                raise NotImplementedError(placement.is_a())
            self._known[key] = self.matrix(placement.get_argument(0)) @ axis_matrix(placement.get_argument(1))
        return self._known[key]
