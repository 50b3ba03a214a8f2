"""The settings of a management strategy evaluation."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.settings import LifeHistorySettings
from sessf_widgets.methods.common import declared
from sessf_widgets.settings import FRACTION, Settings, level, random_seed, setting
from sessf_widgets.simulation.operating.settings import (
    DataSettings,
    SpaceSettings,
    StartSettings,
    VariationSettings,
    correlation,
    share,
    standard_deviation,
)
from sessf_widgets.simulation.strategies.kinds import KINDS, Cadence, Choice, parse_choice, parse_strategies
from sessf_widgets.spellings import Limits

MAX_SIMULATIONS, MAX_STRATEGIES = 200_000, 16


WITHOUT_A_STOCK = {
    "discount": 0.0,
    "recent_years": 4,
    "response": 1.0,
    "small_change": 0.1,
    "large_change": 0.5,
}
"""The rules' settings in a simulated past, where no stock has agreed any."""
USUAL_CPUE_CV = 0.1


class RuleSettings(Cadence):
    """Each that is set goes to every strategy that has an option of its name, over the stock's agreed one."""

    model_config = ConfigDict(title="The rules")

    target_depletion: float | None = declared.target_depletion(
        None, help="The share of unfished that the rules aim for."
    )
    discount: float | None = share(
        None, "Discount", "Taken off the RBC as a precaution.", 0.5, home=homes.DISCOUNT
    )
    recent_years: int | None = setting(
        None,
        "Recent years",
        "How many make the recent CPUE or its trend.",
        slider=(2, 10, 1),
        ge=2,
        le=50,
        home=homes.CATCH_RATES,
    )
    response: float | None = setting(
        None,
        "Response",
        "The gradient rule's α, on the trend in CPUE.",
        slider=(0, 3, 0.1),
        ge=0,
        le=10,
        home=homes.Home(("gradient",)),
    )
    small_change: float | None = share(
        None, "Small change", "A smaller one leaves the TAC in place.", 0.3, home=homes.TAC_STEPS
    )
    large_change: float | None = share(
        None, "Large change", "The most that the TAC may change in a year.", home=homes.TAC_STEPS
    )
    post_assessment: Literal["rule-1", "rule-2"] | None = setting(
        None,
        "Post-assessment rule",
        "Adjusts each TAC for the newest CPUE, as Wayte (2009) tested. It may not be current practice.",
        home=homes.TAC_STEPS,
    )


class AssumptionSettings(Settings):
    model_config = ConfigDict(title="What assessments assume")

    assumed_mortality: float | None = setting(
        None, "Assumed M", "For females.", slider=(0.02, 0.8, 0.01), unset="The true one.", ge=0.001, le=5
    )
    assumed_steepness: float | None = setting(
        None,
        "Assumed steepness",
        "It sets F48 and the like.",
        unit=FRACTION,
        slider=(0.25, 1, 0.01),
        unset="The true one.",
        ge=0.21,
        le=1,
    )
    biomass_bias: float = setting(
        1.0, "Bias in biomass", "Estimates ÷ the truth.", slider=(0.25, 2.5, 0.05), ge=0.01, le=100
    )
    assessment_sd: float = standard_deviation(
        0.2, "Error in biomass", "The SD of log assessment error, for Tier 1 and stock reduction."
    )
    assessment_memory: float = correlation(0.5, "Error autocorrelation", "Between successive years.")


class StudySettings(Settings):
    model_config = ConfigDict(title="Tuning and robustness")

    tune: str | None = setting(
        None,
        "Setting to tune",
        "An option of the first strategy that has it, such as discount or target_depletion.",
    )
    tune_range: Limits | None = setting(None, "Range to search", "As 0-0.5. If not set, that of its slider.")
    objective: Literal["catch", "target"] = setting(
        "catch",
        "Objective",
        "The most catch within the risk allowed, or a mean final depletion at the target.",
        names={"catch": "Most catch within the risk", "target": "End at the target"},
    )
    robustness: bool = setting(
        False, "Run the robustness set", "Each strategy again, under six things that can go wrong."
    )


