"""A life history's settings, which replace its preset's values, and those of the methods built on it."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal

from pydantic import ConfigDict

from sessf_widgets import homes
from sessf_widgets.methods.common import declared
from sessf_widgets.methods.common.tac_steps import TacPolicy
from sessf_widgets.settings import ASSUMED, FRACTION, Settings, level, setting
from sessf_widgets.spellings import LARGEST, Limits

PRESET = "Preset."
_OF_SIMULATIONS = {"sigma_r": "outside simulations"}
_SPECIES = {
    "flathead": "Flathead-like",
    "whiting": "Whiting-like",
    "roughy": "Roughy-like",
    "flathead-2013": "Flathead, 2013",
    "blue-eye": "Blue-eye (illustrative)",
}


def _own(label: str, help: str, slider: tuple[float, float, float] | None = None, **bounds: Any) -> Any:
    return setting(None, label, help, slider=slider, unset=PRESET * bool(slider), **bounds)


def _male(label: str, **bounds: Any) -> Any:
    return _own(f"Male {label}", "If it differs from the females'.", **bounds)


class SpeciesSettings(Settings):
    model_config = ConfigDict(title="Life history")
    home = homes.BIOLOGY

    species: Literal["flathead", "whiting", "roughy", "flathead-2013", "blue-eye"] | None = setting(
        None, "Species", "A preset, for the values that you do not give.", names=_SPECIES, unset=ASSUMED
    )
    natural_mortality: float | None = _own(
        "Natural mortality, M", "The natural death rate, a year.", (0.02, 0.8, 0.01), ge=0.001, le=5
    )


class MaleSettings(Settings):
    model_config = ConfigDict(title="Males")
    home = homes.BIOLOGY

    male_natural_mortality: float | None = _male("M", ge=0.001, le=5)
    male_linf: float | None = _male("L∞ (cm)", ge=0.1, le=3000)
    male_growth_k: float | None = _male("growth rate, k", ge=0.001, le=10)
    male_t0: float | None = _male("t₀ (years)", ge=-30, le=5)
    male_weight_a: float | None = _male("weight a", ge=1e-12, le=10)
    male_weight_b: float | None = _male("weight b", ge=1, le=5)


class LifeHistorySettings(SpeciesSettings, MaleSettings):
    model_config = ConfigDict(title="Life history")
    home = homes.BIOLOGY
    table = "life-history"

    steepness: float | None = _own(
        "Steepness, h", "Recruitment at 20% of the stock.", (0.25, 1, 0.01), unit=FRACTION, ge=0.21, le=1
    )
    maturity_50: float | None = _own(
        "50% maturity at", "An age, or a length in cm.", (0, 60, 0.5), ge=0, le=3000
    )
    selection_50: float | None = _own(
        "50% selectivity at", "An age, or a length in cm.", (0, 60, 0.5), ge=0, le=3000
    )
    growth_k: float | None = _own(
        "Growth rate, k", "Von Bertalanffy's, a year.", (0.02, 0.8, 0.005), ge=0.001, le=10
    )
    linf: float | None = _own(
        "Asymptotic length, L∞ (cm)", "Von Bertalanffy's.", (10, 200, 1), ge=0.1, le=3000
    )
    t0: float | None = _own("t₀ (years)", "The age at which length would be zero.", ge=-30, le=5)
    weight_a: float | None = _own("Weight a", "In kilograms = a × centimetres^b.", ge=1e-12, le=10)
    weight_b: float | None = _own("Weight b", "That exponent.", ge=1, le=5)
    max_age: int | None = _own("Oldest age", "It holds all older fish too.", (2, 120, 1), ge=2, le=200)
    maturity_by: Literal["age", "length"] | None = _own(
        "Maturity by", "What the two maturity values measure."
    )
    maturity_spread: float | None = _own(
        "Spread of maturity", "The logistic curve's δ; 0 is a knife edge.", ge=0, le=300
    )
    selection_by: Literal["age", "length"] | None = _own(
        "Selection by", "What the two selection values measure."
    )
    selection_spread: float | None = _own(
        "Spread of selection", "The logistic curve's δ; 0 is a knife edge.", ge=0, le=300
    )
    length_cv: float | None = _own(
        "CV of length at age",
        "Curves by length are averaged over this spread.",
        unit=FRACTION,
        ge=0,
        le=0.35,
    )
    sigma_r: float | None = _own(
        "Recruitment variation, σR", "In logs, for simulations and intervals.", ge=0, le=3
    )
    unfished_biomass: float | None = _own(
        "Unfished spawning biomass", "It sets the scale of MSY.", unit="t", gt=0, le=LARGEST
    )
    spawning: Literal["start", "end"] | None = _own(
        "Spawning counted at", "The year's start; or its end, with fish ageing as it starts."
    )
    fishing: Literal["all-year", "mid-year"] | None = _own(
        "Fishing", "Alongside natural deaths all year, or all at once."
    )


class RefpointSettings(LifeHistorySettings):
    model_config = ConfigDict(title="Reference levels")
    table = "refpoints"

    limit_depletion: float = declared.limit_depletion(
        0.2, help="The share of unfished at which fishing stops.", slider=(0.05, 0.4, 0.01), ge=0.01
    )
    break_depletion: float = declared.break_depletion(
        0.4, help="The share of unfished below which fishing is cut.", lt=1
    )
    target_depletion: float = declared.target_depletion(
        0.48, help="The share of unfished that the rule aims for."
    )

    inert: ClassVar[Mapping[str, str]] = _OF_SIMULATIONS


def tier_discount(default: float, help: str) -> Any:
    return setting(
        default, "Discount", help, unit=FRACTION, slider=(0, 0.5, 0.01), home=homes.DISCOUNT, ge=0, le=1
    )


class Tier1RuleSettings(LifeHistorySettings, TacPolicy):
    model_config = ConfigDict(title="Tier 1 rule")

    rule: Literal["20:40:48", "20:40:40", "20:35:48"] = setting(
        "20:40:48", "Rule", "Limit : break point : target."
    )
    ramp: Limits | None = setting(
        None, "Limit and break point", "They replace the rule's, as 0.2-0.35.", unit=FRACTION
    )
    target_depletion: float | None = declared.target_depletion(
        None, help="The share of unfished.", slider=(0.2, 0.8, 0.01), unset="The rule's."
    )
    discount: float = tier_discount(0.0, "Tier 1 has none by default.")

    inert: ClassVar[Mapping[str, str]] = _OF_SIMULATIONS


class ReportSettings(Settings):
    model_config = ConfigDict(title="Stock Synthesis report")

    advice_year: int | None = setting(
        None,
        "Year of advice",
        "A later one than the forecast's first takes its catches in between.",
        ge=1,
        le=9999,
    )
    fleet_years: int = setting(
        1,
        "Years of fleet shares",
        "The latest, whose mean shares F among the fleets.",
        slider=(1, 10, 1),
        ge=1,
        le=100,
    )
    interval_level: float = level(0.9, "Of the report's own estimates.")


class Tier1Settings(ReportSettings, Tier1RuleSettings):
    model_config = ConfigDict(title="Tier 1 rule")
    table = "tier1"

    depletion: float | None = setting(
        None,
        "Depletion",
        "Spawning biomass ÷ unfished.",
        unit=FRACTION,
        slider=(0.02, 1, 0.01),
        unset=ASSUMED,
        ge=0,
        le=2,
    )
    biomass: float | None = setting(
        None, "Biomass", "Open to the gear, at mid-year.", unit="t", ge=0, le=LARGEST
    )

    def idle_for(self, stock: Any) -> dict[str, str]:
        if stock and stock.synthesis:
            names = ("depletion", "biomass", *LifeHistorySettings.specs())
            return dict.fromkeys(names, "with a Stock Synthesis report, which has its own")
        return dict.fromkeys(ReportSettings.specs(), "without a Stock Synthesis report")
