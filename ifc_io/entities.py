"""Reading attributes of IFC entities. Where time counts, `get_argument(i)` stands for the slower `[i]`."""

from functools import cache
from typing import Any

import ifcopenshell

Entity = Any


def declaration(kind: str) -> Any:
    """Of a class that is named with its schema, as by `is_a(True)`."""
    schema, _, name = kind.partition(".")
    return ifcopenshell.schema_by_name(schema).declaration_by_name(name)


@cache
def _lineage(kind: str) -> frozenset[str]:
    names, declared = set(), declaration(kind)
    while declared:
        names.add(declared.name())
        declared = hasattr(declared, "supertype") and declared.supertype()
    return frozenset(names)


def classes_of(entity: Entity) -> frozenset[str]:
    """Its class and all those above it. `is_a(name)` searches the schema each time that it is asked."""
    return _lineage(entity.is_a(True))


@cache
def _places(kind: str) -> dict[str, int]:
    declared = declaration(kind)
    attributes = declared.all_attributes() if hasattr(declared, "all_attributes") else ()
    return {attribute.name(): place for place, attribute in enumerate(attributes)}


def optional(entity: Entity | None, name: str) -> Any:
    """An attribute that only some classes have, or None.

    `getattr` would do, but on a miss IfcOpenShell loads the schema's rules to look for a derived attribute.
    """
    if entity is None:
        return None
    place = _places(entity.is_a(True)).get(name)
    return None if place is None else entity.get_argument(place)


def text(value: object) -> str:
    return value if isinstance(value, str) else ""
