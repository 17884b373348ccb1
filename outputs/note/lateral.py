"""The chapter of wind, earthquake and sway: of the 3D frame, or of a stack of containers."""

from collections.abc import Sequence

import numpy as np

from design.codes.editions import seismic_code
from design.lateral.analysis import BlockResult
from design.study import Outcome
from outputs.encoding import Row
from outputs.note.checks import values_of
from outputs.note.document import Note, failing
from outputs.note.drifts import add_response
from outputs.note.figures.charts import Curve, chart
from outputs.text import actions_in

_FIGURES = {
    "static_period_s": ("Period for the static force (s)", 3),
    "static_shear_kN": ("Static base shear (kN)", 0),
    "modal_shear_kN": ("Modal base shear (kN)", 0),
    "scale": ("Scaled by", 2),
    "face_m2": ("Face (m²)", 0),
    "dynamic_factor": ("Dynamic factor", 2),
    "extreme_shear_kN": ("Extreme base shear (kN)", 0),
    "shear_kN": ("Base shear applied (kN)", 0),
    "overturning_kNm": ("Moment at the base of the frame (kN·m)", 0),
}
_SITE_KEYS = "zone", "site", "group", "terrain", "agR_g", "vb_m_s", "q10_kN_m2"
_SHAPES_DRAWN = 3


def _add_modes(note: Note, result: BlockResult, row: Row) -> None:
    block, count = result.block, len(row["modes"])
    note.heading(note.say("Modes of vibration"), 2)
    shares, rows = 100 * block.modes.shares[:count], []
    for i, figures in enumerate(np.hstack([shares, shares.cumsum(axis=0)[:, :2]])):
        rows.append((str(i + 1), note.number(block.modes.periods[i], 3), *(note.number(own, 1) for own in figures)))
    headers = "Period (s)", "Mass x (%)", "Mass y (%)", "Mass in torsion (%)", "Sum x (%)", "Sum y (%)"
    note.table((("Mode", 0.6), *((header, -1) for header in headers)), rows)
    levels, reach, charts = np.append(block.base, block.levels), block.sizes.max() / 2, []
    for i in range(min(count, _SHAPES_DRAWN)):
        shape = block.modes.shapes[:, i].reshape(-1, 3) * (1, 1, reach)
        shape = np.vstack([np.zeros(3), shape / shape.flat[np.abs(shape).argmax()]])
        curves = [Curve(name, shape[:, way], levels) for way, name in enumerate(("x", "y", "θ·L/2"))]
        title = f"T{i + 1} = {note.number(block.modes.periods[i], 3)} s"
        charts.append(chart(note, curves, (title, note.say("Level (m)")), (38, 50)))
    caption = (
        "Mode shapes at the centres of mass. The twist θ is shown by the movement at the end of the longer side L."
    )
    note.figure(note.say(caption), *charts)


def _add_masses(note: Note, row: Row) -> None:
    note.heading(note.say("Weights and centres"), 2)
    rows = [
        (
            note.name(own["storey"], 40),
            note.number(own["level_m"], 2),
            note.number(own["weight_kN"]),
            *(note.listed(note.number(value, 2) for value in own[key]) for key in ("mass_centre", "stiffness_centre")),
            *(note.number(100 * share) for share in own["walls_share"].values()),
        )
        for own in reversed(row["storeys"])
    ]
    rows.append((note.say("Total"), "", note.number(row["weight_kN"]), "", "", "", ""))
    centres = ("Centre of mass (m)", -2), ("Centre of stiffness (m)", -2)
    walls = ("Shear in walls, x (%)", -1.3), ("Shear in walls, y (%)", -1.3)
    note.table((("Floor over", 1.6), ("Level (m)", -1), ("Weight (kN)", -1.1), *centres, *walls), rows)


def _add_spectrum(note: Note, outcome: Outcome, result: BlockResult, stated: tuple[str, str]) -> None:
    code, quake = seismic_code(outcome.settings), result.earthquake
    assert code and quake
    own, answers = quake.factors, {True: note.say("Yes"), False: note.say("No")}
    factors = {"q": own.R} if "EN" in code.detailing.name else {"R": own.R, "Q": own.Q}
    note.facts(
        [
            stated,
            ("Bracing system", own.system),
            ("Factors", values_of(note, factors | {"ξ_percent": own.damping})),
            ("Regular in plan", answers[quake.traits.regular_plan]),
            ("Regular in elevation", answers[quake.traits.regular_height]),
            ("Method", note.say("Modal, combined by CQC" if quake.method == "modal" else "Equivalent static forces")),
        ]
    )
    periods = np.linspace(0, max(2.0, np.ceil(result.block.modes.periods[0])), 201)
    curve = Curve("", periods, [code.spectrum(period, own) for period in periods.tolist()])
    note.figure(note.say("Design spectrum."), chart(note, [curve], (note.say("Period (s)"), "Sa/g"), (110, 35)))


