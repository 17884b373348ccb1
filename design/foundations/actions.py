"""The loads that a footing is designed for, with degression."""

import math
from collections.abc import Sequence

import numpy as np

from design.codes.interface import ConcreteCode
from design.foundations.checks import Ground, Pair
from design.loadpath.loads import Loads
from design.loads.cases import Cases, permanent, ultimate
from design.model.building import Choices
from design.model.members import Member, Wall
from design.model.plan import Array, Strip
from design.model.settings import Settings


def ground_for(choices: Choices, code: ConcreteCode, settings: Settings) -> Ground:
    usual = settings.design
    exposure = choices.exposure or ("aggressive" if usual.exposure == "aggressive" else "buried")
    cracking = choices.cracking or ("harmful" if usual.cracking == "minor" else usual.cracking)
    return Ground(code, settings.soil.allowable_kN_m2, code.cover("footing", exposure), cracking)


def service_and_ultimate(load: Array, cases: Cases) -> Pair:
    reduced = max(cases.degression(load)[1], 0.0)
    return permanent(load) + reduced, ultimate(permanent(load), reduced)


def spread_length(members: Sequence[Member]) -> float:
    """The length of strip that shares a peak of load: a wall spreads it over about its height."""
    return min(min(max(m.top - m.bottom, 1.5), 3.0) if isinstance(m, Wall) else 1.5 for m in members)


def peak_line_load(loads: Loads, legs: Sequence[Strip], window: float) -> Array:
    """The heaviest load per metre along a strip, by case, averaged over a window."""
    counts = [max(math.ceil(leg.length / 0.25), 1) for leg in legs]
    stations = np.array(
        [leg.at((i + 0.5) / n * leg.length) for leg, n in zip(legs, counts, strict=True) for i in range(n)]
    )
    lengths = np.repeat([leg.length / n for leg, n in zip(legs, counts, strict=True)], counts)
    points, values = loads.lumped(0.05)
    on_stations = np.zeros((len(stations), values.shape[1]))
    for first in range(0, len(points), 500):
        nearest = np.linalg.norm(points[first : first + 500, None] - stations, axis=2).argmin(axis=1)
        np.add.at(on_stations, nearest, values[first : first + 500])
    within = np.linalg.norm(stations[:, None] - stations, axis=2) <= window / 2
    means = within @ on_stations / (within @ lengths)[:, None]
    return means[means.sum(axis=1).argmax()]
