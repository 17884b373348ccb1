"""A steel column, bare or encased, and its base."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from design.codes.ec3 import buckling
from design.codes.ec3.bases import BaseLoad
from design.codes.ec3.sections import cross_section, resisting, shear_check
from design.codes.ec4.beams import secant_modulus
from design.codes.ec4.columns import Encased
from design.composite.bases import design_base
from design.composite.decks import GAMMA_C, GAMMA_S
from design.composite.pedestals import design_pedestal
from design.composite.studded_spans import stud_of
from design.concrete.buckling import Restraints
from design.concrete.column_actions import ColumnActions, LeansOn, column_actions
from design.concrete.context import Context
from design.detailing.shapes import count_at, every, hook_leg, link, run_of_bars
from design.loadpath.beam_route import BeamRoute
from design.loads.cases import GAMMA_G, permanent, ultimate, variable
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, Lean, MemberDesign, worst_of_each
from design.model.lays import Line, Ties, Uprights, strip_about
from design.model.members import Column
from design.model.plan import XY, Strip, stepped
from design.model.profiles import Profile
from design.model.settings import Settings
from design.model.steel import Steel
from design.model.steel_settings import SteelSettings

_OFF_THE_FACE = 0.1  # where a pinned beam's reaction acts
_BARS, _TIE = (10, 12, 14, 16, 20, 25, 32), 6
# The least side of a casing and its cover to the steel, by minutes of fire (EN 1994-1-2 table 4.4).
_CASINGS = {120: (0.30, 0.075)}
_USUAL_CASING = 0.25, 0.05
_BOND_MPA = 0.3
_LOWEST_PEDESTAL = 0.05
PEDESTAL = "pedestal_a_m", "pedestal_b_m"  # among its forces


class Case(NamedTuple):
    """Pairs are about y, then z. `even` are the equivalent even moments."""

    where: str
    n: float
    ends: XY
    even: XY
    shears: XY


def casing_for(profile: Profile, fire_minutes: int) -> XY:
    side, cover = _CASINGS.get(fire_minutes, _USUAL_CASING)
    cover = max(cover, profile.b / 6)
    return max(stepped(profile.h + 2 * cover), side), max(stepped(profile.b + 2 * cover), side)


def pinned_reactions(column: Column, context: Context) -> Iterator[Lean]:
    """Each beam that ends on it bears 10 cm off its face. One that is cut at it may be loaded on either side."""
    path, steel = context.path, column.steel
    for name, loads in context.received(column.id).items():
        route = path.network.routes.get(name)
        if not steel or not isinstance(route, BeamRoute):
            continue
        if route.beam.steel and context.settings.steel.joints == "rigid":
            continue
        beam, (dx, dy) = route.beam, route.beam.legs[0].direction
        at = beam.locate(column.head)[0]
        sides = [side for side, length in ((-1, at), (1, beam.length - at)) if length > 0.6]
        along = abs(dx * column.section.direction[0] + dy * column.section.direction[1])
        arm = (along * steel.profile.h + (1 - along) * steel.profile.tw) / 2 + _OFF_THE_FACE
        low, high = sorted((GAMMA_G * permanent(loads.total), path.cases.ultimate(loads.total)))
        if len(sides) == 1:
            yield Lean(column.id, column.head, beam.top, (sides[0] * dx, sides[0] * dy), arm * low, arm * high)
        else:
            yield Lean(
                column.id, column.head, beam.top, (dx, dy), -arm * (high - low / 2) / 2, arm * (high - low / 2) / 2
            )


def _cases(column: Column, actions: ColumnActions, context: Context) -> Iterator[Case]:
    ends, even, shears = ((round(actions.planes[0][i], 1), round(actions.planes[1][i], 1)) for i in (1, 2, 3))
    yield Case("", round(actions.most, 1), ends, even, shears)
    if actions.least < 0:
        yield Case("", round(actions.least, 1), ends, even, shears)
    load = context.total(column)
    dead, live = permanent(load), variable(load)
    for situation, axial, moments, forces in context.sway.columns.get(column.id, ()):
        for g, q, e in situation.combinations:
            live = variable(load) if situation.seismic else actions.forces["Q_reduced_kN"]
            share = abs((g * dead + q * live) / (ultimate(dead, live) or 1.0))
            own = (
                (round(share * a[0] + e * b[0], 1), round(share * a[1] + e * b[1], 1))
                for a, b in ((ends, moments), (even, moments), (shears, forces))
            )
            case = Case(situation.name, round(g * dead + q * live + e * axial, 1), *own)
            yield case
            yield case._replace(n=round(g * dead + q * live - e * axial, 1))


def _worst(cases: Sequence[Case]) -> list[Case]:
    """Those that no other exceeds in axial force and in every moment at once."""

    def covers(a: Case, b: Case) -> bool:
        pairs = zip((abs(a.n), *a.ends, *a.even, *a.shears), (abs(b.n), *b.ends, *b.even, *b.shears), strict=True)
        return (a.n < 0) == (b.n < 0) and all(mine >= theirs for mine, theirs in pairs)

    kept: list[Case] = []
    for case in sorted(cases, key=lambda case: -abs(case.n)):
        kept += [case] * (not any(covers(other, case) for other in kept))
    return kept


def bare_checks(steel: Steel, case: Case, lengths: XY, given: SteelSettings) -> Iterator[Check]:
    section = resisting(steel.profile, steel.fy, max(math.ceil(case.n / 10) * 10.0, 0.0))
    shears = [shear_check(section, case.shears[i], given.gamma_M0, not i) for i in (0, 1)]
    left = min(float(section.under_shear(check.ratio, not i)) for i, check in enumerate(shears))
    yield from (*shears, cross_section(section, case.n, *case.ends, given.gamma_M0, left))
    chi = buckling.lateral_reduction(section, buckling.critical_moment(steel.profile, max(lengths)))
    found = buckling.flexural(section, *lengths)
    yield from buckling.beam_column(section, found, chi, max(case.n, 0.0), *case.even, given.gamma_M1)


@lru_cache(maxsize=256)
def _encased(
    profile: Profile, fy: float, casing: XY, cover: float, fck: float, fsk: float, gamma: float
) -> tuple[Encased, int]:
    """With the least bars in its corners."""
    least = 0.003 * (math.prod(casing) - profile.area)
    bar = next((size for size in _BARS if 4e-4 * bar_area_cm2(size) >= least), _BARS[-1])
    first, second = (side / 2 - cover - (_TIE + bar / 2) / 1000 for side in casing)
    return Encased(
        profile, fy, casing, 4e-4 * bar_area_cm2(bar), (first, second), fck, fsk, (gamma, GAMMA_C, GAMMA_S)
    ), bar


def _encased_checks(section: Encased, case: Case, lengths: XY, modulus: float, gamma: float) -> Iterator[Check]:
    """The steel alone takes shear and tension."""
    bare = resisting(section.profile, section.fy)
    shears = [shear_check(bare, case.shears[i], gamma, not i) for i in (0, 1)]
    # Past half of the shear resistance the steel would be weakened, which the curve does not allow for.
    yield from (check._replace(limit=check.limit / 2, formula="VEd ≤ 0.5·Vpl,a,Rd") for check in shears)
    if case.n <= 0:
        yield cross_section(bare, case.n, *case.ends, gamma)
    else:
        yield section.buckling(case.n, modulus, lengths)
        yield section.bending(case.n, case.ends, case.even, modulus, lengths)


def _in_plan(column: Column, along_web: float, across: float) -> Strip:
    assert column.steel
    return strip_about(column.foot, Strip((0.0, 0.0), column.steel.web[:2], 0.0).direction, along_web, across)


def _cage(column: Column, casing: XY, bar: int, cover: float, restraints: Restraints, context: Context) -> list[Bar]:
    height, lap = column.top - column.bottom, context.code.lap_length(bar, compression=True)
    plan = _in_plan(column, casing[0] - 2 * cover, casing[1] - 2 * cover)
    lay = Uprights(plan, _TIE, (2, 2), column.bottom)
    rows = run_of_bars("main", bar, 4, height + (lap if restraints.above(column) else -cover), lap, lay=lay)
    if not isinstance(restraints.seat(column), Column):
        lay = lay._replace(foot=column.bottom - context.code.anchorage_length(bar), starters=True)
        rows += run_of_bars(
            "starters", bar, 4, context.code.anchorage_length(bar) + lap, lap, (hook_leg(bar, 1.0), 0.0), lay=lay
        )
    spacing = min(0.02 * bar, *casing, 0.15 if context.quake else 0.4)
    return [
        *rows,
        link(
            "ties",
            _TIE,
            count_at(height, spacing),
            casing[0] - 2 * cover,
            casing[1] - 2 * cover,
            every(spacing),
            Ties(plan, column.bottom, column.top),
        ),
    ]


def _load_studs(column: Column, section: Encased, context: Context) -> int:
    """They pass to the casing its share of what the beams bring, past what bond does over twice its side (6.7.4)."""
    beams = (
        loads
        for name, loads in context.received(column.id).items()
        if name and context.path.members[name].kind == "beam"
    )
    brought = sum(context.path.cases.ultimate(loads.total) for loads in beams) * (1 - section.steel_share)
    bond = 1000 * _BOND_MPA * section.profile.girth * min(2 * min(section.casing), (column.top - column.bottom) / 3)
    each = stud_of(context.settings).in_solid(section.fck, secant_modulus(section.fck))
    return 2 * math.ceil(max(brought - bond, 0.0) / each / 2)


def _on_base(
    cases: Sequence[Case],
    actions: ColumnActions,
    share: float,
    pulls: Sequence[tuple[str, float, float]],
    settings: Settings,
) -> Iterator[BaseLoad]:
    """The casing bears its own `share`. `pulls` are the braces' upward and level forces, by situation."""
    rigid, most = settings.steel.joints == "rigid", max(case.n for case in cases)
    small = sum(lean.most_towards(lean.way) for lean in actions.leans)
    for case in cases:
        up, level = (sum(pull[i] for pull in pulls if pull[0] == case.where) for i in (1, 2))  # type: ignore[misc]
        moments = case.ends if rigid else (small * abs(case.n) / max(most, 1e-9), 0.0)
        for n in {case.n + up, case.n - up}:
            yield BaseLoad(round(n * (1 - share * (n > 0))), *moments, round(math.hypot(*case.shears) + level))


