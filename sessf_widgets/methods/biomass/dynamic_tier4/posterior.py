"""Dynamic Tier 4's model on the state-space engine, so that one fit gives its estimate and interval."""

import math

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.dynamic_tier4.settings import DynamicTier4Settings
from sessf_widgets.methods.biomass.state_space import model as state_space
from sessf_widgets.methods.biomass.state_space.model import LogNormal, Priors, StatusPrior
from sessf_widgets.methods.biomass.state_space.priors import CEILING, msy_prior
from sessf_widgets.methods.biomass.state_space.sampler import (
    CHAINS,
    FULL,
    MOST_STATES,
    Effort,
    Posterior,
    sample,
)
from sessf_widgets.methods.biomass.state_space.settings import ErrorSettings
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.biomass.surplus.fit_kernel import LOG_MSY, LOG_START, SHAPE
from sessf_widgets.methods.biomass.surplus.fitting import F_MSY_BOUNDS, Fits, ProductionModel

LEAST_LONE_ERROR = 0.01
"""A lone index's least σ, so that noiseless data leave a posterior wide enough to sample."""
VAGUE = 0.5
"""In logs, the width of the priors on an estimated shape and an estimated initial depletion."""

PROCESS_ERROR = 0.1
"""The prior's median, where the setting is clear."""


def most_draws(model: ProductionModel) -> int:
    """As many as fit in memory, each with a biomass for every year."""
    return MOST_STATES // len(model.catch)


def effort_for(model: ProductionModel, settings: DynamicTier4Settings) -> Effort:
    """The sampler's population and number of draws, from the settings."""
    draws = max(200, min(settings.draws_wanted, most_draws(model)) // CHAINS)
    return FULL._replace(population=max(100, 40 * settings.starts), draws=draws)


def _priors(model: ProductionModel, settings: DynamicTier4Settings) -> Priors:
    assert model.f_msy_prior and model.tie
    fixed, usual, (f_msy, f_msy_sd) = model.fixed, ErrorSettings(), model.f_msy_prior
    m, (least, most) = 1 + float(curve.shape_of(settings.peak)), model.shape_bounds
    return Priors(
        scale=LogNormal(math.exp(fixed[LOG_MSY])) if LOG_MSY in fixed else msy_prior(model.catch),
        rate=LogNormal(float(np.clip(f_msy, *F_MSY_BOUNDS)), f_msy_sd, *F_MSY_BOUNDS),
        shape=LogNormal(m) if SHAPE in fixed else LogNormal(m, VAGUE, 1 + least, 1 + most),
        initial_depletion=(
            LogNormal(math.exp(fixed[LOG_START])) if LOG_START in fixed else LogNormal(settings.peak, VAGUE)
        ),
        process_error=_given_or(settings.process_error, PROCESS_ERROR, usual.process_error_sd),
        observation_error=_given_or(
            settings.observation_error, usual.observation_error, usual.observation_error_sd
        ),
        ceiling=CEILING,
        status=StatusPrior(model.tie[0], 1.0, model.tie[1], of_b_msy=not model.unfished),
    )


def _given_or(value: float | None, median: float, log_sd: float) -> LogNormal:
    return LogNormal(median, log_sd) if value is None else LogNormal(value)


def with_process_error(model: ProductionModel, settings: DynamicTier4Settings) -> state_space.StateSpaceModel:
    """The same data and priors as a state-space model, whose indices follow mid-year biomass."""
    least = model.least_error if len(model.indices.series) > 1 else LEAST_LONE_ERROR
    return state_space.StateSpaceModel(
        first_year=model.first_year,
        catch=model.catch,
        indices=model.indices.series,
        priors=_priors(model, settings),
        standard_errors=model.indices.errors,
        fixed_error=0.0 if settings.observation_error else least,
        mid_year=True,
        bias_correction=True,
        initial_process_error=False,
    )


def posterior_of(model: ProductionModel, settings: DynamicTier4Settings, effort: Effort) -> Posterior:
    """Draws from the posterior of the model with process error."""
    try:
        return sample(with_process_error(model, settings), settings.seed, effort)
    except InputError:
        raise model.no_survivor() from None


def as_fits(posterior: Posterior) -> tuple[Fits, Fits]:
    """The stock that has the posterior's median MSY, F_MSY, shape and path, and then every draw.

    K, r and the RBC follow from those medians, so that a reader can check the arithmetic.
    """
    values = {name: draws.ravel() for name, draws in posterior.values.items()}
    logs = np.log([values[name] for name in ("msy", "f_msy", "initial_depletion")])
    theta = np.vstack([logs, values["shape"]]).T
    paths = posterior.depletion.reshape(len(theta), -1)
    middle = (np.median(draws, axis=0, keepdims=True) for draws in (theta, paths))
    return _fits(*middle), _fits(theta, paths)


def _fits(theta: np.ndarray, paths: np.ndarray) -> Fits:
    unscored = np.zeros(len(theta))
    return Fits(theta, paths, unscored, unscored, np.ones(len(theta), dtype=bool))
