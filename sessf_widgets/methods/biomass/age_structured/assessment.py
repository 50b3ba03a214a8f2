"""A whole age-structured assessment of one stock, with Tier 1 advice."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.equilibrium import HIGHEST_F
from sessf_widgets.methods.biology.generation import generation_from
from sessf_widgets.methods.biology.life_history import BiologyResult
from sessf_widgets.methods.biology.refpoints import unreachable
from sessf_widgets.methods.biology.tier1 import ASSUMED_DEPLETION, Tier1Result
from sessf_widgets.methods.biology.tier1_rule import levels_of, rule_warnings, tier1_rule
from sessf_widgets.methods.biomass.age_structured.biology import biology_of
from sessf_widgets.methods.biomass.age_structured.estimate import (
    Doubt,
    Estimate,
    Profile,
    doubt_of,
    from_indices,
    from_status,
)
from sessf_widgets.methods.biomass.age_structured.fitting import Likelihood
from sessf_widgets.methods.biomass.age_structured.model import AgeModel, Trajectory
from sessf_widgets.methods.biomass.age_structured.settings import AgeStructuredSettings
from sessf_widgets.methods.biomass.surplus.fitting import IndexFit
from sessf_widgets.methods.biomass.surplus.history import History, history_of
from sessf_widgets.methods.biomass.surplus.indices import indices_of
from sessf_widgets.methods.biomass.surplus.summary import Fan, Intervals, fan_of, intervals_of
from sessf_widgets.methods.biomass.track_record import RECORD, TrackRecord, track_record
from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.methods.common.rebuilding import REBUILDING, Rebuilding, rebuilding
from sessf_widgets.methods.common.result import output
from sessf_widgets.methods.common.tac_steps import Step, indicative_tac
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import year_list

_TIER1 = Tier1Result.outputs()
TOWARDS_MSY = np.geomspace(0.2, 12, 40)
"""Multiples of the target F, among which each draw's F_MSY is sought."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AgeStructuredResult(BiologyResult):
    method = "age-structured"

    stock: Stock
    settings: AgeStructuredSettings
    history: History
    levels: tuple[float, float, float]
    path: Trajectory
    fan: Fan
    index_fits: dict[str, IndexFit]
    draws: dict[str, Floats]
    """Each draw's natural mortality and steepness, and its outputs that have intervals."""

    basis: str = output(
        "Basis", "words", "What sets its size: the indices, a final biomass or a final depletion."
    )
    unfished_biomass: float = output(
        "Unfished spawning biomass", "t", "B₀. Of females alone, if the sexes differ."
    )
    log_r0: float = output("ln R₀", "log of fish", "The unfished number of recruits at age 0.")
    depletion: float = output("Depletion", "share of unfished", "The spawning biomass after the last catch.")
    biomass: float = output("Biomass", "t", "That open to the gear, in the middle of the next year.")
    msy: float = output(*_TIER1["msy"])
    depletion_at_msy: float = output(*_TIER1["depletion_at_msy"])
    b_over_bmsy: float = output("B/B_MSY", "ratio", "The spawning biomass over that at MSY.")
    target_depletion: float = output(*_TIER1["target_depletion"])
    f_target: float = output("F at the target", "a year", "The fishing mortality that holds the stock there.")
    f_rbc: float = output(*_TIER1["f_rbc"])
    rbc: float = output(*_TIER1["rbc"])
    tac: float = output(*_TIER1["tac"])
    tac_steps: tuple[Step, ...] = output(*_TIER1["tac_steps"])
    nll: float | None = output(
        "−log L", "log units", "The negative log-likelihood of the indices, if fitted."
    )
    q: dict[str, float] = output("Catchability, q", "index a tonne", "Of each index.")
    sigma: dict[str, float] = output(
        "Index error, σ", "log units", "The standard deviation of its residuals."
    )
    intervals: Intervals = output(
        "Intervals", "as each output", "From doubt about M, steepness and the data. Recruitment never varies."
    )
    rebuilding: Rebuilding | None = output(*REBUILDING)
    record: TrackRecord | None = output(*RECORD)
    profile: Profile = output("Profile", "log units", "The rise in −log L at other unfished biomasses.")
    spawning_biomass: Annual = output("Spawning biomass", "t", "As each year starts.")

    def in_force(self, setting: str) -> Any:
        own = {
            "ramp": self.levels[:2],
            "final_depletion": round(self.depletion, 2),
            "final_biomass": self.biomass,
        }
        return own.get(setting) or super().in_force(setting)

    def _columns(self) -> dict[str, Any]:
        return self.history.columns() | {
            "spawning_biomass": self.spawning_biomass.values,
            "depletion": self.path.depletion,
            "depletion_lower": self.fan.lower,
            "depletion_upper": self.fan.upper,
            "biomass": self.path.biomass,
            "harvest_rate": np.append(self.path.harvest_rate, np.nan),
        }


