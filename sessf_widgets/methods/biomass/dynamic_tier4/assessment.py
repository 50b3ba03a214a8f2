"""A whole Dynamic Tier 4 assessment of one stock."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.dynamic_tier4.model import model_for, reference_checks
from sessf_widgets.methods.biomass.dynamic_tier4.posterior import (
    as_fits,
    effort_for,
    most_draws,
    posterior_of,
)
from sessf_widgets.methods.biomass.dynamic_tier4.settings import DynamicTier4Settings
from sessf_widgets.methods.biomass.fmsy import Productivity
from sessf_widgets.methods.biomass.state_space import checks as posterior_checks
from sessf_widgets.methods.biomass.state_space import diagnostics
from sessf_widgets.methods.biomass.state_space.priors import assumed_msy
from sessf_widgets.methods.biomass.state_space.sampler import PROVISIONAL, Posterior
from sessf_widgets.methods.biomass.surplus import checks, rule
from sessf_widgets.methods.biomass.surplus.fit_kernel import LOG_START
from sessf_widgets.methods.biomass.surplus.fitted import FittedResult, shared_fields
from sessf_widgets.methods.biomass.surplus.fitting import Fits, ProductionModel
from sessf_widgets.methods.biomass.surplus.history import History, history_of
from sessf_widgets.methods.biomass.surplus.indices import Indices, indices_of
from sessf_widgets.methods.biomass.surplus.summary import Intervals, intervals_of
from sessf_widgets.methods.biomass.track_record import track_record
from sessf_widgets.methods.catch_rates import tier4
from sessf_widgets.methods.catch_rates.tier4.assessment import (
    assumed_reference,
    check_within,
    reference_period,
)
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common.checks import Check
from sessf_widgets.methods.common.data_checks import up_to_date
from sessf_widgets.methods.common.result import output
from sessf_widgets.methods.common.tac_steps import Step, indicative_tac
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.stock import Stock

_TIER4 = tier4.Tier4Result.outputs()
_EMPIRICAL_ONLY = (
    "`assumed_depletion` and `scaled_at_msy` change only the empirical Tier 4 that this is compared with."
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DynamicTier4Result(FittedResult):
    method = "dynamic-tier4"

    settings: DynamicTier4Settings
    posterior: Posterior
    empirical: tier4.Tier4Result | InputError
    """The empirical Tier 4 under the same settings, or why there is none."""

    r: float = output(
        "r", "a year", "The rate in B′ = B + rB(1 − (B/K)^z) − C, which is large when z is small."
    )
    reference_years: tuple[int, int] = output(
        "Reference years",
        "years",
        "When the stock is taken to have been at B_MSY, or unfished if undeveloped.",
    )
    harvest_rate: float = output("Harvest rate", "a year", "The share of the biomass that the rule allows.")
    rbc: float = output(*_TIER4["rbc"])
    rbc_limited: float = output(*_TIER4["rbc_limited"])
    tac: float = output(*_TIER4["tac"])
    tac_steps: tuple[Step, ...] = output(*_TIER4["tac_steps"])
    empirical_rbc: float | None = output(
        "Empirical RBC", "t", "What the empirical Tier 4 rule gives instead."
    )
    natural_mortality: float | None = output(
        "Natural mortality, M", "a year", "For the prior on r: given or assumed."
    )
    omega: float | None = output("Omega, ω", "ratio", "The prior's median F_MSY, as a multiple of M.")
    deviations: Annual = output(
        "Deviations", "log units", "Each year's process deviation, if there is process error."
    )
    process_error: float = output("Process error", "log units", "Its standard deviation: given or estimated.")
    intervals: Intervals = output("Intervals", "as above", "Credible intervals, from the same posterior.")

    def in_force(self, setting: str) -> Any:
        return round(self.process_error, 2) if setting == "process_error" else super().in_force(setting)


def advice(fits: Fits, settings: DynamicTier4Settings) -> dict[str, Floats]:
    """Each fit's outputs, with r as this method's authors define it."""
    values = fits.values()
    return values | {"r": values["r"] / values["shape"]} | rule.advice(values, settings)


def compute(stock: Stock, settings: DynamicTier4Settings) -> DynamicTier4Result:
    """Dynamic Tier 4: a production model in which the reference years are at the target biomass.

    The harvest control rule turns the estimated depletion into a fishing mortality, and so into an RBC. The
    empirical Tier 4 rule's answer is given beside it. It is fitted as a Bayesian state-space model.

    References
    ----------
    Sporcic (2023), CSIRO, outlines the method. Its form here is that of its authors' public code,
    puntae/ratpackR.

    Examples
    --------
    >>> result = sessf.dynamic_tier4("simulated-stock")
    >>> lower, upper = result.intervals["rbc"]
    >>> lower < result.rbc < upper
    True
    """
    return _assessment(stock, settings, is_provisional=False)


def preview(stock: Stock, settings: DynamicTier4Settings, earlier: object = None) -> DynamicTier4Result:
    """A short run, for a control that is being dragged."""
    return _assessment(stock, settings, is_provisional=True)


class Inputs(NamedTuple):
    history: History
    indices: Indices
    reference: tuple[int, int]
    model: ProductionModel
    prior: Productivity | None
    warnings: list[str]


def inputs_of(stock: Stock, settings: DynamicTier4Settings) -> Inputs:
    """The catch history, indices, reference years and production model that the fit needs."""
    history = history_of(stock, settings)
    indices = indices_of(
        stock, history, settings, count_discards=settings.discards_in_cpue, last_year=history.period[1]
    )
    reference, warnings = reference_period(indices.period, history.catches, settings)
    check_within(reference, history.period, "the catch history")
    model, prior, of_model = model_for(history, indices, reference, settings)
    return Inputs(history, indices, reference, model, prior, warnings + of_model)


def _assessment(stock: Stock, settings: DynamicTier4Settings, *, is_provisional: bool) -> DynamicTier4Result:
    history, indices, reference, model, prior, warnings = inputs_of(stock, settings)
    checks.require_enough(model)
    effort = effort_for(model, settings)
    posterior = posterior_of(model, settings, PROVISIONAL if is_provisional else effort)
    best, draws = as_fits(posterior)
    fields = shared_fields(history, model, best, draws, settings.interval_level)
    fields |= {name: float(value[0]) for name, value in advice(best, settings).items()}
    index_fits = diagnostics.index_fits(posterior, settings.interval_level)
    fields["sigma"] = {name: fit.error for name, fit in index_fits.items()}
    fields["nll"] = sum(fit.nll for fit in index_fits.values())

    if settings.process_error == 0 and checks.runs_in(fields["index_fits"]):
        warnings.append("Without process error, the model cannot follow the indices. Clear `process_error`.")
    if settings.draws_wanted > (most := most_draws(model)):
        warnings.append(f"Over {len(model.catch)} years, only {most:,} `draws` can be kept.")
    rbc_limited = settings.limited(fields["rbc"])
    if fields["rbc"] == 0 < rbc_limited:
        warnings.append(
            "The stock is at or below the limit, yet the limit on change keeps the advice above zero."
        )
    tac = indicative_tac(rbc_limited, settings, stock, history.catches)
    empirical_draws = Tier4Settings.stated(stock.agreed).get("draws", Tier4Settings.specs()["draws"].default)
    try:
        empirical: tier4.Tier4Result | InputError = tier4.compute(
            stock, settings.replace(draws=empirical_draws)
        )
    except InputError as error:
        empirical = error
    starts_unfished = LOG_START in model.fixed and not (settings.initial_depletion or settings.undeveloped)
    deviations = diagnostics.process_deviations(posterior) if settings.process_error != 0 else np.empty(0)
    of_msy = _of_fitted_msy(posterior)

    return DynamicTier4Result(
        stock=stock,
        settings=settings,
        warnings=(
            *warnings,
            *[_EMPIRICAL_ONLY] * bool(settings.assumed_depletion or settings.scaled_at_msy),
            *indices.warnings,
            *history.warnings,
            *tac.warnings,
        ),
        **fields,
        checks=(
            *reference_checks(model, best, reference, settings),
            posterior_checks.prior_conflict(posterior, scale_is_default=True),
            checks.harvest_is_possible(model, best),
            *(() if is_provisional else posterior_checks.of_sampling(posterior)),
            up_to_date("index", indices.period[1], history.period[1]),
            *tac.checks(fields["rbc"]),
            *of_msy,
            *posterior_checks.of_residuals(index_fits),
        ),
        assumptions=(
            *assumed_reference(reference, settings),
            *(prior.assumptions if prior else ()),
            *history.unfished_start() * starts_unfished,
            *(assumed_msy(posterior.model.priors) for check in of_msy if not check.passed),
        ),
        provisional=is_provisional,
        record=track_record("dynamic-tier4"),
        process_error=(
            float(np.median(posterior.values["process_error"]))
            if settings.process_error is None
            else settings.process_error
        ),
        intervals=intervals_of(advice(draws, settings), settings.interval_level),
        empirical=empirical,
        posterior=posterior,
        reference_years=reference,
        rbc_limited=rbc_limited,
        tac=tac.tonnes,
        tac_steps=tac.steps,
        empirical_rbc=None if isinstance(empirical, InputError) else empirical.rbc,
        natural_mortality=prior.natural_mortality if prior else None,
        omega=prior.omega if prior else None,
        deviations=Annual.known(history.years[: len(deviations)], deviations),
    )


def _of_fitted_msy(posterior: Posterior) -> list[Check]:
    """An MSY that is not the reference years' catch has the state-space model's prior."""
    if not posterior.model.priors.scale.log_sd:
        return []
    check = posterior_checks.prior_against_posterior(posterior)
    return [replace(check, remedy="The state-space model lets you set that prior.")]
