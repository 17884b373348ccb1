"""Plain text for the terminal: the summary of a run, and the findings of a check."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from design.study import Outcome, Survey
from outputs.language.words import Name, Verbatim, Words
from outputs.screen import Screen
from outputs.text import (
    KINDS,
    caveat,
    element_labels,
    governing,
    lateral_figures,
    listed,
    load_cases,
    notice,
    option_words,
    printable,
    sizing_note,
)

_MAIN_FINDINGS = 6


def _balance(survey: Survey, screen: Screen) -> list[str]:
    rows = [["Load, kN", "applied", "to ground", "stranded"]]
    for name, part in load_cases(survey):
        rows.append([name, *(f"{part(load):z,.1f}" for load in survey.path.balance)])
    return screen.table(rows, "<>>>")


def _title(survey: Survey, screen: Screen) -> str:
    counts = (
        sum("proposed" not in e.traits for e in survey.path.elements),
        len(survey.path.members),
        len(survey.building.storeys),
    )
    return screen.line(
        f"{survey.building.name}{option_words(survey)}: {counts[0]} elements, {counts[1]} members, {counts[2]} storeys"
    )


def summary(outcome: Outcome, project: Path | None, files: Sequence[Path], words: Words) -> str:
    screen = Screen(words)
    statuses, estimate = ("pass", "fail", "not_designed"), outcome.estimate
    counts = [[f"{kind}s", *(str(outcome.statuses[kind, status]) for status in statuses)] for kind in KINDS]  # type: ignore[index]
    rows = [["Members", "pass", "fail", "not designed"], *(row for row in counts if set(row[1:]) != {"0"})]
    money = f",.{estimate.prices.decimals}f"
    totals = [
        ["Concrete", f"{outcome.total('concrete.'):,.1f}", "m³"],
        ["Bars", f"{outcome.total('rebar.'):,.0f}", "kg"],
    ]
    totals += [["Steel sections", f"{sections:,.0f}", "kg"]] if (sections := outcome.total("steel.")) else []
    totals.append(["Embodied carbon", f"{outcome.site.figures['carbon_t']:,.0f}", "t CO2e"])
    totals.append(["Duration", f"{outcome.site.programme.weeks:,.1f}", "weeks"])
    totals.append(["Cost before VAT", f"{estimate.net:{money}}", estimate.prices.currency])
    totals.append(
        [f"Cost with {float(estimate.vat_percent):g} % VAT", f"{estimate.gross:{money}}", estimate.prices.currency]
    )
    lines = [_title(outcome, screen), "", *screen.table(rows, "<>>>"), "", *_balance(outcome, screen), ""]
    if figures := [[name, *(f"{v:,.{digits}f}" for v in values)] for name, values, digits in lateral_figures(outcome)]:
        lines += [
            *screen.table([["Lateral", "along x", "along y"], *figures], "<>>"),
            *filter(None, [screen.wrapped(governing(outcome), "  ")]),
            "",
        ]
    if outcome.containers:
        header = ["Boxes, m²", "plan", "built", "gained", "lost", "usable", "clear, m"]
        levels = [
            [Name(own.storey), *(f"{a:,.1f}" for a in own[2:7]), f"{own.clear_height:.2f}"]
            for own in outcome.containers.levels
        ]
        lines += [*screen.table([header, *levels], "<>>>>>>"), ""]
    lines += screen.table(totals, "<><")
    lines += [screen.wrapped(note, "  ") for note in (sizing_note(outcome), caveat(outcome)) if note]
    main = [finding for finding in outcome.findings if finding.severity != "note"][:_MAIN_FINDINGS]
    lines += ["", words(f"Main findings ({len(outcome.findings)} in all, on the Findings sheet)")] if main else []
    lines += [screen.wrapped(finding.headline, Verbatim(f"  {words(finding.severity):8}")) for finding in main]
    sources = screen.sources(project, estimate.prices.name, files)
    return "\n".join([*lines, "", *sources, screen.wrapped(notice(outcome))])


def model_check(survey: Survey, every_element: bool, words: Words) -> str:
    screen = Screen(words)
    labels, roles = element_labels(survey), Counter(element.role for element in survey.path.elements)
    by_role = ", ".join(f"{count} {words.label('counted', role)}" for role, count in roles.most_common())
    lines = [
        _title(survey, screen),
        screen.wrapped(Verbatim(words("Elements by role: ") + by_role), "  "),
        "",
        *_balance(survey, screen),
        "",
    ]
    indent = " " * 9
    for finding in survey.findings:
        lines.append(screen.wrapped(finding.message, Verbatim(f"{words(finding.severity):9}")))
        if every_element or (finding.severity == "error" and len(finding.guids) <= 8):
            lines += [printable(f"{indent}{guid}  {labels.get(guid, '')}") for guid in finding.guids]
        elif finding.guids:
            lines.append(screen.wrapped(listed(finding, labels, 8, words), indent + "> ", indent + "  "))
    return "\n".join(lines + ["", words("Add --all to list every element with its GlobalId.")] * (not every_element))
