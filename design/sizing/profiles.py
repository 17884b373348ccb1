"""The cheapest catalogue section that lets a steel member pass."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from design.composite.columns import casing_for
from design.framing.steelwork import with_steel
from design.model.check import MemberDesign
from design.model.members import Beam, Brace, Column, Member
from design.model.profiles import Profile
from design.model.rolled import catalogue, series

Trial = Callable[[Member], MemberDesign]
Cost = Callable[[Member, MemberDesign], float]
Bar = TypeVar("Bar", bound=Member)
SHALLOWEST_BEAM = 0.14
_DEEPEST_COLUMN = 0.62
_RIVALS = 1.25  # a section this much heavier than one that passes is not cheaper
_BY_SIZE = {"Bending": 0.5, "Wet: bending": 0.5, "Hogging": 0.5, "Deflection": 0.3, "Compression": 0.3}
_AT_THE_BASE = ("Anchors", "Base plate", "Base plate in uplift")


def choices_for(member: Member) -> Sequence[Profile]:
    """Lightest first. A hollow column stays hollow."""
    if isinstance(member, Brace) or (isinstance(member, Column) and member.steel and member.steel.profile.is_closed):
        return series("SHS")
    if isinstance(member, Beam):
        return [profile for profile in series("IPE", "HE") if profile.h >= SHALLOWEST_BEAM]
    return [profile for profile in series("HE") if profile.h <= _DEEPEST_COLUMN]


class Profiles:
    def __init__(self, fire_minutes: int, concrete_kN_m3: float) -> None:
        self._fire, self._concrete = fire_minutes, concrete_kN_m3

    def given(self, member: Bar, profile: Profile) -> Bar:
        assert member.steel
        drawn, casing = member.steel.casing, member.steel.casing and casing_for(profile, self._fire)
        if drawn and casing and not member.is_free:
            casing = max(drawn[0], casing[0]), max(drawn[1], casing[1])
        return with_steel(member, member.steel._replace(profile=profile, casing=casing), self._concrete)

    def cheapest(self, member: Member, failed: MemberDesign | None, trial: Trial, cost: Cost) -> Member | None:
        """After it has `failed`, only heavier sections are tried, so that sizing ends. None if none passes."""
        assert member.steel
        least, passing, own = 0.0, list[tuple[float, float, Member]](), member.steel.profile
        if failed and (check := failed.governing):
            least = own.area * (1.0001 if own.name in catalogue() else 0.7)
            least *= max(min(check.ratio, 20.0) / 2, 1.0) ** _BY_SIZE.get(check.name, 0.0)
        weakest = 0.0
        for profile in (profile for profile in choices_for(member) if profile.area >= least):
            if passing and profile.area > _RIVALS * passing[0][1]:
                break
            if isinstance(member, Beam) and profile.y.inertia < weakest:
                continue
            design = trial(other := self.given(member, profile))
            if design.status != "fail":
                passing.append((cost(other, design), profile.area, other))
            elif design.governing and design.governing.name.startswith(("Deflection", "Natural")):
                weakest = 0.8 * profile.y.inertia
        return min(passing, key=lambda found: found[:2])[2] if passing else None

    def largest(self, member: Member, failed: MemberDesign) -> Member | None:
        """What a member that no section saves is priced at. None if it is that already, or if its base is at fault."""
        profile = max(choices_for(member), key=lambda own: own.y.plastic if isinstance(member, Beam) else own.area)
        at_base = failed.governing and failed.governing.name in _AT_THE_BASE
        return None if at_base or not member.steel or member.steel.profile == profile else self.given(member, profile)

    def stiffer(self, member: Member, factor: float, in_bending: bool) -> Member:
        assert member.steel
        own = member.steel.profile

        def stiffness(profile: Profile) -> float:
            return profile.y.inertia if in_bending else profile.area

        fits = (p for p in choices_for(member) if stiffness(p) >= factor * stiffness(own) and p.area > own.area)
        return self.given(member, profile) if (profile := next(fits, None)) else member
