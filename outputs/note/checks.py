"""Checks as an engineer writes them: the clause, the formula, the values put in, and the result."""

from collections.abc import Iterable, Mapping

from design.model.check import Check
from outputs.note.document import Cell, Note, stacked
from outputs.symbols import symbol_and_unit

_MOST_PLACES = 12
_COLUMNS = ("Check", 2.7), ("Clause", 2.1), ("Formula and values", 6.6), ("Demand", -1.2), ("Limit", -1.2)


def _quantity(note: Note, key: str, value: float) -> str:
    symbol, unit = symbol_and_unit(key, note.words)
    return f"{symbol}\xa0=\xa0{note.figure_of(value)}\xa0{unit}".rstrip()


def values_of(note: Note, values: Mapping[str, float]) -> str:
    return note.listed(_quantity(note, key, value) for key, value in values.items())


def _elsewhere(note: Note, others: list[Check]) -> str:
    """The same rule at its other places, most used first."""
    places = [
        f"{note.shown(check.where)} ({note.figure_of(check.demand)}\xa0/\xa0{note.figure_of(check.limit)})".strip()
        for check in others
    ]
    places = list(dict.fromkeys(places))
    more = [note.say("and {count} more", count=len(places) - _MOST_PLACES)] * (len(places) > _MOST_PLACES)
    return note.say("Elsewhere: {places}", places=note.listed(places[:_MOST_PLACES] + more)) if places else ""


def _row(note: Note, check: Check, others: list[Check]) -> list[Cell]:
    working = "\n".join(filter(None, (values_of(note, check.values), _elsewhere(note, others))))
    return [
        stacked(note.shown(check.name) + "\xa0†" * check.detailing, note.shown(check.where)),
        note.shown(check.clause),
        stacked(note.shown(check.formula), working),
        note.figure_of(check.demand),
        note.figure_of(check.limit),
        note.say(check.unit),
        note.ratio(check.ratio, check.holds),
    ]


def add_checks(note: Note, checks: Iterable[Check]) -> None:
    """A rule is written out where it is nearest to failing, and also where its demand is clearly greatest."""
    rules: dict[tuple[str, ...], list[Check]] = {}
    for check in checks:
        rules.setdefault((check.name, check.clause, check.formula, check.unit), []).append(check)
    rows = []
    for alike in rules.values():
        worst, *others = sorted(alike, key=lambda check: -check.ratio)
        greatest = max(alike, key=lambda check: check.demand)
        if greatest is not worst and greatest.demand > 1.1 * abs(worst.demand) and not worst.detailing:
            rows.append(_row(note, worst, []))
            worst, others = greatest, [check for check in others if check is not greatest]
        rows.append(_row(note, worst, others))
    note.table((*_COLUMNS, ("Unit", 1.3), ("Ratio", -1.3)), rows, whole=True)
