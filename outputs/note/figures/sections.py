"""Cross-sections of beams, columns and floors. Bars are cut from those that are in place."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.model.members import Beam, Column
from design.model.plan import XY, Array
from design.model.profiles import Profile
from design.placing.bodies import designed_plan
from design.placing.placed import Placed
from outputs.note.document import Note
from outputs.note.figures.sketch import BAR, BLACK, CONCRETE, STEEL, Pen, Sketch
from outputs.text import LINKS

_ROOM = 42.0, 42.0


def outlined(note: Note, shape: BaseGeometry, pen: Pen, title: str, room: XY = _ROOM, unit: float = 100) -> Sketch:
    """A shape with its overall sizes, in centimetres unless `unit` says otherwise."""
    x0, y0, x1, y1 = shape.bounds
    sketch = Sketch.fitting(x1 - x0, y1 - y0, room)
    sketch.shape(shape, pen)
    sketch.dimension((x0, y0), (x1, y0), note.figure_of(round(unit * (x1 - x0), 1)), 4)
    sketch.dimension((x0, y0), (x0, y1), note.figure_of(round(unit * (y1 - y0), 1)), 4)
    sketch.text(((x0 + x1) / 2, y1), title, (0, 4), size=8)
    return sketch


def _cut(sketch: Sketch, placed: Sequence[Placed], origin: Sequence[float], axes: Array) -> None:
    """`axes` are the section's two, then its normal. The links nearest to it are shown too."""
    rows = [(own.bar, (own.lines - origin) @ axes.T) for own in placed]
    links = [line for bar, lines in rows if bar.shape in LINKS for line in lines]
    gaps = [abs(float(line[:, 2].mean())) for line in links]
    for line in (line for line, gap in zip(links, gaps, strict=True) if gap < min(min(gaps) + 0.03, 0.5)):
        sketch.line(line[:, :2], BAR)
    for bar, lines in (row for row in rows if row[0].shape not in LINKS):
        starts, ends = lines[:, :-1].reshape(-1, 3), lines[:, 1:].reshape(-1, 3)
        crossing = (starts[:, 2] <= 0) != (ends[:, 2] <= 0)
        for start, end in zip(starts[crossing], ends[crossing], strict=True):
            at = start + (end - start) * start[2] / (start[2] - end[2])
            sketch.dot(at[:2], max(bar.diameter_mm / 2000 * sketch.scale[0], 0.35), Pen(BLACK, 0.05, BLACK))


def beam_section(note: Note, beam: Beam, placed: Sequence[Placed], along: float) -> Sketch:
    along = min(max(along, 0.15), max(beam.length - 0.15, beam.length / 2))
    piece = min(beam.pieces, key=lambda piece: max(piece.start - along, along - piece.end))
    shape = shapely.box(-piece.b / 2, 0, piece.b / 2, piece.h)
    sketch = outlined(note, shape, CONCRETE, f"x = {note.number(along, 2)} m")
    (x, y), ahead = beam.at(along), beam.at(along + 0.001)
    dx, dy = (np.subtract(ahead, (x, y)) / 0.001).tolist()
    _cut(sketch, placed, (x, y, beam.soffit_at(along)), np.array([(-dy, dx, 0), (0, 0, 1), (dx, dy, 0)]))
    return sketch


def column_section(note: Note, column: Column, placed: Sequence[Placed]) -> Sketch:
    (x, y), (dx, dy) = column.section.centre, column.section.direction
    shape = affinity.translate(designed_plan(column), -x, -y)
    sketch = outlined(note, affinity.affine_transform(shape, (dx, dy, -dy, dx, 0, 0)), CONCRETE, column.id)
    middle = x, y, (column.bottom + column.top) / 2
    _cut(sketch, placed, middle, np.array([(dx, dy, 0), (-dy, dx, 0), (0, 0, 1)]))
    return sketch


def steel_section(note: Note, profile: Profile, casing: XY | None = None, room: XY = _ROOM) -> Sketch:
    """In millimetres."""
    title = note.name(profile.name, 40)
    if not casing:
        return outlined(note, profile.outline, STEEL, title, room, unit=1000)
    depth, width = casing
    sketch = outlined(note, shapely.box(-width / 2, -depth / 2, width / 2, depth / 2), CONCRETE, title, room, unit=1000)
    sketch.shape(profile.outline, STEEL)
    return sketch


def ribbed_section(note: Note, panel: Panel) -> Sketch | None:
    """Across two ribs of a joist floor or a deck, with the width and spacing of the ribs."""
    if joists := panel.joists:
        h, under, rib, pitch, title = (
            joists.depth,
            joists.depth - joists.topping,
            joists.rib,
            joists.spacing,
            joists.name,
        )
        return _ribbed(note, h, under, rib, pitch, title)
    if deck := panel.deck:
        return _ribbed(note, deck.h, deck.hp, deck.pitch * deck.rib_share, deck.pitch, note.name(deck.name, 40))
    return None


def _ribbed(note: Note, h: float, under: float, rib: float, pitch: float, title: str) -> Sketch:
    ribs = (shapely.box(x - rib / 2, 0, x + rib / 2, under) for x in (pitch / 2, 3 * pitch / 2))
    sketch = Sketch.fitting(2 * pitch, h, (60, 25))
    sketch.shape(shapely.union_all([shapely.box(0, under, 2 * pitch, h), *ribs]), CONCRETE)
    sketch.dimension((0, 0), (0, h), note.figure_of(100 * h), 3)
    sketch.dimension(((pitch - rib) / 2, 0), ((pitch + rib) / 2, 0), note.figure_of(100 * rib), 3)
    sketch.dimension(((pitch - rib) / 2, 0), ((3 * pitch - rib) / 2, 0), note.figure_of(100 * pitch), 9)
    sketch.text((pitch, h), title, (0, 4), size=8)
    return sketch
