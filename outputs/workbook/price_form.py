"""A price list to fill in: the items of one model's bill, with their quantities."""

import csv
import io
from collections import defaultdict
from decimal import Decimal

from design.estimate.rates import PriceList
from design.study import Outcome
from outputs.language.names import words_for
from outputs.text import printable
from outputs.workbook.prices import add_percents, matches_sheet, price_cells, price_columns
from outputs.workbook.sheet import HEADER_ROW, Cell, Column, Formula, Sheet, decimals, table
from outputs.workbook.translation import translated_sheets
from outputs.workbook.xlsx import to_xlsx


def _form(outcome: Outcome, known: PriceList) -> Sheet:
    sums: dict[str, Decimal] = defaultdict(Decimal)
    for line in outcome.estimate.work:
        sums[line.code] += line.quantity
    items = [(code, item) for code, item in outcome.estimate.prices.items.items() if code in sums]
    rows = [
        (code, item.description, item.unit, *price_cells(known, code, row), float(sums[code]), item.lot)
        for row, (code, item) in enumerate(items, HEADER_ROW + 1)
    ]
    note = "Give a price before VAT, or its materials, labour and plant. "
    note += "Write yes under Includes where a rate for concrete has its bars and formwork."
    columns = [*price_columns(known), Column("Quantity", 13, decimals(2)), Column("Lot", 16)]
    sheet = table("Prices", f"Prices for {outcome.building.name}", note, columns, rows)
    add_percents(sheet, outcome.settings.estimate.mark_ups | {"vat": outcome.settings.estimate.vat_percent})
    return sheet


def form_workbook(outcome: Outcome, known: PriceList) -> bytes:
    return to_xlsx(
        [_form(outcome, known), *matches_sheet(outcome.matches, outcome.estimate.prices)],
        words_for(outcome, exports=False),
    )


def form_csv(outcome: Outcome, known: PriceList) -> bytes:
    """With a byte-order mark, for Excel. Text that it would take as a formula starts with a space.

    A French Excel expects semicolons and decimal commas.
    """
    words = words_for(outcome, exports=False)
    french, (sheet,) = words.language == "fr", translated_sheets([_form(outcome, known)], words)

    def text(cell: object) -> object:
        percent = isinstance(cell, Cell) and "%" in cell.format
        value = cell.value if isinstance(cell, Cell | Formula) else cell
        if isinstance(value, str):
            return " " * value.startswith(("=", "+", "-", "@")) + printable(value)
        figure = f"{value * (100 if percent else 1):.12g}" if isinstance(value, int | float) else ""
        # Three decimals could be read as thousands, and four cannot.
        return figure.replace(".", ",") + "0" * (figure[-4:-3] == ".") if french else figure

    stream, rows = io.StringIO(), sheet.rows[HEADER_ROW - 1 :]
    csv.writer(stream, delimiter=";" if french else ",").writerows(
        [text(cell) for i, cell in enumerate(row) if i != 11] for row in rows
    )
    return stream.getvalue().encode("utf-8-sig")
