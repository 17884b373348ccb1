"""Which bays get crossed braces. Rough forces choose them; the analysis of the whole building then designs them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.codes.editions import concrete_code, seismic_code, wind_code
from design.codes.seismic.interface import Traits
from design.codes.wind.interface import Face
from design.loadpath.path import LoadPath
from design.model.members import Column, Wall
from design.model.nearby import near_pairs
from design.model.plan import XY, Strip, clusters
from design.model.settings import Settings
from design.options.floors import is_core
from design.options.layout import Layout

_WEIGHT_KN_M2, _ULTIMATE_KN_M2 = 7.5, 13.0  # of a composite floor with its walls
_WALL_SHEAR_MPA = 2.0
_BAY_KN = 600.0
_UPLIFT_KN, _HELD_DOWN_KN = 250.0, 100.0  # what a column's footing holds down, and each storey on it
_SHORTEST_BAY, _LONGEST_BAY, _SAME_COLUMN = 1.8, 10.0, 0.5


class Bay(NamedTuple):
    """Two columns in plan, the level of the foot of each, and the top of the floor that they hold."""

    ends: tuple[XY, XY]
    feet: XY
    top: float

    @property
    def axis(self) -> Strip:
        return Strip(*self.ends, 0.0)


class Bracing(NamedTuple):
    """`lacking` names the axes along which a storey has neither walls enough nor a bay to brace."""

    bays: list[Bay]
    lacking: str


class _Demand(NamedTuple):
    """On one storey from all that is above it, along one axis."""

    gravity: float
    shear: float
    moment: float
    height: float
    storeys: int


def _demand(layout: Layout, layouts: Sequence[Layout], axis: int, ground: float, settings: Settings) -> _Demand:
    above = [o for o in layouts if o.floor.top > layout.floor.top - 0.5 and o.outline.intersects(layout.outline)]
    area, top = sum(other.outline.area for other in above), max(other.floor.top for other in above)
    (x0, y0, x1, y1), whole, height = layout.outline.bounds, top - ground, top - layout.floor.top + 3.0
    shear, width, depth = _ULTIMATE_KN_M2 * area / 200, (y1 - y0, x1 - x0)[axis], (x1 - x0, y1 - y0)[axis]
    period = 0.05 * whole**0.75
    if wind := wind_code(settings):
        face = Face(whole, width, depth, period, period, _WEIGHT_KN_M2 * area / 10 / height)
        shear += 1.5 * float(wind.gust(face, np.array([whole])).drag[0]) * width * (height - 1.5)
    if quake := seismic_code(settings):
        factors = quake.factors(Traits(whole, len(above), 3, 0.0, False, True, True, "bracing"))
        shear = max(shear, 1.25 * quake.spectrum(period, factors) * _WEIGHT_KN_M2 * area)
    storeys = len({round(other.floor.top) for other in above})
    return _Demand(_ULTIMATE_KN_M2 * area, shear, shear * (2 * height + 3) / 3, height, storeys)


def _inertia(walls: Sequence[Wall], axis: int) -> float:
    """Walls that meet count half of what they gain by acting together."""
    total = 0.0
    for group in clusters(len(walls), near_pairs(walls, walls, 0.05, 0.0)):
        legs = [leg for i in group for leg in walls[i].legs]
        areas, places = np.array([leg.length * leg.width for leg in legs]), np.array([leg.centre[axis] for leg in legs])
        total += sum(leg.width * leg.length**3 * leg.direction[axis] ** 2 / 12 for leg in legs)
        total += float(areas @ (places - np.average(places, weights=areas)) ** 2) / 2
    return total


def _sides_to_brace(layout: Layout, demand: _Demand, axis: int, settings: Settings) -> tuple[int, ...]:
    """Both, unless walls are stiff (EN 1992-1-1 5.8.3.3) and strong enough. Walls all to one side leave the other."""
    walls = layout.floor.cores
    legs = [leg for wall in walls for leg in wall.legs if abs(leg.direction[axis]) > 0.5]
    stiffness = 1000 * concrete_code(settings).modulus / 1.2 * _inertia(walls, axis)
    stiff = demand.gravity <= 0.62 * demand.storeys / (demand.storeys + 1.6) * stiffness / demand.height**2
    strong = demand.shear <= 1000 * _WALL_SHEAR_MPA * sum(leg.length * leg.width for leg in legs)
    if settings.composite.stability == "bracing" or not (stiff and strong):
        return -1, 1
    low, high = layout.outline.bounds[1 - axis :: 2]
    places = [(2 * leg.centre[1 - axis] - low - high) / (high - low) for leg in legs]
    return tuple(side for side in (-1, 1) if max(side * place for place in places) < -0.35)


class _Chooser:
    def __init__(self, layouts: Sequence[Layout], path: LoadPath) -> None:
        self._ground, members = path.network.ground, path.members.values()
        self._met: dict[XY, set[int]] = {}
        posts = {post for layout in layouts for post in layout.posts}
        self._stacks = [(c.head, c.bottom, c.top) for c in members if isinstance(c, Column)]
        self._stacks += [(post.at, post.bottom, post.top) for post in posts]
        self._places = np.array([stack[0] for stack in self._stacks]).reshape(-1, 2)
        self._plates = list({getattr(m, "plate", m) for m in members if m.kind == "slab"})
        self._infill = [m for m in members if isinstance(m, Wall) and not is_core(m)]
        self._tree = shapely.STRtree([wall.footprint for wall in self._infill])

    def _lowest(self, at: XY, top: float) -> float:
        """How far down there is an unbroken column."""
        near = np.flatnonzero(np.linalg.norm(self._places - at, axis=1) < _SAME_COLUMN).tolist()
        for _, bottom, head in sorted((self._stacks[i] for i in near), key=lambda stack: -stack[2]):
            top = bottom if bottom < top <= head + 0.9 else top
        return top

    def _floors_at(self, end: XY) -> set[int]:
        if end not in self._met:
            near = shapely.dwithin([plate.footprint for plate in self._plates], shapely.Point(end), 0.6)
            self._met[end] = set(np.flatnonzero(near).tolist())
        return self._met[end]

    def _bay(self, ends: tuple[XY, XY], top: float) -> Bay | None:
        """It comes down to the next floor that both of its columns meet."""
        lowest = [self._lowest(end, top) for end in ends]
        met = (self._plates[i].top for i in self._floors_at(ends[0]) & self._floors_at(ends[1]))
        below = max([self._ground.level, *(level for level in met if level < top - 1.8)])
        feet = max(lowest[0], below), max(lowest[1], below)
        return Bay(ends, feet, top) if max(feet) < min(top - 1.8, below + 1.0) else None

    def bays(self, layout: Layout) -> Iterator[Bay]:
        columns = np.array([*(c.head for c in layout.floor.columns), *(p.at for p in layout.posts)]).reshape(-1, 2)
        for bar in (bar for bar in layout.bars if bar.kind == "girder" and len(columns)):
            along, across = (np.array(v) for v in zip(*map(bar.axis.locate, columns.tolist()), strict=True))
            on = np.flatnonzero((np.abs(across) < 0.05) & (along > -0.05) & (along < bar.axis.length + 0.05))
            if len(on) > 1 and _SHORTEST_BAY <= np.ptp(along[on]) <= _LONGEST_BAY:
                first, last = sorted(tuple(columns[i].tolist()) for i in on[along[on].argsort()[[0, -1]]])
                yield from filter(None, [self._bay((first, last), layout.floor.top)])

    def drawbacks(self, bay: Bay, axis: int, side: int, layout: Layout) -> tuple[bool, float, XY]:
        """Best on columns that reach the ground, near the edge, inside a blind wall, and of a middling length."""
        planted = not all(self._ground.is_low(self._lowest(end, bay.top)) for end in bay.ends)
        low, high = layout.outline.bounds[1 - axis :: 2]
        inward = 1 - side * (2 * bay.axis.centre[1 - axis] - low - high) / (high - low)
        line, height = bay.axis._replace(width=0.5).outline(), bay.top - max(bay.feet)
        walls = (self._infill[i] for i in self._tree.query(line, "intersects").tolist())
        solid = sum(
            wall.solid.volume / wall.footprint.area**2 * wall.footprint.intersection(line).area ** 2 / wall.thickness
            for wall in walls
            if wall.bottom < bay.top - height / 2 < wall.top and wall.thickness > 0.01
        )
        hidden, squat = min(solid / height / bay.axis.length, 1.0), min(bay.axis.length / height / 1.5, 1.0)
        return planted, round(inward - 0.5 * hidden - 0.6 * squat + bay.axis.length / 30, 2), bay.axis.centre


def _is_under(bay: Bay, upper: Bay) -> bool:
    in_line = all(math.dist(*pair) < _SAME_COLUMN for pair in zip(bay.ends, upper.ends, strict=True))
    return in_line and abs(max(upper.feet) - bay.top) < 1.0


def choose_bracing(layouts: Sequence[Layout], path: LoadPath, settings: Settings) -> Bracing:
    """From the top down, so that a braced bay goes on to the ground."""
    if settings.composite.stability == "walls" or (
        settings.composite.stability == "auto" and settings.steel.joints == "rigid"
    ):
        return Bracing([], "")
    chooser, chosen, lacking = _Chooser(layouts, path), list[Bay](), set[str]()
    for layout in layouts:
        bays = list(chooser.bays(layout))
        for axis in (0, 1):
            demand = _demand(layout, layouts, axis, path.network.ground.level, settings)
            spare = [bay for bay in bays if abs(bay.axis.direction[axis]) > 0.7]
            own = [bay for bay in spare if any(_is_under(bay, upper) for upper in chosen)]
            middle, sides = (
                sum(layout.outline.bounds[1 - axis :: 2]) / 2,
                _sides_to_brace(layout, demand, axis, settings),
            )
            for side in sides:
                half = [bay for bay in spare if side * (bay.axis.centre[1 - axis] - middle) > -0.01]
                for bay in sorted(half, key=lambda bay: chooser.drawbacks(bay, axis, side, layout)):
                    lengths = [other.axis.length for other in own if other in half]
                    uplift = _UPLIFT_KN + _HELD_DOWN_KN * demand.storeys
                    if len(lengths) * _BAY_KN >= demand.shear / 2 and sum(lengths) * uplift >= demand.moment / 2:
                        break
                    own += [bay] * (bay not in own)
            lacking.update("xy"[axis] * (len(sides) == 2 and not own))
            chosen += [bay for bay in own if bay not in chosen]
    return Bracing(chosen, " and ".join(sorted(lacking)))
