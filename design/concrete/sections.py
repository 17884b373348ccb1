"""The lightest bars that let a section pass in bending, at the ultimate limit state and in service."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, TypeVar

from design.codes.interface import ConcreteCode, ServiceMoments
from design.codes.seismic.interface import Detailing
from design.detailing.layouts import Layers, Mat, beam_layers, mats, rib_layers
from design.detailing.links import THICKEST_LINK
from design.model.check import Check, all_hold, worst_ratio
from design.model.section import Section
from design.model.settings import Cracking

Stiffness = Callable[[Section, float], Check]
_MOST_TENSION_STEEL = 0.04
# Past this multiple of the steel that strength needs, a deeper section is the answer to deflection.
_MOST_FOR_DEFLECTION = 2.0
_HOPELESS = 1.05  # with the most steel in compression: thinner bars lie further out, but cannot make this up


class Moments(NamedTuple):
    ultimate: float
    service: float

    def times(self, factor: float) -> "Moments":
        return Moments(self.ultimate * factor, self.service * factor)


class Rules(NamedTuple):
    code: ConcreteCode
    cover: float
    cracking: Cracking
    link: float = THICKEST_LINK
    quake: Detailing | None = None

    @property
    def shaken(self) -> ConcreteCode:
        """The code, with the material factors of an earthquake."""
        return self.code.with_factors(*self.quake.gammas) if self.quake and self.quake.gammas else self.code


class Face(NamedTuple):
    """The bars on the tension face of a beam, and any that must help the concrete on the other."""

    bars: Layers
    compression: Layers | None
    section: Section
    checks: tuple[Check, ...]

    @property
    def area(self) -> float:
        return self.bars.area


class Strip(NamedTuple):
    """One direction of one face of a slab."""

    mat: Mat
    section: Section
    checks: tuple[Check, ...]

    @property
    def area(self) -> float:
        return self.mat.area


Trial = TypeVar("Trial", Face, Strip)


def turning_root(
    check: Check, stages: ServiceMoments, overhang: float, back: float, relief: float, shape: float = 1.0
) -> Check:
    """A cantilever's deflection, with the turn of its root added.

    `back` is the span behind, as a length of the cantilever's own section, and `relief` its free moment under
    permanent load. `shape` is 1 for a uniform load, and 4/3 for one at the tip.
    """
    turning = max(stages.permanent - relief, 0.0) + stages.total - stages.permanent
    factor = shape + 4 * back / (3 * overhang) * turning / max(stages.total, 1e-9)
    formula = f"k·({check.formula.replace(' ≤', ') ≤', 1)}, L being twice the overhang"
    return check._replace(demand=check.demand * factor, formula=formula, values={**check.values, "k": factor})


def _strength(section: Section, moments: Moments, steel: float, helper: float, rules: Rules) -> tuple[Check, ...]:
    code = rules.code
    service = code.service_stresses(section, moments.service, steel, helper, rules.cracking)
    return code.bending(section, moments.ultimate, steel, helper), *service


def in_earthquake(check: Check) -> Check:
    return check._replace(name=f"{check.name}, earthquake")


def least_steel(needed: float, provided: float, unit: str, clause: str) -> Check:
    return Check("Least steel", clause, "As,min ≤ As", {}, needed, provided, unit, detailing=True)


def _lightest(trials: Iterable[Trial], stiffness: Stiffness | None) -> Trial | None:
    """The first that is strong and stiff enough, or else the first that is strong."""
    strong: Trial | None = None
    trial: Trial
    for trial in trials:
        if not all_hold(trial.checks):
            continue
        if stiffness:
            trial = trial._replace(checks=(*trial.checks, stiffness(trial.section, trial.area)))
        if trial.checks[-1].holds:
            return trial
        strong = strong or trial
        if trial.area > _MOST_FOR_DEFLECTION * strong.area:
            break
    return strong


def effective_depth(h: float, bars: Layers, rules: Rules) -> float:
    return h - (rules.cover + rules.link) - bars.centre


def fitting_layers(outline: Section, rules: Rules) -> tuple[Layers, ...]:
    inside = 2 * (rules.cover + (rules.link if outline.bw >= 0.25 else min(rules.link, 0.008)))
    room = round(outline.bw - inside, 3), round(outline.h - inside, 3)
    return (rules.link >= THICKEST_LINK and beam_layers(*room, rules.code.aggregate)) or rib_layers(*room)


def no_room(side: float, needed: float, rules: Rules) -> Check:
    """For a section that cannot hold the least bars that it could be given."""
    values, least = {"cover_m": rules.cover}, max(needed + 2 * rules.cover, 1.01 * side)
    return Check("Room for bars", rules.code.cover_clause, "bars, gaps and cover ≤ side", values, least, side, "m")


def reinforce_face(
    outline: Section,
    moments: Moments,
    rules: Rules,
    anchors: Callable[[Layers], bool] = bool,
    stiffness: Stiffness | None = None,
    quake: float = 0.0,
    least: float = 0.0,
) -> Face:
    """`outline.d` caps the effective depth. `anchors` tells whether a layout can be anchored at the supports.

    `quake` is its moment in an earthquake, and `least` the steel that is asked for then. If nothing passes, the
    bars are those that come nearest, so that the beam is still measured.
    """
    code, options = rules.code, fitting_layers(outline, rules)
    inset, shaken, ductile = rules.cover + rules.link, rules.shaken, rules.quake.beams.clause if rules.quake else ""

    def placed(bars: Layers, helper: Layers | None = None) -> Section:
        d, d2 = min(effective_depth(outline.h, bars, rules), outline.d), inset + (helper.centre if helper else 0.01)
        return Section(
            outline.b, outline.bw, outline.h, d, outline.hf, d2, bars.diameter / 1000, outline.bw / bars.count
        )

    def tried(bars: Layers, helper: Layers | None) -> Face:
        section = placed(bars, helper)
        checks = _strength(section, moments, bars.area, helper.area if helper else 0.0, rules)
        if quake:
            checks += (in_earthquake(shaken.bending(section, quake, bars.area, helper.area if helper else 0.0)),)
        minimum = max((code.minimum_steel(section), code.least_steel_clause), (least, ductile))
        return Face(bars, helper, section, (*checks, least_steel(minimum[0], bars.area, "cm²", minimum[1])))

    tension, compression = code.required_steel(placed(options[0]), moments.ultimate)
    if quake:
        tension, compression = map(max, (tension, compression), shaken.required_steel(placed(options[0]), quake))
    tension = max(tension, code.minimum_steel(placed(options[0])) * 0.98, least)
    most = max(_MOST_TENSION_STEEL * outline.bw * outline.h * 1e4, options[0].area)
    options = tuple([bars for bars in options if bars.area <= most])
    enough = [bars for bars in options if bars.area >= tension] or [max(options, key=lambda bars: bars.area)]
    helpers = [bars for bars in options if bars.area >= compression and not bars.extra] or [options[-1]]

    def helped(bars: Layers) -> Face:
        face = tried(bars, helpers[0] if compression else None)
        # More tension steel does little for concrete that is overstressed: that takes bars on the other face.
        if face.checks[1].ratio <= 1.05 and (not compression or all_hold(face.checks[:-1])):
            return face
        allowed = [helper for helper in helpers if helper.area <= bars.area]
        if allowed and worst_ratio((face := tried(bars, max(allowed, key=lambda own: own.area))).checks) < _HOPELESS:
            return next((own for helper in allowed if all_hold((own := tried(bars, helper)).checks)), face)
        return face

    if found := _lightest(map(helped, filter(anchors, enough)), stiffness):
        return found
    nearest = (tried(bars, helper) for bars in enough for helper in (helpers[0] if compression else None, helpers[-1]))
    return min(nearest, key=lambda face: round(max(check.ratio for check in face.checks), 1))


@lru_cache(maxsize=8192)
def reinforce_strip(
    h: float,
    inset: float,
    moments: Moments,
    least: float,
    widest: float,
    rules: Rules,
    stiffness: Stiffness | None = None,
) -> Strip:
    """A metre of slab whose bars lie `inset` from its face."""

    def tried(mat: Mat) -> Strip:
        d = max(h - inset - mat.diameter / 2000, 0.01)
        section = Section(1.0, 1.0, h, d, bar=mat.diameter / 1000, pitch=mat.spacing)
        checks = _strength(section, moments, mat.area, 0.0, rules)
        return Strip(mat, section, (*checks, least_steel(least, mat.area, "cm²/m", rules.code.least_steel_clause)))

    options = mats(8, h * 100, round(widest, 3))
    needed = max(rules.code.required_steel(Section.rectangle(1.0, h, max(h - inset, 0.01)), moments.ultimate)[0], least)
    enough = [mat for mat in options if mat.area >= needed]
    return _lightest(map(tried, enough), stiffness) or tried(enough[0] if enough else options[-1])
