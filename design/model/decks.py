"""A slab cast on a profiled sheet."""

import math
from typing import NamedTuple

from design.model.settings import Settings
from design.model.steel_settings import Deck

# The mean thickness that keeps the top cool, by minutes of fire (EN 1994-1-2 D.4). Screed counts for this much.
_INSULATING = {0: 0.0, 30: 0.06, 60: 0.08, 90: 0.10, 120: 0.12}
_MOST_SCREED = 0.02
LEAST_TOPPING, LEAST_DEPTH = 0.05, 0.09
OVER_STUDS = 0.01


class DeckSlab(NamedTuple):
    name: str
    sheet: Deck
    h: float

    @classmethod
    def of(cls, settings: Settings, drawn: float | None = None) -> "DeckSlab":
        """As thick as it is stated or drawn. Otherwise the thinnest that suits fire and the studs."""
        given = settings.composite
        bare = cls(given.deck, settings.deck, settings.deck.depth_mm / 1000)
        topping = max(insulating_thickness(settings) - bare.mean_thickness, LEAST_TOPPING)
        least = max(bare.hp + topping, LEAST_DEPTH, given.stud_height_mm / 1000 + OVER_STUDS)
        stated = drawn or (given.slab_mm and given.slab_mm / 1000)
        return bare._replace(h=max(stated, bare.hp + 0.01) if stated else math.ceil(least * 100 - 1e-6) / 100)

    @property
    def hp(self) -> float:
        return self.sheet.depth_mm / 1000

    @property
    def hc(self) -> float:
        return self.h - self.hp

    @property
    def pitch(self) -> float:
        return self.sheet.pitch_mm / 1000

    @property
    def rib_share(self) -> float:
        return self.sheet.rib_mm / self.sheet.pitch_mm

    @property
    def dp(self) -> float:
        """From the top to the sheet's centroid."""
        return self.h - (self.sheet.centroid_mm or self.sheet.depth_mm / 2) / 1000

    @property
    def mean_thickness(self) -> float:
        return self.hc + self.hp * self.rib_share

    def weight_kN_m2(self, concrete_kN_m3: float) -> float:
        return self.mean_thickness * concrete_kN_m3 + self.sheet.weight_kN_m2


def insulating_thickness(settings: Settings) -> float:
    screed = min(settings.composite.screed_mm / 1000, _MOST_SCREED)
    return max(_INSULATING[settings.design.fire_minutes] - screed, 0.0)
