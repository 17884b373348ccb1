"""Writing sheets to .xlsx.

openpyxl makes the book, its styles, page set-up and chart. It cannot store a formula's value, so the cells are
written here and put into the sheets that it saved.
"""

import io
import math
import re
import zipfile
from collections.abc import Sequence
from functools import lru_cache

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from outputs.text import printable
from outputs.workbook.sheet import HEADER_ROW, Cell, Chart, Formula, Look, Sheet, Value

_INK = "1F3A5F"
_FILLS = {"header": _INK, "total": "E8EDF3", "input": "FFF8DC", "bad": "F8D0CC", "doubt": "FDEBC8", "good": "DDEFDD"}
_LONGEST_TEXT = 32_000
_LINE_PT = 13.5
_SHEET_DATA = re.compile(rb"<sheetData\s*/>|<sheetData>.*</sheetData>", re.DOTALL)
_DIMENSION = re.compile(rb'<dimension ref="[^"]*"')
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class _Styles(dict[tuple[Look, str], int]):
    """Each look and number format, registered with the book on first use."""

    def __init__(self, page: Worksheet) -> None:
        self._page = page

    def __missing__(self, key: tuple[Look, str]) -> int:
        look, number_format = key
        cell = WriteOnlyCell(self._page)
        colour = {"header": "FFFFFF", "title": _INK, "heading": _INK, "note": "555555"}.get(look, "000000")
        bold = look in ("title", "heading", "header", "total", "bad")
        cell.font = Font(name="Calibri", size={"title": 15, "heading": 12}.get(look, 10), bold=bold, color=colour)
        cell.alignment = Alignment(
            horizontal="right" if number_format else "left",
            vertical="center" if look == "header" else "top",
            wrap_text=look in ("wrap", "note", "header"),
            indent=0 if number_format or look in ("title", "heading", "note") else 1,
        )
        cell.number_format = number_format or "General"
        if look in _FILLS:
            cell.fill = PatternFill("solid", start_color=_FILLS[look])
        if look not in ("title", "heading", "note"):
            cell.border = Border(bottom=Side("thin", color="D9DEE5"))
        self[key] = cell.style_id
        return cell.style_id


def _escaped(text: str) -> str:
    text = _LOOKS_ESCAPED.sub("_x005F_", printable(text[:_LONGEST_TEXT]))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


@lru_cache(maxsize=8192)
def _content(value: Value) -> str:
    if isinstance(value, str):
        return f' t="inlineStr"><is><t xml:space="preserve">{_escaped(value)}</t></is></c>' if value else "/>"
    if isinstance(value, Formula):
        kind = ' t="str"' if isinstance(value.value, str) else ""
        return f"{kind}><f>{_escaped(value.text)}</f><v>{_escaped(str(value.value))}</v></c>"
    return "/>" if value is None else f"><v>{value}</v></c>"


def _lines(text: Value, width: float) -> int:
    return math.ceil(len(text) / (1.05 * width - 2)) if isinstance(text, str) else 1


def _sheet_data(sheet: Sheet, styles: _Styles) -> bytes:
    columns, merged = sheet.columns, set(sheet.merged)
    letters = [get_column_letter(i + 1) for i in range(len(columns))]
    usual = [styles[column.look, column.format] for column in columns]
    parts = ["<sheetData>"]
    for number, row in enumerate(sheet.rows, 1):
        height = ""
        # Excel fits a row's height to wrapped text, but not in merged cells.
        if number in merged and isinstance(text := row[0], Cell):
            lines = _lines(text.value, sum(column.width for column in columns))
            height = f' ht="{max(lines, 1) * _LINE_PT + 4}" customHeight="1"'
        parts.append(f'<row r="{number}"{height}>')
        for letter, style, cell in zip(letters, usual, row, strict=False):
            if type(cell) is Cell:
                style, cell = styles[cell.look, cell.format], cell.value
            parts.append(f'<c r="{letter}{number}" s="{style}"{_content(cell)}')
        parts.append("</row>")
    return "".join([*parts, "</sheetData>"]).encode()


def _add_chart(page: Worksheet, chart: Chart) -> None:
    bars = BarChart()
    bars.type, bars.title, bars.legend, bars.height, bars.width = "bar", chart.title, None, 6.5, 17
    bars.add_data(Reference(page, min_col=2, min_row=chart.first_row, max_row=chart.last_row))
    bars.set_categories(Reference(page, min_col=1, min_row=chart.first_row, max_row=chart.last_row))
    bars.series[0].graphicalProperties.solidFill = _INK
    bars.title.overlay = False  # type: ignore[union-attr]
    bars.x_axis.delete = bars.y_axis.delete = False
    bars.x_axis.scaling.orientation, bars.y_axis.crosses = "maxMin", "max"
    bars.y_axis.number_format = "#,##0"
    page.add_chart(bars, chart.anchor)


def _set_up(page: Worksheet, sheet: Sheet) -> None:
    last = get_column_letter(len(sheet.columns))
    for i, column in enumerate(sheet.columns, 1):
        page.column_dimensions[get_column_letter(i)].width = column.width
    for row in sheet.merged:
        page.merge_cells(f"A{row}:{last}{row}")
    if sheet.last_filtered:
        page.freeze_panes = f"{'B' if len(sheet.columns) > 9 else 'A'}{HEADER_ROW + 1}"
        page.auto_filter.ref = f"A{HEADER_ROW}:{last}{sheet.last_filtered}"
        page.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    page.sheet_view.showGridLines = False
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.orientation = "landscape" if sum(column.width for column in sheet.columns) > 125 else "portrait"
    page.page_setup.paperSize, page.page_setup.fitToHeight = 9, 0  # A4, and as many pages down as it takes
    page.page_margins.left = page.page_margins.right = 0.5
    page.oddFooter.left.text, page.oddFooter.right.text = "&A", "&P / &N"  # type: ignore[union-attr]
    if sheet.chart:
        _add_chart(page, sheet.chart)


def to_xlsx(sheets: Sequence[Sheet]) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "Portance"
    pages = [book.create_sheet(sheet.name) for sheet in sheets]
    styles, cells = _Styles(pages[0]), {}
    for number, (page, sheet) in enumerate(zip(pages, sheets, strict=True), 1):
        _set_up(page, sheet)
        extent = f'<dimension ref="A1:{get_column_letter(len(sheet.columns))}{len(sheet.rows)}"'
        cells[f"xl/worksheets/sheet{number}.xml"] = extent.encode(), _sheet_data(sheet, styles)
    empty, filled = io.BytesIO(), io.BytesIO()
    book.save(empty)
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target,
    ):
        for name in source.namelist():
            content = source.read(name)
            if name in cells:
                before, after = _SHEET_DATA.split(_DIMENSION.sub(cells[name][0], content))
                content = before + cells[name][1] + after
            target.writestr(name, content)
    return filled.getvalue()
