"""A steel column and the concrete that is drawn round it make one composite column."""

from collections.abc import Sequence
from dataclasses import replace

from design.model.building import Element
from design.model.nearby import near_each
from design.model.plan import enclosing_strip
from design.model.solid import Solid

_CASED = 0.75  # of its height: a casing often stops under the beams


def _columns(elements: Sequence[Element], family: str) -> list[tuple[Element, Solid]]:
    own = (e for e in elements if e.role == "column" and "redesigned" not in e.traits)
    return [(e, e.solid) for e in own if e.solid and e.matter and e.matter.family == family]


def _shared_height(a: Solid, b: Solid) -> float:
    return min(a.top, b.top) - max(a.bottom, b.bottom)


def _is_round(casing: Solid, core: Solid) -> bool:
    """Whether it is a rectangular shaft about the same centre, with or without a hole for the steel."""
    outline = casing.footprint.convex_hull
    centred = outline.centroid.distance(core.footprint.envelope.centroid) < 0.03 and outline.contains(core.footprint)
    return centred and outline.area > 0.95 * enclosing_strip(outline).outline().area


def with_casings(elements: Sequence[Element]) -> list[Element]:
    """The steel element takes the whole outline. Concrete that goes on well past the steel stays a column."""
    cores = [(e, solid) for e, solid in _columns(elements, "steel") if e.steel and e.steel.profile.shape == "I"]
    shafts, changed = _columns(elements, "concrete") if cores else [], {}
    for (core, solid), near in zip(
        cores, near_each([s for _, s in cores], [s for _, s in shafts], 0.0, -0.3), strict=True
    ):
        found = [shafts[j] for j in near if _is_round(shafts[j][1], solid)]
        if core.steel and sum(_shared_height(s, solid) for _, s in found) >= _CASED * (solid.top - solid.bottom):
            casing, plan = min(((e, s.footprint.convex_hull) for e, s in found), key=lambda pair: pair[1].area)
            (dx, dy, _), box = core.steel.web, enclosing_strip(plan)
            steel = core.steel._replace(casing=(round(box.extent((dx, dy)), 3), round(box.extent((-dy, dx)), 3)))
            whole = Solid.prism(plan, solid.bottom, solid.top)
            changed[core] = replace(core, solid=whole, matter=casing.matter, steel=steel, drawn_m3=solid.volume)
    cased = [e.solid for e in changed.values() if e.solid]
    for (shaft, solid), near in zip(shafts, near_each([s for _, s in shafts], cased, 0.0, -0.3), strict=True):
        inside = (cased[j] for j in near if solid.footprint.convex_hull.contains(cased[j].footprint.centroid))
        if sum(_shared_height(solid, other) for other in inside) >= 0.9 * (solid.top - solid.bottom):
            changed[shaft] = replace(
                shaft, role="ignored", reason="it cases a steel column, and counts with it", matter=None
            )
    return [changed.get(element, element) for element in elements]
