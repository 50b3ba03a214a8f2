"""An additive model of penalised B-splines, with a log link.

Each smooth is evaluated once at each distinct value of its covariate, so a pass over the shots only sums
their weights (as in Wood et al. 2017). Smoothness is chosen by restricted maximum likelihood, with the
update of Wood and Fasiolo (2017).

pyGAM takes ten times as long for one fit, without choosing its smoothness (`benchmarks.libraries`).
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.linalg import block_diag

from sessf_widgets.methods.common.progress import Progress, report
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.logbooks.logbook import Codes

MOST_STEPS = 50
CONVERGED = 1e-3
"""The root mean square of a last step, in logs."""
_RIDGE = 1e-4
"""Every smooth spans a constant. This settles how they share it, and is too slight to do more."""


@dataclass(frozen=True, eq=False)
class Smooth:
    codes: Codes
    """Each shot's row of the basis."""
    basis: Floats
    penalty: Floats

    @cached_property
    def rank(self) -> int:
        return int(np.linalg.matrix_rank(self.penalty, hermitian=True))


def _splines(values: Floats, segments: int) -> tuple[Floats, Floats]:
    """Cubic B-splines on even knots, and the penalty on their second differences."""
    scaled = (values - values.min()) / (np.ptp(values) or 1) * segments
    basis = BSpline.design_matrix(np.clip(scaled, 0, segments), np.arange(-3.0, segments + 4), 3).toarray()
    differences = np.diff(np.eye(segments + 3), 2, axis=0)
    return basis, differences.T @ differences


def curve(codes: Codes, values: Floats, segments: int) -> Smooth:
    """A smooth of one variable, as B-splines over that many segments."""
    return Smooth(codes, *_splines(values, segments))


def random_effect(codes: Codes) -> Smooth:
    """An effect for each level, drawn towards zero."""
    identity = np.eye(int(codes.max()) + 1)
    return Smooth(codes, identity, identity)


def surface(codes: Codes, x: Floats, y: Floats, segments: int) -> Smooth:
    """A tensor product with its knots about as far apart each way, so that one smoothness serves for both."""
    longer = max(np.ptp(x), np.ptp(y)) or 1
    (across, penalty_x), (up, penalty_y) = (
        _splines(v, max(1, round(segments * np.ptp(v) / longer))) for v in (x, y)
    )
    penalty = np.kron(penalty_x, np.eye(len(penalty_y))) + np.kron(np.eye(len(penalty_x)), penalty_y)
    return Smooth(
        codes, (across[:, :, None] * up[:, None, :]).reshape(len(x), -1), np.asarray(penalty, float)
    )


@dataclass(frozen=True, eq=False)
class Gam:
    smooths: Mapping[str, Smooth]
    columns: Mapping[str, slice]
    intercept: float
    coefficients: Floats
    covariance: Floats
    edf: dict[str, float]
    """Each smooth's effective degrees of freedom."""
    explained: float
    """The share of the deviance."""
    converged: bool

    def effect(self, name: str) -> Floats:
        """A smooth's log effect at each row of its basis."""
        return self.smooths[name].basis @ self.coefficients[self.columns[name]]

    def errors(self, gradients: Floats) -> Floats:
        return np.asarray(np.sqrt(np.maximum((gradients @ self.covariance * gradients).sum(axis=-1), 0)))

    def gradient(self, name: str, rows: Floats) -> Floats:
        """Rows over one smooth's coefficients, widened to all of them."""
        widened = np.zeros((*rows.shape[:-1], len(self.coefficients)))
        widened[..., self.columns[name]] = rows
        return widened


def _normal_equations(smooths: list[Smooth], weights: Floats, response: Floats) -> tuple[Floats, Floats]:
    def block(i: int, j: int) -> Floats:
        a, b = smooths[i], smooths[j]
        if i == j:
            return np.asarray(a.basis.T * np.bincount(a.codes, weights, len(a.basis)) @ a.basis)
        if len(a.basis) * len(b.basis) < len(weights):  # a small table is quicker summed first
            sums = np.bincount(a.codes * len(b.basis) + b.codes, weights, len(a.basis) * len(b.basis))
            return np.asarray(a.basis.T @ sums.reshape(len(a.basis), -1) @ b.basis)
        table = sparse.coo_array((weights, (a.codes, b.codes)), (len(a.basis), len(b.basis)))
        # Multiplying by an identity shot by shot would cost a row of it for each.
        return np.asarray(a.basis.T @ (table.toarray() if b.basis is b.penalty else table @ b.basis))

    order = range(len(smooths))
    upper = {(i, j): block(i, j) for i in order for j in order if i <= j}
    gram = np.block([[upper[i, j] if i <= j else upper[j, i].T for j in order] for i in order])
    sums = [
        smooth.basis.T @ np.bincount(smooth.codes, weights * response, len(smooth.basis))
        for smooth in smooths
    ]
    return gram, np.concatenate(sums)


