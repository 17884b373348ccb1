"""A building redrawn in concrete: its floors, and the steel or timber that holds them. Masonry stays."""

from collections.abc import Iterator
from dataclasses import replace

from design.loadpath.ordering import reached
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath, trace_loads
from design.loads.catalogue import Catalogue
from design.model.building import Building, Element
from design.model.findings import FindingLog
from design.model.members import Beam, Column, Member
from design.model.plan import stepped
from design.model.settings import Settings
from design.model.solid import Solid
from design.options.elements import redrawn, to_redraw

_SLAB, _BEAM, _COLUMN = 0.15, (0.2, 0.3), 0.25


def _is_concrete(element: Element) -> bool:
    return not element.matter or (element.matter.family == "concrete" and element.choices.system != "deck")


def _to_recast(path: LoadPath) -> list[Member]:
    """Level floors above the ground, and the bars under them."""
    floors = [m for m in path.members.values() if isinstance(m, Panel) and m.level and not m.on_ground]
    under = map(path.members.get, sorted(reached(path.passed, (floor.id for floor in floors))))
    bars = [m for m in under if isinstance(m, Beam | Column) and m.material not in ("concrete", "masonry")]
    return [*dict.fromkeys(floor.plate for floor in floors if floor.material != "concrete"), *bars]


def _bodies(member: Member, elements: dict[str, Element]) -> Iterator[tuple[str, Solid]]:
    """A first size for each of its elements, with its top where it was."""
    for guid, solid in ((guid, own) for guid in member.guids if (own := elements[guid].solid)):
        if isinstance(member, Column):
            sides = (stepped(max(side, _COLUMN)) for side in (member.section.length, member.section.width))
            yield guid, Solid.prism(member.section.resized(*sides).outline(), solid.bottom, solid.top)
        elif isinstance(member, Beam) and abs(member.soffits[0] - member.soffits[1]) < 0.1:
            plan = solid.footprint.convex_hull if len(member.legs) == 1 else solid.footprint
            plan = plan.buffer(max(_BEAM[0] - member.width, 0.0) / 2, join_style="mitre")
            yield guid, Solid.prism(plan, solid.top - stepped(max(solid.top - solid.bottom, _BEAM[1])), solid.top)
        elif member.kind == "slab":
            yield guid, Solid.prism(solid.footprint, min(solid.bottom, solid.top - _SLAB), solid.top)


def concrete(building: Building, catalogue: Catalogue, settings: Settings) -> tuple[Building, Settings]:
    """Sloping roofs and their supports stay as they are drawn. Braces go with the steel frame that they held."""
    if settings.slabs.system == "deck":
        settings = settings.model_copy(update={"slabs": settings.slabs.model_copy(update={"system": "solid"})})
    if all(_is_concrete(e) for e in building.elements if e.role in ("slab", "beam", "column")):
        return replace(building, option="concrete"), settings
    path, log = trace_loads(building, catalogue, settings, FindingLog()), FindingLog()
    elements, matter = to_redraw(path), catalogue.materials["concrete"].matter
    drawn, members = dict(elements), _to_recast(path)
    members += dict.fromkeys(
        m.plate for m in path.members.values() if isinstance(m, Panel) and m.deck and m.plate not in members
    )
    for member in members:
        for guid, solid in _bodies(member, drawn):
            old = drawn[guid]
            choices = old.choices._replace(system=None, material=None, profile=None)
            traits = old.traits | {"recast"}
            elements[guid] = redrawn(old, solid=solid, matter=matter, steel=None, traits=traits, choices=choices)
            log.add("recast", [guid], "composite" if member.material == "concrete" else member.material)
    recast = {member.id for member in members}
    for brace in (m for m in path.members.values() if m.kind == "brace" and recast.issuperset(path.passed[m.id])):
        for guid in brace.guids:
            elements[guid] = replace(
                elements[guid], role="ignored", reason="the concrete frame needs no brace", matter=None
            )
    findings = (*building.findings, *log.findings())
    return replace(building, elements=tuple(elements.values()), findings=findings, option="concrete"), settings
