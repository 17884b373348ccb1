"""One member in words: what it carries, from where, where that goes, and its checks."""

from collections.abc import Mapping

import networkx as nx

from design.loadpath.loads import GROUND, Loads
from design.loadpath.path import LoadPath
from design.loads.cases import imposed, permanent
from design.model.check import MemberDesign
from design.model.findings import in_model
from design.model.plan import Array
from design.study import Outcome
from outputs.terminal import table, wrapped
from outputs.text import STATUS_WORDS, material_of, printable, size_of, values_put_in


def _row(name: str, what: str, load: Array) -> list[str]:
    return [name, what, f"{permanent(load):z,.1f}", f"{imposed(load):z,.1f}"]


def _flows(flows: Mapping[str, Loads], path: LoadPath) -> list[list[str]]:
    def what(name: str) -> str:
        return f"{member.kind}, {member.storey}" if (member := path.members.get(name)) else ""

    return [_row(name or "cladding", what(name), loads.total) for name, loads in sorted(flows.items())]


def _main_way_down(name: str, path: LoadPath) -> str:
    way = [name]
    while way[-1] != GROUND:
        onward = {target: loads for target, loads in path.passed[way[-1]].items() if target not in way}
        if not onward:
            return " > ".join([*way, "(stranded)"])
        way.append(max(sorted(onward), key=lambda target: round(permanent(onward[target].total), 3)))
    return " > ".join(way)


def _loads(name: str, path: LoadPath) -> list[str]:
    floor, header = path.floors.get(name), ["", "G, kN", "Q, kN"]
    own = "own weight"
    if floor:
        own += f"; {floor.area:.1f} m² of {floor.use.name.replace('_', ' ')}"
        own += f", finishes {floor.finishes_kN_m2:.2f}, imposed {floor.use.imposed_kN_m2:g} kN/m²"
        own += f", snow {floor.snow_kN_m2:.2f}" * bool(floor.snow_kN_m2)
    rows = [["Carries", *header], _row("itself", own, path.own[name]), *_flows(path.received(name), path)]
    rows += [
        _row("total", "", path.totals[name]),
        ["", "", "", ""],
        ["Passes to", *header],
        *_flows(path.passed[name], path),
    ]
    rows += [_row("stranded", "", path.flows.stranded[name])] if name in path.flows.stranded else []
    slabs = sum(path.members[source].kind == "slab" for source in nx.ancestors(path.graph, name))
    lines = [*table(rows, "<<>>"), "", wrapped(_main_way_down(name, path), "  Main way down: ")]
    return lines + [f"  Slab panels above it in the load path: {slabs}"] * bool(slabs)


def _checks(design: MemberDesign) -> list[str]:
    rows = [["Check", "where", "demand", "limit", "", "ratio", "clause"]]
    for check in design.checks:
        ratio = f"{check.ratio:.2f}{'' if check.holds else ' FAIL'}"
        rows.append(
            [check.name, check.where, f"{check.demand:.4g}", f"{check.limit:.4g}", check.unit, ratio, check.clause]
        )
    lines = table(rows, "<<>><<<")
    if worst := design.governing:
        lines += ["", wrapped(f"{worst.describe()}. {worst.formula}, with {values_put_in(worst)}", "  Governs: ")]
    return lines


def _bars(name: str, design: MemberDesign) -> list[str]:
    rows = [["Bar", "", "count", "Ø", "shape", "cut, m", "kg", "spacing or place"]]
    for number, bar in enumerate(design.bars, 1):
        figures = str(bar.count), str(bar.diameter_mm), bar.shape, f"{bar.length_m:.2f}", f"{bar.mass_kg:.1f}"
        rows.append([f"{name}-{number}", bar.role, *figures, bar.spacing])
    return table(rows, "<<>><>><")


def explanation(outcome: Outcome, name: str) -> str:
    member, design = outcome.path.members[name], outcome.designs[name]
    size = f" {size_of(member)}".rstrip()
    x, y = outcome.building.frame.to_model(*member.footprint.centroid.coords[0])
    verdict = STATUS_WORDS[design.status] + (f", utilisation {design.utilisation:.2f}" if design.utilisation else "")
    lines = [
        printable(
            f"{name}: {material_of(member, design)} {member.kind}{size}, {member.storey}, at x {x:z.2f}, y {y:z.2f} m"
        ),
        wrapped(f"{member.name} {' '.join(in_model(member.guids))}", "  "),
        wrapped(f"{verdict}. {design.reason}".rstrip(". "), "  Status: "),
    ]
    for change in (change for change in outcome.changes if change.member == name):
        lines.append(wrapped(f"{'; '.join(map(size_of, change.before))}. Changed for: {change.reason}", "  Drawn: "))
    lines += [wrapped(design.method, "  Method: ")] if design.method else []
    forces = ", ".join(f"{key} = {value:.5g}" for key, value in design.forces.items())
    lines += [wrapped(forces, "  Design values: ")] if forces else []
    lines += ["", *_loads(name, outcome.path)]
    lines += ["", *_checks(design)] if design.checks else []
    return "\n".join(lines + (["", *_bars(name, design)] if design.bars else []))
