"""The shear in each wall that is left, tier by tier on rigid floors, and the frames that make up what they lack.

A wall or a frame reaches its resistance at one drift, so each is as stiff as it is strong.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.codes.iso1496 import racking_resistance
from design.container.actions import Masses, Push
from design.container.frames import DRIFT
from design.container.parts import Module
from design.container.stacking import Stacking, Upright
from design.loads.cases import GAMMA_G, GAMMA_Q
from design.model.plan import Array, Strip, clusters, neighbours

_TOUCHING, _OFF_CENTRE, _SLACK_KN = 0.2, 0.075, 1e-3
_STEP_KN, _STRONGEST_KN, _LATER_STEP = 15.0, 150.0, 0.35  # a later step costs this share of the first
_BALLAST = 8.0  # what holding its posts down adds, in metres of frame, for a step on a bay 1 m long
MOST_THETA = 0.25


class Bay(NamedTuple):
    """Between two posts of a box. `sheet` is the resistance of its wall. One with none can be given a frame."""

    box: int
    face: int
    posts: tuple[Upright, Upright]
    sheet: float

    @property
    def line(self) -> Strip:
        return Strip(self.posts[0].at, self.posts[1].at, 0.0)


@dataclass
class Tier:
    """Boxes that touch on one level. `forces` are signed and unfactored, indexed [push, bay], with second order.

    `shears` are by push, `thetas` are 1/αcr by push, and `adrift` says that no box holds it from below.
    """

    boxes: list[int]
    bays: list[Bay]
    frames: Array
    forces: Array = field(default_factory=lambda: np.zeros(0))
    ratios: Array = field(default_factory=lambda: np.zeros(0))
    shears: Array = field(default_factory=lambda: np.zeros(0))
    thetas: Array = field(default_factory=lambda: np.zeros(0))
    adrift: bool = False

    @property
    def resistances(self) -> Array:
        return self.frames + [bay.sheet for bay in self.bays]

    def resistance(self, way: int) -> float:
        return float(self.resistances @ [bay.line.direction[way] ** 2 for bay in self.bays])


def touching(modules: Sequence[Module]) -> list[list[int]]:
    """From the top down."""
    plans, levels = [module.box.plan.outline() for module in modules], [module.box.level for module in modules]
    groups = clusters(len(plans), ((i, j) for i, j in neighbours(plans, plans, _TOUCHING) if levels[i] == levels[j]))
    return sorted(groups, key=lambda group: -levels[group[0]])


def _bays(index: int, module: Module, stacking: Stacking, share: float) -> Iterator[Bay]:
    corners = stacking.corners[index]
    for face, own in enumerate(module.faces):
        ends = corners[face], corners[(face + 1) % 4]
        if sheet := racking_resistance(own, bool(face % 2), share):
            yield Bay(index, face, ends, sheet)
        yield from (Bay(index, face, pair, 0.0) for pair in pairwise(stacking.sides.get((index, face), ends)))


class _Solver:
    def __init__(self, tier: Tier, pushes: Sequence[Push], loads: Array, gravity: float, sizes: Array) -> None:
        """`loads` are the force and its moment about the origin, by push."""
        self.tier, self.pushes, self.gravity = tier, pushes, gravity
        ways, places = (np.array([getattr(bay.line, key) for bay in tier.bays]) for key in ("direction", "centre"))
        centre = places.mean(axis=0)
        arms = (places - centre)[:, 0] * ways[:, 1] - (places - centre)[:, 1] * ways[:, 0]
        self.rows, self.axes = np.column_stack([ways, arms]), np.array([push.way for push in pushes])
        self.loads, tier.shears = np.zeros((3, len(pushes))), loads[:, 0]
        self.loads[self.axes, np.arange(len(pushes))] = tier.shears
        self.loads[2] = (loads[:, 1] - tier.shears * centre[1 - self.axes]) * (2 * self.axes - 1)
        self.twists = _OFF_CENTRE * sizes[1 - self.axes] * tier.shears
        self.factors, self.across = (np.array([getattr(push, key) for push in pushes]) for key in ("factor", "across"))

    def solve(self) -> Array:
        """Gives each bay's drift over that at which it resists, by push."""
        tier, strength = self.tier, self.tier.resistances + _SLACK_KN
        soft = self.rows @ np.linalg.inv((self.rows.T * strength) @ self.rows)
        moved, held = (soft @ self.loads).T, strength @ self.rows[:, :2] ** 2
        tier.thetas = self.gravity * DRIFT * np.array([push.magnify for push in self.pushes]) / held[self.axes]
        moved = moved + np.where(moved < 0, -1, 1) * np.outer(self.twists, np.abs(soft[:, 2]))
        moved /= 1 - np.minimum(tier.thetas, MOST_THETA)[:, None]
        tier.forces, other = moved * tier.resistances, np.abs(moved)[np.arange(len(moved)) ^ 1]
        tier.ratios = self.factors[:, None] * (np.abs(moved) + self.across[:, None] * other)
        return tier.ratios

    def brace(self) -> None:
        """Step by step, a frame goes where it would do the most for its cost."""
        tier, lengths = self.tier, np.array([bay.line.length for bay in self.tier.bays])
        free = np.array([not bay.sheet for bay in tier.bays])
        while True:
            ratios = self.solve()
            worst = np.maximum(ratios.max(axis=1), tier.thetas / MOST_THETA)
            room, push = free & (tier.frames < _STRONGEST_KN), int(worst.round(6).argmax())
            gain = (ratios[push] / max(ratios[push].max(), 1e-12)) ** 2 * room
            if worst[push] <= 1 or gain.max() < 0.01:
                return
            cost = (lengths + 2.6) * np.where(tier.frames > 0, _LATER_STEP, 1.0)
            cost = cost + _BALLAST * tier.frames / _STEP_KN / lengths
            tier.frames[int((gain / cost).round(5).argmax())] += _STEP_KN


