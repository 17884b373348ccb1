"""The values that a shell offers for an argument. typer keeps those that start as the word does."""

from typing import get_args


def languages() -> list[str]:
    from design.model.settings import Language

    return list(get_args(Language))


def options() -> list[str]:
    from design.model.settings import Option

    return list(get_args(Option))


def exports(incomplete: str) -> list[str]:
    """The last of a list."""
    from pipeline.exports import chosen_exports

    given, comma, _ = incomplete.rpartition(",")
    names = [name for name in chosen_exports("all") if name not in given.split(",")]
    return [f"{given}{comma}{name}" for name in names + ["all"] * (not comma)]


def rules() -> list[str]:
    from pipeline.calc import RULES

    return list(RULES)
