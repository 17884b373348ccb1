"""One IfcReinforcingBar for each row of the schedule. Its bars are copies of a few shapes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from ifcopenshell.util.unit import calculate_unit_scale

from design.model.bars import bar_area_cm2
from design.model.plan import Array
from design.placing.bars import place_bars
from design.placing.placed import Placed
from design.study import Outcome
from ifc_io.writing.step import Raw, enum
from ifc_io.writing.target import Target, label

_STEPS_PER_M = 10_000
_ROLES = {"link": "LIGATURE", "pin": "LIGATURE", "hoop": "RING"}


class _Bodies:
    """Shapes and offsets are whole tenths of a millimetre, so that like ones are written once."""

    def __init__(self, target: Target) -> None:
        self._target, self._scale = target, 1 / _STEPS_PER_M / target.unit
        self._shapes: dict[tuple[int, bytes], Raw] = {}
        self._moves: dict[bytes, Raw] = {}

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

    def _move(self, offset: Array) -> Raw:
        if (key := offset.tobytes()) not in self._moves:
            to = self._target.point((offset * self._scale).tolist())
            self._moves[key] = self._target.step.add("IfcCartesianTransformationOperator3D", None, None, to, None, None)
        return self._moves[key]

    def items(self, row: Placed) -> list[Raw]:
        """About the start of its first bar."""
        lines, starts = row.lines, row.lines[:, :1]
        shapes, offsets = (np.rint(own * _STEPS_PER_M).astype(int) for own in (lines - starts, starts - starts[0]))
        return [
            self._target.step.add("IfcMappedItem", self._shape(row.bar.diameter_mm, shape), self._move(offset[0]))
            for shape, offset in zip(shapes, offsets, strict=True)
        ]


def write_bars(
    outcome: Outcome, schedule: Sequence[Mapping[str, Any]], hosts: Mapping[str, Raw], target: Target
) -> dict[str, list[Raw]]:
    """Returns the bars of each member."""
    bodies, words, grades = _Bodies(target), target.words, {row["mark"]: row["fe_MPa"] for row in schedule}
    area_unit = calculate_unit_scale(target.model, "AREAUNIT") if target.model.by_type("IfcProject") else 1.0
    written: dict[str, list[Raw]] = {}
    for name, design in outcome.designs.items():
        for row in place_bars(name, outcome.path, design, outcome.settings) if design.bars else ():
            bar, grade, role = row.bar, f"Fe {grades[row.mark]:g}", enum(_ROLES.get(row.bar.shape, "MAIN"))
            element = target.rooted(
                "IfcReinforcingBar",
                (row.mark,),
                Name=f"{row.mark}: {bar.count} Ø{bar.diameter_mm}",
                Description=label(words(bar.role)),
                Tag=row.mark,
                ObjectPlacement=target.placement(row.lines[0, 0]),
                Representation=target.shape("MappedRepresentation", bodies.items(row)),
                SteelGrade=grade,
                NominalDiameter=bar.diameter_mm / 1000 / target.unit,
                CrossSectionArea=bar_area_cm2(bar.diameter_mm) * 1e-4 / area_unit,
                BarLength=bar.length_m / target.unit,
                PredefinedType=role,
                BarRole=role,
            )
            amounts = (
                target.quantity("Count", "", bar.count),
                target.quantity("Length", "m", round(bar.count * bar.length_m, 4)),
                target.quantity("Weight", "kg", round(bar.mass_kg, 4)),
            )
            target.quantities([element], row.mark, amounts)
            target.put(element, outcome.path.members[name].storey, lasting=False)
            target.make_of(element, target.material(words(f"Reinforcing steel {grade}")), lasting=False)
            written.setdefault(name, []).append(element)
        if name in written:
            values = {"RelatedObjects": written[name], "RelatingProduct": hosts[name]}
            target.rooted("IfcRelAssignsToProduct", (name,), Name=name, **values)
    return written
