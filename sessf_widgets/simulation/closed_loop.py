"""The closed loop: set a TAC from the data, fish, and observe again."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.common.one_thread import one_thread
from sessf_widgets.simulation.deviations import Deviations
from sessf_widgets.simulation.performance import Paths, RunMeasures, measure
from sessf_widgets.simulation.projection import Projection
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.strategies.base import Management, Plan
from sessf_widgets.simulation.strategies.kinds import Choice
from sessf_widgets.simulation.strategies.own import Rule, own_plan
from sessf_widgets.simulation.strategies.planning import plan_for
from sessf_widgets.stocks.annual import Floats

FIRST_BLOCKS, BLOCK = (100, 400), 500
"""Runs are seeded a block at a time, so these fix the answer however the blocks are shared out."""
BLOCKS_WITH_PATHS = 5
"""Only the first 2,000 runs keep their years, for the charts. Every run keeps its measures."""


class Block(NamedTuple):
    number: int
    runs: int
    first: int
    """How many runs come before it."""


def blocks_of(simulations: int) -> list[Block]:
    """The blocks into which that many runs are divided."""
    starts = np.cumsum([0, *FIRST_BLOCKS, *[BLOCK] * (simulations // BLOCK)])
    sizes = np.diff(np.minimum(starts, simulations))
    return [Block(number, int(runs), int(starts[number])) for number, runs in enumerate(sizes) if runs]


class Outcome(NamedTuple):
    """One strategy's, in one block."""

    measures: RunMeasures
    paths: Paths | None
    fault: str


@dataclass(frozen=True, eq=False)
class Experiment:
    """All that another process needs to run a block."""

    scenario: Scenario
    plans: Mapping[str, Plan]
    replicate: int = 0
    """Another has fresh random numbers."""

    def __post_init__(self) -> None:
        _ = self.scenario.lag  # which is kept, since a worker's catalogue lacks the user's own rules

    def begin(self, block: Block) -> Iterator[tuple[str, Management]]:
        """Each strategy at the start of the block's runs. All meet the same random numbers."""
        needs_latest = bool(self.scenario.lag) or any(
            plan.kind.needs_snapshots for plan in self.plans.values()
        )
        scenario = self.scenario.for_runs(block.first, block.runs, with_latest=needs_latest)
        deviations = Deviations(scenario, block.number, block.runs, self.replicate)
        for name, plan in self.plans.items():
            yield name, Management(Projection(scenario, deviations, plan.record), plan)

    def run(self, block: Block, check_cancelled: Callable[[], None] = lambda: None) -> dict[str, Outcome]:
        """`check_cancelled` is called each year, and can raise to stop the work."""
        outcomes = {}
        with one_thread(), np.errstate(all="ignore"):  # a rule that meets a zero gives NaN, which is counted
            for name, management in self.begin(block):
                projection, tacs = management.projection, np.empty((self.scenario.settings.years, block.runs))
                projection.check_cancelled = check_cancelled
                for year in range(len(tacs)):
                    check_cancelled()
                    tacs[year] = management.next_tac()
                    projection.fish(tacs[year])
                outcomes[name] = outcome_of(management, tacs, block)
        return outcomes


def outcome_of(management: Management, tacs: Floats, block: Block) -> Outcome:
    """Once its projection has ended. Its catch is what was landed under the TAC, without the State's."""
    projection, years = management.projection, slice(-len(tacs) - 1, -1)
    catch = projection.landings[years] - projection.state_catch[years]
    paths = Paths(projection.depletion[years.start :].copy(), catch, tacs, np.array(management.rbcs))
    measures = measure(
        paths, management.held, projection.scenario.settings.risk_limit, projection.deviations.uptake
    )
    return Outcome(measures, paths if block.number < BLOCKS_WITH_PATHS else None, management.strategy.fault)


def experiment_of(
    scenario: Scenario, rules: Mapping[str, Rule], choices: Iterable[Choice] | None = None
) -> tuple[Experiment, list[str]]:
    """Of some strategies, by default the scenario's own, with warnings."""
    made = {
        str(choice): plan_for(choice, scenario)
        for choice in (scenario.settings.choices if choices is None else choices)
    }
    made |= {name: own_plan(name, rule, scenario) for name, rule in rules.items()}
    warnings = dict.fromkeys(warning for _, of_plan in made.values() for warning in of_plan)
    return Experiment(scenario, {name: plan for name, (plan, _) in made.items()}), list(warnings)
