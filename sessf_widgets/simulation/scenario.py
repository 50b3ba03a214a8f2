"""One operating model with its past: all that the runs of an evaluation share."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from sessf_widgets.methods.biology.equilibrium import Schedule
from sessf_widgets.methods.biology.life_history import LifeHistory
from sessf_widgets.simulation.conditioning.fit import Fit
from sessf_widgets.simulation.operating.at_age import Species
from sessf_widgets.simulation.operating.past import Past
from sessf_widgets.simulation.operating.population import Population
from sessf_widgets.simulation.record import RealStock
from sessf_widgets.simulation.settings import MseSettings, RuleSettings
from sessf_widgets.stocks.annual import Floats

DEFAULT_TARGET = 0.48
UNDATED = 1801
"""What the methods are told is the first year of a simulated past."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenario:
    """If it is fitted, its species, population and past have a run for each of the fit's draws."""

    settings: MseSettings
    life: LifeHistory
    species: Species
    population: Population
    central: Population
    """One run, with the life history as it stands."""
    past: Past
    reference: slice
    """Tier 4's reference years, counted from the first of the past."""
    start_tac: float
    real: RealStock | None
    fit: Fit | None
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    draws: np.ndarray | None = None
    """For some runs of a fitted scenario, which of the fit's draws each is."""

    def for_runs(self, first: int, count: int, *, with_latest: bool) -> Self:
        """That of some consecutive runs. `with_latest` keeps the past years that can be sampled."""
        if not self.fit:
            return self
        runs = np.arange(first, first + count) % len(self.past.unfished_biomass)
        some = replace(
            self,
            species=self.species.for_runs(runs),
            population=self.population.for_runs(runs),
            past=self.past.for_runs(runs, with_latest=with_latest),
            fit=self.fit.for_runs(runs),
            draws=runs,
        )
        vars(some)["lag"] = self.lag
        return some

    def own(self, names: Iterable[str]) -> dict[str, Any]:
        """Those of its settings that are set, less any that a real stock's methods read for themselves."""
        inherited = MseSettings.inherited(self.real.stock) if self.real else {}
        values = {name: getattr(self.settings, name) for name in names}
        return {name: value for name, value in values.items() if value not in (None, inherited.get(name))}

    @property
    def shared(self) -> dict[str, Any]:
        """The options that go to every strategy."""
        return self.own(RuleSettings.specs())

    @property
    def first_year(self) -> int | None:
        """That of a catch history. A simulated past has no dates."""
        return int(self.real.years[0]) if self.real else None

    def year_at(self, place: int) -> int:
        """As the model's tables count it: a date, or else from 1 as management starts."""
        return (self.first_year or 1 - len(self.past)) + place

    @property
    def reference_years(self) -> tuple[int, int]:
        first = self.first_year or UNDATED
        return first + self.reference.start, first + self.reference.stop - 1

    @property
    def reference_depletion(self) -> Floats:
        """Each run's mean over the reference years."""
        return np.asarray(self.past.depletion[self.reference].mean(axis=0))

    @cached_property
    def lag(self) -> int:
        agreed = self.real and self.real.stock.agreed
        by_stock = any(table.get("post_assessment") for table in (agreed or {}).values())
        return self.settings.data_lag or int(self.settings.has_post_assessment or by_stock)

    @cached_property
    def assumed(self) -> Schedule:
        """The stock as the assessments believe it to be. They know of no `mortality_table`."""
        true, settings = self.central.schedule, self.settings
        if settings.mortality_table:
            true = replace(true, mortality=self.central.mortality)
        multiple = (settings.assumed_mortality or true.mortality[0, 0]) / true.mortality[0, 0]
        steepness = settings.assumed_steepness or self.life.values["steepness"]
        return replace(true.with_mortality(multiple), steepness=steepness)
