"""A whole Tier 3 assessment of one stock."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.methods.ages.catch_curve import (
    CatchCurveResult,
    by_region,
    combined,
    estimate,
    selectivity_bias,
)
from sessf_widgets.methods.ages.life_history_fit import CLEARLY_BETTER, myef_advantage
from sessf_widgets.methods.ages.settings import FITTED, Tier3Settings
from sessf_widgets.methods.ages.tier3_advice import CHECKED_LEVEL, advise, narrow_enough, overfishing
from sessf_widgets.methods.ages.tier3_interval import Errors, errors_of, intervals_of
from sessf_widgets.methods.ages.tier3_rule import Corners, corners_of, rule_of
from sessf_widgets.methods.biology.life_history import LifeHistory, life_history_of, mortality_of
from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.methods.common.result import output
from sessf_widgets.methods.common.tac_steps import Step
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock

MORTALITY_MULTIPLES = np.linspace(0.5, 1.5, 11)


class Steady(NamedTuple):
    depletion: float
    spawning_biomass: float
    unfished_biomass: float
    c_msy: float
    """The steady catch at the break point, which stands for B_MSY."""


def _steady(life: LifeHistory, f: float, catch: float, settings: Tier3Settings) -> Steady | None:
    """Wayte (2009) §5.7. There is none without a catch and an F that can last."""
    now, at_msy = (
        life.schedule.equilibrium(rate) for rate in (f, life.schedule.f_for(settings.break_depletion))
    )
    if not (now.catch > 1e-6 and catch > 0 and at_msy.catch > 0):
        return None
    unfished = catch / float(now.catch)
    return Steady(
        float(now.depletion), unfished * float(now.depletion), unfished, unfished * float(at_msy.catch)
    )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Tier3Result(CatchCurveResult):
    method = "tier3"

    settings: Tier3Settings
    life: LifeHistory
    corners: Corners
    is_illustrative: bool

    f_target: float = output(
        "Target F", "a year", "The fishing mortality that the rule aims for: F48 in the revised rule."
    )
    f_break: float | None = output("Break F", "a year", "The current F above which that aim is cut: F40.")
    f_limit: float | None = output("Limit F", "a year", "The current F at which the RBC is zero: F20.")
    f_rbc: float = output("F for the RBC", "a year", "The fishing mortality that the rule allows.")
    catch_period: tuple[int, int] | None = output(
        "Catch years", "years", "Those whose mean is the current catch."
    )
    current_catch: float = output(
        "Current catch", "t", "Their mean landings, raised by the recent share discarded."
    )
    multiplier: float = output("Multiplier", "ratio", "The RBC as a multiple of the current catch.")
    capped: bool = output("Cap binds", "yes or no", "Whether the cap lowered that multiple.")
    rbc: float = output(
        "RBC", "t", "The recommended biological catch: all that may be killed in a year, by every fleet."
    )
    rbc_limited: float = output(
        "Limited RBC", "t", "The RBC, held within the allowed change from the previous one if that is given."
    )
    tac: float = output(
        "Indicative TAC",
        "t",
        "The total allowable catch that follows. The management authority sets the real one.",
    )
    tac_steps: tuple[Step, ...] = output(
        "Steps to the TAC", "t", "Each change from the limited RBC to the TAC."
    )
    intervals: dict[str, tuple[float, float]] = output(
        "Interval",
        "as each estimate",
        "From the samples, and from the assumed variation in recruitment and doubt about M.",
    )
    f_errors: Errors = output(
        "Errors in F", "a year", "The standard deviation that each cause gives F, for the intervals."
    )

    equilibrium: Steady | None = output(
        "At equilibrium",
        "t and shares",
        "The depletion, spawning and unfished biomass, and C_MSY that give this catch at this F.",
    )

    def in_force(self, setting: str) -> Any:
        if setting == "method":
            return self.settings.method
        if setting == "sigma_r":
            return self.settings.sigma_r_in_force
        return self.life.values.get(setting, getattr(self, setting, None))

    @property
    def alarm(self) -> str:
        return overfishing(self.f, self.f_limit)

    @cached_property
    def sensitivity(self) -> tuple[Floats, Floats]:
        """Values of M, and the RBC under each, with F and the rule's corners worked out again."""
        chosen, settings, mortality = self.chosen, self.settings, self.natural_mortality * MORTALITY_MULTIPLES
        counts, (low, high) = chosen.counts, chosen.ages
        estimated, _ = by_region(
            counts[..., : high + 1],
            low,
            mortality,
            str(settings.method),
            settings,
            has_plus_group=chosen.has_plus_group,
            life=self.life,
        )
        corners = corners_of(self.life.schedule.with_mortality(MORTALITY_MULTIPLES), settings)
        f = combined(estimated, settings).z - mortality
        return mortality, rule_of(settings)(f, corners, self.current_catch).rbc + 0 * f


