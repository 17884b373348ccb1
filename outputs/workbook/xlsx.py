"""Writing sheets to .xlsx.

openpyxl makes the book, its styles, page set-up and chart. It cannot store a formula's value, so the cells are
written here and put into the sheets that it saved.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import chain, compress
from operator import getitem
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter
from openpyxl.xml.constants import (
    ARC_CONTENT_TYPES,
    ARC_SHARED_STRINGS,
    ARC_WORKBOOK_RELS,
    REL_NS,
    SHARED_STRINGS,
    SHEET_MAIN_NS,
)

from outputs.language.words import Words
from outputs.text import printable
from outputs.workbook.charts import INK, add_chart, add_gantt, add_plot
from outputs.workbook.sheet import HEADER_ROW, Cell, Column, Formula, Look, Sheet, Value
from outputs.workbook.translation import translated_sheets

_FILLS = {"header": INK, "total": "E8EDF3", "input": "FFF8DC", "bad": "F8D0CC", "doubt": "FDEBC8", "good": "DDEFDD"}
_LONGEST_TEXT = 32_000
_LINE_PT, _TALLEST_PT = 13.5, 400.0
_SHEET_DATA = re.compile(rb"<sheetData\s*/>|<sheetData>.*</sheetData>", re.DOTALL)
_DIMENSION = re.compile(rb'<dimension ref="[^"]*"')
_ROWS_AT_ONCE = 500
# openpyxl writes no shared strings, so the two lists of a book's parts are each given a last entry.
_NAMING_STRINGS = {
    name: (f"</{tag}>".encode(), f"{entry}</{tag}>".encode())
    for name, tag, entry in (
        (ARC_CONTENT_TYPES, "Types", f'<Override PartName="/{ARC_SHARED_STRINGS}" ContentType="{SHARED_STRINGS}"/>'),
        (
            ARC_WORKBOOK_RELS,
            "Relationships",
            f'<Relationship Id="strings" Type="{REL_NS}/sharedStrings" Target="sharedStrings.xml"/>',
        ),
    )
}
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class _Styles(dict[tuple[Look, str], int]):
    """Each look and number format, registered with the book on first use."""

    def __init__(self, page: Worksheet) -> None:
        self._page = page

    def __missing__(self, key: tuple[Look, str]) -> int:
        look, number_format = key
        cell = WriteOnlyCell(self._page)
        colour = {"header": "FFFFFF", "title": INK, "note": "555555", "link": "1155CC"}.get(look, "000000")
        bold = look in ("title", "header", "total", "bad")
        cell.font = Font(name="Calibri", size=15 if look == "title" else 10, bold=bold, color=colour)
        cell.alignment = Alignment(
            horizontal="right" if number_format else "left",
            vertical="top",
            wrap_text=look in ("wrap", "note", "header"),
            indent=0 if number_format or look in ("title", "note") else 1,
        )
        cell.number_format = number_format or "General"
        if look in _FILLS:
            cell.fill = PatternFill("solid", start_color=_FILLS[look])
        if look not in ("title", "note"):
            cell.border = Border(bottom=Side("thin", color="D9DEE5"))
        self[key] = cell.style_id
        return cell.style_id


def _escaped(texts: Iterable[str], between: str = "") -> str:
    """All at once. `between` is markup."""
    shown = [own[:_LONGEST_TEXT] if own.isprintable() else printable(own[:_LONGEST_TEXT]) for own in texts]
    text = _LOOKS_ESCAPED.sub("_x005F_", "\0".join(shown))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\0", between)


def _shared_strings(strings: Mapping[str, int]) -> bytes:
    before, after = '<si><t xml:space="preserve">', "</t></si>"
    items = _escaped(strings, after + before)
    return f'<sst xmlns="{SHEET_MAIN_NS}" uniqueCount="{len(strings)}">{before}{items}{after}</sst>'.encode()


@lru_cache(maxsize=8192)
def _lines(text: Value | Cell, width: float) -> int:
    """Once wrapped at spaces, and within any word that is too long."""
    text, room = text.value if isinstance(text, Cell) else text, int(width) - 2
    if not isinstance(text, str) or len(text) <= room:
        return 1
    lines, used = 1, -1
    for word in map(len, text.split()):
        if (used := used + 1 + word) > room:
            more, used = divmod(word - 1, room)
            lines, used = lines + more + (word <= room or lines > 1), used + 1
    return lines


def _heights(sheet: Sheet) -> dict[int, float]:
    """In points, for rows taller than one line. Not every program fits rows to wrapped text by itself."""
    heights = {1: 24.0}
    for i, (_, width, _, look) in enumerate(sheet.columns):
        cells = [row[i] if i < len(row) else None for row in sheet.rows[HEADER_ROW:]] if look == "wrap" else []
        long = [cell for cell in set(cells) if type(cell) is not str or len(cell) > width - 3]
        wrapped = {cell: min(lines * _LINE_PT + 2, _TALLEST_PT) for cell in long if (lines := _lines(cell, width)) > 1}
        for number, cell in compress(enumerate(cells, HEADER_ROW + 1), map(wrapped.__contains__, cells)):
            if wrapped[cell] > heights.get(number, 0):
                heights[number] = wrapped[cell]
    across = sum(column.width for column in sheet.columns)
    heights |= {number: _lines(sheet.rows[number - 1][0], across) * _LINE_PT + 4 for number in sheet.merged}
    for number, row in enumerate(sheet.rows, 1) if not sheet.last_filtered else ():
        if row and isinstance(row[0], Cell) and row[0].look == "header":
            heights[number] = (
                max(_lines(cell, column.width) for cell, column in zip(row, sheet.columns, strict=False)) * _LINE_PT + 2
            )
    if sheet.last_filtered:
        # One line more keeps the words clear of the filter buttons.
        heights[HEADER_ROW] = (
            min(max(_lines(column.header, column.width) for column in sheet.columns) + 1, 3) * _LINE_PT
        )
    return heights


class _Cells(dict[Value | Cell, bytes]):
    """The XML of a column's cells, made once for each value. Cells follow one another, and so need no address."""

    def __init__(self, column: Column, styles: _Styles, strings: dict[str, int]) -> None:
        self._styles, self._strings, self._usual = styles, strings, styles[column.look, column.format]

    def __missing__(self, cell: Value | Cell) -> bytes:
        style, value = (self._styles[cell[1:]], cell.value) if type(cell) is Cell else (self._usual, cell)
        if value is None or value == "":
            xml = b'<c s="%d"/>' % style
        elif isinstance(value, str):
            xml = b'<c s="%d" t="s"><v>%d</v></c>' % (style, self._strings.setdefault(value, len(self._strings)))
        elif type(value) is Formula:
            kind, parts = ' t="str"' * isinstance(value.value, str), (value.text, str(value.value))
            xml = f'<c s="{style}"{kind}><f>{_escaped(parts, "</f><v>")}</v></c>'.encode()
        else:
            xml = f'<c s="{style}"><v>{value}</v></c>'.encode()
        self[cell] = xml
        return xml


