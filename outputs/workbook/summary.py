"""The Summary, on one page."""

from design.estimate.items import MARK_UPS
from design.study import Outcome
from outputs.language.words import Name, Verbatim
from outputs.text import KINDS, caveat, governing, lateral_figures, load_cases, notice, option_words, sizing_note
from outputs.workbook.bill import Places
from outputs.workbook.sheet import HEADER_ROW, Cell, Chart, Column, Formula, Sheet, decimals

_FIRST, _CHART_ROWS = HEADER_ROW + 1, 14


def add_header(sheet: Sheet, first: str, *figures: str) -> None:
    sheet.add()
    sheet.add(Cell(first, "header"), *(Cell(text, "header", "0") for text in figures))


def _add_costs(sheet: Sheet, outcome: Outcome, places: Places) -> None:
    estimate, last = outcome.estimate, places.net - 2
    money, currency = decimals(estimate.prices.decimals), estimate.prices.currency
    add_header(sheet, "Cost by lot", f"Amount ({currency})")
    first = sheet.next_row
    used = {line.item.lot for line in estimate.lines}
    for lot in dict.fromkeys([*(item.lot for item in estimate.prices.items.values() if item.lot in used), MARK_UPS]):
        formula = (
            f"SUMPRODUCT(--EXACT(Estimate!$B${_FIRST}:$B${last},A{sheet.next_row}),Estimate!$H${_FIRST}:$H${last})"
        )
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
        sheet.add(Name(storey), Cell(Formula(f"Estimate!H{row}", float(amount)), "plain", money))


def summary_sheet(outcome: Outcome, places: Places) -> Sheet:
    sheet = Sheet("Summary", [Column("", 36), *[Column("", 19, decimals(0))] * 3], one_page=True)
    sheet.add(Cell(Verbatim(outcome.building.name), "title"))
    sheet.add_text(f"Estimate for {outcome.building.source}{option_words(outcome)}. {notice(outcome)}")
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
    sheet.add("Embodied carbon (t CO2e)", Cell(round(outcome.site.figures["carbon_t"], 1), "plain", decimals(1)))
    sheet.add("Duration (weeks)", Cell(outcome.site.programme.weeks, "plain", decimals(1)))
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
