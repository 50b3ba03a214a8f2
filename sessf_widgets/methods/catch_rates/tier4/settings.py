"""Tier 4's settings. Each default is the reports' value."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict

from sessf_widgets import homes
from sessf_widgets.methods.common import declared
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.settings import ASSUMED, FRACTION, level, random_seed, setting, tonnage
from sessf_widgets.spellings import LARGEST, parse_year_range

FROM_CATCH = "from-catch"
OF_MSY = ("msy_depletion", "c_msy", "c_msy_share")
MAX_DRAWS = 100_000


def _parse_reference(value: Any) -> Any:
    if isinstance(value, str) and value.lower() == FROM_CATCH:
        return FROM_CATCH
    return None if value is None else parse_year_range(value)


ReferenceYears = Annotated[tuple[int, int] | Literal["from-catch"] | None, BeforeValidator(_parse_reference)]


class Tier4Settings(RbcPolicy):
    model_config = ConfigDict(title="Tier 4 rule")
    table = "tier4"

    reference_years: ReferenceYears = setting(
        None,
        "Reference years",
        "When the stock is taken to have been at its target. "
        "Give two years, as 1986-1995, or from-catch to start when the catch first passes the starting "
        "catch.",
        unset=ASSUMED,
        home=homes.CATCH_RATES,
    )
    recent_years: int = setting(
        4, "Recent years", "How many of the latest years show the stock now.", slider=(1, 10, 1), ge=1, le=50
    )
    undeveloped: bool = setting(
        False,
        "Undeveloped fishery",
        "The stock was near unfished in the reference years, so lower the target.",
        home=homes.CATCH_RATES,
    )
    discards_in_cpue: bool = declared.discards_in_cpue()
    target_depletion: float = declared.target_depletion(
        0.48, help="The share of unfished biomass that the target CPUE stands for.", le=1, lt=None
    )
    limit_depletion: float = declared.limit_depletion(
        0.2, help="The share of unfished biomass at which the RBC falls to zero."
    )
    undeveloped_share: float = setting(
        0.5,
        "Undeveloped target",
        "In an undeveloped fishery, the target as a share of the reference years' CPUE.",
        unit=FRACTION,
        slider=(0.2, 1, 0.01),
        ge=0.01,
        le=1,
    )
    assumed_depletion: float | None = setting(
        None,
        "Depletion in the reference years",
        "The share of the unfished stock then, if it was not at its target. It scales the target CPUE.",
        unit=FRACTION,
        slider=(0.1, 1, 0.01),
        unset="The target's.",
        ge=0.01,
        le=1,
    )
    scaled_at_msy: bool = setting(
        False,
        "Scale the rule at C_MSY",
        "Give it Tier 1's shape, through the catch at maximum sustainable yield.",
    )
    msy_depletion: float = setting(
        0.4,
        "Biomass at MSY",
        "That rule's break point.",
        unit=FRACTION,
        slider=(0.25, 0.6, 0.01),
        ge=0.05,
        le=0.95,
    )
    c_msy: float | None = tonnage(
        "Catch at MSY, C_MSY", "If not set, it comes from the catch target and the stock's depletion then."
    )
    c_msy_share: float | None = setting(
        None,
        "C_MSY as a share",
        "Of the catch target, for years in which CPUE fell steadily and the catch could not last.",
        unit=FRACTION,
        gt=0,
        le=1,
    )
    catch_target_from: Literal["reference", "recent"] = setting(
        "reference", "Catch target from", "The years whose mean removals are the catch target."
    )
    recent_catch_years: int = setting(
        4, "Recent catch years", "How many years make a recent catch target.", slider=(1, 10, 1), ge=1, le=50
    )
    cap: bool = setting(False, "Cap the RBC", "Hold the RBC to a multiple of the catch target.")
    cap_multiple: float = setting(
        1.25, "Cap", "The cap, as a multiple of the catch target.", slider=(1, 2, 0.05), ge=1, le=100
    )
    starting_catch: float = setting(
        100.0,
        "Starting catch",
        "The removals that start reference years set from catch.",
        unit="t",
        ge=0,
        le=LARGEST,
    )
    reference_length: int = setting(
        10,
        "Reference length",
        "How many reference years, unless they are given.",
        slider=(1, 20, 1),
        ge=1,
        le=100,
    )
    interval_level: float = level(0.9, "The share of resampled RBCs that the interval holds.")
    draws: int = setting(2000, "Draws", "How many times the CPUE series is resampled.", ge=100, le=MAX_DRAWS)
    seed: int = random_seed("The same seed gives the same interval.")

    @property
    def target_share(self) -> float:
        """The target CPUE over that of the reference years: Wayte (2009) §5.6."""
        if self.assumed_depletion:
            return self.target_depletion / self.assumed_depletion
        return self.undeveloped_share if self.undeveloped else 1.0

    def idle(self) -> set[str]:
        return super().idle() | set(() if self.scaled_at_msy else OF_MSY)

    def unused(self) -> dict[str, str]:
        is_given = isinstance(self.reference_years, tuple)
        return (
            super().unused()
            | self.unless(self.cap, "`cap` is on", "cap_multiple")
            | self.unless(self.undeveloped, "`undeveloped` is on", "undeveloped_share")
            | self.unless(
                not self.assumed_depletion,
                "`assumed_depletion` is cleared",
                "undeveloped",
                "undeveloped_share",
            )
            | self.unless(self.c_msy is None, "`c_msy` is cleared", "c_msy_share")
            | self.unless(self.scaled_at_msy, "`scaled_at_msy` is on", *OF_MSY)
            | self.unless(
                self.catch_target_from == "recent", "`catch_target_from` is recent", "recent_catch_years"
            )
            | self.unless(
                self.reference_years == FROM_CATCH, "`reference_years` is from-catch", "starting_catch"
            )
            | self.unless(not is_given, "`reference_years` is cleared, or from-catch", "reference_length")
        )

    def check(self) -> None:
        if self.scaled_at_msy:
            self.require_below("limit_depletion", "msy_depletion", blame="msy_depletion")
        self.require_below("limit_depletion", "target_depletion", blame="limit_depletion")
