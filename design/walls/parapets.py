"""Parapets: cantilevers under their own weight and a push on the handrail, or the wind."""

import math
from collections.abc import Sequence

import shapely

from design.codes.mechanics import Strut
from design.concrete.context import Context
from design.concrete.sections import Moments, Rules, least_steel, reinforce_strip
from design.concrete.small_beams import small_beam
from design.detailing.layouts import mats
from design.detailing.shapes import count_at, every, relaid, run_of_bars
from design.loads.cases import GAMMA_G, GAMMA_Q, permanent
from design.model.check import MemberDesign
from design.model.lays import Curtain, Line
from design.model.members import Wall
from design.walls.masonry import ring_beam
from design.walls.surroundings import Hole

_PUSH_KN_M = 1.0
_POSTS_APART = 2.0
_POST = 0.2
_TRIES = 20  # places for a post in each bay of a wall with openings
_LEAST_WIND_KN_M2, _DRAG = 1.0, 1.6
HIGHEST_PARAPET = 4.0


def _pushed(height: float, weight: float, wind: float, rules: Rules) -> tuple[float, float]:
    """The moment and shear at its foot, per metre: from the push at its top, the wind, or an earthquake over γQ."""
    spread = max(wind * height, rules.quake.parapet * weight / GAMMA_Q if rules.quake else 0.0)
    return max(_PUSH_KN_M, spread / 2) * height, max(_PUSH_KN_M, spread)


def _concrete(wall: Wall, weight: float, wind: float, rules: Rules) -> MemberDesign:
    """Bars lie at both faces, or in the middle of a thin one, since the push may come from either side."""
    code, t, height = rules.code, wall.thickness, wall.top - wall.bottom
    faces = 2 if t >= 2 * rules.cover + 0.06 else 1
    inset, nu, (pushed, shear) = (
        rules.cover if faces == 2 else t / 2 - 0.004,
        GAMMA_G * weight,
        _pushed(height, weight, wind, rules),
    )
    d = t - inset - 0.004
    offset = code.eccentricity(
        Strut(t, d, height, 2 * height, 2 * height * math.sqrt(12) / t, nu, GAMMA_Q * pushed, 0.0, t, 0.0)
    )
    # Moments are taken about the bars. The weight would also relieve them, which is too little to count.
    ultimate = GAMMA_Q * pushed + nu * (offset.accidental + offset.second_order + d - t / 2)
    least, widest = code.slab_minimum_steel(t, 1.0, True), code.slab_spacing_limit(t, True, rules.cracking, False)
    strip = reinforce_strip(t, inset, Moments(ultimate, pushed + weight * (d - t / 2)), least, widest, rules)
    needed = max(strip.area / 4, 0.002 * t * 1e4 / faces)  # sun and shade crack a thin wall along its length
    level = next((mat for mat in mats(6, 12, 0.25) if mat.area >= needed), strip.mat)
    mat, foot = strip.mat, code.anchorage_length(strip.mat.diameter)
    bars = run_of_bars(
        "upright",
        mat.diameter,
        faces * count_at(wall.length, mat.spacing),
        height + 0.1,
        foot,
        (foot, 0.0),
        every(mat.spacing),
        Curtain("parapet", faces, inset, height, below=0.1 + min(rules.cover, 0.02)),
    )
    bars += run_of_bars(
        "level",
        level.diameter,
        faces * count_at(height, level.spacing),
        wall.length,
        code.lap_length(level.diameter),
        spacing=every(level.spacing),
        lay=Curtain("level", faces, inset + mat.diameter / 1000, height),
    )
    checks = (
        *strip.checks,
        code.slab_shear(d, GAMMA_Q * shear, mat.area),
        least_steel(needed, level.area, "cm²/m", code.wall_clause),
    )
    forces = {"Nu_kN": nu * wall.length, "Nu_kN_per_m": nu, "Mu_kNm_per_m": ultimate}
    return MemberDesign(checks, tuple(bars), "parapet, in bending with axial force", forces)


def _post(wall: Wall, along: float, length: float) -> Line:
    """Its bars hang from just under the top of the wall."""
    legs, top = list(wall.legs), wall.top - 0.02
    while len(legs) > 1 and along > legs[0].length:
        along -= legs.pop(0).length
    at, (dx, dy) = legs[0].at(along, wall.thickness / 2), legs[0].direction
    return Line((*at, top - length), (*at, top), (-dy, dx, 0.0))


def _posts(wall: Wall, holes: Sequence[Hole], count: int, length: float) -> tuple[Line, ...]:
    """Evenly from end to end, passing over its openings."""
    steps = (count - 1) * (_TRIES if holes else 1)
    places = [_post(wall, _POST / 2 + (wall.length - _POST) * i / steps, length) for i in range(steps + 1)]
    voids = shapely.union_all([hole.opening.plan.outline(_POST / 2) for hole in holes])
    free = [line for line in places if not shapely.contains_xy(voids, *line.start[:2])] or places
    return tuple(free[round(i * (len(free) - 1) / (count - 1))] for i in range(count))


def _masonry(wall: Wall, holes: Sequence[Hole], weight: float, wind: float, rules: Rules) -> MemberDesign:
    """Masonry alone cannot take the push, so it is given concrete posts and a coping."""
    t, height, posts = wall.thickness, wall.top - wall.bottom, math.ceil(wall.length / _POSTS_APART) + 1
    moment, push = (value * min(wall.length, _POSTS_APART) for value in _pushed(height, weight, wind, rules))
    moments, foot = Moments(GAMMA_Q * moment, moment), rules.code.anchorage_length(10)
    checks, post = small_beam("posts", _POST, t, 2 * height, height + foot, moments, GAMMA_Q * push, rules, 1.0)
    post = tuple(relaid(post, lines=_posts(wall, holes, posts, height + foot)))
    bars = [bar._replace(count=bar.count * posts) for bar in post] + ring_beam(wall, wall.length, rules)
    face = _POST * (posts * height + wall.length)
    forces = {"Nu_kN": GAMMA_G * weight * wall.length, "Nu_kN_per_m": GAMMA_G * weight}
    extras = {"concrete.ring_beam": face * t, "formwork.ring_beam": 2 * face}
    return MemberDesign(checks, tuple(bars), "masonry parapet, with posts and a coping", forces, extras=extras)


def design_parapet(wall: Wall, holes: Sequence[Hole], context: Context) -> MemberDesign:
    weight = max(permanent(context.total(wall)) / wall.length, 0.01)
    wind, rules = max(_LEAST_WIND_KN_M2, _DRAG * context.sway.gust), context.rules(wall, outdoors=True)
    if wall.material == "concrete":
        return _concrete(wall, weight, wind, rules)
    return _masonry(wall, holes, weight, wind, rules)
