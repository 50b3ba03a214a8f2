"""A whole Tier 1 result from a base case and its sensitivities."""

import math
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.refpoints import ReferenceResult
from sessf_widgets.methods.biology.settings import Tier1Settings
from sessf_widgets.methods.biology.synthesis.advice import Advice, advise
from sessf_widgets.methods.biology.synthesis.status import (
    Status,
    cautions,
    convergence,
    depletion_sd,
    status_of,
)
from sessf_widgets.methods.biology.tier1_rule import allowed_f, levels_of, rule_warnings
from sessf_widgets.methods.common.checks import at_most
from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.methods.common.tac_steps import Step, Tac, tac_for
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.stocks.synthesis.report import SynthesisReport
from sessf_widgets.words import quoted, span

_POINTS = ReferenceResult.outputs()
_RATES = ("f_limit", "f_break", "f_target", "f20", "f40", "f48")
_UNIT = "t, or the model's spawning output"


@dataclass(frozen=True)
class Sensitivity:
    year: int
    unfished_biomass: float
    spawning_biomass: float
    depletion: float
    rbc: float | None
    withheld: str
    cautions: tuple[str, ...]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SynthesisResult(Result):
    method = "tier1"
    returned_for = "This is the result for a stock with a Stock Synthesis report."

    stock: Stock
    settings: Tier1Settings
    levels: tuple[float, float, float]
    advice: Advice

    year: int = output(
        "Year", "year", "That of the status and the advice: by default, the first of the forecast."
    )
    unfished_biomass: float = output("Unfished spawning biomass", _UNIT, "The report's virgin value.")
    spawning_biomass: float = output("Spawning biomass", _UNIT, "The report's, in that year.")
    depletion: float = output(
        "Depletion", "share of unfished", "The one over the other, whatever the report's Bratio means."
    )
    risk_below_limit: float | None = output(
        "Chance of being below the limit", "probability", "From the report's standard deviation."
    )
    target_depletion: float = output(
        "Target biomass", "share of unfished", "Where the rule's full rate holds the stock."
    )
    f_limit: float | None = output(*_POINTS["f_limit"])
    f_break: float | None = output(*_POINTS["f_break"])
    f_target: float | None = output(*_POINTS["f_target"])
    f20: float | None = output(*_POINTS["f20"])
    f40: float | None = output(*_POINTS["f40"])
    f48: float | None = output(*_POINTS["f48"])
    msy: float | None = output("MSY", "t", "The report's own maximum sustainable yield, with discards.")
    depletion_at_msy: float | None = output(*_POINTS["depletion_at_msy"])
    f_rbc: float | None = output("F for the RBC", "a year", "What the rule allows, on the most selected age.")
    rbc: float | None = output(
        "RBC", "t", "The recommended biological catch: all that this F kills of the report's numbers at age."
    )
    withheld: str = output("Why there is no RBC", "words", "Empty if there is one.")
    tac: float | None = output(
        "Indicative TAC", "t", "The RBC less the model's discards, and the other steps."
    )
    tac_steps: tuple[Step, ...] = output("Steps to the TAC", "t", "Each change from the RBC to the TAC.")
    intervals: dict[str, tuple[float, float]] = output(
        "Intervals",
        "as each output",
        "From the report's standard deviations. The RBC's moves depletion and every age's numbers together.",
    )
    by_year: Status = output(
        "By year", "various", "Spawning biomass, depletion and thousands of recruits, each with its limits."
    )
    sensitivities: dict[str, Sensitivity] = output(
        "Reports", "various", "Each report's status and RBC under the same rule, the base case first."
    )

    @property
    def report(self) -> SynthesisReport:
        return self.stock.synthesis[0]

    @property
    def is_assessment(self) -> bool:
        return True

    def in_force(self, setting: str) -> Any:
        return {"ramp": self.levels[:2], "advice_year": self.year}.get(setting) or super().in_force(setting)

    def _columns(self) -> dict[str, Any]:
        columns: dict[str, Any] = {"year": self.by_year.years}
        for name in ("spawning_biomass", "depletion", "recruits"):
            columns |= zip((name, f"{name}_lower", f"{name}_upper"), getattr(self.by_year, name), strict=True)
        return columns


def _possible_years(report: SynthesisReport) -> range:
    ahead = len(report.dynamics.numbers) if report.dynamics else report.years[-1] - report.last_year
    return range(report.last_year + bool(ahead), report.last_year + ahead + 1)


def _year(report: SynthesisReport, wanted: int | None) -> int:
    possible = _possible_years(report)
    if wanted and wanted not in possible:
        raise InputError(
            f"`advice_year` cannot be {wanted}: {quoted(report.name)} can give advice for "
            f"{span((possible[0], possible[-1]))}. Choose one of those years.",
            setting="advice_year",
        )
    return wanted or possible[0]


