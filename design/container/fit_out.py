"""What a box adds to the bill. The rules of measurement are in docs/containers.md."""

from collections import defaultdict
from collections.abc import Sequence

from design.container.parts import Module, Piece
from design.model.settings import Settings

_WELDED = ("frame", "rail", "stiffener", "racking")
_LINED, _WALL = 0.12, 0.07  # the floor that an outer wall takes, and an inner one
_BOLTED = ("post", "racking", "stair")


def added_steel(pieces: Sequence[Piece], settings: Settings) -> dict[str, float]:
    found: dict[str, float] = defaultdict(float)
    for piece in pieces:
        area, purpose = piece.profile.girth * piece.length, piece.purpose
        found[f"steel.{purpose}"] += piece.kg
        found["coating.paint"] += area
        found["welding"] += piece.length * (purpose in _WELDED)
        found["connections.steel"] += piece.kg * settings.steel.connections_percent / 100 * (purpose in _BOLTED)
        found["coating.fire"] += area * (settings.design.fire_minutes > 0 and purpose in ("post", "rail"))
    return dict(found)


def box_items(module: Module, settings: Settings) -> dict[str, float]:
    box, faces, given = module.box, module.faces, settings.container
    inside = box.area - sum(
        _LINED * face.outer + _WALL * (face.length - face.outer) * (1 - face.cut_share) for face in faces
    )
    lined, outer = sum(face.sheet_m2(box.inside) for face in faces), sum(face.outer_m2 for face in faces)
    bearing = 4 * given.post.profile.girth * box.inside
    bearing += 2 * box.plan.length * (given.top_rail.profile.girth + given.bottom_rail.profile.girth)
    return {
        f"box.{box.type}": 1.0,
        "transport": given.type_of(box.type).modules / 2,
        "craneage": 1.0,
        "locks": 4.0 * bool(box.level),
        "cutting": sum(2 * (cut.width + cut.head - cut.sill) for face in faces for cut in face.cuts),
        "welding": sum(
            face.length - face.outer for face in faces
        ),  # half of a seam at the floor, and of one at the roof
        "coating.paint": outer + module.exposed_m2,
        "coating.fire": bearing * (settings.design.fire_minutes > 0),
        "insulation.wall": outer,
        "insulation.roof": module.exposed_m2,
        "insulation.floor": box.area * module.bare_below,
        "cladding.timber": outer,
        "roofing.membrane": module.exposed_m2,
        "partition.board": module.partitions_m2,
        "lining.wall": lined,
        "lining.ceiling": inside,
        "floor.floating": inside,
        "paint.wall": lined + 2 * module.partitions_m2,
        "paint.ceiling": inside,
    }
