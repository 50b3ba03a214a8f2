"""Multinomial fits of F and a logistic selectivity, by damped Fisher scoring.

Any number of replicates take their steps together. A loop over SciPy's optimiser takes tens of times as long
(`benchmarks.ages`).

The fit to lengths shares `bounded_step` and keeps its own loop: its slopes are finite differences and it
shortens a failed step, whereas these fits have exact slopes and a prior, and damp a failed step.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sessf_widgets.stocks.annual import Floats

STEPS = 100

Predict = Callable[[Floats, np.ndarray], tuple[Floats, Floats]]
"""From the parameters of some replicates: the proportions at age, and the derivatives of their logs."""


class AgeFit(NamedTuple):
    f: Floats
    """It is left free to fall below zero, so that a Z below M shows."""
    variance: Floats
    selection_50: Floats
    selection_spread: Floats
    proportions: Floats
    converged: np.ndarray
    influence: Floats
    """By age, the slope of F on the share of the sample that is of that age."""


class Search(NamedTuple):
    """Each has a last axis of F, the point of 50% selection and ln spread."""

    first: Floats
    lower: Floats
    upper: Floats
    prior_mean: Floats | float = 0
    prior_precision: Floats | float = 0


def bounded_step(
    parameters: Floats, score: Floats, information: Floats, ridge: Floats, lower: Floats, upper: Floats
) -> Floats:
    """Each row's Fisher scoring step, (information + ridge)⁻¹ × score, without parameters held at a bound."""
    is_free = ~(((parameters <= lower) & (score < 0)) | ((parameters >= upper) & (score > 0)))
    system = information * is_free[:, None] * is_free[..., None] + ridge
    return np.asarray(np.linalg.solve(system, (score * is_free)[..., None])[..., 0])


def maximise(
    counts: Floats, predict: Predict, search: Search, start: AgeFit | None, shape: tuple[int, ...]
) -> AgeFit:
    """`counts` has a row for each replicate, and the fits are given back in `shape`.

    A simulation gives last year's fits as the `start`, and stops within a thirtieth of a standard error.
    """
    n, theta, upper = counts.sum(axis=1), search.first, search.upper
    lower, precision = np.broadcast_to(search.lower, theta.shape), search.prior_precision * np.ones(3)
    if start:
        earlier = np.stack([start.f, start.selection_50, np.log(start.selection_spread)], axis=-1)
        theta = np.where(start.converged.reshape(-1, 1), earlier.reshape(-1, 3), theta)
    best, damping, fall = np.full(len(n), np.inf), np.full(len(n), 0.01), np.full(len(n), np.inf)
    proportions, score, information = np.zeros(counts.shape), np.zeros((len(n), 3)), np.zeros((len(n), 3, 3))
    rows, best_slopes = np.flatnonzero(n > 0), np.zeros((len(n), 3, counts.shape[1]))
    tried = theta[rows]
    for _ in range(STEPS):
        predicted, slopes = predict(tried, rows)
        # Equation 4 as printed is the log-likelihood, not its negative.
        nll = -(counts[rows] * np.log(predicted)).sum(axis=1)
        nll += (tried - search.prior_mean) ** 2 @ precision / 2
        is_better = nll < best[rows]
        better, slopes, predicted = rows[is_better], slopes[is_better], predicted[is_better]
        theta[better], best[better], proportions[better] = tried[is_better], nll[is_better], predicted
        best_slopes[better] = slopes
        score[better] = (slopes @ counts[better, :, None])[..., 0]
        score[better] -= (theta[better] - search.prior_mean) * precision
        information[better] = n[better, None, None] * (slopes * predicted[:, None]) @ slopes.swapaxes(1, 2)
        information[better] += np.diag(precision)
        damping[rows] = np.maximum(damping[rows] * np.where(is_better, 0.2, 8), 1e-9)

        pull, ridge = score[rows], np.eye(3) * damping[rows, None, None] * (information[rows] + 1e-3)
        step = bounded_step(theta[rows], pull, information[rows], ridge, lower[rows], upper)
        fall[rows] = (step * pull).sum(axis=1) * (1 + damping[rows])
        goes_on = (fall[rows] > (1e-3 if start else 1e-7)) & (damping[rows] < 1e6)
        rows, step = rows[goes_on], step[goes_on]
        if not len(rows):
            break
        tried = np.clip(
            theta[rows] + step / np.maximum(1, np.abs(step).max(axis=1, keepdims=True) / 2),
            lower[rows],
            upper,
        )

    # The small ridge treats a selectivity that the data leave flat, such as a knife edge, as known.
    with_f = np.linalg.inv(information + np.diag([1e-9, 1e-2, 1e-2]))[:, :1]
    influence = (n[:, None, None] * with_f @ best_slopes).reshape(*shape, -1)
    estimates = (
        np.where(n > 0, values, np.nan)
        for values in (theta[:, 0], with_f[:, 0, 0], theta[:, 1], np.exp(theta[:, 2]))
    )
    f, variance, middle, spread = (values.reshape(shape) for values in estimates)
    converged = (fall < 1e-2).reshape(shape)
    return AgeFit(f, variance, middle, spread, proportions.reshape(*shape, -1), converged, influence)
