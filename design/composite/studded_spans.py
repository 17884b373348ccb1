"""A span that acts with its slab: the fewest studs that let it pass, and the bars across it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from design.codes.ec3.sections import E, Resisting
from design.codes.ec4.beams import (
    Composite,
    degree_check,
    effective_side,
    flange_struts,
    secant_modulus,
    transverse_steel,
)
from design.codes.ec4.studs import Ribs, Stud
from design.composite.bare_spans import bending, in_service, left_for_bending
from design.composite.beam_actions import LATER, LIVE, OWN, WET, SpanDemand, in_use
from design.composite.decks import GAMMA_C, GAMMA_S, mesh_for
from design.composite.flanges import Flange
from design.detailing.layouts import mats
from design.detailing.shapes import count_at, every, run_of_bars
from design.model.bars import Bar
from design.model.check import Check, all_hold, worst_of_each
from design.model.lays import Transverse
from design.model.settings import Settings

_SPACINGS = (0.8, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.15, 0.125, 0.1)
_SHRINKAGE, _STOCKY = 325e-6, 20  # shrinkage is left out of spans under this many depths
_NEAR_EDGE = 0.3


class Layout(NamedTuple):
    spacing: float
    per_row: int


class Studded(NamedTuple):
    checks: list[Check]
    bars: list[Bar]
    studs: int
    forces: dict[str, float]
    words: str


def stud_of(settings: Settings) -> Stud:
    given = settings.composite
    return Stud(given.stud_mm, given.stud_height_mm, given.stud_fu_MPa)


def why_no_studs(span: SpanDemand, section: Resisting, upright: bool, settings: Settings) -> str:
    """Why it cannot act with a slab, or an empty string."""
    if not span.flange:
        return "no concrete slab lies along it"
    if section.profile.shape != "I" or not upright or section.grade > 2:
        return "it is not an upright I of class 1 or 2"
    return "the slab's edge is within 6 diameters of the studs" * (
        span.flange.edge < 0.006 * settings.composite.stud_mm
    )


class _Span:
    def __init__(self, span: SpanDemand, flange: Flange, section: Resisting, own: float, settings: Settings) -> None:
        self.span, self.flange, self.section, self.own, self.settings = span, flange, section, own, settings
        self.stud, self.fck, deck = stud_of(settings), settings.design.fc28_MPa, flange.deck
        sheets = (
            [(deck.sheet, way) for way in (True, False) if (flange.crossing if way else flange.parallel)]
            if deck
            else []
        )
        self.ribs = [Ribs(sheet.depth_mm, sheet.rib_mm, sheet.sheet_mm, way) for sheet, way in sheets]
        self.loadings = list(in_use(span, own, True))
        self.left = [left_for_bending(span, loading, section, True, settings.steel) for loading in self.loadings]
        # Studs count from where the slab stops being pulled, with every span loaded.
        dead = span.moments.whole @ (own, 1.0, 1.0, 1.0)
        sagging = span.x[dead >= -1e-3] if (dead > 0).any() else span.x
        self.reach = np.minimum(span.x - sagging[0], sagging[-1] - span.x).clip(min=0)
        self.length = max(float(sagging[-1] - sagging[0]), 0.1)
        self.sides = [effective_side(self.length, room) for room in flange.rooms]
        fyd, hp = section.fy / settings.steel.gamma_M0, deck.hp if deck else 0.0
        self.whole = Composite(section.profile, fyd, sum(self.sides), flange.depth, hp, self.fck / GAMMA_C)
        self.widest = min(6 * (flange.depth + hp), 0.8)
        self.closest = deck.pitch / flange.crossing if deck and flange.crossing else 0.005 * self.stud.d

    def layouts(self) -> list[Layout]:
        """Fewest first."""
        in_ribs = self.flange.deck and self.flange.crossing
        spacings = [self.closest * ribs for ribs in range(8, 0, -1)] if in_ribs else _SPACINGS
        singles = [Layout(spacing, 1) for spacing in spacings if self.closest <= spacing <= self.widest + 1e-9]
        paired = self.stud.fits_in_pairs(self.section.profile.b, self.section.profile.tf)
        return singles + [Layout(single.spacing, 2) for single in singles[-1:] if paired]

    def given(self, count: int) -> Layout:
        """A number of studs spread evenly. Those that there is no room for do not count."""
        densest = (self.layouts() or [Layout(self.closest, 1)])[-1]
        per_row = densest.per_row if self.span.length / count < self.closest else 1
        return Layout(max(self.span.length * per_row / count, self.closest), per_row)

    def resistance(self, layout: Layout) -> float:
        ecm = secant_modulus(self.fck)
        return min(self.stud.resistance(self.fck, ecm, ribs, layout.per_row) for ribs in self.ribs or [None])  # type: ignore[list-item]

    def connection(self, layout: Layout) -> np.ndarray:
        """The force that the studs can give the slab, at each station."""
        return np.floor(self.reach / layout.spacing + 1e-6) * layout.per_row * self.resistance(layout)

    def _service(self, degree: float) -> Iterator[Check]:
        span, whole, steel, creep = self.span, self.whole, self.settings.steel, self.settings.ec2.creep
        short, bare = E / 1000 / secant_modulus(self.fck), 1 / (E * whole.profile.y.inertia)
        ratios = short * (1 + 1.1 * creep), short * 1.5  # a third of the imposed load lasts
        soft = [bare, bare, *(whole.flexibility(ratio, degree) for ratio in ratios)]
        slender = span.length > _STOCKY * (whole.profile.h + whole.hp + whole.hc)
        shrinkage = whole.shrinkage_curvature(_SHRINKAGE, short * (1 + 0.55 * creep)) * span.length**2 / 8 * slender
        yield from in_service(
            span, self.own, soft, whole.flexibility(short / 1.1, 1.0), shrinkage, steel, span.continuous
        )
        moments, elastic = (
            (span.free[0] if span.continuous else span.moments.most).max(axis=0),
            whole.elastic(ratios[0]),
        )
        modulus = elastic.inertia / (whole.profile.h + whole.hp + whole.hc - elastic.axis)
        modulus = whole.profile.y.elastic + (modulus - whole.profile.y.elastic) * math.sqrt(degree)
        stress = (self.own * moments[OWN] + moments[WET]) / whole.profile.y.elastic + (
            moments[LATER] + moments[LIVE]
        ) / modulus
        formula = "σ ≤ fy, for the deflection to be elastic"
        yield Check(
            "Stress in service",
            "EN 1994-1-1 7.3.1",
            formula,
            {},
            float(stress) / 1000,
            self.section.fy,
            "MPa",
            span.name,
        )

    def strength(self, layout: Layout) -> list[Check]:
        forces, peak = self.connection(layout), int(self.loadings[0].sagging.round(3).argmax())
        # Along a plateau of moment, the critical section is at its middle.
        level = self.loadings[0].sagging >= 0.98 * self.loadings[0].sagging[peak]
        degree = degree_check(float(forces[level].max()), self.whole, self.section.fy, self.length).at(self.span.name)
        if not degree.holds:
            return [degree]
        limits = self.whole.moment(forces)
        checks = [
            bending(self.span, loading, loading.sagging, limits * left, "Bending", "EN 1994-1-1 6.2.1.3")
            for loading, left in zip(self.loadings, self.left, strict=True)
        ]
        return [*worst_of_each(checks), degree, *self._service(degree.limit)]

    def across(self, layout: Layout) -> tuple[list[Check], list[Bar]]:
        """The wider side of the slab takes its share of the studs' force. The mesh counts, where it is known."""
        force = min(float(self.connection(layout).max()), self.whole.full_force)
        flow, deck = force / (self.length / 2) * self.sides[0] / sum(self.sides), self.flange.deck
        needed = transverse_steel(flow, self.settings.design.fe_MPa / GAMMA_S)
        at_edge = self.flange.edge < _NEAR_EDGE
        mesh = mesh_for(deck, False).area if deck and not at_edge else 0.0
        options = mats(10 if at_edge else 8, 16, 0.33)
        mat = next((mat for mat in options if mesh + mat.area >= needed), options[-1]) if needed > mesh else None
        bars = []
        if mat:
            lap, number = 0.04 * mat.diameter, count_at(self.span.length, mat.spacing)
            role, length = (
                ("U round the studs", 2 * (self.sides[0] / 2 + lap))
                if at_edge
                else ("across the beam", self.sides[0] + 2 * lap)
            )
            lay = Transverse(0.0, self.span.length, deck.h if deck else self.flange.depth)
            bars = run_of_bars(role, mat.diameter, number, length, lap, spacing=every(mat.spacing), lay=lay)
        values, given = {"flow_kN_m": flow, "mesh_cm2_m": mesh}, mesh + (mat.area if mat else 0.0)
        steel = Check(
            "Transverse bars",
            "EN 1994-1-1 6.6.6.2",
            "Asf/sf ≥ vEd·hf/(fyd·cot θ)",
            values,
            needed,
            given,
            "cm²/m",
            "",
            True,
        )
        return [steel, flange_struts(flow, self.whole.hc, self.fck, self.whole.fcd)], bars

    def detailing(self, layout: Layout) -> list[Check]:
        depth = round(1000 * (self.whole.hc + self.whole.hp), 3)
        checks = worst_of_each(check for ribs in self.ribs or [None] for check in self.stud.detailing(ribs, depth))  # type: ignore[list-item]
        formula = "s ≤ min(6·h, 800 mm)"
        return [
            *checks,
            Check("Stud spacing", "EN 1994-1-1 6.6.5.5", formula, {}, layout.spacing, self.widest, "m", "", True),
        ]


def with_studs(span: SpanDemand, section: Resisting, own: float, count: int | None, settings: Settings) -> Studded:
    """With no `count`, the fewest that pass, or else the most that fit."""
    assert span.flange
    found = _Span(span, span.flange, section, own, settings)
    layouts = [found.given(count)] if count else found.layouts() or [Layout(found.closest, 1)]
    layout, checks = layouts[-1], found.strength(layouts[-1])
    for fewer in reversed(layouts[:-1]) if all_hold(checks) else ():
        if not all_hold(trial := found.strength(fewer)):
            break
        layout, checks = fewer, trial
    across, bars = found.across(layout)
    force = min(float(found.connection(layout).max()), found.whole.full_force)
    forces = {"beff_m": found.whole.width, "PRd_kN": found.resistance(layout), "eta": force / found.whole.full_force}
    forces["MRd_kNm"] = float(found.whole.moment(force))
    number = count or layout.per_row * math.floor(span.length / layout.spacing + 1e-6)
    words = f"{'pairs of ' * (layout.per_row > 1)}studs Ø{found.stud.d:g} at {100 * layout.spacing:.3g} cm"
    return Studded([*checks, *across, *found.detailing(layout)], bars, number, forces, words)
