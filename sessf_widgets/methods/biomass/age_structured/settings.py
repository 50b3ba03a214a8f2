"""The settings of the age-structured model. Stock files load them, so they import no kernel."""

from collections.abc import Mapping
from typing import Any, ClassVar

from pydantic import ConfigDict

from sessf_widgets.methods.biology.settings import LifeHistorySettings, Tier1RuleSettings
from sessf_widgets.methods.biomass.surplus.settings import IndexSettings
from sessf_widgets.methods.common import declared
from sessf_widgets.methods.common.rebuilding import RebuildingSettings
from sessf_widgets.settings import FRACTION, TABLE, level, random_seed, setting
from sessf_widgets.spellings import LARGEST
from sessf_widgets.stocks.number_table import TableText

BESIDE_A_TABLE = ("species", "natural_mortality", "steepness")
"""All of a life history that a table at age leaves open."""


class AgeStructuredSettings(Tier1RuleSettings, RebuildingSettings, IndexSettings):
    model_config = ConfigDict(title="Age-structured model")
    table = "age-structured"
    alternatives = ("final_biomass", "final_depletion")

    final_biomass: float | None = setting(
        None,
        "Final biomass",
        "Open to the gear, in the middle of the year after the last catch.",
        unit="t",
        ge=1e-6,
        le=LARGEST,
    )
    final_depletion: float | None = declared.final_depletion(
        None, help="Spawning biomass ÷ unfished. It replaces the fit to the indices.", unset="Not set."
    )
    final_cv: float = setting(
        0.2,
        "Error of final status",
        "The standard deviation in logs of a final biomass or depletion.",
        slider=(0, 1, 0.01),
        ge=0,
        le=3,
    )
    mortality_cv: float = setting(
        0.3,
        "Doubt about M",
        "Its standard deviation in logs, for the intervals.",
        slider=(0, 0.6, 0.01),
        ge=0,
        le=1,
    )
    steepness_sd: float = setting(
        0.1,
        "Doubt about steepness",
        "Its standard deviation, for the intervals.",
        slider=(0, 0.25, 0.01),
        ge=0,
        le=0.5,
    )
    initial_depletion: float = declared.initial_depletion(
        "The share of unfished at which steady fishing held the stock before the first catch."
    )
    at_age: TableText = setting(
        None,
        "Table at age",
        "Columns of age, weight in kg, maturity and selectivity. They replace the life history's curves.",
        unit=TABLE,
    )
    discards_in_cpue: bool = declared.discards_in_cpue()
    max_harvest_rate: float = setting(
        0.85,
        "Highest harvest rate",
        "The most of the selected fish that a year's catch can have taken.",
        unit=FRACTION,
        slider=(0.3, 0.95, 0.01),
        ge=0.01,
        le=0.99,
    )
    draws: int = setting(
        200, "Draws", "How many pairs of M and steepness make the intervals.", ge=20, le=10_000
    )
    interval_level: float = level(0.9, "The share of draws that each interval holds.")
    seed: int = random_seed("The same seed gives the same intervals.")

    @property
    def states_status(self) -> bool:
        return bool(self.final_biomass or self.final_depletion)

    def idle(self) -> set[str]:
        curves = LifeHistorySettings.specs().keys() - BESIDE_A_TABLE if self.at_age else ()
        return {*curves, "unfished_biomass", "fishing", "sigma_r"}

    inert: ClassVar[Mapping[str, str]] = {
        **Tier1RuleSettings.inert,
        "unfished_biomass": "by this model, which estimates it",
        "fishing": "by this model, which takes the catch at mid-year",
    }

    def idle_for(self, stock: Any) -> dict[str, str]:
        if stock and stock.indices and not self.states_status:
            return {"final_cv": "in a fit to the indices"}
        return dict.fromkeys(("indices", "least_error", "discards_in_cpue"), "unless indices are fitted")