class MseSettings(
    StudySettings,
    RuleSettings,
    StartSettings,
    AssumptionSettings,
    DataSettings,
    SpaceSettings,
    VariationSettings,
    LifeHistorySettings,
):
    model_config = ConfigDict(title="Strategy evaluation")
    table = "mse"

    strategy: Annotated[tuple[str, ...], BeforeValidator(parse_strategies)] = setting(
        ("tier1", "tier4", "gradient"),
        "Strategies",
        f"With commas between, and any options as in tier4(recent_years=3). From: {', '.join(KINDS)}.",
        unset="The usual ones that the stock can run, and its own rule.",
    )
    years: int = setting(35, "Years", "How long the strategies run.", slider=(5, 100, 1), ge=2, le=200)
    simulations: int = setting(1000, "Simulations", "Runs of each strategy.", ge=2, le=MAX_SIMULATIONS)
    seed: int = random_seed("The same seed gives the same runs, on any number of computers.")
    interval_level: float = level(0.9, "Of a fit's starting depletion and size.")
    risk_limit: float = share(0.2, "Limit for risk", "The share of unfished to stay above.", 0.5)
    risk_level: float = share(0.1, "Risk allowed", "The share of the time that it may be below.", 0.5)

    @classmethod
    def inherited(cls, stock: Any) -> dict[str, Any]:
        """The settings that a stock's shared facts give it."""
        stated = cls.stated({name: table for name, table in stock.agreed.items() if name != cls.table})
        return {name: cls.parsed(name, value) for name, value in stated.items()}

    @property
    def choices(self) -> list[Choice]:
        return [parse_choice(text) for text in self.strategy]

    @property
    def shared(self) -> dict[str, Any]:
        return {name: value for name in RuleSettings.specs() if (value := getattr(self, name)) is not None}

    @property
    def has_post_assessment(self) -> bool:
        return any(getattr(choice.settings(self.shared), "post_assessment", None) for choice in self.choices)

    def idle(self) -> set[str]:
        unread = RuleSettings.specs().keys() - {name for c in self.choices for name in c.kind.options}
        spatial = {"mixing", "moving_ages", "regional_correlation", "movement_sd"}
        return unread | (spatial if len(self.habitat) == 1 else set())

    def unused(self) -> dict[str, str]:
        has_fleets = self.fleets or len(self.habitat) > 1
        by_size = self.retention_50 or self.fleets or self.retention_table
        stand_ins = {name for name, value in WITHOUT_A_STOCK.items() if getattr(self, name) == value}
        return (
            {name: reason for name, reason in super().unused().items() if name not in stand_ins}
            | self.unless(self.tune, "there is a setting to `tune`", "tune_range", "objective")
            | self.unless(self.lead_in_catch is not None, "there is a `lead_in_catch`", "lead_in_years")
            | self.unless(self.catchability_sd, "`catchability_sd` is above 0", "catchability_memory")
            | self.unless(self.shortfall, "`shortfall` is above 0", "shortfall_years", "shortfall_every")
            | self.unless(self.episode_chance, "`episode_chance` is above 0", "episode_sigma")
            | self.unless(by_size, "`retention_50` is above 0", "retention_spread")
            | self.unless(has_fleets, "there are several fleets", "follow", "follow_power", "allocation_sd")
            | self.unless(
                self.selectivity_sd or self.movement_sd, "selectivity or movement varies", "smoothness"
            )
        )

    def check(self) -> None:
        if len(self.strategy) > MAX_STRATEGIES:
            raise InputError(
                f"At most {MAX_STRATEGIES} strategies can be compared. Drop some, or use a grid.",
                setting="strategy",
            )
        if self.has_post_assessment and self.data_lag == 0:
            raise InputError(
                "A post-assessment rule reads the year that the assessment lacks. Raise `data_lag` to 1.",
                setting="data_lag",
            )
