"""Foul drains, which run half full, and the septic tank."""

import math
from collections import defaultdict

from design.model.check import Check
from design.services.demand import Demand, Service
from design.services.water import probable_flow, runs

BORES_MM = (40, 50, 75, 100, 125, 150, 200, 250, 300, 400, 500, 800)
_ROUGHNESS, _FOR_A_WC, _SMALLEST_TANK = 0.16, 100, 3.0


def half_full(bore_mm: float, slope: float) -> tuple[float, float]:
    """Its flow in l/s and its speed, by Bazin's formula."""
    radius = bore_mm / 4000
    velocity = 87 * radius * math.sqrt(slope) / (_ROUGHNESS + math.sqrt(radius))
    return velocity * math.pi * bore_mm**2 / 8000, velocity


def design_drains(demand: Demand) -> Service:
    """They follow the water pipes. A stack is sized as if it lay at the same slope."""
    if not (found := list(runs(demand))):
        return Service("Drains", "Not designed: the model has no sanitary fixture, and none is counted.")
    checks, items, slope = [], defaultdict[str, float](float), demand.given.drain_slope_percent / 100
    for run in found:
        (flow, values), least = probable_flow(run.counts, "drain"), _FOR_A_WC * bool(run.counts["wc"])
        bore = next((b for b in BORES_MM if b >= least and half_full(b, slope)[0] >= flow), BORES_MM[-1])
        (most, velocity), where = half_full(bore, slope), run.name.replace("riser to", "stack from")
        values |= {"bore_mm": bore, "slope": slope, "v_m_s": velocity, "L_m": run.length}
        checks.append(
            Check("Flow, half full", "DTU 60.11", "Σq/√(n − 1) ≤ Bazin's flow", values, flow, most, "l/s", where)
        )
        items[f"drain.{bore}"] += run.length
        items[f"drain.{BORES_MM[0]}"] += run.length * run.main
    figures = {"flow_l_s": probable_flow(demand.counts, "drain")[0]}
    return Service("Drains", "From the fixtures counted. Lengths are allowances.", tuple(checks), items, figures)


def design_septic_tank(demand: Demand) -> Service:
    given, name = demand.given, "Septic tank"
    if not given.septic_tank:
        return Service(name, "Not designed: none is asked for.")
    if not (users := given.users or (math.ceil(demand.rooms_m2 / given.m2_per_user) if demand.counts["wc"] else 0)):
        return Service(name, "Not designed: give users, or a model with rooms and a WC.")
    needed = users * given.years_between_emptyings * given.sludge_l_per_year / 1000
    volume = max(math.ceil(needed * 10 - 1e-6) / 10, _SMALLEST_TANK)
    values = {"users": users, "years": given.years_between_emptyings, "l_per_year": given.sludge_l_per_year}
    check = Check("Volume", "Usual practice", "users × years × sludge ≤ V, and V ≥ 3 m³", values, needed, volume, "m³")
    basis = "For the users stated." if given.users else f"For one user to {given.m2_per_user:g} m² of rooms."
    return Service(name, basis, (check,), {"septic_tank": volume}, {"users": users, "volume_m3": volume})
