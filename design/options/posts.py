"""Columns in the place of the masonry that carried a floor."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from design.framing.proposed import Level, posts_along
from design.framing.wall_lines import crossing, wall_lines
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.members import Column, Wall
from design.model.plan import XY, Strip, polygons_of
from design.options.floors import Floor, is_core
from design.options.girders import spans_on, supports_of

_LONGEST_GIRDER = 9.5
_SNAP, _IN_LINE, _RIM = 0.6, 0.9, 0.3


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


def _is_between(at: XY, lines: Sequence[Strip]) -> bool:
    """Whether a post only divides a wall, away from its ends and from any other."""
    on = [line for line in lines if shapely.LineString(line[:2]).distance(shapely.Point(at)) < _SNAP]
    return len(on) == 1 and min(math.dist(at, end) for end in on[0][:2]) > _IN_LINE


def _in_line(at: XY, way: XY, others: Sequence[XY]) -> XY:
    """Moved a little along its wall, to face the nearest support across the room."""
    axis = Strip(at, (at[0] + way[0], at[1] + way[1]), 0.0)
    facing = [
        (round(abs(v), 2), round(abs(u), 2), u) for u, v in map(axis.locate, others) if abs(u) < _IN_LINE < abs(v)
    ]
    return axis.at(min(facing)[2]) if facing else at


def _through_basement(post: Post, path: LoadPath) -> Post:
    """A ground floor is not redrawn, so a post does not stop on one that has a room under it."""
    point, ground = shapely.Point(post.at), path.network.ground
    panels = [m for m in path.members.values() if isinstance(m, Panel) and m.footprint.distance(point) < 0.01]
    if not any(abs(p.top - post.bottom) < 0.4 and ground.is_low(p.bottom) and not p.on_ground for p in panels):
        return post
    return post._replace(bottom=min(panel.top for panel in panels if panel.top < post.bottom + 0.4))


def posts_for(
    floor: Floor, lines: Sequence[Strip], above: Sequence[Post], path: LoadPath, longest: float
) -> list[Post]:
    """`above` are those that reach down through it from higher floors."""
    uprights = [m for m in path.members.values() if isinstance(m, Column | Wall) and m.bottom < floor.top - 1.0]
    cores = [leg for wall in floor.cores for leg in wall.legs]
    on_cores = [leg.at(leg.length * i / n) for leg in cores for n in [math.ceil(leg.length)] for i in range(n + 1)]
    held = [*(column.head for column in floor.columns), *(post.at for post in above), *on_cores]
    rooms, posts = floor.footprint.buffer(-_RIM, join_style="mitre"), list[Post]()
    found = posts_along([Level(floor.top, list(lines), [])], held, longest)
    for at, way, top in sorted(found, key=lambda post: _is_between(post.at, lines)):
        if _is_between(at, lines):
            if rooms.distance(shapely.Point(at)) > _RIM + _SNAP:  # beside a stairwell, nothing would hold it sideways
                continue
            at = _in_line(at, way, [*(c.head for c in floor.columns), *(post.at for post in (*above, *posts))])
        posts.append(_through_basement(_footed(at, way, top, uprights), path))
    return posts
