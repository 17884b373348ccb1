"""One member in words: what it carries, from where, where that goes, and its checks."""

from collections.abc import Mapping

from design.loadpath.loads import GROUND, Loads
from design.loadpath.path import LoadPath
from design.loads.cases import imposed, permanent
from design.model.check import MemberDesign
from design.model.findings import in_model
from design.model.plan import Array
from design.study import Outcome
from outputs.language.words import Verbatim, Words
from outputs.screen import Screen
from outputs.text import STATUS_WORDS, material_of, size_of, values_put_in


def _row(name: str, what: str, load: Array) -> list[str]:
    return [name, what, f"{permanent(load):z,.1f}", f"{imposed(load):z,.1f}"]


def _flows(flows: Mapping[str, Loads], path: LoadPath) -> list[list[str]]:
    def what(name: str) -> str:
        return f"{member.kind}, {member.storey}" if (member := path.members.get(name)) else ""

    return [_row(name or "cladding", what(name), loads.total) for name, loads in sorted(flows.items())]


def _main_way_down(name: str, path: LoadPath) -> list[str]:
    way = [name]
    while way[-1] != GROUND:
        onward = {target: loads for target, loads in path.passed[way[-1]].items() if target not in way}
        if not onward:
            return [*way, "(stranded)"]
        way.append(max(sorted(onward), key=lambda target: round(permanent(onward[target].total), 3)))
    return way


def _loads(name: str, path: LoadPath, screen: Screen) -> list[str]:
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
    slabs = sum(path.members[source].kind == "slab" for source in path.leading_to([name]) - {name})
    way = Verbatim(" > ".join(map(screen.words, _main_way_down(name, path))))
    lines = [*screen.table(rows, "<<>>"), "", screen.wrapped(way, "  Main way down: ")]
    return lines + [screen.line(f"  Slab panels above it in the load path: {slabs}")] * bool(slabs)


def _checks(design: MemberDesign, screen: Screen) -> list[str]:
    rows = [["Check", "where", "demand", "limit", "", "ratio", "clause"]]
    for check in design.checks:
        ratio = f"{check.ratio:.2f}{'' if check.holds else ' FAIL'}"
        rows.append(
            [check.name, check.where, f"{check.demand:.4g}", f"{check.limit:.4g}", check.unit, ratio, check.clause]
        )
    lines = screen.table(rows, "<<>><<<")
    if worst := design.governing:
        said = map(screen.words, (worst.describe(), worst.formula, f"with {values_put_in(worst)}"))
        lines += ["", screen.wrapped(Verbatim("{}. {}, {}".format(*said)), "  Governs: ")]
    return lines


def _bars(name: str, design: MemberDesign, screen: Screen) -> list[str]:
    rows = [["Bar", "", "count", "Ø", "shape", "cut, m", "kg", "spacing or place"]]
    for number, bar in enumerate(design.bars, 1):
        figures = str(bar.count), str(bar.diameter_mm), bar.shape, f"{bar.length_m:.2f}", f"{bar.mass_kg:.1f}"
        rows.append([f"{name}-{number}", bar.role, *figures, bar.spacing])
    return screen.table(rows, "<<>><>><")


def explanation(outcome: Outcome, name: str, words: Words) -> str:
    screen = Screen(words)
    member, design = outcome.path.members[name], outcome.designs[name]
    size = f" {size_of(member)}".rstrip()
    x, y = outcome.building.frame.to_model(*member.footprint.centroid.coords[0])
    nature = words.label("made of", material_of(member, design)), words(member.kind)
    what, place = " ".join(nature if words.language == "en" else nature[::-1]), words(f"at x {x:z.2f}, y {y:z.2f} m")
    verdict = STATUS_WORDS[design.status] + (f", utilisation {design.utilisation:.2f}" if design.utilisation else "")
    lines = [
        screen.line(Verbatim(f"{name}{words(': ')}{what}{words(size)}, {words.name(member.storey)}, {place}")),
        screen.wrapped(Verbatim(f"{words.name(member.name)} {' '.join(in_model(member.guids))}"), "  "),
        screen.wrapped(f"{verdict}. {design.reason}".rstrip(". "), "  Status: "),
    ]
    for change in (change for change in outcome.changes if change.member == name):
        lines.append(
            screen.wrapped(f"{'; '.join(map(size_of, change.before))}. Changed for: {change.reason}", "  Drawn: ")
        )
    lines += [screen.wrapped(design.method, "  Method: ")] if design.method else []
    forces = Verbatim(words.listed(key + words(f" = {value:.5g}") for key, value in design.forces.items()))
    lines += [screen.wrapped(forces, "  Design values: ")] if forces else []
    lines += ["", *_loads(name, outcome.path, screen)]
    lines += ["", *_checks(design, screen)] if design.checks else []
    return "\n".join(lines + (["", *_bars(name, design, screen)] if design.bars else []))
