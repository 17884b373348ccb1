"""Openings in walls that are too wide for the wall above them to bridge."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.model.members import Beam, Wall
from design.model.nearby import near_each
from design.model.plan import Strip, enclosing_strip, polygons_of
from design.model.solid import Solid

# Doors and windows all pass through this height. Up to the width below, a lintel is taken for granted.
_EYE_LEVEL = 1.5
_USUAL_LINTEL = 2.5
_MOST_CUTS, _LOWEST = 6, 0.15
OPENING_MARGIN = 0.005  # lost from each end of an opening, so that slivers are not found


class Opening(NamedTuple):
    plan: Strip
    head: float


def openings_at(wall: Wall, z: float, narrowest: float) -> list[Opening]:
    """Those that pass through a height, and have some wall above them."""
    if wall.solid.is_prism:
        return []
    return [opening for opening in _cut_at(wall.solid, z) if opening.plan.length > narrowest]


@lru_cache(maxsize=4096)
def _cut_at(solid: Solid, z: float) -> list[Opening]:
    gaps = solid.footprint.difference(solid.plan_at(z).buffer(OPENING_MARGIN, join_style="mitre"))
    heads = ((plan, solid.matter_above(plan.centre, z)) for plan in map(enclosing_strip, polygons_of(gaps, 0.02)))
    return [Opening(plan, head) for plan, head in heads if head is not None]


def every_opening(wall: Wall, narrowest: float) -> list[tuple[Opening, float]]:
    """At any height, each with the level of its sill. Of two that lie one over the other, the wider is kept."""
    if wall.solid.is_box:
        return []
    levels = np.unique(wall.solid.faces()[..., 2].round(2))
    bands = sorted(((high - low, (low + high) / 2) for low, high in pairwise(levels.tolist())), reverse=True)
    cut = [(o, z) for depth, z in bands[:_MOST_CUTS] if depth >= _LOWEST for o in openings_at(wall, z, narrowest)]
    found: list[tuple[Opening, float]] = []
    for opening, z in sorted(cut, key=lambda pair: (-round(pair[0].plan.length, 2), pair[1])):
        if not any(opening.plan.outline(-0.02).intersects(other.plan.outline()) for other, _ in found):
            tops = (top for _, top in wall.solid.layers_at(*opening.plan.centre) if top <= z)
            found.append((opening, max(tops, default=wall.bottom)))
    return found


def unbridged(wall: Wall, level: float, narrowest: float) -> list[Opening]:
    """Openings with too little wall from their head up to a level: a third of the width, or a tenth in concrete."""
    found = openings_at(wall, min(wall.bottom + _EYE_LEVEL, (wall.bottom + level) / 2 + 0.3), narrowest)
    return [o for o in found if level - o.head < o.plan.length / (10 if wall.material == "concrete" else 3)]


def spans(beam: Beam, opening: Opening) -> bool:
    if beam.bottom < opening.head - 0.1:
        return False
    return beam.footprint.intersection(shapely.LineString(opening.plan[:2])).length > 0.8 * opening.plan.length


def without_lintels(walls: Sequence[Wall], beams: Sequence[Beam]) -> dict[str, list[Opening]]:
    """For each wall, the wide openings that neither it nor a beam spans."""
    found = {}
    for wall, near in zip(walls, near_each(walls, beams, 0.0, 0.1), strict=True):
        found[wall.id] = [
            opening
            for opening in unbridged(wall, wall.top, _USUAL_LINTEL)
            if not any(spans(beams[j], opening) for j in near)
        ]
    return found
