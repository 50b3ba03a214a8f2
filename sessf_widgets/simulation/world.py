"""One block of runs under one strategy: the truth as it unfolds, and the record of it."""

from typing import NamedTuple

import numpy as np

from sessf_widgets.simulation.chance import Chance, correlated, unbiased
from sessf_widgets.simulation.operating.past import KEPT_YEARS
from sessf_widgets.simulation.operating.population import Runs
from sessf_widgets.simulation.operating.tables import SIZE_CLASSES, Sizes, Tables, movement
from sessf_widgets.simulation.scenario import Scenario, mixing_of
from sessf_widgets.stocks.annual import Floats


class Snapshot(NamedTuple):
    numbers: Floats
    rate: Floats
    sizes: Sizes


class World:
    """Series have years first, from the first of the past, and runs last. Catches are in tonnes."""

    def __init__(self, scenario: Scenario, chance: Chance) -> None:
        self.scenario, self.chance = scenario, chance
        past, species, settings = scenario.past, scenario.species, scenario.settings
        self.runs, self.now = Runs(scenario.population, chance.runs, past.numbers), len(past)
        self.tac = np.full(chance.runs, scenario.start_tac)
        self.landings, self.discards, self.depletion, self.cpue = np.empty(
            (4, self.now + settings.years + 1, chance.runs)
        )
        self.landings[: self.now], self.discards[: self.now] = past.landings[:, None], past.discards[:, None]
        self.depletion[: self.now + 1] = past.depletion[:, None]
        self.cpue[: self.now] = self._index(past.abundance[..., None], chance.cpue[: self.now])
        self._lengths, self._sizes = species.lengths, species.sizes(species.lengths, None)
        self.keeps_snapshots = False
        self.snapshots = {
            year: Snapshot(*state, self._sizes)
            for year, state in enumerate(past.latest, self.now - len(past.latest))
        }

    @property
    def year(self) -> int:
        """How many years the strategy has run."""
        return self.now - len(self.scenario.past)

    def _index(self, abundance: Floats, error: Floats) -> Floats:
        """Equation 32 for each fleet, joined by their shares of the catch. The unfished stock gives 1."""
        share = self.scenario.species.fleets.share
        return np.asarray(
            np.einsum("f,...fn->...n", share, abundance**self.scenario.settings.cpue_power * error)
        )

    def fish(self, tac: Floats) -> None:
        runs, now, year, size = self.runs, self.now, self.year, self.scenario.past.size
        self.cpue[now] = self._index(runs.abundance, self.chance.cpue[now])
        if self.keeps_snapshots:
            self.snapshots.pop(now - KEPT_YEARS, None)
            numbers, sizes = runs.numbers.copy(), self._sizes
        sought = tac * (self.chance.uptake[year] / size)
        runs.fish(sought, self.chance.recruits[year], self._allocation(), self._tables(), self._movement())
        if self.keeps_snapshots:
            self.snapshots[now] = Snapshot(numbers, runs.rate.copy(), sizes)
        self.landings[now], self.discards[now] = (
            size * runs.landings.sum(axis=0),
            size * runs.discards.sum(axis=0),
        )
        self.depletion[now + 1], self.tac, self.now = runs.depletion, tac, now + 1

    def selected(self, year: int) -> Floats:
        """The true tonnes open to the gear, in this year or a recent one."""
        numbers = self.runs.numbers if year == self.now else self.snapshots[year].numbers
        return self.scenario.past.size * self.scenario.population.selected(numbers)

    def _normal(self, source: str, *shape: int) -> Floats:
        return self.chance.normal(source, *shape, year=self.year)

    def _allocation(self) -> Floats | None:
        sd = self.scenario.settings.allocation_sd
        return np.exp(sd * self._normal("allocation", len(self.runs.rate))) if sd else None

    def _tables(self) -> Tables | None:
        """Next year's, if growth or selectivity varies."""
        settings, species, deviations = self.scenario.settings, self.scenario.species, None
        if not (settings.growth_sd or settings.selectivity_sd):
            return None
        if settings.growth_sd:
            luck = unbiased(self._normal("growth", len(self._lengths)), settings.growth_sd)
            self._lengths = species.grown(self._lengths, luck)
        if settings.selectivity_sd:
            normal = self._normal("selectivity", SIZE_CLASSES, len(self.runs.rate))
            deviations = settings.selectivity_sd * correlated(normal, settings.smoothness).swapaxes(0, 1)
        self._sizes = species.sizes(self._lengths, deviations)
        return Tables(*map(np.ascontiguousarray, species.tables(self._lengths, self._sizes)))

    def _movement(self) -> Floats | None:
        settings, species, habitat = (
            self.scenario.settings,
            self.scenario.species,
            self.runs.population.habitat,
        )
        if not settings.movement_sd or len(habitat) == 1:
            return None
        normal = self._normal("movement", len(species.ages), len(species.lengths), len(habitat), len(habitat))
        by_class = correlated(normal, settings.smoothness).transpose(2, 3, 1, 0, 4)  # equation 28
        luck = np.exp(settings.movement_sd * by_class).reshape(
            len(habitat), len(habitat), -1, self.chance.runs
        )
        return movement(habitat, mixing_of(species, settings), luck)
