"""A whole state-space assessment of one stock: status, advice, catch options and checks."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.generation import generation_of
from sessf_widgets.methods.biomass.fmsy import productivity
from sessf_widgets.methods.biomass.state_space import checks, diagnostics
from sessf_widgets.methods.biomass.state_space.diagnostics import FEWEST_VALUES, IndexFit, Peel
from sessf_widgets.methods.biomass.state_space.model import Priors, StateSpaceModel
from sessf_widgets.methods.biomass.state_space.priors import Chosen, assumed_msy, prior_draws, priors_for
from sessf_widgets.methods.biomass.state_space.projection import (
    CatchOption,
    catch_options,
    project,
    projector,
)
from sessf_widgets.methods.biomass.state_space.reweighting import reweighted, same_data
from sessf_widgets.methods.biomass.state_space.sampler import (
    CHAINS,
    FULL,
    MOST_STATES,
    PROVISIONAL,
    Posterior,
    sample,
)
from sessf_widgets.methods.biomass.state_space.settings import StateSpaceSettings
from sessf_widgets.methods.biomass.state_space.structure import with_structural_error
from sessf_widgets.methods.biomass.surplus import summary
from sessf_widgets.methods.biomass.surplus.history import History, history_of
from sessf_widgets.methods.biomass.surplus.indices import Indices, indices_of
from sessf_widgets.methods.biomass.surplus.rule import advice, cautious_rbc
from sessf_widgets.methods.biomass.surplus.summary import Fan, Intervals, fan_of, intervals_of
from sessf_widgets.methods.biomass.track_record import RECORD, TrackRecord, track_record
from sessf_widgets.methods.catch_rates import tier4
from sessf_widgets.methods.common.data_checks import RECENT_YEARS, up_to_date
from sessf_widgets.methods.common.rebuilding import REBUILDING, Rebuilding, rebuilding
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.common.tac_steps import Step, Tac, indicative_tac
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import span, tonnes

MOST_INDICES = 20
_TIER4 = tier4.Tier4Result.outputs()


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StateSpaceResult(Result):
    """Each estimate but the RBC is a posterior median, and its interval comes from the same draws."""

    method = "state-space"

    stock: Stock
    settings: StateSpaceSettings
    history: History
    posterior: Posterior
    """The chains as they were made, before any structural error."""
    posterior_draws: dict[str, Floats]
    """The draws behind each estimate and interval, by its name."""
    prior_draws: dict[str, Floats]
    index_fits: dict[str, IndexFit]
    fan: Fan
    """Depletion as each year starts."""
    biomass_fan: Fan
    projection_fan: Fan
    """Depletion from now on, under `projection_catch`."""
    last_b_over_bmsy: Floats
    """The draws of B/B_MSY as the last year starts, which go with those of F/F_MSY."""
    rests_on_prior: bool
    """Whether the prior has as much say in the stock's size as the data."""

    msy: float = output(*summary.MSY)
    k: float = output(*summary.K)
    r: float = output(*summary.R)
    b_msy: float = output(*summary.B_MSY)
    f_msy: float = output(*summary.F_MSY)
    peak: float = output("Peak of the curve", "share of K", "B_MSY as a share of K.")
    shape: float = output("Shape", "exponent", "The curve's p, or m − 1: 1 for Schaefer's, and 0 for Fox's.")
    process_error: float = output("Process error", "log units", "Its standard deviation, σ.")
    initial_depletion: float = output("Initial depletion", "share of K", "As the first year starts.")
    biomass_now: float = output(*summary.BIOMASS_NOW)
    depletion: float = output(*summary.DEPLETION)
    b_over_bmsy: float = output("B/B_MSY", "ratio", "The biomass after the last catch, over B_MSY.")
    f_over_fmsy: float = output("F/F_MSY", "ratio", "The last year's harvest rate, over F_MSY.")
    below_limit: float = output("Below the limit", "probability", "That the stock is below the limit now.")
    harvest_rate: float = output("Harvest rate", "a year", "The share of the biomass that the rule allows.")
    rbc: float = output(
        "RBC", "t", "The recommended biological catch: a low quantile of the rule's rate times the biomass."
    )
    rbc_median: float = output("Median RBC", "t", "The rule's own output, with no allowance for doubt.")
    rbc_limited: float = output(*_TIER4["rbc_limited"])
    tac: float = output(*_TIER4["tac"])
    tac_steps: tuple[Step, ...] = output(*_TIER4["tac_steps"])
    intervals: Intervals = output("Intervals", "as above", "Credible intervals, with the structural error.")
    projection_catch: float = output(
        "Future catch", "t", "That of the charted projection: given, or the RBC."
    )
    catch_options: tuple[CatchOption, ...] = output(
        "Catch options", "various", "For each yearly catch, the chances of the limit and of the target."
    )
    q: dict[str, float] = output("Catchability", "index a tonne", "Each index per tonne of biomass.")
    observation_errors: dict[str, float] = output(
        "Observation errors", "log units", "The standard deviation of each index about the biomass."
    )
    biomass: Annual = output(*summary.BIOMASS)
    b_over_bmsy_by_year: Annual = output("B/B_MSY by year", "ratio", "As each year starts.")
    f_over_fmsy_by_year: Annual = output("F/F_MSY by year", "ratio", "Each year's harvest rate, over F_MSY.")
    deviations: Annual = output("Deviations", "log units", "Each year's process deviation.")
    mohns_rho: float | None = output(
        "Mohn's ρ", "ratio", "The mean relative excess of past estimates of B/B_MSY over today's."
    )
    mase: dict[str, float] = output(
        "Hindcast error",
        "ratio",
        "Each index's error a year ahead, over a naive forecast's. Under 1 is skill.",
    )
    retrospective: tuple[Peel, ...] = output(
        "Retrospective", "various", "The fit with the indices cut off earlier."
    )
    r_hat: float | None = output(
        "R-hat", "ratio", "The worst among the parameters. Near 1, the chains agree."
    )
    ess: float | None = output("Effective sample size", "count", "The least among the parameters.")
    rebuilding: Rebuilding | None = output(*REBUILDING)
    record: TrackRecord = output(*RECORD)

    def _columns(self) -> dict[str, Any]:
        return {
            **self.history.columns(),
            "biomass": self.biomass.values,
            "biomass_lower": self.biomass_fan.lower,
            "biomass_upper": self.biomass_fan.upper,
            "depletion": self.fan.median,
            "depletion_lower": self.fan.lower,
            "depletion_upper": self.fan.upper,
            "b_over_bmsy": self.b_over_bmsy_by_year.values,
            "f_over_fmsy": [*self.f_over_fmsy_by_year.values, float("nan")],
        }

    def in_force(self, setting: str) -> Any:
        priors = self.posterior.model.priors
        return {
            "msy_prior": None if priors.scale_is_k else priors.scale.median,
            "r_prior": priors.rate.median * (1 if priors.rate_is_r else priors.shape.median),
            "r_prior_sd": priors.rate.log_sd,
            "natural_mortality": None if priors.rate_is_r else productivity(self.settings).natural_mortality,
            "initial_depletion": priors.initial_depletion.median,
            "initial_depletion_sd": priors.initial_depletion.log_sd,
            "projection_catch": self.projection_catch,
        }.get(setting)


