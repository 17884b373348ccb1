"""The power balance, and the generator that covers it."""

import math

from design.model.check import Check
from design.model.fittings import fixtures
from design.services.demand import Demand, Service

GENERATORS_KVA = (5, 10, 15, 20, 30, 45, 60, 80, 100, 125, 150, 200, 250, 300, 350, 400, 500, 630, 800, 1000)
_CLAUSE = "Usual practice"


def generators(kva: float) -> tuple[int, int]:
    """How many, and the smallest size that covers it."""
    count = math.ceil(kva / GENERATORS_KVA[-1] - 1e-9)
    return count, next((size for size in GENERATORS_KVA if count * size >= kva - 1e-9), GENERATORS_KVA[-1])


def design_power(demand: Demand) -> Service:
    """With no light or socket to count, the rooms have an allowance by area."""
    given, counts = demand.given, demand.counts
    watts = {kind: own.watts for kind, own in fixtures().items()} | dict(given.watts.items())
    loads = [
        (kind.replace("_", " ").capitalize(), n, watts[kind] / 1000)
        for kind, n in sorted(counts.items())
        if watts[kind]
    ]
    loads += [(own.name, own.count, own.kW) for own in given.appliance]
    rows = [
        (name, "n·P/cos φ", {"n": n, "P_kW": kw, "cos_phi": given.power_factor}, n * kw / given.power_factor)
        for name, n, kw in loads
    ]
    basis = "From the fixtures and appliances counted." * bool(rows)
    if not counts["light"] + counts["socket"] and demand.rooms_m2 * given.va_per_m2:
        values = {"area_m2": demand.rooms_m2, "s_VA_m2": given.va_per_m2}
        rows.append(("Lights and sockets", "area × allowance", values, demand.rooms_m2 * given.va_per_m2 / 1000))
        basis += " No light or socket is counted, so the rooms have an allowance by area."
    if not rows:
        return Service("Power", "Not designed: the model has no electrical fixture and no room, and none is counted.")
    installed = sum(row[3] for row in rows)
    needed = installed * given.simultaneity * (1 + given.spare_percent / 100)
    checks = [
        Check("Share of the load", _CLAUSE, rule, values, kva, installed, "kVA", name, True)
        for name, rule, values, kva in rows
    ]
    figures, (count, size) = {"installed_kVA": installed, "needed_kVA": needed}, generators(needed)
    if not given.generator or not (loads or "generator" in given.model_fields_set):
        return Service("Power", f"{basis.strip()} No generator is asked for.", tuple(checks), {}, figures)
    values = {"installed_kVA": installed, "ks": given.simultaneity, "spare_percent": given.spare_percent}
    checks.append(Check("Generator", _CLAUSE, "ΣS·ks·(1 + spare) ≤ its rating", values, needed, count * size, "kVA"))
    return Service(
        "Power", basis.strip(), tuple(checks), {f"generator.{size}": count}, figures | {"generator_kVA": count * size}
    )
