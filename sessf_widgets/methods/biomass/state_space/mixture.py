"""The chains' proposal: a mixture fitted to earlier draws, to follow a curved or two-peaked posterior."""

import numpy as np

from sessf_widgets.methods.biomass.state_space.kernel.arrays import Mixture
from sessf_widgets.methods.biomass.state_space.kernel.metropolis import DEGREES_OF_FREEDOM
from sessf_widgets.stocks.annual import Floats

MOST_COMPONENTS = 8
DRAWS_A_DIMENSION = 12
"""What a component needs, to be worth fitting."""
DEFENSIVE_SHARE = 0.05
"""The weight of a wide component over all the draws, which keeps the tails in reach (Hesterberg 1995)."""


def single(mean: Floats, covariance: Floats) -> Mixture:
    """A mixture of one component."""
    return Mixture(np.ones(1), mean[None].copy(), np.linalg.cholesky(covariance).astype(float)[None])


def draw(mixture: Mixture, count: int, random: np.random.Generator) -> Floats:
    """Draws from the mixture, a row each."""
    component = random.choice(len(mixture.weights), count, p=mixture.weights)
    size = np.sqrt(DEGREES_OF_FREEDOM / random.chisquare(DEGREES_OF_FREEDOM, (count, 1)))
    normal = random.standard_normal((count, mixture.means.shape[1], 1))
    return np.asarray(mixture.means[component] + size * (mixture.roots[component] @ normal)[..., 0])


def fit(draws: Floats, random: np.random.Generator, iterations: int) -> Mixture:
    """By expectation–maximisation for normal components, from randomly chosen centres.

    scikit-learn's takes longer to import than a whole fit takes to run.
    """
    count, size = draws.shape
    mean, covariance = draws.mean(axis=0), np.atleast_2d(np.cov(draws.T))
    covariance += np.diag(1e-6 * np.diag(covariance) + 1e-10)
    components = int(np.clip(count // (DRAWS_A_DIMENSION * size), 1, MOST_COMPONENTS))
    weights, means = np.ones(components), draws[random.choice(count, components, replace=False)]
    roots = np.tile(np.linalg.cholesky(covariance), (components, 1, 1))
    for _ in range(iterations if components > 1 else 1):
        standard = np.linalg.inv(roots) @ (draws.T - means[..., None])
        log_peaks = np.log(weights) - np.log(np.diagonal(roots, axis1=1, axis2=2)).sum(axis=1)
        log_density = log_peaks[:, None] - 0.5 * (standard**2).sum(axis=1)
        shares = np.exp(log_density - log_density.max(axis=0)) + 1e-12
        shares /= shares.sum(axis=0)
        weights = shares.sum(axis=1)
        means = shares @ draws / weights[:, None]
        centred = draws.T - means[..., None]
        scatter = (shares[:, None] * centred) @ centred.transpose(0, 2, 1)
        # A few imagined draws with the overall spread stop a component from closing on one point.
        roots = np.linalg.cholesky((scatter + 3 * covariance) / (weights + 3)[:, None, None])
    return Mixture(
        np.append((1 - DEFENSIVE_SHARE) * weights / weights.sum(), DEFENSIVE_SHARE),
        np.vstack([means, mean]),
        np.concatenate([0.95 * roots, np.linalg.cholesky(2 * covariance)[None]]),
    )