def _estimate(
    stock: Stock, history: History, model: AgeModel, doubt: Doubt, settings: AgeStructuredSettings
) -> tuple[str, Estimate, tuple[str, ...]]:
    """Its basis, and any warnings."""
    if stock.indices and not settings.states_status:
        indices = indices_of(
            stock,
            history,
            settings,
            count_discards=settings.discards_in_cpue,
            last_year=history.period[1] + 1,
        )
        likelihood = Likelihood(history, indices, settings.least_error)
        return "indices", from_indices(model, doubt, likelihood), indices.warnings
    quantity = "biomass" if settings.final_biomass else "depletion"
    final = settings.final_biomass or settings.final_depletion or ASSUMED_DEPLETION
    warnings = (f"The stated final {quantity} sets the stock's size, so the index is not used.",) * bool(
        stock.indices
    )
    if not settings.states_status:
        warnings = (
            f"There is no index, so a final depletion of {final:g} is assumed. Set `final_depletion` or "
            "`final_biomass`.",
        )
    return (
        f"final {quantity}",
        from_status(model, doubt, history.catch, quantity, final, settings.final_cv),
        warnings,
    )


def _harvest_is_possible(history: History, path: Trajectory, most: float) -> Check:
    rates = path.harvest_rate
    years = history.years[rates >= min(rates.max(), 0.999 * most)]
    return at_most(
        "Highest harvest rate",
        min(rates.max(), 1e6),
        0.999 * most,
        f"The stock is too small for the catch of {year_list(years)}, which reaches the cap on the harvest "
        "rate.",
        "Check that catch, the selectivity and the final status or the index.",
    )


