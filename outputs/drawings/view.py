"""Drawing one figure: geometry to scale, and text where no other text is."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, count, pairwise, product

import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import XY, Strip, polygons_of
from outputs.drawings.sheet import (
    ASCENT,
    DESCENT,
    ROOM,
    SMALL,
    Bounds,
    Circle,
    Dimension,
    Figure,
    Item,
    Line,
    Points,
    Text,
    text_width,
)
from outputs.language.words import Words
from outputs.text import printable

_SCALES = (10, 20, 25, 50, 75, 100, 150, 200, 250, 500, 1000, 2000, 5000, 10_000, 100_000)
_CELL, _CLEAR = 32.0, 0.25
# Labels keep off the level and upright lines of these layers.
_KEPT_CLEAR = frozenset(
    ("OUTLINES", "BARS", "BARS-TOP", "LINKS", "SLABS", "STAIRS", "FOOTINGS", "CONTAINERS", "SUPPORTS")
)


def wrapped(text: str, width: float, size: float = SMALL) -> list[str]:
    text = printable(text)
    if text_width(text, size) <= width:
        return [text]
    lines, most = [""], max(int(width / text_width("字", size)), 1)
    for word in text.split(" "):
        fits = text_width(word, size) <= width
        for piece in [word] if fits else [word[i : i + most] for i in range(0, len(word), most)]:
            if lines[-1] and text_width(f"{lines[-1]} {piece}", size) > width:
                lines.append(piece)
            else:
                lines[-1] = f"{lines[-1]} {piece}".lstrip()
    return lines


def _rings(across: float, up: float) -> Iterator[XY]:
    """Shifts, ever further out."""
    for ring in count(1):
        ways = 8 if ring < 4 else 16
        for turn in range(ways):
            angle = math.pi / 2 + 2 * math.pi * turn / ways
            yield math.cos(angle) * (across + 2.5 * ring), math.sin(angle) * (up + 2.5 * ring)


class View:
    """`line`, `shape` and `dimensions` take metres, at the scale last set. All else is in millimetres on paper."""

    def __init__(self, words: Words, scale: int = 0) -> None:
        self.words, self.scales, self._origin = words, [scale] * bool(scale), (0.0, 0.0)
        self.items: list[Item] = []
        self.bounds: Bounds = (math.inf, math.inf, -math.inf, -math.inf)
        self._taken: dict[tuple[int, int], list[Bounds]] = defaultdict(list)

    def figure(self) -> Figure:
        return Figure(self.items, self.bounds, tuple(dict.fromkeys(self.scales)))

    def move(self, scale: int, point: XY, to: XY) -> None:
        """Starts another part of the figure, in which a point in metres lies at a place on paper."""
        self.scales.append(scale)
        self._origin = to[0] - point[0] * 1000 / scale, to[1] - point[1] * 1000 / scale

    def paper(self, x: float, y: float) -> XY:
        ratio = 1000 / self.scales[-1]
        return self._origin[0] + x * ratio, self._origin[1] + y * ratio

    def metres(self, x: float, y: float) -> XY:
        ratio = self.scales[-1] / 1000
        return (x - self._origin[0]) * ratio, (y - self._origin[1]) * ratio

    def box(self, bounds: Sequence[float]) -> Bounds:
        return *self.paper(bounds[0], bounds[1]), *self.paper(bounds[2], bounds[3])

    def stroke(self, layer: str, points: Points, closed: bool = False, filled: bool = False) -> None:
        xs, ys = zip(*points, strict=True)
        self._grow((min(xs), min(ys), max(xs), max(ys)))
        self.items.append(Line(layer, points, closed, filled))
        if layer in _KEPT_CLEAR:
            for (xa, ya), (xb, yb) in pairwise([*points, *points[:closed]]):
                if (abs(xb - xa) < 1) != (abs(yb - ya) < 1):
                    self._take((min(xa, xb), min(ya, yb), max(xa, xb), max(ya, yb)))

    def line(self, layer: str, points: Points, closed: bool = False, filled: bool = False) -> None:
        (left, foot), ratio = self._origin, 1000 / self.scales[-1]
        self.stroke(layer, [(left + x * ratio, foot + y * ratio) for x, y in points], closed, filled)

    def shape(self, layer: str, shape: BaseGeometry, filled: bool = False) -> None:
        for polygon in polygons_of(shape):
            rings = shapely.get_rings(polygon) if shapely.get_num_interior_rings(polygon) else [polygon]
            for ring in rings:
                self.line(layer, shapely.get_coordinates(ring)[:-1].tolist(), True, filled and len(rings) == 1)

    def circle(self, layer: str, at: XY, radius: float, filled: bool = False) -> None:
        self._grow((at[0] - radius, at[1] - radius, at[0] + radius, at[1] + radius))
        self.items.append(Circle(layer, at, radius, filled))

    def arrow(self, start: XY, end: XY) -> None:
        """With a head at each end."""
        line = Strip(start, end, 0.0)
        if (far := line.length) > 0.5:
            head = min(1.2, far / 3)
            self.stroke("LEADERS", [line.at(head, 0.5), start, end, line.at(far - head, -0.5)])

    def reserve(self, box: Bounds) -> None:
        """Keeps text out of it."""
        self._grow(box)
        self._take(box)

    def is_free(self, box: Bounds) -> bool:
        x0, y0, x1, y1 = box[0] - _CLEAR, box[1] - _CLEAR, box[2] + _CLEAR, box[3] + _CLEAR
        for cell in self._cells((x0, y0, x1, y1)):
            for other in self._taken.get(cell, ()):
                if x0 < other[2] and other[0] < x1 and y0 < other[3] and other[1] < y1:
                    return False
        return True

    def write(self, text: Text) -> None:
        """Exactly where it says, for text whose place is known to be free."""
        self.reserve(text.bounds)
        self.items.append(text)

    def label(
        self,
        lines: Sequence[str],
        at: XY,
        places: Iterable[XY] = (),
        upright: bool = False,
        layer: str = "MARKS",
        size: float = SMALL,
        led: bool = False,
    ) -> None:
        """Centred on the first of `places` that is free. Failing that, it is near `at`, with a leader to it."""
        text, moved = self._placed(Text(layer, (0.0, 0.0), tuple(lines), size, bool(upright)), at, places)
        self.write(text)
        if led or moved:
            x0, y0, x1, y1 = text.bounds
            self.stroke("LEADERS", [at, (min(max(at[0], x0), x1), min(max(at[1], y0), y1))])

    def dimensions(self, marks: Iterable[float], edge: float, level: float, upright: bool = False) -> None:
        """A chain between `marks` along x, or along y. It starts from `edge`, in m, and lies at `level`, on paper."""
        upright = bool(upright)
        ordered = sorted({round(mark, 5) for mark in marks})
        for low, high in pairwise(ordered):
            if high - low < 0.01:
                continue
            start, end = (self.paper(edge, at) if upright else self.paper(at, edge) for at in (low, high))
            cm = round(100 * (high - low), 1)
            value = f"{cm:g}" if self.words.language == "en" else f"{cm:g}".replace(".", ",")
            middle, off = (start[upright] + end[upright]) / 2, (ASCENT + DESCENT) * SMALL / 2 + 0.3
            spots, beyond = (
                [(middle, d * off) for d in (1, -1, 3, -3)],
                end[upright] - middle + text_width(value) / 2 + 1,
            )
            if text_width(value) + 1 > end[upright] - start[upright]:
                spots = [(middle + way * beyond, off) for way in ((-1, 1) if low == ordered[0] else (1, -1))] + spots
            places = [(level - up, along) if upright else (along, level + up) for along, up in spots]
            text, _ = self._placed(Text("DIMENSIONS", (0.0, 0.0), (value,), SMALL, upright), places[0], places)
            self.reserve(text.bounds)
            (a, b), (c, d) = (start[upright], end[upright]), (level - 0.02, level + 0.02)
            self.reserve((c, a, d, b) if upright else (a, c, b, d))
            self.items.append(Dimension(start, end, level, self.scales[-1], text))

    def heading(self, *blocks: tuple[str, float, str], least_width: float = 70.0) -> None:
        """Over all that is drawn so far. Each block is a text, its size and its layer."""
        left, _, right, top = self.bounds
        for words, size, layer in reversed([block for block in blocks if block[0]]):
            text = Text(layer, (0.0, 0.0), tuple(wrapped(words, max(right - left, least_width), size)), size)
            self.write(text._replace(at=(left, top + 1.2 - text.bounds[1])))
            top = self.bounds[3]

    def _placed(self, text: Text, at: XY, places: Iterable[XY]) -> tuple[Text, bool]:
        x0, y0, x1, y1 = text.bounds
        across, up = (x1 - x0) / 2, (y1 - y0) / 2
        further = (((at[0] + dx, at[1] + dy), True) for dx, dy in _rings(across, up))
        tries = chain(((place, False) for place in places), further)
        (x, y), led = next(
            t for t in tries if self.is_free((t[0][0] - across, t[0][1] - up, t[0][0] + across, t[0][1] + up))
        )
        return text._replace(at=(x - across - x0, y - up - y0)), led

    def _take(self, box: Bounds) -> None:
        for cell in self._cells(box):
            self._taken[cell].append(box)

    def _grow(self, box: Bounds) -> None:
        own = self.bounds
        if box[0] < own[0] or box[1] < own[1] or box[2] > own[2] or box[3] > own[3]:
            self.bounds = min(own[0], box[0]), min(own[1], box[1]), max(own[2], box[2]), max(own[3], box[3])

    @staticmethod
    def _cells(box: Bounds) -> Iterable[tuple[int, int]]:
        x0, y0, x1, y1 = int(box[0] / _CELL), int(box[1] / _CELL), int(box[2] / _CELL), int(box[3] / _CELL)
        return ((x0, y0),) if x0 == x1 and y0 == y1 else product(range(x0, x1 + 1), range(y0, y1 + 1))


def scale_for(
    least: int, width: float, height: float, room: XY = (ROOM[2] - ROOM[0] - 70, ROOM[3] - ROOM[1] - 70)
) -> int:
    """The usual scale, from 1:`least` on, at which so many metres fit."""
    fitting = (s for s in _SCALES if s >= least and width * 1000 <= room[0] * s and height * 1000 <= room[1] * s)
    return next(fitting, _SCALES[-1])


def fitted(draw: Callable[[int], View], least: int) -> Figure:
    """Drawn again at a smaller scale while its labels run off the sheet."""
    for scale in _SCALES[_SCALES.index(least) :][:4]:
        view = draw(scale)
        x0, y0, x1, y1 = view.bounds
        if x1 - x0 <= ROOM[2] - ROOM[0] and y1 - y0 <= ROOM[3] - ROOM[1]:
            break
    return view.figure()
