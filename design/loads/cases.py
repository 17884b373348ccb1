"""Load cases, their combinations, and the degression of imposed loads."""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

import numpy as np

from design.loads.catalogue import Use
from design.model.plan import Array

STRUCTURE, WALLS, FINISHES = 0, 1, 2
# Snow is carried whole for the balance. Design takes only its excess: what it adds to the roof's imposed load.
SNOW, SNOW_EXCESS, IMPOSED = 3, 4, 5
GAMMA_G, GAMMA_Q = 1.35, 1.5
LEAST_FACTOR = GAMMA_G  # an ultimate effect over this is no less than its service one
# A floor counts towards degression when it brings this share of what the heaviest floor brings.
_COUNTED_FLOOR = 0.25


def degression_factor(floors: int) -> float:
    """The factor on the sum of imposed loads under this many floors (NF P 06-001)."""
    return 1 - 0.05 * (max(floors, 1) - 1) if floors <= 5 else (3 + floors) / (2 * floors)


def eurocode_degression(floors: int) -> float:
    """αn of EN 1991-1-1 6.3.1.2(11), with ψ0 = 0.7."""
    return (2 + (floors - 2) * 0.7) / floors if floors > 2 else 1.0


def ultimate(permanent: float, imposed: float) -> float:
    return GAMMA_G * permanent + GAMMA_Q * imposed


class ImposedCase(NamedTuple):
    use: Use
    storey: str


class Cases:
    """A load is a vector: three permanent cases, two for snow, then one imposed case for each use on each storey."""

    def __init__(self, imposed: Sequence[ImposedCase], degression: bool, code: str = "bael") -> None:
        self._factor = eurocode_degression if code == "ec2" else degression_factor
        self.imposed = tuple(dict.fromkeys(imposed))
        self.count = IMPOSED + len(self.imposed)
        self._index = {case: i for i, case in enumerate(self.imposed, IMPOSED)}
        storeys = list(dict.fromkeys(case.storey for case in self.imposed))
        self._reducible = np.zeros((self.count, len(storeys) + 1))
        for (use, storey), i in self._index.items():
            if degression and use.degression and use.imposed_kN_m2 > 0:
                self._reducible[i, storeys.index(storey)] = max(1 - use.unreduced_kN_m2 / use.imposed_kN_m2, 0.0)
        # Multiplying by this gives the three loads that design needs: with partitions, later permanent, imposed.
        self.staged = np.zeros((self.count, 3))
        self.staged[[STRUCTURE, WALLS], 0] = self.staged[FINISHES, 1] = self.staged[SNOW_EXCESS:, 2] = 1.0
        self._psi2 = [case.use.psi2 for case in self.imposed]

    def vector(self, structure: float = 0.0, walls: float = 0.0, finishes: float = 0.0) -> Array:
        values = np.zeros(self.count)
        values[STRUCTURE], values[WALLS], values[FINISHES] = structure, walls, finishes
        return values

    def imposed_vector(self, case: ImposedCase, load: float) -> Array:
        values = np.zeros(self.count)
        values[self._index[case]] = load
        return values

    def ultimate(self, load: Array) -> float:
        """With no degression."""
        return ultimate(permanent(load), variable(load))

    def lasting_share(self, load: Array) -> float:
        """The quasi-permanent load over the characteristic one."""
        dead, live = abs(permanent(load)), list(map(abs, load[IMPOSED:].tolist()))
        return float(dead + sum(map(mul, live, self._psi2))) / max(dead + sum(live), 1e-9)

    def degression(self, load: Array) -> tuple[int, float]:
        """How many floors count, and the variable load once reduced."""
        by_floor = (load @ self._reducible).tolist()
        least = max(_COUNTED_FLOOR * max(by_floor), 1e-9)
        counted = [own for own in by_floor if own > least]
        return len(counted), variable(load) - sum(counted) * (1 - self._factor(len(counted)))


def permanent(load: Array) -> float:
    return load.item(STRUCTURE) + load.item(WALLS) + load.item(FINISHES)


def imposed(load: Array) -> float:
    return sum(load.tolist()[IMPOSED:], 0.0)


def snow(load: Array) -> float:
    return float(load[SNOW])


def variable(load: Array) -> float:
    """Imposed load and snow, as design combines them."""
    return sum(load.tolist()[SNOW_EXCESS:], 0.0)


ULS = (np.array([GAMMA_G, GAMMA_G, 0.0]), np.array([0.0, 0.0, GAMMA_Q]))
SLS = (np.array([1.0, 1.0, 0.0]), np.array([0.0, 0.0, 1.0]))
FACTORS = ULS[0] + ULS[1]
