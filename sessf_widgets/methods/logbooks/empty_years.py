"""A model's index over every year that was fished, whether or not anything was caught.

No model has a finite estimate for a year without a catch, so each such year is set against the lowest year
that has one. Its shots would have made some number of catches at that year's rate, and it is credited with
half of one. The rule is this project's own.
"""

from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.methods.logbooks.index import IndexModel
from sessf_widgets.methods.logbooks.zeros import Fishing
from sessf_widgets.stocks.annual import Annual, Floats, Years
from sessf_widgets.stocks.logbooks.logbook import Mask
from sessf_widgets.words import year_list

ERROR_WHEN_EMPTY = float(np.pi / np.sqrt(2))
"""The standard deviation of the log of a Poisson rate after a count of zero, under Jeffreys's prior."""


@dataclass(frozen=True, eq=False)
class YearlyIndex:
    model: IndexModel

    @cached_property
    def years(self) -> Years:
        return np.union1d(self.model.years, self.model.fishing.empty_years)

    @cached_property
    def fishing(self) -> Fishing:
        return self.model.fishing.within(self.years)

    @property
    def is_empty(self) -> Mask:
        return np.asarray(self.fishing.catches == 0)

    @property
    def shots(self) -> Floats:
        """Those on which each year's value rests."""
        return self.filled(self.model.shots, self.fishing.shots[self.is_empty])

    def filled(self, values: Floats, empty: float | Floats) -> Floats:
        """Values for the years with a catch, among those for the rest."""
        whole = np.empty(len(self.years))
        whole[~self.is_empty], whole[self.is_empty] = values, empty
        return whole

    def _lowest_share(self, index: Floats) -> float:
        """The share of shots with a catch, in the year with the lowest index."""
        return float((self.fishing.catches / self.fishing.shots)[~self.is_empty][index.argmin()])

    def extended(self, index: Floats) -> Floats:
        """An index of the years with a catch, over all years and again at a mean of 1."""
        if not self.is_empty.any():
            return index
        expected = self.fishing.shots[self.is_empty] * self._lowest_share(index)
        whole = self.filled(index, index.min() * 0.5 / (expected + 1))
        return np.asarray(whole / whole.mean())

    @cached_property
    def index(self) -> Floats:
        return self.extended(self.model.index())

    @cached_property
    def relative_error(self) -> Floats:
        return self.filled(self.model.relative_error, ERROR_WHEN_EMPTY)

    def interval(self, level: float) -> tuple[Floats, Floats]:
        """For an empty year, from zero to the exact binomial limit on its chance of a catch."""
        index, tail = self.index[~self.is_empty], (1 - level) / 2
        error_factor = np.exp(NormalDist().inv_cdf(1 - tail) * self.relative_error[~self.is_empty])
        chance = 1 - tail ** (1 / self.fishing.shots[self.is_empty])
        upper = np.maximum(index.min() * chance / self._lowest_share(index), self.index[self.is_empty])
        return self.filled(index / error_factor, 0), self.filled(index * error_factor, upper)

    @property
    def _is_after_last_catch(self) -> Mask:
        return np.asarray(self.years > self.model.years[-1])

    @property
    def cpue(self) -> Annual:
        """For the yearly methods. It is zero after the last catch, which is how they know of a collapse."""
        return Annual.known(self.years, np.where(self._is_after_last_catch, 0, self.index))

    @property
    def cpue_error(self) -> Annual:
        return Annual.known(self.years, np.where(self._is_after_last_catch, np.nan, self.relative_error))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        empty = self.years[self.is_empty & ~self._is_after_last_catch]
        earlier = at_most(
            "Earlier years with fishing and no catch",
            len(empty),
            0,
            f"There was fishing but no catch in {year_list(empty) if len(empty) else 'no year'}.",
            "The index is set very low there. As a reference year, that would lower the target and raise the "
            "RBC. If the catch was just not recorded, leave it blank.",
            matters=False,
        )
        return (*self.model.checks, earlier)
