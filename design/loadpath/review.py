"""Findings that can only be seen once the load path is known."""

import math
from collections.abc import Container, Iterator, Sequence

import shapely

from design.loadpath.beam_route import BeamRoute
from design.loadpath.floor_supports import WIDE_GAP
from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.ribs import has_joists
from design.loadpath.seats import is_lining
from design.loadpath.trusses import truss_bars
from design.loads.cases import permanent
from design.model.findings import FindingLog
from design.model.members import Column, Footing, Member, Wall
from design.model.nearby import near_each

_FAR = 6.0
_SLIP = 0.005
_PLANTED_SHARE = 0.25
_STOREY = 2.0
_TWISTING_ARM = 0.3


def is_fixed_cantilever(route: object) -> bool:
    """Whether a beam is held at one place only, which must then resist its moment."""
    if not isinstance(route, BeamRoute) or route.beds or len(route.runs[0].rests) > 1:
        return False
    return route.runs[0].end - route.runs[0].start > 0


def cut_off(path: LoadPath) -> set[str]:
    """Members with no way to the ground."""
    return set(path.members) - path.leading_to([GROUND]) | set(path.flows.stranded) if path.flows.stranded else set()


def _is_offset(column: Column, seat: Member) -> bool:
    return isinstance(seat, Column) and math.dist(column.foot, seat.head) > max(0.05, seat.section.length / 3)


def twisted_by(name: str, path: LoadPath) -> dict[str, str]:
    below = [target for target, loads in path.passed[name].items() if target != GROUND and permanent(loads.total) > 0]
    # With no floor to take it out, the moment goes on down a column and into its footing.
    for target in below:
        if path.members[target].kind == "column":
            onward = (seat for seat in path.passed[target] if seat != GROUND and seat not in below)
            below += [seat for seat in onward if path.members[seat].kind == "footing" or len(path.received(seat)) == 1]
    return dict.fromkeys(below, f"{name} overhangs it with no span behind, and that moment is not checked")


def _idle_under_decks(path: LoadPath) -> Iterator[str]:
    decks = [m for m in path.members.values() if isinstance(m, Panel) and m.deck]
    idle = [m for m in path.members.values() if m.kind == "column" and not path.received(m.id)] if decks else []
    for column, near in zip(idle, near_each(idle, decks, 0.0, WIDE_GAP), strict=True):
        if any(decks[j].bottom > column.bottom + WIDE_GAP for j in near):
            yield column.id


def doubts(path: LoadPath, designed: Container[str]) -> dict[str, str]:
    """Members under an action that no design passes on to them. Those `designed` pass on their own moments."""
    found: dict[str, str] = {}
    for name, member in path.members.items():
        if isinstance(member, Panel) and member.pattern and member.pattern.unbalanced > _TWISTING_ARM:
            below = [target for target in path.passed[name] if target != GROUND]
            # A timber roof is drawn without its trusses, whose ties take the thrust.
            if member.leans and member.material == "concrete":
                found |= dict.fromkeys(
                    below, f"the roof slope {name} pushes it sideways, and that thrust is not checked"
                )
            elif not member.leans and name not in designed:
                found |= twisted_by(name, path)
        if isinstance(member, Panel) and member.on_ground and has_joists(member.plate) and not member.choices.on_ground:
            found[name] = "its joists reach no walls or beams, so it was taken as lying on the ground"
        if isinstance(member, Column) or (isinstance(member, Wall) and member.bearing):
            for lining in (own for own in path.passed[name] if own != GROUND and is_lining(path.members[own])):
                found[name] = f"it stands on {lining}, which is only a lining"
    found |= dict.fromkeys(
        _idle_under_decks(path), "the deck over it spans past it, and what it would take is not found"
    )
    bars = truss_bars(list(path.members.values()))
    found |= dict.fromkeys(bars, "it is part of a truss, whose axial forces are not found")
    found |= dict.fromkeys(path.network.hung, "it has no support below, and hangs from what it touches")
    return found | dict.fromkeys(cut_off(path), "its load does not reach the ground")


