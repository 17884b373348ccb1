"""Where the steel stairs go: outside, against the boxes, as near as can be to the architect's."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from design.container.stairs import FLIGHT, plan_sides
from design.loadpath.interiors import Interior
from design.model.boxes import Box
from design.model.plan import XY, Strip, clusters, first_point, neighbours
from design.options.containers.cuts import Hole

_CLEAR, _STEP, _DOOR = 0.35, 0.5, (0.9, 2.1)
_ONE_STAIRWELL = 4.0


def _places(boxes: Sequence[Box], length: float, width: float) -> Iterator[Strip]:
    """Along each wall of the highest boxes, either way, with the landing at the start."""
    for line in (line for box in boxes for line in box.lines()):
        for along in np.arange(0.6, line.length - FLIGHT - 0.3, _STEP).tolist():
            for start, end in ((along, along + length), (along + FLIGHT, along + FLIGHT - length)):
                yield Strip(line.at(start, -_CLEAR - width / 2), line.at(end, -_CLEAR - width / 2), width)


def _wanted(interiors: Sequence[Interior], boxes: Sequence[Box]) -> list[tuple[XY, int]]:
    """Each of the architect's stairwells, with the highest tier that it reaches. One of them must reach the top."""
    top = max(box.level for box in boxes)
    drawn = [
        (s.footprint.centroid, i + 1)
        for i, own in enumerate(interiors[:top])
        for s in own.stairs
        if s.top > own.level + own.height / 2
    ]
    points = [point for point, _ in drawn]
    wells = [
        (first_point(points[group[0]]), max(drawn[i][1] for i in group))
        for group in clusters(len(points), neighbours(points, points, _ONE_STAIRWELL))
    ]
    wells.sort(key=lambda well: (-well[1], np.round(well[0], 1).tolist()))
    return [(wells[0][0] if wells else boxes[-1].plan.centre, top), *wells[1:]] if top else []


def place_stairs(interiors: Sequence[Interior], boxes: Sequence[Box]) -> list[tuple[Strip, int]]:
    """Each plan with the highest tier that it serves. It prefers a place where every tier has a wall to land at."""
    found: list[tuple[Strip, int]] = []
    tiers = [shapely.union_all([b.plan.outline() for b in boxes if b.level == i]) for i in range(boxes[-1].level + 1)]
    taken, sides = shapely.union_all(tiers), plan_sides(max(box.height for box in boxes))
    for near, top in _wanted(interiors, boxes):
        places = list(_places([box for box in boxes if box.level <= top], *sides))
        free = ~shapely.intersects(taken, [place.outline(_CLEAR - 0.05) for place in places])
        landings = shapely.points([place.at(FLIGHT / 2) for place in places])
        short = sum(np.maximum(shapely.distance(tier, landings) - _CLEAR - FLIGHT, 0.0) for tier in tiers[1 : top + 1])
        scores = 20 * short + np.array([math.dist(place.centre, near) for place in places]) + 1e6 * ~free
        found.append((places[int(scores.round(2).argmin())], top))
        taken = taken.union(found[-1][0].outline())
    return found


def door_to(stair: Strip, boxes: Sequence[Box]) -> Hole:
    landing = shapely.Point(stair.at(FLIGHT / 2))
    x, y = shapely.shortest_line(landing, shapely.union_all([box.plan.outline() for box in boxes])).coords[1]
    dx, dy = np.multiply(stair.direction, _DOOR[0] / 2).tolist()
    return Hole(Strip((x - dx, y - dy), (x + dx, y + dy), 0.0), 0.0, _DOOR[1], True, 1.0)
