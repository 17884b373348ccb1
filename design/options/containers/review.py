"""Findings about a building of containers as a whole."""

from collections import Counter
from collections.abc import Sequence

import shapely

from design.container.parts import Flight
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.findings import FindingLog
from design.model.plan import clusters, neighbours
from design.model.settings import Settings
from design.options.containers.levels import Containers, misfit

_HEAVY_FOOTINGS = 0.25  # m³ for each m² of ground floor


def _free_standing(found: Containers) -> int:
    """The most places on one level where posts stand indoors, clear of any box's wall."""
    posts, counts = [m for m in found.stack.path.members.values() if m.kind == "column"], [0]
    for level in range(len(found.levels)):
        if own := [module for module in found.modules if module.box.level == level]:
            faces = (pair for module in own for pair in zip(module.box.lines(), module.faces, strict=True))
            walls = [shapely.LineString(line[:2]) for line, face in faces if face.outer > 0.5 or face.cut_share < 0.5]
            inside = shapely.union_all([m.box.plan.outline(0.1) for m in own]) - shapely.union_all(walls).buffer(0.4)
            here = [
                p.footprint
                for p in posts
                if p.bottom < own[0].box.bottom + 1 < p.top and inside.intersects(p.footprint)
            ]
            counts.append(len(clusters(len(here), neighbours(here, here, 0.3))))
    return max(counts)


def review_boxes(
    found: Containers, survey: LoadPath, flights: Sequence[Flight], settings: Settings, log: FindingLog
) -> None:
    counts = ", ".join(f"{n} × {name}" for name, n in sorted(Counter(m.box.type for m in found.modules).items()))
    gained, lost = (sum(getattr(level, key) for level in found.levels) for key in ("gained", "lost"))
    log.add(
        "boxes_laid",
        (),
        f"{counts}, {found.origin}" + f", gain {gained:.1f} m² and lose {lost:.1f}" * (found.origin != "as drawn"),
    )
    log.add("box_sections")
    if words := misfit(found.levels, settings.container.area_tolerance_percent):
        log.add("boxes_misfit", (), words)
    footings = sum(member.volume_m3 for member in found.stack.path.members.values() if member.kind == "footing")
    if footings > _HEAVY_FOOTINGS * found.levels[0].built and (settings.wind or settings.seismic):
        log.add("boxes_ballasted", (), f"{footings:.0f} m³")
    if not settings.wind:
        log.add("boxes_without_wind")
    if settings.design.fire_minutes:
        log.add("boxes_in_fire")
    if (clear := min(level.clear_height for level in found.levels if level.built)) < settings.container.least_clear_m:
        log.add("boxes_low", (), f"{clear:.2f} m")
    if (tiers := max(m.box.level for m in found.modules) + 1) > settings.container.most_storeys:
        log.add("boxes_tall", (), str(tiers))
    if free := _free_standing(found):
        log.add("posts_in_rooms", (), str(free))
    if flights:
        log.add("stair_outside")
    for panel in (m for m in survey.members.values() if isinstance(m, Panel)):
        if survey.floors[panel.id].use.name == "balcony" or not panel.level:
            log.add("not_in_boxes", panel.guids, "Balconies" if panel.level else "Sloping roofs")
    for name, member in found.stack.path.members.items():
        if member.name == "Added post for a corner":
            log.add("corners_apart", (), member=name)
