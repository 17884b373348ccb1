"""The load along a wall or a strip: its peak, and the part over an opening."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from design.loadpath.loads import Loads
from design.loadpath.path import LoadPath
from design.model.members import Member, Wall
from design.model.plan import Array, Strip, squared_distances, summed

# A wall arches over an opening, leaving the lintel a triangle this high for each metre of its span.
_ARCH = math.sqrt(3) / 2
_CHUNK = 200


def _nearest_stations(points: Array, stations: Array, legs: Sequence[Strip]) -> np.ndarray:
    if len(legs) == 1:
        along = stations @ legs[0].direction
        return np.searchsorted((along[1:] + along[:-1]) / 2 + 1e-9, points @ legs[0].direction)
    firsts = range(0, max(len(points), 1), _CHUNK)
    return np.concatenate([squared_distances(points[i : i + _CHUNK], stations).argmin(axis=1) for i in firsts])


class Peak(NamedTuple):
    """`length` is that of the wall within the window, less its gaps."""

    per_m: Array
    length: float


def peak_line_load(
    loads: Loads, legs: Sequence[Strip], window: float, gaps: Sequence[Strip] = (), least: float = 0.0
) -> Peak:
    """The heaviest load per metre, by case, averaged over a window. Load over a gap goes to the piers beside it.

    No pier counts as shorter than `least`.
    """
    counts = [max(math.ceil(leg.length / (0.1 if gaps else 0.25)), 1) for leg in legs]
    stations = np.concatenate(
        [np.linspace(leg.start, leg.end, 2 * n + 1)[1::2] for leg, n in zip(legs, counts, strict=True)]
    )
    lengths = np.repeat([leg.length / n for leg, n in zip(legs, counts, strict=True)], counts)
    if gaps:
        solid = ~np.any([gap.covers(stations, 0.005) for gap in gaps], axis=0)
        stations, lengths = (stations[solid], lengths[solid]) if solid.any() else (stations, lengths)
    points, values = loads.lumped(0.05)
    on_stations = summed(_nearest_stations(points, stations, legs), values, len(stations))
    within = squared_distances(stations, stations) <= window**2 / 4
    means = within @ on_stations / np.maximum(bearing := within @ lengths, least)[:, None]
    heaviest = means.sum(axis=1).argmax()
    return Peak(means[heaviest], float(bearing[heaviest]))


def at_foot(member: Member | None, loads: Loads) -> Loads:
    """The takedown sends load straight down a wall. In truth each peak spreads, by 30° to either side."""
    if not isinstance(member, Wall) or len(loads.start) < 2:
        return loads
    centres, lengths = loads.centres, np.hypot(*(loads.end - loads.start).T) + 1e-9
    reach = (member.top - member.bottom) / math.sqrt(3)
    shares = (squared_distances(centres, centres) <= reach**2) * lengths
    # Each row gives and takes alike, so that an even load stays even up to the wall's ends.
    shares /= max(2 * reach + lengths.max(), shares.sum(axis=1).max())
    shares[np.diag_indices_from(shares)] += 1 - shares.sum(axis=1)
    return loads._replace(values=shares.T @ loads.values)


def over_opening(wall: Wall, opening: Strip, height: float, path: LoadPath) -> Loads:
    """Staged loads on a lintel with this height of wall over it. Floors count if the arch cannot form."""
    rise = _ARCH * opening.length
    weight = (wall.weight_kN + wall.finishes_kN) / max(wall.volume_m3, 1e-9) * wall.thickness
    own = np.array([[weight * min(height, 2 * rise / 3) * opening.length, 0.0, 0.0]])
    batches = [Loads.uniform(np.array([opening.start]), np.array([opening.end]), own)]
    if height < rise + 0.1 and (received := list(path.received(wall.id).values())):
        loads = Loads.joined(received)
        first, last = ((ends - opening.start) @ opening.direction for ends in (loads.start, loads.end))
        near = (np.maximum(first, last) >= 0) & (np.minimum(first, last) <= opening.length)
        points, values = loads.rows(near).lumped(0.1)
        over = opening._replace(width=opening.width + 0.6).covers(points)
        if over.any():
            batches.append(Loads.points(points[over], np.maximum(values[over] @ path.cases.staged, 0.0)))
    return Loads.joined(batches)
