"""The settings of the logbook methods. Each default is the report's value, where it has one."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.fmsy import MortalitySettings
from sessf_widgets.methods.catch_rates.tier4.settings import ReferenceYears
from sessf_widgets.methods.common import declared
from sessf_widgets.settings import ASSUMED, FRACTION, Settings, level, random_seed, setting
from sessf_widgets.spellings import FIRST_YEAR, LAST_YEAR, Amounts, Limits, Names, YearRange, parse_names

MAX_DRAWS, MAX_TERMS = 50_000, 30
LEAST_POWER, MOST_POWER = 1.1, 1.95


def _parse_terms(value: Any) -> tuple[str, ...]:
    """Lower case, with the year first and an interaction as 'zone:month'."""
    written = parse_names(value.replace("+", ",") if isinstance(value, str) else value)
    terms = (":".join(dict.fromkeys(map(_factor_name, re.split("[:*×]", term)))) for term in written)
    distinct = {frozenset(term.split(":")): term for term in ("year", *terms)}
    if len(distinct) > MAX_TERMS:
        raise ValueError(f"give at most {MAX_TERMS} factors and interactions")
    return tuple(distinct.values()) if written else ()


def _factor_name(text: str) -> str:
    name = "-".join(re.findall(r"[^\W_]+", text.casefold()))
    return "daynight" if name == "day-night" else name


class FilterSettings(Settings):
    model_config = ConfigDict(title="Shots to use")

    shot_years: YearRange | None = setting(None, "Years", "The first and last year to use, as 2005-2020.")
    depths: Limits | None = setting(None, "Depths (m)", "The least and the greatest depth to use, as 50-400.")
    zones: Names = setting((), "Zones", "The zones to use, with commas between. If not set, all.")
    gears: Names = setting((), "Gears", "The gears to use, with commas between. If not set, all.")
    vessel_years: int = setting(
        1,
        "Least years of a vessel",
        "Leave out vessels that caught the fish in fewer years than this.",
        slider=(1, 10, 1),
        ge=1,
        le=100,
    )


class StandardiseSettings(FilterSettings):
    model_config = ConfigDict(title="Standardisation")
    table = "standardise"

    factors: Annotated[tuple[str, ...], BeforeValidator(_parse_terms)] = setting(
        (),
        "Factors",
        "Columns to allow for, in order, with an interaction as zone:month. If not set, all of zone, gear, "
        "vessel, month, daynight and depth that the logbook has.",
    )
    depth_class: float = setting(
        25.0, "Depth class (m)", "The width of each class of depth.", slider=(5, 200, 5), ge=0.1, le=11_000
    )
    reference_years: ReferenceYears = declared.reference_years(
        None,
        help="For the Tier 4 advice: when the stock is taken to have been at its target.",
        unset=ASSUMED,
    )
    interval_level: float = level(0.95, "The probability that each year's interval holds.")
    model: Literal["lognormal", "delta-lognormal", "tweedie"] = setting(
        "lognormal",
        "Model",
        "Log-normal leaves out shots that caught nothing. The other two count them.",
        names={"lognormal": "Log-normal", "delta-lognormal": "Delta-lognormal"},
    )
    tweedie_power: float | None = setting(
        None,
        "Tweedie power",
        "The variance of a catch grows as its mean to this power.",
        slider=(LEAST_POWER, MOST_POWER, 0.01),
        unset="Estimated.",
        ge=1.01,
        le=1.99,
    )
    replace_cpue: bool = setting(
        False,
        "Replace the table's CPUE",
        "Give every method this index, though the stock has one of its own.",
    )

    def idle_for(self, stock: Any) -> dict[str, str]:
        return {} if stock and stock.indices else {"replace_cpue": "where the stock has no other index"}

    def idle(self) -> set[str]:
        return set() if self.model == "tweedie" else {"tweedie_power"}


def _assumed(label: str, help: str, most: float) -> Any:
    return setting(None, label, help, unset=ASSUMED, gt=0, le=most)


class AreaSettings(FilterSettings):
    model_config = ConfigDict(title="Area affected")

    gear_kinds: Names = setting(
        (),
        "Kinds of gear",
        "For a gear whose name does not say, as X=trawl. The kinds are trawl, seine, longline, gillnet and "
        "minor.",
    )
    spread: float = setting(
        0.7,
        "Trawl spread",
        "The width that a trawl sweeps, as a share of its headrope.",
        unit=FRACTION,
        slider=(0.3, 1, 0.05),
        ge=0.01,
        le=10,
    )
    headrope: float | None = _assumed("Headrope (m)", "For a trawl shot that gives none.", 1000)
    tow_speed: float | None = _assumed("Tow speed (knots)", "Turns hours into a length of tow.", 20)
    line_width: float = setting(
        1.0, "Reach of a line or net (km)", "The width from which it draws fish.", ge=0.001, le=100
    )
    minor_area: float = setting(
        1.0, "Area of a minor gear (km²)", "That of one handline, dropline, troll or trap.", ge=1e-6, le=1e4
    )


class EfficiencySettings(AreaSettings):
    model_config = ConfigDict(title="Cross-sampling")
    table = "gear-efficiency"

    reference_gear: str | None = setting(
        None, "Reference gear", "The gear with which the others are compared. If not set, the most used."
    )
    reference_efficiency: float | None = setting(
        None,
        "Efficiency of the reference gear",
        "The share of the fish in its path that it catches, if a study gives that.",
        unit=FRACTION,
        slider=(0.05, 1, 0.01),
        unset="Not known.",
        ge=1e-6,
        le=1,
    )
    reference_sd: float = setting(
        0.0,
        "Error of that efficiency",
        "Its standard deviation. Zero fixes it.",
        slider=(0, 0.2, 0.01),
        ge=0,
        lt=0.5,
    )
    unit_size: float = setting(
        1.0,
        "Grid for comparing gears (°)",
        "Gears in one such cell and year are taken to meet the same density.",
        slider=(0.1, 2, 0.1),
        ge=0.01,
        le=90,
    )
    chains: int = setting(4, "Chains", "How many separate chains are run.", ge=2, le=16)
    draws: int = setting(2000, "Draws", "How many each chain keeps.", ge=100, le=MAX_DRAWS)
    interval_level: float = level(0.95, "The probability that each interval holds.")
    seed: int = random_seed("The same seed gives the same draws.")

    def idle(self) -> set[str]:
        return {"reference_sd"} if self.reference_efficiency is None else set()

    def check(self) -> None:
        mean, sd = self.reference_efficiency, self.reference_sd
        if mean is not None and sd and sd**2 >= mean * (1 - mean):
            raise InputError(
                f"An efficiency lies between 0 and 1, so with a mean of {mean:g} its standard deviation "
                f"cannot be {sd:g}. Lower `reference_sd`.",
                setting="reference_sd",
            )


class DensitySettings(EfficiencySettings, MortalitySettings):
    model_config = ConfigDict(title="Density and biomass")
    table, builds_on = "density", "gear-efficiency"

    year: int | None = setting(
        None, "Year", "The year of the map and the answer. If not set, the last.", ge=FIRST_YEAR, le=LAST_YEAR
    )
    cell_size: float = setting(
        0.05,
        "Cell size (°)",
        "The stock's area is every such cell where it was ever caught.",
        slider=(0.01, 0.25, 0.01),
        ge=0.001,
        le=5,
    )
    areas: Amounts = setting(
        (), "Areas (km²)", "In place of cells, each zone's area, as East=1200, West=850, or else all=2050."
    )
    response: Literal["mean", "median"] = setting(
        "mean",
        "Density as",
        "The report's median leaves out zero catches, and is below the mean wherever catches vary.",
    )
    vessel_effects: bool = setting(
        True,
        "Allow for vessels",
        "Keep a change of fleet from passing for one of density. The report's model does not.",
    )
    knots: int = setting(
        16, "Detail of the surface", "Spline segments along the ground's longer side.", ge=1, le=30
    )
    map_cell: float = setting(
        0.1, "Map cell (°)", "The size of the map's cells.", slider=(0.05, 1, 0.05), ge=0.01, le=10
    )
    least_vessels: int = setting(
        5,
        "Least vessels in a map cell",
        "A cell fished by fewer is withheld. Give 1 to show all.",
        ge=1,
        le=1000,
    )

    def idle(self) -> set[str]:
        return super().idle() | ({"cell_size"} if self.areas else set())
