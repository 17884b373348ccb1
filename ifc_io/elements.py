"""Reading one IFC element: its role, body and matter."""

import sys
from typing import NamedTuple

import ifcopenshell

from design.loads.catalogue import Catalogue
from design.model.building import Choices, Element, Matter
from design.model.joists import joists_named
from design.model.solid import Solid
from design.model.steel import Steel
from design.model.steel_settings import SteelSettings
from ifc_io.bodies import Bodies, UnreadableBodyError, body_items, face_count
from ifc_io.entities import Entity, classes_of, text
from ifc_io.identities import RESULT
from ifc_io.marks import with_marks
from ifc_io.matter import as_hollow, likely_material, matter_of, named_material, suits, with_joists
from ifc_io.relations import Relations
from ifc_io.roles import Guess, label, names_of, role_by_name, role_by_shape
from ifc_io.steel import SteelReader, names_a_deck

_JOINERY_KN_M2 = 0.4
_BAD_DATA = (AttributeError, LookupError, TypeError, RuntimeError)
_MOST_FACES = 500
_WITH_ROOTS = 1.08
_BARS = ("beam", "column", "brace")
_LAYERED = ("IfcWall", "IfcSlab", "IfcRoof", "IfcColumn", "IfcBeam", "IfcFooting")


def _identity(entity: Entity) -> tuple[str, str, str]:
    return text(entity.get_argument(0)), text(entity.get_argument(2)), sys.intern(entity.is_a())


def _is_diagonal(steel: Steel) -> bool:
    return abs(steel.ends[1][2] - steel.ends[0][2]) >= 1.5


def _weighed(matter: Matter, steel: Steel, solid: Solid, by_section: bool) -> Matter:
    """A body that only stands for its section, or that lacks its root radii, weighs what that section does."""
    share = steel.profile.area * steel.length / solid.volume
    sharp = steel.profile.r and 1 < share < _WITH_ROOTS
    return matter._replace(core_kN_m3=matter.core_kN_m3 * share) if by_section or sharp else matter


class Reading(NamedTuple):
    element: Element
    remarks: tuple[tuple[str, str], ...] = ()  # a finding's code and detail


