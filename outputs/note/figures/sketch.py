"""A figure: lines as SVG, which holds numbers alone, and its texts beside that as data."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.model.plan import XY, Array, polygons_of

BLUE, ORANGE, RED, GREY, BLACK = "#1f5fa8", "#b86200", "#b3261e", "#666666", "#111111"
CENTRED, FROM, UP_TO = 0, 1, 2  # where a text lies about its point
MM_PER_POINT = 0.353


class Pen(NamedTuple):
    stroke: str = BLACK
    width: float = 0.25
    fill: str = "none"
    dashes: str = "none"


THIN, FAINT = Pen(GREY, 0.12), Pen("#d5d5d5", 0.12)
CONCRETE, STEEL, BAR = Pen(fill="#ececec"), Pen(BLACK, 0.1, "#44546a"), Pen(BLUE, 0.25)


def text_width(text: str, size: float) -> float:
    """In millimetres, on the generous side."""
    return size * MM_PER_POINT * sum(1.0 if ord(letter) > 0x2E00 else 0.52 for letter in text)


class Sketch:
    """Points are the subject's own, y upwards, and `scale` takes them to millimetres. It grows round what is drawn."""

    def __init__(self, scale: float | XY = 1.0) -> None:
        self.scale = np.broadcast_to(np.asarray(scale, dtype=float), 2)
        self._paths: list[tuple[Pen, list[Array]]] = []
        self._labels: list[tuple[float, float, str, float, str, int, bool]] = []
        self._corners: list[Array] = []

    @classmethod
    def fitting(cls, width: float, height: float, room: XY) -> "Sketch":
        return cls(min(room[0] / max(width, 1e-3), room[1] / max(height, 1e-3)))

    def _draw(self, pen: Pen, lines: list[Array]) -> None:
        self._paths.append((pen, lines))
        self._corners += lines

    def line(self, points: Sequence[Sequence[float]] | Array, pen: Pen = THIN, shift: XY = (0.0, 0.0)) -> None:
        """`shift` is in millimetres, here and below."""
        self._draw(pen, [np.asarray(points, dtype=float) * self.scale + shift])

    def shape(self, shape: BaseGeometry, pen: Pen) -> None:
        rings = shapely.get_rings(np.array(polygons_of(shape), dtype=object))
        self._draw(pen, [shapely.get_coordinates(ring) * self.scale for ring in rings])

    def mark(self, at: Sequence[float], outline: Sequence[XY] | Array, pen: Pen) -> None:
        """An outline in millimetres, about a point."""
        self._draw(pen, [np.asarray(at) * self.scale + outline])

    def dot(self, at: Sequence[float], radius: float, pen: Pen) -> None:
        turn = np.linspace(0, 2 * math.pi, 13 if radius < 1.5 else 33)
        self.mark(at, radius * np.column_stack([np.cos(turn), np.sin(turn)]), pen)

    def text(
        self,
        at: Sequence[float],
        text: str,
        shift: XY = (0.0, 0.0),
        side: int = CENTRED,
        colour: str = BLACK,
        size: float = 7.5,
        upright: bool = False,
    ) -> None:
        x, y = (np.asarray(at) * self.scale + shift).tolist()
        self._labels.append((x, y, text, size, colour, side, bool(upright)))
        width, half = text_width(text, size), size * MM_PER_POINT / 2
        start = -width * (0.5, 0.0, 1.0)[side]
        box = np.array([[start, -half], [start + width, half]])
        self._corners.append((box[:, ::-1] if upright else box) + (x, y))

    def dimension(self, start: XY, end: XY, text: str, off: float = 5.0) -> None:
        """Below a level pair of points, or left of an upright pair."""
        upright = abs(end[1] - start[1]) > abs(end[0] - start[0])
        way = np.array((-1.0, 0.0) if upright else (0.0, -1.0))
        self.line([start, end], THIN, tuple(way * off))
        for at in (start, end):
            self.mark(at, np.array([way, way * (off + 1)]), THIN)
            self.mark(at, way * off + [(-0.7, -0.7), (0.7, 0.7)], Pen())
        self.text(np.mean([start, end], axis=0).tolist(), text, tuple(way * (off + 2)), upright=upright)

    def data(self) -> dict[str, Any]:
        points = np.concatenate(self._corners)
        (x0, y0), (x1, y1) = (points.min(axis=0) - 0.5).tolist(), (points.max(axis=0) + 0.5).tolist()
        paths = []
        for pen, lines in self._paths:
            steps = "".join("M" + " ".join(f"{x - x0:.2f} {y1 - y:.2f}" for x, y in own.tolist()) for own in lines)
            paths.append(
                f'<path d="{steps}" fill="{pen.fill}" stroke="{pen.stroke}" stroke-width="{pen.width}" '
                f'stroke-dasharray="{pen.dashes}"/>'
            )
        width, height = round(x1 - x0, 2), round(y1 - y0, 2)
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" fill-rule="evenodd" '
            f'stroke-linejoin="round" stroke-linecap="round">{"".join(paths)}</svg>'
        )
        labels = [(round(x - x0, 2), round(y1 - y, 2), *rest) for x, y, *rest in self._labels]
        return {"svg": svg, "width": width, "height": height, "labels": labels}
