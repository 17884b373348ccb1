"""The design of solid rectangular panels: two-way, one-way and cantilevered."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from design.codes.interface import ServiceMoments
from design.concrete.context import Context
from design.concrete.sections import Moments, Rules, Stiffness, Strip, reinforce_strip, turning_root
from design.concrete.slab_actions import SlabActions, overhang_moment, slab_actions
from design.concrete.slab_edges import Beyond, panels_beyond
from design.detailing.layouts import Mat
from design.detailing.shapes import count_at, every, hook_leg, run_of_bars
from design.loadpath.panels import Panel
from design.loadpath.rectangles import Rectangle, Side
from design.model.bars import Bar
from design.model.check import Check, MemberDesign
from design.model.members import Column, Wall
from design.model.plan import enclosing_strip, polygons_of
from design.model.section import Section

NOT_HELD_DOWN = "it is a cantilever with no slab behind to hold it down"
_SPACER = Mat(0.0, 6, 0.30)
_LARGEST_HOLE_M2 = 0.25
_SHEAR_BY_CONTINUITY = 1.15


def _obstacle(panel: Panel, context: Context) -> str:
    """Why no method here suits a panel, or an empty string."""
    path = context.path
    standing = [path.members[name] for name in path.received(panel.id) if name]
    if panel.material != "concrete":
        return "only solid concrete slabs are designed"
    if panel.on_ground:
        return "slabs on the ground and rafts are not designed"
    if not panel.level:
        return "sloping slabs are not designed"
    if any(path.members[name].kind == "column" for name in path.passed[panel.id] if name in path.members):
        return "it rests straight on columns, and flat slabs are not designed"
    if panel.rectangle is None or not panel.rectangle.bearing:
        return "it is not a rectangle held on four sides, two opposite sides or one"
    rectangle, root = panel.rectangle, panel.rectangle.bearing[0]
    three_sides = len(rectangle.bearing) == 2 and sum(side.supported for side in rectangle.sides) == 3
    if three_sides and rectangle.span_between(root) > rectangle.sides[root].line.length:
        return "it is held on three sides with a long free edge, which no strip represents"
    holes = (ring.convex_hull.area for part in polygons_of(panel.footprint) for ring in part.interiors)
    if max(holes, default=0.0) > _LARGEST_HOLE_M2:
        return "panels with voids are not designed"
    if any(isinstance(m, Column) or (isinstance(m, Wall) and path.carries_floors(m.id)) for m in standing):
        return "it carries a column or a bearing wall"
    return ""


def _times(moments: Moments, factor: float) -> Moments:
    return Moments(moments.ultimate * factor, moments.service * factor)


@dataclass(frozen=True)
class _Sheet:
    """A panel's free moments, and what its neighbours make of them."""

    panel: Panel
    rectangle: Rectangle
    actions: SlabActions
    beyond: Beyond
    rules: Rules
    context: Context

    @property
    def one_way(self) -> bool:
        return len(self.rectangle.bearing) < 4

    def shares(self, side: int, sheets: Mapping[str, "_Sheet"]) -> tuple[float, float, float]:
        """Of the free moment between a side and its opposite: for the span, a continuous edge and an end."""

        def is_continuous(i: int) -> bool:
            held = [length for other, length in self.beyond[i] if sheets.get(other.id) and sheets[other.id].restrains]
            return sum(held) >= 0.75 * self.rectangle.sides[i].line.length

        ends = is_continuous(side % 4) + is_continuous((side + 2) % 4)
        return self.rules.code.slab_continuity(ends, self.one_way, self.actions.moderate)

    @property
    def restrains(self) -> bool:
        return not self.rectangle.is_cantilever

    def over_supports(self, sheets: Mapping[str, "_Sheet"]) -> Moments:
        return _times(self.actions.main, self.shares(self.actions.root, sheets)[1])

    def strip(
        self,
        moments: Moments,
        main: bool,
        inset: float = 0.0,
        least: float = 0.0,
        h: float = 0.0,
        stiffness: Stiffness | None = None,
    ) -> Strip:
        code, actions, h = self.rules.code, self.actions, h or self.panel.thickness
        least = max(least, code.slab_minimum_steel(h, 0.0 if self.one_way else actions.lx / actions.ly, main))
        widest = code.slab_spacing_limit(h, main, self.rules.cracking, actions.point_loads)
        return reinforce_strip(h, self.rules.cover + inset, moments, least, widest, self.rules, stiffness)

    def deflection(self, share: float) -> Stiffness:
        stages = ServiceMoments(*(self.actions.stages * share).tolist())
        return lambda section, steel: self.rules.code.deflection(
            section, self.actions.lx, steel, stages, not self.restrains
        )

    def bars(self, role: str, mat: Mat, length: float, across: float, legs: tuple[int, int] = (0, 0)) -> list[Bar]:
        leg = hook_leg(mat.diameter, self.panel.thickness - 2 * self.rules.cover)
        lap, count = self.rules.code.lap_length(mat.diameter), count_at(across, mat.spacing)
        return run_of_bars(role, mat.diameter, count, length, lap, (leg * legs[0], leg * legs[1]), every(mat.spacing))

    def extent(self, side: int) -> tuple[float, float]:
        """The length of bars from a side to its opposite, and the clear width between those sides."""
        halves = [self.rectangle.sides[i % 4].line.width / 2 for i in (side, side + 2)]
        span = self.rectangle.span_between(side % 4)
        return span + sum(min(half, 0.12) - self.rules.cover for half in halves), span - sum(halves)


