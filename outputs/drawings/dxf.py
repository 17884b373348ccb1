"""The sheets as one DXF: full size in model space, in centimetres, with a layout that prints each."""

import io
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import ezdxf
from ezdxf.document import Drawing
from ezdxf.filemanagement import new

from design.model.plan import XY
from design.study import Outcome
from outputs.drawings.book import sheets_of
from outputs.drawings.entities import NARROWED, STYLE, Entities
from outputs.drawings.sheet import HEIGHT, LAYERS, PITCH, SMALL, WIDTH, Circle, Dimension, Line, Sheet, Text
from outputs.language.words import Words

_CENTIMETRES, _GREY = 5, 9
_CODE = re.compile(r"%(?=[%<])|\\(?=[UuMm]\+)")
_IN_A_PARAGRAPH = str.maketrans({sign: f"\\{sign}" for sign in "\\{}"})
_NOT_IN_A_NAME = re.compile(r'[<>/\\":;?*|=`,^%]')


def _literal(text: str) -> str:
    """CAD reads %%c, \\U+00D8 and ^J as codes. A space of no width breaks the first two."""
    return _CODE.sub(lambda found: found[0] + "\u200b", text).replace("^", "^ ")


def _runs(text: Text) -> Iterator[Text]:
    """Between its empty lines. Some programs drop those, which would shift the rows of a table."""
    for filled, run in groupby(enumerate(text.lines), key=lambda pair: bool(pair[1])):
        if filled:
            rows, lines = zip(*run, strict=True)
            (x, y), down = text.at, rows[0] * text.pitch * text.size
            yield text._replace(at=(x + down, y) if text.upright else (x, y - down), lines=lines)


class _Writer:
    """Of one sheet. A millimetre of paper is `unit` centimetres of model space."""

    def __init__(self, doc: Drawing, entities: Entities, sheet: Sheet, left: float, comma: bool) -> None:
        self.doc, self.sheet, self.left, self.comma = doc, sheet, left, comma
        self.entities, self.unit, self.shift = entities, sheet.scale / 10, (0.0, 0.0)

    def at(self, x: float, y: float) -> XY:
        x, y = self.left + (x + self.shift[0]) * self.unit, (y + self.shift[1]) * self.unit
        return round(1000 * x) / 1000, round(1000 * y) / 1000

    def write(self) -> None:
        for figure, shift in self.sheet.figures:
            self.shift = shift
            for item in figure.items:
                if isinstance(item, Line):
                    self._line(item)
                elif isinstance(item, Text):
                    width = item.width if item.flush_right else 0.0
                    for run in _runs(item):
                        self._text(run, width)
                elif isinstance(item, Circle):
                    self._circle(item)
                else:
                    self._dimension(item)
        layout = self.doc.layouts.new(_NOT_IN_A_NAME.sub("", f"{self.sheet.number} {self.sheet.title}")[:60].strip())
        layout.page_setup(size=(int(WIDTH), int(HEIGHT)), margins=(0, 0, 0, 0), units="mm")
        layout.dxf_layout.dxf.layout_flags = 0  # dashes are sized in model space
        middle = self.left + WIDTH * self.unit / 2, HEIGHT * self.unit / 2
        layout.add_viewport((WIDTH / 2, HEIGHT / 2), (WIDTH, HEIGHT), middle, HEIGHT * self.unit)

    def _line(self, line: Line) -> None:
        points = [self.at(x, y) for x, y in line.points]
        if line.filled:
            self.entities.fill(line.layer, points, _GREY)
        self.entities.polyline(line.layer, points, line.closed, self.unit if LAYERS[line.layer].dashes else 1.0)

    def _circle(self, circle: Circle) -> None:
        self.entities.circle(circle.layer, self.at(*circle.at), round(circle.radius * self.unit, 4))

    def _text(self, text: Text, width: float = 0.0) -> None:
        """One that is flush right ends at `width` from its start."""
        (x, y), height = text.at, round(text.size * self.unit, 4)
        if len(text.lines) == 1 and not text.flush_right:
            self.entities.text(text.layer, self.at(x, y), height, _literal(text.lines[0]), text.upright)
            return
        corner = self.at(x - text.size, y) if text.upright else self.at(x + width, y + text.size)
        lines = "\\P".join([_literal(line).translate(_IN_A_PARAGRAPH) for line in text.lines])
        self.entities.paragraph(text.layer, corner, height, lines, text.upright, text.flush_right, text.pitch / PITCH)

    def _dimension_style(self, scale: int) -> str:
        """A detail that is larger than its sheet's scale has a style that measures it true."""
        name = f"1-{scale}" + f" ON 1-{self.sheet.scale}" * (scale != self.sheet.scale)
        if name not in self.doc.dimstyles:
            sizes = {"dimtxt": SMALL, "dimtsz": 0.8, "dimexo": 1, "dimexe": 1, "dimgap": 0.6, "dimscale": self.unit}
            figures = {"dimlfac": scale / self.sheet.scale, "dimdec": 1, "dimzin": 8, "dimdsep": ord(".,"[self.comma])}
            self.doc.dimstyles.new(name, sizes | figures | {"dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtxsty": STYLE})
        return name

    def _dimension(self, item: Dimension) -> None:
        """Its picture is the sheet's own: ezdxf's would put the text back where it may overlap."""
        block, (x0, y0, x1, y1) = self.doc.blocks.new_anonymous_block("D"), item.text.bounds
        main, first, first_tick, second, second_tick = item.strokes()
        # One stroke that doubles back is a third of the entities.
        stroke = [*first, main[0], *first_tick, *main, *second_tick, main[1], *second[::-1]]
        entities = self.entities
        entities.owner = block.block_record_handle
        entities.polyline("DIMENSIONS", [self.at(*point) for point in stroke])
        self._text(item.text)
        entities.owner = entities.model
        places = item.start, item.end, main[1], ((x0 + x1) / 2, (y0 + y1) / 2)
        start, end, on_line, text_at = (self.at(*place) for place in places)
        entities.dimension(
            block.name, self._dimension_style(item.scale), start, end, on_line, text_at, item.text.upright
        )


