"""The curtains of bars in a concrete wall, and those round its openings."""

import math
from functools import cached_property

import numpy as np
import shapely

from design.loadpath.loads import Loads
from design.loadpath.path import LoadPath
from design.model.bars import Bar
from design.model.lays import Curtain, Gap
from design.model.members import Wall
from design.model.plan import Array
from design.placing.around import around
from design.placing.axis import Axis, cut_at, to_length
from design.placing.shapes import copies, runs_in
from design.placing.spacing import X, Y, Z, middles, over, points, without
from design.placing.uprights import feet_turned, lowered, raised

_LAYERS_APART = 0.05
Stretch = tuple[float, float]


class WallBars:
    """Works along the wall, to its left and up."""

    def __init__(self, wall: Wall, path: LoadPath) -> None:
        self.wall, self.axis, self._path = wall, Axis(wall.legs), path
        self.head = around(path).head(wall)

    def _room(self, along: float, lay: Curtain) -> Stretch:
        """How far down and up there is concrete for the bars of both faces."""
        half = max(self.wall.thickness / 2 - lay.inset, 0.0) * (lay.faces - 1)
        places = self.axis.placed(np.array([[[along, half, 0.0], [along, -half, 0.0]]]))[0].tolist()
        lows, highs = zip(*(around(self._path).upright(self.wall, (x, y)) for x, y, _ in places), strict=True)
        return max(lows), min(highs)

    def _width(self, gap: Gap, margin: float = 0.0) -> Stretch:
        middle = self.axis.along(gap.plan.centre)
        return middle - gap.plan.length / 2 - margin, middle + gap.plan.length / 2 + margin

    def _piers(self, lay: Curtain) -> list[Stretch]:
        return without((lay.inset, self.axis.length - lay.inset), [self._width(gap, lay.inset) for gap in lay.gaps])

    def _on_faces(self, bar: Bar, lay: Curtain, along: Array | float, z: Array | float, x: Array) -> Array:
        """With their legs turned in through the wall."""
        count, half = runs_in(bar), max(self.wall.thickness / 2 - lay.inset - bar.diameter_mm / 2000, 0.0)
        one = points(along, 0.0, z, count // lay.faces)
        sides = np.repeat((1.0, -1.0)[: lay.faces], len(one))[:, None]
        origins, legs = np.tile(one, (lay.faces, 1)) + sides * half * (lay.faces - 1) * Y, -sides * Y
        if x is X and bar.shape != "straight":
            # The legs of the two faces pass each other. Those of a single curtain stay in its plane.
            origins[:, 2] += sides[:, 0] * bar.diameter_mm / 2000
            legs = legs if lay.faces == 2 else np.where(origins[:, 2:] > self.wall.bottom + 0.3, -Z, Z)
        return self.axis.placed(copies(bar, origins, x, legs), x is X)

    def _upright(self, bar: Bar, lay: Curtain) -> Array:
        wall, count, run = self.wall, runs_in(bar) // lay.faces, bar.piece.run_m
        if lay.part == "jambs":
            gap = lay.gaps[0]
            along = np.repeat(self._width(gap, lay.inset + 0.02), count // 2).clip(
                lay.inset, self.axis.length - lay.inset
            )
            room = self._room(float(along[0]), lay)
            foot = max((gap.sill + gap.head - run) / 2, room[0] + lay.inset)
            return self._on_faces(bar, lay, along, lowered(foot, run, room, lay.inset), Z)
        if lay.part in ("over", "under"):
            foot = (lay.gaps[0].head if lay.part == "over" else wall.bottom) + lay.inset
            return self._on_faces(bar, lay, over(count, [self._width(lay.gaps[0])]), foot, Z)
        along = over(count, self._piers(lay))
        foot = wall.bottom - lay.below
        if lay.part == "upright":
            foot = lowered(foot, run, self._room(float(along[count // 2]), lay), lay.inset)
            return self._on_faces(bar, lay, along, foot, Z)
        foot = raised(foot, self._room(float(along[count // 2]), lay), wall.bottom)
        lines = self._on_faces(bar, lay, along, foot, Z)
        return feet_turned(lines, around(self._path).floor(wall, foot + 0.01)) if bar.piece.bent_first else lines

    def _level(self, bar: Bar, lay: Curtain) -> Array:
        wall, count, run = self.wall, runs_in(bar) // lay.faces, bar.piece.run_m
        whole, start = (wall.bottom, min(wall.bottom + lay.height, self.head)), (self.axis.length - run) / 2
        tallest = max(lay.gaps, key=lambda gap: gap.head - gap.sill, default=None)
        if lay.pier and tallest:
            z = over(count, [(tallest.sill, tallest.head)])
            return self._on_faces(bar, lay, self.axis.along(lay.pier.centre) - run / 2, z, X)
        return self._on_faces(
            bar, lay, start, over(count, without(whole, [(gap.sill, gap.head) for gap in lay.gaps])), X
        )

    def _seat(self, loads: Loads) -> list[Stretch]:
        ends = [[self.axis.along((x, y)) for x, y in own.tolist()] for own in (loads.start, loads.end)]
        return [(min(pair), max(pair)) for pair in zip(*ends, strict=True)]

    def _ties(self, bar: Bar, lay: Curtain) -> Array:
        run, seats = bar.piece.run_m, [self._seat(loads) for loads in self._path.passed[self.wall.id].values()]
        gaps = without((0.0, self.axis.length), [stretch for seat in seats for stretch in seat])
        middle = sum(max(gaps, key=lambda gap: gap[1] - gap[0])) / 2
        start = min(max(middle - run / 2, 0.0), self.axis.length - run)
        rows = np.arange(runs_in(bar) // 2)
        inset = lay.inset + rows // 2 * _LAYERS_APART
        z = np.where(rows % 2, self.wall.top - inset, self.wall.bottom + inset)
        return self._on_faces(bar, lay, start if run < self.axis.length else start / 2, z, X)

    @cached_property
    def _rakes(self) -> tuple[Array, Array]:
        """The corners of its head, with their heights over the top. A gable's fall away."""
        if self.wall.solid.is_prism or self.head > self.wall.top or len(self.axis.legs) > 1:
            return np.zeros(1), np.zeros(1)
        along = np.linspace(0.05, self.axis.length - 0.05, 41)
        places = self.axis.placed(points(along, 0.0, 0.0, len(along))[None])[0, :, :2]
        head = shapely.linestrings(along, self.wall.solid.heights(places)[1] - self.wall.top)
        marks, heights = shapely.get_coordinates(shapely.simplify(head, 0.02)).T
        return marks, heights

    def along_head(self, lines: Array, length: float, follow: bool) -> Array:
        """A ring beam, made with its top at zero."""
        marks, heights = self._rakes
        if heights.min() < -0.03:
            lines = cut_at(lines, marks, lines[..., 0]) if follow else lines
            lines[..., 2] += np.interp(lines[..., 0], marks, heights)
            lines = to_length(lines, length)
        lines[..., 2] += self.head
        return self.axis.placed(lines, follow)

    def _pins(self, bar: Bar, lay: Curtain) -> Array:
        wall, height = self.wall, self.wall.top - self.wall.bottom
        rows = min(max(round(math.sqrt(bar.count * height / self.axis.length)), 1), bar.count)
        along, z = [], []
        for i, level in enumerate((wall.bottom + middles(rows) * height).tolist()):
            count = (bar.count + i) // rows
            gaps = [self._width(gap, 0.05) for gap in lay.gaps if gap.sill - 0.03 < level < gap.head + 0.03]
            along.append(over(count, without((0.0, self.axis.length), gaps)))
            z += [level] * count
        return self.axis.placed(copies(bar, points(np.concatenate(along), 0.0, np.array(z), bar.count), X, Y))

    def curtain(self, bar: Bar, lay: Curtain) -> Array:
        own = {"level": self._level, "piers": self._level, "ties": self._ties, "pins": self._pins}
        return own.get(lay.part, self._upright)(bar, lay)