def rack(
    modules: Sequence[Module], stacking: Stacking, pushes: Sequence[Push], masses: Masses, share: float
) -> list[Tier]:
    """From the top down. Pushes come in pairs, along x and then y. A tier passes its load to the boxes under it."""
    groups, plans = touching(modules), np.array([module.box.plan.outline() for module in modules])
    centres = np.array([module.box.plan.centre for module in modules])
    forces = np.array([push.forces for push in pushes])
    loads = np.stack([forces, forces * centres.T[[1 - push.way for push in pushes]][:, :, None]], axis=-1)
    gravity, tiers = GAMMA_G * masses.dead + GAMMA_Q * masses.live, []
    for group in groups:
        bays = [bay for i in group for bay in _bays(i, modules[i], stacking, share)]
        tiers.append(tier := Tier(group, bays, np.zeros(len(bays))))
        x0, y0, x1, y1 = shapely.total_bounds(plans[group])
        _Solver(
            tier, pushes, loads[:, group, 1].sum(axis=1), gravity[group, 1].sum(), np.array([x1 - x0, y1 - y0])
        ).brace()
        if level := modules[group[0]].box.level:
            below = [i for i, module in enumerate(modules) if module.box.level == level - 1]
            overlaps = shapely.area(shapely.intersection(plans[below], shapely.union_all(plans[group])))
            tier.adrift = bool(overlaps.sum() < 1.0)
            if tier.adrift:
                overlaps = 1 / (shapely.distance(plans[below], plans[group[0]]) + 0.1)
            shares = overlaps / overlaps.sum()
            whole, places = loads[:, group].sum(axis=(1, 2)), centres[below].T[[1 - push.way for push in pushes]]
            twist = whole[:, 1] - whole[:, 0] * (places @ shares)  # so that the resultant keeps its place
            loads[:, below, 1, 0] += np.outer(whole[:, 0], shares)
            loads[:, below, 1, 1] += (whole[:, :1] * places + twist[:, None]) * shares
            gravity[below, 1] += gravity[group].sum() * shares
    return tiers