class ElementReader:
    def __init__(self, model: ifcopenshell.file, unit: float, catalogue: Catalogue, steel: SteelSettings) -> None:
        self.relations, self.bodies = Relations(model, unit), Bodies(unit)
        self._unit, self._catalogue = unit, catalogue
        self._steel = SteelReader(model, unit, self.relations, self.bodies, steel)

    def read(self, entity: Entity, choices: Choices) -> Reading:
        try:
            return self._read(entity, choices)
        except (UnreadableBodyError, *_BAD_DATA):
            reading = self._ignored(entity, choices, "its body or its data cannot be read", "unreadable_body")
            grave = self._seems_structural(entity, choices)
            return reading._replace(remarks=(*reading.remarks, ("incomplete", ""))) if grave else reading

    def _seems_structural(self, entity: Entity, choices: Choices) -> bool:
        """With no body to go by. An IfcMember does, unless its name or what it is a part of says otherwise."""
        try:
            guess = role_by_name(entity, label(entity, self.relations), self.relations)
        except _BAD_DATA:
            return True
        role = choices.role or guess.role or guess.named
        return role not in ("load", "ignored") if role else entity.is_a("IfcMember")

    def height_of(self, entity: Entity) -> float:
        """Of its placement, or zero if that cannot be read."""
        try:
            return float(self.bodies.placements.matrix(entity.ObjectPlacement)[2, 3]) * self._unit
        except (AttributeError, LookupError, RuntimeError, TypeError, ValueError, ArithmeticError):
            return 0.0

    def _ignored(self, entity: Entity, choices: Choices, reason: str, finding: str = "") -> Reading:
        element = Element(*_identity(entity), "ignored", reason, choices=choices)
        return Reading(element, ((finding, ""),) if finding else ())

    def _read(self, entity: Entity, choices: Choices) -> Reading:
        if marks := self.relations.marks.get(entity.id()):
            choices = with_marks(choices, marks)
            if marks.get("role") == "ignored":
                return self._ignored(entity, choices, "an earlier design replaced it")
        if text(entity.get_argument(0)).startswith(RESULT) and not choices.role:
            return self._ignored(entity, choices, "an earlier design proposed it, and each run works it out afresh")
        guess = role_by_name(entity, name := label(entity, self.relations), self.relations)
        if choices.role:
            guess = Guess(choices.role, "set in the project file", guess.traits)
        if guess.role == "ignored" and not choices.role and entity.is_a("IfcFlowStorageDevice"):
            return self._ignored(entity, choices, "a tank, whose contents are not known", "stored_water")
        if guess.role == "ignored":
            return self._ignored(entity, choices, guess.reason)
        if self._is_layer(entity):
            return self._ignored(entity, choices, "a layer, counted with the element that it is part of")
        if not classes_of(entity).isdisjoint(("IfcDoor", "IfcWindow")):
            return self._joinery(entity, choices)
        parts = self.relations.parts.get(entity.id(), ())
        layers = [part for part in parts if self._is_layer(part)]
        if parts and not layers and (not body_items(entity) or not any(map(entity.is_a, _LAYERED[:2]))):
            return self._ignored(entity, choices, "an assembly, counted through its parts")
        if guess.role is None and guess.named is None and face_count(body_items(entity)) > _MOST_FACES:
            return self._ignored(entity, choices, "a generic object too intricate to be structure", "unidentified")
        if solid := self._solid(entity, layers):
            return self._with_body(entity, name, choices, guess, solid)
        finding = "" if guess.role in (None, "load") else "no_body"
        return self._ignored(entity, choices, "it has no solid body", finding)

    def _is_layer(self, entity: Entity) -> bool:
        whole = self.relations.parent.get(entity.id())
        return whole is not None and entity.is_a("IfcBuildingElementPart") and any(map(whole.is_a, _LAYERED))

    def _solid(self, entity: Entity, layers: list[Entity]) -> Solid | None:
        openings = self.relations.openings.get(entity.id(), [])
        if solid := self.bodies.solid(entity, openings):
            return solid
        solids = [self.bodies.solid(part, openings + self.relations.openings.get(part.id(), [])) for part in layers]
        return Solid.union(found) if (found := [solid for solid in solids if solid]) else None

    def _joinery(self, entity: Entity, choices: Choices) -> Reading:
        host = self.relations.host.get(entity.id())
        area = (entity.OverallHeight or 0.0) * (entity.OverallWidth or 0.0) * self._unit**2
        if host is None or not 0 < area < 200:
            return self._ignored(entity, choices, "a door or window with no host or no size: its weight is slight")
        reason = f"a door or window, at {_JOINERY_KN_M2} kN/m² on its host"
        identity, weight = _identity(entity), _JOINERY_KN_M2 * area
        return Reading(Element(*identity, "load", reason, choices=choices, host=text(host[0]), hosted_kN=weight))

    def _with_body(self, entity: Entity, name: str, choices: Choices, guess: Guess, solid: Solid) -> Reading:
        catalogue, layers = self._catalogue, self.relations.layers(entity)
        material = named_material(layers, name, catalogue)
        names = [name, *(row.name for row in layers)] if guess.role in ("slab", None) else []
        named = next(filter(None, map(joists_named, names)), "")
        # A sum in a name is also how a slab and its screed are written, so only an unnamed material gives way to it.
        if named and material is None:
            material = catalogue.materials["hollow_block_floor"]
        if choices.material:
            material = catalogue.materials[choices.material]
        elif choices.profile:
            material = catalogue.materials["steel"]
        unclassed = guess.role is None and guess.named != "load"
        if not choices.role:
            guess = role_by_shape(guess, entity.is_a(), solid, material)
        role = guess.role or "ignored"
        if role == "ignored":
            return self._ignored(entity, choices, guess.reason, "" if guess.guessed else "unidentified")
        remarks = [("role_guessed", guess.guessed)] if guess.guessed else []
        if solid.fill < 1 and role != "load":
            remarks.append(("open_mesh", ""))
        flag = self.relations.load_bearing(entity) if role in ("wall", "column") else None
        if material is None or (not choices.material and not suits(material, role)):
            material = likely_material(role, guess.traits, solid, bool(flag), catalogue)
            remarks.append(("material_guessed", f"{material.name.replace('_', ' ')} in {role}s"))
        matter, steel = matter_of(role, layers, material, catalogue), None
        if material.family == "steel" and (
            role in _BARS or (role == "load" and entity.is_a("IfcMember") and unclassed)
        ):
            words = [" / ".join(names_of(entity, self.relations)), *(layer.name for layer in layers)]
            steel, found = self._steel.read(entity, words, solid, choices)
            if steel and (role != "load" or _is_diagonal(steel)):
                role, guess, remarks = "beam" if role == "load" else role, guess._replace(reason=""), remarks + found
                matter = _weighed(matter, steel, solid, bool(choices.profile) or "section_named" in dict(found))
            elif role != "load" and unclassed and guess.named is None and not choices.role:
                role, remarks = "load", [("role_guessed", "a steel object that is no straight bar taken as a load")]
                guess = guess._replace(reason="a steel object that is no straight bar: only its weight is counted")
        if not choices.material and (hollow := as_hollow(role, matter, solid)):
            matter = hollow
            remarks.append(("weight_capped", ""))
        if matter.name == "hollow_block_floor" and role == "slab":
            matter = with_joists(matter, named, solid, catalogue)
        if (
            role == "slab"
            and named
            and named != matter.joists
            and not (choices.joists or choices.system or choices.material)
        ):
            remarks.append(("joists_replaced", f"{named}, and was taken as {matter.joists or 'solid'}"))
        if role == "slab" and matter.family == "concrete" and not choices.system and names_a_deck(names):
            choices = choices._replace(system="deck")
        element = Element(
            *_identity(entity),
            role,
            guess.reason or ("cladding or a finish: only its weight is counted" if role == "load" else ""),
            solid.settled(),
            matter,
            bearing=flag,
            traits=guess.traits | {"proposed"}
            if "proposed" in self.relations.marks.get(entity.id(), ())
            else guess.traits,
            choices=choices,
            steel=steel if role in _BARS else None,
        )
        return Reading(element, tuple(remarks))
