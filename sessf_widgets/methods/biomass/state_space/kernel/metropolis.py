"""Metropolis–Hastings steps on the parameters θ and on the noise z that makes the path."""

import math
from typing import NamedTuple

import numpy as np
from numba import boolean, float64, int64, typeof, types

from sessf_widgets.methods.biomass.state_space.kernel import equations, guide
from sessf_widgets.methods.biomass.state_space.kernel.arrays import Chains, Mixture, Problem, Proposed, Yearly
from sessf_widgets.methods.common.compiled import kernel, lean_part
from sessf_widgets.stocks.annual import Floats, Years

DEGREES_OF_FREEDOM = 6
"""Of the Student t components of a `Mixture`."""


@lean_part
def _log_weight(problem: Problem, at: Proposed, yearly: Yearly) -> float:
    """The log posterior density, as `Chains.log_weight` defines it. It writes the path too."""
    stock = equations.dynamics_of(problem, at.theta)
    total = equations.log_prior(problem, at.theta, stock)
    if total > -math.inf:
        total += equations.sum_up_indices(problem, at.theta, yearly)
        guide.make_guide(problem, stock, yearly, at.path)
        total += guide.guided_path(problem, stock, yearly, at.noise, at.path)
    if total > -math.inf:
        total += equations.log_density_of_path(problem, stock, yearly, at.path)
    return total if math.isfinite(total) else -math.inf


@lean_part
def _log_density(mixture: Mixture, at: Proposed, free: Years) -> float:
    """The mixture's at θ, up to a constant."""
    total = -math.inf
    for component in range(len(mixture.weights)):
        distance, peak_density = 0.0, mixture.weights[component]
        for row in range(len(free)):  # forward substitution
            value = at.theta[free[row]] - mixture.means[component, row]
            for column in range(row):
                value -= mixture.roots[component, row, column] * at.standardised[column]
            at.standardised[row] = value / mixture.roots[component, row, row]
            distance += at.standardised[row] ** 2
            peak_density /= mixture.roots[component, row, row]
        decay = (DEGREES_OF_FREEDOM + len(free)) / 2 * math.log1p(distance / DEGREES_OF_FREEDOM)
        total = np.logaddexp(total, math.log(peak_density) - decay)
    return total


@lean_part
def _propose_parameters(
    mixture: Mixture, at: Proposed, free: Years, walk: float, random: np.random.Generator
) -> None:
    """Move θ by a random walk of that size, or if it is zero draw θ from the mixture."""
    component, rest = 0, random.random() - mixture.weights[0]
    while rest > 0 and component < len(mixture.weights) - 1:
        component += 1
        rest -= mixture.weights[component]
    chi_square = 0.0
    for _ in range(DEGREES_OF_FREEDOM):
        chi_square += random.standard_normal() ** 2
    size = walk if walk else math.sqrt(DEGREES_OF_FREEDOM / chi_square)
    for row in range(len(free)):
        at.standardised[row] = size * random.standard_normal()
        value = at.theta[free[row]] if walk else mixture.means[component, row]
        for column in range(row + 1):
            value += mixture.roots[component, row, column] * at.standardised[column]
        at.theta[free[row]] = value


@lean_part
def _propose_noise(noise: Floats, innovation: float, random: np.random.Generator) -> None:
    """A preconditioned Crank–Nicolson step (Cotter et al. 2013), which keeps z standard normal."""
    retained = math.sqrt(1 - innovation**2)
    for i in range(len(noise)):
        noise[i] = retained * noise[i] + innovation * random.standard_normal()


@lean_part
def _copy(source: Floats, target: Floats) -> None:
    """Slice assignment would take seconds longer to compile."""
    for i in range(len(source)):
        target[i] = source[i]


