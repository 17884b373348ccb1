"""Parsing with no line lost. At a line that it cannot read, IfcOpenShell may drop all the rest, and only log it."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

import ifcopenshell

from design.model.errors import InputError
from design.model.findings import FindingLog
from ifc_io.entities import Entity, text

_STATEMENT = re.compile(r"/\*.*?\*/|(?<=[;\n\r/])[ \t]*#(\d+)\s*=\s*(\w+)", re.DOTALL)
_BACKSLASH = re.compile(r"(\\(?:\\|S\\.|P[A-I]\\|X\\\w\w|X[24]\\\w*\\X0\\|[NF]\\))|\\")
_DANGLING = re.compile(r"used by instance #(\d+) at attribute index (\d+) not found")
_LISTS_OF_ELEMENTS = ("IfcRelContainedInSpatialStructure", "IfcRelAggregates", "IfcRelVoidsElement")
_GEOMETRY = (
    "IfcGeometricRepresentationItem",
    "IfcTopologicalRepresentationItem",
    "IfcMappedItem",
    "IfcProfileDef",
    "IfcObjectPlacement",
    "IfcRepresentation",
    "IfcRepresentationMap",
    "IfcProductRepresentation",
)


def _from_a_file_in_memory(content: str) -> ifcopenshell.file | None:
    """A third quicker than from a string. It refuses bad syntax without naming the place, and only Linux has them.

    Lazy opening is quicker still, but passes over missing lines and bad numbers with no complaint.
    """
    if sys.platform == "linux":
        with (
            suppress(AttributeError, OSError, RuntimeError, ifcopenshell.Error),
            os.fdopen(os.memfd_create("model"), "w") as file,
        ):
            file.write(content)
            file.flush()
            return ifcopenshell.open(f"/proc/self/fd/{file.fileno()}", ".ifc")
    return None


def _parsed(path: Path, content: str) -> tuple[ifcopenshell.file, str]:
    """With the parser's complaints."""
    ifcopenshell.get_log()
    if (model := _from_a_file_in_memory(content)) is not None:
        return model, ifcopenshell.get_log()
    ifcopenshell.get_log()
    try:
        model = ifcopenshell.file.from_string(content)
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise InputError(f"{path} cannot be parsed as IFC: {error}") from error
    return model, ifcopenshell.get_log()


def _unread(model: ifcopenshell.file, content: str) -> tuple[int, list[str]]:
    """Where the text is damaged, or 0, and the classes in it that the schema does not have."""
    schema = ifcopenshell.schema_by_name(model.schema_identifier)
    known = {declared.name().upper() for declared in schema.declarations()}
    read, unknown, seen = set(model.entity_names()), set(), dict[int, int]()
    for statement in (found for found in _STATEMENT.finditer(content) if found[1]):
        number, kind = int(statement[1]), statement[2].upper()
        if kind not in known:
            unknown.add(kind)
        elif number not in read or (
            number in seen and _line(content, seen[number]) != _line(content, statement.start(1))
        ):
            return statement.start(1), []
        seen[number] = statement.start(1)
    return 0, sorted(unknown)


def _line(content: str, start: int) -> str:
    return content[start : content.find(";", start)]


def _drawn_with(entity: Entity, model: ifcopenshell.file) -> list[Entity]:
    """The elements whose body or place depends on an entity."""
    found, seen = [entity], {entity.id()}
    for part in (own for own in found if any(map(own.is_a, _GEOMETRY))):
        users = [user for user in model.get_inverse(part) if user.id() not in seen]
        seen.update(user.id() for user in users)
        found += users
    return [own for own in found if own.is_a("IfcElement")]


def _note_missing(model: ifcopenshell.file, complaints: str, log: FindingLog) -> None:
    """A reference to a missing line reads as nothing, which can leave a body whole in form but wrong."""
    for number, place in {(int(found[1]), int(found[2])) for found in _DANGLING.finditer(complaints)}:
        entity = model.by_id(number)
        if any(map(entity.is_a, _LISTS_OF_ELEMENTS)) and place > 3:
            log.add("incomplete")
        elif (place in (5, 6) or not entity.is_a("IfcElement")) and (elements := _drawn_with(entity, model)):
            log.add("incomplete", [text(element[0]) for element in elements])


def whole(path: Path, content: str, log: FindingLog) -> ifcopenshell.file:
    model, complaints = _parsed(path, content)
    damaged, unknown = _unread(model, content) if complaints else (0, [])
    # Some exporters write a folder's name without doubling its backslashes.
    if damaged and (mended := _BACKSLASH.sub(lambda found: found[1] or "\\\\", content)) != content:
        return whole(path, mended, log)
    if damaged:
        line = content.count("\n", 0, damaged) + 1
        raise InputError(
            f"{path} is damaged at or just before line {line}, so it cannot be read whole. Export it again."
        )
    if unknown:
        log.add("classes_unknown", (), ", ".join(unknown[:10]))
    _note_missing(model, complaints, log)
    return model
