"""A steel beam, with or without studs."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from design.codes.ec3.sections import Resisting, ductile_class, resisting, shear_check
from design.composite.bare_spans import steel_alone, without_studs
from design.composite.beam_actions import BeamDemand, SpanDemand, in_use
from design.composite.studded_spans import Studded, stud_of, why_no_studs, with_studs
from design.detailing.shapes import relaid
from design.model.check import Check, Envelope, MemberDesign, all_hold, worst_of_each
from design.model.members import Beam
from design.model.settings import Settings
from design.model.steel import Steel


class BeamDesigner:
    """Like spans in like sections are designed once."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._known: dict[Hashable, Studded] = {}

    def _fresh(self, span: SpanDemand, section: Resisting, own: float, upright: bool, studs: int | bool) -> Studded:
        """Studs that are Portance's to choose are left off a span that passes without them."""
        settings = self._settings
        alone = steel_alone(span, section, own, upright, settings)
        bare = Studded([*alone, *without_studs(span, section, own, upright, settings)], [], 0, {}, "")
        if not studs or span.overhangs or why_no_studs(span, section, upright, settings):
            return bare
        if studs is True and (all_hold(bare.checks) or not all_hold(alone)):
            return bare
        found = with_studs(span, section, own, None if studs is True else studs, settings)
        # Too few studs for a ductile connection leave a plain beam.
        if any(check.detailing and not check.holds for check in found.checks) and (
            studs is True or all_hold(bare.checks)
        ):
            broken = next(check for check in found.checks if check.detailing and not check.holds)
            return bare._replace(studs=studs * (studs is not True), words=f"studs not counted ({broken.describe()})")
        return found._replace(checks=[*alone, *found.checks])

    def _span(self, span: SpanDemand, section: Resisting, own: float, upright: bool, studs: int | bool) -> Studded:
        if (key := (span.key, section, own, upright, studs, studs is True)) not in self._known:
            self._known[key] = self._fresh(span.rounded, section, own, upright, studs)
        return self._known[key]

    def _without_span(self, section: Resisting, demand: BeamDemand) -> list[Check]:
        gamma, profile = self._settings.steel.gamma_M0, section.profile
        if demand.bedded or not demand.direct:
            values, limit = {"tw_m": profile.tw}, 1000 * section.fy * profile.tw / gamma
            return [Check("Web in bearing", "EN 1993-1-1 6.2.4", "w ≤ tw·fy/γM0", values, demand.bedded, limit, "kN/m")]
        return [] if demand.spans else [shear_check(section, demand.direct, gamma)]

    def design(self, beam: Beam, steel: Steel, demand: BeamDemand, behaviour: float) -> MemberDesign:
        """`behaviour` is the factor that an earthquake was divided by, for a beam of a moment frame."""
        upright, own = not steel.on_its_side, round(beam.weight_kN / beam.length, 3)
        section, whole = resisting(steel.profile, steel.fy, 0.0, not upright), sum(s.length for s in demand.spans)
        counts = [
            steel.studs if isinstance(steel.studs, bool) else int(steel.studs * span.length / whole + 1e-6)
            for span in demand.spans
        ]
        spans = [self._span(span, section, own, upright, n) for span, n in zip(demand.spans, counts, strict=True)]
        checks = worst_of_each(check for span in spans for check in span.checks) + self._without_span(section, demand)
        checks += [ductile_class(section, behaviour)] * bool(behaviour)
        loadings = [
            next(in_use(span, own, bool(found.forces))) for span, found in zip(demand.spans, spans, strict=True)
        ]
        peaks = [(own.sagging.max(), own.hogging.max(), own.shear.max()) for own in loadings]
        most = np.max([(0.0, 0.0, 0.0), *peaks], axis=0).tolist()
        forces = dict(zip(("Mu_kNm", "Mu_hogging_kNm", "Vu_kN"), most, strict=True)) | {"class": section.grade}
        studs, acting = sum(span.studs for span in spans), next((span for span in spans if span.forces), None)
        forces |= {"studs": studs, **(acting.forces if acting else {})}
        words = "; ".join(dict.fromkeys(filter(None, (span.words for span in spans))))
        method = ", ".join(filter(None, ("composite beam, unpropped" if acting else "steel beam", words)))
        bars = (
            bar
            for span, found in zip(demand.spans, spans, strict=True)
            for bar in relaid(found.bars, start=span.start, end=span.start + span.length)
        )
        design = MemberDesign(
            tuple(checks),
            tuple(bars),
            method,
            forces,
            beam.irregular if demand.spans else "",
            {"studs.headed": studs * stud_of(self._settings).kg},
            leans=demand.leans,
            envelope=Envelope.joined(
                [(span.start + span.x, *own[1:4]) for span, own in zip(demand.spans, loadings, strict=True)]
            ),
        )
        reasons = (why_no_studs(span, section, upright, self._settings) for span in demand.spans if not span.overhangs)
        if steel.studs and not beam.proposed and (reason := next(filter(None, reasons), "")):
            return replace(design, remarks=(("studs_idle", reason),))
        return design
