"""A model's relationships, gathered in one pass so that no element has to search for its own."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import ifcopenshell

from ifc_io.entities import Entity, optional, text
from ifc_io.marks import marks_in

_PREFIXES = {None: 1.0, "MILLI": 1e-3, "CENTI": 1e-2, "DECI": 0.1, "DECA": 10.0, "KILO": 1e3, "MICRO": 1e-6}
_THICKEST_LAYER = 20.0


class Layer(NamedTuple):
    name: str
    thickness: float  # zero for a material that is not a layer, or whose thickness cannot be true


def _metres(unit: Entity) -> float:
    if unit.is_a("IfcSIUnit"):
        return _PREFIXES[unit.Prefix]
    return unit.ConversionFactor.ValueComponent[0] * _metres(unit.ConversionFactor.UnitComponent)


def metres_per_unit(model: ifcopenshell.file) -> float | None:
    for project in model.by_type("IfcProject"):
        for unit in optional(project.UnitsInContext, "Units") or ():
            if optional(unit, "UnitType") == "LENGTHUNIT":
                return _metres(unit)
    return None


def _material_name(material: Entity | None) -> str:
    return text(material[0]) if material is not None else ""


def _layers(material: Entity, unit: float) -> tuple[Layer, ...]:
    kind = material.is_a()
    if kind == "IfcMaterial":
        return (Layer(_material_name(material), 0.0),)
    if kind in ("IfcMaterialLayerSetUsage", "IfcMaterialProfileSetUsage", "IfcMaterialProfileSetUsageTapering"):
        return _layers(material[0], unit)
    if kind == "IfcMaterialLayerSet":
        return tuple(layer for part in material[0] for layer in _layers(part, unit))
    if material.is_a("IfcMaterialLayer"):
        name = _material_name(material[0]) or text(optional(material, "Name"))
        thickness = (material[1] or 0.0) * unit
        return (Layer(name, thickness if 0 < thickness < _THICKEST_LAYER else 0.0),)
    if kind == "IfcMaterialList":
        return tuple(Layer(_material_name(part), 0.0) for part in material[0])
    parts = optional(material, "MaterialProfiles") or optional(material, "MaterialConstituents") or [material]
    return tuple(Layer(_material_name(optional(part, "Material")), 0.0) for part in parts)


def _load_bearing(property_set: Entity) -> bool | None:
    if text(property_set[2]).endswith("Common"):
        for entry in property_set[4] or ():
            if entry[0] == "LoadBearing" and entry.is_a() == "IfcPropertySingleValue" and entry[2] is not None:
                return entry[2][0] if isinstance(entry[2][0], bool) else None
    return None


class Relations:
    """Lookups by entity id. A relationship that is broken in the file is passed over."""

    def __init__(self, model: ifcopenshell.file, unit: float) -> None:
        self._model, self._unit = model, unit
        self.type = {e.id(): whole for whole, e in self._pairs("IfcRelDefinesByType", 5, 4)}
        names = {storey.id(): text(storey.Name) for storey in model.by_type("IfcBuildingStorey")}
        contained = self._pairs("IfcRelContainedInSpatialStructure", 5, 4)
        holders = {e.id(): whole.id() for whole, e in contained}
        self._storeys = {number: names[holder] for number, holder in holders.items() if holder in names}
        self.marks = marks_in(model)
        self.material = {e.id(): material for material, e in self._pairs("IfcRelAssociatesMaterial", 5, 4)}
        self._layers: dict[int, tuple[Layer, ...]] = {}
        self.parent: dict[int, Entity] = {}
        self.parts: dict[int, list[Entity]] = defaultdict(list)
        for whole, part in self._pairs("IfcRelAggregates", 4, 5):
            if whole.is_a("IfcElement") and part.is_a("IfcElement") and whole != part:
                self.parent[part.id()] = whole
                self.parts[whole.id()].append(part)
        self.openings: dict[int, list[Entity]] = defaultdict(list)
        voided = {}
        for host, opening in self._pairs("IfcRelVoidsElement", 4, 5):
            self.openings[host.id()].append(opening)
            voided[opening.id()] = host
        fills = self._pairs("IfcRelFillsElement", 4, 5)
        self.host = {filling.id(): voided[opening.id()] for opening, filling in fills if opening.id() in voided}

    def _pairs(self, kind: str, one: int, many: int) -> Iterator[tuple[Entity, Entity]]:
        for relation in self._model.by_type(kind):
            whole, parts = relation[one], relation[many]
            if hasattr(whole, "is_a"):
                for part in parts if isinstance(parts, tuple) else (parts,):
                    if hasattr(part, "is_a"):
                        yield whole, part

    def ancestors(self, element: Entity) -> list[Entity]:
        chain: list[Entity] = []
        while (element := self.parent.get(element.id())) is not None and element not in chain:
            chain.append(element)
        return chain

    def layers(self, element: Entity) -> tuple[Layer, ...]:
        """From the element, or else its type, or else what it is a part of."""
        for holder in (element, self.type.get(element.id()), self.parent.get(element.id())):
            if holder is not None and (material := self.material.get(holder.id())) is not None:
                if material.id() not in self._layers:
                    self._layers[material.id()] = _layers(material, self._unit)
                return self._layers[material.id()]
        return ()

    def storey(self, element: Entity) -> str:
        """The name of its own, or of that of what it is a part of."""
        if (name := self._storeys.get(element.id())) is not None:
            return name
        return next((self._storeys[up.id()] for up in self.ancestors(element) if up.id() in self._storeys), "")

    def _property_sets(self, element: Entity) -> list[Entity]:
        defining = element.IsDefinedBy
        own = [relation[5] for relation in defining if relation.is_a() == "IfcRelDefinesByProperties"]
        inherited = optional(self.type.get(element.id()), "HasPropertySets") or ()
        return [found for found in (*own, *inherited) if hasattr(found, "is_a") and found.is_a() == "IfcPropertySet"]

    def properties(self, element: Entity) -> Iterator[tuple[str, object]]:
        """Its single values by name, then its type's."""
        for entry in (entry for found in self._property_sets(element) for entry in found[4] or ()):
            if entry.is_a() == "IfcPropertySingleValue" and entry[2] is not None:
                yield text(entry[0]), entry[2][0]

    def load_bearing(self, element: Entity) -> bool | None:
        return next((flag for flag in map(_load_bearing, self._property_sets(element)) if flag is not None), None)
