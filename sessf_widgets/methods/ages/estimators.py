"""Total mortality Z from the fully selected ages. Counts end in an axis of ages, after any of replicates.

A sample that cannot give an estimate has NaN for Z and for its variance.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.stocks.annual import Floats


class Mortality(NamedTuple):
    z: Floats
    variance: Floats


def chapman_robson(
    counts: Floats, first: ArrayLike, *, has_plus_group: bool = False, corrected: bool = False
) -> Mortality:
    """Wayte (2009) §8, equations 1 and 2, from age `first`. A plus group's ages are censored."""
    lived = np.arange(counts.shape[-1]) - np.asarray(first)[..., None]
    counts = counts * (lived >= 0)
    years, n = (counts * lived).sum(axis=-1), counts.sum(axis=-1) - counts[..., -1] * has_plus_group
    years, n = (np.where((years > 0) & (n > 1), values, np.nan) for values in (years, n))
    z = np.log((years + n - 1) / years)
    variance = np.expm1(-z) ** 2 / (n * np.exp(-z))
    return Mortality(
        z - corrected * (n - 1) * (n - 2) / (n * (years + 1) * (n + years - 1)), variance
    )  # Hoenig's term


def regression(counts: Floats, first: ArrayLike, *, has_plus_group: bool = False) -> Mortality:
    """Less the slope of ln count on age. An age with no fish has no logarithm, and a plus group no age."""
    ages = np.arange(counts.shape[-1])
    used = (counts > 0) & (ages >= np.asarray(first)[..., None]) & (ages < len(ages) - has_plus_group)
    n = used.sum(axis=-1, keepdims=True)
    n = np.where(n >= 3, n, np.nan)
    x, y = (
        used * (v - (used * v).sum(axis=-1, keepdims=True) / n)
        for v in (ages, np.log(np.where(used, counts, 1)))
    )
    slope = (x * y).sum(axis=-1) / (x * x).sum(axis=-1)
    residual = ((y - slope[..., None] * x) ** 2).sum(axis=-1) / (n[..., 0] - 2)
    return Mortality(-slope, residual / (x * x).sum(axis=-1))


def weighted(estimates: Mortality) -> Mortality:
    """The inverse-variance mean along the last axis, of those that are known."""
    weights = np.nan_to_num(1 / np.maximum(estimates.variance, 1e-30))
    total = weights.sum(axis=-1)
    total = np.where(total > 0, total, np.nan)
    return Mortality((weights * np.nan_to_num(estimates.z)).sum(axis=-1) / total, 1 / total)


def highest(estimates: Mortality) -> Mortality:
    """The estimate with the highest Z, among those along the last axis."""
    chosen = np.nan_to_num(estimates.z, nan=-np.inf).argmax(axis=-1, keepdims=True)
    return Mortality(*(np.take_along_axis(values, chosen, axis=-1)[..., 0] for values in estimates))
