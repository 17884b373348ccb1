"""The slab over each steel beam: how much of it works with the beam, and which way its ribs run."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.decks import DeckSlab
from design.model.members import Beam
from design.model.memory import remembered
from design.model.nearby import near_each
from design.model.plan import Array, edges_of, first_hits

# In pairs, since one probe may fall on the line between two panels.
_PLACES = (0.295, 0.305, 0.495, 0.505, 0.695, 0.705)
_BESIDE, _FARTHEST = 0.3, 12.0


class Flange(NamedTuple):
    """`rooms` are half the way to the next support on each side, and `edge` the least way to the slab's edge.

    `crossing` is the sine between the beam and the ribs, and `parallel` whether any run along it.
    """

    rooms: tuple[float, float]
    edge: float
    depth: float
    deck: DeckSlab | None
    crossing: float
    parallel: bool


@lru_cache(maxsize=4096)
def _outline(wkb: bytes) -> tuple[BaseGeometry, tuple[Array, Array]]:
    plan = shapely.from_wkb(wkb)
    return plan, edges_of(plan)


@remembered(4096)
def _room(plans: list[bytes], points: Array, way: Array) -> tuple[float, list[int]]:
    """By the panels' shapes, which like floors share."""
    probes, rooms, found = points + _BESIDE * way, np.zeros(len(points)), []
    for i, (plan, edges) in enumerate(map(_outline, plans)):
        if (inside := shapely.contains_xy(plan, probes)).any():
            rooms[inside] = (np.minimum(first_hits(probes[inside], way, *edges, 0.0)[0], _FARTHEST) + _BESIDE) / 2
            found.append(i)
    return round(float(rooms.reshape(-1, 2).max(axis=1).min()), 2), found


class Slabs:
    """Which panels lie together and over which beams. That does not change with sizes."""

    def __init__(self, path: LoadPath) -> None:
        members = path.members.values()
        beams = [m for m in members if isinstance(m, Beam) and m.steel]
        panels = [m for m in members if isinstance(m, Panel) and m.plate.material == "concrete" and m.level]
        panels = [panel for panel in panels if not panel.on_ground] if beams or any(p.deck for p in panels) else []
        self.over = {
            beam.id: [panels[j].id for j in near if panels[j].top > beam.top - 0.02]
            for beam, near in zip(beams, near_each(beams, panels, 0.15, 0.15), strict=True)
        }
        decks = [panel for panel in panels if panel.deck]
        self.continuous = {
            panel.id
            for panel, near in zip(decks, near_each(decks, decks, 0.05, 0.0), strict=True)
            if any(_runs_into(panel, decks[j]) for j in near)
        }
        self._outlines = {plate: edges_of(plate.footprint) for plate in {panel.plate for panel in panels}}
        self._plans = {panel.id: panel.footprint.wkb for panel in panels}

    def _room(self, panels: Sequence[Panel], points: Array, way: Array) -> tuple[float, list[Panel]]:
        """The least over the pairs of points, and the panels found there."""
        room, found = _room([self._plans[panel.id] for panel in panels], points, way)
        return room, [panels[i] for i in found]

    def flange(self, beam: Beam, start: float, end: float, path: LoadPath) -> Flange | None:
        """None unless a slab lies along one side at least."""
        panels = [m for name in self.over.get(beam.id, ()) if isinstance(m := path.members[name], Panel)]
        points, (dx, dy) = np.array([beam.at(start + s * (end - start)) for s in _PLACES]), beam.legs[0].direction
        ways = np.array([(-dy, dx), (dy, -dx)])
        sides = [self._room(panels, points, way) for way in ways]
        if not (found := [panel for room, own in sides if room for panel in own]):
            return None
        plate, edge = found[0].plate, _BESIDE
        for way in (way for way, (room, _) in zip(ways, sides, strict=True) if not room):
            inside = shapely.contains_xy(plate.footprint, points).all()
            edge = round(float(first_hits(points, way, *self._outlines[plate], 0.0)[0].min()), 3) if inside else 0.0
        sines = [abs(p.ribs.way[0] * dy - p.ribs.way[1] * dx) for p in found if p.deck and p.ribs and p.ribs.span]
        thinnest = min(found, key=lambda panel: (not panel.deck, panel.flange))
        crossing = round(min((sine for sine in sines if sine > 0.7), default=0.0), 2)
        rooms = max(sides[0][0], sides[1][0]), min(sides[0][0], sides[1][0])
        return Flange(rooms, edge, thinnest.flange, thinnest.deck, crossing, min(sines, default=0.0) <= 0.7)


def _runs_into(panel: Panel, other: Panel) -> bool:
    if other is panel or not (panel.ribs and other.ribs and other.ribs.span) or abs(panel.top - other.top) > 0.01:
        return False
    (dx, dy), ahead = (
        panel.ribs.way,
        np.subtract(other.footprint.centroid.coords[0], panel.footprint.centroid.coords[0]),
    )
    in_line = abs(ahead @ (dx, dy)) > 0.4 * (panel.ribs.span + other.ribs.span) > abs(ahead @ (-dy, dx))
    return bool(in_line and abs(np.dot(other.ribs.way, (dx, dy))) > 0.99)
