"""Braces, and the forces that they give to the beams and bases at their ends."""

import math
from collections import defaultdict
from collections.abc import Iterator

import shapely

from design.codes.ec3 import buckling
from design.codes.ec3.sections import cross_section, ductile_class, resisting
from design.concrete.context import Context
from design.loadpath.braces import BraceRoute
from design.loadpath.path import LoadPath
from design.loads.cases import GAMMA_G
from design.model.check import Check, MemberDesign, worst_of_each
from design.model.members import Beam, Brace
from design.model.nearby import near_each
from design.model.steel import Steel
from design.model.sway import Sway

_SLENDEREST = 250.0


def _reach(steel: Steel) -> float:
    return math.dist(steel.ends[0][:2], steel.ends[1][:2])


def design_brace(brace: Brace, context: Context) -> MemberDesign:
    """A strut, bent by its own weight. Proposed ones are joined where they cross, so each holds the other there."""
    steel, given, sway = brace.steel, context.settings.steel, context.sway
    if steel is None:
        return MemberDesign(unchecked="its section could not be read")
    profile, length = steel.profile, steel.length / (1 + brace.proposed)
    section = resisting(profile, steel.fy, 1000 * steel.fy * profile.area)
    found, sag = buckling.flexural(section, length, length), GAMMA_G * brace.weight_kN * _reach(steel) / 8
    moments = (0.0, sag) if steel.on_its_side and not profile.is_closed else (sag, 0.0)
    chi = buckling.lateral_reduction(section, buckling.critical_moment(profile, steel.length))
    pushes = [
        (own.situation, own.axial * max(c.e for c in own.situation.combinations))
        for own in sway.braces.get(brace.id, ())
    ]
    checks: list[Check] = []
    for where, n in [(situation.name, n) for situation, n in pushes] or [("", 0.0)]:
        own = [cross_section(section, n, *moments, given.gamma_M0)]
        checks += (c.at(where) for c in (*own, *buckling.beam_column(section, found, chi, n, *moments, given.gamma_M1)))
    if pushes:
        slenderness = length / math.sqrt(profile.least_inertia / profile.area)
        checks.append(Check("Slenderness", "Usual practice", "L/i ≤ 250", {}, slenderness, _SLENDEREST, "", "", True))
    if context.quake and sway.behaviour > 1.5 and pushes:
        most, clause = context.quake.brace_slenderness, f"{context.quake.name}, braces"
        checks.append(
            Check("Slenderness for earthquake", clause, f"λ ≤ {most:g}", {}, max(found.slenderness), most, "", "", True)
        )
        checks.append(ductile_class(section, sway.behaviour))
    forces = {"Nu_kN": max((n for _, n in pushes), default=0.0), "lf_m": length}
    unchecked = "" if pushes else "no lateral action reaches it, so only its own weight is checked"
    return MemberDesign(tuple(worst_of_each(checks)), (), "pinned strut and tie", forces, unchecked)


class Bracing:
    """Which beam lies over each brace, and which member holds its foot."""

    def __init__(self, path: LoadPath) -> None:
        braces = [m for m in path.members.values() if isinstance(m, Brace) and m.steel]
        beams = [m for m in path.members.values() if isinstance(m, Beam) and m.steel]
        self._under: dict[str, list[tuple[str, Steel]]] = defaultdict(list)
        self._on: dict[str, list[tuple[str, Steel]]] = defaultdict(list)
        for brace, near in zip(braces, near_each(braces, beams, 0.2, 0.6), strict=True):
            assert brace.steel
            if isinstance(route := path.network.routes.get(brace.id), BraceRoute):
                self._on[route.ends[0][0]].append((brace.id, brace.steel))
            middle = shapely.MultiPoint([end[:2] for end in brace.steel.ends]).centroid
            for beam in (beams[j] for j in near if beams[j].footprint.distance(middle) < 0.3):
                self._under[beam.id] += [(brace.id, brace.steel)] * (beam.top > (brace.top + brace.bottom) / 2)

    def pushes(self, beam: str, sway: Sway) -> Iterator[tuple[str, float]]:
        """Along a beam, by situation, with the braces at their overstrength."""
        for name, steel in self._under.get(beam, ()):
            for situation, axial, over in sway.braces.get(name, ()):
                yield situation.name, over * axial * _reach(steel) / steel.length

    def pulls(self, column: str, sway: Sway) -> Iterator[tuple[str, float, float]]:
        """On a column's base, upward and level, at their ultimate values."""
        for name, steel in self._on.get(column, ()):
            for situation, axial, over in sway.braces.get(name, ()):
                force = over * axial * max(c.e for c in situation.combinations) / steel.length
                yield situation.name, force * abs(steel.ends[1][2] - steel.ends[0][2]), force * _reach(steel)
