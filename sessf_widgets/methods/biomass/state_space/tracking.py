"""Cheap refits of a stock whose data grow by a year at a time, as in a closed-loop simulation."""

from dataclasses import replace

import numpy as np

from sessf_widgets.methods.biomass.state_space import mixture
from sessf_widgets.methods.biomass.state_space.kernel.arrays import SCALE, Mixture
from sessf_widgets.methods.biomass.state_space.model import StateSpaceModel
from sessf_widgets.methods.biomass.state_space.sampler import PROVISIONAL, Posterior, new_chains, run, sample
from sessf_widgets.stocks.annual import Floats

DRAWS = 60
WARM_UP = 10
"""Draws to discard, while the chain takes in the new year."""


def refit(model: StateSpaceModel, earlier: Posterior, seed: int, draws: int = DRAWS) -> Posterior:
    """One short chain that starts where `earlier` ended. It has the same target as a full fit, and no checks.

    The models must have the same indices and fix the same parameters. Start from one `sample` of a typical
    data set, and give each simulated run its own last refit from then on.
    """
    free = model.problem.free
    if not np.array_equal(free, earlier.model.problem.free) or len(model.indices) != len(
        earlier.model.indices
    ):
        raise ValueError("A refit needs the same indices and free parameters as the earlier fit.")
    random = np.random.default_rng(seed)
    shift = (origin(earlier.model) - origin(model))[free]
    seen = earlier.theta[..., free].reshape(-1, len(free)) + shift
    # The first fit's proposal is handed on unchanged, so that short chains cannot narrow it year by year.
    first = earlier.proposal._replace(means=earlier.proposal.means + shift)
    widest = first.roots[-1] @ first.roots[-1].T
    recent = mixture.single(seen.mean(axis=0), np.cov(seen.T) + 0.01 * widest)
    proposal = Mixture(*(np.concatenate(parts) for parts in zip(recent, first, strict=True)))
    proposal = proposal._replace(weights=proposal.weights / 2)

    chain = new_chains(model, seen[-1:], random)
    run(model, chain, proposal, WARM_UP, 3, random)
    if not np.isfinite(chain.log_weight).all():  # the new catch is more than those stocks could supply
        return sample(model, seed, PROVISIONAL)
    theta, paths = run(model, chain, proposal, draws, 3, random)
    return replace(earlier, model=model, theta=theta, log_depletion=paths, proposal=first)


def origin(model: StateSpaceModel) -> Floats:
    """What each place in θ is measured from."""
    origin = np.zeros(model.parameter_priors.shape[1])
    origin[SCALE], origin[-len(model.indices) :] = np.log(model.unit), model.log_means
    return origin
