"""The steady lengths of a fished stock, by the growth-type groups of Hordyk et al. (2016).

Lengths are shares of the females' L∞, and time is in units of 1/M, so neither scale enters.
Arrays of parameters hold a row for each fit.
"""

from dataclasses import dataclass
from functools import cached_property
from math import log
from typing import NamedTuple

import numpy as np

from sessf_widgets.stocks.annual import Floats

DEVIATES = np.linspace(-2, 2, 13)
"""Each group's L∞, in standard deviations from the mean."""
_RECRUITS = np.exp(-(DEVIATES**2) / 2)
CELLS = 100
LN_19 = log(19)
"""A logistic curve passes 95% at this many spreads above its middle."""
_FOREVER = 1e3
_STRAYS = 1e-6
"""The chance of each bin that no group reaches, as in the LBSPR package. One long fish then has no pull."""


class Sex(NamedTuple):
    """Its L∞, M and number at a length of zero are multiples of the females'."""

    linf: float
    m_over_k: float
    mortality: float = 1
    recruits: float = 1


class Fishing(NamedTuple):
    selection_50: Floats
    selection_95: Floats
    f_over_m: Floats
    at_linf: Floats
    """The selectivity left at L∞, which is 1 unless it is dome-shaped."""

    def selectivity(self, lengths: Floats) -> Floats:
        middle, full, _, left = (np.asarray(value)[..., None] for value in self)
        rising = (1 + np.tanh(LN_19 * (lengths - middle) / (full - middle) / 2)) / 2
        if left.min() == 1:
            return np.asarray(rising)
        past = np.maximum(0, lengths - full) / np.maximum(1 - full, 0.1)
        return np.asarray(rising * left ** (past**2))


@dataclass(frozen=True, eq=False)
class Population:
    """The sexes, females first, each as groups that grow through the same cells of length."""

    sexes: tuple[Sex, ...]
    cv: float
    edges: Floats
    as_package: bool = False
    """Whether selectivity is taken where the LBSPR package takes it, and not in the middle of each cell."""

    @classmethod
    def continuous(cls, sexes: tuple[Sex, ...], cv: float) -> "Population":
        longest = max(sex.linf for sex in sexes) * (1 + cv * DEVIATES[-1])
        return cls(sexes, cv, np.linspace(0, longest, CELLS + 1))

    @cached_property
    def middles(self) -> Floats:
        return np.asarray((self.edges[:-1] + self.edges[1:]) / 2)

    @cached_property
    def group_linf(self) -> Floats:
        return np.asarray(1 + self.cv * DEVIATES)

    @cached_property
    def _times(self) -> list[Floats]:
        """For each sex, the time that each group takes to cross each cell. It never leaves its last."""
        times = []
        for sex in self.sexes:
            left = np.maximum(sex.linf * self.group_linf[:, None] - self.edges, 0)
            is_crossed = left[:, 1:] > 0
            ratio = np.divide(left[:, :-1], left[:, 1:], out=np.ones(is_crossed.shape), where=is_crossed)
            times.append(np.where(is_crossed, np.log(ratio) * sex.m_over_k / sex.mortality, _FOREVER))
        return times

    def _survivors(self, sex: int, z: Floats, mortality_multiple: Floats) -> Floats:
        """By row, group and edge, the share of recruits that grow so long, under that multiple of M/K."""
        alive = np.zeros(
            (*np.broadcast_shapes(z.shape[:-1], mortality_multiple.shape), len(DEVIATES), len(self.edges))
        )
        np.multiply((-z * mortality_multiple[..., None])[..., None, :], self._times[sex], out=alive[..., 1:])
        np.maximum(alive.cumsum(axis=-1, out=alive), -50, out=alive)  # underflow is slow
        return np.exp(alive, out=alive)

    def _numbers(self, sex: int, fishing_rate: Floats, mortality_multiple: Floats) -> Floats:
        """By row and cell. The number in a cell is the deaths in it over their rate."""
        z = self.sexes[sex].mortality + fishing_rate
        alive = self.sexes[sex].recruits * _RECRUITS @ self._survivors(sex, z, mortality_multiple)
        return np.asarray((alive[..., :-1] - alive[..., 1:]) / z)

    def sampled(self, fishing: Fishing, bins: Floats, mortality_multiple: Floats) -> Floats:
        """The share of the catch in each bin. `bins` holds each row's edges."""
        selected = fishing.selectivity(self.middles)
        fished = fishing.selectivity(self.edges[:-1]) if self.as_package else selected
        rate = fishing.f_over_m[..., None] * fished
        if self.as_package:  # whose fit has no natural deaths in the first bin
            rate[..., 0] -= 0.999 * min(sex.mortality for sex in self.sexes)
        caught = selected * sum(
            self._numbers(sex, rate, mortality_multiple) for sex in range(len(self.sexes))
        )
        below = np.concatenate([np.zeros((*caught.shape[:-1], 1)), caught.cumsum(axis=-1)], axis=-1)
        place = np.interp(bins, self.edges, np.arange(len(self.edges)))
        place = place.reshape((1,) * (caught.ndim - place.ndim) + place.shape)
        below, caught = (x.reshape((1,) * (place.ndim - x.ndim) + x.shape) for x in (below, caught))
        cell = np.minimum(place.astype(int), len(self.middles) - 1)
        below, within = (np.take_along_axis(values, cell, -1) for values in (below, caught))
        total = np.maximum(caught.sum(axis=-1, keepdims=True), 1e-300)
        return np.asarray(np.diff(below + within * (place - cell), axis=-1) / total + _STRAYS)

    def by_age(self, fishing: Fishing, mortality_multiple: Floats, ages: Floats) -> tuple[Floats, Floats]:
        """By row, evenly spaced age, and group of each sex: the length, and the share of the catch."""
        linf, m_over_k, mortality, recruits = np.repeat(self.sexes, len(DEVIATES), axis=0).T
        grown = -np.expm1(-ages[:, None] * mortality / m_over_k / mortality_multiple[:, None, None])
        lengths = grown * linf * np.tile(self.group_linf, len(self.sexes))
        selected = fishing.selectivity(lengths.reshape(len(mortality_multiple), -1)).reshape(lengths.shape)
        z = (mortality + fishing.f_over_m[:, None, None] * selected) * (ages[1] - ages[0])
        alive = recruits * np.tile(_RECRUITS, len(self.sexes)) * np.exp(z / 2 - z.cumsum(axis=1))
        caught = alive * selected
        return lengths, caught / np.maximum(caught.sum(axis=(1, 2), keepdims=True), 1e-300)

    def spr(self, fishing: Fishing, fecundity: Floats, mortality_multiple: Floats) -> Floats:
        """Egg production per recruit, fished over unfished. `fecundity` is by group and cell."""
        # The package takes each bin's lower edge, and moves the curve up by half a bin as well.
        at = self.edges[:-1] - np.diff(self.edges) / 2 if self.as_package else self.middles
        rate = fishing.f_over_m[..., None] * fishing.selectivity(at)
        fished, unfished = (self._eggs(1 + f, fecundity, mortality_multiple) for f in (rate, 0 * at))
        return np.asarray(fished / unfished)

    def _eggs(self, z: Floats, fecundity: Floats, mortality_multiple: Floats) -> Floats:
        alive = self._survivors(0, z, mortality_multiple)
        return np.asarray((_RECRUITS @ ((alive[..., :-1] - alive[..., 1:]) * fecundity) / z).sum(axis=-1))
