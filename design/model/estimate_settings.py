"""The project file's tables for the bill, the site, services, carbon and the programme."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, model_validator

from design.model.fittings import FixtureKind
from design.model.table import Table

Base = Literal[
    "outer_face", "inner_face", "basement_face", "light_wall", "floor", "ceiling", "room_edge", "balcony", "stair",
    "flat_roof", "roof_edge", "pitched_roof", "site", "spoil", "building",
]  # fmt: skip
Code = Annotated[str, Field(pattern=r"^[a-z0-9][a-z0-9_.+-]{0,39}$")]
Words = Annotated[str, Field(max_length=300)]


def _in_percent(value: float) -> float:
    if 0 < value < 1:
        raise ValueError(f"is {value:g}, but is in percent: write {value * 100:g}")
    return value


Percent = Annotated[float, Field(ge=0, le=100), AfterValidator(_in_percent)]


def _flattened(table: object) -> object:
    """TOML reads an unquoted concrete.beam as a table in a table."""
    if not isinstance(table, dict):
        return table
    inner = {f"{key}.{part}": v for key, own in table.items() if isinstance(own, dict) for part, v in own.items()}
    return {key: value for key, value in table.items() if not isinstance(value, dict)} | inner


class _ByCode(Table):
    @model_validator(mode="before")
    @classmethod
    def _with_dotted_codes(cls, data: object) -> object:
        return {key: _flattened(value) for key, value in data.items()} if isinstance(data, dict) else data


class Rule(Table):
    """A line of the bill: a `quantity`, or a `factor` on a measure of the model, in the `rooms` with these words."""

    code: Code
    per: Base | None = None
    factor: float = Field(1, ge=-1e6, le=1e6)
    rooms: tuple[str, ...] = ()
    quantity: float | None = Field(None, gt=0, le=1e9)
    description: Words = ""
    unit: Annotated[str, Field(max_length=12)] = ""
    lot: Words = "Other"
    price: float | None = Field(None, ge=0, le=1e12)

    @model_validator(mode="after")
    def _has_a_quantity(self) -> "Rule":
        if (self.per is None) == (self.quantity is None):
            raise ValueError("needs either quantity or per")
        if self.rooms and self.per not in ("floor", "ceiling", "room_edge"):
            raise ValueError('has rooms, which needs per = "floor", "ceiling" or "room_edge"')
        return self


class EstimateSettings(_ByCode):
    prices: str | None = None
    currency: Annotated[str, Field(pattern="^[A-Z]{3}$")] | None = None
    vat_percent: Percent = 19
    overheads_percent: Percent = 0
    profit_percent: Percent = 0
    contingency_percent: Percent = 0
    trades: bool = True
    leave_out: tuple[str, ...] = ()
    match: dict[str, str | int] = Field(default_factory=dict)
    line: tuple[Rule, ...] = Field((), max_length=2000)

    @property
    def mark_ups(self) -> dict[str, float]:
        return {name: getattr(self, f"{name}_percent") for name in ("overheads", "profit", "contingency")}


class Mix(Table):
    """For one m³."""

    cement_kg: float = Field(ge=0, le=800)
    sand_m3: float = Field(ge=0, le=1.5)
    gravel_m3: float = Field(0, ge=0, le=1.5)
    water_l: float = Field(175, ge=0, le=500)


class SiteSettings(Table):
    concrete: Mix = Mix.model_construct(set(), cement_kg=350, sand_m3=0.4, gravel_m3=0.8)
    blinding: Mix = Mix.model_construct(set(), cement_kg=150, sand_m3=0.4, gravel_m3=0.8)
    mortar: Mix = Mix.model_construct(set(), cement_kg=350, sand_m3=1.0, water_l=220)
    block_m: tuple[Annotated[float, Field(ge=0.05, le=1.5)], Annotated[float, Field(ge=0.03, le=1)]] = (0.4, 0.2)
    bag_kg: float = Field(50, ge=10, le=2000)
    waste_percent: Percent = 5
    truck_m3: float = Field(10, ge=1, le=40)
    truck_t: float = Field(15, ge=1, le=40)


class Appliance(Table):
    name: Words
    kW: float = Field(gt=0, le=5000)
    count: int = Field(1, ge=1, le=100_000)


class ServiceSettings(Table):
    counts: dict[FixtureKind, Annotated[int, Field(ge=0, le=100_000)]] = Field(default_factory=dict)
    watts: dict[FixtureKind, Annotated[float, Field(ge=0, le=50_000)]] = Field(default_factory=dict)
    appliance: tuple[Appliance, ...] = ()
    users: int | None = Field(None, ge=1, le=100_000)
    m2_per_user: float = Field(15, ge=1, le=200)
    va_per_m2: float = Field(30, ge=0, le=500)
    power_factor: float = Field(0.8, ge=0.5, le=1)
    simultaneity: float = Field(1, ge=0.1, le=1)
    spare_percent: Percent = 10
    generator: bool = True
    mains_head_m: float | None = Field(None, ge=0, le=200)
    pipe_m_per_fixture: float = Field(3, ge=0, le=50)
    drain_slope_percent: float = Field(3, ge=0.5, le=10)
    septic_tank: bool = True
    years_between_emptyings: float = Field(3, ge=0.5, le=10)
    sludge_l_per_year: float = Field(60, ge=20, le=300)


class CarbonSettings(_ByCode):
    factors: dict[str, Annotated[float, Field(ge=-1e4, le=1e6)]] = Field(default_factory=dict)


class ProgrammeSettings(_ByCode):
    crews: int | None = Field(None, ge=1, le=100)
    days_a_week: int = Field(6, ge=4, le=7)
    load_after_days: int = Field(7, ge=0, le=60)
    strike_after_days: int = Field(21, ge=0, le=90)
    outputs: dict[str, Annotated[float, Field(ge=0.001, le=1e6)]] = Field(default_factory=dict)
