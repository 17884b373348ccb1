"""Snow on a roof (EN 1991-1-3, 5.3), and how it combines with the roof's imposed load."""

import math

from design.model.settings import SnowSettings

_WITH_IMPOSED, _IMPOSED_WITH_SNOW = 0.5, 0.7


def roof_snow(settings: SnowSettings, slope_cos: float) -> float:
    """Per m² of plan: 0.8 of the ground load up to 30°, and none past 60°."""
    slope = math.degrees(math.acos(min(slope_cos, 1.0)))
    return 0.8 * min(max((60 - slope) / 30, 0.0), 1.0) * settings.exposure_factor * settings.ground_kN_m2


def drifted_snow(settings: SnowSettings, step: float, width: float) -> float:
    """At its deepest, against a step between two flat roofs that are this wide together (5.3.6)."""
    shape = min(width / (2 * step), 2 * step / settings.ground_kN_m2, 4.0)
    return max(shape, 0.8) * settings.exposure_factor * settings.ground_kN_m2


def snow_excess(snow: float, imposed: float, walked_on: bool) -> float:
    """What snow adds to the imposed load in the worse combination. Upkeep of a roof is not combined with snow."""
    if walked_on:
        return max(_WITH_IMPOSED * snow, snow - (1 - _IMPOSED_WITH_SNOW) * imposed)
    return max(snow - imposed, 0.0)
