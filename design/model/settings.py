"""Everything a project file can say. Unknown keys and impossible values are refused."""

from typing import Annotated, Literal

from pydantic import Field, StrictBool, model_validator

from design.model.container_settings import ContainerSettings
from design.model.estimate_settings import (
    CarbonSettings,
    EstimateSettings,
    ProgrammeSettings,
    ServiceSettings,
    SiteSettings,
)
from design.model.lateral_settings import LateralSettings, SeismicSettings, WindSettings
from design.model.steel_settings import CompositeSettings, Deck, Grade, ProfileName, SteelSettings, built_in_decks
from design.model.table import Table

Cracking = Literal["minor", "harmful", "very_harmful"]
Exposure = Literal["sheltered", "exposed", "buried", "aggressive"]
Family = Literal["concrete", "masonry", "steel", "timber", "other", "finish"]
System = Literal["solid", "hollow_block", "deck"]
JoistType = Literal["12+4", "16+4", "20+4", "25+5"]
Language = Literal["en", "fr"]
Option = Literal["concrete", "composite", "container"]
Role = Literal["slab", "beam", "column", "brace", "wall", "footing", "stair", "container", "load", "ignored"]
AreaLoad = Annotated[float, Field(ge=0, le=200)]
Strength = Annotated[float, Field(ge=0.3, le=30)]
Size = Annotated[float, Field(ge=0.1, le=20)]


class ProjectSettings(Table):
    name: str = ""
    lang: Language = "en"


class DesignSettings(Table):
    code: Literal["bael", "ec2"] = "bael"
    sizing: Literal["keep", "enlarge", "optimise"] = "enlarge"
    cracking: Cracking = "minor"
    exposure: Exposure = "sheltered"
    fire_minutes: Literal[0, 30, 60, 90, 120] = 60
    construction_joint: bool = False
    loaded_before_90_days: bool = True
    fc28_MPa: float = Field(25, ge=16, le=60)
    fe_MPa: float = Field(400, ge=400, le=500)
    link_fe_MPa: float = Field(400, ge=215, le=500)
    aggregate_mm: float = Field(25, ge=8, le=40)
    joint_spacing_m: float = Field(25, ge=5, le=200)

    @model_validator(mode="after")
    def _within_the_code(self) -> "DesignSettings":
        if self.code == "ec2" and self.fc28_MPa > 50:
            raise ValueError("has fc28_MPa over 50, and the rules of ec2 stop at C50/60")
        return self


class Ec2Settings(Table):
    """National choices, at their recommended values."""

    alpha_cc: float = Field(1.0, ge=0.8, le=1.0)
    gamma_c: float = Field(1.5, ge=1.2, le=2)
    gamma_s: float = Field(1.15, ge=1, le=1.5)
    cot_theta_max: float = Field(2.5, ge=1, le=2.5)
    crack_width_mm: float | None = Field(None, ge=0.05, le=0.5)
    creep: float = Field(2.0, ge=0.5, le=5)
    shrinkage: float = Field(0.0004, ge=0, le=0.001)


class SurfaceLoads(Table):
    finishes_kN_m2: AreaLoad | None = None
    imposed_kN_m2: AreaLoad | None = None


class LoadSettings(Table):
    degression: bool = True
    default_use: str | None = None
    floor: SurfaceLoads = SurfaceLoads.model_construct()
    roof: SurfaceLoads = SurfaceLoads.model_construct()


class SlabSettings(Table):
    system: System = "solid"
    joists: JoistType | None = None
    rib_width_m: float = Field(0.12, ge=0.1, le=0.2)
    rib_spacing_m: float = Field(0.65, ge=0.4, le=0.8)


class SnowSettings(Table):
    ground_kN_m2: float = Field(0, ge=0, le=30)
    exposure_factor: float = Field(1, ge=0.8, le=1.25)


class MasonrySettings(Table):
    fk_MPa: Strength | None = None
    gamma_m: float = Field(2.5, ge=1.5, le=4)


class FrameSettings(Table):
    propose: bool = False
    max_span_m: float = Field(5, ge=2.5, le=9)
    tie_beams: bool = False


