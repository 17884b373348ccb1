"""A box's corner post with its castings, a post that is added, and their anchors."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from design.codes import iso1496
from design.codes.ec3 import buckling
from design.codes.ec3.bases import ANCHORS_MM2, BaseLoad, BasePlate
from design.codes.ec3.sections import cross_section, resisting
from design.composite.bases import design_base
from design.container.parts import Piece
from design.container.spans import Designed, Rules
from design.model.check import Check, MemberDesign, all_hold
from design.model.container_settings import BoxType
from design.model.plan import XY
from design.model.profiles import Profile
from design.model.rolled import series

_CASTING = Profile("casting", "box", 0.178, 0.162, 0.02, 0.02)
_SLIMMEST_POST, _HELD = 0.07, 0.2  # the second is the share of its length that buckles along a wall


class PostDemand(NamedTuple):
    """Ultimate. `moment` is at its head, `held` says whether its side and end walls are left, and `fcd` is a pier's."""

    length: float
    most: float
    least: float
    from_above: float
    moment: float
    shear: float
    held: tuple[bool, bool]
    fcd: float


def _checks(profile: Profile, fy: float, demand: PostDemand, lengths: XY, rules: Rules) -> Iterator[Check]:
    """The moment is taken about its weak axis, and falls to nothing at its foot."""
    section = resisting(profile, fy, 10.0 * round(demand.most / 10 + 0.5))
    yield max(
        (cross_section(section, n, 0.0, demand.moment, rules.gamma) for n in (demand.most, demand.least)),
        key=lambda c: c.ratio,
    )
    found = buckling.flexural(section, *lengths)
    yield from buckling.beam_column(section, found, 1.0, demand.most, 0.0, 0.6 * demand.moment, rules.gamma_m1)


def _tube(demand: PostDemand, rules: Rules) -> tuple[Profile, list[Check]]:
    for tube in (tube for tube in series("SHS") if tube.h >= _SLIMMEST_POST):
        if all_hold(checks := list(_checks(tube, rules.added_fy, demand, (demand.length, demand.length), rules))):
            break
    return tube, checks


@lru_cache(maxsize=2048)
def design_post(own: Profile | None, box: BoxType, demand: PostDemand, rules: Rules) -> Designed:
    """A corner post that fails, or whose castings do, gets a tube beside it that takes all its load."""
    checks: list[Check] = []
    if own:
        lengths = (demand.length * (_HELD if held else 1.0) for held in demand.held)
        checks = [*_checks(own, rules.box_fy, demand, tuple(lengths), rules)]  # type: ignore[arg-type]
        checks.append(iso1496.stacking(demand.from_above, box, rules.test_factor))
        checks.append(iso1496.casting(max(-demand.least, 0.0), demand.shear, rules.test_factor))
    pieces, method, extras = tuple[Piece, ...](), "corner post", {}
    if not own or not all_hold(checks):
        tube, checks = _tube(demand, rules)
        pieces, method = (
            (Piece("post", tube, demand.length),),
            "corner post, with a tube that takes its load" if own else "pinned post",
        )
    if pieces and not demand.fcd:
        load = [BaseLoad(demand.least, 0.0, 0.0, demand.shear)]
        bolted = [BasePlate(pieces[0].profile, rules.added_fy, 0.06, 20, size).anchors(load) for size in ANCHORS_MM2]
        checks.append(
            next((c for c in bolted if c.holds), bolted[-1])._replace(name="Bolts at its foot", detailing=True)
        )
    if demand.fcd:
        loads = frozenset(BaseLoad(n, 0.0, 0.0, demand.shear) for n in (demand.most, demand.least))
        plate, found = design_base(
            pieces[0].profile if pieces else _CASTING, rules.added_fy, loads, demand.fcd, rules.gamma
        )
        checks, extras = checks + found, {"baseplates.steel": plate.kg}
        method += f"; plate of {plate.thickness_mm} mm, 4 M{plate.anchor_mm}"
    forces = {"Nu_kN": demand.most, "uplift_kN": max(-demand.least, 0.0), "lf_m": demand.length}
    return Designed(MemberDesign(tuple(checks), (), method, forces, extras=extras), pieces)