def _add_core(note: Note, number: int, core: Sequence[Row]) -> None:
    note.heading(note.say("Core {number}", number=number), 2)
    rows = []
    for own in reversed(core):
        section = own["area_m2"], *own["I_principal_m4"], own["J_m4"], own["Iw_m6"], 1000 * own["twist_rad"]
        rows.append((note.name(own["storey"], 40), *map(note.figure_of, (*section, own["bimoment_kNm2"]))))
    headers = "A (m²)", "I1 (m⁴)", "I2 (m⁴)", "J (m⁴)", "Iω (m⁶)", "Twist (mrad)", "Bimoment (kN·m²)"
    note.table((("Storey", 1.6), *((header, -1) for header in headers)), rows)


def _add_block(note: Note, outcome: Outcome, result: BlockResult, row: Row | None) -> None:
    if row:
        _add_masses(note, row)
        _add_modes(note, result, row)
    actions = ("earthquake", "Earthquake", result.quake, "seismic"), ("wind", "Wind", result.gale, "wind")
    for key, title, responses, table in actions:
        if row and responses:
            note.heading(note.say(title), 2)
            given = getattr(outcome.settings, table)
            site = {name: getattr(given, name, None) for name in _SITE_KEYS if given.uses(name)}
            stated = "Project file", note.listed(f"{name} = {own}" for name, own in site.items() if own)
            if key == "earthquake":
                _add_spectrum(note, outcome, result, stated)
            else:
                note.facts([stated, ("Pressure at the top", f"{note.number(result.wind[0].gust.peak, 2)} kN/m²")])
            figures = [
                (note.say(label), *(note.number(value, digits) for value in row[key][name].values()))
                for name, (label, digits) in _FIGURES.items()
                if name in row[key]
            ]
            note.table((("", 3), ("Along x", -1), ("Along y", -1)), figures)
            add_response(note, result, responses)
    for number, core in enumerate(row["cores"] if row else (), 1):
        _add_core(note, number, core)
    if result.lean:
        note.heading(note.say("Columns out of plumb"), 2)
        note.text(note.say("1/200 of each floor's ultimate load acts sideways."))
        add_response(note, result, result.lean)


def _add_racking(note: Note, boxes: Row) -> None:
    note.heading(note.say("Racking of the containers"), 2)
    shears = [(note.shown(name), note.number(value, 1)) for name, value in boxes["base_shears_kN"].items()]
    note.table((("Situation", 3), ("Base shear, unfactored (kN)", -1.5)), shears)
    rows = [
        (
            note.name(own["storey"], 60),
            str(own["boxes"]),
            *(note.number(own[key][axis], 1) for axis in "xy" for key in ("shear_kN", "racking_kN")),
        )
        for own in reversed(boxes["storeys"])
    ]
    headers = "Boxes", "VEd, x (kN)", "VRd, x (kN)", "VEd, y (kN)", "VRd, y (kN)"
    note.table((("Storey", 2), *((header, -1) for header in headers)), rows)


def add_lateral(note: Note, outcome: Outcome, results: Row) -> None:
    lateral, summary = outcome.lateral, results["lateral"]
    title = note.say("Lateral analysis")
    blocks = lateral.blocks if lateral else ()
    note.heading(title, fresh=bool(blocks))
    note.text(note.shown(actions_in(outcome.settings)), False)
    if results["containers"]:
        _add_racking(note, results["containers"])
    if not lateral:
        return
    note.text(
        note.say(
            "x and y are the building's axes, turned {angle}° from the model's. Members other than steel have "
            "{share} % of their gross stiffness. Sway and drift are the real ones, at the centre of mass.",
            angle=note.number(np.degrees(outcome.building.frame.angle), 1),
            share=note.number(100 * lateral.cracked),
        ),
        False,
    )
    for mechanism in lateral.mechanisms:
        text = note.say("Nothing holds the floor at {level} m sideways.", level=note.number(mechanism.level, 2))
        note.text(failing(text), False)
    if lateral.reactions:
        _, *sums = zip(*lateral.reactions, strict=True)
        frame, takedown = (note.number(sum(own)) for own in sums)
        text = "As a check, G + Q at the feet of the frame is {frame} kN, and {takedown} kN in the takedown."
        note.text(note.say(text, frame=frame, takedown=takedown), False)
    for i, result in enumerate(blocks):
        if len(blocks) > 1:
            note.heading(note.say("Lateral analysis: block {number}", number=i + 1))
        _add_block(note, outcome, result, summary["blocks"][i] if summary else None)
