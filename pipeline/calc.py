"""Running one rule from key=value words, and listing the rules."""

import inspect
import json
from collections.abc import Callable, Sequence
from typing import Any

from pydantic import ValidationError, validate_call

from design.model.errors import InputError
from pipeline.messages import did_you_mean, refusal
from pipeline.rules import bael, earth, ec2, lateral, members, steel
from pipeline.rules.inputs import Answer

# A rule is a public function of these modules. Its first underscore stands for the dot in its name.
RULES: dict[str, Callable[..., Answer]] = {
    name.replace("_", ".", 1): rule
    for module in (bael, ec2, steel, members, earth, lateral)
    for name, rule in vars(module).items()
    if inspect.isfunction(rule) and rule.__module__ == module.__name__ and not name.startswith("_")
}


def usage(name: str) -> str:
    words = []
    for key, parameter in inspect.signature(RULES[name]).parameters.items():
        default = "" if parameter.default is None else f"={str(parameter.default).lower()}"
        words.append(key if parameter.default is parameter.empty else f"[{key}{default}]")
    return f"{name}\n    {inspect.getdoc(RULES[name])}\n    {' '.join(words)}"


def listing() -> str:
    how = "Give inputs as key=value, and lists as JSON: spans_m=[4,5]. Inputs in brackets are optional."
    return "\n".join([*map(usage, RULES), "", how])


def _inputs(words: Sequence[str]) -> dict[str, Any]:
    inputs: dict[str, Any] = {}
    for word in words:
        key, equals, text = word.partition("=")
        if not equals or key in inputs:
            raise InputError(
                f"{key} is given twice." if equals else f"'{word}' is not key=value. Write lists with no spaces."
            )
        try:
            inputs[key] = json.loads(text)
        except (ValueError, RecursionError):
            inputs[key] = text
    return inputs


def calculate(name: str, words: Sequence[str]) -> Answer:
    if name not in RULES:
        raise InputError(f"There is no rule '{name}'.{did_you_mean(name, RULES)} `portance calc` lists them.")
    try:
        return validate_call(config={"allow_inf_nan": False})(RULES[name])(**_inputs(words))
    except ValidationError as error:
        # A misspelt key also shows as a missing one, and is the more useful to report.
        first = min(error.errors(), key=lambda found: found["type"].startswith("missing"))
        raise InputError(f"{refusal(first, inspect.signature(RULES[name]).parameters)}\n{usage(name)}") from None


def as_lines(answer: Answer) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, list):
            return ", ".join(map(shown, value))
        return f"{value:.5g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else value

    return "\n".join(f"{key:17} {shown(value)}" for key, value in answer.items())
