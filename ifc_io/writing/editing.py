"""Changes to an element of the model. It keeps its GlobalId, class, name and place in the file."""

from collections import Counter

import numpy as np

from design.model.solid import Solid
from ifc_io.bodies import body_items
from ifc_io.entities import Entity, optional
from ifc_io.placement import Placements
from ifc_io.writing.geometry import body, outline
from ifc_io.writing.step import Raw, enum, reference
from ifc_io.writing.target import Target

_SOLID = ("Body", "Body-Fallback", "Body-FallBack", "Facetation", "Box", None, "")


class Editor:
    def __init__(self, target: Target) -> None:
        self._target, self._step, self._placements = target, target.step, Placements()
        self._left: Counter[int] = Counter()

    def _local(self, entity: Entity, solid: Solid) -> Solid:
        """In its own axes, so that its openings and parts stay where they are."""
        target = self._target
        try:
            matrix = np.linalg.inv(self._placements.matrix(entity.ObjectPlacement)) @ target.to_model
        except NotImplementedError:
            self._step.change(entity, ObjectPlacement=target.placement(np.zeros(3)))
            return solid
        return solid.moved(matrix * target.unit)

    def _represent(self, entity: Entity, name: str, kind: str, items: list[Raw]) -> None:
        """The old representations are written over, since IFC allows none that is unused."""
        shape, target = entity.Representation, self._target
        old = [own for own in optional(shape, "Representations") or () if own[1] in _SOLID]
        if old and len(shape.ShapeOfProduct) - self._left[shape.id()] == 1:
            if all(len(own.OfProductRepresentation) == 1 for own in old):
                for own in old:
                    self._step.change(own, RepresentationIdentifier=name, RepresentationType=kind, Items=items)
                return
        elif old:
            self._left[shape.id()] += 1
        new = target.representation(kind, items, name)
        self._step.change(entity, Representation=self._step.add("IfcProductDefinitionShape", None, None, [new]))

    def keep_colour(self, entity: Entity, items: list[Raw]) -> None:
        drawn = body_items(entity)
        drawn = drawn[0][0][1][3] if drawn and drawn[0].is_a("IfcMappedItem") else drawn
        for styled in drawn[0].StyledByItem[:1] if drawn else ():
            for item in items:
                self._step.add("IfcStyledItem", item, styled[1], None)

    def _forget_quantities(self, entity: Entity) -> None:
        links = (own for own in entity.IsDefinedBy if own.is_a("IfcRelDefinesByProperties"))
        self._step.detach(
            entity, (own for own in links if hasattr(own[5], "is_a") and own[5].is_a("IfcElementQuantity"))
        )

    def reshape(self, entity: Entity, solid: Solid) -> None:
        kind, items = body(self._local(entity, solid), self._target)
        self._represent(entity, "Body", kind, items)
        self.keep_colour(entity, items)
        self._forget_quantities(entity)
        for layer in self._target.relations.parts.get(entity.id(), ()):
            if layer.is_a("IfcBuildingElementPart"):
                self.empty(layer, None)

    def empty(self, entity: Entity, solid: Solid | None) -> None:
        """Only its outline in plan is left."""
        if body_items(entity):
            self._represent(entity, "FootPrint", *outline(solid and self._local(entity, solid), self._target))
        self._forget_quantities(entity)

    def make_of(self, entity: Entity, material: Raw) -> None:
        self._step.detach(entity, (own for own in entity.HasAssociations if own.is_a("IfcRelAssociatesMaterial")))
        self._target.make_of(reference(entity), material, lasting=True)

    def material_of(self, entity: Entity) -> Entity | None:
        relations = self._target.relations
        holders = (entity, relations.type.get(entity.id()), relations.parent.get(entity.id()))
        return next((relations.material[own.id()] for own in holders if own and own.id() in relations.material), None)

    def thickened(self, entity: Entity, core: float, more: float) -> Raw | None:
        """Its layers, with more in the one nearest the core's thickness. None if it has no layers."""
        if (found := self.material_of(entity)) is None:
            return None
        unit, step = self._target.unit, self._step
        layer_set = optional(found, "ForLayerSet") or found
        if not (layers := optional(layer_set, "MaterialLayers")) or abs(more) < 1e-4:
            return None
        main = min(layers, key=lambda layer: abs(layer[1] * unit - core))
        depth = max(main[1] + more / unit, 0.001 / unit)
        copies = [
            step.named("IfcMaterialLayer", Material=own[0], LayerThickness=depth if own == main else own[1])
            for own in layers
        ]
        name = layer_set[1]
        new = step.named("IfcMaterialLayerSet", MaterialLayers=copies, LayerSetName=name)
        if found is layer_set:
            return new
        values = {"LayerSetDirection": enum(found[1]), "DirectionSense": enum(found[2])}
        return step.named("IfcMaterialLayerSetUsage", ForLayerSet=new, OffsetFromReferenceLine=found[3], **values)
