"""The settings of the length-based assessment."""

from collections.abc import Mapping
from typing import ClassVar, Literal

from pydantic import ConfigDict

from sessf_widgets.methods.ages.settings import IntervalSettings, doubt
from sessf_widgets.settings import FRACTION, setting

_MODELS = {"continuous": "Continuous", "lbspr": "As the LBSPR package"}
_SEXES = {"both": "Both sexes", "females": "Females"}
_FITTED = ("selection_50", "selection_spread", "selection_by")
_OF_AGES = ("weight_a", "male_weight_a", "male_weight_b", "spawning", "fishing", "unfished_biomass")


class _LengthIntervalSettings(IntervalSettings):
    model_config = ConfigDict(title="Intervals")

    # The errors that the sensitivity tries, 10% in L∞ and 20% in M/K, are two and one of these.
    linf_cv: float = doubt(0.05, "L∞", 0.2)
    m_over_k_cv: float = doubt(0.2, "M/K", 0.6)


class LengthSettings(_LengthIntervalSettings):
    model_config = ConfigDict(title="Lengths")
    table = "lengths"
    alternatives = ("maturity_95", "maturity_spread")

    m_over_k: float | None = setting(
        None,
        "M/K",
        "Natural mortality ÷ growth rate.",
        slider=(0.3, 4, 0.05),
        ge=0.1,
        le=10,
    )
    maturity_95: float | None = setting(
        None, "95% maturity at", "A length in cm, in place of the spread of maturity.", gt=0, le=3000
    )
    sample_years: int = setting(
        1, "Years of samples", "How many of the latest are pooled.", slider=(1, 10, 1), ge=1, le=400
    )
    sample_size: float | None = setting(
        None, "Sample size", "Fish measured each year, for proportions or raised numbers.", ge=1, le=1e7
    )
    sexes: Literal["both", "females"] = setting(
        "both", "Fish measured", "It matters only if the males' life history differs.", names=_SEXES
    )
    selection_at_linf: float = setting(
        1.0,
        "Selectivity at L∞",
        "Under 1, it is dome-shaped: it falls from the 95% length to this.",
        unit=FRACTION,
        slider=(0.1, 1, 0.05),
        ge=0.05,
        le=1,
    )
    model: Literal["continuous", "lbspr"] = setting(
        "continuous", "Model", "The package works bin by bin, which raises SPR a little.", names=_MODELS
    )

    def idle(self) -> set[str]:
        return super().idle() | {*_FITTED, *_OF_AGES}

    inert: ClassVar[Mapping[str, str]] = {
        **dict.fromkeys(_FITTED, "here, since selectivity is fitted"),
        **dict.fromkeys(_OF_AGES, "by the length-based model"),
    }

    def unused(self) -> dict[str, str]:
        of_males = ("male_natural_mortality", "male_linf", "male_growth_k", "male_t0")
        return (
            super().unused()
            | self.unless(self.sexes == "both", "`sexes` is both", *of_males)
            | self.unless(not (self.m_over_k and self.natural_mortality), "`m_over_k` is cleared", "growth_k")
        )