def _document(sheets: list[Sheet], comma: bool) -> tuple[Drawing, Entities]:
    doc, left = new("R2013", units=_CENTIMETRES), 0.0
    entities = Entities(doc)
    doc.styles.add(STYLE, font="arial.ttf").dxf.width = NARROWED
    doc.header["$PSLTSCALE"] = 0
    for name, pen in LAYERS.items():
        if pen.dashes:
            doc.linetypes.add(name, [sum(pen.dashes), *(dash * (-1) ** i for i, dash in enumerate(pen.dashes))])
        kind = name if pen.dashes else "Continuous"
        doc.layers.add(name, color=pen.cad_colour, linetype=kind, lineweight=round(100 * pen.width))
    for sheet in sheets:
        _Writer(doc, entities, sheet, left, comma).write()
        left += (WIDTH + 40) * sheet.scale / 10
    if sheets:
        doc.layouts.delete("Layout1")
        unit = sheets[0].scale / 10
        doc.set_modelspace_vport(HEIGHT * unit, (WIDTH * unit / 2, HEIGHT * unit / 2))
    return doc, entities


def files(outcome: Outcome, results: dict[str, Any], words: Words) -> dict[str, bytes]:
    options, stream = ezdxf.options, io.StringIO()
    # Without dates and random ids, two runs give the same bytes.
    before, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:
        doc, entities = _document(sheets_of(outcome, words), words.language != "en")
        doc.classes.add_required_classes(doc.dxfversion)
        doc.classes.classes = type(doc.classes.classes)(sorted(doc.classes.classes.items()))
        doc.write(stream)
    finally:
        options.write_fixed_meta_data_for_testing = before
    return {"drawings.dxf": doc.encode(entities.set_in(stream.getvalue()))}
