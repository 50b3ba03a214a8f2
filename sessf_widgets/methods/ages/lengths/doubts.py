"""How far a fit to lengths could be out through a wrong L∞ or M/K, or through uneven year classes.

Nothing is fitted again. Each would change the share of fish in each bin, and the fit's `influence` turns that
into a change of its parameters, which is the delta method.
"""

import numpy as np

from sessf_widgets.methods.ages.lengths.fitting import Fit, Trials
from sessf_widgets.methods.ages.lengths.model import Population
from sessf_widgets.stocks.annual import Floats

_LINF_STEP, _MORTALITY_STEP = 0.01, 1e-4
"""L∞ moves both ways by about a cell, since the model is not smooth over less."""
_AGE_STEP = 0.15
_AGES = np.arange(_AGE_STEP / 2, 6, _AGE_STEP)
"""In units of 1/M, until one unfished recruit in 400 is alive."""


def widened(
    population: Population, trials: Trials, fit: Fit, life_sds: tuple[float, float], recruitment: float
) -> Floats:
    """By row, the covariance of the three fitted parameters, ln L∞ and ln M/K.

    `life_sds` are the standard deviations of the last two. `recruitment` is the squared CV of a year class,
    times M, which is the length of a year in the model's time.
    """
    covariance = np.pad(fit.covariance, ((0, 0), (0, 2), (0, 2)))
    if any(life_sds):
        fishing = trials.fishing(fit.parameters)
        bins = trials.bins * np.exp([[[_LINF_STEP]], [[-_LINF_STEP]]])
        shorter, longer = population.sampled(fishing, bins, trials.mortality_multiple)
        faster = population.sampled(fishing, trials.bins, trials.mortality_multiple * np.exp(_MORTALITY_STEP))
        fitted = fit.expected / trials.counts.sum(axis=-1, keepdims=True)
        changes = np.stack(
            [(longer - shorter) / (2 * _LINF_STEP), (faster - fitted) / _MORTALITY_STEP], axis=1
        )
        # The fitted parameters move so as to undo the change that the life history makes.
        own = np.broadcast_to(np.eye(2), (len(changes), 2, 2))
        moves = np.concatenate([-changes @ fit.influence, own], axis=-1) * np.array(life_sds)[:, None]
        covariance += moves.swapaxes(1, 2) @ moves
    if recruitment:
        moves = _by_age(population, trials, fit)
        covariance[:, :3, :3] += recruitment / _AGE_STEP * moves.swapaxes(1, 2) @ moves
    return covariance


def _by_age(population: Population, trials: Trials, fit: Fit) -> Floats:
    """By row and step of age, the slopes of the parameters on the log of the number of fish of that age."""
    lengths, caught = population.by_age(trials.fishing(fit.parameters), trials.mortality_multiple, _AGES)
    moves = np.empty((len(caught), len(_AGES), 3))
    for row, (edges, influence) in enumerate(zip(trials.bins, fit.influence, strict=True)):
        of_fish = influence[np.searchsorted(edges, lengths[row]) - 1]
        moves[row] = (caught[row, :, None] @ of_fish)[:, 0]
    return np.asarray(moves - caught.sum(axis=-1, keepdims=True) * moves.sum(axis=1, keepdims=True))
