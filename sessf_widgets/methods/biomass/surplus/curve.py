"""The surplus production curve (r/p)·B·(1 − (B/K)^p), of Pella and Tomlinson.

The shape p is 1 for Schaefer's curve and tends to 0 for Fox's. It is Fletcher's n less 1, and the m of
Zhou et al. (2013) §5.6.2, whose r is this r/p. Dividing by p keeps r positive and finite at every shape.

Three kernels write the curve again, because each gets its speed from its own form of (B/K)^p: `fit_kernel`
shares it with the derivatives, stock reduction vectorises it, and the state-space model already has ln(B/K).
The tests hold all three to `production`.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.stocks.annual import Floats

CURVE_NAMES = {"pella-tomlinson": "Pella–Tomlinson"}
SCHAEFER = 1.0
FOX = 1e-8
"""Near enough to zero for any printed digit, without being a division by it."""


def peak_of(shape: ArrayLike) -> Floats:
    """B_MSY/K = (1 + p)^(−1/p)."""
    return np.asarray(np.exp(-np.log1p(shape) / np.asarray(shape)))


@cache
def _peaks() -> tuple[Floats, Floats]:
    log_n = np.linspace(-6, 7, 20_000)
    return peak_of(np.expm1(log_n)), log_n


def shape_of(peak: ArrayLike) -> Floats:
    """The inverse of `peak_of`, from 0.02 to 0.99: read from a table, then polished by Newton's method."""
    shape = np.expm1(np.interp(np.asarray(peak, dtype=float), *_peaks()))
    log_n = np.log1p(shape)
    shape += (log_n / shape + np.log(peak)) * shape**2 / (log_n - shape / (1 + shape))
    return np.where(np.abs(shape) < FOX, FOX, shape)


def production(depletion: ArrayLike, r: ArrayLike, shape: ArrayLike) -> Floats:
    """A year's surplus production, as a share of K."""
    x = np.maximum(depletion, 1e-300)
    return np.asarray(-np.divide(r, shape) * x * np.expm1(np.multiply(shape, np.log(x))))


def f_msy_of(r: ArrayLike, shape: ArrayLike) -> Floats:
    """F_MSY = r/(1 + p), as a share of the biomass a year."""
    return np.asarray(np.divide(r, np.add(1, shape)))


def msy_of(r: ArrayLike, k: ArrayLike, shape: ArrayLike) -> Floats:
    """MSY = F_MSY × B_MSY, in tonnes a year if K is in tonnes."""
    return np.asarray(f_msy_of(r, shape) * np.multiply(peak_of(shape), k))
