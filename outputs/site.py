"""The parts of results.json for the other trades, services, the site, carbon and the programme."""

from collections import defaultdict

from design.site.cutting import STOCK_CM, Cutting
from design.site.plan import SitePlan
from design.site.programme import Programme
from outputs.encoding import Row


def _cutting(own: Cutting) -> Row:
    patterns = [
        {"bars": p.bars, "pieces": [[count, cm / 100] for count, cm in p.pieces], "offcut_m": p.offcut_cm / 100}
        for p in own.patterns
    ]
    waste = {
        "waste_percent": round(100 * own.waste(own.bars), 2),
        "least_waste_percent": round(100 * own.waste(own.least), 2),
    }
    head = {"storey": own.storey, "diameter_mm": own.diameter_mm, "needed_m": own.needed_m}
    return head | {"bars": own.bars, "least_bars": own.least, **waste, "patterns": patterns}


def _carbon(site: SitePlan) -> Row:
    lots, materials = defaultdict[str, float](float), defaultdict[str, float](float)
    for row in site.carbon:
        lots[row.item.lot] += row.kg
        materials[row.material] += row.kg
    items = [
        {
            "code": row.code,
            "material": row.material,
            "quantity": row.quantity,
            "factor": row.factor,
            "standing": row.standing,
        }
        for row in site.carbon
    ]
    sums = ({key: round(kg, 1) for key, kg in own.items()} for own in (lots, materials))
    return {
        "total_kg": round(sum(lots.values()), 1),
        **dict(zip(("by_lot", "by_material"), sums, strict=True)),
        "items": items,
    }


def _programme(own: Programme) -> Row:
    tasks = [
        {
            **dict(zip(("trade", "storey", "days", "start_day", "slack_days"), task, strict=False)),
            "critical": not task.slack,
            "after": [{"trade": trade, "storey": storey, "curing_days": days} for (trade, storey), days in task.after],
        }
        for task in own.tasks
    ]
    return {"days": own.days, "weeks": own.weeks, "crews": own.crews, "untimed": list(own.untimed), "tasks": tasks}


def site_results(site: SitePlan) -> Row:
    return {
        "site": {
            "stock_m": STOCK_CM / 100,
            "orders": [order._asdict() for order in site.orders],
            "cutting": [_cutting(own) for own in site.cutting],
            "figures": {name: round(value, 2) for name, value in site.figures.items()},
            "impacts": [impact._asdict() for impact in site.impacts],
        },
        "carbon": _carbon(site),
        "programme": _programme(site.programme),
    }
