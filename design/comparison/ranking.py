"""Which option is cheapest, what drives the gap, and at what prices the order would change."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations, pairwise
from typing import NamedTuple

from design.comparison.offers import Offer
from design.comparison.scope import INHERENT, SCOPE
from design.estimate.pricing import Estimate, Line
from design.estimate.rates import PriceList
from design.model.settings import Settings

_GROUPS = {
    **dict.fromkeys(("steel", "connections", "baseplates"), "Steel"),
    **{"concrete": "Concrete", "box": "Boxes", "rebar": "Bars", "formwork": "Formwork", "deck": "Decking"},
    **dict.fromkeys(("masonry", "blocks"), "Masonry"),
    **dict.fromkeys(("transport", "craneage", "locks"), "Delivering boxes"),
    **dict.fromkeys(("cutting", "welding"), "Cutting and welding"),
    **dict.fromkeys(("excavation", "backfill", "blinding"), "Earthworks"),
    **dict.fromkeys(("lining", "partition"), "Plasterboard"),
    **{"coating": "Coatings on steel", "studs": "Studs", "floor": "Floor finish", "other": "Other structure"},
}
# The price that stands for each group whose break-even is worked out: the first of these that a bill uses.
_REFERENCES = {
    "Steel": ("steel.section", "steel.rail", "steel.frame", "steel.stair"),
    "Concrete": ("concrete.slab", "concrete.footing"),
    "Boxes": tuple(f"box.{size}ft{kind}" for size in (40, 20, 10) for kind in ("-hc", "")),
}
_SAME_QUANTITY, _FARTHEST_FACTOR = Decimal("1.02"), 10


def price_group(line: Line) -> str:
    prefix = line.code.partition(".")[0]
    return _GROUPS.get(prefix, prefix.capitalize())


def sums(estimate: Estimate, key: Callable[[Line], str]) -> dict[str, Decimal]:
    found: dict[str, Decimal] = defaultdict(Decimal)
    for line in estimate.lines:
        found[key(line)] += line.amount
    return found


def _unpriced(estimate: Estimate) -> dict[str, Decimal]:
    found: dict[str, Decimal] = defaultdict(Decimal)
    for line in estimate.lines:
        found[line.code] += line.quantity * (line.unit_price is None)
    return found


class Priced(NamedTuple):
    name: str
    estimate: Estimate


class BreakEven(NamedTuple):
    """Two options cost the same when all the prices of a group are `factor` times the list's. None if they never do."""

    group: str
    code: str
    cheaper: str
    dearer: str
    factor: Decimal | None


class ScopeLine(NamedTuple):
    """`lacking` are the options that have nothing under it, where another has."""

    name: str
    amounts: dict[str, Decimal]
    lacking: list[str]


@dataclass(frozen=True)
class Comparison:
    """`undrawn` is what was allowed for in the concrete and composite options."""

    name: str
    source: str
    settings: Settings
    prices: PriceList
    offers: tuple[Offer, ...]
    undrawn: tuple[str, ...]

    @cached_property
    def priced(self) -> list[Priced]:
        """Those that can be built, in their own order."""
        return [Priced(offer.name, offer.estimate) for offer in self.offers if offer.estimate]

    @cached_property
    def unranked(self) -> list[str]:
        """The items with no price that could change the order, since a cheaper option has more of them."""
        ordered, codes = sorted(self.priced, key=lambda own: own.estimate.net), set[str]()
        for cheaper, dearer in pairwise(_unpriced(own.estimate) for own in ordered):
            codes.update(code for code, amount in cheaper.items() if amount > _SAME_QUANTITY * dearer[code])
        return sorted(codes)

    @cached_property
    def ranked(self) -> list[Priced]:
        """Cheapest first."""
        return [] if self.unranked else sorted(self.priced, key=lambda own: own.estimate.net)

    def drivers(self, other: Priced) -> list[tuple[str, Decimal]]:
        """What each group of prices adds to an option over the cheapest, the greatest either way first."""
        low, high = (sums(own.estimate, price_group) for own in (self.ranked[0], other))
        gaps = ((group, high[group] - low[group]) for group in sorted({*low, *high}))
        return sorted((gap for gap in gaps if gap[1]), key=lambda gap: -abs(gap[1]))

    def break_evens(self, options: Sequence[Priced]) -> Iterator[BreakEven]:
        """With the quantities and all other prices as they are."""
        for group, references in _REFERENCES.items():
            for cheaper, dearer in combinations(options, 2):
                used = {line.code for own in (cheaper, dearer) for line in own.estimate.lines}
                code = next((code for code in references if code in used), references[0])
                low, high = (sums(own.estimate, price_group)[group] for own in (cheaper, dearer))
                if low or high:
                    factor = 1 + (dearer.estimate.net - cheaper.estimate.net) / (low - high) if low != high else None
                    reachable = factor is not None and 0 < factor <= _FARTHEST_FACTOR
                    yield BreakEven(group, code, cheaper.name, dearer.name, factor if reachable else None)

    @cached_property
    def scope(self) -> list[ScopeLine]:
        """Lines that no option has are left out."""
        amounts = {name: dict(sums(estimate, lambda line: line.storey)) for name, estimate in self.priced}
        lines = []
        for line in SCOPE:
            if found := {name: own[line] for name, own in amounts.items() if line in own}:
                lacking = [name for name in amounts if name not in found and (name, line) not in INHERENT]
                lines.append(ScopeLine(line, found, lacking))
        return lines

    @property
    def is_sound(self) -> bool:
        """Whether the options were ranked, from a whole model, with no failing member in any of them."""
        if any(finding.code == "incomplete" for offer in self.offers for finding in offer.findings):
            return False
        return bool(self.ranked) and not any(o.figures and o.figures.failing for o in self.offers if o.estimate)
