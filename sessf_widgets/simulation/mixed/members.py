"""From each row of the table to its stock's operating model and strategy, just as `mse` makes them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.progress import Progress, report
from sessf_widgets.simulation.closed_loop import Experiment, experiment_of
from sessf_widgets.simulation.evaluation import MAX_WORK
from sessf_widgets.simulation.mixed.settings import MixedSettings
from sessf_widgets.simulation.mixed.table import MAX_STOCKS, ONE_FLEET, Entry
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.settings import MseSettings, StudySettings
from sessf_widgets.simulation.starts import scenario_of
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import renamed

RECENT_YEARS = 4
_SHARED = [name for name in MixedSettings.specs() if name in MseSettings.specs()]


@dataclass(frozen=True, eq=False)
class Member:
    """One stock of the fishery."""

    entry: Entry
    stock: Stock | None
    experiment: Experiment
    warnings: list[str]
    """Those of its strategy's plan."""

    @property
    def has_rule(self) -> bool:
        """Otherwise its TAC only follows its indicator's."""
        return "strategy" in self.entry.settings

    @property
    def interval(self) -> int:
        """The years between its assessments."""
        return next(iter(self.experiment.plans.values())).cadence.assessment_interval

    @property
    def recent_catch(self) -> float:
        """The mean landings at the end of its operating model's past."""
        return float(np.mean(self.experiment.scenario.past.landings[-RECENT_YEARS:]))

    @property
    def catches(self) -> dict[str, float]:
        return self.entry.catches or {ONE_FLEET: self.recent_catch}


def as_columns(message: str) -> str:
    """A stock's own settings are columns of the table, and have no flag or control here."""
    return renamed(message, {name: f"`{name}`" for name in _SHARED})


@contextmanager
def _about(entry: Entry) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{entry.name}: {as_columns(str(error))}") from None


def members_of(
    entries: Sequence[Entry], settings: MixedSettings, stock_named: Callable[[str], Stock]
) -> list[Member]:
    chosen = []
    for entry in entries:
        with _about(entry):
            stock = _yearly(stock_named(entry.data)) if entry.data else None
            chosen.append((entry, stock, _settings(entry, stock, settings)))
    _check_work(sum(own.choices[0].kind.cost for _, _, own in chosen), settings)

    members = []
    for place, (entry, stock, own) in enumerate(chosen):
        if stock:  # a fit can take seconds
            report(Progress(place, len(chosen), "stocks"))
        with _about(entry):
            experiment, warnings = experiment_of(_scenario(stock, own), {})
            members.append(_checked(Member(entry, stock, replace(experiment, replicate=place), warnings)))
    for member in members:
        if not (member.has_rule or _start_tac(members, member.entry.indicator)):
            raise InputError(
                f"{member.entry.name}: Its indicator starts with no TAC, so nothing can move in proportion "
                "to it. Give that stock a start_tac."
            )
    return members


def _yearly(stock: Stock) -> Stock:
    if not stock.logbook:
        return stock
    from sessf_widgets.methods.logbooks.yearly_stock import completed

    return completed(stock, ())


def _start_tac(members: Sequence[Member], name: str) -> float:
    return next(member.experiment.scenario.start_tac for member in members if member.entry.name == name)


@lru_cache(maxsize=MAX_STOCKS)
def _scenario(stock: Stock | None, settings: MseSettings) -> Scenario:
    """Kept, since a change in how the fleets behave leaves every stock's past as it was."""
    return scenario_of(stock, settings)


def _settings(entry: Entry, stock: Stock | None, settings: MixedSettings) -> MseSettings:
    if not ("strategy" in entry.settings or entry.indicator):
        raise InputError("Nothing sets its TAC. Give it a strategy, such as tier4, or an indicator.")
    if not (stock or entry.settings.keys() & {"species", "natural_mortality"}):
        raise InputError("It has no biology. Give it a species, such as flathead, or data of its own.")
    no_study = {name: spec.default for name, spec in StudySettings.specs().items()}
    shared = {name: getattr(settings, name) for name in _SHARED}
    own = MseSettings.agreed(
        stock.agreed if stock else {}, **{"strategy": "constant-catch"} | no_study | entry.settings | shared
    )
    if len(own.strategy) != 1:
        raise InputError(f"It has {len(own.strategy)} strategies. Give it one, and compare others by mse.")
    return own


def _checked(member: Member) -> Member:
    if member.entry.indicator and member.has_rule and member.interval == 1:
        raise InputError(
            "It is assessed every year, so its indicator is never used. Clear its strategy, or raise its "
            "assessment_interval."
        )
    if not any(member.catches.values()):
        raise InputError("It has no recent catch. Give its usual one in a column headed 'catch'.")
    return member


def _check_work(cost: int, settings: MixedSettings) -> None:
    if (most := MAX_WORK // (cost * settings.years)) < settings.simulations:
        raise InputError(
            f"This is more than one evaluation may do. Lower `simulations` to {most:,}, or drop years or "
            "stocks.",
            setting="simulations",
        )
