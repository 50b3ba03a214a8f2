"""The delta-lognormal index: the chance of a catch, times the catch rate when there is one.

Each part has the same terms. The first is a logistic regression, and the second is the log-normal fit.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.methods.logbooks.all_shots import AllShots, ModelWithZeros, against_mean, all_shots
from sessf_widgets.methods.logbooks.cells import Cells, batches, totals
from sessf_widgets.methods.logbooks.index import (
    Effects,
    IndexModel,
    NestedModel,
    lognormal,
    scaled,
    yearly_shift,
)
from sessf_widgets.methods.logbooks.irls import PRIOR_SD, SETTLED, Family, Slope, Solution, solve
from sessf_widgets.methods.logbooks.settings import StandardiseSettings
from sessf_widgets.methods.logbooks.zeros import LARGE_TREND, trend
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import Logbook
from sessf_widgets.words import listing

_CLASSES = 400
"""Shots are averaged in this many classes of log odds, which moves a chance by about 1 part in 10⁵."""
_UNBOUNDED = 100.0
"""A standard error in log odds that only an effect on its way to infinity has."""


def _logistic(logs: Floats) -> Floats:
    return np.asarray(np.exp(-np.logaddexp(0, -logs)))


def _binomial(cells: Cells, shots: Floats, catches: Floats) -> Family:
    """`shots` are by cell, and `catches` by level."""

    def slope(effects: Floats) -> Slope:
        values, loss = cells.combined(np.exp(effects), np.multiply), 0.0
        for part in batches(len(cells)):  # from the odds to the expected catches
            either = 1 + values[part]
            loss += float(shots[part] @ np.log(either))
            values[part] *= shots[part] / either
        score = catches - cells.sums(values)
        for part in batches(len(cells)):
            values[part] *= 1 - values[part] / shots[part]
        return Slope(float(loss - catches @ effects), score, values)

    return slope


class Presence(NamedTuple):
    """One nested model of the chance of a catch."""

    solution: Solution
    years: Floats
    """Each year's effect, in log odds."""
    offsets: Floats
    """The mean of each class of shots, less its year's effect."""
    shares: Floats
    """Of all shots, in each class."""

    def chance(self, effects: Floats) -> Floats:
        """That of a catch, if all years' shots were made in a year of each effect."""
        return np.asarray(_logistic(effects[:, None] + self.offsets) @ self.shares)


@dataclass(frozen=True, eq=False)
class DeltaModel(ModelWithZeros):
    title: ClassVar[str] = "delta-lognormal"

    presence: tuple[Presence, ...]
    """For each nested model. It is empty if every shot caught something."""
    gradient: Floats
    """That of the log of each year's chance of a catch, in coefficients of unit variance."""
    separated: tuple[str, ...]
    """The terms for which the chance of a catch needed a prior."""

    def chance(self, through: str | None = None) -> Floats:
        if not self.presence:
            return np.ones(len(self.years))
        presence = self.presence[self.place(through)]
        return presence.chance(presence.years)

    def positive_rate(self, through: str | None = None) -> Floats:
        """At a mean of 1, and without equation 0.2's se²/2, which would raise the years of few catches."""
        return scaled(self.contrasts @ self.fit.coefficients(self.terms[through] if through else None))

    def index(self, through: str | None = None) -> Floats:
        return scaled(np.log(self.chance(through) * self.positive_rate(through)))

    @property
    def se(self) -> Floats:
        """The two parts' likelihoods are separate, so their variances add."""
        return np.asarray(np.hypot(super().se, np.linalg.norm(self.gradient - self.gradient[0], axis=1)))

    @property
    def relative_error(self) -> Floats:
        rate, chance = (against_mean(rows, self.index()) for rows in (self.contrasts, self.gradient))
        return np.asarray(np.hypot(self.fit.errors(rate), np.linalg.norm(chance, axis=1)))

    def nested(self, term: str) -> NestedModel:
        model = super().nested(term)
        if not self.presence:
            return model
        rank, loss = self.all_shots.ranks[self.place(term)], self.presence[self.place(term)].solution.loss
        return replace(model, parameters=model.parameters + rank, aic=model.aic + 2 * loss + 2 * rank)

    @cached_property
    def presence_effects(self) -> dict[str, Effects]:
        """In log odds, for each term but the year."""
        if not self.presence:
            return {}
        coefficients, _, whitener = self.presence[-1].solution
        errors = np.where(whitener.any(axis=1), np.linalg.norm(whitener, axis=1), np.nan)
        return {term: self.effects_of(term, coefficients, errors) for term in list(self.terms)[1:]}

    def level_effects(self, term: str) -> Floats:
        """On both parts together, in a year of average chance."""
        logs, shots = self.coefficient(term), self.distribution(term).sum(axis=0)
        if self.presence:
            odds, whole = self.presence_effects[term].coefficient, self.presence[-1]
            usual = np.average(whole.years, weights=self.shots) - np.average(odds, weights=shots)
            logs = logs + np.log(whole.chance(usual + odds))
        return np.asarray(logs - np.average(logs, weights=shots))

    def influence(self, term: str) -> Floats:
        """That on the rate among shots with a catch, times that on the chance of one."""
        logs = yearly_shift(IndexModel.distribution(self, term), self.coefficient(term))
        if self.presence:
            whole = self.presence[-1]
            shift = yearly_shift(self.distribution(term), self.presence_effects[term].coefficient)
            logs = logs + np.log(whole.chance(whole.years + shift) / self.chance())
        return np.asarray(np.exp(logs))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The index takes a year's mean catch to be a fixed multiple of its geometric mean."""
        ratios = np.exp(self.fit.residuals())
        means = totals(self.fit.tallies.terms["year"].codes, ratios, len(self.years)) / self.catches
        first, last, change = trend(self.years, means, self.catches, float(ratios.var()))
        spread = at_most(
            "Trend in the spread of catches",
            change,
            LARGE_TREND,
            f"Catches grew {'less' if last < first else 'more'} variable, which the delta-lognormal index "
            "misses.",
            f"Their mean {'fell' if last < first else 'rose'} by about {abs(last / first - 1):.0%} against "
            "their geometric mean. Compare the Tweedie index, which follows the mean.",
            matters=False,
        )
        return (spread,)

    @property
    def warnings(self) -> list[str]:
        if not self.presence:
            return [*super().warnings, "No year with a catch has an empty shot, so the chance of one is 1."]
        held = (
            f"Every shot caught something at some levels of {listing(self.separated or [''])}, so the "
            f"odds of a catch have no upper bound there. A weak prior (s.d. {PRIOR_SD:g} in log odds) keeps "
            "them finite."
        )
        return [*super().warnings, *[held] * bool(self.separated)]


