"""Members in the families that the note takes one after another, from the floors down."""

from typing import NamedTuple

from design.container.parts import Part
from design.loadpath.panels import Panel
from design.loads.cases import permanent
from design.model.check import MemberDesign
from design.model.members import Member, Wall
from design.study import Outcome
from outputs.text import KINDS, material_of

_OF_BOXES = {
    "container": "Container walls",
    "slab": "Container floors and roofs",
    "beam": "Container rails",
    "column": "Container posts",
    "stair": "Steel stairs",
}
_BY_MATERIAL = {
    "slab": {"concrete": "Solid slabs", "": "Other floors"},
    "beam": {"concrete": "Concrete beams", "steel": "Steel beams", "composite": "Composite beams", "": "Other beams"},
    "column": {
        "concrete": "Concrete columns",
        "steel": "Steel columns",
        "composite": "Encased columns",
        "": "Other columns",
    },
    "brace": {"": "Braces"},
    "wall": {"concrete": "Concrete walls", "masonry": "Bearing masonry", "": "Other walls"},
    "stair": {"": "Stairs"},
    "footing": {"": "Other foundations"},
}
_BY_METHOD = {
    "pad": "Pad footings",
    "strip": "Strip footings",
    "combined": "Combined footings",
    "raft": "Rafts",
    "parapet": "Parapets",
}
_MAIN_FORCES = "Mu_kNm", "Mu_kNm_per_m", "Nu_kN", "Nu_kN_per_m"


class Family(NamedTuple):
    """`governing` is nearest to failing, or furthest past it. Both are None where no member has a verdict."""

    title: str
    members: list[Member]
    governing: Member | None
    heaviest: Member | None


def _title(member: Member, design: MemberDesign) -> str:
    if isinstance(member, Part):
        return _OF_BOXES[member.kind]
    method = design.method.partition(" ")[0].rstrip(",")
    if method in _BY_METHOD and member.kind in ("footing", "wall"):
        return _BY_METHOD[method]
    if isinstance(member, Panel) and (member.on_ground or member.joists or member.deck):
        return "Slabs on the ground" if member.on_ground else "Joist floors" if member.joists else "Composite slabs"
    if isinstance(member, Wall) and member.material == "masonry" and not member.bearing:
        return "Partitions and infill"
    titles = _BY_MATERIAL[member.kind]
    return titles.get(material_of(member, design), titles[""])


def _family(title: str, members: list[Member], outcome: Outcome) -> Family:
    designs = outcome.designs
    judged = [member for member in members if designs[member.id].utilisation is not None]
    key = next((key for key in _MAIN_FORCES if any(key in designs[member.id].forces for member in judged)), "")

    def load(member: Member) -> tuple[float, float]:
        return round(designs[member.id].forces.get(key, 0.0), 3), round(permanent(outcome.path.totals[member.id]), 3)

    def use(member: Member) -> tuple[object, ...]:
        design = designs[member.id]
        return design.status == "fail", round(design.utilisation or 0.0, 4), load(member)

    return Family(title, members, max(judged, key=use, default=None), max(judged, key=load, default=None))


def families_of(outcome: Outcome) -> list[Family]:
    order, found = {name: i for i, name in enumerate(outcome.storeys)}, dict[tuple[int, str], list[Member]]()
    for member in sorted(outcome.path.members.values(), key=lambda m: (order[m.storey], len(m.id), m.id)):
        found.setdefault((KINDS.index(member.kind), _title(member, outcome.designs[member.id])), []).append(member)
    return [_family(title, members, outcome) for (_, title), members in sorted(found.items())]
