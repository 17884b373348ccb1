"""The design of a hollow-block joist floor: one rib as a T beam, and the topping between ribs."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.codes.interface import ServiceMoments
from design.concrete.context import Context
from design.concrete.joist_actions import End, RibActions, rib_actions
from design.concrete.punching import under_wheel
from design.concrete.sections import Face, Moments, Rules, least_steel, reinforce_face
from design.concrete.slab_actions import spread_load
from design.concrete.small_beams import SMALL_LINK, small_links
from design.detailing.layouts import Layers, mats
from design.detailing.shapes import every, hook_leg, relaid, run_of_bars
from design.loadpath.panels import Panel
from design.loadpath.shedding import SurfaceRoute
from design.loads.cases import FACTORS
from design.model.bars import Bar
from design.model.check import Check, MemberDesign
from design.model.joists import Joists
from design.model.lays import Band, Layer, Line, Side, strip_about
from design.model.memory import remembered
from design.model.plan import XY, Strip
from design.model.section import Section

_MESH_SPACINGS = 0.20, 0.33  # across the ribs, and along them


@remembered(64)
def cut_lines(
    footprint: BaseGeometry, way: XY, spacing: float, step: float = 0.05, down: bool = False
) -> Mapping[float, list[XY]]:
    """The lengths of parallel lines over a plan, to a step up or down, with the middle of each line of that length."""
    axes = np.array([way, (-way[1], way[0])])
    plan = shapely.transform(footprint, lambda points: points @ axes.T)
    x0, y0, x1, y1 = plan.bounds
    count = max(round((y1 - y0) / spacing), 1)
    lines = shapely.linestrings([[(x0, y), (x1, y)] for y in y0 + (np.arange(count) + 0.5) / count * (y1 - y0)])
    parts, found = shapely.get_parts(shapely.intersection(lines, plan)), defaultdict(list)
    middles = shapely.bounds(parts).reshape(-1, 2, 2).mean(axis=1) @ axes
    for length, (x, y) in zip(shapely.length(parts).tolist(), middles.tolist(), strict=True):
        if length > 0.2:
            steps = max(math.floor(length / step + 0.05), 1) if down else math.ceil(length / step - 0.05)
            found[round(steps * step, 2)].append((x, y))
    return dict(found)


def on_lines(face: Side, inset: float, h: float, middles: Iterable[XY], way: XY, width: float = 0.0) -> Layer:
    return Layer(face, inset, h, tuple(Band(middle, way, width) for middle in middles))


def _topping(panel: Panel, joists: Joists, way: XY, rules: Rules, context: Context) -> tuple[list[Check], list[Bar]]:
    code, bars, needed = rules.code, [], rules.code.topping_mesh(joists.spacing, joists.topping)
    moment = float(spread_load(panel, context) @ FACTORS) * (joists.spacing - joists.rib) ** 2 / 8
    section = Section.rectangle(1.0, joists.topping, joists.topping / 2)
    areas = max(needed, code.required_steel(section, moment)[0]), needed / 2
    options = [mats(6, 10, widest) for widest in _MESH_SPACINGS]
    chosen = [next((m for m in found if m.area >= area), found[-1]) for found, area in zip(options, areas, strict=True)]
    for name, mat, along in zip(("across", "along"), chosen, ((-way[1], way[0]), way), strict=True):
        lap = code.lap_length(mat.diameter)
        inset = joists.topping / 2 - mat.diameter / 1000 * (name == "along")
        for length, middles in cut_lines(panel.footprint, along, mat.spacing).items():
            lay = on_lines("top", inset, panel.thickness, middles, along)
            bars += run_of_bars(
                f"topping mesh, {name} the ribs",
                mat.diameter,
                len(middles),
                length + lap,
                lap,
                spacing=every(mat.spacing),
                lay=lay,
            )
    checks = [
        code.bending(section, moment, chosen[0].area, 0.0),
        least_steel(needed, chosen[0].area, "cm²/m", code.topping_clause),
    ]
    return [*(check.at("topping") for check in checks), *under_wheel(panel, section.d, chosen[1].area, context)], bars


def _at_support(bars: Layers, outline: Section, d: float, bearing: float, vu: float, rules: Rules) -> list[Check]:
    code, room = rules.code, bearing - rules.cover
    hooked = code.hooked_anchorage_length(bars.diameter) * code.support_steel(d, vu, 0.0) / bars.area
    values, formula = (
        {"Vu_kN": vu, "As_cm2": bars.area, "diameter_mm": bars.diameter},
        "hooked length·As,needed/As ≤ bearing",
    )
    return [
        Check("Anchorage", code.anchorage_clause, formula, values, hooked, room, "m", detailing=True),
        code.bond(d, vu, (bars.count + bars.extra) * math.pi * bars.diameter / 1000),
        code.end_strut(outline.bw, d, room - 0.02, vu),
    ]


def _top_reach(actions: RibActions, end: int, own: End, diameter: int, rules: Rules) -> float:
    """From the axis of the support."""
    length, (x, hogging) = actions.span.length, (actions.span.x, actions.ultimate.hogging[:: -1 if end else 1])
    ended = np.flatnonzero(hogging <= 1e-6)
    needed = float(x[ended[0] if len(ended) else hogging.argmin()])
    if own.overhang.ultimate:
        needed = max(
            needed, actions.hogging[end].ultimate * length / (4 * actions.span.moment[:, :2].sum(axis=1).max())
        )
    return min(max(needed + rules.code.anchorage_length(diameter), length / 4), length)


def _top(
    panel: Panel,
    end: int,
    ends: Mapping[str, tuple[End, End]],
    actions: RibActions,
    ribs: Sequence[Strip],
    rules: Rules,
    context: Context,
) -> tuple[Face, list[Bar]]:
    """Bars over a support that two panels run across are listed with the first of them."""
    assert panel.joists
    own, moments, h = ends[panel.id][end], actions.hogging[end], panel.thickness
    shared = own.onward and (back := ends[own.onward.id][1 - end].onward) and back.id == panel.id
    theirs = rib_actions(own.onward, ends, context) if own.onward and end and shared else None
    face = laid = reinforce_face(Section.rectangle(panel.joists.rib, h, h), moments, rules)
    if own.onward:
        h, moments = min(h, own.onward.thickness), max(moments, theirs.hogging[0]) if theirs else moments
        laid = reinforce_face(Section.rectangle(panel.joists.rib, h, h), moments, rules)
    diameter, name = (
        laid.bars.diameter,
        f"over {own.side.runs[0][2].target}" if own.side and own.side.runs else "at an end",
    )
    length = reach = _top_reach(actions, end, own, diameter, rules)
    if shared and not end:
        return face, []
    length += _top_reach(theirs, 0, own, diameter, rules) if theirs else length if own.onward else 0.08
    leg, lap = 0.0 if own.onward else hook_leg(diameter, h - 2 * rules.cover), rules.code.lap_length(diameter)
    # They run from the support into the panel.
    inwards = [Strip(rib.end, rib.start, rib.width) if end else rib for rib in ribs]
    middles, inset = [rib.at(reach - length / 2) for rib in inwards], rules.cover + rules.link
    lay = on_lines("top", inset, h, middles, inwards[0].direction if ribs else (1.0, 0.0), panel.joists.rib - 2 * inset)
    rows = run_of_bars(
        f"ribs, top, {name}",
        diameter,
        len(ribs) * (laid.bars.count + laid.bars.extra),
        length,
        lap,
        (leg, 0.0),
        lay=lay,
    )
    if helper := laid.compression:
        rows += run_of_bars(
            f"ribs, in compression, {name}",
            helper.diameter,
            len(ribs) * helper.count,
            length,
            lap,
            lay=lay._replace(face="bottom", inset=inset + 0.02),
        )
    return face, rows


def design_joists(panel: Panel, ends: Mapping[str, tuple[End, End]], context: Context) -> MemberDesign:
    assert panel.joists and panel.ribs and isinstance(panel.route, SurfaceRoute)
    joists, way, rules = panel.joists, panel.ribs.way, context.rules(panel)._replace(link=SMALL_LINK / 1000)
    code, actions = rules.code, rib_actions(panel, ends, context)
    span, vu, bearing = (
        actions.span.length,
        actions.shear,
        max(min(s.axis.width for s in panel.route.supports.items), 0.15),
    )
    width = joists.rib + 2 * code.flange_overhang(span, joists.spacing - joists.rib)
    outline = Section(width, joists.rib, joists.depth, joists.depth, joists.topping)
    sagging = Moments(float(actions.ultimate.sagging.max()), float(actions.service.sagging.max()))
    stages = np.cumsum(actions.span.moment.max(axis=0))
    staged = ServiceMoments(*(sagging.service * stages / stages[-1]).tolist())
    bottom = reinforce_face(
        outline,
        sagging,
        rules,
        lambda bars: (
            bars.count > 1
            and all(c.holds for c in _at_support(bars, outline, 0.85 * joists.depth, bearing, vu, rules)[:2])
        ),
        lambda section, steel: code.deflection(section, span, steel, staged, False),
    )
    d, lengths = bottom.section.d, cut_lines(panel.footprint, way, joists.spacing)
    forwards = way if way[0] + 0.37 * way[1] > 0 else (-way[0], -way[1])  # as the ends are ordered
    ribs = [strip_about(middle, forwards, length, joists.rib) for length, own in lengths.items() for middle in own]
    web, links = small_links(
        "ribs, links", outline._replace(d=d), vu, sum(length for length, own in lengths.items() for _ in own), rules
    )
    junction = code.web_shear(joists.topping, d, vu * (width - joists.rib) / (1.8 * width), rules.cracking)
    checks = [*bottom.checks, *web, *_at_support(bottom.bars, outline, d, bearing, vu, rules)]
    checks = [*(check.at("rib") for check in checks), junction._replace(name="Shear into the topping")]
    bars, inset = relaid([links], lines=tuple(Line.level(rib, panel.top) for rib in ribs)), rules.cover + rules.link
    diameter, lap = bottom.bars.diameter, code.lap_length(bottom.bars.diameter)
    leg = hook_leg(diameter, joists.depth - 2 * rules.cover)
    for length, middles in lengths.items():
        count, lay = len(middles), on_lines("bottom", inset, joists.depth, middles, way, joists.rib - 2 * inset)
        number, whole = count * (bottom.bars.count + bottom.bars.extra), length + bearing - 2 * rules.cover
        bars += run_of_bars(
            "ribs, bottom", diameter, number, whole, lap, (leg, leg), f"ribs at {every(joists.spacing)}", lay
        )
        holder = bottom.compression
        bars += run_of_bars(
            "ribs, top, along the span",
            holder.diameter if holder else 8,
            count * (holder.count if holder else 1),
            0.7 * length,
            lap,
            lay=lay._replace(face="top"),
        )
    for end in (0, 1):
        face, rows = _top(panel, end, ends, actions, ribs, rules, context)
        checks += [check.at(f"rib, {('first', 'second')[end]} support") for check in face.checks]
        bars += rows
    found, mesh = _topping(panel, joists, way, rules, context)
    forces = {
        "Mu_kNm_per_m": sagging.ultimate / joists.spacing,
        "Mu_hogging_kNm_per_m": max(actions.hogging).ultimate / joists.spacing,
        "Vu_kN_per_m": vu / joists.spacing,
        "rib_span_m": span,
    }
    along = (
        "x" if abs(way[0]) > 0.99 else "y" if abs(way[1]) > 0.99 else f"{math.degrees(math.atan(way[1] / way[0])):.0f}°"
    )
    return MemberDesign(
        (*checks, *found), (*bars, *mesh), f"joists {joists.name} along {along}, {actions.method}", forces
    )
