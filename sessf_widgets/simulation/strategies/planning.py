"""From a strategy as it is written to its plan: its settings, and what its method says of a real stock."""

from dataclasses import replace
from typing import Any

from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.figures import lacking
from sessf_widgets.methods.biology.life_history import LifeHistory, life_history_of
from sessf_widgets.methods.biology.settings import LifeHistorySettings
from sessf_widgets.methods.catch_rates.tier4.assessment import check_within, reference_period
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common.catches import account
from sessf_widgets.simulation.record import real_outcome
from sessf_widgets.simulation.scenario import UNDATED, Scenario
from sessf_widgets.simulation.strategies.base import Plan, Strategy
from sessf_widgets.simulation.strategies.kinds import Choice
from sessf_widgets.stocks.stock import Stock


def obstacle(choice: Choice, stock: Stock | None) -> str:
    """Why a real stock cannot run a strategy, as a sentence. A life history with no data can try any."""
    method = choice.kind.method
    if not (method and stock and (stock.series or stock.logbook or stock.ages or stock.lengths)):
        return ""
    if stock.lacks(method.needs):
        return lacking(stock, method)
    kind = choice.kind.resolved(choice.kind.implementation)
    try:
        settings = choice.settings({}, stock.agreed)
    except InputError:  # its plan reports that, unless the evaluation's own settings put it right
        return ""
    if needed := kind.lacking(stock, settings):
        return f"It needs {needed}."
    outcome = real_outcome(method.prepared(stock), method, settings) if kind.is_empirical else None
    return f"{str(outcome).split('. ')[0].removesuffix('.')}." if isinstance(outcome, InputError) else ""


def without_real_data(choice: Choice) -> str:
    return f"This stock lacks the data for {choice.title}, so they are simulated from the start."


def plan_for(choice: Choice, scenario: Scenario) -> tuple[Plan, list[str]]:
    """With warnings."""
    try:
        settings = _settings(choice, scenario)
        kind = choice.kind.resolved(choice.kind.implementation)
        real, warnings = _real_advice(choice, kind, scenario, settings)
        plan = Plan(
            kind,
            settings,
            choice.cadence(scenario.settings.shared),
            _life(choice, scenario, settings),
            scenario.real.record(settings) if scenario.real else None,
            real,
            None if kind.is_empirical else getattr(real, "rbc", None),
        )
        return replace(kind.planned(scenario, plan), real=None), warnings
    except InputError as error:
        if error.setting in ("strategy", "target_depletion"):
            raise
        raise InputError(f"In {choice}: {error}", setting="strategy") from None


def _settings(choice: Choice, scenario: Scenario) -> Any:
    own, real, model = scenario.settings, scenario.real, choice.kind.settings_model
    shared, agreed = scenario.shared, real.stock.agreed if real else {}
    if issubclass(model, LifeHistorySettings):
        shared |= scenario.own(LifeHistorySettings.specs())
    elif own.assumed_mortality or not scenario.fit:
        shared["natural_mortality"] = float(scenario.assumed.mortality[0, 0])
    if own.start_tac is not None:
        shared["current_tac"] = own.start_tac
    if not scenario.fit:  # a simulated index counts every fish, and is fitted in the quick way
        shared |= {"discards_in_cpue": False, "reference_years": None}
        shared |= {"process_error": 0} if model.table == "dynamic-tier4" else {}
    is_moved = own.reference_years or own.reference_depletion
    if issubclass(model, Tier4Settings) and not scenario.fit:
        shared["reference_years"] = scenario.reference_years
    elif is_moved and scenario.fit:
        uses_them = issubclass(model, Tier4Settings) or model.stated(agreed).get("reference_years")
        shared |= {"reference_years": scenario.reference_years} if uses_them else {}
    if is_moved:
        shared["undeveloped"] = False
    settings = choice.settings(shared, agreed)
    if isinstance(settings, Tier4Settings):
        if not isinstance(years := settings.reference_years, tuple):
            if not (real and scenario.fit):
                raise InputError("Give its reference years as two years.")
            observed = next(iter(scenario.fit.indices.values())).period
            years = reference_period(observed, account(real.stock, settings), settings)[0]
            settings = settings.replace(reference_years=years)
        first = scenario.first_year or UNDATED
        check_within(years, (first, first + len(scenario.past) - 1), "the past")
    return settings


def _life(choice: Choice, scenario: Scenario, settings: Any) -> LifeHistory:
    """The assessments' biology, with any of it that the strategy's own options replace."""
    own = choice.options.keys() & LifeHistorySettings.specs()
    if not (own and isinstance(settings, LifeHistorySettings)):
        return replace(scenario.life, schedule=scenario.assumed)
    values = {} if "species" in own else {k: v for k, v in scenario.life.values.items() if k != "species"}
    life = life_history_of(LifeHistorySettings(**values | {name: getattr(settings, name) for name in own}))
    return replace(life, schedule=replace(life.schedule, is_pulse=True))


def _real_advice(
    choice: Choice, kind: type[Strategy[Any]], scenario: Scenario, settings: Any
) -> tuple[Any, list[str]]:
    method, real = choice.kind.method, scenario.real
    if not (real and method) or scenario.settings.lead_in_catch is not None:
        return None, []
    if not kind.has_real_data(real.stock, scenario, settings):
        return None, [without_real_data(choice)]
    outcome = real_outcome(real.stock, method, settings)
    if isinstance(outcome, InputError):
        if not kind.is_empirical:
            raise outcome
        reason = str(outcome).split(". ")[0]
        return None, [
            f"{choice.title} gives no real advice for this stock: {reason}. The simulations run without "
            "those data."
        ]
    if not outcome.reliable:
        return outcome, [
            f"{choice.title}'s real advice for this stock is not fit for use. {outcome.warnings[0]}"
        ]
    return outcome, []
