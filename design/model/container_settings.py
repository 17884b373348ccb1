"""The project file's table for shipping containers. Makers differ, and none of these sections is confirmed."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field, model_validator

from design.model.profiles import Profile
from design.model.steel_settings import Grade
from design.model.table import Table

BoxName = Literal["10ft", "10ft-hc", "20ft", "20ft-hc", "40ft", "40ft-hc"]
WIDTH = 2.438
MODULE = 3.067  # a 10 ft box and the gap that makes two of them as long as a 20 ft one
GAP = 0.076


class BoxType(NamedTuple):
    """A 10 ft box is taken as high as the others, as it is sold. `stacking_kN` is the test load on one post."""

    modules: int
    height: float
    tare_kg: float
    gross_kg: float
    stacking_kN: float

    @property
    def length(self) -> float:
        return round(self.modules * MODULE - GAP, 3)


BOX_TYPES: dict[BoxName, BoxType] = {
    "10ft": BoxType(1, 2.591, 1300, 10_160, 224),
    "10ft-hc": BoxType(1, 2.896, 1400, 10_160, 224),
    "20ft": BoxType(2, 2.591, 2200, 30_480, 848),
    "20ft-hc": BoxType(2, 2.896, 2350, 30_480, 848),
    "40ft": BoxType(4, 2.591, 3750, 30_480, 848),
    "40ft-hc": BoxType(4, 2.896, 3900, 30_480, 848),
}
Millimetres = Annotated[float, Field(ge=20, le=400)]
Thickness = Annotated[float, Field(ge=1, le=20)]


class Ratings(Table):
    tare_kg: float | None = Field(None, ge=500, le=10_000)
    gross_kg: float | None = Field(None, ge=2000, le=40_000)
    stacking_kN: float | None = Field(None, ge=50, le=2000)


class Pressing(Table):
    shape: Literal["channel", "box"] = "channel"
    h_mm: Millimetres = 122
    b_mm: Millimetres = 45
    t_mm: Thickness = 4

    @model_validator(mode="after")
    def _is_thin(self) -> "Pressing":
        if 4 * self.t_mm > min(self.h_mm, self.b_mm):
            raise ValueError("needs t_mm of a quarter of h_mm and b_mm at most")
        return self

    @property
    def profile(self) -> Profile:
        name, t = f"{self.shape} {self.h_mm:g} × {self.b_mm:g} × {self.t_mm:g}", self.t_mm / 1000
        return Profile(name, self.shape, self.h_mm / 1000, self.b_mm / 1000, t, t, 1.5 * t * (self.shape == "box"))


class TopRail(Pressing):
    shape: Literal["channel", "box"] = "box"
    h_mm: Millimetres = 60
    b_mm: Millimetres = 60
    t_mm: Thickness = 3


class BottomRail(Pressing):
    h_mm: Millimetres = 160
    b_mm: Millimetres = 39  # the mean of its two flanges
    t_mm: Thickness = 4.5


class CornerPost(Pressing):
    h_mm: Millimetres = 200
    b_mm: Millimetres = 90
    t_mm: Thickness = 6


class WallSheet(Table):
    """A wave has two flats and two slopes."""

    t_mm: Thickness = 1.6
    depth_mm: float = Field(36, ge=10, le=100)
    pitch_mm: float = Field(278, ge=100, le=600)
    flat_mm: float = Field(71, ge=20, le=250)

    @model_validator(mode="after")
    def _has_slopes(self) -> "WallSheet":
        if 2 * self.flat_mm > self.pitch_mm:
            raise ValueError("needs flat_mm of half of pitch_mm at most")
        return self


class RoofSheet(WallSheet):
    t_mm: Thickness = 2
    depth_mm: float = Field(20, ge=10, le=100)
    pitch_mm: float = Field(209, ge=100, le=600)
    flat_mm: float = Field(91, ge=20, le=250)


class ListedBox(Table):
    """`at` is a corner, in the model's coordinates. The box runs from it along `angle_deg`, and lies to the left."""

    type: BoxName
    at: tuple[Annotated[float, Field(ge=-1e8, le=1e8)], Annotated[float, Field(ge=-1e8, le=1e8)]]
    level: int = Field(0, ge=0, le=20)
    angle_deg: float = Field(0, ge=-360, le=360)


class ContainerSettings(Table):
    direction: Literal["cheaper", "x", "y"] = "cheaper"
    sizes_ft: Annotated[tuple[Literal[10, 20, 40], ...], Field(min_length=1)] = (10, 20, 40)
    least_clear_m: float = Field(2.4, ge=1.8, le=4)
    most_storeys: int = Field(4, ge=1, le=9)
    area_tolerance_percent: float = Field(25, ge=1, le=100)
    open_span_m: float = Field(6.2, ge=2, le=12.2)
    time_limit_s: float = Field(20, gt=0, le=3600)
    plinth_m: float = Field(0.3, ge=0.1, le=1)
    floor_mm: float = Field(50, ge=0, le=300)
    ceiling_mm: float = Field(100, ge=0, le=500)
    lining_mm: float = Field(75, ge=0, le=300)
    floor_finishes_kN_m2: float = Field(0.6, ge=0, le=10)
    roof_finishes_kN_m2: float = Field(1.0, ge=0, le=10)
    fy_MPa: Grade = 343
    test_factor: float = Field(1.5, ge=1, le=5)
    racking_share: float = Field(0.3, ge=0.05, le=1)
    behaviour: float = Field(1.5, ge=1, le=2)
    fatigue_cycles: float = Field(200_000, ge=1000, le=1e8)
    cross_spacing_mm: float = Field(300, ge=150, le=700)
    cross_member: Pressing = Pressing.model_construct()
    top_rail: TopRail = TopRail.model_construct()
    bottom_rail: BottomRail = BottomRail.model_construct()
    post: CornerPost = CornerPost.model_construct()
    wall: WallSheet = WallSheet.model_construct()
    roof: RoofSheet = RoofSheet.model_construct()
    types: dict[BoxName, Ratings] = Field(default_factory=dict)
    box: tuple[ListedBox, ...] = Field((), max_length=2000)

    @model_validator(mode="after")
    def _carries_something(self) -> "ContainerSettings":
        for name in (name for name in self.types if self.type_of(name).gross_kg <= self.type_of(name).tare_kg):
            raise ValueError(f"gives {name} a gross_kg that is not over its tare_kg")
        return self

    def type_of(self, name: BoxName) -> BoxType:
        own = self.types.get(name)
        return BOX_TYPES[name]._replace(**own.model_dump(exclude_none=True)) if own else BOX_TYPES[name]
