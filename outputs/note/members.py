"""A chapter for each family of members, and one for the services."""

from collections.abc import Iterator, Mapping

from design.loadpath.loads import GROUND, Loads
from design.loads.cases import imposed, permanent
from design.model.check import MemberDesign
from design.model.members import Member
from design.model.plan import Array
from design.study import Outcome
from outputs.note.checks import add_checks, values_of
from outputs.note.document import Cell, Note, failing, strong
from outputs.note.families import Family
from outputs.note.figures.members import add_member_figures
from outputs.text import size_of

_FORCES = {
    "Nu_kN": "Nu (kN)",
    "Nu_kN_per_m": "Nu (kN/m)",
    "Mu_kNm": "Mu span (kN·m)",
    "Mu_hogging_kNm": "Mu support (kN·m)",
    "Vu_kN": "Vu (kN)",
    "Mu_kNm_per_m": "Mu (kN·m/m)",
    "Mu_hogging_kNm_per_m": "Mu support (kN·m/m)",
    "Vu_kN_per_m": "Vu (kN/m)",
    "Mu_strong_kNm": "Mu strong (kN·m)",
    "Mu_weak_kNm": "Mu weak (kN·m)",
    "V_kN": "V (kN)",
    "pressure_kN_m2": "Pressure (kN/m²)",
    "racking_kN": "Racking resistance (kN)",
}
_MOST_FORCES, _MOST_NAMED, _MOST_BARS = 3, 8, 40


def _load(note: Note, load: Array) -> str:
    return note.listed((f"G = {note.number(permanent(load), 1)} kN", f"Q = {note.number(imposed(load), 1)} kN"))


def _flows(note: Note, flows: Mapping[str, Loads]) -> str:
    """The heaviest first, each as G + Q."""
    known = {GROUND: note.say("the ground"), "": note.say("cladding")}
    loads = sorted(((permanent(own.total), imposed(own.total), name) for name, own in flows.items()), reverse=True)
    named = [(g, q, known.get(name, name)) for g, q, name in loads[:_MOST_NAMED]]
    if rest := loads[_MOST_NAMED:]:
        more = note.say("and {count} more", count=len(rest))
        named.append((sum(own[0] for own in rest), sum(own[1] for own in rest), more))
    return note.listed(
        f"{name}\xa0({note.number(g, 1)}\xa0{'−' if q < -0.05 else '+'}\xa0{note.number(abs(q), 1)})"
        for g, q, name in named
    )


def _verdict(note: Note, design: MemberDesign) -> Cell:
    assert design.governing
    values = {"ratio": note.number(design.governing.ratio, 2), "check": note.shown(design.governing.name)}
    if design.status == "fail":
        return failing(note.say("FAILS. {reason}", reason=note.shown(design.reason)))
    return strong(note.say("Passes, at a ratio of {ratio} ({check})", **values))


def _facts(note: Note, outcome: Outcome, member: Member) -> Iterator[tuple[str, Cell]]:
    design, path = outcome.designs[member.id], outcome.path
    x, y = outcome.building.frame.to_model(*member.footprint.centroid.coords[0])
    yield "Name", note.name(member.name)
    yield "Place", note.listed((note.name(member.storey), f"X = {note.number(x, 2)} m", f"Y = {note.number(y, 2)} m"))
    yield "Size", note.shown(size_of(member))
    yield "Method", note.shown(design.method)
    if floor := path.floors.get(member.id):
        loads = {"finishes_kN_m2": floor.finishes_kN_m2, "q_kN_m2": floor.use.imposed_kN_m2, "A_m2": floor.area}
        yield "Floor load", note.listed((note.own_name(floor.use.name, outcome.settings.uses), values_of(note, loads)))
    yield "Own load", _load(note, path.own[member.id])
    yield "Receives, G + Q (kN)", _flows(note, path.received(member.id))
    yield "Total load", _load(note, path.totals[member.id])
    yield "Passes on, G + Q (kN)", _flows(note, path.passed[member.id])
    yield "Design values", values_of(note, design.forces)
    yield "Result", _verdict(note, design)


