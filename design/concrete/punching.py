"""Punching of a slab or a footing by a column or a wheel."""

import math
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.codes.interface import Punch
from design.concrete.context import Context
from design.concrete.sections import Rules
from design.concrete.slab_actions import WHEEL
from design.detailing.shapes import pin
from design.loadpath.panels import Panel
from design.loads.cases import GAMMA_Q
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, all_hold
from design.model.lays import Pins
from design.model.members import Column, Drop
from design.model.memory import remembered
from design.model.plan import Strip, polygons_of, without_holes

THINNEST_WITH_LINKS = 0.2
_WIDEST_NOTCH = 3.0
_VOID_REACH = 5.2  # six effective depths, in thicknesses


def outline_of(column: Column) -> BaseGeometry:
    return _outline(column.section, column.shape == "round")


@lru_cache(maxsize=1024)
def _outline(section: Strip, is_round: bool) -> BaseGeometry:
    return shapely.Point(section.centre).buffer(section.width / 2) if is_round else section.outline()


@remembered(512)
def perimeter_share(loaded: BaseGeometry, plan: BaseGeometry) -> Callable[[float], float]:
    """How much of a perimeter round a loaded area lies in the concrete, and not past an edge or over a void."""

    clear = (
        plan.boundary.distance(loaded)
        if isinstance(plan, shapely.Polygon | shapely.MultiPolygon) and plan.contains(loaded)
        else 0.0
    )

    @cache
    def share(distance: float) -> float:
        if 0 < distance < clear:
            return 1.0
        ring = loaded.buffer(distance, quad_segs=4).boundary
        return max(round(ring.intersection(plan).length / ring.length, 4), 0.05)

    return share


def voids_in(plan: BaseGeometry) -> list[shapely.Polygon]:
    """Its holes, and the notches in its edge."""
    filled = without_holes(plan)
    closed = filled.buffer(_WIDEST_NOTCH / 2, join_style="mitre").buffer(-_WIDEST_NOTCH / 2, join_style="mitre")
    return polygons_of(closed.difference(plan), 0.005)


def _unshaded(loaded: BaseGeometry, plan: BaseGeometry, voids: Sequence[BaseGeometry], h: float) -> BaseGeometry:
    """The slab, less what lies between the tangents to each void near a loaded area (EN 1992-1-1 6.4.2)."""
    near = [void for void in voids if void.distance(loaded) < _VOID_REACH * h]
    return _less_shadows(loaded, plan, near) if near else plan


@remembered(256)
def _less_shadows(loaded: BaseGeometry, plan: BaseGeometry, voids: Sequence[BaseGeometry]) -> BaseGeometry:
    centre = shapely.get_coordinates(loaded.centroid)[0]
    for void in voids:
        # A slab may be drawn with a hole for its column.
        for part in polygons_of(void.difference(loaded.buffer(0.02)), 0.005):
            rays = shapely.get_coordinates(part.exterior) - centre
            way = rays.mean(axis=0) / max(float(np.hypot(*rays.mean(axis=0))), 1e-9)
            along, across = rays @ way, rays @ (-way[1], way[0])
            if along.min() > math.sqrt(loaded.area):
                # A void that is longer than it is wide counts as √(length·width) wide.
                across *= math.sqrt(max(np.ptp(along) / max(np.ptp(across), 1e-3), 1.0))
                rays = np.outer(along, way) + np.outer(across, (-way[1], way[0]))
            tips = centre + 100 * rays / np.maximum(np.hypot(*rays.T), 1e-9)[:, None]
            shadows = [shapely.multipoints([centre, *pair]).convex_hull for pair in pairwise(tips)]
            plan = plan.difference(shapely.union_all([shadow for shadow in shadows if shadow.area > 1e-6]))
    return plan


def counted_depth(drop: Drop, column: Column, plan: BaseGeometry, d: float) -> float:
    """A drop adds to the slab's depth as far as the perimeter at twice that depth still lies in it."""
    edge = drop.plan.boundary.difference(plan.boundary.buffer(0.02))
    return 0.0 if edge.is_empty else min(drop.depth, edge.distance(outline_of(column)) / 2 - d)


def at_drop(drop: Drop, inner: Punch, plan: BaseGeometry, voids: Sequence[BaseGeometry], h: float) -> Punch:
    return Punch(drop.plan.length, perimeter_share(drop.plan, _unshaded(drop.plan, plan, voids, h)), inner.load)


def at_column(
    column: Column, plan: BaseGeometry, voids: Sequence[BaseGeometry], load: float, h: float, supporting: bool
) -> Punch:
    """The moment that a supporting column takes raises its load by 1.15, or 1.4 at an edge and 1.5 at a corner."""
    loaded = outline_of(column)
    inside = perimeter_share(loaded, plan)(max(2 * h, 0.5))
    factor = 1.0 if not supporting else 1.15 if inside > 0.85 else 1.4 if inside > 0.47 else 1.5
    return Punch(loaded.length, perimeter_share(loaded, _unshaded(loaded, plan, voids, h)), lambda _: factor * load)


def on_soil(column: Column, plan: BaseGeometry, load: float, pressure: float) -> Punch:
    """The soil's pressure inside a perimeter carries its part of the load straight down."""
    loaded = outline_of(column)

    def left(distance: float) -> float:
        return max(load - pressure * loaded.buffer(distance, quad_segs=4).intersection(plan).area, 0.0)

    return Punch(loaded.length, perimeter_share(loaded, plan), left, on_soil=True)


def resisted(punch: Punch, where: str, h: float, d: float, steel: float, rules: Rules) -> tuple[list[Check], list[Bar]]:
    """By the concrete alone, or with rings of pins in a slab that is thick enough to anchor them."""
    checks, bars = rules.code.punching(punch, h, d, steel), []
    if not all_hold(checks) and h >= THINNEST_WITH_LINKS - 1e-6:
        checks, reach, area = rules.code.punching_links(punch, h, d, steel)
        step, diameter = math.floor(75 * d) / 100, 8 if h < 0.3 else 10
        rings = tuple(d / 2 + i * step for i in range(max(math.ceil((reach - d / 2) / step), 1) + 1))
        girths = ((punch.face + 2 * math.pi * ring) * punch.share(ring) for ring in rings)
        count = sum(math.ceil(max(area * step / bar_area_cm2(diameter), girth / (1.5 * d))) for girth in girths)
        place = f"rings {step * 100:g} cm apart, out to {reach:.2f} m"
        bars = [pin(f"punching, {where}", diameter, count, h - 2 * rules.cover, place, Pins(h, rings=rings))]
    return [check.at(where) for check in checks], bars


def under_wheel(panel: Panel, d: float, steel: float, context: Context) -> tuple[Check, ...]:
    """In a joist floor the wheel stands on the topping."""
    load = GAMMA_Q * context.path.floors[panel.id].use.wheel_kN
    if math.isclose(load, 0):
        return ()
    punch = Punch(2 * sum(WHEEL), lambda _: 1.0, lambda _: load)
    return tuple(check.at("under a wheel") for check in context.code.punching(punch, panel.flange, d, steel))
