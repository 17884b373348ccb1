"""The report's page."""

from design.study import Outcome
from outputs.language.words import Words
from outputs.results import Row


def files(outcome: Outcome, results: Row, words: Words) -> dict[str, bytes]:
    return {}
