"""Which panels of a floor take joists, and which way these run."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.shedding import Support
from design.model.joists import JOIST_TYPES, SPAN_OVER_DEPTH, Joists, depth_of, joists_nearest
from design.model.members import Slab
from design.model.memory import remembered
from design.model.plan import XY, Strip, enclosing_strip, first_hits, polygons_of
from design.model.settings import SlabSettings

# Ribs are laid round a hole up to this size. Past it they would need trimmers, and the panel is cast solid.
_LARGEST_HOLE_M2, _LONGEST_HOLE = 0.25, 0.55
_NEARLY_SQUARE = 1.15
_PROBE = 0.4
_LONGEST_RIB = SPAN_OVER_DEPTH * depth_of(JOIST_TYPES[-1])


class Ribs(NamedTuple):
    """`span` is the longest rib between the axes of two supports, and `overhang` the longest with only one."""

    way: XY
    span: float
    overhang: float = 0.0


def chosen_way(cell: shapely.Polygon, span: str | None) -> XY | None:
    """The direction that an override's word stands for."""
    if span is None:
        return None
    dx, dy = enclosing_strip(cell).direction
    return {"x": (1.0, 0.0), "y": (0.0, 1.0), "long": (dx, dy), "short": (-dy, dx)}[span]


def _system(plate: Slab, usual: str | None) -> str | None:
    """`usual` is the project's, for floors of which neither the model nor an override says anything."""
    if plate.material != "concrete" or not plate.level:
        return None
    return plate.choices.system or ("hollow_block" if plate.choices.joists or plate.drawn_joists else usual)


def has_joists(plate: Slab, usual: str | None = None) -> bool:
    return _system(plate, usual) == "hollow_block"


def has_deck(plate: Slab, usual: str) -> bool:
    return _system(plate, usual) == "deck"


def joists_for(plate: Slab, ribs: Sequence[Ribs | None], settings: SlabSettings) -> Joists:
    """The type that is stated or drawn. Failing that, the nearest to the slab drawn that suits the longest span."""
    least = max(laid.span for laid in ribs if laid) / SPAN_OVER_DEPTH
    suited = next((name for name in JOIST_TYPES if depth_of(name) >= least - 1e-6), JOIST_TYPES[-1])
    guess = max(suited, joists_nearest(plate.thickness))
    return Joists.of(plate.choices.joists or plate.drawn_joists or settings.joists or guess, settings)


def has_void(plan: BaseGeometry) -> bool:
    """Whether it has a hole that bars or ribs cannot be laid round. Holes with no room for a rib between are one."""
    holes = [shapely.Polygon(ring) for part in polygons_of(plan) for ring in part.interiors]
    joined = polygons_of(shapely.union_all(shapely.buffer(holes, 0.06, join_style="mitre"))) if holes else []
    boxes = (enclosing_strip(hole) for hole in joined)
    sides = ((box.length - 0.12, box.width - 0.12) for box in boxes)
    return any(length > _LONGEST_HOLE or length * width > _LARGEST_HOLE_M2 + 1e-6 for length, width in sides)


@remembered(256)
def _options(cell: shapely.Polygon, axes: list[Strip], only: XY | None) -> list[Ribs]:
    """The directions in which every rib would find a support at both ends, the shortest first."""
    if not axes or not all(axis.length for axis in axes):
        return []
    if has_void(cell):
        return []
    box = enclosing_strip(cell)
    along, across = (np.linspace(0.04, 0.96, max(math.ceil(side / _PROBE), 3)) for side in (box.length, box.width))
    points = np.array([box.at(u * box.length, (v - 0.5) * box.width) for u in along for v in across])
    points = points[shapely.contains_xy(cell, points)]
    # Supports are drawn on through the columns at their ends.
    starts, ends = (np.array([axis.at(at * (axis.length + 0.6) - 0.3) for axis in axes]) for at in (0, 1))
    (dx, dy), found, room = box.direction, [], cell.buffer(0.4, join_style="mitre")
    # Ribs that cross a support inside the panel would be continuous, beside others that are not.
    inside = shapely.intersection(cell.buffer(-_PROBE, join_style="mitre"), shapely.linestrings([a[:2] for a in axes]))
    inner = [axis for axis, length in zip(axes, shapely.length(inside), strict=True) if length > _PROBE]
    for way in ([only] if only else [(-dy, dx), (dx, dy)]) if len(points) else ():
        ahead, behind = (first_hits(points, np.array(way) * side, starts, ends, -1e-9)[0] for side in (1, -1))
        if np.isfinite(ahead + behind).all() and not any(abs(np.dot(axis.direction, way)) < 0.7 for axis in inner):
            ribs = np.stack([points + np.outer(ahead, way), points - np.outer(behind, way)], axis=1)
            if shapely.contains(room, shapely.linestrings(ribs)).all():
                found.append(Ribs(way, round(float((ahead + behind).max()), 3)))
    # Where the short way lacks a support, a solid slab is likelier than joists that run too far the long way.
    if not only and len(found) == 1 and found[0].span > max(_LONGEST_RIB, _NEARLY_SQUARE * box.width):
        return []
    return sorted(found, key=lambda laid: laid.span)


def lay_ribs(
    cells: Sequence[shapely.Polygon], supports: Sequence[Sequence[Support]], chosen: Sequence[XY | None]
) -> list[Ribs | None]:
    """The short way. A panel that is nearly square follows most of its floor, so that ribs run on across supports."""
    axes = ([support.axis for support in own] for own in supports)
    options = [_options(*panel) for panel in zip(cells, axes, chosen, strict=True)]
    # Doubling the angle makes opposite directions agree.
    votes = (complex(*found[0].way) ** 2 * cell.area for cell, found in zip(cells, options, strict=True) if found)
    usual = sum(votes, 0j) + 1e-6

    def agreement(laid: Ribs) -> float:
        return (complex(*laid.way) ** 2 * usual.conjugate()).real

    short = ([laid for laid in found if laid.span <= _NEARLY_SQUARE * found[0].span] for found in options)
    return [max(found, key=agreement, default=None) for found in short]
