"""Links along a beam, at the spacings of Caquot's series."""

import math
from bisect import bisect_right
from collections.abc import Callable
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from design.model.bars import bar_area_cm2

SERIES = (0.07, 0.08, 0.09, 0.10, 0.11, 0.13, 0.16, 0.20, 0.25, 0.35, 0.40)
THICKEST_LINK = 0.010
_DIAMETERS = (6, 8, 10)
_COMFORTABLE, _CLOSEST = 0.10, 0.04
_LEGS_APART = 0.35


class LinkSet(NamedTuple):
    """One closed link, with pins for the legs past two."""

    diameter: int
    legs: int

    @property
    def area(self) -> float:
        return self.legs * bar_area_cm2(self.diameter)


def choose_links(needed: float, width: float, thickest: float, most_legs: int) -> LinkSet:
    """The lightest set that gives `needed` cm²/m at a spacing that can be concreted, or else the heaviest."""
    least = max(math.ceil(width / _LEGS_APART) + 1, 2)
    diameters = [d for d in _DIAMETERS if d <= max(thickest, _DIAMETERS[0])]
    sets = (LinkSet(d, legs) for legs in range(least, max(most_legs, least) + 1) for d in diameters)
    heaviest = LinkSet(diameters[-1], max(most_legs, least))
    return next((found for found in sets if found.area >= needed * _COMFORTABLE), heaviest)


def spacing_for(needed: float, links: LinkSet, widest: float) -> float:
    most = min(links.area / needed, widest) + 1e-9
    return SERIES[max(bisect_right(SERIES, most) - 1, 0)]


def spacings_from_face(length: float, spacing_at: Callable[[float], float], widest: float) -> list[float]:
    """The steps from a support's face, the first a half step. `spacing_at` must not fall as the distance grows."""
    steps = [spacing_at(0.0) / 2]
    reached, spacing = steps[0], 0.0
    while True:
        spacing = spacing if spacing >= widest else spacing_at(reached)
        # The gap left to the links from the other end is no wider than one step.
        if reached + spacing / 2 >= length - 1e-4:
            return steps
        if reached + spacing > length - _CLOSEST / 2:  # it would meet the other side's, so the gap is cut in three
            return [*steps, max(round(2 * (length - reached) / 3, 2), 0.01)]
        steps.append(spacing)
        reached += spacing


@lru_cache(maxsize=1024)
def describe(steps: tuple[float, ...]) -> str:
    runs = [(len(list(same)), step) for step, same in groupby(steps)]
    return " + ".join(f"{count} × {step * 100:g}" if count > 1 else f"{step * 100:g}" for count, step in runs)
