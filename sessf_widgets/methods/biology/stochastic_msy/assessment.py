"""Harvest rates at a target SPR, and the maximum constant yield, for one parameter set or across a grid."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.stochastic_msy.fishery import MAX_HARVEST_RATE, Fishery, Steady
from sessf_widgets.methods.biology.stochastic_msy.grid import parameter_sets
from sessf_widgets.methods.biology.stochastic_msy.projections import HIGHEST, Projections
from sessf_widgets.methods.biology.stochastic_msy.settings import (
    StochasticMsySettings,
    parse_fleets,
)
from sessf_widgets.methods.common.checks import at_least, at_most
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing, percent

MOST_WORK = 2 * 10**9
"""Runs × years × ages."""
FEWEST_RUNS = 50
"""For each set of a grid, which share the runs among them."""


@dataclass(frozen=True, eq=False)
class Member:
    """One parameter set."""

    settings: StochasticMsySettings
    projections: Projections
    at_msy: Steady
    critical_catches: Floats
    """Tonnes, by run."""

    @property
    def msy(self) -> float:
        return float(self.at_msy.catch[0]) * self.settings.unfished_biomass


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StochasticMsyResult(Result):
    """Across a grid, each deterministic figure is the weighted median of the sets."""

    method = "stochastic-msy"
    reads_data = False

    settings: StochasticMsySettings
    members: tuple[Member, ...]
    weights: Floats
    critical_catches: Floats
    risks: Floats
    """Each run's largest safe catch, in order, and the risk at each."""
    final_depletion: Floats
    is_example: bool

    mcy: float = output(
        "Maximum constant yield", "t", "The largest constant catch whose risk is within the level."
    )
    depletion_at_mcy: float = output(
        "Depletion at that yield", "share of unfished", "The mean spawning biomass as the runs end."
    )
    msy: float = output(
        "Deterministic MSY", "t", "The maximum sustainable yield with steady recruitment and this allocation."
    )
    depletion_at_msy: float = output(
        "Depletion at MSY", "share of unfished", "The spawning biomass that goes with it."
    )
    risk_at_msy: float = output(
        "Risk at MSY", "probability", "The chance of failing if that catch were held constant."
    )
    harvest_rates: dict[str, float] = output(
        "Harvest rate", "a season", "Each fleet's ξ at the target SPR. There are none if it is unreachable."
    )
    mean_harvest_rate: float | None = output(
        "Mean harvest rate", "a year", "The share caught at the target SPR, averaged over the chosen ages."
    )
    harvest_rate_ratio: float | None = output(
        "Current rate ÷ that rate", "ratio", "Above 1, fishing is harder than the target SPR allows."
    )
    spr_yield: float | None = output("Yield at the target SPR", "t", "The steady catch at those rates.")
    sets: int = output("Parameter sets", "count", "How many the grid has.")
    ranges: dict[str, tuple[float, float]] = output(
        "Ranges", "as above", "Across a grid, the 5th and 95th percentiles of its sets."
    )

    @property
    def bearable(self) -> Floats:
        """Another name for `critical_catches`."""
        return self.critical_catches

    def _columns(self) -> dict[str, Any]:
        return {"catch": self.critical_catches, "risk": self.risks}


