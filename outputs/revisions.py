"""The differences between two runs, in words."""

from collections.abc import Iterator

from outputs.results import Row
from outputs.terminal import table, wrapped

_MOST_SHOWN = 25
_NAMES = {"size_cm": "size", "concrete_m3": "concrete m³", "rebar_kg": "bars kg", "steel_kg": "steel kg"}


def _signed(value: float | None, digits: int = 0) -> str:
    return "" if value is None else f"{value:+z,.{digits}f}"


def _what(member: Row) -> str:
    def shown(value: object) -> str:
        return (
            f"{value:,.4g}"
            if isinstance(value, float) and value < 1000
            else f"{value:,.0f}"
            if isinstance(value, float)
            else str(value)
        )

    changes = member.get("changes", {}).items()
    words = ("moved" if key == "at" else f"{_NAMES.get(key, key)} {shown(a)} > {shown(b)}" for key, (a, b) in changes)
    return "; ".join(words) or member["size_cm"]


def _sections(found: Row, every: bool) -> Iterator[str]:
    most = None if every else _MOST_SHOWN
    for key in (key for key in ("added", "removed", "changed") if found[key]):
        rows = [[m["id"], m["kind"], m["storey"], _signed(m["cost"]), _what(m)] for m in found[key][:most]]
        yield from (
            "",
            f"Members {key}: {len(found[key])}",
            *table([["Id", "Kind", "Storey", "Cost", ""], *rows], "<<<><"),
        )
        yield from [f"  and {len(found[key]) - len(rows)} more: add --all"] * (len(rows) < len(found[key]))
    if found["lines"]:
        rows = [
            [
                line["description"],
                line["unit"],
                *(f"{q:,.2f}" for q in line["quantity"]),
                _signed(line["cost"]),
                _signed(line["by_price"] or None),
            ]
            for line in found["lines"][:most]
        ]
        yield from (
            "",
            "Quantities and cost",
            *table([["Item", "Unit", "Before", "After", "Cost", "From the rate"], *rows], "<<>>>>"),
        )
        yield from [f"  and {len(found['lines']) - len(rows)} more: add --all"] * (len(rows) < len(found["lines"]))


def revision_summary(found: Row, every: bool) -> str:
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
        wrapped(f"From {' to '.join(found['models'])}. Members: {counts}."),
        wrapped(f"Cost before VAT: {totals}{change}"),
    )
    uneven = [wrapped(f"One total leaves out what has no price: {', '.join(found['priced_in_one'])}.")]
    return "\n".join([*head, *uneven * bool(found["priced_in_one"]), *_sections(found, every)])
