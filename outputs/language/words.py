"""Translating Portance's own text, by the catalogues beside this file."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from design.model.settings import Language

_WORD = re.compile(r"[a-z]{3,}")
_JOINS = re.compile(r"(\n|(?<=[.?]) |; |: |, )")
_FIGURE = re.compile(r"(?<![\w.,])[-+]?\d+(,\d{3})*(\.\d+)?(?![\w]|[.,]\d)")


class _Catalogue:
    """In a key, {} stands for any text. In its translation, {} are those in order, or {0} and {1} by number."""

    def __init__(self, language: str) -> None:
        self.exact: dict[str, str] = {}
        self.templates: dict[str, list[tuple[re.Pattern[str], str]]] = defaultdict(list)
        for file in sorted(files("outputs.language").joinpath(language).iterdir(), key=lambda file: file.name):
            self.exact |= tomllib.loads(file.read_text(encoding="utf-8"))
        for key in sorted((key for key in self.exact if "{}" in key), key=lambda key: -len(key.replace("{}", ""))):
            pattern = re.compile("(.*?)".join(map(re.escape, key.split("{}"))), re.DOTALL)
            self.templates[max(_WORD.findall(key), key=len, default="")].append((pattern, self.exact.pop(key)))


_catalogue = cache(_Catalogue)


class Words:
    """Call it on Portance's text, never on a user's. `names` are the user's, and stay as they are inside a sentence.

    `missed` gathers what had no translation.
    """

    def __init__(self, language: Language = "en", names: Iterable[str] = ()) -> None:
        self.language, self._names, self.missed = language, frozenset(names), set[str]()
        self._known: dict[str, str] = {}

    def number(self, value: float, digits: int = 0) -> str:
        text = f"{value:z,.{digits}f}"
        return text if self.language == "en" else text.replace(",", "\u202f").replace(".", ",")

    def name(self, text: str) -> str:
        """For a member's or a storey's name, which is the user's unless Portance made it up."""
        return text if text in self._names else self(text)

    def __call__(self, text: str) -> str:
        if self.language == "en":
            return text
        if text not in self._known:
            self._known[text] = self._translated(text)
        return self._known[text]

    def _translated(self, text: str) -> str:
        catalogue = _catalogue(self.language)
        if text in catalogue.exact:
            return catalogue.exact[text]
        for word in (*dict.fromkeys(_WORD.findall(text)), ""):
            for pattern, translation in catalogue.templates.get(word, ()):
                if found := pattern.fullmatch(text):
                    return translation.format(*map(self.name, found.groups()))
        if len(parts := _JOINS.split(text, 1)) > 1:
            return self.name(parts[0]) + parts[1] + self.name(parts[2])
        if _WORD.search(text):
            self.missed.add(text)
        return _FIGURE.sub(lambda found: found[0].replace(",", "\u202f").replace(".", ","), text)
