"""A note being written: headings, paragraphs, tables and figures, as data for note.typ."""

import math
import re
from collections.abc import Container, Iterable, Sequence
from typing import Any

from outputs.language.words import Words
from outputs.note.figures.sketch import Sketch
from outputs.text import printable

Cell = str | dict[str, str]
_LONGEST = 160
_UNBROKEN = re.compile(r"[^\s\u2e80-\u9fff]{13,}")
_DIRECTIONS = re.compile("[\u202a-\u202e\u2066-\u2069\u2028\u2029]")


def _tamed(text: str) -> str:
    return _DIRECTIONS.sub(" ", printable(text))


def plain(text: str, longest: int = _LONGEST) -> str:
    """A user's text, which must neither run out of its cell nor turn its neighbours round."""
    text = _tamed(text)
    text = text if len(text) <= longest else text[: longest - 1] + "…"
    return _UNBROKEN.sub(lambda found: "\u200b".join(re.findall(".{1,12}", found[0])), text)


def failing(text: str) -> Cell:
    return {"failing": text}


def strong(text: str) -> Cell:
    return {"strong": text}


def stacked(over: str, under: str) -> Cell:
    return {"over": over, "under": under}


class Note:
    """Headers, and the names of facts, are given in English. All else is given as it is to be shown."""

    def __init__(self, words: Words) -> None:
        self.words, self._figures = words, 0
        self.blocks: list[dict[str, Any]] = []

    def say(self, text: str, **values: object) -> str:
        """Values go in after the translation, so that a user's text is never translated."""
        text = self.words.label("note", text)
        return text.format(**values) if values else text

    def shown(self, text: str) -> str:
        """For a sentence from the design, which may quote the user."""
        return _tamed(self.words(text))

    def name(self, text: str, longest: int = _LONGEST) -> str:
        return plain(self.words.name(text), longest)

    def own_name(self, key: str, added: Container[str]) -> str:
        """Of a use or a material, which is the user's if the project file `added` it."""
        return plain(key) if key in added else self.name(key.replace("_", " "))

    def listed(self, parts: Iterable[str]) -> str:
        return ("; " if self.words.language == "en" else "\u202f; ").join(parts)

    def number(self, value: float | None, digits: int = 0) -> str:
        return "" if value is None else self.words.number(value, digits)

    def figure_of(self, value: float) -> str:
        """To four significant figures, with no exponent and no trailing zeros."""
        if not math.isfinite(value):
            return "∞" if value > 0 else "–"
        digits = min(max(3 - math.floor(math.log10(abs(value))), 0), 9) if value else 0
        return self.number(value, len(f"{value:.{digits}f}".partition(".")[2].rstrip("0")))

    def ratio(self, value: float, holds: bool) -> Cell:
        """One that fails says so in words, and never rounds down to 1."""
        if holds:
            return self.number(value, 2)
        return failing(f"{self.number(max(value, 1.01), 2)} {self.say('FAIL')}")

    def heading(self, text: str, level: int = 1, fresh: bool = False) -> None:
        self.blocks.append({"kind": "heading", "text": text, "level": level, "fresh": fresh})

    def text(self, text: Cell, leads: bool = True) -> None:
        """One that `leads` stays on the page of what follows it."""
        self.blocks.append({"kind": "text", "text": text, "leads": leads})

    def facts(self, rows: Iterable[tuple[str, Cell]]) -> None:
        self.blocks.append({"kind": "facts", "rows": [(self.say(name), value) for name, value in rows if value]})

    def table(
        self,
        columns: Sequence[tuple[str, float]],
        rows: Iterable[Sequence[Cell]],
        whole: bool = False,
        runs: Sequence[int] = (),
    ) -> None:
        """A column is a header and a relative width, negative for figures. `whole` keeps each row on one page.

        `runs` count the rows that have no rule between them. Only the last of a run may take more than one line.
        """
        if rows := list(rows):
            assert all(len(row) == len(columns) for row in rows)
            headers, widths = [self.say(header) for header, _ in columns], [width for _, width in columns]
            layout = {"widths": [abs(width) for width in widths], "right": [width < 0 for width in widths]}
            self.blocks.append(
                {"kind": "table", "headers": headers, "rows": rows, "whole": whole, "runs": runs, **layout}
            )

    def figure(self, caption: str, *sketches: Sketch, **plate: object) -> None:
        """With `paper`, `flipped` and `headings`, it has a page of its own."""
        self._figures += 1
        caption = self.say("Figure {number}. {caption}", number=self._figures, caption=caption)
        drawn = [sketch.data() for sketch in sketches]
        self.blocks.append({"kind": "plate" if plate else "figure", "caption": caption, "sketches": drawn, **plate})
