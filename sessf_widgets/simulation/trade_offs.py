"""Which strategies another beats on catch, risk and stability together."""

from collections.abc import Mapping

import numpy as np

from sessf_widgets.simulation.performance import RunMeasures

ERRORS = 2


def beaten(runs: Mapping[str, RunMeasures]) -> dict[str, tuple[str, ...]]:
    """For each, those that are no worse on any of the three, and better on one beyond Monte Carlo error.

    Runs share their random numbers, so that error is the one of their differences.
    """
    scores = {
        name: np.array([of_strategy.catch, -of_strategy.time_below, -of_strategy.variability])
        for name, of_strategy in runs.items()
    }

    def beats(name: str, other: str) -> bool:
        gains = scores[name] - scores[other]
        mean = gains.mean(axis=1)
        return bool(
            (mean >= 0).all()
            and (mean > ERRORS * gains.std(axis=1, ddof=1) / gains.shape[1] ** 0.5 + 1e-9).any()
        )

    return {name: tuple(other for other in runs if other != name and beats(other, name)) for name in runs}
