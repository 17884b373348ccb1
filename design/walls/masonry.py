"""The check of a masonry wall under vertical load, and the concrete that is built into it."""

from collections import Counter

import numpy as np

from design.codes.ec6 import walls as ec6
from design.concrete.beam_bars import least_cage
from design.concrete.context import Context
from design.concrete.sections import Rules, fitting_layers
from design.concrete.small_beams import SMALL_LINK
from design.loadpath.seats import WallRoute
from design.model.bars import Bar
from design.model.check import Check, MemberDesign, worst_of_each
from design.model.members import Beam, Column, Wall
from design.model.plan import stepped
from design.model.section import Section
from design.walls.actions import WallActions, effective_height
from design.walls.bracing import POST, design_confined, pier_cases, starters_depth
from design.walls.lintels import design_lintels
from design.walls.surroundings import Setting

_CLAMPED = 0.75
_RING_DEPTH = 0.2
_LONGEST_PADSTONE = 1.2
_BRIDGED = 1.5


def design_strength(wall: Wall, context: Context) -> float:
    settings = context.settings.masonry
    return (settings.fk_MPa or wall.fk_MPa or ec6.USUAL_FK_MPA) / settings.gamma_m


def _bearings(wall: Wall, fd: float, context: Context) -> tuple[list[Check], float]:
    """Under the beams and columns that land on it, and the concrete of the padstones that they need."""
    checks, concrete, path = [], 0.0, context.path
    for member in (m for m in context.standing_on(wall.id) if isinstance(m, Beam | Column)):
        loads, width = (
            context.received(wall.id)[member.id],
            member.width if isinstance(member, Beam) else member.section.width,
        )
        places: Counter[tuple[float, ...]] = Counter()
        for start, values in zip(
            *(part[(loads.start == loads.end).all(axis=1)] for part in (loads.start, loads.values)), strict=True
        ):
            places[tuple(np.round(start, 1).tolist())] += path.cases.ultimate(values)  # type: ignore[assignment]
        for load in places.values():
            ring = min(width + 2 * _RING_DEPTH, wall.length)
            length = max(min(stepped(load / (wall.thickness * fd * 1000)), _LONGEST_PADSTONE, wall.length), ring)
            concrete += wall.thickness * length * max((length - width) / 2 - _RING_DEPTH, 0.0)
            checks.append(ec6.under_bearing(length * wall.thickness, fd, load).at(f"under {member.id}"))
    return worst_of_each(checks), concrete


def ring_beam(wall: Wall, length: float, rules: Rules) -> list[Bar]:
    outline, rules = Section.rectangle(wall.thickness, _RING_DEPTH, _RING_DEPTH), rules._replace(link=SMALL_LINK / 1000)
    return (
        least_cage("ring beam", outline, length, ec6.RING_TIE_KN, rules)[1]
        if length > 0.3 and fitting_layers(outline, rules)
        else []
    )


def design_masonry(wall: Wall, setting: Setting, actions: WallActions, context: Context) -> MemberDesign:
    rules, t, fd, nu = context.rules(wall), wall.thickness, design_strength(wall, context), max(actions.nu, 1e-6)
    height = effective_height(wall, setting, _CLAMPED)
    # A floor bears a third of the way in from one face. A cantilever's moment acts against the least load.
    offset = actions.from_floors * t / 6 + actions.moment / max(actions.least, 1e-6)
    checks = [
        ec6.slenderness(t, height),
        ec6.at_head(t, height, offset, fd, nu).at(actions.where),
        ec6.at_middle(t, height, 0.6 * offset, fd, nu).at(actions.where),
    ]
    checks += (
        [ec6.arching(t, min(actions.least, t * fd * 1000 / 3), actions.earth.upright.ultimate)] if actions.earth else []
    )
    bearings, padstones = _bearings(wall, fd, context)
    # Concrete in a thin partition is fine and indoors, and takes the cover of a slab.
    rules = rules._replace(cover=min(rules.cover, max((t - 0.03) / 2, 0.01)))
    lintels = design_lintels(wall, setting, rules, context)
    ring = max(wall.length - setting.under_beams, 0.0) if wall.bearing and context.path.carries_floors(wall.id) else 0.0
    bars = ring_beam(wall, ring, rules)
    # In a concrete floor the ring beam is the edge of the slab, whose concrete is already measured.
    ring *= max(_RING_DEPTH - setting.floor, 0.0) * bool(bars) * (setting.floor < 0.12)
    bracing, edges, posts = design_confined(
        wall,
        pier_cases(wall, context),
        height,
        fd,
        context.settings.masonry.gamma_m,
        starters_depth(wall, context),
        rules,
    )
    checks, bars, padstones = checks + bracing, bars + edges, padstones + posts * POST * t
    extras = {
        "concrete.lintel": lintels.concrete_m3,
        "formwork.lintel": lintels.formwork_m2,
        "concrete.ring_beam": ring * t + padstones,
        "formwork.ring_beam": 2 * (ring + padstones / t),
    }
    route = context.path.network.routes.get(wall.id)
    gap = route.longest_gap if isinstance(route, WallRoute) else 0.0
    unchecked = f"nothing is under {gap:.1f} m of it, and masonry cannot span so far" if gap > _BRIDGED else ""
    if widths := [hole.opening.plan.length for hole in setting.holes if hole.hangs]:
        unchecked = (
            f"the wall over an opening of {max(widths):.1f} m must hang from the floor, and that is not designed"
        )
    method = "masonry under vertical load" if wall.bearing else "masonry that carries no floor"
    forces = {**actions.forces, "slenderness": height / t}
    return MemberDesign(
        (*checks, *bearings, *lintels.checks), (*lintels.bars, *bars), method, forces, unchecked, extras
    )
