"""What the page knows of each member, in columns: a row for each would be too slow to write for a large building."""

from collections.abc import Mapping, Sequence
from operator import attrgetter, itemgetter

import numpy as np

from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.shedding import SurfaceRoute
from design.loads.cases import FINISHES, IMPOSED, STRUCTURE, WALLS
from design.model.check import MemberDesign
from design.placing.sketch import role_of
from design.study import Outcome
from outputs.language.words import Words
from outputs.report.packing import reals, starts, texts, whole
from outputs.results import Row
from outputs.text import size_of

# Fields of results.json, each with its heading and decimals.
_FIGURES = {
    "G_kN": ("Permanent load G (kN)", 1),
    "Q_kN": ("Imposed load Q (kN)", 1),
    "S_kN": ("Snow S (kN)", 1),
    "Nu_kN": ("Nu (kN)", 1),
    "Mu_kNm": ("Mu, sagging (kN·m)", 1),
    "Mu_hogging_kNm": ("Mu, hogging (kN·m)", 1),
    "ME_kNm": ("Moment in an earthquake (kN·m)", 1),
    "Vu_kN": ("Vu (kN)", 1),
    "Mu_kNm_per_m": ("Mu (kN·m/m)", 1),
    "pressure_kN_m2": ("Pressure on the soil (kN/m²)", 0),
    "concrete_m3": ("Concrete (m³)", 2),
    "rebar_kg": ("Bars (kg)", 1),
    "steel_kg": ("Steel sections (kg)", 0),
}


def member_columns(outcome: Outcome, rows: Sequence[Row], words: Words) -> Row:
    members = outcome.path.members.values()
    governing = [row["governing"] or {"formula": "", "values": {}} for row in rows]

    def column(key: str) -> list:
        return list(map(itemgetter(key), rows))

    return {
        "id": column("id"),
        "guids": texts([" ".join(row["guids"]) for row in rows]),
        "name": texts(column("name"), words.name),
        "storey": whole(list(map({name: i for i, name in enumerate(outcome.storeys)}.__getitem__, column("storey")))),
        "role": texts(list(map(role_of, members))),
        "size": texts(list(map(size_of, members)), words),
        "status": texts(column("status")),
        "proposed": whole(column("proposed")),
        "utilisation": reals(column("utilisation")),
        **{key: texts(column(key), words) for key in ("material", "reason", "method")},
        "formula": texts([own["formula"] for own in governing], words),
        "symbols": texts(["|".join(own["values"]) for own in governing]),
        "value_starts": starts(len(own["values"]) for own in governing),
        "values": reals([value for own in governing for value in own["values"].values()]),
        "figures": [
            {"label": words(label), "digits": digits, "values": reals([row.get(key) for row in rows])}
            for key, (label, digits) in _FIGURES.items()
        ],
    }


def check_columns(designs: Sequence[MemberDesign], words: Words) -> Row:
    checks = [check for design in designs for check in design.checks]
    return {
        "starts": starts(len(design.checks) for design in designs),
        **{key: texts(list(map(attrgetter(key), checks)), words) for key in ("name", "where", "clause", "unit")},
        **{key: reals(np.fromiter(map(attrgetter(key), checks), float)) for key in ("demand", "limit", "ratio")},
        "detailing": whole(np.fromiter(map(attrgetter("detailing"), checks), bool)),
    }


def bar_columns(designs: Sequence[MemberDesign], rows: Sequence[Row], words: Words) -> Row:
    """`rows` are in the order of the designs."""
    return {
        "starts": starts(len(design.bars) for design in designs),
        **{key: texts(list(map(itemgetter(key), rows)), words) for key in ("role", "shape", "spacing")},
        **{key: whole(list(map(itemgetter(key), rows))) for key in ("count", "diameter_mm")},
        **{key: reals(list(map(itemgetter(key), rows))) for key in ("length_m", "mass_kg")},
    }


def envelope_columns(designs: Sequence[MemberDesign]) -> Row:
    """Like beams share one envelope. `of` counts them from 1, and is 0 for a member with none."""
    known: dict[bytes, int] = {}
    places = [
        known.setdefault(np.array(own.envelope, dtype="<f4").T.tobytes(), len(known) + 1) if own.envelope else 0
        for own in designs
    ]
    rows = np.frombuffer(b"".join(known), dtype="<f4")
    return {"of": whole(places), "starts": starts(len(own) // 16 for own in known), "rows": reals(rows)}


def flow_columns(path: LoadPath, places: Mapping[str, int]) -> Row:
    """The edges of the load path. The ground's place is past all the others."""
    edges = [(source, target, loads.values) for source, own in path.passed.items() for target, loads in own.items()]
    edges = [edge for edge in edges if len(edge[2])]
    rows = np.concatenate([np.zeros((0, path.cases.count)), *(values for *_, values in edges)])
    totals = np.add.reduceat(rows, np.cumsum([0, *(len(values) for *_, values in edges)])[:-1]) if edges else rows
    return {
        "source": whole([places[source] for source, *_ in edges]),
        "target": whole([len(places) if target == GROUND else places[target] for _, target, _ in edges]),
        "G": reals(totals[:, (STRUCTURE, WALLS, FINISHES)].sum(axis=1)),
        "Q": reals(totals[:, IMPOSED:].sum(axis=1)),
        "stranded": [places[name] for name in path.flows.stranded if name in places],
    }


def _overhangs(panel: Panel) -> bool:
    if panel.rectangle and panel.rectangle.is_cantilever:
        return True
    return bool(panel.pattern and panel.pattern.overhanging > 0.75)


def panel_columns(path: LoadPath, places: Mapping[str, int]) -> Row:
    """The supports that each panel sheds to, and the ways that it spans. An overhang has no way."""
    routes = [
        (member, member.route)
        for member in path.members.values()
        if isinstance(member, Panel) and isinstance(member.route, SurfaceRoute)
    ]
    supports = [support for _, route in routes for support in route.supports.items]
    ways = [() if _overhangs(panel) else route.directions for panel, route in routes]
    return {
        "member": whole([places[panel.id] for panel, _ in routes]),
        "overhangs": whole([_overhangs(panel) for panel, _ in routes]),
        "starts": starts(len(route.supports.items) for _, route in routes),
        "target": whole([places.get(support.target, len(places)) for support in supports]),
        "lines": reals([(*support.axis.start, *support.axis.end) for support in supports]),
        "way_starts": starts(map(len, ways)),
        "ways": reals([way for own in ways for way in own]),
    }
