"""A building redrawn as a composite frame: decks on steel beams, on its own columns and cores."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from design.codes.ec4.studs import Ribs
from design.composite.steelwork import TOO_WEAK, WEAKEST_MPA
from design.composite.studded_spans import stud_of
from design.estimate.rates import PriceList
from design.loadpath.path import LoadPath, trace_loads
from design.loads.catalogue import Catalogue
from design.model.building import Building, Room
from design.model.decks import DeckSlab
from design.model.errors import CannotBuildError
from design.model.findings import FindingLog
from design.model.settings import Settings
from design.model.table import Table
from design.options.bracing import choose_bracing
from design.options.layout import Layout, lay_out
from design.options.redrawing import Redrawing
from design.options.steel_elements import NewSteel

AnyTable = TypeVar("AnyTable", bound=Table)
# What the first reading settled about elements, and the second cannot see again.
_CARRIED_OVER = ("duplicate", "role_guessed", "bearing_guessed")


def _with(table: AnyTable, **values: object) -> AnyTable:
    """Still saying which keys the project file gave."""
    return type(table).model_construct(set(table.model_fields_set), **dict(table) | values)


def _balconies(layouts: Sequence[Layout], path: LoadPath) -> Iterator[Room]:
    """They were known by their cantilevers, and keep their load now that they have beams."""
    for floor in (layout.floor for layout in layouts):
        for panel in (panel for panel in floor.panels if path.floors[panel.id].use.name == "balcony"):
            yield Room(panel.guids[0], panel.name, "balcony", panel.footprint, floor.top, floor.top + 2.0)


def _left_as_drawn(layouts: Sequence[Layout], path: LoadPath, log: FindingLog) -> None:
    replaced, ground = {name for layout in layouts for name in layout.floor.replaced}, path.network.ground
    for member in path.members.values():
        if member.kind == "slab" and member.id not in replaced and not ground.is_low(member.bottom):
            on_steel = any(getattr(path.members.get(name), "steel", None) for name in path.passed[member.id])
            what = "floors that are on steel already" if on_steel else "slabs that its supports cannot frame"
            log.add("left_as_drawn", member.guids, what if getattr(member, "level", True) else "sloping slabs")


def composite(
    building: Building, catalogue: Catalogue, settings: Settings, prices: PriceList
) -> tuple[Building, Settings]:
    """The settings come back with what the scheme decided: its joints, and the depth that footings were drawn at."""
    if settings.design.fc28_MPa < WEAKEST_MPA:
        raise CannotBuildError(f"The composite option cannot be built: {TOO_WEAK}.")
    first, log = FindingLog(), FindingLog()
    path = trace_loads(building, catalogue, settings, first)
    layouts = list(lay_out(path, settings, prices, catalogue.materials["concrete"].unit_weight_kN_m3))
    _left_as_drawn(layouts, path, log)
    if not layouts:
        log.add("nothing_redesigned")
        return replace(building, option="composite", findings=(*building.findings, *log.findings())), settings
    drawing, new, deck = (
        Redrawing(path, catalogue, settings),
        NewSteel(building, catalogue, settings),
        DeckSlab.of(settings),
    )
    for layout in layouts:
        drawing.floor(layout)
    drawing.columns(layouts)
    for wall in drawing.walls(layouts):
        log.add("left_as_drawn", wall.guids, "masonry that carries a roof, a stair or a beam")
    changes: dict[str, Table] = {"frame": _with(settings.frame, propose=False)}
    depths = [depth for footing in drawing.footings() if (depth := building.ground_level - footing.bottom) >= 0.3]
    if depths and "depth_m" not in settings.soil.model_fields_set:
        changes["soil"] = _with(settings.soil, depth_m=round(min(*depths, 10.0), 2))
    bays, lacking = choose_bracing(layouts, path, settings)
    if lacking:
        changes["steel"] = _with(settings.steel, joints="rigid")
        log.add("bracing_impossible", (), f"along {lacking}")
    if bays:
        log.add("bracing_proposed")
    posts = sorted({post for layout in layouts for post in layout.posts})
    added = [
        *map(new.post, posts),
        *(new.beam(bar, layout.floor.top - deck.h) for layout in layouts for bar in layout.bars),
        *(brace for bay in bays for brace in new.braces(bay)),
    ]
    log.add("redesigned", (), f"Floors were redrawn as {1000 * deck.h:.0f} mm slabs on {deck.name}, on steel beams")
    ribs = Ribs(deck.sheet.depth_mm, deck.sheet.rib_mm, deck.sheet.sheet_mm, True)
    for broken in (check for check in stud_of(settings).detailing(ribs, round(1000 * deck.h, 3)) if not check.holds):
        log.add("studs_unusable", (), broken.describe())
    if posts:
        log.add("frame_proposed", (), "Steel columns")
    findings = (*building.findings, *(f for f in first.findings() if f.code in _CARRIED_OVER), *log.findings())
    elements, rooms = (*drawing.elements.values(), *added), (*building.rooms, *_balconies(layouts, path))
    redrawn = replace(building, elements=elements, rooms=rooms, findings=findings, option="composite")
    return redrawn, _with(settings, **changes)
