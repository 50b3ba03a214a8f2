"""The state-space production model of Meyer and Millar (1999), as Winker et al. (2018) extend it.

ln P[1]   ~ N(ln ψ, σ)
ln P[t+1] ~ N(ln(P + r/(m − 1)·P·(1 − P^(m − 1)) − C[t]/K), σ)
ln I[t,i] ~ N(ln(q_i·K·P[t]), √(SE[t,i]² + fixed² + τ_i²))
"""

import math
from typing import NamedTuple

from sessf_widgets.methods.biomass.state_space.kernel.arrays import (
    CENTRE,
    INDICES,
    LOWER,
    PRECISION,
    PROCESS,
    RATE,
    SCALE,
    SHAPE,
    TAILS,
    UPPER,
    Problem,
    Yearly,
)
from sessf_widgets.methods.common.compiled import lean_part
from sessf_widgets.stocks.annual import Floats


class Dynamics(NamedTuple):
    """What θ says of the stock."""

    k: float
    r: float
    exponent: float
    """m − 1."""
    sigma: float
    initial_sd: float
    reference: float
    """The prior's mean for ln P in the reference years."""


@lean_part
def dynamics_of(problem: Problem, theta: Floats) -> Dynamics:
    """K in units of the largest catch, r a year, and the other quantities that θ holds in logs."""
    m, sigma = math.exp(theta[SHAPE]), math.exp(theta[PROCESS])
    exponent = m - 1 if abs(m - 1) > 1e-7 else 1e-7  # Fox's curve is the limit
    log_peak = -math.log1p(exponent) / exponent  # B_MSY/K = m^(−1/(m − 1))
    log_f_msy = theta[RATE] - theta[SHAPE] * problem.rate_is_r  # F_MSY = r/m
    log_k = theta[SCALE] if problem.scale_is_k else theta[SCALE] - log_f_msy - log_peak  # MSY = F_MSY·B_MSY
    initial_sd = math.hypot(problem.initial_sd, sigma * problem.initial_process_error)  # ψ is integrated out
    reference = problem.reference_mean + log_peak * problem.reference_is_b_msy
    return Dynamics(math.exp(log_k), m * math.exp(log_f_msy), exponent, sigma, initial_sd, reference)


@lean_part
def growth_rate(x: float, stock: Dynamics) -> float:
    """Surplus production per unit of biomass: r/(m − 1)·(1 − P^(m − 1))."""
    return stock.r / stock.exponent * (1 - math.exp(stock.exponent * x))


@lean_part
def log_prior(problem: Problem, theta: Floats, stock: Dynamics) -> float:
    """The log prior density of θ up to a constant, or −∞ outside its bounds."""
    prior, first_catchability = problem.prior, (len(theta) + INDICES) // 2
    total = 0.0
    for place in problem.free:
        value = theta[place]
        if not prior[LOWER, place] <= value <= prior[UPPER, place]:
            return -math.inf
        if problem.jabba and place >= first_catchability:
            total += value - math.log(stock.k)  # q is uniform
        elif problem.jabba and place >= PROCESS:
            total += -0.002 * value - 0.001 * math.exp(-2 * value)  # a precision is Gamma(0.001, 0.001)
            total += _soft_bound(value - math.log(0.2 if place == PROCESS else 1.0))
        else:
            square, tails = prior[PRECISION, place] * (value - prior[CENTRE, place]) ** 2, prior[TAILS, place]
            total -= 0.5 * ((tails + 1) * math.log1p(square / tails) if tails < math.inf else square)
    return total


@lean_part
def _soft_bound(excess: float) -> float:
    """JABBA's penalty for passing a bound, by that much in logs."""
    return -500 * excess**2 if excess > 0 else 0.0


@lean_part
def sum_up_indices(problem: Problem, theta: Floats, yearly: Yearly) -> float:
    """Gather the observation equation's terms in x by year, and return those that are free of x."""
    for t in range(len(yearly.index_precision)):
        yearly.index_precision[t] = yearly.index_information[t] = 0.0
    first_catchability = (len(theta) + INDICES) // 2
    total, series, known, precision, log_precision = 0.0, -1, -1.0, 0.0, 0.0
    for i in range(len(problem.year)):
        if problem.series[i] != series or problem.known_variance[i] != known:
            series, known = problem.series[i], problem.known_variance[i]
            precision = 1 / (known + math.exp(2 * theta[INDICES + series]))
            log_precision = math.log(precision)
        implied = problem.log_index[i] - theta[first_catchability + series]
        yearly.index_precision[problem.year[i]] += precision
        yearly.index_information[problem.year[i]] += precision * implied
        total += 0.5 * (log_precision - precision * implied**2)
    return total


@lean_part
def log_density_of_path(problem: Problem, stock: Dynamics, yearly: Yearly, x: Floats) -> float:
    """The observation equation's terms in x, the ceiling, and the prior on the reference years."""
    total, years = 0.0, len(problem.catch)
    for t in range(years + 1):
        seen = x[t]
        if problem.mid_year and t < years:
            seen = math.log((yearly.depletion[t] + yearly.depletion[t + 1]) / 2)
        total += seen * (yearly.index_information[t] - 0.5 * yearly.index_precision[t] * seen)
        if t < years or not problem.jabba:  # JABBA leaves the last state unbounded
            if x[t] > problem.ceiling:
                total -= 0.5 * problem.ceiling_precision * (x[t] - problem.ceiling) ** 2
            total += _soft_bound(math.log(0.02) - x[t]) * problem.jabba
    if problem.reference_count:
        miss = math.log(reference_depletion(problem, yearly)) - stock.reference
        total -= 0.5 * (miss / problem.reference_sd) ** 2
    return total


@lean_part
def reference_depletion(problem: Problem, yearly: Yearly) -> float:
    """The mean of P over the reference years."""
    total = 0.0
    for t in range(problem.reference_first, problem.reference_first + problem.reference_count):
        total += yearly.depletion[t]
    return total / problem.reference_count
