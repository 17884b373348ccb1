"""The model being written to: its units, axes and storeys, and the things that every part of an export adds."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache

import ifcopenshell
import numpy as np

from design.model.building import Building
from design.model.plan import Array
from ifc_io.entities import Entity, optional, text
from ifc_io.identities import Identities
from ifc_io.relations import Relations, metres_per_unit
from ifc_io.writing.step import Raw, Step, enum, reference, typed

Value = str | bool | int | float | None
_LONGEST_LABEL = 255
_MEASURES = {
    "m": ("IfcQuantityLength", "LENGTHUNIT", None, "METRE"),
    "m²": ("IfcQuantityArea", "AREAUNIT", None, "SQUARE_METRE"),
    "m³": ("IfcQuantityVolume", "VOLUMEUNIT", None, "CUBIC_METRE"),
    "kg": ("IfcQuantityWeight", "MASSUNIT", enum("KILO"), "GRAM"),
}


def label(words: str) -> str:
    return words if len(words) <= _LONGEST_LABEL else words[: _LONGEST_LABEL - 1] + "…"


@lru_cache(maxsize=4096, typed=True)
def _nominal(value: str | bool | float) -> Raw:
    if isinstance(value, str):
        return typed("IfcLabel" if len(value) <= 80 else "IfcText", value)
    return typed("IfcBoolean" if isinstance(value, bool) else "IfcInteger" if type(value) is int else "IfcReal", value)


class Target:
    """A key names a thing for its GlobalId. What is `lasting` stays when the file is exported again."""

    def __init__(self, model: ifcopenshell.file, building: Building, words: Callable[[str], str], date: int) -> None:
        self.model, self.step, self.words, self._date = model, Step(model), words, date
        # For text that may be the user's own, which a translator leaves alone.
        self.name: Callable[[str], str] = getattr(words, "name", words)
        self.unit = metres_per_unit(model) or 1.0
        self.relations, self.identities = Relations(model, self.unit), Identities(building)
        self._taken = {entity[0] for entity in model.by_type("IfcRelationship")}
        self._levels, frame = dict(building.storeys), building.frame
        cos, sin = math.cos(frame.angle), math.sin(frame.angle)
        # From the building's own axes, in metres, to the model's, in its unit.
        self.to_model = np.array([(cos, -sin, 0, frame.x), (sin, cos, 0, frame.y), (0, 0, 1, 0), (0, 0, 0, self.unit)])
        self.to_model /= self.unit
        self._axes = self.direction(0.0, 0.0, 1.0), self.direction(cos, sin, 0.0)
        self._units: dict[str, Raw] = {}
        self._contents: dict[tuple[str, bool], list[Raw]] = defaultdict(list)
        self._materials: dict[tuple[Raw, bool], list[Raw]] = defaultdict(list)

    @cached_property
    def _owner(self) -> Raw | None:
        """Only IFC2X3 asks for one."""
        if not self.step.is_2x3:
            return None
        if known := next((own for own in self.model.by_type("IfcApplication") if own[3] == "Portance"), None):
            maker, program = known[0], known
        else:
            maker = self.step.named("IfcOrganization", Name="Portance")
            program = self.step.add("IfcApplication", maker, "1", "Portance", "Portance")
        user = self.step.add("IfcPersonAndOrganization", self.step.named("IfcPerson", FamilyName=""), maker, None)
        values = {"ChangeAction": enum("NOCHANGE"), "CreationDate": self._date}
        return self.step.named("IfcOwnerHistory", OwningUser=user, OwningApplication=program, **values)

    @cached_property
    def _context(self) -> Raw:
        contexts = self.model.by_type("IfcGeometricRepresentationContext")
        if best := min(contexts, key=lambda own: (own[1] != "Model", own[0] != "Body", own.id()), default=None):
            return reference(best)
        return self.step.add("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes((0.0,) * 3), None)

    def rooted(self, kind: str, key: Sequence[object], lasting: bool = False, /, **values: object) -> Raw:
        guid = self.identities.lasting(*key) if lasting else self.identities.result(kind, *key)
        if guid in self._taken:
            return self.rooted(kind, (*key, "again"), lasting, **values)
        return self.identified(kind, guid, **values)

    def identified(self, kind: str, guid: str, **values: object) -> Raw:
        return self.step.named(kind, GlobalId=guid, OwnerHistory=self._owner, **values)

    def direction(self, *ratios: float) -> Raw:
        return self.step.shared("IfcDirection", ratios)

    def point(self, at: Sequence[float]) -> Raw:
        return self.step.shared("IfcCartesianPoint", at)

    def axes(self, at: Sequence[float]) -> Raw:
        return self.step.shared("IfcAxis2Placement3D", self.point(at), None, None)

    def placement(self, origin: Array) -> Raw:
        """The building's own axes, moved to a point given in them."""
        at = self.point((self.to_model[:3] @ (*origin, 1.0)).tolist())
        return self.step.add("IfcLocalPlacement", None, self.step.shared("IfcAxis2Placement3D", at, *self._axes))

    def representation(self, kind: str, items: Sequence[Raw] | Raw, name: str = "Body") -> Raw:
        return self.step.add("IfcShapeRepresentation", self._context, name, kind, items)

    def shape(self, kind: str, items: Sequence[Raw] | Raw) -> Raw:
        return self.step.add("IfcProductDefinitionShape", None, None, [self.representation(kind, items)])

    def define(self, objects: Sequence[Raw], definition: Raw, key: Sequence[object]) -> None:
        self.rooted("IfcRelDefinesByProperties", key, RelatedObjects=objects, RelatingPropertyDefinition=definition)

    def properties(self, objects: Sequence[Raw], key: object, name: str, values: Mapping[str, Value]) -> None:
        given = ((own, _nominal(value)) for own, value in values.items() if value is not None and value != "")
        entries = [self.step.shared("IfcPropertySingleValue", own, None, value, None) for own, value in given]
        self.define(objects, self.rooted("IfcPropertySet", (key, name), Name=name, HasProperties=entries), (key, name))

    def quantity(self, name: str, unit: str, value: float) -> Raw:
        """It names its own unit, whatever the project's are. One that IFC lacks makes it a count."""
        kind = _MEASURES[unit][0] if unit in _MEASURES else f"IfcQuantity{'Number' if self.step.is_4x3 else 'Count'}"
        return self.step.add(
            kind, label(name), None, self._unit_of(unit), float(value), *[None] * (not self.step.is_2x3)
        )

    def _unit_of(self, unit: str) -> Raw | None:
        if unit in _MEASURES and unit not in self._units:
            _, measure, prefix, si = _MEASURES[unit]
            self._units[unit] = self.step.add("IfcSIUnit", Raw("*"), enum(measure), prefix, enum(si))
        return self._units.get(unit)

    def quantities(self, objects: Sequence[Raw], key: object, entries: Sequence[Raw]) -> None:
        name = "Portance_Quantities"
        self.define(objects, self.rooted("IfcElementQuantity", (key,), Name=name, Quantities=entries), (key, name))

    def put(self, element: Raw, storey: str, lasting: bool) -> None:
        self._contents[storey, lasting].append(element)

    def material(self, name: str) -> Raw:
        return self.step.shared("IfcMaterial", label(name), *[None, None] * (not self.step.is_2x3))

    def make_of(self, element: Raw, material: Raw, lasting: bool) -> None:
        self._materials[material, lasting].append(element)

    def _place_for(self, storey: str) -> Entity | None:
        """The storey of that name, or else the nearest. Foundations go in the lowest."""
        level = self._levels.get(storey, min(self._levels.values()))

        def misfit(own: Entity) -> tuple[bool, float, int]:
            return text(own.Name) != storey, abs((optional(own, "Elevation") or 0.0) * self.unit - level), own.id()

        places = map(self.model.by_type, ("IfcBuildingStorey", "IfcBuilding", "IfcSpatialStructureElement"))
        return min(next(filter(None, places), ()), key=misfit, default=None)

    def content(self) -> bytes:
        for (storey, lasting), elements in self._contents.items():
            if place := self._place_for(storey):
                values = {"RelatedElements": elements, "RelatingStructure": place}
                self.rooted("IfcRelContainedInSpatialStructure", ("in", storey), lasting, **values)
        for number, ((material, lasting), elements) in enumerate(self._materials.items()):
            values = {"RelatedObjects": elements, "RelatingMaterial": material}
            self.rooted("IfcRelAssociatesMaterial", ("of", number), lasting, **values)
        return self.step.content()
