"""Translating Portance's own text.

Design builds its sentences from parts. So a text is looked up whole, then against the templates, then as a list of
texts that punctuation joins. The reading that leaves the least untranslated wins.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from design.model.settings import Language
from outputs.language.catalogue import Template, catalogue
from outputs.language.figures import as_clause, as_symbols, has_words, with_commas

_JOINS = re.compile(r"(\n *|(?<=[.?]) +|; |: |, )")
_STRONG_JOIN = re.compile(r"\n|[.?] |; |: ")
_CLOSED = re.compile(r"(\.|\(\d+ \w+\))$")  # the end of a sentence or a headline, which is no part of a gap
_IN_FRENCH = {"; ": " ; ", ": ": " : "}
_ENDS_IN_A_VALUE = re.compile(r" = \S*\d$")
_VALUE_NAME = re.compile(r"\w+(?= = -?\d)")
_MOST_JOINED = 9  # parts in one entry of the catalogue, unless it ends the text with a list
# Small costs choose between complete readings. They are for a template that is only punctuation, each character
# that a gap keeps untranslated, a first gap that holds a list, and a first or last gap that holds several phrases.
_BARE, _KEPT, _LISTED, _LOOSE = 0.00001, 0.0001, 0.002, 0.01


class Verbatim(str):
    """Text that is the user's, or is translated already."""


class Name(str):
    """The name of a storey or a member, where other text could stand."""


class _Reading(NamedTuple):
    """`cost` is about the length of what is `missed`."""

    text: str
    cost: float = 0.0
    missed: tuple[str, ...] = ()


def _cased_like(model: str, text: str) -> str:
    if model[:1].isupper():
        return text[:1].upper() + text[1:]
    return text if text[1:2].isupper() else text[:1].lower() + text[1:]


