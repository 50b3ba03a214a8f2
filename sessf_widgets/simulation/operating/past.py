"""The years before a strategy starts: a catch history, or a simulated one that ends near equilibrium."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from sessf_widgets.methods.common.kept import kept
from sessf_widgets.simulation.operating.population import Population, PopulationState
from sessf_widgets.stocks.annual import Floats

REFERENCE_LENGTH = 10
SNAPSHOT_YEARS = 15
"""How many of the latest years can be sampled for ages and lengths, a lag included."""
DEPLETION_TOLERANCE = 1e-3
"""A depletion within this of the one asked for has been reached."""


class Year(NamedTuple):
    numbers: Floats
    """As it starts."""
    harvest_rate: Floats


class Detail(NamedTuple):
    """By year, as shares of the unfished spawning biomass."""

    landings: Floats
    discards: Floats
    """These two are by fleet."""
    surveyed: Floats
    """By survey and region."""


@dataclass(frozen=True, eq=False)
class Past:
    """Each array ends in an axis of one run, or of each."""

    unfished_biomass: Floats
    """Spawning biomass, in tonnes."""
    landings: Floats
    discards: Floats
    abundance: Floats
    """By year and fleet, as a share of the unfished. Like depletion, it has a year more than the catches."""
    depletion: Floats
    numbers: Floats
    latest: tuple[Year, ...]
    detail: Detail | None
    """Like the latest years, it is kept only for strategies that take samples."""

    def __len__(self) -> int:
        return len(self.landings)

    def for_runs(self, runs: np.ndarray, *, with_latest: bool) -> Self:
        *arrays, _, _ = vars(self).values()
        latest = tuple(Year(*(x.take(runs, axis=-1) for x in year)) for year in self.latest * with_latest)
        detail = (
            Detail(*(x.take(runs, axis=-1) for x in self.detail)) if self.detail and with_latest else None
        )
        return type(self)(*(values.take(runs, axis=-1) for values in arrays), latest, detail)  # type: ignore[call-arg]


def replay(
    population: Population,
    catches: Floats,
    unfished_biomass: Floats | float,
    start: Floats | None = None,
    recruitment: Floats | None = None,
    *,
    with_latest: bool = True,
) -> Past:
    """What those landings, in tonnes, do to each run. By default from unfished, with average recruits."""
    size = np.atleast_1d(unfished_biomass)
    state, latest, surveyed = PopulationState(population, len(size), start), [], []
    landings, discards = np.empty((2, len(catches), *state.landings.shape))
    retainable, spawning = (
        np.empty((len(catches) + 1, *x.shape)) for x in (state.retainable, state.spawning)
    )
    sought = catches[:, None] / size
    deviations = np.ones(sought.shape) if recruitment is None else recruitment
    by_region = np.repeat(deviations[:, None], len(population.habitat), axis=1)
    for year in range(len(catches)):
        retainable[year], spawning[year] = state.retainable, state.spawning
        numbers = state.numbers.copy() if with_latest and year >= len(catches) - SNAPSHOT_YEARS else None
        if with_latest:
            surveyed.append(state.surveyed())
        state.fish(sought[year], by_region[year])
        landings[year], discards[year] = state.landings, state.discards
        if numbers is not None:
            latest.append(Year(numbers, state.harvest_rate.copy()))
    retainable[-1], spawning[-1] = state.retainable, state.spawning
    return Past(
        size,
        size * landings.sum(axis=1),
        size * discards.sum(axis=1),
        retainable / population.unfished_retainable,
        spawning.sum(axis=1),
        state.numbers,
        tuple(latest),
        Detail(landings, discards, np.array(surveyed)) if with_latest else None,
    )


def _solve(decreasing: Callable[[Floats], Floats], wanted: float, low: float, high: float) -> float:
    """Where a decreasing function first reaches a value, or the nearer bound.

    A refined grid takes 4 projections, each of 33 runs at once, where Brent's method takes them one by one.
    """
    for _ in range(4):
        points = np.linspace(low, high, 33)
        values = decreasing(points)
        after = int(np.clip(np.r_[values <= wanted, True].argmax(), 1, 32))
        low, high = points[after - 1 : after + 1]
    return float(np.interp(wanted, values[[after, after - 1]], [high, low]))


def unfished_biomass_for(population: Population, catches: Floats, depletion: float) -> float:
    """The unfished spawning biomass that those catches leave at a depletion."""

    def final_depletion(log_scale: Floats) -> Floats:
        state, scale = PopulationState(population, len(log_scale)), np.exp(log_scale) / catches.max()
        for catch in catches:
            state.fish(catch * scale)
        return state.depletion

    return float(catches.max() / np.exp(_solve(final_depletion, depletion, -12, 3)))


def _fish_at_rates(state: PopulationState, rates: Iterable[Floats | float]) -> list[float]:
    """Fish at each harvest rate in turn, and give the catches that the first run sought."""
    retained_weight, catches = state.population.pooled.retained_weight[0, :, 0], []
    for rate in rates:
        state.fish(sought := rate * (retained_weight @ state.numbers.sum(axis=0)))
        catches.append(float(sought[0]))
    return catches


def _deplete_to(
    state: PopulationState, depletion: float, transition_years: int, equilibrium_years: int, lead_in: Floats
) -> list[float]:
    """Catches that end at a depletion: a harvest rate solved to reach it, then its equilibrium rate.

    The depletion before a lead-in catch is unknown, so with one the solved rate is kept throughout. So it is
    where the regions are uneven, since one region's equilibrium rate is then not theirs.
    """
    population = state.population
    equilibrium_f = np.nan_to_num(population.schedule.f_for(depletion), nan=np.inf)
    later_rate = None if len(lead_in) or population.is_uneven else -np.expm1(-equilibrium_f) * (depletion < 1)
    fishing = _Fishing(transition_years, equilibrium_years, later_rate, lead_in)
    return fishing.catches(state, _rate_to(depletion, population, state.numbers, fishing))


class _Fishing(NamedTuple):
    """One period of a simulated past: years at one harvest rate, years at another, and any stated catches."""

    transition_years: int
    equilibrium_years: int
    equilibrium_rate: Floats | None
    """If there is none, the first rate goes on."""
    lead_in: Floats

    def catches(self, state: PopulationState, rate: Floats | float) -> list[float]:
        later = rate if self.equilibrium_rate is None else self.equilibrium_rate
        catches = _fish_at_rates(state, [rate] * self.transition_years + [later] * self.equilibrium_years)
        for catch in self.lead_in:
            state.fish(catch)
        return [*catches, *self.lead_in]


@kept(most=2)  # a slider seldom changes both periods of the past
def _rate_to(depletion: float, population: Population, numbers: Floats, fishing: _Fishing) -> float:
    """The first harvest rate at which that fishing takes those numbers at age to that depletion."""

    def final_depletion(rate: Floats) -> Floats:
        fishing.catches(trial := PopulationState(population, len(rate), numbers), rate)
        return trial.depletion

    return _solve(final_depletion, depletion, 0, population.max_harvest_rate)


def steady_catches(
    population: Population, reference: float, start: float, lead_in: Floats
) -> tuple[Floats, slice] | None:
    """Catches, as shares of the unfished stock, that hold it at one depletion and then end at the next.

    It gives the reference years too, which end the first period; or None if either cannot be reached.
    """
    oldest, state, periods = population.schedule.selectivity.shape[-1] - 1, PopulationState(population, 1), []
    for depletion, equilibrium_years, last_catches in (
        (reference, oldest // 2 + REFERENCE_LENGTH, lead_in[:0]),
        (start, oldest + 5, lead_in),
    ):
        periods.append(
            _deplete_to(state, depletion, max(10, oldest // 2), max(20, equilibrium_years), last_catches)
        )
        if abs(state.depletion[0] - depletion) > DEPLETION_TOLERANCE:
            return None
    return np.concatenate(periods), slice(len(periods[0]) - REFERENCE_LENGTH, len(periods[0]))
