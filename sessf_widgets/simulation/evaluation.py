"""A management strategy evaluation: every strategy on the same runs of one scenario."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import adviser
from sessf_widgets.methods.biology.life_history import BiologyResult
from sessf_widgets.methods.biomass.surplus.summary import Intervals, intervals_of
from sessf_widgets.methods.common.checks import Check, at_least, at_most
from sessf_widgets.methods.common.result import output
from sessf_widgets.simulation.closed_loop import experiment_of
from sessf_widgets.simulation.performance import MAX_UNCAUGHT, SHARE, Paths, Performance
from sessf_widgets.simulation.record import real_advice, real_outcome
from sessf_widgets.simulation.robustness import Case, robustness
from sessf_widgets.simulation.running import Outcomes, Runner, Runs, gathered
from sessf_widgets.simulation.scenario import DEFAULT_TARGET, Scenario
from sessf_widgets.simulation.settings import WITHOUT_A_STOCK, MseSettings
from sessf_widgets.simulation.starts import scenario_of
from sessf_widgets.simulation.strategies.kinds import KINDS, Choice, parse_choice
from sessf_widgets.simulation.strategies.own import Procedure, Rule
from sessf_widgets.simulation.strategies.planning import obstacle, without_real_data
from sessf_widgets.simulation.trade_offs import beaten
from sessf_widgets.simulation.tuning import COARSE, FINE, Tuning, target_caution, to_tune, tune
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import as_key, called, listing, percent, quoted, tonnes

MAX_WORK = 500_000_000
"""Simulation-years over all strategies, each weighted by its cost."""
QUICK_WORK = 5_000_000
"""What takes a few seconds."""
OWN_COST = 10
FIRST_LOOK_RUNS, FIRST_LOOK_COST = 100, 10
"""The most runs in a provisional result, and the most that one of its strategies may cost."""
YARDSTICKS = ("constant-catch", "no-catch")
"""The default strategies of a stock that can run no rule."""
DEPLETABLE = "Depletion at the maximum harvest rate"


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MseResult(BiologyResult):
    method = "mse"

    settings: MseSettings
    scenario: Scenario
    titles: dict[str, str]
    paths: dict[str, Paths]
    """Each strategy's years, for the first 2,000 runs at most."""

    strategies: dict[str, Performance] = output("Strategies", "various", "Each one's performance, by name.")
    unavailable: dict[str, str] = output(
        "Not available", "names", "Those of them that the stock cannot run, and why. None is recommended."
    )
    simulations: int = output(
        "Simulations", "count", "Runs of each strategy, all on the same random numbers."
    )
    years: int = output("Years", "count", "How long each ran.")
    start_from: str = output("Start", "name", "Whether the past is fitted, a catch history alone, or steady.")
    start_depletion: float = output(
        "Starting depletion", SHARE, "The spawning biomass as the strategies start. In a fit, the median."
    )
    start_tac: float = output(
        "Starting TAC", "t", "As given or agreed, or else Tier 4's advice, or the last catch."
    )
    unfished_biomass: float = output(
        "Unfished spawning biomass", "t", "As given, from the preset, or fitted."
    )
    reference_depletion: float = output(
        "Depletion in the reference years", SHARE, "What it truly was in the years that Tier 4 aims for."
    )

    cpue_cv: float = output("Error of CPUE", "log units", "As given, or else the middle run's in a fit.")
    cpue_memory: float = output("Its autocorrelation", "ratio", "Likewise.")
    intervals: Intervals = output("Intervals", "as each output", "In a fit, the spread of its draws.")
    tuning: Tuning | None = output(
        "Tuning", "various", "The tuned value, with each trial and its confirmation."
    )
    robustness: dict[str, Case] = output("Robustness", "various", "Each case of the set, if it was run.")

    def in_force(self, setting: str) -> Any:
        chosen = {
            "start_depletion": round(self.start_depletion, 2),
            "reference_depletion": round(self.reference_depletion, 2),
            "unfished_biomass": self.unfished_biomass,
            "target_depletion": DEFAULT_TARGET,
            "assumed_mortality": self.life.values["natural_mortality"],
            "assumed_steepness": self.life.values["steepness"],
            "old_length_cv": self.life.values["length_cv"],
            "data_lag": self.scenario.lag,
            "recruitment_memory": self.settings.recruitment_memory or 0,
        }
        if setting in WITHOUT_A_STOCK:  # each strategy has the stock's agreed one, so show the first's
            agreed = self.scenario.real.stock.agreed if self.scenario.real else {}
            own = [
                choice.settings(self.scenario.shared, agreed)
                for choice in self.settings.choices
                if setting in choice.kind.options
            ]
            return getattr(own[0], setting) if own else WITHOUT_A_STOCK[setting]
        return chosen[setting] if setting in chosen else super().in_force(setting)

    def _unused(self) -> dict[str, str]:
        settings = self.settings
        of_fit = (
            {}
            if self.scenario.fit
            else dict.fromkeys(("mortality_cv", "steepness_sd", "interval_level"), "without a fit")
        )
        if len(self.strategies) > len(settings.choices) + bool(self.tuning):
            return of_fit  # a user's rule can read any data
        reads_ages = any(choice.kind.implementation == "age_based:Tier3" for choice in settings.choices)
        unread = ("survey_cv", *("sample_size", "ageing_cv") * (not reads_ages))
        return of_fit | dict.fromkeys(unread, "by these strategies")

    def _columns(self) -> dict[str, Any]:
        rows = [vars(performance) for performance in self.strategies.values()]
        measures = [name for name, value in rows[0].items() if not isinstance(value, dict | tuple)]
        return {
            "strategy": list(self.strategies),
            **{name: [row[name] for row in rows] for name in measures},
        }


