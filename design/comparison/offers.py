"""One option, designed and measured, as plain data that another process can hand back."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from design.comparison import scope
from design.container.parts import Part
from design.estimate.pricing import Estimate, price
from design.estimate.quantities import Quantity
from design.estimate.rates import PriceList
from design.loadpath.panels import Panel
from design.loads.cases import imposed, permanent
from design.loads.catalogue import Catalogue
from design.model.boxes import FLOOR_ZONE, ROOF_ZONE
from design.model.building import FOUNDATIONS, Building
from design.model.errors import CannotBuildError
from design.model.findings import Finding
from design.model.members import Beam, Member
from design.model.settings import Option, Settings
from design.placing.sketch import Sketch, role_of, sketch_of
from design.site.carbon import emissions
from design.site.plan import Pace
from design.site.programme import programme
from design.study import Outcome, design_and_price

_MOST_FAILING, _MOST_STRANDED = 0.5, 0.05  # of the floor area, and of the weight
_USUAL_BARS_KG_M3 = 80.0


class Measured(NamedTuple):
    """A wall's `guid` says later whether it is an outer one or a partition."""

    scope: str
    code: str
    quantity: float
    storey: str
    member: str = ""
    guid: str = ""


class Figures(NamedTuple):
    """`weight_kN` is permanent, without the foundations, and `foundation_load_kN` all that reaches the soil."""

    weight_kN: float
    foundation_load_kN: float
    boxes_kg: float
    depth_m: float
    members: int
    failing: int
    not_designed: int


class View(NamedTuple):
    """What draws a structure, member by member."""

    sketch: Sketch
    roles: list[str]
    statuses: list[str]
    utilisations: list[float | None]


class Offer(NamedTuple):
    """`reason` is why it cannot be built. Until it is brought to the common scope it has no `estimate`."""

    name: Option
    reason: str = ""
    measured: tuple[Measured, ...] = ()
    figures: Figures | None = None
    findings: tuple[Finding, ...] = ()
    floor_area_m2: float | None = None
    pace: Pace = Pace(0.0, False)
    estimate: Estimate | None = None
    carbon_t: float = 0.0
    weeks: float = 0.0
    view: View | None = None

    def total(self, *prefixes: str) -> float:
        lines = self.estimate.lines if self.estimate else ()
        return float(sum(line.quantity for line in lines if line.code.startswith(prefixes)))


def _scope_of(member: Member, code: str, outcome: Outcome) -> str:
    floor = outcome.path.floors.get(member.id)
    if code in scope.BY_CODE:
        return scope.BY_CODE[code]
    if member.storey == FOUNDATIONS or code.startswith(("excavation", "backfill", "blinding")):
        return scope.FOUNDATIONS
    if member.kind == "stair" or member.name == "Added post for a stair":
        return scope.STAIRS
    return scope.BALCONIES if floor and floor.use.name == "balcony" and not outcome.containers else scope.FRAME


def _measured(outcome: Outcome) -> Iterator[Measured]:
    """Concrete that was not designed is given a usual weight of bars, so that it does not look cheap."""
    for name, storey, code, quantity in outcome.quantities:
        member = outcome.path.members[name]
        if code == "rebar.undesigned":
            code, quantity = f"rebar.{member.kind}", quantity * _USUAL_BARS_KG_M3
        line = _scope_of(member, code, outcome)
        if (
            member.kind == "wall"
            and line == scope.FRAME
            and (member.material != "concrete" or not outcome.path.carries_floors(name))
        ):
            yield Measured(scope.OUTER_WALLS, code, quantity, storey, name, member.guids[0])
        else:
            yield Measured(line, code, quantity, storey, name)


def _depth(outcome: Outcome) -> float:
    """From the top of a floor to the underside of its deepest beam."""
    members, ground = outcome.path.members.values(), outcome.path.network.ground
    if outcome.containers:
        rails = (
            piece.profile.h for m in members if isinstance(m, Part) for piece in m.added if piece.purpose == "rail"
        )
        return max(FLOOR_ZONE, max(rails, default=0.0)) + ROOF_ZONE
    depths = [m.thickness for m in members if isinstance(m, Panel) and not m.on_ground]
    for beam in (m for m in members if isinstance(m, Beam) and not ground.is_low(m.top)):
        on_it = (outcome.path.members[name] for name in outcome.path.received(beam.id) if name)
        if slabs := [m.thickness for m in on_it if isinstance(m, Panel)]:
            depths.append(max(piece.h for piece in beam.pieces) + max(slabs) * bool(beam.steel))
    return max(depths, default=0.0)


