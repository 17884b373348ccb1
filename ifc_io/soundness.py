"""IfcOpenShell's kernel ends the whole process on some damaged geometry, so what it is given is checked first."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import ifcopenshell

from ifc_io.entities import Entity, declaration


@cache
def _references(kind: str) -> tuple[tuple[int, frozenset[str]], ...]:
    """The place of each attribute that refers to entities, and the classes that it allows."""
    allowed = (frozenset(_classes(own.type_of_attribute())) for own in declaration(kind).all_attributes())
    return tuple((place, classes) for place, classes in enumerate(allowed) if classes)


def _classes(declared: Any) -> Iterator[str]:
    for step in ("declared_type", "type_of_element"):
        if hasattr(declared, step):
            yield from _classes(getattr(declared, step)())
    if hasattr(declared, "select_list"):
        yield from (name for choice in declared.select_list() for name in _classes(choice))
    elif hasattr(declared, "subtypes"):
        yield declared.name()
        yield from (name for subtype in declared.subtypes() for name in _classes(subtype))


def _entities(value: object) -> list[Entity]:
    if isinstance(value, ifcopenshell.entity_instance):
        return [value] if value.id() else []
    return [entity for item in value for entity in _entities(item)] if isinstance(value, tuple) else []


class Soundness:
    def __init__(self) -> None:
        self._sound: set[int] = set()

    def check(self, drawn: Entity) -> None:
        """Raises ValueError if a product's or an item's geometry refers to itself, or to the wrong kind of thing."""
        roots = [drawn]
        if drawn.is_a("IfcProduct"):
            openings = [void[5] for void in getattr(drawn, "HasOpenings", ())]
            if not all(opening and opening.is_a("IfcFeatureElementSubtraction") for opening in openings):
                raise ValueError(f"#{drawn.id()} is cut by something that is no opening")
            roots = [(own.ObjectPlacement, own.Representation) for own in (drawn, *openings)]
        roots += [project.UnitsInContext for project in drawn.file.by_type("IfcProject")]
        for root in _entities(tuple(roots)):
            self._follow(root, set())

    def _follow(self, entity: Entity, above: set[int]) -> None:
        if (number := entity.id()) in self._sound:
            return
        if number in above:
            raise ValueError(f"#{number} refers to itself")
        above.add(number)
        for place, allowed in _references(entity.is_a(True)):
            for inner in _entities(entity.get_argument(place)):
                if inner.is_a() not in allowed:
                    raise ValueError(f"#{number} refers to an {inner.is_a()}, which does not belong there")
                self._follow(inner, above)
        above.remove(number)
        self._sound.add(number)
