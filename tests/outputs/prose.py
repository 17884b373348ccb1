"""The sentences that the source writes, found by walking it."""

import ast
import re
from pathlib import Path

from outputs.language.figures import has_words

ROOT = Path(__file__).parents[2]
_SOURCES = ("design", "ifc_io", "pipeline", "outputs/workbook")
# Exports test their own text, and cells.py holds only words that it looks for.
_LEFT_OUT = ("writing", "bcf", "cells")
_OTHER_OUTPUTS = ("terminal", "screen", "explanation", "text", "comparison", "revisions")
_NOT_TEXT = re.compile(
    r"\\[bdsw]|\(\?|\w\|\w|[A-Z]{2,}\(|</?[a-z]+[ >]|Prices!|^\^|^(# )?\w+ = [\"\[]?(\w+\")?$|\"&|\",\"| t="
)
_FOR_PROGRAMMERS = {"ValueError", "LinAlgError", "RuntimeError", "NotImplementedError", "TypeVar", "compile", "cast"}


def _hidden(node):
    """Docstrings, types, patterns, and errors that no user is meant to see."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return True
    if isinstance(node, ast.FunctionDef):
        return node.name == "__repr__"
    called = node.func if isinstance(node, ast.Call) else None
    return getattr(called, "id", getattr(called, "attr", "")) in _FOR_PROGRAMMERS


def _literals(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.JoinedStr):
        for part in node.values:
            yield from [part.value] if isinstance(part, ast.Constant) else _literals(part.value)
    elif not _hidden(node):
        for field, value in ast.iter_fields(node):
            for child in value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST) and field not in ("annotation", "returns"):
                    yield from _literals(child)


def prose():
    """Each literal, and each fixed part of an f-string, that has several words or a capitalised one."""
    paths = [path for name in _SOURCES for path in sorted((ROOT / name).rglob("*.py"))]
    paths += [ROOT / f"outputs/{name}.py" for name in _OTHER_OUTPUTS]
    for path in (path for path in paths if not {path.stem, path.parent.name} & set(_LEFT_OUT)):
        for text in _literals(ast.parse(path.read_text(encoding="utf-8"))):
            if has_words(text) and (" " in text or re.fullmatch("[A-Z][a-z]+", text)) and not _NOT_TEXT.search(text):
                yield path.relative_to(ROOT).as_posix(), text
