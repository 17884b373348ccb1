"""Rows of bars in a mat or a wall: one bar of each, with its call-out and an arrow across the row."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from design.model.plan import XY, Array, Strip
from outputs.drawings.cuts import Axes, Row, distinct, flat
from outputs.drawings.sheet import Text, text_width
from outputs.drawings.view import View, wrapped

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


def _places(leg: Strip, text: str) -> list[XY]:
    half = text_width(text) / 2
    steps = sorted(range(-8, 9), key=abs)
    alongs = [leg.length / 2 + step * max(leg.length / 2 - half / 2, 4) / 8 for step in steps]
    past = [leg.at(along) for more in (1, 4) for along in (-half - more, leg.length + half + more)]
    return [leg.at(along, side) for along in alongs for side in (1.9, -1.9)] + past


def _span_arrow(view: View, lines: Array, axes: Axes, leg: Strip, others: Sequence[Strip]) -> list[Strip]:
    """Square to the bar that is drawn and clear of other lines, with a ring where the two cross."""
    middles = ((lines.min(axis=1) + lines.max(axis=1)) / 2)[:, axes[:2]].tolist()
    offsets = [leg.locate(view.paper(*middle))[1] for middle in middles]
    low, high = min(offsets), max(offsets)
    if high - low < 1:
        return []
    alongs = (share * leg.length for share in (0.15, 0.85, 0.25, 0.75, 0.08, 0.92, 0.35, 0.65, 0.5))
    options = ((along, Strip(leg.at(along, low), leg.at(along, high), 0.0)) for along in alongs)
    along, arrow = max(options, key=lambda pair: min(_gap(pair[1], others), _APART / 2))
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
        if _longest_leg(view, lines[0], axes).length < 1 or row.bar.shape == "pin" or _is_rib_link(row):
            listed += wrapped(f"{row.call_out}, {view.words(row.bar.role)}", 90)
            continue
        tried = sorted(range(0, len(lines), len(lines) // _TRIED + 1), key=lambda i: abs(i - share * len(lines)))
        legs = ((i, _longest_leg(view, lines[i], axes)) for i in tried)
        chosen, leg = max(legs, key=lambda pair: round(_gap(pair[1], taken[-_RECENT:]), 1))
        view.line(layer_of(row), flat(lines[chosen], axes))
        taken += [leg, *_span_arrow(view, lines, axes, leg, taken[-_RECENT:])]
        drawn.append((row, leg))
    for row, leg in drawn:
        upright = abs(leg.direction[1]) > 0.71
        if leg.length < text_width(row.call_out) / 2:
            view.label([row.call_out], leg.centre, led=True)
        else:
            view.label([row.call_out], leg.centre, _places(leg, row.call_out), upright)
    if listed:
        view.write(Text("MARKS", (view.bounds[0], view.bounds[1] - 3.5), tuple(listed)))


def _is_rib_link(row: Row) -> bool:
    return row.bar.shape == "link" and row.bar.role.startswith("ribs")