def compute(stock: Stock, settings: AgeStructuredSettings) -> AgeStructuredResult:
    """Stock size, depletion and Tier 1 advice, from a catch history and a life history.

    Recruitment follows Beverton and Holt's curve without deviations. A final biomass or depletion sets the
    stock's size, as in a stock reduction analysis. Otherwise it is fitted to the indices, as in an
    age-structured production model.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.8.

    Haddon. datalowSA, an R package: its age-structured production model.

    Examples
    --------
    >>> result = sessf.age_structured("gemfish-west", species="flathead", final_depletion=0.3)
    >>> round(result.depletion, 3), round(result.f_rbc / result.f_target, 3)
    (0.3, 0.5)
    """
    history, life, (ramp, target) = history_of(stock, settings), biology_of(settings), levels_of(settings)
    is_lagged = bool(settings.at_age) or life.values["spawning"] == "end"
    model = AgeModel(life.schedule, is_lagged, settings.max_harvest_rate, settings.initial_depletion)
    f_target = float(life.schedule.f_for(target))
    for name, level, f in (
        ("target_depletion", target, f_target),
        ("initial_depletion", settings.initial_depletion, model.initial_f),
    ):
        if math.isnan(f):
            raise InputError(
                f"{unreachable(life, level)} Raise `{name}`, or lower `selection_50`.", setting=name
            )

    doubt = doubt_of(model, settings)
    basis, estimated, of_basis = _estimate(stock, history, model, doubt, settings)
    path, paths = (
        model.run(estimated.unfished, history.catch),
        doubt.model.run(estimated.draws, history.catch),
    )
    f_rbc, rbc = map(float, tier1_rule(path.depletion[-1], path.biomass[-1], f_target, ramp))
    targets = np.nan_to_num(doubt.model.schedule.f_for(target), nan=HIGHEST_F)
    steady = doubt.model.schedule.equilibrium(np.minimum(np.outer(TOWARDS_MSY, targets), HIGHEST_F))
    peaks = steady.catch.argmax(axis=0), np.arange(settings.draws)
    draws = {
        "msy": steady.catch[peaks] * estimated.draws,
        "b_over_bmsy": paths.depletion[-1] / np.maximum(steady.depletion[peaks], 1e-3),
        "unfished_biomass": estimated.draws,
        "depletion": paths.depletion[-1],
        "biomass": paths.biomass[-1],
        "rbc": tier1_rule(paths.depletion[-1], paths.biomass[-1], targets, ramp)[1],
    }
    tac = indicative_tac(rbc, settings, stock, history.catches)
    at_msy = life.schedule.equilibrium(life.schedule.f_msy())

    # The best fit can be below the limit while most draws are not, and those would say that all is well.
    is_low, low_draws = path.depletion[-1] <= ramp[0], paths.depletion[-1] <= ramp[0]
    projected = low_draws | (not is_low or low_draws.mean() >= 0.5)

    def project(catch: float, years: int) -> Floats:
        return doubt.model.run(estimated.draws, np.full(years, float(catch)), paths).depletion[:, projected]

    recovery = None
    if (settings.rebuild_year or is_low) and projected.any():
        ample, now = 2 * float(at_msy.catch) * estimated.unfished, history.period[1] + 1
        recovery = rebuilding(project, now, target, generation_from(life), ample, settings)
        recovery = replace(recovery, share_of_draws=float(projected.mean()))
    starts_unfished = not settings.has("initial_depletion")
    assumed_status = basis != "indices" and not settings.states_status
    return AgeStructuredResult(
        stock=stock,
        settings=settings,
        warnings=(
            *of_basis,
            *life.warnings,
            *history.late_start("set `initial_depletion`") * starts_unfished,
            *rule_warnings(settings),
            *history.warnings,
            *tac.warnings,
        ),
        checks=(
            *estimated.checks,
            _harvest_is_possible(history, path, settings.max_harvest_rate),
            *tac.checks(rbc),
        ),
        assumptions=(
            *[f"a final depletion of {ASSUMED_DEPLETION:g}"] * assumed_status,
            *life.assumptions(),
            *history.unfished_start() * starts_unfished,
        ),
        life=life,
        history=history,
        levels=(*ramp, target),
        path=path,
        fan=fan_of(paths.depletion, settings.interval_level),
        index_fits=estimated.fits,
        draws=draws
        | {
            "natural_mortality": life.values["natural_mortality"] * doubt.mortality_multiples,
            "steepness": np.asarray(doubt.model.schedule.steepness),
        },
        basis=basis,
        unfished_biomass=estimated.unfished,
        log_r0=math.log(1000 * estimated.unfished * model.recruits),
        depletion=float(path.depletion[-1]),
        biomass=float(path.biomass[-1]),
        msy=float(at_msy.catch) * estimated.unfished,
        depletion_at_msy=float(at_msy.depletion),
        b_over_bmsy=float(path.depletion[-1] / max(float(at_msy.depletion), 1e-3)),
        target_depletion=target,
        f_target=f_target,
        f_rbc=f_rbc,
        rbc=rbc,
        tac=tac.tonnes,
        tac_steps=tac.steps,
        nll=estimated.nll,
        q={name: fit.q for name, fit in estimated.fits.items()},
        sigma={name: fit.sigma for name, fit in estimated.fits.items()},
        intervals=intervals_of(draws, settings.interval_level),
        rebuilding=recovery,
        record=track_record("age-structured") if estimated.fits else None,
        profile=estimated.profile,
        spawning_biomass=Annual.known(history.biomass_years, estimated.unfished * path.depletion),
    )