def check_work(settings: MseSettings, rules: Mapping[str, Rule]) -> None:
    """Refuse an evaluation that has nothing to do, a rule that cannot be used, or too much work."""
    if not (settings.strategy or rules):
        raise InputError("There is nothing to evaluate. Choose a `strategy`.", setting="strategy")
    for name, rule in rules.items():
        if name in settings.strategy or not (
            isinstance(name, str) and (callable(rule) or isinstance(rule, Procedure))
        ):
            raise InputError(
                f"The rule {quoted(name)} must be a function or a Procedure, with a name of its own."
            )
    cost = sum(choice.kind.cost for choice in settings.choices) + OWN_COST * len(rules)
    cost *= 7 if settings.robustness else 1
    cost += (COARSE + FINE + 2) * to_tune(settings)[0].kind.cost if settings.tune else 0
    if (work := cost * settings.years * settings.simulations) > MAX_WORK:
        raise InputError(
            f"This is {work / MAX_WORK:.2g} times the most that one evaluation may do. Lower `simulations` "
            f"to {MAX_WORK // (cost * settings.years):,}, or drop years or strategies.",
            setting="simulations",
        )


def compute(
    stock: Stock | None,
    settings: MseSettings,
    *,
    rules: Mapping[str, Rule] | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
) -> MseResult:
    """Management strategy evaluation: harvest strategies compared by closed-loop simulation.

    An age-structured operating model stands for the true stock. Given a stock with catches and an index, it
    is fitted to them, and each strategy starts from the stock's real data and agreed settings. Each year a
    strategy sees noisy data and sets a TAC, which is then caught. All meet the same random numbers.
    The result gives each one's risk, depletion, catch and catch variability, with Monte Carlo errors.

    Parameters
    ----------
    rules : mapping of str to function or Procedure, optional
        Harvest control rules of your own, by name. A function is given one run's `Data`, and returns next
        year's TAC in tonnes. Where it raises or gives no usable number, the last TAC is held and counted.
    jobs : int, optional
        The most processes to use, from 1 to 64. If not given, one. Others start only if over 3 s of work is
        left, and they do not change the answer.
    scheduler : str, optional
        The address of a Dask scheduler to do the work, such as 'tcp://HOST:8786'.

    References
    ----------
    Wayte, S.E. (ed.) (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA.
    Section 11 gives the operating model, and sections 7.3.3 and 8.3.4 the performance measures.

    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §6.8 gives the measures of the first five years.

    Examples
    --------
    Zhou et al. (2013), Table 6-14, hold flathead near 34% of unfished with the gradient rule:

    >>> result = sessf.mse(
    ...     species="flathead-2013", strategy="gradient", start_depletion=0.3248, start_tac=2350
    ... )
    >>> round(result.strategies["gradient"].mean_final_depletion, 2)
    0.34

    A rule of your own is a function of the data:

    >>> rules = {"hold": lambda data: data.tac}
    >>> result = sessf.mse(species="flathead-2013", strategy="tier4", rules=rules, simulations=20)
    >>> list(result.strategies)
    ['tier4', 'hold']
    """
    rules, runner = rules or {}, Runner(jobs, scheduler)
    check_work(settings, rules)
    settings = _with_default_strategies(stock, settings)
    scenario = scenario_of(stock, settings)
    tuning = tune(scenario, runner) if settings.tune else None
    choices = [*settings.choices, *([parse_choice(tuning.strategy)] if tuning else [])]
    experiment, of_plans = experiment_of(scenario, rules, choices)
    result = partial(result_of, stock, scenario, choices, of_plans, tuning)
    (outcomes,) = runner.run([experiment], so_far=result)
    return result(
        outcomes, robustness(stock, scenario, choices, rules, runner) if settings.robustness else {}
    )


