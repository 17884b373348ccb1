"""Lintels that couple the piers of a concrete wall."""

import math
from collections.abc import Sequence

from design.concrete.sections import Moments, Rules
from design.detailing.shapes import count_at, every, link, run_of_bars
from design.model.bars import Bar, bar_area_cm2
from design.model.check import Check
from design.model.lays import Line, Links, Long
from design.model.plan import Strip
from design.model.sway import LintelForces

_BARS = (10, 12, 14, 16, 20, 25, 32)
_LEAST_LONG, _LEAST_SKIN = 0.0015, 0.002
_ORIGIN = Line((0.0, 0.0, 0.0), (1.0, 0.0, 0.0))
_LONGEST_WITH_DIAGONALS = 3.0  # depths


def _bars_for(area: float, counts: Sequence[int], b: float) -> tuple[int, int]:
    """The lightest count and diameter, or the most that fit."""
    options = sorted((n * bar_area_cm2(d), n, d) for n in counts for d in _BARS if d <= max(125 * b + 1e-3, 12))
    return next((found for found in options if found[0] >= area), options[-1])[1:]


def _diagonals(plan: Strip, middle: float, rise: float, side: float) -> tuple[Line, ...]:
    """The top faces of the two cages that cross at the level `middle`."""
    lines, (dx, dy), length = [], plan.direction, math.hypot(plan.length, rise)
    for climb in (rise, -rise):
        sine, cosine = climb / length, plan.length / length
        back, z = -sine * side / 2, middle + cosine * side / 2
        start, end = (*plan.at(back), z - climb / 2), (*plan.at(plan.length + back), z + climb / 2)
        lines.append(Line(start, end, (-sine * dx, -sine * dy, cosine)))
    return tuple(lines)


def design_coupling(
    b: float,
    span: float,
    forces: Sequence[LintelForces],
    gravity: Moments,
    vu: float,
    rules: Rules,
    soffit: Line = _ORIGIN,
) -> tuple[list[Check], list[Bar]]:
    """As a beam or, under a high shear, with a cage on each diagonal. `gravity` and `vu` are ultimate, from above."""
    quake, (fck, *_), h = rules.quake, rules.code.characteristic, min(forces[0].depth, 2 * span + 0.5)
    z, name = max(h - 2 * rules.cover - 0.04, 0.05), f"lintel of {span:.2f} m"
    clause, by_rpa = quake.walls.clause if quake else rules.code.name, bool(quake and not quake.by_capacity)
    # With no diagonals, concrete takes this stress: 0.06 fc28, or its design strength in tension.
    plain, sine = 0.06 * fck if by_rpa else 0.14 * fck ** (2 / 3), z / math.hypot(z, span)
    checks, links = [], rules.code.link_area(b, 0.9 * h, vu, rules.cracking)
    long, diagonal = max(gravity.ultimate / z / rules.code.law.steel * 10, _LEAST_LONG * b * h * 1e4), 0.0
    for situation, _, _, moment, shear in forces:
        code, e = rules.shaken if situation.seismic else rules.code, max(c.e for c in situation.combinations)
        raised, own = e * (1.4 if situation.seismic and by_rpa else 1.0), 1 / 1.35 if situation.seismic else 1.0
        whole, steel = raised * shear + own * vu, code.law.steel / 10
        stress, values = whole / 1000 / (0.9 * b * h), {"V_kN": shear, "b_m": b, "h_m": h}
        by_stress = Check("Shear in a lintel", clause, "1.4·V/(b·0.9·h) ≤ 0.2·fc28", values, stress, 0.2 * fck, "MPa")
        check = by_stress if situation.seismic and by_rpa else code.web_shear(b, 0.9 * h, whole, "minor")
        checks.append(check._replace(name="Shear in a lintel").at(f"{name}, {situation.name}"))
        if situation.seismic and stress > plain and span < _LONGEST_WITH_DIAGONALS * h:
            diagonal = max(diagonal, e * shear / (2 * steel * sine), _LEAST_LONG * b * h * 1e4)
        else:
            long = max(long, (raised * moment + own * gravity.ultimate * 2 / 3) / z / steel)
            links = max(
                links, whole / min(z, span) / (steel * rules.code.characteristic[2] / rules.code.characteristic[1])
            )
        links = max(links, (0.0025 if stress > 0.025 * fck else 0.0015) * b * 1e4 * situation.seismic)
    bars, across = [], max(int((b - 2 * rules.cover) / 0.07 + 1e-6), 2)
    plan, low = Strip(soffit.start[:2], soffit.end[:2], b), soffit.start[2]
    top, diagonals, inset = (
        (Line.level(plan, low + h),),
        _diagonals(plan, low + h / 2, z, b / 2),
        rules.cover + rules.link,
    )
    lays = {
        "top and bottom": Long("both", 0.0, b, h, inset, abreast=across, lines=top),
        "diagonals": Long("around", 0.0, b / 2, b / 2, 0.006, lines=diagonals),
        "sides": Long("sides", 0.0, b, h, inset, lines=top),
    }
    for role, area, counts, length in (
        ("top and bottom", long, [*range(2, across + 1), 2 * across], span + h / 2),
        ("diagonals", diagonal, (4, 6, 8), math.hypot(span, z)),
        ("sides", _LEAST_SKIN * b * h * 1e4 / 2 * bool(quake), [max(math.ceil(h / 0.25) - 1, 1)], span),
    )[: 3 if h > 0.4 else 2]:
        if area:
            count, diameter = _bars_for(area, counts, b)
            reach = max(rules.code.anchorage_length(diameter), 0.05 * diameter * bool(quake))
            bars += run_of_bars(f"{role}, {name}", diameter, 2 * count, length + 2 * reach, reach, lay=lays[role])
            provided = count * bar_area_cm2(diameter)
            checks.append(
                Check(f"Lintel's bars, {role}", clause, "As needed ≤ As", {"z_m": z}, area, provided, "cm²", name)
            )
    if diagonal:
        bars.append(
            link(
                f"ties round the diagonals, {name}",
                6,
                2 * count_at(math.hypot(span, z), 0.1),
                b / 2,
                b / 2,
                every(0.1),
                Links(0.0, 0.0, b / 2, b / 2, lines=diagonals),
            )
        )
    diameter = next((d for d in (6, 8, 10) if 2 * bar_area_cm2(d) >= 0.1 * links), 12)
    spacing = max(
        math.floor(100 * min(2 * bar_area_cm2(diameter) / links, h / 4 if quake else 0.75 * h, 0.25)) / 100, 0.07
    )
    provided = 2 * bar_area_cm2(diameter) / spacing
    checks.append(Check("Lintel's links", clause, "V/(z·fs) ≤ At/s", {"z_m": z}, links, provided, "cm²/m", name, True))
    inside = b - 2 * rules.cover, h - 2 * rules.cover
    return checks, [
        *bars,
        link(
            f"links, {name}",
            diameter,
            count_at(span, spacing),
            *inside,
            every(spacing),
            Links(0.0, span, b, h, lines=top),
        ),
    ]
