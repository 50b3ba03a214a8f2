"""The settings of the state-space model. Any stock file may load them, so they import no kernel."""

from typing import Any, Literal, NamedTuple

from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.methods.biomass.fmsy import MortalitySettings
from sessf_widgets.methods.biomass.surplus.curve import CURVE_NAMES
from sessf_widgets.methods.biomass.surplus.settings import IndexSettings
from sessf_widgets.methods.common import declared
from sessf_widgets.methods.common.rebuilding import RebuildingSettings
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.settings import FRACTION, Settings, level, random_seed, setting, tonnage
from sessf_widgets.spellings import LARGEST, YearRange


class Learnt(NamedTuple):
    msy_multiple: float
    """The prior's median MSY, as a multiple of the upper-quartile catch."""
    msy_prior_sd: float
    r_prior_sd: float
    msy_structural_error: float
    status_structural_error: float
    process_error: float
    status_at_best: float
    """The prior's median B/B_MSY, where the catch is at its upper quartile and the index at its best."""
    catch_power: float
    index_power: float
    """That median falls with the catch and the index, as shares of those levels, to these powers."""
    rbc_quantile: float


LEARNT = Learnt(0.8, 0.5, 0.72, 0.25, 0.35, 0.15, 1.4, 0.5, 0.25, 0.45)
"""From 88 fully assessed stocks, 38 of them with their real indices. `benchmarks/real_indices.py` learns
them again, and scores them by cross-validation."""


def _width(default: float | None, label: str, help: str = "", *, least: float = 0.01) -> Any:
    help = f"Its standard deviation in logs. {help}".strip()
    return setting(default, label, help, slider=(0.05 if least else 0, 1.5, 0.01), ge=least, le=5)


def _share(default: float | None, label: str, help: str, slider: tuple[float, float], **more: Any) -> Any:
    return setting(default, label, help, unit=FRACTION, slider=(*slider, 0.01), **more)


class PriorSettings(Settings):
    model_config = ConfigDict(title="Priors")
    alternatives = ("msy_prior", "k_prior")

    msy_prior: float | None = setting(
        None,
        "Prior MSY",
        f"The prior's median. If not set, {LEARNT.msy_multiple:g} of the upper-quartile catch, as learnt "
        "from assessed stocks.",
        unit="t",
        unset="From the catches.",
        ge=1e-9,
        le=LARGEST,
    )
    msy_prior_sd: float = _width(LEARNT.msy_prior_sd, "Width of MSY prior")
    heavy_tails: bool = setting(
        True, "Heavy tails on MSY", "Student's t lets strong data overrule the prior. Otherwise log-normal."
    )
    k_prior: float | None = setting(
        None,
        "Prior K",
        "A median unfished biomass, to replace the prior on MSY.",
        unit="t",
        ge=1e-9,
        le=LARGEST,
    )
    k_prior_sd: float = _width(0.8, "Width of K prior")
    r_prior: float | None = setting(
        None,
        "Prior r",
        "The prior's median intrinsic rate of increase. If not set, the prior is on F_MSY, from ωM.",
        slider=(0.02, 1.5, 0.01),
        unset="From natural mortality.",
        ge=0.001,
        le=3,
    )
    r_prior_sd: float | None = _width(
        None, "Width of r prior", f"If not set, {LEARNT.r_prior_sd:g}, or more if M too is assumed."
    )
    initial_depletion: float | None = _share(
        None,
        "Initial depletion",
        "The prior's median share of the unfished stock at the start. If not set, from the first catches.",
        (0.1, 1),
        ge=0.01,
        le=1.5,
    )
    initial_depletion_sd: float | None = _width(
        None, "Width of initial depletion", "If not set, wider where the first catches are large.", least=0
    )
    reference_years: YearRange | None = declared.reference_years(
        None, help="A prior that the stock was at B_MSY in these years, as 1986-1995."
    )
    undeveloped: bool = setting(
        False,
        "Undeveloped fishery",
        "The stock was near unfished in the reference years, not at B_MSY.",
        home=homes.CATCH_RATES,
    )
    reference_sd: float = _width(0.2, "Width of reference prior")
    trend_prior: bool = setting(
        True,
        "Prior on status from trends",
        "Without reference years, a learnt prior that a stock is low if its catch and index have fallen far. "
        "Turn it off if the catch fell because there was no market.",
    )


