"""What one lateral action does to a block, storey by storey."""

from collections.abc import Sequence

import numpy as np

from design.lateral.analysis import BlockResult
from design.lateral.stability import Response
from design.model.check import Check, worst_of_each
from outputs.note.checks import add_checks
from outputs.note.document import Note
from outputs.note.figures.charts import Curve, chart


def add_response(note: Note, result: BlockResult, responses: Sequence[Response]) -> None:
    block, limits = result.block, [checks[0].limit for checks in responses[0].storey_checks]
    rows = [
        (
            note.number(block.levels[i], 2),
            *(note.number(own.shears[i]) for own in responses),
            *(note.number(1000 * own.displacements[i], 1) for own in responses),
            *(note.number(1000 * own.drifts[i], 1) for own in responses),
            note.number(limits[i], 1),
            *(note.number(own.thetas[i], 3) for own in responses),
        )
        for i in reversed(range(len(limits)))
    ]
    headers = "Vx (kN)", "Vy (kN)", "δx (mm)", "δy (mm)", "Δx (mm)", "Δy (mm)", "Limit on Δ (mm)", "θx", "θy"
    note.table((("Level (m)", 1), *((header, -1) for header in headers)), rows)
    # Each storey's value holds over its whole height.
    steps = np.column_stack([block.levels - block.storey_heights, block.levels]).ravel()
    shears = [Curve("xy"[own.way], own.shears.repeat(2), steps) for own in responses]
    drifts = [Curve("xy"[own.way], (1000 * own.drifts).repeat(2), steps) for own in responses]
    drifts.append(Curve(note.say("Limit"), np.repeat(limits, 2), steps))
    charts = (
        chart(note, curves, (title, note.say("Level (m)")), (62, 55))
        for curves, title in ((shears, "V (kN)"), (drifts, "Δ (mm)"))
    )
    note.figure(note.say("Storey shear V and drift Δ. δ is the sway, and θ the second-order ratio."), *charts)
    add_checks(note, [check for own in responses for check in _worst_checks(result, own)])


def _worst_checks(result: BlockResult, response: Response) -> list[Check]:
    """The table has the other storeys. They are no detailing rules, though a member's ratio treats them so."""
    storeys = worst_of_each(check for storey in response.storey_checks for check in storey)
    standing = result.standing.get((response.rule.name, response.way), ())
    return [check._replace(detailing=False) for check in (*storeys, *standing)]
