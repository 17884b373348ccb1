"""What is wrong with a model, and what was guessed. The wording of each kind is in findings.toml."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]
# What Portance adds to a building is in no model. Its made-up GlobalId starts so, and is never shown.
PROPOSED = "proposed-"
_ORDER = ("error", "warning", "note")


class Finding(NamedTuple):
    code: str
    severity: Severity
    problem: str
    advice: str
    guids: tuple[str, ...]
    members: tuple[str, ...] = ()  # set when it is about some of the members that its elements were cut into

    @property
    def headline(self) -> str:
        count, word = (len(self.members), "member") if self.members else (len(self.guids), "element")
        return f"{self.problem} ({count} {word}{'s' * (count > 1)})" if count else self.problem

    @property
    def message(self) -> str:
        return f"{self.headline}. {self.advice}"


@cache
def _wording() -> dict[str, dict[str, str]]:
    return tomllib.loads(files("design.model").joinpath("findings.toml").read_text(encoding="utf-8"))


def in_model(guids: Iterable[str]) -> list[str]:
    return [guid for guid in guids if not guid.startswith(PROPOSED)]


class FindingLog:
    """Collects findings, so that all those of one kind and detail make one line."""

    def __init__(self) -> None:
        self._guids: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._members: dict[tuple[str, str], set[str]] = defaultdict(set)

    def add(self, code: str, guids: Iterable[str] = (), detail: str = "", member: str = "") -> None:
        self._guids[code, detail].update(guids)
        self._members[code, detail].add(member)

    def findings(self) -> tuple[Finding, ...]:
        found = []
        for (code, detail), guids in self._guids.items():
            text = _wording()[code]
            severity: Severity = text["severity"]  # type: ignore[assignment]
            problem = text["problem"].replace("{}", detail)
            members = tuple(sorted(self._members[code, detail] - {""}))
            found.append(Finding(code, severity, problem, text["advice"], tuple(sorted(in_model(guids))), members))
        return in_order(found)


def in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Gravest first, then those that touch the most elements."""
    return tuple(
        sorted(findings, key=lambda f: (_ORDER.index(f.severity), -len(f.members or f.guids), f.code, f.problem))
    )
