"""Wind, earthquake and lean on a stack of boxes, as level forces on each box."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.codes.editions import seismic_code, wind_code
from design.codes.seismic.interface import Traits
from design.codes.wind.interface import Face, Gust, WindCode
from design.container.parts import Module
from design.loads.cases import GAMMA_G, GAMMA_Q
from design.model.plan import Array
from design.model.settings import Settings
from design.model.sway import Combination, Situation

_OUT_OF_PLUMB, _PERIOD, _DAMPING = 1 / 200, 0.3, 4.0
_ON_PIERS = 1.5  # the lowest floors move with the ground, and this much more
_NET_PRESSURE, _INSIDE, _LEAST_PRESSURE = 1.4, 0.2, 0.5  # two coefficients, then kN/m²


class Masses(NamedTuple):
    """In kN, indexed [box, floor or roof]. `shaken` is the part that an earthquake moves."""

    dead: Array
    live: Array
    shaken: Array


class Push(NamedTuple):
    """Unfactored, along one axis and indexed as masses are. `lift` is in kN/m² of open roof.

    `across` is the share of the other axis that acts too, and `magnify` the factor from forces to movements.
    """

    situation: Situation
    way: int
    forces: Array
    lift: float = 0.0
    across: float = 0.0
    magnify: float = 1.0

    @property
    def factor(self) -> float:
        return max(combination.e for combination in self.situation.combinations)


class Actions(NamedTuple):
    """`pressure` is the ultimate one on a wall."""

    pushes: tuple[Push, ...]
    pressure: float

    @property
    def lift(self) -> float:
        return max(push.lift * push.factor for push in self.pushes)


def _shaken(modules: Sequence[Module], masses: Masses, settings: Settings) -> Iterator[Push]:
    """At the peak of the spectrum, since the stiffness of a box is not known well enough to give a period."""
    if not (code := seismic_code(settings)):
        return
    z = np.array([(m.box.bottom, m.box.top) for m in modules])
    z, tiers = z - z.min(), max(m.box.level for m in modules) + 1
    factors = code.factors(Traits(float(z.max()), tiers, 1, 0.0, False, False, False, "bracing"))
    factors = factors._replace(R=min(factors.R, settings.container.behaviour), damping=min(factors.damping, _DAMPING))
    peak = max(code.spectrum(period, factors) for period in np.linspace(0.0, 0.6, 25).tolist())
    weights, raised = masses.shaken, z > 0.5
    low = min(code.spectrum(0.0, factors) * _ON_PIERS, peak)
    forces = weights * np.where(raised, peak * z * (weights * raised).sum() / (weights * z).sum(), low)
    share = round(float((masses.shaken - masses.dead).sum() / max(masses.live.sum(), 1e-9)), 2)
    for way in (0, 1):
        situation = Situation(f"earthquake along {'xy'[way]}", True, code.combinations(share))
        yield Push(situation, way, forces, 0.0, code.limits.across, code.displacement_factor(factors))


def _face_areas(modules: Sequence[Module], groups: Sequence[Sequence[int]], way: int) -> Array:
    """Each group of boxes meets the wind with its whole width, shared so that the push is in its middle."""
    areas, spans = np.zeros(len(modules)), shapely.bounds([m.box.plan.outline() for m in modules])[:, 1 - way :: 2]
    for group in map(list, groups):
        edges = np.unique(spans[group].round(3))
        middles = (edges[1:] + edges[:-1]) / 2
        inside = (spans[group, :1] < middles) & (middles < spans[group, 1:])
        areas[group] = (inside / np.maximum(inside.sum(axis=0), 1)) @ np.diff(edges)
    return areas * [module.box.height for module in modules]


def _gusts(
    code: WindCode, modules: Sequence[Module], groups: Sequence[Sequence[int]], way: int, ground: float, weight: float
) -> tuple[Array, Gust]:
    """The drag on each box, by the proportions of its own group, and the strongest gust."""
    tops, drag, gusts = np.array([max(m.box.top - ground, 0.0) for m in modules]), np.zeros(len(modules)), []
    for group in map(list, groups):
        x0, y0, x1, y1 = shapely.total_bounds([modules[i].box.plan.outline() for i in group])
        sizes, height = (x1 - x0, y1 - y0), max(float(tops.max()), 1.0)
        gusts.append(
            code.gust(Face(height, sizes[1 - way], sizes[way], _PERIOD, _PERIOD, weight / 10 / height), tops[group])
        )
        drag[group] = gusts[-1].drag
    return drag, max(gusts, key=lambda gust: gust.peak)


def find_actions(
    modules: Sequence[Module], groups: Sequence[Sequence[int]], masses: Masses, ground: float, settings: Settings
) -> Actions:
    """The lean of the posts is added to the wind, or is a situation of its own."""
    pushes, pressure = list(_shaken(modules, masses, settings)), _LEAST_PRESSURE
    lean = _OUT_OF_PLUMB * (GAMMA_G * masses.dead + GAMMA_Q * masses.live)
    for way in (0, 1):
        if code := wind_code(settings):
            drag, gust = _gusts(code, modules, groups, way, ground, float(masses.shaken.sum()))
            forces = (drag * _face_areas(modules, groups, way) / 2)[:, None]
            forces = forces + lean / min(combination.e for combination in code.combinations)
            situation = Situation(f"wind along {'xy'[way]}", False, code.combinations)
            pushes.append(Push(situation, way, forces, gust.uplift + _INSIDE * gust.peak))
            pressure = max(pressure, pushes[-1].factor * _NET_PRESSURE * gust.peak)
        else:
            combinations = Combination(GAMMA_G, GAMMA_Q, 1.0), Combination(1.0, 0.0, 1 / GAMMA_G)
            pushes.append(Push(Situation(f"sway imperfection along {'xy'[way]}", False, combinations), way, lean))
    return Actions(tuple(pushes), round(pressure, 2))
