"""Each member's status, loads and quantities, on the elements that stand for it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from design.study import Outcome
from ifc_io.writing.step import Raw
from ifc_io.writing.target import Target, Value

Row = Mapping[str, Any]
_VERDICTS = {"pass": "Passes its checks", "not_designed": "Is not designed", "fail": "Fails a check"}
_FORCES = ("_kN", "_kNm", "_kN_per_m", "_kNm_per_m", "_kN_m2")
_AMOUNTS = {
    "concrete_m3": ("ConcreteVolume", "m³"),
    "formwork_m2": ("FormworkArea", "m²"),
    "masonry_m2": ("MasonryArea", "m²"),
    "rebar_kg": ("ReinforcementWeight", "kg"),
    "steel_kg": ("SteelWeight", "kg"),
}


def _gravity(row: Row) -> tuple[int, float]:
    return list(_VERDICTS).index(row["status"]), row["utilisation"] or 0.0


def _design(row: Row, change: Row | None, target: Target) -> dict[str, Value]:
    words, check = target.words, row["governing"]
    return {
        "Member": row["id"],
        "Status": row["status"],
        "Verdict": words(_VERDICTS[row["status"]]),
        "Utilisation": row["utilisation"],
        "Reason": row["reason"] and words(row["reason"]),
        "GoverningCheck": check and words(check["name"]),
        "Clause": check and words(check["clause"]),
        "Size_cm": words(row["size_cm"]),
        "Proposed": row["proposed"],
        "Resized": change is not None,
        "DrawnSize_cm": change and words(change["from_cm"]),
        "ResizedFor": change and words(change["reason"]),
    }


def _loads(row: Row) -> dict[str, Value]:
    return {key: round(value, 2) for key, value in row.items() if key.endswith(_FORCES) and value is not None}


def write_results(outcome: Outcome, results: Row, shares: Mapping[str, Mapping[Raw, float]], target: Target) -> None:
    """`shares` has the elements of each member, and how much of it each is. An element shows its worst member."""
    rows = {row["id"]: {**row, "formwork_m2": 0.0, "masonry_m2": 0.0} for row in results["members"]}
    for quantity in outcome.quantities:
        if (key := f"{quantity.code.partition('.')[0]}_m2") in _AMOUNTS and quantity.member in rows:
            rows[quantity.member][key] += quantity.quantity
    changes = {change["member"]: change for change in results["changes"]}
    held: dict[Raw, list[str]] = defaultdict(list)
    for name, elements in shares.items():
        for element in elements:
            held[element].append(name)
    for element, names in held.items():
        place = names[0], list(shares[names[0]]).index(element)
        own: Sequence[Row] = [rows[name] for name in names]
        worst = max(own, key=_gravity)
        design = _design(worst, changes.get(worst["id"]), target)
        design |= {"Members": ", ".join(names), "Resized": any(name in changes for name in names)}
        target.properties([element], place, "Portance_Design", design)
        target.properties([element], place, "Portance_Loads", {"Member": worst["id"]} | _loads(worst))
        for row in own if len(own) > 1 else ():
            values = _design(row, changes.get(row["id"]), target) | _loads(row)
            target.properties([element], place, f"Portance_Member {row['id']}", values)
        sums = {key: round(sum(row[key] * shares[row["id"]][element] for row in own), 5) for key in _AMOUNTS}
        if amounts := [target.quantity(*_AMOUNTS[key], value) for key, value in sums.items() if value > 0]:
            target.quantities([element], place, amounts)