class Inputs(NamedTuple):
    history: History
    indices: Indices
    chosen: Chosen
    model: StateSpaceModel


def inputs_of(stock: Stock, settings: StateSpaceSettings) -> Inputs:
    """The catch history, indices, priors and model. Data that are too few or too many are refused."""
    history = history_of(stock, settings)
    last_year = history.period[1] + 1 - settings.mid_year
    indices = indices_of(
        stock, history, settings, count_discards=settings.discards_in_cpue, last_year=last_year
    )
    if (count := sum(map(len, indices.series.values()))) < FEWEST_VALUES:
        raise InputError(
            f"The indices have {count} values in {span(history.period)}, and this model needs at least "
            f"{FEWEST_VALUES}. Add years, or use a stock reduction analysis."
        )
    if len(indices.series) > MOST_INDICES:
        raise InputError(
            f"There are {len(indices.series)} indices, and the limit is {MOST_INDICES}. Choose some with "
            "`indices`.",
            setting="indices",
        )
    if settings.draws > (most := MOST_STATES // len(history.catch)):
        raise InputError(
            f"Over {len(history.catch)} years, {most:,} draws are the limit. Lower `draws`, or shorten "
            "`catch_years`.",
            setting="draws",
        )
    chosen = priors_for(history, settings)
    return Inputs(history, indices, chosen, model_for(history, indices, chosen.priors, settings))


def model_for(
    history: History, indices: Indices, priors: Priors, settings: StateSpaceSettings
) -> StateSpaceModel:
    """The state-space model of those catches in tonnes and those indices."""
    return StateSpaceModel(
        first_year=history.period[0],
        catch=history.catch,
        indices=indices.series,
        priors=priors,
        standard_errors=indices.errors,
        fixed_error=settings.least_error,
        catch_error=settings.catch_error,
        mid_year=settings.mid_year,
    )


def compute(stock: Stock, settings: StateSpaceSettings) -> StateSpaceResult:
    """A Bayesian state-space production model: status, an RBC, a TAC and the risk of each future catch.

    It has process and observation error, and needs only a catch history and an index. Each estimate is a
    posterior median, but the RBC is the 45th percentile, so that a less certain stock gets less. The default
    priors, and a structural error that widens the intervals, were learnt from 88 fully assessed stocks.

    References
    ----------
    Meyer and Millar (1999) give the model, and Winker et al. (2018) extend it as JABBA.

    Examples
    --------
    >>> result = sessf.state_space("simulated-stock")
    >>> lower, upper = result.intervals["msy"]
    >>> lower < result.stock.truth.msy < upper
    True
    """
    inputs = inputs_of(stock, settings)
    posterior = sample(inputs.model, settings.seed, FULL._replace(draws=settings.draws // CHAINS))
    peels = diagnostics.retrospective(posterior, settings.peels, settings.seed)
    return _result(stock, settings, inputs, posterior, peels)


def preview(
    stock: Stock, settings: StateSpaceSettings, earlier: StateSpaceResult | None = None
) -> StateSpaceResult:
    """A quick result, for a control that is being dragged. `earlier` is the latest full one.

    If the fit is unchanged, this is what `compute` would give. Otherwise it is marked provisional, and comes
    from reweighting `earlier` where only priors moved a little, or else from a short run.
    """
    inputs = inputs_of(stock, settings)
    posterior = None
    if earlier and not earlier.provisional:
        before = earlier.posterior
        if (
            all(
                getattr(settings, name) == getattr(earlier.settings, name)
                for name in ("seed", "draws", "peels")
            )
            and inputs.model.priors == before.model.priors
            and same_data(inputs.model, before.model)
        ):
            return _result(stock, settings, inputs, before, earlier.retrospective)
        posterior = reweighted(inputs.model, before)
    return _result(
        stock, settings, inputs, posterior or sample(inputs.model, settings.seed, PROVISIONAL), None
    )


def _rebuilding(
    stock: Stock, settings: StateSpaceSettings, values: dict[str, Floats], history: History
) -> Rebuilding | None:
    if not settings.rebuild_year and np.median(values["depletion"]) > settings.limit_depletion:
        return None
    some = {name: draws[:: max(1, len(draws) // 2000)] for name, draws in values.items()}
    mortality = productivity(settings).natural_mortality
    return rebuilding(
        projector(some, settings.seed),
        history.period[1] + 1,
        settings.target_depletion,
        generation_of(stock, mortality),
        2 * float(np.median(values["msy"])),
        settings,
    )


def _result(
    stock: Stock,
    settings: StateSpaceSettings,
    inputs: Inputs,
    posterior: Posterior,
    peels: tuple[Peel, ...] | None,
) -> StateSpaceResult:
    """A result without peels is provisional."""
    (history, indices, chosen, model), level = inputs, settings.interval_level
    values, status_error = with_structural_error(
        posterior, settings.msy_structural_error, settings.status_structural_error, settings.seed
    )
    values |= advice(values, settings)
    paths = np.ascontiguousarray(posterior.depletion.reshape(len(status_error), -1).T * status_error)
    medians: dict[str, Any] = {name: float(np.median(draws)) for name, draws in values.items()}
    large = settings.large_increase * max(history.catch[-RECENT_YEARS:].mean(), settings.current_tac or 0)
    rbc = cautious_rbc(values["rbc"], settings.rbc_quantile, large)
    unheld = float(np.quantile(values["rbc"], settings.rbc_quantile))
    medians |= {"rbc_median": medians["rbc"], "rbc": rbc}
    intervals = intervals_of(values, level)
    intervals["rbc"] = min(intervals["rbc"][0], rbc), max(intervals["rbc"][1], rbc)
    is_below_limit = medians["depletion"] <= settings.limit_depletion

    def tac_for(rbc: float) -> Tac:
        return indicative_tac(settings.limited(rbc), settings, stock, history.catches)

    # No step can turn a larger RBC into a smaller TAC, so the RBC's quantiles give the TAC's.
    least, most = intervals["rbc"]
    tac = tac_for(rbc)
    intervals |= {
        "rbc_limited": (settings.limited(least), settings.limited(most)),
        "tac": (tac_for(least).tonnes, tac_for(most).tonnes),
    }
    future_catch = rbc if settings.projection_catch is None else settings.projection_catch
    biomass = paths * values["k"]
    biomass_fan = fan_of(biomass, level)

    prior = prior_draws(model, 4000, settings.seed)
    fits = diagnostics.index_fits(posterior, level)
    deviations = diagnostics.process_deviations(posterior)
    rho = diagnostics.mohns_rho(posterior, peels or ())
    skills = {name: diagnostics.mase(name, index, peels or ()) for name, index in model.indices.items()}
    mase = {name: skill for name, skill in skills.items() if skill is not None}
    scale_is_default = not (settings.msy_prior or settings.k_prior)
    learning = checks.prior_against_posterior(posterior)
    assumptions = chosen.assumptions
    if scale_is_default and not learning.passed:
        assumptions += (assumed_msy(model.priors),)

    return StateSpaceResult(
        stock=stock,
        settings=settings,
        warnings=(
            *[
                f"The RBC is held to {tonnes(rbc)}, from {tonnes(unheld)}. The data do not give strong "
                f"evidence for more than {settings.large_increase:g} times the recent catch, or the current "
                "TAC. Raise `large_increase` to allow it."
            ]
            * (rbc < unheld),
            *chosen.warnings,
            *indices.warnings,
            *history.warnings,
            *tac.warnings,
        ),
        checks=(
            checks.prior_conflict(posterior, scale_is_default=scale_is_default),
            checks.process_trend(posterior, deviations),
            *(() if peels is None else checks.of_sampling(posterior)),
            up_to_date("index", indices.period[1], history.period[1]),
            *checks.of_advice(tac, rbc, unheld, history.catch, rests_on_prior=not learning.passed),
            learning,
            *checks.of_residuals(fits),
            *checks.of_peels(rho, mase, is_below_limit=is_below_limit),
        ),
        assumptions=assumptions,
        history=history,
        posterior=posterior,
        posterior_draws=values,
        last_b_over_bmsy=paths[-2] / values["peak"],
        rests_on_prior=not learning.passed,
        prior_draws=prior,
        index_fits=fits,
        fan=fan_of(paths, level),
        biomass_fan=biomass_fan,
        projection_fan=fan_of(project(values, future_catch, settings.projection_years, settings.seed), level),
        **medians,
        below_limit=float((values["depletion"] <= settings.limit_depletion).mean()),
        rbc_limited=settings.limited(rbc),
        tac=tac.tonnes,
        tac_steps=tac.steps,
        intervals=intervals,
        projection_catch=future_catch,
        catch_options=catch_options(values, rbc, float(history.catch[-1]), settings),
        q={name: fit.q for name, fit in fits.items()},
        observation_errors={name: fit.error for name, fit in fits.items()},
        biomass=Annual.known(history.biomass_years, biomass_fan.median),
        b_over_bmsy_by_year=Annual.known(history.biomass_years, fan_of(paths / values["peak"], level).median),
        f_over_fmsy_by_year=Annual.known(
            history.years, fan_of(history.catch[:, None] / (biomass[:-1] * values["f_msy"]), level).median
        ),
        deviations=Annual.known(history.years, deviations),
        mohns_rho=rho,
        mase=mase,
        retrospective=peels or (),
        r_hat=None if peels is None else posterior.convergence[0],
        ess=None if peels is None else posterior.convergence[1],
        rebuilding=None if peels is None else _rebuilding(stock, settings, values, history),
        record=track_record("state-space"),
        provisional=peels is None,
    )