def _sheet_data(sheet: Sheet, styles: _Styles, strings: dict[str, int]) -> Iterator[bytes]:
    """In pieces, since a large sheet in one would be copied several times."""
    columns = [_Cells(column, styles, strings) for column in sheet.columns]
    heights = _heights(sheet)
    written = {height: f' ht="{height}" customHeight="1"'.encode() for height in set(heights.values())} | {0: b""}
    yield b"<sheetData>"
    for first in range(0, len(sheet.rows), _ROWS_AT_ONCE):
        yield b"".join(
            b'<row r="%d"%b>%b</row>' % (number, written[heights.get(number, 0)], b"".join(map(getitem, columns, row)))
            for number, row in enumerate(sheet.rows[first : first + _ROWS_AT_ONCE], first + 1)
        )
    yield b"</sheetData>"


def _set_up(page: Worksheet, sheet: Sheet) -> None:
    last = get_column_letter(len(sheet.columns))
    for i, column in enumerate(sheet.columns, 1):
        page.column_dimensions[get_column_letter(i)].width = column.width
    for row in sheet.merged:
        page.merged_cells.add(f"A{row}:{last}{row}")
    if sheet.last_filtered:
        page.freeze_panes = f"{'B' if len(sheet.columns) > 9 else 'A'}{HEADER_ROW + 1}"
        page.auto_filter.ref = f"A{HEADER_ROW}:{last}{sheet.last_filtered}"
        page.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    page.sheet_view.showGridLines = False
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    across = sum(column.width for column in sheet.columns)
    page.page_setup.orientation = "landscape" if across > 125 and not sheet.plots else "portrait"
    page.page_setup.paperSize = page.PAPERSIZE_A3 if across > 210 else page.PAPERSIZE_A4
    page.page_setup.fitToHeight = int(sheet.one_page)  # 0 is as many pages down as it takes
    page.page_margins.left = page.page_margins.right = 0.5
    page.oddFooter.left.text, page.oddFooter.right.text = "&A", "&P / &N"  # type: ignore[union-attr]
    for chart in sheet.charts:
        add_chart(page, chart)
    if sheet.gantt:
        add_gantt(page, sheet.gantt)
    for row in sheet.page_breaks:
        page.row_breaks.append(Break(id=row))
    for plot in sheet.plots:
        add_plot(page, plot)


class _Archive(zipfile.ZipFile):
    def writestr(self, name: Any, data: Any) -> None:  # type: ignore[override]
        super().writestr(name, data.replace(*_NAMING_STRINGS[name]) if name in _NAMING_STRINGS else data)


class _Writer(ExcelWriter):
    """Its own way passes each sheet through a temporary file, which a full disk cuts short with no error."""

    def __init__(self, book: Workbook, archive: _Archive, sheets: Mapping[Worksheet, Sheet]) -> None:
        super().__init__(book, archive)
        self._sheets, self._styles, self._strings = sheets, _Styles(next(iter(sheets))), dict[str, int]()

    def write_worksheet(self, page: Any) -> None:
        """The book's styles are written after its sheets, so the cells can still add to them."""
        page._drawing, sheet = SpreadsheetDrawing(), self._sheets[page]
        page._drawing.charts, page._drawing.images = page._charts, page._images
        writer: Any = WorksheetWriter(page, io.BytesIO())
        writer.write()
        page._rels = writer._rels
        extent = f'<dimension ref="A1:{get_column_letter(len(sheet.columns))}{len(sheet.rows)}"'
        before, after = _SHEET_DATA.split(_DIMENSION.sub(extent.encode(), writer.read()))
        with self._archive.open(page.path[1:], "w") as part:  # type: ignore[attr-defined]
            part.writelines(chain([before], _sheet_data(sheet, self._styles, self._strings), [after]))
        self.manifest.append(page)

    def write_data(self) -> None:
        super().write_data()
        self._archive.writestr(ARC_SHARED_STRINGS, _shared_strings(self._strings))  # type: ignore[attr-defined]


def to_xlsx(sheets: Sequence[Sheet], words: Words) -> bytes:
    book, content = Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    book.properties.creator = "Portance"
    pages = {book.create_sheet(sheet.name): sheet for sheet in translated_sheets(sheets, words)}
    for page, sheet in pages.items():
        _set_up(page, sheet)
    _Writer(book, _Archive(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1), pages).save()
    return content.getvalue()