def _is_cantilever(panel: Panel) -> bool:
    return bool(panel.rectangle and panel.rectangle.is_cantilever)


def _overhang(sheet: _Sheet, side: int, other: Panel, length: float) -> float:
    """How far a neighbour hangs out from a side, judged by how much it lifts the far side. Zero if it does not."""
    if not other.pattern or not other.pattern.overhanging:
        return 0.0
    far = {support.target for *_, support in sheet.rectangle.sides[(side + 2) % 4].runs}
    lift = -sum(float(loads.values.clip(max=0).sum()) for target, loads in other.pattern.shed.items() if target in far)
    reach = math.sqrt(2 * lift * other.area * sheet.rectangle.span_between(side) / length)
    if not far and other.pattern.overhanging > 0.7:
        reach = enclosing_strip(other.footprint).width
    return min(reach, other.pattern.farthest or reach) if reach > 0.5 else 0.0


def _holding_down(
    sheet: _Sheet, side: Side, other: Panel, reach: float, length: float, least: Moments
) -> tuple[Strip, list[Bar]]:
    """Top bars for a neighbour that overhangs, and has no design of its own to give them."""
    root = side.line._replace(start=side.line.end, end=side.line.start)
    moments = max(overhang_moment(other, root, reach, sheet.context), least)
    strip = sheet.strip(moments, True, h=min(sheet.panel.thickness, other.thickness))
    whole = reach - sheet.rules.cover + max(1.5 * reach, sheet.actions.lx / 4)
    return strip, sheet.bars(f"top, holding {other.id}", strip.mat, whole, length, (0, 1))


def _top_bars(sheet: _Sheet, sheets: Mapping[str, _Sheet]) -> tuple[list[Check], list[Bar]]:
    """Bars over a shared support are listed with the panel that has the larger moment there."""
    checks: list[Check] = []
    bars: list[Bar] = []
    panel, lx, code = sheet.panel, sheet.actions.lx, sheet.rules.code
    mine = sheet.over_supports(sheets)
    at_end = sheet.strip(_times(sheet.actions.main, sheet.shares(sheet.actions.root, sheets)[2]), True)
    for i, (side, beyond) in enumerate(zip(sheet.rectangle.sides, sheet.beyond, strict=True)):
        if not side.runs:
            continue
        name, left = f"over {side.runs[0][2].target}", side.line.length
        for other, length in beyond:
            left -= length
            theirs = sheets.get(other.id)
            if theirs and not theirs.restrains:
                left += length * (theirs.actions.main < _times(mine, 0.6))
                continue
            if not theirs and (reach := _overhang(sheet, i, other, length)):
                strip, rows = _holding_down(sheet, side, other, reach, length, mine)
                # An estimated moment is no ground for failing a panel, nor for passing it.
                kept = (check for check in strip.checks if check.holds or _is_cantilever(other))
                checks += [check.at(f"holding {other.id}") for check in kept]
                bars += rows
                continue
            moments = theirs.over_supports(sheets) if theirs else Moments(0.0, 0.0)
            strip = sheet.strip(max(mine, moments), True, h=min(panel.thickness, other.thickness))
            checks += [check.at(name) for check in strip.checks]
            if (round(mine.ultimate, 3), other.id) > (round(moments.ultimate, 3), panel.id):
                reach = max(
                    max(lx, theirs.actions.lx if theirs else 0.0) / 4, code.anchorage_length(strip.mat.diameter)
                )
                whole = min(reach, lx) + min(reach, theirs.actions.lx if theirs else reach)
                bars += sheet.bars(f"top, {name}", strip.mat, whole, length)
                bars += sheet.bars(f"top, spacers, {name}", _SPACER, length, whole)
        if left > 0.3:
            reach = min(max(lx / 5, code.anchorage_length(at_end.mat.diameter)), lx) + side.line.width / 2
            checks += [check.at(name) for check in at_end.checks]
            bars += sheet.bars(f"top, edge, {name}", at_end.mat, reach - sheet.rules.cover, left, (1, 0))
            bars += sheet.bars(f"top, spacers, {name}", _SPACER, left, reach)
    return checks, bars