@lru_cache(maxsize=8)
def _members(settings: StochasticMsySettings) -> tuple[tuple[Member, ...], Floats]:
    sets = parameter_sets(settings)
    runs = max(FEWEST_RUNS, -(-settings.runs // len(sets)))
    if (work := len(sets) * runs * settings.years * (settings.max_age + 1)) > MOST_WORK:
        raise InputError(
            f"That is {work / MOST_WORK:,.1f} times the limit of {MOST_WORK:,} runs × years × ages. Lower "
            "`runs` or `years`.",
            setting="runs",
        )
    streams = (
        np.random.SeedSequence(settings.seed)
        .generate_state(len(sets) * runs, np.uint64)
        .reshape(len(sets), runs)
    )
    members = []
    for (each, _), own in zip(sets, streams, strict=True):
        projections = Projections(fishery := Fishery.of(each), each.sigma_r, each.years, own)
        at_msy = fishery.at_msy()
        critical_catches = (
            projections.critical_catches(each.limit_depletion, float(at_msy.catch[0])) * each.unfished_biomass
        )
        members.append(Member(each, projections, at_msy, critical_catches))
    return tuple(members), np.array([weight for _, weight in sets])


def _quantiles(values: Floats | list[float], weights: Floats, levels: list[float]) -> list[float]:
    return list(map(float, np.quantile(values, levels, weights=weights, method="inverted_cdf")))


def compute(stock: Stock | None, settings: StochasticMsySettings) -> StochasticMsyResult:
    """Fleet harvest rates at a target SPR, and the maximum constant yield beside the deterministic MSY.

    The maximum constant yield is the largest fixed catch that keeps the risk of being below the limit within
    `risk`, under log-normal recruitment.

    References
    ----------
    Hillary, Preece and Davies (2011). Reference point estimation for southern bluefin tuna. CCSBT-
    ESC/1107/14. §2 and §3.

    Examples
    --------
    >>> result = sessf.stochastic_msy(sigma_r=0.6, seed=1)
    >>> result.mcy < result.msy, result.standing
    (True, 'illustrative')
    """
    # The runs do not depend on these four, so their sliders reuse them.
    members, weights = _members(
        settings.replace(risk=0.5, spr=0.5, rate_ages=(0, 1), current_harvest_rate=None)
    )
    catches, shares = (
        np.concatenate([m.critical_catches for m in members]),
        np.repeat(weights, len(members[0].critical_catches)),
    )
    order, shares = catches.argsort(), shares / shares.sum()
    (mcy,) = _quantiles(catches, shares, [settings.risk])
    final = np.concatenate(
        [
            m.projections.run(np.full(len(m.critical_catches), mcy / m.settings.unfished_biomass))[0]
            for m in members
        ]
    )

    values = {
        "msy": [member.msy for member in members],
        "depletion_at_msy": [float(member.at_msy.depletion[0]) for member in members],
        "mcy": [float(np.quantile(member.critical_catches, settings.risk)) for member in members],
    }
    first, last = settings.rate_ages
    if first > settings.max_age:
        raise InputError(
            f"`rate_ages` start beyond the oldest age, {settings.max_age}. Lower them.", setting="rate_ages"
        )
    at_spr = [member.projections.fishery.at_spr(np.array([settings.spr])) for member in members]
    warnings, rates = [], {}
    if all(points.is_possible[0] for points in at_spr):
        values["mean_harvest_rate"] = [float(points.at_age[0, first : last + 1].mean()) for points in at_spr]
        current = [m.settings.current_harvest_rate for m in members]
        if None in current:  # the grid has no column of them
            current = [settings.current_harvest_rate] * len(members)
        if None not in current and min(values["mean_harvest_rate"]) > 0:
            values["harvest_rate_ratio"] = (np.array(current) / values["mean_harvest_rate"]).tolist()
        values["spr_yield"] = [
            float(points.catch[0]) * m.settings.unfished_biomass
            for points, m in zip(at_spr, members, strict=True)
        ]
        for i, fleet in enumerate(parse_fleets(settings.fleets)):
            (rates[fleet.name],) = _quantiles([points.rates[0, i] for points in at_spr], weights, [0.5])
    else:
        warnings.append(
            f"An SPR of {percent(settings.spr)} is unreachable with this allocation: even taking "
            f"{percent(MAX_HARVEST_RATE)} of the fish that the fleets select leaves more. Raise `spr`, or "
            "change `allocation`."
        )
    summary = {name: _quantiles(each, weights, [0.5, 0.05, 0.95]) for name, each in values.items()}
    medians = {name: quantiles[0] for name, quantiles in summary.items()}

    checks = (
        at_least(
            "Constant yield as a share of MSY",
            mcy / medians["msy"],
            0.002,
            "That risk level is unreachable: the stock falls below the limit more often even unfished.",
            "Raise `risk`, or lower `limit_depletion`.",
        ),
        at_most(
            "Constant yield as a share of the search's bound",
            mcy / (HIGHEST * medians["msy"]),
            0.99,
            "The runs are too short for the stock to settle, so the yield is at the search's bound.",
            "Raise `years`.",
        ),
        at_least(
            "Runs beyond the risk level",
            len(catches) * min(settings.risk, 1 - settings.risk),
            10,
            "Under ten runs lie beyond that risk level, so the yield is rough.",
            "Raise `runs`.",
            matters=False,
        ),
    )
    assumed = [
        f"`{name}`"
        for name in ("mortality_at_age", "weight_at_age", "maturity_at_age", "fleets", "unfished_biomass")
        if not settings.has(name)
    ]
    if assumed:
        warnings.append(
            f"These are from an illustrative tuna-like example, and from no assessment: {listing(assumed)}."
        )

    return StochasticMsyResult(
        stock=stock,
        settings=settings,
        warnings=tuple(warnings),
        checks=checks,
        assumptions=("values from a tuna-like example",) * bool(assumed),
        members=members,
        weights=weights,
        critical_catches=catches[order],
        risks=shares[order].cumsum(),
        final_depletion=final,
        is_example=bool(assumed),
        mcy=mcy,
        depletion_at_mcy=float(final @ shares),
        msy=medians["msy"],
        depletion_at_msy=medians["depletion_at_msy"],
        risk_at_msy=min(1.0, float(shares[catches < medians["msy"]].sum())),
        harvest_rates=rates,
        mean_harvest_rate=medians.get("mean_harvest_rate"),
        harvest_rate_ratio=medians.get("harvest_rate_ratio"),
        spr_yield=medians.get("spr_yield"),
        sets=len(members),
        ranges={name: (low, high) for name, (_, low, high) in summary.items() if len(members) > 1},
    )
