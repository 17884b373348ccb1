"""The chapter of loads: unit weights, floors, snow, degression and combinations."""

from collections import defaultdict
from collections.abc import Iterable

from design.loadpath.panels import Panel
from design.loads.cases import GAMMA_G, GAMMA_Q, degression_factor, eurocode_degression
from design.model.sway import Combination, Situation
from design.study import Outcome
from outputs.note.document import Note


def _span(note: Note, values: Iterable[float]) -> str:
    values = list(values)
    return " – ".join(dict.fromkeys(note.number(value, 2) for value in (min(values), max(values)))) if values else ""


def _add_floors(note: Note, outcome: Outcome) -> None:
    path, alike = outcome.path, defaultdict(list)
    for name, floor in path.floors.items():
        alike[floor.use.name, floor.use.imposed_kN_m2].append((path.members[name], floor))
    rows = [
        (
            note.own_name(use, outcome.settings.uses),
            note.number(sum(floor.area for _, floor in own)),
            _span(note, (member.dead_kN_m2 for member, _ in own if isinstance(member, Panel))),
            _span(note, (floor.finishes_kN_m2 for _, floor in own)),
            note.number(imposed, 2),
            _span(note, (floor.snow_kN_m2 for _, floor in own if floor.snow_kN_m2)) or "–",
        )
        for (use, imposed), own in sorted(alike.items())
    ]
    if rows:
        note.heading(note.say("Floors"), 2)
        note.text(note.say("Loads are in kN/m² of plan. Walls, cladding and stairs are weighed as they are drawn."))
    headers = "Area (m²)", "Slab's weight", "Finishes", "Imposed Q", "Snow S"
    note.table((("Use", 2), *((header, -1.3) for header in headers)), rows)


def _add_weights(note: Note, outcome: Outcome) -> None:
    weights = defaultdict(list)
    for element in outcome.path.elements:
        if element.matter and element.role != "ignored":
            weights[element.matter.name].append(element.matter.core_kN_m3)
    note.heading(note.say("Unit weights"), 2)
    rows = [
        (note.own_name(name, outcome.settings.materials), _span(note, own)) for name, own in sorted(weights.items())
    ]
    note.table((("Material", 3), ("Unit weight (kN/m³)", -1)), rows)


def _add_degression(note: Note, outcome: Outcome) -> None:
    note.heading(note.say("Degression"), 2)
    most = int(max((design.forces.get("floors", 0) for design in outcome.designs.values()), default=0))
    if not outcome.settings.loads.degression or most < 2:
        note.text(note.say("No column has its imposed load reduced."), False)
        return
    note.text(note.say("In columns, walls and footings, the imposed loads that may be reduced take this factor."))
    factor = eurocode_degression if outcome.settings.design.code == "ec2" else degression_factor
    counts = sorted({*range(1, most + 1, -(-most // 12)), most})
    row = note.say("Factor"), *(note.number(factor(count), 3) for count in counts)
    note.table((("Floors carried", 2.4), *((str(count), -1) for count in counts)), [row])


def _written(note: Note, combination: Combination, action: str = "") -> str:
    def term(factor: float, symbol: str) -> str:
        return symbol if factor == 1 else f"{note.figure_of(round(factor, 3))} {symbol}"

    gravity = term(combination.g, "G") + f" + {term(combination.q, 'Q')}" * bool(combination.q)
    return gravity + f" ± {term(combination.e, action)}" * bool(combination.e)


def _situations(outcome: Outcome) -> list[Situation]:
    if outcome.containers:
        return [push.situation for push in outcome.containers.stack.pushes]
    return [case.situation for block in (outcome.lateral.blocks if outcome.lateral else ()) for case in block.cases]


def _add_combinations(note: Note, outcome: Outcome) -> None:
    note.heading(note.say("Combinations"), 2)
    rows = [
        (note.say("Ultimate limit state"), _written(note, Combination(GAMMA_G, GAMMA_Q, 0))),
        (note.say("Service limit state"), "G + Q"),
    ]
    for own in dict.fromkeys(_situations(outcome)):
        action = "E" if own.seismic else "W" if outcome.settings.wind else "H"
        rows.append((note.shown(own.name), note.listed(_written(note, each, action) for each in own.combinations)))
    note.table((("Situation", 1), ("Combinations", 2.6)), rows)
    cases = [case for block in (outcome.lateral.blocks if outcome.lateral else ()) for case in block.cases]
    if (factor := max((case.on_columns for case in cases), default=1.0)) != 1:
        note.text(note.say("In the columns of a frame, E is raised by {factor}.", factor=note.figure_of(factor)), False)
    if outcome.settings.snow.ground_kN_m2:
        text = "A roof takes the greater of Q and S. A floor in the open takes the greater of Q + 0.5 S and S + 0.7 Q."
        note.text(note.say(text), False)


def add_loads(note: Note, outcome: Outcome) -> None:
    note.heading(note.say("Loads"))
    _add_floors(note, outcome)
    _add_weights(note, outcome)
    _add_degression(note, outcome)
    _add_combinations(note, outcome)