def _curve(
    stock: Stock, settings: Tier3Settings, mortality: float, life: LifeHistory
) -> tuple[CatchCurveResult, tuple[Check, ...]]:
    """By default, selectivity is of the life history's kind, unless the ages clearly say otherwise."""

    def by(method: str) -> CatchCurveResult:
        return estimate(stock, settings.replace(method=method), mortality, life)

    curve = by(settings.estimator_for(life.values["selection_by"]))
    if curve.settings.method != "life-history" or "myef" not in curve.expected:
        return curve, selectivity_bias(curve, life)
    read = slice(curve.ages[1] + 1)
    suits = at_most(
        "MYEF's log-likelihood over the life-history fit's",
        float(myef_advantage(curve.chosen.totals[read], *(curve.expected[name][read] for name in FITTED))),
        CLEARLY_BETTER,
        "These ages fit a selectivity by age much better than the life history's.",
        f"{'Try MYEF' if settings.method else 'So MYEF is used'}. Check the growth and selectivity, which "
        "the reference points rest on too.",
        matters=False,
    )
    return (curve if suits.passed or settings.method else by("myef")), (suits,)


def compute(stock: Stock, settings: Tier3Settings) -> Tier3Result:
    """The Tier 3 recommended biological catch (RBC), with its interval, sensitivity to M and indicative TAC.

    RBC = current catch × (1 − exp(−F_RBC)) / (1 − exp(−F_current)), where F_current comes from a catch curve
    and F_RBC from the harvest control rule. Where the life history's selectivity is by length, F_current is
    fitted under its growth, since the report's MYEF then reads it too low.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §7 and §8.

    Examples
    --------
    >>> result = sessf.tier3("simulated-ages")
    >>> result.f > result.f_target and result.rbc < result.current_catch  # it is simulated as overfished
    True
    """
    life, (mortality, of_mortality) = life_history_of(settings), mortality_of(settings)
    curve, of_selectivity = _curve(stock, settings, mortality, life)
    settings = settings.replace(method=curve.settings.method)
    advice = advise(stock, curve.f, int(curve.chosen.years[-1]), "age sampling", life, settings)
    reads_life = (
        settings.rule not in ("original", "half-m")
        or settings.matches_catch
        or settings.method == "life-history"
    )
    of_life = (
        life.assumptions() if reads_life else (f"a natural mortality of {mortality:g}",) * bool(of_mortality)
    )
    fields = curve.fields(assumptions=of_life) | vars(advice)
    fields["warnings"] = (*curve.warnings, *advice.warnings, *(life.warnings if reads_life else of_mortality))
    errors = errors_of(curve, settings)
    intervals = {
        level: intervals_of(curve, errors, advice, settings, level)
        for level in {settings.interval_level, CHECKED_LEVEL}
    }
    of_width = narrow_enough(intervals[CHECKED_LEVEL]["rbc"], advice, stock, settings)
    fields["checks"] = (*curve.checks, *advice.checks, *of_selectivity, *of_width)
    return Tier3Result(
        **fields,
        intervals=intervals[settings.interval_level],
        f_errors=errors,
        is_illustrative=bool(of_life),
        equilibrium=_steady(life, curve.f, advice.current_catch, settings),
    )
