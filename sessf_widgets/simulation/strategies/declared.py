"""A rule that is a function of the data, applied to each run: a user's own, or one of the index rules."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.catalogue import METHODS
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.checks import failures
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.methods.own.advice import ANSWERED, RuleFault, figures_from
from sessf_widgets.methods.own.data import RuleData
from sessf_widgets.methods.own.declaring import values_for
from sessf_widgets.simulation.samples import LENGTH_CLASS
from sessf_widgets.simulation.scenario import UNDATED, Scenario
from sessf_widgets.simulation.strategies.base import Estimate, Plan, Strategy, tac_in_force
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.lengths import LengthSamples

_OF_ONE_YEAR = ("length_ratio",)
"""As stated, these describe only the year of the real advice."""


class Bound(NamedTuple):
    """All that another process needs of the rule, which its own catalogue may not have."""

    function: Callable[..., Any]
    keywords: Mapping[str, Any]
    memory: Mapping[str, Any]


class Declared(Strategy[RbcPolicy]):
    needs_snapshots = is_empirical = True
    needs_index = False
    reads = ("catch",)

    @classmethod
    def planned(cls, scenario: Scenario, plan: Plan) -> Plan:
        """Any of the biology that the rule asks for and the stock does not state is the simulation's."""
        settings, real = plan.settings, plan.real
        function = getattr(settings, "function", None) or getattr(METHODS[settings.table], "function")  # noqa: B009
        keywords = {
            name: None if name in _OF_ONE_YEAR else plan.life.values.get(name) if value is None else value
            for name, value in values_for(function, settings).items()
        }
        has_answer = real and all(check.name != ANSWERED for check in failures(real.checks))
        policy = RbcPolicy(**{name: getattr(settings, name) for name in RbcPolicy.specs()})
        bound = Bound(function, keywords, real.memory if has_answer and scenario.fit else {})
        return replace(plan, settings=policy, start=bound, real_rbc=real.rbc if has_answer else None)

    def prepare(self) -> None:
        self._memories = [dict(self.plan.start.memory) for _ in self.projection.tac]
        self._advised = np.full(len(self._memories), self.settings.previous_rbc, dtype=float)
        self._sampled = cache(lambda year: self.data.lengths(year).sum(axis=1))

    def _series(self, run: int, years: np.ndarray, name: str) -> Any:
        data = self.data
        if name == "lengths":
            sampled = list(data.sampled_years(5))
            counts = np.array([self._sampled(year)[run] for year in sampled])
            return LengthSamples(
                years[sampled], LENGTH_CLASS * np.arange(counts.shape[1] + 1.0), counts, True
            )
        if name == "survey":  # a fitted stock's own index goes on, in its own unit
            return None if self.scenario.fit else Annual.known(years, data.survey[run])
        if name == "index":
            return Annual.known(years, data.cpue[run])
        return (data.landings if name == "catch" else data.discards)[run]

    def estimate(self) -> Estimate:
        scenario, (function, keywords, _) = self.scenario, self.plan.start
        years = (scenario.first_year or UNDATED) + np.arange(self.data.known)
        self._advised = np.where(np.isnan(self.rbc), self._advised, self.rbc)
        tacs = np.broadcast_to(tac_in_force(self.projection, self.settings), self._advised.shape)
        errors = scenario.real.stock.cpue_error if scenario.real and scenario.fit else Annual.known()
        catch = np.full(len(tacs), np.nan)
        for run, previous in enumerate(self._advised.tolist()):
            data = RuleData(
                years=years,
                tac=float(tacs[run]) if self.projection.year or tacs[run] else None,
                previous_rbc=None if np.isnan(previous) else previous,
                cpue_error=errors,
                series=partial(self._series, run, years),
                memory=self._memories[run],
            )
            try:
                catch[run] = figures_from(function, data, keywords)["rbc"]
            except (InputError, RuleFault) as error:  # a run for which it has no answer is counted
                self.fault = self.fault or str(error)
        return {"catch": catch}

    def rule(self, estimate: Estimate) -> Floats:
        return np.asarray(estimate["catch"])
