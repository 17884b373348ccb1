"""A panel of a composite floor: its sheet while the concrete is wet, then the slab, its mesh and its bars."""

import math
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from design.codes.ec4 import slabs
from design.codes.ec4.beams import secant_modulus
from design.concrete.context import Context
from design.concrete.punching import under_wheel
from design.detailing.layouts import Mat, mats
from design.detailing.shapes import every, run_of_bars
from design.loadpath.loads import Loads
from design.loadpath.panels import Panel
from design.loadpath.shedding import SurfaceRoute
from design.loads.cases import FACTORS
from design.model import plan
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check, MemberDesign, all_hold
from design.model.decks import LEAST_DEPTH, LEAST_TOPPING, DeckSlab, insulating_thickness
from design.model.lays import Band, Layer
from design.model.plan import XY, Array, enclosing_strip, first_hits, nearest_on_segments
from design.model.settings import Settings

GAMMA_C, GAMMA_S = 1.5, 1.15
_STATIONS = np.linspace(0.0, 1.0, 21)
_OVER_SUPPORT = 0.2  # a load this near the axis of a support goes straight into it
_ONE_SIDED = 0.3
_RIB_BARS = (6, 8, 10, 12, 14, 16)
_MESH_LAP, _BAR_DEPTH, _MESH_COVER = 0.3, 0.03, 0.02
# Past 30 minutes the sheet is lost. Bars this high in the ribs keep 0.6 of their strength.
_FIRE_AXIS, _HOT_STEEL = {60: 0.025, 90: 0.035, 120: 0.045}, 0.6
_IN_FIRE = np.array([1.0, 1.0, 0.5])
_STIFFEST_OVERHANG = 8.0  # its length over its effective depth


class Strip(NamedTuple):
    """The worst metre of a panel, by stage: moments at `_STATIONS`, end shear, and the moment of its overhang."""

    span: float
    moments: Array
    shear: Array
    hogging: Array


def even_strip(span: float, overhang: float, loads: Array) -> Strip:
    moments = np.outer(_STATIONS * (1 - _STATIONS) / 2 * span**2, loads)
    return Strip(span, moments, loads * max(span / 2, overhang), loads * overhang**2 / 2)


def _with_standing(strip: Strip, panel: Panel, slab: DeckSlab, context: Context) -> Strip:
    """Adds the walls and other loads that stand on it, each spread over its effective width."""
    received, route = list(context.path.received(panel.id).values()), panel.route
    if not received or not isinstance(route, SurfaceRoute) or not panel.ribs:
        return strip
    points, values = Loads.joined(received).lumped(0.2)
    starts, ends, way = route.supports.start, route.supports.end, np.array(panel.ribs.way)
    nearest = nearest_on_segments(points, starts, ends)[1].min(axis=1)
    keep = nearest > _OVER_SUPPORT
    points, nearest, values = points[keep], nearest[keep], np.maximum(values[keep] @ context.path.cases.staged, 0.0)
    if not keep.any():
        return strip
    behind, ahead = (first_hits(points, way * side, starts, ends, -1e-9)[0] for side in (-1, 1))
    spanned = np.isfinite(behind + ahead)
    hangs = ~spanned & bool(panel.ribs.overhang)
    before, length = (
        np.where(spanned, behind, nearest),
        np.where(spanned, behind + ahead, np.maximum(strip.span, 2 * nearest)),
    )
    apart = np.abs((across := points @ (-way[1], way[0])) - across[:, None])
    bent, cut = ((apart <= width / 2) / width for width in slabs.spread_widths(slab, before, length))
    place = (before / length)[:, None]
    free = length[:, None] * np.minimum(_STATIONS * (1 - place), place * (1 - _STATIONS)) * ~hangs[:, None]
    moments = np.einsum("sp,px,pc->sxc", bent, free, values)
    shears = np.concatenate([(cut * np.where(hangs, 1.0, share.ravel())) @ values for share in (place, 1 - place)])
    hogging = (cut * hangs * nearest) @ values
    return Strip(
        strip.span,
        strip.moments + moments[(moments @ FACTORS).max(axis=1).argmax()],
        strip.shear + shears[(shears @ FACTORS).argmax()],
        strip.hogging + hogging[(hogging @ FACTORS).argmax()],
    )


