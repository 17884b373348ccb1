"""Secondary beams across each bay, as far apart as the deck spans, in the direction that costs less."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.estimate.rates import PriceList
from design.model.plan import XY, Strip, enclosing_strip, sides_of
from design.model.rolled import series
from design.model.settings import Settings
from design.options.grid import SHORTEST, Bar, Grid, line_of, stretches
from design.sizing.profiles import SHALLOWEST_BEAM

# What a slab adds to a steel beam's strength and stiffness, and the bare steel's share of the load. For a first cost.
_STRONGER, _STIFFER, _WET = 1.6, 2.6, 0.3


class Loading(NamedTuple):
    """The ultimate load on a bay, and the span of its deck."""

    kN_m2: float
    deck_span: float


LoadingOf = Callable[[shapely.Polygon], Loading]


class Laid(NamedTuple):
    """One way of filling a bay. `spacing` is the widest that the deck spans."""

    way: XY
    beams: list[Strip]
    spacing: float


class Costing:
    """The rough cost of a beam, from its span and its ultimate moment."""

    def __init__(self, prices: PriceList, settings: Settings) -> None:
        steel, profiles = settings.steel, [p for p in series("IPE", "HE") if p.h >= SHALLOWEST_BEAM]
        rate = {code: float(found.price) for code, found in prices.rates.items()}
        by_kg = rate.get("steel.section", 1e6) + rate.get("connections.steel", 0) * steel.connections_percent / 100
        by_m2 = rate.get("coating.paint", 0) + rate.get("coating.fire", 0) * (settings.design.fire_minutes > 0)
        self._per_m = np.array([by_kg * p.kg_m + by_m2 * (p.girth - p.b) for p in profiles])
        self._moments = np.array([_STRONGER * 1000 * steel.fy_MPa * p.y.plastic for p in profiles])
        soft = 5 / 48 / 1.4 * (_WET + (1 - _WET) / _STIFFER) * steel.span_over_sag / 210e6
        self._stiff = np.array([p.y.inertia / soft for p in profiles])

    def __call__(self, span: float, moment: float) -> float:
        fits = (self._moments >= moment) & (self._stiff >= moment * span)
        return span * float(self._per_m[fits].min() if fits.any() else 2 * self._per_m.max())


def _fill(face: shapely.Polygon, slab: shapely.Geometry, way: XY, deck_span: float) -> Laid:
    """Evenly between the sides that run this way, and only under the slab."""
    (x0, y0, x1, y1), axis = face.bounds, Strip((0.0, 0.0), way, 0.0)
    offsets = [axis.locate(point)[1] for point in face.exterior.coords]
    marks = [min(offsets), max(offsets)]
    for side in sorted(sides_of(face.exterior), key=lambda side: -round(side.length, 2)):
        offset = axis.locate(side.centre)[1]
        if side.length > 1 and abs(np.dot(side.direction, way)) > 0.995:
            marks += [offset] * all(abs(offset - mark) > SHORTEST for mark in marks)
    places, spacing = [], 0.0
    for low, high in pairwise(sorted(marks)):
        count = max(math.ceil((high - low) / deck_span - 1e-3), 1)
        places += [low + (high - low) * i / count for i in range(1, count + 1)]
        spacing = max(spacing, (high - low) / count)
    middle, half, beams = axis.locate(((x0 + x1) / 2, (y0 + y1) / 2))[0], math.hypot(x1 - x0, y1 - y0), []
    inner = face.buffer(-0.05, join_style="mitre")
    for place in places[:-1]:
        line = Strip(axis.at(middle - half, place), axis.at(middle + half, place), 0.0)
        for low, high in stretches(line, line_of(line).intersection(inner)):
            beam = Strip(line.at(low - 0.05), line.at(high + 0.05), 0.0)
            beams += [beam] * (beam.length >= SHORTEST and line_of(beam).intersection(slab).length > beam.length / 4)
    return Laid(way, beams, spacing)


def _fillings(face: shapely.Polygon, slab: shapely.Geometry, deck_span: float, main: Sequence[XY]) -> list[Laid]:
    """Along the main direction nearest to each long side. If the deck spans it alone, that is the only way."""
    ways: list[XY] = []
    for side in sorted(sides_of(face.exterior), key=lambda side: -round(side.length, 2)):
        cosine, nearest = max((abs(np.dot(side.direction, way)), way) for way in main)
        own = nearest if cosine > 0.9 else side.direction
        ways += [own] * all(abs(np.dot(own, way)) < 0.98 for way in ways)
    found = [_fill(face, slab, way, deck_span) for way in ways[:3]]
    return [laid for laid in found if not laid.beams and laid.spacing <= deck_span + 0.01][:1] or found


def _cost(grid: Grid, bays: Sequence[tuple[shapely.Polygon, Loading, Laid]], costing: Costing) -> float:
    """Of the secondary beams, and of the beams round the bays under what this choice brings them."""
    total, centres, loads = 0.0, [], []
    for face, (load, _), (way, beams, spacing) in bays:
        total += sum(costing(beam.length, load * spacing * beam.length**2 / 8) for beam in beams)
        sides = sides_of(face.exterior)
        sines = [abs(side.direction[0] * way[1] - side.direction[1] * way[0]) for side in sides]
        across = sum(side.length * sine for side, sine in zip(sides, sines, strict=True))
        # A girder's moment from beams at even spacings is near that of the same load spread along it.
        carried = load * face.area / across * bool(beams)
        centres += [side.centre for side in sides]
        loads += [s.length * (carried * n + load * spacing / 2 * (n < 0.1)) for s, n in zip(sides, sines, strict=True)]
    on_bars = np.bincount(grid.distances(np.array(centres)).argmin(axis=1), loads, len(grid.bars))
    pairs = ((bar.axis.length, load) for bar, load in zip(grid.bars, on_bars.tolist(), strict=True) if bar.rank >= 0)
    return total + sum(costing(length, load * length / 8) for length, load in pairs)


def _bays(grid: Grid, loading: LoadingOf, ways: Sequence[XY]) -> Iterator[tuple[shapely.Polygon, Loading, list]]:
    for face in grid.faces():
        slab = face.intersection(grid.slab)
        if slab.area > 0.5 and enclosing_strip(slab).width > 0.6:
            own = loading(face)
            yield face, own, _fillings(face, slab, own.deck_span, ways)


def lay_secondaries(grid: Grid, loading: LoadingOf, ways: Sequence[XY], chosen: str, costing: Costing) -> None:
    """A floor has one direction. Each bay follows whichever of its sides is nearest to it."""
    if not (bays := list(_bays(grid, loading, ways))):
        return
    options = [
        [(face, own, max(found, key=lambda laid: round(abs(laid.way[axis]), 2))) for face, own, found in bays]
        for axis in (0, 1)
        if chosen in ("cheaper", "xy"[axis])
    ]
    best = min(options, key=lambda option: round(_cost(grid, option, costing), 2))
    rank = max(bar.rank for bar in grid.bars) + 2
    grid.add(*(Bar(beam.start, beam.end, "secondary beam", rank) for *_, laid in best for beam in laid.beams))
