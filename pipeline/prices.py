"""Reading a price list: a CSV file, or the Prices sheet of a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Sequence
from decimal import Decimal
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from design.estimate.pricing import PriceList, Rate, bill_items
from design.model.errors import InputError
from pipeline.files import LARGEST_BYTES, as_text, read_bytes
from pipeline.messages import did_you_mean

Rows = Sequence[Sequence[str]]
_PRICE_HEADER = re.compile(r"(?:unit[ _])?(?:price|prix|rate)\b[^(]*(?:\((\w{3})\))?", re.IGNORECASE)
_NUMBER = re.compile(r"\d{1,12}(\.\d*)?([eE][-+]?0?\d)?|\.\d+")
_UNSAVED_FORMULA = "\0formula"  # no cell of a workbook can hold this
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


class Prices(NamedTuple):
    """A workbook carries its own rate of VAT."""

    price_list: PriceList
    vat_percent: float | None = None


def _cell_text(stored: Any, live: Any) -> str:
    value = stored.value
    if value is None:
        return "" if live.value is None else _UNSAVED_FORMULA
    if isinstance(value, int | float) and "%" in stored.number_format:
        value *= 100.0
    # The trailing zeros tell a stored number from text that might be grouped in thousands.
    return f"{value:.8f}" if isinstance(value, float) else str(value)


def _workbook_rows(content: bytes, name: str) -> Rows:
    import openpyxl

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(content)).infolist()) > 25 * LARGEST_BYTES:
            raise InputError(f"{name} unpacks to over 500 MB. Copy its Prices sheet to a workbook of its own.")
        with warnings.catch_warnings(action="ignore"):
            books = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=flag) for flag in (True, False)
            )
            sheets = (book["Prices"] if "Prices" in book.sheetnames else book.worksheets[0] for book in books)
            stored, live = (sheet.iter_rows(max_row=5000, max_col=30) for sheet in sheets)
            return [list(map(_cell_text, *rows)) for rows in zip(stored, live, strict=True)]
    except (zipfile.BadZipFile, LookupError, OSError, SyntaxError, TypeError, ValueError) as error:
        raise InputError(f"{name} is not a workbook that can be read ({error}).") from error


def _header(row: Sequence[str]) -> dict[str, int] | None:
    names = {"price" if _PRICE_HEADER.match(cell.strip()) else cell.strip().lower(): i for i, cell in enumerate(row)}
    return names if {"code", "price"} <= names.keys() else None


def _csv_rows(text: str, name: str) -> tuple[Rows, str]:
    try:
        for separator in ",;\t|":
            if any(map(_header, rows := list(csv.reader(io.StringIO(text), delimiter=separator)))):
                return rows, separator
    except csv.Error as error:
        raise InputError(f"{name} is not a CSV file that can be read ({error}).") from error
    return [], ","


def _decimal_mark(texts: Sequence[str]) -> str:
    """The mark that the list's unambiguous numbers use, or nothing if they do not agree or do not say."""
    marks = {found[-1] for text in texts if not _GROUPED.fullmatch(text) and (found := re.findall("[.,]", text))}
    return marks.pop() if len(marks) == 1 else ""


def _amount(text: str, mark: str, where: str) -> Decimal:
    if _GROUPED.fullmatch(text) and not mark:
        raise InputError(
            f"{where}: {text} could be a decimal or thousands. Add a zero after a decimal, or drop the mark."
        )
    mark = mark or next(reversed(re.findall("[.,]", text)), ".")
    whole, _, fraction = text.partition(mark)
    grouping = "," if mark == "." else "."
    well_grouped = all(len(group) == 3 for group in whole.split(grouping)[1:])
    plain = f"{whole.replace(grouping, '')}.{fraction}".rstrip(".")
    if not well_grouped or not _NUMBER.fullmatch(plain):
        raise InputError(f"{where}: the price '{text}' is not a number of zero or more.")
    return Decimal(plain)


def _parse(rows: Rows, name: str, separator: str) -> Prices:
    start, header = next(((i, found) for i, row in enumerate(rows) if (found := _header(row))), (0, None))
    if header is None:
        raise InputError(f"{name} has no header row with a code column and a price column.")
    above = {row[0].strip().lower(): row[1].strip() for row in rows[:start] if len(row) > 1}
    in_header = _PRICE_HEADER.match(rows[start][header["price"]].strip())
    currency = ((in_header and in_header[1]) or above.get("currency", "")).upper()
    if not re.fullmatch("[A-Z]{3}", currency):
        raise InputError(f"{name} names no currency. Head the price column like this: Price (TND).")

    def cell(row: Sequence[str], key: str) -> str:
        return row[header[key]].strip() if header.get(key, len(row)) < len(row) else ""

    body = [(n, row, re.sub(r"\s|%$", "", cell(row, "price"))) for n, row in enumerate(rows[start + 1 :], start + 2)]
    # Between commas, a point can only be a decimal.
    mark = _decimal_mark([text for *_, text in body]) or (
        "." if separator == "," and not any("," in t for *_, t in body) else ""
    )
    rates: dict[str, Rate] = {}
    for number, row, text in body:
        code, where = cell(row, "code").lower(), f"{name}, row {number}"
        if text == _UNSAVED_FORMULA:
            raise InputError(f"{where}: the price is a formula with no saved value. Open the workbook and save it.")
        if not text or _header(row):
            continue
        if code in rates:
            raise InputError(f"{where}: {code} is priced twice.")
        if code not in (*bill_items(), "vat", "format"):
            raise InputError(f"{where}: '{code}' is not the code of an item.{did_you_mean(code, bill_items())}")
        if separator and any(extra.strip() for extra in row[len(rows[start]) :]):
            raise InputError(
                f"{where} has more cells than the header. Put quotes around any text with a '{separator}' in it."
            )
        rates[code] = Rate(_amount(text, mark, where), cell(row, "basis"), cell(row, "note"))
    version, vat = rates.pop("format", None), rates.pop("vat", None)
    if (version and version.price != 1) or above.get("format", "1") != "1":
        raise InputError(f"{name} has a format other than 1, which needs a newer Portance.")
    if not rates or (vat and (vat.price > 100 or 0 < vat.price < 1)):
        raise InputError(
            f"{name} has a VAT that is not a percentage from 1 to 100." if rates else f"{name} has no prices."
        )
    return Prices(PriceList(Path(name).name, currency, rates), float(vat.price) if vat else None)


def read_prices(path: Path | None) -> Prices:
    """With no path, the example list."""
    if path is None:
        name, content = "the example price list", files("design.estimate").joinpath("prices-tnd.csv").read_bytes()
    else:
        name, content = str(path), read_bytes(path)
    rows, separator = (
        (_workbook_rows(content, name), "") if content.startswith(b"PK") else _csv_rows(as_text(content), name)
    )
    return _parse(rows, name, separator)
