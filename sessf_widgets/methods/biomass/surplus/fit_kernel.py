"""Fitting a production model to indices of abundance, many times in one call.

A result takes hundreds of fits, for its starts, profiles and bootstrap. This is a compiled
Levenberg–Marquardt search, since SciPy's L-BFGS-B takes hundreds of times as long (`benchmarks.libraries`).

The parameters are ln MSY, ln F_MSY, ln initial depletion, and the shape p. The data usually settle MSY far
better than r or K, so the long ridge between those two lies along one axis here. The model runs in
depletion x = B/K.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import boolean, float64, int64, types

from sessf_widgets.methods.common.compiled import kernel, part
from sessf_widgets.stocks.annual import Floats, Years

LOG_MSY, LOG_F_MSY, LOG_START, SHAPE, PARAMETERS = range(5)
MAX_HARVEST_RATE = 0.95
"""A year's catch is penalised above this share of the biomass, which keeps a search clear of extinction."""
_PENALTY_WEIGHT = 100.0
_CONVERGED = 1e-4
"""A search has converged within about a hundredth of a standard error of the minimum."""
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class Problem(NamedTuple):
    """What all the fits of one call share."""

    year: Years
    """Each observation's year, counted from the first catch. An index's observations are together."""
    ends: Years
    """Where each index's observations end."""
    weight: Floats
    """Each observation's precision, at a mean of 1 within its index."""
    least_error: float
    """The least σ of any index."""
    mid_year: bool
    """Whether an index follows (B + B′)/2, and not the biomass as its year starts."""
    reference: Years
    """The years whose mean depletion is tied to B_MSY/K, or to 1 if `unfished`."""
    unfished: bool
    tie_weight: float
    """1/SD of that tie, in logs."""
    f_msy_centre: float
    f_msy_weight: float
    """The mean and 1/SD of a normal prior on ln F_MSY. A weight of zero is no prior."""
    lower: Floats
    upper: Floats
    """The parameters' bounds."""


@part
def _project(catch: Floats, theta: Floats, x: Floats, derivatives: Floats) -> bool:
    """Fill in each year's depletion and its derivatives, or return False if the stock dies out."""
    f_msy, p = math.exp(theta[LOG_F_MSY]), theta[SHAPE]
    p = p if abs(p) > 1e-12 else 1e-12
    r, per_k = (1 + p) * f_msy, f_msy * math.exp(-math.log1p(p) / p - theta[LOG_MSY])
    for j in range(len(theta)):
        derivatives[0, j] = 0.0
    x[0] = derivatives[0, LOG_START] = math.exp(theta[LOG_START])
    for t in range(len(catch)):
        log_x, taken = math.log(x[t]), catch[t] * per_k
        power = math.expm1(p * log_x)  # x^p − 1
        compensation = -power / p
        growth = r * x[t] * compensation
        x[t + 1] = x[t] + growth - taken
        if not 1e-12 < x[t + 1] < 1e3:
            return False
        by_depletion = 1 + r * (compensation - power - 1)
        for j in range(len(theta)):
            derivatives[t + 1, j] = by_depletion * derivatives[t, j]
        compensation_by_shape = (
            (-log_x * (power + 1) - compensation) / p if abs(p) > 1e-5 else -(log_x**2) / 2
        )
        derivatives[t + 1, LOG_MSY] += taken
        derivatives[t + 1, LOG_F_MSY] += growth - taken
        derivatives[t + 1, SHAPE] += (
            growth / (1 + p) + r * x[t] * compensation_by_shape - taken * _peak_by_shape(p)
        )
    return True


@part
def _peak_by_shape(p: float) -> float:
    """The derivative of ln(B_MSY/K)."""
    return (math.log1p(p) - p / (1 + p)) / p**2 if abs(p) > 1e-5 else 0.5


@part
def _add(residual: float, row: Floats, weight: float, system: Floats) -> float:
    """Add a weighted residual, with its derivatives, to JᵀJ and in the last row the gradient."""
    size = len(row)
    for i in range(size):
        scaled = weight**2 * row[i]
        for j in range(i + 1):
            system[i, j] += scaled * row[j]
        system[size, i] += scaled * residual
    return (weight * residual) ** 2 / 2


