"""The operating model's settings, beyond the life history. Each default is the simplest case."""

from typing import Any, Literal

from pydantic import ConfigDict

from sessf_widgets.methods.common import declared
from sessf_widgets.settings import FRACTION, TABLE, Settings, setting, tonnage
from sessf_widgets.spellings import AgeRange, Weights, YearRange
from sessf_widgets.stocks.number_table import TableText


def share(default: float | None, label: str, help: str, most: float = 1, **more: Any) -> Any:
    more = {"ge": 0, "le": 1} | more
    return setting(default, label, help, unit=FRACTION, slider=(0, most, 0.01), **more)


def standard_deviation(default: float | None, label: str, help: str) -> Any:
    return setting(default, label, help, slider=(0, 1, 0.01), ge=0, le=3)


def correlation(default: float | None, label: str, help: str) -> Any:
    return setting(default, label, help, slider=(0, 1, 0.05), ge=0, le=1)


def table(label: str, help: str) -> Any:
    return setting(None, label, help, unit=TABLE)


class StartSettings(Settings):
    model_config = ConfigDict(title="Starting point")

    start_depletion: float | None = setting(
        None,
        "Starting depletion",
        "Spawning biomass ÷ unfished.",
        unit=FRACTION,
        slider=(0.1, 0.9, 0.01),
        unset="Not set.",
        ge=0.02,
        le=1,
    )
    start_tac: float | None = tonnage(
        "Starting TAC",
        "In force as the rule starts. If not set, the stock's agreed or advised one, or the last catch.",
    )
    start_from: Literal["fitted", "history", "steady"] | None = setting(
        None,
        "Start from",
        "A fit to the stock's catch and index, its catch history alone, or a simulated past that ends near "
        "equilibrium. If not set, the first that its data allow.",
    )
    catch_years: YearRange | None = setting(
        None, "Catch years", "Those of the history to use. If not set, all of them."
    )
    mortality_cv: float = standard_deviation(
        0.2, "Doubt about M", "When M is given, its standard deviation in logs in a fit."
    )
    steepness_sd: float = standard_deviation(
        0.1, "Doubt about steepness", "In a fit, the SD of one that is given."
    )
    lead_in_catch: float | None = tonnage(
        "Lead-in catch", "A constant catch in the years before the rule starts."
    )
    lead_in_years: int = setting(35, "Lead-in years", "For how long it is taken.", ge=1, le=200)
    reference_years: YearRange | None = declared.reference_years(
        None, help="Tier 4's, within a catch history."
    )
    reference_depletion: float | None = setting(
        None,
        "Depletion in the reference years",
        "Tier 4 takes it to be the target, whatever it truly was.",
        unit=FRACTION,
        slider=(0.2, 0.9, 0.01),
        ge=0.02,
        le=1,
    )


class FleetSettings(Settings):
    """Those that a column of `fleets` can give for each fleet."""

    model_config = ConfigDict(title="Regions and fleets")

    retained: float = share(1.0, "Share retained", "The rest are discarded dead, at any size.", ge=0.01)
    retention_50: float = setting(
        0.0, "50% retention (cm)", "Smaller fish are discarded. At 0, size does not matter.", ge=0, le=3000
    )
    retention_spread: float = setting(
        1.0, "Spread of retention (cm)", "The logistic curve's δ; 0 is a knife edge.", ge=0, le=300
    )
    follow: float = share(
        0.0, "Allocation by biomass", "How much of a fleet's share of the TAC varies with its biomass."
    )
    follow_power: float = setting(1.0, "Allocation power", "The exponent ζ on that biomass.", ge=0, le=5)


class SpaceSettings(FleetSettings):
    model_config = ConfigDict(title="Regions and fleets")

    habitat: Weights = setting((1.0,), "Regions", "Each one's share of the unfished stock, as 2, 1, 1.")
    mixing: float = share(0.2, "Mixing", "The share of fish redistributed among the regions each year.")
    moving_ages: AgeRange | None = setting(None, "Ages that move", "As 1-5. If not set, all of them.")
    movement_table: TableText = table(
        "Movement",
        "In place of mixing: a table of from, to and yearly share, and optionally age and sex.",
    )
    fleets: TableText = table(
        "Fleets",
        "A table with a row for each, and columns such as region, share and selection_50. If not set, one "
        "in each region.",
    )
    selectivity_table: TableText = table(
        "Selectivity", "A table of length or age, with columns such as fleet 1 and survey 1, from 0 to 1."
    )
    retention_table: TableText = table(
        "Retention by year",
        "A table of year, optionally fleet, and retained, retention_50 or retention_spread.",
    )
    fleet_catches: TableText = table(
        "Past catches by fleet",
        "A table of year, fleet 1, fleet 2 and so on. It divides the stock's catches.",
    )
    fit_allocation: bool = setting(
        False, "Fit the allocation", "Share out each TAC as those past catches followed the biomass."
    )
    productivity: float = setting(
        1.0,
        "Productivity",
        "The true resilience of recruitment, over that assumed.",
        slider=(0.2, 2, 0.05),
        ge=0.05,
        le=10,
    )

    def unused(self) -> dict[str, str]:
        return super().unused() | self.unless(
            not self.movement_table, "`movement_table` is cleared", "mixing"
        )


