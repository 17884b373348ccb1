"""The plans that give each member its mark, and the loads from the roof to the ground."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from design.loadpath.panels import Panel
from design.loads.cases import FINISHES, STRUCTURE, WALLS, imposed, permanent
from design.model.building import FOUNDATIONS
from design.model.members import Member
from design.model.plan import Array
from design.study import Outcome
from outputs.note.document import Note, failing
from outputs.note.figures.charts import load_bars
from outputs.note.figures.plans import paper_for, reactions_plan, storey_plan


def add_plans(note: Note, outcome: Outcome) -> None:
    members = list(outcome.path.members.values())
    (paper, scale), headings = paper_for(members), [(1, note.say("Plans and marks"))]
    for storey in outcome.storeys:
        if not (own := [member for member in members if member.storey == storey]):
            continue
        sketch, unmarked = storey_plan(note, outcome, own, scale)
        caption = note.say("Scale 1:{scale} on {paper}.", scale=scale, paper=paper.name.upper())
        if storey != FOUNDATIONS:
            caption += " " + note.say("The floor, and what stands on it.")
        if any(isinstance(member, Panel) and member.ribs for member in own):
            caption += " " + note.say("Arrows follow the ribs.")
        if any(outcome.designs[member.id].status == "fail" for member in own):
            caption += " " + note.say("A member that fails has a heavy outline, and ! after its mark.")
        if unmarked:
            caption += " " + note.say("Marks left out for lack of room: {count}.", count=unmarked)
        headings.append((2, note.name(storey, 60)))
        note.figure(caption, sketch, paper=paper.name, flipped=paper.flipped, headings=headings)
        headings = []


def _add_balance(note: Note, results: dict[str, Any]) -> None:
    note.heading(note.say("Load balance"), 2)
    note.text(note.say("What is applied and what reaches the ground are summed apart, with no degression."))
    rows = []
    for case, own in results["balance"].items():
        applied, down, stranded = (note.number(own[key], 1) for key in ("applied_kN", "to_ground_kN", "stranded_kN"))
        if case != "S" or own["applied_kN"]:
            rows.append((case, applied, down, failing(stranded) if own["stranded_kN"] else stranded))
    note.table((("Case", 1), ("Applied (kN)", -2), ("To the ground (kN)", -2), ("Stranded (kN)", -2)), rows)


def _add_storeys(note: Note, outcome: Outcome) -> None:
    path = outcome.path
    loads: dict[str, Array] = defaultdict(path.cases.vector)
    running, rows = path.cases.vector(), []
    for name, member in path.members.items():
        loads[member.storey] += path.own[name] + (path.cladding[name].total if name in path.cladding else 0.0)
    for storey in (storey for storey in reversed(outcome.storeys) if storey in loads):
        own = loads[storey]
        running = running + own
        figures = own[STRUCTURE], own[WALLS], own[FINISHES], imposed(own), permanent(running), imposed(running)
        rows.append((note.name(storey, 60), *(note.number(value) for value in figures)))
    note.heading(note.say("By storey"), 2)
    note.text(note.say("In kN. A storey is its floor and what stands on it."))
    headers = "G, structure", "G, walls", "G, finishes", "Q", "G, summed", "Q, summed"
    note.table((("Storey", 2), *((header, -1.2) for header in headers)), rows)


def _column_row(note: Note, outcome: Outcome, member: Member) -> list[str]:
    path, name, forces = outcome.path, member.id, outcome.designs[member.id].forces
    stacked = (
        own.total for source, own in path.received(name).items() if source and path.members[source].kind == "column"
    )
    above, total = sum(stacked, path.cases.vector()), path.totals[name]
    loads = permanent(above), permanent(total - above), permanent(total), imposed(total - above), imposed(total)
    return [
        name,
        *(note.number(value, 1) for value in loads),
        note.number(forces.get("floors")),
        *(note.number(forces.get(key), 1) for key in ("Q_reduced_kN", "Nu_kN")),
        ", ".join(target if target in path.members else note.say("the ground") for target in path.passed[name]),
    ]


def _add_columns(note: Note, outcome: Outcome, columns: Sequence[Member]) -> None:
    totals, lines = outcome.path.totals, defaultdict(list)
    for member in sorted(columns, key=lambda member: -member.top):
        lines[member.id.partition(".")[0]].append(member)
    most_loaded = max(columns, key=lambda own: round(outcome.designs[own.id].forces.get("Nu_kN", 0), 3))
    heaviest = most_loaded.id.partition(".")[0]
    bars = [
        (f"{note.name(m.storey, 24)}, {m.id}", permanent(totals[m.id]), imposed(totals[m.id])) for m in lines[heaviest]
    ]
    note.heading(note.say("By column"), 2)
    note.figure(note.say("Takedown of {member}, the most loaded column.", member=heaviest), load_bars(note, bars))
    note.text(
        note.say(
            "In kN, at the foot of each column. Q reduced has the degression, and any snow. Nu is 1.35 G + 1.5 Q "
            "reduced, raised for the continuity of ribs and flat slabs."
        )
    )
    rows, runs = list[list[str]](), list[int]()
    for line in sorted(lines, key=lambda line: (line[0], len(line), line)):
        own = [_column_row(note, outcome, member) for member in lines[line]]
        # A column that rests on several members may take two lines, so it ends its run.
        ends = [i for i, row in enumerate(own, 1) if i == len(own) or "," in row[-1]]
        rows, runs = rows + own, runs + [end - start for start, end in pairwise([0, *ends])]
    headers = "G from above", "G added", "G", "Q added", "Q", "Floors carried", "Q reduced", "Nu"
    note.table((("Member", 1), *((header, -1) for header in headers), ("Rests on", 1.5)), rows, runs=runs)


def add_takedown(note: Note, outcome: Outcome, results: dict[str, Any]) -> None:
    note.heading(note.say("Load takedown"), fresh=True)
    _add_balance(note, results)
    _add_storeys(note, outcome)
    if reactions := [(member, at, permanent(load) + imposed(load)) for member, at, load in outcome.path.reactions()]:
        note.heading(note.say("On the ground"), 2)
        caption = note.say("Reactions G + Q in kN, unfactored, with no degression.")
        caption += " " + note.say("A slab or a strip has one, at the centre of its load.")
        note.figure(caption, reactions_plan(note, reactions))
    if columns := [member for member in outcome.path.members.values() if member.kind == "column"]:
        _add_columns(note, outcome, columns)