def _bonded(strip: Strip, slab: DeckSlab, settings: Settings) -> Iterator[Check]:
    """With the sheet as its reinforcement."""
    sheet, fcd, moments = slab.sheet, settings.design.fc28_MPa / GAMMA_C, strip.moments @ FACTORS
    fyd, shear = sheet.fyp_MPa / settings.steel.gamma_M0, float(strip.shear @ FACTORS)
    section = slabs.Hardened(slab.dp, slab.hc, sheet.Ap_mm2_m * 1e-6, fyd, fcd, sheet.sagging_kNm_m)
    values, most = {"L_m": strip.span, "dp_m": slab.dp, "Ncf_kN": section.full_force}, float(moments.max())
    yield Check("Bending", "EN 1994-1-1 9.7.2", "MEd ≤ Mpl,Rd", values, most, float(section.moment(math.inf)), "kN·m/m")
    if sheet.m_MPa:
        reach = max(strip.span / 4, most / max(shear, 1e-9))
        values, limit = {"Ls_m": reach, "dp_m": slab.dp}, section.bond_shear(sheet.m_MPa, sheet.k_MPa, reach)
        formula = "VEd ≤ b·dp·(m·Ap/(b·Ls) + k)/γVs"
        yield Check("Longitudinal shear, m-k", "EN 1994-1-1 9.7.3(4)", formula, values, shear, limit, "kN/m")
    if sheet.tau_MPa:
        from_end = np.minimum(_STATIONS, 1 - _STATIONS) * strip.span
        limits = section.moment(section.bond_force(sheet.tau_MPa, from_end))
        i, formula = int((moments / limits).argmax()), "MEd ≤ Nc·z + Mpr, with Nc = τu,Rd·b·Lx"
        name, values = "Longitudinal shear, partial connection", {"Lx_m": float(from_end[i])}
        yield Check(name, "EN 1994-1-1 9.7.3(8)", formula, values, float(moments[i]), float(limits[i]), "kN·m/m")


def _by_bars(name: str, clause: str, moment: float, area: float, depth: float, fy: float, block: float) -> Check:
    """`area` is in m² a metre, and `block` the strength of the concrete times its share of the width."""
    force = min(1000 * area * fy, 360 * block * depth)
    limit, values = force * (depth - force / (2000 * block)), {"As_cm2_m": area * 1e4, "d_m": depth, "f_MPa": fy}
    return Check(name, clause, "MEd ≤ As·f·z", values, moment, limit, "kN·m/m")


def once_hard(strip: Strip, slab: DeckSlab, bar_mm: int, propped: bool, settings: Settings) -> list[Check]:
    """With a bar of this size in each rib, or none. Where the bond is not enough, the bars carry it alone."""
    design, checks = settings.design, list(_bonded(strip, slab, settings)) if strip.span else []
    area, fck, axis = bar_area_cm2(bar_mm) * 1e-4 / slab.pitch, design.fc28_MPa, _FIRE_AXIS.get(design.fire_minutes)
    depth, most = slab.h - (axis or _BAR_DEPTH), float((strip.moments @ FACTORS).max())
    if bar_mm and not all_hold(checks):
        fyd = design.fe_MPa / GAMMA_S
        checks = [_by_bars("Bending, on bars", "EN 1992-1-1 6.1", most, area, depth, fyd, 0.85 * fck / GAMMA_C)]
    if axis and strip.span:
        hot, strength = float((strip.moments @ _IN_FIRE).max()), _HOT_STEEL * design.fe_MPa
        checks.append(_by_bars("Bending in fire", "EN 1994-1-2 4.3.1", hot, area, depth, strength, 0.85 * fck))
    limit = max(slabs.rib_shear(slab, d, bars, fck, GAMMA_C) for d, bars in ((slab.dp, 0.0), (depth, area)))
    shear, values = float(strip.shear @ FACTORS), {"b0_share": slab.rib_share, "dp_m": slab.dp}
    checks.append(Check("Vertical shear", "EN 1994-1-1 9.7.5", "VEd ≤ vRd,c·b0·d", values, shear, limit, "kN/m"))
    if not strip.span:
        return checks
    rigidity = slabs.stiffness(slab, 2 * 210_000 / secant_modulus(fck))
    service = strip.moments.sum(axis=1).max()
    # Unpropped, the sheet alone took the wet concrete, and that sag is checked apart.
    if not propped:
        service = max(service - slab.mean_thickness * 25 * strip.span**2 / 8, 0.0)
    sag, limit = (
        1000 * 5 / 48 * float(service) * strip.span**2 / rigidity,
        1000 * strip.span / settings.steel.span_over_sag,
    )
    formula = f"δ ≤ L/{settings.steel.span_over_sag:g}"
    return [*checks, Check("Deflection", "EN 1994-1-1 9.8.2", formula, {"EI_kNm2": rigidity}, sag, limit, "mm")]


