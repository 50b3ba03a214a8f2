"""A population's fixed description, and the state of many runs of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.equilibrium import Schedule, survivorship
from sessf_widgets.simulation.operating.fleets import Fleets
from sessf_widgets.simulation.operating.kernel import advance
from sessf_widgets.simulation.operating.tables import Tables
from sessf_widgets.stocks.annual import Floats

HARDEST = 0.95
"""The most that all fleets can take of a region's fully selected fish in a year. It is assumed."""


@dataclass(frozen=True, eq=False)
class Population:
    """Its numbers are scaled so that the unfished spawning biomass is 1."""

    mortality: Floats
    """By sex."""
    steepness: float
    spawns_last: bool
    habitat: Floats
    fleets: Fleets
    tables: Tables
    moving: Floats
    hardest: float = HARDEST

    @cached_property
    def unfished(self) -> Floats:
        """By region, class and one run. It solves equations 29 to 31, since movement keeps the habitat."""
        ages = len(self.tables.fecundity) // len(self.mortality)
        numbers = survivorship(np.repeat(np.exp(-self.mortality)[:, None], ages, axis=1)).reshape(-1, 1)
        if not (spawning := (numbers * self.tables.fecundity).sum()):
            raise InputError(
                "No fish matures after its first year. Lower `maturity_50`.", setting="maturity_50"
            )
        return np.asarray(self.habitat[:, None, None] * numbers / spawning)

    @cached_property
    def unfished_retainable(self) -> Floats:
        retainable = (self.unfished[self.fleets.region] * self.tables.kept).sum(axis=1)
        if (is_empty := retainable < 1e-6).any():
            raise InputError(
                f"Fleet {is_empty.argmax() + 1} can land almost nothing. Lower its `retention_50` or its "
                "`selection_50`.",
                setting="retention_50",
            )
        return np.asarray(retainable)

    @cached_property
    def pooled(self) -> Tables:
        """All the fleets as one, each by its harvest rate when a little is taken from the unfished stock."""
        rates = self.habitat[self.fleets.region] * self.fleets.share / self.unfished_retainable[:, 0]
        one = (np.tensordot(rates / rates.sum(), table, 1)[None] for table in self.tables[:3])
        return Tables(*one, self.tables.fecundity)  # type: ignore[call-arg]

    @cached_property
    def schedule(self) -> Schedule:
        """The stock as an assessment sees it: one region, and one fleet."""
        selectivity, kept, thrown, fecundity = (t.reshape(len(self.mortality), -1) for t in self.pooled)
        mortality = self.mortality[:, None]
        weight = (kept + thrown) * np.exp(mortality / 2) / (selectivity + 1e-300)
        return Schedule(mortality, fecundity, selectivity, weight, self.steepness, is_pulse=True)

    def selected(self, numbers: Floats) -> Floats:
        """The biomass open to that one fleet at mid-year, kept or not."""
        return np.asarray((self.pooled.kept + self.pooled.thrown)[0, :, 0] @ numbers.sum(axis=0))

    @classmethod
    def of(cls, schedule: Schedule, *, spawns_last: bool, hardest: float) -> Self:
        """An assessment's own model of the stock, in which the catch is all removals."""
        kept = schedule.selectivity * schedule.catch_weight * np.exp(-schedule.mortality / 2)
        selectivity, kept = schedule.selectivity.reshape(1, -1, 1), kept.reshape(1, -1, 1)
        tables = Tables(selectivity, kept, 0 * kept, schedule.fecundity.reshape(-1, 1))
        one, none = np.ones(1), np.zeros(1)
        fleets = Fleets(np.zeros(1, dtype=np.int64), one, none, none, one, none, none, none, one)
        moving = np.ones((1, 1, *tables.fecundity.shape))
        return cls(
            schedule.mortality[:, 0], schedule.steepness, spawns_last, one, fleets, tables, moving, hardest
        )


class Runs:
    """A population's state as a year starts, in each of some runs, and the last year's fishing."""

    def __init__(self, population: Population, runs: int, numbers: Floats | None = None) -> None:
        """All start from `numbers`, which are of one run, or else unfished."""
        start = population.unfished if numbers is None else numbers
        self.population, self.tables = population, population.tables
        self.numbers = np.array(np.broadcast_to(start, (*start.shape[:2], runs)), order="C")
        self.spawning = np.tile(self.tables.fecundity[:, 0] @ start, runs)
        self.retainable = np.tile((self.tables.kept * start[population.fleets.region]).sum(axis=1), runs)
        self.landings, self.rate, self.discards = np.zeros((3, *self.retainable.shape))
        self._survival, self._average = np.exp(-population.mortality), np.ones(self.spawning.shape)
        self._recruits, self._spare = float(population.unfished[:, 0].sum()), np.empty(self.numbers.shape)

    @property
    def depletion(self) -> Floats:
        return np.asarray(self.spawning.sum(axis=0))

    @property
    def abundance(self) -> Floats:
        """Each fleet's retainable biomass, as a share of the unfished."""
        return np.asarray(self.retainable / self.population.unfished_retainable)

    def fish(
        self,
        catch: Floats | float,
        recruits: Floats | None = None,
        allocation: Floats | None = None,
        tables: Tables | None = None,
        moving: Floats | None = None,
    ) -> None:
        """Pass a year. Any luck not given is average, and `tables` are next year's."""
        population, now = self.population, self.tables
        self.tables = tables or now
        shares = population.fleets.shares(self.retainable, population.unfished_retainable, allocation)
        np.multiply(shares, catch, out=self.landings)
        advance(
            self._survival,
            population.fleets.region,
            now.selectivity,
            now.thrown,
            population.moving if moving is None else moving,
            self.tables.fecundity,
            self.tables.kept,
            population.steepness,
            self._recruits,
            population.spawns_last,
            population.hardest,
            self._average if recruits is None else recruits,
            self.numbers,
            self._spare,
            self.spawning,
            self.retainable,
            self.landings,
            self.rate,
            self.discards,
        )
        self.numbers, self._spare = self._spare, self.numbers
