"""A beam: its elevation, with each bar drawn out above or below it, and its sections."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.members import Beam
from design.model.plan import XY
from design.model.solid import Solid
from design.study import Outcome
from outputs.drawings.cuts import CROSS, ELEVATION, Row, distinct, draw_section, flat, outline, rows_of, turned
from outputs.drawings.groups import Group, add_title, supports_of
from outputs.drawings.sheet import MEDIUM, text_width
from outputs.drawings.view import View, wrapped
from outputs.text import LINKS

Seats = Sequence[tuple[float, float, str]]
_SECTION_SCALE, _LINKS_SHOWN = 20, 3


def _unrolled(beam: Beam, rows: list[Row], solid: Solid) -> tuple[list[Row], BaseGeometry]:
    """A beam that bends in plan is drawn as if it were straight."""
    if len(beam.legs) == 1:
        return turned(rows, beam.legs[0]), outline(solid, beam.legs[0], ELEVATION)
    lines = (np.array([[(*beam.locate(point), point[2]) for point in line] for line in r.lines.tolist()]) for r in rows)
    low, high = ([(along, beam.soffit_at(along) + up) for along in (0.0, beam.length)] for up in (0.0, beam.depth))
    return [row._replace(lines=own) for row, own in zip(rows, lines, strict=True)], shapely.Polygon(low + high[::-1])


class _DrawnOut(NamedTuple):
    """A row of bars and its call-out, and what they take up along the paper. Links have only the `reach` of the row."""

    left: float
    right: float
    text: list[str]
    lines: list[list[XY]]
    reach: XY

    @property
    def height(self) -> float:
        return max((max(y for _, y in line) for line in self.lines), default=0.0) + 3 * len(self.text) + 1.5


def _setting_out(starts: Sequence[float], seats: Seats) -> str:
    """How far bars that start in a span are from the face of the support on their left, or else from the beam's end."""
    if len(starts) > 1 or any(start - 0.01 < starts[0] < end + 0.01 for start, end, _ in seats):
        return ""
    gap = starts[0] - max((end for _, end, _ in seats if end < starts[0]), default=0.0)
    return f" a={gap * 100:.0f}" * (gap > 0.1)


def _taken_out(view: View, row: Row, seats: Seats) -> _DrawnOut:
    """Each bar's lowest point is brought to zero."""
    lines, paper = distinct(row.lines, ELEVATION), []
    if row.bar.shape in LINKS:
        xs = [view.paper(along, 0)[0] for along in lines[:, :, 0].mean(axis=1).tolist()]
        role = "" if row.bar.spacing else f", {view.words(row.bar.role)}"
        text = wrapped(row.call_out + role, max(max(xs) - min(xs), 45))
    else:
        apart = {round(float(line[:, 0].min()), 1): line - (0, 0, line[:, 2].min()) for line in lines}.values()
        paper = [[view.paper(*point) for point in flat(line, ELEVATION)] for line in apart]
        start = _setting_out([float(line[:, 0].min()) for line in apart], seats)
        xs, text = [x for line in paper for x, _ in line], [row.with_length + start]
    middle, half = (min(xs) + max(xs)) / 2, max(max(xs) - min(xs), max(map(text_width, text)) + 1) / 2
    return _DrawnOut(middle - half, middle + half, text, paper, (min(xs), max(xs)))


def _drawn_out(view: View, rows: Sequence[Row], seats: Seats, edge: float, way: int) -> None:
    """In lanes from `edge`, upwards or downwards. Each bar stays in line with its place in the beam."""
    lanes: list[list[_DrawnOut]] = []
    for own in (_taken_out(view, row, seats) for row in rows):
        free = (lane for lane in lanes if all(own.right + 1 < one.left or one.right + 1 < own.left for one in lane))
        if (lane := next(free, None)) is None:
            lanes.append(lane := [])
        lane.append(own)
    for lane in lanes:
        height = max(own.height for own in lane) + 0.5
        floor, edge = edge + 0.5 if way > 0 else edge - height, edge + way * height
        for own in lane:
            for line in (line for line in own.lines if len(line) > 1):
                view.stroke("BARS", [(x, y + floor) for x, y in line])
            if not own.lines:
                view.arrow((own.reach[0], floor), (own.reach[1], floor))
            x, half = (own.left + own.right) / 2, 1.5 * len(own.text)
            over = floor + own.height - half - 1
            inside = [(x, floor + half + 0.5)] * all(map(_lies_at_the_foot, own.lines))
            view.label(own.text, (x, floor), [*inside, (x, over)])


def _lies_at_the_foot(line: Sequence[XY]) -> bool:
    a, b = max(pairwise([*line, line[-1]]), key=lambda leg: abs(leg[1][0] - leg[0][0]))
    return max(a[1], b[1]) < 0.1


