"""The design of a concrete wall, metre by metre."""

import math

import shapely

from design.codes.mechanics import Strut
from design.concrete.context import Context
from design.concrete.sections import Moments, Rules, least_steel, reinforce_strip
from design.detailing.layouts import Mat, mats
from design.detailing.shapes import count_at, every, hook_leg, pin, run_of_bars
from design.loadpath.seats import WallRoute
from design.loads.cases import LEAST_FACTOR
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, MemberDesign
from design.model.lays import Curtain
from design.model.members import Wall
from design.model.plan import Strip, sides_of
from design.walls.actions import WallActions, effective_height
from design.walls.bracing import design_piers, needs_of, pier_cases, starters_depth
from design.walls.lintels import design_lintels
from design.walls.surroundings import Setting

_CLAMPED = 0.85
_TWO_FACES = 0.12
_WIDEST = 0.33
_TRIMMER = 10
_PINS_PER_M2 = 2
_BRIDGED = 1.0


def _options(t: float, widest: float) -> tuple[Mat, ...]:
    return mats(6, max(t * 100, 8), round(min(_WIDEST, 2 * t, widest), 3))


def _lightest(area: float, options: tuple[Mat, ...]) -> Mat:
    return next((mat for mat in options if mat.area >= area), options[-1])


def _bent(wall: Wall, actions: WallActions, free_length: float, rules: Rules) -> tuple[list[Check], float, float]:
    """Checks for bending out of its plane, and the steel that each face needs: upright, then across."""
    code, t, earth = rules.code, wall.thickness, actions.earth
    moments = Moments(actions.moment, actions.moment / LEAST_FACTOR)
    if earth:
        moments = Moments(moments.ultimate + earth.upright.ultimate, moments.service + earth.upright.service)
    if moments.ultimate < 0.5:
        return [], 0.0, 0.0
    inset, nu = rules.cover if t >= _TWO_FACES else t / 2, max(actions.nu, 1.0)
    strut = Strut(
        t, t - inset, free_length, free_length, free_length * math.sqrt(12) / t, nu, moments.ultimate, 1.0, t, 0.0
    )
    offset = code.eccentricity(strut)
    # The axial force is counted where it adds to the moment, and not where it would relieve the bars.
    moments = moments._replace(ultimate=moments.ultimate + nu * (offset.accidental + offset.second_order))
    least, widest = code.slab_minimum_steel(t, 1.0, True), code.slab_spacing_limit(t, True, rules.cracking, False)
    upright = reinforce_strip(t, inset, moments, least, widest, rules)
    checks, across = [check.at("upright bars") for check in upright.checks], upright.area / 4
    if earth:
        strip = reinforce_strip(t, inset + upright.mat.diameter / 1000, earth.across, across, widest, rules)
        checks += [
            *(check.at("level bars") for check in strip.checks),
            code.slab_shear(upright.section.d, earth.shear, upright.area),
        ]
        across = strip.area
    return checks, upright.area, across


def _spanning(wall: Wall, actions: WallActions, rules: Rules, context: Context) -> tuple[list[Check], list[Bar]]:
    """Over a gap in its seat it is a deep beam, tied along its foot or, at an overhang, along its head."""
    route, height, code = context.path.network.routes.get(wall.id), wall.top - wall.bottom, rules.code
    if not isinstance(route, WallRoute) or (gap := route.longest_gap) <= _BRIDGED:
        return [], []
    d = min(0.9 * height, 0.65 * gap)
    needed = actions.nu * gap**2 / 8 / (0.9 * d) / code.law.steel * 10
    diameter = next((size for size in (10, 12, 16, 20) if 4 * bar_area_cm2(size) >= needed), 25)
    count = 2 * math.ceil(needed / bar_area_cm2(diameter) / 2)
    length = min(gap + 2 * code.anchorage_length(diameter), wall.length + 0.4)
    lay = Curtain("ties", 2, rules.cover + 0.02, height)
    bars = run_of_bars(
        "tie over a gap, at foot and head", diameter, 2 * count, length, code.lap_length(diameter), lay=lay
    )
    # It has no links, so the concrete takes the shear alone.
    shear = code.slab_shear(
        0.9 * min(height, gap), actions.nu * gap / 2 / wall.thickness, count * bar_area_cm2(diameter) / wall.thickness
    )
    return [shear.at(f"over a gap of {gap:.1f} m")], bars


def _piers(wall: Wall, setting: Setting) -> list[Strip]:
    """The stretches of its axis beside its openings."""
    holes = [hole.opening.plan for hole in setting.holes]
    gaps = shapely.union_all([plan._replace(width=2 * wall.thickness).outline() for plan in holes])
    parts = shapely.get_parts([shapely.LineString(leg[:2]) - gaps for leg in wall.legs] if holes else [])
    return [side for part in parts if part.length > 0.15 for side in sides_of(part)]


