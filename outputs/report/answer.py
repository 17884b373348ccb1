"""The parts of the report that read without a script: the answer, the costs and the findings."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal

from design.estimate.pricing import Line
from design.model.findings import Finding
from design.study import Outcome
from outputs.language.words import Words
from outputs.report.markup import Html, bar, table, tag
from outputs.text import caveat, load_cases

_MAIN_FINDINGS, _MAIN_ITEMS = 3, 10
_SEVERITIES = {"error": "Error", "warning": "Warning", "note": "Note"}


def _card(title: str, figure: str, *rest: str, key: str, bad: bool = False) -> Html:
    return tag("div.card" + ".bad" * bad, tag("h3", title), tag("strong", figure), *rest, id=key)


def _cost(outcome: Outcome, words: Words) -> Html:
    estimate = outcome.estimate
    net, gross = (f"{words.number(float(own))} {estimate.prices.currency}" for own in (estimate.net, estimate.gross))
    taxed = words(f"Cost with {float(estimate.vat_percent):g} % VAT")
    weeks = words(f"About {outcome.site.programme.weeks:.0f} weeks on site")
    return _card(words("Cost before VAT"), net, tag("p", taxed, " ", tag("b", gross)), tag("p", weeks), key="cost")


def _quantities(outcome: Outcome, words: Words) -> Html:
    rows = [("Bars", outcome.total("rebar."), "kg"), ("Steel sections", outcome.total("steel."), "kg")]
    rows.append(("Embodied carbon", outcome.site.figures["carbon_t"], "t CO2e"))
    lines = (tag("p", words(name), " ", tag("b", f"{words.number(own)} {unit}")) for name, own, unit in rows if own)
    return _card(words("Concrete"), f"{words.number(outcome.total('concrete.'), 1)} m³", *lines, key="quantities")


def _members(outcome: Outcome, words: Words) -> Html:
    def counted(label: str, count: int, status: str) -> Html:
        shown = tag("button.link", words(label), data_status=status) if count else words(label)
        return tag("p", shown, " ", tag("b", words.number(count)))

    failing = outcome.count("fail")
    figure = f"{words.number(failing)} / {words.number(len(outcome.designs))}"
    lines = [counted("Members failing", failing, "fail")] * bool(failing)
    lines.append(counted("Not designed", outcome.count("not_designed"), "not_designed"))
    lines.append(tag("p", words("Resized from the model"), " ", tag("b", words.number(len(outcome.changes)))))
    return _card(words("Members failing"), figure, *lines, key="failing", bad=failing > 0)


def _balance(outcome: Outcome, words: Words) -> Html:
    header = ["kN", words("Applied"), words("To the ground"), words("Stranded")]
    rows = [
        [name[-1], *(words.number(part(own)) for own in outcome.path.balance)] for name, part in load_cases(outcome)
    ]
    lost = "Part of the model is missing" if outcome.is_incomplete else "Load is stranded" * outcome.strands_load
    verdict = words(lost or "No load is lost")
    return _card(words("Load balance"), verdict, table(header, rows), key="balance", bad=bool(lost))


def _finding(number: int, finding: Finding, words: Words, advice: bool) -> Html:
    count = len(finding.members or finding.guids)
    return tag(
        "li",
        tag(f"span.badge.{finding.severity}", words(_SEVERITIES[finding.severity])),
        tag("span", tag("b", words(finding.problem)), tag("small", words(finding.advice)) if advice else ""),
        tag("button.link", f"{words('Show')} ({words.number(count)})", data_finding=number) if count else "",
    )


def answer(outcome: Outcome, words: Words) -> Html:
    cards = (card(outcome, words) for card in (_cost, _quantities, _members, _balance))
    main = [(number, own) for number, own in enumerate(outcome.findings) if own.severity != "note"][:_MAIN_FINDINGS]
    return tag(
        "section",
        tag("div.cards", *cards),
        tag("p.caveat", words(doubts)) if (doubts := caveat(outcome)) else "",
        tag("ul.findings", *(_finding(number, own, words, False) for number, own in main)),
        id="answer",
    )


def findings(outcome: Outcome, words: Words) -> Html:
    items = [_finding(number, own, words, True) for number, own in enumerate(outcome.findings)]
    listing = tag("ul.findings", *items) if items else tag("p", words("Nothing was found."))
    return tag("section", tag("h2", words("Findings")), listing, id="findings")


def _sums(lines: Sequence[Line], key: Callable[[Line], str]) -> list[tuple[str, float]]:
    found: dict[str, Decimal] = defaultdict(Decimal)
    for line in lines:
        found[key(line)] += line.amount
    return [(name, float(amount)) for name, amount in found.items() if amount]


def _chart(title: str, sums: Sequence[tuple[str, float]], shown: Callable[[str], str], words: Words) -> Html:
    most = max((amount for _, amount in sums), default=0.0)
    rows = (tag("li", tag("span", shown(name)), bar(amount, most, words.number(amount))) for name, amount in sums)
    return tag("figure", tag("figcaption", words(title)), tag("ul.bars", *rows))


def costs(outcome: Outcome, words: Words) -> Html:
    lines, order = outcome.estimate.lines, {name: place for place, name in enumerate(outcome.storeys)}
    by_storey = sorted(_sums(lines, lambda line: line.storey), key=lambda row: order.get(row[0], len(order)))
    by_item = sorted(_sums(outcome.estimate.work, lambda line: line.item.description), key=lambda row: -row[1])
    charts = (
        _chart("By lot", _sums(lines, lambda line: line.item.lot), words.item, words),
        _chart("By storey", by_storey, words.name, words),
        _chart("Dearest items", by_item[:_MAIN_ITEMS], words.item, words),
    )
    title = f"{words('Cost before VAT')} ({outcome.estimate.prices.currency})"
    return tag("section", tag("h2", title), tag("div.charts", *charts), id="costs")