def mesh_for(slab: DeckSlab, propped: bool) -> Mat:
    return next(mat for mat in mats(6, 12, 0.25) if mat.area >= slabs.crack_steel(slab, propped))


def _proportions(slab: DeckSlab, mesh: Mat, propped: bool, settings: Settings) -> Iterator[Check]:
    least, values = max(LEAST_DEPTH, slab.hp + LEAST_TOPPING), {"minutes": settings.design.fire_minutes}
    yield Check("Least depth", "EN 1994-1-1 9.2.1", "h ≥ 90 mm, hc ≥ 50 mm", {}, least, slab.h, "m", "", True)
    needed, formula = insulating_thickness(settings), "mean thickness and screed ≥ that for the rating"
    yield Check("Thickness for fire", "EN 1994-1-2 D.4", formula, values, needed, slab.mean_thickness, "m", "", True)
    needed, formula = slabs.crack_steel(slab, propped), "As ≥ 0.2 % of the topping, or 0.4 % if propped"
    yield Check("Crack mesh", "EN 1994-1-1 9.8.1", formula, {}, needed, mesh.area, "cm²/m", "", True)


def _formwork(slab: DeckSlab, span: float, continuous: bool, weight: float) -> tuple[list[Check], int, str]:
    """The wet checks, the rows of props that they need, and how the sheets are laid."""
    if not span:
        return [], 0, ""
    for runs_on in dict.fromkeys((continuous, False)):
        if all_hold(checks := list(slabs.while_wet(slab, span, runs_on, weight))):
            return checks, 0, "unpropped, in " + ("two spans or more" if runs_on else "single spans")
    rows = next(rows for rows in count(1) if all_hold(slabs.while_wet(slab, span / (rows + 1), True, weight)))
    return (
        list(slabs.while_wet(slab, span / (rows + 1), True, weight)),
        rows,
        f"on {rows} row{'s' * (rows > 1)} of props",
    )


def _overhang(strip: Strip, reach: float, slab: DeckSlab, settings: Settings) -> tuple[list[Check], Mat]:
    """It is formed and propped, and top bars carry it on the ribs' width."""
    design, depth, moment = settings.design, slab.h - _BAR_DEPTH, float(strip.hogging @ FACTORS)
    strengths = design.fe_MPa / GAMMA_S, 0.85 * design.fc28_MPa / GAMMA_C * slab.rib_share
    for mat in mats(8, 12, 0.25):
        bending = _by_bars("Overhang", "EN 1992-1-1 6.1", moment, mat.area * 1e-4, depth, *strengths)
        if bending.holds:
            break
    stiff = Check(
        "Overhang: depth", "EN 1992-1-1 7.4.2", "a/d ≤ 8", {"a_m": reach}, reach / depth, _STIFFEST_OVERHANG, ""
    )
    return [bending, stiff], mat


def _laid(role: str, mat: Mat, length: float, area: float, more: float, lay: Layer) -> list[Bar]:
    """Bars of a length over an area, each running on by `more`."""
    number = math.ceil(area / length / mat.spacing - 1e-3)
    return run_of_bars(role, mat.diameter, number, length + more, _MESH_LAP, spacing=every(mat.spacing), lay=lay)


def _spans(box: plan.Strip, way: XY, span: float) -> tuple[Band, ...]:
    """A band for each span of the ribs."""
    length, (x, y) = box.extent(way), box.centre
    number, width = max(round(length / span), 1), box.extent((-way[1], way[0]))
    places = (length * ((i + 0.5) / number - 0.5) for i in range(number))
    return tuple(Band((x + at * way[0], y + at * way[1]), way, width) for at in places)


def _at_root(panel: Panel, overhang: float, width: float) -> Band:
    """Square to the support that is nearest to the middle of the panel, from the tip inwards."""
    assert panel.ribs
    centre, way = np.array(enclosing_strip(panel.footprint).centre), np.array(panel.ribs.way)
    if isinstance(route := panel.route, SurfaceRoute):
        along, distances = nearest_on_segments(centre[None], route.supports.start, route.supports.end)
        i = int(distances.argmin())
        back = route.supports.start[i] + along[0, i] * (route.supports.end[i] - route.supports.start[i]) - centre
        way = back / distances[0, i] if distances[0, i] > 0.05 else way
        centre = centre + back + way * (max(1.5 * overhang, 0.5) - overhang) / 2
    return Band((float(centre[0]), float(centre[1])), (float(way[0]), float(way[1])), width)


