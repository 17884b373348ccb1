"""A beam's moments and shear along its length, over its supports."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from design.loadpath.beam_route import BeamRoute
from design.model.check import Envelope
from design.model.plan import Array
from outputs.note.document import Note
from outputs.note.figures.sketch import BLACK, BLUE, ORANGE, UP_TO, Pen, Sketch, text_width

_WIDTH, _MOMENT_HEIGHT, _SHEAR_HEIGHT = 145.0, 36.0, 16.0
_SUPPORT = (0, 0), (-1.3, -2.2), (1.3, -2.2), (0, 0)


class _Row:
    """Labels side by side. One that would touch an earlier one is left out."""

    def __init__(self, sketch: Sketch) -> None:
        self._sketch, self._taken = sketch, list[tuple[float, float]]()

    def add(self, x: float, y: float, text: str, colour: str = BLACK) -> None:
        half = text_width(text, 7.5) / 2 + 0.3
        if all(abs(x - other) > half + its for other, its in self._taken):
            self._taken.append((x, half))
            self._sketch.text((x, y), text, colour=colour)


def _diagram(
    note: Note, sketch: Sketch, x: Array, values: Array, base: float, rise: float, near: list[np.ndarray]
) -> None:
    """`rise` is in millimetres for one unit. The peak of each stretch that is `near` is labelled, largest first."""
    if values.max() < 0.05:
        return
    pen = Pen(BLUE, 0.3, "#dbe7f5") if rise < 0 else Pen(ORANGE, 0.3, "#fbe9d2")
    sketch.line([(x[0], base), *zip(x, base + rise * values, strict=True), (x[-1], base)], pen)
    peaks, row = {int(np.argmax(values * inside)) for inside in near if inside.any()}, _Row(sketch)
    for i in sorted(peaks, key=lambda i: (-values[i], i)):
        if values[i] > 0.02 * values.max():
            row.add(x[i], base + rise * values[i] + 2 * np.sign(rise), note.number(values[i], 1), pen.stroke)


def _stretches(x: Array, cuts: Sequence[float]) -> list[np.ndarray]:
    return [(x >= low - 1e-6) & (x <= high + 1e-6) for low, high in pairwise([x.min(), *cuts, x.max()])]


def envelope_sketch(note: Note, envelope: Envelope, route: BeamRoute) -> Sketch:
    sketch, scale = Sketch(), _WIDTH / route.beam.length
    rests = sorted({(rest.at, rest.target) for run in route.runs for rest in run.rests})
    x, places = envelope.x * scale, [at * scale for at, _ in rests]
    spans, supports = _stretches(x, places), _stretches(x, [(a + b) / 2 for a, b in pairwise(places)])
    rise = _MOMENT_HEIGHT / max(envelope.sagging.max() + envelope.hogging.max(), 1e-6)
    level = -rise * envelope.sagging.max() - 10 - _SHEAR_HEIGHT
    _diagram(note, sketch, x, envelope.sagging, 0.0, -rise, spans)
    _diagram(note, sketch, x, envelope.hogging, 0.0, rise, supports)
    _diagram(note, sketch, x, envelope.shear, level, _SHEAR_HEIGHT / max(envelope.shear.max(), 1e-6), supports)
    for y, title in ((0.0, "Mu (kN·m)"), (level, "Vu (kN)")):
        sketch.line([(0, y), (_WIDTH, y)], Pen(width=0.4))
        sketch.text((0, y), title, (-4, 0), UP_TO)
    row = _Row(sketch)
    for at, name in rests:
        sketch.mark((at * scale, level), _SUPPORT, Pen(fill=BLACK))
        row.add(at * scale, level - 4.5, name if name[0].isupper() else "")
    for bed in route.beds:
        sketch.line([(bed.start * scale, level - 0.8), (bed.end * scale, level - 0.8)], Pen("#999999", 1.0))
    ends = [end * scale for run in route.runs for end in (run.start, run.end)]
    ends += [end * scale for bed in route.beds for end in (bed.start, bed.end)]
    for start, end in pairwise(sorted({*places, *ends})):
        if end - start > 7:
            sketch.dimension((start, level - 6), (end, level - 6), note.number((end - start) / scale, 2), 2.5)
    return sketch
