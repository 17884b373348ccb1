"""The sheets of what is ordered by type, each row with its cost at the rates of the Prices sheet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from design.estimate.rates import PriceList
from design.estimate.schedules import Order, added_steel, decking, steelwork
from design.study import Outcome
from outputs.workbook.prices import rate_or_zero
from outputs.workbook.sheet import HEADER_ROW, Column, Formula, Sheet, Value, decimals, table


class Figure(NamedTuple):
    """`priced_as` is the bill's code, where that is not its own key."""

    key: str
    header: str
    digits: int
    priced_as: str = ""


_STEELWORK = (
    Figure("pieces", "Members", 0),
    Figure("length", "Length (m)", 2),
    Figure("steel.section", "Sections (kg)", 1),
    Figure("connections.steel", "Connections (kg)", 1),
    Figure("baseplates.steel", "Base plates (kg)", 1),
    Figure("studs", "Studs", 0),
    Figure("studs.headed", "Studs (kg)", 1),
    Figure("coating.paint", "Paint (m²)", 2),
    Figure("coating.fire", "Fire protection (m²)", 2),
    Figure("concrete.column", "Casing (m³)", 3),
    Figure("formwork.column", "Casing formwork (m²)", 2),
    Figure("rebar.column", "Casing bars (kg)", 1),
    Figure("rebar.beam", "Bars across beams (kg)", 1),
)
_DECKING = (
    Figure("deck.sheet", "Sheet (m²)", 2),
    Figure("deck.trim", "Edge trim (m)", 2),
    Figure("deck.props", "Props (m)", 2),
    Figure("concrete.slab", "Concrete (m³)", 3),
    Figure("mesh", "Mesh (kg)", 1, "rebar.slab"),
    Figure("bars", "Bars (kg)", 1, "rebar.slab"),
)


def order_sheet(
    name: str,
    title: str,
    words: Sequence[Column],
    figures: Sequence[Figure],
    orders: Sequence[Order],
    prices: PriceList,
) -> Sheet:
    figures = [figure for figure in figures if any(order.figures.get(figure.key) for order in orders)]
    codes = [figure.priced_as or figure.key for figure in figures]
    columns = [*words, *(Column(figure.header, 13, decimals(figure.digits)) for figure in figures)]
    rows: list[tuple[Value, ...]] = []
    for row, order in enumerate(orders, HEADER_ROW + 1):
        values = [round(order.figures.get(figure.key, 0.0), 4) for figure in figures]
        cells = (
            f"{chr(ord('A') + len(words) + i)}{row}*{rate_or_zero(code)}" for i, code in enumerate(codes) if "." in code
        )
        cost = sum(v * float(prices.rates[c].price) for v, c in zip(values, codes, strict=True) if c in prices.rates)
        rows.append((*order.what, *(value or None for value in values), Formula("+".join(cells) or "0", cost)))
    note = "These quantities are all in the Estimate, whose lines are rounded. An item with no price adds nothing here."
    sheet = table(name, title, note, [*columns, Column(f"Cost ({prices.currency})", 14, decimals(0))], rows)
    sheet.add_totals(len(words))
    return sheet


def order_sheets(outcome: Outcome) -> Iterator[Sheet]:
    given, prices = (list(outcome.path.members.values()), outcome.designs, outcome.quantities), outcome.estimate.prices
    if orders := steelwork(*given):
        words = [Column("Kind", 10), Column("Profile", 20), Column("Grade", 8)]
        yield order_sheet("Steelwork", "Steelwork by profile", words, _STEELWORK, orders, prices)
    if orders := added_steel(given[0]):
        codes = dict.fromkeys(f"steel.{order.what[0]}" for order in orders)
        figures = [
            Figure("length", "Length (m)", 2),
            *(Figure(code, f"{code[6:].capitalize()}s (kg)".replace("ings", "ing"), 1) for code in codes),
        ]
        yield order_sheet(
            "Added steel",
            "Steel added to the boxes",
            [Column("For", 12), Column("Profile", 16)],
            figures,
            orders,
            prices,
        )
    if orders := decking(*given):
        words = [Column("Storey", 18), Column("Sheet", 18), Column("Slab", 10)]
        yield order_sheet("Decking", "Composite slabs by storey", words, _DECKING, orders, prices)
