"""The stochastic analysis of §5.3.3: many fisheries, each with its own biology, costs and price."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.economics.settings import DrawSettings
from sessf_widgets.stocks.annual import Floats

PARAMETERS = {
    "r": "growth_draws",
    "q": "catchability_draws",
    "K": "capacity_draws",
    "c": "cost_draws",
    "p": "price_draws",
}
DISCOUNT_RATES = (0.1, 0.04)
"""Drawn as in Table 5-7, so that the same share of sets is discarded. A lookup uses the one rate chosen."""
FEWEST = 100


@dataclass(frozen=True, eq=False)
class Fisheries:
    """Those that are kept, in order of cost share."""

    parameters: dict[str, Floats]
    cost_share: Floats
    negative: int
    unprofitable: int


def fisheries_of(settings: DrawSettings) -> Fisheries:
    """The simulated fisheries of Zhou et al. (2013) §5.3.3, under the settings' distributions and seed."""
    spreads = tuple(getattr(settings, name) for name in PARAMETERS.values())
    return _simulate(spreads, settings.draws, settings.seed)


@lru_cache(maxsize=2)
def _simulate(spreads: tuple[tuple[float, float], ...], draws: int, seed: int) -> Fisheries:
    means, sds = np.array([*spreads, DISCOUNT_RATES]).T
    values = means + sds * np.random.default_rng(seed).standard_normal((draws, len(means)))
    values = values[(values > 0).all(axis=1)]
    _, q, k, c, p, _ = values.T
    share = c / (0.5 * q * k) / p  # the cost of a unit of catch at MSY, over its price
    kept = np.argsort(share)[: np.count_nonzero(share < 1)]
    if len(kept) < FEWEST:
        raise InputError(
            f"Only {len(kept)} of {draws:,} simulated fisheries make a profit at MSY, and {FEWEST} are "
            "needed. Lower `cost_draws`, or raise `price_draws` or `draws`.",
            setting="cost_draws",
        )
    parameters = dict(zip([*PARAMETERS, "d"], values[kept].T, strict=True))
    return Fisheries(parameters, share[kept], draws - len(values), len(values) - len(kept))
