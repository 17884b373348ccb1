"""A beam's web, its links, and the ends that bear on its supports."""

import math
from bisect import bisect_right

import numpy as np

from design.codes.seismic.interface import BeamRules
from design.concrete.beam_actions import SpanActions
from design.concrete.context import Context
from design.concrete.sections import Face, Rules, effective_depth, in_earthquake
from design.detailing.layouts import Layers
from design.detailing.links import LinkSet, choose_links, describe, spacing_for, spacings_from_face
from design.detailing.shapes import link, pin
from design.loadpath.beam_route import BeamRoute
from design.model.bars import Bar
from design.model.check import Check
from design.model.lays import Links
from design.model.members import Beam
from design.model.plan import Array

_HANGERS_APART = 0.05
_FIRST_LINK = 0.05  # from the face, under an earthquake code


def _link_rows(role: str, links: LinkSet, count: int, lay: Links, spacing: str, rules: Rules) -> list[Bar]:
    width, height = lay.b - 2 * rules.cover, lay.h - 2 * rules.cover
    rows = [link(role, links.diameter, count, width, height, spacing, lay)]
    return rows + [pin(role, links.diameter, count * (links.legs - 2), height, spacing, lay)] * (links.legs > 2)


def strength(face: Face, area: float, rules: Rules) -> float:
    """The moment at which this much steel on a face yields in an earthquake."""
    return rules.shaken.bending(face.section, 0.0, area, face.compression.area if face.compression else 0.0).limit


def _quake_shear(span: SpanActions, faces: list[Face], clear: float, rules: Rules) -> Array:
    """By capacity, it is no less than the shear with both ends yielding."""
    if not span.sway or not rules.quake:
        return np.zeros(len(span.span.x))
    if not rules.quake.by_capacity or span.span.root or len(faces) < 2:
        return span.sway.quake.shear
    ends = strength(faces[0], faces[0].bars.first_area, rules) + max(
        strength(top, top.area, rules) for top in faces[1:]
    )
    return np.maximum(span.sway.quake.shear, span.sway.resting_shear + ends / clear)


def design_web(
    span: SpanActions, faces: list[Face], rules: Rules, ductile: BeamRules | None
) -> tuple[list[Check], list[Bar]]:
    """`faces` are the span's bottom and the tops over its supports."""
    code, shaken, cracking, outline, x = rules.code, rules.shaken, rules.cracking, span.outline, span.span.x
    d = min(effective_depth(outline.h, face.bars, rules) for face in faces)
    low, high = span.face(0), span.span.length - span.face(1)
    shears = np.array(
        [
            np.interp(np.minimum(np.maximum(x, low), high), x, own)
            for own in (span.ultimate.shear, _quake_shear(span, faces, high - low, rules))
        ]
    )
    (vu, quake), thinnest = shears.max(axis=1).tolist(), min(face.bars.diameter for face in faces)
    widest, thickest = code.link_limits(outline._replace(d=d), thinnest)
    if helpers := [face.compression.diameter for face in faces if face.compression]:
        widest = min(widest, 15 * min(helpers) / 1000)
    least, close, zone = 0.0, widest, 0.0
    if ductile:
        least, zone = ductile.least_links * outline.bw * 1e4, ductile.critical * outline.h
        widest = min(widest, ductile.other_links.limit(thinnest, outline.h))
        close = min(widest, ductile.critical_links.limit(thinnest, outline.h))

    def needed(usual: float, swayed: float) -> float:
        area = code.link_area(outline.bw, d, usual, cracking)
        return max(area, shaken.link_area(outline.bw, d, swayed, cracking), least) if quake or least else area

    links = choose_links(needed(vu, quake), outline.bw - 2 * rules.cover, thickest, 2 * faces[0].bars.count)
    widest = spacing_for(needed(0.0, 0.0), links, widest)

    def from_face(distances: Array, along: Array, reach: float) -> list[float]:
        # The largest shear from the station before a place to the end of the reach.
        last = int(np.searchsorted(distances, reach)) + 1
        ahead = np.maximum.accumulate(along[:, :last][:, ::-1], axis=1)[:, ::-1].T.tolist()
        stations = distances[:last].tolist()

        def spacing_at(distance: float) -> float:
            behind = max(bisect_right(stations, distance + 1e-6) - 1, 0)
            return spacing_for(needed(*ahead[behind]), links, min(close, widest) if distance < zone else widest)

        return spacings_from_face(reach, spacing_at, widest)

    reach = (high - low) / (1 if span.span.root else 2)
    sides = [from_face(x - low, shears, reach)] if span.rests[0] else []
    sides += [from_face((high - x)[::-1], shears[:, ::-1], reach)] if span.rests[1] else []
    provided = links.area / (2 * min(steps[0] for steps in sides))
    if zone:
        sides = [[_FIRST_LINK, steps[0] * 2, *steps[1:]] if steps[0] > _FIRST_LINK + 1e-9 else steps for steps in sides]
    spacing = " | ".join(dict.fromkeys(map(describe, map(tuple, sides)))) + " cm from the faces"
    checks = [code.web_shear(outline.bw, d, vu, cracking), code.links(outline.bw, d, vu, provided, cracking)]
    if quake:
        found = shaken.web_shear(outline.bw, d, quake, cracking), shaken.links(outline.bw, d, quake, provided, cracking)
        checks += map(in_earthquake, found)
    from_faces = tuple(sides[0]) if span.rests[0] else (), tuple(sides[-1]) if span.rests[1] else ()
    lay = Links(span.start + low, span.start + high, outline.bw, outline.h, from_faces)
    return checks, _link_rows(f"links, {span.name}", links, sum(map(len, sides)), lay, spacing, rules)


