"""How far the RBC depends on noise, on the choice of reference years and on the year it was worked out.

None of this is in the reports. Each diagnostic calls `tier4_rule` itself.
"""

from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.methods.catch_rates.tier4.noise import Noise, noise_of
from sessf_widgets.methods.catch_rates.tier4.rule import Estimate, rule_of, tier4_estimate
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common.cpue import fewest_surveyed, split_noise
from sessf_widgets.stocks.annual import Annual, Floats, Years, years_in

EMPTY_YEAR_ERROR = 2
"""A standard error of log CPUE this large marks a year of empty shots, whose index is only a bound."""


@dataclass(frozen=True, eq=False)
class Evidence:
    """The series and periods behind one assessment."""

    cpue: Annual
    removals: Annual
    reference_years: tuple[int, int]
    recent_period: tuple[int, int]
    cpue_recent: float
    catch_target: float
    cpue_error: Annual = field(default_factory=Annual.known)

    def estimate(self, reference: Any, recent: Any, settings: Tier4Settings) -> Estimate:
        """For other periods, or for arrays of them."""
        cpue, removals = (
            partial(period_means, self.cpue, allows_gaps=True),
            partial(period_means, self.removals),
        )
        return tier4_estimate(cpue, removals, reference, recent, settings)


def period_means(series: Annual, period: tuple[ArrayLike, ArrayLike], *, allows_gaps: bool = False) -> Floats:
    """The mean from each first year to each last year, or NaN where too many between are missing."""
    first, last = period
    start, stop = np.searchsorted(series.years, first), np.searchsorted(series.years, last, side="right")
    sums = np.concatenate([[0], np.cumsum(series.values)])
    length = np.subtract(last, first) + 1
    count, fewest = stop - start, fewest_surveyed(length) if allows_gaps else length
    return np.where(count >= fewest, (sums[stop] - sums[start]) / np.maximum(count, 1), np.nan)


@dataclass(frozen=True, eq=False)
class ReferencePeriods:
    first_years: Years
    last_years: Years
    rbc: Floats


def reference_periods(evidence: Evidence, settings: Tier4Settings) -> ReferencePeriods:
    """The RBC under every run of years that has enough data, a single year included."""
    years = years_in(evidence.cpue.period)
    first, last = (years[index] for index in np.triu_indices(len(years)))
    _, cpue_reference, catch_target = np.broadcast_arrays(
        *evidence.estimate((first, last), evidence.recent_period, settings)
    )
    usable = (cpue_reference > 0) & ~np.isnan(catch_target)
    advice = rule_of(settings)(evidence.cpue_recent, cpue_reference[usable], catch_target[usable])
    return ReferencePeriods(first[usable], last[usable], advice.rbc)


def retrospective(evidence: Evidence, settings: Tier4Settings) -> Annual:
    """The RBC from today's series cut off at each year, from the end of the reference years on."""
    last = evidence.cpue.years[evidence.cpue.years >= evidence.reference_years[1]]
    estimate = evidence.estimate(evidence.reference_years, (last - settings.recent_years + 1, last), settings)
    return Annual.known(last, rule_of(settings)(*estimate).rbc)


@dataclass(frozen=True)
class Interval:
    lower: float
    upper: float
    level: float
    noise: float
    """The standard deviation of a year's error in log CPUE."""
    correlation: float = 0.0
    """That of one year's error with the next's."""


def interval(evidence: Evidence, settings: Tier4Settings) -> Interval | None:
    """A percentile interval from the series' own noise and any known errors, or None if there is neither."""
    cpue, known = evidence.cpue, evidence.cpue_error
    cpue = Annual.known(cpue.years, np.where(known.on(cpue.years) > EMPTY_YEAR_ERROR, 0, cpue.values))
    known = Annual.known(known.years, np.where(known.values > EMPTY_YEAR_ERROR, np.nan, known.values))
    if not (fitted_noise := noise_of(cpue, settings.draws, settings.seed)):
        if not known:
            return None
        fitted_noise = Noise(0.0, 0.0, np.zeros((len(years_in(cpue.period)), 1)))
    noise, share = fitted_noise.sd, 1.0
    if known:
        share, own = split_noise(noise, known, cpue.years)
        known, noise = Annual.known(cpue.years, own), max(noise, float(np.sqrt(np.mean(own**2))))

    def resampled_mean(period: tuple[int, int]) -> Floats:
        years = cpue.years[(cpue.years >= period[0]) & (cpue.years <= period[1])]
        errors = share * fitted_noise.draws[years - cpue.years[0]]
        if known:
            sampling = [_normals(settings.seed, int(year), settings.draws) for year in years]
            errors = errors + known.on(years)[:, None] * sampling
        return np.asarray(cpue.on(years) @ np.exp(np.minimum(errors, 50) - noise**2 / 2) / len(years))

    recent, reference = resampled_mean(evidence.recent_period), resampled_mean(evidence.reference_years)
    rbc = rule_of(settings)(recent, reference, evidence.catch_target).rbc
    tail = (1 - settings.interval_level) / 2
    lower, upper = np.quantile(rbc, [tail, 1 - tail])
    # The draws scatter about the estimate, so only their skew can leave it outside a narrow interval.
    reference_mean = period_means(evidence.cpue, evidence.reference_years, allows_gaps=True)
    estimate = rule_of(settings)(evidence.cpue_recent, reference_mean, evidence.catch_target).rbc
    lower, upper = min(lower, estimate), max(upper, estimate)
    return Interval(float(lower), float(upper), settings.interval_level, noise, fitted_noise.correlation)


@lru_cache(maxsize=128)
def _normals(seed: int, year: int, draws: int) -> Floats:
    """Each year has its own stream, so that a year in both periods errs alike."""
    return np.random.default_rng([seed, year, 1]).standard_normal(draws)
