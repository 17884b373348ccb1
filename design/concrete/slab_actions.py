"""Moments and shear in a rectangular panel, as if its edges were free to turn."""

import math
from typing import NamedTuple

import numpy as np

from design.analysis.plates import patch_moments
from design.codes.interface import ConcreteCode
from design.concrete.context import Context
from design.concrete.sections import Moments
from design.loadpath.loads import Loads
from design.loadpath.panels import Panel
from design.loadpath.rectangles import Rectangle
from design.loads.cases import FACTORS, GAMMA_G, GAMMA_Q
from design.model.memory import remembered
from design.model.plan import Array, Strip

HANDRAIL_KNM = 1.0  # 1 kN/m pushed outwards, one metre up
_PATCH = 0.3
WHEEL = 0.14, 0.10


class SlabActions(NamedTuple):
    """Per metre. `root` is a bearing side at one end of the main span, `lx`. `stages` split the main moment."""

    root: int
    lx: float
    ly: float
    main: Moments
    cross: Moments
    stages: Array
    shear: float
    moderate: bool
    point_loads: bool


def strip_effects(
    span: float, width: float, at: Array, loads: Array, cantilever: bool, spread: float = 1.2
) -> tuple[Array, Array]:
    """The largest moment and shear in any metre of a one-way slab, for each column of point loads.

    `at` is along the span, then across it. A load spreads sideways the more, the further it is from a support.
    """
    x, y = np.clip(at[:, 0], 0, span), np.clip(at[:, 1], 0, width)
    half = _PATCH / 2 + (0.5 * x if cantilever else spread * x * (1 - x / span))
    low, high = np.maximum(y - half, 0), np.minimum(y + half, width)
    band = min(1.0, width)
    starts = np.linspace(0, width - band, int(width / 0.25) + 1)[:, None]
    shares = np.maximum(np.minimum(high, starts + band) - np.maximum(low, starts), 0) / (high - low) / band
    if cantilever:
        return ((shares * x) @ loads).max(axis=0), (shares @ loads).max(axis=0)
    stations = np.linspace(0, span, 13)[1:-1, None, None]
    moments = (np.minimum(x * (span - stations), stations * (span - x)) / span * shares) @ loads
    ends = (np.array([x / span, 1 - x / span])[:, None, :] * shares) @ loads
    return moments.max(axis=(0, 1)), ends.max(axis=(0, 1))


def standing_loads(panel: Panel, line: Strip, context: Context) -> tuple[Array, Array]:
    """What stands on a panel: its places, to the left of a line and along it, and its staged loads."""
    received = list(context.path.received(panel.id).values())
    if not received:
        return np.zeros((0, 2)), np.zeros((0, 3))
    points, values = Loads.joined(received).lumped(0.25)
    dx, dy = line.direction
    return (points - line.start) @ np.array([(-dy, dx), (dx, dy)]).T, np.maximum(
        values @ context.path.cases.staged, 0.0
    )


def spread_load(panel: Panel, context: Context) -> Array:
    """Staged, per m² of plan."""
    load = context.own(panel) @ context.path.cases.staged / panel.area
    # Where a panel gave its concrete over the beams to them, its own weight per m² is still the slab's.
    load[0] = max(load[0], panel.dead_kN_m2)
    return load


def wheel_moment(panel: Panel, span: float, cantilever: bool, context: Context) -> float:
    """Unfactored, per metre: each way under a wheel at mid-span, or at the root for one at the tip."""
    wheel, radius = context.path.floors[panel.id].use.wheel_kN, 0.56 * (min(WHEEL) + panel.thickness)
    return wheel * (0.5 if cantilever else (max(math.log(2 * span / (math.pi * radius)), 0.0) + 1) / (4 * math.pi))


def _worse(ultimate: Array, service: Array, wheel: float) -> Moments:
    """From staged moments. A wheel acts in place of the spread imposed load. Like panels get the very same figures."""
    (*dead, live), (*lasting, passing) = ultimate.tolist(), service.tolist()
    moments = GAMMA_G * sum(dead) + GAMMA_Q * max(live, wheel), sum(lasting) + max(passing, wheel)
    return Moments(round(moments[0], 8), round(moments[1], 8))


def slab_actions(panel: Panel, rectangle: Rectangle, context: Context) -> SlabActions:
    root = min(rectangle.bearing, key=lambda side: round(rectangle.span_between(side), 3))
    lx, ly = rectangle.span_between(root), rectangle.sides[root].line.length
    load, wheel = spread_load(panel, context), wheel_moment(panel, lx, rectangle.is_cantilever, context)
    at, standing = standing_loads(panel, rectangle.sides[root].line, context)
    return _actions(
        root,
        len(rectangle.bearing),
        lx,
        ly,
        round(panel.thickness, 8),
        load.round(8),
        wheel,
        at,
        standing,
        context.code,
    )


@remembered(2048)
def _actions(
    root: int,
    sides: int,
    lx: float,
    ly: float,
    h: float,
    load: Array,
    wheel: float,
    at: Array,
    standing: Array,
    code: ConcreteCode,
) -> SlabActions:
    """Of a panel that bears on so many `sides`."""
    moment: Array = np.zeros(3)
    cross = shear = moment
    if sides == 4:
        if len(at):
            at = np.clip(at, 0, (lx, ly))
            moment, cross = (np.maximum(m, 0) for m in patch_moments(lx, ly, at, standing, _PATCH + h))
            to_long = (np.minimum(at[:, 0], lx - at[:, 0]) <= np.minimum(at[:, 1], ly - at[:, 1]))[:, None]
            shear = np.maximum(
                strip_effects(lx, ly, at, standing * to_long, False)[1],
                strip_effects(ly, lx, at[:, ::-1], standing * ~to_long, False)[1],
            )
        assert code.panel_tables
        (ux, uy), (sx, sy) = (code.panel_tables.moments(lx, ly, service) for service in (False, True))
        shear = shear + load * lx * ly / (2 * ly + lx)
    else:
        cantilever = sides == 1
        if len(at):
            moment, shear = strip_effects(lx, ly, at, standing, cantilever)
        if cantilever:
            moment = moment + np.array([0.0, 0.0, HANDRAIL_KNM])
        ux = sx = lx**2 / (2 if cantilever else 8)
        uy = sy = 0.0
        shear = shear + load * lx / (1 if cantilever else 2)
    stages = sx * load + moment
    return SlabActions(
        root,
        lx,
        ly,
        _worse(ux * load + moment, stages, wheel),
        _worse(uy * load + cross, sy * load + cross, wheel),
        np.cumsum(stages),
        float(shear @ FACTORS),
        code.moderate_load(float(load[:2].sum()), float(load[2])),
        bool(standing.sum() > 0.25 * load.sum() * lx * ly),
    )
