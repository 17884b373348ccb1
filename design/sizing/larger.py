"""The least growth that lets a failing member pass, with all the others as they are."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, takewhile

from design.loadpath.panels import Panel
from design.loadpath.seats import is_raft
from design.model.check import MemberDesign
from design.model.joists import JOIST_TYPES
from design.model.members import Beam, Column, Member, Stair, Wall
from design.model.plan import STEP, stepped
from design.sizing.profiles import Trial
from design.sizing.sections import Sides, beam_of, column_of, stair_of, wall_of

LARGEST = {
    "slab": 0.6,
    "deck": 0.25,
    "ground slab": 0.25,
    "raft": 2.0,
    "stair": 0.4,
    "wall": 0.6,
    "column": 1.5,
    "beam width": 0.8,
    "beam depth": 1.5,
}
SLIMMEST_BEAM = 3.5  # depth over width
# Laps double a column's steel, so one that is sized is given no more than this percentage.
_MOST_COLUMN_STEEL = 3.0
_MOST_AXIAL = 0.95  # of an earthquake code's limit, since a member that grows draws more
_MOST_FOR_A_LINTEL = 0.1  # past this, it is the opening that should change
_WEB_CHECKS = ("Anchorage", "End strut", "Room for bars", "Torsion with shear", "Tie")


def steps_above(size: float, most: float) -> Iterator[float]:
    first = stepped(size + 0.002)
    return takewhile(lambda step: step <= most + 1e-6, (round(first + i * STEP, 2) for i in count()))


def is_sound(design: MemberDesign) -> bool:
    crowded = any(check.name == "Reduced axial force" and check.ratio > _MOST_AXIAL for check in design.checks)
    return design.status != "fail" and not crowded and design.forces.get("steel_percent", 0.0) <= _MOST_COLUMN_STEEL


def _columns(column: Column) -> Iterator[Column]:
    """The narrow side first, then both in turn."""
    length, width = column.section.length, column.section.width
    if column.shape == "other":
        length, width = stepped(length), stepped(width)
        yield column_of(column, length, width)
    while width < LARGEST["column"]:
        if column.shape == "round" or length < width + 0.002:
            length = stepped(length + 0.002)
            width = length if column.shape == "round" else stepped(width)
            yield column_of(column, length, width)
            if column.shape == "round":
                continue
        length, width = stepped(length), stepped(width + 0.002)
        yield column_of(column, length, width)


def _larger(member: Member) -> Iterator[Member]:
    if isinstance(member, Panel) and member.joists:
        yield from (
            member.with_section(member.joists._replace(name=name)) for name in JOIST_TYPES if name > member.joists.name
        )
    elif isinstance(member, Panel) and (deck := member.deck):
        depths = (round(deck.h + more / 100, 3) for more in range(1, round(100 * (LARGEST["deck"] - deck.h)) + 1))
        yield from (member.with_section(deck._replace(h=h)) for h in depths)
    elif isinstance(member, Panel):
        kind = "raft" if is_raft(member) else "ground slab" if member.on_ground else "slab"
        yield from map(member.with_section, steps_above(member.thickness, LARGEST[kind]))
    elif isinstance(member, Column):
        yield from _columns(member)
    elif isinstance(member, Stair):
        thinnest = min(filter(None, (member.steps.waist, member.steps.landing)))
        yield from (stair_of(member, h) for h in steps_above(max(thinnest, 0.05), LARGEST["stair"]))


def _failing_section(beam: Beam, design: MemberDesign) -> Sides:
    if design.governing and design.governing.name in ("Least width", "Least depth"):
        sections = [(piece.b, piece.h) for piece in beam.pieces]
        return min(sections, key=lambda s: s[1] if "depth" in design.reason else (min(s[0], 1.2 * s[0] / s[1]), s[0]))
    pieces = [beam.piece_over(at - 0.3, at + 0.3) for at in design.failing_at] or beam.pieces
    return min(((piece.b, piece.h) for piece in pieces), key=lambda sides: sides[0] * sides[1] ** 3)


def _larger_beam(beam: Beam, design: MemberDesign, trial: Trial) -> Beam | None:
    """A step at a time, on its weakest section that fails: deeper, unless the web or its proportions ask for width."""
    while design.status == "fail" and design.governing:
        (b, h), check = _failing_section(beam, design), design.governing
        # Far from passing, several steps are sure to be needed.
        jump = (
            h * min(check.ratio, 8.0) ** 0.28 if check.name.startswith(("Bending", "Deflection", "Shear stress")) else h
        )
        deeper = stepped(b), stepped(max(h + 0.002, jump - STEP))
        wider = stepped(b + 0.002), stepped(h)
        can_widen, can_deepen = (
            wider[0] <= LARGEST["beam width"],
            deeper[1] <= min(LARGEST["beam depth"], SLIMMEST_BEAM * b + 0.01),
        )
        widen = can_widen and (not can_deepen or (check.name in _WEB_CHECKS and b < h) or check.name == "Least width")
        if not widen and not can_deepen:
            return None
        beam = beam_of(beam, {(b, h): wider if widen else deeper})
        design = trial(beam)
    return beam


def _thicker_wall(wall: Wall, design: MemberDesign, trial: Trial) -> Wall | None:
    """Past its first step, the thickest is tried next: most walls that need more are not saved by any."""
    for_a_lintel = wall.material == "masonry" and all(
        check.holds or check.where.startswith("lintel") for check in design.checks
    )
    most = min(wall.thickness + _MOST_FOR_A_LINTEL, LARGEST["wall"]) if for_a_lintel else LARGEST["wall"]
    walls = [wall_of(wall, t) for t in steps_above(wall.thickness, most)]
    if walls and is_sound(trial(walls[0])):
        return walls[0]
    if len(walls) < 2 or not is_sound(trial(walls[-1])):
        return None
    return next((other for other in walls[1:-1] if is_sound(trial(other))), walls[-1])


def enlarged(member: Member, design: MemberDesign, trial: Trial) -> Member | None:
    """None if no size that would be built saves it."""
    if isinstance(member, Beam):
        return _larger_beam(member, design, trial)
    if isinstance(member, Wall):
        return _thicker_wall(member, design, trial) if design.status == "fail" else None
    found = (
        next((other for other in _larger(member) if is_sound(trial(other))), None) if design.status == "fail" else None
    )
    if found is None and isinstance(member, Panel) and member.joists:
        # Cast solid, it still spans the way that its load was shed. The next round finds its thickness.
        solid = member.with_section(stepped(member.thickness))
        return replace(solid, ribs=None, choices=member.choices._replace(span="short"))
    return found
