"""Everything a project file can say. Unknown keys and impossible values are refused."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

Cracking = Literal["minor", "harmful", "very_harmful"]
Exposure = Literal["sheltered", "exposed", "buried", "aggressive"]
Family = Literal["concrete", "masonry", "steel", "timber", "other", "finish"]
Role = Literal["slab", "beam", "column", "wall", "footing", "stair", "load", "ignored"]
AreaLoad = Annotated[float, Field(ge=0, le=200)]
Size = Annotated[float, Field(ge=0.1, le=20)]


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class ProjectSettings(_Table):
    name: str = ""


class DesignSettings(_Table):
    code: Literal["bael"] = "bael"
    sizing: Literal["keep"] = "keep"
    cracking: Cracking = "minor"
    exposure: Exposure = "sheltered"
    fire_minutes: Literal[0, 30, 60, 90, 120] = 60
    construction_joint: bool = False
    loaded_before_90_days: bool = True
    fc28_MPa: float = Field(25, ge=16, le=60)
    fe_MPa: float = Field(400, ge=400, le=500)
    link_fe_MPa: float = Field(400, ge=215, le=500)
    aggregate_mm: float = Field(25, ge=8, le=40)


class SurfaceLoads(_Table):
    finishes_kN_m2: AreaLoad | None = None
    imposed_kN_m2: AreaLoad | None = None


class LoadSettings(_Table):
    degression: bool = True
    default_use: str | None = None
    floor: SurfaceLoads = SurfaceLoads.model_construct()
    roof: SurfaceLoads = SurfaceLoads.model_construct()


class SlabSettings(_Table):
    system: Literal["solid"] = "solid"


class SoilSettings(_Table):
    allowable_kN_m2: float = Field(200, ge=20, le=5000)
    depth_m: float = Field(1.2, ge=0.3, le=10)
    ground_level_m: float | None = Field(None, ge=-1000, le=9000)


class ModelSettings(_Table):
    gap_m: float = Field(0.1, ge=0.005, le=0.5)


class EstimateSettings(_Table):
    prices: str | None = None
    vat_percent: float = Field(19, ge=0, le=100)

    @field_validator("vat_percent")
    @classmethod
    def _in_percent(cls, value: float) -> float:
        if 0 < value < 1:
            raise ValueError(f"is {value:g}, but is in percent: write {value * 100:g}")
        return value


class MaterialEntry(_Table):
    """A material, and the words in a name that point to it."""

    words: tuple[str, ...] = ()
    family: Family | None = None
    unit_weight_kN_m3: float | None = Field(None, ge=0, le=200)


class UseEntry(SurfaceLoads):
    """A use of floors, and the words in a room's name that point to it."""

    words: tuple[str, ...] = ()
    degression: bool | None = None
    unreduced_kN_m2: AreaLoad | None = None


class Override(SurfaceLoads):
    """Replaces guesses on the elements that match every selector given."""

    guid: str | tuple[str, ...] | None = None
    name: str | None = None
    storey: str | None = None
    select: str | None = None

    role: Role | None = None
    material: str | None = None
    use: str | None = None
    bearing: bool | None = None
    span: Literal["x", "y", "short", "long"] | None = None
    on_ground: bool | None = None
    cracking: Cracking | None = None
    exposure: Exposure | None = None
    footing_m: tuple[Size, Size, Size] | None = None

    @model_validator(mode="after")
    def _selects_and_changes(self) -> "Override":
        if not self.model_fields_set & SELECTORS:
            raise ValueError("needs one of guid, name, storey or select")
        if not self.model_fields_set - SELECTORS:
            raise ValueError("selects elements but changes nothing")
        return self


SELECTORS = frozenset({"guid", "name", "storey", "select"})


class Settings(_Table):
    """The content of a project file. `Settings()` holds the defaults; tables may be given as dicts."""

    format: Literal[1] = 1
    project: ProjectSettings = ProjectSettings.model_construct()
    design: DesignSettings = DesignSettings.model_construct()
    loads: LoadSettings = LoadSettings.model_construct()
    slabs: SlabSettings = SlabSettings.model_construct()
    soil: SoilSettings = SoilSettings.model_construct()
    model: ModelSettings = ModelSettings.model_construct()
    estimate: EstimateSettings = EstimateSettings.model_construct()
    materials: dict[str, MaterialEntry] = {}
    uses: dict[str, UseEntry] = {}
    override: tuple[Override, ...] = ()
