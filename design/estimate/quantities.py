"""What each member adds to the bill. The rules of measurement are in docs/estimate.md."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from design.container.parts import Part
from design.estimate.earthworks import earthworks
from design.loadpath.beam_route import BeamRoute
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.building import FOUNDATIONS
from design.model.check import MemberDesign
from design.model.members import Beam, Brace, Column, Footing, Member, Wall


class Quantity(NamedTuple):
    member: str
    storey: str
    code: str
    quantity: float


def _beam_formwork(beam: Beam, path: LoadPath) -> float:
    route = path.network.routes.get(beam.id)
    bedded = sum(bed.end - bed.start for bed in route.beds) / beam.length if isinstance(route, BeamRoute) else 0.0
    faces = sum((p.end - p.start) * (p.b * (1 - bedded) + 2 * max(p.h - p.flange, 0.0)) for p in beam.pieces)
    return faces * min(beam.volume_m3 / max(beam.gross_m3, 1e-9), 1.0)


@lru_cache(maxsize=256)
def _edge_per_m2(plate: Member) -> float:
    return plate.footprint.length / plate.footprint.area


def formwork_m2(member: Member, path: LoadPath) -> float:
    """Faces in contact with the concrete. Lengths and areas follow the member's volume, so overlaps count once."""
    if isinstance(member, Beam):
        return _beam_formwork(member, path)
    if isinstance(member, Panel):
        edges = _edge_per_m2(member.plate) * member.thickness * member.area
        return edges + (0.0 if member.on_ground else member.net_area)
    if isinstance(member, Column):
        section, drop = member.section, member.drop
        shaft, edges = (
            member.volume_m3 - (drop.volume_m3 if drop else 0.0),
            drop.plan.length * drop.depth if drop else 0.0,
        )
        return edges + shaft * 2 * (section.length + section.width) / (section.length * section.width)
    if isinstance(member, Wall):
        return 2 * member.volume_m3 / max(member.thickness, 0.01)
    if isinstance(member, Footing):
        sides = member.footprint.length * (member.volume_m3 - member.neck_m3) / member.footprint.area
        return 0.0 if "pile" in member.traits else sides + member.neck_formwork_m2
    return max(member.solid.shape.surface_area() - member.footprint.area, 0.0)


def concrete_m3(member: Member, design: MemberDesign) -> float:
    """Its own, or that of the lintels and ring beams built into it."""
    built_in = sum(quantity for code, quantity in design.extras.items() if code.startswith("concrete."))
    return member.volume_m3 * (member.material in ("concrete", "composite")) + built_in


def own_items(member: Member, design: MemberDesign, path: LoadPath) -> Iterator[tuple[str, float]]:
    yield from design.extras.items()
    if isinstance(member, Part):
        return
    yield (
        (f"rebar.{member.kind}", design.rebar_kg)
        if design.bars
        else ("rebar.undesigned", member.volume_m3 * (member.material == "concrete"))
    )
    if isinstance(member, Panel) and (joists := member.joists):
        yield f"blocks.{joists.name}", member.net_area
        yield "concrete.rib", member.net_area * joists.ribs_m3_m2
        yield "concrete.topping", member.net_area * joists.topping
        yield "formwork.slab", formwork_m2(member, path)
    elif isinstance(member, Panel) and member.deck:
        yield "concrete.slab", member.volume_m3
        yield "deck.sheet", member.net_area
        yield "deck.trim", _edge_per_m2(member.plate) * member.area
    elif isinstance(member, Column) and member.material == "composite":
        yield "concrete.column", member.volume_m3
        yield "formwork.column", member.section.outline().length * (member.top - member.bottom)
        yield "steel.section", member.steel_kg
    elif member.material == "concrete" and not isinstance(member, Brace):
        yield f"concrete.{member.kind}", member.volume_m3
        yield f"formwork.{member.kind}", formwork_m2(member, path)
    elif member.material == "steel":
        yield "steel.section", member.steel_kg
    elif isinstance(member, Wall) and member.material == "masonry":
        yield "masonry.wall", member.volume_m3 / max(member.thickness, 0.01)
    elif not isinstance(member, Wall) or member.bearing:
        yield "other.structure", member.volume_m3


def measure(path: LoadPath, designs: Mapping[str, MemberDesign]) -> tuple[Quantity, ...]:
    own = [Quantity(m.id, m.storey, *item) for m in path.members.values() for item in own_items(m, designs[m.id], path)]
    dug = (Quantity(name, FOUNDATIONS, code, volume) for name, code, volume in earthworks(path))
    return tuple(row for row in (*dug, *own) if row.quantity > 1e-6)
