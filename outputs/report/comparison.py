"""The comparison's page: the three structures side by side, with their figures."""

from design.comparison.offers import Offer, View
from design.comparison.ranking import Comparison
from outputs.comparison import FIGURES, cautions, notice, title_of, verdict
from outputs.language.words import Words
from outputs.report.labels import colour_choice, labels
from outputs.report.markup import Html, bar, document, table, tag
from outputs.report.packing import reals, shapes, texts
from outputs.results import Row


def _figure(value: float | None, digits: int, words: Words) -> str:
    return "–" if value is None else words.number(value, digits)


def _option(offer: Offer, row: Row, currency: str, words: Words) -> Html:
    title = words(title_of(offer.name))
    cost = words("Cannot be built") if row["net"] is None else f"{words.number(row['net'])} {currency}"
    facts = (
        ("Rank", row["rank"]),
        ("Cost a m² of usable floor", row["net_per_m2"]),
        ("Members failing", row["failing"]),
    )
    return tag(
        "div.card" + ".bad" * bool(offer.reason or row["failing"]),
        tag("h3", title),
        tag("strong", cost),
        *(tag("p", words(label), " ", tag("b", _figure(value, 0, words))) for label, value in facts),
        tag("canvas", id=f"view-{offer.name}", tabindex=0, role="img", aria_label=title) if offer.view else "",
        tag("p.caveat", words(offer.reason)) if offer.reason else "",
        id=offer.name,
    )


def _amounts(title: str, rows: dict[str, list[float | None]], names: list[str], words: Words) -> Html:
    most = max((own or 0.0 for row in rows.values() for own in row), default=0.0)
    cells = (
        [words(name), *(bar(own or 0.0, most, _figure(own, 0, words)) for own in row)] for name, row in rows.items()
    )
    return tag("section.wide", tag("h2", title), table(["", *names], cells))


def _view(name: str, view: View) -> Row:
    members = {"role": texts(view.roles), "status": texts(view.statuses), "utilisation": reals(view.utilisations)}
    return {"name": name, "shapes": shapes(view.sketch), "members": members}


def comparison_page(comparison: Comparison, results: Row, words: Words) -> bytes:
    options, currency = results["options"], results["currency"]
    names = [words(title_of(own["name"])) for own in options]
    cards = (_option(offer, row, currency, words) for offer, row in zip(comparison.offers, options, strict=True))
    lots = {lot: [own["lots"].get(lot) for own in options] for option in options for lot in option["lots"]}
    scope = {line["line"]: [line["amounts"].get(own["name"]) for own in options] for line in results["scope"]}
    figures = (
        [words(label), *(_figure(own[key], digits, words) for own in options)]
        for key, (label, digits) in FIGURES.items()
    )
    tools = (
        colour_choice("role", words),
        tag("button", words("Reset the view"), id="reset"),
        tag("ul.legend", id="legend"),
    )
    main = tag(
        "main",
        tag("p.verdict", " ".join(map(words, verdict(comparison)))),
        tag("div.cards.options", *cards),
        tag("section", tag("div.tools", *tools), tag("div.tools", id="roles")),
        *(tag("p.caveat", words(text)) for text in cautions(results)),
        _amounts(f"{words('Cost by lot, before VAT')} ({currency})", lots, names, words),
        _amounts(f"{words('Cost by part of the scope, before VAT')} ({currency})", scope, names, words),
        tag("section.wide", tag("h2", words("Other figures")), table(["", *names], figures)),
    )
    about = tag("p", f"{comparison.source} · {words(notice(comparison))}")
    header = tag("header", tag("div", tag("h1", comparison.name), about))
    data = {"labels": labels(words), "options": [_view(own.name, own.view) for own in comparison.offers if own.view]}
    return document(f"{comparison.name} · Portance", (header, main), data, ("compare.js",), words)
