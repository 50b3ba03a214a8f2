"""One year of the operating model, for many runs at once. Equations are those of Wayte (2009) §11.2.

Arrays are by region or fleet, then by class (each sex's ages in turn), then by run. A rate or weight that
all runs share has one entry on that last axis. Biomass is in units of the unfished spawning biomass.
Each step loops over the runs innermost, which numba vectorises.
"""

import numpy as np
from numba import boolean, float64, int64

from sessf_widgets.methods.biology.stock_recruit import beverton_holt
from sessf_widgets.methods.common.compiled import kernel, part
from sessf_widgets.stocks.annual import Floats

TINY = 1e-300
"""Added to a divisor that is zero once a stock has died out."""
MAX_SOUGHT_RATE = 1e6
"""Keeps a fleet's harvest rate finite, before it is capped, where there are no fish."""

_beverton_holt = part(beverton_holt)


@part
def _add_product(total: Floats, factor: Floats, values: Floats) -> None:
    """total += factor × values, in each run."""
    if len(factor) == 1:
        shared = factor[0]
        for run in range(len(total)):
            total[run] += shared * values[run]
    else:
        for run in range(len(total)):
            total[run] += factor[run] * values[run]


@part
def _sum_over_classes(weight: Floats, numbers: Floats, biomass: Floats) -> None:
    """biomass = Σ weight × N, over the sexes and ages of one region."""
    biomass.fill(0)
    for sex_age in range(len(numbers)):
        _add_product(biomass, weight[sex_age], numbers[sex_age])


@part
def _harvest_rates(
    fleet_region: np.ndarray, max_harvest_rate: float, retainable: Floats, catch: Floats, harvest_rate: Floats
) -> None:
    """Equation 5: ũ = C / B.

    The report has no cap. Here a region's fleets are cut back alike to `max_harvest_rate` in all, and
    `catch` falls to what they land.
    """
    fleets, runs = catch.shape
    regional_rate = np.zeros((fleet_region.max() + 1, runs))
    for fleet in range(fleets):
        rate, total = harvest_rate[fleet], regional_rate[fleet_region[fleet]]
        for run in range(runs):
            rate[run] = min(catch[fleet, run] / (retainable[fleet, run] + TINY), MAX_SOUGHT_RATE)
            total[run] += rate[run]
    for fleet in range(fleets):
        rate, total = harvest_rate[fleet], regional_rate[fleet_region[fleet]]
        for run in range(runs):
            rate[run] *= max_harvest_rate / max(total[run], max_harvest_rate)
            catch[fleet, run] = rate[run] * retainable[fleet, run]


@part
def _discards(
    fleet_region: np.ndarray,
    discarded_weight: Floats,
    harvest_rate: Floats,
    numbers: Floats,
    discards: Floats,
) -> None:
    """Equation 13: D = ũ Σ (1 − φ) S w N exp(−M/2). As printed it lacks the selectivity S."""
    for fleet, region in enumerate(fleet_region):
        _sum_over_classes(discarded_weight[fleet], numbers[region], discards[fleet])
        for run in range(discards.shape[1]):
            discards[fleet, run] *= harvest_rate[fleet, run]


@part
def _mortality(
    fleet_region: np.ndarray, survival: Floats, selectivity: Floats, harvest_rate: Floats, numbers: Floats
) -> None:
    """Equation 4, u = Σ ũ s over the region's fleets, and equation 3, N̄ = N exp(−M) (1 − u)."""
    regions, classes, runs = numbers.shape
    exploitation = np.empty(runs)
    for region in range(regions):
        by_class = survival[min(region, len(survival) - 1)]  # one entry can serve all regions
        for sex_age in range(classes):
            exploitation.fill(0)
            for fleet in range(len(fleet_region)):
                if fleet_region[fleet] == region:
                    _add_product(exploitation, selectivity[fleet, sex_age], harvest_rate[fleet])
            natural_survival, fish = by_class[sex_age], numbers[region, sex_age]
            for run in range(runs):
                fish[run] *= natural_survival[run] * (1 - exploitation[run])


@part
def _ageing(ages: int, numbers: Floats) -> None:
    """Equation 1: each age becomes the next, and the plus group keeps its own. Age 0 is left empty."""
    regions, classes, runs = numbers.shape
    for region in range(regions):
        for age_0 in range(0, classes, ages):
            at_age = numbers[region, age_0 : age_0 + ages]
            for run in range(runs):
                at_age[-1, run] += at_age[-2, run]
            for age in range(ages - 2, 0, -1):
                for run in range(runs):
                    at_age[age, run] = at_age[age - 1, run]
            at_age[0].fill(0)


