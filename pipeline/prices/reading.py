"""A price list from its rows. A row prices an item by its code, or where the project file matches the two."""

import re
from collections.abc import Iterator
from decimal import Decimal
from difflib import get_close_matches
from fnmatch import fnmatchcase
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from design.estimate.items import MARK_UP_WORDS, Item, bill_items, item_named, sized
from design.estimate.matching import units_fit
from design.estimate.rates import EXAMPLE, Foreign, PriceList, Rate, currency_decimals
from design.estimate.trades import own_items
from design.loads.words import plain
from design.model.errors import InputError
from design.model.estimate_settings import EstimateSettings
from pipeline.files import read_bytes
from pipeline.messages import did_you_mean
from pipeline.prices import cells
from pipeline.prices.tables import STORED, Table, read_table

_PARTS = ("materials", "labour", "plant")
_PERCENTS = {"vat": "vat", "tva": "vat", **{name: name for name in MARK_UP_WORDS}}
_LIKE_OURS = re.compile(r"[a-z_]{4,}(\.[a-z0-9_+*-]+)?")
_TOTAL = re.compile(r"\W*(sous.?total|sub.?total|total|montant|report|carried)\b", re.IGNORECASE)
_IN_A_TITLE = r"(?:\b(?:en|in|EN|IN) |\(|: ?)([A-Z€$£][A-Za-z .]{0,5}|euros?)"
_BLANK = ("", "-", "unpriced", "pm", "p.m.", "p.m")
_MOST_TYPOS_SOUGHT = 300


class Prices(NamedTuple):
    """`percents` are its own VAT and mark-ups, by the start of their keys in the project file."""

    price_list: PriceList
    percents: dict[str, float]


