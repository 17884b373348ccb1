"""The strut method for centred footings (DTU 13.12)."""

from design.codes.bael.materials import Strengths
from design.model.check import Check
from design.model.settings import Cracking

_CRACKING_INCREASE: dict[Cracking, float] = {"minor": 1.0, "harmful": 1.1, "very_harmful": 1.5}


def strut_steel(
    side: float, column_side: float, d: float, nu: float, strengths: Strengths, cracking: Cracking
) -> float:
    """The tie along one side of a footing."""
    return nu * max(side - column_side, 0.0) / (8 * d * strengths.fsu) * 10 * _CRACKING_INCREASE[cracking]


def rigidity(side: float, column_side: float, d: float) -> Check:
    values = {"B_m": side, "b_m": column_side}
    return Check("Rigidity", "DTU 13.12", "(B − b)/4 ≤ d", values, (side - column_side) / 4, d, "m")


def tie(
    side: float, column_side: float, d: float, nu: float, provided: float, strengths: Strengths, cracking: Cracking
) -> Check:
    needed = strut_steel(side, column_side, d, nu, strengths, cracking)
    factor = _CRACKING_INCREASE[cracking]
    values = {"Nu_kN": nu, "B_m": side, "b_m": column_side, "d_m": d, "k": factor}
    return Check("Bottom steel", "DTU 13.12", "k·Nu·(B − b)/(8·d·fsu) ≤ As", values, needed, provided, "cm²")
