"""Top bars over the edges of a panel."""

from collections.abc import Mapping

import shapely

from design.concrete.sections import Moments
from design.concrete.slab_sheet import Sheet
from design.detailing.layouts import Mat
from design.loadpath.panels import Panel
from design.model.bars import Bar
from design.model.check import Check
from design.model.plan import Strip, first_point

_SPACER = Mat(0.0, 6, 0.30)


def _shared_middle(line: Strip, other: Panel, length: float) -> float:
    """Along a side, of the stretch of this length that another panel lies beyond."""
    if length > line.length - 0.05:
        return line.length / 2
    probe = shapely.LineString([line.at(s, -line.width / 2 - 0.12) for s in (0, line.length)])
    shared = probe.intersection(other.footprint)
    return line.length / 2 if shared.is_empty else line.locate(first_point(shared.centroid))[0]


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
        taken: list[tuple[float, float]] = []
        for other, length in beyond:
            left -= length
            taken.append((_shared_middle(side.line, other, length), length))
            theirs = sheets.get(other.id)
            if other.id in sheet.by_plate:
                continue
            if theirs and not theirs.restrains:
                if theirs.actions.main < mine.times(0.6):
                    left += taken.pop()[1]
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
                middle = i, taken[-1][0], min(reach, lx) - whole / 2
                under = sheet.layer("top", *middle, True, strip.mat.diameter)
                bars += sheet.bars(f"top, {name}", strip.mat, whole, length, sheet.layer("top", *middle))
                bars += sheet.bars(f"top, spacers, {name}", _SPACER, length, whole, under)
        if left > 0.3:
            reach = min(max(lx / 5, code.anchorage_length(at_end.mat.diameter)), lx) + side.line.width / 2
            checks += [check.at(name) for check in at_end.checks]
            along = (side.line.length**2 / 2 - sum(at * length for at, length in taken)) / left
            middle = i, along, (reach + sheet.rules.cover - side.line.width) / 2
            over, under = sheet.layer("top", *middle), sheet.layer("top", *middle, True, at_end.mat.diameter)
            bars += sheet.bars(f"top, edge, {name}", at_end.mat, reach - sheet.rules.cover, left, over, (1, 0))
            bars += sheet.bars(f"top, spacers, {name}", _SPACER, left, reach, under)
    return checks, bars
