"""The trades other than the structure: the rules of measurement applied to a model, and its fittings counted."""

import tomllib
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fnmatch import fnmatchcase
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from design.estimate.items import GENERAL, Item, item_named
from design.estimate.rates import EXAMPLE, PriceList, Rate
from design.estimate.surfaces import Surface
from design.loads.words import Vocabulary
from design.model.estimate_settings import EstimateSettings, Rule
from design.model.findings import FindingLog
from design.model.fittings import Fitting, fixtures

_TO_CM = 5  # doors and windows are grouped to this


class Measure(NamedTuple):
    """What one element or room adds to a line of the bill, and by which `rule`."""

    storey: str
    code: str
    quantity: float
    source: str = ""
    name: str = ""
    guids: tuple[str, ...] = ()
    rule: str = ""


@cache
def _built_in() -> tuple[list[str], list[Rule]]:
    data = tomllib.loads(files("design.estimate").joinpath("trades.toml").read_text(encoding="utf-8"))
    return data["wet"], [Rule.model_construct(**entry) for entry in data["rule"]]


def _rooms(rule: Rule) -> Vocabulary:
    """In `rooms`, "wet" is a set of words."""
    return Vocabulary(
        {"in": [word for entry in rule.rooms for word in (_built_in()[0] if entry == "wet" else [entry])]}
    )


def _applied(rule: Rule, found: Iterable[Surface]) -> Iterator[Measure]:
    if rule.quantity:
        yield Measure(GENERAL, rule.code, rule.quantity * rule.factor, rule="stated in the project file")
    words, how = _rooms(rule), f"{rule.per} × {rule.factor:g}".removesuffix(" × 1")
    how += f", in rooms: {', '.join(rule.rooms)}" * bool(rule.rooms)
    for surface in found:
        if surface.base == rule.per and surface.amount > 1e-6 and (not rule.rooms or words.first(surface.room)):
            yield Measure(surface.storey, rule.code, surface.amount * rule.factor, *surface[3:6], how)


def by_rules(found: Sequence[Surface], given: EstimateSettings, log: FindingLog) -> Iterator[Measure]:
    """A line of the project's replaces the built-in rules for its code: in its rooms, if it names some."""
    for rule in _built_in()[1] if given.trades else ():
        own = [line for line in given.line if line.code == rule.code]
        if all(line.rooms for line in own):
            taken = list(map(_rooms, own))
            yield from _applied(
                rule, (s for s in found if not any(words.first(s.room) for words in taken)) if own else found
            )
    for rule in given.line:
        if not (measures := list(_applied(rule, found))):
            log.add("line_empty", (), rule.code)
        yield from measures


def counted(fittings: Iterable[Fitting]) -> Iterator[Measure]:
    for guid, name, kind, storey, size in fittings:
        code, quantity, rule = f"{kind}.unsized", 1.0, "counted"
        if kind == "railing":
            code, quantity, rule = kind, sum(size), "its length"
        elif kind in fixtures():
            code = f"{fixtures()[kind].trade}.{kind}"
        elif size:
            code = f"{kind}." + "x".join(str(_TO_CM * round(100 * side / _TO_CM + 1e-6)) for side in size)
        yield Measure(storey, code, quantity, guid, name, (guid,) if guid else (), rule)


def is_left_out(code: str, given: EstimateSettings) -> bool:
    return any(fnmatchcase(code, pattern) or code.startswith(f"{pattern}.") for pattern in given.leave_out)


def own_items(given: EstimateSettings) -> dict[str, Item]:
    """Of several lines with one code, the first describes it."""
    rules = (rule for rule in reversed(given.line) if not item_named(rule.code))
    return dict(reversed({r.code: Item(r.lot, r.description or r.code, r.unit or "each") for r in rules}.items()))


def with_own_lines(prices: PriceList, given: EstimateSettings) -> PriceList:
    """A price in the list stands before one in the project file, so that an edited workbook is followed.

    The example list does not.
    """
    stated = {
        r.code: Rate(Decimal(str(r.price)), "stated", "In the project file") for r in given.line if r.price is not None
    }
    rates = {**prices.rates, **stated} if prices.name == EXAMPLE else {**stated, **prices.rates}
    return prices._replace(rates=rates, own_items={**prices.own_items, **own_items(given)})
