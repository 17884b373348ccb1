"""The Lateral, Modes and Cores sheets, from the `lateral` field of the results."""

from collections.abc import Iterator, Sequence

from outputs.language.words import Name
from outputs.lateral import Row
from outputs.workbook.sheet import Cell, Column, Curve, Plot, Sheet, Value, decimals, table

_PLOT_ROWS = 19
_PERCENT = "0.0%"
_ACTIONS = {"earthquake": "Earthquake", "wind": "Wind"}
_FIGURES = {
    "earthquake": (
        ("Period for the static force (s)", "static_period_s", 3),
        ("Static base shear (kN)", "static_shear_kN", 0),
        ("Modal base shear (kN)", "modal_shear_kN", 0),
        ("Scaled by", "scale", 2),
    ),
    "wind": (
        ("Face (m²)", "face_m2", 0),
        ("Dynamic factor", "dynamic_factor", 2),
        ("Speed for vortices (m/s)", "critical_speed_m_s", 0),
        ("Extreme base shear (kN)", "extreme_shear_kN", 0),
    ),
}
_WHOLE = (
    ("Base shear applied (kN)", "shear_kN", 0),
    ("Overturning moment (kN·m)", "overturning_kNm", 0),
    ("Use ratio in overturning", "overturning_ratio", 2),
    ("Use ratio in sliding", "sliding_ratio", 2),
)


def _header(sheet: Sheet, first: str, *figures: str) -> None:
    sheet.add()
    sheet.add(Cell(first, "header"), *(Cell(text, "header", "0") for text in figures))


def _cells(values: Sequence[float], digits: int) -> list[Cell]:
    return [Cell(value, "plain", decimals(digits)) for value in values]


def _pair(row: Row, key: str, digits: int) -> list[Cell]:
    return _cells(list(row[key].values()), digits)


def _limited(values: Sequence[float], limit: float, number_format: str) -> list[Cell]:
    return [Cell(value, "bad" if value > limit else "plain", number_format) for value in values]


def _describe(block: Row, lateral: Row) -> str:
    governs = f"Governs: {block['governs']['x']} along x, {block['governs']['y']} along y."
    if not (quake := block["earthquake"]):
        return governs
    regular = [name for name in ("plan", "elevation") if not quake[f"regular_in_{name}"]]
    factors = f"q = {quake['R']:g}" if "EN" in lateral["seismic_code"] else f"R = {quake['R']:g}, Q = {quake['Q']:g}"
    return (
        f"{governs} Seismic weight {block['weight_kN']:,.0f} kN; {quake['method']} method; {factors}; damping "
        f"{quake['damping_percent']:g} %; {'irregular in ' + ' and '.join(regular) if regular else 'regular'}."
    )


def _add_storeys(sheet: Sheet, block: Row, action: str) -> None:
    """From the top down, as the building stands."""
    figures = [
        f"{name} {axis}{unit}" for name, unit in (("Shear", " (kN)"), ("Sway", " (mm)"), ("Drift", "")) for axis in "xy"
    ]
    _header(sheet, f"{_ACTIONS[action]} by storey", "Top (m)", *figures, "Drift limit", "θ x", "θ y")
    first = sheet.next_row
    for storey in reversed(block["storeys"]):
        own, height = storey[action], 1000 * storey["height_m"]
        limit = own["drift_limit_mm"] / height
        sheet.add(
            Name(storey["storey"]),
            *_cells([storey["level_m"]], 2),
            *_pair(own, "shear_kN", 0),
            *_pair(own, "displacement_mm", 1),
            *_limited([drift / height for drift in own["drift_mm"].values()], limit, "0.00%"),
            Cell(limit, "plain", "0.00%"),
            *_limited(list(own["theta"].values()), 0.2, "0.000"),
        )
    rows, anchor = (first, len(sheet.rows)), sheet.next_row + 1
    shears = Curve("along x", 3), Curve("along y", 4)
    drifts = Curve("along x", 7), Curve("along y", 8), Curve("limit", 9)
    sheet.plots.append(Plot(f"{_ACTIONS[action]}: storey shear (kN)", *rows, 2, shears, decimals(0), f"A{anchor}"))
    sheet.plots.append(Plot(f"{_ACTIONS[action]}: storey drift", *rows, 2, drifts, "0.00%", f"F{anchor}"))
    sheet.rows += [()] * _PLOT_ROWS
    sheet.page_breaks.append(len(sheet.rows))


def _add_block(sheet: Sheet, block: Row, lateral: Row) -> None:
    sheet.add_text(_describe(block, lateral))
    for action in (action for action in _ACTIONS if block[action]):
        _header(
            sheet,
            f"{_ACTIONS[action]}, {lateral['wind_code' if action == 'wind' else 'seismic_code']}",
            "Along x",
            "Along y",
        )
        for label, key, digits in (*_FIGURES[action], *_WHOLE):
            values = list(block[action][key].values())
            sheet.add(label, *(_limited(values, 1.0, "0.00") if "ratio" in key else _cells(values, digits)))
        _add_storeys(sheet, block, action)
    centres = (f"{name} {axis} (m)" for name in ("Mass centre", "Stiffness centre") for axis in "XY")
    _header(sheet, "Floor over each storey", "Top (m)", "Weight (kN)", *centres, "Walls' share x", "Walls' share y")
    for storey in reversed(block["storeys"]):
        places = _cells([*storey["mass_centre"], *storey["stiffness_centre"]], 2)
        shares = (Cell(share, "plain", "0%") for share in storey["walls_share"].values())
        sheet.add(
            Name(storey["storey"]), *_cells([storey["level_m"]], 2), *_cells([storey["weight_kN"]], 0), *places, *shares
        )