def _is_planted(member: Member, below: Sequence[Member], path: LoadPath) -> bool:
    bears = isinstance(member, Column) or (isinstance(member, Wall) and path.carries_floors(member.id))
    if not bears or member.id in path.network.hung:
        return False
    floors = [m.id for m in below if m.kind == "beam" or (isinstance(m, Panel) and not m.on_ground)]
    loads = {target: abs(permanent(own.total)) for target, own in path.passed[member.id].items()} if floors else {}
    return bool(floors) and sum(map(loads.__getitem__, floors)) >= _PLANTED_SHARE * sum(loads.values())


def _review_roof(path: LoadPath, log: FindingLog) -> None:
    """Columns that rise a storey above every floor and roof, whether or not beams join their heads."""
    covers = (e for e in path.elements if e.role == "slab" or (e.role == "load" and "roof" in e.traits))
    highest = max((cover.solid.top for cover in covers if cover.solid), default=path.network.ground.level)
    bare = [m for m in path.members.values() if m.kind == "column" and m.top > highest + _STOREY]
    if len(bare) >= 3:
        log.add("no_roof", (guid for column in bare for guid in column.guids))


def _review_panel(panel: Panel, log: FindingLog) -> None:
    if panel.on_ground and panel.choices.on_ground is None:
        log.add("slab_on_ground", panel.guids, member=panel.id)
    if (box := panel.rectangle) and len(box.bearing) == 2 and not box.is_held_aside and not panel.choices.span:
        log.add("one_way", panel.guids, member=panel.id)
    if panel.pattern and panel.pattern.farthest > _FAR:
        log.add("far_from_support", panel.guids, f"{_FAR:g} m", panel.id)
    if panel.pattern and panel.pattern.unbalanced > _TWISTING_ARM:
        log.add("roof_thrust" if panel.leans else "twisted_support", panel.guids, "slab", panel.id)


def _review_gaps(path: LoadPath, log: FindingLog) -> None:
    members = path.members
    uppers = [member for member in members.values() if member.kind in ("beam", "column", "wall")]
    pairs = [(upper, members[target]) for upper in uppers for target in path.passed[upper.id] if target != GROUND]
    in_plan = shapely.distance([a.footprint for a, _ in pairs], [b.footprint for _, b in pairs])
    for (upper, lower), distance in zip(pairs, in_plan.tolist(), strict=True):
        through_floor = upper.kind == "wall" and lower.kind in ("wall", "beam")
        proposed = isinstance(lower, Footing) and lower.under
        if not proposed and (distance > _SLIP or (upper.bottom - lower.top > _SLIP and not through_floor)):
            log.add("gap_bridged", upper.guids)


def review(path: LoadPath, log: FindingLog) -> None:
    for name in cut_off(path):
        log.add("unsupported", path.guids_of(name), path.members[name].kind)
    for name, member in path.members.items():
        below = [path.members[target] for target in path.passed[name] if target != GROUND]
        if isinstance(member, Panel):
            _review_panel(member, log)
        elif is_fixed_cantilever(path.network.routes.get(name)):
            log.add("twisted_support", member.guids, "beam", name)
        elif _is_planted(member, below, path):
            log.add("planted", member.guids, "column" if isinstance(member, Column) else "bearing wall", name)
        if isinstance(member, Column) and below and _is_offset(member, below[0]):
            log.add("column_offset", member.guids, member=name)
    for name, loads in path.received(GROUND).items():
        if permanent(loads.total) < -0.5:
            log.add("uplift", path.guids_of(name), member=name)
    for grillage in path.network.grillages:
        log.add("grillage", (guid for name in grillage.routes for guid in path.members[name].guids))
    for ring in path.flows.rings:
        log.add("circular_support", (guid for name in ring for guid in path.members[name].guids))
    _review_gaps(path, log)
    _review_roof(path, log)
