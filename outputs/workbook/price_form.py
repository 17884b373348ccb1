"""A price list to fill in: the items of one model's bill, with their quantities."""

import csv
import io
from collections import defaultdict
from decimal import Decimal

from design.estimate.rates import PriceList
from design.study import Outcome
from outputs.text import printable
from outputs.workbook.prices import add_percents, matches_sheet, price_cells, price_columns
from outputs.workbook.sheet import HEADER_ROW, Cell, Column, Formula, Sheet, decimals, table
from outputs.workbook.xlsx import to_xlsx


def _form(outcome: Outcome, known: PriceList) -> Sheet:
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for line in outcome.estimate.work:
        sums[line.code] += line.quantity
    items = [(code, item) for code, item in outcome.estimate.prices.items.items() if code in sums]
    rows = [
        (code, item.description, item.unit, *price_cells(known.rates.get(code), row), float(sums[code]), item.lot)
        for row, (code, item) in enumerate(items, HEADER_ROW + 1)
    ]
    note = "Give a price before VAT, or its materials, labour and plant. "
    note += "Write yes under Includes where a rate for concrete has its bars and formwork."
    columns = [*price_columns(known), Column("Quantity", 13, decimals(2)), Column("Lot", 16)]
    sheet = table("Prices", f"Prices for {outcome.building.name}", note, columns, rows)
    add_percents(sheet, outcome.settings.estimate.mark_ups | {"vat": outcome.settings.estimate.vat_percent})
    return sheet


def form_workbook(outcome: Outcome, known: PriceList) -> bytes:
    return to_xlsx([_form(outcome, known), *matches_sheet(outcome.matches, outcome.estimate.prices)])


def form_csv(outcome: Outcome, known: PriceList) -> bytes:
    """With a byte-order mark, for Excel. Text that it would take as a formula starts with a space."""

    def text(cell: object) -> object:
        percent = isinstance(cell, Cell) and "%" in cell.format
        value = cell.value if isinstance(cell, Cell | Formula) else cell
        if isinstance(value, str):
            return " " * value.startswith(("=", "+", "-", "@")) + printable(value)
        return f"{value * (100 if percent else 1):.12g}" if isinstance(value, int | float) else ""

    stream, rows = io.StringIO(), _form(outcome, known).rows[HEADER_ROW - 1 :]
    csv.writer(stream).writerows([text(cell) for i, cell in enumerate(row) if i != 11] for row in rows)
    return stream.getvalue().encode("utf-8-sig")
