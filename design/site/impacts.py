"""The environmental and social notice, filled with a project's own quantities."""

import math
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from importlib.resources import files
from string import Formatter
from typing import NamedTuple

from design.estimate.pricing import Line
from design.model.estimate_settings import SiteSettings
from design.site.cutting import Cutting
from design.site.orders import CEMENT, GRAVEL, SAND, WATER, Order

_BULKING, _CURING_M3, _BLOCK_KG, _CONCRETE_T, _MASONRY_T = 1.25, 0.15, 15.0, 2.4, 0.2


class Impact(NamedTuple):
    phase: str
    activity: str
    impact: str
    measure: str


def site_figures(
    lines: Sequence[Line], ordered: Sequence[Order], cutting: Sequence[Cutting], site: SiteSettings
) -> dict[str, float]:
    def billed(*prefixes: str) -> float:
        return float(sum(line.quantity for line in lines if line.code.startswith(prefixes)))

    def bought(*words: str) -> float:
        return sum(order.quantity for order in ordered if any(word in order.material for word in words))

    spoil, concrete = max(billed("excavation.") - billed("backfill"), 0.0), billed("concrete.", "blinding")
    kg = bought(CEMENT) * site.bag_kg + bought("blocks") * _BLOCK_KG + sum(own.kg for own in cutting) + billed("steel.")
    trips = bought(SAND, GRAVEL) / site.truck_m3 + kg / 1000 / site.truck_t + billed("transport") / 2
    return {
        "site_m2": billed("site.strip"),
        "dug_m3": billed("excavation."),
        "spoil_m3": spoil,
        "spoil_trips": math.ceil(_BULKING * spoil / site.truck_m3),
        "delivery_trips": math.ceil(trips),
        "aggregate_m3": bought(SAND, GRAVEL),
        "water_m3": bought(WATER) + _CURING_M3 * concrete,
        "rubble_t": site.waste_percent / 100 * (_CONCRETE_T * concrete + _MASONRY_T * billed("masonry.", "blocks.")),
        "offcuts_kg": sum(own.kg * own.waste(own.bars) for own in cutting),
        "tank_m3": billed("septic_tank"),
        "generator_kVA": sum(
            float(line.quantity) * int(line.code[10:])
            for line in lines
            if line.code[:10] == "generator." and line.code[10:].isdecimal()
        ),
        "roof_m2": billed("roofing."),
    }


def notice(figures: Mapping[str, float]) -> Iterator[Impact]:
    for entry in tomllib.loads(files("design.site").joinpath("impacts.toml").read_text(encoding="utf-8"))["impact"]:
        names = [name for _, name, *_ in Formatter().parse(entry["impact"]) if name]
        if figures[names[0]] > 0:
            words = entry["impact"].format(
                **{name: f"{figures[name]:,.{int(figures[name] < 10 and figures[name] % 1 > 0)}f}" for name in names}
            )
            yield Impact(**entry | {"impact": words})
