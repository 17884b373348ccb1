"""What the page knows of each member, in columns: a row for each would be too slow to write for a large building."""

from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate, chain
from operator import itemgetter

import numpy as np

from design.loadpath.loads import GROUND
from design.loadpath.panels import Panel
from design.loadpath.path import LoadPath
from design.loadpath.shedding import SurfaceRoute
from design.loads.cases import FINISHES, IMPOSED, STRUCTURE, WALLS
from design.model.bars import Bar
from design.model.check import Check, MemberDesign
from design.model.members import Member
from design.placing.sketch import role_of
from design.study import Outcome
from outputs.language.words import Words
from outputs.report.packing import reals, starts, texts, whole
from outputs.results import Row
from outputs.spans import overhangs, span_ways
from outputs.symbols import symbol_and_unit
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


def _sizes(members: Collection[Member], bare: Sequence[str]) -> list[str]:
    """With their unit. A size is slow to word, so one member stands for all that have it."""
    keys = [(size, type(member), not member.steel) for size, member in zip(bare, members, strict=True)]
    worded = {key: size_of(member) for key, member in dict(zip(keys, members, strict=True)).items()}
    return [worded[key] for key in keys]


def member_columns(outcome: Outcome, rows: Sequence[Row], words: Words) -> Row:
    members = outcome.path.members.values()
    governing = [row["governing"] or {"formula": "", "values": {}} for row in rows]
    keys = [key for own in governing for key in own["values"]]

    def column(key: str) -> list:
        return list(map(itemgetter(key), rows))

    return {
        "id": column("id"),
        "guids": texts([" ".join(row["guids"]) for row in rows]),
        "name": texts(column("name"), words.name),
        "storey": whole(list(map({name: i for i, name in enumerate(outcome.storeys)}.__getitem__, column("storey")))),
        "role": texts(list(map(role_of, members))),
        "size": texts(_sizes(members, column("size_cm")), words),
        "status": texts(column("status")),
        "proposed": whole(column("proposed")),
        "utilisation": reals(column("utilisation")),
        **{key: texts(column(key), words) for key in ("material", "reason", "method")},
        "formula": texts([own["formula"] for own in governing], words),
        "symbols": texts(keys, lambda key: symbol_and_unit(key, words)[0]),
        "units": texts(keys, lambda key: symbol_and_unit(key, words)[1]),
        "value_starts": starts(len(own["values"]) for own in governing),
        "values": reals([value for own in governing for value in own["values"].values()]),
        "figures": [
            {"label": words(label), "digits": digits, "values": reals([row.get(key) for row in rows])}
            for key, (label, digits) in _FIGURES.items()
        ],
    }


def _fields(kind: type[Check] | type[Bar], records: Sequence[Sequence[tuple]]) -> dict[str, list]:
    """A column for each field, in one pass over the records."""
    cells = list(chain.from_iterable(chain.from_iterable(records)))
    return {name: cells[i :: len(kind._fields)] for i, name in enumerate(kind._fields)}


def check_columns(designs: Sequence[MemberDesign], words: Words) -> Row:
    """The page works out the ratios, but is told which checks are `broken`: its figures are too rough for that."""
    fields = _fields(Check, [own.checks for own in designs])
    firsts = accumulate((len(own.checks) for own in designs), initial=0)
    doubted = ((first, own) for first, own in zip(firsts, designs, strict=False) if own.status != "pass")
    return {
        "starts": starts(len(design.checks) for design in designs),
        **{key: texts(fields[key], words) for key in ("name", "where", "clause", "unit")},
        **{key: reals(fields[key]) for key in ("demand", "limit")},
        "detailing": whole(fields["detailing"]),
        "broken": [i for first, own in doubted for i, check in enumerate(own.checks, first) if not check.holds],
    }


def bar_columns(designs: Sequence[MemberDesign], words: Words) -> Row:
    fields = _fields(Bar, [own.bars for own in designs])
    kg_per_m = {size: Bar("", "straight", size, 1, (), 1.0).mass_kg for size in set(fields["diameter_mm"])}
    return {
        "starts": starts(len(design.bars) for design in designs),
        **{key: texts(fields[key], words) for key in ("role", "shape", "spacing")},
        **{key: whole(fields[key]) for key in ("count", "diameter_mm")},
        "length_m": reals(fields["length_m"]),
        "kg_per_m": kg_per_m,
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


def panel_columns(path: LoadPath, places: Mapping[str, int]) -> Row:
    """The supports that each panel sheds to, and the ways that it spans. An overhang has no way."""
    routes = [
        (member, member.route)
        for member in path.members.values()
        if isinstance(member, Panel) and isinstance(member.route, SurfaceRoute)
    ]
    supports = [support for _, route in routes for support in route.supports.items]
    ways = [span_ways(panel) for panel, _ in routes]
    return {
        "member": whole([places[panel.id] for panel, _ in routes]),
        "overhangs": whole([overhangs(panel) for panel, _ in routes]),
        "starts": starts(len(route.supports.items) for _, route in routes),
        "target": whole([places.get(support.target, len(places)) for support in supports]),
        "lines": reals([(*support.axis.start, *support.axis.end) for support in supports]),
        "way_starts": starts(map(len, ways)),
        "ways": reals([way for own in ways for way in own]),
    }
