"""The content of results.json. docs/results.md describes each field."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, get_args

import shapely

from design.estimate.pricing import Estimate
from design.estimate.quantities import concrete_m3
from design.loads.cases import imposed, permanent, snow
from design.model.bars import Bar, Shape, mass_of
from design.model.check import Check, MemberDesign
from design.model.findings import in_model
from design.model.members import Member
from design.model.rounding import rounder, to_mm
from design.sizing.loop import Change
from design.study import Outcome, Survey
from outputs.containers import container_results
from outputs.lateral import lateral_results
from outputs.site import site_results
from outputs.text import LINKS, material_of

FORMAT = 1
Row = dict[str, Any]
_to_4, _to_5, _to_6, _to_7, _to_9 = map(rounder, (4, 5, 6, 7, 9))


def check_row(check: Check) -> Row:
    return {
        "name": check.name,
        "where": check.where,
        "clause": check.clause,
        "formula": check.formula,
        "values": {name: _to_7(float(value)) for name, value in check.values.items()},
        "demand": _to_4(float(check.demand)),
        "limit": _to_4(float(check.limit)),
        "unit": check.unit,
        "ratio": _to_4(float(check.ratio)),
    }


def _member(member: Member, design: MemberDesign, bounds: list[float], outcome: Outcome) -> Row:
    load, utilisation = outcome.path.totals[member.id], design.utilisation
    x0, y0, x1, y1 = bounds
    return {
        "id": member.id,
        "guids": in_model(member.guids),
        "name": member.name,
        "kind": member.kind,
        "material": material_of(member, design),
        "storey": member.storey,
        "at": list(map(to_mm, (*outcome.building.frame.to_model((x0 + x1) / 2, (y0 + y1) / 2), member.top))),
        "size_cm": member.size,
        "profile": member.steel and member.steel.profile.name,
        "proposed": member.proposed,
        "status": design.status,
        "reason": design.reason,
        "utilisation": None if utilisation is None else _to_4(float(utilisation)),
        "method": design.method,
        "governing": design.governing and check_row(design.governing),
        "G_kN": _to_4(permanent(load)),
        "Q_kN": _to_4(imposed(load)),
        "S_kN": _to_4(snow(load)),
        "Mu_kNm": None,
        "Nu_kN": None,
        **{name: _to_4(float(value)) for name, value in design.forces.items()},
        "concrete_m3": _to_5(concrete_m3(member, design)),
        "rebar_kg": _to_4(design.rebar_kg),
        "steel_kg": _to_4(member.steel_kg),
    }


def _change(change: Change, outcome: Outcome) -> Row:
    member = outcome.path.members[change.member]
    return {
        "member": member.id,
        "guids": in_model(member.guids),
        "name": member.name,
        "kind": member.kind,
        "storey": member.storey,
        "from_cm": "; ".join(old.size for old in change.before),
        "to_cm": member.size,
        "reason": change.reason,
        "added_m3": _to_5(member.volume_m3 - sum(old.volume_m3 for old in change.before)),
    }


def scheduled(outcome: Outcome) -> Iterator[tuple[str, str, Bar, float]]:
    """Each row of bars after its member and its mark, and with its steel's grade."""
    steel = outcome.settings.design
    grades = {shape: steel.link_fe_MPa if shape in LINKS else steel.fe_MPa for shape in get_args(Shape)}
    for name, design in outcome.designs.items():
        for number, bar in enumerate(design.bars, 1):
            yield name, f"{name}-{number}", bar, grades[bar.shape]


def _bars(outcome: Outcome) -> list[Row]:
    return [
        {
            "member": name,
            "mark": mark,
            "role": role,
            "shape": shape,
            "dimensions_m": [*dimensions],
            "spacing": spacing,
            "diameter_mm": diameter,
            "fe_MPa": grade,
            "count": count,
            "length_m": length,
            "mass_kg": listed_kg(diameter, count, length),
        }
        for name, mark, (role, shape, diameter, count, dimensions, length, spacing, _, _), grade in scheduled(outcome)
    ]


