"""The workbook of a comparison. Every amount, the ranking and each break-even follow its one Prices sheet."""

from collections.abc import Callable, Iterator

from design.comparison.ranking import Comparison, Priced, price_group, sums
from design.comparison.scope import INHERENT, SCOPE
from design.estimate.items import bill_items
from design.estimate.pricing import Line
from outputs.comparison import FIGURES, cautions, comparison_words, notice, title_of, verdict
from outputs.language.prose import in_english
from outputs.language.words import Verbatim
from outputs.results import Row
from outputs.workbook.bill import add_line, bill_columns
from outputs.workbook.prices import VAT, prices_sheet, rate_or_zero
from outputs.workbook.sheet import HEADER_ROW, Cell, Chart, Column, Formula, Sheet, Value, decimals, table
from outputs.workbook.summary import add_header
from outputs.workbook.xlsx import to_xlsx

_MONEY = decimals(0)


def _cells(own: Priced, letter: str) -> str:
    return f"{title_of(own.name)}!${letter}${HEADER_ROW + 1}:${letter}${HEADER_ROW + max(len(own.estimate.lines), 1)}"


def _sum_of(own: Priced, letter: str, key: Callable[[Line], str], value: str) -> Formula:
    """Of an option's lines that have this value in a column of its bill."""
    return Formula(f'SUMIF({_cells(own, letter)},"{value}",{_cells(own, "H")})', float(sums(own.estimate, key)[value]))


def _net(own: Priced) -> str:
    return f"SUM({_cells(own, 'H')})"


def _bill(own: Priced, comparison: Comparison) -> Sheet:
    title, estimate, digits = title_of(own.name), own.estimate, comparison.prices.decimals
    columns = [*bill_columns(Column("Scope", 24), comparison.prices), Column("Group of prices", 20)]
    sheet = table(title, f"Bill in {title.lower()}", "Rates come from the Prices sheet.", columns, [])
    for line in estimate.lines:
        add_line(sheet, line, digits, price_group(line))
    sheet.last_filtered, net = len(sheet.rows), sheet.add() + 1
    totals = ("Total before VAT", _net(own), estimate.net), ("VAT", f"ROUND(H{net}*{VAT},{digits})", estimate.tax)
    for label, formula, value in (*totals, ("Total with VAT", f"H{net}+H{net + 1}", estimate.gross)):
        words = (Cell(text, "total") for text in ("", "", "", label, "", "", ""))
        sheet.add(*words, Cell(Formula(formula, float(value)), "total", decimals(digits)))
    return sheet


def _add_ranking(sheet: Sheet, comparison: Comparison, results: Row) -> None:
    options, currency = comparison.priced, comparison.prices.currency
    areas = [row["floor_area_m2"] for row in results["options"] if row["feasible"]]
    add_header(sheet, "Option", f"Before VAT ({currency})", "Rank", f"{currency} a m² usable")
    first, last, nets = sheet.next_row, sheet.next_row + len(options) - 1, [own.estimate.net for own in options]
    for own, area in zip(options, areas, strict=True):
        row, net = sheet.next_row, own.estimate.net
        rank = Formula(f"RANK(B{row},$B${first}:$B${last},1)", 1 + sum(other < net for other in nets))
        by_area = Formula(f"B{row}/{area}", float(net) / area) if area else None
        sheet.add(title_of(own.name), Formula(_net(own), float(net)), rank, by_area)
    for row in (row for row in results["options"] if not row["feasible"]):
        sheet.add(title_of(row["name"]), Cell("cannot be built", "bad", "0"), "", "")
    unpriced = "+".join(f'COUNTIF({_cells(own, "G")},"unpriced")' for own in options)
    cheapest = f"INDEX(A{first}:A{last},MATCH(MIN(B{first}:B{last}),B{first}:B{last},0))"
    caution = ", but some items have no price" * any(own.estimate.unpriced for own in options)
    words = f"Cheapest: {title_of(options[nets.index(min(nets))].name)}{caution}"
    formula = f'"Cheapest: "&{cheapest}&IF({unpriced}>0,", but some items have no price","")'
    sheet.merged.append(sheet.add(Cell(Formula(formula, words), "total")))
    sheet.add()
    sheet.charts.append(Chart(first, last, f"A{sheet.next_row}", height_cm=3.6))
    sheet.rows += [()] * 7


def _summary(comparison: Comparison, results: Row) -> Sheet:
    sheet, options = Sheet("Summary", [Column("", 36), *[Column("", 19, _MONEY)] * 3]), comparison.priced
    sheet.add(Cell(Verbatim(comparison.name), "title"))
    sheet.add_text(f"{comparison.source} in three options, at one scope. {notice(comparison)}")
    if options:
        _add_ranking(sheet, comparison, results)
        add_header(sheet, "As designed", *(title_of(own.name) for own in options))
        for key, (label, digits) in FIGURES.items():
            sheet.add(
                label, *(Cell(row[key], "plain", decimals(digits)) for row in results["options"] if row["feasible"])
            )
    sheet.add()
    sheet.add_text("As calculated, before any edit to the prices. " + " ".join(verdict(comparison)), "wrap")
    for text in cautions(results):
        sheet.add_text(text)
    return sheet


