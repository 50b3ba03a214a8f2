"""Draws from the posterior, by sequential Monte Carlo (Del Moral et al. 2006).

The likelihood is let in by stages. Between them the particles move by Crank–Nicolson steps about a normal
distribution fitted to them, which unlike a random walk need not shrink as years are added.
"""

from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.common.progress import Progress, report
from sessf_widgets.methods.common.tempering import Ladder, is_posterior, temper
from sessf_widgets.simulation.conditioning.model import PastModel
from sessf_widgets.stocks.annual import Floats

LADDER = Ladder(effective_share=0.5, fractions=0.8 ** np.arange(90), most_stages=40)
ACCEPTANCE = 0.3


class Effort(NamedTuple):
    particles: int
    steps: int
    """Metropolis–Hastings steps after each stage but the last."""
    last_steps: int


FULL = Effort(particles=1000, steps=12, last_steps=36)
"""Any more simulations use those particles again, each time with another future."""
PROVISIONAL = Effort(particles=200, steps=3, last_steps=6)


class Particles(NamedTuple):
    vectors: Floats
    biology: np.ndarray
    log_likelihood: Floats


def sample(model: PastModel, effort: Effort, random: np.random.Generator) -> Particles:
    """Equally weighted draws, in random order. The model has a draw of biology for each particle."""
    count = effort.particles
    vectors, biology = random.standard_normal((model.dimensions, count)), np.arange(count)
    particles, step = Particles(vectors, biology, model.log_likelihood(vectors, biology)), 0.5

    def move(survivors: np.ndarray, power: float) -> Floats:
        nonlocal particles, step
        particles = Particles(*(values[..., survivors] for values in particles))
        report(Progress(int(100 * power**0.5), 100, "per cent of the fit to the stock's data"))
        steps = effort.last_steps if is_posterior(power) else effort.steps
        step = _move(model, particles, power, step, steps, random)
        return particles.log_likelihood

    temper(particles.log_likelihood, move, LADDER, random)
    order = random.permutation(count)  # so that the first few runs are a fair sample too
    return Particles(*(values[..., order] for values in particles))


def _move(
    model: PastModel, particles: Particles, power: float, step: float, steps: int, random: np.random.Generator
) -> float:
    """Metropolis–Hastings steps, in place. Every third tries other biology. It gives back the step's size."""
    vectors, biology, log_likelihood = particles
    mean, count = vectors.mean(axis=1, keepdims=True), len(biology)
    # Leaning towards the prior keeps a chance gap among the particles from narrowing them stage by stage.
    root = np.linalg.cholesky(0.97 * np.cov(vectors) + 0.03 * np.eye(len(vectors)))
    whitened = np.linalg.solve(root, vectors - mean)
    for turn in range(steps):
        if turn % 3 == 2:
            tried, other, log_ratio = vectors, random.integers(count, size=count), np.zeros(count)
            moved = whitened
        else:
            moved = (1 - step**2) ** 0.5 * whitened + step * random.standard_normal(vectors.shape)
            tried, other = mean + root @ moved, biology
            log_ratio = ((vectors**2 - tried**2).sum(axis=0) + (moved**2 - whitened**2).sum(axis=0)) / 2
        tried_log_likelihood = model.log_likelihood(tried, other)
        is_taken = np.log(random.random(count)) < log_ratio + power * (tried_log_likelihood - log_likelihood)
        for old, new in (
            (vectors, tried),
            (whitened, moved),
            (biology, other),
            (log_likelihood, tried_log_likelihood),
        ):
            np.copyto(old, new, where=is_taken)
        if turn % 3 != 2:
            step = float(np.clip(step * np.exp(is_taken.mean() - ACCEPTANCE), 0.02, 1))
    return step
