"""Reading an IFC file into a Building."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import ifcopenshell
import numpy as np

from design.loads.catalogue import Catalogue
from design.model.building import Building, Choices, Element, Frame, Room, Storey, storey_at
from design.model.cores import shared_out
from design.model.errors import InputError
from design.model.findings import FindingLog
from design.model.memory import copied
from design.model.plan import Array
from design.model.settings import Settings
from ifc_io.bodies import UnreadableBodyError
from ifc_io.containers import with_containers
from ifc_io.elements import ElementReader, Reading
from ifc_io.entities import Entity, text
from ifc_io.fittings import read_fittings
from ifc_io.identities import RESULT
from ifc_io.levels import Body, axes_angle, find_storeys, guess_ground_level
from ifc_io.marks import ground_in
from ifc_io.overrides import Overrides
from ifc_io.relations import metres_per_unit
from ifc_io.roles import holds_water
from ifc_io.source import open_model
from ifc_io.steel import turned

_STRUCTURAL = ("slab", "beam", "column", "wall", "footing", "stair", "container")


def read_building(
    path: Path, settings: Settings, catalogue: Catalogue, advance: Callable[[int, int], None] = lambda done, total: None
) -> Building:
    """`advance` is told how many elements have been read, and of how many."""
    log = FindingLog()
    model = open_model(path, log)
    unit = _length_unit(model, path, log)
    reader, overrides = ElementReader(model, unit, catalogue, settings.steel), Overrides(model, settings.override)
    entities = _entities(model)
    in_model = list(map(reader.relations.storey, entities))
    chosen = [(entity, overrides.choices(entity, [storey])) for entity, storey in zip(entities, in_model, strict=True)]
    readings = []
    for reading in _readings(reader, chosen):
        readings.append(reading)
        advance(len(readings), len(entities))
    readings = with_containers(entities, readings, reader, settings.container)

    bodies = _structure([reading.element for reading in readings], in_model, path)
    modelled, datum = _modelled_storeys(model, reader, unit)
    storeys = find_storeys(modelled, bodies, log)
    angle = axes_angle(bodies)
    cos, sin = math.cos(angle), math.sin(angle)
    turn = np.array([(cos, sin, 0, 0), (-sin, cos, 0, 0), (0, 0, 1, 0.0)]) if angle else None

    elements = []
    for entity, (element, remarks), storey in zip(entities, readings, in_model, strict=True):
        if element.solid:
            found = storey_at(storeys, element.role, element.solid.bottom, element.solid.top)
            choices = overrides.choices(entity, [storey, found])
            if choices != element.choices and not (element.matter and element.matter.name == "container"):
                element, remarks = reader.read(entity, choices)
            element = copied(element if turn is None else _turned(element, turn), storey=found)
        elements.append(element)
        for code, detail in remarks:
            log.add(code, [element.guid], detail)
    bodies = _structure(elements, in_model, path)
    for number in overrides.unused():
        log.add("override_unused", (), str(number))
    for idle in overrides.idle({entity.id(): e.role for entity, e in zip(entities, elements, strict=True)}):
        log.add("override_idle", (), idle)
    if repeated := [guid for guid, count in Counter(e.guid for e in elements).items() if count > 1]:
        log.add("duplicate_guid", repeated)

    ground = settings.soil.ground_level_m
    if ground is None:
        marked = ground_in(model) if any(body.role == "container" for body in bodies) else None
        ground = guess_ground_level(bodies, datum) if marked is None else marked
        log.add("ground_guessed", (), f"{ground:+z.2f} m")
    low, high = min(body.solid.bottom for body in bodies), max(body.solid.top for body in bodies)
    if not low - 5 <= ground <= high + 5:
        raise InputError(f"soil.ground_level_m is {ground:g}, but {path} lies from {low:.2f} to {high:.2f} m.")
    x, y = (0.0, 0.0) if reader.bodies.origin is None else reader.bodies.origin.tolist()
    rooms = _rooms(model, reader, catalogue, turn, log)
    name = settings.project.name or path.stem
    fittings, frame = tuple(read_fittings(entities, elements, reader, unit, storeys)), Frame(x, y, angle)
    return Building(name, path.name, tuple(elements), storeys, ground, rooms, frame, log.findings(), fittings)


def _turned(element: Element, turn: Array) -> Element:
    return copied(
        element,
        solid=element.solid and element.solid.moved(turn).settled(),
        steel=element.steel and turned(element.steel, turn),
        voids=tuple(void.moved(turn) for void in element.voids),
    )


def _entities(model: ifcopenshell.file) -> list[Entity]:
    """By GlobalId, without openings and the bars that an earlier run wrote."""
    left_out = {opening.id() for opening in model.by_type("IfcFeatureElementSubtraction")}
    left_out |= {bar.id() for bar in model.by_type("IfcReinforcingBar") if text(bar[0]).startswith(RESULT)}
    found = {(text(entity.get_argument(0)), entity.id()): entity for entity in model.by_type("IfcElement")}
    return [found[key] for key in sorted(found) if key[1] not in left_out]


def _readings(reader: ElementReader, chosen: Sequence[tuple[Entity, Choices]]) -> Iterator[Reading]:
    """The first body sets the origin, which the rest must share."""
    first = 0
    while first < len(chosen) and reader.bodies.origin is None:
        yield reader.read(*chosen[first])
        first += 1
    yield from shared_out(lambda own: reader.read(*own), chosen[first:])


def _length_unit(model: ifcopenshell.file, path: Path, log: FindingLog) -> float:
    try:
        unit = metres_per_unit(model)
    except (AttributeError, LookupError, TypeError, RecursionError) as error:
        raise InputError(f"{path} has a length unit that cannot be read. Export it again.") from error
    if not unit:
        log.add("units_assumed")
    return unit or 1.0


def _structure(elements: Sequence[Element], storeys: Sequence[str], path: Path) -> list[Body]:
    pairs = zip(elements, storeys, strict=True)
    bodies = [Body(e.role, e.solid, storey) for e, storey in pairs if e.solid and e.role in _STRUCTURAL]
    if not bodies:
        raise InputError(
            f"{path} has no slab, beam, column, wall or footing with a solid body that can be read. "
            "Export its 3D geometry, not only an analysis model, and check its length unit."
        )
    height = max(body.solid.top for body in bodies) - min(body.solid.bottom for body in bodies)
    sides = (body.solid.bounds[3 + i] - body.solid.bounds[i] for body in bodies for i in range(3))
    if height > 1000 or all(side < 0.3 for side in sides):
        raise InputError(f"{path} is {height:.4g} m high, so its length unit must be wrong. Export it again.")
    return bodies


def _modelled_storeys(model: ifcopenshell.file, reader: ElementReader, unit: float) -> tuple[list[Storey], float]:
    """The storeys in the file, and the height of the zero that their elevations count from."""
    storeys, datum = [], 0.0
    for entity in model.by_type("IfcBuildingStorey"):
        elevation = (entity.Elevation or 0.0) * unit
        level = reader.height_of(entity) or elevation
        datum = level - elevation if entity.Elevation is not None else datum
        storeys.append(Storey(text(entity.Name) or f"Level {level:+z.2f}", round(level, 3)))
    return sorted(storeys, key=lambda storey: (storey.level, storey.name)), round(datum, 3)


def _rooms(
    model: ifcopenshell.file, reader: ElementReader, catalogue: Catalogue, turn: Array | None, log: FindingLog
) -> tuple[Room, ...]:
    rooms, unknown = [], {}
    for space in model.by_type("IfcSpace"):
        names = [name for name in map(text, (space.LongName, space.Name, space.ObjectType)) if name]
        use = next(filter(None, map(catalogue.use_named, names)), None)
        try:
            solid = reader.bodies.solid(space)
        except UnreadableBodyError:
            log.add("unreadable_room", [text(space[0])])
            continue
        if solid:
            solid = solid if turn is None else solid.moved(turn)
            rooms.append(Room(text(space[0]), names[0] if names else "", use, solid.footprint, solid.bottom, solid.top))
            if any(map(holds_water, names)):
                log.add("stored_water", [rooms[-1].guid])
            elif use is None:
                unknown[rooms[-1].guid] = rooms[-1].name.rstrip("0123456789 .-") or "(unnamed)"
    if unknown:
        listed = sorted(set(unknown.values()))
        log.add("room_unknown", unknown, ", ".join(listed[:12]) + (", …" if len(listed) > 12 else ""))
    return tuple(rooms)
