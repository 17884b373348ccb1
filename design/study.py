"""A building taken through every stage after reading."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from design.codes.editions import concrete_code, seismic_code
from design.concrete.context import Context
from design.concrete.continuity import Continuity
from design.concrete.dowels import with_dowels
from design.estimate.items import GENERAL
from design.estimate.matching import Match, suggestions
from design.estimate.pricing import Estimate, member_cost, price
from design.estimate.quantities import Quantity, measure
from design.estimate.rates import PriceList
from design.estimate.trades import with_own_lines
from design.foundations.scheme import design_foundations
from design.framing.proposed import with_proposed_frame
from design.lateral.analysis import Lateral
from design.loadpath.path import LoadPath, trace_loads
from design.loadpath.review import review
from design.loads.cases import permanent
from design.loads.catalogue import Catalogue
from design.members import Designer, with_doubts
from design.model.building import FOUNDATIONS, Building
from design.model.check import MemberDesign, Status
from design.model.cores import Aside
from design.model.findings import Finding, FindingLog, in_order
from design.model.settings import Option, Settings
from design.remarks import review_designs, review_project, review_soil
from design.site.plan import SitePlan, plan_site
from design.sizing.loop import STAGES, Change, Sizer, why
from design.sizing.profiles import Profiles
from design.stability import review_stability, with_stability
from design.works import Rooms, Works, measure_rooms, measure_works

if TYPE_CHECKING:
    from design.options.containers.levels import Containers

# Told a stage's name, how much of it is done, and of how much.
Progress = Callable[[str, int, int], None]
_WORTH_SHARING = 100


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
    def is_incomplete(self) -> bool:
        return any(finding.code == "incomplete" for finding in self.findings)

    @property
    def storeys(self) -> list[str]:
        return [FOUNDATIONS, *(storey.name for storey in self.building.storeys), GENERAL]


@dataclass(frozen=True)
class Outcome(Survey):
    designs: Mapping[str, MemberDesign]
    quantities: tuple[Quantity, ...]
    estimate: Estimate
    changes: tuple[Change, ...]
    lateral: Lateral | None
    works: Works
    matches: tuple[Match, ...]
    containers: "Containers | None" = None

    @cached_property
    def site(self) -> SitePlan:
        return plan_site(self.path, self.designs, self.quantities, self.estimate, self.storeys, self.settings)

    @cached_property
    def statuses(self) -> Counter[tuple[str, Status]]:
        """Members counted by kind and status."""
        return Counter((self.path.members[name].kind, design.status) for name, design in self.designs.items())

    def count(self, status: Status) -> int:
        return sum(count for (_, found), count in self.statuses.items() if found == status)

    @property
    def is_sound(self) -> bool:
        unstable = self.lateral and (self.lateral.mechanisms or not self.lateral.blocks)
        return not (self.count("fail") or self.strands_load or unstable or self.is_incomplete)

    def total(self, prefix: str) -> float:
        """The sum of the quantities whose code starts so, leaving out the allowance for bars not designed."""
        return sum(own for code, own in self._by_code.items() if code.startswith(prefix) and code != "rebar.undesigned")

    @cached_property
    def _by_code(self) -> Mapping[str, float]:
        sums = defaultdict[str, float](float)
        for row in self.quantities:
            sums[row.code] += row.quantity
        return sums


def _traced(
    building: Building, catalogue: Catalogue, settings: Settings, log: FindingLog, progress: Progress
) -> LoadPath:
    progress("Tracing loads", 0, 1)
    frame, quake = settings.frame, seismic_code(settings)
    if quake and quake.detailing.tie_share and "tie_beams" not in frame.model_fields_set:
        frame = frame.model_copy(update={"tie_beams": True})
    path = trace_loads(with_proposed_frame(building, catalogue, frame, log), catalogue, settings, log)
    review(path, log)
    review_project(path, settings, log)
    return path


def survey(building: Building, catalogue: Catalogue, settings: Settings, progress: Progress) -> Survey:
    """At the sizes drawn, on footings that are proposed for the vertical loads alone."""
    log, unit_weight = FindingLog(), catalogue.materials["concrete"].unit_weight_kN_m3
    if building.is_drawn_in_boxes:
        from design.options.containers.scheme import in_containers

        building, found = in_containers(building, catalogue, settings, PriceList("", "", {}), log)
        return Survey(building, settings, found.stack.path, in_order((*building.findings, *log.findings())))
    path = _traced(building, catalogue, settings, log, progress)
    context = Context(path, concrete_code(settings), settings, Continuity(path))
    path = design_foundations(lambda _: (), unit_weight, False, context, log).path
    return Survey(building, settings, path, in_order((*building.findings, *log.findings())))


def _designed(
    building: Building, catalogue: Catalogue, settings: Settings, mode: str, prices: PriceList, progress: Progress
) -> Outcome:
    log, unit_weight = FindingLog(), catalogue.materials["concrete"].unit_weight_kN_m3
    designer = Designer(_traced(building, catalogue, settings, log, progress), concrete_code(settings), settings)
    sizer = Sizer(
        designer,
        mode,
        member_cost(prices, designer.path, mode == "optimise"),
        Profiles(settings.design.fire_minutes, unit_weight),
        partial(progress, "Sizing"),
    )
    progress("Sizing", 0, 1)
    sizer.run()
    progress("Designing", 0, 1)
    sized = designer.path
    with Aside(partial(measure_rooms, sized, building, settings), len(sized.members) > _WORTH_SHARING) as rooms:
        designs, changes, lateral = _founded(designer, sizer, unit_weight, mode != "keep", log, progress)
        if lateral:
            designs = with_stability(designs, lateral)
            review_stability(lateral, designer.path, building, settings, log)
        progress("Pricing", 0, 1)
        return _priced(
            Survey(building, settings, designer.path, ()), designs, changes, lateral, rooms.result, prices, log
        )


def _founded(
    designer: Designer, sizer: Sizer, unit_weight: float, enlarge: bool, log: FindingLog, progress: Progress
) -> tuple[dict[str, MemberDesign], list[Change], Lateral | None]:
    """Every member's design at its last size, once the designer's building is on its footings."""
    lateral, analysed = designer.analyse(), designer.path
    path, designs, causes = design_foundations(
        designer.leans_from, unit_weight, enlarge, designer.for_foundations(), log
    )
    changes = [
        *sizer.changes(),
        *(
            Change(name, tuple(old), why(failed) or "it meets a footing that grew")
            for name, (old, failed) in causes.items()
        ),
    ]
    designer.follow_founded(path)
    for kinds in STAGES:
        designer.prepare(kinds)
    for done, name in enumerate(path.members):
        designs[name] = sizer.noted(name, designs.get(name) or designer.design(name))
        progress("Designing", done, len(path.members))
    designs = with_doubts({name: designs[name] for name in path.members}, path)
    designs = with_dowels(designs, path, designer.context.code)
    if lateral and designer.analyst:
        lateral = designer.analyst.completed(lateral, analysed, path)
    return designs, changes, lateral


def _in_containers(building: Building, catalogue: Catalogue, settings: Settings, prices: PriceList) -> Outcome:
    from design.options.containers.scheme import in_containers

    log = FindingLog()
    building, found = in_containers(building, catalogue, settings, prices, log)
    review_soil(settings, log)
    path, rooms = found.stack.path, partial(measure_rooms, found.stack.path, building, settings)
    outcome = _priced(Survey(building, settings, path, ()), found.stack.designs, (), None, rooms, prices, log)
    return replace(outcome, containers=found)


def _priced(
    designed: Survey,
    designs: Mapping[str, MemberDesign],
    changes: Sequence[Change],
    lateral: Lateral | None,
    rooms: Callable[[], Rooms],
    prices: PriceList,
    log: FindingLog,
) -> Outcome:
    building, settings, path = designed.building, designed.settings, designed.path
    review_designs(path, designs, [change.member for change in changes], log)
    quantities = measure(path, designs)
    works, given = measure_works(path, building, rooms(), quantities, settings, log), settings.estimate
    rows = [*quantities, *(Quantity("", *own[:3]) for own in works.measures)]
    estimate = price(rows, designed.storeys, with_own_lines(prices, given), given.vat_percent, given.mark_ups)
    matches = tuple(suggestions(dict.fromkeys(n.code for n in estimate.lines if n.unit_price is None), estimate.prices))
    if estimate.unpriced:
        log.add("unpriced", (), "; ".join(estimate.unpriced))
    if matches:
        log.add("prices_suggested", (), str(len({match.code for match in matches})))
    if any(line.included for line in estimate.lines):
        log.add("all_in")
    findings = in_order((*building.findings, *log.findings()))
    return Outcome(
        building, settings, path, findings, designs, quantities, estimate, tuple(changes), lateral, works, matches
    )


def _redrawn(
    building: Building, catalogue: Catalogue, settings: Settings, prices: PriceList, progress: Progress, option: Option
) -> tuple[Building, Settings]:
    """As a concrete or a composite frame. Most runs take no option, and so import none."""
    from design.options.composite import composite
    from design.options.concrete import concrete
    from design.options.containers.drawn import as_frame

    building = as_frame(building, catalogue) if building.is_drawn_in_boxes else building
    if option == "concrete":
        return concrete(building, catalogue, settings)
    progress("Laying out the frame", 0, 1)
    return composite(building, catalogue, settings, prices)


def design_and_price(
    building: Building,
    catalogue: Catalogue,
    settings: Settings,
    prices: PriceList,
    progress: Progress,
    option: Option | None = None,
) -> Outcome:
    """The cheapest members do not always make the cheapest building, so `optimise` is held against `enlarge`."""
    if option == "container" or (building.is_drawn_in_boxes and not option):
        progress("Laying out the boxes", 0, 1)
        return _in_containers(replace(building, option=option), catalogue, settings, prices)
    if option:
        building, settings = _redrawn(building, catalogue, settings, prices, progress, option)
    modes = ("optimise", "enlarge") if settings.design.sizing == "optimise" else (settings.design.sizing,)
    outcomes = (_designed(building, catalogue, settings, mode, prices, progress) for mode in modes)
    return min(outcomes, key=lambda outcome: (outcome.count("fail"), outcome.estimate.net))
