"""The robustness set: every strategy again, under each of six things that can go wrong unnoticed.

The sizes are this project's own. A fitted stock is fitted again wherever the change bears on its past.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sessf_widgets.catalogue import labelled
from sessf_widgets.errors import InputError
from sessf_widgets.simulation.closed_loop import experiment_of
from sessf_widgets.simulation.performance import Performance
from sessf_widgets.simulation.running import Runner, gathered
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.simulation.starts import scenario_of
from sessf_widgets.simulation.strategies.kinds import Choice
from sessf_widgets.simulation.strategies.own import Rule
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import span

PRODUCTIVITY, RECRUITMENT, CREEP, POWER, UNREPORTED, REFERENCE = 0.5, 0.7, 0.02, 0.5, 0.25, 0.6
WRONG_YEARS = "Wrong reference years"


@dataclass(frozen=True)
class Case:
    change: str
    """In words. If it could not be run, why."""
    strategies: dict[str, Performance]


def _changes(scenario: Scenario) -> dict[str, tuple[str, dict[str, Any]]]:
    base = scenario.settings
    then = float(np.median(scenario.reference_depletion))
    return {
        "Lower productivity": (
            "Recruitment has half the resilience to a low stock.",
            {"productivity": max(0.05, base.productivity * PRODUCTIVITY)},
        ),
        "Recruitment falls": (
            f"It is {1 - RECRUITMENT:.0%} lower from now on.",
            {"recruitment_change": (1 + base.recruitment_change) * RECRUITMENT - 1},
        ),
        "Catchability rises": (f"By {CREEP:.0%} more each year.", {"creep": min(1, base.creep + CREEP)}),
        "Hyperstable index": (
            "It follows the square root of the stock.",
            {"cpue_power": base.cpue_power * POWER},
        ),
        "Unreported catch": (
            f"A further {UNREPORTED:.0%} is caught from now on.",
            {"unreported": (1 + base.unreported) * (1 + UNREPORTED) - 1},
        ),
        WRONG_YEARS: (
            "",
            {"reference_years": None, "reference_depletion": float(np.clip(then * REFERENCE, 0.02, 1))},
        ),
    }


def _wrong_years(case: Scenario, base: Scenario) -> str:
    then, usual = (float(np.median(performance.reference_depletion)) for performance in (case, base))
    years = f"{span(case.reference_years)}, when" if case.real else "years in which"
    return f"The target is taken from {years} the stock was at {then:.0%} of unfished, not {usual:.0%}."


def robustness(
    stock: Stock | None, scenario: Scenario, choices: list[Choice], rules: Mapping[str, Rule], runner: Runner
) -> dict[str, Case]:
    """The strategies' performance in each case of the robustness set."""
    experiments, words = {}, {}
    for name, (change, changes) in _changes(scenario).items():
        words[name] = change
        try:
            case = scenario_of(stock, scenario.settings.replace(**changes))
            experiments[name] = experiment_of(case, rules, choices)[0]
        except InputError as error:
            words[name] = f"Not run. {labelled(str(error), MseSettings)}"
            continue
        if name == WRONG_YEARS:
            words[name] = _wrong_years(case, scenario)
        if failed := [
            check for check in (case.fit.checks if case.fit else ()) if check.matters and not check.passed
        ]:
            words[name] += f" {failed[0].finding}"
    outcomes = dict(
        zip(
            experiments,
            runner.run(list(experiments.values()), "simulations of the robustness set"),
            strict=True,
        )
    )
    return {
        name: Case(
            change,
            {key: runs.performance for key, runs in gathered(outcomes[name], scenario.settings).items()}
            if name in outcomes
            else {},
        )
        for name, change in words.items()
    }
