"""What a designed IFC says of an element that its class, body and material cannot."""

from typing import get_args

import ifcopenshell

from design.model.building import Choices
from design.model.rolled import catalogue
from design.model.settings import JoistType, Role, System
from ifc_io.entities import Entity, text

READING, GROUND = "Portance_Reading", "PortanceGroundLevel_m"
Marks = dict[str, str | bool]
_ALLOWED = {
    "role": get_args(Role),
    "system": get_args(System),
    "joists": get_args(JoistType),
    "bearing": (True, False),
    "studs": (True, False),
    "proposed": (True,),
}


def _is_allowed(key: str, value: object) -> bool:
    return value in (catalogue() if key == "profile" else _ALLOWED.get(key, ()))


def _marks(property_set: Entity) -> Marks:
    """By the keys of an override. A value that an override could not have is passed over."""
    single = (own for own in property_set[4] or () if own.is_a() == "IfcPropertySingleValue" and own[2] is not None)
    values = {text(own[0]).lower(): own[2][0] for own in single}
    return {key: value for key, value in values.items() if _is_allowed(key, value)}


def marks_in(model: ifcopenshell.file) -> dict[int, Marks]:
    """By entity id."""
    sets = (own for own in model.by_type("IfcPropertySet") if own[2] == READING)
    links = ((own, link) for own in sets for link in model.get_inverse(own) if link.is_a("IfcRelDefinesByProperties"))
    return {element.id(): _marks(own) for own, link in links for element in link[4] or ()}


def ground_in(model: ifcopenshell.file) -> float | None:
    """The level of the ground, in m, that a design which replaced the whole building was made for."""
    entries = (own for own in model.by_type("IfcPropertySingleValue") if own[0] == GROUND and own[2] is not None)
    return next((level for own in entries if isinstance(level := own[2][0], float)), None)


def with_marks(choices: Choices, marks: Marks) -> Choices:
    """The project file has the last word, but cannot bring back an element that was replaced."""
    kept = {key: value for key, value in marks.items() if getattr(choices, key, "") is None or value == "ignored"}
    return choices._replace(**kept)  # type: ignore[arg-type]
