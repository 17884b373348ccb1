"""The checks of a span that need the steel alone, and those that any span has."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from design.codes.ec3 import buckling
from design.codes.ec3.sections import E, Resisting, shear_check
from design.composite.beam_actions import LATER, LIVE, OWN, WET, Loading, SpanDemand, in_use, while_wet
from design.model.check import Check, worst_of_each
from design.model.plan import Array
from design.model.settings import Settings
from design.model.steel_settings import SteelSettings

_SLIGHT_KNM = 0.05


def _place(span: SpanDemand, loading: Loading) -> str:
    return ", ".join(filter(None, (span.name, loading.name)))


def bending(span: SpanDemand, loading: Loading, moments: Array, limits: Array, name: str, clause: str) -> Check:
    """At the station where it is nearest to its resistance."""
    i = int((moments / limits).argmax())
    values = {"x_m": float(span.x[i]), "VEd_kN": float(loading.shear[i]), "NEd_kN": loading.axial}
    formula = "MEd ≤ MRd, less for high shear and for axial force"
    return Check(name, clause, formula, values, float(moments[i]), float(limits[i]), "kN·m", _place(span, loading))


def left_for_bending(
    span: SpanDemand, loading: Loading, section: Resisting, upright: bool, steel: SteelSettings
) -> Array:
    """The share of its moment that shear and the braces' force leave, at each station."""
    left = section.under_shear(loading.shear * steel.gamma_M0 / section.shear(upright), upright)
    if loading.axial:
        chi = buckling.flexural(section, span.length, 0.1 if span.flange else span.length).chi
        left = left * max(1 - loading.axial * steel.gamma_M1 / (min(chi) * section.n), 1e-3)
    return left


def _twisting(
    span: SpanDemand, moments: Array, section: Resisting, held: Sequence[float], sheeting: float, gamma: float
) -> Iterator[Check]:
    """Between each pair of restraints. An overhang counts twice, and a span with none is loaded on its top flange."""
    for low, high in pairwise([0.0, *held, span.length]):
        inside = moments[(span.x >= low - 1e-6) & (span.x <= high + 1e-6)]
        if high - low > 0.05 and (peak := float(inside.max(initial=0.0))) > _SLIGHT_KNM:
            quarters = np.interp(low + (high - low) * np.array([0.25, 0.5, 0.75]), span.x, moments).tolist()
            length, c1 = (
                (2 * span.length, 1.0) if span.overhangs else (high - low, buckling.moment_shape(peak, *quarters))
            )
            critical = buckling.critical_moment(section.profile, length, c1, not held) + sheeting
            yield buckling.lateral_torsional(section, peak, length, critical, gamma)


def _sheeting(span: SpanDemand, section: Resisting, settings: Settings) -> float:
    flange = span.flange
    if not (flange and flange.deck and flange.crossing and settings.composite.deck_restrains):
        return 0.0
    sheet = flange.deck.sheet
    width = flange.rooms[0] if flange.parallel else sum(flange.rooms)
    return buckling.sheeting_moment(section.profile, sheet.sheet_mm, sheet.depth_mm, width, span.length)


def steel_alone(span: SpanDemand, section: Resisting, own: float, upright: bool, settings: Settings) -> list[Check]:
    """Construction, shear and hogging, in which a slab is of no help."""
    steel, checks = settings.steel, []
    strength, twists = (
        (section.my if upright else section.mz) / steel.gamma_M0,
        upright and not section.profile.is_closed,
    )
    if span.site:
        wet = while_wet(span, own)
        limits = strength * left_for_bending(span, wet, section, upright, steel)
        checks.append(
            bending(span, wet, np.maximum(wet.sagging, wet.hogging), limits, "Wet: bending", "EN 1993-1-1 6.2.5")
        )
        for moments, held, more in (
            (wet.sagging, span.restraints, _sheeting(span, section, settings)),
            (wet.hogging, (), 0.0),
        ):
            for check in _twisting(span, moments, section, held, more, steel.gamma_M1) if twists else ():
                checks.append(check._replace(name="Wet: lateral-torsional buckling", where=_place(span, wet)))
    for loading in in_use(span, own, False):
        checks.append(
            shear_check(section, float(loading.shear.max()), steel.gamma_M0, upright).at(_place(span, loading))
        )
        if loading.hogging.max() > _SLIGHT_KNM:
            limits = strength * left_for_bending(span, loading, section, upright, steel)
            checks.append(bending(span, loading, loading.hogging, limits, "Hogging", "EN 1993-1-1 6.2.5"))
            held = span.restraints if span.flange else ()
            for check in _twisting(span, loading.hogging, section, held, 0.0, steel.gamma_M1) if twists else ():
                checks.append(check._replace(name="Buckling in hogging", where=_place(span, loading)))
    return worst_of_each(checks)


