"""Sizing from the top down, with the takedown repeated until no size changes."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from design.concrete.floors import ON_RIBS
from design.loadpath.revisions import resized
from design.members import Designer
from design.model.check import MemberDesign
from design.model.members import Member
from design.sizing.cheapest import cheapest
from design.sizing.families import in_families, stacked, stacked_steel, stacked_walls
from design.sizing.larger import enlarged
from design.sizing.profiles import Cost, Profiles, Trial
from design.sizing.stiffer import stiffened, swaying

# Each stage loads the next. Sizes only grow after the first round, so the rounds are few; the limit is a backstop.
STAGES = (("slab", "stair"), ("beam",), ("brace", "column", "wall"))
_MOST_ROUNDS = 12
# A member that grows draws more of the lateral load. One that keeps doing so is chasing it, and is stopped.
_MOST_SWAYING_ROUNDS, _MOST_GROWTHS = 16, 5
_BEYOND_SAVING, _BEYOND_CATALOGUE = "no size that would be built saves it", "no section in the catalogue carries it"


class Change(NamedTuple):
    """`before` is what was drawn: more than one member where footings became one."""

    member: str
    before: tuple[Member, ...]
    reason: str


def why(design: MemberDesign) -> str:
    return design.reason if design.status == "fail" or design.unchecked == ON_RIBS else ""


class Sizer:
    """With `keep`, only the members that Portance proposed are sized."""

    def __init__(
        self, designer: Designer, mode: str, cost: Cost, profiles: Profiles, advance: Callable[[int, int], None]
    ) -> None:
        self._profiles = profiles
        self._designer, self._mode, self._cost, self._advance = designer, mode, cost, advance
        self._drawn = dict(designer.path.members)
        self._reasons: dict[str, str] = {}
        self._hopeless: set[str] = set()
        self._needs_walls, self._growths = False, Counter[str]()

    def _may_change(self, member: Member) -> bool:
        known = not member.choices.profile if member.steel else member.material in ("concrete", "masonry", "composite")
        return (self._mode != "keep" or member.is_free) and bool(known)

    def _larger(self, member: Member, design: MemberDesign, trial: Trial) -> Member | None:
        if not member.steel:
            return enlarged(member, design, trial)
        found = self._profiles.cheapest(member, design, trial, self._cost)
        return found or (self._profiles.largest(member, design) if member.is_free else None)

    def _should_grow(self, member: Member, design: MemberDesign) -> bool:
        chasing = self._designer.analyst and self._growths[member.id] >= _MOST_GROWTHS
        return bool(why(design)) and self._may_change(member) and member.id not in self._hopeless and not chasing

    def _trials(self, member: Member, design: MemberDesign) -> list[MemberDesign]:
        """The designs that it takes to find a larger size. Unlike members, they can come back from another process."""
        trials: list[MemberDesign] = []

        def noted(other: Member) -> MemberDesign:
            trials.append(self._designer.trial(other, in_full=False))
            return trials[-1]

        if self._should_grow(member, design):
            self._larger(member, design, noted)
        return trials

    def _apply(self, changed: dict[str, Member]) -> bool:
        designer = self._designer
        below: dict[str, tuple[Member, str]] = {}
        if changed:
            below |= stacked(designer.path, changed, self._drawn)
            below |= stacked_steel(designer.path, changed, self._profiles)
            below |= stacked_walls(
                designer.path, {n: m for n, m in changed.items() if n in designer.context.sway.piers}
            )
        for name, (member, above) in below.items():
            if self._may_change(member):
                changed[name] = member
                self._reasons.setdefault(name, f"{above} above it is wider")
        designer.follow(resized(designer.path, changed))
        return bool(changed)

    def _members(self, kinds: tuple[str, ...]) -> list[Member]:
        return [m for m in self._designer.path.members.values() if m.kind in kinds and self._may_change(m)]

    def _grow(self, kinds: tuple[str, ...]) -> bool:
        designer, changed, members = self._designer, {}, self._members(kinds)
        for earlier in STAGES[: STAGES.index(kinds)] if members else ():
            designer.prepare(earlier, on_ground=False)
        tried = designer.prepare(kinds, self._trials) if members else {}
        for done, member in enumerate(members):
            design, known = designer.design(member.id), list(reversed(tried.get(member.id, ())))

            def trial(other: Member, known: list[MemberDesign] = known) -> MemberDesign:
                return known.pop() if known else designer.trial(other, in_full=False)

            if self._should_grow(member, design) and (larger := self._larger(member, design, trial)):
                self._growths[member.id] += 1
                changed[member.id] = larger
                self._reasons.setdefault(member.id, why(design))
            elif why(design):
                self._hopeless.add(member.id)
            self._advance(done, len(members))
        return self._apply(changed)

    def _economise(self, kinds: tuple[str, ...]) -> None:
        designer, changed = self._designer, {}
        for member in self._members(kinds):
            if member.steel:
                best = self._profiles.cheapest(member, None, designer.trial, self._cost) or member
            else:
                best = cheapest(member, designer.path, designer.trial, self._cost)
            if best.size != member.size:
                changed[member.id] = best
                self._reasons[member.id] = why(designer.design(member.id)) or "it is the cheapest section that passes"
        self._apply(changed)

    def _harmonise(self) -> bool:
        sized = [m for name, m in self._designer.path.members.items() if m is not self._drawn[name]]
        return self._apply(in_families(sized, self._drawn))

    def _may_stiffen(self, member: Member) -> bool:
        return self._may_change(member) and (self._mode != "keep" or bool(member.steel))

    def _stiffen(self) -> bool:
        """Grows the storeys that sway too far. If that cannot save them, their members are left as they were."""
        designer, before, reasons = self._designer, self._designer.path, dict(self._reasons)
        for _ in range(_MOST_SWAYING_ROUNDS):
            lateral = designer.analyse()
            if not lateral or self._needs_walls or not swaying(lateral):
                return designer.path is not before
            grown = stiffened(lateral, designer.path, self._profiles)
            if not (grown := {name: found for name, found in grown.items() if self._may_stiffen(found[0])}):
                break
            for name, (_, check) in grown.items():
                self._reasons.setdefault(name, check.describe())
            self._apply({name: member for name, (member, _) in grown.items()})
        self._needs_walls, self._reasons = True, reasons
        designer.follow(before)
        designer.analyse()
        return False

    def run(self) -> None:
        self._designer.analyse()
        for kinds in STAGES if self._mode == "optimise" else ():
            self._economise(kinds)
        swayed = self._designer.analyst is not None
        for number in range(_MOST_SWAYING_ROUNDS if swayed else _MOST_ROUNDS):
            self._hopeless = set() if swayed and number < 3 else self._hopeless
            grew = [self._stiffen(), *(self._grow(kinds) for kinds in STAGES)]
            # Later rounds leave the families alone, or each could undo the other for ever.
            if not (number < 2 and self._harmonise()) and not any(grew):
                break
        self._designer.analyse()

    def changes(self) -> list[Change]:
        members = self._designer.path.members
        return [
            Change(name, (drawn,), self._reasons.get(name, "to share a section with others"))
            for name, drawn in self._drawn.items()
            if members.get(name, drawn) is not drawn
            if drawn.kind != "footing" and not drawn.is_free and members[name].size != drawn.size
        ]

    def noted(self, name: str, design: MemberDesign) -> MemberDesign:
        """A member that still fails says that sizing was tried."""
        member = self._designer.path.members[name]
        fixed = member.kind == "footing" and member.proposed and member.choices.footing_m
        if design.status != "fail" or fixed or not self._may_change(member):
            return design
        return replace(
            design,
            remarks=(*design.remarks, ("beyond_sizing", "")),
            note=_BEYOND_CATALOGUE if member.steel else _BEYOND_SAVING,
        )
