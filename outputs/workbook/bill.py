"""The Estimate, whose rates come from the Prices sheet and whose lines lead to what was measured."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from design.estimate.items import MARK_UPS
from design.estimate.pricing import Line, marked_up
from design.estimate.rates import PriceList
from design.model.findings import in_model
from design.study import Outcome
from outputs.language.words import Name
from outputs.text import caveat
from outputs.workbook.prices import VAT, looked_up
from outputs.workbook.sheet import HEADER_ROW, Cell, Column, Formula, Sheet, decimals, table


class Places(NamedTuple):
    """Rows of the Estimate sheet: each storey's subtotal, and the net total with VAT and gross below it."""

    storeys: dict[str, int]
    net: int


def add_line(sheet: Sheet, line: Line, digits: int, *more: str | Formula) -> None:
    row, (lot, description, unit) = sheet.next_row, line.item
    stored = "unpriced" if line.unit_price is None else float(line.unit_price)
    rate = "included" if line.included else Formula(looked_up(f"C{row}"), stored)
    amount = Formula(f"IF(ISNUMBER(G{row}),ROUND(F{row}*G{row},{digits}),0)", float(line.amount))
    sheet.add(line.storey, lot, line.code, description, unit, float(line.quantity), rate, amount, *more)


def bill_columns(first: Column, prices: PriceList) -> list[Column]:
    digits, currency = prices.decimals, prices.currency
    return [
        first,
        Column("Lot", 16),
        Column("Code", 24),
        Column("Description", 48),
        Column("Unit", 7),
        Column("Quantity", 13, decimals(3)),
        Column(f"Rate ({currency})", 13, decimals(max(digits, 2))),
        Column(f"Amount ({currency})", 17, decimals(digits)),
    ]


def _add_total(sheet: Sheet, storey: str, label: str, total: Formula) -> int:
    words = (Cell(text, "total") for text in (Name(storey), "", "", label, "", "", ""))
    return sheet.add(*words, Cell(total, "total", sheet.columns[7].format), Cell("", "total"))


def _add_mark_ups(sheet: Sheet, outcome: Outcome, direct: str) -> int:
    """They are there at nought too, so that giving one on the Prices sheet moves the total."""
    digits, first = outcome.estimate.prices.decimals, sheet.next_row
    work = sum((line.amount for line in outcome.estimate.work), Decimal(0))
    for line in marked_up(work, outcome.settings.estimate.mark_ups, digits):
        row, name = sheet.next_row, f'"{line.code.removeprefix("markup.")}"'
        percent = Formula(f"ROUND(100*{looked_up(name, 'D')},8)", float(line.quantity))
        base = Formula(f"({direct}{f'+SUM(H{first}:H{row - 1})' * (row > first)})/100", float(line.unit_price or 0))
        amount = Formula(f"ROUND(F{row}*G{row},{digits})", float(line.amount))
        sheet.add(line.storey, line.item.lot, line.code, line.item.description, "%", percent, base, amount, "")
    total = Formula(f"SUM(H{first}:H{sheet.next_row - 1})", float(outcome.estimate.net - work))
    return _add_total(sheet, MARK_UPS, "Subtotal", total)


def estimate_sheet(outcome: Outcome, behind: Mapping[tuple[str, str], tuple[int, int]]) -> tuple[Sheet, Places]:
    """`behind` has the first row and the number of rows of the Measurement sheet, by storey and code."""
    estimate, subtotals = outcome.estimate, {}
    digits, columns = (
        estimate.prices.decimals,
        [*bill_columns(Column("Storey", 18), estimate.prices), Column("Behind it", 11, look="link")],
    )
    note = (
        f"Rates come from the Prices sheet. A line marked included is in the rate for its concrete. {caveat(outcome)}"
    )
    sheet = table("Estimate", "Estimate by storey and lot", note, columns, [])
    for storey, group in groupby(estimate.work, lambda line: line.storey):
        lines, first = list(group), sheet.next_row
        for line in lines:
            row, count = behind[storey, line.code]
            words = f"{count} row{'s' * (count > 1)}"
            add_line(sheet, line, digits, Formula(f'HYPERLINK("#Measurement!A{row}","{words}")', words))
        total = Formula(f"SUM(H{first}:H{sheet.next_row - 1})", float(sum(line.amount for line in lines)))
        subtotals[storey] = _add_total(sheet, storey, "Subtotal", total)
    direct = "+".join(f"H{row}" for row in subtotals.values()) or "0"
    subtotals[MARK_UPS] = _add_mark_ups(sheet, outcome, direct)
    sheet.last_filtered = len(sheet.rows)
    sheet.add()
    net = _add_total(sheet, "", "Total before VAT", Formula(f"{direct}+H{subtotals[MARK_UPS]}", float(estimate.net)))
    _add_total(sheet, "", "VAT", Formula(f"ROUND(H{net}*{VAT},{digits})", float(estimate.tax)))
    _add_total(sheet, "", "Total with VAT", Formula(f"H{net}+H{net + 1}", float(estimate.gross)))
    return sheet, Places(subtotals, net)


def measurement_sheet(outcome: Outcome) -> tuple[Sheet, dict[tuple[str, str], tuple[int, int]]]:
    found: dict[tuple[str, str], list[tuple]] = defaultdict(list)
    named = {m.id: (m.name, " ".join(in_model(m.guids[:3]))) for m in outcome.path.members.values()}
    for member, storey, code, quantity in outcome.quantities:
        found[storey, code].append((member, *named[member], round(quantity, 4), ""))
    for own in outcome.works.measures:
        source = own.source * (own.source not in own.guids)
        found[own.storey, own.code].append(
            (source, own.name, " ".join(own.guids[:3]), round(own.quantity, 4), own.rule)
        )
    rows, places = list[tuple](), {}
    for (storey, code), unit in {(line.storey, line.code): line.item.unit for line in outcome.estimate.work}.items():
        places[storey, code] = HEADER_ROW + 1 + len(rows), len(found[storey, code])
        rows += ((storey, code, *row[:4], unit, row[4]) for row in found[storey, code])
    columns = [
        Column("Storey", 18),
        Column("Code", 24),
        Column("Member", 10),
        Column("Name", 44, look="wrap"),
        Column("GlobalId", 26),
    ]
    columns += [Column("Quantity", 12, decimals(3)), Column("Unit", 7), Column("Rule", 32)]
    return table(
        "Measurement", "What is behind each line of the Estimate", "A negative quantity is a deduction.", columns, rows
    ), places
