"""Rows of bars in a mat or a wall: one bar of each, with its call-out and an arrow across the row."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from design.model.plan import XY, Array, Strip
from outputs.drawings.cuts import Axes, Row, distinct, flat, middles
from outputs.drawings.sheet import Text, text_width
from outputs.drawings.view import View, wrapped

Key = TypeVar("Key")
_SHARES = (0.25, 0.7, 0.45, 0.85, 0.12)
_APART, _TRIED, _RECENT = 8.0, 12, 30


def _longest_leg(view: View, line: Array, axes: Axes) -> Strip:
    points = [view.paper(*point) for point in flat(line, axes)]
    return max((Strip(a, b, 0.0) for a, b in pairwise([*points, points[-1]])), key=lambda leg: leg.length)


def _gap(leg: Strip, others: Sequence[Strip]) -> float:
    """To the nearest of those that run beside it, up to what a call-out needs."""
    ends = ((leg.locate(other.start), leg.locate(other.end)) for other in others)
    beside = (a[1] for a, b in ends if abs(a[1] - b[1]) < 1 and max(a[0], b[0]) > 0 and min(a[0], b[0]) < leg.length)
    return min((_APART, *map(abs, beside)))


def _clearest(options: Iterable[tuple[Key, Strip]], others: Sequence[Strip], enough: float) -> tuple[Key, Strip]:
    """The first that is far `enough` from the others, or else the farthest."""
    tried = []
    for option in options:
        if (gap := round(_gap(option[1], others), 1)) >= enough:
            return option
        tried.append((gap, option))
    return max(tried, key=lambda pair: pair[0])[1]


def _places(leg: Strip, text: Sequence[str]) -> Iterator[XY]:
    half, off = max(map(text_width, text)) / 2, 0.4 + 1.5 * len(text)
    for step in sorted(range(-8, 9), key=abs):
        along = leg.length / 2 + step * max(leg.length / 2 - half / 2, 4) / 8
        yield from (leg.at(along, side) for side in (off, -off))
    yield from (leg.at(along) for more in (1, 4) for along in (-half - more, leg.length + half + more))


def _span_arrow(view: View, lines: Array, axes: Axes, leg: Strip, others: Sequence[Strip]) -> list[Strip]:
    """Square to the bar that is drawn and clear of other lines, with a ring where the two cross."""
    offsets = [leg.locate(view.paper(*middle))[1] for middle in middles(lines, axes).tolist()]
    low, high = min(offsets), max(offsets)
    if high - low < 1:
        return []
    alongs = (share * leg.length for share in (0.15, 0.85, 0.25, 0.75, 0.08, 0.92, 0.35, 0.65, 0.5))
    options = ((along, Strip(leg.at(along, low), leg.at(along, high), 0.0)) for along in alongs)
    along, arrow = _clearest(options, others, _APART / 2)
    view.arrow(arrow.start, arrow.end)
    view.circle("LEADERS", leg.at(along), 0.7)
    return [arrow]


def draw_spreads(view: View, rows: Sequence[Row], axes: Axes, layer_of: Callable[[Row], str]) -> None:
    """Rows that are seen end on, such as pins and the links of ribs, are listed underneath."""
    drawn: list[tuple[Row, Strip]] = []
    listed: list[str] = []
    taken: list[Strip] = []
    for turn, row in enumerate(rows):
        lines, share = distinct(row.lines, axes), _SHARES[turn % len(_SHARES)]
        if _longest_leg(view, lines[0], axes).length < 1 or row.bar.shape == "pin" or is_rib_link(row):
            listed += wrapped(f"{row.with_length}, {view.words(row.bar.role)}", 90)
            continue
        tried = sorted(range(0, len(lines), len(lines) // _TRIED + 1), key=lambda i: abs(i - share * len(lines)))
        legs = ((i, _longest_leg(view, lines[i], axes)) for i in tried)
        chosen, leg = _clearest(legs, taken[-_RECENT:], _APART)
        view.line(layer_of(row), flat(lines[chosen], axes))
        taken += [leg, *_span_arrow(view, lines, axes, leg, taken[-_RECENT:])]
        drawn.append((row, leg))
    for row, leg in drawn:
        upright = abs(leg.direction[1]) > 0.71
        text = row.with_length.rsplit(" ", int(text_width(row.with_length) > leg.length / 2))
        if leg.length < text_width(row.call_out) / 2:
            view.label(text, leg.centre, led=True)
        else:
            view.label(text, leg.centre, _places(leg, text), upright)
    if listed:
        view.write(Text("MARKS", (view.bounds[0], view.bounds[1] - 3.5), tuple(listed)))


def is_rib_link(row: Row) -> bool:
    return row.bar.shape == "link" and row.bar.role.startswith("ribs")
