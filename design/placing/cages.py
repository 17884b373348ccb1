"""Long bars and links: of beams, and of the lintels, ribs, ring beams and posts within other members."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from design.model.bars import Bar
from design.model.lays import Line, Links, Long
from design.model.plan import Array
from design.placing.shapes import copies, runs_in
from design.placing.spacing import X, Y, Z, end_to_end, middles, points, shared

_BETWEEN_LAYERS = 0.025


def _on_face(count: int, abreast: int, half: float, depth: float, pitch: float) -> list[tuple[float, float]]:
    layers = (min(abreast, count - first) for first in range(0, count, abreast))
    return [(half * side, depth + i * pitch) for i, own in enumerate(layers) for side in end_to_end(own)]


def _section(lay: Long, count: int, d: float) -> list[tuple[float, float]]:
    """Each bar's place to the left of the axis, and below the top."""
    edge, gap = min(lay.inset + d / 2, lay.b / 2, lay.h / 2), max(d, lay.behind / 1000, _BETWEEN_LAYERS)
    half = lay.b / 2 - edge
    if lay.face in ("sides", "around"):
        rows, half = (count + 1) // 2, max(half - d * lay.tucked, 0.0)
        heights = end_to_end(rows + 2)[1:-1] if lay.face == "sides" else end_to_end(rows)
        return [
            (side * half, lay.h / 2 + up * (lay.h / 2 - edge - d * lay.tucked)) for up in heights for side in (-1, 1)
        ][:count]
    depth = edge + (lay.behind / 1000 + gap) * bool(lay.behind)
    own = count // 2 if lay.face == "both" else count
    places = _on_face(own, lay.abreast or own, half, depth, d + gap)
    if lay.tucked and half > 1.5 * d:
        places = [(v - d if v > 0 else v + d, w) for v, w in places]
    below = [(v, lay.h - w) for v, w in places]
    return places if lay.face == "top" else below if lay.face == "bottom" else places + below


def long_bars(bar: Bar, lay: Long, count: int, start: float) -> Array:
    """Along x, with the top at zero."""
    places = _section(lay, count, bar.diameter_mm / 1000)
    origins = np.array([(start, v, -w) for v, w in places])
    legs = -np.copysign(1.0, origins[:, 1:2]) * Y if lay.face == "around" else Z if lay.face == "bottom" else -Z
    return copies(bar, origins, -X if lay.backwards else X, legs)


def _stations(lay: Links, count: int) -> Array:
    left, right = lay.steps
    if not left and not right:
        return lay.start + middles(count) * (lay.end - lay.start)
    return np.array([*(lay.start + x for x in accumulate(left)), *reversed([lay.end - x for x in accumulate(right)])])


def links(bar: Bar, lay: Links, pins_to_a_link: int = 1) -> Array:
    """Across x, with the top at zero."""
    stations = _stations(lay, bar.count // pins_to_a_link)
    if bar.shape != "pin":
        return copies(bar, points(stations, 0.0, -lay.h / 2, bar.count), Y, Z)
    half = (lay.b - lay.h + bar.dimensions_m[0]) / 2
    across = np.tile(end_to_end(pins_to_a_link + 2)[1:-1], len(stations)) * half
    beside = np.repeat(stations, pins_to_a_link) + bar.diameter_mm / 1000
    return copies(bar, points(beside, across, -lay.h / 2, bar.count), Y, Z)


def tilted(lines: Array, top: float, rise: float) -> Array:
    """Up to the top of a beam. In a sloping one, each bar is turned about its middle."""
    if rise:
        cos = 1 / np.hypot(1.0, rise)
        centres = lines[..., :1].mean(axis=1, keepdims=True)
        turn = np.array([(cos, 0, rise * cos), (0, 1, 0), (-rise * cos, 0, cos)])
        lines = (lines - centres * X) @ turn + centres * (1.0, 0.0, rise)
    lines[..., 2] += top
    return lines


def _frames(lines: Sequence[Line]) -> tuple[Array, Array, Array]:
    """The start, the length and the three axes of each."""
    starts, ends, ups = np.array(lines).swapaxes(0, 1)
    lengths = np.linalg.norm(ends - starts, axis=1)
    ways = (ends - starts) / lengths[:, None]
    left = ups[:, [1, 2, 0]] * ways[:, [2, 0, 1]] - ups[:, [2, 0, 1]] * ways[:, [1, 2, 0]]
    return starts, lengths, np.stack([ways, left, ups], axis=1)


def on_lines(bar: Bar, lay: Long | Links) -> Array:
    starts, lengths, axes = _frames(lay.lines)
    if isinstance(lay, Links):
        line, place = shared(bar.count, lengths)
        centres = starts[line] + (place * lengths[line])[:, None] * axes[line, 0] - lay.h / 2 * axes[line, 2]
        return copies(bar, centres, axes[line, 1], axes[line, 2])
    own = long_bars(bar, lay, runs_in(bar) // len(starts), -bar.piece.run_m / 2)
    centres = starts + lengths[:, None] / 2 * axes[:, 0]
    return (own @ axes[:, None] + centres[:, None, None]).reshape(bar.count, -1, 3)
