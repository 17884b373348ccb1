"""The engineer's sheets: members with their governing checks, the takedown, reactions and findings."""

from collections.abc import Iterator

from design.loads.cases import imposed, permanent
from design.study import Outcome
from outputs.language.words import Words
from outputs.results import Row
from outputs.text import KINDS, SIZE, STATUS_WORDS, element_labels, listed, material_of, rule_applied
from outputs.workbook.sheet import Cell, Column, Look, Sheet, Value, decimals, table

_PLATE = {"Mu_kNm_per_m": "Mu (kN·m/m)", "Mu_hogging_kNm_per_m": "Mu support (kN·m/m)", "Vu_kN_per_m": "Vu (kN/m)"}
_FORCES = {
    "container": {"cut_m2": "Cut away (m²)", "racking_kN": "Racking resistance (kN)"},
    "slab": _PLATE,
    "beam": {
        "Mu_kNm": "Mu span (kN·m)",
        "Mu_hogging_kNm": "Mu support (kN·m)",
        "Vu_kN": "Vu (kN)",
        "Tu_kNm": "Torsion (kN·m)",
        "ME_kNm": "M, earthquake (kN·m)",
        "MRd_kNm": "MRd with slab (kN·m)",
        "studs": "Studs",
    },
    "column": {
        "Nu_kN": "Nu (kN)",
        "Mu_strong_kNm": "Mu strong (kN·m)",
        "Mu_weak_kNm": "Mu weak (kN·m)",
        "NE_kN": "N, earthquake (kN)",
        "ME_kNm": "M, earthquake (kN·m)",
        "slenderness": "Slenderness",
        "uplift_kN": "Uplift (kN)",
    },
    "brace": {"Nu_kN": "Nu (kN)", "lf_m": "Buckling length (m)"},
    "wall": {
        "Nu_kN_per_m": "Nu, peak (kN/m)",
        "Mu_kNm_per_m": "Mu (kN·m/m)",
        "V_kN": "V in plane (kN)",
        "M_in_plane_kNm": "M in plane (kN·m)",
        "slenderness": "Slenderness",
    },
    "stair": _PLATE,
    "footing": {
        "Nu_kN": "Nu (kN)",
        "Nu_kN_per_m": "Nu, strip (kN/m)",
        "pressure_kN_m2": "Pressure (kN/m²)",
        "settlement_mm": "Settlement (mm)",
    },
}
_LOOKS: dict[str, Look] = {"pass": "good", "fail": "bad", "not_designed": "doubt", "error": "bad", "warning": "doubt"}
_VERDICTS = {status: Cell(word, _LOOKS[status]) for status, word in STATUS_WORDS.items()}
_KN = decimals(1)


def _member_sheet(kind: str, outcome: Outcome, words: Words) -> Sheet:
    members = [member for member in outcome.path.members.values() if member.kind == kind]
    found = set[str]().union(*[outcome.designs[member.id].forces for member in members])
    forces = {key: text for key, text in _FORCES[kind].items() if key in found}
    checked = any(outcome.designs[member.id].checks for member in members)
    columns = [Column("Member", 10), Column("Storey", 14, look="wrap"), Column("Name", 28, look="wrap")]
    columns += [
        Column("Material", 10),
        Column(SIZE, 19, look="wrap"),
        Column("Status", 13),
        Column("Use ratio", 8, "0.00"),
    ]
    columns += [Column(h, 12, "0" if h == "Studs" else _KN) for h in ("G (kN)", "Q (kN)", *forces.values())]
    columns.append(Column("Method, or why not designed", 30 if checked else 50, look="wrap"))
    if checked:
        columns += [
            Column("Governing check", 28, look="wrap"),
            *(Column(h, 10, decimals(2)) for h in ("Demand", "Limit")),
        ]
        columns += [Column("Unit", 8), Column("Clause, formula and values", 58, look="wrap")]
    rows = []
    for member in members:
        design, load = outcome.designs[member.id], outcome.path.totals[member.id]
        row: list[Value | Cell] = [member.id, member.storey, member.name, material_of(member, design), member.size]
        row += [_VERDICTS[design.status], design.utilisation, permanent(load), imposed(load)]
        row += [*map(design.forces.get, forces), design.unchecked or design.method]
        if check := design.governing:
            row += [", ".join(filter(None, (check.name, check.where))), check.demand, check.limit, check.unit]
            row.append(rule_applied(check, words))
        rows.append(row)
    name = f"{kind.capitalize()}s"
    note = "G and Q are all that the member carries, unfactored. `portance explain` shows every check of a member."
    return table(name, name, note, columns, rows)


def member_sheets(outcome: Outcome, words: Words) -> Iterator[Sheet]:
    present = {member.kind for member in outcome.path.members.values()}
    return (_member_sheet(kind, outcome, words) for kind in KINDS if kind in present)


