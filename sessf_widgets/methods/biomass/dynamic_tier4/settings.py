"""Dynamic Tier 4's settings, which include those of the empirical rule that it is shown beside."""

from typing import Literal

from pydantic import ConfigDict

from sessf_widgets.methods.biomass.fmsy import MortalitySettings
from sessf_widgets.methods.biomass.surplus.settings import MAX_BOOTSTRAPS, FitSettings
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common import declared
from sessf_widgets.settings import FRACTION, setting


class DynamicTier4Settings(Tier4Settings, MortalitySettings, FitSettings):
    model_config = ConfigDict(title="Dynamic Tier 4")
    table, builds_on = "dynamic-tier4", "tier4"
    redefined, old_names = ("draws",), ("bootstraps",)

    process_error: float | None = setting(
        None,
        "Process error",
        "The SD of yearly deviations in log biomass. If not set, it is estimated.",
        slider=(0, 0.3, 0.01),
        unset="Estimated.",
        ge=0,
        le=1,
    )
    starts: int = setting(12, "Starts", "The sampler starts from 40 times as many places.", ge=1, le=200)
    draws: int = setting(4000, "Draws", "How many posterior draws to keep.", ge=100, le=10 * MAX_BOOTSTRAPS)
    bootstraps: int = setting(
        400, "Draws, in tens", "The old name for a tenth of `draws`.", ge=20, le=MAX_BOOTSTRAPS
    )
    reference_cv: float = setting(
        0.1,
        "Reference biomass CV",
        "How loosely their biomass is tied to its assumed level.",
        slider=(0.01, 0.5, 0.01),
        ge=1e-4,
        le=10,
    )
    msy_from: Literal["reference-catch", "fit"] | None = setting(
        None, "MSY from", "If not set, the reference years' mean catch, unless the fishery was undeveloped."
    )
    r_prior: float | None = setting(
        None,
        "Prior r",
        "The prior's median for r in B + rB(1 − (B/K)^z). If not set, from ωM.",
        ge=0.001,
        le=50,
    )
    r_prior_cv: float = setting(
        0.55,
        "CV of the r prior",
        "Its coefficient of variation. Zhou et al. (2013) give 0.55 for ωM.",
        slider=(0.05, 2, 0.05),
        ge=1e-3,
        le=1000,
    )
    peak: float = setting(
        0.4,
        "Peak of the curve",
        "B_MSY as a share of unfished biomass, which sets the shape z.",
        unit=FRACTION,
        slider=(0.38, 0.7, 0.01),
        ge=0.37,
        le=0.9,
    )
    fit_shape: bool = setting(False, "Estimate the peak", "Few data can settle it.")
    initial_depletion: float | None = setting(
        None,
        "Initial depletion",
        "The share of the unfished stock at the start. If not set, 1; but it is estimated if the reference "
        "years start the series.",
        unit=FRACTION,
        ge=0.01,
        le=1,
    )
    observation_error: float | None = setting(
        None,
        "Error of the indices",
        "Their standard deviation in logs. If not set, it is estimated.",
        ge=0.001,
        le=5,
    )
    break_depletion: float = declared.break_depletion(
        0.35, help="The share of unfished biomass below which the harvest rate is cut.", gt=0, le=1, ge=None
    )

    @property
    def draws_wanted(self) -> int:
        """The old name counts only while it is away from its default."""
        return self.draws if self.bootstraps == self.specs()["bootstraps"].default else 10 * self.bootstraps

    def idle(self) -> set[str]:
        return set(MortalitySettings.specs()) if self.r_prior else set()

    def unused(self) -> dict[str, str]:
        of_empirical = (
            *("recent_years", "cap", "cap_multiple", "catch_target_from", "recent_catch_years"),
            "undeveloped_share",
        )
        reason = "by the dynamic rule, but only by the empirical one beside it"
        return (
            dict.fromkeys(of_empirical, reason)
            | super().unused()
            | self.unless(self.draws_wanted == self.draws, "`bootstraps` is removed", "draws")
        )

    def check(self) -> None:
        super().check()
        self.require_below("limit_depletion", "break_depletion", blame="break_depletion")
