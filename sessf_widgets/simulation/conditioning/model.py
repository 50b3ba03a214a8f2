"""The operating model's past as a function of its unknowns, with their prior and likelihood.

A particle is a choice among many draws of biology, and a vector that is standard normal before the data.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from sessf_widgets.methods.biology.equilibrium import steady_recruitment, survivorship
from sessf_widgets.methods.biomass.state_space.model import LogNormal
from sessf_widgets.simulation.operating.past import Past, replay
from sessf_widgets.simulation.operating.population import Population
from sessf_widgets.simulation.operating.variation import autocorrelated, lognormal_multipliers
from sessf_widgets.stocks.annual import Floats

SIZE, START, INDICES = 0, 1, 2
"""Places in the vector. Each index then has its error and autocorrelation, and each year its recruitment."""
STEADY_F = np.r_[0, np.geomspace(0.02, 8, 23)]
"""As multiples of natural mortality."""
INDEX_ERROR, LEAST_ERROR, MOST_CORRELATION = LogNormal(0.2, 0.7), 0.03, 0.8
SHORTFALL_SD = 0.02
"""Of the share of a year's catch that a run may fail to supply."""
STATED_DEPLETION_SD = 0.05


class Index(NamedTuple):
    places: np.ndarray
    """Years, from the first of the catches."""
    logs: Floats


class Noise(NamedTuple):
    """An index's, in each run."""

    log_q: Floats
    sd: Floats
    correlation: Floats
    residuals: Floats


@dataclass(frozen=True, eq=False)
class PastModel:
    population: Population
    """With a run for each draw of biology."""
    catches: Floats
    indices: Mapping[str, Index]
    cpue_power: float
    sigma_r: float
    recruitment_memory: float
    msy_prior: LogNormal
    initial_prior: LogNormal
    unfished_biomass: float | None
    final_depletion: float | None
    """These two are the user's."""

    @property
    def dimensions(self) -> int:
        return INDICES + 2 * len(self.indices) + len(self.catches)

    @cached_property
    def _steady(self) -> tuple[Floats, Floats, Floats]:
        """Each draw's depletion and numbers along `STEADY_F`, and its MSY over its unfished biomass."""
        population, schedules = self.population, self.population.schedules
        f = STEADY_F[:, None] * population.mortality[0]
        steady, survivors = schedules.equilibrium(f), survivorship(schedules.fates(f)[0])
        recruits = steady_recruitment(steady.spr, schedules.steepness) * population.unfished[:, 0].sum(axis=0)
        return steady.depletion, survivors * recruits[..., None, None], steady.catch.max(axis=0)

    def _start(self, depletion: Floats, biology: np.ndarray) -> Floats:
        """Steady at that depletion, or as near to it as fishing can hold the stock."""
        levels, numbers, _ = self._steady
        below = np.clip((levels[:, biology] > depletion).sum(axis=0), 1, len(levels) - 1)
        high, low = levels[below - 1, biology], levels[below, biology]
        share = np.clip((high - depletion) / (high - low + 1e-300), 0, 1)[:, None, None]
        return self.population.in_regions(
            (1 - share) * numbers[below - 1, biology] + share * numbers[below, biology], biology
        )

    def unfished(self, vectors: Floats, biology: np.ndarray) -> Floats:
        if self.unfished_biomass:
            return np.full(len(biology), self.unfished_biomass)
        prior = self.msy_prior
        normal, student = _heavy_tails(prior.degrees_of_freedom)
        msy = prior.median * np.exp(prior.log_sd * np.interp(vectors[SIZE], normal, student))
        return np.asarray(np.clip(msy, prior.median / 1000, prior.upper) / self._steady[2][biology])

    def recruitment(self, vectors: Floats) -> Floats:
        """Standard normal deviations, by year and run."""
        return autocorrelated(vectors[-len(self.catches) :].copy(), self.recruitment_memory)

    def past(
        self, vectors: Floats, biology: np.ndarray, unfished: Floats, *, with_latest: bool = False
    ) -> Past:
        initial = np.clip(
            self.initial_prior.median * np.exp(self.initial_prior.log_sd * vectors[START]), 0.01, 1
        )
        return replay(
            self.population.for_runs(biology),
            self.catches,
            unfished,
            self._start(initial, biology),
            lognormal_multipliers(self.recruitment(vectors), self.sigma_r),
            with_latest=with_latest,
        )

    def log_index(self, past: Past) -> Floats:
        """What an index follows, by year and run, apart from its catchability."""
        fleets = self.population.fleets
        return np.asarray(
            np.log(fleets.share @ fleets.expected_cpue(past.abundance, self.cpue_power) + 1e-100)
        )

    def noise(self, vectors: Floats, past: Past) -> tuple[dict[str, Noise], Floats]:
        """Each index's first-order autoregressive errors, and their log-likelihood with q integrated out."""
        noises, total, expected = {}, np.zeros(vectors.shape[1]), self.log_index(past)
        for i, (name, index) in enumerate(self.indices.items()):
            sd = np.hypot(
                INDEX_ERROR.median * np.exp(INDEX_ERROR.log_sd * vectors[INDICES + 2 * i]), LEAST_ERROR
            )
            correlation = MOST_CORRELATION * special.ndtr(vectors[INDICES + 2 * i + 1])
            misses = index.logs[:, None] - expected[index.places]
            gaps, each = np.unique(np.r_[np.inf, np.diff(index.places)], return_inverse=True)
            by_gap = correlation ** gaps[:, None]
            kept, fresh = by_gap[each], np.sqrt(1 - by_gap**2)[each]
            innovations, level = (misses - kept * np.roll(misses, 1, axis=0)) / fresh, (1 - kept) / fresh
            weight = (level**2).sum(axis=0)
            log_q = (innovations * level).sum(axis=0) / weight
            squares = ((innovations - log_q * level) ** 2).sum(axis=0)
            scale = (len(misses) - 1) * np.log(sd) + np.bincount(each) @ np.log1p(-(by_gap**2)) / 2
            total -= squares / (2 * sd**2) + scale + np.log(weight) / 2
            noises[name] = Noise(log_q, sd, correlation, misses - log_q)
        return noises, total

    def shortfall(self, past: Past) -> Floats:
        """By year and run, the share of the catch that there were too few fish for."""
        return np.asarray((self.catches[:, None] - past.landings) / (self.catches[:, None] + 1e-300))

    def log_likelihood(self, vectors: Floats, biology: np.ndarray) -> Floats:
        past = self.past(vectors, biology, self.unfished(vectors, biology))
        total = self.noise(vectors, past)[1] - (self.shortfall(past) ** 2).sum(axis=0) / (2 * SHORTFALL_SD**2)
        if self.final_depletion:
            total -= (
                np.log(past.depletion[-1] / self.final_depletion + 1e-100) / STATED_DEPLETION_SD
            ) ** 2 / 2
        return np.asarray(total)


@cache
def _heavy_tails(degrees_of_freedom: float) -> tuple[Floats, Floats]:
    """Standard normal values, and Student's at the same probabilities."""
    normal = np.linspace(-6, 6, 601)
    return normal, special.stdtrit(degrees_of_freedom, special.ndtr(normal))
