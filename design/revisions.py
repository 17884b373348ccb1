"""What changed between two runs, from their results."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any

Row = Mapping[str, Any]
_SAME_PLACE, _MOVED = 0.3, 0.02
_WORDS, _FIGURES = ("size_cm", "material", "status", "storey"), ("concrete_m3", "rebar_kg", "steel_kg")


def _apart(old: Row, new: Row) -> float:
    """Results that give no place are told apart by their ids."""
    return math.dist(old["at"], new["at"]) if "at" in old and "at" in new else _MOVED / 2 * (old["id"] != new["id"])


def _pair_off(
    old: list[Row], new: list[Row], keys: Callable[[Row], Sequence[Hashable]], within: float
) -> Iterator[tuple[Row, Row]]:
    """Those of one kind that share a key, the nearest first. They are taken out of both lists."""
    index: dict[Hashable, list[int]] = defaultdict(list)
    for j, row in enumerate(new):
        for key in keys(row):
            index[row["kind"], key].append(j)
    found = {
        (_apart(row, new[j]), i, j) for i, row in enumerate(old) for key in keys(row) for j in index[row["kind"], key]
    }
    gone, come = set[int](), set[int]()
    for _, i, j in sorted(own for own in found if own[0] <= within):
        if i not in gone and j not in come:
            gone.add(i)
            come.add(j)
            yield old[i], new[j]
    old[:], new[:] = (
        [row for i, row in enumerate(rows) if i not in taken] for rows, taken in ((old, gone), (new, come))
    )


def _cells(row: Row) -> list[Hashable]:
    """Squares of a metre that are near it, or its id where it has no place."""
    x, y, z = row.get("at", (0, 0, 0))
    near = (-_SAME_PLACE, _SAME_PLACE)
    return (
        [*{(round(x + a), round(y + b), round(z + c)) for a in near for b in near for c in near}] if "at" in row else []
    )


def _changes(old: Row, new: Row) -> dict[str, list]:
    found = {key: [old.get(key), new.get(key)] for key in _WORDS if old.get(key) != new.get(key)}
    found |= {
        key: [old[key], new[key]]
        for key in _FIGURES
        if not math.isclose(old[key], new[key], rel_tol=2e-3, abs_tol=1e-3)
    }
    return found | ({"at": [old["at"], new["at"]]} if _apart(old, new) > _MOVED else {})


def _costs(results: Row) -> dict[str, float]:
    """Of each member, at the mean rate of each of its lines."""
    sums: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for line in results["estimate"]["lines"]:
        sums[line["storey"], line["code"]][0] += line["amount"]
        sums[line["storey"], line["code"]][1] += line["quantity"]
    costs: dict[str, float] = defaultdict(float)
    for row in results["quantities"]:
        amount, quantity = sums[row["storey"], row["code"]]
        costs[row["member"]] += row["quantity"] * amount / (quantity or 1)
    return costs


def _members(before: Row, after: Row, priced: bool) -> dict[str, list[dict[str, Any]]]:
    """Ids change from run to run, so members are matched by GlobalId and place, then by GlobalId, then by place."""
    old, new, costs = list(before["members"]), list(after["members"]), (_costs(before), _costs(after))
    pairs = [
        *_pair_off(old, new, lambda row: row["guids"], _SAME_PLACE),
        *_pair_off(old, new, lambda row: [(guid, row["storey"]) for guid in row["guids"]], math.inf),
        *_pair_off(old, new, _cells, _SAME_PLACE),
        *_pair_off(old, new, lambda row: [row["id"]] * (not row["guids"]), _MOVED / 4),
    ]

    def entry(row: Row, was: Row | None, now: Row | None) -> dict[str, Any]:
        change = (costs[1][now["id"]] if now else 0.0) - (costs[0][was["id"]] if was else 0.0)
        return {key: row[key] for key in ("id", "kind", "name", "storey", "guids", "size_cm")} | {
            "cost": round(change, 2) if priced else None
        }

    changed = [entry(b, a, b) | {"old_id": a["id"], "changes": found} for a, b in pairs if (found := _changes(a, b))]
    lists = [entry(row, None, row) for row in new], [entry(row, row, None) for row in old], changed
    return {
        key: sorted(rows, key=lambda row: (-abs(row["cost"] or 0), row["id"]))
        for key, rows in zip(("added", "removed", "changed"), lists, strict=True)
    }


def _lines(before: Row, after: Row, priced: bool) -> Iterator[dict[str, Any]]:
    """By item. `by_price` is the part of the change in cost that comes from its rate."""
    sums: dict[str, dict[str, Any]] = {}
    for side, results in enumerate((before, after)):
        for line in results["estimate"]["lines"]:
            own = sums.setdefault(
                line["code"],
                {key: line[key] for key in ("code", "description", "unit")} | {"quantity": [0, 0], "amount": [0, 0]},
            )
            for key in ("quantity", "amount"):
                own[key][side] = round(own[key][side] + line[key], 3)
    for own in sums.values():
        (q0, q1), (a0, a1) = own["quantity"], own["amount"]
        if q0 != q1 or (priced and a0 != a1):
            by_price = a1 - q1 * a0 / q0 if q0 and q1 and own["unit"] != "%" else 0.0
            yield own | (
                {"cost": round(a1 - a0, 3), "by_price": round(by_price) + 0.0}
                if priced
                else {"cost": None, "by_price": None}
            )


def differences(before: Row, after: Row) -> dict[str, Any]:
    """Costs are not compared across currencies."""
    currencies, nets = ([results["estimate"][key] for results in (before, after)] for key in ("currency", "net"))
    priced = currencies[0] == currencies[1]
    lines = sorted(_lines(before, after, priced), key=lambda line: -abs(line["cost"] or 0))
    head = {"format": 1, "models": [before["model"], after["model"]], "currencies": currencies, "net": nets}
    before_only, after_only = (
        {n["code"] for n in own["estimate"]["lines"] if n.get("unit_price") is None} for own in (before, after)
    )
    head["priced_in_one"] = sorted(before_only ^ after_only)
    return head | {
        "cost": round(nets[1] - nets[0], 3) if priced else None,
        **_members(before, after, priced),
        "lines": lines,
    }
