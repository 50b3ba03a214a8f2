"""Structural error: what a production model cannot know about how wrong it is.

A posterior holds only if the model does. On fully assessed stocks it is too narrow, so each draw's size and
status are multiplied by independent log-normal errors, whose spread is learnt from those stocks.
"""

from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.biomass.state_space.sampler import Posterior
from sessf_widgets.stocks.annual import Floats


class Draws(NamedTuple):
    """All the chains' draws together."""

    values: dict[str, Floats]
    status_error: Floats
    """What each draw's depletion is multiplied by, in every year."""


def with_structural_error(posterior: Posterior, msy_sd: float, status_sd: float, seed: int) -> Draws:
    """The draws, times errors in size and in status that have those standard deviations in logs."""
    values = {name: draws.ravel() for name, draws in posterior.values.items()}
    count = len(values["msy"])
    errors = np.random.default_rng([seed, 1]).standard_normal((2, count))
    size, status = np.exp(np.array([[msy_sd], [status_sd]]) * (errors - errors.mean(axis=1, keepdims=True)))
    factors = (
        dict.fromkeys(("msy", "k", "b_msy"), size)
        | dict.fromkeys(("depletion", "initial_depletion", "b_over_bmsy"), status)
        | {"biomass_now": size * status, "f_over_fmsy": 1 / (size * status)}
    )
    return Draws({name: draws * factors.get(name, 1.0) for name, draws in values.items()}, status)
