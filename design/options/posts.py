"""Columns in the place of the masonry that carried a floor."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from design.framing.proposed import Level, posts_along
from design.framing.wall_lines import crossing, wall_lines
from design.loadpath.path import LoadPath
from design.model.members import Column, Wall
from design.model.plan import XY, Strip, polygons_of
from design.options.floors import Floor, is_core
from design.options.girders import spans_on, supports_of

_LONGEST_GIRDER = 9.5
_SNAP = 0.6


class Post(NamedTuple):
    at: XY
    way: XY
    bottom: float
    top: float


def _drawn_on(line: Strip, others: Sequence[Strip]) -> Strip:
    """To the axis of a thick wall whose face it stops at."""
    longer = line.resized(line.length + 1.0, line.width)
    met = [line.locate(at)[0] for other in others if (at := crossing(longer, other))]
    return Strip(line.at(min([0.0, *met])), line.at(max([line.length, *met])), line.width)


def masonry_lines(floor: Floor, path: LoadPath) -> list[Strip]:
    """Along the walls that carried it, but for those under a beam that can span from column to column."""
    carriers = {name for member in floor.replaced for name in path.passed[member]}
    legs = [leg for wall in floor.walls if wall.id in carriers and not is_core(wall) for leg in wall.legs]
    if not legs:
        return []
    nodes = supports_of([c.head for c in floor.columns], [leg for wall in floor.cores for leg in wall.legs])
    spans = [pair for line in floor.lines for pair in spans_on(line, nodes) if math.dist(*pair) <= _LONGEST_GIRDER]
    framed = shapely.MultiLineString(spans).buffer(0.4)
    room = floor.footprint.buffer(0.5, join_style="mitre").difference(framed)
    pieces = [
        Strip(part.coords[0], part.coords[-1], leg.width)
        for leg in legs
        for part in shapely.get_parts(shapely.LineString(leg[:2]).intersection(room))
        if part.length > 0.4
    ]
    lines = wall_lines(pieces, shapely.GeometryCollection([part.exterior for part in polygons_of(floor.footprint)]))
    return [_drawn_on(line, lines) for line in lines]


def _footed(at: XY, way: XY, top: float, uprights: Sequence[Column | Wall]) -> Post:
    """It goes down as far as there is masonry to hide it, and moves onto a column that it finds there."""
    point, bottom = shapely.Point(at), top - 1.0
    for member in sorted((m for m in uprights if m.footprint.distance(point) < _SNAP), key=lambda m: -m.top):
        if member.bottom > bottom - 0.3 or member.top < bottom - 0.9:
            continue
        if bottom < top - 1.0 and (isinstance(member, Column) or is_core(member)):
            return Post(member.head if isinstance(member, Column) else at, way, bottom, top)
        bottom = member.bottom
    return Post(at, way, bottom if bottom < top - 1.0 else min(m.bottom for m in uprights if m.top > top - 1.0), top)


def posts_for(
    floor: Floor, lines: Sequence[Strip], above: Sequence[Post], path: LoadPath, longest: float
) -> list[Post]:
    """`above` are those that reach down through it from higher floors."""
    uprights = [m for m in path.members.values() if isinstance(m, Column | Wall) and m.bottom < floor.top - 1.0]
    cores = [leg for wall in floor.cores for leg in wall.legs]
    on_cores = [leg.at(leg.length * i / n) for leg in cores for n in [math.ceil(leg.length)] for i in range(n + 1)]
    held = [*(column.head for column in floor.columns), *(post.at for post in above), *on_cores]
    found = posts_along([Level(floor.top, list(lines), [])], held, longest)
    return [_footed(at, way, top, uprights) for at, way, top in found]
