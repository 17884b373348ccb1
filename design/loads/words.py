"""Matching the names that people give things against lists of words."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache

_SEPARATORS = re.compile(r"[^\w+]+|_")
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z][a-z])")


@lru_cache(maxsize=16384)
def plain(text: str) -> str:
    """Lower case, without accents or punctuation."""
    letters = (c for c in unicodedata.normalize("NFKD", _CAMEL_CASE.sub(" ", text)) if not unicodedata.combining(c))
    return _SEPARATORS.sub(" ", "".join(letters).casefold()).strip()


def _needle(word: str) -> str:
    text = plain(word)
    if word.startswith("*"):
        return text
    return f" {text} " if len(text) <= 3 or word.endswith(" ") else f" {text}"


class Vocabulary:
    """A word matches the start of a word; with a trailing space, a whole word; after a *, anywhere."""

    def __init__(self, words: Mapping[str, Iterable[str]]) -> None:
        self._needles = [(_needle(word), key) for key, listed in words.items() for word in listed if plain(word)]
        self._seen: dict[str, list[tuple[int, str]]] = {}

    def _matches(self, name: str) -> list[tuple[int, str]]:
        if name not in self._seen:
            text = f" {plain(name)} "
            self._seen[name] = [(text.index(needle), key) for needle, key in self._needles if needle in text]
        return self._seen[name]

    def first(self, name: str) -> str | None:
        """The first key, in the vocabulary's order, with a word in the name."""
        return next((key for _, key in self._matches(name)), None)

    def leftmost(self, name: str) -> str | None:
        """The key whose word comes first in the name: "poutre sur poteau" is a beam."""
        return min(self._matches(name), key=lambda match: match[0], default=(0, None))[1]

    def every(self, name: str) -> list[str]:
        return [key for _, key in self._matches(name)]
