"""Projections under constant catches. Ages are the outer loop, and a block of runs the inner."""

import numpy as np
from numba import float64, int64, types

from sessf_widgets.methods.biology.stock_recruit import beverton_holt
from sessf_widgets.methods.common.compiled import kernel, part
from sessf_widgets.stocks.annual import Floats

BLOCK = 64
QUANTILES = 2**12
_SHIFTS = np.array([30, 27, 52], dtype=np.uint64)
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB], dtype=np.uint64)

_beverton_holt = part(beverton_holt)


@part
def _quantile(stream: np.uint64, year: int) -> int:
    """The top of SplitMix64's number for a run's year. Nothing is stored for any year."""
    mixed = stream + np.uint64(year) * _MIXERS[0]
    mixed = (mixed ^ (mixed >> _SHIFTS[0])) * _MIXERS[1]
    return int(np.int64(((mixed ^ (mixed >> _SHIFTS[1])) * _MIXERS[2]) >> _SHIFTS[2]))


_Reals = float64[::1]


@kernel(
    "the stochastic MSY",
    (
        _Reals,
        _Reals,
        _Reals,
        _Reals,
        float64[:, ::1],
        int64[::1],
        _Reals,
        float64,
        float64,
        _Reals,
        int64,
        types.uint64[::1],
        _Reals,
        _Reals,
        types.boolean[::1],
    ),
)
def project(
    unfished: Floats,
    half_survival: Floats,
    weight: Floats,
    fecundity: Floats,
    selectivity: Floats,
    season: np.ndarray,
    allocation: Floats,
    steepness: float,
    max_harvest_rate: float,
    recruitment_multipliers: Floats,
    years: int,
    streams: np.ndarray,
    catch: Floats,
    depletion: Floats,
    is_short: np.ndarray,
) -> None:
    """Write each run's last depletion, and whether a fleet then fell short of its share of that run's catch.

    `recruitment_multipliers` holds the quantiles of the multiplier on recruitment.
    """
    ages, fleets = len(weight), len(season)
    numbers, rates = np.empty((ages, BLOCK)), np.empty((fleets, BLOCK))
    total, taken = np.empty(BLOCK), np.empty(BLOCK)
    for first in range(0, len(catch), BLOCK):
        size = min(BLOCK, len(catch) - first)
        for age in range(ages):
            for i in range(size):
                numbers[age, i] = unfished[age]
        for year in range(years):
            for half in range(2):
                for fleet in range(fleets):
                    if season[fleet] == half:
                        for i in range(size):
                            total[i] = 1e-30
                        for age in range(ages):
                            share = selectivity[fleet, age] * weight[age]
                            if share > 0:
                                for i in range(size):
                                    total[i] += share * numbers[age, i]
                        for i in range(size):
                            rates[fleet, i] = min(
                                allocation[fleet] * catch[first + i] / total[i], max_harvest_rate
                            )
                for age in range(ages):
                    for i in range(size):
                        taken[i] = 0.0
                    for fleet in range(fleets):
                        share = selectivity[fleet, age]
                        if season[fleet] == half and share > 0:
                            for i in range(size):
                                taken[i] += share * rates[fleet, i]
                    survival = half_survival[age]
                    for i in range(size):
                        numbers[age, i] *= survival * (1 - min(taken[i], max_harvest_rate))

            for i in range(size):
                numbers[ages - 2, i] += numbers[ages - 1, i]
                total[i] = 1e-30  # at zero, a collapsed stock would meet slow subnormal numbers
            for age in range(ages - 1, 0, -1):
                share = fecundity[age]
                for i in range(size):
                    numbers[age, i] = numbers[age - 1, i]
                    total[i] += share * numbers[age, i]
            for i in range(size):
                recruits = _beverton_holt(total[i], steepness)
                numbers[0, i] = recruits * recruitment_multipliers[_quantile(streams[first + i], year)]
        for i in range(size):
            depletion[first + i], is_short[first + i] = total[i], False
            for fleet in range(fleets):
                is_short[first + i] |= rates[fleet, i] >= max_harvest_rate
