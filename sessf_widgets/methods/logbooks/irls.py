"""Generalised linear models on cells, by Newton's method: iteratively reweighted least squares."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.logbooks.cells import Cells
from sessf_widgets.methods.logbooks.least_squares import whitened
from sessf_widgets.stocks.annual import Floats

PRIOR_SD = 5.0
"""Where the data alone would send an effect to infinity, this holds each level about its term's mean."""
SETTLED = 1e-3
"""After a step this small, what remains is under its square. The information is from before that step."""
_MOST_STEPS, _LONGEST_STEP = 100, 4.0


class Slope(NamedTuple):
    loss: float
    """Minus the log likelihood, but for a constant and the dispersion."""
    score: Floats
    """By level."""
    weights: Floats
    """By cell, the second derivative of the loss."""


Family = Callable[[Floats], Slope]
"""It takes the effect of each level."""


class Solution(NamedTuple):
    coefficients: Floats
    loss: float
    whitener: Floats
    """Times its transpose, it is the inverse of the information."""


def prior_precision(cells: Cells) -> Floats:
    """The precision matrix of a normal prior on how each term's levels differ from their mean."""
    precision = np.zeros((cells.own.stop,) * 2)
    for layer in cells.layers:
        precision[layer.own, layer.own] = (np.eye(layer.size) - 1 / layer.size) / PRIOR_SD**2
    return np.asarray(precision[np.ix_(cells.free, cells.free)])


def solve(cells: Cells, family: Family, start: Floats, prior: float, settled: float = SETTLED) -> Solution:
    """`prior` is the weight of the prior, which may be none. A short `start` is filled out with zeros."""
    coefficients = np.r_[start, np.zeros(len(cells.free) - len(start))]
    precision = prior * prior_precision(cells) if prior else None
    least, step = np.inf, np.zeros(len(coefficients))
    for _ in range(_MOST_STEPS):
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            loss, score, weights = family(cells.by_level(coefficients))
        pull = np.zeros(len(step)) if precision is None else precision @ coefficients
        if not (penalised := loss + pull @ coefficients / 2) <= least + 1e-12 * abs(least):
            step /= 2  # it overshot
            coefficients = coefficients - step
            continue
        least, score = penalised, score[cells.free]
        whitener = whitened(cells.gram(weights) + (0 if precision is None else precision))
        del weights
        step = whitener @ (whitener.T @ (score - pull))
        if (length := np.abs(step).max()) < settled:
            return Solution(coefficients + step, loss - float(score @ step) / 2, whitener)
        step *= min(1, _LONGEST_STEP / length)
        coefficients = coefficients + step
    raise InputError(
        "The model's fit did not converge, as some levels have too few shots with a catch. Use fewer "
        "`factors`, or widen `depth_class`.",
        setting="factors",
    )