def _add_bars(note: Note, name: str, design: MemberDesign) -> None:
    columns = ("Mark", 1.3), ("Bars", 3), ("Count", -0.9), ("Ø (mm)", -0.9), ("Spacing or place", 3.5)
    rows = [
        (
            f"{name}-{i}",
            note.shown(b.role),
            str(b.count),
            str(b.diameter_mm),
            note.shown(b.spacing),
            note.number(b.length_m, 2),
            note.number(b.mass_kg, 1),
        )
        for i, b in enumerate(design.bars[:_MOST_BARS], 1)
    ]
    note.table((*columns, ("Cut length (m)", -1.6), ("Mass (kg)", -1.2)), rows)
    if len(design.bars) > _MOST_BARS:
        note.text(note.say("The bar schedule has {count} more rows.", count=len(design.bars) - _MOST_BARS), False)


def _add_calculation(note: Note, outcome: Outcome, member: Member, title: str) -> None:
    note.heading(title, 2)
    note.facts(_facts(note, outcome, member))
    add_member_figures(note, outcome, member)
    add_checks(note, outcome.designs[member.id].checks)
    _add_bars(note, member.id, outcome.designs[member.id])


def _add_table(note: Note, outcome: Outcome, members: list[Member]) -> None:
    """Members whose figures are all the same share a row."""
    designs = [outcome.designs[member.id] for member in members]
    keys = [key for key in _FORCES if any(key in design.forces for design in designs)][:_MOST_FORCES]
    has_bars, alike = any(design.bars for design in designs), dict[str, tuple[list[str], list[Cell]]]()
    for member, design in zip(members, designs, strict=True):
        load, check = outcome.path.totals[member.id], design.governing
        figures = permanent(load), imposed(load), *map(design.forces.get, keys), *[design.rebar_kg] * has_bars
        row: list[Cell] = [note.shown(member.size), *(note.number(value, 1) for value in figures)]
        if check is None or design.status == "not_designed":
            row += [strong(note.say("Not designed")), "–"]
        else:
            row += [note.shown(check.name), note.ratio(check.ratio, check.holds)]
        alike.setdefault(repr(row), ([], row))[0].append(member.id)
    rows = [[", ".join(names), *row] for names, row in alike.values()]
    headers = "G (kN)", "Q (kN)", *(_FORCES[key] for key in keys), *["Bars (kg)"] * has_bars
    columns = ("Members", 3.3), ("Size (cm), or section", 2.5), *((header, -1.6) for header in headers)
    note.table((*columns, ("Governing check", 3.1), ("Ratio", -1.5)), rows)


def _add_reasons(note: Note, outcome: Outcome, members: list[Member]) -> None:
    reasons: dict[tuple[bool, str], list[str]] = {}
    for member in members:
        if (design := outcome.designs[member.id]).status != "pass":
            reasons.setdefault((design.status != "fail", design.reason), []).append(member.id)
    if reasons:
        note.heading(note.say("Members that fail or are not designed"), 2)
    rows = [
        (note.say("Not designed") if spared else failing(note.say("FAIL")), note.shown(reason), ", ".join(names))
        for (spared, reason), names in sorted(reasons.items(), key=lambda pair: pair[0][0])
    ]
    note.table((("Result", 1), ("Reason", 4), ("Members", 3)), rows)


def add_family(note: Note, outcome: Outcome, family: Family) -> None:
    note.heading(note.say(family.title), fresh=bool(family.governing))
    if member := family.governing:
        _add_calculation(note, outcome, member, note.say("Governing member: {member}", member=member.id))
    if (member := family.heaviest) and member is not family.governing:
        _add_calculation(note, outcome, member, note.say("Most loaded member: {member}", member=member.id))
    _add_reasons(note, outcome, family.members)
    note.heading(note.say("All members"), 2)
    _add_table(note, outcome, family.members)


def add_services(note: Note, outcome: Outcome) -> None:
    if outcome.works.services:
        note.heading(note.say("Services"), fresh=True)
    for service in outcome.works.services:
        note.heading(note.shown(service.name), 2)
        note.text(note.shown(service.basis), bool(service.checks))
        add_checks(note, service.checks)
