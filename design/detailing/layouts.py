"""The ways to lay bars in a beam, a slab or a column, from the lightest up."""

import math
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from design.model.bars import bar_area_cm2

_BEAM_BARS = (10, 12, 14, 16, 20, 25, 32)
_RIB_BARS = (8, 10, 12, 14, 16)
_FINE_AGGREGATE = 0.015
_COLUMN_BARS = (12, 14, 16, 20, 25, 32)
_MAT_BARS = (6, 8, 10, 12, 14, 16, 20, 25, 32)
_MAT_SPACINGS = (0.33, 0.30, 0.25, 0.22, 0.20, 0.18, 0.15, 0.12, 0.10)
_WIDEST_APART = 0.2
_MOST_LAYERS = 3


class Layers(NamedTuple):
    """Bars along one face of a beam: a first layer, and `extra` bars behind it. `centre` is from the links."""

    area: float
    count: int  # type: ignore[assignment]
    diameter: int
    extra: int
    extra_diameter: int
    centre: float

    @property
    def first_area(self) -> float:
        return self.count * bar_area_cm2(self.diameter)


def clear_gap(diameter_mm: int, aggregate: float) -> float:
    """Between bars side by side, so that the concrete can pass."""
    return max(diameter_mm / 1000, 1.5 * aggregate)


def _layers(count: int, diameter: int, extra: int, extra_diameter: int, aggregate: float) -> Layers:
    first, one = count * bar_area_cm2(diameter), bar_area_cm2(extra_diameter)
    pitch = diameter / 1000 + max(diameter / 1000, aggregate)
    behind = sum(one * pitch * (1 + i // count) for i in range(extra))
    area = first + extra * one
    return Layers(area, count, diameter, extra, extra_diameter, diameter / 2000 + behind / area)


@lru_cache(maxsize=1024)
def beam_layers(width: float, depth: float, aggregate: float) -> tuple[Layers, ...]:
    """Every layout that fits a width and a depth inside the links. Empty if not even two bars do."""
    least = max(math.ceil(width / _WIDEST_APART - 1e-6) + 1, 2)
    found = []
    for (size, diameter), count in product(enumerate(_BEAM_BARS), range(least, 2 * least + 1)):
        if count * diameter / 1000 + (count - 1) * clear_gap(diameter, aggregate) > width + 1e-6:
            continue
        found.append(_layers(count, diameter, 0, diameter, aggregate))
        # A second layer costs depth and labour, so it is not used to save a size of thin bars.
        for extra in {2, count, count * (_MOST_LAYERS - 1)} if diameter >= 14 else ():
            for thinner in _BEAM_BARS[size - (extra <= count) : size + 1]:
                found.append(_layers(count, diameter, extra, thinner, aggregate))
    fitting = [layers for layers in found if layers.centre <= 0.25 * depth]
    return tuple(sorted(fitting, key=lambda layers: (layers.area * (1.06 if layers.extra else 1.0), layers.count)))


@lru_cache(maxsize=1024)
def rib_layers(width: float, depth: float) -> tuple[Layers, ...]:
    """One to three bars, for a rib or a lintel that is cast in fine concrete."""
    found = []
    for diameter, (count, extra) in product(_RIB_BARS, ((1, 0), (2, 0), (2, 1))):
        if count * diameter / 1000 + (count - 1) * clear_gap(diameter, _FINE_AGGREGATE) <= width + 1e-6:
            found.append(_layers(count, diameter, extra, diameter, _FINE_AGGREGATE))
    fitting = (layers for layers in found if layers.centre <= 0.3 * depth)
    return tuple(sorted(fitting, key=lambda layers: layers.area * (1.1 if layers.extra else 1.0)))


class Mat(NamedTuple):
    """Parallel bars. `area` is in cm² per metre."""

    area: float
    diameter: int
    spacing: float


@lru_cache(maxsize=1024)
def mats(thinnest: int, thickest: float, widest: float) -> tuple[Mat, ...]:
    diameters = [d for d in _MAT_BARS if thinnest <= d <= max(thickest, thinnest)]
    spacings = [s for s in _MAT_SPACINGS if s <= max(widest + 1e-9, _MAT_SPACINGS[-1])]
    return tuple(sorted(Mat(bar_area_cm2(d) / s, d, s) for d, s in product(diameters, spacings)))


class Cage(NamedTuple):
    """A column's bars. A round column has `along_a` bars in all, and `along_b` 0."""

    area: float
    count: int  # type: ignore[assignment]
    diameter: int
    along_a: int
    along_b: int

    def places(self, a: float, b: float) -> tuple[tuple[float, float], ...]:
        """From the column's centre, where `a` and `b` are its sides inside the cover."""
        u, v = (side / 2 - (tie_diameter(self.diameter) + self.diameter / 2) / 1000 for side in (a, b))
        if not self.along_b:
            turns = (2 * math.pi * i / self.count for i in range(self.count))
            return tuple((u * math.cos(turn), u * math.sin(turn)) for turn in turns)
        m, n = self.along_a - 1, self.along_b - 1
        grid = product(range(m + 1), range(n + 1))
        return tuple((u * (2 * i / m - 1), v * (2 * j / n - 1)) for i, j in grid if i in (0, m) or j in (0, n))


def tie_diameter(main_mm: int) -> int:
    return next(size for size in (6, 8, 10, 12) if 3 * size >= main_mm)


def _bars_along(length: float, widest: float, diameter: int, aggregate: float) -> range:
    """How many spaces a length can be cut into."""
    most = int(length / (diameter / 1000 + clear_gap(diameter, aggregate) + 0.01))
    least = max(math.ceil(length / widest - 1e-6), 1)
    return range(least, min(most, least + 6) + 1)


@lru_cache(maxsize=1024)
def cages(a: float, b: float, is_round: bool, widest: float, aggregate: float) -> tuple[Cage, ...]:
    """`a` and `b` are the sides inside the cover."""
    found = []
    for diameter in _COLUMN_BARS:
        one, inset = bar_area_cm2(diameter), (diameter + 2 * tie_diameter(diameter)) / 1000
        if is_round:
            ring = math.pi * (a - inset)
            counts = _bars_along(ring, min(widest, max(ring, 0.01) / 6), diameter, aggregate)
            found += [Cage(count * one, count, diameter, count, 0) for count in counts]
            continue
        for m, n in product(*(_bars_along(side - inset, widest, diameter, aggregate) for side in (a, b))):
            # Bars are shared about evenly between the faces.
            if m >= n >= m * b / a - 1.5:
                found.append(Cage(2 * (m + n) * one, 2 * (m + n), diameter, m + 1, n + 1))
    return tuple(sorted(found, key=lambda cage: (cage.area * (1 + 0.01 * cage.count), cage.count)))
