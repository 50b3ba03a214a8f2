"""A population's fixed description, and the state of many runs of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.equilibrium import Schedule, survivorship
from sessf_widgets.simulation.operating.at_age import AtAge, Species, in_force, natural_survival
from sessf_widgets.simulation.operating.fleets import Fleets
from sessf_widgets.simulation.operating.kernel import advance
from sessf_widgets.simulation.operating.regions import mean_movement, movement, unfished_numbers
from sessf_widgets.simulation.operating.settings import SpaceSettings
from sessf_widgets.stocks.annual import Floats

MAX_HARVEST_RATE = 0.95
"""The most that all fleets can take of a region's fully selected fish in a year. It is assumed."""


@dataclass(frozen=True, eq=False)
class Population:
    """Its numbers are scaled so that the unfished spawning biomass is 1."""

    mortality: Floats
    """By sex. It, steepness and the tables at age end in an axis of one run, or of each."""
    steepness: Floats
    spawns_at_year_end: bool
    habitat: Floats
    fleets: Fleets
    at_age: AtAge
    mean_movement: Floats
    movement: Floats
    """The same, as the kernel takes it."""
    mortality_multiple: Floats | None
    is_uneven: bool
    """Whether regional mortality or a table of movement decides where the fish are, and not `habitat`."""
    survey_weight: Floats | None
    first_year: int
    later: Mapping[int, Self] = field(default_factory=dict)
    """What it becomes, by the year of each change. Those share its unfished numbers."""
    allocation: Fleets | None = None
    """The fleets as they share a TAC, if that was fitted."""
    max_harvest_rate: ClassVar[float] = MAX_HARVEST_RATE

    def for_runs(self, runs: np.ndarray) -> Self:
        """Those of its own runs, in that order."""
        chosen = self._for_runs(runs, self.unfished.take(runs, axis=-1))
        vars(chosen)["unfished_retainable"] = self.unfished_retainable.take(runs, axis=-1)
        return chosen

    def _for_runs(self, runs: np.ndarray, unfished: Floats) -> Self:
        chosen = replace(
            self,
            mortality=self.mortality.take(runs, axis=-1),
            steepness=self.steepness[runs],
            at_age=AtAge(*(table.take(runs, axis=-1) for table in self.at_age)),
            survey_weight=None if self.survey_weight is None else self.survey_weight.take(runs, axis=-1),
            later={year: changed._for_runs(runs, unfished) for year, changed in self.later.items()},
        )
        # These are then not worked out again.
        vars(chosen).update(survival=self.survival.take(runs, axis=-1), unfished=unfished)
        return chosen

    def in_year(self, year: int) -> Self:
        return in_force(self.later, year, self) if self.later else self

    def discards_by(self, year: int) -> bool:
        """Whether any fleet has made discards of its own, up to that year."""
        so_far: list[Population] = [
            self,
            *(changed for since, changed in self.later.items() if since <= year),
        ]
        return any(population.at_age.discarded_weight.any() for population in so_far)

    @cached_property
    def survival(self) -> Floats:
        """From natural deaths, by one region or each, class and run."""
        return natural_survival(self.mortality, self.mortality_multiple, len(self.at_age.fecundity))

    def by_sex_and_age(self, table: Floats) -> Floats:
        """A table by class and run, as a `Schedule` has it."""
        return table.T.reshape(-1, len(self.mortality), len(table) // len(self.mortality))

    def in_regions(self, numbers: Floats, runs: np.ndarray | slice = slice(None)) -> Floats:
        """Numbers by run, sex and age, as by region, class and run: spread as those runs' unfished are."""
        spread = self._spread[..., runs] if self.is_uneven else self.habitat[:, None, None]
        return np.ascontiguousarray(spread * numbers.reshape(len(numbers), -1).T)

    @cached_property
    def _spread(self) -> Floats:
        return np.asarray(self.unfished / (self.unfished.sum(axis=0) + 1e-300))

    @cached_property
    def unfished(self) -> Floats:
        """By region, class and run: equations 29 to 31. Mixing alone keeps the shares of the habitat."""
        if self.is_uneven:
            sexes, fecundity = len(self.mortality), self.at_age.fecundity
            numbers = unfished_numbers(self.survival, self.movement[..., 0], fecundity, self.habitat, sexes)
            if (is_empty := numbers.sum(axis=1).min(axis=1) < 1e-6).any():
                raise InputError(
                    f"Region {is_empty.argmax() + 1} empties even with no fishing, since recruits go where "
                    "the spawners are. Let some fish move into it, by `movement_table` or `mixing`.",
                    setting="movement_table",
                )
        else:
            numbers = self.in_regions(survivorship(self.by_sex_and_age(self.survival[0])))
        if not (spawning := (numbers * self.at_age.fecundity).sum(axis=(0, 1))).all():
            raise InputError(
                "No fish matures after its first year. Lower `maturity_50`.", setting="maturity_50"
            )
        return np.asarray(numbers / spawning)

    @cached_property
    def unfished_retainable(self) -> Floats:
        retainable = (self.unfished[self.fleets.region] * self.at_age.retained_weight).sum(axis=1)
        if (is_empty := retainable.min(axis=1) < 1e-6).any():
            raise InputError(
                f"Fleet {is_empty.argmax() + 1} can land almost nothing. Lower its `retention_50` or its "
                "`selection_50`.",
                setting="retention_50",
            )
        return np.asarray(retainable)

    @cached_property
    def pooled(self) -> AtAge:
        """All the fleets as one, each by its harvest rate when a little is taken from the unfished stock."""
        rates = (self.habitat[self.fleets.region] * self.fleets.share)[:, None] / self.unfished_retainable
        if self.is_uneven:
            rates = self.fleets.share[:, None] / (
                self.unfished.sum(axis=0) * self.at_age.retained_weight
            ).sum(axis=1)
        shares = (rates / rates.sum(axis=0))[:, None]
        tables = ((shares * table).sum(axis=0, keepdims=True) for table in self.at_age[:3])
        return AtAge(*tables, self.at_age.fecundity)  # type: ignore[call-arg]

    @cached_property
    def schedules(self) -> Schedule:
        """The stock as an assessment sees it, with one region and one fleet, and a replicate for each run."""
        selectivity, retained_weight, discarded_weight, fecundity = (
            self.by_sex_and_age(table.reshape(table.shape[-2:])) for table in self.pooled
        )
        mortality = self.mortality.T[..., None]
        if self.mortality_multiple is not None:
            mortality = -np.log(self.by_sex_and_age((self._spread * self.survival).sum(axis=0) + 1e-300))
        weight = (retained_weight + discarded_weight) * np.exp(mortality / 2) / (selectivity + 1e-300)
        return Schedule(mortality, fecundity, selectivity, weight, self.steepness, is_pulse=True)

    @cached_property
    def schedule(self) -> Schedule:
        """That of its first run, or its only one."""
        each = self.schedules
        tables = (each.mortality, each.fecundity, each.selectivity, each.catch_weight)
        return Schedule(*(table[0] for table in tables), float(each.steepness[0]), is_pulse=True)  # type: ignore[call-arg,misc]

    def f_for(self, depletion: float) -> Floats:
        """Each run's, kept because a slider asks for the same again and again."""
        known = vars(self).setdefault("_f_for", {})
        if depletion not in known:
            known[depletion] = self.schedules.f_for(depletion)
        return np.asarray(known[depletion])

    def vulnerable_biomass(self, numbers: Floats) -> Floats:
        """The biomass that the pooled fleet selects at mid-year, retained or not."""
        weight, fish = self._selected_weight, numbers[0] if len(numbers) == 1 else numbers.sum(axis=0)
        return np.asarray(
            weight[:, 0] @ fish if weight.shape[1] == 1 else np.einsum("ar,ar->r", weight, fish)
        )

    @cached_property
    def _selected_weight(self) -> Floats:
        return np.asarray((self.pooled.retained_weight + self.pooled.discarded_weight)[0])


def population_of(species: Species, steepness: Floats, settings: SpaceSettings) -> Population:
    """With a run for each steepness."""
    runs, habitat = len(steepness), np.array(settings.habitat) / sum(settings.habitat)
    if settings.productivity != 1:  # it scales what the compensation ratio 4h/(1 − h) has above 1
        excess = settings.productivity * (5 * steepness - 1)
        steepness = (excess + 1 - steepness) / (excess + 5 * (1 - steepness))
    moving = mean_movement(settings, habitat, len(species.lengths), species.ages)

    def under(conditions: Species, later: dict[int, Population]) -> Population:
        at_length = conditions.at_length(species.lengths, None)
        at_age, multiple = conditions.at_age(species.lengths, at_length), conditions.mortality_multiple
        survey_weight = conditions.survey_weight(species.lengths, at_length, at_age.fecundity)
        return Population(
            by_run(species.mortality, runs),
            steepness,
            species.spawns_at_year_end,
            habitat,
            conditions.fleets,
            AtAge(*(by_run(table, runs) for table in at_age)),
            moving,
            movement(moving),
            multiple,
            bool(settings.movement_table) or (multiple is not None and len(multiple) > 1),
            None if survey_weight is None else by_run(survey_weight, runs),
            species.first_year,
            later,
        )

    population = under(species, {year: under(changed, {}) for year, changed in species.later.items()})
    for changed in population.later.values():
        vars(changed)["unfished"] = population.unfished
        changed.unfished_retainable  # noqa: B018  (it refuses a fleet that could land nothing)
    return population


def by_run(values: Floats, runs: int) -> Floats:
    """A copy whose last axis has that many runs, from one that may have one."""
    return np.array(np.broadcast_to(values, (*values.shape[:-1], runs)), dtype=float, order="C")


class PopulationState:
    """A population's state as a year starts, in each of some runs, and the last year's fishing."""

    def __init__(
        self, population: Population, runs: int, numbers: Floats | None = None, year: int | None = None
    ) -> None:
        """They start from `numbers`, which are of one run or each, or else unfished in its first year."""
        start = population.unfished if numbers is None else numbers
        self.population, self.year = population, population.first_year if year is None else year
        self.in_force = population.in_year(self.year)
        self.at_age = self.in_force.at_age
        self.numbers = by_run(start, runs)
        self.spawning = by_run((self.at_age.fecundity * start).sum(axis=1), runs)
        self.retainable = by_run(
            (self.at_age.retained_weight * start[population.fleets.region]).sum(axis=1), runs
        )
        self.landings, self.harvest_rate, self.discards = np.zeros((3, *self.retainable.shape))
        self._ages = start.shape[1] // len(population.mortality)
        self._survival, self._steepness = (
            by_run(self.in_force.survival, runs),
            by_run(population.steepness, runs),
        )
        self._r0 = by_run(population.unfished[:, 0].sum(axis=0), runs)
        self._no_deviation = np.ones(self.spawning.shape)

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
        recruitment_deviation: Floats | None = None,
        allocation_deviation: Floats | None = None,
        at_age: AtAge | None = None,
        movement: Floats | None = None,
    ) -> None:
        """Pass a year. A deviation that is not given is 1, and `at_age` is next year's."""
        population, this_year = self.population, self.at_age
        changed = population.later.get(self.year + 1)
        self.at_age = at_age or (changed.at_age if changed else this_year)
        if (known := population.fleets.past_shares.get(self.year)) is None:
            fleets = population.allocation or population.fleets
            shares = fleets.shares(self.retainable, population.unfished_retainable, allocation_deviation)
        else:
            shares = known[:, None]
        np.multiply(shares, catch, out=self.landings)
        advance(
            self._ages,
            self._survival,
            self._steepness,
            self._r0,
            population.spawns_at_year_end,
            population.fleets.region,
            population.max_harvest_rate,
            this_year.selectivity,
            this_year.discarded_weight,
            population.movement if movement is None else movement,
            self._no_deviation if recruitment_deviation is None else recruitment_deviation,
            self.at_age.fecundity,
            self.at_age.retained_weight,
            self.numbers,
            self.spawning,
            self.retainable,
            self.landings,
            self.harvest_rate,
            self.discards,
        )
        self.year += 1
        if changed:
            self.in_force, self._survival = changed, by_run(changed.survival, len(self._r0))

    def surveyed(self, weight: Floats | None = None) -> Floats:
        """Equation 37, by survey, region and run. By default `weight` is the population's."""
        weight = self.in_force.survey_weight if weight is None else weight
        return np.empty((0, *self.spawning.shape)) if weight is None else (weight * self.numbers).sum(axis=2)
