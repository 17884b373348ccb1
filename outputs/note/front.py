"""The title page, the summary that opens the note, and the list of sizes that were changed."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from design.model.findings import Severity
from design.study import Outcome
from outputs.note.codes import codes_used
from outputs.note.document import Cell, Note, failing, plain, strong
from outputs.note.families import Family
from outputs.text import element_labels, named_by, notice

_STRUCTURES = {
    None: "As modelled",
    "concrete": "Redrawn in reinforced concrete",
    "composite": "Redrawn in steel and composite",
    "container": "Redrawn in shipping containers",
}
_MOST_NAMED = 6


def _verdicts(note: Note, outcome: Outcome) -> list[tuple[str, Cell]]:
    counts = {status: note.number(outcome.count(status)) for status in ("pass", "fail", "not_designed")}
    members = note.say("Passing: {pass}. Failing: {fail}. Not designed: {not_designed}.", **counts)
    balance: Cell = note.say("All load reaches the ground.")
    if outcome.strands_load:
        balance = failing(note.say("Some load does not reach the ground."))
    elif outcome.is_incomplete:
        balance = failing(note.say("Part of the model cannot be read, and its load is not counted."))
    rows: list[tuple[str, Cell]] = [
        ("Members", failing(members) if outcome.count("fail") else members),
        ("Load balance", balance),
    ]
    if outcome.lateral and outcome.lateral.is_unstable:
        rows.append(("Stability", failing(note.say("Some floors have nothing to hold them sideways."))))
    if errors := sum(finding.severity == "error" for finding in outcome.findings):
        rows.append(("Errors to resolve", failing(note.say("{count}, listed in the summary", count=errors))))
    return rows


def title_page(note: Note, outcome: Outcome) -> dict[str, Any]:
    building = outcome.building
    project = outcome.settings.project.name or building.name or building.source
    facts = [
        ("Model", plain(building.source)),
        ("Structure", note.say(_STRUCTURES[building.option])),
        ("Codes", note.listed(dict.fromkeys(name for _, name in codes_used(outcome)))),
        *_verdicts(note, outcome),
        ("Calculated by", "Portance"),
    ]
    return {
        "title": note.say("Calculation note"),
        "project": plain(project),
        "running": plain(project, 60),
        "facts": [(note.say(name), value) for name, value in facts],
        "notice": note.shown(notice(outcome)),
        "signing": [
            ["", note.say("Name"), note.say("Date"), note.say("Signature")],
            *([note.say(role), "", "", ""] for role in ("Prepared by", "Checked by", "Approved by")),
        ],
        "contents": note.say("Contents"),
    }


def add_findings(note: Note, outcome: Outcome, title: str, severities: Sequence[Severity]) -> None:
    labels, rows = element_labels(outcome), []
    levels = {"error": failing(note.say("Error")), "warning": note.say("Warning"), "note": note.say("Note")}
    for finding in (finding for finding in outcome.findings if finding.severity in severities):
        names = named_by(finding, labels)
        listed = [note.name(name, 40) for name in names[:_MOST_NAMED]]
        listed += [note.say("and {count} more", count=len(names) - _MOST_NAMED)] * (len(names) > _MOST_NAMED)
        rows.append(
            (levels[finding.severity], note.shown(finding.problem), note.shown(finding.advice), ", ".join(listed))
        )
    if rows:
        note.heading(title, 2)
    note.table((("Level", 1.25), ("Finding", 3.6), ("What to do", 3.6), ("Members", 2.2)), rows, whole=True)


def add_summary(note: Note, outcome: Outcome, families: Sequence[Family]) -> None:
    note.heading(note.say("Summary"))
    note.facts(_verdicts(note, outcome))
    rows: list[list[Cell]] = []
    for family in families:
        counts = Counter(outcome.designs[member.id].status for member in family.members)
        row: list[Cell] = [note.say(family.title), note.number(counts["pass"])]
        row += [failing(note.number(counts["fail"])) if counts["fail"] else "0", note.number(counts["not_designed"])]
        if family.governing and (check := outcome.designs[family.governing.id].governing):
            rows.append([*row, family.governing.id, note.shown(check.name), note.ratio(check.ratio, check.holds)])
        else:
            rows.append([*row, "", strong(note.say("Not designed")), "–"])
    columns = ("Family", 3.2), ("Passing", -1.2), ("Failing", -1.2), ("Undesigned", -1.4), ("Member", 1.2)
    note.table((*columns, ("Governing check", 3.4), ("Ratio", -1.4)), rows)
    note.text(
        note.say(
            "A ratio is the demand over the limit, and fails past 1. Each family has a chapter, with the full "
            "calculation of its governing member and of its most loaded one. A rule is written out where it is nearest "
            "to failing, and its other places follow as demand / limit. A detailing rule, marked †, governs only when "
            "it is broken. G and Q are unfactored. The number after the point in a mark is the storey's."
        ),
        False,
    )
    add_findings(note, outcome, note.say("Errors and warnings"), ("error", "warning"))


def add_changes(note: Note, results: dict[str, Any]) -> None:
    if not results["changes"]:
        return
    note.heading(note.say("Sizes that differ from the model"), fresh=True)
    note.text(note.say("All results in this note are for the sizes designed."))
    rows = [
        (row["member"], note.name(row["storey"], 40), *(note.shown(row[key]) for key in ("from_cm", "to_cm", "reason")))
        for row in results["changes"]
    ]
    note.table((("Member", 1), ("Storey", 1.6), ("Drawn (cm)", 1.7), ("Designed (cm)", 1.7), ("Reason", 5)), rows)