def changes_sheet(outcome: Outcome, changes: list[Row]) -> Sheet:
    columns = [Column("Member", 10), Column("Storey", 16, look="wrap"), Column("Name", 30, look="wrap")]
    columns += [Column(header, 20, look="wrap") for header in ("Drawn (cm)", "Designed (cm)")]
    columns += [Column("Why", 58, look="wrap"), Column("GlobalId", 27, look="wrap")]
    members, order = outcome.path.members, {name: i for i, name in enumerate(outcome.storeys)}
    steel = {
        name: round(members[name].steel_kg - sum(old.steel_kg for old in before), 1)
        for name, before, _ in outcome.changes
        if members[name].steel
    }
    added = [Column("Added (m³)", 11, decimals(3)), *[Column("Added steel (kg)", 12, decimals(1))] * bool(steel)]
    rows = [
        (
            *(row[key] for key in ("member", "storey", "name", "from_cm", "to_cm", "reason")),
            " ".join(row["guids"][:8]) + " …" * (len(row["guids"]) > 8),
            None if members[row["member"]].material == "steel" else row["added_m3"],
            *[steel.get(row["member"])] * bool(steel),
        )
        for row in sorted(changes, key=lambda row: (order[row["storey"]], row["member"]))
    ]
    note = "Beams and slabs keep their top, and uprights their centre. All results are for the sizes designed."
    note += " What the option redrew or replaced is not listed." * bool(outcome.building.option)
    note += " Steel sections are in mm." * bool(steel)
    sheet = table("Changes", "Changes to the architect's sizes", note, [*columns, *added], rows)
    sheet.add_totals(len(columns))
    return sheet


def takedown_sheet(outcome: Outcome) -> Sheet:
    path = outcome.path
    figures = (
        "G from above",
        "G from this floor",
        "Own weight",
        "G total",
        "Q from above",
        "Q from this floor",
        "Q total",
    )
    columns = [Column("Column", 9), Column("Member", 10), Column("Storey", 16), Column(SIZE, 19)]
    columns += [Column(f"{header} (kN)", 11, _KN) for header in figures]
    columns += [
        Column("Floors counted", 10, "0"),
        Column("Q reduced (kN)", 11, _KN),
        Column("Nu (kN)", 11, _KN),
        Column("Rests on", 10),
    ]
    members = [member for member in path.members.values() if member.kind == "column"]
    rows: list[tuple[Value, ...]] = []
    for member in sorted(members, key=lambda m: (m.id[0], int(m.id[1:].partition(".")[0]), -m.top)):
        name, forces = member.id, outcome.designs[member.id].forces
        stacked = (
            loads.total
            for source, loads in path.received(name).items()
            if source and path.members[source].kind == "column"
        )
        above, own, total = sum(stacked, path.cases.vector()), path.own[name], path.totals[name]
        floor = total - above - own
        loads = *map(permanent, (above, floor, own, total)), *map(imposed, (above, floor, total))
        design = forces["floors"], forces["Q_reduced_kN"], forces["Nu_kN"]
        rows.append(
            (name.partition(".")[0], name, member.storey, member.size, *loads, *design, ", ".join(path.passed[name]))
        )
    note = "Nu = 1.35 G + 1.5 Q reduced, raised for the continuity of ribs and flat slabs. Q reduced includes snow."
    return table("Load takedown", "Load takedown by column", note, columns, rows)


def reactions_sheet(outcome: Outcome, reactions: list[Row]) -> Sheet:
    columns = [
        Column("Member", 10),
        Column("Kind", 10),
        Column("Name", 40),
        *(Column(f"{axis} (m)", 14, "0.00") for axis in "xyz"),
    ]
    columns += [Column("G (kN)", 11, _KN), Column("Q (kN)", 11, _KN)]
    members = outcome.path.members
    rows = [
        (row["member"], members[row["member"]].kind, members[row["member"]].name, *row["at"], row["G_kN"], row["Q_kN"])
        for row in reactions
    ]
    note = "In the model's coordinates. Unfactored, with no degression. G includes the footing."
    sheet = table("Reactions", "Reactions", note, columns, rows)
    sheet.add_totals(6)
    return sheet


def findings_sheet(outcome: Outcome, words: Words) -> Sheet:
    labels = element_labels(outcome)
    columns = [Column("Severity", 10), Column("Finding", 48, look="wrap"), Column("What to do", 48, look="wrap")]
    columns += [Column("Count", 10, "0"), Column("Which", 56, look="wrap")]
    rows = [
        (
            Cell(f.severity, _LOOKS.get(f.severity, "plain")),
            f.problem,
            f.advice,
            len(f.members or f.guids) or None,
            listed(f, labels, 24, words),
        )
        for f in outcome.findings
    ]
    note = "`portance check --all` and results.json give the GlobalId of every element."
    return table("Findings", "Findings", note, columns, rows)
