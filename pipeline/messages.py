"""Plain words for a value that was refused."""

from collections.abc import Iterable
from difflib import get_close_matches

from pydantic_core import ErrorDetails

_PLAINER = {
    "model_type": "should be a table",
    "float_parsing": "should be a valid number, written with a decimal point",
}


def did_you_mean(word: str, known: Iterable[str]) -> str:
    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word.lower(), by_lower, 1)
    return f" Did you mean {by_lower[close[0]]}?" if close else ""


def refusal(error: ErrorDetails, known: Iterable[str]) -> str:
    """`known` are the keys that could stand where this one does."""
    words = [f"no. {part + 1}" if isinstance(part, int) else part for part in error["loc"]]
    key = ".".join(word for word in words if "[" not in word and word != "str").replace(".no. ", " no. ")
    if error["type"] in ("extra_forbidden", "unexpected_keyword_argument"):
        return f"{key} is not a known key.{did_you_mean(words[-1], known)}"
    if error["type"].startswith("missing"):
        return f"{key} is missing."
    if error["type"] == "value_error":
        return f"{key} {error['ctx']['error']}.".lstrip()
    if error["type"] == "tuple_type" and key == "override":
        return "Each override needs double brackets: [[override]]."
    rule = _PLAINER.get(error["type"], error["msg"].removeprefix("Input "))
    return f"{key} is {str(error['input'])[:60]!r}, but {rule[0].lower()}{rule[1:]}."
