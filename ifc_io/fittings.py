"""Doors, windows, railings and fixtures, with their sizes and storeys."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import shapely

from design.loads.words import Vocabulary
from design.model.building import Element, Storey, storey_at
from design.model.cores import shared_out
from design.model.fittings import Fitting, fixtures
from design.model.plan import Array, enclosing_strip
from ifc_io.bodies import UnreadableBodyError
from ifc_io.elements import ElementReader
from ifc_io.entities import Entity, optional, text
from ifc_io.roles import label

_MAY_BE_FIXTURES = ("IfcDistributionElement", "IfcFurnishingElement", "IfcBuildingElementProxy")
_ACCESSORIES = Vocabulary(
    {
        "no": [
            "holder",
            "hole ",
            "counter top",
            "paper",
            "seat ",
            "door ",
            "screen",
            "curtain",
            "cabinet",
            "mirror",
            "tap ",
            "faucet",
            "mixer",
            "robinet",
            "mitigeur",
            "porte ",
            "miroir",
            "partition",
            "paroi",
        ]
    }
)
_HIGHEST_RAILING = 1.2
_GRID, _SNAPPED_RUN = 0.1, 0.12


@cache
def _words() -> Vocabulary:
    return Vocabulary({kind: own.words for kind, own in fixtures().items()})


def _fixture(entity: Entity, reader: ElementReader) -> str | None:
    """By its predefined type, or else by its name. A pipe or a duct that is named after a fixture is not one."""
    holders = [holder for holder in (entity, reader.relations.type.get(entity.id())) if holder is not None]
    types = {word for h in holders for word in (h.is_a().upper(), text(optional(h, "PredefinedType")))}
    if kind := next((kind for kind, own in fixtures().items() if types.intersection(own.types)), None):
        return kind
    name, runs = label(entity, reader.relations), entity.is_a("IfcFlowSegment") or entity.is_a("IfcFlowFitting")
    kind = None if runs or _ACCESSORIES.first(name) else _words().first(name)
    return kind or ("socket" if "IFCOUTLET" in types else None)


def _distinct(rows: Array) -> Array:
    """Once rounded to whole numbers."""
    rows = rows.round()
    rows = rows[np.lexsort(rows.T)]
    return rows[np.append(True, (rows[1:] != rows[:-1]).any(axis=1))]


def _plan_length(edges: Array) -> float:
    """Of a thin body, as half of the way round it in plan. Its many edges are sampled on a grid."""
    flat = _distinct((edges[..., :2] / (_GRID / 4)).reshape(-1, 4)).reshape(-1, 2, 2) * _GRID / 4
    strip = enclosing_strip(shapely.LineString(flat.reshape(-1, 2)).convex_hull.buffer(1e-3))
    if strip.width < 0.35:
        return strip.length
    counts = np.ceil(np.linalg.norm(flat[:, 1] - flat[:, 0], axis=1) / _GRID).astype(int) + 1
    edge = np.repeat(np.arange(len(flat)), counts)
    along = (np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]) / np.maximum(counts[edge] - 1, 1)
    points = flat[edge, 0] + (flat[edge, 1] - flat[edge, 0]) * along[:, None]
    band = shapely.MultiPoint(_distinct(points / _GRID) * _GRID).buffer(_SNAPPED_RUN, 1).simplify(_GRID)
    return max(band.length / 2 - 2 * band.area / band.length * len(shapely.get_parts(band)) - 2 * _GRID, 0.0)


def _size(entity: Entity, kind: str, reader: ElementReader, unit: float) -> tuple[tuple[float, ...], float | None]:
    """Also gives a level within it, if its body was read."""
    if kind in ("door", "window"):
        width, height = (entity.OverallWidth or 0.0) * unit, (entity.OverallHeight or 0.0) * unit
        return ((width, height) if 0.1 < width < 50 and 0.1 < height < 50 else ()), None
    if kind == "railing":
        try:
            parts = [entity, *reader.relations.parts.get(entity.id(), ())]
            if len(edges := np.concatenate([reader.bodies.edges(part) for part in parts])):
                rise = max(float(np.ptp(edges[..., 2])) - _HIGHEST_RAILING, 0.0)
                return (math.hypot(_plan_length(edges), rise),), float(edges[..., 2].min())
        except UnreadableBodyError:
            pass
    return (), None


def read_fittings(
    entities: Sequence[Entity],
    elements: Sequence[Element],
    reader: ElementReader,
    unit: float,
    storeys: Sequence[Storey],
) -> Iterator[Fitting]:
    """The parts of one are not counted again. An override with `role = "ignored"` leaves one out."""
    names, kinds = {storey.name for storey in storeys}, dict[int, str | None]()
    by_class: dict[str, str | None] = {}
    for entity, element in zip(entities, elements, strict=True):
        if element.ifc_class not in by_class:
            by_class[element.ifc_class] = next(
                (w for w in ("door", "window", "railing") if entity.is_a(f"Ifc{w}")), None
            )
        kind = by_class[element.ifc_class]
        if kind is None and element.role in ("ignored", "load") and any(map(entity.is_a, _MAY_BE_FIXTURES)):
            kind = _fixture(entity, reader)
        kinds[entity.id()] = None if element.choices.role == "ignored" else kind
    found = [
        (entity, kind, element)
        for entity, element in zip(entities, elements, strict=True)
        if (kind := kinds[entity.id()]) and not any(kinds.get(up.id()) for up in reader.relations.ancestors(entity))
    ]
    sizes = shared_out(lambda own: _size(*own[:2], reader, unit), found, list(kinds.values()).count("railing") > 3)
    for (entity, kind, element), (size, z) in zip(found, sizes, strict=True):
        if (storey := reader.relations.storey(entity)) not in names:
            z = reader.height_of(entity) if z is None else z
            storey = storey_at(storeys, "slab", z, z - 0.3)
        yield Fitting(element.guid, element.name, kind, storey, size)
