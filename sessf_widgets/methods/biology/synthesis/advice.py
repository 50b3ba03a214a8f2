"""The Tier 1 rule, applied to one report's numbers at age."""

import math
from dataclasses import dataclass, field

import numpy as np

from sessf_widgets.methods.biology.synthesis.model import ReportModel
from sessf_widgets.methods.biology.tier1_rule import allowed_f
from sessf_widgets.methods.common.checks import Check, at_most
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.synthesis.report import SynthesisReport
from sessf_widgets.words import counted, percent, span, tonnes

EXACT = 0.01
"""How nearly we must match the report's own forecast, which follows from the same numbers."""
NEAR = 0.1
"""The same for its equilibrium catch, whose selectivity and fleet shares can be those of other years."""


@dataclass(frozen=True, eq=False)
class Advice:
    withheld: str = ""
    """Why there is none, as a clause."""
    model: ReportModel | None = None
    f_target: float | None = None
    f: float | None = None
    rbc: float | None = None
    retained: float = 0
    checks: list[Check] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def advise(
    report: SynthesisReport, year: int, ramp: tuple[float, float], target: float, fleet_years: int
) -> Advice:
    """The Tier 1 RBC in tonnes for that year. `ramp` and `target` are shares of unfished spawning biomass."""
    if not (dynamics := report.dynamics):
        return Advice(report.beyond_us)
    rates = np.array([fleet.f for fleet in dynamics.fleets])
    past = report.last_year - report.first_year + 1
    if not len(fished := np.flatnonzero(rates[:, :past].any(axis=0))[-fleet_years:]):
        return Advice("the model has no fishing, from which to share F among its fleets")
    model, ahead = ReportModel.of(dynamics, rates[:, fished].mean(axis=1)), year - report.last_year - 1
    checks = _reproduction(report, ReportModel.of(dynamics, rates[:, past + ahead]), ahead)
    if not all(check.passed for check in checks):
        return Advice("our calculation does not reproduce the model's own forecast", checks=checks)
    if math.isnan(f_target := float(model.f_for(target))):
        return Advice(
            f"no rate of fishing by these fleets holds the stock at {percent(target)}", checks=checks
        )
    f = float(allowed_f(report.spawning.values[past + ahead] / report.unfished, f_target, ramp))
    rbc, retained = map(float, model.catch(ahead, f))
    warnings = _warnings(report, ahead, report.first_year + int(fished[-1]), rates[:, fished].sum(axis=1))
    return Advice("", model, f_target, f, rbc, retained, checks + _benchmark(report, model), warnings)


def _difference(name: str, ours: float, theirs: float, threshold: float, remedy: str) -> Check:
    return at_most(
        f"Our difference from the report's {name}",
        abs(ours - theirs) / max(theirs, ours, 1e-300),
        threshold,
        f"We make the report's {name} {ours:,.6g}, where it has {theirs:,.6g}.",
        remedy,
        matters=False,
    )


def _reproduction(report: SynthesisReport, own: ReportModel, ahead: int) -> list[Check]:
    """Under the model's own forecast F, we must get its spawning biomass and its catch."""
    at, remedy = report.last_year - report.first_year + 1 + ahead, "The model has a feature that we lack."
    theirs, whole = report.spawning.values[at], own.spawning(ahead, own.f)
    ours = min(whole, whole * own.dynamics.female_share, key=lambda value: abs(value - theirs))
    checks = [_difference("spawning biomass", ours, theirs, EXACT, remedy)]
    if report.killed[at] > 1e-3:
        checks.append(
            _difference("forecast catch", float(own.catch(ahead, own.f)[0]), report.killed[at], EXACT, remedy)
        )
    return checks


def _benchmark(report: SynthesisReport, model: ReportModel) -> list[Check]:
    marks = report.benchmarks
    if not {"unfished", "spawning_at_target", "catch_at_target"} <= marks.keys():
        return []
    if math.isnan(f := float(model.f_for(marks["spawning_at_target"] / marks["unfished"]))):
        return []
    remedy = (
        "Its benchmarks may use the biology, selectivity or fleet shares of other years than its forecast, "
        "so our target F differs from its own. Try other `fleet_years`."
    )
    return [
        _difference(
            "catch at its target", float(model.equilibrium(f)[1]), marks["catch_at_target"], NEAR, remedy
        )
    ]


def _warnings(report: SynthesisReport, ahead: int, last_fished: int, rates: Floats) -> list[str]:
    assert report.dynamics
    warnings, past = [], report.last_year - report.first_year + 1
    if last_fished < report.last_year:
        warnings.append(f"Nothing was caught after {last_fished}, so the fleets share F as they did then.")
    if ahead:
        between = tonnes(sum(report.killed[past : past + ahead]))
        years = span((report.last_year + 1, report.last_year + ahead))
        warnings.append(
            f"The advice takes the model's own forecast catch of {between} to be caught in {years}."
        )
    if report.dynamics.spawning_time:
        warnings.append(
            "Fish spawn during the year, so the depletion allows for the model's own forecast catch."
        )
    fleets = zip(report.dynamics.fleets, rates > 0, strict=True)
    if bycatch := sum(
        fishes and max(map(max, fleet.retained_weight)) < 1e-3 * max(map(max, fleet.killed_weight))
        for fleet, fishes in fleets
    ):
        warnings.append(
            f"The F of {counted(bycatch, 'fleet')} with discards alone is scaled like the rest, though a TAC "
            "would not limit it."
        )
    return warnings
