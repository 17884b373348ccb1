"""The moments that a beam brings to its columns, by the subframe of one joint with all far ends fixed."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from design.analysis.continuous import Envelope, Span
from design.concrete.context import MODULAR_RATIO, Context
from design.loadpath.beam_route import Run
from design.loads.cases import ULS
from design.model.check import Lean
from design.model.members import Beam, Column
from design.model.plan import Array

# Halving a beam's stiffness allows for its far end turning, and is exact for a single bay.
_FAR_END = 0.5
_CLAMPED_SHARE = 0.25  # of a span, over which the moment at a clamped end dies out


def fixed_end(span: Span, end: int) -> Array:
    """The hogging moment at one end when it is held, by stage."""
    if span.root:
        return -span.moment[-1 if end else 0]
    rotations = span.end_rotations
    return (2 * rotations[end] - rotations[1 - end]) * span.inertia / (3 * span.length)


@lru_cache(maxsize=4096)
def _tipping(span: Span, end: int) -> tuple[float, float]:
    """The least and the most that one span turns a joint by, ultimate."""
    moments = fixed_end(span, end) * (-1 if end else 1)
    lasting, passing = float(moments @ ULS[0]), float(moments @ ULS[1])
    return lasting + min(passing, 0.0), lasting + max(passing, 0.0)


def _stiffness(beam: Beam, run: Run, span: Span) -> float:
    piece = beam.piece_over(run.start + span.start, run.start + span.start + span.length)
    inertia = MODULAR_RATIO * beam.steel.profile.y.inertia if beam.steel else piece.b * piece.h**3 / 12
    return 0.0 if span.root else _FAR_END * inertia / span.length


def joint_leans(
    beam: Beam, run: Run, spans: Sequence[Span], bedded: bool, context: Context
) -> tuple[list[Lean], dict[int, float]]:
    """Also gives the hogging moment at each end of the run that a column holds.

    A beam on one support, and `bedded` on no other, gives its moment to that support, whatever it is.
    """
    leans, ends, way, alone = [], {}, beam.legs[0].direction, len(run.rests) == 1 and not bedded
    for joint, rest in enumerate(run.rests, int(spans[0].root == "right")):
        column = context.path.members.get(rest.target)
        cast_in = isinstance(column, Column) and column.material == beam.material == "concrete"
        welded = isinstance(column, Column) and column.steel and beam.steel and context.settings.steel.joints == "rigid"
        if not (cast_in or welded or alone):
            continue
        sides = [(spans[i], end) for i, end in ((joint - 1, 1), (joint, 0)) if 0 <= i < len(spans)]
        low, high = map(sum, zip(*(_tipping(span, end) for span, end in sides), strict=True))
        own = sum(_stiffness(beam, run, span) for span, _ in sides)
        leans.append(Lean(rest.target, beam.at(rest.at), beam.top, way, low, high, own))
        if isinstance(column, Column) and len(sides) == 1 and own:
            columns = context.joint_stiffness(column, way)
            ends[sides[0][1]] = max(-low, high, 0.0) * columns / (columns + own)
    return leans, ends


def clamped(envelope: Envelope, span: Span, end: int, moment: float, factors: tuple[Array, Array]) -> Envelope:
    """An end span's envelope, widened to hold the moment of its column. The span keeps that of a pinned end."""
    away = (span.length - span.x if end else span.x) / span.length
    shear = np.abs(span.shear @ (factors[0] + factors[1])) * (away < 0.5)
    hogging = moment * np.maximum(1 - away / _CLAMPED_SHARE, 0.0)
    return Envelope(envelope.sagging, np.maximum(envelope.hogging, hogging), np.maximum(envelope.shear, shear))