def _solutions(cells: Cells, shots: list[Floats], catches: Floats, prior: float) -> list[Solution]:
    """Each nested model starts from the one before."""
    years = catches[: len(shots[0])]
    solutions, start = [], np.log((years + 0.5) / (shots[0] - years + 0.5))
    for layer, counts in zip(cells.layers, shots, strict=True):
        settled = SETTLED / 10 if layer is cells else SETTLED  # its information gives the errors
        family = _binomial(layer, counts, catches[: layer.own.stop])
        solutions.append(solve(layer, family, start, prior, settled))
        start = solutions[-1].coefficients
    return solutions


def _presence(cells: Cells, shots: Floats, solution: Solution, rows: Floats) -> tuple[Presence, np.ndarray]:
    """It gives each cell's class too. `rows` times the coefficients are the years' effects."""
    years, effects = rows[:, : len(cells.free)] @ solution.coefficients, cells.by_level(solution.coefficients)
    effects[: len(years)] -= years
    offsets, classes = cells.combined(effects), np.empty(len(cells), np.int16)
    low, width = offsets.min(), (np.ptp(offsets) or 1) / (_CLASSES - 1)
    for part in batches(len(cells)):
        classes[part] = (offsets[part] - low) / width
        offsets[part] *= shots[part]
    counts = totals(classes, shots, _CLASSES)
    means = totals(classes, offsets, _CLASSES) / np.maximum(counts, 1)
    return Presence(solution, years, means, counts / counts.sum()), classes


def _gradient(cells: Cells, table: Floats, presence: Presence, rows: Floats) -> Floats:
    """By the delta method. `table` has the shots by level and class."""
    chances = _logistic(presence.years[:, None] + presence.offsets)
    slopes = (chances * (1 - chances)) @ table[cells.free].T / table[: len(rows)].sum()
    by_year = slopes[:, : len(rows)]
    gradient = slopes - by_year @ rows + by_year.sum(axis=1, keepdims=True) * rows
    return np.asarray(gradient @ presence.solution.whitener / (chances @ presence.shares)[:, None])


def _fitted(positive: IndexModel, data: AllShots) -> DeltaModel:
    shared = (data.selection, positive.fit, positive.terms, positive.fishing, data)
    if len(data.cell) == positive.selection.shots:
        return DeltaModel(*shared, (), np.zeros((len(positive.years), 0)), ())
    cells, shots = data.cells, [data.counts()]
    for layer in cells.layers[:0:-1]:
        shots.insert(0, layer.of_parents(shots[0]))
    catches = np.concatenate([positive.fit.tallies.margins(key)[0] for key in positive.terms.values()])
    is_certain, layers = (
        catches == cells.sums(shots[-1]),
        dict(zip(positive.terms, cells.layers, strict=True)),
    )
    separated = tuple(term for term, layer in layers.items() if is_certain[layer.own].any())

    solutions: list[Solution] = []
    if not separated:
        with suppress(InputError):
            solutions = _solutions(cells, shots, catches, prior=0)
        whitener = solutions[-1].whitener if solutions else np.empty((0, 0))
        if whitener.shape[1] < data.ranks[-1] or np.abs(whitener).max() > _UNBOUNDED:
            separated = ("the factors together",)
    if separated:
        solutions = _solutions(cells, shots, catches, prior=1)

    presence, rows = [], positive.year_effects
    for layer, counts, solution in zip(cells.layers, shots, solutions, strict=True):
        nested, classes = _presence(layer, counts, solution, rows)
        presence.append(nested)
    gradient = _gradient(cells, cells.crossed(classes, _CLASSES, shots[-1]), presence[-1], rows)
    return DeltaModel(*shared, tuple(presence), gradient, separated)


def delta(logbook: Logbook, settings: StandardiseSettings) -> DeltaModel:
    """The delta-lognormal model: the chance of a catch, times the catch rate when there is one."""
    positive = lognormal(logbook, settings)
    return _fitted(positive, all_shots(logbook, settings, positive))
