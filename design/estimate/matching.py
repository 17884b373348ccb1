"""Rows of a price list that may be the price of an item that has none. They are only ever suggested."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from design.estimate.items import Item, french_descriptions, sized
from design.estimate.rates import Foreign, PriceList
from design.loads.words import plain

_STEM, _LEAST_SCORE, _MOST = 5, 0.25, 2
_FILLERS = {"the", "and", "for", "with", "less", "any", "des", "les", "pour", "sur", "par", "aux", "avec", "tout"}
_SAME = {
    "acier": "armat",
    "ferra": "armat",
    "reinf": "bars",
    "rebar": "bars",
    "shutt": "formw",
    "plast": "rende",
    "crepi": "endui",
    "agglo": "macon",
    "parpa": "macon",
    "briqu": "macon",
    "block": "mason",
    "brick": "mason",
}
_OTHER_WORK = {"demol", "depos", "remov", "repri", "repai"}
_FITS = {"kg": ("kg", "t"), "each": ("each", "set"), "sum": ("each", "set", "sum")}


class Match(NamedTuple):
    code: str
    row: Foreign
    score: float


def units_fit(ours: str, theirs: str) -> bool:
    return theirs in _FITS.get(ours, (ours,))


def _stems(text: str) -> frozenset[str]:
    words = (
        word.removesuffix("s").removesuffix("x") if len(word) > 4 else word
        for word in plain(text.replace("×", " ")).split()
    )
    stems = (
        word[:_STEM] for word in words if (len(word) > 2 or word == "wc" or word.isdigit()) and word not in _FILLERS
    )
    return frozenset(_SAME.get(stem, stem) for stem in stems)


def _wordings(code: str, item: Item) -> list[frozenset[str]]:
    french, own = french_descriptions(), sized(code)
    in_french = (
        f"{french[own.any_size].partition(',')[0]} {code.partition('.')[2].replace('x', ' ')}"
        if own
        else french.get(code, "")
    )
    return [stems for text in (item.description, in_french) if (stems := _stems(text))]


def suggestions(codes: Iterable[str], prices: PriceList) -> Iterator[Match]:
    """By the words that they share, the rarer counting more, among the rows whose unit fits. The best come first."""
    rows, items = [(row, _stems(row.description)) for row in prices.foreign], prices.items
    index: dict[str, list[int]] = defaultdict(list)
    for number, (_, stems) in enumerate(rows):
        for stem in stems:
            index[stem].append(number)
    counts = (
        Counter(stem for code, item in items.items() for stems in _wordings(code, item) for stem in stems)
        if rows
        else Counter()
    )
    for code in codes if rows else ():
        scores: dict[int, float] = {}
        for stems in _wordings(code, items[code]):
            weights = {stem: 1 / math.sqrt(counts[stem]) for stem in stems}
            for number in {number for stem in stems for number in index.get(stem, ())}:
                row, theirs = rows[number]
                if (units_fit(items[code].unit, row.unit) or not row.unit) and theirs.isdisjoint(_OTHER_WORK):
                    others = sum(1 / math.sqrt(counts[stem]) if counts[stem] else 0.05 for stem in theirs - stems)
                    score = sum(weights[stem] for stem in stems & theirs) / (sum(weights.values()) + others / 3)
                    scores[number] = max(scores.get(number, 0.0), score)
        best = sorted(scores, key=lambda number: (-round(scores[number], 3), number))[:_MOST]
        yield from (
            Match(code, rows[n][0], round(scores[n], 2))
            for n in best
            if scores[n] >= max(_LEAST_SCORE, 0.8 * scores[best[0]])
        )
