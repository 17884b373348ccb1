"""The bars of one face of a plate, from its runs."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from design.concrete.bands import Run
from design.concrete.plate_floor import Axes
from design.concrete.sections import Moments, Rules, Stiffness, Strip, reinforce_strip
from design.detailing.layouts import Mat
from design.detailing.shapes import count_at, every, hook_leg, run_of_bars
from design.model.bars import Bar
from design.model.check import Check, worst_of_each
from design.model.lays import Band, Layer

# A face gets few mats: a run is reinforced for the next of these shares of the greatest moment.
_LEVELS = (0.25, 0.45, 0.7, 1.0)
_OUTER_BAR = 0.012
_SPACER = Mat(0.0, 6, 0.30)


def _rounded_up(moments: Moments) -> Moments:
    """To three figures, so that like strips are worked out once."""
    steps = (10.0 ** (math.floor(math.log10(max(moment, 1.0))) - 2) for moment in moments)
    return Moments(*(math.ceil(moment / step - 1e-6) * step for moment, step in zip(moments, steps, strict=True)))


def _band(run: Run, axes: Axes, way: int, shift: float = 0.0, sign: int = 1) -> Band:
    (ax, ay), (bx, by) = axes.ways
    (u, v), (dx, dy) = run.centre, axes.ways[way]
    centre = u * ax + v * bx + shift * dx, u * ay + v * by + shift * dy
    return Band(centre, (sign * dx, sign * dy), run.width, run.width)


class Face(NamedTuple):
    """The top or the bottom of a plate `h` thick. Bars along `outer` lie nearer to it than those across."""

    name: str
    h: float
    rules: Rules
    outer: int = 0
    thinnest: int = 8

    def inset(self, way: int) -> float:
        return self.rules.cover + (way != self.outer) * max(_OUTER_BAR, min(self.h / 25, 0.025))

    def strip(self, way: int, moments: Moments, stiffness: Stiffness | None = None) -> Strip:
        code, inset = self.rules.code, self.inset(way)
        least = code.slab_minimum_steel(self.h, 1.0, True)
        widest = code.slab_spacing_limit(self.h, True, self.rules.cracking, False)
        return reinforce_strip(self.h, inset, _rounded_up(moments), least, widest, self.rules, stiffness)

    def strips(self, runs: Sequence[Run]) -> list[Strip]:
        peaks = [
            Moments(*(max((r.moments[i] for r in runs if r.way == way), default=0.0) + 1e-9 for i in (0, 1)))
            for way in (0, 1)
        ]

        def levelled(run: Run) -> Moments:
            share = max(own / most for own, most in zip(run.moments, peaks[run.way], strict=True))
            return peaks[run.way].times(next(level for level in _LEVELS if level >= share))

        return [self.strip(run.way, levelled(run)) for run in runs]

    def checks(self, runs: Sequence[Run], strips: Sequence[Strip]) -> list[Check]:
        """Of the strip with the greatest moment each way, and of any other that fails."""
        found = []
        for way in (0, 1):
            own = [strip for run, strip in zip(runs, strips, strict=True) if run.way == way]
            main = max(own, key=lambda strip: strip.checks[0].demand, default=None)
            kept = (
                c for strip in {id(s): s for s in own}.values() for c in strip.checks if strip is main or not c.holds
            )
            found += [check.at(f"{self.name}, along {'xy'[way]}") for check in worst_of_each(kept)]
        return found

    def _kept_in(self, concrete: BaseGeometry, run: Run, axes: Axes, end: int, past: float) -> float:
        tip = _band(run, axes, run.way, (2 * end - 1) * (run.length / 2 + past + 0.01)).centre
        return past if shapely.contains_xy(concrete, *tip) else min(past, run.room[end] - self.rules.cover)

    def bars(
        self,
        runs: Sequence[Run],
        strips: Sequence[Strip],
        past_edge: float,
        axes: Axes,
        place: Callable[[Run], str] = lambda run: "",
        stretch: tuple[float, float] = (1.0, 1.0),
        concrete: BaseGeometry | None = None,
    ) -> list[Bar]:
        """Bars run an anchorage past their need, or `past_edge` beyond the plan. `stretch` is for a slope.

        Where the `concrete` does not go on beyond the plan, they stop short by their cover.
        """
        code, widths = self.rules.code, defaultdict[tuple[str, Mat, float, int], float](float)
        bands, ways = defaultdict[tuple[str, Mat, float, int], list[Band]](list), {}
        for run, strip in zip(runs, strips, strict=True):
            reach = code.anchorage_length(strip.mat.diameter)
            before, after = (min(reach, room + past_edge) for room in run.room)
            if concrete is not None and min(run.room) < reach:
                before = self._kept_in(concrete, run, axes, 0, before)
                after = self._kept_in(concrete, run, axes, 1, after)
            length = (run.length + before + after) * stretch[run.way]
            hooks = sum(room + past_edge < reach / 2 for room in run.room) * (self.name == "top" or past_edge < 0)
            role = ", ".join(filter(None, (self.name, f"along {'xy'[run.way]}", run.strip, place(run))))
            # Runs that stop within the plan are cut to the next 25 cm, so that like ones share a mark.
            length = math.ceil(length * 4 - 0.01) / 4 if min(run.room) > reach else round(length, 2)
            widths[role, strip.mat, length, hooks] += run.width * stretch[1 - run.way]
            # A single bent leg is at the end that has the less room.
            band = _band(run, axes, run.way, (after - before) / 2, -1 if after < before else 1)
            bands[role, strip.mat, length, hooks].append(band)
            ways[role] = run.way
        rows = []
        for key, width in sorted(widths.items()):
            role, (_, diameter, spacing), length, hooks = key
            lay = Layer("top" if self.name == "top" else "bottom", self.inset(ways[role]), self.h, tuple(bands[key]))
            leg, count = hook_leg(diameter, self.h - 2 * self.rules.cover), max(math.ceil(width / spacing - 0.05), 1)
            legs = leg * (hooks > 0), leg * (hooks > 1)
            rows += run_of_bars(role, diameter, count, length, code.lap_length(diameter), legs, every(spacing), lay)
        return rows

    def spacers(self, runs: Sequence[Run], axes: Axes) -> list[Bar]:
        """Thin bars that hold top bars in place, in lengths of 3 m. Where the two ways cross, each holds the other."""
        areas = [sum(run.length * run.width for run in runs if run.way == way) for way in (0, 1)]
        count = count_at((max(areas) + min(areas) / 2) / 3, _SPACER.spacing) if runs else 0
        bands = (_band(run, axes, 1 - run.way)._replace(width=run.length, share=run.length * run.width) for run in runs)
        lay = Layer("top", self.rules.cover + 2 * _OUTER_BAR, self.h, tuple(bands), staggered=True)
        return run_of_bars("top, spacers", _SPACER.diameter, count, 3.0, 0.0, spacing=every(_SPACER.spacing), lay=lay)


def main_way(runs: Sequence[Run]) -> int:
    return max(runs, key=lambda run: round(run.moments.ultimate, 2)).way if runs else 0


def scaled(runs: Sequence[Run], factor: float) -> list[Run]:
    return [run._replace(moments=run.moments.times(factor)) for run in runs]
