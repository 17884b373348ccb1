"""Which element stands for each member: one as drawn, one redrawn, or a new one."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from design.container.parts import Part
from design.loadpath.panels import Panel
from design.model.building import Element
from design.model.errors import InputError
from design.model.findings import PROPOSED, in_model
from design.model.members import Column, Footing, Member, Stair, Wall
from design.model.solid import Solid
from design.placing.bodies import steel_solid
from design.study import Outcome
from ifc_io.entities import Entity, optional, text
from ifc_io.identities import RESULT
from ifc_io.marks import GROUND, READING, Marks
from ifc_io.writing.editing import Editor
from ifc_io.writing.proposed import add_cuts, add_element, class_of, material_name
from ifc_io.writing.redrawn import Piece, body_of, share_of, slab_pieces, stair_part
from ifc_io.writing.step import Raw, reference
from ifc_io.writing.target import Target


class Drawn(NamedTuple):
    entity: Entity
    element: Element


def _drawn(outcome: Outcome, target: Target) -> dict[str, list[Drawn]]:
    """By GlobalId, which a faulty model repeats."""
    entities: dict[str, list[Entity]] = defaultdict(list)
    for entity in sorted(target.model.by_type("IfcElement"), key=lambda own: -own.id()):
        entities[text(entity[0])] += [] if entity.is_a("IfcFeatureElementSubtraction") else [entity]
    found: dict[str, list[Drawn]] = defaultdict(list)
    for element in (own for own in outcome.path.elements if not own.guid.startswith(PROPOSED)):
        if entities[element.guid]:
            found[element.guid].append(Drawn(entities[element.guid].pop(), element))
        elif not element.guid.startswith(RESULT):
            raise InputError(f"{outcome.building.source} has changed since it was read. Run it again.")
    return found


def _lies_in(member: Member, element: Element) -> float:
    """How much of a member is in an element. A panel has the GlobalIds of its whole floor."""
    if not (solid := element.solid):
        return 0.0
    if isinstance(member, Panel):
        level = solid.bottom - 0.01 < member.top < solid.top + 0.02
        return float(member.footprint.intersection(solid.footprint).area) * level
    return solid.volume * bool(solid.footprint.intersects(member.footprint) and solid.top > member.bottom)


def _weight(member: Member, element: Element) -> float:
    """For sharing a member's quantities between its elements."""
    return 1.0 if len(member.guids) == 1 else _lies_in(member, element) or 1e-9


