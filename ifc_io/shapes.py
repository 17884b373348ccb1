"""Representation items that are simple enough to read directly: extrusions of plain profiles, and meshes."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold, ManifoldError, Mesh64, triangulate
from numpy.typing import NDArray

from design.model.memory import remembered
from design.model.plan import Array
from ifc_io.entities import Entity, optional
from ifc_io.orientation import agreeing
from ifc_io.placement import Axis, Vector, axis_matrix, axis_of, basis

Point = tuple[float, ...]
_CIRCLE_SIDES = 32
_ANGLES = np.arange(_CIRCLE_SIDES) * 2 * math.pi / _CIRCLE_SIDES
# A little outside the true circle, so that the polygon has the circle's area.
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) * math.sqrt(_ANGLES[1] / math.sin(_ANGLES[1]))


class Shape(NamedTuple):
    """A body near its own origin, and the matrix that puts it back. `fill` is as in Solid."""

    body: Manifold
    matrix: Array
    fill: float = 1.0


def curve_points(curve: Entity) -> Array:
    """The corners of a closed curve made of straight lines."""
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return np.array([point.get_argument(0)[:2] for point in curve[0]])
    if kind == "IfcIndexedPolyCurve":
        points, segments = np.array(curve[0][0])[:, :2], curve[1]
        if not segments:
            return points
        if all(segment.is_a() == "IfcLineIndex" for segment in segments):
            return points[[index - 1 for segment in segments for index in segment[0][:-1]] + [segments[-1][0][-1] - 1]]
    if kind == "IfcCompositeCurve":
        return np.concatenate([_stretch(segment[2])[:: 1 if segment[1] else -1] for segment in curve[0]])
    raise NotImplementedError(kind)


def _stretch(curve: Entity) -> Array:
    """A part of a composite curve, with both of its ends."""
    kind = curve.is_a()
    if kind == "IfcTrimmedCurve" and curve[0].is_a() == "IfcLine":
        line, ends = (
            curve[0],
            (max(trims, key=lambda own: own.is_a("IfcCartesianPoint")) for trims in (curve[1], curve[2])),
        )
        origin, way = np.array(line[0][0][:2]), np.array(line[1][0][0][:2])
        step = way / np.hypot(*way) * line[1][1]
        return np.array([end[0][:2] if end.is_a("IfcCartesianPoint") else origin + step * end[0] for end in ends])
    if kind != "IfcPolyline":
        raise NotImplementedError(kind)
    return curve_points(curve)


def _profile_rings(profile: Entity) -> list[Array]:
    kind = profile.is_a()
    if kind == "IfcArbitraryClosedProfileDef":
        return [curve_points(profile[2])]
    if kind == "IfcArbitraryProfileDefWithVoids":
        return [curve_points(curve) for curve in (profile[2], *profile[3])]
    if kind == "IfcRectangleProfileDef":
        x, y = profile[3] / 2, profile[4] / 2
        ring = np.array([(-x, -y), (x, -y), (x, y), (-x, y)])
    elif kind == "IfcCircleProfileDef":
        ring = _CIRCLE * profile[3]
    else:
        raise NotImplementedError(kind)
    matrix = axis_matrix(profile[2])
    return [ring @ matrix[:2, :2].T + matrix[:2, 3]]


@remembered(1024)
def _prism(rings: list[Array], depth: float) -> Manifold:
    return CrossSection.even_odd(rings).extrude(depth)


def extrusion(item: Entity) -> Shape:
    rings = _profile_rings(item[0])
    x, y, z = item[2][0]
    depth, corner = item[3], rings[0][0]
    length = math.hypot(x, y, z)
    sweep = np.eye(4)
    sweep[:3, 2], sweep[:2, 3] = (x / length, y / length, z / length), corner
    if depth <= 0:
        raise NotImplementedError("an extrusion without depth")
    return Shape(_prism([ring - corner for ring in rings], depth), axis_matrix(item[1]) @ sweep)


def block(item: Entity) -> Array | None:
    """For an extruded rectangle, the matrix that makes it out of a unit cube."""
    if item.is_a() != "IfcExtrudedAreaSolid" or (profile := item.get_argument(0)).is_a() != "IfcRectangleProfileDef":
        return None
    (axis, way, depth), (in_plan, x, y) = map(item.get_argument, (1, 2, 3)), map(profile.get_argument, (2, 3, 4))
    return _block(axis_of(axis), axis_of(in_plan), x, y, way.get_argument(0), depth)


@lru_cache(maxsize=1024)
def _block(axis: Axis, in_plan: Axis, x: float, y: float, way: Vector, depth: float) -> Array | None:
    if min(x, y, depth) <= 0 or not way[2]:
        return None
    sweep = basis(*in_plan) @ np.array([(x, 0, 0, -x / 2), (0, y, 0, -y / 2), (0, 0, 0, 0), (0, 0, 0, 1.0)])
    sweep[:3, 2] = np.array(way) * depth / math.hypot(*way)
    return basis(*axis) @ sweep


def _corners(bound: Entity) -> list[Point]:
    return [point.get_argument(0) for point in bound.get_argument(0).get_argument(0)]


class _Edges:
    """Of an advanced Brep, each read once. One that is curved on a radius over `tightest` is not read."""

    def __init__(self, tightest: float) -> None:
        self._tightest, self._vertices = tightest, dict[int, Point]()
        self.ends: dict[int, tuple[Point, Point]] = {}

    def _is_straight(self, curve: Entity) -> bool:
        curve = curve.get_argument(0) if curve.is_a() == "IfcTrimmedCurve" else curve
        if (kind := curve.is_a()) in ("IfcLine", "IfcPolyline"):
            return kind == "IfcLine" or len(curve[0]) == 2
        if kind in ("IfcCircle", "IfcEllipse"):
            return 0 < curve[1] <= self._tightest
        return (
            curve.is_a("IfcBSplineCurve") and np.ptp([own[0] for own in curve[1]], axis=0).max() <= 2 * self._tightest
        )

    def _at(self, vertex: Entity) -> Point:
        if (number := vertex.id()) not in self._vertices:
            self._vertices[number] = vertex.get_argument(0).get_argument(0)
        return self._vertices[number]

    def of(self, oriented: Entity) -> tuple[Point, Point]:
        if (number := (edge := oriented.get_argument(2)).id()) not in self.ends:
            if not self._is_straight(edge.get_argument(2)):
                raise NotImplementedError("a curved edge")
            self.ends[number] = self._at(edge.get_argument(0)), self._at(edge.get_argument(1))
        return self.ends[number]

    def corners(self, bound: Entity) -> list[Point]:
        if (ring := bound.get_argument(0)).is_a() != "IfcEdgeLoop":
            raise NotImplementedError(ring.is_a())
        sides = [self.of(own)[:: 1 if own.get_argument(3) else -1] for own in ring.get_argument(0)]
        if len(sides) < 3 or any(one[1] != other[0] for one, other in pairwise([*sides, sides[0]])):
            raise NotImplementedError("edges that do not follow one another")
        return [start for start, _ in sides][:: 1 if bound.get_argument(1) else -1]


def drawn_edges(item: Entity, tightest: float) -> Array | None:
    """Of a Brep, indexed [edge, end, axis]. None if it is no Brep, or is curved on a radius over `tightest`."""
    kind = item.is_a()
    if kind == "IfcFacetedBrep":
        loops = (_corners(bound) for face in item[0][0] for bound in face[0])
        return np.array([pair for loop in loops for pair in pairwise([*loop, loop[0]]) if pair[0] < pair[1]])
    if kind != "IfcAdvancedBrep":
        return None
    rings, edges = (bound.get_argument(0) for face in item[0][0] for bound in face.get_argument(0)), _Edges(tightest)
    try:
        for oriented in (own for ring in rings if ring.is_a() == "IfcEdgeLoop" for own in ring.get_argument(0)):
            edges.of(oriented)
    except NotImplementedError:
        return None
    return np.array(list(edges.ends.values())) if edges.ends else None


def _triangles(points: Array, loops: Sequence[Sequence[int]]) -> list[Sequence[int]]:
    """Triangles of one flat face, given its outline first and then its holes."""
    outline = loops[0]
    if len(loops) == 1 and len(outline) == 3:
        return [outline]
    corners = points[list(outline)].tolist()
    normal = [0.0, 0.0, 0.0]
    for (ax, ay, az), (bx, by, bz) in zip(corners, corners[1:] + corners[:1], strict=True):
        normal[0] += ay * bz - az * by
        normal[1] += az * bx - ax * bz
        normal[2] += ax * by - ay * bx
    up = max(range(3), key=lambda axis: abs(normal[axis]))
    plane = [(up + 1) % 3, (up + 2) % 3][:: 1 if normal[up] > 0 else -1]
    rings, order = [points[list(outline)][:, plane]], list(outline)
    for hole in loops[1:]:
        ring = points[list(hole)][:, plane]
        anticlockwise = np.sum(ring[:, 0] * np.roll(ring[:, 1], -1) - ring[:, 1] * np.roll(ring[:, 0], -1)) > 0
        step = -1 if anticlockwise else 1
        rings.append(ring[::step])
        order += hole[::step]
    return [(order[a], order[b], order[c]) for a, b, c in triangulate([r.copy() for r in rings]).tolist()]


def _from_faces(points: Array, faces: Sequence[Sequence[Sequence[int]]]) -> Shape:
    local = points - points[0]
    return mesh(points, np.array([corner for face in faces for corner in _triangles(local, face)]))


def _from_rings(faces: Iterable[list[list[Point]]]) -> Shape:
    index: dict[Point, int] = {}
    loops_by_face = []
    for rings in faces:
        if len(rings) > 1:  # the outline need not be the first, nor say that it is one
            rings.sort(key=lambda ring: -np.ptp(ring, axis=0).sum())
        loops_by_face.append([[index.setdefault(corner, len(index)) for corner in ring] for ring in rings])
    return _from_faces(np.array(list(index)), loops_by_face)


def shell(faces: Sequence[Entity]) -> Shape:
    """A faceted Brep's shell."""
    if any(face.is_a() != "IfcFace" and any(own[0].is_a() != "IfcPolyLoop" for own in face[0]) for face in faces):
        raise NotImplementedError("a face with edges")
    return _from_rings([_corners(bound)[:: 1 if bound[1] else -1] for bound in face[0]] for face in faces)


