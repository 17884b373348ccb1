"""The text that the source writes, found by walking it, and what of it has no French."""

import ast
import re
from functools import cache
from pathlib import Path

from outputs.language.catalogue import catalogue
from outputs.language.figures import as_clause, has_words, words_in
from outputs.language.words import Words

ROOT = Path(__file__).parents[2]
GAP = "\0"
_SOURCES = ("design", "ifc_io", "pipeline", "outputs")
# The report and the exports test their own text. The translator and cells.py hold only words that they look for.
_LEFT_OUT = {"report", "note", "drawings", "bvbs", "writing", "bcf", "language", "cells"}
_NOT_TEXT = re.compile(
    r"\\[bdsw]|\(\?|\w\|\w|[A-Z]{2,}\(|</?[A-Za-z]+[ >]|Prices!|^\^|^(# )?\w+ = [\"\[]?(\w+\")?$|\"&|\",\"| t="
)
_FOR_PROGRAMMERS = {"ValueError", "LinAlgError", "RuntimeError", "NotImplementedError", "compile", "cast"}
_FOR_PROGRAMMERS |= {"TypeVar", "ParamSpec"}
_FOR_USERS = {"Check", "at", "MemberDesign"}  # even one word in lower case is shown


def _called(node):
    called = node.func if isinstance(node, ast.Call) else None
    return getattr(called, "id", getattr(called, "attr", ""))


def _is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def _hidden(node):
    """Docstrings, types, patterns, and errors that no user is meant to see."""
    if isinstance(node, ast.FunctionDef):
        return node.name == "__repr__"
    return (isinstance(node, ast.Expr) and _is_text(node.value)) or _called(node) in _FOR_PROGRAMMERS


def _literals(node, shown=False):
    """An f-string is one text, with a `GAP` for each value."""
    if _is_text(node):
        yield node.value.replace("{}", GAP), shown
    elif isinstance(node, ast.JoinedStr):
        yield "".join(part.value if _is_text(part) else GAP for part in node.values), shown
        for part in node.values:
            yield from () if _is_text(part) else _literals(part.value)
    elif not _hidden(node):
        for field, value in ast.iter_fields(node):
            inside = _called(node) in _FOR_USERS and field == "args"
            inside |= isinstance(node, ast.keyword) and node.arg in ("where", "method", "unchecked")
            inside |= shown and isinstance(node, ast.IfExp) and field != "test"
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                    yield from _literals(child, inside)


def prose(source):
    """Each text that has several words or a capitalised one, or stands where any word is shown."""
    for text, shown in _literals(ast.parse(source)):
        bare = text.replace(GAP, "7")
        if has_words(bare) and (shown or " " in text or re.fullmatch("[A-Z][a-z-]+", text)):
            yield from [text] * (not _NOT_TEXT.search(text.replace(GAP, "")))


def sources():
    paths = (path.relative_to(ROOT) for name in _SOURCES for path in sorted((ROOT / name).rglob("*.py")))
    kept = (path for path in paths if _LEFT_OUT.isdisjoint(path.with_suffix("").parts[1:]))
    return {path.as_posix(): (ROOT / path).read_text(encoding="utf-8") for path in kept}


@cache
def _french():
    return {word.lower() for text in catalogue("fr", False).entries.values() for word in words_in(text)}


def english_in(french):
    """The words that no translation has. A template that keeps a user's words could have let them through."""
    return {word.lower() for word in words_in(french)} - _french()


@cache
def translates(text):
    words = Words("fr", exports=False)
    return not english_in(words(text)) and not words.missed


@cache
def _keys():
    return "\n".join(catalogue("fr", False).entries).lower()


def is_part_of(text, wholes):
    """`wholes` are one to a line."""
    pieces = [re.escape(piece) for piece in text.strip(f" .,;:()'{GAP}").split(GAP)]
    start = "(?<![A-Za-z])" * (text[0] != GAP)
    return bool(re.search(f"{start}{'.*?'.join(pieces)}(?![a-z])", wholes))


def has_french(text):
    """A name or a sentence must be translated whole. Only a piece, with an open end, may be part of a longer entry."""
    if as_clause(text) or any(translates(text.replace(GAP, value)) for value in ("7", "x")):
        return True
    if len(parts := re.split(r"(?<=[.;:,]) (?=.)", text)) > 1 and all(has_french(own.rstrip(";:,")) for own in parts):
        return True
    return (text[0] in f" ,;{GAP}" or text[-1] in f" ,:{GAP}") and is_part_of(text.lower(), _keys())
