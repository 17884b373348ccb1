"""The straight lines that the walls under a floor make, which a proposed frame follows."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import XY, Strip, clusters, neighbours

_WIDEST_DOORWAY = 1.6
_IN_LINE = 0.2
_SHORTEST = 1.8
_CLOSEST = 1.2
_MEETS = 0.45


def _axis(line: Strip, beyond: float = 0.0) -> shapely.LineString:
    return shapely.LineString([line.at(-beyond), line.at(line.length + beyond)])


def _is_parallel(a: Strip, b: Strip) -> bool:
    return abs(float(np.dot(a.direction, b.direction))) > 0.997


def _joined(legs: Sequence[Strip]) -> list[Strip]:
    axes = [_axis(leg) for leg in legs]
    pairs = neighbours(axes, axes, _WIDEST_DOORWAY)
    links = [
        (i, j) for i, j in pairs if _is_parallel(legs[i], legs[j]) and abs(legs[i].locate(legs[j].centre)[1]) < _IN_LINE
    ]
    lines = []
    for group in clusters(len(legs), links):
        guide = max((legs[i] for i in group), key=lambda leg: round(leg.length, 2))
        places = [guide.locate(point)[0] for i in group for point in legs[i][:2]]
        lines.append(Strip(guide.at(min(places)), guide.at(max(places)), guide.width))
    return lines


def crossing(a: Strip, b: Strip) -> XY | None:
    """Where two lines meet, or would if they ran on a little."""
    if abs(float(np.dot(a.direction, b.direction))) > 0.95:
        return None
    point = _axis(a, _MEETS).intersection(_axis(b, _MEETS))
    return None if point.is_empty else (point.centroid.x, point.centroid.y)


def wall_lines(legs: Sequence[Strip], edge: BaseGeometry) -> list[Strip]:
    """Longest first. A short inner wall is left out, and so is one that runs close beside a longer one."""
    kept: list[Strip] = []

    def is_outer(line: Strip) -> bool:
        return edge.distance(shapely.Point(line.centre)) < 0.6

    for line in sorted(_joined(legs), key=lambda line: (not is_outer(line), -round(line.length, 2), line.centre)):
        beside = [
            other.outline().union(other._replace(width=2 * _CLOSEST).outline())
            for other in kept
            if _is_parallel(line, other)
        ]
        free = _axis(line).difference(shapely.union_all(beside)).length
        if free >= min(0.5 * line.length, _SHORTEST) and line.length >= (0.8 if is_outer(line) else _SHORTEST):
            kept.append(line)
    return kept
