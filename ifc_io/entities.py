"""Reading attributes of IFC entities."""

from typing import Any

Entity = Any
_places: dict[str, dict[str, int]] = {}


def optional(entity: Entity | None, name: str) -> Any:
    """An attribute that only some classes have, or None.

    `getattr` would do, but on a miss IfcOpenShell loads the schema's rules to look for a derived attribute.
    """
    if entity is None:
        return None
    kind = entity.is_a(True)
    if kind not in _places:
        _places[kind] = {entity.attribute_name(i): i for i in range(len(entity))}
    place = _places[kind].get(name)
    return None if place is None else entity[place]


def text(value: object) -> str:
    return value if isinstance(value, str) else ""
