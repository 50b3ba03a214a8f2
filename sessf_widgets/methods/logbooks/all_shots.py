"""The shots of a model that counts zeros, in cells.

At a level where nothing was ever caught, the likelihood is greatest with an effect of minus infinity, and
its shots then say nothing of any other level. So leaving them out is exact, and leaves the same levels and
coefficients as the log-normal fit has.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sessf_widgets.methods.logbooks.cells import Cells, totals
from sessf_widgets.methods.logbooks.index import Effects, IndexModel
from sessf_widgets.methods.logbooks.least_squares import whitened
from sessf_widgets.methods.logbooks.selection import Selection, filtered, values_of
from sessf_widgets.methods.logbooks.settings import FilterSettings, StandardiseSettings
from sessf_widgets.methods.logbooks.terms import complete, levels_of
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import Codes, Factor, Logbook, Mask


@dataclass(frozen=True, eq=False)
class AllShots:
    selection: Selection
    is_fitted: Mask
    """The selection, less the years without a catch."""
    cells: Cells
    cell: Codes
    """That of each shot that is fitted."""

    def of(self, column: NDArray[Any]) -> NDArray[Any]:
        return column if len(self.cell) == len(column) else column[self.is_fitted]

    def counts(self) -> Floats:
        """By cell."""
        return totals(self.cell, np.broadcast_to(1.0, len(self.cell)), len(self.cells))

    @cached_property
    def gram(self) -> Floats:
        return self.cells.gram(self.counts())

    @cached_property
    def ranks(self) -> list[int]:
        """That of each nested model."""
        is_estimated = np.asarray(whitened(self.gram).any(axis=1))
        return [int(is_estimated[: len(layer.free)].sum()) for layer in self.cells.layers]


def all_shots(logbook: Logbook, settings: StandardiseSettings, positive: IndexModel) -> AllShots:
    """The shots with and without a catch, in cells of the terms of the model of positive catches."""
    key = ("all shots", values_of(settings, FilterSettings), *positive.terms.values())
    return logbook.remember(key, lambda: _gathered(logbook, settings, positive))


def _gathered(logbook: Logbook, settings: StandardiseSettings, positive: IndexModel) -> AllShots:
    chosen, year = complete(filtered(logbook, settings), tuple(positive.terms)), logbook.factors["year"].codes
    is_empty = np.isin(logbook.years, positive.fishing.empty_years)
    if (is_lost := ~is_empty & ~np.isin(logbook.years, positive.years)).any():
        chosen = chosen.without(is_lost[year], "no usable catch in their year")
    is_fitted = chosen.kept & ~is_empty[year] if is_empty.any() else chosen.kept
    sizes = {term: positive.fit.tallies.terms[key].size for term, key in positive.terms.items()}

    def levels(term: str) -> Factor:
        if term in logbook.factors and logbook.factors[term].size == sizes[term]:  # each level has a catch
            codes = logbook.factors[term].codes
            return Factor(codes if is_fitted.all() else codes[is_fitted], sizes[term])
        return levels_of(logbook, term, is_fitted, settings.depth_class)

    terms: dict[str, Factor] = {}
    for term in sizes:
        codes, size, _ = levels(term)
        if size > sizes[term]:
            is_caught, is_barren = np.zeros(size, bool), np.zeros(len(logbook), bool)
            is_caught[codes[logbook.catch[is_fitted] > 0]] = True
            stays = is_caught[codes]
            is_barren[is_fitted] = ~stays
            chosen = chosen.without(is_barren, f"a level of {term} that never had a catch")
            is_fitted, codes = (
                is_fitted & ~is_barren,
                (np.cumsum(is_caught, dtype=np.int32) - 1)[codes[stays]],
            )
            terms = {name: Factor(earlier.codes[stays], earlier.size) for name, earlier in terms.items()}
        terms[term] = Factor(codes, sizes[term])

    cells, cell = Cells.split(None, None, terms.pop("year"))
    for term in list(terms):
        cells, cell = Cells.split(cells, cell, terms.pop(term))
    return AllShots(chosen, is_fitted, cells, cell)


@dataclass(frozen=True, eq=False)
class ModelWithZeros(IndexModel):
    """What the delta-lognormal and Tweedie models share."""

    all_shots: AllShots

    @property
    def shots(self) -> Floats:
        return np.diag(self.all_shots.gram)[: len(self.years)]

    def place(self, term: str | None) -> int:
        """That of a term's nested model, or of the whole."""
        return list(self.terms).index(term) if term else len(self.terms) - 1

    def distribution(self, term: str) -> Floats:
        table = self.all_shots.gram[: len(self.years), self.fit.columns[self.terms[term]]]
        return table if term == "year" else np.column_stack([self.shots - table.sum(axis=1), table])

    def effects_of(self, term: str, coefficients: Floats, errors: Floats) -> Effects:
        """For a term other than the year, from values by column."""
        key = self.terms[term]
        values = (self.fit.by_level(key, column) for column in (coefficients, errors))
        return Effects(self.fit.tallies.terms[key].names, self.distribution(term).sum(axis=0), *values)


def against_mean(rows: Floats, index: Floats) -> Floats:
    """From the gradient of each year's log index, that of the log of the index at a mean of 1."""
    return np.asarray(rows - index @ rows / index.sum())
