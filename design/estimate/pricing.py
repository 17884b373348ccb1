"""From quantities and a price list to a bill, in decimal money."""

import tomllib
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from design.estimate.quantities import Quantity, own_items
from design.loadpath.path import LoadPath
from design.model.check import MemberDesign
from design.model.errors import InputError
from design.model.members import Member

_DECIMALS = {"TND": 3, "LYD": 3, "XOF": 0, "XAF": 0, "GNF": 0, "DJF": 0, "RWF": 0, "KMF": 0, "BIF": 0}


class Item(NamedTuple):
    lot: str
    description: str
    unit: str


@cache
def bill_items() -> dict[str, Item]:
    data = tomllib.loads(files("design.estimate").joinpath("items.toml").read_text(encoding="utf-8"))
    return {code: Item(*fields) for code, fields in data.items()}


class Rate(NamedTuple):
    price: Decimal
    basis: str = ""
    note: str = ""


class PriceList(NamedTuple):
    name: str
    currency: str
    rates: Mapping[str, Rate]

    @property
    def decimals(self) -> int:
        return _DECIMALS.get(self.currency, 2)


class Line(NamedTuple):
    """`unit_price` is None, and `amount` 0, when the price list has no rate."""

    code: str
    item: Item
    storey: str
    quantity: Decimal
    unit_price: Decimal | None
    amount: Decimal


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
    def unpriced(self) -> list[str]:
        return list(dict.fromkeys(line.item.description for line in self.lines if line.unit_price is None))


def _rounded(value: Decimal, decimals: int) -> Decimal:
    return value.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)


def priced_line(code: str, item: Item, storey: str, quantity: Decimal, prices: PriceList) -> Line:
    rate = prices.rates[code].price if code in prices.rates else None
    return Line(code, item, storey, quantity, rate, _rounded(quantity * (rate or 0), prices.decimals))


def totalled(lines: Sequence[Line], prices: PriceList, vat_percent: float) -> Estimate:
    net, vat = sum((line.amount for line in lines), Decimal(0)), Decimal(str(vat_percent))
    return Estimate(prices, tuple(lines), vat, net, _rounded(net * vat / 100, prices.decimals))


def price(quantities: Sequence[Quantity], storeys: Sequence[str], prices: PriceList, vat_percent: float) -> Estimate:
    """One line for each item on each storey, in the order of `storeys`."""
    sums: dict[tuple[str, str], float] = defaultdict(float)
    for row in quantities:
        sums[row.storey, row.code] += row.quantity
    lines = []
    for storey in storeys:
        for code, item in bill_items().items():
            if quantity := _rounded(Decimal(f"{sums.get((storey, code), 0.0):.6f}"), 1 if item.unit == "kg" else 3):
                lines.append(priced_line(code, item, storey, quantity, prices))
    return totalled(lines, prices, vat_percent)


def member_cost(prices: PriceList, path: LoadPath, needed: bool) -> Callable[[Member, MemberDesign], float]:
    """What a member costs by itself. If it is `needed`, a list that could not compare sections is refused."""
    kinds = {member.kind for member in path.members.values() if member.material == "concrete"} & {
        "slab",
        "beam",
        "column",
    }
    if needed and (
        missing := [
            code for kind in sorted(kinds) for code in (f"concrete.{kind}", f"rebar.{kind}") if code not in prices.rates
        ]
    ):
        raise InputError(
            f'sizing = "optimise" compares costs, but {prices.name} has no price for {", ".join(missing)}.'
        )

    def cost(member: Member, design: MemberDesign) -> float:
        rates = (
            (prices.rates.get(code) or prices.rates.get(f"{code.partition('.')[0]}.{member.kind}"), q)
            for code, q in own_items(member, design, path)
        )
        by_weight = member.steel_kg * 1e6 * ("steel.section" not in prices.rates)  # then the lightest is the cheapest
        return by_weight + sum(float(rate.price) * quantity for rate, quantity in rates if rate)

    return cost
