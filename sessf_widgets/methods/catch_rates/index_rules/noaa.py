"""Two rules of the United States: the Northeast's Ismooth, and Alaska's rule for a survey's biomass."""

import math

import numpy as np

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.catch_rates.gradient import cpue_slope
from sessf_widgets.methods.catch_rates.index_rules.ices import recent_removals
from sessf_widgets.methods.own.data import RuleData
from sessf_widgets.settings import ASSUMED, setting
from sessf_widgets.stocks.annual import Floats, Years

MORTALITY = setting(
    None,
    "Natural mortality, M",
    "The natural death rate, a year.",
    slider=(0.02, 1, 0.01),
    unset=ASSUMED,
    home=homes.BIOLOGY,
    gt=0,
    le=5,
)
USUAL_MORTALITY, USUAL_CV = 0.2, 0.2


def loess(years: Floats, values: Floats, at: Floats, span: float) -> Floats:
    """A local quadratic with tricube weights, fitted directly at each place, where R interpolates."""
    apart = years - at[:, None]
    nearest = min(len(years), max(4, math.floor(span * len(years) + 1e-5)))
    widths = np.sort(np.abs(apart))[:, nearest - 1, None] * math.sqrt(max(span, 1))
    roots = np.maximum(1 - np.abs(apart / widths) ** 3, 0) ** 1.5
    design = roots[..., None] * apart[..., None] ** np.arange(3)
    return np.asarray((np.linalg.pinv(design)[:, 0] * roots) @ values)


def ismooth(data: RuleData) -> dict[str, float]:
    """Recent catch times exp(slope), of the log of the smoothed index in its last three years."""
    is_kept = data.index.years > data.index.years[-1] - 33
    years, values = data.index.years[is_kept].astype(float), data.index.values[is_kept]
    if len(years) < 5:
        raise InputError(f"The index has {len(years)} values, and Ismooth needs five. Add more years.")
    smooth = loess(years, values, latest := years[-3:], 9.9 / (years[-1] - years[0] + 1))
    if (is_positive := smooth > 0).sum() < 2:
        raise InputError(
            "The smoothed index is not above zero in two of its last three years. Use another rule."
        )
    multiplier = math.exp(cpue_slope(np.log(smooth[is_positive]), latest[is_positive]))
    catch = recent_removals(data)
    return {"rbc": multiplier * catch, "multiplier": multiplier, "recent_catch": catch}


def filtered(years: Years, logs: Floats, variances: Floats, steps: Floats) -> tuple[Floats, Floats]:
    """A random walk's Kalman filter: for each standard deviation of a step, the last level and −log L."""
    level, variance, misfit = (
        np.full(len(steps), logs[0]),
        np.full(len(steps), variances[0]),
        np.zeros(len(steps)),
    )
    for gap, seen, error in zip(np.diff(years), logs[1:], variances[1:], strict=True):
        variance = variance + gap * steps**2
        total, surprise = variance + error, seen - level
        misfit += (np.log(total) + surprise**2 / total) / 2
        level, variance = level + variance / total * surprise, variance * error / total
    return level, misfit


def survey_biomass(data: RuleData, natural_mortality: float | None = MORTALITY) -> dict[str, float]:
    """0.75 M B, where B is the latest level of a random walk through the survey, as rema fits it."""
    survey, errors = data.survey, data.cpue_error
    years, logs = survey.years[survey.values > 0], np.log(survey.values[survey.values > 0])
    if len(years) < 3:
        raise InputError(
            f"The survey has {len(years)} values above zero, and three are needed. Add more years."
        )
    if len(years) < len(survey):
        data.caution("A survey of zero has no logarithm, so it is left out.")
    if not errors:
        data.assume(f"a CV of {USUAL_CV:g} for each survey")
    if not natural_mortality:
        data.assume(f"a natural mortality of {USUAL_MORTALITY:g}")
    usual = float(errors.values.mean()) if errors else math.sqrt(math.log1p(USUAL_CV**2))
    variances, steps = np.nan_to_num(errors.on(years), nan=usual) ** 2, np.array([1e-3, 1, 3])
    best = 1
    for _ in range(3):  # each grid spans the last one's best step and its neighbours
        steps = np.geomspace(steps[max(best - 1, 0)], steps[min(best + 1, len(steps) - 1)], 120)
        levels, misfits = filtered(years, logs, variances, steps)
        best = int(misfits.argmin())
    biomass = math.exp(levels[best])
    if data.series("catch") is not None and survey.values.max() < recent_removals(data):
        raise InputError(
            "The index is always below the recent catch, so it is not the biomass in tonnes. Use another "
            "rule."
        )
    data.caution("The survey is taken to be the whole stock's biomass, in tonnes.")
    rate = 0.75 * (natural_mortality or USUAL_MORTALITY)
    return {"rbc": rate * biomass, "biomass": biomass, "process_error": steps[best]}
