"""Chase-catch, §5.6.2: the K at which the catches leave just the final status."""

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.sra.model import Draws, ReductionModel
from sessf_widgets.stocks.annual import Floats

CHAOTIC = 2.0
"""Above this r the model overshoots K and oscillates for ever, and a K need not be unique."""
EXACT = 1e-5
"""The report's own tolerance, 0.001%."""


def k_for(model: ReductionModel, r: Floats) -> Draws:
    """The root for each r, by bisection. The report iterates to it, which can oscillate."""
    total = model.catch.sum()
    low = np.full(len(r), 1e-3 * model.catch.max())
    high = np.full(len(r), 1e6 * total + 2 * model.status * (not model.is_depletion) / model.start)
    draws = model.draws(high, r)
    for _ in range(60):
        k = np.sqrt(low * high)
        is_enough = model.miss(model.depletion(draws._replace(k=k)), k) >= 0
        low, high = np.where(is_enough, low, k), np.where(is_enough, k, high)
    return draws._replace(k=high)


def chase_catch(model: ReductionModel, r: float, *, exact: bool = True) -> Draws:
    """The K in tonnes at which a stock with that growth rate a year ends at the stated status."""
    if r > CHAOTIC:
        raise InputError(
            f"These assumptions give a growth rate r of {r:.3g}, and above {CHAOTIC:g} the model oscillates "
            "wildly from year to year. Lower `natural_mortality` or `omega`.",
            setting="natural_mortality",
        )
    sizes = k_for(model, np.array([r]))
    miss = model.miss(model.depletion(sizes), sizes.k)[0]
    if miss < 0:
        raise InputError(
            f"Even unfished, the stock could not grow from {model.start:g} to {model.status:g} of K in these "
            "years. Lower `final_depletion`, or raise `initial_depletion` or `natural_mortality`.",
            setting="final_depletion",
        )
    if exact and miss > EXACT and model.at < len(model.catch) - 1:
        raise InputError(
            "No stock that had this status in that year survives all the catches. Raise the status or "
            "`natural_mortality`, or check `status_year`.",
            setting="status_year",
        )
    if exact and miss > EXACT:
        raise InputError(
            "No K leads to this final status: any stock that survives the catches grows back to more. "
            "Raise the final status, or lower `natural_mortality`.",
            setting="natural_mortality",
        )
    return sizes