class Words:
    """Call it on Portance's text, never on a user's. `names` are the user's, and stay as they are inside a sentence.

    `items` are the user's own lines of the bill. `rooms` are kept only alone, since they often have the name of a use.
    `missed` gathers what had no translation.
    """

    def __init__(
        self,
        language: Language = "en",
        names: Iterable[str] = (),
        items: Iterable[str] = (),
        exports: bool = True,
        rooms: Iterable[str] = (),
    ) -> None:
        self.language, self._exports, self.missed = language, exports, set[str]()
        self._items, self._rooms = frozenset(items), frozenset(rooms)
        self._names = frozenset(names) | self._items
        self._known: dict[str, _Reading] = {}
        self._phrases: dict[str, _Reading] = {}

    def number(self, value: float, digits: int = 0) -> str:
        text = f"{value:z,.{digits}f}"
        return text if self.language == "en" else with_commas(text)

    def name(self, text: str) -> str:
        """For a member's or a storey's name, which is the user's unless Portance made it up."""
        return text if text in self._names or text in self._rooms else self(text)

    def item(self, text: str, place: str = "") -> str:
        """For a description, a lot or a unit of the bill, where the user may have lines too."""
        return text if text in self._items or isinstance(text, Verbatim) else self.label(place, text)

    def listed(self, figures: Iterable[str]) -> str:
        """Semicolons part figures that have decimal commas."""
        return (", " if self.language == "en" else " ; ").join(figures)

    def label(self, place: str, text: str) -> str:
        """For a word that reads otherwise in some place. Its key is then `place|text`."""
        if self.language == "en":
            return text
        return catalogue(self.language, self._exports).exact.get(f"{place}|{text}") or self(text)

    def __call__(self, text: str) -> str:
        if self.language == "en" or isinstance(text, Verbatim) or (isinstance(text, Name) and text in self._names):
            return text
        reading = self._whole(text)
        self.missed.update(reading.missed)
        return reading.text

    def _whole(self, text: str) -> _Reading:
        if text not in self._known:
            best = self._phrase(text)
            if best.cost and len(parts := _JOINS.split(text)) > 1:
                best = min(self._joined(parts), best, key=lambda reading: reading.cost)
            self._known[text] = best
        return self._known[text]

    def _phrase(self, text: str) -> _Reading:
        if text not in self._phrases:
            best = self._phrases[text] = _Reading(text, len(text) + 1, (text,))
            for reading in self._readings(text):
                if not (best := min(best, reading, key=lambda own: own.cost)).cost:
                    break
            self._phrases[text] = best
        return self._phrases[text]

    def _readings(self, text: str) -> Iterator[_Reading]:
        known = catalogue(self.language, self._exports)
        if text in known.exact or text in _IN_FRENCH:
            yield _Reading(_IN_FRENCH.get(text) or known.exact[text])
        if clause := as_clause(text):
            yield _Reading(clause)
        if len(text) > 2 and (same := known.any_case.get(text.lower().replace("_", " "))):
            yield _Reading(_cased_like(text, same))
        if (bare := text.strip()) != text:
            inner = self._inside(bare)
            yield inner._replace(text=text.replace(bare, inner.text) if bare else text)
        if text.endswith(":"):
            inner = self._inside(text[:-1])
            yield inner._replace(text=f"{inner.text} :")
        measure = text.partition(" × ")[0].replace("_", " ") in known.exact  # such as roof_edge × 0.2
        templates, plain = known.templates_for(text), not has_words(text) and not measure
        for template in templates:
            if (template.worded or not plain) and (found := template.pattern.fullmatch(text)):
                yield self._filled(template, found)
        parts = _JOINS.split(text)[::2] if plain else []
        if len(parts) == 1 or (parts and not any(part in self._names or as_clause(part) for part in parts)):
            yield _Reading(as_symbols(_VALUE_NAME.sub(lambda found: self._value_name(found[0]), text)))
        other_case = text[:1].swapcase() + text[1:]
        for template in templates:
            if template.key[0] != "{" and (found := template.pattern.fullmatch(other_case)):
                reading = self._filled(template, found)
                yield reading._replace(text=_cased_like(text, reading.text))
        if text.endswith("."):
            inner = _Reading(text[:-1]) if text[:-1] in self._names else self._phrase(text[:-1])
            yield inner._replace(text=f"{inner.text}.")

    def _value_name(self, name: str) -> str:
        known = catalogue(self.language, self._exports).exact
        return "_".join(known.get(f"value|{word}", word) for word in name.split("_"))

    def _inside(self, text: str) -> _Reading:
        return _Reading(text) if text in self._names else self._whole(text)

    def _filled(self, template: Template, found: re.Match[str]) -> _Reading:
        gaps = [_Reading(text) if i in template.kept else self._inside(text) for i, text in enumerate(found.groups())]
        at_ends = [found[1]] * template.key.startswith("{}") + [found[len(gaps)]] * template.key.endswith("{}")
        loose = _LOOSE * sum(bool(_STRONG_JOIN.search(text)) and text not in self._names for text in at_ends)
        loose += 3 * _LOOSE * bool(template.key.endswith("{}") and _CLOSED.search(found[len(gaps)]))
        loose += _LISTED * (template.worded and template.key.startswith("{}") and "," in found[1].rstrip("0123456789"))
        loose += _BARE * (not template.worded) + _KEPT * sum(len(gaps[i].text) for i in template.kept)
        return _Reading(
            template.translation.format(*(gap.text for gap in gaps)),
            loose + sum(gap.cost for gap in gaps),
            tuple(text for gap in gaps for text in gap.missed),
        )

    def _joined(self, parts: list[str]) -> _Reading:
        """`parts` are phrases with their joins between them. `rest[i]` is the best reading from part i on."""
        rest: dict[int, _Reading] = {}
        for start in range(len(parts) - 1, -1, -2):
            found, near = [], range(min(start + 2 * _MOST_JOINED - 1, len(parts)), start, -2)
            after_a_heading = start and parts[start - 1] == ": " and near[0] < len(parts)
            for end in (len(parts), *near) if after_a_heading else near:
                text = "".join(parts[start:end])
                head = _Reading(text) if text in self._names else self._phrase(text)
                if end < len(parts):
                    join, tail = _IN_FRENCH.get(parts[end], parts[end]), rest[end + 1]
                    join = " ; " if join == ", " and _ENDS_IN_A_VALUE.search(text) else join
                    head = _Reading(head.text + join + tail.text, head.cost + tail.cost, head.missed + tail.missed)
                found.append(head)
                if not head.cost:
                    break
            rest[start] = min(found, key=lambda reading: reading.cost)
        return rest[0]
