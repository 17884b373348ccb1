"""A box's own section, with a rolled one beside it where that is needed, on a simple span under an even load."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from design.codes.ec3 import buckling
from design.codes.ec3.fatigue import fatigue
from design.codes.ec3.sections import E, Resisting, resisting, shear_check
from design.loads.cases import ultimate
from design.model.check import Check, MemberDesign, all_hold, worst_of_each
from design.model.profiles import Profile
from design.model.rolled import series
from design.model.settings import Settings

FREQUENT = 0.5  # of the imposed load, which comes and goes
_CONTINUOUS_SHEAR = 0.625
_OWN_SLIGHT = 1e-3


class Rules(NamedTuple):
    """The settings that a box's steel is designed to, in a form that like parts can be remembered by."""

    box_fy: float
    added_fy: float
    gamma: float
    gamma_m1: float
    span_over_sag: float
    span_over_imposed_sag: float
    cycles: float
    test_factor: float

    @classmethod
    def of(cls, settings: Settings) -> "Rules":
        box, steel = settings.container, settings.steel
        limits = steel.span_over_sag, steel.span_over_imposed_sag
        return cls(
            box.fy_MPa, steel.fy_MPa, steel.gamma_M0, steel.gamma_M1, *limits, box.fatigue_cycles, box.test_factor
        )


class Line(NamedTuple):
    """In kN/m. `lift` is the ultimate suction on it."""

    dead: float
    live: float
    lift: float = 0.0

    @property
    def ultimate(self) -> float:
        return ultimate(self.dead, self.live)


class Designed(NamedTuple):
    """A part's design, and the steel that it needs added."""

    design: MemberDesign
    added: tuple = ()


def beams() -> Sequence[Profile]:
    return series("SHS", "IPE")


def deflections(span: float, load: Line, flexibility: float, rules: Rules) -> Iterator[Check]:
    """`flexibility` is the sag under 1 kN/m."""
    for name, line, ratio in (
        ("Deflection", load.dead + load.live, rules.span_over_sag),
        ("Deflection under imposed load", load.live, rules.span_over_imposed_sag),
    ):
        sag, limit = 1000 * line * flexibility, 1000 * span / ratio
        yield Check(name, "EN 1993-1-1 7.2", f"δ ≤ L/{ratio:g}", {"L_m": span, "w_kN_m": line}, sag, limit, "mm")


def stiffness(section: Resisting) -> float:
    """EI, less for a slender section."""
    p = section.profile
    return E * p.y.inertia * min(section.my / (1000 * section.fy * p.y.elastic), 1.0)


def bent(name: str, section: Resisting, moment: float, rules: Rules) -> Check:
    values, formula = {"class": section.grade, "fy_MPa": section.fy}, "MEd ≤ W·fy/γM0, with Weff in class 4"
    return Check(name, "EN 1993-1-1 6.2.5, EN 1993-1-5 4.4", formula, values, moment, section.my / rules.gamma, "kN·m")


def side_by_side(sections: Sequence[Resisting], span: float, load: Line, rules: Rules) -> list[Check]:
    """They share the load by stiffness. The floor or roof holds their tops, and nothing their undersides."""
    whole, checks = sum(map(stiffness, sections)), list[Check]()
    for section in sections:
        share, profile = stiffness(section) / whole, section.profile
        own = [
            bent("Bending", section, share * load.ultimate * span**2 / 8, rules),
            shear_check(section, share * _CONTINUOUS_SHEAR * load.ultimate * span, rules.gamma),
            fatigue(share * FREQUENT * load.live * span**2 / 8 / profile.y.elastic / 1000, rules.cycles),
        ]
        if (up := load.lift - load.dead) > _OWN_SLIGHT:
            critical = buckling.critical_moment(profile, span, 1.13)
            lifted = buckling.lateral_torsional(section, share * up * span**2 / 8, span, critical, rules.gamma_m1)
            own.append(lifted._replace(name="Buckling under suction"))
        checks += (check.at(profile.name) for check in own)
    return [*worst_of_each(checks), *deflections(span, load, 5 * span**4 / 384 / whole, rules)]


def reinforced(own: Profile | None, span: float, load: Line, rules: Rules) -> tuple[Profile | None, list[Check]]:
    """The lightest section that lets it pass, or the strongest. None where it needs none."""
    kept = [resisting(own, rules.box_fy)] if own else []
    if kept and all_hold(checks := side_by_side(kept, span, load, rules)):
        return None, checks
    needed = 5 * (load.dead + load.live) * span**3 * rules.span_over_sag / 384 - sum(map(stiffness, kept))
    for profile in (*(p for p in beams() if E * p.y.inertia >= needed), beams()[-1]):
        heavier = load._replace(dead=load.dead + profile.kg_m / 100)
        if all_hold(checks := side_by_side([*kept, resisting(profile, rules.added_fy)], span, heavier, rules)):
            break
    return profile, checks


def rounded_up(value: float, step: float = 0.02) -> float:
    """Like parts then share one design."""
    return round(math.ceil(value / step - 1e-6) * step, 4)
