"""From quantities and a price list to a bill, in decimal money."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from design.estimate.items import MARK_UP_WORDS, MARK_UPS, Item
from design.estimate.quantities import Quantity, own_items
from design.estimate.rates import PriceList, rounded
from design.loadpath.path import LoadPath
from design.model.check import MemberDesign
from design.model.errors import InputError
from design.model.members import Member

_WITH_CONCRETE = ("rebar.", "formwork.")


class Line(NamedTuple):
    """`unit_price` is None, and `amount` 0, when the price list has no rate. One that is `included` is in another's."""

    code: str
    item: Item
    storey: str
    quantity: Decimal
    unit_price: Decimal | None
    amount: Decimal
    included: bool = False


class Estimate(NamedTuple):
    prices: PriceList
    lines: tuple[Line, ...]
    vat_percent: Decimal
    net: Decimal
    tax: Decimal

    @property
    def gross(self) -> Decimal:
        return self.net + self.tax

    @property
    def work(self) -> list[Line]:
        """Its lines without the mark-ups."""
        return [line for line in self.lines if not line.code.startswith("markup.")]

    @property
    def unpriced(self) -> list[str]:
        return list(dict.fromkeys(line.item.description for line in self.lines if line.unit_price is None))


def priced_line(code: str, item: Item, storey: str, quantity: Decimal, prices: PriceList) -> Line:
    rate = prices.rates[code].price if code in prices.rates else None
    return Line(code, item, storey, quantity, rate, rounded(quantity * (rate or 0), prices.decimals))


def marked_up(direct: Decimal, percents: Mapping[str, float], decimals: int) -> Iterator[Line]:
    """Each is on the sum of all before it. Its quantity is the percentage, and its price a hundredth of that sum."""
    for name, words in MARK_UP_WORDS.items():
        percent = Decimal(str(percents.get(name, 0)))
        amount = rounded(direct * percent / 100, decimals)
        yield Line(f"markup.{name}", Item(MARK_UPS, words, "%"), MARK_UPS, percent, direct / 100, amount)
        direct += amount


def totalled(
    lines: Sequence[Line], prices: PriceList, vat_percent: float, mark_ups: Mapping[str, float] | None = None
) -> Estimate:
    direct = sum((line.amount for line in lines), Decimal(0))
    more = [line for line in marked_up(direct, mark_ups or {}, prices.decimals) if line.quantity]
    net, vat = direct + sum(line.amount for line in more), Decimal(str(vat_percent))
    return Estimate(prices, (*lines, *more), vat, net, rounded(net * vat / 100, prices.decimals))


def _covered(codes: Iterable[str], prices: PriceList) -> tuple[str, ...]:
    """The starts of the codes that every rate for concrete among these has in it."""
    rates = [prices.rates.get(code) for code in codes if code.startswith("concrete.")]
    return tuple(start for start in _WITH_CONCRETE if rates and all(rate and start in rate.all_in for rate in rates))


def in_all_in_rates(quantities: Sequence[Quantity], prices: PriceList) -> list[bool]:
    """For each row: whether it is bars or formwork in a member whose concrete is all priced with them."""
    if not any(rate.all_in for rate in prices.rates.values()):
        return [False] * len(quantities)
    codes: dict[str, list[str]] = defaultdict(list)
    for row in quantities:
        codes[row.member].append(row.code)
    covered = {member: _covered(own, prices) for member, own in codes.items()}
    return [row.code.startswith(covered[row.member]) for row in quantities]


def price(
    quantities: Sequence[Quantity],
    storeys: Sequence[str],
    prices: PriceList,
    vat_percent: float,
    mark_ups: Mapping[str, float] | None = None,
) -> Estimate:
    """One line for each item on each storey, in the order of `storeys`."""
    sums: dict[tuple[str, str, bool], float] = defaultdict(float)
    for row, included in zip(quantities, in_all_in_rates(quantities, prices), strict=True):
        sums[row.storey, row.code, included] += row.quantity
    prices = prices.with_sizes(code for _, code, _ in sums)
    items, lines = prices.items, []
    places = {code: i for i, code in enumerate(items)}
    for storey, code, included in sorted(sums, key=lambda key: (storeys.index(key[0]), places[key[1]], key[2])):
        item = items[code]
        if quantity := rounded(Decimal(f"{sums[storey, code, included]:.6f}"), 1 if item.unit == "kg" else 3):
            free = Line(code, item, storey, quantity, Decimal(0), Decimal(0), True)
            lines.append(free if included else priced_line(code, item, storey, quantity, prices))
    return totalled(lines, prices, vat_percent, mark_ups)


def member_cost(prices: PriceList, path: LoadPath, needed: bool) -> Callable[[Member, MemberDesign], float]:
    """What a member costs by itself. If it is `needed`, a list that could not compare sections is refused."""
    kinds = sorted({m.kind for m in path.members.values() if m.material == "concrete"} & {"slab", "beam", "column"})
    codes = (
        f"{what}.{kind}"
        for kind in kinds
        for what in ("concrete", "rebar")
        if f"{what}." not in _covered([f"concrete.{kind}"], prices)
    )
    if needed and (missing := [code for code in codes if code not in prices.rates]):
        raise InputError(
            f'sizing = "optimise" compares costs, but {prices.name} has no price for {", ".join(missing)}.'
        )
    rates = {code: float(rate.price) for code, rate in prices.rates.items()}

    def cost(member: Member, design: MemberDesign) -> float:
        own = list(own_items(member, design, path))
        if covered := _covered((code for code, _ in own), prices):
            own = [(code, quantity) for code, quantity in own if not code.startswith(covered)]
        by_weight = member.steel_kg * 1e6 * ("steel.section" not in rates)  # then the lightest is the cheapest
        return by_weight + sum(
            q * rates.get(code, rates.get(f"{code.partition('.')[0]}.{member.kind}", 0.0)) for code, q in own
        )

    return cost
