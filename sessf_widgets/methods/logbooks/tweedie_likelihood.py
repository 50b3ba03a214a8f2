"""The Tweedie likelihood, as a function of its power and dispersion.

A catch is a Poisson number of gamma lumps. Its log density is that at a mean equal to the catch, less the
deviance over twice the dispersion. Every sum in that is over the catches alone or the means alone, so it can
be taken over narrow classes of them, and a search costs the same for any number of shots.
"""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln

from sessf_widgets.methods.logbooks.settings import LEAST_POWER, MOST_POWER
from sessf_widgets.stocks.annual import Floats

FINE, COARSE = 0.005, 0.1
"""The widths of classes, in logs. The deviance is a difference of large sums, so it needs the finer."""
_LEAST_DEVIANCE = 1e-5
"""As a share of Σ catch^(2 − p). Below it the classes cannot tell a fit from a perfect one."""
_TERMS = np.arange(-14, 15)


class Classes(NamedTuple):
    """Weighted logarithms, with each class of them at its mean."""

    logs: Floats
    weights: Floats

    @classmethod
    def of(cls, logs: Floats, weights: Floats | None, width: float) -> Self:
        codes = ((logs - logs.min(initial=np.inf)) / width).astype(np.intp)
        total, sums = (
            np.bincount(codes, weights),
            np.bincount(codes, logs if weights is None else weights * logs),
        )
        return cls(sums[total > 0] / total[total > 0], total[total > 0].astype(float))

    @classmethod
    def merged(cls, parts: Iterable["Classes"], width: float) -> Self:
        logs, weights = map(np.concatenate, zip(*parts, strict=True))
        return cls.of(logs, weights, width)

    def moment(self, power: float) -> float:
        return float(self.weights @ np.exp(power * self.logs))


def saturated(catches: Classes, power: float, dispersion: float) -> float:
    """The log likelihood if each mean were its catch, to which a zero adds nothing."""
    shape = (2 - power) / (power - 1)
    lumps = np.exp((2 - power) * catches.logs)[:, None] / (dispersion * (2 - power))
    # The series over the number of lumps is a smooth bell, so a term every standard deviation gives its sum.
    stride = np.maximum(1, np.floor(np.sqrt(lumps / (1 + shape))))
    count = np.maximum(np.rint(lumps), 1 - _TERMS[0] * stride) + stride * _TERMS
    terms = (
        count * (np.log(lumps) + shape * np.log(lumps * shape)) - gammaln(count + 1) - gammaln(count * shape)
    )
    peak = terms.max(axis=1, keepdims=True)
    logs = peak + np.log(stride * np.exp(terms - peak).sum(axis=1, keepdims=True)) - lumps * (1 + shape)
    return float(catches.weights @ (logs[:, 0] - catches.logs))


class Likelihood:
    def __init__(self, catches: Classes) -> None:
        """`catches` are those above zero, in fine classes."""
        self._fine, self._coarse = catches, Classes.of(*catches, COARSE)

    def moment(self, power: float) -> float:
        return self._fine.moment(power)

    def greatest(self, power: float, deviance: float) -> tuple[float, float]:
        """The log likelihood of a fit at its best dispersion, and that dispersion."""
        deviance = max(deviance, _LEAST_DEVIANCE * self._fine.moment(2 - power))
        near = np.log(deviance / self._fine.weights.sum())
        optimum = minimize_scalar(
            lambda log: deviance / (2 * np.exp(log)) - saturated(self._coarse, power, np.exp(log)),
            bounds=(near - 4, near + 2),
            options={"xatol": 1e-4},
        )
        return -float(optimum.fun), float(np.exp(optimum.x))

    def best_power(self, means: Classes, means_by_catch: Classes) -> float:
        """To two decimals, with the fitted means held. The second has each weighted by its catch."""

        def loss(power: float) -> float:
            own = self._fine.moment(2 - power) / ((1 - power) * (2 - power))
            fitted = means.moment(2 - power) / (2 - power) - means_by_catch.moment(1 - power) / (1 - power)
            return -self.greatest(power, 2 * (own + fitted))[0]

        optimum = minimize_scalar(loss, bounds=(LEAST_POWER, MOST_POWER), options={"xatol": 0.003})
        return round(float(optimum.x), 2)
