"""Intervals for Tier 3's F and RBC, by the delta method, so that nothing is fitted again.

The reports give none. Year classes and M both act through the leverage of each age: the slope of the
estimate on the log of the number of fish of that age.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.ages.catch_curve import CatchCurveResult
from sessf_widgets.methods.ages.settings import Tier3Settings
from sessf_widgets.methods.ages.tier3_advice import Tier3Advice
from sessf_widgets.methods.ages.tier3_rule import corners_of, rule_of
from sessf_widgets.stocks.annual import Floats


class Errors(NamedTuple):
    """Standard deviations of F."""

    sampling: float
    between_years: float
    """It includes sampling, so only the larger of the two counts."""
    recruitment: float
    natural_mortality: float


def _mean_ages(curve: CatchCurveResult) -> Floats:
    ages = np.arange(curve.ages[1] + 1.0)
    ages[-1] += curve.chosen.has_plus_group / math.expm1(max(curve.z, curve.natural_mortality))
    return ages


def _leverage(curve: CatchCurveResult) -> Floats:
    """By age. It adds up to nothing, since more fish of every age change no estimate."""
    if curve.fit:
        at_age, influence = curve.fit.proportions, curve.fit.influence
        return np.asarray(curve.weights @ np.nan_to_num(at_age * influence))
    # The other two are the slope of a line, weighted by the fish expected or not at all.
    ages = _mean_ages(curve)
    weights = np.nan_to_num(curve.expected[curve.settings.method][: len(ages)])
    if curve.settings.method == "regression":
        weights = 1.0 * (weights > 0) * (curve.chosen.totals[: len(ages)] > 0)
        weights[-1] *= not curve.chosen.has_plus_group
    ages -= np.average(ages, weights=weights)
    return np.asarray(-weights * ages / (weights @ ages**2))


def _years(curve: CatchCurveResult) -> tuple[Floats, Floats]:
    """Each year's weight in the estimate, and that weight times how far its own estimate would be."""
    if curve.fit:
        counts = curve.chosen.counts[..., : curve.ages[1] + 1]
        counts = counts if len(curve.weights) > 1 else counts.sum(axis=0, keepdims=True)
        shares = counts / np.maximum(counts.sum(axis=(1, 2), keepdims=True), 1e-300)
        weights = curve.weights @ shares.sum(axis=-1)
        pulls = np.einsum("r,rya,ra->y", curve.weights, shares, np.nan_to_num(curve.fit.influence))
    else:
        yearly = [curve.by_year.get(str(year)) for year in curve.chosen.years]
        if not any(yearly):
            return np.ones(len(yearly)) / len(yearly), np.zeros(len(yearly))
        z, weights = np.array(
            [(of_year.z, max(of_year.se, 1e-9) ** -2) if of_year else (0, 0) for of_year in yearly]
        ).T
        weights = weights / weights.sum()
        pulls = weights * z
    return weights, pulls - weights * pulls.sum()


def errors_of(curve: CatchCurveResult, settings: Tier3Settings) -> Errors:
    """The parts of the error in the estimated F, each as a rate a year."""
    leverage, (weights, pulls) = _leverage(curve), _years(curve)
    # A few years understate their scatter about their own mean, by this share of the variance.
    lost = float(weights @ weights)
    between_years = math.sqrt(pulls @ pulls / (1 - lost)) if lost < 1 - 1e-9 else 0.0

    # A year class is a year older in each sample, and a plus group is the mean of many.
    by_year = np.bincount(curve.chosen.years[-1] - curve.chosen.years, weights)
    single, plus = np.split(leverage, [len(leverage) - curve.chosen.has_plus_group])
    survival = math.exp(-max(curve.z, curve.natural_mortality))
    older = np.outer(plus, (1 - survival) * survival ** np.arange(200)).ravel()
    by_class = np.convolve(np.r_[single, older], by_year)
    recruitment = math.sqrt(settings.recruitment_variance * by_class @ by_class)

    # A higher M thins each age in proportion to its years, which the estimate of F then need not explain.
    slope = abs(float(leverage @ _mean_ages(curve)))
    return Errors(
        curve.se, between_years, recruitment, slope * curve.natural_mortality * settings.mortality_cv
    )


def intervals_of(
    curve: CatchCurveResult, errors: Errors, advice: Tier3Advice, settings: Tier3Settings, level: float
) -> dict[str, tuple[float, float]]:
    """Each limit is worked out at the likeliest M and error in the ages that together reach that far."""
    of_ages = math.hypot(max(errors.sampling, errors.between_years), errors.recruitment)
    deviates = np.array([-1, 1]) * NormalDist().inv_cdf((1 + level) / 2)
    doubt = settings.mortality_cv

    def limits(of_mortality: float) -> tuple[Floats, Floats]:
        """The lower and higher F, and the multiple of M that goes with each."""
        per_variance = deviates / max(math.hypot(of_ages, of_mortality), 1e-300)
        change = np.expm1(-per_variance * of_mortality * doubt)
        f = curve.z - curve.natural_mortality + per_variance * of_ages**2
        return np.maximum(f - errors.natural_mortality * change / (doubt or 1), 0), 1 + change

    # The RBC rests on F against the rule's corners, which rise with M just as F falls.
    f, multiples = limits(errors.natural_mortality + curve.f * doubt)
    corners = corners_of(advice.corners.schedule.with_mortality(multiples), settings)
    rbc = rule_of(settings)(f, corners, advice.current_catch).rbc
    # Where no F reaches the target, only the cap holds the catch.
    rbc = np.nan_to_num(rbc, nan=settings.cap_multiple * advice.current_catch)
    ends = {"f": [curve.f, *limits(errors.natural_mortality)[0]], "rbc": [advice.rbc, *rbc]}
    return {name: (float(min(values)), float(max(values))) for name, values in ends.items()}
