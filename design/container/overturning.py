"""What racking and suction put on the posts and the piers, and whether the whole building tips or slides."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from design.container.actions import Push
from design.container.assembly import Assembly
from design.container.racking import Tier
from design.container.stacking import Upright
from design.loadpath.loads import GROUND
from design.loadpath.path import LoadPath
from design.loads.cases import permanent
from design.loads.earth import friction_deg
from design.model.check import Check, worst_of_each
from design.model.plan import Array
from design.model.settings import Settings
from design.model.sway import ColumnForces, Foot, Sway

_TORSION = 0.6  # the outermost piers take this much more, over the building's length (EN 1998-1 4.3.3.2.4)
_STEADYING = 0.9


class PostForces(NamedTuple):
    """Unfactored, by push. `axial` is signed, and goes either way with the push; `lift` is always upward."""

    axial: dict[Upright, Array]
    lift: dict[Upright, Array]
    shear: dict[Upright, Array]


def with_other_axis(values: Array, pushes: Sequence[Push]) -> Array:
    """Magnitudes, by push along the first index."""
    size = np.abs(values)
    return size + (size[np.arange(len(pushes)) ^ 1].T * [push.across for push in pushes]).T


def post_forces(assembly: Assembly, tiers: Sequence[Tier], pushes: Sequence[Push]) -> PostForces:
    """A bay's shear times its height is a couple on its two posts, and goes on down."""
    found = PostForces(*(defaultdict[Upright, Array](lambda: np.zeros(len(pushes))) for _ in range(3)))
    axial, lift, shear = found
    for tier in tiers:
        for bay, force in zip(tier.bays, tier.forces.T, strict=True):
            couple = force * assembly.modules[bay.box].box.height / bay.line.length
            for post, side in zip(bay.posts, (-1, 1), strict=True):
                axial[post] += side * couple
                shear[post] += np.abs(force) / 2
    suction = np.array([push.lift for push in pushes])
    for index, module in enumerate(assembly.modules):
        for post, share in assembly.roof_shares(index):
            lift[post] += suction * module.exposed_m2 * share
    for post in assembly.stacking.uprights:
        if post.seat:
            axial[post.seat] += axial[post]
            lift[post.seat] += lift[post]
    return found


def pier_sway(
    assembly: Assembly, path: LoadPath, forces: PostForces, pushes: Sequence[Push], footing_top: float
) -> Sway:
    """The bottom rails tie the piers, which share the shear as they share the weight."""
    piers, columns, feet = assembly.stacking.piers, {}, {}
    names = [assembly.pier_of[posts[0]] for _, posts in piers]
    weights, places = (
        np.array([max(permanent(path.totals[n]), 0.0) for n in names]),
        np.array([p.centre for p, _ in piers]),
    )
    spread = 1 + _TORSION * np.abs(places - weights @ places / weights.sum()) / np.maximum(np.ptp(places, axis=0), 1.0)
    along = np.array([np.eye(2)[push.way] * push.forces.sum() for push in pushes])
    for name, (plan, posts), share, more in zip(names, piers, weights / weights.sum(), spread, strict=True):
        arms, axial = np.array([post.at for post in posts]) - plan.centre, np.array([forces.axial[p] for p in posts])
        lift = np.array([forces.lift[post] for post in posts])
        down = with_other_axis(axial.sum(axis=0), pushes) + lift.sum(axis=0)
        moments = with_other_axis(axial.T @ arms, pushes) + np.abs(lift.T @ arms)
        shears, top = with_other_axis(along * share * more[::-1], pushes), path.members[name].top
        turn = np.abs([plan.direction, plan.direction[::-1]])
        at_foot = (moments + shears * (top - footing_top)) @ turn.T
        columns[name] = tuple(
            ColumnForces(push.situation, n, tuple(m), tuple(v))
            for push, n, m, v in zip(pushes, down.tolist(), at_foot.tolist(), (shears @ turn.T).tolist(), strict=True)
        )
        feet[name, GROUND] = (Foot(plan.centre, top, down, moments, shears, np.ones(len(pushes))),)
    return Sway(tuple(push.situation for push in pushes), columns, feet=feet)


def _standing(assembly: Assembly, path: LoadPath, push: Push, settings: Settings) -> Iterator[Check]:
    reactions = list(path.reactions())
    soil, level = settings.soil, assembly.building.ground_level
    buoyed = soil.water_depth_m is not None and soil.water_depth_m < soil.depth_m
    fill = [
        (soil.unit_weight_kN_m3 - 10 * buoyed) * r.member.footprint.area * max(level - r.member.top, 0.0)
        for r in reactions
    ]
    first = [not i or r.member is not reactions[i - 1].member for i, r in enumerate(reactions)]
    weights = np.array([permanent(r.load) for r in reactions]) + np.multiply(fill, first)
    places = np.array([r.at[push.way] for r in reactions])
    base, weight = min(r.member.bottom for r in reactions), _STEADYING * float(weights.sum())
    heights = np.array([(module.box.bottom, module.box.top) for module in assembly.modules]) - base
    lift = push.factor * push.lift * sum(module.exposed_m2 for module in assembly.modules)
    centre, shear = float(weights @ places / weights.sum()), push.factor * float(push.forces.sum())
    arm, moment = min(centre - places.min(), places.max() - centre), push.factor * float((push.forces * heights).sum())
    values, net = {"G_kN": weight, "uplift_kN": lift}, max(weight - lift, 0.0)
    yield Check(
        "Overturning", "EN 1990 6.4.2", "M ≤ (0.9·G − uplift)·a", values | {"a_m": arm}, moment, net * arm, "kN·m"
    )
    grip = net * math.tan(math.radians(2 * friction_deg(settings.soil) / 3))
    yield Check("Sliding", "EN 1997 6.5.3", "H ≤ (0.9·G − uplift)·tan δ", values, shear, grip, "kN")


def standing(assembly: Assembly, path: LoadPath, pushes: Sequence[Push], settings: Settings) -> list[Check]:
    """Of the whole building on its footings, with the soil that lies on them."""
    found = (check.at(push.situation.name) for push in pushes for check in _standing(assembly, path, push, settings))
    return worst_of_each(found)
