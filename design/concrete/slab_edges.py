"""Which panels continue one another across a support."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel, are_continuous
from design.model.memory import remembered
from design.model.plan import Strip

# For each side of a panel: the panels beyond it, and the length shared with each.
Beyond = list[list[tuple[Panel, float]]]


@remembered(4)
def _shared(lines: list[Strip], plans: list[BaseGeometry]) -> list[tuple[int, int, float]]:
    """Each line and plan by its index, and the length over which the plan lies just outside the line."""
    ends = [[line.at(s, -line.width / 2 - 0.12) for s in (0, line.length)] for line in lines]
    probes, tree = np.asarray(shapely.linestrings(ends)), shapely.STRtree(plans)
    mine, theirs = tree.query(probes, predicate="intersects")
    lengths = shapely.length(shapely.intersection(probes[mine], tree.geometries[theirs]))
    return sorted(zip(mine.tolist(), theirs.tolist(), lengths.tolist(), strict=True))


def panels_beyond(panels: Sequence[Panel]) -> dict[str, Beyond]:
    """For each rectangular panel."""
    slabs = [panel for panel in panels if panel.material == "concrete" and panel.level and not panel.on_ground]
    by_level: dict[int, list[Panel]] = defaultdict(list)
    for panel in slabs:
        by_level[round(panel.top)].append(panel)
    found: dict[str, Beyond] = {panel.id: [[], [], [], []] for panel in panels if panel.rectangle}
    for level, own in by_level.items():
        sides = [(p, i, side.line) for p in own if p.rectangle for i, side in enumerate(p.rectangle.sides) if side.runs]
        if not sides:
            continue
        others = [panel for near in (level - 1, level, level + 1) for panel in by_level.get(near, ())]
        for i, j, length in _shared([line for *_, line in sides], [panel.footprint for panel in others]):
            (panel, side, _), other = sides[i], others[j]
            if other is not panel and length > 0.3 and are_continuous(panel, other):
                found[panel.id][side].append((other, length))
    return found
