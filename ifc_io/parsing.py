"""Parsing with no line lost. At a line that it cannot read, IfcOpenShell may drop all the rest, and only log it."""

import re
from pathlib import Path

import ifcopenshell

from design.model.errors import InputError

_STATEMENT = re.compile(r"/\*.*?\*/|(?<=[;\n\r/])[ \t]*#(\d+)\s*=\s*(\w+)", re.DOTALL)
_BACKSLASH = re.compile(r"(\\(?:\\|S\\.|P[A-I]\\|X\\\w\w|X[24]\\\w*\\X0\\|[NF]\\))|\\")


def _parsed(path: Path, text: str) -> tuple[ifcopenshell.file, bool]:
    """With whether the parser complained."""
    ifcopenshell.get_log()
    try:
        model = ifcopenshell.file.from_string(text)
    except (ifcopenshell.Error, RuntimeError, OSError) as error:
        raise InputError(f"{path} cannot be parsed as IFC: {error}") from error
    return model, bool(ifcopenshell.get_log())


def _unread(model: ifcopenshell.file, text: str) -> tuple[int, list[str]]:
    """Where the text is damaged, or 0, and the classes in it that the schema does not have."""
    schema = ifcopenshell.schema_by_name(model.schema_identifier)
    known = {declared.name().upper() for declared in schema.declarations()}
    read, unknown, seen = set(model.entity_names()), set(), dict[int, int]()
    for statement in (found for found in _STATEMENT.finditer(text) if found[1]):
        number, kind = int(statement[1]), statement[2].upper()
        if kind not in known:
            unknown.add(kind)
        elif number not in read or (number in seen and _line(text, seen[number]) != _line(text, statement.start(1))):
            return statement.start(1), []
        seen[number] = statement.start(1)
    return 0, sorted(unknown)


def _line(text: str, start: int) -> str:
    return text[start : text.find(";", start)]


def whole(path: Path, text: str) -> tuple[ifcopenshell.file, list[str]]:
    """The model, and the classes in its text that its schema does not have."""
    model, complained = _parsed(path, text)
    damaged, unknown = _unread(model, text) if complained else (0, [])
    # Some exporters write a folder's name without doubling its backslashes.
    if damaged and (mended := _BACKSLASH.sub(lambda found: found[1] or "\\\\", text)) != text:
        return whole(path, mended)
    if damaged:
        line = text.count("\n", 0, damaged) + 1
        raise InputError(
            f"{path} is damaged at or just before line {line}, so it cannot be read whole. Export it again."
        )
    return model, unknown