def _bars(wall: Wall, setting: Setting, upright: Mat, level: Mat, faces: int, rules: Rules) -> list[Bar]:
    code, height = rules.code, wall.top - wall.bottom + setting.floor
    lap, open_length = (
        code.lap_length(upright.diameter, compression=True),
        sum(h.opening.plan.length for h in setting.holes),
    )
    count, rows = count_at(max(wall.length - open_length, 0.1), upright.spacing), []
    lay = Curtain("upright", faces, rules.cover, height, tuple(hole.gap for hole in setting.holes))
    rows += run_of_bars(
        "upright", upright.diameter, faces * count, height + lap, lap, spacing=every(upright.spacing), lay=lay
    )
    for hole in setting.holes:
        width, reach = hole.opening.plan.length, code.anchorage_length(_TRIMMER)
        short = faces * count_at(width, upright.spacing)
        over, under = wall.bottom + height - hole.gap.head, hole.gap.sill - wall.bottom
        for part, rise in ((lay._replace(part="over"), over), (lay._replace(part="under"), under)):
            own, length = part._replace(gaps=(hole.gap,)), (rise - 2 * rules.cover) * (rise > 0.2)
            role = "upright, over and under an opening"
            rows += run_of_bars(role, upright.diameter, short, length, lap, spacing=every(upright.spacing), lay=own)
        jambs = lay._replace(part="jambs", gaps=(hole.gap,))
        rows += run_of_bars("beside an opening", _TRIMMER, 2 * faces, hole.height + 2 * reach, reach, lay=jambs)
    cut = max((hole.height for hole in setting.holes), default=0.0)
    whole = lay._replace(part="level", inset=rules.cover + upright.diameter / 1000)
    piers = [(cut, pier.length, whole._replace(part="piers", pier=pier)) for pier in _piers(wall, setting)]
    for rise, length, own in ((height - cut, wall.length, whole), *piers):
        count, leg = faces * count_at(rise, level.spacing) * (rise > 0.05), max(wall.thickness - 2 * rules.cover, 0.05)
        rows += run_of_bars(
            "level",
            level.diameter,
            count,
            length - 2 * rules.cover,
            code.lap_length(level.diameter),
            (leg, leg),
            every(level.spacing),
            own,
        )
    pins = math.ceil(_PINS_PER_M2 * wall.volume_m3 / wall.thickness)
    return rows + [
        pin("pins between the faces", 6, pins, wall.thickness - 2 * rules.cover, lay=lay._replace(part="pins"))
    ] * (faces == 2 and pins > 0)


def _starters(wall: Wall, setting: Setting, upright: Mat, faces: int, below: float, rules: Rules) -> list[Bar]:
    code = rules.code
    lap = code.lap_length(upright.diameter, compression=True)
    doors = tuple(hole.gap for hole in setting.holes if hole.gap.sill < wall.bottom + lap)
    count = faces * count_at(wall.length - sum(door.plan.length for door in doors), upright.spacing)
    length, leg = max(below, code.anchorage_length(upright.diameter) / 2) + lap, hook_leg(upright.diameter, 1.0)
    lay = Curtain("starters", faces, rules.cover + upright.diameter / 1000, 0.0, doors, below=length - lap)
    return run_of_bars("starters", upright.diameter, count, length, lap, (leg, 0.0), every(upright.spacing), lay)


def design_concrete_wall(wall: Wall, setting: Setting, actions: WallActions, context: Context) -> MemberDesign:
    rules, t = context.rules(wall, outdoors=bool(actions.earth)), wall.thickness
    code, free_length, faces = rules.code, effective_height(wall, setting, _CLAMPED), 2 if t >= _TWO_FACES else 1
    checks, bending, across = _bent(wall, actions, free_length, rules)
    least, _ = code.wall_steel(t, code.wall_compression(t, free_length, actions.nu, 0.0).ratio, 0.0)
    cases = pier_cases(wall, context)
    needs = needs_of(wall, cases, rules)
    every_mat, bending, across = (
        _options(t, needs.widest),
        max(bending, needs.upright / faces),
        max(across, needs.level / faces),
    )
    options = [mat for mat in every_mat if mat.area >= max(least / faces, bending)]
    # Bars that only pins hold are not counted on past 1 % of the section.
    enough = (
        m
        for m in options
        if m.area * faces <= 100 * t and code.wall_compression(t, free_length, actions.nu, m.area * faces).holds
    )
    upright = next(enough, None) or _lightest(max(least / faces, bending), every_mat)
    level = _lightest(
        max(code.wall_steel(t, 1.0 if least > 10 * t + 1e-6 else 0.0, upright.area * faces)[1] / faces, across),
        every_mat,
    )
    # One that carries nothing but itself cannot buckle as a bearing wall does, and may be thinner.
    limit = code.wall_slenderness_limit if wall.bearing else code.slenderness_limit
    slenderness = free_length * math.sqrt(12) / t
    stocky = Check("Slenderness", code.wall_clause, "λ ≤ λmax", {"lf_m": free_length}, slenderness, limit, "")
    checks += [stocky, least_steel(least, upright.area * faces, "cm²/m", code.wall_clause)]
    if slenderness <= code.wall_slenderness_limit:
        checks.append(code.wall_compression(t, free_length, actions.nu, upright.area * faces).at(actions.where))
    steel, below = (upright.area * faces, level.area * faces), starters_depth(wall, context)
    bracing, edges = design_piers(
        wall, cases, free_length, (wall.top - wall.bottom + setting.floor, below), steel, rules
    )
    checks += [*bracing, *([least_steel(needs.upright, steel[0], "cm²/m", code.wall_clause)] if cases else ())]
    starters = _starters(wall, setting, upright, faces, below, rules) if below else []
    lintels, (spanning, ties) = design_lintels(wall, setting, rules, context), _spanning(wall, actions, rules, context)
    bars = (*_bars(wall, setting, upright, level, faces, rules), *starters, *edges, *lintels.bars, *ties)
    method = (
        "basement wall under earth pressure"
        if actions.earth
        else "shear wall, by its stresses"
        if cases
        else "bearing wall"
        if wall.bearing
        else "wall that carries no floor"
    )
    return MemberDesign(
        (*checks, *lintels.checks, *spanning), bars, method, {**actions.forces, "slenderness": slenderness}
    )
