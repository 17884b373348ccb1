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
from design.model.check import Check, MemberDesign, all_hold
from design.model.container_settings import BoxType
from design.model.profiles import Profile
from design.model.rolled import series

SPAN = 2.35  # between the rails
_POINT_KN, _ON_ROOF_KN, _SPREAD = 4.0, 1.0, 0.5
_SPACINGS = 1.0, 0.75, 0.5


@lru_cache(maxsize=256)
def design_floor(
    box: BoxType, cross: Profile, spacing: float, load: Line, partition: float, wheel: float, rules: Rules
) -> Designed:
    """`load` is per m². A `partition`, in kN/m, may stand right along one cross member."""
    line, point = Line(load.dead * spacing + partition, load.live * spacing), GAMMA_Q * max(_POINT_KN, wheel)
    added, checks = reinforced(cross, SPAN, line, rules)
    section, count = resisting(cross, rules.box_fy), math.floor(box.length / spacing)
    # The plywood shares a wheel between two cross members.
    alone = GAMMA_G * line.dead * SPAN**2 / 8 + point * SPAN / 4 / (1 + (wheel > _POINT_KN))
    checks = [
        *checks,
        bent("Bending under a point load", section, alone, rules),
        iso1496.wheel(point, rules.test_factor),
        iso1496.floor_rating(load.ultimate * box.length * SPAN, box, rules.test_factor),
    ]
    forces = {"Mu_kNm_per_m": line.ultimate * SPAN**2 / 8 / spacing, "Vu_kN_per_m": line.ultimate * SPAN / 2 / spacing}
    method = "plywood on cross members" + (f", each doubled with {added.name}" if added else "")
    pieces = (Piece("stiffener", added, count * SPAN),) if added else ()
    return Designed(MemberDesign(tuple(checks), (), method, forces), pieces)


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
