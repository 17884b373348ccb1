"""Punching of a slab or a footing by a column or a wheel."""

import math
from collections.abc import Callable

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
from design.model.members import Column

THINNEST_WITH_LINKS = 0.2


def outline_of(column: Column) -> BaseGeometry:
    section = column.section
    return shapely.Point(section.centre).buffer(section.width / 2) if column.shape == "round" else section.outline()


def perimeter_share(loaded: BaseGeometry, plan: BaseGeometry) -> Callable[[float], float]:
    """How much of a perimeter round a loaded area lies in the concrete, and not past an edge or over a void."""

    def share(distance: float) -> float:
        ring = loaded.buffer(distance, quad_segs=4).boundary
        return max(round(ring.intersection(plan).length / ring.length, 4), 0.05)

    return share


def at_column(column: Column, plan: BaseGeometry, load: float, h: float, supporting: bool) -> Punch:
    """The moment that a supporting column takes raises its load by 1.15, or 1.4 at an edge and 1.5 at a corner."""
    loaded = outline_of(column)
    share = perimeter_share(loaded, plan)
    inside = share(max(2 * h, 0.5))
    factor = 1.0 if not supporting else 1.15 if inside > 0.85 else 1.4 if inside > 0.47 else 1.5
    return Punch(loaded.length, share, lambda _: factor * load)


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
        rings = (d / 2 + i * step for i in range(max(math.ceil((reach - d / 2) / step), 1) + 1))
        girths = ((punch.face + 2 * math.pi * ring) * punch.share(ring) for ring in rings)
        count = sum(math.ceil(max(area * step / bar_area_cm2(diameter), girth / (1.5 * d))) for girth in girths)
        place = f"rings {step * 100:g} cm apart, out to {reach:.2f} m"
        bars = [pin(f"punching, {where}", diameter, count, h - 2 * rules.cover, place)]
    return [check.at(where) for check in checks], bars


def under_wheel(panel: Panel, d: float, steel: float, context: Context) -> tuple[Check, ...]:
    """In a joist floor the wheel stands on the topping."""
    load = GAMMA_Q * context.path.floors[panel.id].use.wheel_kN
    if math.isclose(load, 0):
        return ()
    punch = Punch(2 * sum(WHEEL), lambda _: 1.0, lambda _: load)
    return tuple(check.at("under a wheel") for check in context.code.punching(punch, panel.flange, d, steel))
