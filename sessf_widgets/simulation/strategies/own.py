"""A user's own strategy: a function of one run's data, or a procedure of three parts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.tac_steps import TacPolicy
from sessf_widgets.simulation.observations import Observations
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.strategies.base import Estimate, Plan, Steps, Strategy
from sessf_widgets.simulation.strategies.detail import FleetData, SurveyData
from sessf_widgets.simulation.strategies.kinds import Choice, parse_choice
from sessf_widgets.simulation.strategies.planning import plan_for
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.words import listing, quoted


class Data:
    """What is known in one run as a TAC is set. Series run from the first year of the past to the latest."""

    def __init__(self, observations: Observations, run: int, tac: float, year: int, reference: slice) -> None:
        self._observations, self._run = observations, run
        self.tac = tac
        """The TAC now in force, in tonnes."""
        self.year = year
        """The year of management that the new TAC is for, from 1."""
        self.reference = reference
        """The reference years, as in `data.cpue[data.reference]`."""

    @property
    def catch(self) -> Floats:
        """Landings, in tonnes."""
        return np.asarray(self._observations.landings[self._run])

    @property
    def discards(self) -> Floats:
        return np.asarray(self._observations.discards[self._run])

    @property
    def cpue(self) -> Floats:
        """A real stock's has NaN in any year that its table lacks."""
        return np.asarray(self._observations.cpue[self._run])

    @property
    def survey(self) -> Floats:
        """Estimates of the spawning biomass, in tonnes."""
        return np.asarray(self._observations.survey[self._run])

    @property
    def fleets(self) -> FleetData:
        """Each fleet's catch, discards and CPUE, and its samples by sex."""
        return FleetData(self._observations, self._run)

    @property
    def surveys(self) -> SurveyData:
        """The biomass and samples of each survey in the `surveys` table."""
        return SurveyData(self._observations, self._run)

    def ages(self, years: int = 1, *, discarded: bool = False) -> Floats:
        """Sampled fish by year, region and age from 0, for up to ten of the latest years."""
        observations = self._observations
        return np.array(
            [
                observations.ages(year, discarded=discarded)[self._run]
                for year in observations.sampled_years(years)
            ]
        )

    def lengths(self, years: int = 1, *, discarded: bool = False) -> Floats:
        """The same, by classes of 2 cm from 0."""
        observations = self._observations
        return np.array(
            [
                observations.lengths(year, discarded=discarded)[self._run]
                for year in observations.sampled_years(years)
            ]
        )


@dataclass(frozen=True)
class Procedure:
    """A strategy of your own for `mse`, from an estimator, a rule and the steps to a TAC.

    Each part is a built-in strategy's, or a function for one run. Where one raises or gives no usable number,
    the run keeps its last TAC, and that is counted.

    Parameters
    ----------
    estimator : str or function
        A strategy, such as 'state-space' or 'tier4(recent_years=3)'. Or a function of the run's `Data` that
        returns a mapping of names to numbers.
    rule : str or function, optional
        A strategy, whose rule is then used. Or a function from the estimate, a mapping, to the RBC.
        By default, the estimator's own. Every model estimates `depletion`, `biomass` and `f_target`;
        Tier 4 `depletion`, `cpue_recent`, `cpue_reference` and `catch_target`; Tier 3 `f` and
        `current_catch`; and the gradient rule `gradient` and `mean_catch`.
    steps : mapping or function, optional
        Settings of `tac`, such as {'discount': 0.1}. Or a function of the RBC and the `Data` that returns
        the TAC. By default, those of the rule's strategy, or else of the estimator's, or else of `tac`.

    Examples
    --------
    >>> half_f = sessf.Procedure("tier1", lambda found: found["biomass"] * found["f_target"] / 2)
    >>> result = sessf.mse(species="flathead", strategy=(), rules={"half F": half_f}, simulations=20)
    >>> result.strategies["half F"].mean_final_depletion > 0.48
    True
    """

    estimator: str | Callable[[Data], Mapping[str, float]]
    rule: str | Callable[[Mapping[str, float]], float] | None = None
    steps: Mapping[str, Any] | Callable[[float, Data], float] | None = None


Rule = Callable[[Data], float] | Procedure
"""A plain function returns next year's TAC, in tonnes."""


class Parts(NamedTuple):
    """Each is a built-in one's plan or settings, or a user's function."""

    estimator: Plan | Callable[[Data], Any]
    rule: Plan | Callable[[Any], Any]
    steps: TacPolicy | Callable[[float, Data], float] | None


