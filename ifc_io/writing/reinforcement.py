"""One IfcReinforcingBar for each row of the schedule. Its bars are copies of a few shapes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from ifcopenshell.util.unit import calculate_unit_scale

from design.model.bars import bar_area_cm2
from design.model.plan import Array
from design.placing.bars import place_bars
from design.placing.placed import Placed
from design.study import Outcome
from ifc_io.writing.step import Raw, encoded, enum
from ifc_io.writing.target import Target

_STEPS_PER_M = 10_000
_MAIN, _ROLES = enum("MAIN"), {"link": enum("LIGATURE"), "pin": enum("LIGATURE"), "hoop": enum("RING")}


class _Bodies:
    """Shapes and offsets are whole tenths of a millimetre, so that like ones are written once."""

    def __init__(self, target: Target) -> None:
        self._target, self._scale = target, 1 / _STEPS_PER_M / target.unit
        self._shapes: dict[tuple[int, bytes], Raw] = {}
        self._moves: dict[tuple[int, ...], Raw] = {}
        self._items: dict[tuple[Raw, tuple[int, ...]], Raw] = {}
        self._rows: dict[tuple[int, int, bytes], Raw] = {}

    def _shape(self, diameter_mm: int, line: Array) -> Raw:
        if (key := (diameter_mm, line.tobytes())) not in self._shapes:
            target, step = self._target, self._target.step
            corners = line[np.append(True, np.diff(line, axis=0).any(axis=1))] * self._scale
            axis = step.add("IfcPolyline", [target.point(corner) for corner in corners.tolist()])
            ends = (0.0, len(corners) - 1.0) if step.is_2x3 else (None, None)
            solid = step.add("IfcSweptDiskSolid", axis, diameter_mm / 2000 / target.unit, None, *ends)
            shape = target.representation("AdvancedSweptSolid", [solid])
            self._shapes[key] = step.add("IfcRepresentationMap", target.axes((0.0, 0.0, 0.0)), shape)
        return self._shapes[key]

    def _item(self, shape: Raw, offset: tuple[int, ...]) -> Raw:
        step = self._target.step
        if offset not in self._moves:
            to = self._target.point([own * self._scale for own in offset])
            self._moves[offset] = step.add("IfcCartesianTransformationOperator3D", None, None, to, None, None)
        if (shape, offset) not in self._items:
            self._items[shape, offset] = step.add("IfcMappedItem", shape, self._moves[offset])
        return self._items[shape, offset]

    def items(self, row: Placed) -> Raw:
        """The list of its bars, about the start of the first."""
        lines, diameter = row.lines, row.bar.diameter_mm
        shapes, offsets = _in_steps(lines - lines[:, :1]), _in_steps(lines[:, 0] - lines[0, 0])
        if (key := (diameter, len(lines), shapes.tobytes() + offsets.tobytes())) not in self._rows:
            if (shapes == shapes[0]).all():
                maps = [self._shape(diameter, shapes[0])] * len(shapes)
            else:
                maps = [self._shape(diameter, shape) for shape in shapes]
            self._rows[key] = Raw(encoded(list(map(self._item, maps, map(tuple, offsets.tolist())))))
        return self._rows[key]


def _in_steps(lengths: Array) -> np.ndarray:
    """Halves of a step are common, so rounding is set off from them."""
    return np.floor(lengths * _STEPS_PER_M + 0.49).astype(np.int32)


class _Rows:
    def __init__(self, target: Target) -> None:
        self._target, self._bodies = target, _Bodies(target)
        self._area_unit = calculate_unit_scale(target.model, "AREAUNIT") if target.model.by_type("IfcProject") else 1.0
        self._steel = cache(lambda grade: target.material(target.words(f"Reinforcing steel {grade}")))
        self._alike: dict[tuple[int, float, float], list[Raw]] = defaultdict(list)

    def add(self, row: Placed, grade: str, storey: str) -> Raw:
        target, bar, role = self._target, row.bar, _ROLES.get(row.bar.shape, _MAIN)
        element = target.rooted(
            "IfcReinforcingBar",
            (row.mark,),
            Name=f"{row.mark}: {bar.count} Ø{bar.diameter_mm}",
            Description=target.words(bar.role),
            Tag=row.mark,
            ObjectPlacement=target.placement(row.lines[0, 0]),
            Representation=target.shape("MappedRepresentation", self._bodies.items(row)),
            SteelGrade=grade,
            NominalDiameter=bar.diameter_mm / 1000 / target.unit,
            CrossSectionArea=bar_area_cm2(bar.diameter_mm) * 1e-4 / self._area_unit,
            BarLength=bar.length_m / target.unit,
            PredefinedType=role,
            BarRole=role,
        )
        target.put(element, storey, lasting=False)
        target.make_of(element, self._steel(grade), lasting=False)
        self._alike[bar.count, round(bar.count * bar.length_m, 4), round(bar.mass_kg, 4)].append(element)
        return element

    def measure(self) -> None:
        """Rows of one count, length and weight share their quantities."""
        for amounts, elements in self._alike.items():
            entries = map(self._target.quantity, ("Count", "Length", "Weight"), ("", "m", "kg"), amounts)
            self._target.quantities(elements, amounts, list(entries))


def write_bars(
    outcome: Outcome, schedule: Sequence[Mapping[str, Any]], hosts: Mapping[str, Raw], target: Target
) -> dict[str, list[Raw]]:
    """Returns the bars of each member."""
    rows, grades = _Rows(target), {row["mark"]: f"Fe {row['fe_MPa']:g}" for row in schedule}
    written: dict[str, list[Raw]] = {}
    for name, design in outcome.designs.items():
        if placed := place_bars(name, outcome.path, design, outcome.settings):
            written[name] = [rows.add(row, grades[row.mark], outcome.path.members[name].storey) for row in placed]
            values = {"RelatedObjects": written[name], "RelatingProduct": hosts[name]}
            target.rooted("IfcRelAssignsToProduct", (name,), Name=name, **values)
    rows.measure()
    return written
