"""Walls that join into a core: their section in each storey, and its twist, bimoment and stresses."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from design.analysis.thin_walls import ThinSection, thin_section
from design.lateral.blocks import Action, Block, floor_rows
from design.lateral.effects import ABOUT_Z, AXIAL, EDGES, SHEAR_Y, SHEAR_Z, Effects
from design.lateral.piers import meeting
from design.lateral.uprights import distance_to
from design.loadpath.path import LoadPath
from design.model.plan import XY, Array, Strip, clusters

_WIDEST_CORE = 16.0  # past this it is a wall-bearing plan or a basement, and is not reported as a core
_MOST_PIERS = 60


class CoreWall(NamedTuple):
    """The greatest stresses that the lateral actions give a pier, in MPa. Shear is the mean over its section."""

    member: str
    plan: Strip
    normal: float
    shear: float


class CoreStorey(NamedTuple):
    """`twist` is at its head and `bimoment` at its foot. Each lintel has its wall, its shear and its moment."""

    level: float
    section: ThinSection
    twist: float
    bimoment: float
    walls: tuple[CoreWall, ...]
    lintels: tuple[tuple[str, float, float], ...]


@lru_cache(maxsize=64)
def _section(piers: tuple[Strip, ...]) -> tuple[ThinSection, Array]:
    """Also gives the bimoment of each pier's unit axial force and unit moment."""
    joints = [point for i, a in enumerate(piers) for b in piers[:i] if (point := meeting(a, b, 0.02))]

    def reaching(end: XY) -> XY:
        """An end that stops just short of a joint is drawn on to it."""
        return next((point for point in joints if math.dist(point, end) < 0.03), end)

    section = thin_section([Strip(reaching(pier.start), reaching(pier.end), pier.width) for pier in piers])
    weights = np.zeros((len(piers), 2))
    for wall, omega in zip(section.walls, section.omega, strict=True):
        i = min(range(len(piers)), key=lambda i: distance_to(piers[i]._replace(width=0.0), wall.centre))
        length = piers[i].length
        arms = np.array([piers[i].locate(end)[0] - length / 2 for end in wall[:2]])
        weights[i, 0] += wall.length * omega.mean() / length
        weights[i, 1] -= 12 / length**3 * wall.length * (arms @ omega + arms.sum() * omega.sum()) / 6
    return section, weights


def _groups(block: Block, path: LoadPath) -> Iterator[list[int]]:
    skeleton, own = block.skeleton, set(block.parts.tolist())
    for group in clusters(len(skeleton.parts), skeleton.touching):
        if not 3 <= len(group) <= _MOST_PIERS or group[0] not in own:
            continue
        parts = [skeleton.parts[i] for i in group]
        ends, ways = (
            np.array([part.plan[:2] for part in parts]).reshape(-1, 2),
            np.array([p.plan.direction for p in parts]),
        )
        cast = all(part.kind == "pier" and path.members[part.member].material == "concrete" for part in parts)
        if cast and np.ptp(ends, axis=0).max() <= _WIDEST_CORE and np.abs(ways @ ways[0]).min() < 0.9:
            yield group


def find_cores(
    block: Block, actions: Sequence[Action], effects: Sequence[Effects], path: LoadPath
) -> tuple[tuple[CoreStorey, ...], ...]:
    """Each core from the bottom up, with the greatest values over the actions."""
    skeleton, row = block.skeleton, {part: i for i, part in enumerate(block.parts.tolist())}
    groups, cores = sorted(_groups(block, path), key=lambda g: skeleton.height(skeleton.parts[g[0]], 1)), []  # type: ignore[var-annotated]
    if not groups:
        return ()
    sizes, feet = np.max([effect.sizes for effect in effects], axis=0), [block.forces(a.columns)[:, 0] for a in actions]
    lintels = [(i, part) for i in row if (part := skeleton.parts[i]).kind == "lintel"]
    for group in groups:
        parts, rows = [skeleton.parts[i] for i in group], [row[i] for i in group]
        plans = tuple(part.plan._replace(width=getattr(path.members[part.member], "thickness", 0.0)) for part in parts)
        (section, weights), heads = _section(plans), {part.nodes[1] for part in parts}
        turn = block.unit[floor_rows([skeleton.floor_of(parts[0], 1)])[2]]
        bimoments = (
            action.size(weights[:, 0] @ foot[rows, AXIAL] + weights[:, 1] @ foot[rows, ABOUT_Z])
            for action, foot in zip(actions, feet, strict=True)
        )
        storey = CoreStorey(
            skeleton.height(parts[0], 1),
            section,
            max(float(action.size(turn @ action.columns)) for action in actions),
            max(map(float, bimoments)),
            tuple(
                CoreWall(
                    part.member,
                    plan,
                    sizes[i, EDGES:].max() / plan.width / 1000,
                    sizes[i, SHEAR_Y] / plan.length / plan.width / 1000,
                )
                for part, plan, i in zip(parts, plans, rows, strict=True)
            ),
            tuple(
                (part.member, float(sizes[row[i], SHEAR_Z]), float(sizes[row[i], (4, 10)].max()))
                for i, part in lintels
                if part.nodes[0] in heads
            ),
        )
        under = (
            c
            for c in cores
            if c[-1].level < storey.level and np.hypot(*np.subtract(c[-1].section.centroid, section.centroid)) < 2.0
        )
        if core := next(under, None):
            core.append(storey)
        else:
            cores.append([storey])
    return tuple(map(tuple, cores))
