"""Girders from column to column and from column to wall, along the lines that the columns make."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import XY, Array, Strip, nearest_on_segments, polygons_of, sides_of
from design.options.grid import SHORTEST, Bar, Grid

_ON_LINE = 0.45
_ALIGNED = math.sin(math.radians(7))
# In degrees: the least angle to another girder, and the least opening between two that calls for one more.
_DRAWN, _ON_GRID, _CLOSING = (20, 0), (50, 140), (20, 200)
_STRAIGHT = 170
_MOST_WAYS, _LONGEST_DRAWN_ON, _WIDEST_BAY = 4, 10.0, 9.0


def main_ways(slab: BaseGeometry, drawn: Sequence[Strip]) -> list[XY]:
    """The directions that most of the slab's edges and the architect's lines take, so a skewed grid has its own."""
    rings = (part.exterior.simplify(0.1) for part in polygons_of(slab))
    lines = [*drawn, *(side for ring in rings for side in sides_of(ring))]
    ways, lengths = np.array([line.direction for line in lines]), np.array([line.length for line in lines])
    found: list[XY] = []
    least, alike = 0.06 * lengths.sum(), np.abs(ways @ (ways[:, ::-1] * (1, -1)).T) < _ALIGNED / 2
    while len(found) < _MOST_WAYS and (votes := (alike @ lengths).round(2)).max() >= (least if found else 0):
        dx, dy = lines[int((lengths * alike[votes.argmax()]).argmax())].direction
        found.append((dx, dy))
        lengths = lengths * (np.abs(ways @ (-dy, dx)) > _ALIGNED)
    return found + [(-found[0][1], found[0][0])] * (len(found) == 1)


def is_aligned(line: Strip, ways: Sequence[XY]) -> bool:
    dx, dy = line.direction
    return any(abs(dx * way[1] - dy * way[0]) < _ALIGNED for way in ways)


def spans_on(line: Strip, nodes: Sequence[XY]) -> Iterator[tuple[XY, XY]]:
    """Between the supports that a line passes, in turn."""
    places = ((line.locate(node), node) for node in nodes)
    reach = _ON_LINE + line.width / 2
    passed = sorted((u, node) for (u, v), node in places if abs(v) <= reach and -0.8 <= u <= line.length + 0.8)
    return pairwise(node for _, node in passed)


class _Girders:
    def __init__(self, grid: Grid, columns: Sequence[XY]) -> None:
        self.grid, self.columns = grid, np.array(columns).reshape(-1, 2)

    def _bearings(self, node: XY) -> list[float]:
        """Of the bars that leave a point."""
        near = np.flatnonzero(self.grid.distances(np.array([node]))[0] < 0.35).tolist()
        ends = (end for i in near for end in self.grid.bars[i][:2] if math.dist(end, node) > 0.5)
        return [math.atan2(y - node[1], x - node[0]) for x, y in ends]

    def _clearances(self, node: XY, other: XY) -> XY:
        """The angles from a new girder to the nearest bar on each side of it."""
        own = math.atan2(other[1] - node[1], other[0] - node[0])
        turns = [(bearing - own) % math.tau for bearing in self._bearings(node)]
        return (min(turns), math.tau - max(turns)) if turns else (math.pi, math.pi)

    def _is_clear(self, axis: Strip) -> bool:
        inner = Strip(axis.at(0.35), axis.at(axis.length - 0.35), 0.0)
        passes = nearest_on_segments(self.columns, np.array([axis.at(0.7)]), np.array([axis.at(axis.length - 0.7)]))[1]
        if axis.length > 1.6 and (passes < _ON_LINE).any():
            return False
        if any(0 < hit.along < inner.length for hit in self.grid.hits(inner)):
            return False
        return sum(high - low for low, high in self.grid.bare(axis, 0.6)) > 0.6 * axis.length

    def offer(self, start: XY, end: XY, angles: tuple[int, int]) -> None:
        """Only one that the architect drew may cross a void."""
        axis = Strip(start, end, 0.0)
        if axis.length < SHORTEST or (angles != _DRAWN and not self.grid.has_room(start, end)):
            return
        if math.degrees(min(first := self._clearances(start, end))) < angles[0] - 1e-6:
            return
        sides = np.degrees([first, self._clearances(end, start)])
        if sides.min() >= angles[0] and sides.sum(axis=1).max() >= angles[1] and self._is_clear(axis):
            self.grid.add(Bar(start, end, "girder", 0))

    def draw_on(self, node: XY, ways: Sequence[XY]) -> None:
        """From a support at a bay's inward corner, or on its long side, to the nearest beam ahead."""
        rays = [Strip(node, (node[0] + side * dx, node[1] + side * dy), 0.0) for dx, dy in ways for side in (1, -1)]
        found = []
        for ray in rays:
            sides = np.degrees(self._clearances(node, ray.end))
            wide = sides.sum() >= _STRAIGHT and self.grid.width_at(Strip(ray.end, ray.at(1.0, 1.0), 0.0)) > _WIDEST_BAY
            if sides.min() >= _ON_GRID[0] and (wide or sides.sum() >= _CLOSING[1]):
                hit = next((hit for hit in self.grid.hits(ray) if hit.along > 0.35), None)
                if hit and SHORTEST <= hit.along <= _LONGEST_DRAWN_ON and self.grid.has_room(node, ray.at(hit.along)):
                    found.append((round(hit.along, 2), Bar(node, ray.at(hit.along), "girder", hit.rank + 1)))
        if bar := next((bar for _, bar in sorted(found) if self._is_clear(bar.axis)), None):
            self.grid.add(bar)
            self.draw_on(node, ways)


