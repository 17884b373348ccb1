"""The deflection of a plate: its elastic shape, with the cracking and creep that the code gives a strip of it."""

from typing import NamedTuple

import numpy as np

from design.analysis.mesh import Mesh
from design.codes.interface import ServiceMoments
from design.concrete.sections import Moments, Rules, Stiffness
from design.model.check import Check
from design.model.plan import Array
from design.model.section import Section


class Sag(NamedTuple):
    """At the worst place. `elastic` is the deflection times the plate's rigidity, and `shares` split it by stage."""

    span: float
    elastic: float
    shares: tuple[float, float, float]

    def stiffness(self, moments: Moments, rules: Rules, factor: float = 1.0) -> Stiffness:
        """For the strip that carries these moments. `factor` is on the load."""
        moment = max(moments.service, 0.1)
        stages = ServiceMoments(*(moment * share for share in self.shares))
        shape = factor * self.elastic / (moment * self.span**2 / 10)

        def check(section: Section, steel: float) -> Check:
            found = rules.code.deflection(section, self.span, steel, stages, False)
            formula = f"k·({found.formula.replace(' ≤', ') ≤', 1)}, k being the plate's elastic sag over the strip's"
            return found._replace(demand=found.demand * shape, formula=formula, values={**found.values, "k": shape})

        return check


def worst_sag(mesh: Mesh, nodes: np.ndarray, staged: Array, distances: Array, rigidity: float) -> tuple[int, Sag]:
    """Of the low points among some nodes. `staged` deflections add up, and a span is twice the way to a support."""
    total, highest = staged.sum(axis=1), np.full(len(staged), -np.inf)
    triangles = mesh.triangles[np.isin(mesh.triangles, nodes).all(axis=1)]
    for corner in triangles.T:
        np.maximum.at(highest, corner, total[triangles].max(axis=1))
    spans = np.maximum(2 * distances, 1.0)
    low = nodes[total[nodes] >= highest[nodes]]
    node = int(low[(total[low] / np.minimum(spans[low], 2.5 + spans[low] / 2)).argmax()])
    whole = max(float(total[node]), 1e-12)
    first, second, _ = np.maximum.accumulate(np.clip(np.cumsum(staged[node]) / whole, 0.0, 1.0)).tolist()
    return node, Sag(float(spans[node]), whole * rigidity, (first, second, 1.0))