def _why_not(outcome: Outcome) -> str:
    """A few failing members leave it buildable. It is not when most of its floor rests on a frame that fails."""
    path, codes = outcome.path, {finding.code for finding in outcome.findings}
    frame = [name for name, member in path.members.items() if member.kind not in ("wall", "stair")]
    failing = [name for name in frame if outcome.designs[name].status == "fail"]
    columns = [member.material for member in path.members.values() if member.kind == "column"]
    if outcome.building.option == "concrete" and 2 * columns.count("steel") > len(columns):
        return "Its steel frame carries no level floor, and Portance redraws no other kind in concrete."
    if (stranded := permanent(path.balance.stranded) / max(permanent(path.balance.applied), 1e-9)) > _MOST_STRANDED:
        return f"{100 * stranded:.0f} % of its weight does not reach the ground: see `portance check`."
    if "boxes_misfit" in codes:
        return next(f"{finding.problem}." for finding in outcome.findings if finding.code == "boxes_misfit")
    if "nothing_redesigned" in codes and not outcome.total("steel."):
        return "It has no level floor above the ground for a composite frame to replace."
    areas = {
        name: floor.area for name, floor in path.floors.items() if not getattr(path.members[name], "on_ground", False)
    }
    share = sum(areas.get(name, 0.0) for name in sorted(path.leading_to(failing))) / max(sum(areas.values()), 1e-9)
    if share <= _MOST_FAILING:
        return ""
    causes = Counter(
        (path.members[name].kind, check.name) for name in failing if (check := outcome.designs[name].governing)
    )
    (kind, cause), count = causes.most_common(1)[0]
    return (
        f"{100 * share:.0f} % of its floors rest on members that fail at any size that would be built. "
        f"The commonest cause is {cause.lower()} in {kind}s ({count} of {len(failing)})."
    )


def _view(outcome: Outcome) -> View:
    members = list(outcome.path.members.values())
    designs = [outcome.designs[member.id] for member in members]
    roles, utilisations = list(map(role_of, members)), [design.utilisation for design in designs]
    return View(sketch_of(members), roles, [design.status for design in designs], utilisations)


def offer(name: Option, building: Building, catalogue: Catalogue, settings: Settings, prices: PriceList) -> Offer:
    try:
        outcome = design_and_price(building, catalogue, settings, prices, lambda *_: None, name)
    except CannotBuildError as error:
        return Offer(name, str(error))
    path, modules = outcome.path, outcome.containers.modules if outcome.containers else ()
    buried = sum(member.weight_kN for member in path.members.values() if member.storey == FOUNDATIONS)
    figures = Figures(
        permanent(path.balance.applied) - buried,
        permanent(path.balance.to_ground) + imposed(path.balance.to_ground),
        sum(settings.container.type_of(module.box.type).tare_kg for module in modules),
        _depth(outcome),
        len(outcome.designs),
        outcome.count("fail"),
        outcome.count("not_designed"),
    )
    area = sum(level.usable for level in outcome.containers.levels) if outcome.containers else None
    findings = tuple(
        f for f in outcome.findings if f.severity != "note" and f.code not in ("unpriced", "prices_suggested")
    )
    return Offer(
        name, _why_not(outcome), tuple(_measured(outcome)), figures, findings, area, Pace.of(path), view=_view(outcome)
    )


def at_common_scope(
    own: Offer, fit_out: scope.FitOut, storeys: Sequence[str], prices: PriceList, settings: Settings
) -> Offer:
    """Its bill has a line for each item under each line of the scope."""
    if own.reason:
        return own
    rows = [row._replace(scope=scope.PARTITIONS) if row.guid in fit_out.inner_guids else row for row in own.measured]
    if own.name != "container":
        rows += [Measured(*entry) for entry in fit_out.entries]
        own = own._replace(floor_area_m2=fit_out.usable_m2)
    by_scope, by_storey = (
        price(
            [Quantity(row.member, getattr(row, key), row.code, row.quantity) for row in rows],
            groups,
            prices,
            settings.estimate.vat_percent,
        )
        for key, groups in (("scope", list(scope.SCOPE)), ("storey", storeys))
    )
    carbon = sum(row.kg for row in emissions(by_scope.lines, settings.carbon.factors, list(prices.items))) / 1000
    weeks = programme(by_storey.lines, storeys, *own.pace, settings.programme).weeks
    return own._replace(estimate=by_scope, carbon_t=carbon, weeks=weeks)
