"""A comparison as compare.json, in words, and as a table for the terminal."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from design.comparison.offers import Offer
from design.comparison.ranking import BreakEven, Comparison, sums
from design.comparison.scope import SCOPE
from design.estimate.items import bill_items
from outputs.language.names import words_of
from outputs.language.prose import in_english, translated
from outputs.language.words import Words
from outputs.results import Row, estimate_row
from outputs.screen import Screen
from outputs.text import actions_in

FORMAT = 1
# The figures of an option, with their headings and decimals.
FIGURES = {
    "floor_area_m2": ("Usable floor (m²)", 1),
    "weight_kN": ("Weight above the foundations (kN)", 0),
    "foundation_load_kN": ("Load on the soil, G + Q (kN)", 0),
    "concrete_m3": ("Concrete (m³)", 1),
    "rebar_kg": ("Bars (kg)", 0),
    "steel_kg": ("Sections, plates and studs (kg)", 0),
    "boxes_kg": ("Boxes, as bought (kg)", 0),
    "structural_depth_m": ("Deepest floor structure (m)", 2),
    "members": ("Members", 0),
    "failing": ("Members failing", 0),
    "not_designed": ("Members not designed", 0),
    "carbon_t": ("Embodied carbon (t CO2e)", 1),
    "duration_weeks": ("Duration (weeks)", 1),
}
_MAIN_DRIVERS, _TOO_CLOSE = 3, Decimal("0.05")
_WORDS = {"container": "containers"}


def title_of(name: str) -> str:
    return _WORDS.get(name, name).capitalize()


def _figures(offer: Offer) -> dict[str, float | None]:
    if not (own := offer.figures) or not offer.estimate:
        return dict.fromkeys(FIGURES) | ({"members": own.members, "failing": own.failing} if own else {})
    masses = (
        offer.total("concrete."),
        offer.total("rebar."),
        offer.total("steel.", "connections.", "baseplates.", "studs."),
    )
    values = (
        offer.floor_area_m2 or 0.0,
        own.weight_kN,
        own.foundation_load_kN,
        *masses,
        *own[2:],
        offer.carbon_t,
        offer.weeks,
    )
    return {key: round(value, 3) for key, value in zip(FIGURES, values, strict=True)}


def _option(offer: Offer, comparison: Comparison) -> Row:
    order, estimate, area = [own.name for own in comparison.ranked], offer.estimate, offer.floor_area_m2
    lots = sums(estimate, lambda line: line.item.lot) if estimate else {}
    bill = estimate_row(estimate, "scope") if estimate else {"lines": [], "net": None, "tax": None, "gross": None}
    return {
        "name": offer.name,
        "feasible": not offer.reason,
        "reason": offer.reason,
        "rank": order.index(offer.name) + 1 if offer.name in order else None,
        **{key: bill[key] for key in ("net", "tax", "gross")},
        "net_per_m2": round(float(estimate.net) / area, 2) if estimate and area else None,
        **_figures(offer),
        "lots": {
            lot: float(lots[lot]) for lot in dict.fromkeys(item.lot for item in bill_items().values()) if lot in lots
        },
        "unpriced": estimate.unpriced if estimate else [],
        "findings": [{"code": f.code, "severity": f.severity, "message": f.message} for f in offer.findings],
        "lines": bill["lines"],
    }


def _break_even(found: BreakEven, comparison: Comparison) -> Row:
    rate, factor = comparison.prices.rates.get(found.code), found.factor
    return found._asdict() | {
        "unit": bill_items()[found.code].unit,
        "price": float(rate.price) if rate else None,
        "factor": factor and round(float(factor), 4),
        "break_even_price": round(float(rate.price * factor), 3) if rate and factor else None,
    }


def verdict(comparison: Comparison) -> Iterator[str]:
    ranked, currency, areas = (
        comparison.ranked,
        comparison.prices.currency,
        {o.name: o.floor_area_m2 for o in comparison.offers},
    )
    if comparison.unranked:
        missing = "; ".join(bill_items()[code].description.lower() for code in comparison.unranked[:8])
        missing += "; and more" * (len(comparison.unranked) > 8)
        yield f"The options are not ranked, because these have no price and could change the order: {missing}."
    elif len(ranked) < 2:
        yield (f"It can be built only in {title_of(ranked[0].name).lower()}." if ranked else "No option can be built.")
    else:
        (name, best), runner = ranked[0], ranked[1]
        gap = runner.estimate.net - best.net
        yield (
            f"It is cheapest in {title_of(name).lower()}, by {gap:,.0f} {currency} "
            f"({100 * gap / (runner.estimate.net or 1):.1f} %) under {title_of(runner.name).lower()}."
        )
        if gap < _TOO_CLOSE * runner.estimate.net:
            yield "That is within the accuracy of a preliminary estimate."
        if (by_area := min(ranked, key=lambda own: float(own.estimate.net) / (areas[own.name] or 1.0)).name) != name:  # type: ignore[index]
            yield f"By the m² of usable floor it is cheapest in {title_of(by_area).lower()}."
    for other in filter(comparison.drivers, ranked[1:]):
        gaps = ", ".join(f"{group.lower()} {gap:+,.0f}" for group, gap in comparison.drivers(other)[:_MAIN_DRIVERS])
        yield f"In {title_of(other.name).lower()}, the gap comes mostly from {gaps}."


def comparison_words(comparison: Comparison, exports: bool = False) -> Words:
    return words_of(comparison.settings, (comparison.name, comparison.source), exports)


def comparison_results(comparison: Comparison) -> Row:
    """Its prose is in the project's language."""
    return dict(translated(_results(comparison), comparison_words(comparison)))