class ErrorSettings(Settings):
    model_config = ConfigDict(title="Errors")

    process_error: float = setting(
        LEARNT.process_error,
        "Process error",
        "The prior's median for σ, the standard deviation of yearly process error in log biomass.",
        slider=(0.01, 0.4, 0.01),
        ge=0.001,
        le=1,
    )
    process_error_sd: float = _width(0.5, "Width of process error prior", "Zero fixes σ.", least=0)
    observation_error: float = setting(
        0.2,
        "Observation error",
        "The prior's median for τ, each index's error in logs beyond what is known.",
        slider=(0.01, 0.6, 0.01),
        ge=0.001,
        le=5,
    )
    observation_error_sd: float = _width(0.7, "Width of observation error prior", "Zero fixes τ.", least=0)
    catch_error: float = setting(
        0.1, "Catch error", "Each catch's standard deviation in logs.", slider=(0, 0.5, 0.01), ge=0, le=1
    )
    msy_structural_error: float = _width(
        LEARNT.msy_structural_error,
        "Structural error in MSY",
        "It widens MSY, K and biomass, for how far this kind of model departs from full assessments.",
        least=0,
    )
    status_structural_error: float = _width(
        LEARNT.status_structural_error,
        "Structural error in status",
        "It does the same for depletion.",
        least=0,
    )
    jabba_priors: bool = setting(
        False,
        "JABBA's vague priors",
        "To compare with JABBA: uniform catchability, inverse-gamma variances and its soft bounds.",
    )


class RuleSettings(RbcPolicy):
    model_config = ConfigDict(title="Harvest rule")

    target_depletion: float = _share(
        0.48,
        "Target biomass",
        "The share of unfished biomass to aim for.",
        (0.3, 0.7),
        ge=0.01,
        le=1,
        home=homes.POLICY,
    )
    break_depletion: float = _share(
        0.35, "Break point", "The share below which the harvest rate is cut.", (0.2, 0.6), gt=0, le=1
    )
    limit_depletion: float = _share(
        0.20,
        "Limit biomass",
        "The share at which the RBC falls to zero.",
        (0, 0.4),
        ge=0,
        lt=1,
        home=homes.POLICY,
    )
    rbc_quantile: float = _share(
        LEARNT.rbc_quantile,
        "Quantile of the RBC",
        "The share of draws whose RBC is lower than the advice. ICES uses 0.35, and 0.5 is the median.",
        (0.05, 0.5),
        gt=0,
        lt=1,
    )
    large_increase: float = setting(
        3,
        "A large increase",
        "As a multiple of the recent catch. The RBC goes above it only as far as 95% of the draws agree.",
        slider=(1, 10, 0.5),
        ge=1,
        le=1e6,
    )
    projection_catch: float | None = tonnage(
        "Future catch", "A yearly catch to project. If not set, the RBC."
    )
    projection_years: int = setting(10, "Years ahead", "How far to project.", slider=(1, 30, 1), ge=1, le=100)

    def check(self) -> None:
        self.require_below("limit_depletion", "target_depletion", blame="limit_depletion")
        self.require_below("limit_depletion", "break_depletion", blame="break_depletion")


class StateSpaceSettings(
    PriorSettings, MortalitySettings, ErrorSettings, RuleSettings, RebuildingSettings, IndexSettings
):
    model_config = ConfigDict(title="State-space model")
    table = "state-space"

    model: Literal["schaefer", "fox", "pella-tomlinson"] = setting(
        "pella-tomlinson",
        "Model",
        "Production peaks at half the unfished stock, at 37% of it, or at an uncertain share.",
        names=CURVE_NAMES,
    )
    peak: float = _share(
        0.4, "Peak of the curve", "The prior's median for B_MSY/K.", (0.2, 0.7), ge=0.15, le=0.7
    )
    shape_sd: float = _width(0.5, "Width of shape prior", "It is on the exponent m. Zero fixes it.", least=0)
    least_error: float = setting(
        0.05,
        "Least error of an index",
        "A fixed error in logs, added to each index's standard errors and its estimated error.",
        slider=(0.01, 0.3, 0.01),
        ge=0.001,
        le=2,
    )
    discards_in_cpue: bool = declared.discards_in_cpue()
    mid_year: bool = setting(
        False, "Indices are mid-year", "Fit them to each year's mean biomass, not that at its start."
    )
    draws: int = setting(4000, "Draws", "How many posterior draws to keep.", ge=400, le=40_000)
    peels: int = declared.peels(le=15)
    interval_level: float = level(0.9, "The probability that each interval holds.")
    seed: int = random_seed("The same seed gives the same draws.")

    def _unused_here(self) -> dict[str, str]:
        return (
            self.unless(self.model == "pella-tomlinson", "`model` is pella-tomlinson", "peak", "shape_sd")
            | self.unless(self.k_prior, "there is a `k_prior`", "k_prior_sd")
            | self.unless(not self.k_prior, "`k_prior` is cleared", "msy_prior_sd", "heavy_tails")
            | self.unless(not self.r_prior, "`r_prior` is cleared", *MortalitySettings.specs())
            | self.unless(self.reference_years, "there are `reference_years`", "undeveloped", "reference_sd")
            | self.unless(not self.reference_years, "`reference_years` is cleared", "trend_prior")
        )

    def idle(self) -> set[str]:
        return set(self._unused_here())

    def unused(self) -> dict[str, str]:
        return super().unused() | self._unused_here()
