"""Steelwork by profile and decking by storey, as they are ordered."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from design.container.parts import Part
from design.estimate.quantities import Quantity
from design.loadpath.panels import Panel
from design.model.check import MemberDesign
from design.model.members import Member


class Order(NamedTuple):
    """Like members. `figures` has their quantities by the bill's code, and a few more by name."""

    what: tuple[str, ...]
    figures: Mapping[str, float]


def _orders(groups: Mapping[str, tuple[str, ...]], rows: Sequence[tuple[str, str, float]]) -> list[Order]:
    sums: dict[tuple[str, ...], dict[str, float]] = {what: defaultdict(float) for what in groups.values()}
    for member, code, quantity in rows:
        if member in groups:
            sums[groups[member]][code] += quantity
    return [Order(*entry) for entry in sums.items()]


def steelwork(
    members: Sequence[Member], designs: Mapping[str, MemberDesign], quantities: Sequence[Quantity]
) -> list[Order]:
    """By kind, profile and grade, lightest first. Steel that is no plain bar comes last."""
    groups, rows = {}, [(row.member, row.code, row.quantity) for row in quantities]
    for m in sorted(members, key=lambda m: (not m.steel, m.kind, m.steel.profile.area if m.steel else 0.0)):
        if m.steel:
            groups[m.id] = m.kind, m.steel.profile.name, f"S{m.steel.fy:g}"
            rows.append((m.id, "length", m.steel_kg / m.steel.profile.kg_m))
        elif isinstance(m, Part):
            continue
        elif m.steel_kg:
            groups[m.id] = m.kind, "other", ""
        rows += (m.id, "pieces", 1), (m.id, "studs", designs[m.id].forces.get("studs", 0))
    return _orders(groups, rows)


def added_steel(members: Sequence[Member]) -> list[Order]:
    """What is added to containers, by purpose and profile."""
    pieces = sorted(
        (p for m in members if isinstance(m, Part) for p in m.added), key=lambda p: (p.purpose, p.profile.area)
    )
    rows = [
        (str(i), *row) for i, p in enumerate(pieces) for row in (("length", p.length), (f"steel.{p.purpose}", p.kg))
    ]
    return _orders({str(i): (piece.purpose, piece.profile.name) for i, piece in enumerate(pieces)}, rows)


def decking(
    members: Sequence[Member], designs: Mapping[str, MemberDesign], quantities: Sequence[Quantity]
) -> list[Order]:
    """By storey, sheet and depth of slab."""
    decks = [(m, m.deck) for m in members if isinstance(m, Panel) and m.deck]
    rows = [(row.member, row.code, row.quantity) for row in quantities]
    for panel, _ in decks:
        rows += ((panel.id, "mesh" if "mesh" in bar.role else "bars", bar.mass_kg) for bar in designs[panel.id].bars)
    decks.sort(key=lambda pair: pair[0].top)
    return _orders({panel.id: (panel.storey, deck.name, f"{1000 * deck.h:.0f} mm") for panel, deck in decks}, rows)
