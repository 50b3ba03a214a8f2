"""Draws from a model's posterior.

A population of chains starts all over the prior and is tempered towards the posterior (sequential Monte
Carlo: Del Moral et al. 2006), which finds its peaks. Four of them, far apart, then tune a proposal. The
draws come from those four, with the proposal held fixed, so they are plain Metropolis–Hastings chains.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.state_space import mixture
from sessf_widgets.methods.biomass.state_space.kernel.arrays import INDICES, Chains, Mixture
from sessf_widgets.methods.biomass.state_space.kernel.metropolis import advance
from sessf_widgets.methods.biomass.state_space.model import StateSpaceModel, StatusPrior
from sessf_widgets.methods.common import convergence
from sessf_widgets.methods.common.progress import Progress, report
from sessf_widgets.methods.common.tempering import Ladder, temper
from sessf_widgets.stocks.annual import Floats

CHAINS = 4
LADDER = Ladder(effective_share=0.4, fractions=0.75 ** np.arange(60), most_stages=60)
MOST_STATES = 10**7
"""Draws times years."""
FEWEST_VIABLE = 10
ENOUGH_DRAWS = 400
"""Effective ones: 100 for each chain, as Vehtari et al. (2021) advise."""
USUAL_PARAMETERS = 8
"""With more free parameters than this, the effort grows in proportion."""


class Effort(NamedTuple):
    population: int
    tuning: tuple[int, ...]
    """The steps that each chain takes before each refit of the proposal."""
    draws: int
    """Kept from each chain."""
    thinning: int
    retries: int = 0
    """How often to tune again and thin three times as much, if the draws are too few in effect."""


FULL = Effort(population=500, tuning=(600, 1200), draws=1000, thinning=6, retries=2)
PEEL = Effort(population=200, tuning=(300,), draws=400, thinning=3)
PROVISIONAL = Effort(population=150, tuning=(240,), draws=200, thinning=3)


@dataclass(frozen=True, eq=False)
class Posterior:
    """Its arrays have chains down and draws across, in the order in which they were made."""

    model: StateSpaceModel
    theta: Floats
    log_depletion: Floats
    """As each year starts, along the last axis, with one more after the last catch."""
    proposal: Mixture

    @cached_property
    def depletion(self) -> Floats:
        return np.exp(self.log_depletion)

    @cached_property
    def values(self) -> dict[str, Floats]:
        """The parameters, and the status after the last catch."""
        values, path = self.model.parameters(self.theta), self.depletion
        return values | {
            "initial_depletion": path[..., 0],
            "depletion": path[..., -1],
            "biomass_now": path[..., -1] * values["k"],
            "b_over_bmsy": path[..., -1] / values["peak"],
            "f_over_fmsy": self.model.catch[-1] / (path[..., -2] * values["k"]) / values["f_msy"],
        }

    @cached_property
    def convergence(self) -> tuple[float, float]:
        """The worst rank-normalised split R-hat, and the least bulk or tail effective sample size."""
        free = np.moveaxis(self.theta[..., self.model.problem.free], -1, 0)
        draws = np.array([*free, *(self.values[name] for name in ("msy", "k", "depletion"))])
        draws = draws[np.ptp(draws, axis=(1, 2)) > 1e-9 * np.abs(draws).max(axis=(1, 2))]  # MSY may be fixed
        if not len(draws) or not np.ptp(draws, axis=2).any(axis=1).all():  # no chain has moved
            return float(self.theta.shape[1]), 1.0
        sizes = convergence.bulk_effective_size(draws), convergence.tail_effective_size(draws)
        return float(convergence.r_hat(draws).max()), float(np.nanmin(sizes))

    def status(self, prior: StatusPrior) -> Floats:
        """The quantity that such a prior is on."""
        first, last = (year - self.model.first_year for year in prior.years)
        mean = self.depletion[..., first : last + 1].mean(axis=-1)
        return np.asarray(mean / self.values["peak"] if prior.of_b_msy else mean)

    def expected_index(self, name: str, years: np.ndarray) -> Floats:
        """q·B in those years, along the last axis."""
        places = years - self.model.first_year
        seen = self.depletion[..., places]
        if self.model.mid_year:
            seen = (seen + self.depletion[..., places + 1]) / 2
        return np.asarray(self.model.index_parameters(self.theta, name)[1][..., None] * seen)


def sample(model: StateSpaceModel, seed: int, effort: Effort = FULL) -> Posterior:
    """The same seed gives the same draws. It uses one core."""
    random, free = np.random.default_rng(seed), model.problem.free
    times = math.ceil(len(free) / USUAL_PARAMETERS)
    population = _temper(model, times * effort.population, random)
    proposal = mixture.fit(population.theta[:, free], random, iterations=8)
    by_status = np.argsort(population.path[:, -1], kind="stable")
    chains = _take(population, by_status[np.linspace(0, len(by_status) - 1, CHAINS).astype(int)])
    seen = [population.theta]

    def tuned(theta: Floats) -> Mixture:
        seen.append(theta.reshape(-1, theta.shape[-1]))
        return mixture.fit(np.concatenate(seen)[:, free], random, iterations=12)

    for steps in effort.tuning:
        proposal = tuned(run(model, chains, proposal, steps // 3, 3 * times, random)[0])
    posterior = _draw(model, chains, proposal, effort.draws, times * effort.thinning, random)
    for retry in range(1, effort.retries + 1):
        r_hat, effective = posterior.convergence
        if r_hat < 1.02 and effective >= min(ENOUGH_DRAWS, effort.draws):
            break
        thinning = 3**retry * times * effort.thinning
        posterior = _draw(model, chains, tuned(posterior.theta), effort.draws, thinning, random)
    return posterior


def _draw(
    model: StateSpaceModel,
    chains: Chains,
    proposal: Mixture,
    draws: int,
    thinning: int,
    random: np.random.Generator,
) -> Posterior:
    """In blocks, between which a caller can stop the work."""
    blocks, block = [], max(1, 1500 // thinning)
    for done in range(0, draws, block):
        report(Progress(CHAINS * done, CHAINS * draws, "draws"))
        blocks.append(run(model, chains, proposal, min(block, draws - done), thinning, random))
    theta, paths = (np.concatenate(arrays, axis=1) for arrays in zip(*blocks, strict=True))
    return Posterior(model, theta, paths, proposal)


def run(
    model: StateSpaceModel,
    chains: Chains,
    proposal: Mixture,
    draws: int,
    thinning: int,
    random: np.random.Generator,
) -> tuple[Floats, Floats]:
    """Move the chains on, and return their draws of θ and of the path."""
    return advance(model.problem, chains, proposal, random, steps=draws * thinning, draws=draws)[:2]


def new_chains(model: StateSpaceModel, values: Floats, random: np.random.Generator) -> Chains:
    """Chains at those values of the free parameters, whose weights are yet to be found."""
    count, years = len(values), len(model.catch)
    theta = np.tile(model.parameter_priors[0], (count, 1))
    theta[:, model.problem.free] = values
    noise = random.standard_normal((count, years + 1 + (years if model.catch_error else 0)))
    return Chains(theta, noise, np.full(count, np.nan), np.zeros((count, years + 1)))


def _temper(model: StateSpaceModel, count: int, random: np.random.Generator) -> Chains:
    problem, start = model.problem, _dispersed(model)
    for tried in (count, 20 * count):
        chains = new_chains(model, mixture.draw(start, tried, random), random)
        ratios = advance(problem, chains, start, random, steps=1, power=0.0).log_ratios
        if np.isfinite(ratios).sum() >= FEWEST_VIABLE:
            break
    else:
        raise InputError(
            "The catches rule out the priors: almost no stock that they allow could have supplied them. "
            "Raise or widen the prior on MSY or K, and check its unit."
        )

    def move(survivors: np.ndarray, power: float) -> Floats:
        nonlocal chains
        chains = _take(chains, survivors)
        proposal = mixture.fit(chains.theta[:, problem.free], random, iterations=4)
        report(Progress(0, 1, "draws"))
        return advance(problem, chains, proposal, random, steps=3, start=start, power=power).log_ratios

    temper(ratios, move, LADDER, random)
    return chains


def _dispersed(model: StateSpaceModel) -> Mixture:
    """The priors, with the indices placed anywhere from a nearly empty stock to an unfished one."""
    mean, sd = model.parameter_priors[:2].copy()
    levels = np.arange(len(mean)) >= INDICES + len(model.indices)
    mean[levels], sd[levels] = 0.7, 0.4
    covariance = np.diag(np.minimum(sd, 2.0) ** 2) + 0.6**2 * np.outer(levels, levels)
    free = model.problem.free
    return mixture.single(mean[free], covariance[np.ix_(free, free)])


def _take(chains: Chains, rows: np.ndarray) -> Chains:
    return Chains(*(values[rows] for values in chains))
