"""How the parts of a box pass their load on."""

from collections.abc import Sequence

import numpy as np

from design.loadpath.loads import Loads, Route, Shed, gathered
from design.loads.cases import STRUCTURE, WALLS
from design.model.plan import XY, Array, Strip

_LUMP = 0.25


class SharedRoute(Route):
    """Fixed shares of all that it carries go to points or lines, each given by its two ends."""

    def __init__(self, shares: Sequence[tuple[str, XY, XY, float]]) -> None:
        self._shares, self.targets = shares, tuple(dict.fromkeys(share[0] for share in shares))

    def spread(self, own: Array) -> Loads:
        return Loads.points([self._shares[0][1]], own)

    def shed(self, loads: Loads) -> Shed:
        total = loads.total[None] / sum(share[3] for share in self._shares)
        return gathered(
            (name, Loads.uniform(np.array([a]), np.array([b]), total * share)) for name, a, b, share in self._shares
        )


class AcrossRoute(Route):
    """A floor or a roof spans between two rails. Its finishes, snow and imposed load lie where `weights` say."""

    def __init__(self, plan: Strip, rails: Sequence[str], weights: Sequence[float]) -> None:
        self._plan, self.targets = plan, tuple(rails)
        self._weights = np.array(weights if any(weights) else [1.0]) / (sum(weights) or 1.0)

    def spread(self, own: Array) -> Loads:
        values, count = np.outer(self._weights, own), len(self._weights)
        values[:, [STRUCTURE, WALLS]] = own[[STRUCTURE, WALLS]] / count
        points = np.linspace(self._plan.start, self._plan.end, count + 1)
        return Loads.uniform(points[:-1], points[1:], values)

    def shed(self, loads: Loads) -> Shed:
        right = np.subtract(self._plan.at(0.0, -self._plan.width / 2), self._plan.start)
        return {
            name: Loads.uniform(loads.start + side * right, loads.end + side * right, loads.values / 2)
            for name, side in zip(self.targets, (1, -1), strict=True)
        }


def _sags(loaded: Array, at: Array, span: float) -> Array:
    """Of a simple span, times 6·EI·L, indexed [load, place]."""
    low, high = np.minimum(loaded[:, None], at), span - np.maximum(loaded[:, None], at)
    return low * high * (span**2 - low**2 - high**2)


def reaction_shares(loaded: Array, supports: Array) -> Array:
    """Of a beam that is continuous over its supports, indexed [load, support]."""
    x, span, inner = (
        np.clip(loaded, supports[0], supports[-1]) - supports[0],
        float(np.ptp(supports)),
        supports[1:-1] - supports[0],
    )
    middle = np.linalg.solve(_sags(inner, inner, span), _sags(x, inner, span).T).T
    last = (loaded - supports[0] - middle @ inner) / span
    return np.column_stack([1 - last - middle.sum(axis=1), middle, last])


class RailRoute(Route):
    def __init__(self, line: Strip, posts: Sequence[tuple[str, XY]]) -> None:
        self.line, self._posts, self.targets = line, posts, tuple(name for name, _ in posts)
        self.supports = np.array([line.locate(at)[0] for _, at in posts])

    def spread(self, own: Array) -> Loads:
        return Loads.uniform(np.array([self.line.start]), np.array([self.line.end]), own[None])

    def shed(self, loads: Loads) -> Shed:
        points, values = loads.lumped(_LUMP)
        reactions = reaction_shares((points - self.line.start) @ self.line.direction, self.supports).T @ values
        return {name: Loads.points([at], load) for (name, at), load in zip(self._posts, reactions, strict=True)}