class _Step(NamedTuple):
    """The weighted least squares that one step of Newton's method solves."""

    weights: Floats
    residuals: Floats
    pearson: float
    deviance: float


def _of_means(values: Floats, precision: Floats, linear: Floats) -> _Step:
    """Variance rises as the mean to the power 1.5, as a Tweedie's does, between a Poisson's and a gamma's."""
    root = np.exp(linear / 2)
    mean = root**2
    return _Step(
        precision * (values + mean) / (2 * root),
        2 * (values - mean) / (values + mean),
        float((precision * (values - mean) ** 2 / (mean * root)).sum()),
        float((4 * precision * (np.sqrt(values) - root) ** 2 / root).sum()),
    )


def _of_logs(values: Floats, precision: Floats, linear: Floats) -> _Step:
    residuals = np.log(values) - linear
    squares = float(np.square(residuals).sum())
    return _Step(np.ones(len(values)), residuals, squares, squares)


def fit_gam(smooths: Mapping[str, Smooth], values: Floats, precision: Floats, *, of_logs: bool) -> Gam:
    """The log of the values' mean, by quasi-likelihood, or else the mean of their logs, by least squares."""
    terms, count = list(smooths.values()), len(values)
    edges = np.cumsum([0, *(smooth.basis.shape[1] for smooth in terms)]).tolist()
    parts = [(term, slice(*ends)) for term, ends in zip(terms, pairwise(edges), strict=True)]
    intercept = float(np.log(values).mean() if of_logs else np.log(np.average(values, weights=precision)))
    step_at = partial(
        _of_logs if of_logs else _of_means, values / np.exp(intercept), precision / precision.mean()
    )
    linear, smoothing_parameters, converged = np.zeros(count), np.ones(len(terms)), False
    step = null = step_at(linear)

    for number in range(MOST_STEPS):
        report(Progress(number, MOST_STEPS, "steps"))
        gram, sums = _normal_equations(terms, step.weights, linear + step.residuals)
        for _ in range(3):  # Fellner–Schall updates, which need no pass over the shots
            scaled = zip(smoothing_parameters, terms, strict=True)
            penalty = block_diag(*(parameter * term.penalty for parameter, term in scaled))
            inverse = np.linalg.inv(gram + penalty + _RIDGE * np.eye(len(gram)))
            coefficients, edf = inverse @ sums, (inverse * gram).sum(axis=1)
            residual_df = float(max(count - edf.sum(), 1))
            dispersion = float(max(step.pearson, 1e-12)) / residual_df
            for i, (term, own) in enumerate(parts):
                penalised_rank = (
                    term.rank - smoothing_parameters[i] * (inverse[own, own] * term.penalty).sum()
                )
                roughness = float(coefficients[own] @ term.penalty @ coefficients[own])
                smoothing_parameters[i] = np.clip(
                    dispersion * max(penalised_rank, 1e-9) / max(roughness, 1e-15), 1e-3, 1e7
                )
        updated = np.clip(sum((term.basis @ coefficients[own])[term.codes] for term, own in parts), -20, 20)
        change, linear = np.sqrt(np.average((updated - linear) ** 2, weights=step.weights)), updated
        step = step_at(linear)
        if converged := bool(change < CONVERGED):
            break
    report(Progress(MOST_STEPS, MOST_STEPS, "steps"))

    # The variance's power is only a working guess, so the errors come from the residuals themselves.
    scores = _normal_equations(terms, (step.weights * step.residuals) ** 2 * count / residual_df, linear)[0]
    return Gam(
        smooths,
        {name: own for name, (_, own) in zip(smooths, parts, strict=True)},
        intercept,
        coefficients,
        inverse @ (scores + dispersion * penalty) @ inverse,
        {name: float(edf[own].sum()) for name, (_, own) in zip(smooths, parts, strict=True)},
        1 - step.deviance / null.deviance if null.deviance > 1e-12 else 0.0,
        converged,
    )