def flat_shell(faces: Sequence[Entity]) -> Shape:
    """An advanced Brep's shell, if it is closed, its faces are flat and its edges are straight."""
    if any(face.get_argument(1).is_a() != "IfcPlane" for face in faces):
        raise NotImplementedError("a curved face")
    edges = _Edges(0.0)
    shape = _from_rings([edges.corners(bound) for bound in face.get_argument(0)] for face in faces)
    if shape.fill < 1:
        raise NotImplementedError("faces that do not close")
    return shape


def face_set(item: Entity) -> Shape:
    points = np.array(item.Coordinates[0])
    if renumbering := optional(item, "PnIndex"):
        points = points[np.array(renumbering) - 1]
    if item.is_a("IfcTriangulatedFaceSet"):
        return mesh(points, np.array(item.CoordIndex) - 1)
    faces = [[face[0], *(face[1] if len(face) > 1 else ())] for face in item.Faces]
    return _from_faces(points, [[[i - 1 for i in loop] for loop in face] for face in faces])


def _closed(points: Array, triangles: NDArray, tolerance: float) -> tuple[Manifold | None, float]:
    """The body, if the triangles close, and the volume that they enclose."""
    volume = float(np.linalg.det(points[triangles]).sum() / 6)
    corners = np.ascontiguousarray(triangles if volume >= 0 else triangles[:, ::-1], dtype=np.uint64)
    for weld in (False, True):
        with suppress(ManifoldError):
            surface = Mesh64(points, corners)
            return Manifold(surface.merge(tolerance) if weld else surface), abs(volume)
    return None, abs(volume)


def mesh(points: Array, triangles: NDArray) -> Shape:
    """A triangle mesh. An open one is stood in for by its hull, with the volume that its faces enclose."""
    matrix = np.eye(4)
    matrix[:3, 3] = points[triangles].reshape(-1, 3).mean(axis=0)
    local = points - matrix[:3, 3]
    tolerance = 1e-6 * float(np.abs(local).max())
    body, volume = _closed(local, triangles, tolerance)
    if body is None and tolerance and (mended := agreeing(local, triangles, tolerance)) is not triangles:
        body, volume = _closed(local, mended, tolerance)
    if body is not None:
        return Shape(body, matrix)
    hull = Manifold.hull_points(local[np.unique(triangles)])
    return Shape(hull, matrix, min(volume / hull.volume(), 1 - 1e-6) if hull.volume() > 0 else 1.0)
