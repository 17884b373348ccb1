"""Small pieces of plane geometry."""

import math
import struct
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from design.model.rounding import to_cm

Array = NDArray[np.floating]
XY = tuple[float, float]


STEP = 0.05
IN_A_FLOOR = 16384  # shapes that are kept, to serve the floors above
# Well-known binary is the quickest way to make a single shape.
_POINT, _QUADRILATERAL = struct.Struct("<BI2d"), struct.Struct("<BIII10d")


def stepped(length: float) -> float:
    """Up to the next size that is built."""
    return to_cm(math.ceil(length / STEP - 1e-3) * STEP)


class Strip(NamedTuple):
    """A rectangle in plan, given by its long axis."""

    start: XY
    end: XY
    width: float

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def direction(self) -> XY:
        start, end, _ = self
        length = math.dist(start, end) or 1.0
        return (end[0] - start[0]) / length, (end[1] - start[1]) / length

    @property
    def centre(self) -> XY:
        return (self.start[0] + self.end[0]) / 2, (self.start[1] + self.end[1]) / 2

    def at(self, along: float, across: float = 0.0) -> XY:
        (x, y), (dx, dy) = self.start, self.direction
        return x + along * dx - across * dy, y + along * dy + across * dx

    def locate(self, point: Sequence[float]) -> XY:
        """A point's distance along the axis, and to the left of it."""
        (dx, dy), x, y = self.direction, point[0] - self.start[0], point[1] - self.start[1]
        return x * dx + y * dy, y * dx - x * dy

    def extent(self, way: XY) -> float:
        """Its overall size along a direction."""
        dx, dy = self.direction
        return abs(dx * way[0] + dy * way[1]) * self.length + abs(dx * way[1] - dy * way[0]) * self.width

    def resized(self, length: float, width: float) -> "Strip":
        """About the same centre."""
        return Strip(self.at((self.length - length) / 2), self.at((self.length + length) / 2), width)

    def covers(self, points: Array, margin: float = 0.0) -> NDArray[np.bool_]:
        (dx, dy), (x, y) = self.direction, (points - self.centre).T
        along, across = np.abs(x * dx + y * dy), np.abs(y * dx - x * dy)
        return (along < self.length / 2 + margin) & (across < self.width / 2 + margin)

    def outline(self, margin: float = 0.0) -> shapely.Polygon:
        (x, y), (dx, dy), half, far = self.start, self.direction, self.width / 2 + margin, self.length + margin
        corners = ((-margin, -half), (far, -half), (far, half), (-margin, half))
        return quadrilateral(*[(x + u * dx - v * dy, y + u * dy + v * dx) for u, v in corners])


def along_legs(legs: Sequence[Strip], along: float) -> XY:
    """The point that far along legs which are end to end."""
    for leg in legs[:-1]:
        if along <= leg.length:
            return leg.at(along)
        along -= leg.length
    return legs[-1].at(along)


def _strip_through(corners: list[list[float]]) -> Strip:
    if math.dist(corners[0], corners[1]) < math.dist(corners[1], corners[2]) - 1e-4:
        corners = corners[1:] + corners[:1]
    a, b, c, d = corners
    start, end = ((a[0] + d[0]) / 2, (a[1] + d[1]) / 2), ((b[0] + c[0]) / 2, (b[1] + c[1]) / 2)
    if (end[0] - start[0]) + 0.1 * (end[1] - start[1]) < 0:
        start, end = end, start
    return Strip(start, end, math.dist(b, c))


@lru_cache(maxsize=IN_A_FLOOR)
def box_strip(x0: float, y0: float, x1: float, y1: float) -> Strip:
    return _strip_through([[x0, y0], [x1, y0], [x1, y1], [x0, y1]])


