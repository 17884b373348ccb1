"""The bill as a cost schedule: its lots, their lines, and the elements that each line measures."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from design.estimate.pricing import Line, in_all_in_rates
from design.study import Outcome
from ifc_io.writing.step import Raw, enum, typed
from ifc_io.writing.target import Target, label

Key = tuple[str, str, bool]  # a line's storey and code, and whether it is in another's rate


def _measured(
    outcome: Outcome, elements: Mapping[str, Sequence[Raw]], bars: Mapping[str, Sequence[Raw]]
) -> dict[Key, list[Raw]]:
    found: dict[Key, list[Raw]] = defaultdict(list)
    for row, included in zip(
        outcome.quantities, in_all_in_rates(outcome.quantities, outcome.estimate.prices), strict=True
    ):
        own = bars.get(row.member) if row.code.startswith("rebar.") else None
        found[row.storey, row.code, included] += own or elements.get(row.member, ())
    for measure in outcome.works.measures:
        for name in (measure.source,) if measure.source in elements else measure.guids:
            found[measure.storey, measure.code, False] += elements.get(name, ())
    return found


class _Bill:
    def __init__(self, currency: str, target: Target) -> None:
        self._currency, self._target = currency, target

    def item(self, key: object, name: str, price: Decimal | None, quantity: Raw | None, **more: object) -> Raw:
        """Its price is a rate if it has a quantity, and otherwise a sum."""
        target, value = self._target, None
        if price is not None:
            category = "*" if more.pop("is_total", False) else None
            value = target.step.named(
                "IfcCostValue",
                Name=label(self._currency),
                AppliedValue=typed("IfcMonetaryMeasure", float(price)),
                Category=category,
                CostType=category or "Estimated cost",
            )
        amounts = {"CostValues": value and [value], "CostQuantities": quantity and [quantity]}
        item = target.rooted("IfcCostItem", (key,), False, Name=label(name), **amounts, **more)
        if target.step.is_2x3 and value:
            target.rooted("IfcRelAssociatesAppliedValue", (key,), RelatedObjects=[item], RelatingAppliedValue=value)
        if target.step.is_2x3 and quantity:
            target.quantities([item], key, [quantity])
        return item

    def total(self, key: object, name: str, amount: Decimal, parts: Sequence[Raw]) -> Raw:
        item = self.item(key, name, amount, None, is_total=True)
        if parts:
            self._target.rooted("IfcRelNests", (key,), RelatingObject=item, RelatedObjects=parts)
        return item

    def line(self, line: Line, elements: Sequence[Raw]) -> Raw:
        target, words, key = self._target, self._target.words, (line.storey, line.code, line.included)
        note = "Not priced" if line.unit_price is None else "Included in an all-in rate" * line.included
        item = self.item(
            key,
            f"{target.name(line.item.description)} ({target.name(line.storey)})",
            line.unit_price,
            target.quantity(target.name(line.item.unit), line.item.unit, float(line.quantity)),
            Description=words(note) if note else None,
            Identification=label(line.code),
            ObjectType=label(line.code) if target.step.is_2x3 else None,
        )
        if elements:
            related = list(dict.fromkeys(elements))
            target.rooted("IfcRelAssignsToControl", (key,), RelatedObjects=related, RelatingControl=item)
        return item


def _state_currency(currency: str, target: Target) -> None:
    """Where the project has none. IFC2X3 knows only a fixed list of them."""
    for project in () if target.step.is_2x3 or not currency else target.model.by_type("IfcProject"):
        if (units := project.UnitsInContext) and not any(unit.is_a("IfcMonetaryUnit") for unit in units.Units):
            target.step.change(units, Units=[*units.Units, target.step.add("IfcMonetaryUnit", label(currency))])


def write_costs(
    outcome: Outcome, elements: Mapping[str, Sequence[Raw]], bars: Mapping[str, Sequence[Raw]], target: Target
) -> None:
    """`elements` are by a member's id or a GlobalId, and `bars` by a member's id."""
    estimate, words, measured = outcome.estimate, target.words, _measured(outcome, elements, bars)
    bill, lots = _Bill(estimate.prices.currency, target), defaultdict[str, list[Line]](list)
    for line in estimate.lines:
        lots[line.item.lot].append(line)
    totals = []
    for lot, lines in lots.items():
        items = [bill.line(line, measured[line.storey, line.code, line.included]) for line in lines]
        totals.append(bill.total(("lot", lot), target.name(lot), sum((n.amount for n in lines), Decimal(0)), items))
    roots = [bill.total("net", words("Total before tax"), estimate.net, totals)]
    roots += [bill.item("tax", words("VAT"), estimate.tax, None)] if estimate.tax else []
    remarks = ["A preliminary design, for an engineer to check."]
    remarks += ["Some lines have no price."] * bool(estimate.unpriced)
    remarks += ["Some members fail."] * bool(outcome.count("fail"))
    remarks += ["Some members are not designed."] * bool(outcome.count("not_designed"))
    schedule = target.rooted(
        "IfcCostSchedule",
        (),
        Name=label(f"{words('Priced bill of quantities')} ({estimate.prices.currency})"),
        Description=" ".join(map(words, remarks)),
        ID="Portance",
        Identification="Portance",
        PredefinedType=enum("PRICEDBILLOFQUANTITIES"),
    )
    kind = "IfcRelSchedulesCostItems" if target.step.is_2x3 else "IfcRelAssignsToControl"
    target.rooted(kind, ("schedule",), RelatedObjects=roots, RelatingControl=schedule)
    for project in () if target.step.is_2x3 else target.model.by_type("IfcProject")[:1]:
        target.rooted("IfcRelDeclares", (), RelatingContext=project, RelatedDefinitions=[schedule])
    _state_currency(estimate.prices.currency, target)
