"""A production model of one stock, with its diagnostics and a projection."""

import math
from dataclasses import dataclass

import numpy as np

from sessf_widgets.methods.biomass.production import diagnostics
from sessf_widgets.methods.biomass.production.diagnostics import Peel, Profile
from sessf_widgets.methods.biomass.production.projection import project
from sessf_widgets.methods.biomass.production.settings import ProductionSettings
from sessf_widgets.methods.biomass.surplus import checks, curve
from sessf_widgets.methods.biomass.surplus.bootstrap import bootstrap
from sessf_widgets.methods.biomass.surplus.fit_kernel import LOG_F_MSY, LOG_MSY, LOG_START, SHAPE
from sessf_widgets.methods.biomass.surplus.fitted import FittedResult, shared_fields
from sessf_widgets.methods.biomass.surplus.fitting import ProductionModel
from sessf_widgets.methods.biomass.surplus.history import History, history_of
from sessf_widgets.methods.biomass.surplus.indices import Indices, indices_of
from sessf_widgets.methods.biomass.surplus.summary import Fan, fan_of, intervals_of
from sessf_widgets.methods.biomass.track_record import track_record
from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.methods.common.data_checks import up_to_date
from sessf_widgets.methods.common.result import output
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock

DRIFT = 0.2
"""The size of Mohn's ρ that earns a warning."""
_MORE_ASSUMPTIONS = "Try Dynamic Tier 4 or a stock reduction analysis, which assume more."
_REMEDIES = {
    LOG_MSY: _MORE_ASSUMPTIONS,
    LOG_F_MSY: _MORE_ASSUMPTIONS,
    LOG_START: "Turn off `fit_initial_biomass`, and set `initial_depletion`.",
    SHAPE: "Set `peak`, or change `model`.",
}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ProductionResult(FittedResult):
    method = "production"

    settings: ProductionSettings
    projection_fan: Fan

    starts_agreeing: int = output(
        "Starts that agree", "count", "How many of the searches ended at the best fit."
    )
    mohns_rho: float | None = output(
        "Mohn's ρ",
        "ratio",
        "The mean relative excess of past depletion estimates over today's for the same years.",
    )
    projection_catch: float = output("Future catch", "t", "The yearly catch of the projection.")
    projected_depletion: float = output(
        "Projected depletion", "share of K", "The best fit's, at the projection's end."
    )
    risk: float = output(
        "Risk", "share of refits", "The refits that are below the limit biomass at that end."
    )
    projection: Annual = output(
        "Projection", "share of K", "The best fit's depletion as each year ahead starts."
    )
    profiles: dict[str, Profile] = output(
        "Profiles", "log units", "The rise in −log L away from the best MSY and F_MSY."
    )
    retrospective: tuple[Peel, ...] = output(
        "Retrospective", "various", "The fit with the data cut off earlier."
    )


def model_for(history: History, indices: Indices, settings: ProductionSettings) -> ProductionModel:
    """The production model to fit, with the parameters that the settings fix."""
    fixed = {} if settings.fit_initial_biomass else {LOG_START: math.log(settings.initial_depletion)}
    if settings.model != "pella-tomlinson":
        fixed[SHAPE] = curve.SCHAEFER if settings.model == "schaefer" else curve.FOX
    elif settings.peak:
        fixed[SHAPE] = float(curve.shape_of(settings.peak))
    return ProductionModel(
        history.period[0], history.catch, indices, fixed, settings.least_error, mid_year=settings.mid_year
    )


def compute(stock: Stock, settings: ProductionSettings) -> ProductionResult:
    """A surplus production model fitted to the stock's indices, with diagnostics and a projection.

    It has log-normal observation error and no process error. It is fitted by maximum likelihood, and its
    intervals come from a residual bootstrap.

    References
    ----------
    Haddon (2021). Using R for modelling and quantitative methods in fisheries. CRC Press. Chapter
    7.

    Examples
    --------
    >>> result = sessf.production("simulated-stock", model="schaefer")
    >>> lower, upper = result.intervals["msy"]
    >>> lower < 866 < upper  # the MSY with which the stock was simulated
    True
    """
    history = history_of(stock, settings)
    now = history.period[1] + 1
    indices = indices_of(
        stock, history, settings, count_discards=settings.discards_in_cpue, last_year=now - settings.mid_year
    )
    model = model_for(history, indices, settings)
    checks.require_enough(model)
    fits = model.fit(settings.starts)
    best = fits.best()
    refits = bootstrap(model, best, settings.bootstraps, settings.seed)
    fields = shared_fields(history, model, best, refits, settings.interval_level)

    profiles = {
        name: diagnostics.profile(model, best, place)
        for name, place in (("msy", LOG_MSY), ("f_msy", LOG_F_MSY))
    }
    peels = diagnostics.retrospective(model, settings.peels, settings.starts)
    rho = diagnostics.mohns_rho(peels, best.depletion[0])
    catch = float(history.catch[-1]) if settings.projection_catch is None else settings.projection_catch
    ahead, refits_ahead = (project(fitted, catch, settings.projection_years) for fitted in (best, refits))

    fit_checks = [
        *checks.of_search(model, fits, _REMEDIES),
        _closed_profiles(profiles),
        up_to_date("index", indices.period[1], history.period[1]),
        *checks.of_intervals(fits, refits, fields["index_fits"]),
    ]
    if rho is not None:
        finding = (
            f"Past fits put the stock {abs(rho):.0%} {'above' if rho > 0 else 'below'} where this one does, "
            "so new data may move it too."
        )
        fit_checks.append(at_most("Retrospective bias, |Mohn's ρ|", abs(rho), DRIFT, finding, matters=False))
    starts_unfished = not (settings.fit_initial_biomass or settings.has("initial_depletion"))
    warnings = history.late_start("turn on `fit_initial_biomass`") * starts_unfished

    return ProductionResult(
        stock=stock,
        settings=settings,
        record=track_record("production"),
        warnings=(*warnings, *indices.warnings, *history.warnings),
        **fields,
        checks=tuple(fit_checks),
        assumptions=history.unfished_start() * starts_unfished,
        intervals=intervals_of(refits.values(), settings.interval_level),
        starts_agreeing=int((fits.objective < best.objective + 1e-3).sum()),
        mohns_rho=rho,
        projection_catch=catch,
        projected_depletion=float(ahead[-1, 0]),
        risk=float((refits_ahead[-1] <= settings.limit_depletion).mean()),
        projection=Annual.known(now + np.arange(len(ahead)), ahead[:, 0]),
        projection_fan=fan_of(refits_ahead, settings.interval_level),
        profiles=profiles,
        retrospective=peels,
    )


def _closed_profiles(profiles: dict[str, Profile]) -> Check:
    """Data carry no information on a quantity if its profile never rises far enough to rule a value out."""
    faults = [
        f"{fault}, so the data carry too little information."
        for fault, is_open in (
            ("A stock too large for the catches to matter fits about as well", profiles["msy"].upper is None),
            ("A stock that hardly grows at all fits about as well", profiles["f_msy"].lower is None),
            ("A stock that regrows almost at once fits about as well", profiles["f_msy"].upper is None),
        )
        if is_open
    ]
    return at_most("Likelihood profiles left open", len(faults), 0, "".join(faults[:1]), _MORE_ASSUMPTIONS)
