"""A box's floor, on its cross members, and its roof, with the stiffeners that it needs."""

import math
from functools import lru_cache

from design.codes import iso1496
from design.codes.ec3.corrugated import Corrugated
from design.codes.ec3.fatigue import fatigue
from design.codes.ec3.sections import E, resisting
from design.container.parts import Piece
from design.container.spans import FREQUENT, Designed, Line, Rules, bent, deflections, reinforced, stiffness
from design.loads.cases import GAMMA_G, GAMMA_Q
from design.model.check import Check, MemberDesign, all_hold, worst_ratio
from design.model.container_settings import BoxType
from design.model.profiles import Profile
from design.model.rolled import series

SPAN = 2.35  # between the rails
_POINT_KN, _ON_ROOF_KN, _SPREAD, _TYRE = 3.0, 1.0, 0.5, 0.1
_SPACINGS = 1.0, 0.75, 0.5


def _heavier(found: tuple[Profile | None, list[Check]]) -> tuple[float, float]:
    return found[0].area if found[0] else 0.0, worst_ratio(found[1])


def _wheel_plate(wheel: float, span: float, rules: Rules) -> tuple[Profile, Check]:
    """It spans between two cross members, on a width of that span and the wheel's."""
    moment, width = wheel * max(span / 4 - _TYRE / 8, 0.0), span + _TYRE
    for t in (0.005, 0.006, 0.008, 0.01, 0.012, 0.015, 0.02, 0.025):
        limit, formula = 1000 * rules.added_fy * width * t**2 / 4 / rules.gamma, "MEd ≤ b·t²·fy/(4·γM0)"
        if (
            check := Check("Plate under a wheel", "EN 1993-1-1 6.2.5", formula, {"t_m": t}, moment, limit, "kN·m")
        ).holds:
            break
    return Profile(f"plate {1000 * t:g}", "bar", t, SPAN, t / 2, t / 2), check


@lru_cache(maxsize=256)
def design_floor(
    box: BoxType, cross: Profile, spacing: float, load: Line, partition: float, wheel: float, rules: Rules
) -> Designed:
    """`load` is per m². A `partition`, in kN/m, may stand right along one cross member."""
    line, point = Line(load.dead * spacing + partition, load.live * spacing), max(_POINT_KN, wheel)
    # The plywood shares a wheel between two cross members. The even load that bends one as much stands for it.
    alike = 2 * point / (1 + (wheel > _POINT_KN)) / SPAN
    added, checks = max(
        (reinforced(cross, SPAN, own, rules) for own in (line, line._replace(live=alike))), key=_heavier
    )
    pieces = [Piece("stiffener", added, math.floor(box.length / spacing) * SPAN)] if added else []
    method, top = (
        "plywood on cross members" + (f", each doubled with {added.name}" if added else ""),
        iso1496.wheel(GAMMA_Q * point, rules.test_factor),
    )
    if not top.holds:
        plate, top = _wheel_plate(GAMMA_Q * point, spacing - cross.b, rules)
        pieces, method = [*pieces, Piece("stiffener", plate, box.length)], f"{method}, under a steel {plate.name}"
    checks = [*checks, top, iso1496.floor_rating(load.ultimate * box.length * SPAN, box, rules.test_factor)]
    forces = {"Mu_kNm_per_m": line.ultimate * SPAN**2 / 8 / spacing, "Vu_kN_per_m": line.ultimate * SPAN / 2 / spacing}
    return Designed(MemberDesign(tuple(checks), (), method, forces), tuple(pieces))


def _roof_checks(sheet: Corrugated, tube: Profile | None, spacing: float, load: Line, rules: Rules) -> list[Check]:
    """Of a metre of it. The sheet and its stiffeners share the load by stiffness."""
    (inertia, modulus), section = sheet.effective, tube and resisting(tube, rules.added_fy)
    load = load._replace(dead=load.dead + (tube.kg_m / 100 / spacing if tube else 0.0))
    whole = E * inertia + (stiffness(section) / spacing if section else 0.0)
    share, moment = E * inertia / whole, max(load.ultimate, load.lift - load.dead) * SPAN**2 / 8
    walked = GAMMA_G * load.dead * SPAN**2 / 8 * share + GAMMA_Q * _ON_ROOF_KN * SPAN / 4 / _SPREAD
    values, limit = {"Weff_cm3_m": modulus * 1e6}, 1000 * sheet.fy * modulus / rules.gamma
    checks = [
        Check(
            "Bending of the sheet",
            "EN 1993-1-3 6.1.4",
            "MEd ≤ Weff·fy/γM0",
            values,
            max(share * moment, walked),
            limit,
            "kN·m/m",
        ),
        fatigue(share * FREQUENT * load.live * SPAN**2 / 8 / modulus / 1000, rules.cycles),
        *deflections(SPAN, load, 5 * SPAN**4 / 384 / whole, rules),
    ]
    return checks + (
        [bent("Bending of a stiffener", section, (1 - share) * moment * spacing, rules)] if section else []
    )


@lru_cache(maxsize=256)
def design_roof(sheet: Corrugated, exposed: float, load: Line, rules: Rules) -> Designed:
    """`load` is per m² where it is heaviest, and `exposed` the length that is in the open air."""
    options = sorted(((t, s) for t in series("SHS") if t.h <= 0.16 for s in _SPACINGS), key=lambda o: o[0].area / o[1])
    for tube, spacing in ((None, 1.0), *options):
        if all_hold(checks := _roof_checks(sheet, tube, spacing, load, rules)):
            break
    forces = {"Mu_kNm_per_m": load.ultimate * SPAN**2 / 8, "Vu_kN_per_m": load.ultimate * SPAN / 2}
    method = "corrugated sheet" + (f", stiffened with {tube.name} every {spacing:g} m" if tube else "")
    pieces = (Piece("stiffener", tube, SPAN * max(math.ceil(exposed / spacing - 0.25) - 1, 1)),) if tube else ()
    return Designed(MemberDesign(tuple(checks), (), method, forces), pieces)