@lru_cache(maxsize=16384)
def listed_kg(diameter_mm: int, count: int, length_m: float) -> float:
    return round(mass_of(diameter_mm, count, length_m), 4)


def change_rows(outcome: Outcome) -> list[Row]:
    return [_change(change, outcome) for change in outcome.changes]


def reaction_rows(survey: Survey) -> list[Row]:
    return [
        {
            "member": member.id,
            "at": [to_mm(value) for value in (*survey.building.frame.to_model(*at), member.bottom)],
            "G_kN": _to_4(permanent(load)),
            "Q_kN": _to_4(imposed(load)),
            "S_kN": _to_4(snow(load)),
        }
        for member, at, load in survey.path.reactions()
    ]


def estimate_row(estimate: Estimate, grouped_by: str = "storey") -> Row:
    lines = [
        {
            "code": line.code,
            **line.item._asdict(),
            grouped_by: line.storey,
            "quantity": float(line.quantity),
            "unit_price": None if line.unit_price is None else float(line.unit_price),
            "amount": float(line.amount),
            "included": line.included,
        }
        for line in estimate.lines
    ]
    totals = {"net": float(estimate.net), "tax": float(estimate.tax), "gross": float(estimate.gross)}
    return {"currency": estimate.prices.currency, "lines": lines, **totals}


def results(outcome: Outcome) -> Row:
    path, members = outcome.path, outcome.path.members.values()
    bounds = shapely.bounds([member.footprint for member in members]).tolist()
    names = ("applied_kN", "to_ground_kN", "stranded_kN")
    return {
        "format": FORMAT,
        "model": outcome.building.source,
        "option": outcome.building.option,
        "code": outcome.settings.design.code,
        "sizing": outcome.settings.design.sizing,
        "storeys": [{"name": name, "level_m": level} for name, level in outcome.building.storeys],
        "balance": {
            case: {name: _to_6(part(load)) for name, load in zip(names, path.balance, strict=True)}
            for case, part in (("G", permanent), ("Q", imposed), ("S", snow))
        },
        "estimate": estimate_row(outcome.estimate),
        "findings": [
            {
                "code": f.code,
                "severity": f.severity,
                "message": f.message,
                "guids": list(f.guids),
                "members": list(f.members),
            }
            for f in outcome.findings
        ],
        "members": [_member(m, outcome.designs[m.id], own, outcome) for m, own in zip(members, bounds, strict=True)],
        "changes": change_rows(outcome),
        "reactions": reaction_rows(outcome),
        "lateral": lateral_results(outcome),
        "containers": container_results(outcome),
        "bars": _bars(outcome),
        "quantities": [
            {"member": member, "storey": storey, "code": code, "quantity": _to_5(quantity)}
            for member, storey, code, quantity in outcome.quantities
        ],
        "measures": [
            {**own._asdict(), "quantity": _to_5(own.quantity), "guids": list(own.guids)}
            for own in outcome.works.measures
        ],
        "matches": [
            {"code": code, "score": score, **{f"their_{k}": v for k, v in row._asdict().items()}}
            for code, row, score in outcome.matches
        ],
        "services": [
            {
                "name": name,
                "basis": basis,
                "figures": {k: _to_4(float(v)) for k, v in figures.items()},
                "checks": list(map(check_row, checks)),
            }
            for name, basis, checks, _, figures in outcome.works.services
        ],
        **site_results(outcome.site),
        "elements": [
            {
                "guid": element.guid,
                "name": element.name,
                "ifc_class": element.ifc_class,
                "role": element.role,
                "reason": element.reason,
                "material": element.matter and element.matter.name,
                "volume_m3": element.solid and _to_9(element.drawn_m3 or element.solid.volume),
            }
            for element in path.elements
            if "proposed" not in element.traits
        ],
    }
