"""The settings of catch curves and of Tier 3."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar, Literal

from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.methods.biology.presets import PRESETS
from sessf_widgets.methods.biology.settings import (
    MaleSettings,
    RefpointSettings,
    SpeciesSettings,
    tier_discount,
)
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.settings import FRACTION, level, setting, tonnage
from sessf_widgets.spellings import AgeRange, YearRange

Estimator = Literal["chapman-robson", "regression", "myef", "life-history"]
ESTIMATORS = {
    "chapman-robson": "Chapman–Robson",
    "regression": "Regression",
    "myef": "MYEF",
    "life-history": "Life-history fit",
}
FITTED = ("myef", "life-history")
"""The estimators that fit selectivity, and so read the youngest ages too."""
USUAL_SIGMA_R = 0.6
"""As in stochastic MSY. It is about that of the most variable species in Wayte (2009) Table 6.1."""
RULES = {
    "revised": "Revised (F48)",
    "f40": "F40 and F20",
    "half-m": "0.5M and M",
    "original": "Original (M)",
    "equilibrium": "Tier 1 at equilibrium",
    "cmsy": "Scaled at C_MSY",
}


def _estimator(default: str | None, unset: str = "") -> Any:
    help = "The last two fit selectivity too. Only the life-history fit allows for selectivity by length."
    return setting(default, "Estimator", help, names=ESTIMATORS, unset=unset)


def doubt(default: float, about: str, highest: float) -> Any:
    """Declare how far a value of the life history may be out, which only widens the intervals."""
    help = "Its assumed standard deviation in logs, for the intervals."
    return setting(default, f"Doubt about {about}", help, slider=(0, highest, 0.01), ge=0, le=1)


class CatchCurveSettings(SpeciesSettings):
    model_config = ConfigDict(title="Catch curve")
    table = "catch-curve"

    method: Estimator = _estimator("chapman-robson")
    ages: AgeRange | None = setting(
        None, "Ages", "The fully selected ones, as 2-6. By default, from the commonest on."
    )
    sample_years: int = setting(
        4, "Years of samples", "How many of the latest to use.", slider=(1, 10, 1), ge=1, le=400
    )
    regions: Literal["pooled", "inverse-variance", "maximum"] = setting(
        "pooled", "Regions", "How the samples of regions, or of fleets, are combined."
    )
    fleet: str | None = setting(
        None, "Only this fleet or region", "Its samples alone are used. Choose the one that catches most."
    )
    bias_correction: bool = setting(
        False, "Correct Chapman–Robson's bias", "By Hoenig's term, for small samples."
    )
    sample_size: float | None = setting(
        None, "Sample size", "Fish aged in each sample, for proportions or numbers caught.", ge=1, le=1e7
    )


_NOT_OF_TIER3 = dict.fromkeys(("unfished_biomass", *MaleSettings.specs()), "by Tier 3")


class Tier3RuleSettings(RefpointSettings, RbcPolicy):
    """From a fishing mortality to a TAC, whether ages or lengths gave it."""

    model_config = ConfigDict(title="Tier 3 rule")

    rule: Literal["revised", "f40", "half-m", "original", "equilibrium", "cmsy"] = setting(
        "revised", "Rule", "Its target and limit fishing mortality.", names=RULES
    )
    averaging: Literal["matched", "recent"] | None = setting(
        None,
        "Catch averaging",
        "The years that the sampled fish were fished, or the latest. By default, the latest for the "
        "original, F40 and 0.5M rules.",
    )
    recent_catch_years: int = setting(
        4, "Recent catch years", "How many make a recent mean.", slider=(1, 10, 1), ge=1, le=50
    )
    catch_lag: int = setting(
        3,
        "Lag of matched catches",
        "Years from their end to the latest sample.",
        slider=(0, 6, 1),
        ge=0,
        le=50,
    )
    catch_years: YearRange | None = setting(
        None, "Catch years", "They replace those that the averaging chooses."
    )
    current_catch: float | None = tonnage(
        "Current catch", "Discards included. It replaces the mean of the catch series."
    )
    cap_multiple: float = setting(
        1.5,
        "Cap",
        "The most that the RBC may be, as a multiple of that catch.",
        slider=(1, 3, 0.05),
        ge=1,
        le=100,
    )
    c_msy: float | None = tonnage(
        "Catch at MSY, C_MSY",
        "It scales that rule. If not set, it comes from the catch and yield per recruit.",
    )
    original_rise: float = setting(
        0.2,
        "Original rule's rise",
        "Its increase at an F of zero.",
        unit=FRACTION,
        slider=(0, 0.5, 0.05),
        ge=0,
        le=1,
    )
    discount: float = tier_discount(
        0.15, "Taken off as a precaution. The reports give this for Tier 4, and none for Tier 3."
    )

    @property
    def matches_catch(self) -> bool:
        return (
            self.averaging == "matched" if self.averaging else self.rule in ("revised", "equilibrium", "cmsy")
        )

    @property
    def aims_at_target(self) -> bool:
        """Otherwise a rule with a life history aims at the break point."""
        return self.rule in ("revised", "equilibrium")

    inert: ClassVar[Mapping[str, str]] = {**RefpointSettings.inert, **_NOT_OF_TIER3}

    def unused(self) -> dict[str, str]:
        of_catch = ("averaging", "recent_catch_years", "catch_lag", "catch_years")
        return (
            super().unused()
            | self.unless(self.matches_catch, "`averaging` is matched", "catch_lag")
            | self.unless(not self.matches_catch, "`averaging` is recent", "recent_catch_years")
            | self.unless(self.rule == "cmsy", "`rule` is cmsy", "c_msy")
            | self.unless(self.rule == "original", "`rule` is original", "original_rise")
            | self.unless(self.current_catch is None, "`current_catch` is cleared", *of_catch)
        )

    def check(self) -> None:
        self.require_below("limit_depletion", "break_depletion", blame="limit_depletion")


class IntervalSettings(Tier3RuleSettings):
    model_config = ConfigDict(title="Intervals")

    interval_level: float = level(0.9, "The probability that each interval holds.")
    sigma_r: float | None = setting(
        None,
        "Recruitment variation, σR",
        f"In logs, for the intervals. By default, the species' own, or else {USUAL_SIGMA_R:g} is assumed.",
        slider=(0, 1.2, 0.05),
        home=homes.BIOLOGY,
        ge=0,
        le=3,
    )

    @property
    def sigma_r_in_force(self) -> float:
        if self.sigma_r is not None:
            return self.sigma_r
        published = PRESETS[self.species].published if self.species else {}
        return float(published.get("sigma_r", USUAL_SIGMA_R))

    @property
    def recruitment_variance(self) -> float:
        """That of a log-normal year class whose mean is 1."""
        return math.expm1(self.sigma_r_in_force**2)

    inert: ClassVar[Mapping[str, str]] = _NOT_OF_TIER3


class _Tier3IntervalSettings(IntervalSettings):
    model_config = ConfigDict(title="Intervals")

    # Strategy evaluation allows as much for an M that is given.
    mortality_cv: float = doubt(0.2, "M", 0.6)


class Tier3Settings(CatchCurveSettings, _Tier3IntervalSettings):
    model_config = ConfigDict(title="Tier 3 rule")
    table, builds_on = "tier3", "catch-curve"

    method: Estimator | None = _estimator(None, "Chosen to suit the selectivity.")  # type: ignore[assignment]

    def estimator_for(self, selection_by: str) -> Estimator:
        return self.method or ("life-history" if selection_by == "length" else "myef")
