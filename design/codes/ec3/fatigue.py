"""The range of stress that a welded detail stands (EN 1993-1-9)."""

from design.model.check import Check

WELDED_ATTACHMENT = 71.0  # the detail's category, in MPa
_GAMMA_MF, _KNEE, _CUT_OFF = 1.15, 5e6, 1e8


def fatigue_strength(category: float, cycles: float) -> float:
    strength = category * (2e6 / min(cycles, _KNEE)) ** (1 / 3)
    return strength * (_KNEE / min(max(cycles, _KNEE), _CUT_OFF)) ** (1 / 5)


def fatigue(stress_range: float, cycles: float, category: float = WELDED_ATTACHMENT) -> Check:
    values, limit = {"category_MPa": category, "cycles": cycles}, fatigue_strength(category, cycles) / _GAMMA_MF
    return Check("Fatigue", "EN 1993-1-9 7.1, 8", "Δσ ≤ ΔσR(N)/γMf", values, stress_range, limit, "MPa")