def _side_by_side(name: str, title: str, note: str, comparison: Comparison, *first: Column) -> Sheet:
    columns = [Column(f"{title_of(own.name)} ({comparison.prices.currency})", 19, _MONEY) for own in comparison.priced]
    return table(name, title, note, [*first, *columns], [])


def _finished(sheet: Sheet, first: int) -> Sheet:
    sheet.last_filtered = len(sheet.rows)
    sheet.add_totals(first)
    return sheet


def _charted(
    comparison: Comparison, name: str, title: str, letter: str, key: Callable[[Line], str], order: list[str]
) -> Sheet:
    sheet, options = _side_by_side(name, title, "Before VAT.", comparison, Column(name[:-1], 36)), comparison.priced
    for value in order:
        sheet.add(value, *(_sum_of(own, letter, key, value) for own in options))
    last = _finished(sheet, 1).last_filtered
    sheet.charts.append(Chart(HEADER_ROW + 1, last, f"A{sheet.next_row + 1}", len(options), 3 + 0.75 * len(order)))
    return sheet


def _scope(comparison: Comparison) -> Sheet:
    note = "A line that one option has and another lacks is flagged. " + " ".join(
        f"Not drawn, and allowed for: {words}." for words in comparison.undrawn
    )
    sheet = _side_by_side(
        "Scope", "What each option includes", note, comparison, Column("Part", 14), Column("Line", 28)
    )
    for name, amounts, lacking in comparison.scope:
        cells: list[Value | Cell] = [
            _sum_of(own, "A", lambda line: line.storey, name)
            if own.name in amounts
            else Cell(INHERENT.get((own.name, name), "NONE"), "bad" if own.name in lacking else "plain", "0")
            for own in comparison.priced
        ]
        sheet.add(SCOPE[name], name, *cells)
    return _finished(sheet, 2)


def _break_evens(comparison: Comparison) -> Sheet:
    options, currency, rows = {own.name: own for own in comparison.priced}, comparison.prices.currency, list[tuple]()
    for row, found in enumerate(comparison.break_evens(comparison.priced), HEADER_ROW + 1):
        pair, rate = (options[found.cheaper], options[found.dearer]), comparison.prices.rates.get(found.code)
        low, high = (_sum_of(own, "I", price_group, found.group).text for own in pair)
        factor, price = f"1+({_net(pair[1])}-{_net(pair[0])})/({low}-{high})", float(rate.price if rate else 0)
        times = Formula(
            f'IFERROR(IF(AND({factor}>0,{factor}<=10),{factor},"never"),"never")',
            float(found.factor) if found.factor else "never",
        )
        even = Formula(
            f'IF(ISNUMBER(G{row}),F{row}*G{row},"never")', price * float(found.factor) if found.factor else "never"
        )
        item, names = bill_items()[found.code], (title_of(own.name) for own in pair)
        rows.append(
            (found.group, *names, item.description, item.unit, Formula(rate_or_zero(found.code), price), times, even)
        )
    columns = [
        Column("Prices of", 11),
        Column("Between", 12),
        Column("And", 12),
        Column("Shown for", 28),
        Column("Unit", 7),
    ]
    columns += [
        Column(f"Now ({currency})", 13, decimals(2)),
        Column("Times", 10, "0.00"),
        Column(f"Break-even ({currency})", 14, decimals(2)),
    ]
    note = "Two options cost the same when every price of a group is so many times the list's, up to ten."
    note += " Quantities stay as designed."
    return table("Break-even", "The prices at which the order changes", note, columns, rows)


def _findings(comparison: Comparison) -> Sheet:
    columns = [
        Column("Option", 12),
        Column("Severity", 10),
        Column("Finding", 56, look="wrap"),
        Column("What to do", 56, look="wrap"),
    ]
    rows = [(title_of(own.name), f.severity, f.headline, f.advice) for own in comparison.offers for f in own.findings]
    return table(
        "Findings",
        "Errors and warnings",
        "`portance run --option` gives an option's members and all its findings.",
        columns,
        rows,
    )


def _priced_sheets(comparison: Comparison) -> Iterator[Sheet]:
    lines = [line for own in comparison.priced for line in own.estimate.lines]
    lots = [
        lot
        for lot in dict.fromkeys(item.lot for item in bill_items().values())
        if any(line.item.lot == lot for line in lines)
    ]
    amounts = [sums(own.estimate, price_group) for own in comparison.priced]
    spread = {
        group: max(own[group] for own in amounts) - min(own[group] for own in amounts)
        for group in map(price_group, lines)
    }
    yield _charted(comparison, "Lots", "Cost by lot", "B", lambda line: line.item.lot, lots)
    yield _charted(
        comparison,
        "Drivers",
        "The prices that drive the gap, greatest first",
        "I",
        price_group,
        sorted(spread, key=lambda group: -spread[group]),
    )
    yield _scope(comparison)
    yield from [_break_evens(comparison)] * (len(comparison.priced) > 1)
    yield from (_bill(own, comparison) for own in comparison.priced)


def comparison_workbook(comparison: Comparison, results: Row) -> bytes:
    sheets = _priced_sheets(comparison) if comparison.priced else ()
    prices = prices_sheet(comparison.prices, comparison.settings.estimate, False)
    return to_xlsx(
        [_summary(comparison, in_english(results)), *sheets, prices, _findings(comparison)],
        comparison_words(comparison),
    )
