"""Multinomial fits of selectivity and F/M, for many samples at once, by Fisher scoring.

The parameters are the 50% length, the log of its distance to the 95% length, and ln(Z/M). In those the
likelihood is nearly normal, and no fishing at all is an ordinary point on the boundary.
"""

from dataclasses import dataclass
from itertools import product
from math import log

import numpy as np

from sessf_widgets.methods.ages.lengths.model import Fishing, Population
from sessf_widgets.methods.ages.scoring import bounded_step
from sessf_widgets.stocks.annual import Floats

HIGHEST_F_OVER_M = 20.0
LOWER = np.array([0.02, log(0.005), 0.0])
UPPER = np.array([1.2, log(0.8), log(1 + HIGHEST_F_OVER_M)])
ALL_NUDGES = 1e-6 * np.eye(6, 5, -1)[:, None]
"""The parameters, ln L∞ and ln M/K plus these give a value and, by differences, its five slopes."""
NUDGES = ALL_NUDGES[:4, :, :3]
_STARTS = np.array(list(product((0, 1, 2), np.log([0.05, 0.2]), np.log([1.3, 3.5]))))
_START_SHARES = np.array([0.05, 0.25, 0.6])
"""The 50% length starts from each of these quantiles of the sample."""
_LONGEST_STEP = np.array([0.1, 0.7, 0.7])
_MOST_STEPS, _TOLERANCE = 80, 1e-3
_LEAST_EXPECTED = 5


@dataclass(frozen=True, eq=False)
class Trials:
    """A row for each fit: a sample, and what is assumed of it."""

    counts: Floats
    bins: Floats
    """Their edges, as shares of L∞."""
    mortality_multiple: Floats
    """M/K, as a multiple of the population's."""
    at_linf: Floats

    def fishing(self, parameters: Floats, rows: np.ndarray | slice = slice(None)) -> Fishing:
        middle, log_width, log_z = (parameters[..., i] for i in range(3))
        return Fishing(middle, middle + np.exp(log_width), np.expm1(log_z), self.at_linf[rows])


@dataclass(frozen=True, eq=False)
class Fit:
    parameters: Floats
    covariance: Floats
    """It is widened by `dispersion`."""
    expected: Floats
    dispersion: Floats
    """Pearson's χ² over its degrees of freedom, and at least 1."""
    is_converged: np.ndarray
    influence: Floats
    """By bin, the slopes of the parameters on the share of the sample that is in it."""


def slopes(nudged: Floats) -> Floats:
    """From values at parameters plus `NUDGES`, their slopes along a last axis."""
    return np.asarray(np.moveaxis((nudged[1:] - nudged[0]) / NUDGES.max(), 0, -1))


def fit(population: Population, trials: Trials) -> Fit:
    """Each sample's maximum-likelihood selectivity and F/M, with their covariance."""
    counts, fish = trials.counts, trials.counts.sum(axis=-1)
    # The steps are those of a sample of one size, so that they stop as near the optimum for any.
    observed = 1000 * counts / fish[:, None]

    def shares(parameters: Floats, rows: np.ndarray) -> Floats:
        return population.sampled(
            trials.fishing(parameters, rows), trials.bins[rows], trials.mortality_multiple[rows]
        )

    rows = np.arange(len(counts))
    starts = _starts(trials)
    trial = starts[(observed * np.log(shares(starts, rows))).sum(axis=-1).argmax(axis=0), rows]
    best, best_log_likelihood, step_share = trial.copy(), np.full(len(rows), -np.inf), np.ones(len(rows))
    expected, information, step = np.empty(counts.shape), np.empty((len(rows), 3, 3)), np.zeros(best.shape)
    expected_gain = np.zeros(len(rows))  # about what a whole step would add to the log-likelihood
    log_slopes = np.zeros((*counts.shape, 3))
    for _ in range(_MOST_STEPS):
        nudged = shares(trial + NUDGES, rows)
        log_likelihood = (observed[rows] * np.log(nudged[0])).sum(axis=-1)
        is_better = log_likelihood >= best_log_likelihood[rows]
        moved, chance, jacobian = rows[is_better], nudged[0, is_better], slopes(nudged)[is_better]
        best[moved], best_log_likelihood[moved], expected[moved] = (
            trial[is_better],
            log_likelihood[is_better],
            chance,
        )
        relative = log_slopes[moved] = jacobian / chance[..., None]
        information[moved] = np.einsum("rbi,rbj->rij", relative, jacobian)
        score = np.einsum("rb,rbi->ri", observed[moved], relative) / 1000
        step[moved] = _step(best[moved], score, information[moved])
        step_share[rows] = np.where(is_better, np.minimum(1, 2 * step_share[rows]), step_share[rows] / 4)
        expected_gain[moved] = 1000 * (score * step[moved]).sum(axis=-1)
        rows = rows[expected_gain[rows] * step_share[rows] > _TOLERANCE]
        if not len(rows):
            break
        trial = np.clip(best[rows] + step_share[rows, None] * step[rows], LOWER, UPPER)
    expected *= fish[:, None]
    dispersion = np.array([_dispersion(*pair) for pair in zip(counts, expected, strict=True)])
    covariance = np.linalg.inv(information * (fish / dispersion)[:, None, None] + 1e-2 * np.eye(3))
    influence = log_slopes @ covariance * (fish / dispersion)[:, None, None]
    return Fit(best, covariance, expected, dispersion, ~np.isin(np.arange(len(counts)), rows), influence)


def _starts(trials: Trials) -> Floats:
    below = trials.counts.cumsum(axis=-1) / trials.counts.sum(axis=-1, keepdims=True)
    bins = (below < _START_SHARES[:, None, None]).sum(axis=-1)
    starts = np.repeat(_STARTS[:, None], len(below), axis=1)
    starts[..., 0] = trials.bins[np.arange(len(below)), bins][_STARTS[:, 0].astype(int)]
    return np.asarray(np.clip(starts, LOWER, UPPER))


def _step(parameters: Floats, score: Floats, information: Floats) -> Floats:
    """Fisher scoring's, shortened so that no parameter moves further than `_LONGEST_STEP`."""
    step = bounded_step(parameters, score, information, 1e-7 * np.eye(3), LOWER, UPPER)
    return np.asarray(step / np.maximum(1, np.abs(step / _LONGEST_STEP).max(axis=-1, keepdims=True)))


def _dispersion(counts: Floats, expected: Floats) -> float:
    """Each tail is joined into one bin, since χ² needs a few fish to be expected in all."""
    full = np.flatnonzero(expected >= min(_LEAST_EXPECTED, expected.max()))
    seen, due = (np.add.reduceat(values, np.r_[0, full[1:]]) for values in (counts, expected))
    return max(1.0, float(((seen - due) ** 2 / due).sum()) / max(1, len(due) - 4))
