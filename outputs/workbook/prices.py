"""The Prices sheet, which every amount reads, and the rows of a user's list that may suit unpriced items."""

import re
from collections.abc import Iterator, Mapping, Sequence

from design.estimate.items import MARK_UP_WORDS
from design.estimate.matching import Match
from design.estimate.rates import EXAMPLE, RATE_DECIMALS, PriceList
from design.model.estimate_settings import EstimateSettings
from outputs.language.words import Verbatim
from outputs.workbook.sheet import HEADER_ROW, Cell, Column, Formula, Sheet, Value, decimals, table

PRICES_FORMAT = 1
_OUR_NOTE = re.compile(r"Row \d+: .*|(From|As) \w+\.\w+")
_ALL_IN = {("rebar.", "formwork."): "bars and formwork", ("rebar.",): "bars", ("formwork.",): "formwork", (): ""}


def looked_up(code: str, column: str = "L") -> str:
    """The part of a formula that reads a row of the Prices sheet. `code` is a cell, or text in quotes."""
    return f"INDEX(Prices!${column}:${column},MATCH({code},Prices!$A:$A,0))"


VAT = looked_up('"vat"', "D")


def rate_or_zero(code: str) -> str:
    return f'SUMIF(Prices!$A:$A,"{code}",Prices!$L:$L)'


def price_columns(prices: PriceList) -> list[Column]:
    money = decimals(max(prices.decimals, 2))
    return [
        Column("Code", 24),
        Column("Description", 48),
        Column("Unit", 7),
        Column(f"Price ({prices.currency})", 14, money, "input"),
        Column("Basis", 11),
        Column("Note", 44, look="wrap"),
        *(Column(header, 12, money, "input") for header in ("Materials", "Labour", "Plant")),
        Column("Waste (%)", 9, "0.0", "input"),
        Column("Includes", 18),
        Column("Applied", 14, money),
    ]


def price_cells(prices: PriceList, code: str, row: int, digits: int | None = None) -> tuple[Value, ...]:
    """From the price to what is applied, which has the waste. With `digits`, a size follows the price for any."""
    waste = f"ROUND(D{row}+IF(ABS(SUM(G{row}:I{row})-D{row})<0.000001,G{row},D{row})*J{row}/100,{RATE_DECIMALS})"
    built_up = f'IF(COUNT(G{row}:I{row})>0,ROUND(SUM(G{row}:I{row})+G{row}*J{row}/100,{RATE_DECIMALS}),"unpriced")'
    applied = f"IF(ISNUMBER(D{row}),IF(J{row}>0,{waste},D{row}),{built_up})"
    if (rate := prices.rates.get(code)) is None:
        return None, "", "", None, None, None, None, "", Formula(applied, "unpriced")
    listed = Formula(f"SUM(G{row}:I{row})", float(rate.listed)) if rate.parts else float(rate.listed)
    if rate.follows and digits is not None:
        source = looked_up(f'"{rate.follows[0]}"')
        listed = Formula(f"ROUND({source}*{rate.follows[1]},{digits + 1})", float(rate.listed))
    parts = [float(part) for part in rate.parts] if rate.parts else [None] * 3
    more = float(rate.waste_percent) or None, _ALL_IN[rate.all_in]
    said = rate.basis, rate.note
    basis, note = said if prices.name == EXAMPLE else map(Verbatim, said)
    return (
        listed,
        basis,
        str(rate.note) if _OUR_NOTE.fullmatch(rate.note) else note,
        *parts,
        *more,
        Formula(applied, float(rate.price)),
    )


def add_percents(sheet: Sheet, percents: Mapping[str, float]) -> None:
    sheet.add()
    for code, percent in percents.items():
        sheet.add(code, MARK_UP_WORDS.get(code, "Value added tax"), "", Cell(percent / 100, "input", "0.00%"), "", "")
    sheet.add("format", "Version of this price list's layout", "", Cell(PRICES_FORMAT, "plain", "0"), "", "")


def prices_sheet(prices: PriceList, given: EstimateSettings, marked_up: bool = True) -> Sheet:
    items = enumerate(prices.items.items(), HEADER_ROW + 1)
    rows = [
        (code, item.description, item.unit, *price_cells(prices, code, row, prices.decimals))
        for row, (code, item) in items
    ]
    note = (
        "Edit the shaded cells, and every amount follows. A price stands before its parts. "
        f"Includes takes effect on the next run. From: {prices.name}."
    )
    sheet = table("Prices", "Prices", note, price_columns(prices), rows)
    add_percents(sheet, (given.mark_ups if marked_up else {}) | {"vat": given.vat_percent})
    return sheet


def confirmation(match: Match) -> str:
    """The line of [estimate.match] that takes it."""
    theirs = (match.row.code or match.row.description).replace("\\", "\\\\").replace('"', '\\"')
    return f'"{match.code}" = "{theirs}"'


def matches_sheet(matches: Sequence[Match], prices: PriceList) -> Iterator[Sheet]:
    columns = [Column("Unpriced item", 40, look="wrap"), Column("Unit", 7), Column("Row", 7, "0")]
    columns += [Column("In the price list", 50, look="wrap"), Column("Its unit", 8), Column("Its price", 14)]
    columns.append(Column("To confirm it, add under [estimate.match]", 48, look="wrap"))
    items = prices.items
    rows: list[tuple[Value, ...]] = [
        (*items[m.code][1:], m.row.row, *map(Verbatim, (m.row.description, m.row.unit, m.row.price, confirmation(m))))
        for m in matches
    ]
    if rows:
        yield table("Matches", "Rows that may suit unpriced items", "None of these is in the total.", columns, rows)
