"""The test loads of ISO 1496-1 as design resistances. They are proof loads on a whole box, so each is reduced."""

from design.model.boxes import Face
from design.model.check import Check
from design.model.container_settings import BoxType

CLAUSE = "ISO 1496-1"
_RACKING_KN = 75.0, 150.0  # along a side, and across an end
_NARROWEST_PIER, _MOST_CUT = 1.22, 0.5
_WHEEL_KN, _CASTING_PULL_KN, _CASTING_SHEAR_KN = 26.8, 250.0, 150.0
_WALL_SHARES = 0.6, 0.4  # of the payload, on a side and on an end


def racking_resistance(face: Face, is_end: bool, share: float) -> float:
    """Of the sheet that is left. Narrow piers count for nothing, and nor does a wall that is over half cut."""
    counted = sum(pier for pier in face.piers if pier >= _NARROWEST_PIER) * (face.cut_share <= _MOST_CUT)
    return share * _RACKING_KN[is_end] * counted / face.length


def _rated(name: str, what: str, demand: float, test: float, factor: float, unit: str = "kN") -> Check:
    return Check(name, CLAUSE, f"{what} ≤ test load/γ", {"test": test, "gamma": factor}, demand, test / factor, unit)


def stacking(from_above: float, box: BoxType, factor: float) -> Check:
    return _rated("Stacking on the casting", "NEd from above", from_above, box.stacking_kN, factor)


def casting(pull: float, shear: float, factor: float) -> Check:
    ratio = factor * (pull / _CASTING_PULL_KN + shear / _CASTING_SHEAR_KN)
    formula = f"γ·(T/{_CASTING_PULL_KN:g} + V/{_CASTING_SHEAR_KN:g}) ≤ 1"
    return Check("Casting in tension and shear", CLAUSE, formula, {"T_kN": pull, "V_kN": shear}, ratio, 1.0, "")


def floor_rating(load: float, box: BoxType, factor: float) -> Check:
    """A box is tested with twice its gross weight, less its tare, on its floor."""
    return _rated("Floor rating", "ultimate load on it", load, (2 * box.gross_kg - box.tare_kg) / 100, factor)


def wheel(load: float, factor: float) -> Check:
    return _rated("Point load on the plywood", "QEd", load, _WHEEL_KN, factor)


def wall_pressure(pressure: float, box: BoxType, is_end: bool, area: float, factor: float) -> Check:
    test = _WALL_SHARES[is_end] * max(box.gross_kg - box.tare_kg, 0.0) / 100 / area
    return _rated("Pressure on the wall", "wEd", pressure, test, factor, "kN/m²")
