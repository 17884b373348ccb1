"""The language of the command line: which was asked for, and its help and errors in it."""

import re
import sys
import tomllib
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from io import StringIO
from itertools import pairwise
from pathlib import Path
from typing import Any, get_args

import typer

from design.model.errors import InputError
from design.model.settings import Language
from outputs.language.words import Verbatim, Words
from outputs.screen import for_terminal
from pipeline.files import as_text, read_bytes
from pipeline.project import FILE_NAME, beside

_FRENCH = re.compile(r"""^\s*lang\s*=\s*["']fr["']""", re.MULTILINE)
# What typer itself writes in a page of help.
_IN_HELP = re.compile(
    r"^(?:Usage|Arguments|Options|Commands):|\[required\]|Show this message and exit\.|COMMAND(?= \[)", re.MULTILINE
)


def _option_value(arguments: Sequence[str], name: str) -> str | None:
    words = [part for word in arguments for part in (word.split("=", 1) if word.startswith("--") else [word])]
    return next((value for key, value in reversed(list(pairwise(words))) if key == name), None)


def _project_file(arguments: Sequence[str]) -> Path:
    if given := _option_value(arguments, "--project"):
        return Path(given)
    models = (Path(word) for word in arguments if Path(word).suffix.lower().startswith(".ifc"))
    return next(map(beside, models), Path(FILE_NAME))


def _is_french(project: Path) -> bool:
    """A file that is refused is still refused in the language that it asks for."""
    with suppress(InputError):
        text = as_text(read_bytes(project))
        try:
            return bool(tomllib.loads(text)["project"]["lang"] == "fr")
        except (tomllib.TOMLDecodeError, RecursionError, LookupError, TypeError):
            return bool(_FRENCH.search(text))
    return False


def words_chosen(lang: str | None, arguments: Sequence[str]) -> Words:
    """By `lang`, then by the project file. A command that has no model looks for that in the working folder."""
    project = _project_file(arguments)
    if lang is not None and lang.lower() not in get_args(Language):
        raise InputError(f"There is no language {lang[:40]!r}. The languages are: {', '.join(get_args(Language))}.")
    french = lang.lower() == "fr" if lang else _is_french(project)
    paths = (Path(word) for word in arguments if Path(word).suffix or "/" in word or "\\" in word)
    names = (text for path in (project, *paths) for text in (str(path), path.name))
    return Words("fr" if french else "en", names, exports=False)


def words_asked(arguments: Sequence[str]) -> Words:
    """From a command line that may not parse."""
    lang = (_option_value(arguments, "--lang") or "").lower()
    return words_chosen(lang if lang in get_args(Language) else None, arguments)


def error_text(message: str, words: Words) -> str:
    if words.language == "en":
        return f"Error: {message}"
    message = message if isinstance(message, Verbatim) else words(re.sub(r" no\. (?=\d)", " n° ", message))
    return for_terminal(words("Error: ") + message)


def _translate_help(command: Any, words: Words) -> None:
    """Of a click command and those under it."""
    for owner in (command, *command.params):
        for key in ("help", "short_help", "epilog"):
            if text := getattr(owner, key, None):
                setattr(owner, key, words(text))
    for own in getattr(command, "commands", {}).values():
        _translate_help(own, words)


def _typer_text(text: str, words: Words) -> str:
    """A page of help or a usage error. typer has no setting for the language of its own words."""
    text = re.sub(r"^Try '(.*)' for help\.$", lambda found: words(found[0]), text, flags=re.MULTILINE)
    text = re.sub(r"^Error: (.*)", lambda found: error_text(found[1], words), text, flags=re.MULTILINE | re.DOTALL)
    return _IN_HELP.sub(lambda found: words(found[0]), text)


def run_as_asked(app: typer.Typer, arguments: Sequence[str]) -> int:
    """For a command line that has --lang, which may also stand before the command. Returns the exit code."""
    command, words, given = typer.main.get_command(app), words_asked(arguments), list(arguments)
    if first := next((i for i, word in enumerate(given) if word in getattr(command, "commands", ())), 0):
        given.insert(0, given.pop(first))
    elif given[0].startswith("-") and _option_value(given, "--lang"):
        given = ["--help"]
    shown = StringIO()
    try:
        if "--help" not in given:
            return int(command.main(given, "portance", standalone_mode=False) or 0)
        _translate_help(command, words)
        with redirect_stdout(shown):
            command.main(given, "portance", standalone_mode=False)
    except typer.TyperException as error:
        error.show(shown)  # type: ignore[attr-defined]
        print(_typer_text(shown.getvalue().rstrip(), words), file=sys.stderr)
        return 2
    print(_typer_text(shown.getvalue().rstrip(), words))
    return 0