def _sensitivity(report: SynthesisReport, base_year: int, settings: Tier1Settings) -> Sensitivity:
    year = base_year if base_year in _possible_years(report) else _year(report, None)
    advice = advise(report, year, *levels_of(settings), settings.fleet_years)
    spawning = report.spawning.values[year - report.first_year]
    failed = tuple(check.finding for check in (*convergence(report), *advice.checks) if not check.passed)
    failed += (f"It gives nothing for {base_year}, so this is {year}.",) * (year != base_year)
    return Sensitivity(
        year, report.unfished, spawning, spawning / report.unfished, advice.rbc, advice.withheld, failed
    )


def _tac(stock: Stock, advice: Advice, settings: Tier1Settings) -> Tac | None:
    """The discards to expect are the model's at that F, unless they are stated."""
    if advice.rbc is None:
        return None
    if settings.expected_discards is not None:
        return tac_for(advice.rbc, settings, stock)
    discards = max(0.0, advice.rbc - advice.retained)
    if discards < 1e-5 * advice.rbc and stock["discards"].values.any():  # a table has what the model lacks
        return tac_for(advice.rbc, settings, stock)
    tac = tac_for(advice.rbc, settings.replace(expected_discards=discards), stock)
    first, of_discards, *rest = tac.steps
    return replace(tac, steps=(first, replace(of_discards, reason="The model's own, at this F."), *rest))


def _intervals(
    status: Status, advice: Advice, ahead: int, ramp: tuple[float, float]
) -> dict[str, tuple[float, float]]:
    spawning, depletion = status.spawning_biomass.interval(-1), status.depletion.interval(-1)
    if not (spawning and depletion):
        return {}
    quantities = {"spawning_biomass": spawning, "depletion": depletion}
    if advice.model and advice.f_target:
        catch, _ = advice.model.catch(ahead, allowed_f(depletion, advice.f_target, ramp))
        lower, upper = catch * spawning / status.spawning_biomass.value[-1]
        quantities["rbc"] = float(lower), float(upper)
    return quantities


def assess(stock: Stock, settings: Tier1Settings) -> SynthesisResult:
    """The status, RBC and TAC from a stock's Stock Synthesis reports."""
    report, (ramp, target) = stock.synthesis[0], levels_of(settings)
    year = _year(report, settings.advice_year)
    status = status_of(report, year, settings.interval_level)
    advice = advise(report, year, ramp, target, settings.fleet_years)
    tac, marks = _tac(stock, advice, settings), report.benchmarks
    depletion, sd = float(status.depletion.value[-1]), depletion_sd(report)[year - report.first_year]
    levels = [max(ramp[0], 1e-3), ramp[1], target, 0.2, 0.4, 0.48]
    rates = advice.model.f_for(levels) if advice.model else np.full(len(levels), np.nan)
    withheld = f"No RBC is given, because {advice.withheld}." * bool(advice.withheld)
    remedy = "Set the rule in the model's forecast.ss, and take its forecast catch."
    checks = [
        at_most("Reasons to withhold the RBC", bool(withheld), 0, withheld, remedy, matters=False),
        *convergence(report),
        *advice.checks,
        # The model fitted those very catches, so a large rise is no sign of mixed units.
        *(replace(check, matters=False) for check in (tac.checks(advice.rbc or 0) if tac else ())),
    ]
    return SynthesisResult(
        stock=stock,
        settings=settings,
        warnings=(
            *cautions(report, year),
            *advice.warnings,
            *rule_warnings(settings),
            *(tac.warnings if tac else ()),
        ),
        checks=tuple(checks),
        levels=(*ramp, target),
        advice=advice,
        year=year,
        unfished_biomass=report.unfished,
        spawning_biomass=float(status.spawning_biomass.value[-1]),
        depletion=depletion,
        risk_below_limit=NormalDist(depletion, sd).cdf(ramp[0]) if sd else None,
        target_depletion=target,
        **{name: None if math.isnan(f) else float(f) for name, f in zip(_RATES, rates, strict=True)},  # type: ignore[arg-type]
        msy=marks.get("msy"),
        depletion_at_msy=marks["spawning_at_msy"] / report.unfished if "spawning_at_msy" in marks else None,
        f_rbc=advice.f,
        rbc=advice.rbc,
        withheld=withheld,
        tac=tac.tonnes if tac else None,
        tac_steps=tac.steps if tac else (),
        intervals=_intervals(status, advice, year - report.last_year - 1, ramp),
        by_year=status,
        sensitivities={report.name: _sensitivity(report, year, settings) for report in stock.synthesis},
    )