def in_service(
    span: SpanDemand,
    own: float,
    soft: Sequence[float],
    dynamic: float,
    shrinkage: float,
    steel: SteelSettings,
    simple: bool,
) -> Iterator[Check]:
    """`soft` is 1/EI in each stage, and `dynamic` that under footsteps. A `simple` span takes no help from others."""
    sags, weights = span.sags, np.array([own, 1.0, 1.0, 1.0]) * soft
    if simple:
        sags = sags._replace(whole=span.free[1], most=span.free[1], least=0 * span.free[1])
    stages = sags.whole * weights
    stages[:, LIVE] = sags.most[:, LIVE] * soft[LIVE]
    worst, reach = 1000 * stages[int(stages.sum(axis=1).argmax())], 1000 * span.length * (1 + span.overhangs)
    values = {"wet_mm": worst[OWN] + worst[WET], "later_mm": worst[LATER], "imposed_mm": worst[LIVE]}
    values = {name: float(value) for name, value in values.items()} | {"shrinkage_mm": 1000 * shrinkage}
    for name, sag, ratio in (
        ("Deflection", sum(values.values()), steel.span_over_sag),
        ("Deflection under imposed load", 1000 * float(stages[:, LIVE].max()), steel.span_over_imposed_sag),
    ):
        yield Check(
            name, "EN 1993-1-1 7.2, EN 1994-1-1 7.3.1", f"δ ≤ L/{ratio:g}", values, sag, reach / ratio, "mm", span.name
        )
    if span.walked_on and steel.frequency_Hz:
        # Alternate spans move opposite ways, so their sags add.
        sag = 1000 * dynamic * float(((sags.most - sags.least) @ (own, 1.0, 1.0, 0.1)).max())
        least, formula = (
            steel.frequency_Hz * 2**0.5,
            "f = 18/√δ ≥ √2 times the floor's, since beams and girders move together",
        )
        frequency = 18 / max(sag, 1e-3) ** 0.5
        yield Check(
            "Natural frequency", "EN 1994-1-1 7.3.2", formula, {"sag_mm": sag}, least, frequency, "Hz", span.name
        )


def without_studs(span: SpanDemand, section: Resisting, own: float, upright: bool, settings: Settings) -> list[Check]:
    """Sagging and service. A slab over it holds its top flange."""
    steel, profile, checks = settings.steel, section.profile, []
    for loading in in_use(span, own, False):
        limits = (
            (section.my if upright else section.mz)
            / steel.gamma_M0
            * left_for_bending(span, loading, section, upright, steel)
        )
        checks.append(bending(span, loading, loading.sagging, limits, "Bending", "EN 1993-1-1 6.2.5"))
        if upright and not span.flange and profile.shape != "tube":
            left = float(left_for_bending(span, loading._replace(shear=0 * loading.shear), section, upright, steel)[0])
            found = _twisting(span, loading.sagging / left, section, span.restraints, 0.0, steel.gamma_M1)
            checks += (check.at(_place(span, loading)) for check in found)
    soft = 1 / (E * (profile.y if upright else profile.z).inertia)
    return worst_of_each([*checks, *in_service(span, own, [soft] * 4, soft, 0.0, steel, False)])