def _lateral_sheet(lateral: Row) -> Sheet:
    sheet = Sheet("Lateral", [Column("", 29), *[Column("", 11, decimals(1))] * 10])
    sheet.add(Cell("Wind and earthquake", "title"))
    sheet.add_text(
        f"x and y are the building's axes, turned {lateral['axes_deg']:g}° from the model's X and Y. "
        "Forces are unfactored. Sway and drift are the real ones, at the centre of mass. "
        f"Members have {100 * lateral['cracked_stiffness']:g} % of their gross stiffness."
    )
    for number, block in enumerate(lateral["blocks"], 1):
        if len(lateral["blocks"]) > 1:
            sheet.add()
            sheet.add(Cell(f"Block {number}", "total"))
        _add_block(sheet, block, lateral)
    if reactions := lateral["gravity_reactions"]:
        _header(sheet, "G + Q at the foot, as a check", "3D frame (kN)", "Takedown (kN)", "Difference")
        rows = [(row["member"], row["frame_kN"], row["takedown_kN"]) for row in reactions]
        for name, frame, takedown in (*rows, ("All", sum(row[1] for row in rows), sum(row[2] for row in rows))):
            sheet.add(
                name,
                frame,
                takedown,
                Cell(round(frame / takedown - 1, 2) + 0.0 if abs(takedown) > 1 else None, "plain", "+0%;-0%;0%"),
            )
    return sheet


def _modes_sheet(lateral: Row) -> Sheet:
    columns = [Column("Block", 8, "0"), Column("Mode", 8, "0"), Column("Period (s)", 11, "0.000")]
    columns += [
        Column(f"{name} {way}", 13, _PERCENT)
        for name in ("Mass", "Sum")
        for way in ("along x", "along y", "in torsion")
    ]
    rows = []
    for number, block in enumerate(lateral["blocks"], 1):
        sums = [0.0] * 3
        for count, mode in enumerate(block["modes"], 1):
            sums = [total + share for total, share in zip(sums, mode["mass_share"].values(), strict=True)]
            rows.append((number, count, mode["period_s"], *mode["mass_share"].values(), *sums))
    note = (
        "In an earthquake, modes are taken until they move 90 % of the mass along each axis, and are combined by CQC."
    )
    return table("Modes", "Modes of vibration", note, columns, rows)


def _cores_sheet(cores: Sequence[Sequence[Row]]) -> Sheet:
    sheet = Sheet("Cores", [Column("", 24), *[Column("", 12, decimals(2))] * 12])
    sheet.add(Cell("Cores", "title"))
    sheet.add_text("Sections are on the wall axes. Forces are the greatest from wind or earthquake alone, unfactored.")
    for number, core in enumerate(cores, 1):
        places = [f"{name} {axis} (m)" for name in ("Centroid", "Shear centre") for axis in "XY"]
        _header(
            sheet,
            f"Core {number}",
            "Area (m²)",
            *places,
            "I1 (m⁴)",
            "I2 (m⁴)",
            "Axis 1 (°)",
            "J (m⁴)",
            "Iω (m⁶)",
            "Twist (mrad)",
            "Bimoment (kN·m²)",
        )
        for row in reversed(core):
            section: list[Value] = [
                row["area_m2"],
                *row["centroid"],
                *row["shear_centre"],
                *row["I_principal_m4"],
                row["angle_deg"],
            ]
            sheet.add(
                Name(row["storey"]),
                *section,
                row["J_m4"],
                row["Iw_m6"],
                *_cells([1000 * row["twist_rad"]], 3),
                *_cells([row["bimoment_kNm2"]], 0),
            )
        ends = [f"{name} {axis} (m)" for name in ("From", "To") for axis in "XY"]
        _header(sheet, f"Core {number}: piers", "Wall", *ends, "Normal stress (MPa)", "Shear stress (MPa)")
        for row, pier in [(own, pier) for own in reversed(core) for pier in own["piers"]]:
            sheet.add(
                Name(row["storey"]), pier["member"], *pier["from"], *pier["to"], pier["normal_MPa"], pier["shear_MPa"]
            )
        if lintels := [(row, lintel) for row in reversed(core) for lintel in row["lintels"]]:
            _header(sheet, f"Core {number}: lintels", "Wall", "Shear (kN)", "Moment (kN·m)")
            for row, lintel in lintels:
                sheet.add(Name(row["storey"]), lintel["member"], *_cells([lintel["V_kN"], lintel["M_kNm"]], 1))
    return sheet


def lateral_sheets(lateral: Row | None) -> Iterator[Sheet]:
    if lateral and lateral["blocks"]:
        yield from (_lateral_sheet(lateral), _modes_sheet(lateral))
        if cores := [core for block in lateral["blocks"] for core in block["cores"]]:
            yield _cores_sheet(cores)
