"""The fleets' past shares of the catch, and equation 44 of Wayte (2009) fitted to them."""

from collections.abc import Mapping

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.simulation.operating.fleets import Fleets
from sessf_widgets.simulation.operating.tables import YEAR, Allowed, about, numbered, rows_of
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.words import quoted

LEAST_YEARS = 5
MOST_POWER = 5
_PULL = 1e-6
"""Towards fixed shares and a power of 1. It settles only what the catches leave open."""


def past_shares(text: str, fleets: int, period: tuple[int, int] | None) -> dict[int, Floats]:
    """By year of the catch history, where the table has some catch."""
    names = numbered("fleet", fleets)
    with about("fleet_catches"):
        if not period:
            raise InputError("A simulated past has no dates. Clear it, or give a stock with a catch history.")
        allowed = {"year": YEAR} | dict.fromkeys(names, Allowed(0, 1e12))
        catches = {
            int(row["year"]): np.array([row[name] for name in names])
            for row in rows_of(text, allowed, required=allowed, keys=["year"])
            if period[0] <= row["year"] <= period[1]
        }
        for name, total in zip(names, sum(catches.values(), np.zeros(fleets)), strict=True):
            if not total:
                raise InputError(
                    f"Column {quoted(name)} has no catch in {period[0]}–{period[1]}, the years of the catch "
                    "history. Add some, or remove that fleet."
                )
    return {year: catch / catch.sum() for year, catch in catches.items() if catch.any()}


def fitted_allocation(fleets: Fleets, abundance: Mapping[int, Floats]) -> tuple[Fleets, float]:
    """The fleets with the most likely share, follow and follow_power, and the SD of τ about them.

    `abundance` is each fleet's, by year. Every year counts the same in the multinomial likelihood.
    """
    from scipy.optimize import minimize

    count, years = len(fleets.share), list(fleets.past_shares)
    if count < 2 or len(years) < LEAST_YEARS:
        raise InputError(
            f"To fit the allocation, give `fleet_catches` for two or more fleets in at least {LEAST_YEARS} "
            "years. Or clear `fit_allocation`.",
            setting="fit_allocation",
        )
    observed, biomass = (np.array([by[year] for year in years]).T for by in (fleets.past_shares, abundance))

    def with_values(values: Floats) -> Fleets:
        log_share, follow, power = values.reshape(3, count)
        share = np.exp(log_share)
        return fleets._replace(share=share / share.sum(), follow=follow, follow_power=power)

    def expected(values: Floats) -> Floats:
        return np.broadcast_to(with_values(values).shares(biomass, np.ones(1), None), observed.shape)

    def cost(values: Floats) -> float:
        pull = _PULL * ((values[count:] - np.repeat([0, 1], count)) ** 2).sum()
        return float(pull - (observed * np.log(expected(values))).sum())

    start = np.r_[np.log(observed.mean(axis=1)), np.repeat([0.5, 1], count)]
    bounds = [(-30, 30)] * count + [(0, 1)] * count + [(0, MOST_POWER)] * count
    optimum = minimize(cost, start, method="L-BFGS-B", bounds=bounds, tol=1e-13, options={"maxfun": 50_000}).x
    return with_values(optimum), _overdispersion(observed, expected(optimum), 3 * count - 1)


def _overdispersion(observed: Floats, expected: Floats, parameters: int) -> float:
    """The SD of log residuals about each year's mean, among the fleets that fished."""
    residuals = np.log(np.where(observed > 0, observed, np.nan) / expected)
    residuals -= np.nanmean(residuals, axis=0)
    free = int(np.count_nonzero(observed)) - observed.shape[1]
    # A short table cannot tell all the parameters apart, so they use up half its freedom at most.
    return float(np.sqrt(np.nansum(residuals**2) / max(free - parameters, free / 2, 1)))