class _Reader:
    def __init__(self, table: Table, name: str, given: EstimateSettings) -> None:
        self._table, self._name, self._given, self._own = table, name, given, own_items(given)
        self._header = table.rows[table.start]
        found = cells.headings(self._header) or {}
        self._columns = {field: columns[0] for field, columns in found.items()}
        if len(both := found.get("price", [])) > 1:
            names = " and ".join(repr(self._header[i]) for i in both[:2])
            raise InputError(f"{name} has two columns of prices, {names}. Keep one, or rename the other.")
        if both and cells.WITH_VAT.search(plain(self._header[both[0]])):
            raise InputError(
                f"{name} has its prices with VAT ({self._header[both[0]]}). Portance needs them before VAT."
            )
        self._parts = [found.get(field, []) for field in _PARTS]
        self._money = [*both, *(column for columns in self._parts for column in columns)]
        body = [(i, row) for i, row in enumerate(table.rows) if i > table.start and any(row) and row != self._header]
        self._body, self._texts = body, [(i, row[j]) for i, row in body for j in self._money if j < len(row) and row[j]]
        typed = [cells.bare(text) for _, text in self._texts if text[0] != STORED]
        # Between commas, a point can only be a decimal.
        between_commas = table.separator == "," and not any("," in text for text in typed)
        self._currency = self.currency()
        self._mark = cells.decimal_mark(typed) or "." * (between_commas and currency_decimals(self._currency) > 0)
        self._refuse_doubts({column for columns in found.values() for column in columns}, bool(both))

    def _refuse_doubts(self, known: set[int], priced: bool) -> None:
        for title in (cell for row in self._table.rows[: self._table.start + 1] for cell in row):
            words = plain(title)
            taxed = cells.WITH_VAT.search(words) and re.search("prix|price", words) and title not in self._header
            if cells.IN_THOUSANDS.search(words) or (
                taxed and not re.search(r"\b(ht|hors)\b", plain(" ".join(self._header)))
            ):
                raise InputError(f"{self._name} says '{title[:60]}'. Portance needs prices in whole units, before VAT.")
        for column, title in enumerate(self._header) if not priced else ():
            typed = (row[column].lstrip(STORED) for _, row in self._body if column < len(row))
            if (
                column not in known
                and not cells.NOT_A_PART.fullmatch(plain(title))
                and any(t[:1].isdecimal() for t in typed)
            ):
                raise InputError(
                    f"{self._name} has figures under '{title[:40]}'. Add a column for the whole unit price."
                )

    def _cell(self, row: list[str], field: str) -> str:
        column = self._columns.get(field, len(row))
        return row[column] if column < len(row) else ""

    def _words(self, row: list[str], field: str) -> str:
        return self._cell(row, field).lstrip(STORED)

    def _where(self, index: int) -> str:
        return f"{self._name}, row {index + 1}"

    def _above(self, *keys: str) -> str:
        rows = ([cell.lstrip(STORED) for cell in row if cell] for row in self._table.rows[: self._table.start])
        return next((row[1] for row in rows if len(row) > 1 and plain(row[0]) in keys), "")

    def currency(self) -> str:
        """From the header, the rows above it, the prices themselves, or the project file. They must agree."""
        start, stated = self._table.start, self._above("currency", "devise", "monnaie").upper()
        named = [(start, cells.currency_in(self._header[j], True)) for j in self._money]
        named += [(0, cells.currency_in(stated) or stated)]
        named += (
            (i, cells.currency_in(text))
            for i, text in self._texts
            if not text[-1].isdecimal() or not text.lstrip(STORED)[0].isdecimal()
        )
        in_titles = (
            cells.currency_in(word)
            for row in self._table.rows[:start]
            for cell in row
            for word in re.findall(_IN_A_TITLE, cell)
        )
        named = [(i, code) for i, code in named if code] or [(0, code) for code in in_titles if code][:1]
        wanted = self._given.currency or ""
        franc = next((code for code in (*(code for _, code in named), wanted) if code in ("XOF", "XAF")), "XOF")
        found = ""
        for index, code in ((i, franc if code == "CFA" else code) for i, code in named):
            if found and code != found:
                raise InputError(f"{self._where(index)}: this price is in {code}, and others are in {found}.")
            found = code
        if found and wanted and found != wanted:
            raise InputError(f"{self._name} is in {found}, and estimate.currency is {wanted}.")
        if not re.fullmatch("[A-Z]{3}", found or wanted):
            raise InputError(
                f"{self._name} names no currency. Head the price column like Price (TND), or set estimate.currency."
            )
        return found or wanted

    def _number(self, index: int, text: str) -> Decimal | None:
        if text[:1] == STORED:
            return cells.amount(cells.bare(text[1:]), ".", self._where(index))
        if cells.INCLUDED.fullmatch(text):
            return Decimal(0)
        return None if text.lower() in _BLANK else cells.amount(cells.bare(text), self._mark, self._where(index))

    def _rate(self, index: int, row: list[str], code: str, item: Item) -> Rate | None:
        """A price that is not the sum of its parts has been changed, and stands alone."""
        where, price = self._where(index), self._number(index, self._cell(row, "price"))
        if self._table.separator and any(row[len(self._header) :]):
            words = f"Put quotes around any text with a '{self._table.separator}' in it."
            raise InputError(f"{where} has more cells than the header. {words}")
        found = [
            [n for j in own if j < len(row) and (n := self._number(index, row[j])) is not None] for own in self._parts
        ]
        materials, labour, plant = (sum(part, Decimal(0)) for part in found)
        if price is None and not any(found):
            # A size's formula only follows the price for any size.
            if not sized(code) and "price" in self._columns and self._table.is_formula(index, self._columns["price"]):
                raise InputError(f"{where}: the price is a formula with no saved value. Open the workbook and save it.")
            return None
        if (unit := cells.unit_named(written := self._words(row, "unit"))) and not units_fit(
            cells.unit_named(item.unit), unit
        ):
            raise InputError(f"{where}: {code} is measured in {item.unit}, and this price is for '{written[:20]}'.")
        scale, whole = Decimal(1000 if unit == "t" != item.unit else 1), materials + labour + plant
        parts = (materials / scale, labour / scale, plant / scale) if whole and price in (None, whole) else None
        if (waste := self._number(index, self._cell(row, "waste")) or Decimal(0)) > 100 or 0 < waste < 0.5:
            raise InputError(f"{where}: the waste is not a percentage from 0.5 to 100.")
        said = self._words(row, "includes"), self._words(row, "description")
        if (all_in := cells.covered(*said) if code.startswith("concrete.") else ()) is None:
            raise InputError(
                f"{where}: '{said[0][:40]}' names neither bars nor formwork. Write those that the price has."
            )
        note = self._words(row, "note") or (
            f"Row {index + 1}: {self._words(row, 'description')}" if self._words(row, "code").lower() != code else ""
        )
        return Rate((whole if price is None else price) / scale, self._words(row, "basis"), note, parts, waste, all_in)

    def _item(self, code: str) -> Item | None:
        return self._own.get(code) or item_named(code)

    def _family(self, pattern: str, row: list[str]) -> list[str]:
        """Such as concrete.*, less the items in another unit than the row's."""
        known, unit = {**bill_items(), **self._own}, cells.unit_named(self._words(row, "unit"))
        codes = [code for code in known if fnmatchcase(code, pattern)]
        units = [known[code].unit for code in codes]
        return [c for c in codes if (units_fit(known[c].unit, unit) if unit else known[c].unit == units[0])] or codes[
            :1
        ]

    def _matched(self, others: list[tuple[int, list[str]]], rates: dict[str, Rate]) -> Iterator[tuple[str, Rate]]:
        for pattern, theirs in ((ours.lower(), str(theirs).strip()) for ours, theirs in self._given.match.items()):
            if "*" not in pattern and not self._item(pattern):
                raise InputError(
                    f"estimate.match: '{pattern}' is not the code of an item.{did_you_mean(pattern, bill_items())}"
                )
            rows = [pair for pair in others if self._words(pair[1], "code").casefold() == theirs.casefold()]
            rows = rows or [pair for pair in others if plain(self._words(pair[1], "description")) == plain(theirs)]
            if len(rows) != 1 and not any(fnmatchcase(code, pattern) for code in rates):
                count = (
                    f"is on rows {rows[0][0] + 1} and {rows[1][0] + 1}"
                    if rows
                    else "is no code or description of a priced row"
                )
                raise InputError(
                    f"estimate.match gives {pattern} the price of '{theirs[:60]}', which {count} of {self._name}."
                )
            for code in (self._family(pattern, rows[0][1]) if "*" in pattern else [pattern]) if len(rows) == 1 else ():
                if (item := self._item(code)) and (rate := self._rate(*rows[0], code, item)):
                    yield code, rate

    def _refuse_typos(self, others: list[tuple[int, list[str]]]) -> None:
        alike = [(i, code) for i, row in others if _LIKE_OURS.fullmatch(code := self._words(row, "code").lower())]
        for index, code in alike[:_MOST_TYPOS_SOUGHT]:
            if get_close_matches(code, bill_items(), 1, 0.85):
                raise InputError(
                    f"{self._where(index)}: '{code}' is not the code of an item.{did_you_mean(code, bill_items())}"
                )

    def read(self) -> Prices:
        rates, families, percents, others = dict[str, Rate](), dict[str, Rate](), dict[str, Decimal | None](), []
        for index, row in self._body:
            code = self._words(row, "code").lower()
            if code in _PERCENTS or code == "format":
                percents[_PERCENTS.get(code, code)] = self._number(index, self._cell(row, "price"))
            elif item := self._item(code):
                if (rate := self._rate(index, row, code, item)) and rates.setdefault(code, rate) is not rate:
                    raise InputError(f"{self._where(index)}: {code} is priced twice.")
            elif code.endswith(".*") and (codes := self._family(code, row)):
                if families.keys() & codes:
                    raise InputError(f"{self._where(index)}: {code} is priced twice.")
                families |= {
                    c: rate for c in codes if (item := self._item(c)) and (rate := self._rate(index, row, c, item))
                }
            elif any(row[j] for j in self._money if j < len(row)) and not _TOTAL.match(
                self._words(row, "description") or code
            ):
                others.append((index, row))
        self._refuse_typos(others)
        rates = families | dict(self._matched(others, rates)) | rates
        derived = PriceList("", self._currency, {c: rate for c, rate in rates.items() if not sized(c)}).with_sizes(
            rates
        )
        rates |= {
            code: rate for code, rate in derived.rates.items() if rate.follows and rate.price == rates[code].price
        }
        if (percents.pop("format", None) or 1) != 1 or (self._above("format") or "1") != "1":
            raise InputError(f"{self._name} has a format other than 1, which needs a newer Portance.")
        if not rates and not others:
            raise InputError(f"{self._name} has no prices.")
        for key in (key for key, value in percents.items() if value and not 1 <= value <= 100):
            raise InputError(f"{self._name} has a {key.replace('vat', 'VAT')} that is not a percentage from 1 to 100.")
        foreign = tuple(
            Foreign(
                i + 1,
                self._words(row, "code"),
                self._words(row, "description"),
                cells.unit_named(self._words(row, "unit")),
                self._words(row, "price"),
            )
            for i, row in others
        )
        found = PriceList(Path(self._name).name, self._currency, rates, {}, foreign)
        return Prices(found, {key: float(value) for key, value in percents.items() if value is not None})


def read_prices(path: Path | None, given: EstimateSettings | None = None) -> Prices:
    """With no path, the example list, to which no match applies."""
    given = given or EstimateSettings.model_construct()
    if path is None:
        name, content = EXAMPLE, files("design.estimate").joinpath("prices-tnd.csv").read_bytes()
        given = given.model_copy(update={"match": {}, "currency": None})
    else:
        name, content = str(path), read_bytes(path)
    return _Reader(read_table(content, name), name, given).read()
