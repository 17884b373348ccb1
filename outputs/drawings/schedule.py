"""The bar schedule, with a sketch of each shape, and its totals by diameter."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from design.model.bars import Shape
from design.model.plan import XY
from design.study import Outcome
from outputs.drawings.groups import STATUS, Group, bar_name
from outputs.drawings.sheet import ROOM, SMALL, Figure, Line, Text
from outputs.drawings.view import View, wrapped
from outputs.language.words import Words

SCHEDULE_NOTE = "A, B and C are outside dimensions, in the order of the sketch from the left. Hooks are bent to 135°."
_ROW = 3.8
_ROWS = int((ROOM[3] - ROOM[1]) / _ROW) - 2
# A heading, a width, and whether it holds numbers.
Columns = Sequence[tuple[str, float, bool]]
_BARS: Columns = (
    ("Bar mark", 22, False),
    ("Bar", 11, False),
    ("Sketch", 17, False),
    ("A / B / C", 26, False),
    ("Cut, cm", 16, True),
    ("Each", 14, True),
    ("In all", 14, True),
    ("Mass, kg", 19, True),
    ("Place and spacing", 120, False),
)
_TOTALS: Columns = (("All bars", 59, False), ("In all", 60, True), ("Length, m", 70, True), ("Mass, kg", 70, True))
_RING = [(7 + 1.3 * math.cos(turn * math.pi / 6), 1.3 + 1.3 * math.sin(turn * math.pi / 6)) for turn in range(13)]
_SKETCHES: dict[Shape, Sequence[XY]] = {
    "straight": ((0, 1.3), (14, 1.3)),
    "L": ((0, 2.6), (0, 0), (14, 0)),
    "U": ((0, 2.6), (0, 0), (14, 0), (14, 2.6)),
    "link": ((5.2, 1.6), (4, 2.6), (10, 2.6), (10, 0), (3.4, 0), (3.4, 2.2), (4.6, 1)),
    "pin": ((3.6, 2), (2, 0.4), (12, 0.4), (10.4, 2)),
    "hoop": ((7.2, 1.8), *_RING, (7.2, 0.8)),
}


class Row(NamedTuple):
    """One with a `layer` is a single text across the table."""

    cells: Sequence[str]
    sketch: Sequence[XY] = ()
    layer: str = ""


def _rows(group: Group, outcome: Outcome, words: Words) -> Iterator[Row]:
    many, status = len(group.names), STATUS[group.design.status]
    title = ", ".join(group.names) + f" (× {many})" * (many > 1) + f"  {words(status)}" * bool(status)
    for line in wrapped(title, sum(column[1] for column in _BARS) - 3):
        yield Row([line], layer="WARNINGS" if status else "MARKS")
    for number, bar in enumerate(group.design.bars, 1):
        place, *more = wrapped(" – ".join(words(text) for text in (bar.role, bar.spacing) if text), _BARS[-1][1] - 4)
        sides = " / ".join(f"{side * 100:.0f}" for side in bar.dimensions_m)
        figures = (
            f"{bar.length_m * 100:.0f}",
            str(bar.count),
            str(many * bar.count),
            words.number(many * bar.mass_kg, 1),
        )
        sketch = _SKETCHES[bar.shape]
        if bar.shape == "L" and bar.dimensions_m[0] > bar.dimensions_m[1]:
            sketch = [(14 - x, y) for x, y in sketch]
        yield Row([f"{group.names[0]}-{number}", bar_name(bar, outcome), "", sides, *figures, place], sketch)
        yield from (Row([*[""] * (len(_BARS) - 1), line]) for line in more)


def _table(columns: Columns, rows: Sequence[Row], words: Words) -> Figure:
    """A column is one text of many lines, which keeps a long schedule light."""
    view, edges = View(words), [0.0, *accumulate(column[1] for column in columns)]
    rows = [Row([words(column[0]) for column in columns]), *rows]
    bottom = -_ROW * len(rows)
    view.stroke("TABLES", [(0, 0), (edges[-1], 0), (edges[-1], bottom), (0, bottom)], True)
    for i, (_, _, numbers) in enumerate(columns):
        lines = tuple(row.cells[i] if i < len(row.cells) and not row.layer else "" for row in rows)
        after_figures = i > 0 and columns[i - 1][2]
        text = Text("TEXT", (edges[i] + 1 + 2 * after_figures, -2.8), lines, SMALL, False, _ROW / SMALL, numbers)
        view.items.append(text._replace(at=(edges[i + 1] - 1 - text.width, -2.8)) if numbers else text)
    for i, row in enumerate(rows):
        top = -_ROW * i
        if i == 1 or (row.layer and not rows[i - 1].layer):
            view.stroke("TABLES", [(0, top), (edges[-1], top)])
        if row.layer:
            view.items.append(Text(row.layer, (1, top - 2.8), tuple(row.cells)))
        if row.sketch:
            view.items.append(Line("BARS", [(edges[2] + 1 + x, top - 3.2 + y) for x, y in row.sketch]))
    return view.figure()


def _totals(outcome: Outcome, words: Words) -> Iterator[Row]:
    bars = defaultdict(list)
    for bar in (bar for design in outcome.designs.values() for bar in design.bars):
        bars[bar.diameter_mm, bar_name(bar, outcome)].append(bar)
    lots = [(name, own) for (_, name), own in sorted(bars.items())]
    for name, own in (*lots, (words("Total"), [bar for lot in bars.values() for bar in lot])):
        count, length = sum(bar.count for bar in own), sum(bar.count * bar.length_m for bar in own)
        yield Row([name, words.number(count), words.number(length, 1), words.number(sum(b.mass_kg for b in own), 1)])


def schedule(groups: Iterable[Group], outcome: Outcome, words: Words) -> Iterator[Figure]:
    tables: list[list[Row]] = [[]]
    for group in (group for group in groups if group.design.bars):
        rows = list(_rows(group, outcome, words))
        if tables[-1] and len(tables[-1]) + len(rows) > _ROWS:
            tables.append([])
        for row in rows:
            tables += [[]] * (len(tables[-1]) == _ROWS)
            tables[-1].append(row)
    if tables[0]:
        yield from (_table(_BARS, rows, words) for rows in tables)
        yield _table(_TOTALS, list(_totals(outcome, words)), words)
