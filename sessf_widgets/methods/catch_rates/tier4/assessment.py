"""A whole Tier 4 assessment of one stock."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.catch_rates.tier4 import diagnostics
from sessf_widgets.methods.catch_rates.tier4.diagnostics import Evidence, Interval, ReferencePeriods
from sessf_widgets.methods.catch_rates.tier4.rule import (
    c_msy_of,
    catch_period,
    implied_depletion,
    rule_of,
    tier4_estimate,
)
from sessf_widgets.methods.catch_rates.tier4.settings import FROM_CATCH, Tier4Settings
from sessf_widgets.methods.common.advice_checks import stability
from sessf_widgets.methods.common.catches import Catches, account
from sessf_widgets.methods.common.checks import Check, at_least
from sessf_widgets.methods.common.cpue import recent_period, surveyed, with_discards
from sessf_widgets.methods.common.data_checks import still_caught, up_to_date
from sessf_widgets.methods.common.dating import far_from_last_year
from sessf_widgets.methods.common.ramp import RECONSTRUCTED
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.common.tac_steps import Step, indicative_tac
from sessf_widgets.stocks.annual import Annual, years_in
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import span, tonnes, year_list

USUAL_FIRST_YEAR = 1986
"""The default reference years of Wayte (2009) §9.3 start with the fishery's logbooks."""
CPUE = "CPUE units"
LEAST_FISHED = 0.1
"""Our own threshold, as a share of the upper-quartile catch."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Tier4Result(Result):
    method = "tier4"

    stock: Stock
    settings: Tier4Settings
    catches: Catches
    cpue: Annual
    """The series that the rule read, with discards counted if they were asked for."""
    cpue_reference: float
    catch_period: tuple[int, int]

    reference_years: tuple[int, int] = output(
        "Reference years",
        "years",
        "The first and last years in which the stock is taken to be at its target.",
    )
    recent_period: tuple[int, int] = output("Recent years", "years", "The years that show the stock now.")
    cpue_target: float = output(
        "Target CPUE",
        CPUE,
        "Mean catch per unit of effort in the reference years, scaled if the stock was not at its target.",
    )
    cpue_limit: float = output("Limit CPUE", CPUE, "The catch rate at and below which the RBC is zero.")
    cpue_recent: float = output("Recent CPUE", CPUE, "The mean catch rate of the recent years.")
    scaling: float = output("Scaling", "ratio", "Where recent CPUE lies: 0 at the limit and 1 at the target.")
    catch_target: float = output(
        "Catch target",
        "t",
        "Mean yearly removals, which are landings plus discards, with the stock at its target.",
    )
    c_msy: float | None = output("Catch at MSY, C_MSY", "t", "What scales the rule, if it is scaled at MSY.")
    rbc: float = output(
        "RBC", "t", "The recommended biological catch: all that may be killed in a year, by every fleet."
    )
    capped: bool = output("Cap binds", "yes or no", "Whether the optional cap lowered the RBC.")
    rbc_limited: float = output(
        "Limited RBC", "t", "The RBC, held within the allowed change from the previous one if that is given."
    )
    interval: Interval | None = output(
        "RBC interval", "t", "The range of the RBC under the noise in CPUE, and its autocorrelation."
    )
    weighted_discards: float | None = output(
        "Weighted discards", "t", "The discards expected next year: a weighted mean of recent years."
    )
    weighted_state_catch: float | None = output(
        "Weighted State catch", "t", "The catch expected under State rules next year, by the same weights."
    )
    tac: float = output(
        "Indicative TAC",
        "t",
        "The total allowable catch that follows. The management authority sets the real one.",
    )
    tac_steps: tuple[Step, ...] = output(
        "Steps to the TAC", "t", "Each change from the limited RBC to the TAC, and the amount after it."
    )
    retrospective: Annual = output(
        "Retrospective", "t", "The RBC that these settings give with the data cut off at each past year."
    )
    reference_periods: ReferencePeriods = output(
        "Reference periods", "t", "The RBC under every possible first and last reference year."
    )

    def interval_of(self, output: str) -> tuple[float, float] | None:
        return (self.interval.lower, self.interval.upper) if self.interval and output == "rbc" else None

    def implied_status(self) -> tuple[float, float]:
        return (
            float(implied_depletion(self.cpue_recent, self.cpue_target, self.settings.target_depletion)),
            self.c_msy or self.catch_target,
        )

    def _columns(self) -> dict[str, Any]:
        return self.catches.by_year(cpue=self.cpue, retrospective_rbc=self.retrospective)


def _c_msy(catch_target: float, settings: Tier4Settings) -> float | None:
    if not settings.scaled_at_msy:
        return None
    depletions = settings.target_depletion / settings.target_share, settings.msy_depletion
    return float(c_msy_of(catch_target, *depletions, settings.c_msy, settings.c_msy_share))


def compute(stock: Stock, settings: Tier4Settings) -> Tier4Result:
    """The Tier 4 recommended biological catch (RBC), with its interval, diagnostics and indicative TAC.

    RBC = catch target × (recent CPUE − limit CPUE) / (target CPUE − limit CPUE), and never below 0. The
    targets are the means of the reference years.

    References
    ----------
    Sporcic (2023). Tier 4 assessment for western deepwater sharks in the SESSF. CSIRO. §5.

    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §9.

    Examples
    --------
    >>> round(sessf.tier4("mirror-dory-east").rbc, 1)
    137.8
    >>> result = sessf.tier4("gemfish-west", reference_years=(1992, 2001), discards_in_cpue=True)
    >>> round(result.scaling, 4), result.standing
    (1.0283, 'sound')
    """
    stock.require("catch", "cpue")
    catches = account(stock, settings)
    recent, of_recent = recent_period(stock["cpue"], catches, settings.recent_years)
    reference, of_reference = reference_period(stock["cpue"].period, catches, settings)
    check_within(reference, stock["cpue"].period, "the CPUE series")
    cpue = _cpue(stock["cpue"], catches, settings, {"reference_years": reference, "recent_years": recent})
    (then, of_then), (now, of_now) = (
        surveyed(cpue, reference, "reference_years"),
        surveyed(cpue, recent, "recent_years"),
    )
    warnings = [*of_reference, *of_recent, *of_then, *of_now]

    def mean_cpue(period: tuple[int, int]) -> float:
        return float((then if period is reference else now).values.mean())

    def mean_removals(period: tuple[int, int]) -> float:
        chosen_by = "reference_years" if period is reference else "recent_catch_years"
        return float(catches.removals_throughout(period, chosen_by).mean())

    cpue_recent, cpue_reference, catch_target = tier4_estimate(
        mean_cpue, mean_removals, reference, recent, settings
    )
    if cpue_reference == 0:
        raise InputError(
            f"CPUE is zero throughout {span(reference)}, which gives no target. Change `reference_years`.",
            setting="reference_years",
        )
    catch_years = catch_period(reference, recent, settings)
    advice = rule_of(settings)(cpue_recent, cpue_reference, catch_target)
    rbc_limited = settings.limited(float(advice.rbc))
    tac = indicative_tac(rbc_limited, settings, stock, catches)

    evidence = Evidence(
        cpue, catches.removals, reference, recent, cpue_recent, catch_target, stock.cpue_error
    )
    interval = diagnostics.interval(evidence, settings)
    if reference[1] >= recent[0]:
        warnings.append(
            "The reference and recent years overlap, so the stock is partly compared with itself."
        )
    if settings.scaled_at_msy:
        warnings.append(RECONSTRUCTED)
    elif settings.assumed_depletion and settings.target_share != 1:
        warnings.append(
            "`assumed_depletion` moves the target CPUE, but the catch target is still the catch of a stock "
            "that was not at its target. `scaled_at_msy` allows for that."
        )
    if catch_target == 0 and not advice.rbc:
        warnings.append(
            f"Nothing was caught in {span(catch_years)}, so the catch target and the RBC are zero."
        )
    if advice.scaling == 0 and rbc_limited > 0:
        warnings.append(
            "Recent CPUE is at or below the limit, yet the limit on change keeps the advice above zero."
        )
    if settings.previous_rbc == 0:
        warnings.append("The previous RBC is zero, so the limit on its change does not apply.")
    retrospective = diagnostics.retrospective(evidence, settings)
    warnings += far_from_last_year(stock.agreed, settings.previous_rbc, retrospective)
    if interval is None:
        warnings.append("The CPUE series has too few years to give an interval.")

    latest = catches.landings.period[1] - np.arange(len(settings.weights))
    used = np.r_[years_in(catch_years), then.years, now.years, latest]
    return Tier4Result(
        stock=stock,
        settings=settings,
        warnings=(*warnings, *catches.warnings_about(used), *tac.warnings),
        checks=(
            still_caught(cpue, float(advice.rbc)),
            up_to_date("index", recent[1], catches.landings.period[1]),
            *tac.checks(float(advice.rbc)),
            *stability(retrospective, stock),
            *_fished_then(catches, catch_target, catch_years),
        ),
        assumptions=assumed_reference(reference, settings),
        catches=catches,
        cpue=cpue,
        cpue_reference=cpue_reference,
        catch_period=catch_years,
        reference_years=reference,
        recent_period=recent,
        cpue_target=float(advice.cpue_target),
        cpue_limit=float(advice.cpue_limit),
        cpue_recent=cpue_recent,
        scaling=float(advice.scaling),
        catch_target=catch_target,
        c_msy=_c_msy(catch_target, settings),
        rbc=float(advice.rbc),
        capped=bool(advice.capped),
        rbc_limited=rbc_limited,
        interval=interval,
        weighted_discards=tac.weighted_discards,
        weighted_state_catch=tac.weighted_state_catch,
        tac=tac.tonnes,
        tac_steps=tac.steps,
        retrospective=retrospective,
        reference_periods=diagnostics.reference_periods(evidence, settings),
    )


def _fished_then(catches: Catches, catch_target: float, years: tuple[int, int]) -> list[Check]:
    """A catch target from before the fishery began says nothing of what the stock can yield."""
    usual = float(np.quantile(catches.removals.values, 0.75))
    check = at_least(
        "Catch target against the upper-quartile catch",
        catch_target / (usual or 1),
        LEAST_FISHED * bool(usual),
        f"Almost nothing was caught in {span(years)}.",
        f"The catch target of {tonnes(catch_target)} may be far too low, and the stock was probably above "
        "its target then. Check `reference_years`.",
        matters=False,
    )
    return [check] * bool(catch_target)


def as_agreed(stock: Stock, **changes: Any) -> Tier4Result:
    """The assessment under the stock's agreed settings, for other methods to build on."""
    return compute(stock, Tier4Settings.agreed(stock.agreed, **changes))