class SoilSettings(Table):
    allowable_kN_m2: float = Field(200, ge=20, le=5000)
    depth_m: float = Field(1.2, ge=0.3, le=10)
    ground_level_m: float | None = Field(None, ge=-1000, le=9000)
    phi_deg: float | None = Field(None, ge=0, le=45)
    cohesion_kN_m2: float = Field(0, ge=0, le=500)
    unit_weight_kN_m3: float = Field(20, ge=12, le=24)
    safety_factor: float = Field(3, ge=2, le=5)
    water_depth_m: float | None = Field(None, ge=0, le=200)
    modulus_MPa: float | None = Field(None, ge=0.5, le=50_000)
    surcharge_kN_m2: AreaLoad = 10
    earth_pressure: Literal["active", "at_rest"] = "active"

    @model_validator(mode="after")
    def _has_strength(self) -> "SoilSettings":
        if self.phi_deg is None and self.cohesion_kN_m2:
            raise ValueError("gives cohesion_kN_m2 with no phi_deg. For an undrained clay, write phi_deg = 0")
        if self.phi_deg is not None and self.phi_deg < 5 and not self.cohesion_kN_m2:
            raise ValueError("has neither friction nor cohesion. Give phi_deg in degrees, or cohesion_kN_m2")
        return self

    @property
    def bears_by_formula(self) -> bool:
        return self.phi_deg is not None and "allowable_kN_m2" not in self.model_fields_set


class ModelSettings(Table):
    gap_m: float = Field(0.1, ge=0.005, le=0.5)

    @property
    def widest_gap(self) -> float:
        """Buildings are drawn to round figures, so a gap of just `gap_m` must not be left to rounding."""
        return self.gap_m + 1e-4


class MaterialEntry(Table):
    """A material, and the words in a name that point to it."""

    words: tuple[str, ...] = ()
    family: Family | None = None
    unit_weight_kN_m3: float | None = Field(None, ge=0, le=200)
    fk_MPa: Strength | None = None


class UseEntry(SurfaceLoads):
    """A use of floors, and the words in a room's name that point to it."""

    words: tuple[str, ...] = ()
    degression: bool | None = None
    unreduced_kN_m2: AreaLoad | None = None
    psi2: float | None = Field(None, ge=0, le=1)
    wheel_kN: AreaLoad | None = None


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
    system: System | None = None
    joists: JoistType | None = None
    on_ground: bool | None = None
    cracking: Cracking | None = None
    exposure: Exposure | None = None
    footing_m: tuple[Size, Size, Size] | None = None
    profile: ProfileName | None = None
    fy_MPa: Grade | None = None
    studs: StrictBool | Annotated[int, Field(ge=0, le=2000)] | None = None

    @model_validator(mode="after")
    def _selects_and_changes(self) -> "Override":
        if not self.model_fields_set & SELECTORS:
            raise ValueError("needs one of guid, name, storey or select")
        if not self.model_fields_set - SELECTORS:
            raise ValueError("selects elements but changes nothing")
        return self


SELECTORS = frozenset({"guid", "name", "storey", "select"})


class Settings(Table):
    """The content of a project file. `Settings()` holds the defaults; tables may be given as dicts."""

    format: Literal[1] = 1
    project: ProjectSettings = ProjectSettings.model_construct()
    design: DesignSettings = DesignSettings.model_construct()
    ec2: Ec2Settings = Ec2Settings.model_construct()
    loads: LoadSettings = LoadSettings.model_construct()
    slabs: SlabSettings = SlabSettings.model_construct()
    snow: SnowSettings = SnowSettings.model_construct()
    seismic: SeismicSettings | None = None
    wind: WindSettings | None = None
    lateral: LateralSettings = LateralSettings.model_construct()
    steel: SteelSettings = SteelSettings.model_construct()
    composite: CompositeSettings = CompositeSettings.model_construct()
    container: ContainerSettings = ContainerSettings.model_construct()
    masonry: MasonrySettings = MasonrySettings.model_construct()
    frame: FrameSettings = FrameSettings.model_construct()
    soil: SoilSettings = SoilSettings.model_construct()
    model: ModelSettings = ModelSettings.model_construct()
    estimate: EstimateSettings = EstimateSettings.model_construct()
    site: SiteSettings = SiteSettings.model_construct()
    services: ServiceSettings = ServiceSettings.model_construct()
    carbon: CarbonSettings = CarbonSettings.model_construct()
    programme: ProgrammeSettings = ProgrammeSettings.model_construct()
    materials: dict[str, MaterialEntry] = Field(default_factory=dict)
    uses: dict[str, UseEntry] = Field(default_factory=dict)
    decks: dict[str, Deck] = Field(default_factory=dict)
    override: tuple[Override, ...] = ()

    @model_validator(mode="after")
    def _names_a_deck(self) -> "Settings":
        if "composite" in self.model_fields_set and self.composite.deck not in (known := built_in_decks() | self.decks):
            raise ValueError(f"composite.deck is {self.composite.deck[:40]!r}, which is not one of: {', '.join(known)}")
        return self

    @property
    def deck(self) -> Deck:
        return (built_in_decks() | self.decks)[self.composite.deck]
