"""Plans of a storey with its members' marks, and of the reactions on the ground."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.model.members import Beam, Member, Wall
from design.model.plan import XY, Strip, enclosing_strip
from design.placing.bodies import designed_plan
from design.study import Outcome
from outputs.note.document import Note
from outputs.note.figures.sketch import BLACK, BLUE, FROM, GREY, MM_PER_POINT, ORANGE, RED, Pen, Sketch, text_width

_SIZE, _CELL, _MARGIN = 6.0, 0.4, 14.0
_ALONG = 0.5, 0.42, 0.58, 0.35, 0.65, 0.27, 0.73, 0.2, 0.8, 0.1, 0.9
_SCALES = 20, 50, 75, 100, 125, 150, 200, 250, 300, 400, 500, 750, 1000
# From the lowest layer up, with the colour of the marks.
_LOOKS = {
    "slab": (Pen("#bbbbbb", 0.12, "#f6f6f6"), GREY),
    "footing": (Pen(BLACK, 0.2, "#e6e6e6"), BLACK),
    "stair": (Pen(GREY, 0.15, "#e8e2f0"), GREY),
    "container": (Pen(BLACK, 0.3), BLACK),
    "beam": (Pen(BLUE, 0.15, "#dbe7f5"), BLUE),
    "wall": (Pen(ORANGE, 0.15, "#f6d3a5"), ORANGE),
    "brace": (Pen(BLACK, 0.3, dashes="1 0.7"), BLACK),
    "column": (Pen(BLACK, 0.15, BLACK), BLACK),
}
_MARKED_FIRST = "column", "footing", "beam", "brace", "container", "slab", "stair", "wall"


class Paper(NamedTuple):
    name: str
    flipped: bool
    room: XY


_PAPERS = (
    Paper("a4", False, (150, 195)),
    Paper("a4", True, (235, 112)),
    Paper("a3", True, (355, 200)),
    Paper("a3", False, (235, 315)),
)


def paper_for(members: Sequence[Member]) -> tuple[Paper, int]:
    """With the scale's denominator. A4 serves down to 1:200."""
    x0, y0, x1, y1 = shapely.total_bounds([plan_of(member) for member in members]).tolist()

    def scale(paper: Paper) -> int:
        least = 1000 * max((x1 - x0) / paper.room[0], (y1 - y0) / paper.room[1])
        return next((each for each in _SCALES if each >= least), math.ceil(least / 500) * 500)

    small = min(_PAPERS[:2], key=scale)
    best = small if scale(small) <= 200 else min(_PAPERS, key=scale)
    return best, scale(best)


def plan_of(member: Member) -> BaseGeometry:
    """At the size designed."""
    return member.footprint if isinstance(member, Panel) else designed_plan(member)


def _axis(member: Member) -> Strip:
    if isinstance(member, Beam | Wall):
        return max(member.legs, key=lambda leg: leg.length)
    return enclosing_strip(member.footprint)


def _spots(member: Member, scale: float, width: float) -> Iterator[tuple[XY, bool]]:
    """Where its mark could go, best first, in millimetres, and whether upright."""
    if member.kind in ("beam", "wall", "brace"):
        axis = _axis(member)
        upright, off = abs(axis.direction[1]) > 0.8, axis.width / 2 + 1.7 / scale
        for further, share in product((0.0, 0.9 / scale), _ALONG):
            for side in (-1, 1) if member.kind == "wall" else (1, -1):
                x, y = axis.at(share * axis.length, side * (off + further))
                yield (x * scale, y * scale), upright
        return
    x0, y0, x1, y1 = (scale * value for value in plan_of(member).bounds)
    if member.kind not in ("column", "footing"):
        x, y = (scale * value for value in member.footprint.representative_point().coords[0])
        for rise in (0, 2.8, -2.8, 5.6, -5.6):
            for aside in (0, width, -width):
                if y0 <= y + rise <= y1 and x0 <= x + aside <= x1:
                    yield (x + aside, y + rise), x1 - x0 < width < y1 - y0
        return
    if member.kind == "footing":
        yield from ((((x0 + x1) / 2, y), False) for y in (y0 - 1.8, y1 + 1.8, (y0 + y1) / 2))
    for off in (0.0, 0.9, 1.8):
        xs = x1 + width / 2 + 0.6 + off, x0 - width / 2 - 0.6 - off
        yield from (((x, y), False) for y in (y1 + 1.6 + off, y0 - 1.6 - off) for x in xs)


