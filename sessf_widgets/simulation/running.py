"""Some experiments run together, here or on a cluster, with progress."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.methods.common.progress import Progress, report
from sessf_widgets.simulation import workers
from sessf_widgets.simulation.closed_loop import Block, Experiment, Outcome, blocks_of
from sessf_widgets.simulation.operating.kernel import advance
from sessf_widgets.simulation.performance import Paths, Performance, RunMeasures, summarise
from sessf_widgets.simulation.settings import MseSettings

Outcomes = dict[int, dict[str, Outcome]]
"""By block, and then by strategy."""


class Runs(NamedTuple):
    """One strategy's, over all the blocks."""

    measures: RunMeasures
    paths: Paths | None
    fault: str
    performance: Performance


def gathered(outcomes: Mapping[int, Mapping[str, Outcome]], settings: MseSettings) -> dict[str, Runs]:
    """Each strategy's runs, joined in the order of their blocks."""
    ordered, by_strategy = [outcomes[number] for number in sorted(outcomes)], {}
    for name in ordered[0]:
        parts = [outcome[name] for outcome in ordered]
        measures = RunMeasures(*map(np.concatenate, zip(*(part.measures for part in parts), strict=True)))
        kept = [part.paths for part in parts if part.paths]
        by_strategy[name] = Runs(
            measures,
            Paths(*map(np.hstack, zip(*kept, strict=True))) if kept else None,
            next((part.fault for part in parts if part.fault), ""),
            summarise(measures, settings.risk_limit, settings.risk_level),
        )
    return by_strategy


def _run(
    experiments: Sequence[Experiment], item: tuple[int, Block], *check_cancelled: Callable[[], None]
) -> dict[str, Outcome]:
    return experiments[item[0]].run(item[1], *check_cancelled)


def _load() -> None:
    advance.prepare()


@dataclass(frozen=True)
class Runner:
    """Where the work is done, which never changes the answer."""

    jobs: int | None
    scheduler: str | None

    def run(
        self,
        experiments: Sequence[Experiment],
        unit: str = "simulations",
        so_far: Callable[[Outcomes], Any] | None = None,
    ) -> list[Outcomes]:
        """`so_far` makes something worth showing from the first one's finished blocks."""
        items = [
            (i, block)
            for i, experiment in enumerate(experiments)
            for block in blocks_of(experiment.scenario.settings.simulations)
        ]
        by_experiment: list[Outcomes] = [{} for _ in experiments]
        done, total, work = 0, sum(block.runs for _, block in items), partial(_run, experiments)

        def check_cancelled() -> None:
            report(Progress(done, total, unit))

        finished = workers.distribute(
            work,
            items,
            self.jobs,
            self.scheduler,
            in_process=lambda item: work(item, check_cancelled),
            warm_up=_load,
        )
        with closing(finished):
            for (i, block), outcome in finished:
                by_experiment[i][block.number], done = outcome, done + block.runs
                report(Progress(done, total, unit, so_far and partial(so_far, by_experiment[0])))
        return by_experiment
