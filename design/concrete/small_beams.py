"""Ribs, lintels and posts: one span, the same bars and links all along."""

import math
from functools import lru_cache

from design.codes.interface import ServiceMoments
from design.concrete.sections import Moments, Rules, fitting_layers, no_room, reinforce_face
from design.detailing.layouts import Layers
from design.detailing.shapes import count_at, every, link, run_of_bars
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check
from design.model.lays import Links, Long, Side
from design.model.section import Section

SMALL_LINK = 6


def small_links(role: str, section: Section, vu: float, length: float, rules: Rules) -> tuple[list[Check], Bar]:
    code, (bw, d) = rules.code, (section.bw, section.d)
    needed, widest = code.link_area(bw, d, vu, rules.cracking), min(code.link_limits(section, 10)[0], 0.25)
    diameter = next((size for size in (SMALL_LINK, 8, 10) if 2 * bar_area_cm2(size) >= 0.08 * needed), 12)
    spacing = max(math.floor(min(2 * bar_area_cm2(diameter) / needed, widest) * 100) / 100, 0.07)
    checks = [
        code.web_shear(bw, d, vu, rules.cracking),
        code.links(bw, d, vu, 2 * bar_area_cm2(diameter) / spacing, rules.cracking),
    ]
    inside = bw - 2 * rules.cover, section.h - 2 * rules.cover
    return checks, link(
        role, diameter, count_at(length, spacing), *inside, every(spacing), Links(0.0, length, bw, section.h)
    )


@lru_cache(maxsize=4096)
def small_beam(
    name: str,
    b: float,
    h: float,
    span: float,
    length: float,
    moments: Moments,
    vu: float,
    rules: Rules,
    fixity: float = 0.0,
) -> tuple[tuple[Check, ...], tuple[Bar, ...]]:
    """`length` is that of its bars. The top takes `fixity` of the moment, and a free span is checked in deflection."""
    rules, outline = (
        rules._replace(link=SMALL_LINK / 1000 if b < 0.2 else rules.link),
        Section.rectangle(b, h, min(h, 0.6 * span)),
    )
    if not fitting_layers(outline, rules):
        return (no_room(min(b, h), 0.03, rules).at(name),), ()
    stages = ServiceMoments(0.0, moments.service, moments.service)

    def deflection(section: Section, steel: float) -> Check:
        return rules.code.deflection(section, span, steel, stages, False)

    bottom = reinforce_face(outline, moments, rules, stiffness=None if fixity else deflection)
    top = reinforce_face(outline, moments.times(fixity), rules).bars
    top = max(top, bottom.compression or top)
    checks, links = small_links(f"links, {name}", bottom.section, vu, length, rules)
    rows = [links]
    faces: dict[Side, Layers] = {"bottom": bottom.bars, "top": top}
    for face, bars in faces.items():
        for diameter, count, behind in (
            (bars.diameter, bars.count, 0),
            (bars.extra_diameter, bars.extra, bars.diameter),
        ):
            lay = Long(face, 0.0, b, h, rules.cover + rules.link, behind, bars.count)
            rows += run_of_bars(f"{face}, {name}", diameter, count, length, rules.code.lap_length(diameter), lay=lay)
    return tuple(check.at(name) for check in (*bottom.checks, *checks)), tuple(rows)
