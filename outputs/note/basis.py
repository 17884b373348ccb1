"""What the design rests on: its assumptions, its materials and its settings."""

from collections.abc import Iterator
from typing import get_args

from design.codes.editions import concrete_code
from design.loadpath.panels import Panel
from design.loads.earth import friction_deg
from design.model.members import Wall
from design.model.settings import Exposure
from design.study import Outcome
from outputs.note.checks import values_of
from outputs.note.document import Cell, Note, plain
from outputs.note.front import add_findings
from outputs.workbook.assumptions import assumptions_sheet

_NOT_STRUCTURAL = "[estimate", "[site", "[carbon", "[programme", "[project"
_EXPOSURES = {"sheltered": "Sheltered", "exposed": "Exposed", "buried": "Buried", "aggressive": "Aggressive"}
_CRACKING = {"minor": "Not harmful", "harmful": "Harmful", "very_harmful": "Very harmful"}
_BAR_SIZES = 8, 10, 12, 14, 16, 20, 25


def _entries(outcome: Outcome, topic: str) -> list[list[str]]:
    """From the workbook's sheet, so that the two never disagree."""
    return [[str(cell) for cell in row[1:]] for row in assumptions_sheet(outcome).rows if row and row[0] == topic]


def _soil(note: Note, outcome: Outcome) -> Iterator[tuple[str, Cell]]:
    soil = outcome.settings.soil
    given = values_of(note, {"q_kN_m2": soil.allowable_kN_m2})
    if soil.bears_by_formula:
        given = note.say("From φ and c, with a safety factor of {factor}", factor=note.figure_of(soil.safety_factor))
    elif "allowable_kN_m2" not in soil.model_fields_set:
        given = note.say("{value}, assumed: confirm it with a soil report", value=given)
    yield "Allowable pressure", given
    ground = {"phi_deg": friction_deg(soil), "c_kN_m2": soil.cohesion_kN_m2, "gamma_kN_m3": soil.unit_weight_kN_m3}
    yield "Soil", values_of(note, ground)
    yield "Founding depth", f"{note.number(soil.depth_m, 2)} m"
    water = soil.water_depth_m
    yield "Depth of water", note.say("None given") if water is None else f"{note.number(water, 2)} m"
    yield "Ground level", f"{note.number(outcome.building.ground_level, 2)} m"


def add_assumptions(note: Note, outcome: Outcome) -> None:
    note.heading(note.say("Assumptions"), fresh=True)
    note.heading(note.say("Methods"), 2)
    note.facts((name, note.shown(text)) for name, text, _ in _entries(outcome, "Method") if name != "Earthworks")
    note.heading(note.say("Soil"), 2)
    note.facts(_soil(note, outcome))
    note.heading(note.say("Storeys"), 2)
    rows = [(note.name(name), note.number(level, 2)) for name, level in reversed(outcome.building.storeys)]
    note.table((("Storey", 3), ("Level (m)", -1)), rows)
    add_findings(note, outcome, note.say("What was guessed or proposed"), ("note",))


def _add_concrete(note: Note, outcome: Outcome) -> None:
    code, given = concrete_code(outcome.settings), outcome.settings.design
    names = ("fc28", "fbu", "Eij", "fe", "fsu") if given.code == "bael" else ("fck", "fcd", "Ecm", "fyk", "fyd")
    figures = given.fc28_MPa, code.law.concrete, code.modulus, given.fe_MPa, code.law.steel
    values = [(f"{name}_MPa", value) for name, value in zip(names, figures, strict=True)]
    note.heading(note.say("Reinforced concrete"), 2)
    note.facts(
        [
            ("Concrete", values_of(note, dict(values[:3]))),
            ("Bars", values_of(note, dict(values[3:]))),
            ("Links", values_of(note, {values[3][0]: given.link_fe_MPa})),
            ("Cracking", note.say(_CRACKING[given.cracking])),
            ("Exposure", note.say(_EXPOSURES[given.exposure])),
            ("Fire rating", f"{given.fire_minutes} min"),
        ]
    )
    note.text(note.say("Balconies and buried beams take their own exposure, with harmful cracking at least."))
    covers = [
        (note.say(_EXPOSURES[own]), *(note.number(100 * code.cover(kind, own), 1) for kind in ("slab", "beam")))
        for own in get_args(Exposure)
    ]
    note.table((("Exposure", 2), ("Cover in slabs (cm)", -2), ("Cover in beams and columns (cm)", -2)), covers)
    lengths = {"Straight anchorage (cm)": code.anchorage_length, "Lap in tension (cm)": code.lap_length}
    rows = [(note.say(name), *(note.number(100 * rule(size)) for size in _BAR_SIZES)) for name, rule in lengths.items()]
    note.table((("Ø (mm)", 3), *((str(size), -1) for size in _BAR_SIZES)), rows)


def _other_materials(note: Note, outcome: Outcome) -> Iterator[tuple[str, Cell]]:
    settings, members = outcome.settings, outcome.path.members.values()
    factors = {"γM0": settings.steel.gamma_M0, "γM1": settings.steel.gamma_M1}
    for fy in sorted({member.steel.fy for member in members if member.steel}):
        yield "Structural steel", values_of(note, {"fy_MPa": fy, **factors})
    if outcome.containers:
        yield "Container steel", values_of(note, {"fy_MPa": settings.container.fy_MPa})
        yield "Added steel", values_of(note, {"fy_MPa": settings.steel.fy_MPa, **factors})
    for name, sheet in {m.deck.name: m.deck.sheet for m in members if isinstance(m, Panel) and m.deck}.items():
        sizes = {"hp_mm": sheet.depth_mm, "t_mm": sheet.sheet_mm, "fyp_MPa": sheet.fyp_MPa, "Ap_mm2_m": sheet.Ap_mm2_m}
        yield "Steel deck", note.listed((plain(name), values_of(note, sizes)))
    if any(design.forces.get("studs") for design in outcome.designs.values()):
        own = settings.composite
        yield (
            "Studs",
            values_of(note, {"diameter_mm": own.stud_mm, "h_mm": own.stud_height_mm, "fu_MPa": own.stud_fu_MPa}),
        )
    masonry = (m for m in members if isinstance(m, Wall) and m.material == "masonry")
    strengths = {c.values["fd_MPa"] for m in masonry for c in outcome.designs[m.id].checks if "fd_MPa" in c.values}
    for fd in sorted(strengths):
        gamma = settings.masonry.gamma_m
        yield "Masonry", values_of(note, {"fk_MPa": fd * gamma, "γM": gamma, "fd_MPa": fd})


def add_materials(note: Note, outcome: Outcome) -> None:
    note.heading(note.say("Materials"))
    _add_concrete(note, outcome)
    if others := list(_other_materials(note, outcome)):
        note.heading(note.say("Other materials"), 2)
        note.facts(others)


def add_settings(note: Note, outcome: Outcome) -> None:
    note.heading(note.say("Settings of this run"), fresh=True)
    note.text(note.say("Keys and values are spelt as in the project file."))
    rows = [
        (key, plain(value), note.say(origin))
        for key, value, origin in _entries(outcome, "Setting")
        if not key.startswith(_NOT_STRUCTURAL)
    ]
    rows += [
        (f"[[override]] {n}", plain(text, 1000), note.say(origin)) for n, text, origin in _entries(outcome, "Override")
    ]
    note.table((("Setting", 3), ("Value", 3), ("Source", 1.3)), rows)
