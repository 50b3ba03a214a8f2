"""The log-normal index, and what each term does to it: Zhou et al. (2013) Appendix 2.

It covers the years with a catch. The models that count zeros build on it, and `empty_years.py` adds the rest.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import Check
from sessf_widgets.methods.logbooks.least_squares import Fit, least_squares
from sessf_widgets.methods.logbooks.selection import Selection
from sessf_widgets.methods.logbooks.settings import StandardiseSettings
from sessf_widgets.methods.logbooks.terms import WITHOUT_YEAR, tallied, terms_of
from sessf_widgets.methods.logbooks.zeros import Fishing, fishing_of
from sessf_widgets.stocks.annual import Floats, Years
from sessf_widgets.stocks.logbooks.logbook import Logbook
from sessf_widgets.words import counted, listing, year_list

FEW_SHOTS = 30
_NOTHING = 1e-6


@dataclass(frozen=True, eq=False)
class NestedModel:
    """The model that ends with a term."""

    term: str
    parameters: int
    rss: float
    """For the Tweedie model the deviance, of which R² is then the share explained."""
    r_squared: float
    adjusted_r_squared: float
    aic: float
    index: Floats


class Effects(NamedTuple):
    """A term's coefficients on the log scale, against its first level."""

    levels: tuple[str, ...]
    """Empty where they are confidential."""
    shots: Floats
    coefficient: Floats
    se: Floats
    """NaN where earlier terms leave a level nothing of its own."""


