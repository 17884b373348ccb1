"""A closed body, with the few measurements that the stages need."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold, Mesh64, OpType
from shapely.geometry.base import BaseGeometry

from design.model.blocks import uncovered, volume_of
from design.model.cores import as_if_on_one_core
from design.model.plan import XY, Array, Strip, box_plan, box_strip, enclosing_strip, point_at
from design.model.rounding import to_mm

_SNAP = 1e-4
_MANY = 12


def _to_shapely(section: CrossSection) -> BaseGeometry:
    section = section.simplify(_SNAP)
    if not (rings := section.to_polygons()):
        return shapely.Polygon()
    if len(rings) == 1 and (polygon := shapely.polygons(rings[0])).is_valid:
        return polygon
    parts = []
    for piece in section.decompose():
        outline, *holes = own = piece.to_polygons()
        if holes:
            outline, *holes = sorted(own, key=lambda ring: -shapely.polygons(ring).area)
        parts.append(shapely.Polygon(outline, holes))
    parts = shapely.make_valid(parts, method="structure", keep_collapsed=False).tolist()
    return shapely.union_all(parts)


def _whole(plan: BaseGeometry) -> BaseGeometry:
    """Faces that are all but upright can leave hairline cracks in a projection, which would part it in strips."""
    if (count := shapely.get_num_geometries(plan)) < 2:
        return plan
    closed = plan.buffer(_SNAP, join_style="mitre").buffer(-_SNAP, join_style="mitre")
    return closed.simplify(_SNAP) if shapely.get_num_geometries(closed) < count else plan


def keep_booleans_to_one_thread() -> None:
    """Manifold counts the cores at its first boolean. Its threads gain nothing on small bodies, and bar a fork."""
    with as_if_on_one_core():
        (Manifold.cube((1.0, 1.0, 1.0)) - Manifold.cube((0.5, 0.5, 0.5))).volume()


def _received(known: dict[str, object]) -> "Solid":
    solid = Solid.__new__(Solid)
    vars(solid).update(known)
    return solid


class Solid:
    """`fill` is below 1 when an open mesh is stood in for by its hull: the share of the hull that is matter."""

    def __init__(self, shape: Manifold, fill: float = 1.0) -> None:
        self.shape = shape
        self.fill = fill
        self.bounds: tuple[float, ...] = shape.bounding_box()
        self.bottom, self.top = self.bounds[2], self.bounds[5]
        self.volume = shape.volume() * fill

    def __reduce__(self) -> tuple:
        """So that a building can be sent to another process."""
        return _received, ({name: own for name, own in vars(self).items() if name != "shape"} | {"_mesh": self._mesh},)

    def settled(self) -> "Solid":
        """As it would be after a journey to another process, so that no result depends on whether it made one."""
        return copy(self)

    @cached_property
    def _mesh(self) -> tuple[Array, np.ndarray]:
        mesh = self.shape.to_mesh64()
        return np.array(mesh.vert_properties), np.array(mesh.tri_verts)

    @cached_property
    def shape(self) -> Manifold:
        """Of one that came from another process, made when it is first needed."""
        return Manifold(Mesh64(*map(np.array, self._mesh)))

    @classmethod
    def box(cls, x0: float, y0: float, z0: float, x1: float, y1: float, z1: float) -> "Solid":
        return _Box((x0, y0, z0, x1, y1, z1))

    @classmethod
    def prism(cls, plan: BaseGeometry, bottom: float, top: float) -> "Solid":
        x0, y0, x1, y1 = plan.bounds
        if top > bottom and plan.area > (x1 - x0) * (y1 - y0) * (1 - 1e-9):
            return cls.box(x0, y0, bottom, x1, y1, top)
        rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.get_parts(plan))]
        return cls(CrossSection.even_odd(rings).extrude(top - bottom).translate((0.0, 0.0, bottom)))

    @classmethod
    def union(cls, solids: Sequence["Solid"]) -> "Solid":
        if len(solids) == 1:
            return solids[0]
        fill = sum(s.volume for s in solids) / sum(s.volume / s.fill for s in solids)
        return Solid(Manifold.batch_boolean([s.shape for s in solids], OpType.Add), fill)

    @classmethod
    def joined(cls, solids: Sequence["Solid"]) -> "Solid":
        """Their union, for a body of which only the bounds may ever be asked."""
        return _Joined(solids) if all(solid.fill == 1 for solid in solids) else cls.union(solids)

    @cached_property
    def is_box(self) -> bool:
        return self.volume / self.fill >= volume_of(self.bounds) * (1 - 1e-5)

    @cached_property
    def footprint(self) -> BaseGeometry:
        if self.is_box:
            x0, y0, _, x1, y1, _ = self.bounds
            return box_plan(x0, y0, x1, y1)
        return _whole(_to_shapely(self.shape.project()))

    @cached_property
    def place(self) -> tuple[float, ...]:
        """Its bounds to the millimetre, by which bodies are put in an order that no exporter changes."""
        return tuple(map(to_mm, self.bounds))

    @cached_property
    def strip(self) -> Strip:
        """The smallest rectangle round it in plan."""
        return box_strip(*self.bounds[:2], *self.bounds[3:5]) if self.is_box else enclosing_strip(self.footprint)

    @cached_property
    def plan_area(self) -> float:
        x0, y0, _, x1, y1, _ = self.bounds
        return (x1 - x0) * (y1 - y0) if self.is_box else self.footprint.area

    @cached_property
    def is_prism(self) -> bool:
        """Whether it has a level top and bottom and much the same plan between them."""
        return self.is_box or self.volume / self.fill >= 0.97 * self.plan_area * (self.top - self.bottom)

    def plan_at(self, z: float) -> BaseGeometry:
        return self.footprint if self.is_box else _to_shapely(self.shape.slice(z))

    def between(self, bottom: float, top: float) -> "Solid":
        if bottom <= self.bottom and top >= self.top:
            return self
        shape = self.shape
        if bottom > self.bottom:
            shape = shape.trim_by_plane((0.0, 0.0, 1.0), bottom)
        if top < self.top:
            shape = shape.trim_by_plane((0.0, 0.0, -1.0), -top)
        return Solid(shape, self.fill)

    def moved(self, matrix: Array) -> "Solid":
        return Solid(self.shape.transform(matrix[:3]), self.fill)

    def volume_outside(self, others: Sequence["Solid"]) -> float:
        boxes = self.is_box and all(other.is_box for other in others)
        if boxes and (left := uncovered(self.bounds, [other.bounds for other in others])) is not None:
            return left * self.fill
        if len(others) < _MANY:
            # Cutting one at a time keeps the work as small as this body, however large the others are.
            shape = self.shape
            for other in others:
                shape = shape - other.shape
                shape.volume()  # forces the cut, which is otherwise put off and batched
            return shape.volume() * self.fill
        return Manifold.batch_boolean([self.shape, *(o.shape for o in others)], OpType.Subtract).volume() * self.fill

    def shared_volume(self, other: "Solid") -> float:
        return (self.shape ^ other.shape).volume() * self.fill

    def gap_to(self, other: "Solid", most: float) -> float:
        return self.shape.min_gap(other.shape, most)

    def heights_at(self, point: Sequence[float]) -> XY:
        """Underside and top over a point in plan. A point off the body takes those of its nearest edge."""
        if self.is_prism:
            return self.bottom, self.top
        hits = self._hits(point[0], point[1])
        if not hits and not self._inner.is_empty:
            to_edge = shapely.shortest_line(self._inner, point_at((point[0], point[1])))
            hits = self._hits(*shapely.get_coordinates(to_edge)[0].tolist())
        return (min(hits), max(hits)) if hits else (self.bottom, self.top)

    def heights(self, points: Array) -> tuple[Array, Array]:
        if self.is_prism:
            return np.full(len(points), self.bottom), np.full(len(points), self.top)
        low, high = np.array([self.heights_at(point) for point in points.tolist()]).reshape(-1, 2).T
        return low, high

    def matter_along(self, points: Array) -> Array:
        """The height of matter over each point in plan, so less at an opening."""
        columns = (sorted(self._hits(x, y)) for x, y in points.tolist())
        return np.array([sum(z[1::2]) - sum(z[:-1:2]) for z in columns])

    def layers_at(self, x: float, y: float) -> list[tuple[float, float]]:
        """The underside and top of each piece of matter over a point, from the bottom up."""
        hits = sorted(self._hits(x, y))
        return list(zip(hits[::2], hits[1::2], strict=False))

    def faces(self) -> Array:
        """Its triangles, indexed [face, corner, axis], anticlockwise from outside."""
        points, triangles = self._mesh
        return points[:, :3][triangles]

    def matter_above(self, point: Sequence[float], z: float) -> float | None:
        """The height at which the body starts again over a point outside it."""
        return min((hit for hit in self._hits(point[0], point[1]) if hit > z), default=None)

    @cached_property
    def _inner(self) -> BaseGeometry:
        return self.footprint.buffer(-0.003, join_style="mitre")

    def _hits(self, x: float, y: float) -> list[float]:
        return [hit.position[2] for hit in self.shape.ray_cast((x, y, self.bottom - 1), (x, y, self.top + 1))]


class _Box(Solid):
    """Most members are one, and never need a mesh."""

    fill, is_box, is_prism = 1.0, True, True

    def __init__(self, bounds: tuple[float, ...]) -> None:
        x0, y0, self.bottom, x1, y1, self.top = self.bounds = bounds
        self.plan_area = (x1 - x0) * (y1 - y0)
        self.volume = self.plan_area * (self.top - self.bottom)

    def __reduce__(self) -> tuple:
        return _Box, (self.bounds,)

    def settled(self) -> Solid:
        return self

    @cached_property
    def shape(self) -> Manifold:
        x0, y0, z0, x1, y1, z1 = self.bounds
        return Manifold.cube((x1 - x0, y1 - y0, z1 - z0)).translate((x0, y0, z0))

    def between(self, bottom: float, top: float) -> Solid:
        x0, y0, z0, x1, y1, z1 = self.bounds
        if (bottom <= z0 and top >= z1) or max(bottom, z0) >= min(top, z1):
            return super().between(bottom, top)
        return _Box((x0, y0, max(bottom, z0), x1, y1, min(top, z1)))


class _Joined(Solid):
    fill = 1.0

    def __init__(self, parts: Sequence[Solid]) -> None:
        sides = list(zip(*(part.bounds for part in parts), strict=True))
        self._parts, self.bounds = parts, (*map(min, sides[:3]), *map(max, sides[3:]))
        self.bottom, self.top = self.bounds[2], self.bounds[5]

    def __reduce__(self) -> tuple:
        return _Joined, (self._parts,)

    @cached_property
    def shape(self) -> Manifold:
        return Solid.union(self._parts).shape

    @cached_property
    def volume(self) -> float:
        return self.shape.volume()
