"""The 20:35:48 rule. It takes arrays, so one call serves any number of draws or runs."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.methods.common.quantiles import quantiles
from sessf_widgets.methods.common.ramp import ramp
from sessf_widgets.stocks.annual import Floats

STRONG_EVIDENCE = 0.05
"""The share of draws that may disagree with a large increase."""


class Rule(Protocol):
    @property
    def limit_depletion(self) -> float: ...
    @property
    def break_depletion(self) -> float: ...
    @property
    def target_depletion(self) -> float: ...


def harvest_rate(depletion: ArrayLike, r: ArrayLike, z: ArrayLike, rule: Rule) -> Floats:
    """The share of the biomass to catch in a year: r(1 − 0.48^z), cut from the break point to the limit.

    That rate holds a stock whose production is r·B·(1 − (B/K)^z) at its target. `depletion` is B/K.
    """
    target_rate = np.multiply(r, 1 - np.power(rule.target_depletion, z))
    return np.asarray(target_rate * ramp(depletion, rule.limit_depletion, rule.break_depletion))


def advice(values: Mapping[str, Floats], rule: Rule) -> dict[str, Floats]:
    """Each draw's harvest rate, and its RBC from the biomass after the last catch. Its r is `curve.py`'s."""
    rate = harvest_rate(values["depletion"], values["r"] / values["shape"], values["shape"], rule)
    return {"harvest_rate": rate, "rbc": rate * values["biomass_now"]}


def cautious_rbc(rbc: Floats, quantile: float, large: float) -> float:
    """That quantile of the draws, which goes above `large` tonnes only as far as nearly all of them do."""
    least, chosen = quantiles(rbc, min(STRONG_EVIDENCE, quantile), quantile)
    return float(min(chosen, max(least, large)))
