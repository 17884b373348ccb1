"""What each member adds to the bill. The rules of measurement are in docs/estimate.md."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import shapely

from design.loadpath.beam_route import BeamRoute
from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.seats import is_raft
from design.model.building import FOUNDATIONS
from design.model.check import MemberDesign
from design.model.members import Beam, Column, Footing, Member, Wall

BLINDING_M = 0.05
WORKING_SPACE_M = 0.25
_KG_PER_KN = 1000 / 10  # unit weights in the catalogue take g as 10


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


def formwork_m2(member: Member, path: LoadPath) -> float:
    """Faces in contact with the concrete. Lengths and areas follow the member's volume, so overlaps count once."""
    if isinstance(member, Beam):
        return _beam_formwork(member, path)
    if isinstance(member, Panel):
        edges = member.plate.footprint.length * member.thickness * member.area / member.plate.footprint.area
        return edges + (0.0 if member.on_ground else member.net_area)
    if isinstance(member, Column):
        section = member.section
        return member.volume_m3 * 2 * (section.length + section.width) / (section.length * section.width)
    if isinstance(member, Wall):
        return 2 * member.volume_m3 / max(member.thickness, 0.01)
    if isinstance(member, Footing):
        sides = member.footprint.length * (member.volume_m3 - member.neck_m3) / member.footprint.area
        return 0.0 if "pile" in member.traits else sides + member.neck_formwork_m2
    return max(member.solid.shape.surface_area() - member.footprint.area, 0.0)


def steel_kg(member: Member) -> float:
    return member.weight_kN * _KG_PER_KN if member.material == "steel" else 0.0


def concrete_m3(member: Member, design: MemberDesign) -> float:
    """Its own, or that of the lintels and ring beams built into it."""
    built_in = sum(quantity for code, quantity in design.extras.items() if code.startswith("concrete."))
    return member.volume_m3 * (member.material == "concrete") + built_in


def own_items(member: Member, design: MemberDesign, path: LoadPath) -> Iterator[tuple[str, float]]:
    yield from design.extras.items()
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
    elif member.material == "concrete":
        yield f"concrete.{member.kind}", member.volume_m3
        yield f"formwork.{member.kind}", formwork_m2(member, path)
    elif member.material == "steel":
        yield "steel.section", steel_kg(member)
    elif isinstance(member, Wall) and member.material == "masonry":
        yield "masonry.wall", member.volume_m3 / max(member.thickness, 0.01)
    elif not isinstance(member, Wall) or member.bearing:
        yield "other.structure", member.volume_m3


def _earthworks(path: LoadPath) -> Iterator[Quantity]:
    level = path.network.ground.level
    grounded = [path.members[name] for name in sorted(path.received(GROUND))]
    floors = [member for member in grounded if isinstance(member, Panel)]
    sunk = [floor for floor in floors if floor.top < level - 0.5 or is_raft(floor)]
    for floor in sunk:
        blinding = floor.area * BLINDING_M * is_raft(floor)
        yield Quantity(floor.id, FOUNDATIONS, "excavation.bulk", floor.area * max(level - floor.bottom, 0.0) + blinding)
        yield Quantity(floor.id, FOUNDATIONS, "blinding", blinding)
    footings = [member for member in grounded if isinstance(member, Footing) and "pile" not in member.traits]
    plans = [footing.footprint for footing in footings]
    pits, beds = (shapely.buffer(plans, margin, join_style="mitre") for margin in (WORKING_SPACE_M, BLINDING_M))
    tree, basements = shapely.STRtree(pits), shapely.STRtree([floor.footprint for floor in sunk])
    for i, footing in enumerate(footings):
        pit, bed = pits[i], beds[i]
        # Ground that an earlier pit at about the same depth has opened is not dug twice.
        for j in sorted(tree.query(pit).tolist()):
            if j < i and abs(footings[j].bottom - footing.bottom) < 0.5:
                pit, bed = pit.difference(pits[j]), bed.difference(beds[j])
        start = min(
            [level, *(sunk[j].bottom for j in basements.query(plans[i], "intersects") if sunk[j].top > footing.bottom)]
        )
        dug, blinding = pit.area * max(start - footing.bottom + BLINDING_M, 0.0), bed.area * BLINDING_M
        carried = (path.members[name] for name in path.received(footing.id) if name)
        stubs = sum(
            m.volume_m3 * max(min(start, m.top) - m.bottom, 0.0) / (m.top - m.bottom)
            for m in carried
            if m.kind != "slab"
        )
        yield Quantity(footing.id, FOUNDATIONS, "excavation.footing", dug)
        yield Quantity(footing.id, FOUNDATIONS, "blinding", blinding)
        yield Quantity(footing.id, FOUNDATIONS, "backfill", dug - blinding - footing.volume_m3 - stubs)


def measure(path: LoadPath, designs: Mapping[str, MemberDesign]) -> tuple[Quantity, ...]:
    own = [Quantity(m.id, m.storey, *item) for m in path.members.values() for item in own_items(m, designs[m.id], path)]
    return tuple(row for row in (*_earthworks(path), *own) if row.quantity > 1e-6)
