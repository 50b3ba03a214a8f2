"""Likelihood profiles and the retrospective of a production model."""

from dataclasses import dataclass, replace

import numpy as np

from sessf_widgets.methods.biomass.surplus.checks import SPARE, SUPPORT
from sessf_widgets.methods.biomass.surplus.fit_kernel import LOG_F_MSY, LOG_MSY
from sessf_widgets.methods.biomass.surplus.fitting import Fits, ProductionModel
from sessf_widgets.stocks.annual import Annual, Floats

_SIDE = 14
"""Points on each side of a profile."""


@dataclass(frozen=True, eq=False)
class Profile:
    values: Floats
    rise: Floats
    """How much worse the −log L is with the quantity held at each value, and all else refitted."""
    lower: float | None
    upper: float | None
    """The 95% limits. None where the data rule out nothing as far as the parameter's bound."""


def profile(model: ProductionModel, best: Fits, place: int) -> Profile:
    """The profile of MSY or F_MSY, by its place among the parameters."""
    centre, other = best.theta[0, place], LOG_F_MSY if place == LOG_MSY else LOG_MSY
    lower, upper = model.problem.lower, model.problem.upper
    outward = np.geomspace(0.004, 1, _SIDE)
    grid = np.unique(
        [centre, *(centre + (bound[place] - centre) * step for bound in (lower, upper) for step in outward)]
    )
    # A smaller or slower stock may die out, so each point also starts from larger ones.
    enlargements = np.array([0, 1, 5]) * (1 if other == LOG_MSY else -1)
    starts = np.tile(best.theta, (len(grid), len(enlargements), 1))
    starts[..., place] = grid[:, None]
    starts[..., other] = np.clip(starts[..., other] + enlargements, lower[other], upper[other])
    free = model.free & (np.arange(len(model.free)) != place)
    objectives = (
        model.search(starts.reshape(-1, len(free)), free=free).objective.reshape(len(grid), -1).min(axis=1)
    )
    rise = np.clip(objectives - best.objective[0], 0, 1e6)

    def limit(points: Floats, rises: Floats) -> float | None:
        """The outermost crossing, for points that run inwards. A profile's square root is nearly straight."""
        inside = int((rises < SUPPORT).argmax())
        pair = [inside, inside - 1]
        return float(np.exp(np.interp(SUPPORT**0.5, np.sqrt(rises[pair]), points[pair]))) if inside else None

    return Profile(np.exp(grid), rise, limit(grid, rise), limit(grid[::-1], rise[::-1]))


@dataclass(frozen=True, eq=False)
class Peel:
    last_year: int
    msy: float
    k: float
    depletion: Annual


def retrospective(model: ProductionModel, peels: int, starts: int) -> tuple[Peel, ...]:
    """Refits with the latest years left out, one more at a time, while enough remain."""
    refits = []
    for kept in range(len(model.catch) - 1, max(len(model.catch) - 1 - peels, 0), -1):
        last = model.first_year + kept - 1
        earlier = replace(
            model, catch=model.catch[:kept], indices=model.indices.within(model.first_year, last)
        )
        if earlier.indices.information < model.free.sum() + SPARE or not earlier.catch.any():
            break
        best = earlier.fit(starts).best()
        depletion = Annual.known(model.first_year + np.arange(kept + 1), best.depletion[0])
        refits.append(Peel(last, float(best.values()["msy"][0]), float(best.values()["k"][0]), depletion))
    return tuple(refits)


def mohns_rho(peels: tuple[Peel, ...], depletion: Floats) -> float | None:
    """How far, on average, each shorter fit's last depletion lies above the whole fit's for that year."""
    ratios = [peel.depletion.values[-1] / depletion[len(peel.depletion) - 1] for peel in peels]
    return float(np.mean(ratios)) - 1 if peels else None
