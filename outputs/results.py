"""The content of results.json. docs/results.md describes each field."""

from collections.abc import Iterator
from typing import Any

import shapely

from design.estimate.pricing import Estimate
from design.estimate.quantities import concrete_m3
from design.loads.cases import imposed, permanent, snow
from design.model.bars import Bar
from design.model.check import Check, MemberDesign
from design.model.findings import in_model
from design.model.members import Member
from design.sizing.loop import Change
from design.study import Outcome, Survey
from outputs.containers import container_results
from outputs.lateral import lateral_results
from outputs.site import site_results
from outputs.text import material_of

FORMAT = 1
Row = dict[str, Any]


def _number(value: float, digits: int = 4) -> float:
    return round(float(value), digits) + 0.0  # adding zero drops the sign of -0.0


def check_row(check: Check) -> Row:
    return {
        "name": check.name,
        "where": check.where,
        "clause": check.clause,
        "formula": check.formula,
        "values": {name: _number(value, 7) for name, value in check.values.items()},
        "demand": _number(check.demand),
        "limit": _number(check.limit),
        "unit": check.unit,
        "ratio": _number(check.ratio),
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
        "at": [
            _number(value, 3) for value in (*outcome.building.frame.to_model((x0 + x1) / 2, (y0 + y1) / 2), member.top)
        ],
        "size_cm": member.size,
        "profile": member.steel and member.steel.profile.name,
        "proposed": member.proposed,
        "status": design.status,
        "reason": design.reason,
        "utilisation": None if utilisation is None else _number(utilisation),
        "method": design.method,
        "governing": design.governing and check_row(design.governing),
        "G_kN": _number(permanent(load)),
        "Q_kN": _number(imposed(load)),
        "S_kN": _number(snow(load)),
        "Mu_kNm": None,
        "Nu_kN": None,
        **{name: _number(value) for name, value in design.forces.items()},
        "concrete_m3": _number(concrete_m3(member, design), 5),
        "rebar_kg": _number(design.rebar_kg),
        "steel_kg": _number(member.steel_kg),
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
        "added_m3": _number(member.volume_m3 - sum(old.volume_m3 for old in change.before), 5),
    }


def scheduled(outcome: Outcome) -> Iterator[tuple[str, str, Bar, float]]:
    """Each row of bars after its member and its mark, and with its steel's grade."""
    steel = outcome.settings.design
    for name, design in outcome.designs.items():
        for number, bar in enumerate(design.bars, 1):
            yield (
                name,
                f"{name}-{number}",
                bar,
                steel.link_fe_MPa if bar.shape in ("link", "pin", "hoop") else steel.fe_MPa,
            )


def _bars(outcome: Outcome) -> list[Row]:
    return [
        {
            "member": name,
            "mark": mark,
            "role": bar.role,
            "shape": bar.shape,
            "dimensions_m": list(bar.dimensions_m),
            "spacing": bar.spacing,
            "diameter_mm": bar.diameter_mm,
            "fe_MPa": grade,
            "count": bar.count,
            "length_m": bar.length_m,
            "mass_kg": round(bar.mass_kg, 4),
        }
        for name, mark, bar, grade in scheduled(outcome)
    ]


def change_rows(outcome: Outcome) -> list[Row]:
    return [_change(change, outcome) for change in outcome.changes]


def reaction_rows(survey: Survey) -> list[Row]:
    return [
        {
            "member": member.id,
            "at": [_number(value, 3) for value in (*survey.building.frame.to_model(*at), member.bottom)],
            "G_kN": _number(permanent(load)),
            "Q_kN": _number(imposed(load)),
            "S_kN": _number(snow(load)),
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
            case: {name: _number(part(load), 6) for name, load in zip(names, path.balance, strict=True)}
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
            {"member": member, "storey": storey, "code": code, "quantity": _number(quantity, 5)}
            for member, storey, code, quantity in outcome.quantities
        ],
        "measures": [
            {**own._asdict(), "quantity": _number(own.quantity, 5), "guids": list(own.guids)}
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
                "figures": {k: _number(v) for k, v in figures.items()},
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
                "volume_m3": element.solid and _number(element.drawn_m3 or element.solid.volume, 9),
            }
            for element in path.elements
            if "proposed" not in element.traits
        ],
    }