def design_deck(panel: Panel, continuous: bool, context: Context) -> MemberDesign:
    """Its spans are designed as simply supported."""
    slab, ribs, settings, floor = panel.deck, panel.ribs, context.settings, context.path.floors[panel.id]
    assert slab and ribs
    live = float(context.path.own[panel.id] @ context.path.cases.staged[:, 2]) / panel.area
    if panel.pattern and panel.pattern.unbalanced > _ONE_SIDED:  # the takedown found no span behind it
        ribs = ribs._replace(overhang=max(ribs.overhang, round(panel.pattern.farthest, 3)))
    strip = even_strip(ribs.span, ribs.overhang, np.array([panel.dead_kN_m2, floor.finishes_kN_m2, live]))
    strip, (wet, props, laying) = (
        _with_standing(strip, panel, slab, context),
        _formwork(slab, ribs.span, continuous, panel.unit_weight),
    )
    # Where a fire takes the sheet, only a bar can carry a span's moment.
    needs_bar = settings.design.fire_minutes in _FIRE_AXIS and strip.span and (strip.moments @ _IN_FIRE).max() > 0
    for bar_mm in _RIB_BARS if needs_bar else (0, *_RIB_BARS):
        if all_hold(hard := once_hard(strip, slab, bar_mm, bool(props), settings)):
            break
    mesh, box = mesh_for(slab, bool(props)), enclosing_strip(panel.footprint)
    checks = [*wet, *hard, *_proportions(slab, mesh, bool(props), settings)]
    checks += under_wheel(panel, slab.hc, mesh.area, context)
    (dx, dy), inset = box.direction, min(_MESH_COVER, slab.hc / 2 - mesh.diameter / 1000)
    along = Layer("top", inset, slab.h, (Band(box.centre, (dx, dy), box.width),))
    across = Layer("top", inset + mesh.diameter / 1000, slab.h, (Band(box.centre, (-dy, dx), box.length),))
    bars = [*_laid("mesh, along", mesh, box.length, panel.area, _MESH_LAP, along)]
    bars += _laid("mesh, across", mesh, box.width, panel.area, _MESH_LAP, across)
    if bar_mm and ribs.span:
        inset = _FIRE_AXIS.get(settings.design.fire_minutes, _BAR_DEPTH) - bar_mm / 2000
        lay = Layer("bottom", inset, slab.h, _spans(box, ribs.way, ribs.span))
        bars += _laid("in the ribs", Mat(0.0, bar_mm, slab.pitch), ribs.span, panel.area, 0.2, lay)
    propping = props * panel.area / max(ribs.span, 0.1)
    if ribs.overhang > _OVER_SUPPORT:
        found, top = _overhang(strip, ribs.overhang, slab, settings)
        edge = min(panel.area / ribs.overhang, box.length)
        checks, propping = checks + found, propping + edge
        lay = Layer("top", _BAR_DEPTH - top.diameter / 2000, slab.h, (_at_root(panel, ribs.overhang, edge),))
        bars += _laid("top, overhang", top, ribs.overhang, edge * ribs.overhang, max(1.5 * ribs.overhang, 0.5), lay)
    forces = {"Mu_kNm_per_m": float((strip.moments @ FACTORS).max()), "Vu_kN_per_m": float(strip.shear @ FACTORS)}
    forces |= {"rib_span_m": ribs.span, "prop_rows": props}
    remarks = (("deck_propped", ""),) * bool(propping) + (("deck_scaled", slab.name),) * slab.sheet.scaled
    method = f"composite slab on {slab.name}, {laying}" if ribs.span else f"propped overhang on {slab.name}"
    return MemberDesign(tuple(checks), tuple(bars), method, forces, extras={"deck.props": propping}, remarks=remarks)


def longest_span(slab: DeckSlab, finishes: float, imposed: float, concrete_kN_m3: float, settings: Settings) -> float:
    """That needs no props however the sheets are laid, and no bars but those for fire. It is 1 m at least."""
    loads = np.array([slab.weight_kN_m2(concrete_kN_m3), finishes, imposed])
    for span in np.arange(6.0, 1.0, -0.05).round(2).tolist():
        wet = all(all_hold(slabs.while_wet(slab, span, runs_on, concrete_kN_m3)) for runs_on in (True, False))
        strip = even_strip(span, 0.0, loads)
        if wet and all_hold(_bonded(strip, slab, settings)) and all_hold(once_hard(strip, slab, 12, False, settings)):
            return span
    return 1.0
