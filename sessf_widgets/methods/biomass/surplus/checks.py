"""What can be wrong with a fitted production model."""

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.surplus.fit_kernel import (
    LOG_F_MSY,
    LOG_MSY,
    LOG_START,
    MAX_HARVEST_RATE,
    SHAPE,
)
from sessf_widgets.methods.biomass.surplus.fitting import STEPS, Fits, IndexFit, ProductionModel
from sessf_widgets.methods.common.checks import Check, at_least, at_most
from sessf_widgets.words import listing, percent, quoted, rounded, year_list

SPARE = 2
"""The fewest values that must be left over once the parameters are fitted."""
AT_BOUND = 1e-3
SUPPORT = 1.92
"""Half of χ²(1) at 95%: a fit whose −log L is within this of the best cannot be ruled out."""


def require_enough(model: ProductionModel) -> None:
    """Refuse indices that have too few values for the parameters that are estimated."""
    if (short := model.free.sum() + SPARE - model.indices.information) > 0:
        raise InputError(
            f"The indices have {len(model.logs)} values within the catch history, and this model needs at "
            f"least {len(model.logs) + short}. Add years, or estimate fewer parameters."
        )


def of_search(model: ProductionModel, fits: Fits, remedies: dict[int, str]) -> list[Check]:
    """Whether the best of these fits can be used. `remedies` are for each parameter that reaches a bound."""
    best = fits.best()
    theta = best.theta[0]
    checks = [
        at_least(
            "Search converged",
            best.converged[0],
            1,
            f"The search did not converge in {STEPS} steps.",
            "Raise `starts`, or estimate fewer parameters.",
        )
    ]
    for place, label in (
        (LOG_MSY, "MSY"),
        (LOG_F_MSY, "F_MSY"),
        (LOG_START, "The initial depletion"),
        (SHAPE, "The curve's shape"),
    ):
        if model.free[place] and place in remedies:
            above, below = (
                theta[place] - model.problem.lower[place],
                model.problem.upper[place] - theta[place],
            )
            checks.append(
                at_least(
                    f"{label}: distance from its bounds",
                    min(above, below),
                    AT_BOUND,
                    f"{label} is at its {'lower' if above < below else 'upper'} bound, so the data do not "
                    "settle it.",
                    remedies[place],
                )
            )
    return [*checks, harvest_is_possible(model, best)]


def harvest_is_possible(model: ProductionModel, best: Fits) -> Check:
    """Whether every year's catch is under the largest share of the biomass that the fit allows."""
    rates = model.catch / (best.values()["k"] * best.depletion[0, :-1])
    years = model.first_year + np.flatnonzero(rates >= min(rates.max(), 0.999 * MAX_HARVEST_RATE))
    return at_most(
        "Highest harvest rate",
        rates.max(),
        0.999 * MAX_HARVEST_RATE,
        f"In this fit, the catch takes nearly the whole stock in {year_list(years)}, which is a bound.",
        "Check that catch, and the index around it.",
    )


def of_intervals(fits: Fits, refits: Fits, index_fits: dict[str, IndexFit]) -> list[Check]:
    """Lesser doubts: a rival fit, runs in the residuals, and refits that did not settle."""
    best = fits.best()
    ratios = np.abs(np.log([fits.values()[name] / best.values()[name] for name in ("msy", "depletion")]))
    rivals = fits.converged & (fits.objective < best.objective + SUPPORT) & (ratios.max(axis=0) > 0.2)
    rival = (fits.where(rivals).best() if rivals.any() else best).values()
    runs, unsettled = runs_in(index_fits), int((~refits.converged).sum())
    return [
        at_most(
            "Rival fits",
            rivals.sum(),
            0,
            f"Another fit is nearly as good, with an MSY of {rounded(rival['msy'][0])} t and the stock at "
            f"{percent(rival['depletion'][0])} of K.",
            "The intervals may leave it out.",
            matters=False,
        ),
        at_most(
            "Indices with autocorrelated residuals",
            len(runs),
            0,
            f"The model misses {listing(map(quoted, runs or ['']))} on the same side for years at a time.",
            "The intervals assume that those errors are independent, and so are too narrow.",
            matters=False,
        ),
        at_most(
            "Bootstrap refits that did not converge",
            unsettled,
            0.05 * len(refits.converged),
            f"{unsettled} of {len(refits.converged)} bootstrap refits did not converge.",
            "They still count.",
            matters=False,
        ),
    ]


def runs_in(index_fits: dict[str, IndexFit]) -> list[str]:
    """The indices that the fit misses on the same side for years at a time."""
    return [name for name, fit in index_fits.items() if _has_runs(fit)]


def _has_runs(fit: IndexFit) -> bool:
    """Whether the residuals' correlation from one year to the next is over two standard errors."""
    residuals, is_next = fit.residuals, np.diff(fit.observed.years) == 1
    lag_products = (residuals[1:] * residuals[:-1])[is_next].sum()
    return bool(
        residuals.std() > 0.01 and lag_products * np.sqrt(len(residuals)) > 2 * (residuals @ residuals)
    )
