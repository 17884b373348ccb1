"""A model that is drawn in containers: its boxes, and the plain frame that stands for it in the other options."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from design.container.parts import Module
from design.loads.catalogue import Catalogue
from design.model.boxes import Box, box_named
from design.model.building import PLINTH, Building, Element, storey_at
from design.model.container_settings import BOX_TYPES, WIDTH
from design.model.findings import PROPOSED
from design.model.plan import XY, clusters, enclosing_strip, neighbours, polygons_of
from design.model.settings import Role
from design.model.solid import Solid

_NEXT_TIER, _SAME_COLUMN, _REACH = 1.5, 0.6, 1.0
_SLAB, _GROUND_SLAB, _COLUMN = 0.2, 0.12, 0.25
_REPLACED = ("slab", "beam", "column", "brace", "footing")


def drawn_boxes(building: Building) -> list[Box]:
    """Each at its standard length and width. One that repeats another in the same place shares its box."""
    found: dict[tuple, Box] = {}
    solids = [(e, e.solid) for e in building.elements if e.role == "container" and e.solid]
    level, start = -1, -float("inf")
    for element, solid in sorted(solids, key=lambda pair: round(pair[1].bottom, 2)):
        plan, height = enclosing_strip(solid.footprint.convex_hull), round(solid.top - solid.bottom, 3)
        name = box_named(plan.length, plan.width, height)
        assert name
        level, start = (level + 1, solid.bottom) if solid.bottom > start + _NEXT_TIER else (level, start)
        box = Box(
            name, plan.resized(BOX_TYPES[name].length, WIDTH), round(solid.bottom, 3), height, level, (), element.name
        )
        box = found.setdefault(
            key := (name, level, *(round(value + 0.013, 1) for value in (*plan.start, *plan.end))), box
        )
        found[key] = box._replace(guids=(*box.guids, element.guid))
    return list(found.values())


def _columns(boxes: Sequence[Box], levels: Sequence[float]) -> Iterator[tuple[XY, float, float]]:
    """At the corners, and halfway along a 40 ft box, all the way down."""
    places = [(corner, box.level) for box in boxes for corner in box.corners((_COLUMN / 2, _COLUMN / 2))]
    for box in (box for box in boxes if box.plan.length > 7):
        places += [(box.plan.at(box.plan.length / 2, side * (WIDTH - _COLUMN) / 2), box.level) for side in (-1, 1)]
    points = shapely.points([at for at, _ in places]).tolist()
    for group in clusters(len(points), neighbours(points, points, _SAME_COLUMN)):
        highest = max(places[i][1] for i in group)
        centre = shapely.MultiPoint([points[i] for i in group if places[i][1] == highest]).centroid
        yield from (((centre.x, centre.y), levels[i], levels[i + 1] - _SLAB) for i in range(highest + 1))


def as_frame(building: Building, catalogue: Catalogue) -> Building:
    """Flat slabs on columns, with the rooms, walls and stairs that are drawn. Portance chooses all its sizes."""
    boxes, matter = drawn_boxes(building), catalogue.materials["concrete"].matter
    tiers = [[box for box in boxes if box.level == i] for i in range(max(box.level for box in boxes) + 1)]
    levels, parts = [*(min(b.bottom for b in tier) for tier in tiers), max(b.top for b in tiers[-1])], []
    for i, level in enumerate(levels):
        plan = shapely.union_all([box.plan.outline(0.1) for box in boxes if box.level == i or box.level == i - 1 >= 0])
        depth = _GROUND_SLAB if level <= building.ground_level + PLINTH else _SLAB
        parts += [
            ("slab", Solid.prism(own, level - depth, level))
            for own in polygons_of(plan.buffer(-0.1, join_style="mitre"))
        ]
    for at, bottom, top in _columns(boxes, [min(levels[0], building.ground_level), *levels[1:]]):
        parts.append(("column", Solid.prism(shapely.Point(at).buffer(_COLUMN / 2, cap_style="square"), bottom, top)))

    def element(number: int, role: Role, solid: Solid) -> Element:
        identity, storey = (
            (f"{PROPOSED}frame-{number}", f"Proposed {role}", f"Ifc{role.capitalize()}"),
            storey_at(building.storeys, role, solid.bottom, solid.top),
        )
        return Element(*identity, role, solid=solid, matter=matter, storey=storey, traits=frozenset({"proposed"}))

    gone = {"role": "ignored", "reason": "a frame of slabs and columns replaces the containers", "matter": None}
    kept = (replace(e, **gone) if e.role in ("container", *_REPLACED) else e for e in building.elements)  # type: ignore[arg-type]
    return replace(building, elements=(*kept, *(element(i, *part) for i, part in enumerate(parts))))  # type: ignore[arg-type]


def with_other_weights(modules: Sequence[Module], building: Building) -> tuple[list[Module], list[str]]:
    """Slabs, bars and cladding that are drawn on the boxes weigh on the nearest. Also gives their GlobalIds."""
    found, carried, plans = list(modules), [], [module.box.plan.outline() for module in modules]
    lowest = min(module.box.bottom for module in modules)
    for element in (e for e in building.elements if e.role in ("slab", "beam", "column", "brace", "load")):
        if (solid := element.solid) and element.matter and solid.top > lowest + 0.02:
            boxes = [m.box for m in found]
            off = [
                max(box.bottom - solid.top, solid.bottom - box.top, 0.0) + 0.5 * (solid.top <= box.bottom + 0.02)
                for box in boxes
            ]
            gaps = (shapely.distance(plans, solid.footprint) + off).round(2)
            near = [i for i, gap in enumerate(gaps) if gap <= min(gaps.min() + 0.01, _REACH)]
            shares = [plans[i].intersection(solid.footprint).area + 1e-6 for i in near]
            for i, share in zip(near, shares, strict=True):
                weight, others = (
                    solid.volume * element.matter.unit_weight * share / sum(shares),
                    list(found[i].others_kN),
                )
                others[solid.bottom > boxes[i].top - 0.5] += weight
                found[i] = found[i]._replace(others_kN=(others[0], others[1]))
            carried += [element.guid] * bool(near)
    return found, carried
