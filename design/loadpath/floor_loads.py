"""The use of each panel and stair, and the finishes and imposed load that follow from it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from design.framing.overlaps import Body
from design.loadpath.panels import Panel
from design.loads.catalogue import Catalogue, Use
from design.loads.snow import roof_snow
from design.model.building import Building
from design.model.findings import FindingLog
from design.model.members import Member, Stair
from design.model.nearby import near_each
from design.model.plan import polygons_of
from design.model.settings import Settings

_HEADROOM = 1.5
_HIGHEST_ROOM = 15.0
OPEN_AIR = ("roof", "pitched_roof", "terrace")
# A room decides a panel's use when it covers this share of the panel.
_ROOM_SHARE = 0.15


class FloorLoad(NamedTuple):
    """Per m² of plan. `use` holds the imposed load actually applied."""

    use: Use
    finishes_kN_m2: float
    area: float
    snow_kN_m2: float = 0.0


def _is_covered(panels: Sequence[Panel], roofs: Sequence[Body]) -> list[bool]:
    covers: list[Member | Body] = [*dict.fromkeys(panel.plate for panel in panels), *roofs]
    # A stairwell or a light well above does not put a floor in the open air.
    filled = [shapely.union_all([shapely.Polygon(p.exterior) for p in polygons_of(c.footprint)]) for c in covers]
    by_plate: dict[Member, BaseGeometry] = {}
    tree = shapely.STRtree(filled)
    for plate in dict.fromkeys(panel.plate for panel in panels):
        near = sorted(tree.query(plate.footprint, "intersects").tolist())
        by_plate[plate] = shapely.union_all(
            [filled[j] for j in near if _HEADROOM < covers[j].top - plate.top < _HIGHEST_ROOM]
        )
    shapely.prepare(list(by_plate.values()))
    return [
        cover.covers(plan) or plan.intersection(cover).area > 0.5 * plan.area
        for plan, cover in ((panel.footprint, by_plate[panel.plate]) for panel in panels)
    ]


def _room_uses(panels: Sequence[Panel], building: Building, catalogue: Catalogue) -> list[str | None]:
    """The heaviest use among the rooms that stand on each panel."""
    rooms = [room for room in building.rooms if room.use]
    uses: list[str | None] = []
    for panel, near in zip(panels, near_each(panels, rooms, 0.0, 0.5), strict=True):
        areas: Counter[str] = Counter()
        for room in (rooms[j] for j in near):
            if room.use and -0.5 <= room.bottom - panel.top <= 0.5:
                areas[room.use] += room.footprint.intersection(panel.footprint).area  # type: ignore[assignment]
        enough = sum(areas.values()) >= 0.4 * panel.footprint.area
        main = [use for use, area in areas.items() if enough and area >= _ROOM_SHARE * sum(areas.values())]
        uses.append(max(sorted(main), key=lambda use: catalogue.uses[use].imposed_kN_m2, default=None))
    return uses


def usual_use(building: Building) -> str:
    """What most of the rooms are for; offices when they do not say."""
    areas: dict[str, float] = {}
    for room in building.rooms:
        if room.use not in (*OPEN_AIR, "corridor", "stair", "balcony", "car_park"):
            areas[room.use or ""] = areas.get(room.use or "", 0.0) + room.footprint.area
    return max(areas, key=lambda use: areas[use], default="") or "office"


def _use_by_position(panel: Panel, covered: bool, highest: float) -> str | None:
    if "roof" in panel.traits or (not covered and panel.top > highest - 2.0):
        return "pitched_roof" if panel.slope_cos < 0.985 else "roof"
    if panel.pattern and (panel.pattern.overhanging > 0.7 or (panel.rectangle and panel.rectangle.is_cantilever)):
        return "balcony"
    return None if covered else "pitched_roof" if panel.slope_cos < 0.985 else "terrace"


def _first(*values: float | None) -> float:
    return next(value for value in values if value is not None)


def floor_loads(
    members: Sequence[Member],
    modelled_finishes: Mapping[str, float],
    roofs: Sequence[Body],
    building: Building,
    catalogue: Catalogue,
    settings: Settings,
    log: FindingLog,
) -> dict[str, FloorLoad]:
    """A stated finish is the whole of it. Otherwise it is the use's allowance, or what is modelled if that is more."""
    panels = [member for member in members if isinstance(member, Panel)]
    highest = max(member.top for member in members if member.kind in ("slab", "column", "beam") or not panels)
    usual = settings.loads.default_use or usual_use(building)
    found: list[tuple[Member, float, str | None, bool]] = []
    uncovered: set[str] = set()
    for panel, covered, in_rooms in zip(
        panels, _is_covered(panels, roofs), _room_uses(panels, building, catalogue), strict=True
    ):
        by_position = _use_by_position(panel, covered, highest)
        in_rooms = None if covered and in_rooms == "roof" else in_rooms  # an attic is named after the roof over it
        uncovered.update([] if covered else [panel.id])
        found.append((panel, panel.area, in_rooms or by_position, (in_rooms or by_position) in OPEN_AIR))
    found += [(member, member.footprint.area, "stair", False) for member in members if isinstance(member, Stair)]

    loads = {}
    for member, area, name, open_air in found:
        choices = member.choices
        use = catalogue.uses[choices.use or name or usual]
        stated = settings.loads.roof if open_air else settings.loads.floor
        stated_imposed, stated_finishes = (None, None) if choices.use else (stated.imposed_kN_m2, stated.finishes_kN_m2)
        modelled = (member.finishes_kN + modelled_finishes.get(member.id, 0.0)) / area
        finishes = _first(choices.finishes_kN_m2, stated_finishes, max(use.finishes_kN_m2, modelled))
        imposed = _first(choices.imposed_kN_m2, stated_imposed, use.imposed_kN_m2)
        snowed_on = open_air or use.name in OPEN_AIR or member.id in uncovered
        snow = roof_snow(settings.snow, member.slope_cos) if snowed_on and isinstance(member, Panel) else 0.0
        loads[member.id] = FloorLoad(use._replace(imposed_kN_m2=imposed), finishes, area, snow)
        if choices.use is None and choices.imposed_kN_m2 is None and stated_imposed is None:
            code = "use_found" if name or settings.loads.default_use else "use_guessed"
            log.add(code, member.guids, f"{use.name.replace('_', ' ')}, {imposed:g} kN/m²", member.id)
    return loads
