"""Digging, blinding and backfill. The rules of measurement are in docs/estimate.md."""

from collections.abc import Iterator, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.seats import is_raft
from design.model.members import Footing
from design.model.nearby import near_each
from design.model.plan import without_holes

BLINDING_M = 0.05
WORKING_SPACE_M = 0.25
_BEHIND_WALLS_M = 0.6
_SHALLOW = 1.0

Row = tuple[str, str, float]  # a member, the bill's code and a volume


def _basements(sunk: Sequence[Panel], path: LoadPath) -> list[tuple[BaseGeometry, BaseGeometry]]:
    """For each floor, the ground that is dug for it and the part of that which stays open. The deepest come first."""
    walls, level = [m for m in path.members.values() if m.kind == "wall"], path.network.ground.level
    built: list[BaseGeometry] = []
    found, dug, taken = [], shapely.union_all([]), shapely.union_all([])
    for floor, near in zip(sunk, near_each(sunk, walls, 0.1, 0.5), strict=True):
        plan = shapely.union_all([floor.footprint, *(walls[j].footprint for j in near if walls[j].bottom < level)])
        built.append(without_holes(plan))
    whole = shapely.union_all(built)
    for floor, plan in zip(sunk, built, strict=True):
        space = _BEHIND_WALLS_M * (level - floor.top >= _SHALLOW)
        pit = plan.union(plan.buffer(space, join_style="mitre").difference(whole))
        found.append((pit.difference(dug), plan.difference(taken)))
        dug, taken = dug.union(pit), taken.union(plan)
    return found


def _pits(footings: Sequence[Footing]) -> Iterator[tuple[Footing, BaseGeometry, BaseGeometry]]:
    """With its pit and its blinding. Ground that an earlier pit at about the same depth has opened is not dug twice."""
    plans = [footing.footprint for footing in footings]
    pits, beds = (shapely.buffer(plans, margin, join_style="mitre") for margin in (WORKING_SPACE_M, BLINDING_M))
    tree = shapely.STRtree(pits)
    for i, footing in enumerate(footings):
        pit, bed = pits[i], beds[i]
        for j in sorted(tree.query(pit).tolist()):
            if j < i and abs(footings[j].bottom - footing.bottom) < 0.5:
                pit, bed = pit.difference(pits[j]), bed.difference(beds[j])
        yield footing, pit, bed


def earthworks(path: LoadPath) -> Iterator[Row]:
    level, grounded = path.network.ground.level, [path.members[name] for name in sorted(path.received(GROUND))]
    sunk = [m for m in grounded if isinstance(m, Panel) and (m.top < level - 0.5 or is_raft(m))]
    sunk.sort(key=lambda floor: round(floor.bottom, 2))
    basements = _basements(sunk, path)
    for floor, (dug, built) in zip(sunk, basements, strict=True):
        depth, blinding = max(level - floor.bottom, 0.0), floor.area * BLINDING_M * is_raft(floor)
        yield floor.id, "excavation.bulk", dug.area * depth + blinding
        yield floor.id, "blinding", blinding
        yield floor.id, "backfill", (dug.area - built.area) * depth
    tree = shapely.STRtree([dug for dug, _ in basements])
    for footing, pit, bed in _pits([m for m in grounded if isinstance(m, Footing) and "pile" not in m.traits]):
        formation, start = footing.bottom - BLINDING_M, level
        volume, blinding = pit.area * max(level - formation, 0.0), bed.area * BLINDING_M
        for j in tree.query(pit, "intersects").tolist():
            volume -= pit.intersection(basements[j][0]).area * max(level - max(sunk[j].bottom, formation), 0.0)
            start = min(start, sunk[j].bottom) if sunk[j].top > footing.bottom else start
        carried = (path.members[name] for name in path.received(footing.id) if name)
        stubs = sum(
            m.volume_m3 * max(min(start, m.top) - m.bottom, 0.0) / (m.top - m.bottom)
            for m in carried
            if m.kind != "slab"
        )
        yield footing.id, "excavation.footing", volume
        yield footing.id, "blinding", blinding
        yield footing.id, "backfill", volume - blinding - footing.volume_m3 - stubs
