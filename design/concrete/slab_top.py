"""Top bars over the edges of a panel."""

import math
from collections.abc import Mapping

from design.concrete.sections import Moments, Strip
from design.concrete.slab_actions import overhang_moment
from design.concrete.slab_sheet import Sheet
from design.detailing.layouts import Mat
from design.loadpath.panels import Panel
from design.loadpath.rectangles import Side
from design.model.bars import Bar
from design.model.check import Check
from design.model.plan import enclosing_strip

_SPACER = Mat(0.0, 6, 0.30)


def _is_cantilever(panel: Panel) -> bool:
    return bool(panel.rectangle and panel.rectangle.is_cantilever)


def _overhang(sheet: Sheet, side: int, other: Panel, length: float) -> float:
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
    sheet: Sheet, side: Side, other: Panel, reach: float, length: float, least: Moments
) -> tuple[Strip, list[Bar]]:
    """Top bars for a neighbour that overhangs, and has no design of its own to give them."""
    root = side.line._replace(start=side.line.end, end=side.line.start)
    moments = max(overhang_moment(other, root, reach, sheet.context), least)
    strip = sheet.strip(moments, True, h=min(sheet.panel.thickness, other.thickness))
    whole = reach - sheet.rules.cover + max(1.5 * reach, sheet.actions.lx / 4)
    return strip, sheet.bars(f"top, holding {other.id}", strip.mat, whole, length, (0, 1))


def top_bars(sheet: Sheet, sheets: Mapping[str, Sheet]) -> tuple[list[Check], list[Bar]]:
    """Bars over a shared support are listed with the panel that has the larger moment there."""
    checks: list[Check] = []
    bars: list[Bar] = []
    panel, lx, code = sheet.panel, sheet.actions.lx, sheet.rules.code
    mine = sheet.over_supports(sheets)
    at_end = sheet.strip(sheet.actions.main.times(sheet.shares(sheet.actions.root, sheets)[2]), True)
    for i, (side, beyond) in enumerate(zip(sheet.rectangle.sides, sheet.beyond, strict=True)):
        if not side.runs:
            continue
        name, left = f"over {side.runs[0][2].target}", side.line.length
        for other, length in beyond:
            left -= length
            theirs = sheets.get(other.id)
            if theirs and not theirs.restrains:
                left += length * (theirs.actions.main < mine.times(0.6))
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


def estimated_overhangs(sheet: Sheet) -> list[str]:
    """The irregular neighbours that a panel holds down."""
    beyond = ((i, *found) for i, side in enumerate(sheet.beyond) for found in side)
    return [other.id for i, other, length in beyond if _overhang(sheet, i, other, length) and not _is_cantilever(other)]
