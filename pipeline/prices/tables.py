"""The rows of a price list, from a CSV file or from the sheet of a workbook that holds it."""

import csv
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from design.model.errors import InputError
from pipeline.files import LARGEST_BYTES, as_text
from pipeline.prices.cells import currency_in, headings

MOST_ROWS, _MOST_COLUMNS, _HEADER_WITHIN = 100_000, 40, 100
_OWN_SHEETS = ("Prices", "Prix")
STORED = "\0"  # starts a number that a workbook stores as one. No cell can hold this


class Table(NamedTuple):
    """`rows` are all of them, and `start` is the header's. `is_formula` asks about an empty cell."""

    rows: list[list[str]]
    start: int
    separator: str = ""
    is_formula: Callable[[int, int], bool] = lambda row, column: False


def _header_row(rows: Iterator[list[str]]) -> tuple[list[list[str]], int | None]:
    seen = []
    for row in islice(rows, _HEADER_WITHIN):
        seen.append(row)
        if headings(row):
            return seen, len(seen) - 1
    return seen, None


def _whole(seen: list[list[str]], rows: Iterator[list[str]], name: str) -> list[list[str]]:
    seen += islice(rows, MOST_ROWS + 1)
    if len(seen) > MOST_ROWS and any(map(any, seen[MOST_ROWS:])):
        raise InputError(f"{name} is past the limit of {MOST_ROWS:,} rows for a price list.")
    return seen


def _text(cell: Any, signs: Callable[[str], tuple[float, str]]) -> str:
    if (value := cell.value) is None or isinstance(value, str):
        return value.strip() if value else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    factor, currency = signs(cell.number_format)
    return f"{STORED}{value * factor:.12g}{currency}"


def _from_workbook(content: bytes, name: str) -> Table | None:
    import openpyxl

    @cache
    def signs(number_format: str) -> tuple[float, str]:
        currency = currency_in(number_format.replace("[$-", "").replace("[$", ""))
        return 100.0 if "%" in number_format else 1.0, f" {currency}" * bool(currency)

    @cache
    def formulas(title: str) -> set[tuple[int, int]]:
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True)[title]
        rows = enumerate(sheet.iter_rows(min_row=1, min_col=1, max_col=_MOST_COLUMNS))
        return {(i, j) for i, row in rows for j, cell in enumerate(row) if cell.data_type == "f"}

    if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist()) > 25 * LARGEST_BYTES:
        raise InputError(f"{name} unpacks to over 500 MB. Copy its Prices sheet to a workbook of its own.")
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    for sheet in [own for own in book.worksheets if own.title in _OWN_SHEETS] or book.worksheets:
        sheet.reset_dimensions()
        rows = ([_text(cell, signs) for cell in row[:_MOST_COLUMNS]] for row in sheet.iter_rows(min_row=1, min_col=1))
        seen, start = _header_row(rows)
        if start is not None:
            return Table(_whole(seen, rows, name), start, "", lambda i, j: (i, j) in formulas(sheet.title))  # noqa: B023
    return None


def _refuse_open_quote(text: str, separator: str, name: str) -> None:
    """A stray quotation mark within one line is harmless. One that opens a cell takes in the lines after it."""
    rows, line = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True), 0
    while True:
        try:
            line = rows.line_num + 1
            if next(rows, None) is None:
                return
        except csv.Error:
            if rows.line_num > line:
                raise InputError(f"{name}, line {line}: a quotation mark is not closed.") from None


def _from_text(text: str, name: str) -> Table | None:
    """With the separator that finds the most columns."""
    found = []
    for separator in ",;\t|":
        rows = (
            [cell.strip() for cell in row]
            for row in csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        )
        seen, start = _header_row(rows)
        if start is not None:
            found.append((len(headings(seen[start]) or ()), seen, rows, start, separator))
    if not found:
        return None
    _, seen, rows, start, separator = max(found, key=lambda own: own[0])
    table = Table(_whole(seen, rows, name), start, separator)
    _refuse_open_quote(text, separator, name)
    return table


def read_table(content: bytes, name: str) -> Table:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old .xls file, or has a password. Save it as .xlsx or .csv, with none.")
    try:
        with warnings.catch_warnings(action="ignore"):
            table = _from_workbook(content, name) if content.startswith(b"PK") else _from_text(as_text(content), name)
    except InputError:
        raise
    except csv.Error as error:
        raise InputError(f"{name} is not a CSV file that can be read ({error}).") from error
    except (zipfile.BadZipFile, LookupError, OSError, SyntaxError, TypeError, ValueError) as error:
        raise InputError(f"{name} is not an .xlsx workbook that can be read ({error}).") from error
    if table is None:
        raise InputError(f"{name} has no header row with a price column, and a code or a description column.")
    return table
