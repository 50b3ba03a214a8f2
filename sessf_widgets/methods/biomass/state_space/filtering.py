"""A posterior carried forward as years are added, by the particle filter of Liu and West (2001).

A chain must run through every past year for each draw. A particle only takes the new year's step and is
weighed by the new index, so a thousand particles cost less than a few draws of a chain.
"""

import math
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.biomass.state_space.kernel.arrays import INDICES, LOWER, PROCESS, UPPER, Mixture
from sessf_widgets.methods.biomass.state_space.model import StateSpaceModel
from sessf_widgets.methods.biomass.state_space.reweighting import log_prior_of_start
from sessf_widgets.methods.biomass.state_space.sampler import Effort, Posterior, sample
from sessf_widgets.methods.biomass.state_space.tracking import origin
from sessf_widgets.methods.biomass.surplus.curve import production
from sessf_widgets.methods.common.tempering import resampled
from sessf_widgets.stocks.annual import Floats

PARTICLES = 1500
FEWEST_EFFECTIVE = 100
"""A year that leaves fewer was a surprise, so the model is fitted afresh."""
AFRESH = Effort(population=50, tuning=(60,), draws=50, thinning=3)
"""A fit from the priors. A chain that went on from other data would be cheaper, but often sticks."""
SHRINKAGE = 0.974
"""Liu and West's a, for a discount factor of 0.95. It keeps the particles distinct."""


class Track(NamedTuple):
    """What one simulated run carries from one assessment to the next."""

    proposal: Mixture
    """That of the latest fit by chains."""
    model: StateSpaceModel
    particles: Floats
    """A column each: θ, then ln P as the first year starts and after the last catch.

    They leave out the default prior on status, which is on a different year at each assessment.
    """


def track_of(posterior: Posterior) -> Track:
    """A track that starts from the draws of a fit."""
    model, places = posterior.model, posterior.theta.shape[-1]
    theta = posterior.theta.reshape(-1, places)
    paths = posterior.log_depletion.reshape(len(theta), -1)
    log_weights = -_log_default_status(model, paths[:, -2], posterior.values["peak"].ravel())
    chosen = resampled(np.exp(log_weights - log_weights.max()), 0.5, PARTICLES)
    particles = np.vstack([theta[chosen].T, paths[chosen, 0], paths[chosen, -1]])
    return Track(posterior.proposal, model, particles)


def followed(model: StateSpaceModel, track: Track, seed: int) -> tuple[Track, Posterior]:
    """The track brought up to a model that has more years, and draws from that model's posterior.

    The draws' paths may hold only the first year and the last two, which is all that `values` reads.
    """
    random = np.random.default_rng(seed)
    if _adds_years(model, track.model) and (moved := _filtered(model, track, random)):
        return moved
    fit = sample(model, seed, AFRESH)
    # The draws are repeated, so that each meets several structural errors.
    again = np.unravel_index(np.arange(PARTICLES) % fit.theta[..., 0].size, fit.theta.shape[:-1])
    return track_of(fit), Posterior(model, fit.theta[again], fit.log_depletion[again], fit.proposal)


def _adds_years(model: StateSpaceModel, earlier: StateSpaceModel) -> bool:
    """Whether the model has the earlier one's data, in any unit of index, and otherwise only later years'."""
    years, status = len(earlier.catch), model.priors.status
    if (
        model.priors.jabba  # whose soft bounds only the chain applies
        or not (status == earlier.priors.status or (status and status.is_default))
        or (model.first_year, list(model.indices)) != (earlier.first_year, list(earlier.indices))
        or len(model.catch) <= years
        or np.abs(model.catch[:years] - earlier.catch).max() > 1e-9 * earlier.unit
    ):
        return False
    for index, before in zip(model.indices.values(), earlier.indices.values(), strict=True):
        known = len(before)
        if (
            not np.array_equal(index.years[:known], before.years)
            or np.ptp(np.log(index.values[:known] / before.values)) > 1e-9
            or (index.years[known:] < model.first_year + years).any()
        ):
            return False
    return True


