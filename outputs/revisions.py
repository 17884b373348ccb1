"""The differences between two runs, in words."""

from collections.abc import Iterator

from design.estimate.items import GENERAL, MARK_UP_WORDS, item_named
from design.model.building import FOUNDATIONS
from outputs.language.names import is_made_up
from outputs.language.words import Verbatim, Words
from outputs.results import Row
from outputs.screen import Screen

_MOST_SHOWN = 25
_NAMES = {"size_cm": "size", "concrete_m3": "concrete m³", "rebar_kg": "bars kg", "steel_kg": "steel kg"}


def _signed(value: float | None, digits: int = 0) -> str:
    return "" if value is None else f"{value:+z,.{digits}f}"


def _storey(name: str) -> str:
    return name if name in (GENERAL, FOUNDATIONS) or is_made_up(name) else Verbatim(name)


def _item(line: Row) -> tuple[str, str]:
    """By its code, since the results may be in either language."""
    if item := item_named(line["code"]):
        return item.description, item.unit
    mark_up = MARK_UP_WORDS.get(line["code"].removeprefix("markup.")) if line["code"].startswith("markup.") else None
    unit = line["unit"] if line["unit"] in ("each", "sum") else Verbatim(line["unit"])
    return mark_up or Verbatim(line["description"]), unit


def _what(member: Row, words: Words) -> Verbatim:
    def shown(value: object) -> str:
        if not isinstance(value, float):
            return str(value)
        return f"{value:,.4g}" if value < 1000 else f"{value:,.0f}"

    def change(key: str, *pair: object) -> str:
        old, new = (words(_storey(str(own)) if key == "storey" else shown(own)) for own in pair)
        return f"{words(_NAMES.get(key, key))} {old} > {new}"

    changes = member.get("changes", {}).items()
    parts = (words("moved") if key == "at" else change(key, *pair) for key, pair in changes)
    return Verbatim(words("; ").join(parts) or words(member["size_cm"]))


def _sections(found: Row, every: bool, screen: Screen) -> Iterator[str]:
    most = None if every else _MOST_SHOWN
    for key in (key for key in ("added", "removed", "changed") if found[key]):
        rows = [
            [m["id"], m["kind"], _storey(m["storey"]), _signed(m["cost"]), _what(m, screen.words)]
            for m in found[key][:most]
        ]
        yield from (
            "",
            screen.line(f"Members {key}: {len(found[key])}"),
            *screen.table([["Id", "Kind", "Storey", "Cost", ""], *rows], "<<<><"),
        )
        yield from [screen.line(f"  and {len(found[key]) - len(rows)} more: add --all")] * (len(rows) < len(found[key]))
    if found["lines"]:
        rows = [
            [
                *_item(line),
                *(f"{q:,.2f}" for q in line["quantity"]),
                _signed(line["cost"]),
                _signed(line["by_price"] or None),
            ]
            for line in found["lines"][:most]
        ]
        yield from (
            "",
            screen.line("Quantities and cost"),
            *screen.table([["Item", "Unit", "Before", "After", "Cost", "From the rate"], *rows], "<<>>>>"),
        )
        yield from [screen.line(f"  and {len(found['lines']) - len(rows)} more: add --all")] * (
            len(rows) < len(found["lines"])
        )


def revision_summary(found: Row, every: bool, words: Words) -> str:
    screen = Screen(words)
    counts = ", ".join(f"{len(found[key])} {key}" for key in ("added", "removed", "changed"))
    totals = " to ".join(
        f"{net:,.2f} {currency}" for net, currency in zip(found["net"], found["currencies"], strict=True)
    )
    change = (
        f" ({_signed(found['cost'], 2)})."
        if found["cost"] is not None
        else ". The currencies differ, so costs are not compared."
    )
    head = (
        screen.wrapped(f"From {' to '.join(found['models'])}. Members: {counts}."),
        screen.wrapped(f"Cost before VAT: {totals}{change}"),
    )
    uneven = [screen.wrapped(f"One total leaves out what has no price: {', '.join(found['priced_in_one'])}.")]
    return "\n".join([*head, *uneven * bool(found["priced_in_one"]), *_sections(found, every, screen)])