class _Room:
    """What is still free for marks, cell by cell."""

    def __init__(self, bounds: Sequence[float]) -> None:
        self._origin = bounds[0] - _MARGIN, bounds[1] - _MARGIN
        self._taken = np.zeros([int((bounds[i + 2] - bounds[i] + 2 * _MARGIN) / _CELL) + 1 for i in (0, 1)], bool)

    def take(self, at: XY, size: XY, anyway: bool = False) -> bool:
        low = [max(int((at[i] - size[i] / 2 - self._origin[i]) / _CELL), 0) for i in (0, 1)]
        cells = self._taken[low[0] : low[0] + int(size[0] / _CELL) + 1, low[1] : low[1] + int(size[1] / _CELL) + 1]
        if cells.any() and not anyway:
            return False
        cells[:] = True
        return True


def _frame(note: Note, sketch: Sketch, bounds: Sequence[float]) -> None:
    x0, y0, x1, y1 = bounds
    sketch.dimension((x0, y0), (x1, y0), f"{note.number(x1 - x0, 2)} m", 9)
    sketch.dimension((x0, y0), (x0, y1), f"{note.number(y1 - y0, 2)} m", 11)
    sketch.mark((x0, y0), [(-14, -6), (-14, -12), (-8, -12)], Pen())
    sketch.text((x0, y0), "x", (-7, -12), FROM)
    sketch.text((x0, y0), "y", (-14, -4))


def _ribs(sketch: Sketch, member: Member) -> None:
    if isinstance(member, Panel) and member.ribs:
        way, (x, y) = np.array(member.ribs.way), member.footprint.representative_point().coords[0]
        half = 0.3 * enclosing_strip(member.footprint).extent(member.ribs.way) * sketch.scale[0]
        barb = np.array([-way[1], way[0]]) * 0.7 - way * 1.2
        for side in (1, -1) if half > 3.5 else ():
            sketch.mark(
                (x, y), side * np.array([way * min(half - 1.5, 4.5), way * half, way * half + barb]), Pen(GREY, 0.12)
            )


def storey_plan(note: Note, outcome: Outcome, members: Sequence[Member], denominator: int) -> tuple[Sketch, int]:
    """With the number of marks that found no room. Those of failing members are placed first."""
    scale, plans = 1000 / denominator, {member.id: plan_of(member) for member in members}
    bounds = shapely.total_bounds(list(plans.values())).tolist()
    sketch, room, unmarked = Sketch(scale), _Room([scale * value for value in bounds]), 0
    fails = {member.id for member in members if outcome.designs[member.id].status == "fail"}
    for member in sorted(members, key=lambda member: list(_LOOKS).index(member.kind)):
        pen = _LOOKS[member.kind][0]
        sketch.shape(plans[member.id], pen._replace(stroke=RED, width=0.5) if member.id in fails else pen)
        _ribs(sketch, member)
        x0, y0, x1, y1 = (scale * value for value in plans[member.id].bounds)
        if member.kind == "column" or (member.kind in ("beam", "wall") and min(x1 - x0, y1 - y0) < 0.6 * scale):
            room.take(((x0 + x1) / 2, (y0 + y1) / 2), (x1 - x0, y1 - y0), anyway=True)
    for member in sorted(members, key=lambda member: (member.id not in fails, _MARKED_FIRST.index(member.kind))):
        text, colour = (f"{member.id}!", RED) if member.id in fails else (member.id, _LOOKS[member.kind][1])
        size = text_width(text, _SIZE), _SIZE * MM_PER_POINT * 0.8
        for at, upright in _spots(member, scale, size[0]):
            if room.take(at, size[::-1] if upright else size):
                sketch.text((0, 0), text, at, colour=colour, size=_SIZE, upright=upright)
                break
        else:
            unmarked += 1
    _frame(note, sketch, bounds)
    return sketch, unmarked


def reactions_plan(note: Note, reactions: Sequence[tuple[Member, XY, float]]) -> Sketch:
    """The area of each disc goes with its load."""
    plans = [plan_of(member) for member in dict.fromkeys(member for member, _, _ in reactions)]
    bounds = shapely.total_bounds(plans).tolist()
    sketch = Sketch.fitting(bounds[2] - bounds[0], bounds[3] - bounds[1], (145, 130))
    scale, most = float(sketch.scale[0]), max(max(load for _, _, load in reactions), 1e-6)
    room, heaviest = _Room([scale * value for value in bounds]), sorted(reactions, key=lambda own: -own[2])
    for plan in sorted(plans, key=lambda plan: -plan.area):
        sketch.shape(plan, Pen("#999999", 0.12, "#f6f6f6"))
    for _, (x, y), load in heaviest:
        radius, text = 3 * math.sqrt(max(load, 0.0) / most), note.number(load)
        sketch.dot((x, y), radius, Pen(BLUE, 0.15, "#b9d0ec"))
        for rise in (radius + 1.4, -radius - 1.4):
            if room.take((x * scale, y * scale + rise), (text_width(text, 6.5), 2.0)):
                sketch.text((x, y), text, (0, rise), size=6.5)
                break
    _frame(note, sketch, bounds)
    return sketch
