"""A price list: plain, built-up and all-in rates, and the rows that Portance could not place."""

from collections.abc import Iterable, Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import NamedTuple

from design.estimate.items import Item, bill_items, sized

_DECIMALS = {"TND": 3, "LYD": 3, "XOF": 0, "XAF": 0, "GNF": 0, "DJF": 0, "RWF": 0, "KMF": 0, "BIF": 0}
RATE_DECIMALS = 4
_WIDE = Context(prec=60)  # the usual 28 digits do not hold the greatest price times the greatest quantity
EXAMPLE = "the example price list"
Parts = tuple[Decimal, Decimal, Decimal]  # materials, labour and plant


def rounded(value: Decimal, decimals: int) -> Decimal:
    return value.quantize(Decimal(10) ** -decimals, ROUND_HALF_UP, _WIDE)


def currency_decimals(currency: str) -> int:
    return _DECIMALS.get(currency, 2)


class Rate(NamedTuple):
    """`listed` is the sum of its `parts`, if it is built up. `all_in` are the starts of the codes that it covers.

    `follows` is the item that it is so many times the price of.
    """

    listed: Decimal
    basis: str = ""
    note: str = ""
    parts: Parts | None = None
    waste_percent: Decimal = Decimal(0)
    all_in: tuple[str, ...] = ()
    follows: tuple[str, float] | None = None

    @property
    def price(self) -> Decimal:
        """With waste, on its materials if they are known and else on all of it."""
        if not self.waste_percent:
            return self.listed
        return rounded(
            self.listed + (self.parts[0] if self.parts else self.listed) * self.waste_percent / 100, RATE_DECIMALS
        )


class Foreign(NamedTuple):
    """A row with no code of Portance's. `unit` is in Portance's spelling where it is known, and `price` as written."""

    row: int
    code: str
    description: str
    unit: str
    price: str


class PriceList(NamedTuple):
    """`own_items` are the project's own lines, and the sizes that are priced or measured."""

    name: str
    currency: str
    rates: Mapping[str, Rate]
    own_items: Mapping[str, Item] = {}
    foreign: tuple[Foreign, ...] = ()

    @property
    def decimals(self) -> int:
        return currency_decimals(self.currency)

    @property
    def items(self) -> dict[str, Item]:
        """In the bill's order: by lot, with sizes after the item that stands for them."""
        known = bill_items()
        places, lots = {code: i for i, code in enumerate(known)}, [*dict.fromkeys(item.lot for item in known.values())]
        every = {**known, **self.own_items}

        def place(code: str) -> tuple:
            lot, own = every[code].lot, sized(code)
            within = (places[own.any_size], own.measure, len(code), code) if own else (places.get(code, len(places)),)
            return lots.index(lot) if lot in lots else len(lots), lot, within

        return {code: every[code] for code in sorted(every, key=place)}

    def with_sizes(self, codes: Iterable[str]) -> "PriceList":
        """A size with no price takes that of its width, or else that of any size."""
        rates, items = dict(self.rates), dict(self.own_items)
        for code in (*codes, *self.rates):
            if code not in items and (own := sized(code)):
                items[code] = own.item
                if code not in rates and own.wider in rates:
                    rates[code] = rates[own.wider]._replace(note=f"As {own.wider}")
                elif code not in rates and (rate := rates.get(own.any_size)):
                    listed = rounded(rate.price * Decimal(str(own.measure)), self.decimals + 1)
                    rates[code] = Rate(listed, rate.basis, f"From {own.any_size}", follows=(own.any_size, own.measure))
                elif code not in rates and (each := f"{code.partition('.')[0]}.unsized") in rates:
                    rates[code] = rates[each]._replace(note=f"As {each}")
        return self._replace(rates=rates, own_items=items)
