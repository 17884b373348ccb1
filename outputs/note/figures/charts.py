"""Curves on axes, and bars. Curves differ by their dashes as well as by colour."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.model.plan import XY, Array
from outputs.note.document import Note
from outputs.note.figures.sketch import BLUE, FAINT, FROM, GREY, ORANGE, THIN, UP_TO, Pen, Sketch, text_width

_PENS = Pen(BLUE, 0.4), Pen(ORANGE, 0.4, dashes="1.6 1"), Pen(GREY, 0.4, dashes="0.1 0.9")


class Curve(NamedTuple):
    name: str
    x: Array | Sequence[float]
    y: Array | Sequence[float]


def _ticks(values: Array) -> list[float]:
    """Round values that span these, and zero."""
    low, high = min(float(values.min()), 0.0), max(float(values.max()), 0.0)
    rough = max(high - low, 1e-6) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= rough * 0.999)
    first = math.floor(low / step + 1e-6)
    return [step * i for i in range(first, max(math.ceil(high / step - 1e-6), first + 1) + 1)]


def _legend(sketch: Sketch, at: XY, entries: Sequence[tuple[str, Pen]], rise: float) -> None:
    along = 0.0
    for name, pen in entries:
        sketch.mark(at, [(along, rise), (along + 4, rise)], pen)
        sketch.text(at, name, (along + 5.5, rise), FROM)
        along += 7 + text_width(name, 7.5)


def chart(note: Note, curves: Sequence[Curve], titles: tuple[str, str], size: XY) -> Sketch:
    xs, ys = (_ticks(np.concatenate(values)) for values in ([c.x for c in curves], [c.y for c in curves]))
    sketch = Sketch((size[0] / (xs[-1] - xs[0]), size[1] / (ys[-1] - ys[0])))
    for x in xs:
        sketch.line([(x, ys[0]), (x, ys[-1])], FAINT if x else THIN)
        sketch.text((x, ys[0]), note.figure_of(x), (0, -2.5))
    for y in ys:
        sketch.line([(xs[0], y), (xs[-1], y)], FAINT if y else THIN)
        sketch.text((xs[0], y), note.figure_of(y), (-1.2, 0), UP_TO)
    for curve, pen in zip(curves, _PENS, strict=False):
        sketch.line(np.column_stack([curve.x, curve.y]), pen)
    off = 4 + max(text_width(note.figure_of(y), 7.5) for y in ys)
    sketch.text(((xs[0] + xs[-1]) / 2, ys[0]), titles[0], (0, -6.5))
    sketch.text((xs[0], (ys[0] + ys[-1]) / 2), titles[1], (-off, 0), upright=True)
    _legend(sketch, (xs[0], ys[-1]), [(c.name, pen) for c, pen in zip(curves, _PENS, strict=False) if c.name], 3.5)
    return sketch


def load_bars(note: Note, rows: Sequence[tuple[str, float, float]]) -> Sketch:
    """G and Q end to end, for each name from the top down."""
    longest = max(max(g, 0.0) + max(q, 0.0) for _, g, q in rows)
    sketch = Sketch((85 / max(longest, 1e-6), min(6.0, 190 / len(rows))))
    for row, (name, g, q) in enumerate(rows):
        first, both = max(g, 0.0), max(g, 0.0) + max(q, 0.0)
        sketch.shape(shapely.box(0, -row - 0.35, first, -row + 0.35), Pen(BLUE, 0.1, BLUE))
        sketch.shape(shapely.box(first, -row - 0.35, both, -row + 0.35), Pen(ORANGE, 0.1, "#f6d3a5"))
        sketch.text((0, -row), name, (-1.5, 0), UP_TO)
        sketch.text((both, -row), f"{note.number(g)} + {note.number(q)}", (1.5, 0), FROM)
    _legend(sketch, (0, 0), [("G (kN)", Pen(BLUE, 1.6)), ("Q (kN)", Pen("#f6d3a5", 1.6))], 6)
    return sketch
