"""The years before a strategy starts: a catch history, or a simulated one that ends steady.

Recruitment is average throughout, so every run starts from the same stock.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sessf_widgets.simulation.operating.population import Population, Runs
from sessf_widgets.stocks.annual import Floats

REFERENCE_LENGTH = 10
KEPT_YEARS = 15
"""How many of the latest years can be sampled for ages and lengths, a lag included."""
NEAR = 1e-3
"""A depletion within this of the one asked for has been reached."""


class Year(NamedTuple):
    numbers: Floats
    """As it starts."""
    rate: Floats


@dataclass(frozen=True, eq=False)
class Past:
    size: float
    """The unfished spawning biomass, in tonnes."""
    landings: Floats
    discards: Floats
    abundance: Floats
    """By year and fleet, as a share of the unfished."""
    depletion: Floats
    """As each year starts, and after the last."""
    latest: tuple[Year, ...]
    numbers: Floats

    def __len__(self) -> int:
        return len(self.landings)


def replay(population: Population, catches: Floats, size: float) -> Past:
    """What those landings, in tonnes, do to an unfished stock."""
    runs, rows, years = Runs(population, 1), [], []
    for catch in catches:
        before, numbers = (runs.abundance[:, 0], runs.depletion[0]), runs.numbers.copy()
        runs.fish(catch / size)
        rows.append((size * runs.landings.sum(), size * runs.discards.sum(), *before))
        years.append(Year(numbers, runs.rate.copy()))
    landings, discards, abundance, depletion = map(np.array, zip(*rows, strict=True))
    latest = tuple(years[-KEPT_YEARS:])
    return Past(size, landings, discards, abundance, np.r_[depletion, runs.depletion], latest, runs.numbers)


def _solve(falling: Callable[[Floats], Floats], wanted: float, low: float, high: float) -> float:
    """Where a function first falls to a value, or the nearer end. Many points cost no more than one."""
    for _ in range(4):
        points = np.linspace(low, high, 33)
        values = falling(points)
        after = int(np.clip(np.r_[values <= wanted, True].argmax(), 1, 32))
        low, high = points[after - 1 : after + 1]
    return float(np.interp(wanted, values[[after, after - 1]], [high, low]))


def size_for(population: Population, catches: Floats, depletion: float) -> float:
    """The unfished spawning biomass that those catches leave at a depletion."""

    def left(log_pressure: Floats) -> Floats:
        runs, pressure = Runs(population, len(log_pressure)), np.exp(log_pressure) / catches.max()
        for catch in catches:
            runs.fish(catch * pressure)
        return runs.depletion

    return float(catches.max() / np.exp(_solve(left, depletion, -12, 3)))


def _at_rates(runs: Runs, rates: Iterable[Floats | float]) -> list[float]:
    """Fish at each harvest rate in turn, and give the catches that the first run sought."""
    kept, catches = runs.population.pooled.kept[0, :, 0], []
    for rate in rates:
        runs.fish(sought := rate * (kept @ runs.numbers.sum(axis=0)))
        catches.append(float(sought[0]))
    return catches


def _bring(runs: Runs, depletion: float, moving: int, holding: int, lead_in: Floats) -> list[float]:
    """The catches that end at a depletion: a rate found to get there, and then the one that holds it.

    Before a lead-in there is no telling where to hold, so the rate found is kept throughout.
    """
    population = runs.population
    steady = -np.expm1(-np.nan_to_num(population.schedule.f_for(depletion), nan=np.inf)) * (depletion < 1)

    def catches_of(trial: Runs, first: Floats | float) -> list[float]:
        catches = _at_rates(trial, [first] * moving + [first if len(lead_in) else steady] * holding)
        for catch in lead_in:
            trial.fish(catch)
        return [*catches, *lead_in]

    def left(first: Floats) -> Floats:
        catches_of(trial := Runs(population, len(first), runs.numbers), first)
        return trial.depletion

    return catches_of(runs, _solve(left, depletion, 0, population.hardest))


def steady_catches(
    population: Population, reference: float, start: float, lead_in: Floats
) -> tuple[Floats, slice] | None:
    """Catches, as shares of the unfished stock, that hold it at one depletion and then end at the next.

    It gives the reference years too, which end the first spell; or None if either cannot be reached.
    """
    oldest, runs, spells = population.schedule.selectivity.shape[-1] - 1, Runs(population, 1), []
    for depletion, holding, then in (
        (reference, oldest // 2 + REFERENCE_LENGTH, lead_in[:0]),
        (start, oldest + 5, lead_in),
    ):
        spells.append(_bring(runs, depletion, max(10, oldest // 2), max(20, holding), then))
        if abs(runs.depletion[0] - depletion) > NEAR:
            return None
    return np.concatenate(spells), slice(len(spells[0]) - REFERENCE_LENGTH, len(spells[0]))