def _as_estimate(rule: Callable[[Data], float], data: Data) -> dict[str, float]:
    return {"tac": rule(data)}


def own_plan(name: str, rule: Rule, scenario: Scenario) -> tuple[Plan, list[str]]:
    if declared := getattr(rule, "strategy", None):  # by `sessf.rule`, so that it gives an RBC
        return plan_for(parse_choice(declared), scenario)
    shared, real, warnings = scenario.shared, scenario.real, list[str]()
    parts = Parts(partial(_as_estimate, rule), itemgetter("tac"), None) if callable(rule) else None
    if isinstance(rule, Procedure):
        if rule.rule is None and not isinstance(rule.estimator, str):
            raise InputError(
                f"The procedure {quoted(name)} has an estimator of its own, and so needs a rule too."
            )
        made: list[Any] = []
        for part in (rule.estimator, rule.rule or rule.estimator):
            plan, of_part = plan_for(parse_choice(part), scenario) if isinstance(part, str) else (part, [])
            made, warnings = [*made, plan], warnings + of_part
        built_in = [part.settings for part in reversed(made) if isinstance(part, Plan)]
        steps: Any = rule.steps
        if not callable(steps):
            usual = Choice("tier4", {}).settings(shared, real.stock.agreed if real else {})
            policy = next(
                (part for part in built_in if isinstance(part, TacPolicy)), None if built_in else usual
            )
            steps = (policy or usual).replace(**steps) if steps else policy
        parts = Parts(made[0], made[1], steps)
    record = real.record(None) if real else None
    return Plan(OwnRule, parts, Choice("tier4", {}).cadence(shared), scenario.life, record), warnings


class OwnRule(Strategy[Parts]):
    needs_snapshots = True

    def prepare(self) -> None:
        estimator, rule, steps = self.settings
        self._estimator: Strategy[Any] | Callable[[Data], Any] = self._begun(estimator)
        self._rule: Strategy[Any] | Callable[[Any], Any] = self._begun(rule)
        self.steps = Steps(self.projection, self.data, steps) if isinstance(steps, TacPolicy) else None

    def _begun(self, part: Any) -> Any:
        return part.kind(self.projection, part) if isinstance(part, Plan) else part

    def _data(self, run: int) -> Data:
        projection = self.projection
        return Data(self.data, run, float(projection.tac[run]), projection.year + 1, self.scenario.reference)

    def _each_run(self, function: Callable[[int], Any]) -> list[Any]:
        answers: list[Any] = []
        for run in range(len(self.projection.tac)):
            try:
                answers.append(function(run))
            except Exception as error:  # a failure in one run must not stop the rest
                self.fault = self.fault or f"{type(error).__name__}: {error}"
                answers.append(None)
        return answers

    def _numbers(self, function: Callable[[int], Any], wanted: Any) -> Floats:
        return np.array(
            self._each_run(lambda run: float(function(run)) if wanted[run] else None), dtype=float
        )

    def estimate(self) -> Estimate:
        if isinstance(estimator := self._estimator, Strategy):
            return estimator.estimate()
        by_run = self._each_run(lambda run: {key: float(x) for key, x in estimator(self._data(run)).items()})
        names = dict.fromkeys(name for of_run in by_run for name in of_run or ())
        return {
            name: np.array([(of_run or {}).get(name) for of_run in by_run], dtype=float) for name in names
        }

    def rule(self, estimate: Estimate) -> Floats:
        numbers = {name: values for name, values in estimate.items() if name != "draws"}
        if not numbers and not isinstance(self._estimator, Strategy):
            return np.full(len(self.projection.tac), np.nan)
        if isinstance(rule := self._rule, Strategy):
            if lacking := [name for name in rule.reads if name not in estimate]:
                raise InputError(
                    f"A procedure's rule needs {listing(lacking)}, and its estimator gives "
                    f"{listing(list(numbers) or ['nothing'])}. Change one of them."
                )
            return rule.rule(estimate)
        is_known = ~np.isnan([np.zeros(len(self.projection.tac)), *numbers.values()]).any(axis=0)
        return self._numbers(lambda run: rule({name: float(x[run]) for name, x in numbers.items()}), is_known)

    def tac(self) -> Floats:
        advice, steps = super().tac(), self.settings.steps
        if steps is None or isinstance(steps, TacPolicy):
            return advice
        self.rbc = advice
        return self._numbers(lambda run: steps(float(advice[run]), self._data(run)), ~np.isnan(advice))
