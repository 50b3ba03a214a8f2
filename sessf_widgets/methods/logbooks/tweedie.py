"""The Tweedie index: one log-linear model of every catch, zero or not, with log effort as its offset."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.methods.logbooks.all_shots import AllShots, ModelWithZeros, against_mean, all_shots
from sessf_widgets.methods.logbooks.cells import Cells, batches, totals
from sessf_widgets.methods.logbooks.index import Effects, IndexModel, NestedModel, lognormal, scaled
from sessf_widgets.methods.logbooks.irls import (
    PRIOR_SD,
    SETTLED,
    Family,
    Slope,
    Solution,
    prior_precision,
    solve,
)
from sessf_widgets.methods.logbooks.least_squares import whitened
from sessf_widgets.methods.logbooks.settings import LEAST_POWER, MOST_POWER, StandardiseSettings
from sessf_widgets.methods.logbooks.terms import effort_column
from sessf_widgets.methods.logbooks.tweedie_likelihood import FINE, Classes, Likelihood
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import Logbook
from sessf_widgets.words import year_list

_FIRST_POWER, _MOST_ROUNDS = 1.5, 8
_ROUGH = 0.5
"""A step small enough for the fit from which the power is first estimated."""


class Batch(NamedTuple):
    cell: np.ndarray
    log_effort: Floats
    some: np.ndarray
    """The places of those that caught something."""
    catch: Floats
    """Theirs, in kg."""


@dataclass(frozen=True, eq=False)
class Catches:
    """The shots, read a batch at a time so that no more is held for each."""

    data: AllShots
    tonnes: Floats
    log_effort: Floats

    def __iter__(self) -> Iterator[Batch]:
        for part, (some, catch) in zip(batches(len(self.tonnes)), self.positive, strict=True):
            yield Batch(self.data.cell[part].astype(np.intp), self.log_effort[part], some, catch)

    @cached_property
    def positive(self) -> list[tuple[np.ndarray, Floats]]:
        parts = [self.tonnes[part] for part in batches(len(self.tonnes))]
        places = (np.flatnonzero(tonnes > 0).astype(np.int32) for tonnes in parts)
        return [(some, 1000 * tonnes.take(some)) for some, tonnes in zip(places, parts, strict=True)]

    def with_log_means(self, coefficients: Floats) -> Iterator[tuple[Batch, Floats]]:
        logs = self.data.cells.combined(self.data.cells.by_level(coefficients))
        return ((batch, logs.take(batch.cell) + batch.log_effort) for batch in self)

    def by_cell(self, power: float) -> tuple[Floats, Floats]:
        """Σ catch × effort^(1 − p) and Σ effort^(2 − p), which are all that the fit needs of a cell."""
        caught, effort = np.zeros((2, len(self.data.cells)))
        for cell, log_effort, some, catch in self:
            np.add.at(effort, cell, np.exp((2 - power) * log_effort))
            np.add.at(caught, cell.take(some), catch * np.exp((1 - power) * log_effort.take(some)))
        return caught, effort

    @cached_property
    def likelihood(self) -> Likelihood:
        parts = [Classes.of(np.log(catch), None, FINE) for _, catch in self.positive]
        return Likelihood(Classes.merged(parts, FINE))

    def means(self, coefficients: Floats) -> tuple[Classes, Classes]:
        """The fitted means, and those again weighted by the catch."""
        plain, weighted = [], []
        for batch, logs in self.with_log_means(coefficients):
            plain.append(Classes.of(logs, None, FINE))
            weighted.append(Classes.of(logs.take(batch.some), batch.catch, FINE))
        return Classes.merged(plain, FINE), Classes.merged(weighted, FINE)


def _family(cells: Cells, caught: Floats, effort: Floats, power: float) -> Family:
    def slope(effects: Floats) -> Slope:
        observed = cells.combined(np.exp((1 - power) * effects), np.multiply)
        expected = cells.combined(np.exp((2 - power) * effects), np.multiply)
        loss = observed @ caught / (power - 1) + expected @ effort / (2 - power)
        for part in batches(len(cells)):  # in place, to the score and the observed information
            first, second = observed[part] * caught[part], expected[part] * effort[part]
            observed[part], expected[part] = first - second, (power - 1) * first + (2 - power) * second
        return Slope(float(loss), cells.sums(observed), expected)

    return slope


@dataclass(frozen=True, eq=False)
class TweedieModel(ModelWithZeros):
    title: ClassVar[str] = "Tweedie"

    data: Catches
    power: float
    is_power_estimated: bool
    prior: float
    solutions: tuple[Solution, ...]
    """For each nested model."""
    least_loss: float
    """That of a perfect fit."""
    null_loss: float
    likelihood: Likelihood

    @property
    def coefficients(self) -> Floats:
        return self.solutions[-1].coefficients

    @cached_property
    def _uncertainty(self) -> tuple[float, Floats, Floats]:
        """Pearson's dispersion, the inverse of the expected information, and the variance of the score."""
        cells, pearson = self.all_shots.cells, 0.0
        information, squares = np.zeros((2, len(cells)))
        for batch, logs in self.data.with_log_means(self.coefficients):
            weights = np.exp((2 - self.power) * logs)
            residuals = weights.copy()  # squared, and that of an empty shot is just its weight
            residuals[batch.some] *= np.square(batch.catch * np.exp(-logs.take(batch.some)) - 1)
            pearson += residuals.sum()
            np.add.at(information, batch.cell, weights)
            np.add.at(squares, batch.cell, weights * residuals)
        count = len(self.all_shots.cell)
        spare = count - self.all_shots.ranks[-1]
        whitener = whitened(cells.gram(information) + (self.prior and self.prior * prior_precision(cells)))
        return pearson / spare, whitener @ whitener.T, cells.gram(squares) * count / spare

    @property
    def dispersion(self) -> float:
        return float(self._uncertainty[0])

    def both_errors(self, rows: Floats) -> tuple[Floats, Floats]:
        """The model's own standard errors of rows times the coefficients, and the sandwich's (HC1)."""
        dispersion, inverse, squares = self._uncertainty
        left = rows @ inverse
        variances = dispersion * (left * rows).sum(axis=1), (left @ squares * left).sum(axis=1)
        own, sandwich = np.sqrt(np.maximum(variances, 0))
        return own, sandwich

    def errors(self, rows: Floats) -> Floats:
        """The larger. The first fails if the variance is not as assumed, and the second with few catches."""
        return np.asarray(np.maximum(*self.both_errors(rows)))

    def index(self, through: str | None = None) -> Floats:
        coefficients = self.solutions[self.place(through)].coefficients
        return scaled(self.contrasts[:, : len(coefficients)] @ coefficients)

    @property
    def se(self) -> Floats:
        return self.errors(self.contrasts)

    @property
    def relative_error(self) -> Floats:
        return self.errors(against_mean(self.contrasts, self.index()))

    def nested(self, term: str) -> NestedModel:
        place, count = self.place(term), len(self.all_shots.cell)
        losses = np.array([self.solutions[place].loss, self.null_loss])
        (deviance, total), rank = (
            np.maximum(2 * (losses - self.least_loss), 0).tolist(),
            self.all_shots.ranks[place],
        )
        left = min(1, deviance / total) if total else 0.0
        aic = 2 * (rank + 1 + self.is_power_estimated - self.likelihood.greatest(self.power, deviance)[0])
        adjusted = 1 - left * (count - 1) / (count - rank)
        return NestedModel(term, rank, deviance, 1 - left, adjusted, aic, self.index(term))

    def coefficient(self, term: str) -> Floats:
        return self.fit.by_level(self.terms[term], self.coefficients)

    @cached_property
    def _column_errors(self) -> Floats:
        return np.where(self.fit.is_estimated, self.errors(np.eye(len(self.coefficients))), np.nan)

    def effects(self, term: str) -> Effects:
        if term == "year":
            names = self.fit.tallies.terms[term].names
            return Effects(names, self.shots, self.contrasts @ self.coefficients, self.se)
        return self.effects_of(term, self.coefficients, self._column_errors)

    def calibration(self, classes: int = 10) -> Floats:
        """By class of fitted catch: the shots, fitted and observed mean, and expected and actual zeros."""
        logs = np.concatenate([logs for _, logs in self.data.with_log_means(self.coefficients)])
        catch = 1000 * self.data.tonnes
        codes = np.searchsorted(np.quantile(logs, np.arange(1, classes) / classes), logs)
        dispersion = self.likelihood.greatest(self.power, 2 * (self.solutions[-1].loss - self.least_loss))[1]
        empty = np.exp(-np.exp((2 - self.power) * logs) / (dispersion * (2 - self.power)))
        sums = np.array(
            [np.bincount(codes, values) for values in (None, np.exp(logs), catch, empty, catch == 0)]
        )
        sums = sums[:, sums[0] > 0]
        return np.vstack([sums[0], sums[1:] / sums[0]])

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """A mean follows its largest values. It gives no share, from which that one catch could be found."""
        year = self.all_shots.of(self.selection.logbook.factors["year"].codes)
        total = totals(year, self.data.tonnes, len(self.selection.logbook.years))
        large = np.flatnonzero(self.data.tonnes > total[total > 0].min() / 2)
        years = self.selection.logbook.years[year[large][self.data.tonnes[large] > total[year[large]] / 2]]
        dominated = at_most(
            "Years whose catch is mostly one shot's",
            len(years),
            0,
            f"One shot took most of the catch in {year_list(years) if len(years) else 'no year'}.",
            "The Tweedie index follows such shots. Check them, and compare the delta-lognormal index.",
            matters=False,
        )
        return (dominated,)

    @property
    def warnings(self) -> list[str]:
        warnings = super().warnings
        if self.is_power_estimated and self.power in (LEAST_POWER, MOST_POWER):
            warnings.append(
                f"The Tweedie power stopped at its limit of {self.power:g}, so these catches are not "
                "much like a Tweedie's. Compare the delta-lognormal index."
            )
        if self.prior:
            warnings.append(
                "Some combinations of levels never had a catch, so their effects may have no lower bound. A "
                f"weak prior (s.d. about {PRIOR_SD:g} in logs) keeps them finite."
            )
        return warnings