def design_steel_column(
    column: Column,
    leans_on: LeansOn,
    pulls: Sequence[tuple[str, float, float]],
    restraints: Restraints,
    context: Context,
) -> MemberDesign:
    steel, settings = column.steel, context.settings
    assert steel
    actions = column_actions(column, leans_on, restraints, context)
    lengths = round(actions.planes[0].free_length, 3), round(actions.planes[1].free_length, 3)
    every_case = list(_cases(column, actions, context))
    forces, cases, bars, extras, share = {**actions.forces, "lf_m": max(lengths)}, _worst(every_case), [], {}, 0.0
    if steel.casing:
        design, cover = settings.design, context.rules(column).cover
        section, bar = _encased(
            steel.profile, steel.fy, steel.casing, cover, design.fc28_MPa, design.fe_MPa, settings.steel.gamma_M0
        )
        lasting = min(GAMMA_G * abs(permanent(context.total(column))) / max(abs(actions.most), 1e-9), 1.0)
        modulus = secant_modulus(design.fc28_MPa) / (1 + lasting * settings.ec2.creep)
        checks = [
            c.at(case.where)
            for case in cases
            for c in _encased_checks(section, case, lengths, modulus, settings.steel.gamma_M0)
        ]
        checks += section.limits(modulus, lengths)
        bars, studs = (
            _cage(column, steel.casing, bar, cover, restraints, context),
            _load_studs(column, section, context),
        )
        forces |= {"NplRd_kN": section.squash, "delta": section.steel_share, "studs": studs}
        extras, share = {"studs.headed": studs * stud_of(settings).kg}, section.concrete_share
    else:
        checks = [c.at(case.where) for case in cases for c in bare_checks(steel, case, lengths, settings.steel)]
    method = "encased section, by the simplified method" if steel.casing else "steel column"
    if not getattr(restraints.seat(column), "steel", None):
        loads = frozenset(_on_base(every_case, actions, share, pulls, settings))
        plate, found = design_base(
            steel.profile, steel.fy, loads, settings.design.fc28_MPa / GAMMA_C, settings.steel.gamma_M0
        )
        checks, extras = checks + found, extras | {"baseplates.steel": plate.kg}
        sides = " × ".join(f"{1000 * side:.0f}" for side in plate.sides)
        method += f"; base plate {sides} × {plate.thickness_mm}, 4 M{plate.anchor_mm}"
        if (height := restraints.neck(column)) > _LOWEST_PEDESTAL:
            least = max(plate.sides[0], column.section.length), max(plate.sides[1], column.section.width)
            whole = set(_on_base(every_case, actions, 0.0, pulls, settings))
            pedestal = design_pedestal(
                least, height, whole, settings.design, Line.level(_in_plan(column, 1.0, 1.0), column.bottom)
            )
            checks, bars = checks + pedestal.checks, bars + pedestal.bars
            forces |= dict(zip(PEDESTAL, pedestal.sides, strict=True))
            method += "; pedestal " + " × ".join(f"{100 * side:.0f}" for side in pedestal.sides)
    leaning = math.dist(column.foot, column.head) > 0.02 * (column.top - column.bottom)
    unchecked = "it leans, and the floors that would hold its thrust are not checked" * leaning
    return MemberDesign(
        tuple(worst_of_each(checks)), tuple(bars), method, forces, unchecked, extras, leans=actions.leans
    )