def _results(comparison: Comparison) -> Row:
    ranked = comparison.ranked
    return {
        "format": FORMAT,
        "model": comparison.source,
        "currency": comparison.prices.currency,
        "cheapest": ranked[0].name if ranked else None,
        "verdict": " ".join(verdict(comparison)),
        "options": [_option(offer, comparison) for offer in comparison.offers],
        "scope": [
            {
                "part": SCOPE[name],
                "line": name,
                "amounts": {key: float(v) for key, v in amounts.items()},
                "lacking": lacking,
            }
            for name, amounts, lacking in comparison.scope
        ],
        "undrawn": list(comparison.undrawn),
        "drivers": [
            {"option": other.name, "group": group, "over_cheapest": float(gap)}
            for other in ranked[1:]
            for group, gap in comparison.drivers(other)
        ],
        "break_evens": [_break_even(found, comparison) for found in comparison.break_evens(ranked)],
    }


def cautions(results: Row) -> Iterator[str]:
    """In English, whatever the language of the results."""
    results = in_english(results)
    for option in results["options"]:
        name = title_of(option["name"])
        if option["reason"]:
            yield f"{name}: {option['reason']}"
        elif option["failing"]:
            yield f"{name}: the total includes {option['failing']} failing members. Run the option to see them."
        if option["unpriced"]:
            yield f"{name}: the total leaves out what has no price: {'; '.join(option['unpriced']).lower()}."
    for line in (line for line in results["scope"] if line["lacking"]):
        yield f"Scope: {line['line'].lower()} in {', '.join(line['amounts'])}, but not in {', '.join(line['lacking'])}."
    if results["undrawn"]:
        yield f"Not drawn, and allowed for in concrete and composite: {'; '.join(results['undrawn'])}."


def notice(comparison: Comparison) -> str:
    return (
        f"Preliminary designs, for an engineer to check. {actions_in(comparison.settings)} "
        "No option includes doors, windows, railings, services or mark-ups."
    )


def _rows(results: Row) -> Iterator[Sequence[str]]:
    options, currency = results["options"], results["currency"]

    def row(label: str, values: Iterator[Any], digits: int = 0) -> list[str]:
        return [label, *("-" if value is None else f"{value:,.{digits}f}" for value in values)]

    yield ["", *(title_of(option["name"]) for option in options)]
    yield row("Rank", (option["rank"] for option in options))
    yield row(f"Cost before VAT ({currency})", (option["net"] for option in options))
    for lot in dict.fromkeys(item.lot for item in bill_items().values()):
        if any(lot in option["lots"] for option in options):
            yield row(f"  {lot}", (option["lots"].get(lot) for option in options))
    yield row(f"Cost a m² of usable floor ({currency})", (option["net_per_m2"] for option in options))
    yield from (row(label, (option[key] for option in options), digits) for key, (label, digits) in FIGURES.items())


def comparison_summary(comparison: Comparison, results: Row, project: Path | None, files: Sequence[Path]) -> str:
    screen, results = Screen(comparison_words(comparison)), in_english(results)
    lines = [
        screen.line(f"{comparison.name}: three options at one scope"),
        "",
        *screen.table(list(_rows(results)), "<" + ">" * len(comparison.offers)),
        "",
    ]
    lines += [screen.wrapped(text) for text in verdict(comparison)]
    for row in (
        row for row in results["break_evens"] if row["break_even_price"] and row["cheaper"] == results["cheapest"]
    ):
        name, now = title_of(row["dearer"]).lower(), f"{row['price']:,.2f}"
        change = f"{'rise' if row['factor'] > 1 else 'fall'} by {100 * abs(row['factor'] - 1):.1f} %"
        price = f"{row['break_even_price']:,.2f} {results['currency']}/{row['unit']}".replace("/each", " each")
        words = f"It is cheaper in {name} if all prices of {row['group'].lower()} {change}"
        lines.append(screen.wrapped(f"{words}, as {row['code']} from {now} to {price}."))
    lines += ["", *(screen.wrapped(text, "", "  ") for text in cautions(results))]
    sources = screen.sources(project, comparison.prices.name, files)
    return "\n".join([*lines, *sources, screen.wrapped(notice(comparison))])
