"""A whole length-based assessment of one stock."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.ages.lengths import checks
from sessf_widgets.methods.ages.lengths.advice import NO_CATCH, LengthAdvice, advice_from, of_advice
from sessf_widgets.methods.ages.lengths.biology import Biology, biology_of
from sessf_widgets.methods.ages.lengths.estimates import ESTIMATED, Case, Estimates, estimate
from sessf_widgets.methods.ages.lengths.model import LN_19
from sessf_widgets.methods.ages.lengths.sensitivity import Refit, refits
from sessf_widgets.methods.ages.lengths.settings import LengthSettings
from sessf_widgets.methods.ages.tier3_advice import CHECKED_LEVEL, narrow_enough, overfishing
from sessf_widgets.methods.biology.equilibrium import spr_for
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.common.tac_steps import Step
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, year_list

_OF_RULE = ("f_target", "f_limit", "f_rbc", "catch_period", "current_catch", "multiplier", "rbc")
_OF_TAC = ("rbc_limited", "tac", "tac_steps")


@dataclass(frozen=True)
class Year:
    """One year's sample, fitted alone."""

    year: int
    fish: float
    spr: float
    spr_lower: float
    spr_upper: float
    f_over_m: float
    f_over_m_lower: float
    f_over_m_upper: float
    selection_50: float
    selection_50_lower: float
    selection_50_upper: float
    selection_95: float
    selection_95_lower: float
    selection_95_upper: float
    fault: str
    """The first check that matters and that it fails, if any."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class LengthsResult(Result):
    method = "lengths"

    stock: Stock
    settings: LengthSettings
    samples: LengthSamples
    """Those that were fitted, in numbers of fish."""
    biology: Biology
    pooled: Estimates
    advice: LengthAdvice | None

    spr: float = output(
        "SPR", "share", "The spawning potential ratio: a fish's lifetime eggs, as a share of those unfished."
    )
    f_over_m: float = output(
        "F/M", "ratio", "The fishing mortality of fully selected fish ÷ natural mortality."
    )
    f: float | None = output("Fishing mortality, F", "a year", "F/M times M, where M is known or needed.")
    selection_50: float = output(
        "50% selectivity (cm)", "cm", "The length at which the gear takes half its rate."
    )
    selection_95: float = output("95% selectivity (cm)", "cm", "The length at which it takes 95% of it.")
    sampled: tuple[int, int] | None = output("Samples used", "years", "The latest, pooled for these figures.")
    fish: int = output("Fish", "count", "The number measured in them.")
    linf: float = output("L∞ (cm)", "cm", "The asymptotic length used: that of females, if the sexes differ.")
    m_over_k: float = output("M/K", "ratio", "The natural mortality ÷ the growth rate that was used.")
    spr_target: float | None = output(
        "Target SPR", "share", "The SPR that holds the target biomass, where steepness is known or needed."
    )
    spr_limit: float | None = output("Limit SPR", "share", "The SPR that holds the limit biomass.")
    by_year: tuple[Year, ...] = output(
        "By year", "various", "Each year's SPR, F/M and selectivity, with their intervals."
    )
    f_target: float | None = output("Target F", "a year", "The rule's aim, under the fitted selectivity.")
    f_limit: float | None = output("Limit F", "a year", "The current F at which the RBC is zero.")
    f_rbc: float | None = output("F for the RBC", "a year", "The fishing mortality that the rule allows.")
    catch_period: tuple[int, int] | None = output("Catch years", "years", "Their mean is the current catch.")
    current_catch: float | None = output(
        "Current catch", "t", "The catch that the rule scales, with discards."
    )
    multiplier: float | None = output("Multiplier", "ratio", "The RBC ÷ the current catch.")
    rbc: float | None = output(
        "RBC", "t", "The recommended biological catch by Tier 3's rule. It needs catches."
    )
    rbc_limited: float | None = output("Limited RBC", "t", "The RBC, held near any previous one.")
    tac: float | None = output("Indicative TAC", "t", "The total allowable catch that would follow.")
    tac_steps: tuple[Step, ...] | None = output("Steps to the TAC", "t", "Each change from the limited RBC.")
    intervals: dict[str, tuple[float, float]] = output(
        "Interval",
        "as each estimate",
        "From sampling and misfit, and from the assumed doubts about L∞, M/K and recruitment.",
    )
    spr_if_linf_shorter: float = output("SPR if L∞ is 5% shorter", "share", "From the same lengths.")
    spr_if_linf_longer: float = output("SPR if L∞ is 5% longer", "share", "From the same lengths.")
    withheld: str
    """Why there is no RBC, and what would unlock one."""

    def in_force(self, setting: str) -> Any:
        values = self.biology.values
        if setting == "sigma_r":
            return self.settings.sigma_r_in_force
        if setting == "maturity_95":
            return round(values["maturity_50"] + LN_19 * values["maturity_spread"], 1)
        value = values.get(setting)
        return float(f"{value:.4g}") if isinstance(value, float) else value or super().in_force(setting)

    @property
    def alarm(self) -> str:
        return overfishing(self.f, self.f_limit)

    @cached_property
    def sensitivity(self) -> tuple[Refit, ...]:
        """SPR, F/M and the RBC under other values of L∞, M/K and the selectivity at L∞."""
        used = Case(self.pooled.trials.counts[0, 1:-1], self.settings.selection_at_linf)
        return refits(used, self.samples, self.biology, self.settings, self.advice)

    def _columns(self) -> dict[str, Any]:
        return {name: [getattr(year, name) for year in self.by_year] for name in vars(self.by_year[0])}


def _in_fish(samples: LengthSamples, settings: LengthSettings) -> tuple[LengthSamples, list[str]]:
    """The years that have enough fish to fit."""
    if settings.sample_size:
        totals = samples.counts.sum(axis=1, keepdims=True)
        samples = replace(samples, counts=samples.counts * settings.sample_size / np.maximum(totals, 1e-300))
    elif samples.are_shares:
        raise InputError(
            "The lengths are proportions, which do not say how many fish were measured. Set `sample_size`, "
            "or add a 'Sample size' column.",
            setting="sample_size",
        )
    fish = samples.counts.sum(axis=1)
    is_fitted = fish.round(6) >= checks.FEWEST_FITTED
    if not is_fitted.any():
        raise InputError(
            f"There are too few fish: the largest sample has {fish.max():.0f}, and at least "
            f"{checks.FEWEST_FITTED} are needed. Measure more, or pool the years by setting "
            "`year_column` to -."
        )
    thin = samples.years[~is_fitted]
    note = f"Left out, with under {checks.FEWEST_FITTED} fish: {year_list(thin) if len(thin) else ''}."
    return samples.of_years(is_fitted).trimmed(), [note] * bool(len(thin))


def _by_year(estimates: Estimates, samples: LengthSamples) -> tuple[Year, ...]:
    fish = estimates.trials.counts.sum(axis=1)
    rows = np.vstack([fish, *(estimates.values[name] for name in ESTIMATED)]).T[: len(samples.years)].tolist()
    years = []
    for i, (year, row) in enumerate(zip(samples.years.tolist(), rows, strict=True)):
        faults = (
            check.finding
            for check in checks.of_fit(estimates, i, samples)
            if check.matters and not check.passed
        )
        years.append(Year(year, *row, fault=next(faults, "")))  # type: ignore[misc]
    return tuple(years)


def _fitted(
    samples: LengthSamples, latest: LengthSamples, biology: Biology, settings: LengthSettings
) -> tuple[Estimates, tuple[Year, ...], list[float]]:
    """The latest years pooled, each year alone, and SPR with L∞ 5% shorter and longer."""
    rows = [*samples.counts, *[latest.counts.sum(axis=0)] * (len(latest.years) > 1)]
    cases = [Case(row, settings.selection_at_linf) for row in rows]
    others = [cases[-1]._replace(linf=multiple) for multiple in (0.95, 1.05)]
    if settings.model == "lbspr":
        estimates, *rest = (
            estimate(some, samples, biology, settings) for some in (cases, others[:1], others[1:])
        )
        spr = [float(other.values["spr"][0, 0]) for other in rest]
    else:
        estimates = estimate(cases + others, samples, biology, settings)
        spr = estimates.values["spr"][0, -2:].tolist()
    return estimates.of_rows(slice(len(cases) - 1, len(cases))), _by_year(estimates, samples), spr


def compute(stock: Stock, settings: LengthSettings) -> LengthsResult:
    """The spawning potential ratio (SPR), F/M and selectivity, from the lengths of the fish caught.

    Each year is fitted alone, by the growth-type-group model of LBSPR. The latest gives the answer, and
    where there are catches the Tier 3 rule turns its F into a recommended biological catch (RBC).

    References
    ----------
    Hordyk, Ono, Prince and Walters (2016). A simple length-structured model based on life history ratios
    and incorporating size-dependent selectivity. Can. J. Fish. Aquat. Sci. 73: 1787–1799.

    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §7 and §8.5.

    Examples
    --------
    >>> result = sessf.lengths("simulated-lengths")
    >>> result.spr < result.spr_target and result.rbc < result.current_catch  # it is simulated as overfished
    True
    """
    stock.require("lengths")
    assert stock.lengths
    samples, warnings = _in_fish(stock.lengths, settings)
    biology, latest = (
        biology_of(stock, samples, settings),
        samples.of_years(slice(-settings.sample_years, None)),
    )
    pooled, by_year, (shorter, longer) = _fitted(samples, latest, biology, settings)
    values = {name: pooled.values[name][:, 0].tolist() for name in ESTIMATED}
    intervals = {name: (lower, upper) for name, (_, lower, upper) in values.items()}
    first, last = int(latest.years[0]), int(latest.years[-1])
    found_checks = [*checks.of_life_history(latest, biology), *checks.of_fit(pooled, 0, samples)]
    if len(by_year) > 1:
        spr, fish = np.array([(year.spr, year.fish) for year in by_year]).T
        found_checks.append(checks.steady(spr, fish, len(latest.years)))

    outcome = advice_from(stock, pooled, last * samples.is_dated, biology, settings)
    advice, withheld = (None, outcome) if isinstance(outcome, str) else (outcome, "")
    if advice:
        of_rbc = {level: advice.interval(pooled, level) for level in {settings.interval_level, CHECKED_LEVEL}}
        intervals["rbc"] = of_rbc[settings.interval_level]
        found_checks += advice.rule.checks
        found_checks += narrow_enough(of_rbc[CHECKED_LEVEL], advice.rule, stock, settings)
        warnings += advice.rule.warnings
    elif withheld != NO_CATCH:
        warnings.append(withheld)

    needed = (*biology.of_spr, *of_advice(settings) * bool(advice))
    known = (biology.values.keys() - biology.assumed) | set(needed)
    if (assumed := biology.assumptions(needed)) and not biology.is_guessed:
        warnings.append(f"Nobody gave {listing(f'`{name}`' for name in assumed)}. Set this stock's own.")
    target, limit = (
        float(spr_for(level, biology.values["steepness"])) if "steepness" in known else None
        for level in (settings.target_depletion, settings.limit_depletion)
    )
    f = values["f_over_m"][0] * biology.values["natural_mortality"]
    of_rule: dict[str, Any] = {name: advice and getattr(advice.rule, name) for name in (*_OF_RULE, *_OF_TAC)}
    return LengthsResult(
        stock=stock,
        settings=settings,
        warnings=(*warnings, *biology.warnings),
        checks=found_checks,
        assumptions=tuple(assumed.values()),
        samples=samples,
        biology=biology,
        pooled=pooled,
        advice=advice,
        withheld=withheld,
        **{name: values[name][0] for name in ESTIMATED},
        f=f if "natural_mortality" in known else None,
        sampled=(first, last) if last else None,
        fish=round(latest.counts.sum()),
        linf=float(biology.values["linf"]),
        m_over_k=float(biology.values["m_over_k"]),
        spr_target=target,
        spr_limit=limit,
        by_year=by_year,
        **of_rule,
        intervals=intervals,
        spr_if_linf_shorter=shorter,
        spr_if_linf_longer=longer,
    )
