"""Sheets in the user's language. Formulas follow the sheets that they read and the words that they look for."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from design.estimate.items import MARK_UPS, bill_items
from outputs.language.words import Name, Verbatim, Words
from outputs.workbook.sheet import HEADER_ROW, Cell, Column, Formula, Sheet, Value

# By their headers: the columns that are never translated, and those that hold names.
_CODES = {"Code", "GlobalId", "Member", "Mark", "Column", "Rests on", "Type", "Grade"}
_NAMES = {"Storey", "Name"}
# In a formula: a code that is looked up, a link, a text, or a sheet.
_QUOTED = re.compile(r'((?:(?<=MATCH\()|(?<=Prices!\$A:\$A,))"[^"]*")|"#(\w+)!(\w+)"|"([^"]+)"|(\w+)!')
_SUMMED_BY_LOT = ("Summary", "Carbon")  # in their first column
_WIDEST = 72


class _Translator:
    def __init__(self, words: Words) -> None:
        self._words = words
        self._lots = {words(lot): lot for lot in (MARK_UPS, "Other", *(item.lot for item in bill_items().values()))}

    def _sheet_name(self, name: str) -> str:
        return self._words.label("sheet", name)

    def _in_formula(self, found: re.Match[str]) -> str:
        code, linked, cell, text, sheet = found.groups()
        if linked:
            return f"\"#'{self._sheet_name(linked)}'!{cell}\""
        if text:
            return '"' + self._words(text).replace('"', '""') + '"'
        return code or f"'{self._sheet_name(sheet)}'!"

    def _value(self, value: Value, translate: Callable[[str], str]) -> Value:
        if isinstance(value, Formula):
            stored = self._words(value.value) if isinstance(value.value, str) else value.value
            return Formula(_QUOTED.sub(self._in_formula, value.text), stored)
        return translate(value) if value and isinstance(value, str) else value

    def _header(self, text: str) -> str:
        return text if isinstance(text, Verbatim) else self._words.label("column", text)

    def _lot(self, text: str, place: str) -> str:
        """Lots are summed by their names, so a user's lot must not read as one of Portance's."""
        shown = self._words.item(text, place)
        alike = shown == text and self._lots.get(text, text) != text and not isinstance(text, Name | Verbatim)
        return f"{shown} ({self._words('own lines')})" if alike else shown

    def _for_column(self, sheet: Sheet, column: Column) -> Callable[[str], str]:
        if column.header in _CODES:
            return str
        if column.header in _NAMES:
            return self._words.name
        has_lots = column.header == "Lot" or (sheet.name in _SUMMED_BY_LOT and column is sheet.columns[0])
        place = "bill" if any(own.header == "Code" for own in sheet.columns) else sheet.name
        return partial(self._lot if has_lots else self._words.item, place=place)

    def _cell(self, cell: Value | Cell, translate: Callable[[str], str]) -> Value | Cell:
        if not isinstance(cell, Cell):
            return self._value(cell, translate)
        own: dict[str, Callable[[str], str]] = dict.fromkeys(("title", "note", "total"), self._words)
        own["header"] = self._header
        # A storey's subtotal is headed by its name.
        chosen = translate if isinstance(cell.value, Name) else own.get(cell.look, translate)
        return cell._replace(value=self._value(cell.value, chosen))

    def sheet(self, sheet: Sheet) -> Sheet:
        ways = [self._for_column(sheet, column) for column in sheet.columns]
        rows: list[Sequence[Value | Cell]] = [list(map(self._cell, row, ways)) for row in sheet.rows]
        columns = [
            column._replace(header=self._header(column.header), width=_width(sheet, rows, i))
            for i, column in enumerate(sheet.columns)
        ]
        plots = [
            plot._replace(
                title=self._words(plot.title), curves=[own._replace(name=self._words(own.name)) for own in plot.curves]
            )
            for plot in sheet.plots
        ]
        return replace(sheet, name=self._sheet_name(sheet.name), columns=columns, rows=rows, plots=plots)


def _width(sheet: Sheet, rows: Sequence[Sequence[Value | Cell]], i: int) -> float:
    """A column grows to hold a translation that is longer than its English: the longest word, where it wraps."""
    column, merged = sheet.columns[i], set(sheet.merged)
    needed = column.width
    for number, (old, new) in enumerate(zip(sheet.rows, rows, strict=True), 1):
        if number >= HEADER_ROW and number not in merged and i < len(new) and new[i] != old[i]:
            cell = new[i]
            text, look = (cell.value, cell.look) if isinstance(cell, Cell) else (cell, column.look)
            if isinstance(text, str):
                longest = max(map(len, text.split(" "))) if look in ("wrap", "header") else len(text)
                needed = max(needed, longest * (1.2 if text.isupper() else 0.95) + 3)
    return min(needed, max(_WIDEST, column.width))


def translated_sheets(sheets: Sequence[Sheet], words: Words) -> Sequence[Sheet]:
    return sheets if words.language == "en" else list(map(_Translator(words).sheet, sheets))
