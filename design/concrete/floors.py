"""Which method suits each panel of a floor, and its design by that method."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from design.concrete.context import Context
from design.concrete.joist_actions import continuity_shares, rib_ends, runs_into
from design.concrete.joists import design_joists
from design.concrete.plate_slabs import PlateSlabs
from design.concrete.slab_actions import slab_actions
from design.concrete.slab_edges import Beyond, panels_beyond
from design.concrete.slab_sheet import Sheet
from design.concrete.slabs import design_cantilever, design_span
from design.framing.plates import is_plank
from design.loadpath.panels import Panel, are_continuous
from design.loadpath.ribs import has_void
from design.loadpath.shedding import SurfaceRoute
from design.model.check import MemberDesign
from design.model.members import Column, Wall
from design.model.nearby import near_pairs
from design.model.plan import clusters

ON_RIBS = "a column stands on its ribs, with no beam under it"
_WIDEST_JOINT = 0.36
_STEEPEST_COS = 0.7


def obstacle(panel: Panel, hung: bool) -> str:
    """Why no method here suits a suspended panel, or an empty string."""
    if panel.material in ("finish", "other"):
        return "light roofs and floors are not designed"
    if panel.material != "concrete":
        return f"{panel.material} floors are not designed"
    if not panel.level and is_plank(panel.plate.solid):
        return "it is a ribbed or hollow plank, whose maker designs it"
    if hung or not isinstance(panel.route, SurfaceRoute):
        return "it has no support below"
    if panel.leans and panel.pattern and panel.pattern.unbalanced > 0.3:
        return "it props another slope at the ridge, and folded plates are not designed"
    return "it slopes by more than 45°" if panel.slope_cos < _STEEPEST_COS else ""


class Layout:
    """Which panels are cast together, by id. It does not change with their sizes."""

    def __init__(self, panels: Sequence[Panel]) -> None:
        pairs = [
            (i, j)
            for i, j in near_pairs(panels, panels, _WIDEST_JOINT, 0.0)
            if i != j and (panels[i].plate is panels[j].plate or are_continuous(panels[i], panels[j]))
        ]
        self.floors = [tuple(panels[i].id for i in group) for group in clusters(len(panels), pairs)]
        self.touching: dict[str, list[str]] = {panel.id: [] for panel in panels}
        for i, j in pairs:
            self.touching[panels[i].id].append(panels[j].id)
        self._beyond = panels_beyond(panels)

    def beyond(self, panels: Mapping[str, Panel]) -> dict[str, Beyond]:
        """With the panels at their present sizes."""
        return {
            name: [
                [(panels[other.id], shared) for other, shared in side if other.id in panels]
                for side in self._beyond[name]
            ]
            for name in panels
            if name in self._beyond
        }


def _is_plain(panel: Panel, context: Context) -> bool:
    """Whether it is a level rectangle on beams or walls that carries no more than partitions."""
    rectangle, path = panel.rectangle, context.path
    if not panel.level or rectangle is None or not rectangle.bearing:
        return False
    root = rectangle.bearing[0]
    return not (
        (rectangle.is_held_aside and rectangle.span_between(root) > rectangle.sides[root].line.length - 0.01)
        or has_void(panel.footprint)
        or any(path.members[name].kind == "column" for name in path.passed[panel.id] if name in path.members)
        or any(
            isinstance(m, Column) or (isinstance(m, Wall) and path.carries_floors(m.id))
            for m in context.standing_on(panel.id)
        )
    )


def _is_held_down(panel: Panel, beyond: Beyond, tabled: set[str]) -> bool:
    """Whether a cantilever has ribs or a plain slab behind it."""
    assert panel.rectangle
    root = panel.rectangle.bearing[0]
    line, behind = panel.rectangle.sides[root].line, beyond[root]
    sound = all(other.id in tabled or (other.rectangle and runs_into(other, line)) for other, _ in behind)
    return sound and sum(shared for _, shared in behind) >= 0.75 * line.length


class FloorDesign:
    """Joists as beams, plain rectangles by the code's tables where it has them, and the rest as one plate."""

    def __init__(self, panels: Sequence[Panel], layout: Layout, context: Context) -> None:
        self._context, by_id = context, {panel.id: panel for panel in panels}
        beyond, solid = layout.beyond(by_id), [panel for panel in panels if not panel.joists]
        plain = [panel for panel in solid if _is_plain(panel, context)]
        cantilevers = [panel for panel in plain if panel.rectangle and panel.rectangle.is_cantilever]
        spans = {panel.id for panel in plain if panel not in cantilevers and context.code.panel_tables}
        tabled = spans | {panel.id for panel in cantilevers if _is_held_down(panel, beyond[panel.id], spans)}
        self._by_plate = {panel.id for panel in solid} - tabled
        self._sheets = {
            p.id: Sheet(
                p,
                p.rectangle,
                slab_actions(p, p.rectangle, context),
                beyond[p.id],
                self._by_plate,
                context.rules(p),
                context,
            )
            for p in solid
            if p.id in tabled and p.rectangle
        }
        self._ends = {panel.id: rib_ends(panel, beyond.get(panel.id), self._sheets) for panel in panels if panel.joists}
        beside = spans.intersection(other for name in self._by_plate for other in layout.touching[name])
        modelled = [panel for panel in solid if panel.id in self._by_plate or panel.id in beside]
        index = {panel.id: i for i, panel in enumerate(modelled)}
        links = ((i, index[other]) for name, i in index.items() for other in layout.touching[name] if other in index)
        self._plates: dict[str, PlateSlabs] = {}
        for group in ([modelled[i] for i in found] for found in clusters(len(modelled), links)):
            self._plates |= dict.fromkeys((panel.id for panel in group), PlateSlabs(group, self._by_plate, context))

    def excess(self, panel: Panel) -> dict[str, float]:
        """The ultimate load that continuity adds on each support."""
        path, plate = self._context.path, self._plates.get(panel.id)
        shares = continuity_shares(panel, self._ends) if panel.joists else plate.continuity_shares if plate else {}
        passed = path.passed[panel.id].items()
        return {name: shares[name] * path.cases.ultimate(loads.total) for name, loads in passed if name in shares}

    def design(self, panel: Panel, in_full: bool) -> MemberDesign:
        """The panel may be on trial at another size. Unless `in_full`, only its status can be relied on."""
        context, plate = self._context, self._plates.get(panel.id)
        if panel.joists:
            planted = any(isinstance(member, Column) for member in context.standing_on(panel.id))
            design = design_joists(panel, self._ends, context)
            return replace(design, unchecked=ON_RIBS) if planted else design
        if plate and panel.id in self._by_plate:
            return plate.design(panel, in_full)
        sheet = self._sheets[panel.id]
        if panel is not sheet.panel:
            sheet = replace(sheet, panel=panel, actions=slab_actions(panel, sheet.rectangle, context))
        design = design_span(sheet, self._sheets) if sheet.restrains else design_cantilever(sheet, self._sheets)
        if plate is None:
            return design
        checks, bars = plate.edges(panel)
        return replace(design, checks=(*design.checks, *checks), bars=(*design.bars, *bars), leans=plate.leans(panel))