@part
def _objective(
    problem: Problem,
    catch: Floats,
    logs: Floats,
    theta: Floats,
    x: Floats,
    work: Floats,
    system: Floats,
) -> tuple[float, float]:
    """The whole objective and the indices' −log L, with q and σ in closed form. It fills in `system`."""
    size, years = len(theta), len(catch)
    derivatives, rows, row = work[: years + 1], work[years + 1 :], work[-1]
    if not _project(catch, theta, x, derivatives):
        return np.inf, np.inf
    for i in range(size + 1):
        for j in range(size):
            system[i, j] = 0.0

    nll, first, errors = 0.0, 0, np.empty(len(logs))
    for index in range(len(problem.ends)):
        end = problem.ends[index]
        log_q, squares, count = 0.0, 0.0, end - first
        for j in range(size):
            row[j] = 0.0
        for i in range(first, end):
            t = problem.year[i]
            later = t + problem.mid_year
            errors[i] = math.log((x[t] + x[later]) / 2) - logs[i]
            log_q -= problem.weight[i] * errors[i] / count
            for j in range(size):
                rows[i, j] = (derivatives[t, j] + derivatives[later, j]) / (x[t] + x[later])
                row[j] += problem.weight[i] * rows[i, j] / count
        for i in range(first, end):
            squares += problem.weight[i] * (errors[i] + log_q) ** 2
        sigma = max(math.sqrt(squares / count), problem.least_error)
        nll += count * (math.log(sigma) + _LOG_ROOT_TWO_PI)
        for i in range(first, end):
            for j in range(size):
                rows[i, j] -= row[j]
            nll += _add(errors[i] + log_q, rows[i], math.sqrt(problem.weight[i]) / sigma, system)
        first = end

    total, p = nll, theta[SHAPE] if abs(theta[SHAPE]) > 1e-12 else 1e-12
    for j in range(size):
        row[j] = j == LOG_F_MSY
    total += _add(theta[LOG_F_MSY] - problem.f_msy_centre, row, problem.f_msy_weight, system)

    log_peak = -math.log1p(p) / p
    if len(problem.reference):
        mean = 0.0
        for t in problem.reference:
            mean += x[t]
        for j in range(size):
            row[j] = 0.0
            for t in problem.reference:
                row[j] += derivatives[t, j] / mean
        row[SHAPE] -= 0.0 if problem.unfished else _peak_by_shape(p)
        miss = math.log(mean / len(problem.reference)) - (0.0 if problem.unfished else log_peak)
        total += _add(miss, row, problem.tie_weight, system)

    per_k = math.exp(theta[LOG_F_MSY] + log_peak - theta[LOG_MSY])
    for t in range(years):
        if catch[t] * per_k > MAX_HARVEST_RATE * x[t]:
            for j in range(size):
                row[j] = -derivatives[t, j] / x[t]
            row[LOG_MSY] -= 1
            row[LOG_F_MSY] += 1
            row[SHAPE] += _peak_by_shape(p)
            total += _add(
                math.log(catch[t] * per_k / (MAX_HARVEST_RATE * x[t])), row, _PENALTY_WEIGHT, system
            )
    return total, nll


@part
def _step(system: Floats, moving: np.ndarray, damping: float, factor: Floats, step: Floats) -> float:
    """Solve the damped normal equations by Cholesky's method. It returns twice the predicted decrease."""
    size, decrease = len(step), 0.0
    for i in range(size):
        remainder = -system[size, i] * moving[i]
        for j in range(i + 1):
            value = system[i, j] * (moving[i] & moving[j])
            for k in range(j):
                value -= factor[i, k] * factor[j, k]
            if j < i:
                factor[i, j] = value / factor[j, j]
                remainder -= factor[i, j] * step[j]
            else:
                factor[i, i] = math.sqrt(max(value + damping * (system[i, i] + 1e-6), 1e-300))
        step[i] = remainder / factor[i, i]
        decrease += step[i] ** 2
    for i in range(size - 1, -1, -1):
        for j in range(i + 1, size):
            step[i] -= factor[j, i] * step[j]
        step[i] /= factor[i, i]
    return decrease


_Reals, _Wholes, _Rows = float64[::1], int64[::1], float64[:, ::1]
_PROBLEM = types.NamedTuple(
    (_Wholes, _Wholes, _Reals, float64, boolean, _Wholes, boolean, float64, float64, float64, _Reals, _Reals),
    Problem,
)


@kernel(
    "the production models",
    (_PROBLEM, _Rows, _Rows, boolean[::1], int64, float64, _Rows, _Rows, _Rows),
)
def minimise(
    problem: Problem,
    catches: Floats,
    logs: Floats,
    free: np.ndarray,
    steps: int,
    tolerance: float,
    thetas: Floats,
    depletion: Floats,
    scores: Floats,
) -> None:
    """Improve each row of `thetas` in at most `steps` steps, for its catches and log indices.

    A row of `scores` takes the objective, the indices' −log L, and 1 if the search converged. A start at
    which the stock dies out keeps an infinite objective.
    """
    size, years = thetas.shape[1], catches.shape[1]
    work, factor = np.empty((years + 2 + logs.shape[1], size)), np.empty((size, size))
    system, tried_system = np.empty((size + 1, size)), np.empty((size + 1, size))
    tried, step, x, moving = np.empty(size), np.empty(size), np.empty(years + 1), np.empty(size, np.bool_)
    for fit in range(len(thetas)):
        theta, best, damping, converged = thetas[fit], np.inf, 3e-3, False
        scores[fit, 1] = np.inf
        for j in range(size):
            tried[j] = theta[j]
        for _ in range(steps + 1):
            total, nll = _objective(problem, catches[fit], logs[fit], tried, x, work, tried_system)
            if total < best:
                best, scores[fit, 1], damping = total, nll, max(damping / 4, 1e-9)
                system, tried_system = tried_system, system
                for j in range(size):
                    theta[j] = tried[j]
                for t in range(years + 1):
                    depletion[fit, t] = x[t]
            elif best == np.inf:
                break
            else:
                damping *= 6
            for j in range(size):  # one that is pressed against a bound stays there
                slope = system[size, j]
                is_held = (theta[j] <= problem.lower[j] and slope > 0) or (
                    theta[j] >= problem.upper[j] and slope < 0
                )
                moving[j] = free[j] and not is_held
            # Damping shrinks the predicted decrease, so it is scaled back before it is judged.
            decrease = _step(system, moving, damping, factor, step) * (1 + damping)
            converged = decrease < _CONVERGED
            if decrease < tolerance or damping > 1e8:
                break
            for j in range(size):
                tried[j] = (
                    min(max(theta[j] + step[j], problem.lower[j]), problem.upper[j]) if free[j] else theta[j]
                )
        scores[fit, 0], scores[fit, 2] = best, converged
