"""The solid body of a product, in metres and near the origin, with its clippings and openings taken out."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import sub
from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold, ManifoldError, OpType

from design.model.plan import Array
from design.model.solid import Solid
from ifc_io import shapes
from ifc_io.entities import Entity, optional
from ifc_io.placement import IDENTITY, Placements, axis_matrix, operator_matrix
from ifc_io.shapes import Shape
from ifc_io.soundness import Soundness

_BODY_NAMES = ("Body", "Body-Fallback", "Body-FallBack", "Facetation", None, "")
_NOT_SOLID = {"Curve2D", "Curve3D", "Curve", "GeometricCurveSet", "Annotation2D", "BoundingBox", "Point", "Edge"}
# Cutters grow by this much, so that one flush with a face leaves no skin.
_CLEARANCE = 2e-4
_FAR = 500.0
_SQUARE = 1e-9
_TIGHT_BEND = 0.15  # a curved edge of no greater radius is taken as straight
_LARGEST_BODY = 2000.0
_BAD_DATA = (ArithmeticError, AttributeError, LookupError, ManifoldError, RuntimeError, TypeError, ValueError)
# Dangling or circular references are kept from the kernel, which can crash on them.
_FOR_THE_KERNEL = (ArithmeticError, ManifoldError, NotImplementedError, ValueError)

Part = tuple[Manifold, float]


class UnreadableBodyError(Exception):
    """Neither the direct reader nor IfcOpenShell can make a solid of it."""


def body_items(product: Entity) -> tuple[Entity, ...]:
    found: dict[str | None, tuple[Entity, ...]] = {}
    for shape in optional(product.get_argument(6), "Representations") or ():
        if shape.get_argument(2) not in _NOT_SOLID:
            found.setdefault(shape.get_argument(1), shape.get_argument(3))
    return next(filter(None, map(found.get, _BODY_NAMES)), ())


def face_count(items: Sequence[Entity]) -> int:
    """How intricate a body is, found without building it."""
    count = 0
    for item in items:
        if item.is_a("IfcMappedItem"):
            count += face_count(item[0][1][3])
        elif item.is_a("IfcManifoldSolidBrep"):
            count += len(item[0][0]) * (10 if item.is_a("IfcAdvancedBrep") else 1)
        elif item.is_a("IfcFaceBasedSurfaceModel") or item.is_a("IfcShellBasedSurfaceModel"):
            count += sum(len(shell[0]) for shell in item[0])
        else:
            count += len(optional(item, "CoordIndex") or ()) // 2 or len(optional(item, "Faces") or ()) or 6
    return count


class Bodies:
    def __init__(self, metres_per_unit: float) -> None:
        self.placements = Placements()
        self._unit = metres_per_unit
        self._to_metres = np.diag([metres_per_unit] * 3 + [1.0])
        self._shapes: dict[int, list[Shape]] = {}
        self._drawn: dict[int, Array | None] = {}
        self._soundness = Soundness()
        # Set from the first body, before any solid is placed: booleans lose precision far from the origin.
        self.origin: Array | None = None

    def solid(self, product: Entity, openings: Sequence[Entity] = ()) -> Solid | None:
        """None when the product has no body, or none with any volume."""
        try:
            if not (items := body_items(product)):
                return None
            solid = (self._block(product, items[0]) if len(items) == 1 and not openings else None) or self._meshed(
                product, openings
            )
        except _BAD_DATA as error:
            raise UnreadableBodyError(str(error)) from error
        if not solid.volume > 1e-9:
            return None
        if max(map(sub, solid.bounds[3:], solid.bounds[:3])) > _LARGEST_BODY:
            raise UnreadableBodyError("it is over 2 km across")
        return solid

    def _block(self, product: Entity, item: Entity) -> Solid | None:
        """An extruded rectangle, which is the commonest body by far."""
        try:
            if (block := shapes.block(item)) is None:
                return None
            matrix = self._near_origin(self._placing(product) @ block)
        except _FOR_THE_KERNEL:
            return None
        low, high = [], []
        for x, y, z, corner in matrix.tolist():
            _, middle, most = sorted((x, y, z), key=abs)
            if abs(middle) > _SQUARE:
                return Solid(Manifold.cube((1.0, 1.0, 1.0)).transform(matrix))
            low.append(corner + min(most, 0.0))
            high.append(corner + max(most, 0.0))
        return Solid.box(*low, *high)

    def _meshed(self, product: Entity, openings: Sequence[Entity]) -> Solid:
        try:
            parts = self._product(product, 0.0)
            cutters = [body for opening in openings for body, _ in self._product(opening, _CLEARANCE)]
        except _FOR_THE_KERNEL:
            parts, cutters = [self._place(self._by_kernel(product), self._to_metres, 0.0)], []
        body, fill = _joined(parts)
        return Solid(Manifold.batch_boolean([body, *cutters], OpType.Subtract) if cutters else body, fill)

    def edges(self, product: Entity) -> Array:
        """Of its parts, indexed [edge, end, axis], without the cost of joining them."""
        try:
            found = [own for item in body_items(product) for own in self._edges(item, self._placing(product))]
        except _BAD_DATA as error:
            raise UnreadableBodyError(str(error)) from error
        return np.concatenate([np.zeros((0, 2, 3)), *found])

    def _edges(self, item: Entity, matrix: Array) -> Iterator[Array]:
        if item.is_a() == "IfcMappedItem":
            matrix = matrix @ operator_matrix(item[1]) @ axis_matrix(item[0][0])
            yield from (own for inner in item[0][1][3] for own in self._edges(inner, matrix))
        elif (drawn := self._drawn_edges(item)) is not None:
            matrix = self._near_origin(matrix)
            yield drawn @ matrix[:, :3].T + matrix[:, 3]
        else:
            for mesh in (body.to_mesh64() for body, _ in self._item(item, matrix, 0.0)):
                triangles = np.asarray(mesh.vert_properties)[:, :3][np.asarray(mesh.tri_verts)]
                yield triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2, 3)

    def _drawn_edges(self, item: Entity) -> Array | None:
        if item.id() not in self._drawn:
            self._drawn[item.id()] = shapes.drawn_edges(item, _TIGHT_BEND / self._unit)
        return self._drawn[item.id()]

    def _placing(self, product: Entity) -> Array:
        return self._to_metres @ self.placements.matrix(product.get_argument(5))

    def _product(self, product: Entity, clearance: float) -> list[Part]:
        matrix = self._placing(product)
        return [part for item in body_items(product) for part in self._item(item, matrix, clearance)]

    def _item(self, item: Entity, matrix: Array, clearance: float) -> list[Part]:
        kind = item.is_a()
        if kind == "IfcMappedItem":
            source = item[0]
            matrix = matrix @ operator_matrix(item[1]) @ axis_matrix(source[0])
            return [part for inner in source[1][3] for part in self._item(inner, matrix, clearance)]
        if kind in ("IfcBooleanClippingResult", "IfcBooleanResult") and item[0] == "DIFFERENCE":
            body, fill = _joined(self._item(item[1], matrix, clearance))
            if item[2].is_a("IfcHalfSpaceSolid"):
                return [(self._clipped(body, item[2], matrix), fill)]
            return [(body - _joined(self._item(item[2], matrix, _CLEARANCE))[0], fill)]
        if item.id() not in self._shapes:
            self._shapes[item.id()] = self._read(item)
        return [self._place(shape, matrix, clearance) for shape in self._shapes[item.id()]]

    def _read(self, item: Entity) -> list[Shape]:
        kind = item.is_a()
        try:
            if kind == "IfcExtrudedAreaSolid":
                return [shapes.extrusion(item)]
            if kind == "IfcFacetedBrep":
                return [shapes.shell(item[0][0])]
            if kind == "IfcAdvancedBrep":
                return [shapes.flat_shell(item[0][0])]
            if kind in ("IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel"):
                return [shapes.shell([face for shell in item[0] for face in shell[0]])]
            if kind in ("IfcTriangulatedFaceSet", "IfcPolygonalFaceSet"):
                return [shapes.face_set(item)]
        except NotImplementedError:
            pass
        if item.is_a("IfcCurve") or item.is_a("IfcGeometricSet"):
            return []
        return [self._by_kernel(item)]

    @cached_property
    def _kernel(self) -> tuple[Any, Any]:
        import ifcopenshell.geom

        settings = ifcopenshell.geom.settings()
        settings.set("use-world-coords", True)
        settings.set("no-normals", True)
        return ifcopenshell.geom.create_shape, settings

    def _by_kernel(self, entity: Entity) -> Shape:
        self._soundness.check(entity)
        create_shape, settings = self._kernel
        result = create_shape(settings, entity)
        geometry = result.geometry if entity.is_a("IfcProduct") else result
        points = np.array(geometry.verts).reshape(-1, 3) / self._unit
        return shapes.mesh(points, np.array(geometry.faces).reshape(-1, 3))

    def _near_origin(self, matrix: Array) -> Array:
        if self.origin is None:
            self.origin = np.round(matrix[:2, 3], -3)
        near = matrix[:3].copy()
        near[0, 3] -= self.origin[0]
        near[1, 3] -= self.origin[1]
        if not math.hypot(*near.ravel().tolist()) < 1e7:
            raise ValueError("its placement is out of range")
        return near

    def _place(self, shape: Shape, matrix: Array, clearance: float) -> Part:
        placing = matrix @ shape.matrix
        if clearance and not shape.body.is_empty():
            low, high = np.reshape(shape.body.bounding_box(), (2, 3))
            scales = 1 + 2 * clearance / self._unit / (high - low)
            growth = np.diag([*scales, 1.0])
            growth[:3, 3] = (low + high) / 2 * (1 - scales)
            placing = placing @ growth
        return shape.body.transform(self._near_origin(placing)), shape.fill

    def _clipped(self, body: Manifold, half_space: Entity, matrix: Array) -> Manifold:
        if not half_space[0].is_a("IfcPlane"):
            raise NotImplementedError(half_space[0].is_a())
        plane = self._near_origin(matrix @ axis_matrix(half_space[0][0]))
        # When the flag agrees, the plane's normal points away from the matter that is cut off.
        kept = np.linalg.inv(plane[:, :3])[2] * (1 if half_space[1] else -1)
        kept /= np.linalg.norm(kept)
        offset = float(kept @ plane[:, 3]) + _CLEARANCE / 10
        if not half_space.is_a("IfcPolygonalBoundedHalfSpace"):
            return body.trim_by_plane(kept, offset)
        reach = _FAR / self._unit
        outline = CrossSection.even_odd([shapes.curve_points(half_space[3])])
        prism = Shape(outline.extrude(2 * reach).translate((0.0, 0.0, -reach)), IDENTITY)
        cutter = self._place(prism, matrix @ axis_matrix(half_space[2]), _CLEARANCE)[0]
        return body - cutter.trim_by_plane(-kept, -offset)


def _joined(parts: Sequence[Part]) -> Part:
    if len(parts) == 1:
        return parts[0]
    body = Manifold.batch_boolean([part for part, _ in parts], OpType.Add)
    if all(fill == 1 for _, fill in parts) or not body.volume():
        return body, 1.0
    return body, min(sum(part.volume() * fill for part, fill in parts) / body.volume(), 1 - 1e-6)
