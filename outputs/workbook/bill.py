"""The sheets that hold money: Prices, the Estimate that reads them, and the Summary that reads the Estimate."""

from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from design.estimate.pricing import Line, PriceList, bill_items
from design.study import Outcome
from outputs.text import KINDS, caveat, governing, lateral_figures, load_cases, notice, option_words, sizing_note
from outputs.workbook.sheet import HEADER_ROW, Cell, Chart, Column, Formula, Sheet, decimals, table

PRICES_FORMAT = 1
_FIRST, _LAST = HEADER_ROW + 1, HEADER_ROW + len(bill_items())
VAT = f"Prices!$D${_LAST + 2}"
_CHART_ROWS = 14


class Places(NamedTuple):
    """Rows of the Estimate sheet: each storey's subtotal, and the net total with VAT and gross below it."""

    storeys: dict[str, int]
    net: int


def prices_sheet(prices: PriceList, vat_percent: Decimal) -> Sheet:
    columns = [
        Column("Code", 21),
        Column("Description", 48),
        Column("Unit", 7),
        Column(f"Price ({prices.currency})", 14, decimals(max(prices.decimals, 2)), "input"),
        Column("Basis", 11),
        Column("Note", 54),
    ]
    rows = []
    for code, item in bill_items().items():
        rate = prices.rates.get(code)
        found = (float(rate.price), rate.basis, rate.note) if rate else (None, "", "No price: left out of the total")
        rows.append((code, item.description, item.unit, *found))
    sheet = table(
        "Prices", "Prices", f"Edit the shaded cells, and every amount follows. From: {prices.name}.", columns, rows
    )
    sheet.add()
    sheet.add("vat", "Value added tax", "", Cell(float(vat_percent / 100), "input", "0.00%"), "", "")
    sheet.add("format", "Version of this price list's layout", "", Cell(PRICES_FORMAT, "plain", "0"), "", "")
    return sheet


def rate_or_zero(code: str) -> str:
    """The part of a formula that reads an item's price."""
    return f'SUMIF(Prices!$A${_FIRST}:$A${_LAST},"{code}",Prices!$D${_FIRST}:$D${_LAST})'


def add_line(sheet: Sheet, line: Line, digits: int, *more: str) -> None:
    row = sheet.next_row
    price = f"INDEX(Prices!$D${_FIRST}:$D${_LAST},MATCH(C{row},Prices!$A${_FIRST}:$A${_LAST},0))"
    stored = "unpriced" if line.unit_price is None else float(line.unit_price)
    rate = Formula(f'IF(ISNUMBER({price}),{price},"unpriced")', stored)
    amount = Formula(f"IF(ISNUMBER(G{row}),ROUND(F{row}*G{row},{digits}),0)", float(line.amount))
    sheet.add(
        line.storey,
        line.item.lot,
        line.code,
        line.item.description,
        line.item.unit,
        float(line.quantity),
        rate,
        amount,
        *more,
    )


def bill_columns(first: Column, prices: PriceList) -> list[Column]:
    digits, currency = prices.decimals, prices.currency
    return [
        first,
        Column("Lot", 16),
        Column("Code", 19),
        Column("Description", 48),
        Column("Unit", 7),
        Column("Quantity", 13, decimals(3)),
        Column(f"Rate ({currency})", 13, decimals(max(digits, 2))),
        Column(f"Amount ({currency})", 17, decimals(digits)),
    ]


def estimate_sheet(outcome: Outcome) -> tuple[Sheet, Places]:
    estimate = outcome.estimate
    digits, columns = estimate.prices.decimals, bill_columns(Column("Storey", 18), estimate.prices)
    sheet = table(
        "Estimate", "Estimate by storey and lot", f"Rates come from the Prices sheet. {caveat(outcome)}", columns, []
    )

    def add_total(storey: str, label: str, formula: str, value: Decimal) -> int:
        words = (Cell(text, "total") for text in (storey, "", "", label, "", "", ""))
        return sheet.add(*words, Cell(Formula(formula, float(value)), "total", decimals(digits)))

    subtotals = {}
    for storey, group in groupby(estimate.lines, lambda line: line.storey):
        lines, first = list(group), sheet.next_row
        for line in lines:
            add_line(sheet, line, digits)
        amount = sum((line.amount for line in lines), Decimal(0))
        subtotals[storey] = add_total(storey, "Subtotal", f"SUM(H{first}:H{sheet.next_row - 1})", amount)
    last = sheet.last_filtered = len(sheet.rows)
    sheet.add()
    net = add_total("", "Total before VAT", f'SUMIF(D{_FIRST}:D{last},"Subtotal",H{_FIRST}:H{last})', estimate.net)
    add_total("", "VAT", f"ROUND(H{net}*{VAT},{digits})", estimate.tax)
    add_total("", "Total with VAT", f"H{net}+H{net + 1}", estimate.gross)
    return sheet, Places(subtotals, net)