def _design_span(sheet: _Sheet, sheets: Mapping[str, _Sheet]) -> MemberDesign:
    actions, root, code = sheet.actions, sheet.actions.root, sheet.rules.code
    share = sheet.shares(root, sheets)[0]
    main = sheet.strip(_times(actions.main, share), True, stiffness=sheet.deflection(share))
    cross_moments = _times(actions.cross, sheet.shares(root + 1, sheets)[0])
    cross = sheet.strip(
        cross_moments, False, main.mat.diameter / 1000, main.mat.area / (3 if actions.point_loads else 4)
    )
    shear = actions.shear * (_SHEAR_BY_CONTINUITY if share < 1 else 1.0)
    top_checks, top_bars = _top_bars(sheet, sheets)
    checks = (
        *(check.at("main span") for check in main.checks),
        *(check.at("cross span") for check in cross.checks),
        *top_checks,
        code.slab_shear(main.section.d, shear),
        code.slab_fire(sheet.panel.thickness),
    )
    (main_length, main_clear), (cross_length, cross_clear) = sheet.extent(root), sheet.extent(root + 1)
    bars = sheet.bars("bottom, main span", main.mat, main_length, cross_clear)
    bars += sheet.bars("bottom, cross span", cross.mat, cross_length, main_clear) + top_bars
    forces = {"Mu_kNm_per_m": actions.main.ultimate * share, "Vu_kN_per_m": shear}
    beyond = ((i, *found) for i, side in enumerate(sheet.beyond) for found in side)
    odd = [other.id for i, other, length in beyond if _overhang(sheet, i, other, length) and not _is_cantilever(other)]
    unchecked = f"it holds down {odd[0]}, whose moment is only estimated" if odd else ""
    return MemberDesign(checks, tuple(bars), "one-way strip" if sheet.one_way else "two-way panel", forces, unchecked)


def _design_cantilever(sheet: _Sheet, sheets: Mapping[str, _Sheet]) -> MemberDesign:
    actions, code, panel = sheet.actions, sheet.rules.code, sheet.panel
    behind = sheet.beyond[actions.root]
    h = min([panel.thickness, *(other.thickness for other, _ in behind)])
    backs = [(other, sheets.get(other.id)) for other, _ in behind]
    # A panel held on its sides too turns less than a beam of its span.
    spans = (
        0.7 * (back.actions.lx if back else enclosing_strip(other.footprint).width) * (h / other.thickness) ** 3
        for other, back in backs
    )
    back_span = max(spans, default=0.0)
    relief = min((float(back.actions.stages[1]) if back else 0.0 for _, back in backs), default=0.0)

    def deflection(section: Section, steel: float) -> Check:
        stages = ServiceMoments(*actions.stages.tolist())
        return turning_root(sheet.deflection(1.0)(section, steel), stages, actions.lx, back_span, relief)

    main = sheet.strip(actions.main, True, h=h, stiffness=deflection)
    cross = sheet.strip(Moments(0.0, 0.0), False, main.mat.diameter / 1000, main.mat.area / 4)
    checks = (
        *(check.at("root") for check in main.checks),
        code.slab_shear(main.section.d, actions.shear),
        code.slab_fire(panel.thickness),
    )
    held = sum(length for _, length in behind) >= 0.75 * actions.ly
    anchorage = code.anchorage_length(main.mat.diameter)
    length = actions.lx - sheet.rules.cover + (max(1.5 * actions.lx, anchorage) if held else anchorage)
    bars = sheet.bars("top, cantilever", main.mat, length, actions.ly, (0, 1))
    bars += sheet.bars("top, across", cross.mat, actions.ly - 2 * sheet.rules.cover, length)
    forces = {"Mu_kNm_per_m": actions.main.ultimate, "Vu_kN_per_m": actions.shear}
    unchecked = "" if held else NOT_HELD_DOWN
    return MemberDesign(checks, tuple(bars), "cantilever strip", forces, unchecked)


def design_slabs(panels: Sequence[Panel], context: Context) -> dict[str, MemberDesign]:
    beyond, designs, sheets = panels_beyond(panels), {}, {}
    for panel in panels:
        if (obstacle := _obstacle(panel, context)) or panel.rectangle is None:
            designs[panel.id] = MemberDesign(unchecked=obstacle)
        else:
            actions = slab_actions(panel, panel.rectangle, context)
            sheets[panel.id] = _Sheet(panel, panel.rectangle, actions, beyond[panel.id], context.rules(panel), context)
    for name, sheet in sheets.items():
        designs[name] = _design_span(sheet, sheets) if sheet.restrains else _design_cantilever(sheet, sheets)
    return designs
