"""Words that several outputs share, and users' text made safe to show."""

import re
from collections.abc import Callable, Mapping

from design.loads.cases import imposed, permanent, snow
from design.model.check import Check
from design.model.findings import Finding
from design.model.plan import Array
from design.study import Outcome, Survey

NOTICE = "Preliminary design under gravity loads only, for an engineer to check. No wind or earthquake is considered."
KINDS = ("slab", "beam", "column", "wall", "stair", "footing")
STATUS_WORDS = {"pass": "pass", "fail": "FAIL", "not_designed": "not designed"}
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Control characters would break XML, and can drive a terminal."""
    return _UNPRINTABLE.sub(" ", text)


def values_put_in(check: Check) -> str:
    return ", ".join(f"{name} = {value:.4g}" for name, value in check.values.items())


def load_cases(survey: Survey) -> list[tuple[str, Callable[[Array], float]]]:
    cases: list[tuple[str, Callable[[Array], float]]] = [
        ("permanent G", permanent),
        ("imposed Q", imposed),
        ("snow S", snow),
    ]
    return cases if survey.settings.snow.ground_kN_m2 else cases[:2]


def sizing_note(outcome: Outcome) -> str:
    count = len(outcome.changes)
    return f"{count} member{'s differ' if count > 1 else ' differs'} from the model: see the Changes sheet." * bool(
        count
    )


def caveat(outcome: Outcome) -> str:
    """What the total holds that is not sound, or leaves out."""
    failing, undesigned = outcome.count("fail"), outcome.count("not_designed")
    held = [f"{failing} failing"] * bool(failing) + [f"{undesigned} undesigned"] * bool(undesigned)
    parts = [f"The total includes {' and '.join(held)} members."] * bool(held)
    if outcome.estimate.unpriced:
        parts.append(f"It leaves out what has no price: {'; '.join(outcome.estimate.unpriced).lower()}.")
    if outcome.strands_load:
        parts.append("Some load does not reach the ground.")
    return " ".join(parts)


def element_labels(survey: Survey) -> dict[str, str]:
    """For each GlobalId: the members made from the element, or else its name."""
    ids: dict[str, list[str]] = {}
    for member in survey.path.members.values():
        for guid in member.guids:
            ids.setdefault(guid, []).append(member.id)
    labels = {element.guid: element.name or element.ifc_class for element in survey.path.elements}
    labels |= {room.guid: room.name for room in survey.building.rooms}
    return labels | {guid: found[0] if len(found) == 1 else f"{found[0]}…{found[-1]}" for guid, found in ids.items()}


def listed(finding: Finding, labels: Mapping[str, str], most: int) -> str:
    names = finding.members or sorted({labels.get(guid, guid) for guid in finding.guids})
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