def add_header(sheet: Sheet, first: str, *figures: str) -> None:
    sheet.add()
    sheet.add(Cell(first, "header"), *(Cell(text, "header", "0") for text in figures))


def _add_costs(sheet: Sheet, outcome: Outcome, places: Places) -> None:
    estimate, last = outcome.estimate, places.net - 2
    money, currency = decimals(estimate.prices.decimals), estimate.prices.currency
    add_header(sheet, "Cost by lot", f"Amount ({currency})")
    first = sheet.next_row
    used = {line.item.lot for line in estimate.lines}
    for lot in dict.fromkeys(item.lot for item in bill_items().values() if item.lot in used):
        formula = f"SUMIF(Estimate!$B${_FIRST}:$B${last},A{sheet.next_row},Estimate!$H${_FIRST}:$H${last})"
        amount = sum(line.amount for line in estimate.lines if line.item.lot == lot)
        sheet.add(lot, Cell(Formula(formula, float(amount)), "plain", money))
    lots = first, max(len(sheet.rows), first)
    totals = ("Total before VAT", estimate.net), ("VAT", estimate.tax), ("Total with VAT", estimate.gross)
    for row, (label, value) in enumerate(totals, places.net):
        sheet.add(Cell(label, "total"), Cell(Formula(f"Estimate!H{row}", float(value)), "total", money))
    if note := caveat(outcome):
        sheet.add_text(f"As calculated, before any edit to the prices. {note}")
    sheet.add()
    sheet.charts.append(Chart(*lots, f"A{sheet.next_row}"))
    sheet.rows += [()] * (_CHART_ROWS - 1)
    add_header(sheet, "Cost by storey", f"Amount ({currency})")
    for storey, row in places.storeys.items():
        amount = sum(line.amount for line in estimate.lines if line.storey == storey)
        sheet.add(storey, Cell(Formula(f"Estimate!H{row}", float(amount)), "plain", money))


def summary_sheet(outcome: Outcome, places: Places) -> Sheet:
    sheet = Sheet("Summary", [Column("", 36), *[Column("", 19, decimals(0))] * 3])
    sheet.add(Cell(outcome.building.name, "title"))
    sheet.add_text(f"Structure of {outcome.building.source}{option_words(outcome)}. {notice(outcome)}")
    _add_costs(sheet, outcome, places)
    add_header(sheet, "Main quantities", "Quantity")
    quantities = {
        "Concrete (m³)": "concrete.",
        "Formwork (m²)": "formwork.",
        "Bars (kg)": "rebar.",
        "Floor blocks (m²)": "blocks.",
        "Steel sections (kg)": "steel.",
        "Containers": "box.",
        "Profiled sheet (m²)": "deck.sheet",
        "Excavation (m³)": "excavation.",
    }
    for label, prefix in quantities.items():
        if quantity := outcome.total(prefix):
            sheet.add(label, Cell(round(quantity, 3), "plain", decimals(1)))
    add_header(sheet, "Members", "Pass", "Fail", "Not designed")
    for kind in KINDS:
        passing, failing = outcome.statuses[kind, "pass"], outcome.statuses[kind, "fail"]
        if passing + failing + (others := outcome.statuses[kind, "not_designed"]):
            sheet.add(f"{kind.capitalize()}s", passing, Cell(failing, "bad" if failing else "plain", "0"), others)
    if note := sizing_note(outcome):
        sheet.add_text(note)
    if figures := lateral_figures(outcome):
        add_header(sheet, "Lateral actions", "Along x", "Along y")
        for name, values, digits in figures:
            sheet.add(name, *(Cell(round(value, 4), "plain", decimals(digits)) for value in values))
    if note := governing(outcome):
        sheet.add_text(note)
    add_header(sheet, "Load balance", "Applied (kN)", "To ground (kN)", "Stranded (kN)")
    for name, part in load_cases(outcome):
        sheet.add(
            name[0].upper() + name[1:],
            *(Cell(round(part(load), 2), "plain", decimals(1)) for load in outcome.path.balance),
        )
    return sheet
