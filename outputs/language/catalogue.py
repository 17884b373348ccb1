"""The translations of one language, from the folder that has its name.

In a key, {} stands for any text and {#} for a figure. In its translation, {} are those in order, or {0} and {1} by
number. Each is translated in its turn, unless it is written {!s} or {0!s}: that keeps a path or a user's words.
"""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from importlib.resources import files
from importlib.resources.abc import Traversable
from string import Formatter
from typing import Any

from design.estimate.items import bill_items, french_descriptions
from outputs.language.figures import FIGURE

_HOLE = re.compile(r"(\{#?\})")
_LETTERS = re.compile(r"[a-z]{2,}")


class Template:
    def __init__(self, key: str, translation: str) -> None:
        self.key, self.translation, self.weight = key, translation, len(key.replace("{}", ""))
        self.worded = bool(_LETTERS.search(key.lower()))

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        holes = {"{}": "(.*?)", "{#}": f"({FIGURE})"}
        return re.compile("".join(holes.get(part) or re.escape(part) for part in _HOLE.split(self.key)), re.DOTALL)

    @cached_property
    def kept(self) -> frozenset[int]:
        fields = [(name, how) for _, name, _, how in Formatter().parse(self.translation) if name is not None]
        return frozenset(int(name or i) for i, (name, how) in enumerate(fields) if how)


def _read(file: Traversable) -> dict[str, Any]:
    return tomllib.loads(file.read_text(encoding="utf-8"))


def _in_folder(folder: Traversable) -> Iterator[tuple[str, str]]:
    for file in sorted(folder.iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            yield from _read(file).items()


def _of_data(folder: Traversable) -> Iterator[tuple[str, str]]:
    """Text that design keeps as data is paired with its translation by its code."""
    yield from ((bill_items()[code].description, text) for code, text in french_descriptions().items())
    findings = _read(files("design.model") / "findings.toml")
    for code, texts in _read(folder / "findings.toml").items():
        yield from zip((findings[code]["problem"], findings[code]["advice"]), texts, strict=True)
    impacts = {own["activity"]: own for own in _read(files("design.site") / "impacts.toml")["impact"]}
    for activity, texts in _read(folder / "impacts.toml").items():
        english = re.sub(r"\{\w+\}", "{#}", impacts[activity]["impact"]), impacts[activity]["measure"]
        yield from zip(english, texts, strict=True)


class Catalogue:
    """With `exports`, it has the files of the report and the exports too, whose words stand before the others."""

    def __init__(self, language: str, exports: bool) -> None:
        folder = files("outputs.language") / language
        self.entries = dict((*_of_data(folder / "data"), *_in_folder(folder / "core")))
        self.entries |= dict(_in_folder(folder)) if exports else {}
        self.entries.pop("{}", None)
        self.exact = {key: text for key, text in self.entries.items() if not _HOLE.search(key)}
        self.any_case = {key.lower(): text for key, text in self.exact.items()}
        self._templates: dict[str, list[Template]] = defaultdict(list)
        for key in (key for key in self.entries if key not in self.exact):
            whole_words = _LETTERS.findall(re.sub(r"[a-z]*\{\}[a-z]*", " ", key.lower()))
            self._templates[max(whole_words, key=len, default="")].append(Template(key, self.entries[key]))

    def templates_for(self, text: str) -> list[Template]:
        """Those that may fit it, the most precise first."""
        found = (own for word in {*_LETTERS.findall(text.lower()), ""} for own in self._templates.get(word, ()))
        return sorted(found, key=lambda own: (-own.weight, own.key))


catalogue = cache(Catalogue)
