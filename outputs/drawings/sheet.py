"""What a sheet is made of. Lengths are millimetres on paper, with y upwards."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from design.model.plan import XY

Bounds = tuple[float, float, float, float]
Points = Sequence[Sequence[float]]

WIDTH, HEIGHT = 841.0, 594.0  # A1
ROOM: Bounds = (26.0, 52.0, 825.0, 578.0)  # inside the frame and above the title block
SMALL, MEDIUM, LARGE = 1.8, 2.5, 3.5  # heights of capitals
# Of DejaVu Sans Mono, which typst carries, in heights of a capital.
EM, ADVANCE, DESCENT, ASCENT, PITCH = 1.372, 0.826, 0.33, 1.28, 5 / 3
_TICK = 0.8
# The sheets' own font has Latin, Greek, Cyrillic and punctuation.
OTHER_SCRIPT = re.compile("[^\x00-\u024f\u0370-\u045f\u2010-\u202f]")


class Pen(NamedTuple):
    """`cad_colour` is a DXF colour number, and `colour` is for print."""

    width: float
    cad_colour: int
    colour: str = "#000000"
    dashes: tuple[float, ...] = ()


LAYERS = {
    "GRID": Pen(0.13, 8, "#808080", (8, 1.5, 1, 1.5)),
    "MASONRY": Pen(0.13, 9, "#909090", (1.5, 1)),
    "SLABS": Pen(0.18, 8, "#606060"),
    "STAIRS": Pen(0.18, 94),
    "FOOTINGS": Pen(0.35, 7),
    "BEAMS": Pen(0.25, 134),
    "WALLS": Pen(0.35, 7),
    "COLUMNS": Pen(0.35, 7),
    "STEELWORK": Pen(0.35, 6),
    "CONTAINERS": Pen(0.35, 7),
    "OPENINGS": Pen(0.5, 30, "#b35900"),
    "OUTLINES": Pen(0.25, 7),
    "SUPPORTS": Pen(0.18, 8, "#707070"),
    "LINKS": Pen(0.25, 94, "#00664d"),
    "BARS": Pen(0.4, 150, "#003399"),
    "BARS-TOP": Pen(0.4, 150, "#003399", (2.5, 1)),
    "LEADERS": Pen(0.13, 8, "#505050"),
    "DIMENSIONS": Pen(0.13, 7),
    "MARKS": Pen(0.18, 7),
    "WARNINGS": Pen(0.25, 1, "#c00000"),
    "TEXT": Pen(0.18, 7),
    "TABLES": Pen(0.13, 8, "#707070"),
    "TITLE-BLOCK": Pen(0.5, 7),
}


def text_width(text: str, size: float = SMALL) -> float:
    """A letter from another font is given a whole em."""
    return size * (ADVANCE * len(text) + (0 if text.isascii() else (EM - ADVANCE) * len(OTHER_SCRIPT.findall(text))))


class Line(NamedTuple):
    layer: str
    points: Points
    closed: bool = False
    filled: bool = False


class Circle(NamedTuple):
    layer: str
    at: XY
    radius: float
    filled: bool = False


class Text(NamedTuple):
    """`at` is the left end of its first baseline. One that is `upright` reads from the bottom up."""

    layer: str
    at: XY
    lines: tuple[str, ...]
    size: float = SMALL
    upright: bool = False
    pitch: float = PITCH
    flush_right: bool = False

    @property
    def width(self) -> float:
        return self.size * max([text_width(line, 1.0) for line in self.lines])

    @property
    def bounds(self) -> Bounds:
        (x, y), up, down = self.at, ASCENT * self.size, (DESCENT + self.pitch * (len(self.lines) - 1)) * self.size
        return (x - up, y, x + down, y + self.width) if self.upright else (x, y - down, x + self.width, y + up)


class Dimension(NamedTuple):
    """From `start` to `end`, along x or, if its text is upright, along y. Its line is at `level` on the other axis."""

    start: XY
    end: XY
    level: float
    scale: int
    text: Text

    def strokes(self) -> list[list[XY]]:
        """Its own line, then from each point the extension line and the tick."""
        step, level = -1 if self.text.upright else 1, self.level
        (a, from_a), (b, from_b) = self.start[::step], self.end[::step]
        lines = [[(a, level), (b, level)]]
        for at, origin in ((a, from_a), (b, from_b)):
            out = 1 if level > origin else -1
            lines.append([(at, origin + out), (at, level + out)])
            lines.append([(at - _TICK, level - _TICK), (at + _TICK, level + _TICK)])
        return [[(x, y) if step > 0 else (y, x) for x, y in line] for line in lines]


Item = Line | Circle | Text | Dimension


class Figure(NamedTuple):
    """A plan, a detail or a table. Its first scale is its main one, and a table has none."""

    items: Sequence[Item]
    bounds: Bounds
    scales: tuple[int, ...] = ()


class Sheet(NamedTuple):
    """Each figure comes with the shift that puts it in its place. `scale` is the main one."""

    number: str
    title: str
    scale: int
    figures: Sequence[tuple[Figure, XY]]
