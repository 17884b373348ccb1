"""The sheets for the site: orders, the cutting plan, services, carbon, the notice and the programme."""

from collections.abc import Iterator, Sequence

from design.services.demand import Service
from design.site.carbon import Emission
from design.site.cutting import Cutting
from design.site.orders import Order
from design.site.plan import SitePlan
from design.site.programme import Programme
from design.study import Outcome
from outputs.language.words import Words
from outputs.text import rule_applied
from outputs.workbook.sheet import HEADER_ROW, Cell, Chart, Column, Formula, Sheet, decimals, table


def _orders(orders: Sequence[Order], waste: float) -> Sheet:
    columns = [Column("Storey", 18), Column("Material", 34), Column("Unit", 8), Column("Quantity", 13, decimals(2))]
    sums: dict[tuple[str, str], float] = {}
    for order in orders:
        sums[order.material, order.unit] = sums.get((order.material, order.unit), 0) + order.quantity
    rows = [
        *orders,
        *(
            ("All", *key, round(quantity, 2))
            for key, quantity in sorted(sums.items(), key=lambda row: row[0][0].zfill(20) * ("Ø" in row[0][0]))
        ),
    ]
    note = f"Concrete and mortar are mixed on the site. All but the bars include {waste:g} % of waste."
    cells = [(*row[:3], Cell(row[3], "plain", decimals(2 * (row[2] == "m³")))) for row in rows]
    return table("Orders", "Orders by storey", note, columns, cells)


def _cutting(cutting: Sequence[Cutting]) -> Iterator[Sheet]:
    columns = [
        Column("Storey", 18),
        Column("Ø (mm)", 8, "0"),
        Column("Waste", 10, "0.0%"),
        Column("Least possible waste", 12, "0.0%"),
    ]
    columns += [
        Column(header, 12, decimals(0)) for header in ("Needed (m)", "Bars of 12 m", "Fewest possible", "Bought (kg)")
    ]
    rows = [
        (c.storey, c.diameter_mm, c.waste(c.bars), c.waste(c.least), c.needed_m, c.bars, c.least, c.kg) for c in cutting
    ]
    sheet = table(
        "Cutting", "Bars of 12 m to order", "No plan can do better than the lower bound beside it.", columns, rows
    )
    sheet.add_totals(4)
    yield sheet
    columns = [Column("Storey", 18), Column("Ø (mm)", 8, "0"), Column("Bars", 9, decimals(0))]
    columns += [Column("Cut from each (m)", 64, look="wrap"), Column("Offcut (m)", 10, "0.00")]
    patterns = [
        (c.storey, c.diameter_mm, p.bars, " + ".join(f"{n} × {cm / 100:.2f}" for n, cm in p.pieces), p.offcut_cm / 100)
        for c in cutting
        for p in c.patterns
    ]
    yield table("Cutting plan", "How to cut each bar", "Lengths are rounded up to the centimetre.", columns, patterns)


def _service(service: Service, words: Words) -> Sheet:
    columns = [Column("Check", 18), Column("Where", 26, look="wrap"), Column("Status", 8)]
    columns += [Column("Demand", 10, decimals(2)), Column("Limit", 10, decimals(2)), Column("Unit", 7)]
    rows = [
        (
            c.name,
            c.where,
            Cell(*(("pass", "good") if c.holds else ("FAIL", "bad"))),
            c.demand,
            c.limit,
            c.unit,
            rule_applied(c, words),
        )
        for c in service.checks
    ]
    return table(
        service.name,
        service.name,
        service.basis,
        [*columns, Column("Clause, formula and values", 62, look="wrap")],
        rows,
    )


def _carbon(carbon: Sequence[Emission]) -> Sheet:
    columns = [
        Column("Item", 44, look="wrap"),
        Column("Lot", 15),
        Column("Material", 19),
        Column("Standing", 19),
        Column("Unit", 7),
    ]
    columns += [
        Column("Quantity", 12, decimals(1)),
        Column("kg CO2e a unit", 11, decimals(2), "input"),
        Column("t CO2e", 11, decimals(2)),
    ]
    rows = [
        (
            item.description,
            item.lot,
            material,
            standing,
            item.unit,
            quantity,
            factor,
            Formula(f"F{row}*G{row}/1000", quantity * (factor or 0) / 1000),
        )
        for row, (_, item, material, quantity, factor, standing) in enumerate(carbon, HEADER_ROW + 1)
    ]
    note = "From the quarry to the factory gate, with no waste. No factor is a product's own: edit the shaded cells."
    sheet, last = table("Carbon", "Embodied carbon", note, columns, rows), HEADER_ROW + len(rows)
    sheet.add_totals(7)
    for title, letter, keys in (
        ("By lot", "B", [row.item.lot for row in carbon]),
        ("By material", "C", [row.material for row in carbon]),
    ):
        sheet.add()
        sheet.add(Cell(title, "header"), Cell("t CO2e", "header", "0"))
        for key in dict.fromkeys(keys):
            these, tonnages = (f"{own}{HEADER_ROW + 1}:{own}{last}" for own in (letter, "H"))
            formula = f"SUMPRODUCT(--EXACT({these},A{sheet.next_row}),{tonnages})"
            tonnes = sum(row.kg for row, own in zip(carbon, keys, strict=True) if own == key) / 1000
            sheet.add(key, Cell(Formula(formula, tonnes), "plain", decimals(2)))
    return sheet


def _programme(own: Programme) -> Sheet:
    columns = [
        Column("Task", 40),
        *(
            Column(h, 10, "0")
            for h in ("Starts after (days)", "Critical (days)", "Others (days)", "Ends (day)", "Slack (days)")
        ),
    ]
    rows: list[tuple] = [
        (
            f"{task.trade}, {task.storey}".replace("Foundations, Foundations", "Foundations").replace(
                "Earthworks, Foundations", "Earthworks"
            ),
            task.start,
            *((None, task.days) if task.slack else (task.days, None)),
            task.end,
            task.slack,
            "; ".join(f"{trade}, {storey}" + f" + {days} to cure" * bool(days) for (trade, storey), days in task.after),
        )
        for task in own.tasks
    ]
    note = f"{own.days} working days, or {own.weeks:g} weeks of {own.days_a_week} days. "
    note += (
        f"Crews to a trade: {own.crews}. Outputs are assumed. Dark bars are the critical path."
        + f" Not timed: {'; '.join(own.untimed)}." * bool(own.untimed)
    )
    sheet = table("Programme", "Works programme", note, [*columns, Column("Waits for", 44, look="wrap")], rows)
    sheet.page_breaks.append(len(sheet.rows) + 1)
    sheet.gantt = Chart(HEADER_ROW + 1, len(sheet.rows), f"A{sheet.next_row + 1}", 3, 2 + 0.65 * len(rows))
    return sheet


def _notice(site: SitePlan) -> Sheet:
    columns = [
        Column("Phase", 17),
        Column("Activity", 21),
        Column("Impact", 44, look="wrap"),
        Column("Measure", 54, look="wrap"),
    ]
    note = "A first notice from this project's quantities. It knows nothing of the site, and is no impact study."
    return table("Environment", "Environmental and social notice", note, columns, site.impacts)


def site_sheets(outcome: Outcome, words: Words) -> Iterator[Sheet]:
    site = outcome.site
    yield _orders(site.orders, outcome.settings.site.waste_percent)
    yield from _cutting(site.cutting)
    yield from (_service(service, words) for service in outcome.works.services)
    yield from (_carbon(site.carbon), _notice(site), _programme(site.programme))
