"""Running one rule from key=value words, and listing the rules."""

import inspect
import json
from collections.abc import Callable, Sequence
from typing import Any

from pydantic import ValidationError, validate_call

from design.model.errors import InputError
from outputs.language.words import Verbatim, Words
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
_PROSE, _ENGLISH = ("reason", "clause", "formula"), Words()


def usage(name: str, words: Words) -> str:
    keys = []
    for key, parameter in inspect.signature(RULES[name]).parameters.items():
        default = "" if parameter.default is None else f"={str(parameter.default).lower()}"
        keys.append(key if parameter.default is parameter.empty else f"[{key}{default}]")
    return f"{name}\n    {words(inspect.getdoc(RULES[name]) or '')}\n    {' '.join(keys)}"


def listing(words: Words) -> str:
    how = "Give inputs as key=value, and lists as JSON: spans_m=[4,5]. Inputs in brackets are optional."
    return "\n".join([*(usage(name, words) for name in RULES), "", words(how)])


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


def calculate(name: str, given: Sequence[str], words: Words = _ENGLISH) -> Answer:
    if name not in RULES:
        raise InputError(f"There is no rule '{name}'.{did_you_mean(name, RULES)} `portance calc` lists them.")
    try:
        answer = validate_call(config={"allow_inf_nan": False})(RULES[name])(**_inputs(given))
    except ValidationError as error:
        # A misspelt key also shows as a missing one, and is the more useful to report.
        first = min(error.errors(), key=lambda found: found["type"].startswith("missing"))
        why = words(refusal(first, inspect.signature(RULES[name]).parameters))
        raise InputError(Verbatim(f"{why}\n{usage(name, words)}")) from None
    return {key: words(value) if key in _PROSE and isinstance(value, str) else value for key, value in answer.items()}


def as_lines(answer: Answer, words: Words) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, list):
            return words.listed(map(shown, value))
        if isinstance(value, bool):
            return words(str(value).lower())
        return words(f"{value:.5g}") if isinstance(value, float) else value

    return "\n".join(f"{key:17} {shown(value)}" for key, value in answer.items())