def _filtered(
    model: StateSpaceModel, track: Track, random: np.random.Generator
) -> tuple[Track, Posterior] | None:
    """None if too few particles agree with the new years."""
    earlier, places = track.model, len(track.particles) - 2
    free = np.flatnonzero(model.parameter_priors[1])
    particles = _jittered(track.particles, np.append(free, [places, places + 1]), random)
    theta, first, last = particles[:places].T, particles[-2], particles[-1]
    log_weights = -log_prior_of_start(earlier, theta, first)  # since the priors follow the catches
    theta += origin(earlier) - origin(model)
    for place, (name, index) in enumerate(model.indices.items(), places - len(model.indices)):
        theta[:, place] += math.log(index.values[0] / earlier.indices[name].values[0])  # if it was rescaled
    log_weights += log_prior_of_start(model, theta, first)
    lower, upper = model.parameter_priors[[LOWER, UPPER], : PROCESS + 1, None]
    is_within = (particles[: PROCESS + 1] >= lower) & (particles[: PROCESS + 1] <= upper)
    log_weights[~is_within[free[free <= PROCESS]].all(axis=0)] = -np.inf

    values, path = model.parameters(theta), [last]
    for catch in model.catch[len(earlier.catch) :]:
        log_depletion, log_density = _next_year(model, values, path[-1], catch, random)
        path.append(log_depletion)
        log_weights += log_density
    log_weights += _log_likelihood(model, earlier, theta, path)
    particles[-1] = path[-1]

    if not np.isfinite(highest := log_weights.max()):
        return None
    weights = np.exp(log_weights - highest)
    with_status = weights * np.exp(_log_default_status(model, path[-2], values["peak"]))
    if not all(each.sum() ** 2 > FEWEST_EFFECTIVE * (each @ each) for each in (weights, with_status)):
        return None
    drawn, ends = resampled(with_status, random.random()), np.array([first, *path[-2:]]).T
    return (
        Track(track.proposal, model, particles[:, resampled(weights, random.random())]),
        Posterior(model, theta[drawn], ends[drawn], track.proposal),
    )


def _jittered(particles: Floats, rows: np.ndarray, random: np.random.Generator) -> Floats:
    """A copy in which those rows are shrunk towards their mean, and noise restores their covariance."""
    moved, mean = particles.copy(), particles[rows].mean(axis=1, keepdims=True)
    centred = particles[rows] - mean
    root = np.linalg.cholesky(centred @ centred.T / PARTICLES + 1e-12 * np.eye(len(rows)))
    noise = math.sqrt(1 - SHRINKAGE**2) * root @ random.standard_normal(centred.shape)
    moved[rows] = mean + SHRINKAGE * centred + noise
    return moved


def _next_year(
    model: StateSpaceModel,
    values: dict[str, Floats],
    log_depletion: Floats,
    catch: float,
    random: np.random.Generator,
) -> tuple[Floats, Floats]:
    """A draw of next year's ln P, and the log of its penalty for passing the ceiling or failing the catch."""
    depletion, sigma, ceiling = np.exp(log_depletion), values["process_error"], model.priors.ceiling
    of_catch, of_process = random.standard_normal((2, PARTICLES))
    taken = catch * np.exp(model.catch_error * of_catch) / values["k"]
    remaining = depletion + production(depletion, values["r"], values["shape"]) - taken
    after = np.log(np.maximum(remaining, 1e-12)) + sigma * (of_process - model.bias_correction * sigma / 2)
    excess = np.maximum(after - math.log(ceiling.median), 0) / ceiling.log_sd
    return after, np.where(remaining > 0, -0.5 * excess**2, -np.inf)


def _log_likelihood(
    model: StateSpaceModel, earlier: StateSpaceModel, theta: Floats, path: list[Floats]
) -> Floats:
    """That of the index values that the earlier model lacks. `path` has ln P from where its catches end."""
    total, start = np.zeros(PARTICLES), model.first_year + len(earlier.catch)
    for place, (name, index) in enumerate(model.indices.items()):
        new = slice(len(earlier.indices[name]), None)
        log_qk = theta[:, INDICES + len(model.indices) + place] + model.log_means[place]
        variances = model.known_variance(name)[new, None] + np.exp(2 * theta[:, INDICES + place])
        for year, value, variance in zip(index.years[new] - start, index.values[new], variances, strict=True):
            seen = np.logaddexp(path[year], path[year + 1]) - math.log(2) if model.mid_year else path[year]
            total -= 0.5 * ((math.log(value) - log_qk - seen) ** 2 / variance + np.log(variance))
    return total


def _log_default_status(model: StateSpaceModel, log_depletion: Floats, peak: Floats) -> Floats:
    """The log of the default prior on B/B_MSY as the last year starts, or zero if the model has another."""
    if not ((status := model.status_prior) and status.is_default):
        return np.zeros(len(peak))
    return np.asarray(-0.5 * ((log_depletion - np.log(peak * status.median)) / status.log_sd) ** 2)
