"""Pads that only their place shows to be pads."""

from dataclasses import replace

from design.model.building import FOUNDATIONS, Building, Element
from design.model.findings import FindingLog
from design.model.nearby import near_each
from design.model.plan import enclosing_strip


def _could_be_pad(element: Element, ground_level: float) -> bool:
    solid, matter = element.solid, element.matter
    if not solid or not matter or matter.family != "concrete" or element.choices.role:
        return False
    if element.role not in ("load", "slab") or solid.top > ground_level + 0.5:
        return False
    height, plan = solid.top - solid.bottom, enclosing_strip(solid.footprint)
    return height >= 0.2 and max(0.5, 0.6 * height) <= plan.width and plan.length <= min(10 * height, 6.0)


def with_unnamed_pads(building: Building, gap: float, log: FindingLog) -> list[Element]:
    """A squat concrete block in the ground, with a column standing on it and nothing below, is a footing."""
    elements = list(building.elements)
    blocks = [(i, e.solid) for i, e in enumerate(elements) if e.solid and _could_be_pad(e, building.ground_level)]
    uprights = [(e.role, e.solid) for e in elements if e.solid and e.role in ("column", "wall")]
    nearby = near_each([solid for _, solid in blocks], [solid for _, solid in uprights], 0.0, gap)
    for (i, block), near in zip(blocks, nearby, strict=True):
        touching = [uprights[j] for j in near]
        on_top = all(solid.bottom >= block.bottom - 0.01 for _, solid in touching)
        if on_top and any(role == "column" for role, _ in touching):
            elements[i] = replace(elements[i], role="footing", reason="", storey=FOUNDATIONS)
            log.add("role_guessed", [elements[i].guid], f"{elements[i].ifc_class} taken as a footing")
    return elements
