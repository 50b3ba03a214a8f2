"""Quantiles of a short array, for code that a simulation calls in every year of every run."""

import numpy as np

from sessf_widgets.stocks.annual import Floats


def quantiles(values: Floats, *shares: float) -> list[float]:
    """What `np.quantile` gives by default, without the overhead that makes it ten times slower here."""
    ordered = np.sort(values, axis=None)
    if np.isnan(ordered[-1]):
        return [np.nan] * len(shares)
    return [_between(ordered, share * (len(ordered) - 1)) for share in shares]


def _between(ordered: Floats, place: float) -> float:
    below, above = ordered[int(place)], ordered[min(int(place) + 1, len(ordered) - 1)]
    return float(below + (above - below) * (place % 1))