@part
def _movement(movement: Floats, numbers: Floats) -> None:
    """Equation 2: Ñ = Σ X N̄ over the regions of origin. X is that of the age just reached."""
    regions, classes, runs = numbers.shape
    arrivals = np.empty((regions, runs))
    for sex_age in range(classes):
        arrivals.fill(0)
        for origin in range(regions):
            for destination in range(regions):
                probability = movement[origin, destination, sex_age]
                _add_product(arrivals[destination], probability, numbers[origin, sex_age])
        for region in range(regions):
            for run in range(runs):
                numbers[region, sex_age, run] = arrivals[region, run]


@part
def _spawning_biomass(fecundity: Floats, numbers: Floats, spawning: Floats) -> None:
    """Equation 24, by region: SB = Σ N w f over the females."""
    for region in range(len(numbers)):
        _sum_over_classes(fecundity, numbers[region], spawning[region])


@part
def _recruitment(
    ages: int, steepness: Floats, r0: Floats, spawning: Floats, deviation: Floats, numbers: Floats
) -> None:
    """Beverton–Holt recruits to age 0. `r0` is each sex's, and SB₀ is 1."""
    regions, classes, runs = numbers.shape
    for run in range(runs):
        total = TINY
        for region in range(regions):
            total += spawning[region, run]
        expected = r0[run] * _beverton_holt(total, steepness[run])
        for region in range(regions):
            share = spawning[region, run] / total  # equation 23
            for age_0 in range(0, classes, ages):
                numbers[region, age_0, run] = share * expected * deviation[region, run]  # equation 18


@part
def _retainable_biomass(
    fleet_region: np.ndarray, retained_weight: Floats, numbers: Floats, retainable: Floats
) -> None:
    """Equation 33, by fleet: B = Σ φ S w N exp(−M/2)."""
    for fleet, region in enumerate(fleet_region):
        _sum_over_classes(retained_weight[fleet], numbers[region], retainable[fleet])


_1D, _2D, _3D, _4D = float64[::1], float64[:, ::1], float64[:, :, ::1], float64[:, :, :, ::1]
_STOCK = (int64, _3D, _1D, _1D, boolean, int64[::1], float64)
_THIS_YEAR, _NEXT_YEAR, _STATE = (_3D, _3D, _4D, _2D), (_2D, _3D), (_3D, _2D, _2D, _2D, _2D, _2D)


@kernel("the operating model", (*_STOCK, *_THIS_YEAR, *_NEXT_YEAR, *_STATE))
def advance(
    ages: int,
    survival: Floats,
    steepness: Floats,
    r0: Floats,
    spawns_at_year_end: bool,
    fleet_region: np.ndarray,
    max_harvest_rate: float,
    selectivity: Floats,
    discarded_weight: Floats,
    movement: Floats,
    recruitment_deviation: Floats,
    next_fecundity: Floats,
    next_retained_weight: Floats,
    numbers: Floats,
    spawning: Floats,
    retainable: Floats,
    catch: Floats,
    harvest_rate: Floats,
    discards: Floats,
) -> None:
    """Pass a year, in place.

    `numbers`, `spawning` and `retainable` become next year's. `catch` is what each fleet seeks, and becomes
    what it lands. `harvest_rate` and `discards` are filled in.
    """
    _harvest_rates(fleet_region, max_harvest_rate, retainable, catch, harvest_rate)
    _discards(fleet_region, discarded_weight, harvest_rate, numbers, discards)
    _mortality(fleet_region, survival, selectivity, harvest_rate, numbers)
    _ageing(ages, numbers)
    if len(numbers) > 1:
        _movement(movement, numbers)
    # In Zhou et al. (2013), recruits come from the spawning biomass counted at the end of the year before.
    if not spawns_at_year_end:
        _spawning_biomass(next_fecundity, numbers, spawning)
    _recruitment(ages, steepness, r0, spawning, recruitment_deviation, numbers)
    _spawning_biomass(next_fecundity, numbers, spawning)
    _retainable_biomass(fleet_region, next_retained_weight, numbers, retainable)
