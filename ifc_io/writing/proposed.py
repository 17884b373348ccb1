"""New elements, for the members that are in no model."""

from collections.abc import Iterator

import numpy as np

from design.container.parts import Module
from design.model.boxes import FLOOR_ZONE
from design.model.members import Footing, Member
from design.model.plan import Strip
from design.model.solid import Solid
from design.model.steel import Steel
from ifc_io.writing.geometry import body
from ifc_io.writing.step import Raw, enum
from ifc_io.writing.target import Target, label

_CLASSES = {
    "slab": ("IfcSlab", "FLOOR"),
    "beam": ("IfcBeam", "BEAM"),
    "column": ("IfcColumn", "COLUMN"),
    "brace": ("IfcMember", "BRACE"),
    "wall": ("IfcWall", "STANDARD"),
    "stair": ("IfcStair", "NOTDEFINED"),
    "footing": ("IfcFooting", "PAD_FOOTING"),
    "container": ("IfcBuildingElementProxy", "NOTDEFINED"),
}


def class_of(member: Member) -> tuple[str, str]:
    if isinstance(member, Footing) and "raft" in member.traits:
        return "IfcFooting", "NOTDEFINED"
    if isinstance(member, Footing) and (len(member.legs) > 1 or " strip " in member.name):
        return "IfcFooting", "STRIP_FOOTING"
    return _CLASSES[member.kind]


def material_name(steel: Steel | None, family: str) -> str:
    return f"Steel S{steel.fy:g}" if steel else "Steel" if family == "steel" else "Reinforced concrete"


def add_element(kind: tuple[str, str | None], guid: str, solid: Solid, target: Target, **values: object) -> Raw:
    """`kind` is its class and predefined type."""
    origin, shift = np.round(solid.bounds[:3], 3), np.eye(4)
    shift[:3, 3] = -origin
    form = kind[1] and enum(kind[1])
    return target.identified(
        kind[0],
        guid,
        ObjectPlacement=target.placement(origin),
        Representation=target.shape(*body(solid.moved(shift), target)),
        PredefinedType=form,
        ShapeType=form,
        **{key: label(value) if isinstance(value, str) else value for key, value in values.items()},
    )


def _cuts(module: Module) -> Iterator[Solid]:
    floor = module.box.bottom + FLOOR_ZONE
    for line, face in zip(module.box.lines(), module.faces, strict=True):
        for cut in face.cuts:
            plan = Strip(line.at(cut.start, 0.03), line.at(cut.end, 0.03), 0.08).outline()
            yield Solid.prism(plan, floor + cut.sill, floor + cut.head)


def add_cuts(box: Raw, name: str, module: Module, target: Target) -> None:
    for number, cut in enumerate(_cuts(module)):
        guid = target.identities.lasting("cut", name, number)
        opening = add_element(("IfcOpeningElement", "OPENING"), guid, cut, target)
        values = {"RelatingBuildingElement": box, "RelatedOpeningElement": opening}
        target.rooted("IfcRelVoidsElement", ("void", name, number), True, **values)
