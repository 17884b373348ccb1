"""A building taken through every stage after reading."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from design.codes.editions import concrete_code
from design.estimate.pricing import Estimate, PriceList, price
from design.estimate.quantities import Quantity, measure
from design.foundations.proposals import propose_footings
from design.loadpath.path import LoadPath, trace_loads
from design.loadpath.review import review
from design.loads.cases import permanent
from design.loads.catalogue import Catalogue
from design.members import design_members
from design.model.building import FOUNDATIONS, Building
from design.model.check import MemberDesign, Status
from design.model.findings import Finding, FindingLog, in_order
from design.model.settings import Settings

# Told a stage's name, how much of it is done, and of how much.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True)
class Survey:
    """A building and its load path, before any design."""

    building: Building
    settings: Settings
    path: LoadPath
    findings: tuple[Finding, ...]

    @property
    def strands_load(self) -> bool:
        return bool(self.path.flows.stranded) or permanent(self.path.loose) > 0

    @property
    def storeys(self) -> list[str]:
        return [FOUNDATIONS, *(storey.name for storey in self.building.storeys)]


@dataclass(frozen=True)
class Outcome(Survey):
    designs: Mapping[str, MemberDesign]
    quantities: tuple[Quantity, ...]
    estimate: Estimate

    @cached_property
    def statuses(self) -> Counter[tuple[str, Status]]:
        """Members counted by kind and status."""
        return Counter((self.path.members[name].kind, design.status) for name, design in self.designs.items())

    def count(self, status: Status) -> int:
        return sum(count for (_, found), count in self.statuses.items() if found == status)

    @property
    def is_sound(self) -> bool:
        return not self.count("fail") and not self.strands_load

    def total(self, prefix: str) -> float:
        """The sum of the quantities whose code starts so, leaving out the allowance for bars not designed."""
        return sum(
            row.quantity for row in self.quantities if row.code.startswith(prefix) and row.code != "rebar.undesigned"
        )


def survey(building: Building, catalogue: Catalogue, settings: Settings, progress: Progress) -> Survey:
    progress("Tracing loads", 0, 1)
    log, unit_weight = FindingLog(), catalogue.materials["concrete"].unit_weight_kN_m3
    path = trace_loads(building, catalogue, settings, log)
    path = propose_footings(path, concrete_code(settings.design), unit_weight, settings, log)
    review(path, log)
    if "allowable_kN_m2" not in settings.soil.model_fields_set:
        log.add("soil_assumed", (), f"{settings.soil.allowable_kN_m2:g} kN/m²")
    return Survey(building, settings, path, in_order((*building.findings, *log.findings())))


def design_and_price(found: Survey, prices: PriceList, progress: Progress) -> Outcome:
    path, settings, log = found.path, found.settings, FindingLog()
    designs = design_members(path, concrete_code(settings.design), settings, partial(progress, "Designing"))
    for name, design in designs.items():
        if design.status == "fail" and design.governing:
            member = path.members[name]
            log.add(
                "member_fails",
                path.guids_of(name),
                f"{member.kind.capitalize()}s fail in {design.governing.name.lower()}",
                name,
            )
    quantities = measure(path, designs)
    estimate = price(quantities, found.storeys, prices, settings.estimate.vat_percent)
    if estimate.unpriced:
        log.add("unpriced", (), "; ".join(estimate.unpriced))
    findings = in_order((*found.findings, *log.findings()))
    return Outcome(found.building, settings, path, findings, designs, quantities, estimate)
