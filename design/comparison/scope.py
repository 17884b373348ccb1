"""What every option must include, and the envelope and finishes that bring a bare frame up to it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from design.container.spans import Rules
from design.container.stairs import design_stair
from design.loadpath.ground import LOWEST_BASEMENT
from design.loadpath.interiors import Interior, face_m2
from design.model.settings import Settings

# Each line of the scope, with its part.
SCOPE = {
    "Foundations": "Foundations",
    "Frame, floors and roof": "Structure",
    "Balconies": "Structure",
    "Stairs": "Structure",
    "Fire protection": "Structure",
    "Outer walls and facing": "Envelope",
    "Insulation": "Envelope",
    "Roof waterproofing": "Envelope",
    "Partitions": "Partitions",
    "Inside wall finish": "Finishes",
    "Ceilings": "Finishes",
    "Floor finish": "Finishes",
    "Painting": "Finishes",
}
FOUNDATIONS, FRAME, BALCONIES, STAIRS, FIRE, OUTER_WALLS = list(SCOPE)[:6]
PARTITIONS = "Partitions"
BY_CODE = {
    "coating.fire": FIRE,
    "cladding.timber": OUTER_WALLS,
    "render.outside": OUTER_WALLS,
    **dict.fromkeys(("insulation.wall", "insulation.roof", "insulation.floor"), "Insulation"),
    "roofing.membrane": "Roof waterproofing",
    "partition.board": PARTITIONS,
    **dict.fromkeys(("lining.wall", "render.inside"), "Inside wall finish"),
    "lining.ceiling": "Ceilings",
    "floor.floating": "Floor finish",
    **dict.fromkeys(("paint.wall", "paint.ceiling"), "Painting"),
}
# What an option has with no line of its own.
INHERENT = {("concrete", FIRE): "by its cover", ("container", PARTITIONS): "box walls"}
_UNDRAWN_WALL, _FLOOR_DEPTH, _SLIGHT_GAP = 0.2, 0.3, 2.0
_GROUND_SLAB, _MESH_KG_M2 = 0.12, 3.2


class Entry(NamedTuple):
    scope: str
    code: str
    quantity: float
    storey: str


class FitOut(NamedTuple):
    """For a building in concrete or steel. `undrawn` says what was allowed for because the model lacks it."""

    entries: tuple[Entry, ...]
    usable_m2: float
    inner_guids: frozenset[str]
    undrawn: tuple[str, ...]


def _open_edge(interior: Interior) -> shapely.Geometry:
    """Of its outline, where neither a wall nor glazing is drawn."""
    drawn = [*(wall.footprint for wall in interior.walls), *(e.solid.footprint for e in interior.glazing if e.solid)]
    bare = interior.outline.boundary.difference(shapely.union_all(shapely.buffer(drawn, 0.7).tolist()))
    parts = shapely.get_parts(
        shapely.line_merge(bare) if not bare.is_empty and bare.geom_type != "LineString" else bare
    )
    return shapely.union_all([part for part in parts if part.length > _SLIGHT_GAP])


def _storey(
    interior: Interior, above: Interior | None, below: Interior | None, ground: float
) -> tuple[dict[str, float], float, float]:
    """Its finishes by code, the outer wall that is not drawn, and its usable floor."""
    edge, outline = _open_edge(interior), interior.outline
    undrawn = float(shapely.length(edge)) * max(interior.height - _FLOOR_DEPTH, 0.0)
    taken = [m.footprint for m in (*interior.walls, *interior.columns, *interior.stairs)]
    usable = outline.difference(shapely.union_all([*taken, shapely.buffer(edge, _UNDRAWN_WALL)])).area
    outer, inner = sum(map(face_m2, interior.outer_walls)) + undrawn, 2 * sum(map(face_m2, interior.partitions))
    roof, soffit = (outline.difference(other.outline).area if other else outline.area for other in (above, below))
    light = sum(face_m2(w) for w in interior.walls if w.material not in ("concrete", "masonry") and not w.bearing)
    found = dict.fromkeys(("render.outside", "insulation.wall"), outer * (interior.level > ground - LOWEST_BASEMENT))
    found |= {"insulation.roof": roof, "roofing.membrane": roof, "insulation.floor": soffit, "partition.board": light}
    found |= {"render.inside": max(outer + inner - 2 * light, 0.0), "paint.wall": outer + inner}
    return found | dict.fromkeys(("lining.ceiling", "paint.ceiling", "floor.floating"), usable), undrawn, usable


def _undrawn(
    interiors: Sequence[Interior], walls: Sequence[float], settings: Settings
) -> Iterator[tuple[str, list[Entry]]]:
    lowest = interiors[0]
    if any(walls):
        yield (
            f"{sum(walls):,.0f} m² of outer wall, in masonry whose weight is not on the frame",
            [Entry(OUTER_WALLS, "masonry.wall", area, own.storey) for own, area in zip(interiors, walls, strict=True)],
        )
    if (bare := lowest.outline.area - sum(panel.area for panel in lowest.floors)) > lowest.outline.area / 2:
        slab = [
            Entry(FRAME, "concrete.slab", bare * _GROUND_SLAB, lowest.storey),
            Entry(FRAME, "rebar.slab", bare * _MESH_KG_M2, lowest.storey),
        ]
        yield f"{bare:,.0f} m² of ground slab, 12 cm thick", slab
    if len(interiors) > 1 and not any(interior.stairs for interior in interiors):
        stairs = (design_stair(round(min(own.height, 6.0), 2), 2.5, Rules.of(settings)) for own in interiors[:-1])
        yield (
            "a steel stair",
            [Entry(STAIRS, "steel.stair", piece.kg, lowest.storey) for stair in stairs for piece in stair.added],
        )


def fit_out(interiors: Sequence[Interior], ground: float, settings: Settings) -> FitOut:
    beside = zip(interiors, [*interiors[1:], None], [None, *interiors], strict=False)
    storeys = [_storey(*three, ground) for three in beside]
    entries = [
        Entry(BY_CODE[code], code, n, own.storey)
        for own, (found, *_) in zip(interiors, storeys, strict=True)
        for code, n in found.items()
    ]
    undrawn = dict(_undrawn(interiors, [storey[1] for storey in storeys], settings) if interiors else ())
    outer, inner = (
        frozenset(guid for own in interiors for wall in getattr(own, key) for guid in wall.guids)
        for key in ("outer_walls", "partitions")
    )
    entries += [entry for own in undrawn.values() for entry in own]
    return FitOut(tuple(entries), sum(storey[2] for storey in storeys), inner - outer, tuple(undrawn))
