"""Our convergence diagnostics are ArviZ's."""

import numpy as np
import pytest
from arviz_stats.base import array_stats
from pytest import approx

from sessf_widgets.methods.common import convergence


@pytest.mark.parametrize("length", [8, 11, 200, 1001])
def test_r_hat_and_effective_sizes_agree_with_arviz(length):
    random = np.random.default_rng(length)
    draws = random.standard_normal((7, 4, length))
    for step in range(1, length):
        draws[..., step] += np.array([0, 0.5, 0.99, -0.7, 0.9, 0, 0])[:, None] * draws[..., step - 1]
    draws[4] = draws[4].round()  # ties, as when a proposal is refused
    draws[5, 0] += 2  # a chain that is elsewhere
    draws[6, 0] *= 5  # a chain that is wider
    assert convergence.r_hat(draws) == approx(array_stats.rhat(draws))
    assert convergence.bulk_effective_size(draws) == approx(array_stats.ess(draws))
    assert convergence.tail_effective_size(draws) == approx(
        array_stats.ess(draws, method="tail", prob=(0.05, 0.95))
    )
