"""The lightest base plate, with its anchors, that takes a column's loads."""

from functools import lru_cache

from design.codes.ec3.bases import ANCHORS_MM2, THICKNESSES_MM, BaseLoad, BasePlate
from design.model.check import Check, all_hold
from design.model.profiles import Profile

_OUTSTANDS = (0.06, 0.08, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.4)
_ROOM = 3.0  # diameters of outstand for an anchor


@lru_cache(maxsize=1024)
def design_base(
    profile: Profile, fy: float, given: frozenset[BaseLoad], fcd: float, gamma: float
) -> tuple[BasePlate, list[Check]]:
    """The smallest in plan that passes, then the thinnest. If none does, the largest."""
    loads = sorted(given)
    for outstand in _OUTSTANDS:
        plates = [
            BasePlate(profile, fy, outstand, THICKNESSES_MM[-1], d) for d in ANCHORS_MM2 if _ROOM * d <= 1000 * outstand
        ]
        plate = next((plate for plate in plates if plate.anchors(loads).holds), plates[-1])
        if all_hold(checks := [plate.anchors(loads), *plate.checks(loads, fcd, gamma)]):
            thinner = (plate._replace(thickness_mm=t) for t in THICKNESSES_MM)
            plate = next(plate for plate in thinner if all_hold(plate.checks(loads, fcd, gamma)))
            checks[1:] = plate.checks(loads, fcd, gamma)
            break
    # A plate is chosen to just pass, so it says nothing of how hard its column works.
    return plate, [check._replace(detailing=True) for check in checks]