class VariationSettings(Settings):
    model_config = ConfigDict(title="Further variation")

    regional_correlation: float = correlation(
        0.0, "Recruitment correlation", "That of the deviations in any two regions."
    )
    correlation_table: TableText = table(
        "Correlation by pair", "A table of region, other and correlation, for pairs that have their own."
    )
    recruitment_memory: float | None = setting(
        None,
        "Recruitment autocorrelation",
        "Between successive years. If not set, 0; or 0.4 in a fit.",
        slider=(0, 0.95, 0.05),
        ge=0,
        le=0.99,
    )
    recruitment_change: float = setting(
        0.0,
        "Change in recruitment",
        "Unnoticed, once the rule starts.",
        unit=FRACTION,
        slider=(-0.8, 0.5, 0.05),
        ge=-1,
        le=1,
    )
    episode_chance: float = share(
        0.0, "Episodic recruitment", "The probability that a year has the episodic σR."
    )
    episode_sigma: float = standard_deviation(1.0, "Episodic σR", "The SD of log recruitment in those years.")
    mortality_table: TableText = table(
        "Variation in M", "A table of its multiple, by any of year, age, region and sex."
    )
    growth_table: TableText = table(
        "Growth at age", "A table of age and length (cm), and optionally sex, cv and weight (kg)."
    )
    growth_sd: float = standard_deviation(0.0, "Variation in growth", "The SD of each year's log increments.")
    old_length_cv: float | None = share(
        None, "Length CV, oldest age", "If it differs from the youngest's.", 0.35, le=0.35
    )
    selectivity_sd: float = standard_deviation(
        0.0, "Variation in selectivity", "The SD of each year's logit deviations."
    )
    movement_sd: float = standard_deviation(
        0.0, "Variation in movement", "The SD of each year's log deviations."
    )
    smoothness: float = correlation(
        0.9,
        "Correlation by length or age",
        "That of adjacent classes' deviations in selectivity and movement.",
    )
    allocation_sd: float = standard_deviation(
        0.0, "Variation in allocation", "The SD of each fleet's log share of the TAC."
    )


class DataSettings(Settings):
    model_config = ConfigDict(title="Data and catch")

    cpue_cv: float | None = standard_deviation(
        None, "Error of CPUE", "The SD of log error, for each fleet and year. If not set, the fit's, or 0.1."
    )
    cpue_memory: float | None = correlation(
        None, "CPUE error autocorrelation", "Between successive years. If not set, the fit's, or 0."
    )
    unreported: float = share(
        0.0, "Unreported catch", "As a share of that reported, once the rule starts.", le=10
    )
    data_lag: int | None = setting(
        None,
        "Data lag (years)",
        "How many of the latest an assessment lacks. If not set, 0; or 1 with a post-assessment rule.",
        ge=0,
        le=5,
    )
    creep: float = share(0.0, "Catchability creep", "Its unnoticed yearly rise once the rule starts.", 0.05)
    cpue_power: float = setting(
        1.0,
        "Power of CPUE",
        "Below 1 is hyperstability: CPUE falls less than the stock.",
        slider=(0.2, 2, 0.05),
        gt=0,
        le=5,
    )
    catchability_sd: float = standard_deviation(
        0.0, "Variation in catchability", "The SD of log catchability."
    )
    catchability_memory: float = correlation(0.8, "Catchability autocorrelation", "Between successive years.")
    shortfall: float = share(0.0, "Shortfall", "The share of the TAC left uncaught.", 0.5)
    shortfall_sd: float = share(0.0, "Random shortfall", "The scale of a further, half-normal share.", 0.3)
    shortfall_years: int | None = setting(
        None, "Years of shortfall", "It stops after this many. If not set, it never does.", ge=1, le=200
    )
    shortfall_every: int = setting(1, "Shortfall every (years)", "At 3, only each third year.", ge=1, le=200)
    sample_size: int = setting(500, "Fish sampled", "Each year, for ages or lengths.", ge=10, le=1_000_000)
    ageing_cv: float = share(0.0, "Ageing error", "The CV of a read age.", 0.3)
    survey_cv: float = standard_deviation(
        0.2, "Error of surveys", "The SD of log observation error. Only your own rules read surveys."
    )
    surveys: TableText = table(
        "Further surveys",
        "A table with a row for each, and columns such as region, selection_50 and timing. Only your own "
        "rules read them.",
    )
