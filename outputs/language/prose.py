"""The prose in results.json and compare.json. Keys, codes, ids, kinds, statuses, units and storeys never change."""

from collections.abc import Callable
from typing import Any

from outputs.language.words import Verbatim, Words

# The keys that hold prose, wherever they are. Others hold it only in the lists that `_IN_LISTS` names.
_ANYWHERE = {"message", "reason", "method", "where", "clause", "formula", "basis", "rule", "verdict", "undrawn"}
_ITEMS = {"description", "lot", "unpriced", "untimed"}
_IN_LISTS = {
    "governing": {"name"},
    "checks": {"name"},
    "services": {"name"},
    "bars": {"role", "spacing"},
    "orders": {"material"},
    "impacts": {"phase", "activity", "impact", "measure"},
    "items": {"material", "standing"},
    "tasks": {"trade"},
    "after": {"trade"},
    "scope": {"part", "line"},
    "lines": {"scope"},
    "drivers": {"group"},
    "break_evens": {"group"},
}
_NAMED = ("members", "changes", "measures")
_NO_PROSE = ("lateral", "containers", "quantities", "reactions", "cutting")


class Translated(Verbatim):
    """It keeps its English, so that a sentence can still be built round it."""

    english: str


def _translator(words: Words, within: str, key: str) -> Callable[[str], str] | None:
    if key == "name" and within in _NAMED:
        return words.name
    if key in _ITEMS:
        return words.item
    return words if key in _ANYWHERE or key in _IN_LISTS.get(within, ()) else None


def translated(value: Any, words: Words, within: str = "", key: str = "") -> Any:
    """`value` stands under `key`, in a row of `within`."""
    if words.language == "en" or key in _NO_PROSE:
        return value
    if isinstance(value, dict):
        return {name: translated(own, words, key, name) for name, own in value.items()}
    if isinstance(value, list):
        return [translated(own, words, within, key) for own in value]
    if isinstance(value, str) and (translate := _translator(words, within, key)):
        text = Translated(translate(value))
        text.english = value
        return text
    return value


def in_english(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: in_english(own) for key, own in value.items()}
    if isinstance(value, list):
        return [in_english(own) for own in value]
    return value.english if isinstance(value, Translated) else value
