"""Dealing members out to two processes, which start from opposite ends of the list."""

from collections.abc import Mapping, Sequence

from design.loadpath.panels import Panel
from design.model.members import Member

_STAIR_M2, _SLOW_M2 = 100.0, 80.0


def _plate_m2(lot: Sequence[Member]) -> float:
    """Roughly how much of it goes to finite elements, which is what takes time."""
    if lot[0].kind == "stair":
        return _STAIR_M2
    panels = [member for member in lot if isinstance(member, Panel) and not member.on_ground and not member.deck]
    return sum(panel.area for panel in panels if not panel.rectangle and panel.material == "concrete")


def in_lots(members: Sequence[Member], floor_of: Mapping[str, Sequence[str]]) -> tuple[list[list[Member]], bool]:
    """A floor is one lot, so that it is analysed once, and the slowest are at the ends. Also tells if two are slow."""
    by_first: dict[str, list[Member]] = {}
    for member in members:
        by_first.setdefault(floor_of[member.id][0] if member.id in floor_of else member.id, []).append(member)
    lots = [(lot[0].kind in ("slab", "stair") and _plate_m2(lot), lot) for lot in by_first.values()]
    slow = [lot for area, lot in sorted(lots, key=lambda pair: -pair[0]) if area >= _SLOW_M2]
    return [*slow[::2], *(lot for area, lot in lots if area < _SLOW_M2), *reversed(slow[1::2])], len(slow) > 1
