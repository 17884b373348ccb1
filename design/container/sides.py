"""The rails of a box's side: as the chords of a deep beam where the wall is left, and alone where it is not."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from design.codes.ec3.corrugated import Corrugated
from design.codes.ec3.fatigue import fatigue
from design.codes.ec3.sections import E, G, cross_section, resisting
from design.container.parts import Piece, is_girder
from design.container.spans import FREQUENT, Designed, Line, Rules, deflections, reinforced
from design.model.boxes import Face
from design.model.check import Check, MemberDesign, all_hold, worst_of_each
from design.model.profiles import Profile


class Side(NamedTuple):
    """`rails` and `loads` are the bottom's, then the top's. `depth` is between their axes."""

    face: Face
    supports: tuple[float, ...]
    depth: float
    rails: tuple[Profile, Profile]
    loads: tuple[Line, Line]
    sheet: Corrugated

    @property
    def load(self) -> Line:
        return Line(*map(sum, zip(*self.loads, strict=True)))

    @property
    def spans(self) -> list[float]:
        return [end - start for start, end in pairwise(self.supports)]

    def shear_at(self, x: float) -> float:
        """Ultimate. It allows for load on part of the span, and for the wall running on over a post."""
        start, end = next((pair for pair in pairwise(self.supports) if x <= pair[1]), self.supports[-2:])
        span, more = end - start, (end - start) / 8 * (len(self.supports) > 2)
        return self.load.ultimate * (max(abs((start + end) / 2 - x), span / 8) + more)


class SideDesign(NamedTuple):
    """`web` are the checks of the wall itself, which has none unless it spans."""

    rails: tuple[Designed, ...]
    web: tuple[Check, ...]


def _web(side: Side, rules: Rules) -> Iterator[Check]:
    """Each pier takes the shear flow of the openings beside it as well as its own."""
    face, limit, start = side.face, side.sheet.shear(side.depth) / rules.gamma_m1, 0.0
    widths = [0.0, *(cut.width for cut in face.cuts), 0.0]
    for pier, (before, after) in zip(face.piers, pairwise(widths), strict=True):
        start += before
        places = start, start + pier, *(x for x in side.supports if start < x < start + pier)
        shear = max(map(side.shear_at, places)) * (1 + (before + after) / 2 / max(pier, 0.01))
        formula, values = "VEd ≤ χc·fy·hw·tw/(√3·γM1)", {"pier_m": pier, "hw_m": side.depth}
        yield Check("Shear in the wall", "EN 1993-1-5 D.2.2", formula, values, shear, limit, "kN")
        start += pier


def _as_girder(side: Side, rules: Rules) -> SideDesign:
    span, load, areas = max(side.spans), side.load, [rail.area for rail in side.rails]
    inertia = areas[0] * areas[1] / sum(areas) * side.depth**2
    shearing = G / side.sheet.unfolded * side.sheet.t * side.depth * (1 - side.face.cut_share)
    flexibility = 5 * span**4 / (384 * E * inertia) + span**2 / (8 * shearing)
    moment = max(load.ultimate, load.lift - load.dead) * span**2 / 8
    rails = []
    for rail in side.rails:
        chord = cross_section(
            resisting(rail, rules.box_fy, 1000 * rules.box_fy * rail.area), moment / side.depth, 0, 0, rules.gamma
        )
        checks = (
            chord._replace(name="As a chord of the wall"),
            fatigue(FREQUENT * load.live * span**2 / 8 / side.depth / rail.area / 1000, rules.cycles),
            *deflections(span, load, flexibility, rules),
        )
        forces = {"Mu_kNm": moment, "Vu_kN": side.shear_at(side.supports[0])}
        rails.append(Designed(MemberDesign(checks, (), "chord of the side wall, whose forces are given", forces)))
    return SideDesign(tuple(rails), tuple(worst_of_each(_web(side, rules))))


def _alone(rail: Profile, spans: Sequence[float], load: Line, rules: Rules) -> Designed:
    found = [reinforced(rail, round(span, 2), load, rules) for span in spans]
    pieces = tuple(Piece("rail", added, span) for (added, _), span in zip(found, spans, strict=True) if added)
    checks = worst_of_each(check for _, own in found for check in own)
    load = load._replace(dead=load.dead + max((piece.profile.kg_m / 100 for piece in pieces), default=0.0))
    forces = {"Mu_kNm": load.ultimate * max(spans) ** 2 / 8, "Vu_kN": load.ultimate * max(spans) / 2}
    method = f"rail with no wall, over {max(spans):.2f} m" + ", reinforced" * bool(pieces)
    return Designed(MemberDesign(tuple(checks), (), method, forces), pieces)


@lru_cache(maxsize=1024)
def design_side(side: Side, rules: Rules) -> SideDesign:
    """A wall that fails as a deep beam is left out too."""
    if is_girder(side.face):
        found = _as_girder(side, rules)
        if all_hold([*found.web, *(check for rail in found.rails for check in rail.design.checks)]):
            return found
    return SideDesign(
        tuple(_alone(rail, side.spans, load, rules) for rail, load in zip(side.rails, side.loads, strict=True)), ()
    )
