"""Checks as an engineer writes them: the clause, the formula, the values put in, and the result."""

import re
from collections.abc import Iterable, Mapping

from design.model.check import Check
from outputs.note.document import Cell, Note, stacked

_UNIT = re.compile(r"_(kNm|kN|kVA|kW|MPa|Hz|percent|[cm]?m[2-6]?|l(?=_s))(?:(?:_per)?_(m[23]?|s))?$")
_POWERS = str.maketrans("23456", "²³⁴⁵⁶")
_SYMBOLS = {
    **{"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eta": "η", "theta": "θ", "lambda": "λ", "rho": "ρ"},
    **{"sigma": "σ", "tau": "τ", "phi": "φ", "chi": "χ", "Phi": "Φ", "Omega": "Ω", "slenderness": "λ", "diameter": "Ø"},
}
_MOST_PLACES = 12
_COLUMNS = ("Check", 2.7), ("Clause", 1.9), ("Formula and values", 6.6), ("Demand", -1.2), ("Limit", -1.2)


def _quantity(note: Note, key: str, value: float) -> str:
    """`Vu_kN_m` and 12 give Vu = 12 kN/m."""
    found = _UNIT.search(key)
    unit = "/".join(filter(None, found.groups())).translate(_POWERS) if found else ""
    unit = unit.replace("kNm", "kN·m").replace("percent", "%")
    symbol = " ".join(_SYMBOLS.get(part, part) for part in key[: found.start() if found else None].split("_"))
    return f"{note.say(symbol)}\xa0=\xa0{note.figure_of(value)}\xa0{unit}".rstrip()


def values_of(note: Note, values: Mapping[str, float]) -> str:
    return "; ".join(_quantity(note, key, value) for key, value in values.items())


def _elsewhere(note: Note, others: list[Check]) -> str:
    """The same rule at its other places, most used first."""
    places = [
        f"{note.shown(check.where)} {note.figure_of(check.demand)}\xa0/\xa0{note.figure_of(check.limit)}".strip()
        for check in others
    ]
    places = list(dict.fromkeys(places))
    more = [note.say("and {count} more", count=len(places) - _MOST_PLACES)] * (len(places) > _MOST_PLACES)
    return note.say("Elsewhere: {places}", places="; ".join(places[:_MOST_PLACES] + more)) if places else ""


def add_checks(note: Note, checks: Iterable[Check]) -> None:
    """Each rule is written out once, where it is nearest to failing."""
    rules: dict[tuple[str, ...], list[Check]] = {}
    for check in checks:
        rules.setdefault((check.name, check.clause, check.formula, check.unit), []).append(check)
    rows: list[list[Cell]] = []
    for alike in rules.values():
        worst, *others = sorted(alike, key=lambda check: -check.ratio)
        working = "\n".join(filter(None, (values_of(note, worst.values), _elsewhere(note, others))))
        rows.append(
            [
                stacked(note.shown(worst.name) + " †" * worst.detailing, note.shown(worst.where)),
                note.shown(worst.clause),
                stacked(note.shown(worst.formula), working),
                note.figure_of(worst.demand),
                note.figure_of(worst.limit),
                note.say(worst.unit),
                note.ratio(worst.ratio, worst.holds),
            ]
        )
    note.table((*_COLUMNS, ("Unit", 1.15), ("Ratio", -1.2)), rows, whole=True)
