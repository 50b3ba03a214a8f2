"""Least squares on categorical factors, from tables of counts.

With only factors, each block of XᵀX is the table of shots by two of them. So the shots are read once for
each pair, X is never built, and a change of model reads them again only for pairs that are new.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import Factor

DEPENDENT = 1e-9
"""A column adds nothing if less than this share of its sum of squares is its own."""


@dataclass(frozen=True, eq=False)
class Tallies:
    """One set of shots, and what has been counted of them so far."""

    response: Floats
    terms: dict[str, Factor] = field(default_factory=dict)
    _tables: dict[tuple[str, str], Floats] = field(default_factory=dict)

    @cached_property
    def mean(self) -> float:
        return float(self.response.mean())

    @cached_property
    def centred(self) -> Floats:
        return self.response - self.mean

    @cached_property
    def variation(self) -> float:
        return float(np.square(self.centred).sum())

    def margins(self, name: str) -> Floats:
        """The shots at each level, and the sum of their centred response."""
        if (name, "") not in self._tables:
            codes, size, _ = self.terms[name]
            self._tables[name, ""] = np.array(
                [np.bincount(codes, w, size) for w in (None, self.centred)], float
            )
        return self._tables[name, ""]

    def crossed(self, first: str, second: str) -> Floats:
        if first == second:
            return np.diag(self.margins(first)[0])
        if first > second:
            return self.crossed(second, first).T
        if (first, second) not in self._tables:
            rows, columns = self.terms[first], self.terms[second]
            counts = np.bincount(
                rows.codes * columns.size + columns.codes, minlength=rows.size * columns.size
            )
            self._tables[first, second] = counts.reshape(rows.size, columns.size).astype(float)
        return self._tables[first, second]


def _whitener(gram: Floats, floor: Floats) -> Floats:
    """The triangular U with UᵀAU = I. A column that depends on earlier ones has no column of U."""
    with suppress(np.linalg.LinAlgError):
        if len(gram) <= 64 and (np.diag(lower := np.linalg.cholesky(gram)) ** 2 > floor).all():
            return np.triu(np.linalg.inv(lower).T)
    if len(gram) == 1:
        return np.empty((1, 0))
    half = len(gram) // 2
    first = _whitener(gram[:half, :half], floor[:half])
    shared = first.T @ gram[:half, half:]
    second = _whitener(gram[half:, half:] - shared.T @ shared, floor[half:])
    blank = np.zeros((len(second), first.shape[1]))
    return np.block([[first, -first @ (shared @ second)], [blank, second]])


def whitened(gram: Floats) -> Floats:
    return _whitener(gram, DEPENDENT * np.diag(gram))


@dataclass(frozen=True, eq=False)
class Fit:
    """The first term has a column for every level, and so is the intercept too. The rest lack their first."""

    tallies: Tallies
    columns: dict[str, slice]
    gram: Floats
    whitener: Floats
    effects: Floats
    """Uᵀ Xᵀy. The square of each is what one more column explains, so every nested model is here."""

    @cached_property
    def is_estimated(self) -> np.ndarray:
        return np.asarray(self.whitener.any(axis=1))

    def rank(self, through: str | None = None) -> int:
        return int(self.is_estimated[: self.columns[through].stop if through else None].sum())

    def coefficients(self, through: str | None = None) -> Floats:
        """Those of the model that ends with a term, or of the whole."""
        rank = self.rank(through)
        return self.whitener[:, :rank] @ self.effects[:rank]

    def unexplained(self, through: str | None = None) -> float:
        return max(self.tallies.variation - float(np.square(self.effects[: self.rank(through)]).sum()), 0.0)

    @property
    def residual_df(self) -> int:
        return len(self.tallies.response) - self.rank()

    @cached_property
    def sigma(self) -> float:
        return float(np.sqrt(self.unexplained() / self.residual_df))

    def errors(self, contrasts: Floats, through: str | None = None) -> Floats:
        """The standard error of each row of `contrasts` times the coefficients."""
        rank = self.rank(through)
        variance = self.unexplained(through) / (len(self.tallies.response) - rank)
        return np.asarray(np.sqrt(variance * np.square(contrasts @ self.whitener[:, :rank]).sum(axis=1)))

    def by_level(self, name: str, values: Floats) -> Floats:
        """A term's part of something given by column, with a zero for the level that has none."""
        own = values[self.columns[name]]
        return np.concatenate([np.zeros(self.tallies.terms[name].size - len(own)), own])

    @cached_property
    def null_space(self) -> Floats:
        """For each column not estimated, a change of coefficients that alters no fitted value."""
        lost = np.flatnonzero(~self.is_estimated)
        changes = -self.whitener @ (self.whitener.T @ self.gram[:, lost])
        changes[lost, np.arange(len(lost))] = 1
        return np.asarray(changes)

    def residuals(self) -> Floats:
        coefficients, residuals = self.coefficients(), self.tallies.centred.copy()
        for name in self.columns:
            residuals -= self.by_level(name, coefficients)[self.tallies.terms[name].codes]
        return residuals


def least_squares(tallies: Tallies, names: tuple[str, ...]) -> Fit:
    """The fit of those terms by the normal equations. Each term after the first loses its first level."""
    start = {name: int(name != names[0]) for name in names}
    gram = np.block([[tallies.crossed(a, b)[start[a] :, start[b] :] for b in names] for a in names])
    sums = np.concatenate([tallies.margins(name)[1, start[name] :] for name in names])
    edges = np.cumsum([0, *(tallies.terms[name].size - start[name] for name in names)]).tolist()
    whitener = whitened(gram)
    columns = {name: slice(*ends) for name, ends in zip(names, pairwise(edges), strict=True)}
    return Fit(tallies, columns, gram, whitener, whitener.T @ sums)
