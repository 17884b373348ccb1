"""The designed IFC. docs/bim.md describes what it holds."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from design.study import Outcome
from ifc_io.marks import marks_in
from ifc_io.source import open_model
from ifc_io.writing.costs import write_costs
from ifc_io.writing.earlier import without_results
from ifc_io.writing.members import MemberWriter
from ifc_io.writing.reinforcement import write_bars
from ifc_io.writing.results import write_results
from ifc_io.writing.target import Target


def files(outcome: Outcome, results: dict[str, Any], words: Callable[[str], str], model: Path) -> dict[str, bytes]:
    source, name = open_model(model), f"{model.stem}-designed.ifc"
    adopted = {element.guid for element in outcome.path.elements if element.role != "ignored"}
    marks = marks_in(source)
    target = Target(without_results(source, adopted), outcome.building, words, int(model.stat().st_mtime))
    members = MemberWriter(outcome, marks, target)
    shares = members.write()
    write_results(outcome, results, shares, target)
    hosts = {member: max(own, key=own.__getitem__) for member, own in shares.items()}
    bars = write_bars(outcome, results["bars"], hosts, target)
    write_costs(outcome, members.by_guid() | {member: list(own) for member, own in shares.items()}, bars, target)
    return {name: target.content()}
