"""The sheets, in order."""

from collections.abc import Sequence
from dataclasses import replace

from design.study import Outcome
from outputs.containers import container_results
from outputs.language.words import Words
from outputs.lateral import lateral_results
from outputs.results import change_rows, reaction_rows
from outputs.workbook.assumptions import assumptions_sheet
from outputs.workbook.bill import estimate_sheet, measurement_sheet
from outputs.workbook.lateral import lateral_sheets
from outputs.workbook.layout import layout_sheets
from outputs.workbook.measures import diameters_sheet, quantities_sheet, schedule_sheet
from outputs.workbook.orders import order_sheets
from outputs.workbook.prices import matches_sheet, prices_sheet
from outputs.workbook.sheet import HEADER_ROW, Column, Sheet
from outputs.workbook.site import site_sheets
from outputs.workbook.structure import changes_sheet, findings_sheet, member_sheets, reactions_sheet, takedown_sheet
from outputs.workbook.summary import summary_sheet
from outputs.workbook.xlsx import to_xlsx

_WIDEST_STOREY = 36


def _fitting(storeys: Sequence[str], sheet: Sheet) -> Sheet:
    """A column of storeys grows to hold their names, and wraps those that are longer still."""
    needed = max(len(name) * (1.2 if name.isupper() else 1.0) for name in storeys) + 2

    def fitted(column: Column) -> Column:
        if column.header != "Storey" or column.look == "wrap" or needed <= column.width:
            return column
        return column._replace(
            width=min(needed, _WIDEST_STOREY), look="wrap" if needed > _WIDEST_STOREY else column.look
        )

    return replace(sheet, columns=list(map(fitted, sheet.columns)))


def workbook(outcome: Outcome, words: Words) -> bytes:
    """A table with no rows is left out."""
    measurement, behind = measurement_sheet(outcome)
    (estimate, places), prices = estimate_sheet(outcome, behind), outcome.estimate.prices
    sheets = [
        summary_sheet(outcome, places),
        estimate,
        prices_sheet(prices, outcome.settings.estimate),
        *matches_sheet(outcome.matches, prices),
        changes_sheet(outcome, change_rows(outcome)),
        *layout_sheets(container_results(outcome)),
        measurement,
        quantities_sheet(outcome),
        *order_sheets(outcome),
        diameters_sheet(outcome),
        schedule_sheet(outcome),
        *site_sheets(outcome, words),
        *member_sheets(outcome, words),
        takedown_sheet(outcome),
        reactions_sheet(outcome, reaction_rows(outcome)),
        *lateral_sheets(lateral_results(outcome)),
        findings_sheet(outcome, words),
        assumptions_sheet(outcome),
    ]
    sheets = [_fitting(outcome.storeys, sheet) for sheet in sheets if sheet.last_filtered != HEADER_ROW]
    return to_xlsx(sheets, words)
