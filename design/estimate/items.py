"""What a bill can hold: the built-in items, and those that come in sizes."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

GENERAL = "General"  # in place of a storey, for what belongs to the whole building
MARK_UPS = "Mark-ups"
MARK_UP_WORDS = {"overheads": "Overheads", "profit": "Profit", "contingency": "Contingency"}


class Item(NamedTuple):
    lot: str
    description: str
    unit: str


class Sized(NamedTuple):
    """`any_size` is the item whose price, times `measure`, stands in where this size has none."""

    item: Item
    any_size: str
    measure: float
    wider: str = ""  # a code for the same width at any height


_SIZED = re.compile(r"(door|window)\.(\d{1,4})(?:x(\d{1,4}))?|(pipe|drain|generator)\.(\d{1,4})")
_BY_ONE_SIZE = {
    "pipe": ("Water pipe, {} mm", "m", "pipe.any"),
    "drain": ("Drain, {} mm", "m", "drain.any"),
    "generator": ("Generator, {} kVA", "each", "generator.by_kva"),
}


@cache
def _rows() -> dict[str, list[str]]:
    return tomllib.loads(files("design.estimate").joinpath("items.toml").read_text(encoding="utf-8"))


@cache
def bill_items() -> dict[str, Item]:
    return {code: Item(*fields[:3]) for code, fields in _rows().items()}


def french_descriptions() -> dict[str, str]:
    return {code: fields[3] for code, fields in _rows().items()}


def sized(code: str) -> Sized | None:
    """Such as door.90x210, door.90, pipe.25 or generator.350."""
    if not (found := _SIZED.fullmatch(code)):
        return None
    joinery, width, height, family, size = found.groups()
    if joinery:
        words = (
            f"{joinery.capitalize()}, {width} × {height} cm" if height else f"{joinery.capitalize()}, {width} cm wide"
        )
        return Sized(
            Item("Joinery", words, "each"),
            f"{joinery}.by_area",
            int(width) * int(height or 0) / 1e4,
            f"{joinery}.{width}",
        )
    words, unit, any_size = _BY_ONE_SIZE[family]
    return Sized(
        Item(bill_items()[any_size].lot, words.format(size), unit), any_size, int(size) if unit == "each" else 1
    )


def item_named(code: str) -> Item | None:
    return bill_items().get(code) or ((own := sized(code)) and own.item) or None
