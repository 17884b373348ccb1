"""A steel dog-leg stair: folded treads on four stringers, between two beams on its legs."""

import math
from functools import lru_cache

from design.codes.ec3.sections import resisting
from design.container.parts import Piece
from design.container.spans import Designed, Line, Rules, reinforced
from design.loads.cases import GAMMA_Q
from design.model.check import Check, MemberDesign, worst_of_each
from design.model.profiles import Profile

FLIGHT, GOING, _RISER = 1.1, 0.28, 0.175
_TREAD = Profile("plate 5", "channel", GOING, 0.05, 0.005, 0.005)
_POINT_KN, RAILING_KN_M2 = 2.0, 0.3


def risers(rise: float) -> int:
    """In each of its two flights."""
    return math.ceil(rise / _RISER / 2)


def plan_sides(rise: float) -> tuple[float, float]:
    return (risers(rise) - 1) * GOING + 2 * FLIGHT, 2 * FLIGHT


@lru_cache(maxsize=64)
def design_stair(rise: float, imposed: float, rules: Rules) -> Designed:
    """Its landings are made of treads laid edge to edge."""
    (length, width), steps = plan_sides(rise), risers(rise)
    run, dead = length - 2 * FLIGHT, _TREAD.kg_m / 100 / GOING + RAILING_KN_M2
    stringer, checks = reinforced(None, length, Line(dead * FLIGHT / 2, imposed * FLIGHT / 2), rules)
    assert stringer
    along = 2 * FLIGHT + math.hypot(run, rise / 2)
    dead += 4 * along * stringer.kg_m / 100 / length / width
    beam, more = reinforced(None, width, Line(dead * length / 2, imposed * length / 2), rules)
    assert beam
    moment = GAMMA_Q * max(_POINT_KN * FLIGHT / 4, imposed * GOING * FLIGHT**2 / 8) + dead * GOING * FLIGHT**2 / 6
    limit = resisting(_TREAD, rules.added_fy, 0.0, True).mz / rules.gamma
    tread = Check("Bending of a tread", "EN 1993-1-1 6.2.5", "MEd ≤ W·fy/γM0", {}, moment, limit, "kN·m")
    pieces = Piece("stair", stringer, 4 * along), Piece("stair", beam, 2 * width)
    forces = {"riser_m": rise / steps / 2, "going_m": GOING}
    design = MemberDesign(
        (*worst_of_each(checks + more), tread), (), f"steel dog-leg stair of {2 * steps} risers", forces
    )
    return Designed(design, (*pieces, Piece("stair", _TREAD, length * width / GOING)))
