"""The takedown's loads, each gathered at the floor that moves it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.lateral.floors import Floor
from design.loadpath.path import LoadPath
from design.loadpath.review import cut_off
from design.loads.cases import IMPOSED
from design.model.plan import Array, enclosing_strip

GROUND_LUMP = -1


class Lumps:
    """Where each member's own load acts. Uprights and stairs give half to each end."""

    def __init__(self, path: LoadPath) -> None:
        loose = cut_off(path)
        rows = [row for name in path.members if name not in loose for row in self._of_member(name, path)]
        self.names = [row[0] for row in rows]
        self.shares, x, y, self.z, self.spread = np.array([row[1:] for row in rows]).reshape(-1, 5).T
        self.at = np.column_stack([x, y])

    @staticmethod
    def _of_member(name: str, path: LoadPath) -> Iterator[tuple[str, float, float, float, float, float]]:
        member = path.members[name]
        if member.kind != "footing" and not getattr(member, "on_ground", False):
            box, centre = enclosing_strip(member.footprint), member.footprint.centroid
            heights = (member.top,) if member.kind in ("slab", "beam") else (member.bottom, member.top)
            for z in heights:
                yield name, 1 / len(heights), centre.x, centre.y, z, (box.length**2 + box.width**2) / 12

    def nearest(self, floors: Sequence[Floor], usable: Sequence[int], ground: float) -> np.ndarray:
        """For each lump, its floor, or GROUND_LUMP if the ground is nearer."""
        points, best = shapely.points(self.at), np.where(self.z <= ground + 1.0, 0.3, self.z - ground + 3.0)
        owners = np.full(len(best), GROUND_LUMP)
        for i in usable:
            rise, plan = np.abs(self.z - floors[i].z), floors[i].plan
            assert plan is not None
            near = np.flatnonzero(rise < best)
            cost = rise[near] + shapely.distance(plan, np.asarray(points)[near]) / 2
            better = near[cost < best[near]]
            best[better], owners[better] = cost[cost < best[near]], i
        return owners


class Masses(NamedTuple):
    """By floor, in kN. `weights` have their share of the imposed load, and `inertias` are about the `centres`."""

    weights: Array
    permanent: Array
    imposed: Array
    centres: Array
    inertias: Array


def gather(lumps: Lumps, owners: np.ndarray, count: int, path: LoadPath, shares: Array) -> Masses:
    """`shares` are those of the imposed cases. Cladding goes with the member that it hangs on."""
    own = np.array([path.own[n] + (path.cladding[n].total if n in path.cladding else 0.0) for n in lumps.names])
    own, held = own * lumps.shares[:, None], owners != GROUND_LUMP
    permanent, imposed = own[:, :3].sum(axis=1), own[:, IMPOSED:].sum(axis=1)
    weights = permanent + own[:, IMPOSED:] @ shares

    def by_floor(values: Array) -> Array:
        return np.bincount(owners[held], values[held], count).astype(float)

    totals = by_floor(weights)
    centres = np.column_stack([by_floor(weights * axis) for axis in lumps.at.T]) / np.maximum(totals, 1e-9)[:, None]
    arms = ((lumps.at - centres[owners]) ** 2).sum(axis=1) + lumps.spread
    return Masses(totals, by_floor(permanent), by_floor(imposed), centres, by_floor(weights * arms))
