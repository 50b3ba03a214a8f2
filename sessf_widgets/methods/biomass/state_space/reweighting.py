"""The posterior under other priors, from draws already made: importance resampling."""

from dataclasses import replace

import numpy as np

from sessf_widgets.methods.biomass.state_space.kernel.arrays import INDICES, PROCESS
from sessf_widgets.methods.biomass.state_space.model import StateSpaceModel
from sessf_widgets.methods.biomass.state_space.sampler import Posterior
from sessf_widgets.methods.common.tempering import resampled
from sessf_widgets.stocks.annual import Floats

FEWEST_EFFECTIVE = 400
"""With fewer effective draws than this, a short run does as well."""


def same_data(model: StateSpaceModel, other: StateSpaceModel) -> bool:
    """Whether they differ in nothing but priors that `log_prior` covers."""
    covered = {"prior", "initial_mean", "initial_sd"}
    covered |= {name for name in model.problem._fields if name.startswith("reference_")}
    ours, theirs = model.parameter_priors, other.parameter_priors
    return (
        (model.first_year, model.unit, list(model.indices))
        == (other.first_year, other.unit, list(other.indices))
        and all(
            np.array_equal(value, getattr(other.problem, name))
            for name, value in model.problem._asdict().items()
            if name not in covered
        )
        and np.array_equal(model.log_means, other.log_means)
        and np.array_equal(ours[0, ours[1] == 0], theirs[0, theirs[1] == 0])
        and np.array_equal(ours[2:4], theirs[2:4])
    )


def log_prior_of_start(model: StateSpaceModel, theta: Floats, first_log_depletion: Floats) -> Floats:
    """A model's log prior on θ, along the last axis, and on the first year's ln P, up to a constant."""
    priors, total = model.priors, np.zeros(theta.shape[:-1])
    for place, (mean, sd, _, _, tails) in enumerate(
        model.parameter_priors.T[: INDICES + len(model.indices)].tolist()
    ):
        if sd and not (priors.jabba and place >= PROCESS):
            distance = ((theta[..., place] - mean) / sd) ** 2
            total -= 0.5 * ((tails + 1) * np.log1p(distance / tails) if tails < np.inf else distance)
    variance = priors.initial_depletion.log_sd**2 + np.exp(2 * theta[..., PROCESS])
    miss = first_log_depletion - np.log(priors.initial_depletion.median)
    return np.asarray(total - 0.5 * (miss**2 / variance + np.log(variance)))


def log_prior(model: StateSpaceModel, posterior: Posterior) -> Floats:
    """A model's log prior at each of those draws, up to a constant."""
    total = log_prior_of_start(model, posterior.theta, posterior.log_depletion[..., 0])
    if status := model.status_prior:
        total -= 0.5 * (np.log(posterior.status(status) / status.median) / status.log_sd) ** 2
    return total


def weights_for(model: StateSpaceModel, posterior: Posterior) -> Floats:
    """Each draw's weight under that model's priors, in one row that sums to one."""
    change = (log_prior(model, posterior) - log_prior(posterior.model, posterior)).ravel()
    weights = np.exp(change - change.max())
    return np.asarray(weights / weights.sum())


def reweighted(model: StateSpaceModel, posterior: Posterior) -> Posterior | None:
    """None if more than the priors changed, or if they moved too far for these draws to follow."""
    if not same_data(model, posterior.model):
        return None
    weights = weights_for(model, posterior)
    if 1 / (weights @ weights) < FEWEST_EFFECTIVE:
        return None
    chosen = resampled(weights, 0.5)
    theta, paths = (
        values.reshape(len(weights), -1)[chosen].reshape(values.shape)
        for values in (posterior.theta, posterior.log_depletion)
    )
    return replace(posterior, model=model, theta=theta, log_depletion=paths)