_VECTOR, _TABLE, _STACK, _PLACES = float64[::1], float64[:, ::1], float64[:, :, ::1], int64[::1]
_KINDS = {Floats: _VECTOR, Years: _PLACES, float: float64, int: int64, bool: boolean}
_PROBLEM = types.NamedTuple(
    [_TABLE if name == "prior" else _KINDS[kind] for name, kind in Problem.__annotations__.items()], Problem
)
_MIXTURE = types.NamedTuple([_VECTOR, _TABLE, _STACK], Mixture)
_CHAINS = types.NamedTuple([_TABLE, _TABLE, _VECTOR, _TABLE], Chains)
_ROOM = [types.NamedUniTuple(_VECTOR, len(room._fields), room) for room in (Proposed, Yearly)]
_RANDOM = typeof(np.random.default_rng(0))


@kernel(
    "the state-space model",
    (_PROBLEM, _CHAINS, _MIXTURE, _MIXTURE, float64, int64, _RANDOM, _STACK, _STACK, _VECTOR, *_ROOM),
)
def take_steps(
    problem: Problem,
    chains: Chains,
    proposal: Mixture,
    start: Mixture,
    power: float,
    steps: int,
    random: np.random.Generator,
    thetas: Floats,
    paths: Floats,
    log_ratios: Floats,
    at: Proposed,
    yearly: Yearly,
) -> None:
    """See `advance`. Two steps in three draw θ from `proposal`, and the third is a random walk."""
    free, kept = problem.free, thetas.shape[1]
    for chain in range(len(chains.theta)):
        _copy(chains.theta[chain], at.theta)
        start_here, proposal_here = _log_density(start, at, free), _log_density(proposal, at, free)
        for step in range(steps):
            is_new, is_walk = math.isnan(chains.log_weight[chain]), step % 3 == 2
            _copy(chains.theta[chain], at.theta)
            _copy(chains.noise[chain], at.noise)
            if not is_new:  # a new chain spends its first step finding its weight
                step_size = 0.1 ** random.random()  # so that some steps suit a narrow part of the posterior
                walk = 3 * step_size / math.sqrt(len(free)) if is_walk else 0.0
                _propose_parameters(proposal, at, free, walk, random)
                _propose_noise(at.noise, 0.7 * step_size if is_walk else (0.3 if step % 3 else 1.0), random)

            log_weight = _log_weight(problem, at, yearly)
            start_there = _log_density(start, at, free) if power < 1 else 0.0
            proposal_there = _log_density(proposal, at, free)
            log_acceptance = power * (log_weight - chains.log_weight[chain])
            log_acceptance += (1 - power) * (start_there - start_here)
            log_acceptance += 0.0 if is_walk else proposal_here - proposal_there
            if is_new or math.log(random.random()) < log_acceptance:
                chains.log_weight[chain], start_here, proposal_here = log_weight, start_there, proposal_there
                _copy(at.theta, chains.theta[chain])
                _copy(at.noise, chains.noise[chain])
                _copy(at.path, chains.path[chain])

            if kept and (step + 1) % (steps // kept) == 0:
                _copy(chains.theta[chain], thetas[chain, step // (steps // kept)])
                _copy(chains.path[chain], paths[chain, step // (steps // kept)])
        log_ratios[chain] = chains.log_weight[chain] - start_here


class Steps(NamedTuple):
    theta: Floats
    """Evenly spaced draws, with chains down."""
    paths: Floats
    log_ratios: Floats
    """Each chain's last log ratio of the posterior to `start`. It is of use only at a power under 1."""


def advance(
    problem: Problem,
    chains: Chains,
    proposal: Mixture,
    random: np.random.Generator,
    *,
    steps: int,
    draws: int = 0,
    start: Mixture | None = None,
    power: float = 1.0,
) -> Steps:
    """Move each chain on, in place, by a multiple of `draws` steps.

    The target is start^(1 − power) × posterior^power.
    """
    (count, places), states = chains.theta.shape, chains.path.shape[1]
    made = Steps(np.empty((count, draws, places)), np.empty((count, draws, states)), np.empty(count))
    at = Proposed(*(np.zeros(size) for size in (places, chains.noise.shape[1], states, len(problem.free))))
    yearly = Yearly.of_length(states)
    take_steps(problem, chains, proposal, start or proposal, power, steps, random, *made, at, yearly)
    return made