def reference_period(
    observed: tuple[int, int], catches: Catches, settings: Tier4Settings
) -> tuple[tuple[int, int], list[str]]:
    """The years given, or those that the rules of Wayte (2009) §9.3 choose, with warnings."""
    first, last = observed
    length, warnings = settings.reference_length, []
    if isinstance(settings.reference_years, tuple):
        period = settings.reference_years
    elif settings.reference_years == FROM_CATCH:
        above = catches.removals.years[catches.removals.values > settings.starting_catch]
        if not len(above):
            raise InputError(
                f"Removals never pass {tonnes(settings.starting_catch)}. "
                "Lower `starting_catch`, or give `reference_years` as two years.",
                setting="reference_years",
            )
        period = (int(above[0]), int(above[0]) + length - 1)
    else:
        start = USUAL_FIRST_YEAR if first <= USUAL_FIRST_YEAR <= last - length + 1 else first
        period = (start, min(start + length - 1, last))
        warnings.append(
            f"No reference years were given, so {span(period)} are assumed. The advice rests on that choice."
        )
    return period, warnings


def assumed_reference(reference: tuple[int, int], settings: Tier4Settings) -> tuple[str, ...]:
    """The reference years as an assumption, unless they were given."""
    return (f"reference years of {span(reference)}",) * (settings.reference_years is None)


def check_within(reference: tuple[int, int], period: tuple[int, int], series: str) -> None:
    """Refuse reference years that reach outside the period of a series."""
    if reference[0] < period[0] or reference[1] > period[1]:
        raise InputError(
            f"The reference years {span(reference)} reach outside {series}, which covers {span(period)}. "
            "Set `reference_years` within it.",
            setting="reference_years",
        )


def _cpue(
    landed: Annual, catches: Catches, settings: Tier4Settings, periods: dict[str, tuple[int, int]]
) -> Annual:
    if not settings.discards_in_cpue:
        return landed
    if not catches.discards:
        raise InputError(
            "There are no discard estimates to count in the CPUE. Supply them, or turn off "
            "`discards_in_cpue`.",
            setting="discards_in_cpue",
        )
    cpue = with_discards(landed, catches)
    lost = set(landed.years.tolist()) - set(cpue.years.tolist())
    for name, (first, last) in periods.items():
        if needed := [year for year in lost if first <= year <= last]:
            raise InputError(
                f"Discards cannot be counted in the CPUE of {year_list(needed)}, because the discards or "
                f"landings are missing. Supply them, change `{name}`, or turn off `discards_in_cpue`.",
                setting="discards_in_cpue",
            )
    return cpue