def end_support(span: SpanActions, end: int, bars: Layers, rules: Rules) -> list[Check]:
    """The strut, and the bottom bars that tie it, where a beam stops on a support."""
    code, rest, vu = rules.code, span.rests[end], span.shear(end)
    assert rest is not None
    room, d = rest.width - rules.cover, effective_depth(span.outline.h, bars, rules)
    share = code.support_steel(d, vu, 0.0) / bars.first_area
    length = code.hooked_anchorage_length(bars.diameter) * share
    values = {"Vu_kN": vu, "As_cm2": bars.first_area, "diameter_mm": bars.diameter}
    anchorage = Check(
        "Anchorage",
        code.anchorage_clause,
        "hooked length·As,needed/As ≤ bearing",
        values,
        length,
        room,
        "m",
        detailing=True,
    )
    return [code.end_strut(span.outline.bw, d, room - 0.02, vu), anchorage]


def inner_support(span: SpanActions, end: int, bars: Layers, rules: Rules) -> Check:
    """The bottom bars that must run through a support where the beam goes on."""
    vu, hogging = span.shear(end), span.hogging(end).ultimate
    needed = rules.code.support_steel(effective_depth(span.outline.h, bars, rules), vu, hogging)
    values, formula = {"Vu_kN": vu, "Mu_kNm": hogging}, "(pull of the strut − Mu/0.9·d)/fsu ≤ As"
    return Check(
        "Steel at support", rules.code.anchorage_clause, formula, values, needed, bars.first_area, "cm²", detailing=True
    )


def hangers(beam: Beam, route: BeamRoute, rules: Rules, context: Context) -> list[Bar]:
    """Links that lift the load of each beam framing into this one up to its top."""
    rows = []
    for source, loads in context.received(beam.id).items():
        if not source or context.path.members[source].kind != "beam":
            continue
        along = route.along(loads)
        for at in dict.fromkeys(np.round(along.start, 2).tolist()):
            load = along.values[np.abs(along.start - at) < 0.011].sum(axis=0)
            area = rules.code.hanger_steel(context.path.cases.ultimate(load))
            links, piece = LinkSet(8 if area < 6 else 10, 2), beam.piece_over(at - 0.1, at + 0.1)
            if area > 0.1:
                count = math.ceil(area / links.area)
                half = min(count * _HANGERS_APART, beam.length) / 2
                middle = min(max(at, half), beam.length - half)
                lay = Links(middle - half, middle + half, piece.b, piece.h)
                rows += _link_rows(f"hangers under {source}", links, count, lay, "", rules)
    return rows
