"""Beams for the edges of a floor that its girders leave far from support: voids, balconies and overhangs."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import XY, Array, Strip, polygons_of, sides_of
from design.options.girders import is_aligned
from design.options.grid import SHORTEST, Grid, line_of, stretches

OVERHANG = 0.55  # what a deck is left to carry past its last beam
_INSET, _STEP = 0.1, 0.2
_MOST_ROUNDS = 12


def _rings(plan: BaseGeometry) -> list[BaseGeometry]:
    """The lines that beams along its edges would take. Notches for columns and ducts are passed over."""
    tidy = plan.buffer(0.3, join_style="mitre").buffer(-0.3 - _INSET, join_style="mitre").simplify(0.05).normalize()
    return [ring for part in polygons_of(tidy, 0.1) for ring in (part.exterior, *part.interiors)]


def _gaps(grid: Grid, points: Array) -> Array:
    """From the slab's edge, which is beyond its ring, to the nearest bar. A bar is drawn on through its column."""
    return grid.distances(points, 0.25).min(axis=1) + _INSET


def run_girders_on(grid: Grid, ways: Sequence[XY]) -> None:
    """Past the outermost columns, to the edge of the slab."""
    enclosed, found = shapely.union_all(list(grid.faces())), []
    for bar in (bar for bar in grid.bars if bar.kind == "girder" and is_aligned(bar.axis, ways)):
        for back, root in (bar[:2], bar[1::-1]):
            own = Strip(back, root, 0.0)
            ray = Strip(root, own.at(own.length + 12), 0.0)
            inside = stretches(ray, line_of(ray).intersection(grid.slab.buffer(0.05, join_style="mitre")))
            reach = next((high - 0.05 - _INSET for low, high in inside if low < 0.5), 0.0)
            if reach > OVERHANG - _INSET and not enclosed.intersects(shapely.Point(tip := ray.at(reach))):
                crossed = any(0.4 < hit.along < reach + _INSET for hit in grid.hits(ray))
                if not crossed and _gaps(grid, np.array([tip]))[0] > OVERHANG - 0.25:
                    found.append((root, tip))
    for root, tip in found:
        grid.run_on(root, tip)


def _far_runs(grid: Grid, points: Array) -> Iterator[Array]:
    """The stretches of a ring that are too far from any bar, each with the point before it and the point after."""
    far = _gaps(grid, points) > OVERHANG
    order = np.roll(np.arange(len(points)), -int(far.argmin()))
    order, flags = np.append(order, order[0]), np.concatenate([[False], far[order][1:], [False]])
    for first, last in np.flatnonzero(flags[1:] != flags[:-1]).reshape(-1, 2).tolist():
        yield points[order[first : last + 2]]


def _nearest(grid: Grid, point: Array) -> XY:
    """The place on a bar that is nearest without crossing a stair."""
    at = float(point[0]), float(point[1])
    axes = (grid.bars[i].axis for i in grid.distances(point[None])[0].round(3).argsort(kind="stable")[:8].tolist())
    places = [axis.at(min(max(axis.locate(at)[0], 0.0), axis.length)) for axis in axes]
    return next((place for place in places if not grid.crosses_stairs(place, at)), places[0])


def _catch(grid: Grid, run: Array) -> bool:
    """One beam between the bars at its ends if that is near enough, or else a cantilever out to its farthest point."""
    chord = Strip(_nearest(grid, run[0]), _nearest(grid, run[-1]), 0.0)
    close = chord.length >= SHORTEST and shapely.dwithin(line_of(chord), shapely.points(run), OVERHANG - _INSET).all()
    if close and grid.has_room(*chord[:2]) and grid.span_along(chord, 0.2, False):
        return True
    # Along a straight front all points are as far, and its corners are the ones to hold.
    tip = run[(_gaps(grid, run).round(2) + 1e-4 * np.linalg.norm(run - run.mean(axis=0), axis=1)).argmax()]
    finger = Strip(_nearest(grid, tip), (float(tip[0]), float(tip[1])), 0.0)
    return finger.length > 0.2 and grid.span_along(finger, 0.2, True)


def trim_edges(grid: Grid, plans: Sequence[BaseGeometry]) -> None:
    """`plans` are the parts of the floor that sheets run on across."""
    rings = [ring for plan in plans for ring in _rings(plan)]
    edges = [side for ring in rings for side in sides_of(ring)]
    edges = sorted((edge for edge in edges if edge.length >= SHORTEST), key=lambda edge: -round(edge.length, 2))
    samples = [shapely.get_coordinates(ring.segmentize(_STEP))[:-1] for ring in rings]

    def is_far(edge: Strip) -> bool:
        points = np.linspace(edge.start, edge.end, max(int(edge.length / _STEP), 3))
        return bool(_gaps(grid, points).max() > OVERHANG)

    for _ in range(_MOST_ROUNDS):
        edges = list(filter(is_far, edges))
        laid = [grid.span_along(edge, OVERHANG - _INSET, False) for edge in edges if is_far(edge)]
        if not any(laid):
            runs = (run for points in samples for run in _far_runs(grid, points))
            if not any([_catch(grid, run) for run in runs if _gaps(grid, run).max() > OVERHANG]):  # noqa: C419
                break
