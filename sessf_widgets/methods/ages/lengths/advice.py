"""Tier 3's advice from a fit to lengths, with reference points from the same model and selectivity."""

from dataclasses import dataclass, fields, replace
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.errors import InputError
from sessf_widgets.methods.ages.lengths.biology import Biology
from sessf_widgets.methods.ages.lengths.estimates import Estimates
from sessf_widgets.methods.ages.lengths.model import LN_19
from sessf_widgets.methods.ages.lengths.settings import LengthSettings
from sessf_widgets.methods.ages.tier3_advice import Tier3Advice, advise
from sessf_widgets.methods.ages.tier3_rule import corners_of, rule_of
from sessf_widgets.methods.biology.equilibrium import (
    HIGHEST_F,
    Equilibrium,
    Schedule,
    spr_for,
    steady_recruitment,
)
from sessf_widgets.methods.biology.life_history import LifeHistory, life_history_of
from sessf_widgets.methods.biology.settings import LifeHistorySettings
from sessf_widgets.methods.common.search import crossing
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock

NO_CATCH = "For catch advice, add a yearly table of catch, or set `current_catch`."
_OF_AGES = ("natural_mortality", "growth_k", "linf", "t0", "max_age", "steepness")
_ORDERS = np.arange(10)
_ANGLES = np.linspace(0, np.pi, len(_ORDERS))
_TO_SERIES = np.linalg.inv(np.cos(np.outer(_ORDERS, _ANGLES)))


@dataclass(frozen=True, eq=False, kw_only=True)
class ScheduleByLength(Schedule):
    """Its SPR is the length-based model's, so that F passes a corner just as SPR passes the corner's own."""

    estimates: Estimates
    parameters: Floats
    """By any replicates, and then by the estimates' rows."""

    def _spr(self, f: Floats) -> Floats:
        estimates = self.estimates
        fishing = estimates.trials.fishing(self.parameters)._replace(f_over_m=f / self.mortality[..., 0, 0])
        return estimates.population.spr(fishing, estimates.fecundity, estimates.trials.mortality_multiple)

    def equilibrium(self, f: ArrayLike) -> Equilibrium:
        spr = self._spr(np.asarray(f, dtype=float)).reshape(self.mortality.shape[:-2])
        return (
            super().equilibrium(f)._replace(spr=spr, depletion=spr * steady_recruitment(spr, self.steepness))
        )

    def f_for(self, depletion: ArrayLike) -> Floats:
        """ln SPR is so smooth in ln(Z/M) that a Chebyshev series through a few values stands in for it."""
        mortality = self.mortality[..., 0, 0]
        highest = np.log1p(HIGHEST_F / mortality)
        nodes = mortality * np.expm1(np.multiply.outer((1 - np.cos(_ANGLES)) / 2, highest))
        series = np.moveaxis(np.log(self._spr(nodes)), 0, -1)
        series = series.reshape(*mortality.shape, -1) @ _TO_SERIES
        wanted = np.log(spr_for(depletion, self.steepness)) + 0 * mortality

        def excess(angle: Floats) -> Floats:
            return np.asarray((series * np.cos(angle[..., None] * _ORDERS)).sum(axis=-1) - wanted)

        angle = crossing(excess, np.zeros(wanted.shape), np.full(wanted.shape, np.pi))
        return np.asarray(mortality * np.expm1(highest * (1 - np.cos(angle)) / 2))


def of_advice(settings: LengthSettings) -> tuple[str, ...]:
    """The values of the life history on which the RBC rests, besides those of SPR."""
    is_matched = settings.matches_catch and settings.current_catch is None and not settings.catch_years
    return (
        "natural_mortality",
        *("steepness",) * (settings.rule in ("revised", "f40")),
        *("max_age", "t0") * is_matched,
    )


def _life_by_age(estimates: Estimates, biology: Biology) -> LifeHistory:
    """It gives the age at selection, from which the rule matches catches to samples."""
    half, most = (float(estimates.values[name][0, 0]) for name in ("selection_50", "selection_95"))
    selection: dict[str, Any] = {
        "selection_by": "length",
        "selection_50": half,
        "selection_spread": (most - half) / LN_19,
    }
    return life_history_of(
        LifeHistorySettings(**{name: biology.values[name] for name in _OF_AGES}, **selection)
    )


def _schedule(life: LifeHistory, estimates: Estimates, parameters: Floats, mortality: ArrayLike) -> Schedule:
    shared = {item.name: getattr(life.schedule, item.name) for item in fields(Schedule)}
    shared["mortality"] = np.asarray(mortality)[..., None, None]
    return ScheduleByLength(**shared, estimates=estimates, parameters=parameters)


@dataclass(frozen=True, eq=False)
class LengthAdvice:
    rule: Tier3Advice
    life: LifeHistory
    settings: LengthSettings

    def rbc_at(self, estimates: Estimates) -> Floats:
        """The RBC of other fits, with the rule's corners worked out again. NaN if it has no target."""
        parameters = estimates.fit.parameters
        f_over_m = estimates.trials.fishing(parameters).f_over_m
        mortality = np.broadcast_to(
            self.life.values["natural_mortality"] * estimates.trials.mortality_multiple, f_over_m.shape
        )
        corners = corners_of(_schedule(self.life, estimates, parameters, mortality), self.settings)
        return rule_of(self.settings)(f_over_m * mortality, corners, self.rule.current_catch).rbc

    def interval(self, estimates: Estimates, level: float) -> tuple[float, float]:
        """The RBC at each end of SPR's interval."""
        if level != self.settings.interval_level:
            estimates = replace(estimates, deviate=NormalDist().inv_cdf((1 + level) / 2))
        # Where no F reaches the target, only the cap holds the catch.
        capped = self.settings.cap_multiple * self.rule.current_catch
        ends = [self.rule.rbc, *np.nan_to_num(self.rbc_at(estimates.extremes), nan=capped)]
        return float(min(ends)), float(max(ends))


def advice_from(
    stock: Stock, estimates: Estimates, sampled: int, biology: Biology, settings: LengthSettings
) -> LengthAdvice | str:
    """From the one row of `found`. Where there can be no advice, it gives the reason and the remedy."""
    if stock.lacks(["catch"]) and settings.current_catch is None:
        return NO_CATCH
    mortality = biology.values["natural_mortality"]
    try:
        life = _life_by_age(estimates, biology)
    except InputError:
        return (
            "There is no catch advice, as hardly a fish would live to be caught. Check `linf` and `max_age`."
        )
    life = replace(life, schedule=_schedule(life, estimates, estimates.fit.parameters[0], mortality))
    f = mortality * float(estimates.values["f_over_m"][0, 0])
    try:
        return LengthAdvice(advise(stock, f, sampled, "length sampling", life, settings), life, settings)
    except InputError as error:
        # Selectivity is fitted here, so only the rule can change.
        return f"There is no catch advice. {error}".replace("Lower `selection_50`, or change", "Change")