def first_look(stock: Stock | None, settings: MseSettings) -> MseResult | None:
    """A provisional result from a short fit and a few runs, for a page to show while the full fit is made.

    There is none if the full result needs no new fit, or if a study or a slow strategy is asked for.
    """
    check_work(settings, {})
    if settings.tune or settings.robustness:
        return None
    settings = _with_default_strategies(stock, settings)
    if any(choice.kind.cost > FIRST_LOOK_COST for choice in settings.choices):
        return None
    few = settings.replace(simulations=min(settings.simulations, FIRST_LOOK_RUNS))
    scenario = scenario_of(stock, few, is_hurried=True)
    if not (scenario.fit and scenario.fit.is_provisional):
        return None
    experiment, of_plans = experiment_of(scenario, {}, few.choices)
    (outcomes,) = Runner(1, None).run([experiment])
    return replace(result_of(stock, scenario, few.choices, of_plans, None, outcomes), provisional=True)


def _with_default_strategies(stock: Stock | None, settings: MseSettings) -> MseSettings:
    """The usual ones that the stock can run, and the one that gives its advice unless that takes minutes."""
    if settings.has("strategy") or not stock:
        return settings
    names = [choice.name for choice in settings.choices if not obstacle(choice, stock)]
    if settings.tune:  # a setting that only one rule has names that rule outright
        tunable = [choice.name for choice in settings.choices if as_key(settings.tune) in choice.kind.options]
        names += [] if set(names) & set(tunable) else tunable[:1]
    elif stock.series and not settings.robustness:
        name = adviser(stock, real_outcome)
        own = {kind.name: kind for kind in KINDS.values() if kind.method and kind.method.name == name}
        kind = own.get(stock.agreed.get(name or "", {}).get("rule", ""), next(iter(own.values()), None))
        is_quick = kind and kind.cost * settings.years * settings.simulations <= QUICK_WORK
        names += [kind.name] if kind and is_quick and not obstacle(Choice(kind.name, {}), stock) else []
    chosen = tuple(dict.fromkeys(names)) or YARDSTICKS
    return settings if chosen == settings.strategy else settings.replace(strategy=chosen)


def _can_be_taken(strategies: dict[str, Performance], titles: dict[str, str], settings: MseSettings) -> Check:
    """A risk that is low only because the fleets run out of fish says nothing of the strategy."""
    short = {
        name: performance for name, performance in strategies.items() if performance.uncaught > MAX_UNCAUGHT
    }
    worst = max(performance.uncaught for performance in strategies.values())
    misleads = len(short) == len(strategies) and any(
        performance.risk_below_limit <= settings.risk_level for performance in short.values()
    )
    return at_most(
        "Share of the TAC that cannot be taken",
        worst,
        MAX_UNCAUGHT,
        f"The catch cannot be taken under {listing([titles[name] for name in short] or [''])}.",
        f"The fleets find too few fish for {percent(worst)} of the TAC, so it does not count as meeting the "
        "policy. Lower the catch, or raise `unfished_biomass`.",
        matters=misleads,
    )


def _can_be_depleted(scenario: Scenario) -> Check:
    population = scenario.central
    floor = float(population.schedule.equilibrium(-math.log1p(-population.max_harvest_rate)).depletion)
    return at_most(
        DEPLETABLE,
        floor,
        scenario.settings.risk_limit,
        f"This stock cannot be depleted below {floor:.0%}, so the risk says little of any strategy.",
        "Its fish spawn before most can be caught, and fleets take at most "
        f"{percent(population.max_harvest_rate)} of those fully selected. "
        "Lower `selection_50`, or set `length_cv`.",
        matters=False,
    )


