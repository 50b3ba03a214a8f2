"""What another target would do to a stock's Tier 4 advice."""

from dataclasses import dataclass

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.catch_rates.tier4 import Tier4Result
from sessf_widgets.methods.catch_rates.tier4.rule import rule_of
from sessf_widgets.words import percent


@dataclass(frozen=True)
class Case:
    name: str
    cpue_target: float
    cpue_limit: float
    catch_target: float
    rbc: float


AGREED, MOVED, CPUE_ONLY, RELABELLED = (
    "As agreed",
    "New target",
    "New target, with the old catch target",
    "If the reference years were at the new target",
)


def effects(advice: Tier4Result, target: float, msy_depletion: float) -> dict[str, Case]:
    """The main case keeps the reference years at the old target, with CPUE in proportion to biomass.

    The target CPUE then moves in proportion, the limit stays, and the catch target moves along a
    production curve that peaks at `msy_depletion`.
    """
    settings, old = advice.settings, advice.settings.target_depletion
    if not settings.limit_depletion < target < 1 or old == 1:
        raise InputError(
            f"A target of {percent(target)} of unfished biomass is not between the Tier 4 limit of "
            f"{percent(settings.limit_depletion)} and the unfished stock, so the rule cannot use it."
        )
    new_yield, old_yield = curve.production([target, old], 1, curve.shape_of(msy_depletion))
    if settings.scaled_at_msy:
        raise InputError("The stock's Tier 4 rule is scaled at C_MSY, so it has no target to move.")
    then = (
        settings.assumed_depletion and settings.assumed_depletion * target / old
    )  # so that `cpue_factor` alone moves it
    retargeted = settings.model_copy(update={"target_depletion": target, "assumed_depletion": then})
    cases = {}
    for name, cpue_factor, catch_factor in (
        (AGREED, 1, 1),
        (MOVED, target / old, new_yield / old_yield),
        (CPUE_ONLY, target / old, 1),
        (RELABELLED, 1, 1),
    ):
        catch_target = float(catch_factor * advice.catch_target)
        moved = rule_of(settings if name == AGREED else retargeted)(
            advice.cpue_recent, cpue_factor * advice.cpue_reference, catch_target
        )
        cases[name] = Case(
            name, float(moved.cpue_target), float(moved.cpue_limit), catch_target, float(moved.rbc)
        )
    return cases
