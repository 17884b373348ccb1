"""The sheets, in order."""

from design.study import Outcome
from outputs.results import Row
from outputs.workbook.assumptions import assumptions_sheet
from outputs.workbook.bill import estimate_sheet, prices_sheet, summary_sheet
from outputs.workbook.lateral import lateral_sheets
from outputs.workbook.layout import layout_sheets
from outputs.workbook.measures import diameters_sheet, quantities_sheet, schedule_sheet
from outputs.workbook.orders import order_sheets
from outputs.workbook.structure import changes_sheet, findings_sheet, member_sheets, reactions_sheet, takedown_sheet
from outputs.workbook.xlsx import to_xlsx


def workbook(outcome: Outcome, results: Row) -> bytes:
    estimate, places = estimate_sheet(outcome)
    return to_xlsx(
        [
            summary_sheet(outcome, places),
            estimate,
            prices_sheet(outcome.estimate.prices, outcome.estimate.vat_percent),
            changes_sheet(outcome, results["changes"]),
            *layout_sheets(results["containers"]),
            quantities_sheet(outcome),
            *order_sheets(outcome),
            diameters_sheet(outcome),
            schedule_sheet(outcome, results["bars"]),
            *member_sheets(outcome),
            takedown_sheet(outcome),
            reactions_sheet(outcome, results["reactions"]),
            *lateral_sheets(results["lateral"]),
            findings_sheet(outcome),
            assumptions_sheet(outcome),
        ]
    )
