"""The cheapest section that passes, at the user's prices, searched from the first-size rules."""

from collections.abc import Iterator
from itertools import pairwise

from design.loadpath.beam_route import BeamRoute
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.model.joists import JOIST_TYPES, SPAN_OVER_DEPTH, depth_of
from design.model.members import Beam, Column, Member
from design.model.plan import STEP, stepped
from design.sizing.larger import LARGEST, SLIMMEST_BEAM, enlarged, is_sound
from design.sizing.profiles import Cost, Trial
from design.sizing.sections import beam_of, column_of

_THINNEST_SLAB, _NARROWEST_BEAM, _SHALLOWEST_BEAM, _NARROWEST_COLUMN = 0.15, 0.2, 0.3, 0.25
_FIRST_STRESS = 12_000.0  # kN/m² of ultimate load on a column


def _whole(beam: Beam, b: float, h: float) -> Beam:
    return beam_of(beam, {(piece.b, piece.h): (round(b, 2), round(h, 2)) for piece in beam.pieces})


def first_size(member: Member, path: LoadPath) -> Member | None:
    """None where size is more than a matter of strength: a wall, a stair, a lintel, a slab on the ground."""
    route = path.network.routes.get(member.id)
    if isinstance(member, Panel) and member.joists and member.ribs:
        name = next((n for n in JOIST_TYPES if depth_of(n) >= member.ribs.span / SPAN_OVER_DEPTH), JOIST_TYPES[-1])
        return member.with_section(member.joists._replace(name=name))
    if isinstance(member, Panel) and not member.on_ground:
        rectangle = member.rectangle
        if not rectangle or not rectangle.bearing:
            return member.with_section(max(stepped(member.thickness), _THINNEST_SLAB))
        span = min(rectangle.span_between(side) for side in rectangle.bearing)
        return member.with_section(max(stepped(span / {1: 10, 2: 30, 4: 40}[len(rectangle.bearing)]), _THINNEST_SLAB))
    if (
        isinstance(member, Beam)
        and isinstance(route, BeamRoute)
        and not route.beds
        and any(p.flange for p in member.pieces)
    ):
        spans = [b.at - a.at for run in route.runs for a, b in pairwise(run.rests)] or [2 * member.length]
        h = min(max(stepped(max(spans) / (16 if len(spans) > 1 else 12)), _SHALLOWEST_BEAM), LARGEST["beam depth"])
        return _whole(member, max(stepped(0.35 * h), _NARROWEST_BEAM), h)
    if isinstance(member, Column) and member.shape != "other" and member.section.width >= 0.2:
        # Under a flat slab its size sets the slab's punching, which costs far more than it would save.
        if any(path.members[name].kind == "slab" for name in path.received(member.id) if name):
            return None
        by_load = (max(path.cases.ultimate(path.totals[member.id]), 0.0) / _FIRST_STRESS) ** 0.5
        side = max(stepped(max(by_load, (member.top - member.bottom) * 0.7 * 12**0.5 / 50)), _NARROWEST_COLUMN)
        return column_of(member, side, side)
    return None


def _neighbours(member: Member) -> Iterator[Member]:
    if isinstance(member, Panel) and member.joists:
        at = JOIST_TYPES.index(member.joists.name)
        yield from (
            member.with_section(member.joists._replace(name=name)) for name in JOIST_TYPES[max(at - 1, 0) : at + 2]
        )
    elif isinstance(member, Panel):
        sizes = (round(member.thickness + step, 2) for step in (-STEP, STEP))
        yield from (member.with_section(h) for h in sizes if _THINNEST_SLAB <= h <= LARGEST["slab"])
    elif isinstance(member, Beam):
        b, h = max((piece.b, piece.h) for piece in member.pieces)
        least = max(_SHALLOWEST_BEAM, max(piece.flange for piece in member.pieces) + 0.1) - 1e-6
        for width, depth in ((b, h - STEP), (b - STEP, h), (b, h + STEP), (b - STEP, h + STEP)):
            if width >= _NARROWEST_BEAM - 1e-6 and least <= depth <= min(SLIMMEST_BEAM * width, LARGEST["beam depth"]):
                yield _whole(member, width, depth)
    elif isinstance(member, Column):
        a, b = member.section.length, member.section.width
        for more_a, more_b in (
            ((-1, -1), (1, 1)) if member.shape == "round" else ((-1, -1), (-1, 0), (0, -1), (1, 0), (0, 1))
        ):
            length, width = round(a + more_a * STEP, 2), round(b + more_b * STEP, 2)
            if _NARROWEST_COLUMN <= width <= length <= min(2 * width, LARGEST["column"]):
                yield column_of(member, length, width)


def cheapest(member: Member, path: LoadPath, trial: Trial, cost: Cost) -> Member:
    """It moves a step at a time while that saves money. The section that it has now is among those compared."""
    start, now = first_size(member, path), trial(member)
    if start is None or not now.checks or member.material != "concrete":
        return member
    prices: dict[str, float] = {}

    def price(other: Member) -> float:
        if other.size not in prices:
            design = trial(other)
            prices[other.size] = cost(other, design) if is_sound(design) else float("inf")
        return prices[other.size]

    best = start if price(start) < float("inf") else enlarged(start, trial(start), trial) or start
    if getattr(member, "joists", None) and not getattr(best, "joists", None):
        return member
    while price(other := min(_neighbours(best), key=price, default=best)) < price(best):
        best = other
    return min((member, best), key=price)
