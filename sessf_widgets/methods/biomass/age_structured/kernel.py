"""The years of the age-structured model, for many runs at once. Runs lie along the last axis."""

import numpy as np
from numba import boolean, float64

from sessf_widgets.methods.biology.stock_recruit import beverton_holt
from sessf_widgets.methods.common.compiled import kernel, part
from sessf_widgets.stocks.annual import Floats

BLOCK = 128
"""Runs whose numbers at age stay in the processor's cache together."""

_beverton_holt = part(beverton_holt)


@part
def _count(weight: Floats, share: Floats, numbers: Floats, total: Floats) -> None:
    """total = Σ share × weight × N, over sexes and ages."""
    total.fill(0)
    for sex in range(numbers.shape[0]):
        of_sex = share[sex]
        for age in range(numbers.shape[1]):
            each, fish = weight[sex, age], numbers[sex, age]
            for run in range(len(total)):
                total[run] += each * of_sex[run] * fish[run]


@part
def _survive(selectivity: Floats, half_survival: Floats, rate: Floats, numbers: Floats) -> None:
    """Half of M, the catch, the other half, and a year older. Age 0 is left empty."""
    for sex in range(numbers.shape[0]):
        half, oldest = half_survival[sex], numbers.shape[1] - 1
        for age in range(oldest, -1, -1):
            selected, fish = selectivity[sex, age], numbers[sex, age]
            if age == oldest:
                for run in range(len(rate)):
                    fish[run] *= half[run] * half[run] * (1 - selected * rate[run])
            else:
                older = numbers[sex, age + 1]
                for run in range(len(rate)):
                    older[run] += fish[run] * half[run] * half[run] * (1 - selected * rate[run])
                    fish[run] = 0


_1D, _2D, _3D = float64[::1], float64[:, ::1], float64[:, :, ::1]


@kernel("the age-structured model", (_2D, _2D, _2D, boolean, float64, _2D, _1D, _1D, _2D, _3D, _2D, _2D))
def project(
    fecundity: Floats,
    selectivity: Floats,
    selected_weight: Floats,
    is_lagged: bool,
    max_harvest_rate: float,
    half_survival: Floats,
    steepness: Floats,
    r0: Floats,
    catch: Floats,
    numbers: Floats,
    spawning: Floats,
    exploitable: Floats,
) -> None:
    """Take `numbers` through each year's catch, and fill in the biomass of each year and of the next.

    All is scaled so that the unfished spawning biomass is 1. `r0` is each sex's.
    """
    for first in range(0, len(r0), BLOCK):
        last = min(first + BLOCK, len(r0))
        fish, half = numbers[:, :, first:last].copy(), half_survival[:, first:last].copy()
        h, whole = steepness[first:last], np.ones(half.shape)
        mature, open_to_gear, rate = np.empty(last - first), np.empty(last - first), np.empty(last - first)
        for year in range(len(catch) + 1):
            _count(fecundity, whole, fish, mature)
            _count(selected_weight, half, fish, open_to_gear)
            for run in range(last - first):
                spawning[year, first + run], exploitable[year, first + run] = mature[run], open_to_gear[run]
            if year == len(catch):
                break
            for run in range(last - first):
                rate[run] = min(catch[year, first + run] / (open_to_gear[run] + 1e-300), max_harvest_rate)
            _survive(selectivity, half, rate, fish)
            if not is_lagged:
                _count(fecundity, whole, fish, mature)
            for run in range(last - first):
                recruits = _beverton_holt(mature[run], h[run])
                for sex in range(len(fish)):
                    fish[sex, 0, run] = recruits * r0[first + run]
        for sex in range(fish.shape[0]):
            for age in range(fish.shape[1]):
                for run in range(last - first):
                    numbers[sex, age, first + run] = fish[sex, age, run]
