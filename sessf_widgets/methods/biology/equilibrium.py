"""Per-recruit and stock–recruit calculations, for every age-based method. Ages lie along the last axis."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.methods.biology.stock_recruit import beverton_holt
from sessf_widgets.methods.common.search import crossing, peak
from sessf_widgets.stocks.annual import Floats

HIGHEST_F = 5.0
"""It leaves under 1% of the selected fish each year. A point that needs more is unreachable."""


def survivorship(survival: Floats) -> Floats:
    """The number of each age for one recruit, from each age's yearly survival. The last is a plus group."""
    numbers = np.ones(survival.shape)
    np.cumprod(survival[..., :-1], axis=-1, out=numbers[..., 1:])
    numbers[..., -1] /= 1 - survival[..., -1]
    return numbers


def recruitment(depletion: ArrayLike, steepness: ArrayLike) -> Floats:
    """`beverton_holt` for arrays or lists, which are broadcast together."""
    return np.asarray(beverton_holt(np.asarray(depletion), np.asarray(steepness)))


def steady_recruitment(spr: ArrayLike, steepness: ArrayLike) -> Floats:
    """The share at which that curve meets a spawning potential ratio (SPR), or zero if they never meet."""
    ratio, h = np.maximum(spr, 1e-300), np.asarray(steepness)
    return np.asarray(np.maximum(0, (4 * h * ratio - 1 + h) / ((5 * h - 1) * ratio)))


def spr_for(depletion: ArrayLike, steepness: ArrayLike) -> Floats:
    """The SPR that holds a stock at a depletion."""
    return np.asarray(np.divide(depletion, recruitment(depletion, steepness)))


class PerRecruit(NamedTuple):
    spawning: Floats
    catch: Floats
    exploitable: Floats
    """Kilograms. The last is the selected biomass at mid-year, before that year's fishing."""


class Equilibrium(NamedTuple):
    f: Floats
    spr: Floats
    depletion: Floats
    catch_per_recruit: Floats
    catch: Floats
    exploitable: Floats
    """The last two are shares of the unfished spawning biomass."""


@dataclass(frozen=True, eq=False)
class Schedule:
    """A species by sex and by age as the year starts. Any table can lead with axes of replicates."""

    mortality: Floats
    fecundity: Floats
    """Mature kilograms a fish, which is zero for males."""
    selectivity: Floats
    catch_weight: Floats
    steepness: Any
    """A number, or one for each replicate."""
    is_pulse: bool
    """Whether the catch is taken at mid-year, at a harvest rate of 1 − e^(−F), and not all year."""
    spawning_time: float = 0
    """The share of the year that passes before they spawn."""

    def with_mortality(self, multiples: ArrayLike) -> Self:
        """Replicates of it, one for each multiple of natural mortality."""
        return replace(self, mortality=np.asarray(multiples)[..., None, None] * self.mortality)

    def fates(self, f: ArrayLike) -> tuple[Floats, Floats]:
        """The shares of each sex and age that survive a year, and that are caught."""
        rate = np.asarray(f, dtype=float)[..., None, None]
        if self.is_pulse:
            taken = -np.expm1(-rate) * self.selectivity
            return np.exp(-self.mortality) * (1 - taken), np.exp(-self.mortality / 2) * taken
        z = self.mortality + rate * self.selectivity
        survival = np.exp(-z)
        return survival, rate * self.selectivity / z * (1 - survival)  # Baranov's equation

    def _spawning(self, numbers: Floats, survival: Floats) -> Floats:
        numbers = numbers * survival**self.spawning_time if self.spawning_time else numbers
        return np.asarray((numbers * self.fecundity).sum(axis=(-2, -1)) / self.fecundity.shape[-2])

    def per_recruit(self, f: ArrayLike) -> PerRecruit:
        survival, caught = self.fates(f)
        numbers = survivorship(survival)
        weights = numbers * self.catch_weight / self.fecundity.shape[-2]
        selected = weights * self.selectivity * np.exp(-self.mortality / 2)
        return PerRecruit(
            self._spawning(numbers, survival),
            (weights * caught).sum(axis=(-2, -1)),
            selected.sum(axis=(-2, -1)),
        )

    @cached_property
    def _unfished(self) -> Floats:
        return self.per_recruit(0).spawning

    def equilibrium(self, f: ArrayLike) -> Equilibrium:
        fished, unfished = self.per_recruit(f), self._unfished
        spr = fished.spawning / unfished
        recruits = steady_recruitment(spr, self.steepness)
        scaled = (recruits * fished.catch / unfished, recruits * fished.exploitable / unfished)
        return Equilibrium(np.asarray(f, dtype=float), spr, spr * recruits, fished.catch, *scaled)

    def f_for(self, depletion: ArrayLike) -> Floats:
        """The F that holds spawning biomass at each share of unfished, or NaN where none does."""
        wanted = spr_for(depletion, self.steepness) * self._unfished

        def excess(root: Floats) -> Floats:  # searching in √F is as fine for a slow species as a fast one
            survival = self.fates(root**2)[0]
            return np.asarray(self._spawning(survivorship(survival), survival) - wanted)

        return crossing(excess, np.zeros(wanted.shape), np.full(wanted.shape, HIGHEST_F**0.5)) ** 2

    def f01(self) -> float:
        """Where the slope of yield per recruit is a tenth of that at no fishing: Zhou et al. (2013) §14.3.2.

        There the curve is furthest above a line of that slope.
        """
        slope = 0.1 * self.per_recruit(1e-8).catch / 1e-8
        return peak(lambda root: self.per_recruit(root**2).catch - slope * root**2, 0, HIGHEST_F**0.5, 4) ** 2

    def f_msy(self) -> float:
        return peak(lambda root: self.equilibrium(root**2).catch, 0, HIGHEST_F**0.5) ** 2