def _fitted(positive: IndexModel, catches: Catches, given: float | None) -> TweedieModel:
    data, likelihood, power = catches.data, catches.likelihood, given or _FIRST_POWER
    cells, years = data.cells, len(positive.years)
    # If the shots with a catch fix every coefficient, none can run to minus infinity.
    may_diverge = positive.fit.rank() < data.ranks[-1]

    def prior() -> float:
        """A catch carries about this much information, so it stands in for the dispersion."""
        return may_diverge * likelihood.moment(2 - power) / positive.selection.shots

    start = positive.fit.coefficients()
    share = positive.catches / np.diag(data.gram)[:years]
    start[:years] += positive.fit.tallies.mean + min(positive.fit.sigma**2 / 2, 2) + np.log(share)
    caught, effort = catches.by_cell(power)
    whole = solve(cells, _family(cells, caught, effort, power), start, prior(), SETTLED if given else _ROUGH)
    for _ in range(0 if given else _MOST_ROUNDS):
        del caught, effort
        power, before = likelihood.best_power(*catches.means(whole.coefficients)), whole.coefficients
        caught, effort = catches.by_cell(power)
        whole = solve(cells, _family(cells, caught, effort, power), before, prior())
        # The power is orthogonal to the means, so it moves again only if they have moved much.
        change = whole.coefficients - before
        if change @ data.gram @ change < 0.02**2 * len(data.cell):
            break

    solutions = [whole]
    for layer in cells.layers[:0:-1]:  # each nested model starts from the next, less its last term
        assert layer.parents
        caught, effort = layer.of_parents(caught), layer.of_parents(effort)
        start, kept = solutions[0].coefficients, len(layer.parents.free)
        by_year = data.gram[:years, kept : len(start)] @ start[kept:] / np.diag(data.gram)[:years]
        start = start[:kept] + np.r_[by_year, np.zeros(kept - years)]
        family = _family(layer.parents, caught, effort, power)
        solutions.insert(0, solve(layer.parents, family, start, prior()))
    both = 1 / ((power - 1) * (2 - power))
    null = both * caught.sum() ** (2 - power) * effort.sum() ** (power - 1)
    least = both * sum(float(np.sum(catch ** (2 - power))) for _, catch in catches.positive)
    shared = (data.selection, positive.fit, positive.terms, positive.fishing, data)
    return TweedieModel(
        *shared, catches, power, not given, prior(), tuple(solutions), least, null, likelihood
    )


def _catches(logbook: Logbook, data: AllShots) -> Catches:
    name = effort_column(logbook)
    log_effort = np.log(data.of(logbook.numbers[name])) if name else np.broadcast_to(0.0, len(data.cell))
    return Catches(data, data.of(logbook.catch), log_effort)


def tweedie(logbook: Logbook, settings: StandardiseSettings) -> TweedieModel:
    """The Tweedie model of every shot's catch, with log effort as its offset."""
    positive = lognormal(logbook, settings)
    data = all_shots(logbook, settings, positive)
    catches = logbook.remember(data, lambda: _catches(logbook, data))
    return _fitted(positive, catches, settings.tweedie_power)
