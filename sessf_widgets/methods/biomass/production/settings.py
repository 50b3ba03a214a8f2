"""The settings of a production model."""

from typing import Literal

from pydantic import ConfigDict

from sessf_widgets.methods.biomass.surplus.curve import CURVE_NAMES
from sessf_widgets.methods.biomass.surplus.settings import WITHOUT_A_TAC, FitSettings
from sessf_widgets.methods.common import declared
from sessf_widgets.settings import FRACTION, level, random_seed, setting, tonnage


class ProductionSettings(FitSettings):
    model_config = ConfigDict(title="Production model")
    table = "production"
    inert = WITHOUT_A_TAC

    model: Literal["schaefer", "fox", "pella-tomlinson"] = setting(
        "schaefer",
        "Model",
        "Production peaks at half the unfished stock, at 37% of it, or where fitted.",
        names=CURVE_NAMES,
    )
    peak: float | None = setting(
        None,
        "Peak of the curve",
        "The share of unfished biomass at which production is greatest. If not set, it is estimated.",
        unit=FRACTION,
        ge=0.1,
        le=0.9,
    )
    fit_initial_biomass: bool = setting(
        False, "Estimate the initial biomass", "For a series that starts after fishing began."
    )
    initial_depletion: float = declared.initial_depletion("The share of the unfished stock at the start.")
    discards_in_cpue: bool = declared.discards_in_cpue()
    mid_year: bool = setting(
        False, "Indices are mid-year", "Fit them to each year's mean biomass, not that at its start."
    )
    projection_catch: float | None = tonnage(
        "Future catch", "Taken each year ahead. If not set, the latest catch."
    )
    projection_years: int = setting(10, "Years ahead", "How far to project.", slider=(1, 30, 1), ge=1, le=100)
    limit_depletion: float = declared.limit_depletion(
        0.2, help="The share of unfished biomass below which the risk is counted."
    )
    peels: int = declared.peels(le=30)
    interval_level: float = level(0.9, "The share of bootstrap refits that each interval holds.")
    seed: int = random_seed("The same seed gives the same intervals.")

    def unused(self) -> dict[str, str]:
        return super().unused() | self.unless(
            self.model == "pella-tomlinson", "`model` is pella-tomlinson", "peak"
        )

    def idle(self) -> set[str]:
        return {
            *["peak"] * (self.model != "pella-tomlinson"),
            *["initial_depletion"] * self.fit_initial_biomass,
        }