def _failure(title: str, runs: Runs) -> str:
    performance, fault = (
        runs.performance,
        f" The first fault was {quoted(runs.fault, 200)}." * bool(runs.fault),
    )
    return (
        f"{title} gave no usable TAC in {performance.failed_runs:,} of {len(runs.measures.held):,} runs "
        f"({performance.failed_years:,} years in all). The last TAC was held, and those runs count.{fault}"
    )


def _against_advice(
    scenario: Scenario, choices: list[Choice], performances: dict[str, Performance]
) -> list[str]:
    """A caution wherever these runs do not start from the stock's own advice."""
    if not (advice := scenario.real and real_advice(scenario.real.stock)):
        return []
    title, tac = called(advice.figure.title), advice.tac or 0
    if not any(choice.kind.method and choice.kind.method.name == advice.method for choice in choices):
        return [f"The stock's advice comes from {title}, which is not among these strategies."]
    if advice.method not in performances or math.isclose(
        first := performances[advice.method].first_tac, tac, rel_tol=1e-6
    ):
        return []
    return [
        f"Under this evaluation's own settings {title} starts from a TAC of {tonnes(first)}, and not from "
        f"the stock's advice of {tonnes(tac)}."
    ]


def result_of(
    stock: Stock | None,
    scenario: Scenario,
    choices: list[Choice],
    of_plans: list[str],
    tuning: Tuning | None,
    outcomes: Outcomes,
    cases: dict[str, Case] | None = None,
) -> MseResult:
    """The result of the blocks of runs that have finished."""
    settings, past, fit = scenario.settings, scenario.past, scenario.fit
    runs = gathered(outcomes, settings)
    titles = {name: name for name in runs} | {str(choice): choice.title for choice in choices}
    rivals = beaten({name: of_strategy.measures for name, of_strategy in runs.items()})
    strategies = {
        name: replace(of_strategy.performance, beaten_by=rivals[name]) for name, of_strategy in runs.items()
    }
    unavailable = {str(choice): why for choice in choices if (why := obstacle(choice, stock))}
    repeated = [without_real_data(choice) for choice in choices if str(choice) in unavailable]
    starts = {
        "start_depletion": past.depletion[-1],
        "unfished_biomass": past.unfished_biomass,
        "reference_depletion": scenario.reference_depletion,
    }
    checks = [
        *(fit.checks if fit else ()),
        _can_be_taken(strategies, titles, settings),
        _can_be_depleted(scenario),
    ]
    if tuning:
        checks.append(
            at_least("The tuning's objective is met", tuning.is_met, 1, tuning.message, matters=False)
        )
    noise = {
        name: float(np.median(getattr(fit.noise, of_fit))) if fit and given is None else given or 0.0
        for name, of_fit, given in (
            ("cpue_cv", "sd", settings.cpue_cv),
            ("cpue_memory", "correlation", settings.cpue_memory),
        )
    }
    medians: dict[str, Any] = {name: float(np.median(values)) for name, values in starts.items()} | noise
    return MseResult(
        stock=stock,
        settings=settings,
        warnings=(
            *(
                _failure(titles[name], of_strategy)
                for name, of_strategy in runs.items()
                if of_strategy.performance.failed_runs
            ),
            *(
                f"This stock cannot run {titles[name]}. {why} It is simulated only for comparison, and is "
                "not recommended."
                for name, why in unavailable.items()
            ),
            target_caution(scenario, choices),
            *scenario.warnings,
            *(warning for warning in of_plans if warning not in repeated),
            *_against_advice(scenario, choices, strategies),
        ),
        checks=tuple(checks),
        assumptions=scenario.assumptions,
        life=scenario.life,
        scenario=scenario,
        titles=titles,
        paths={name: of_strategy.paths for name, of_strategy in runs.items() if of_strategy.paths},
        strategies=strategies,
        unavailable=unavailable,
        simulations=len(next(iter(runs.values())).measures.held),
        years=settings.years,
        start_from="fitted" if fit else "history" if scenario.real else "steady",
        start_tac=scenario.start_tac,
        intervals=intervals_of(starts, settings.interval_level) if fit else {},
        tuning=tuning,
        robustness=cases or {},
        **medians,
    )
