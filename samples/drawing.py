"""Drawing simple buildings in IFC, for the samples and the tests. Sizes are given in metres."""

import math
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid

Entity = Any
XY = tuple[float, float]
XYZ = tuple[float, float, float]
Material = str | tuple[tuple[str, float], ...] | None


def rectangle(x0: float, y0: float, x1: float, y1: float) -> list[XY]:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def band(start: XY, end: XY, width: float) -> list[XY]:
    """The outline of a strip along a line."""
    length = math.dist(start, end)
    dx, dy = (start[1] - end[1]) / length * width / 2, (end[0] - start[0]) / length * width / 2
    return [
        (start[0] - dx, start[1] - dy),
        (end[0] - dx, end[1] - dy),
        (end[0] + dx, end[1] + dy),
        (start[0] + dx, start[1] + dy),
    ]


def i_section(h: float, b: float, tw: float, tf: float) -> list[XY]:
    """About its centre, with no root radii."""
    half = [(b, -h), (b, 2 * tf - h), (tw, 2 * tf - h), (tw, h - 2 * tf), (b, h - 2 * tf), (b, h)]
    return [(side * x / 2, side * y / 2) for side in (1, -1) for x, y in half]


class Drawing:
    """`turn` (radians) and `origin` place the whole building. The same calls give the same GlobalIds."""

    def __init__(
        self, name: str, schema: str = "IFC4", millimetres: bool = False, turn: float = 0, origin: XY = (0, 0)
    ) -> None:
        self.file = ifcopenshell.file(schema=schema)
        self._name, self._scale, self._count = name, 1000.0 if millimetres else 1.0, 0
        self._zero = self._axes((0, 0, 0))
        self._context = self._new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._zero)
        metre = self._new("IfcSIUnit", None, "LENGTHUNIT", "MILLI" if millimetres else None, "METRE")
        units = self._new("IfcUnitAssignment", [metre])
        project = self._root("IfcProject", Name=name, RepresentationContexts=[self._context], UnitsInContext=units)
        self._place = self._new(
            "IfcLocalPlacement", None, self._axes((*origin, 0), x=(math.cos(turn), math.sin(turn), 0))
        )
        self._building = self._root("IfcBuilding", Name=name, ObjectPlacement=self._place)
        self._root("IfcRelAggregates", RelatingObject=project, RelatedObjects=[self._building])
        self._storeys: dict[Entity, list[Entity]] = {}
        self._current: list[Entity] = []
        self._materials: dict[Material, list[Entity]] = {}
        self._bearing: dict[bool, list[Entity]] = {}

    def _new(self, kind: str, *values: object) -> Entity:
        return self.file.create_entity(kind, *values)

    def _root(self, kind: str, **attributes: object) -> Entity:
        self._count += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{self._name} {self._count}").hex)
        return self.file.create_entity(kind, GlobalId=guid, **attributes)

    def _lengths(self, values: Sequence[float]) -> list[float]:
        return [round(value * self._scale, 6) for value in values]

    def _direction(self, values: Sequence[float] | None) -> Entity:
        return values and self._new("IfcDirection", [float(value) for value in values])

    def _axes(self, at: Sequence[float], z: Sequence[float] | None = None, x: Sequence[float] | None = None) -> Entity:
        point = self._new("IfcCartesianPoint", self._lengths(at))
        return self._new("IfcAxis2Placement3D", point, self._direction(z or (x and (0, 0, 1))), self._direction(x))

    def _product(self, kind: str, name: str, outline: Sequence[XY], axes: Entity, depth: float) -> Entity:
        corners = [self._new("IfcCartesianPoint", self._lengths(corner)) for corner in outline]
        profile = self._new(
            "IfcArbitraryClosedProfileDef", "AREA", None, self._new("IfcPolyline", [*corners, corners[0]])
        )
        solid = self._new("IfcExtrudedAreaSolid", profile, axes, self._direction((0, 0, 1)), self._lengths([depth])[0])
        body = self._new("IfcShapeRepresentation", self._context, "Body", "SweptSolid", [solid])
        shape = self._new("IfcProductDefinitionShape", None, None, [body])
        place = self._new("IfcLocalPlacement", self._place, self._zero)
        return self._root(kind, Name=name, ObjectPlacement=place, Representation=shape)

    def _register(self, element: Entity, material: Material, bearing: bool | None) -> Entity:
        self._current.append(element)
        if material:
            self._materials.setdefault(material, []).append(element)
        if bearing is not None:
            self._bearing.setdefault(bearing, []).append(element)
        return element

    def storey(self, name: str, level: float) -> None:
        """What is drawn next goes into this storey."""
        place = self._new("IfcLocalPlacement", self._place, self._axes((0, 0, level)))
        storey = self._root("IfcBuildingStorey", Name=name, ObjectPlacement=place, Elevation=level * self._scale)
        self._current = self._storeys[storey] = []

    def prism(
        self,
        kind: str,
        name: str,
        outline: Sequence[XY],
        bottom: float,
        top: float,
        material: Material = "Concrete",
        bearing: bool | None = None,
    ) -> Entity:
        """A material may be layers: pairs of name and thickness."""
        element = self._product(kind, name, outline, self._axes((0, 0, bottom)), top - bottom)
        return self._register(element, material, bearing)

    def side_profile(
        self, kind: str, name: str, outline: Sequence[XY], y0: float, y1: float, material: Material = "Concrete"
    ) -> Entity:
        """A body whose outline is in x and z, such as a flight or a roof slope."""
        element = self._product(kind, name, outline, self._axes((0, y1, 0), (0, -1, 0), (1, 0, 0)), y1 - y0)
        return self._register(element, material, None)

    def bar(
        self, kind: str, name: str, outline: Sequence[XY], start: XYZ, end: XYZ, material: Material = "Steel S275"
    ) -> Entity:
        """A section along an axis. The outline's second coordinate points up, or along y in an upright bar."""
        dx, dy, dz = (b - a for a, b in zip(start, end, strict=True))
        axes = self._axes(start, (dx, dy, dz), (-dy, dx, 0) if dx or dy else (1, 0, 0))
        return self._register(self._product(kind, name, outline, axes, math.dist(start, end)), material, None)

    def opening(self, host: Entity, outline: Sequence[XY], bottom: float, top: float, filling: str = "") -> None:
        """A `filling`, IfcDoor or IfcWindow, is as wide as the outline's first side and has no body."""
        void = self._product("IfcOpeningElement", "Opening", outline, self._axes((0, 0, bottom)), top - bottom)
        self._root("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=void)
        if filling:
            width, height = self._lengths((math.dist(*outline[:2]), top - bottom))
            element = self._root(filling, Name=filling[3:], OverallWidth=width, OverallHeight=height)
            self._root("IfcRelFillsElement", RelatingOpeningElement=void, RelatedBuildingElement=element)
            self._register(element, None, None)

    def assembly(self, name: str, parts: Sequence[Entity]) -> None:
        whole = self._register(self._root("IfcElementAssembly", Name=name, ObjectPlacement=self._place), None, None)
        self._root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=list(parts))

    def room(self, name: str, outline: Sequence[XY], bottom: float, top: float) -> None:
        self.prism("IfcSpace", name, outline, bottom, top, None)

    def _material(self, material: Material) -> Entity:
        if isinstance(material, tuple):
            layers = [
                self._new("IfcMaterialLayer", self._material(name), depth * self._scale) for name, depth in material
            ]
            return self._new("IfcMaterialLayerSet", layers)
        return self._new("IfcMaterial", material)

    def save(self, path: Path) -> Path:
        """Call it once."""
        if self._storeys:
            self._root("IfcRelAggregates", RelatingObject=self._building, RelatedObjects=list(self._storeys))
        for storey, content in self._storeys.items():
            if rooms := [item for item in content if item.is_a("IfcSpace")]:
                self._root("IfcRelAggregates", RelatingObject=storey, RelatedObjects=rooms)
            if elements := [item for item in content if not item.is_a("IfcSpace")]:
                self._root("IfcRelContainedInSpatialStructure", RelatingStructure=storey, RelatedElements=elements)
        for material, elements in self._materials.items():
            self._root("IfcRelAssociatesMaterial", RelatingMaterial=self._material(material), RelatedObjects=elements)
        for flag, elements in self._bearing.items():
            value = self._new("IfcPropertySingleValue", "LoadBearing", None, self._new("IfcBoolean", flag))
            properties = self._root("IfcPropertySet", Name="Pset_WallCommon", HasProperties=[value])
            self._root("IfcRelDefinesByProperties", RelatingPropertyDefinition=properties, RelatedObjects=elements)
        path.write_text(self.file.to_string(), encoding="ascii", newline="\n")
        return path
