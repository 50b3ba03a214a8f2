"""The production model that Dynamic Tier 4's assumptions make, and how they can fail."""

import math

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.dynamic_tier4.settings import DynamicTier4Settings
from sessf_widgets.methods.biomass.fmsy import Productivity, log_sd, productivity
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.methods.biomass.surplus.fit_kernel import LOG_MSY, LOG_START, SHAPE
from sessf_widgets.methods.biomass.surplus.fitting import Fits, ProductionModel
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.methods.biomass.surplus.indices import Indices
from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.words import percent, span

FORCED = 0.15
"""A fall of this share of K that is due to process error, and is over half the whole fall, is forced."""


def model_for(
    history: History, indices: Indices, reference: tuple[int, int], settings: DynamicTier4Settings
) -> tuple[ProductionModel, Productivity | None, list[str]]:
    """The production model tied to the reference years, the source of its prior on F_MSY, and warnings."""
    warnings: list[str] = []
    z = float(curve.shape_of(settings.peak))
    fixed = {} if settings.fit_shape else {SHAPE: z}

    # The authors always start unfished, from a catch history reconstructed to the fishery's first year.
    if settings.initial_depletion or settings.undeveloped or reference[0] > history.period[0]:
        fixed[LOG_START] = math.log(settings.initial_depletion or 1)
        if not (settings.initial_depletion or settings.undeveloped):
            warnings += history.late_start("lower `initial_depletion`")
    else:
        warnings.append(
            "The reference years start the catch history, so the stock cannot have been unfished then, and "
            "its initial depletion is estimated. Add the earlier catches, or set `initial_depletion`."
        )

    if (settings.msy_from or ("fit" if settings.undeveloped else "reference-catch")) == "reference-catch":
        msy = history.catches.removals_throughout(reference, "reference_years").mean()
        if not msy:
            raise InputError(
                f"Nothing was caught in {span(reference)}, which gives no MSY. Change `reference_years`, or "
                "turn on `undeveloped` if the stock was unfished then.",
                setting="reference_years",
            )
        fixed[LOG_MSY] = math.log(msy)

    if settings.r_prior:
        from_mortality, f_msy = None, settings.r_prior * z / (1 + z)
    else:
        from_mortality = productivity(settings)
        f_msy, warnings = from_mortality.f_msy, [*from_mortality.warnings, *warnings]

    model = ProductionModel(
        history.period[0],
        history.catch,
        indices,
        fixed,
        settings.least_error,
        shape_bounds=(0.02, 5),
        start_bounds=(0.05, 1),
        mid_year=True,
        f_msy_prior=(f_msy, log_sd(settings.r_prior_cv)),
        tie=(reference, settings.reference_cv / math.sqrt(2)),  # the penalty is miss²/CV², with no half
        unfished=settings.undeveloped,
    )
    return model, from_mortality, warnings


def reference_checks(
    model: ProductionModel, best: Fits, reference: tuple[int, int], settings: DynamicTier4Settings
) -> list[Check]:
    """Whether the catches can bring the stock to where the reference years are said to have it."""
    values = {name: float(value[0]) for name, value in best.values().items()}
    path, years = best.depletion[0], model.problem.reference
    level = float(path[years].mean())
    wanted = 1.0 if settings.undeveloped else float(curve.peak_of(values["shape"]))
    remedy = "Change `reference_years` or `undeveloped`, or add any early catches that are missing."
    reached = at_most(
        "Miss of the reference years' level, in logs",
        abs(math.log(level / wanted)),
        max(2 * settings.reference_cv, 0.05),
        f"The stock is assumed to be at {percent(wanted)} of K in {span(reference)}, but the catches "
        f"and indices put it at {percent(level)}.",
        remedy,
    )
    if not reached.passed or settings.process_error == 0 or settings.undeveloped:
        return [reached]
    expected = path.copy()  # becomes the same stock, with no process deviations
    for year in range(years[-1]):
        growth = curve.production(expected[year], values["r"], values["shape"])
        expected[year + 1] = max(0, expected[year] + growth - model.catch[year] / values["k"])
    by_process_error = float(expected[years].mean()) - level
    unforced = at_most(
        "Early fall due to process error, as a share of K",
        by_process_error,
        max(FORCED, (path[0] - level) / 2),
        f"The model forces the stock down to {percent(level)} of K by {span(reference)} with a run of bad "
        "years.",
        f"The catches alone would leave {percent(level + by_process_error)}. {remedy}",
    )
    return [reached, unforced]