@lru_cache(maxsize=IN_A_FLOOR)
def box_plan(x0: float, y0: float, x1: float, y1: float) -> shapely.Polygon:
    return quadrilateral((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def enclosing_strip(plan: BaseGeometry) -> Strip:
    """The smallest rectangle around a shape. Its axis points right, or up when it is near vertical."""
    x0, y0, x1, y1 = plan.bounds
    if plan.area < (x1 - x0) * (y1 - y0) * 0.9999:
        turned = shapely.oriented_envelope(plan)
        if 0 < turned.area < (x1 - x0) * (y1 - y0) * 0.999:
            return _strip_through(shapely.get_coordinates(turned)[:4].tolist())
    return box_strip(x0, y0, x1, y1)


def quadrilateral(a: XY, b: XY, c: XY, d: XY) -> shapely.Polygon:
    return shapely.from_wkb(_QUADRILATERAL.pack(1, 3, 1, 5, *a, *b, *c, *d, *a))  # type: ignore[return-value]


@lru_cache(maxsize=IN_A_FLOOR)
def point_at(place: XY) -> BaseGeometry:
    return shapely.from_wkb(_POINT.pack(1, 1, *place))


def squared_distances(points: Array, others: Array) -> Array:
    """Indexed [point, other]."""
    dx, dy = points[:, :1] - others[:, 0], points[:, 1:] - others[:, 1]
    return dx * dx + dy * dy


def in_any(plans: Sequence[BaseGeometry], points: Array) -> NDArray[np.bool_]:
    inside, (x, y) = np.zeros(len(points), dtype=bool), points.T
    if len(plans):
        shapes = np.fromiter(plans, object, len(plans))
        x0, y0, x1, y1 = shapely.bounds(shapes).T[..., None]
        plan, point = np.nonzero((x0 < x) & (x < x1) & (y0 < y) & (y < y1))
        shapely.prepare(shapes)
        inside[point[shapely.contains_xy(shapes[plan], x[point], y[point])]] = True
    return inside


def index_nearest(points: Array, to: Sequence[float] | Array) -> int:
    dx, dy = points[..., 0] - to[0], points[..., 1] - to[1]
    return int((dx * dx + dy * dy).argmin())


def summed(index: np.ndarray, rows: Array, count: int) -> Array:
    """`count` rows, each the sum of those that have its index."""
    width = math.prod(rows.shape[1:])
    places = (index[:, None] * width + np.arange(width)).ravel()
    return np.bincount(places, rows.ravel(), count * width).astype(float, copy=False).reshape(count, *rows.shape[1:])


def first_point(shape: BaseGeometry) -> XY:
    x, y = shape.coords[0][:2]
    return x, y


def sides_of(line: BaseGeometry) -> list[Strip]:
    return [Strip((a[0], a[1]), (b[0], b[1]), 0.0) for a, b in pairwise(line.coords)]


def polygons_of(shape: BaseGeometry, least_area: float = 1e-9) -> list[shapely.Polygon]:
    if isinstance(shape, shapely.Polygon):
        return [shape] if shape.area > least_area else []
    return [polygon for part in getattr(shape, "geoms", ()) for polygon in polygons_of(part, least_area)]


def only_areas(shape: BaseGeometry, least_area: float = 1e-9) -> BaseGeometry:
    """Shapes that touch overlap in lines as well, and GEOS cannot overlay such a mix with an empty shape."""
    return shapely.MultiPolygon(polygons_of(shape, least_area))


def without_holes(plan: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([shapely.Polygon(part.exterior) for part in polygons_of(plan)])


def centre_lines(plan: BaseGeometry) -> tuple[Strip, ...]:
    """The straight legs of a thin shape, such as a bent or curved wall."""
    whole = enclosing_strip(plan)
    thickness = 2 * plan.area / plan.length
    if plan.area >= 0.6 * whole.length * whole.width or whole.width < 3 * thickness:
        return (whole._replace(width=min(whole.width, 1.15 * plan.area / whole.length)),)
    tidy = shapely.orient_polygons(only_areas(plan.simplify(thickness / 4)))
    rings = [shapely.get_coordinates(ring).tolist() for ring in shapely.get_rings(shapely.get_parts(tidy))]
    edges = [Strip(tuple(ring[i]), tuple(ring[i + 1]), 0.0) for ring in rings for i in range(len(ring) - 1)]
    legs: list[Strip] = []
    covered: BaseGeometry = shapely.Polygon()
    for edge in sorted(edges, key=lambda edge: -edge.length):
        probe = shapely.LineString([edge.at(edge.length / 2, -thickness), edge.at(edge.length / 2, 4 * thickness)])
        width = probe.intersection(plan).length
        if edge.length < 1.5 * thickness or not 0 < width < 3 * thickness:
            continue
        axis = shapely.LineString([edge.at(0, width / 2), edge.at(edge.length, width / 2)])
        for part in shapely.get_parts(axis.difference(covered)):
            if part.length > thickness:
                legs.append(Strip(part.coords[0], part.coords[-1], width))
                covered = covered.union(part.buffer(width, cap_style="flat"))
    return tuple(legs) or (whole,)


def nearest_on_segments(points: Array, starts: Array, ends: Array) -> tuple[Array, Array]:
    """For each point and segment: how far along it (0 to 1) the nearest place is, and the distance to it."""
    run = ends - starts
    dx, dy = points[:, :1] - starts[:, 0], points[:, 1:] - starts[:, 1]
    along = (dx * run[:, 0] + dy * run[:, 1]) / np.maximum((run * run).sum(axis=1), 1e-12)
    along = np.minimum(np.maximum(along, 0.0), 1.0)
    dx, dy = dx - along * run[:, 0], dy - along * run[:, 1]
    return along, np.sqrt(dx * dx + dy * dy)  # several times quicker than np.hypot


def first_hits(points: Array, directions: Array, starts: Array, ends: Array, beyond: float) -> tuple[Array, NDArray]:
    """Distance along each ray to the first segment past `beyond` (infinite if none), and that segment's index."""
    run = ends - starts
    dx, dy = starts[:, 0] - points[:, :1], starts[:, 1] - points[:, 1:]
    ux, uy = directions[..., :1], directions[..., 1:]
    cross = ux * run[:, 1] - uy * run[:, 0]
    cross = np.where(np.abs(cross) < 1e-9, np.nan, cross)
    distance, along = (dx * run[:, 1] - dy * run[:, 0]) / cross, (dx * uy - dy * ux) / cross
    distance = np.where((distance > beyond) & (along >= -1e-6) & (along <= 1 + 1e-6), distance, np.inf)
    return distance.min(axis=1), distance.argmin(axis=1)


def neighbours(these: Sequence[BaseGeometry], those: Sequence[BaseGeometry], within: float) -> list[tuple[int, int]]:
    """Sorted pairs of indices of shapes no further apart than `within`."""
    if not len(these) or not len(those):
        return []
    pairs = shapely.STRtree(those).query(these, predicate="dwithin", distance=within)
    return sorted(zip(*pairs.tolist(), strict=True))


def clusters(count: int, links: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The groups of indices that the links connect, in order of their first index."""
    leader = list(range(count))

    def find(i: int) -> int:
        while leader[i] != i:
            leader[i] = leader[leader[i]]
            i = leader[i]
        return i

    for a, b in links:
        leader[find(a)] = find(b)
    groups: dict[int, list[int]] = {}
    for i in range(count):
        groups.setdefault(find(i), []).append(i)
    return list(groups.values())


def stretches(chosen: Iterable[bool]) -> Iterator[tuple[int, int]]:
    """The first index of each run of those chosen, and the one past its last."""
    first = 0
    for value, same in groupby(chosen):
        last = first + len(list(same))
        if value:
            yield first, last
        first = last


def edges_of(plan: BaseGeometry) -> tuple[Array, Array]:
    """The start and the end of every edge, holes included."""
    points, rings = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(plan)), return_index=True)
    joined = rings[:-1] == rings[1:]
    return points[:-1][joined], points[1:][joined]
