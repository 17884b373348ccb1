"""Lines and tables for the terminal, in the user's language."""

import re
import textwrap
from collections.abc import Sequence
from pathlib import Path

from outputs.language.words import Words

_WIDTH = 110
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters would break XML, and can drive a terminal."""
    return _UNPRINTABLE.sub(" ", text)


def for_terminal(text: str) -> str:
    """The code pages of Windows have no narrow space."""
    return text.replace("\u202f", "\xa0")


class Screen:
    """Each method translates the text that it is given. Mark a user's as `Verbatim` or `Name`."""

    def __init__(self, words: Words) -> None:
        self.words = words

    def line(self, text: str) -> str:
        return for_terminal(printable(self.words(text)))

    def wrapped(self, text: str, first: str = "", rest: str = "") -> str:
        first, text = self.line(first), self.line(text)
        if self.words.language == "fr":
            text = re.sub(" (?=[:;?%])", "\xa0", text)  # no line starts with one of these
        return textwrap.fill(text, _WIDTH, initial_indent=first, subsequent_indent=rest or " " * len(first))

    def table(self, rows: Sequence[Sequence[str]], align: str) -> list[str]:
        """`align` has < or > for each column."""
        cells = [[self.line(cell) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = (
            "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True))
            for row in cells
        )
        return [f"  {line}".rstrip() for line in lines]

    def sources(self, project: Path | None, prices: str, files: Sequence[Path]) -> list[str]:
        read = self.line(f"Settings: {project or 'the defaults'}."), self.line(f"Prices: {prices}.")
        return [" ".join(read), *(self.line(f"Wrote {file}") for file in files)]
