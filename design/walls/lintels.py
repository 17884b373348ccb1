"""Lintels over the openings that the model gives none."""

import math
from typing import NamedTuple

import numpy as np

from design.concrete.context import Context
from design.concrete.sections import Moments, Rules
from design.concrete.small_beams import small_beam
from design.detailing.shapes import relaid
from design.loadpath.line_loads import over_opening
from design.loads.cases import FACTORS
from design.model.bars import Bar
from design.model.check import Check, all_hold, worst_of_each
from design.model.lays import Line
from design.model.members import Wall
from design.model.plan import STEP, stepped
from design.model.section import Section
from design.walls.coupling import design_coupling
from design.walls.surroundings import Hole, Setting

_BEARING = 0.2
_SHALLOWEST = 0.15
_CAST_IN = 2 / 3  # of the free moment, at the ends of a lintel in a concrete wall


class Lintels(NamedTuple):
    """Concrete and formwork are those of lintels in masonry."""

    checks: list[Check]
    bars: list[Bar]
    concrete_m3: float
    formwork_m2: float


def _forces(wall: Wall, hole: Hole, span: float, context: Context) -> tuple[Moments, float]:
    plan = hole.opening.plan.resized(span, hole.opening.plan.width)
    points, values = over_opening(wall, plan, wall.top - hole.opening.head, context.path).lumped(0.1)
    x = np.clip((points - plan.start) @ np.array(plan.direction), 0.0, span)
    at = np.linspace(0, span, 9)[:, None]
    # The lintel is a little heavier than the wall that it replaces.
    own = np.array([25 * wall.thickness * 0.2 * span, 0.0, 0.0])
    moments = np.minimum(x * (span - at), at * (span - x)) / span @ values + own * span / 8
    shear = (np.array([x, span - x]) / span @ values + own / 2) @ FACTORS
    ultimate, service, vu = (np.ceil(10 * x.max()).item() / 10 for x in (moments @ FACTORS, moments.sum(axis=1), shear))
    return Moments(ultimate, service), vu


def design_lintels(wall: Wall, setting: Setting, rules: Rules, context: Context) -> Lintels:
    """A lintel may reach up into a concrete floor. In masonry it is as shallow as it can be."""
    checks: list[Check] = []
    bars: list[Bar] = []
    concrete, formwork, cast = 0.0, 0.0, wall.material == "concrete"
    for hole in setting.holes:
        coupling = [f for f in context.sway.lintels.get(wall.id, ()) if math.dist(f.at, hole.opening.plan.centre) < 0.4]
        if not coupling and (hole.has_lintel or hole.hangs):
            continue
        width, room = round(hole.opening.plan.length, 2), max(wall.top - hole.opening.head + setting.floor, _SHALLOWEST)
        span, name = width + _BEARING, f"lintel of {width:.2f} m"
        moments, vu = _forces(wall, hole, span, context)
        if coupling:
            coupled, cage = design_coupling(
                wall.thickness, width, coupling, moments, vu, rules, Line.level(*hole.opening)
            )
            checks, bars = checks + coupled, bars + cage
            continue
        length = width + 2 * (rules.code.anchorage_length(12) if cast else _BEARING - rules.cover)
        h = min(room, max(span / 2, 0.3), 1.0) if cast else min(max(stepped(span / 12), _SHALLOWEST), room)
        deepest = max(min(room, span), h)
        while True:
            # A depth that needs bars in compression, or fails in shear, is not worth reinforcing.
            outline = Section.rectangle(wall.thickness, h, max(h - 0.04, 0.01))
            worth = (
                not rules.code.required_steel(outline, moments.ultimate)[1]
                and rules.code.web_shear(outline.bw, outline.d, vu, rules.cracking).holds
            )
            if worth or h >= deepest:
                found, rows = small_beam(
                    name, wall.thickness, round(h, 3), span, round(length, 2), moments, vu, rules, _CAST_IN * cast
                )
                if all_hold(found) or h >= deepest or not rows:
                    break
            h = min(h + STEP * (1 + (h > 0.59)), deepest)
        top = Line.level(hole.opening.plan.resized(length, wall.thickness), hole.opening.head + h)
        checks, bars = [*checks, *found], [*bars, *relaid(rows, lines=(top,))]
        concrete += wall.thickness * h * (width + 2 * _BEARING) * (not cast)
        formwork += (2 * h * (width + 2 * _BEARING) + wall.thickness * width) * (not cast)
    return Lintels(worst_of_each(checks), bars, concrete, formwork)
