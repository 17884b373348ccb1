"""Bodies that share space: duplicates are dropped, and any other shared volume is counted once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from shapely.geometry.base import BaseGeometry

from design.model.building import Element, Matter, Sides
from design.model.cores import shared_out
from design.model.findings import FindingLog
from design.model.nearby import pair_indices
from design.model.rounding import rounder
from design.model.solid import Solid

_PRECEDENCE = ("footing", "column", "concrete wall", "beam", "slab", "stair", "brace", "wall", "load")
_SKIN = 5e-4
_SURE_TO_BE_SLOW = 200
_to_5 = rounder(5)


class Body(NamedTuple):
    """An element with a solid, and the volume that is its alone."""

    element: Element
    solid: Solid
    matter: Matter
    volume: float

    @property
    def footprint(self) -> BaseGeometry:
        return self.solid.footprint

    @property
    def bottom(self) -> float:
        return self.solid.bottom

    @property
    def top(self) -> float:
        return self.solid.top

    @property
    def weight_kN(self) -> float:
        return self.volume * self.matter.unit_weight

    def recast(self, role: str, reason: str, **changes: Any) -> "Body":
        return self._replace(element=replace(self.element, role=role, reason=reason, **changes))  # type: ignore[arg-type]


def member_fields(bodies: Sequence[Body], share: float = 1.0) -> dict[str, Any]:
    """What a member takes from the elements that it is made of, or from a share of them."""
    volume = weight = finishes = 0.0
    guids, sides, first = [], Sides(), bodies[0].element
    for element, _, matter, own in bodies:
        volume += own * matter.core_share
        weight += own * matter.core_share * matter.core_kN_m3
        finishes += own * matter.finishes_kN_m3
        guids.append(element.guid)
        sides = sides | element.sides if sides else element.sides
    return {
        "guids": tuple(guids),
        "name": first.name,
        "material": bodies[0].matter.family,
        "storey": first.storey,
        "volume_m3": share * volume,
        "weight_kN": share * weight,
        "finishes_kN": share * finishes,
        "traits": first.traits,
        "choices": first.choices,
        "sides": sides,
    }


def in_place_order(bodies: Sequence[Body]) -> list[Body]:
    return sorted(bodies, key=lambda body: body.solid.place)


def _precedence(body: Body) -> tuple[int, bool, bool, float, tuple[float, ...]]:
    element, concrete = body.element, body.matter.family == "concrete"
    kind = "concrete wall" if element.role == "wall" and concrete else element.role
    return _PRECEDENCE.index(kind), element.bearing is False, not concrete, -_to_5(body.solid.volume), body.solid.place


def _box_overlaps(solids: Sequence[Solid]) -> Iterator[tuple[int, int, float]]:
    """Each pair whose bounding boxes share a volume, with that volume. The lower index is first."""
    first, second = pairs = pair_indices(solids, solids, 0.0, -_SKIN)
    a, b = np.array([solid.bounds for solid in solids]).reshape(-1, 6)[pairs]
    x, y, z = sides = (np.minimum(a[:, 3:], b[:, 3:]) - np.maximum(a[:, :3], b[:, :3])).T
    kept = (first < second) & (sides >= _SKIN).all(axis=0)
    return zip(first[kept].tolist(), second[kept].tolist(), (x * y * z)[kept].tolist(), strict=True)


def _settle_twins(body: Body, ahead: Sequence[tuple[Body, float]], log: FindingLog) -> Body:
    """The body, dropped if it repeats one that is ahead of it, or made a plain load if it only cases columns.

    Each body ahead comes with the volume that the two bounding boxes share.
    """
    cased, filled = "", 0.0
    for kept, box_overlap in ahead:
        smaller = min(kept.solid.volume, body.solid.volume)
        if kept.element.role != body.element.role or box_overlap < 0.4 * smaller:
            continue
        shared = kept.solid.shared_volume(body.solid)
        if shared >= 0.9 * body.solid.volume:
            if "proposed" not in body.element.traits:
                log.add("duplicate", [body.element.guid])
            return body.recast("ignored", f"it repeats {kept.element.guid}")
        if body.element.role == "column" and _precedence(kept)[:3] < _precedence(body)[:3]:
            cased, filled = kept.element.guid, filled + (body.solid.volume if shared >= 0.8 * smaller else shared)
    if filled >= 0.5 * body.solid.volume:
        log.add("role_guessed", [body.element.guid], "a column drawn round another taken as its casing")
        return body.recast("load", f"it cases the column {cased}")
    return body


def count_once(elements: Sequence[Element], log: FindingLog) -> list[Body]:
    """Every element that has a solid, in the order given."""
    bodies = [Body(e, e.solid, e.matter, e.solid.volume) for e in elements if e.solid and e.matter]
    contested = [i for i, body in enumerate(bodies) if body.element.role != "load" or "cover" in body.element.traits]
    contested.sort(key=lambda i: _precedence(bodies[i]))
    ranked = [bodies[i] for i in contested]
    ahead: dict[int, list[tuple[int, float]]] = defaultdict(list)
    for first, second, overlap in _box_overlaps([body.solid for body in ranked]):
        ahead[second].append((first, overlap))
    cuts = []
    for rank in sorted(ahead):
        kept = [(ranked[first], overlap) for first, overlap in ahead[rank] if ranked[first].element.role != "ignored"]
        ranked[rank] = bodies[contested[rank]] = body = _settle_twins(ranked[rank], kept, log)
        cutters = [other.solid for other, _ in kept if other.solid.fill == 1]
        if cutters and body.element.role != "ignored":
            cuts.append((contested[rank], body.solid, cutters))
    meshed = sum(not solid.is_box for _, own, cutters in cuts for solid in (own, *cutters))
    volumes = shared_out(lambda cut: cut[1].volume_outside(cut[2]), cuts, at_once=meshed > _SURE_TO_BE_SLOW)
    for (i, solid, _), volume in zip(cuts, volumes, strict=True):
        bodies[i] = body = bodies[i]._replace(volume=max(volume, 0.0))
        if body.volume < solid.volume - 1e-3 and "redesigned" not in body.element.traits:
            log.add("overlap", [body.element.guid])
    return bodies
