"""What can be wrong with a fitted production model, in words."""

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.surplus.fit_kernel import DEVIATIONS, HARDEST, LOG_F_MSY, LOG_MSY, LOG_START, SHAPE
from sessf_widgets.methods.surplus.fitting import STEPS, Fits, IndexFit, Model
from sessf_widgets.words import listing, percent, quoted, rounded, year_list

SPARE = 2
"""The fewest values that must be left over once the parameters are fitted."""
MOST_WORK = 4 * 10**9
SUPPORT = 1.92
"""Half of χ²(1) at 95%: a fit whose −log L is within this of the best cannot be ruled out."""


def require_enough(model: Model) -> None:
    if (short := model.free[:DEVIATIONS].sum() + SPARE - model.indices.information) > 0:
        raise InputError(
            f"The indices have {len(model.logs)} values within the catch history, and this model needs at "
            f"least {len(model.logs) + short}. Add years, or estimate fewer parameters."
        )


def require_finite_work(model: Model, fits: int) -> None:
    """A fit's time grows as the cube of its parameters, of which process error adds one for each year."""
    if fits > (most := MOST_WORK // len(model.free) ** 3):
        raise InputError(
            f"With process error over {len(model.catch)} years, {most:,} fits are the limit, and {fits:,} "
            "are asked for. Lower `bootstraps` and `starts`, shorten `catch_years`, or set `process_error` "
            "to 0.",
            setting="bootstraps",
        )


def faults(model: Model, fits: Fits, remedies: dict[int, str]) -> list[str]:
    """Reasons not to use the best of these fits. `remedies` are for each parameter that reaches a bound."""
    best, found = fits.best(), []
    theta, values = best.theta[0], {name: value[0] for name, value in best.values().items()}
    if not best.converged[0]:
        found.append(
            f"The search did not converge in {STEPS} steps. Raise `starts`, or estimate fewer parameters."
        )
    for place, label, value in (
        (LOG_MSY, "MSY", values["msy"]),
        (LOG_F_MSY, "F_MSY", values["f_msy"]),
        (LOG_START, "The initial depletion", best.depletion[0, 0]),
        (SHAPE, "The curve's shape", values["shape"]),
    ):
        for side, bounds in (("lower", model.problem.lower), ("upper", model.problem.upper)):
            if model.free[place] and place in remedies and abs(theta[place] - bounds[place]) < 1e-3:
                found.append(
                    f"{label} is at its {side} bound of {rounded(value)}, so the data do not settle it. "
                    f"{remedies[place]}"
                )
    if (emptied := model.catch > 0.999 * HARDEST * values["k"] * best.depletion[0, :-1]).any():
        found.append(
            "The fit has the catch take nearly the whole stock in "
            f"{year_list(model.first_year + np.flatnonzero(emptied))}, which is a bound. Check that catch, "
            "and the index around it."
        )
    return found


def doubts(fits: Fits, refits: Fits, index_fits: dict[str, IndexFit]) -> list[str]:
    """Lesser cautions: a rival fit, runs in the residuals, and refits that did not settle."""
    best, found = fits.best(), []
    ratios = np.abs(np.log([fits.values()[name] / best.values()[name] for name in ("msy", "depletion")]))
    if (
        rivals := fits.converged & (fits.objective < best.objective + SUPPORT) & (ratios.max(axis=0) > 0.2)
    ).any():
        rival = fits.where(rivals).best().values()
        found.append(
            f"Another fit is nearly as good, with an MSY of {rounded(rival['msy'][0])} t and the stock at "
            f"{percent(rival['depletion'][0])} of K. The intervals may leave it out."
        )
    if runs := runs_in(index_fits):
        found.append(
            f"The model misses {listing(map(quoted, runs))} on the same side for years at a time. The "
            "intervals take the misses as independent, and so are too narrow."
        )
    if (unsettled := int((~refits.converged).sum())) > 0.05 * len(refits.converged):
        found.append(
            f"{unsettled} of {len(refits.converged)} bootstrap refits did not converge. They still count."
        )
    return found


def runs_in(index_fits: dict[str, IndexFit]) -> list[str]:
    return [name for name, fit in index_fits.items() if _has_runs(fit)]


def _has_runs(fit: IndexFit) -> bool:
    """Whether the residuals' correlation from one year to the next is over two standard errors."""
    residuals, is_next = fit.residuals, np.diff(fit.observed.years) == 1
    together = (residuals[1:] * residuals[:-1])[is_next].sum()
    return bool(residuals.std() > 0.01 and together * np.sqrt(len(residuals)) > 2 * (residuals @ residuals))
