"""All that the site is given for one bill."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from design.estimate.pricing import Estimate
from design.estimate.quantities import Quantity
from design.loadpath.path import LoadPath
from design.model.check import MemberDesign
from design.model.settings import Settings
from design.site.carbon import Emission, emissions
from design.site.cutting import Cutting, cutting_plan
from design.site.impacts import Impact, notice, site_figures
from design.site.orders import Order, orders
from design.site.programme import Programme, programme


class Pace(NamedTuple):
    """What a programme needs besides the bill: the largest floor, and whether masonry carries floors."""

    floor_m2: float
    bearing: bool

    @classmethod
    def of(cls, path: LoadPath) -> "Pace":
        areas: dict[str, float] = defaultdict(float)
        for name, floor in path.floors.items():
            areas[path.members[name].storey] += floor.area
        walls = (m.id for m in path.members.values() if m.kind == "wall" and m.material == "masonry")
        return cls(max(areas.values(), default=0.0), any(map(path.carries_floors, walls)))


class SitePlan(NamedTuple):
    cutting: list[Cutting]
    orders: list[Order]
    carbon: list[Emission]
    programme: Programme
    figures: dict[str, float]
    impacts: list[Impact]


def plan_site(
    path: LoadPath,
    designs: Mapping[str, MemberDesign],
    quantities: Sequence[Quantity],
    estimate: Estimate,
    storeys: Sequence[str],
    settings: Settings,
) -> SitePlan:
    lines, cutting = estimate.work, cutting_plan(path.members, designs, storeys)
    ordered = orders(lines, quantities, path.members, cutting, settings)
    carbon = emissions(lines, settings.carbon.factors, list(estimate.prices.items))
    timed = programme(lines, storeys, *Pace.of(path), settings.programme)
    figures = site_figures(lines, ordered, cutting, settings.site)
    figures |= {"carbon_t": sum(row.kg for row in carbon) / 1000, "weeks": timed.weeks}
    figures["crew_days"] = timed.crews * sum(task.days for task in timed.tasks)
    return SitePlan(cutting, ordered, carbon, timed, figures, list(notice(figures)))
