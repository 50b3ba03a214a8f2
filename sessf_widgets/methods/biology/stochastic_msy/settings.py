"""The settings of the stochastic MSY. The defaults are an illustrative tuna, and reproduce no assessment."""

from typing import Any, NamedTuple

from pydantic import ConfigDict, field_validator

from sessf_widgets import homes
from sessf_widgets.methods.common import declared
from sessf_widgets.settings import ASSUMED, FRACTION, TABLE, Settings, random_seed, setting
from sessf_widgets.spellings import LARGEST, AgeRange, AtAge, Weights, parse_at_age
from sessf_widgets.stocks.number_table import TableText

MAX_FLEETS = 12


class Fleet(NamedTuple):
    name: str
    season: int
    selectivity: tuple[tuple[int, float], ...]


def parse_fleets(text: str) -> tuple[Fleet, ...]:
    fleets = []
    for part in filter(str.strip, text.replace("\n", ";").split(";")):
        name, season, curve, *_ = (*(piece.strip() for piece in part.split(",", 2)), "", "")
        if season not in ("1", "2") or not name:
            raise ValueError(
                "give each fleet a name, a season of 1 or 2 and its selectivity at some ages, as Longline, "
                "2, 3=0 8=1"
            )
        fleets.append(Fleet(name, int(season), parse_at_age(curve)))
    if not 0 < len({fleet.name for fleet in fleets}) == len(fleets) <= MAX_FLEETS:
        raise ValueError(f"give 1 to {MAX_FLEETS} fleets with different names, and semicolons between them")
    return tuple(fleets)


def _at_age(label: str, unit: str, *pairs: tuple[int, float]) -> Any:
    return setting(pairs, label, f"{unit} at some ages, with straight lines between.", unset=ASSUMED)


class StockSettings(Settings):
    model_config = ConfigDict(title="Stock and fleets")

    steepness: float = setting(
        0.7,
        "Steepness, h",
        "Recruitment at 20% of the stock.",
        unit=FRACTION,
        slider=(0.3, 1, 0.01),
        ge=0.21,
        le=1,
        home=homes.BIOLOGY,
    )
    unfished_biomass: float = setting(
        1e6,
        "Unfished spawning biomass",
        "It sets the scale of each yield.",
        unit="t",
        unset=ASSUMED,
        gt=0,
        le=LARGEST,
    )
    max_age: int = setting(30, "Oldest age", "It holds all older fish too.", ge=2, le=200)
    mortality_at_age: AtAge = _at_age(
        "Natural mortality", "The yearly rate", (0, 0.45), (4, 0.15), (10, 0.085), (25, 0.085), (30, 0.43)
    )
    weight_at_age: AtAge = _at_age(
        "Weight",
        "Kilograms",
        (0, 0.5),
        (1, 3.0),
        (2, 10.0),
        (4, 27.0),
        (8, 66.0),
        (12, 93.0),
        (20, 118.0),
        (30, 126.0),
    )
    maturity_at_age: AtAge = _at_age("Maturity", "The share mature", (9, 0.0), (10, 1.0))
    fecundity_power: float = setting(
        1.0, "Fecundity exponent, κ", "Spawning goes as weight to this power.", ge=0.5, le=2
    )
    fleets: str = setting(
        "Surface, 1, 1=0 2=0.6 3=1 4=0.6 6=0; Longline, 2, 2=0 4=0.7 7=1 12=0.7 20=0.4; Spawning ground, "
        "1, 8=0 14=1",
        "Fleets",
        "Each one's name, season, and selectivity at some ages, with semicolons between fleets.",
        unset=ASSUMED,
    )

    @field_validator("fleets")
    @classmethod
    def _can_be_read(cls, text: str) -> str:
        parse_fleets(text)
        return text


class StochasticMsySettings(StockSettings):
    model_config = ConfigDict(title="Stochastic MSY")
    table = "stochastic-msy"

    allocation: Weights = setting(
        (40.0, 50.0, 10.0), "Allocation", "Each fleet's share of the catch, in any unit."
    )
    sigma_r: float = setting(
        0.6,
        "Recruitment variation, σR",
        "Its standard deviation in logs.",
        slider=(0, 1.2, 0.05),
        ge=0,
        le=2,
        home=homes.BIOLOGY,
    )
    risk: float = setting(
        0.3,
        "Risk level",
        "The accepted chance of ending below the limit.",
        unit=FRACTION,
        slider=(0.02, 0.5, 0.01),
        ge=0.001,
        lt=1,
    )
    limit_depletion: float = declared.limit_depletion(
        0.2, help="As a share of unfished.", slider=(0.05, 0.5, 0.01), ge=0.001
    )
    spr: float = setting(
        0.35,
        "Target SPR",
        "Spawning per recruit, as a share of unfished.",
        unit=FRACTION,
        slider=(0.1, 0.7, 0.01),
        ge=0.01,
        lt=1,
    )
    rate_ages: AgeRange = setting(
        (2, 15), "Ages of the mean rate", "The harvest rate is summarised over these."
    )
    current_harvest_rate: float | None = setting(
        None,
        "Current harvest rate",
        "From an assessment, as a mean over those ages.",
        unit=FRACTION,
        ge=0,
        le=1,
    )
    years: int = setting(500, "Years", "How long each run lasts, from unfished.", ge=100, le=100_000)
    runs: int = setting(1000, "Runs", "How many projections are simulated.", ge=50, le=100_000)
    grid: TableText = setting(
        None,
        "Grid of parameters",
        "A table with a row for each set, and any of: steepness, sigma_r, unfished_biomass, "
        "current_harvest_rate, M at an age (as M10) and weight.",
        unit=TABLE,
    )
    seed: int = random_seed("The same seed gives the same projections.")
