"""The wind on one block, as forces on its floors. Every storey is taken as clad out to the edge of its floor."""

from typing import NamedTuple

import numpy as np
import shapely

from design.analysis.modes import GRAVITY
from design.codes.wind.interface import Face, Gust, WindCode
from design.lateral.blocks import Action, Block
from design.model.plan import Array

_OFF_CENTRE = 0.075  # of the width, for a gust that is not even across the face


class Blowing(NamedTuple):
    """Along one axis. The action is that of vortices where the wind at right angles shakes more than this pushes."""

    action: Action
    gust: Gust
    area: float


def _forces(block: Block, code: WindCode, way: int, tops: Array, ground: float) -> tuple[Gust, float, Array, Array]:
    """Each storey gives half of its wind to each of its floors. What stands on a roof gives all of its own."""
    levels, widths = block.levels, block.sizes[:, 1 - way]
    lows = np.maximum([below.z for below in block.below], ground)
    index = {floor: i for i, floor in enumerate(block.floors.tolist())}
    under = [index.get(below.floor) for below in block.below]
    shares = np.diag(widths * np.maximum(levels - lows, 0.0) / 2)
    for i, j in enumerate(under):
        shares[i, i] += widths[i] * max(tops[i] - levels[i], 0.0) * (i not in under)
        if j is not None:
            shares[j, i] = widths[i] * max(levels[i] - lows[i], 0.0) / 2
    height, areas = max(float(tops.max()) - ground, 1.0), shares.sum(axis=1)
    width, depth = (float(np.average(block.sizes[:, axis], weights=areas + 1e-9)) for axis in (1 - way, way))
    mass = float(block.masses.weights.sum()) / GRAVITY / height
    gust = code.gust(
        Face(height, width, depth, block.period(way), block.period(1 - way), mass), np.maximum(levels - ground, 0.0)
    )
    return gust, float(areas.sum()), gust.drag * areas, gust.across * areas


def blow(block: Block, code: WindCode, tops: Array, ground: float) -> tuple[Blowing, ...]:
    """`tops` are the highest that is built on each floor."""
    found, bounds, ways = [_forces(block, code, way, tops, ground) for way in (0, 1)], shapely.bounds(block.plans), []
    for way, (gust, area, drag, _) in enumerate(found):
        shed = found[1 - way][3]
        forces = max(drag, shed, key=lambda forces: float(forces @ block.heights))
        arms = ((bounds[:, :2] + bounds[:, 2:]) / 2 - block.masses.centres)[:, 1 - way] * (2 * way - 1)
        loads = block.along(forces, way) + block.along(forces * arms, 2)
        torque = block.along(forces * _OFF_CENTRE * block.sizes[:, 1 - way], 2)
        ways.append(Blowing(Action.static(loads, torque), gust, area))
    return tuple(ways)
