"""Which way the sheets of a composite floor run in a panel, and how far they span."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from design.loadpath.ribs import Ribs
from design.loadpath.shedding import Support
from design.model.memory import remembered
from design.model.plan import XY, Array, Strip, enclosing_strip, first_hits

_PROBE = 0.5
_FARTHEST = 60.0


def _probes(cell: shapely.Polygon) -> Array:
    box = enclosing_strip(cell)
    u, v = np.meshgrid(*(np.linspace(0.03, 0.97, max(math.ceil(side / _PROBE), 3)) for side in (box.length, box.width)))
    (dx, dy), along, across = box.direction, u.ravel() * box.length, (v.ravel() - 0.5) * box.width
    points = np.column_stack([along * dx - across * dy, along * dy + across * dx]) + box.start
    inside = points[shapely.contains_xy(cell, points)]
    return inside if len(inside) else shapely.get_coordinates(cell.point_on_surface())


def _along(way: XY, points: Array, starts: Array, ends: Array) -> Ribs:
    """A point with no support on one side overhangs from the nearest one."""
    ahead, behind = (first_hits(points, np.array(way) * side, starts, ends, -1e-9)[0] for side in (1, -1))
    spanned = np.isfinite(ahead + behind)
    span = float((ahead + behind)[spanned].max(initial=0.0))
    overhang = float(np.minimum(ahead, behind)[~spanned].max(initial=0.0)) / 0.97
    return Ribs(way, round(span, 3), round(min(overhang, _FARTHEST), 3))


def lay_deck(cell: shapely.Polygon, supports: Sequence[Support], chosen: XY | None) -> Ribs | None:
    """Square to one of its supports, whichever way bends it least. None if it is on columns alone."""
    lines = sorted((support.axis for support in supports if support.axis.length), key=lambda axis: -axis.length)
    return _laid(cell, lines, chosen) if lines else None


@remembered(1024)
def _laid(cell: shapely.Polygon, lines: list[Strip], chosen: XY | None) -> Ribs:
    starts, ends = (np.array([axis.at(at * (axis.length + 0.6) - 0.3) for axis in lines]) for at in (0, 1))
    ways: list[XY] = []
    for dx, dy in (axis.direction for axis in lines):
        ways += [(-dy, dx)] * all(abs(dx * way[0] + dy * way[1]) > 0.05 for way in ways)
    points = _probes(cell)
    options = (_along(way, points, starts, ends) for way in ([chosen] if chosen else ways[:4]))
    best = min(options, key=lambda laid: round(max(laid.span, 4 * laid.overhang), 2))
    if best.overhang >= _FARTHEST:  # a corner, which cantilevers from both sides
        axes = shapely.MultiLineString(np.stack([starts, ends], axis=1).tolist())
        best = best._replace(overhang=round(float(shapely.distance(axes, shapely.points(points)).max()) / 0.97, 3))
    return best
