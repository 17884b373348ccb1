"""Top bars over the edges of a panel."""

from collections.abc import Mapping

from design.concrete.sections import Moments
from design.concrete.slab_sheet import Sheet
from design.detailing.layouts import Mat
from design.model.bars import Bar
from design.model.check import Check

_SPACER = Mat(0.0, 6, 0.30)


def top_bars(sheet: Sheet, sheets: Mapping[str, Sheet]) -> tuple[list[Check], list[Bar]]:
    """Bars over a shared support are listed with the panel that has the larger moment there."""
    checks: list[Check] = []
    bars: list[Bar] = []
    panel, lx, code = sheet.panel, sheet.actions.lx, sheet.rules.code
    mine = sheet.over_supports(sheets)
    at_end = sheet.strip(sheet.actions.main.times(sheet.shares(sheet.actions.root, sheets)[2]), True)
    for side, beyond in zip(sheet.rectangle.sides, sheet.beyond, strict=True):
        if not side.runs:
            continue
        name, left = f"over {side.runs[0][2].target}", side.line.length
        for other, length in beyond:
            left -= length
            theirs = sheets.get(other.id)
            if other.id in sheet.by_plate:
                continue
            if theirs and not theirs.restrains:
                left += length * (theirs.actions.main < mine.times(0.6))
                checks += [check.at(f"holding {other.id}") for check in sheet.strip(theirs.actions.main, True).checks]
                continue
            moments = theirs.over_supports(sheets) if theirs else Moments(0.0, 0.0)
            strip = sheet.strip(max(mine, moments), True, h=min(panel.thickness, other.thickness))
            checks += [check.at(name) for check in strip.checks]
            if not theirs or (round(mine.ultimate, 3), other.id) > (round(moments.ultimate, 3), panel.id):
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
