"""Welded frames: round doors and windows, and round whole bays to take racking."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from design.codes.ec3 import buckling
from design.codes.ec3.corrugated import Corrugated
from design.codes.ec3.sections import E, cross_section, resisting
from design.container.parts import Piece
from design.container.spans import Rules, beams
from design.loads.cases import GAMMA_Q, LEAST_FACTOR
from design.model.boxes import Cut
from design.model.check import Check, all_hold, worst_of_each
from design.model.profiles import Profile
from design.model.rolled import series

DRIFT = 1 / 200  # at which a wall or a frame reaches its design resistance
_DEEP_SPANDREL, _RUN_ON, _SHEET_BESIDE = 0.5, 0.5, 0.3
Framed = tuple[tuple[Piece, ...], tuple[Check, ...]]


class Opening(NamedTuple):
    """Ultimate actions: the `shear` of the wall across it, the `line` load along its rails, and wind `pressure`."""

    cut: Cut
    height: float
    shear: float
    line: float
    pressure: float
    sheet: Corrugated


def _strut(profile: Profile, n: float, moment: float, length: float, rules: Rules) -> Check:
    section = resisting(profile, rules.added_fy, 10.0 * round(n / 10 + 0.5))
    chi = buckling.lateral_reduction(section, buckling.critical_moment(profile, length))
    checks = buckling.beam_column(
        section, buckling.flexural(section, length, length), chi, n, moment, 0.0, rules.gamma_m1
    )
    return max([cross_section(section, n, moment, 0.0, rules.gamma), *checks], key=lambda check: check.ratio)


def _opening_checks(opening: Opening, tube: Profile, rules: Rules) -> Iterator[Check]:
    """The shear crosses it in the sheet below or above, or else by bending the frame, whose corners are rigid."""
    (cut, height, shear, line, pressure, sheet), width = opening, opening.cut.width
    spandrel, wind = max(cut.sill, height - cut.head), pressure * (width / 2 + _SHEET_BESIDE)
    by_sheet = spandrel >= _DEEP_SPANDREL and shear <= sheet.shear(spandrel) / rules.gamma_m1
    chord, corner = (shear * width / 2 / spandrel, 0.0) if by_sheet else (0.0, shear * width / 4)
    local = (line + pressure * (cut.head - cut.sill) / 2) * width**2 / 12
    yield _strut(tube, chord, corner + local, width, rules)._replace(name="Head and sill of an opening")
    yield _strut(tube, shear, corner + wind * height**2 / 8, height, rules)._replace(name="Jamb of an opening")
    stiffness = E * tube.y.inertia
    sags = (
        (5 * wind / GAMMA_Q * height**4 / 384 / stiffness, height, "jamb"),
        ((corner * width**2 / 6 + line * width**4 / 384) / LEAST_FACTOR / stiffness, width, "head"),
    )
    for sag, span, where in sags:
        formula, limit = f"δ ≤ L/{rules.span_over_sag:g}", 1000 * span / rules.span_over_sag
        yield Check("Deflection of an opening's frame", "EN 1993-1-1 7.2", formula, {}, 1000 * sag, limit, "mm", where)


@lru_cache(maxsize=1024)
def opening_frame(opening: Opening, rules: Rules) -> Framed:
    """Its jambs run from rail to rail. Its head and sill run on into the sheet where they take the wall's shear."""
    for tube in series("SHS"):
        if all_hold(checks := worst_of_each(_opening_checks(opening, tube, rules))):
            break
    bars = 2 if opening.shear or opening.cut.sill > 0.1 else 1
    length = 2 * opening.height + bars * (opening.cut.width + 2 * _RUN_ON * bool(opening.shear))
    return (Piece("frame", tube, length),), tuple(checks)


@lru_cache(maxsize=256)
def racking_frame(width: float, height: float, resistance: float, rules: Rules) -> Framed:
    """A closed ring with rigid corners. The floor and the roof hold its beams sideways."""
    moment, couple = resistance * height / 4, resistance * height / width / 2
    for profile in beams():
        sway = resistance * height**2 * (height + width) / (24 * E * profile.y.inertia)
        values, limit = {"V_kN": resistance, "b_m": width}, 1000 * DRIFT * height
        checks = [Check("Sway of a racking frame", "EN 1993-1-1 7.2.2", "δ ≤ h/200", values, 1000 * sway, limit, "mm")]
        if all_hold(checks):
            checks.append(
                _strut(profile, max(couple, resistance / 2), moment, height, rules)._replace(name="Racking frame")
            )
        if all_hold(checks):
            break
    # It is sized to its resistance, so how hard it works shows in the check of racking.
    return (Piece("racking", profile, 2 * (width + height)),), tuple(check._replace(detailing=True) for check in checks)
