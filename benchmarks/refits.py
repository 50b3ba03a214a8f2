"""The `state-space` strategy's yearly refits against full fits: python -m benchmarks.refits [RUNS [SEED]]

Each run's models are recorded from a closed loop. The strategy's particle filter follows them. So does the
baseline, which is commit 2e2394d's chain of 60 draws a year. It exits with 1 if the filter is less accurate.
"""

import sys
from collections.abc import Iterator
from typing import Any, NamedTuple
from unittest.mock import patch

import numpy as np

from benchmarks.report import Row, report
from sessf_widgets import mse
from sessf_widgets.methods.biomass.state_space.filtering import Track, followed, track_of
from sessf_widgets.methods.biomass.state_space.model import StateSpaceModel
from sessf_widgets.methods.biomass.state_space.sampler import FULL, Posterior, sample
from sessf_widgets.methods.biomass.state_space.settings import StateSpaceSettings
from sessf_widgets.methods.biomass.state_space.structure import with_structural_error
from sessf_widgets.methods.biomass.state_space.tracking import refit
from sessf_widgets.methods.biomass.surplus.rule import advice
from sessf_widgets.simulation.strategies import production
from sessf_widgets.stocks.annual import Floats

DEFAULTS = StateSpaceSettings()
CASES: dict[str, dict[str, Any]] = {
    "flathead-2013": {"species": "flathead-2013", "start_depletion": 0.3},
    "gemfish-west": {"stock": "gemfish-west"},
    "mirror-dory-east": {"stock": "mirror-dory-east"},
}
SCORED = (0, 4, 12, 22, 33)
"""The refits that are set against a full fit, counted from the first."""


class Refit(NamedTuple):
    model: StateSpaceModel
    seed: int
    draws: Posterior


def refits_of(runs: int, **settings: Any) -> tuple[Posterior, list[list[Refit]]]:
    """The fit that all runs start from, and their refits by run and then by year."""
    made: list[Refit] = []

    def recorded(model: StateSpaceModel, track: Track, seed: int) -> tuple[Track, Posterior]:
        after, draws = followed(model, track, seed)
        made.append(Refit(model, seed, draws))
        return after, draws

    with (
        patch.object(production, "followed", recorded),
        patch.object(production, "track_of", wraps=track_of) as start,
    ):
        result = mse(settings.pop("stock", None), strategy="state-space", simulations=runs, **settings)
    assert not result.strategies["state-space"].failed_runs
    return start.call_args.args[0], [made[run::runs] for run in range(runs)]


def figures(posterior: Posterior, seed: int) -> Floats:
    """The median MSY and depletion, and the RBC."""
    errors = DEFAULTS.msy_structural_error, DEFAULTS.status_structural_error
    values = with_structural_error(posterior, *errors, seed).values
    rbc = np.quantile(advice(values, DEFAULTS)["rbc"], DEFAULTS.rbc_quantile)
    return np.array([np.median(values["msy"]), np.median(values["depletion"]), rbc])


def measure(runs: int = 8, seed: int = 1) -> Iterator[Row]:
    """An error is a root mean square. The RBC can be zero, so its error is a share of the full fit's MSY."""
    for name, settings in CASES.items():
        errors, (start, refits) = [], refits_of(runs, seed=seed, **settings)
        for years in refits:
            chain = start
            for year, (model, of_year, draws) in enumerate(years):
                chain = refit(model, chain, of_year)
                if year in SCORED:
                    exact = figures(sample(model, 1, FULL), 1)
                    errors.append(
                        [(figures(fit, of_year) - exact) / exact[[0, 1, 0]] for fit in (chain, draws)]
                    )
        before, after = 100 * np.sqrt(np.mean(np.square(errors), axis=0))
        for quantity, old, new in zip(("MSY", "depletion", "the RBC"), before, after, strict=True):
            yield f"{name}: error in {quantity} (%)", old, new, new / old, 1, False


if __name__ == "__main__":
    sys.exit(report(measure(*map(int, sys.argv[1:]))))
