"""The sheets as one PDF. Lines go to typst as SVG, and text as data, so that none is read as markup."""

import json
from collections import defaultdict
from collections.abc import Iterator
from importlib.resources import files as package_files
from itertools import product
from typing import Any

import typst

from design.study import Outcome
from outputs.drawings.book import sheets_of
from outputs.drawings.sheet import EM, HEIGHT, LAYERS, OTHER_SCRIPT, WIDTH, Circle, Dimension, Line, Points, Sheet, Text
from outputs.language.words import Words

_BROKEN_BY_TEXT = ("GRID", "MASONRY", "LEADERS", "DIMENSIONS")


def _placed(sheet: Sheet) -> Iterator[tuple[Text, float, float]]:
    for figure, (dx, dy) in sheet.figures:
        for item in figure.items:
            if isinstance(text := item.text if isinstance(item, Dimension) else item, Text):
                yield text, dx, dy


def _svg(sheet: Sheet) -> str:
    paths: dict[tuple[str, bool], list[str]] = defaultdict(list)

    def path(points: Points, dx: float, dy: float) -> str:
        return "M" + " ".join([f"{x + dx:.2f} {HEIGHT - y - dy:.2f}" for x, y in points])

    for figure, (dx, dy) in sheet.figures:
        for item in figure.items:
            if isinstance(item, Line):
                paths[item.layer, item.filled].append(path(item.points, dx, dy) + "Z" * item.closed)
            elif isinstance(item, Dimension):
                paths["DIMENSIONS", False] += [path(stroke, dx, dy) for stroke in item.strokes()]
            elif isinstance(item, Circle):
                (x, y), r = item.at, item.radius
                arcs = "".join(f"a{r:.2f} {r:.2f} 0 1 0 {way * r:.2f} 0" for way in (2, -2))
                paths[item.layer, item.filled].append(path([(x - r, y)], dx, dy) + arcs)
    parts, masks = [], []
    for text, dx, dy in _placed(sheet):
        if text.layer != "TEXT":
            x0, y0, x1, y1 = text.bounds
            masks.append(f"M{x0 + dx:.1f} {HEIGHT - y1 - dy:.1f}h{x1 - x0:.1f}v{y1 - y0:.1f}h{x0 - x1:.1f}Z")
    order = [*_BROKEN_BY_TEXT, *(layer for layer in LAYERS if layer not in _BROKEN_BY_TEXT)]
    for layer, filled in (key for key in product(order, (True, False)) if key in paths):
        if masks and layer not in _BROKEN_BY_TEXT:
            parts.append(f'<path fill="#ffffff" d="{"".join(masks)}"/>')
            masks = []
        pen, dot = LAYERS[layer], filled and layer.startswith("BARS")
        fill = pen.colour if dot else "#b0b0b0" if filled else "none"
        dashes = " ".join(map(str, pen.dashes)) or "none"
        style = (
            f'fill="{fill}" stroke="{pen.colour}" stroke-width="{pen.width * (not dot)}" stroke-dasharray="{dashes}"'
        )
        parts.append(f'<path {style} stroke-linejoin="round" d="{"".join(paths[layer, filled])}"/>')
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}">{"".join(parts)}</svg>'


def _texts(sheet: Sheet) -> Iterator[list[Any]]:
    for text, dx, dy in _placed(sheet):
        x, y, most = text.at[0] + dx, HEIGHT - text.at[1] - dy, max(map(len, text.lines))
        lines = "\n".join(line.rjust(most * text.flush_right) or " " for line in text.lines)
        yield [round(x, 2), round(y, 2), lines, EM * text.size, text.pitch * text.size, text.upright, text.layer]


def files(outcome: Outcome, results: dict[str, Any], words: Words) -> dict[str, bytes]:
    pages = [
        {"title": f"{sheet.number} {sheet.title}", "lines": _svg(sheet), "texts": list(_texts(sheet))}
        for sheet in sheets_of(outcome, words)
    ]
    colours = {name: pen.colour for name, pen in LAYERS.items()}
    data = json.dumps({"pages": pages, "colours": colours, "title": words("Drawings")}, ensure_ascii=False)
    source = package_files("outputs.drawings").joinpath("sheets.typ").read_bytes()
    # The machine's fonts are slow to list, and are needed only for another script.
    own_font = not OTHER_SCRIPT.search(data)
    return {"drawings.pdf": typst.compile(source, sys_inputs={"data": data}, ignore_system_fonts=own_font)}