class MemberWriter:
    def __init__(self, outcome: Outcome, marks: dict[int, Marks], target: Target) -> None:
        """`marks` are those that an earlier export left, by entity id."""
        self._outcome, self._path, self._target, self._editor = outcome, outcome.path, target, Editor(target)
        self._drawn, self._before = _drawn(outcome, target), {own.member: own.before for own in outcome.changes}
        self._amounts: dict[str, dict[Raw, float]] = {name: {} for name in outcome.path.members}
        self._marks = marks
        self._altered: set[str] = set()

    def by_guid(self) -> dict[str, list[Raw]]:
        rooms = {text(space[0]): [reference(space)] for space in self._target.model.by_type("IfcSpace")}
        return rooms | {guid: [reference(own.entity) for own in drawn] for guid, drawn in self._drawn.items()}

    def _has_changed(self, member: Member) -> bool:
        deeper = isinstance(member, Panel) and abs(member.thickness - member.plate.thickness) > 0.002
        return not isinstance(member, Part) and (deeper or member.is_free or member.id in self._before)

    def _new(self, member: Member, guid: str, solid: Solid, material: str) -> Raw:
        target = self._target
        values = {"Name": target.name(member.name), "Tag": member.id}
        values |= {"ObjectType": member.steel.profile.name} if member.steel and "Steel" in material else {}
        element = add_element(class_of(member), guid, solid, target, **values)
        target.put(element, member.storey, lasting=True)
        target.make_of(element, target.material(target.words(material)), lasting=True)
        if member.kind == "beam" and member.steel and member.steel.studs:
            self._mark(element, guid, {"studs": True})
        if member.kind == "brace":
            self._mark(element, guid, {"proposed": True})
        return element

    def _other_half(self, column: Column, core: bool) -> None:
        """An encased column is two elements, of which the model has one at most."""
        steel, guid = column.steel if core else None, self._target.identities.lasting("half", column.id)
        solid = steel_solid(column) if steel else body_of(column, self._path)
        self._amounts[column.id][self._new(column, guid, solid, material_name(steel, "concrete"))] = 0.0

    def _propose(self, member: Member) -> None:
        target, boxes, cased = self._target, self._outcome.containers, member.steel and member.steel.casing
        material = material_name(None if cased else member.steel, member.material)
        element = self._new(member, target.identities.proposed(member), body_of(member, self._path), material)
        self._amounts[member.id][element] = 1.0
        if cased and isinstance(member, Column):
            self._other_half(member, core=True)
        if boxes and member.kind == "container":
            add_cuts(element, member.id, boxes.modules[boxes.names.index(member.id)], target)

    def _retire(self, drawn: Drawn, reason: str) -> None:
        self._editor.empty(drawn.entity, drawn.element.solid)
        self._marks[drawn.entity.id()] = {"role": "ignored"}
        values = {"Status": "replaced", "Reason": self._target.words(reason)}
        self._target.properties([reference(drawn.entity)], drawn.entity.id(), "Portance_Design", values)
        self._altered.add(drawn.element.guid)

    def _piece(self, drawn: Drawn, piece: Piece, number: int) -> None:
        """The first is the element itself, and the others are named after it."""
        (entity, element), target, editor, lead = drawn, self._target, self._editor, piece.members[0]
        core = lead.thickness - piece.thicker if isinstance(lead, Panel | Wall) else 0.0
        material = editor.thickened(entity, core, piece.thicker)
        if "recast" in element.traits or ("redesigned" in element.traits and lead.material != "concrete"):
            material = target.material(
                target.words(material_name(None if lead.material == "composite" else lead.steel, ""))
            )
        if number:
            guid, form = target.identities.lasting("piece", entity.id(), number), "ROOF" * ("roof" in lead.traits)
            form = form or ("BASESLAB" if "ground" in lead.traits else "FLOOR")
            values = {"Name": entity[2], "ObjectType": entity[4], "Tag": optional(entity, "Tag")}
            written = add_element(("IfcSlab", form), guid, piece.solid, target, **values)
            target.put(written, element.storey, lasting=True)
            known = editor.material_of(entity)
            material = material or (reference(known) if known else target.material(target.words("Reinforced concrete")))
            target.make_of(written, material, lasting=True)
            self._mark(written, guid, piece.marks)
        else:
            written = reference(entity)
            editor.reshape(entity, piece.solid)
            self._marks.setdefault(entity.id(), {}).update(piece.marks)
            if material:
                editor.make_of(entity, material)
        for member in piece.members:
            self._amounts[member.id][written] = _weight(member, element)

    def _pieces(self, drawn: Drawn, solid: Solid, members: Sequence[Member]) -> list[Piece]:
        if panels := [member for member in members if isinstance(member, Panel)]:
            return slab_pieces(solid, panels, self._path)
        parts, thicker = [], 0.0
        for member in members:
            old = self._before.get(member.id, (None,))[0]
            if not self._has_changed(member):
                parts.append(member.solid if len(member.guids) == 1 else solid)
            elif isinstance(member, Column) and member.steel and member.steel.casing:
                is_core = "redesigned" not in member.traits
                parts.append(steel_solid(member) if is_core else body_of(member, self._path))
                self._other_half(member, core=not is_core)
            elif isinstance(member, Stair):
                parts.append(stair_part(solid, member))
            else:
                parts.append(share_of(member, drawn.element.guid, self._path))
            if isinstance(member, Wall) and isinstance(old, Wall):
                thicker = max(thicker, member.thickness - old.thickness)
        # The element keeps its name, which may be that of its old section.
        sections = {own.steel.profile.name for own in members if own.steel and not own.steel.casing}
        marks: Marks = {"profile": sections.pop()} if len(sections) == 1 else {}
        return [Piece(Solid.union([part for part in parts if part.volume > 0] or [solid]), members, marks, thicker)]

    def _modelled(self, drawn: Drawn, members: Sequence[Member]) -> None:
        element, lead = drawn.element, members[0]
        is_first = lead.guids[0] == element.guid
        raised = element.solid and element.drawn_m3 and not element.steel and element.solid.volume != element.drawn_m3
        changed = (raised or any(map(self._has_changed, members))) and (is_first or not isinstance(lead, Column))
        if changed and isinstance(lead, Footing) and not is_first:
            self._retire(drawn, "a larger footing replaces it")
        elif changed and element.solid:
            self._altered.add(element.guid)
            for number, piece in enumerate(self._pieces(drawn, element.solid, members)):
                self._piece(drawn, piece, number)
        else:
            for member in members:
                self._amounts[member.id][reference(drawn.entity)] = _weight(member, element)
        if isinstance(lead, Wall) and (self._outcome.building.option or element.choices.bearing is False):
            self._marks.setdefault(drawn.entity.id(), {})["bearing"] = any(
                member.bearing for member in members if isinstance(member, Wall)
            )

    def _is_replaced(self, element: Element, recased: Sequence[Member]) -> bool:
        """A duplicate or a casing goes only if what it doubles has changed."""
        if element.role != "ignored" or not (element.solid or "replace" in element.reason):
            return False
        if element.reason.startswith("it repeats "):
            return element.reason.rpartition(" ")[2] in self._altered
        if element.solid and element.reason.startswith("it cases"):
            return any(_lies_in(column, element) and element.solid.bottom < column.top - 0.3 for column in recased)
        return not element.reason.startswith("an earlier design")

    def _mark(self, element: Raw, key: object, marks: Marks) -> None:
        self._target.properties([element], key, READING, {name.capitalize(): value for name, value in marks.items()})

    def write(self) -> dict[str, dict[Raw, float]]:
        """Returns the elements of each member, and the share of it that each is."""
        held: dict[int, tuple[Drawn, list[Member]]] = {}
        for member in self._path.members.values():
            if not (found := [own for guid in dict.fromkeys(in_model(member.guids)) for own in self._drawn[guid]]):
                self._propose(member)
            for own in [own for own in found if len(found) == 1 or _lies_in(member, own.element) > 1e-4] or found[:1]:
                held.setdefault(own.entity.id(), (own, []))[1].append(member)
        for drawn, members in held.values():
            self._modelled(drawn, members)
        members = list(self._path.members.values())
        recased = [member for member in members if member.steel and member.steel.casing and self._has_changed(member)]
        others = (own for found in self._drawn.values() for own in found if own.entity.id() not in held)
        for drawn in sorted(others, key=lambda own: own.element.reason.startswith("it repeats ")):
            if self._is_replaced(drawn.element, recased):
                self._retire(drawn, drawn.element.reason)
        for number, marks in self._marks.items():
            if marks:
                self._mark(Raw(f"#{number}"), number, marks)
        if self._outcome.containers and (buildings := list(map(reference, self._target.model.by_type("IfcBuilding")))):
            self._target.properties(buildings, "ground", READING, {GROUND: float(self._outcome.building.ground_level)})
        return {
            name: {element: amount / sum(own.values()) for element, amount in own.items()}
            for name, own in self._amounts.items()
        }