def _cut_places(beam: Beam, rows: Sequence[Row], seats: Seats) -> list[float]:
    """The middle of the span that has most steel there, and likewise the face of a support."""
    mains = (row for row in rows if row.bar.shape not in LINKS)
    bars = [(min(xs), max(xs), row.bar.diameter_mm**2) for row in mains for xs in row.lines[:, :, 0].tolist()]

    def steel(along: float) -> float:
        return sum(area for start, end, area in bars if start < along < end)

    faces = [0.0, *(face for seat in seats for face in seat[:2]), beam.length]
    spans = [(a, b) for a, b in zip(faces[::2], faces[1::2], strict=True) if b - a > 0.3] or [(0.0, beam.length)]
    middle = max(((a + b) / 2 for a, b in spans), key=steel)
    face = max((at for a, b in spans for at in (a + 0.1, b - 0.1)), key=steel)
    return sorted({middle, face}) if abs(middle - face) > 0.4 else [middle]


def draw_beam(group: Group, solid: Solid, outcome: Outcome, view: View) -> None:
    beam, placed = group.member, rows_of(group, outcome, view)
    assert isinstance(beam, Beam)
    (rows, shape), seats = _unrolled(beam, placed, solid), supports_of(beam, outcome)
    x0, z0, x1, z1 = shape.bounds
    _, bottom, _, top = view.box(shape.bounds)
    view.shape("OUTLINES", shape)
    view.reserve(view.box(shape.bounds))
    for row in rows:
        lines = list(distinct(row.lines, ELEVATION))
        if row.bar.shape in LINKS and len(lines) > 2 * _LINKS_SHOWN:
            lines = lines[:_LINKS_SHOWN] + lines[-_LINKS_SHOWN:]
        for line in lines:
            ends = line[[line[:, 2].argmin(), line[:, 2].argmax()]] if row.bar.shape in LINKS else line
            if len(points := flat(ends, ELEVATION)) > 1:
                view.line(row.layer, points)
    for start, end, name in seats:
        (left, _), (right, _) = view.paper(start, 0), view.paper(end, 0)
        low, high = (view.paper(0, z)[1] for z in _heights_at(shape, (start + end) / 2))
        view.stroke("SUPPORTS", [(left, low - 2), (right, low - 2), (right, high), (left, high)], True)
        view.label([name], ((left + right) / 2, low - 2), [((left + right) / 2, bottom - 3.8)])
    ends = [end for end in (x0, x1) if not any(seat[0] - 0.03 < end < seat[1] + 0.03 for seat in seats)]
    faces = [face for seat in seats for face in seat[:2]]
    view.dimensions((*ends, *faces), z0 - 5 * view.scales[-1] / 1000, bottom - 10)
    cuts = _cut_places(beam, rows, seats)
    for letter, along in zip(ascii_uppercase, cuts, strict=False):
        x = view.paper(along, 0)[0]
        view.stroke("MARKS", [(x, bottom - 1.5), (x, top + 1.5)])
        view.label([letter], (x, top + 1.5), [(x, top + 3.2)])
    mains = [row for row in rows if row.bar.shape not in LINKS]
    centres = {row.number: row.lines.mean(axis=(0, 1)).tolist() for row in mains}
    upper = {number for number, (x, _, z) in centres.items() if z > sum(_heights_at(shape, x)) / 2}
    _drawn_out(view, [row for row in mains if row.number in upper], seats, top + 5, 1)
    _drawn_out(view, [row for row in rows if row.bar.shape in LINKS], seats, view.bounds[1], -1)
    _drawn_out(view, [row for row in mains if row.number not in upper], seats, view.bounds[1], -1)
    starts = [0.0, *accumulate(leg.length for leg in beam.legs)]
    for letter, along in zip(ascii_uppercase, cuts, strict=False):
        i = next((i for i, (_, end) in enumerate(pairwise(starts)) if along <= end), len(beam.legs) - 1)
        cut = outline(solid, beam.legs[i], CROSS, along - starts[i]) & shapely.box(-2, z0 - 1, 2, z1 + 1)
        if not cut.is_empty:
            view.move(_SECTION_SCALE, (cut.bounds[0], cut.bounds[3]), (view.bounds[2] + 11, top + 3))
            at = view.paper(cut.centroid.x, cut.bounds[3])
            draw_section(view, rows, CROSS, along, cut)
            view.label([f"{letter}-{letter}"], at, [(at[0], at[1] + up) for up in (3, 8)], size=MEDIUM)
    add_title(view, group)


def _heights_at(shape: BaseGeometry, along: float) -> XY:
    start, _, end, _ = shape.bounds
    along = min(max(along, start), end)
    part = shapely.clip_by_rect(shape, along - 0.05, -1e6, along + 0.05, 1e6)
    _, low, _, high = (shape if part.is_empty else part).bounds
    return low, high
