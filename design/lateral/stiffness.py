"""The frame of a building, and its stiffness at the members' present sizes."""

import math

import numpy as np

from design.analysis.frame import BASE, Frame, rectangle_torsion
from design.codes.ec6.walls import USUAL_FK_MPA
from design.lateral.beams import Beams
from design.lateral.floors import Floors
from design.lateral.skeleton import Part, Skeleton
from design.lateral.uprights import Uprights
from design.loadpath.path import LoadPath
from design.loadpath.review import cut_off
from design.model.members import Beam, Column, Member, Wall
from design.model.plan import Array
from design.model.steel import Steel

_OVER_SHEAR_MODULUS = 2.4
_MODULI = {"steel": 210e6, "timber": 11e6}
# Walls are not designed for the bending that the frame would give them out of their plane, so little of it is counted.
_OUT_OF_PLANE = 0.1
_TIE = 1e9


def build_skeleton(path: LoadPath, gap: float, footing_top: float, rigid_steel: bool) -> Skeleton:
    loose = cut_off(path) | path.network.hung
    # A proposed tie beam is a tie alone: the frame does not lean on it.
    ties = {
        m.id for m in path.members.values() if m.kind == "beam" and m.proposed and path.network.ground.is_low(m.top)
    }
    members = [member for member in path.members.values() if member.id not in loose and member.id not in ties]
    skeleton, floors = Skeleton(rigid_steel=rigid_steel), Floors(members, path)
    uprights = Uprights(skeleton, floors, path, gap, footing_top)
    uprights.add(members)
    Beams(skeleton, floors, uprights, path).add(members)
    return skeleton


def _sides(part: Part, member: Member) -> tuple[float, float]:
    """Along the bar's y and z."""
    if isinstance(member, Column):
        return member.section.length, member.section.width
    if isinstance(member, Wall):
        return (part.plan.length, member.thickness) if part.kind == "pier" else (member.thickness, part.reach[0])
    assert isinstance(member, Beam)
    piece = member.piece_over(*part.reach) if part.kind == "beam" else member.pieces[0]
    return piece.b, piece.h


def _steel_section(part: Part, steel: Steel, flat: bool, concrete: float) -> list[float]:
    """A casing counts for half in bending. Beams have no help from their slab."""
    profile, e, (along, across) = steel.profile, _MODULI["steel"], steel.casing or (0.0, 0.0)
    strong, weak = e * profile.y.inertia, e * profile.z.inertia
    if part.kind == "column":
        strong, weak = (
            own + concrete * a**3 * b / 24 for own, a, b in ((strong, along, across), (weak, across, along))
        )
        area = e * profile.area + concrete * max(along * across - profile.area, 0.0) / 2
        return [area, e / 2.6 * profile.torsion, strong, 0.0, weak, 0.0]
    bent = (weak if steel.on_its_side else strong) * (part.kind == "beam")
    return [0.0 if flat else e * profile.area, 0.0, 0.0, 0.0, bent, 0.0]


def _section(part: Part, member: Member, length: float, flat: bool, concrete: float, cracked: float) -> list[float]:
    if member.steel:
        return _steel_section(part, member.steel, flat, concrete)
    (y, z), cast = _sides(part, member), member.material == "concrete"
    masonry = 1e6 * (getattr(member, "fk_MPa", None) or USUAL_FK_MPA)
    e = concrete if cast else _MODULI.get(member.material, masonry)
    if part.kind == "brace" or (part.kind == "column" and not cast):
        return [e * max(member.volume_m3 / length, 1e-5), 0.0, 0.0, 0.0, 0.0, 0.0]
    area, twist, inertias = y * z, rectangle_torsion(y, z), np.array([z * y**3, y * z**3]) / 12
    if isinstance(member, Column) and member.shape == "round":
        area, twist, inertias = area * math.pi / 4, math.pi * y**4 / 32, inertias * 3 * math.pi / 16
    elif isinstance(member, Column) and member.shape == "other":
        fill = min(member.volume_m3 / length / area, 1.0)
        area, twist, inertias = area * fill, twist * fill**3, inertias * fill
    g, bent = cracked * e / _OVER_SHEAR_MODULUS, cracked * e * inertias
    if part.kind == "pier":
        # A pier's share of the bending of a core is its axial force, which cracks as bending does.
        # Its ends are rigid in bending alone: it stretches and shears over its whole height.
        free = length / (length + sum(part.reach))
        return [
            free * cracked * e * area,
            free * g * twist,
            bent[0],
            free * g * area / 1.2,
            free * _OUT_OF_PLANE * bent[1],
            0.0,
        ]
    shear = g * area / 1.2 * (part.kind == "lintel")
    return [0.0 if flat else e * area, g * twist, 0.0 if flat else bent[0], 0.0, bent[1], shear]


def frame_of(skeleton: Skeleton, centres: Array, path: LoadPath, modulus_MPa: float, cracked: float) -> Frame:
    nodes, parts, ties = skeleton.nodes, skeleton.parts, skeleton.ties
    floors, ends = np.array([node.floor for node in nodes]), np.array([part.nodes for part in parts])
    held = np.repeat((floors == BASE)[:, None], 3, axis=1)
    held[:, 0] |= [node.propped for node in nodes]
    held[sorted(skeleton.pinned), 1:] = False
    places = np.array([(*node.at, node.z) for node in nodes])
    points = np.concatenate([np.array([part.ends for part in parts]), places[ends, 2:]], axis=2)
    points[:, :, 2] += np.array([part.reach if part.kind == "pier" else (0.0, 0.0) for part in parts]) * (1, -1)
    sides = np.array([(*part.plan.direction, 0.0) for part in parts])
    lying = np.array([part.kind not in ("column", "pier") for part in parts])
    sides[lying] = sides[lying][:, (1, 0, 2)] * (-1, 1, 1)
    lengths, flat = np.linalg.norm(points[:, 1] - points[:, 0], axis=1), floors[ends[:, 0]] == floors[ends[:, 1]]
    sections = [
        _section(part, path.members[part.member], length, level, 1000 * modulus_MPa, cracked)
        for part, length, level in zip(parts, lengths.tolist(), flat.tolist(), strict=True)
    ]
    return Frame(
        centres,
        places,
        floors,
        held,
        ends,
        points,
        sides,
        np.array(sections),
        np.array([tie.nodes for tie in ties], dtype=int).reshape(-1, 2),
        np.array([tie.rows for tie in ties]).reshape(-1, 2, 3),
        np.full(len(ties), _TIE),
    )
