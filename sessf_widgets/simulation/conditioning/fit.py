"""A stock's own operating models: each a biology, a size and a history of recruitment that its data allow."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sessf_widgets.methods.common.checks import Check, at_least, at_most
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.words import quoted

MOST_MISS, MOST_SHORTFALL, FEWEST_BIOLOGIES = 0.5, 0.05, 30
MOST_RECRUITMENT_Z = 3


@dataclass(frozen=True, eq=False)
class IndexNoise:
    """An index's catchability and first-order autoregressive error, in each run."""

    log_q: Floats
    sd: Floats
    correlation: Floats
    last: Floats
    """What is left of its latest residual, in the last year of the catches."""


@dataclass(frozen=True, eq=False)
class Fit:
    indices: Mapping[str, Annual]
    """The first is the one that goes on into the future."""
    expected: Mapping[str, Floats]
    """Each one's simulated history, by year of the catches and by run."""
    noise: IndexNoise
    recruitment: Floats
    """Deviations in standard units, by year and run."""
    checks: tuple[Check, ...]
    is_provisional: bool = False
    """Whether it has only a few particles and steps, for a first look."""

    def for_runs(self, runs: np.ndarray) -> Self:
        """Only what the future needs."""
        noise = IndexNoise(*(values[runs] for values in vars(self.noise).values()))
        return replace(self, expected={}, noise=noise, recruitment=self.recruitment[-1:, runs])


def checks_of(
    residuals: Mapping[str, Floats], innovations: Floats, shortfall: Floats, biologies: int
) -> tuple[Check, ...]:
    """The thresholds are our own. Each argument but the last is by year and run."""
    misses = {
        name: float(np.median(np.sqrt((of_index**2).mean(axis=0)))) for name, of_index in residuals.items()
    }
    worst, years = max(misses, key=misses.__getitem__), len(innovations)
    # Under the prior, their sum is normal and their sum of squares is χ².
    trend = abs(float(np.median(innovations.sum(axis=0)))) / years**0.5
    spread = (float(np.median((innovations**2).sum(axis=0))) - years) / (2 * years) ** 0.5
    remedy = "Check the catches and the index, and any life history or starting depletion that was given."
    return (
        at_most(
            "Typical miss of the index, in logs",
            misses[worst],
            MOST_MISS,
            f"The simulated history fits {quoted(worst)} poorly.",
            f"It typically misses by a factor of {np.exp(misses[worst]):.1f}. {remedy}",
        ),
        at_most(
            "Past recruitment's departure from its assumed variation, in standard errors",
            max(trend, spread),
            MOST_RECRUITMENT_Z,
            "The simulated history fits the index only through implausible recruitment.",
            f"{remedy} If recruitment does vary so much, raise `sigma_r`.",
        ),
        at_most(
            "Largest share of a past catch not supplied",
            float(np.median(shortfall.max(axis=0))),
            MOST_SHORTFALL,
            "The simulated stock is too small to have supplied the past catches.",
            remedy,
        ),
        at_least(
            "Distinct biologies among the fitted runs",
            biologies,
            FEWEST_BIOLOGIES,
            "Few draws of biology fit these data, so the runs may be too alike.",
            remedy,
            matters=False,
        ),
    )
