"""A block: floors that sway together, with the bars that hold them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.analysis.frame import BASE, Solver
from design.analysis.modes import GRAVITY, Modes, combined, find_modes
from design.lateral.masses import Masses
from design.lateral.skeleton import Skeleton
from design.model.plan import Array, clusters


class Action(NamedTuple):
    """Loads on a block's floors, in columns that are combined by their `correlations`. `torque` adds to their size.

    `pattern` is one set of forces of the same kind, which gives the signs.
    """

    loads: Array
    correlations: Array
    torque: Array
    pattern: Array

    @classmethod
    def static(cls, loads: Array, torque: Array) -> "Action":
        return cls(loads[:, None], np.ones((1, 1)), torque, loads)

    @property
    def columns(self) -> Array:
        return np.column_stack([self.loads, self.torque, self.pattern])

    def size(self, responses: Array) -> Array:
        """From the responses to each of `columns`."""
        return combined(responses[..., :-2], self.correlations) + np.abs(responses[..., -2])


class Below(NamedTuple):
    """What holds a floor up: the floor below, the level of that, and the columns and piers between."""

    floor: int
    z: float
    parts: list[int]


def floor_groups(skeleton: Skeleton) -> list[list[int]]:
    pairs = [part.nodes for part in skeleton.parts] + [tie.nodes for tie in skeleton.ties]
    links = ((skeleton.nodes[a].floor, skeleton.nodes[b].floor) for a, b in pairs)
    return clusters(len(skeleton.floors), (link for link in links if BASE not in link))


def what_holds(skeleton: Skeleton) -> list[Below]:
    """For each floor. It follows its uprights down through joints that are on no floor."""
    uprights = [i for i, part in enumerate(skeleton.parts) if part.kind in ("column", "pier")]
    under, reached = {skeleton.floor_of(skeleton.parts[i], 1): i for i in uprights}, [[] for _ in skeleton.floors]  # type: ignore[var-annotated]
    for i in uprights:
        chain, foot = [i], skeleton.parts[i].nodes[0]
        while (floor := skeleton.nodes[foot].floor) != BASE and skeleton.floors[floor].plan is None and floor in under:
            chain.append(under[floor])
            foot = skeleton.parts[chain[-1]].nodes[0]
        reached[skeleton.floor_of(skeleton.parts[i], 1)].append((floor, skeleton.nodes[foot].z, chain))
    result = []
    for upper, found in zip(skeleton.floors, reached, strict=True):
        usual = Counter(below for below, *_ in found).most_common(1)[0][0] if found else BASE
        z = max(z for below, z, _ in found if below == usual) if found else upper.z - 3.0
        result.append(Below(usual, z, [i for *_, chain in found for i in chain]))
    return result


def floor_rows(floors: Sequence[int] | np.ndarray) -> np.ndarray:
    return (3 * np.asarray(floors, dtype=int)[:, None] + np.arange(3)).ravel()


@dataclass(frozen=True, eq=False)
class Block:
    """`floors` are those that the ground does not hold, from the bottom up. Loads have three rows for each.

    `unit` is the movement of every freedom of the frame under a unit load in each of those rows.
    """

    skeleton: Skeleton
    solver: Solver
    floors: np.ndarray
    below: Sequence[Below]
    parts: np.ndarray
    masses: Masses
    unit: Array
    base: float
    weight: float  # permanent, with its basements

    @cached_property
    def levels(self) -> Array:
        return np.array([self.skeleton.floors[i].z for i in self.floors])

    @cached_property
    def heights(self) -> Array:
        return self.levels - self.base

    @cached_property
    def storey_heights(self) -> Array:
        return np.maximum(self.levels - [below.z for below in self.below], 0.5)

    @cached_property
    def plans(self) -> list[BaseGeometry]:
        return [plan for i in self.floors if (plan := self.skeleton.floors[i].plan)]

    @cached_property
    def sizes(self) -> Array:
        """Of each floor, along x and y."""
        bounds = shapely.bounds(self.plans)
        return bounds[:, 2:] - bounds[:, :2]

    @cached_property
    def flexibility(self) -> Array:
        return self.unit[floor_rows(self.floors)]

    @cached_property
    def tonnes(self) -> Array:
        return np.column_stack([self.masses.weights, self.masses.weights, self.masses.inertias]).ravel() / GRAVITY

    @cached_property
    def modes(self) -> Modes:
        return find_modes(self.flexibility, self.tonnes, self.masses.centres)

    def period(self, way: int) -> float:
        """Of the mode that moves the most mass along an axis."""
        return float(self.modes.periods[self.modes.shares[:, way].argmax()])

    @cached_property
    def stiffness_centres(self) -> Array:
        """Where a force on each floor does not turn it."""
        own = self.flexibility.reshape(-1, 3, len(self.floors), 3)[
            np.arange(len(self.floors)), :, np.arange(len(self.floors))
        ]
        return self.masses.centres + np.column_stack([-own[:, 2, 1], own[:, 2, 0]]) / own[:, 2, 2:]

    @cached_property
    def at_or_above(self) -> Array:
        return (self.levels >= self.levels[:, None] - 0.3) * 1.0

    def along(self, forces: Array, way: int) -> Array:
        """Forces or torques on the floors, as a column of loads."""
        loads = np.zeros((len(self.floors), 3))
        loads[:, way] = forces
        return loads.ravel()

    def shears(self, loads: Array, way: int) -> Array:
        return self.at_or_above @ loads[way::3]

    def drifts(self, loads: Array, way: int) -> Array:
        """Of each floor's centre of mass, from the floor below."""
        moved, centres = self.unit[: self.solver.on_floors] @ loads, self.solver.frame.centres
        result = moved[3 * self.floors + way]
        for i, below in enumerate(self.below):
            if below.floor != BASE:
                arm = (centres[self.floors[i]] - centres[below.floor])[1 - way] * (2 * way - 1)
                result[i] -= moved[3 * below.floor + way] + arm * moved[3 * below.floor + 2]
        return result

    def forces(self, loads: Array) -> Array:
        """On the ends of its parts, indexed as `Solver.end_forces` gives them."""
        return self.solver.end_forces(self.unit @ loads)[self.parts]

    @cached_property
    def walls_shares(self) -> Array:
        """Of the shear in each storey, along x and y, under forces that grow with height."""
        frame, forces = self.solver.frame, self.masses.weights * self.heights
        ends = self.forces(np.column_stack([self.along(forces, way) for way in (0, 1)]))[:, 1, :3]
        pushed = np.einsum("piw,piw->pw", self.solver.axes[self.parts][:, :, :2], ends)
        z, is_pier = frame.nodes[frame.ends[self.parts], 2], [self.skeleton.parts[i].kind == "pier" for i in self.parts]
        cut = (self.levels - 0.4)[:, None]
        crossing = (z[:, 0] < cut) & (cut <= z[:, 1]) & np.array(is_pier)
        return (crossing @ pushed / (self.at_or_above @ forces)[:, None]).clip(0, 1)
