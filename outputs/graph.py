"""The load path as a plain networkx graph, in the model's own coordinates."""

import io
from collections import Counter

import networkx as nx
import numpy as np

from design.loadpath.loads import GROUND
from design.loads.cases import IMPOSED, Cases, imposed, permanent, snow
from design.model.findings import in_model
from design.model.plan import Array
from design.study import Outcome
from outputs.text import printable


def _by_case(load: Array, cases: Cases) -> dict[str, float]:
    parts = dict(zip(("G_structure_kN", "G_walls_kN", "G_finishes_kN"), load.tolist(), strict=False))
    by_use: Counter[str] = Counter()
    for case, value in zip(cases.imposed, load[IMPOSED:].tolist(), strict=True):
        by_use[f"Q_{printable(case.use.name)}_kN"] += value
    return {"G_kN": permanent(load), "Q_kN": imposed(load), "S_kN": snow(load), **parts, **by_use}


def load_graph(outcome: Outcome) -> "nx.DiGraph[str]":
    path, frame = outcome.path, outcome.building.frame
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_node(GROUND, kind=GROUND)
    for name, member in path.members.items():
        x, y = frame.to_model(*member.footprint.centroid.coords[0])
        words = {
            "kind": member.kind,
            "name": member.name,
            "storey": member.storey,
            "guids": " ".join(in_model(member.guids)),
        }
        labels = {key: printable(text) for key, text in words.items()} | {"status": outcome.designs[name].status}
        graph.add_node(name, **labels, x_m=x, y_m=y, z_m=float(member.top), **_by_case(path.totals[name], path.cases))
    edges = ((source, *edge) for source, targets in path.passed.items() for edge in targets.items())
    for source, target, loads in edges:
        weights = np.abs(loads.values).sum(axis=1) + 1e-12
        x, y = frame.to_model(*(weights @ loads.centres / weights.sum()).tolist())
        graph.add_edge(source, target, x_m=x, y_m=y, **_by_case(loads.total, path.cases))
    return graph


def graphml(outcome: Outcome) -> bytes:
    buffer = io.BytesIO()
    nx.write_graphml(load_graph(outcome), buffer)
    return buffer.getvalue()
