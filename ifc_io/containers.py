"""Shipping containers that are drawn as generic objects or as assemblies, known by their size."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from manifold3d import Manifold

from design.model.boxes import box_named
from design.model.building import Element, Matter
from design.model.container_settings import ContainerSettings
from design.model.plan import Strip, enclosing_strip
from design.model.solid import Solid
from ifc_io.bodies import UnreadableBodyError
from ifc_io.elements import ElementReader, Reading
from ifc_io.entities import Entity
from ifc_io.roles import label

_GENERIC = ("IfcBuildingElementProxy", "IfcElementAssembly", "IfcBuiltElement")
_NAMED = re.compile(r"cont[ae]i?n|seecont|\biso\b|\d ?(ft|pieds|')|high.?cube", re.IGNORECASE)
_LARGEST = 17.0, 17.0, 3.3
_FILLED = 0.85  # of its bounds, by its hull


def _parts(entity: Entity, reader: ElementReader) -> list[Entity]:
    found = [entity]
    for whole in found:
        found += [part for part in reader.relations.parts.get(whole.id(), ()) if part not in found]
    return found


def _hull(parts: Sequence[Entity], known: dict[int, Element], reader: ElementReader) -> Solid | None:
    """None as soon as it is too large for a box. A lone body is read again, without its openings."""
    solids: list[Solid] = []
    for part in (part for part in parts if not part.is_a("IfcDoor") and not part.is_a("IfcWindow")):
        try:
            solid = (known[part.id()].solid if len(parts) > 1 else None) or reader.bodies.solid(part)
        except UnreadableBodyError:
            continue
        solids += [solid] if solid else []
        bounds = np.array([own.bounds for own in solids]).reshape(-1, 2, 3)
        if solids and (bounds[:, 1].max(axis=0) - bounds[:, 0].min(axis=0) > _LARGEST).any():
            return None
    return Solid(Manifold.batch_hull([solid.shape for solid in solids])) if solids else None


def _may_be_one(entity: Entity, element: Element, reader: ElementReader) -> bool:
    """Furniture and other intricate objects are measured only if their name asks for it."""
    if element.choices.role:
        return element.choices.role == "container"
    if element.ifc_class not in _GENERIC:
        return False
    plain = element.solid or "identifies" in element.reason or entity.id() in reader.relations.parts
    return bool(
        (plain and entity.id() not in reader.relations.parent) or _NAMED.search(label(entity, reader.relations))
    )


def _looks_like_one(plan: Strip, height: float, name: str) -> bool:
    return bool(_NAMED.search(name)) and 2.0 < plan.width < 2.7 and 2.2 < height < 3.3


def _voids(parts: Sequence[Entity], reader: ElementReader) -> tuple[Solid, ...]:
    found = []
    for opening in (opening for part in parts for opening in reader.relations.openings.get(part.id(), ())):
        try:
            found.append(reader.bodies.solid(opening))
        except UnreadableBodyError:
            continue
    return tuple(filter(None, found))


def with_containers(
    entities: Sequence[Entity], readings: Sequence[Reading], reader: ElementReader, given: ContainerSettings
) -> list[Reading]:
    known = {entity.id(): reading.element for entity, reading in zip(entities, readings, strict=True)}
    changed: dict[int, Reading] = {}
    doubted = [entity for entity, (own, _) in zip(entities, readings, strict=True) if _may_be_one(entity, own, reader)]
    if not doubted:
        return list(readings)
    for entity in sorted(doubted, key=lambda entity: len(reader.relations.ancestors(entity))):
        element = known[entity.id()]
        if entity.id() in changed:
            continue
        parts = [part for part in _parts(entity, reader) if part.id() in known]
        hull = _hull(parts, known, reader)
        plan, height = (enclosing_strip(hull.footprint), hull.top - hull.bottom) if hull else (None, 0.0)
        name = plan and box_named(plan.length, plan.width, height)
        if hull and plan and name and hull.volume > _FILLED * plan.length * plan.width * height:
            matter = Matter("container", "steel", given.type_of(name).tare_kg / 100 / hull.volume)
            fields = {
                "solid": hull,
                "matter": matter,
                "steel": None,
                "voids": _voids(parts, reader),
                "traits": frozenset(),
            }
            changed[entity.id()] = Reading(replace(element, role="container", reason="", **fields))  # type: ignore[arg-type]
            for part in parts[1:]:
                inside = replace(
                    known[part.id()],
                    role="ignored",
                    reason="part of a container",
                    solid=None,
                    matter=None,
                    hosted_kN=0.0,
                )
                changed[part.id()] = Reading(inside)
        elif element.role == "container" or (plan and _looks_like_one(plan, height, label(entity, reader.relations))):
            code = "box_misshapen" if name else "box_unsized"
            size = f"{plan.length:.2f} × {plan.width:.2f} × {height:.2f}" if plan else "over 17"
            odd = (
                replace(element, role="load", reason="it has no container's size")
                if element.role == "container"
                else element
            )
            changed[entity.id()] = Reading(odd, ((code, size),))
    return _unless_loads(
        [changed.get(entity.id(), reading) for entity, reading in zip(entities, readings, strict=True)]
    )


def _unless_loads(readings: list[Reading]) -> list[Reading]:
    """On a storey of another structure, or beside more floor than their own, they are only loads."""
    bodies = [(e.role, e.solid) for e, _ in readings if e.solid]
    if not (boxes := [solid for role, solid in bodies if role == "container"]):
        return readings
    lowest = min(box.bottom for box in boxes)
    floors = sum(solid.footprint.area for role, solid in bodies if role == "slab" and abs(solid.top - lowest) > 1.5)
    podium = any(role in ("column", "wall") and solid.bottom < lowest - 2.0 for role, solid in bodies)
    framed = any(role in ("column", "wall") for role, _ in bodies)
    if not podium and (floors <= sum(box.footprint.area for box in boxes) or not framed):
        return readings
    reason = "a container in a building of another kind: only its tare is counted"
    return [
        Reading(replace(e, role="load", reason=reason), (("boxes_as_loads", ""),))
        if e.role == "container"
        else Reading(e, remarks)
        for e, remarks in readings
    ]
