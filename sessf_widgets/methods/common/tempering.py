"""Sequential Monte Carlo by tempering (Del Moral et al. 2006), for any model that can move its particles."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sessf_widgets.stocks.annual import Floats


class Ladder(NamedTuple):
    """How fast the power on the likelihood climbs from 0 to 1."""

    effective_share: float
    """The share of the viable particles that each stage must leave effective."""
    fractions: np.ndarray
    """The rises to try, as falling fractions of what is left to climb."""
    most_stages: int


def resampled(weights: Floats, offset: float, count: int | None = None) -> np.ndarray:
    """The places of equally weighted particles, by systematic resampling. `offset` is from 0 to 1."""
    running, count = weights.cumsum(), count or len(weights)
    return np.asarray(np.searchsorted(running, (np.arange(count) + offset) / count * running[-1]))


def temper(
    log_ratios: Floats,
    move: Callable[[np.ndarray, float], Floats],
    ladder: Ladder,
    random: np.random.Generator,
) -> None:
    """Take particles from their starting distribution to the posterior.

    `log_ratios` has each one's log density under the posterior, less that under the start. At each stage,
    `move(survivors, power)` keeps the particles at those places, moves them under
    start^(1 − power) × posterior^power, and returns their new log ratios.
    """
    power = 0.0
    for stage in range(1, ladder.most_stages + 1):
        rise = 1 - power if stage == ladder.most_stages else _next_rise(log_ratios, 1 - power, ladder)
        survivors = resampled(np.exp(rise * (log_ratios - log_ratios.max())), random.random())
        log_ratios = move(survivors, power := power + rise)
        if is_posterior(power):
            return


def is_posterior(power: float) -> bool:
    """Whether the power has reached 1, but for rounding."""
    return power > 1 - 1e-12


def _next_rise(log_ratios: Floats, most: float, ladder: Ladder) -> float:
    viable, rises = log_ratios[np.isfinite(log_ratios)], most * ladder.fractions
    weights = np.exp(np.outer(rises, viable - viable.max()))
    enough = weights.sum(axis=1) ** 2 >= ladder.effective_share * len(viable) * (weights**2).sum(axis=1)
    return float(rises[enough.argmax() if enough.any() else -1])
