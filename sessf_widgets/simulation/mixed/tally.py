"""Means over runs with their Monte Carlo errors, from sums that take no more room for more runs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sessf_widgets.stocks.annual import Floats


class Tally(NamedTuple):
    """Of one block."""

    runs: int
    mean: Floats
    squares: Floats
    """The sum of squared deviations from that mean."""


class Mean(NamedTuple):
    value: Floats
    error: Floats


def tally_of(values: Floats) -> Tally:
    """Runs are the last axis."""
    return Tally(values.shape[-1], values.mean(axis=-1), values.var(axis=-1) * values.shape[-1])


def pooled(tallies: Sequence[Tally]) -> Mean:
    """The mean over all the blocks' runs, and its Monte Carlo standard error."""
    runs = sum(tally.runs for tally in tallies)
    mean = np.asarray(sum(tally.runs * tally.mean for tally in tallies) / runs)
    squares = sum(tally.squares + tally.runs * (tally.mean - mean) ** 2 for tally in tallies)
    return Mean(mean, np.sqrt(squares / max(runs - 1, 1) / runs))