def _neighbours(nodes: Sequence[XY]) -> list[tuple[XY, XY]]:
    edges = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(nodes), only_edges=True))
    return [sides_of(edge)[0][:2] for edge in edges] or list(pairwise(sorted(nodes)))


def _to_walls(grid: Grid, columns: Sequence[XY], ways: Sequence[XY]) -> Iterator[tuple[XY, XY]]:
    for (x, y), (dx, dy) in ((column, way) for column in columns for way in ways):
        axis = Strip((x, y), (x + dx, y + dy), 0.0)
        places: Array = np.array([hit.along for hit in grid.hits(axis)])
        for side in (1, -1):
            if len(ahead := (side * places)[side * places > 0.3]):
                yield (x, y), axis.at(side * float(ahead.min()))


def _shortest_first(pairs: Sequence[tuple[XY, XY]]) -> list[tuple[XY, XY]]:
    return sorted(
        pairs, key=lambda pair: (round(math.dist(*pair), 2), sorted((round(x, 2), round(y, 2)) for x, y in pair))
    )


def supports_of(columns: Sequence[XY], walls: Sequence[Strip]) -> list[XY]:
    """Columns, and the ends of walls that have no column."""
    nodes = list(columns)
    for end in (wall.at(along) for wall in walls for along in (0.1, wall.length - 0.1)):
        nodes += [end] * all(math.dist(end, node) > 0.5 for node in nodes)
    return nodes


def lay_girders(grid: Grid, columns: Sequence[XY], drawn: Sequence[Strip], ways: Sequence[XY]) -> None:
    """Where the architect drew beams between supports, then along the main directions, then to close what is open."""
    walls, girders = [bar.axis for bar in grid.bars], _Girders(grid, columns)
    nodes, to_walls = supports_of(columns, walls), list(_to_walls(grid, columns, ways)) if walls else []
    on_lines: list[tuple[XY, XY]] = []
    for line in drawn:
        met = (line.at(hit.along) for hit in grid.hits(line))
        on_lines += spans_on(line, [*nodes, *(at for at in met if all(math.dist(at, node) > 0.6 for node in nodes))])
    for pair in _shortest_first(on_lines):
        girders.offer(*pair, _DRAWN)
    pairs = _shortest_first([*_neighbours(nodes), *to_walls]) if len(nodes) > 1 else []
    for start, end in pairs:
        if (start in columns or end in columns) and is_aligned(Strip(start, end, 0.0), ways):
            girders.offer(start, end, _ON_GRID)
    for node in sorted(nodes, key=lambda node: (round(node[0], 2), round(node[1], 2))) if grid.bars else ():
        girders.draw_on(node, ways)
    for pair in pairs:
        girders.offer(*pair, _CLOSING)