@dataclass(frozen=True, eq=False)
class IndexModel:
    title: ClassVar[str] = "log-normal"

    selection: Selection
    fit: Fit
    """That of log catch rate, among the shots that caught something."""
    terms: dict[str, str]
    """Each term's name in the fit."""
    fishing: Fishing

    @cached_property
    def years(self) -> Years:
        return np.array(self.fit.tallies.terms["year"].names).astype(np.int64)

    @property
    def shots(self) -> Floats:
        """Those in each year that the model is fitted to."""
        return self.catches

    @property
    def catches(self) -> Floats:
        """Those of them that caught something."""
        return np.asarray(self.fit.tallies.margins("year")[0])

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.fishing.checks_of_leaving_out_zeros()

    @cached_property
    def year_effects(self) -> Floats:
        """A row for each year, which times the coefficients gives its effect.

        Where the year interacts with a factor, that factor's levels are averaged, with their shares of all
        shots as weights in every year.
        """
        rows, tallies = np.eye(len(self.years), len(self.fit.gram)), self.fit.tallies
        for term, key in self.terms.items():
            if term != "year" and "year" in term.split(":"):
                cells, year = tallies.terms[key], tallies.terms["year"]
                others = tallies.terms[f"{key}{WITHOUT_YEAR}"].codes
                weights, year_of = np.zeros(cells.size), np.zeros(cells.size, int)
                weights[cells.codes] = (np.bincount(others) / len(others))[others]
                year_of[cells.codes] = year.codes
                block = np.zeros((year.size, cells.size))
                block[year_of, np.arange(cells.size)] = weights
                if len(short := self.years[block.sum(axis=1) < 1 - 1e-9]):
                    rest = listing(name for name in term.split(":") if name != "year")
                    raise InputError(
                        f"The term {term} needs a catch at every {rest} in every year, and some have none in "
                        f"{year_list(short)}. Leave it out of `factors`, or filter those shots out.",
                        setting="factors",
                    )
                rows[:, self.fit.columns[key]] = block[:, 1:]
        return rows

    @cached_property
    def contrasts(self) -> Floats:
        return np.asarray(self.year_effects - self.year_effects[0])

    def index(self, through: str | None = None) -> Floats:
        """exp(coefficient + se²/2), which is 1 in the first year, rescaled to a mean of 1 (equation 0.2)."""
        key = self.terms[through] if through else None
        logs = self.contrasts @ self.fit.coefficients(key) + self.fit.errors(self.contrasts, key) ** 2 / 2
        return scaled(logs)

    @property
    def se(self) -> Floats:
        return self.fit.errors(self.contrasts)

    @property
    def relative_error(self) -> Floats:
        """The standard error of each year against the mean of all, so that the first has its share too."""
        return self.fit.errors(self.year_effects - self.year_effects.mean(axis=0))

    @property
    def geometric_mean(self) -> Floats:
        shots, sums = self.fit.tallies.margins("year")
        return np.asarray(np.exp(sums / shots + self.fit.tallies.mean))

    def nested(self, term: str) -> NestedModel:
        count, total = len(self.fit.tallies.response), self.fit.tallies.variation
        rank, rss = self.fit.rank(self.terms[term]), self.fit.unexplained(self.terms[term])
        left = rss / total if total else 0.0
        # As R has it, counting σ as a parameter. A perfect fit is held off minus infinity.
        aic = count * (np.log(2 * np.pi * max(rss, 1e-300) / count) + 1) + 2 * (rank + 1)
        adjusted = 1 - left * (count - 1) / (count - rank)
        return NestedModel(term, rank, rss, 1 - left, adjusted, float(aic), self.index(term))

    def distribution(self, term: str) -> Floats:
        """The shots by year and by a term's level."""
        return self.fit.tallies.crossed("year", self.terms[term])

    def coefficient(self, term: str) -> Floats:
        """That of each level of a term other than the year."""
        return self.fit.by_level(self.terms[term], self.fit.coefficients())

    def level_effects(self, term: str) -> Floats:
        """How each level changes the log of the catch rate, against the mean of all shots."""
        coefficient = self.coefficient(term)
        return np.asarray(coefficient - np.average(coefficient, weights=self.distribution(term).sum(axis=0)))

    def influence(self, term: str) -> Floats:
        """How much each year's mix of a term's levels raised its raw catch rate (Bentley et al. 2012)."""
        return np.asarray(np.exp(yearly_shift(self.distribution(term), self.coefficient(term))))

    def effects(self, term: str) -> Effects:
        fit, key = self.fit, self.terms[term]
        if term == "year":
            coefficient, se = self.contrasts @ fit.coefficients(), fit.errors(self.contrasts)
        else:
            errors = np.where(fit.is_estimated, fit.sigma * np.linalg.norm(fit.whitener, axis=1), np.nan)
            coefficient, se = fit.by_level(key, fit.coefficients()), fit.by_level(key, errors)
        return Effects(fit.tallies.terms[key].names, fit.tallies.margins(key)[0], coefficient, se)

    def _involved(self, changes: Floats) -> list[str]:
        """The terms besides the year that some changes of coefficients touch."""
        return [
            term
            for term, key in self.terms.items()
            if term != "year" and np.abs(changes[self.fit.columns[key]]).max(initial=0) > _NOTHING
        ]

    def check(self) -> None:
        """Refuse a model whose years cannot be told from its other terms."""
        if self.fit.residual_df < 1 or len(self.years) < 2:
            raise InputError(
                f"An index needs two years with a catch, and more such shots than coefficients. There are "
                f"{counted(self.selection.shots, 'usable shot')} in {year_list(self.years)}, for "
                f"{counted(self.fit.rank(), 'coefficient')}. Use fewer `factors`, or more shots.",
                setting="factors",
            )
        shifts = self.contrasts @ self.fit.null_space
        if (moves := np.abs(shifts).max(axis=0, initial=0) > _NOTHING).any():
            first = shifts[:, moves.argmax()]
            apart = self.years[np.abs(first - np.sort(first)[len(first) // 2]) > _NOTHING]
            terms = listing(self._involved(self.fit.null_space[:, moves]))
            raise InputError(
                f"Year is confounded with {terms}: nothing links {year_list(apart)} to the other years, so a "
                f"change in the stock cannot be told from a change of {terms}. Leave that out of `factors`, "
                "or set `shot_years`.",
                setting="factors",
            )

    @property
    def warnings(self) -> list[str]:
        warnings, lost = self.selection.warnings, np.flatnonzero(~self.fit.is_estimated)
        for term, key in self.terms.items():
            columns = self.fit.columns[key]
            own = (lost >= columns.start) & (lost < columns.stop)
            if own.any() and (":" not in term or own.sum() == columns.stop - columns.start):
                others = [other for other in self._involved(self.fit.null_space[:, own]) if other != term]
                warnings.append(
                    f"{term.capitalize()} is confounded with {listing(others or ['year'])}: "
                    f"{counted(int(own.sum()), 'coefficient')} cannot be estimated. The index is not "
                    "affected, but their separate effects and influence are arbitrary."
                )
        years = {*self.years.tolist(), *self.fishing.empty_years.tolist()}
        if gaps := set(range(min(years), max(years))) - years:
            warnings.append(f"There is no usable shot in {year_list(gaps)}, so the index has a gap.")
        if len(thin := self.years[self.catches < FEW_SHOTS]):
            warnings.append(f"The index rests on under {FEW_SHOTS} shots with a catch in {year_list(thin)}.")
        return warnings


def yearly_shift(distribution: Floats, coefficient: Floats) -> Floats:
    """Each year's mean of a term's coefficients over its shots, less the mean over all shots."""
    sums, shots = distribution @ coefficient, distribution.sum(axis=1)
    return np.asarray(sums / shots - sums.sum() / shots.sum())


def scaled(logs: Floats) -> Floats:
    """An index at a mean of 1."""
    index = np.exp(logs - logs.max())
    return np.asarray(index / index.mean())


def lognormal(logbook: Logbook, settings: StandardiseSettings) -> IndexModel:
    """The least-squares model of log catch rate in shots with a catch: Zhou et al. (2013) Appendix 2."""
    terms, fishing = terms_of(logbook, settings), fishing_of(logbook, settings)
    if len(fishing.years) and not fishing.catches.any():
        raise InputError(
            "No shot caught anything, so there is no index. Check the filters, and `catch_column`.",
            setting="catch_column",
        )
    selection, tallies, keys = tallied(logbook, terms, settings)
    fit = least_squares(tallies, keys)
    model = IndexModel(selection, fit, dict(zip(terms, keys, strict=True)), fishing)
    model.check()
    return model
