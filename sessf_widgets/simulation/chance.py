"""The random numbers of one block of runs, which every strategy shares.

Each source has a stream of its own, so turning one on leaves the others as they were.
"""

from functools import cached_property
from zlib import crc32

import numpy as np

from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.stocks.annual import Floats


def correlated(normal: Floats, correlation: float) -> Floats:
    """Standard normal values, made autoregressive along the first axis: equations 10 and 35."""
    for i in range(1, len(normal)):
        normal[i] = correlation * normal[i - 1] + (1 - correlation**2) ** 0.5 * normal[i]
    return normal


def unbiased(normal: Floats, sd: Floats | float) -> Floats:
    """Log-normal multipliers with a mean of 1."""
    return np.asarray(np.exp(sd * normal - sd**2 / 2))


class Chance:
    """Arrays have years first and runs last."""

    def __init__(self, scenario: Scenario, block: int, runs: int) -> None:
        self._scenario, self._settings, self._block, self.runs = scenario, scenario.settings, block, runs

    def stream(self, source: str, year: int = 0) -> np.random.Generator:
        return np.random.default_rng([self._settings.seed, self._block, crc32(source.encode()), year])

    def normal(self, source: str, *shape: int, year: int = 0) -> Floats:
        return self.stream(source, year).standard_normal((*shape, self.runs))

    def _throughout(self, source: str, *shape: int) -> Floats:
        """For the past too, which is drawn backwards so that its length changes no year's value."""
        past = self.normal(f"past {source}", len(self._scenario.past), *shape)[::-1]
        return np.concatenate([past, self.normal(source, self._settings.years, *shape)])

    @cached_property
    def recruits(self) -> Floats:
        """By region: equations 18 to 22."""
        settings, sd = self._settings, self._scenario.life.values["sigma_r"]
        normal = self.normal("recruits", settings.years, len(settings.habitat))
        if alike := settings.regional_correlation:
            normal = (1 - alike) ** 0.5 * normal + alike**0.5 * self.normal("all recruits", settings.years, 1)
        if settings.episode_chance:
            is_episode = (
                self.stream("episodes").random((settings.years, 1, self.runs)) < settings.episode_chance
            )
            sd = np.where(is_episode, settings.episode_sigma, sd)
        return unbiased(normal, sd)

    @cached_property
    def cpue(self) -> Floats:
        """Each fleet's catchability times its error, in the past too: equations 32, 34 and 35."""
        settings, fleets = self._settings, len(self._scenario.species.fleets.share)
        error = np.exp(settings.cpue_cv * self._throughout("cpue", fleets))
        if settings.catchability_sd:
            walk = correlated(self._throughout("catchability", fleets), settings.catchability_memory)
            error *= unbiased(walk, settings.catchability_sd)
        error[-settings.years :] *= (1 + settings.creep) ** np.arange(1, settings.years + 1)[:, None, None]
        return np.asarray(error)

    @cached_property
    def survey(self) -> Floats:
        return np.asarray(np.exp(self._settings.survey_cv * self._throughout("survey")))  # equation 36

    @cached_property
    def assessment(self) -> Floats:
        """What an estimate of biomass is, as a multiple of the truth."""
        settings = self._settings
        walk = correlated(self.normal("assessment", settings.years), settings.assessment_memory)
        return settings.biomass_bias * unbiased(walk, settings.assessment_sd)

    @cached_property
    def uptake(self) -> Floats:
        """The share of the TAC that the fleets seek."""
        settings, years = self._settings, np.arange(1, self._settings.years + 1)[:, None]
        short = settings.shortfall * (years % settings.shortfall_every == 0)
        short = short * (years <= (settings.shortfall_years or np.inf))
        if settings.shortfall_sd:
            short = short + settings.shortfall_sd * np.abs(self.normal("shortfall", settings.years))
        return np.asarray(np.maximum(0, 1 - short))
