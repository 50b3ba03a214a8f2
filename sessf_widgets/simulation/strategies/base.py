"""A strategy: an estimator, a rule and the steps to a TAC, each the code that gives real advice."""

from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from sessf_widgets.methods.biology.life_history import LifeHistory
from sessf_widgets.methods.common.catches import weighted_latest
from sessf_widgets.methods.common.tac_steps import TacPolicy, limit_change, steps_to_tac
from sessf_widgets.simulation.observations import Observations
from sessf_widgets.simulation.projection import Projection
from sessf_widgets.simulation.record import Record
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.strategies.kinds import Cadence
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock

Options = TypeVar("Options")
Estimate = dict[str, Any]
"""Quantities by name, each with a value for every run."""


@dataclass(frozen=True, eq=False)
class Plan:
    """All that a strategy needs and that depends on no run."""

    kind: "type[Strategy[Any]]"
    settings: Any
    cadence: Cadence
    life: LifeHistory
    """As its assessments believe it to be."""
    record: Record | None = None
    real: Any = None
    """What it keeps of its method's result for a real stock."""
    real_rbc: float | None = None
    """That result's, which is its RBC in the first year."""
    start: Any = None
    """A fit for its first refit to go on from."""


class Steps:
    """From each run's RBC to its TAC."""

    def __init__(self, projection: Projection, data: Observations, policy: TacPolicy) -> None:
        self._projection, self._data, self._policy = projection, data, policy
        self._previous: Floats | float = getattr(policy, "previous_rbc", None) or 0

    def __call__(self, rbc: Floats) -> Floats:
        policy, data, is_first = self._policy, self._data, not self._projection.year
        if (most := getattr(policy, "rbc_change_limit", None)) is not None:
            rbc = limit_change(rbc, self._previous, most)
            self._previous = np.where(np.isnan(rbc), self._previous, rbc)
        # What the settings state of discards, State catch and the newest CPUE is for one year only.
        discards, state_catch = (
            stated if is_first and stated is not None else weighted_latest(series, policy.weights)
            for stated, series in (
                (policy.expected_discards, data.discards),
                (policy.expected_state_catch, data.state_catch),
            )
        )
        ratio: Floats | float = 1
        if policy.post_assessment:
            ratio = data.newest_cpue_ratio
            if is_first and policy.cpue_after:
                ratio = policy.cpue_after / (policy.cpue_before or data.cpue[:, data.latest_indexed(1)][:, 0])
        steps = steps_to_tac(
            rbc, policy, discards, state_catch, ratio, tac_in_force(self._projection, policy)
        )
        return deque(steps, maxlen=1)[0][1]


def tac_in_force(projection: Projection, settings: Any) -> Floats | float:
    """As for real advice, a real stock has none in the first year unless one was stated."""
    if projection.year:
        return projection.tac
    if settings.current_tac is not None:
        return float(settings.current_tac)
    return 0 if projection.scenario.real else projection.tac


class Strategy(ABC, Generic[Options]):
    needs_snapshots: ClassVar[bool] = False
    """Whether it needs samples, or the truth, from recent years."""
    reads: ClassVar[tuple[str, ...]] = ()
    """What its rule needs from an estimator."""
    is_empirical: ClassVar[bool] = False
    """Whether it works out its first advice from the real series, just as it does every later year's."""
    needs_index: ClassVar[bool] = True
    """Whether its real advice rests on the index, which only a fitted scenario carries on."""

    def __init__(self, projection: Projection, plan: Plan) -> None:
        self.projection, self.scenario, self.plan = projection, projection.scenario, plan
        self.settings: Options = plan.settings
        self.data = Observations(projection)
        self.steps = (
            Steps(projection, self.data, plan.settings) if isinstance(plan.settings, TacPolicy) else None
        )
        self.fault = ""
        """Why it first failed, if it can say."""
        self.rbc: Floats = np.full(len(projection.tac), np.nan)
        """Its latest, unless its rule sets the TAC directly."""
        if self.needs_snapshots:
            projection.keep_snapshots()
        self.prepare()

    @classmethod
    def lacking(cls, stock: Stock, settings: Any) -> str:
        """What it needs and a real stock has not, beyond its method's series, as words to follow "needs"."""
        return ""

    @classmethod
    def has_real_data(cls, stock: Stock, scenario: Scenario, settings: Any) -> bool:
        """Whether the stock has the data from which its method gives real advice."""
        return bool(scenario.fit or not cls.needs_index) and not cls.lacking(stock, settings)

    @classmethod
    def planned(cls, scenario: Scenario, plan: Plan) -> Plan:
        """The plan, with whatever can be worked out once for all runs."""
        return plan

    def prepare(self) -> None:
        """Work out whatever does not change from year to year."""

    @abstractmethod
    def estimate(self) -> Estimate: ...

    @abstractmethod
    def rule(self, estimate: Estimate) -> Floats:
        """The RBC, or for a strategy with no steps the TAC. NaN is a run for which it has no answer."""

    def tac(self) -> Floats:
        if self.plan.real_rbc is not None and not self.projection.year:
            advice = np.full(len(self.projection.tac), self.plan.real_rbc)
        else:
            advice = self.rule(self.estimate())
        if not self.steps:
            return advice
        self.rbc = advice
        return self.steps(advice)


class Management:
    """A strategy year by year. It carries a TAC between assessments, and where one fails."""

    def __init__(self, projection: Projection, plan: Plan) -> None:
        self.projection, self.strategy, self._cadence = projection, plan.kind(projection, plan), plan.cadence
        self.held = np.zeros(len(projection.tac))
        """In how many years each run had no usable advice."""
        self.rbcs: list[Floats] = []
        """The latest RBC in each year so far."""
        self._assessed: Floats = projection.tac

    def next_tac(self) -> Floats:
        if age := self.projection.year % self._cadence.assessment_interval:
            self.rbcs.append(self.rbcs[-1])
            return self._assessed * self._cadence.buffer(age)
        advised = self.strategy.tac()
        self.rbcs.append(self.strategy.rbc)
        is_usable = (advised >= 0) & (advised < 1e30)
        self.held += ~is_usable
        self._assessed = np.where(is_usable, advised, self.projection.tac)
        return self._assessed
