"""The priors that the settings ask for, their defaults, and draws from them."""

import math
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.biomass.fmsy import productivity
from sessf_widgets.methods.biomass.state_space.kernel.arrays import INDICES
from sessf_widgets.methods.biomass.state_space.model import LogNormal, Priors, StateSpaceModel, StatusPrior
from sessf_widgets.methods.biomass.state_space.settings import LEARNT, Learnt, StateSpaceSettings
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.biomass.surplus.history import LATE_START, History
from sessf_widgets.methods.catch_rates.tier4.assessment import check_within
from sessf_widgets.methods.common.data_checks import RECENT_YEARS
from sessf_widgets.methods.common.quantiles import quantiles
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.words import percent, tonnes

MSY_DEGREES_OF_FREEDOM = 3
ASSUMED_MORTALITY_SD = 0.5
"""In logs: what the prior on F_MSY widens by when M is not given. It is assumed."""
CEILING = LogNormal(1.3, 0.2)
"""JABBA's level, more softly held. Without one, a rising index is read as a stock many times its K."""
JABBA_CEILING = LogNormal(1.3, 1000**-0.5)
SHAPES = (0.1, 10.0)
"""The bounds on m, which put the peak between 8% and 77% of K."""
MOST_F_MSY, MOST_R = 1.0, 5.0
STATUS_SD = 0.5
"""In logs. A narrower prior scores as well on real indices, but would overrule one that says a lot."""


class Chosen(NamedTuple):
    priors: Priors
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]


def upper_quartile(catch: Floats) -> float:
    """If three years in four had no catch, then of the others."""
    return quantiles(catch, 0.75)[0] or quantiles(catch[catch > 0], 0.75)[0]


def early_share(catch: Floats) -> float:
    """The first three catches against the largest. A high share says that fishing began earlier."""
    return float(catch[:3].mean() / catch.max())


def catch_trend(catch: Floats) -> float:
    """The recent catch over the upper-quartile one, held between 0.02 and 1.2."""
    return min(max(float(catch[-RECENT_YEARS:].mean()) / upper_quartile(catch), 0.02), 1.2)


def status_from_trends(catch: Floats, last_year: int, learnt: Learnt = LEARNT) -> StatusPrior:
    """A catch that has fallen was often cut to save a stock, which the model would then rebuild too fast."""
    median = learnt.status_at_best * catch_trend(catch) ** learnt.catch_power
    return StatusPrior((last_year, last_year), median, STATUS_SD, True, True, learnt.index_power)


def priors_for(history: History, settings: StateSpaceSettings) -> Chosen:
    """The priors, with the assumptions and warnings that their defaults bring."""
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    if settings.r_prior:
        rate = LogNormal(settings.r_prior, settings.r_prior_sd or LEARNT.r_prior_sd, upper=MOST_R)
    else:
        from_mortality = productivity(settings)
        assumptions, warnings = from_mortality.assumptions, from_mortality.warnings
        usual = math.hypot(LEARNT.r_prior_sd, 0 if settings.natural_mortality else ASSUMED_MORTALITY_SD)
        # ωM is an instantaneous rate, and this model's F_MSY is a share of the biomass.
        rate = LogNormal(-math.expm1(-from_mortality.f_msy), settings.r_prior_sd or usual, upper=MOST_F_MSY)

    share = early_share(history.catch)
    initial = LogNormal(
        settings.initial_depletion or 1 - 0.4 * share,
        0.15 + 0.45 * share if settings.initial_depletion_sd is None else settings.initial_depletion_sd,
    )
    status = None
    if years := settings.reference_years:
        check_within(years, history.period, "the catch history")
        status = StatusPrior(years, 1.0, settings.reference_sd, of_b_msy=not settings.undeveloped)
    elif share > LATE_START and not settings.initial_depletion:
        assumptions += (f"a stock at about {percent(initial.median)} of unfished in {history.period[0]}",)

    if not status and settings.trend_prior and not settings.jabba_priors:
        status = status_from_trends(history.catch, history.period[1])

    priors = Priors(
        scale=_scale(history.catch, settings),
        scale_is_k=bool(settings.k_prior),
        rate=rate,
        rate_is_r=bool(settings.r_prior),
        shape=_shape(settings),
        initial_depletion=initial,
        process_error=LogNormal(settings.process_error, settings.process_error_sd),
        observation_error=LogNormal(settings.observation_error, settings.observation_error_sd),
        ceiling=JABBA_CEILING if settings.jabba_priors else CEILING,
        status=status,
        jabba=settings.jabba_priors,
    )
    return Chosen(priors, assumptions, warnings)


def _scale(catch: Floats, settings: StateSpaceSettings) -> LogNormal:
    if settings.k_prior:
        return LogNormal(settings.k_prior, settings.k_prior_sd)
    prior = msy_prior(catch, settings.msy_prior)._replace(log_sd=settings.msy_prior_sd)
    return prior if settings.heavy_tails else prior._replace(degrees_of_freedom=math.inf)


def msy_prior(catch: Floats, median: float | None = None) -> LogNormal:
    """A heavy-tailed prior on MSY in tonnes, by default about a multiple of the upper-quartile catch."""
    return LogNormal(
        median or LEARNT.msy_multiple * upper_quartile(catch),
        LEARNT.msy_prior_sd,
        upper=max(1000 * catch.max(), 10 * (median or 0)),  # t's tail has no natural end
        degrees_of_freedom=MSY_DEGREES_OF_FREEDOM,
    )


def assumed_msy(priors: Priors) -> str:
    """What a result assumes when the default prior on MSY is doing the work."""
    return f"a prior MSY of about {tonnes(priors.scale.median)}, from the catches"


def _shape(settings: StateSpaceSettings) -> LogNormal:
    if settings.model == "pella-tomlinson":
        return LogNormal(1 + float(curve.shape_of(settings.peak)), settings.shape_sd, *SHAPES)
    return LogNormal(2.0 if settings.model == "schaefer" else 1.0)


def prior_draws(model: StateSpaceModel, count: int, seed: int) -> dict[str, Floats]:
    """Draws of the parameters and the initial depletion, before the catches or indices have any say."""
    random = np.random.default_rng(seed)
    theta = np.empty((count, INDICES))
    for place, (mean, sd, lower, upper, tails) in enumerate(model.parameter_priors.T[:INDICES]):
        size = 4 * count
        logs = mean + sd * (
            random.standard_t(tails, size) if tails < np.inf else random.standard_normal(size)
        )
        theta[:, place] = np.resize(logs[(logs >= lower) & (logs <= upper)], count)
    values, initial = model.parameters(theta), model.priors.initial_depletion
    spread = np.hypot(initial.log_sd, values["process_error"])
    values["initial_depletion"] = initial.median * np.exp(spread * random.standard_normal(count))
    if model.priors.jabba:  # Gamma(0.001, 0.001) is too wide to draw
        del values["process_error"]
    return values
