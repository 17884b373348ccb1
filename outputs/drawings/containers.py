"""The layout of the boxes on each level, with the cuts in their walls."""

from collections.abc import Iterator, Sequence
from functools import partial

import shapely

from design.container.parts import Module
from design.study import Outcome
from outputs.drawings.grid import Grid, draw_grid
from outputs.drawings.groups import STATUS
from outputs.drawings.plans import level_text, plan_scale_and_grid
from outputs.drawings.sheet import LARGE, MEDIUM, Figure
from outputs.drawings.view import View, fitted
from outputs.language.words import Words

LAYOUT_NOTE = "A cut is given as its width × its height, then its sill above the floor."
_INSET = 0.07  # a cut is drawn inside its own box, so that the cuts of two walls that touch are told apart


def _draw_cuts(view: View, module: Module) -> None:
    for line, face in zip(module.box.lines(), module.faces, strict=True):
        upright, chain = abs(line.direction[1]) > 0.71, []
        for cut in face.cuts:
            corners = ((cut.start, 0.0), (cut.end, 0.0), (cut.end, _INSET), (cut.start, _INSET))
            view.line("OPENINGS", [line.at(*corner) for corner in corners], True)
            chain += [] if cut.bare else [cut.start, cut.end]
        inside = _INSET + 6 * view.scales[-1] / 1000
        if chain and abs(line.direction[upright]) > 0.9999:
            marks = [line.at(along)[upright] for along in (0.0, *chain, line.length)]
            view.dimensions(marks, line.start[not upright], view.paper(*line.at(0, inside))[not upright], upright)
        for cut in face.cuts:
            sizes = f"{cut.width * 100:.0f}×{(cut.head - cut.sill) * 100:.0f}, {cut.sill * 100:.0f}"
            middle = (cut.start + cut.end) / 2
            places = [view.paper(*line.at(middle, inside + mm * view.scales[-1] / 1000)) for mm in (2, 5, 8)]
            text = view.words("wall removed") if cut.bare else sizes
            view.label([text], view.paper(*line.at(middle, _INSET)), places, upright)


def _layout(
    boxes: Sequence[tuple[str, Module]], title: str, grid: Grid, outcome: Outcome, words: Words, scale: int
) -> View:
    view, outlines = View(words, scale), [module.box.plan.outline() for _, module in boxes]
    draw_grid(view, grid, tuple(shapely.total_bounds(outlines).tolist()))
    for (_, module), outline in zip(boxes, outlines, strict=True):
        view.shape("CONTAINERS", outline)
        _draw_cuts(view, module)
    for name, module in boxes:
        status, at = outcome.designs[name].status, view.paper(*module.box.plan.centre)
        lines = [name, module.box.type, level_text(module.box.bottom, words), words(STATUS[status])]
        layer = "MARKS" if status == "pass" else "WARNINGS"
        view.label(list(filter(None, lines)), at, [at], abs(module.box.plan.direction[1]) > 0.71, layer, MEDIUM)
    view.heading((f"{title}  [1:{scale}]", LARGE, "TEXT"), least_width=200)
    return view


def container_layouts(outcome: Outcome, words: Words) -> Iterator[tuple[str, Figure]]:
    if not (found := outcome.containers):
        return
    scale, grid = plan_scale_and_grid(outcome)
    for number, level in enumerate(found.levels):
        if boxes := [pair for pair in zip(found.names, found.modules, strict=True) if pair[1].box.level == number]:
            title = f"{words('Container layout')}, {words.name(level.storey)}"
            yield title, fitted(partial(_layout, boxes, title, grid, outcome, words), scale)
