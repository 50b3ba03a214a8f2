"""A user's own rule, as a function of one run's data."""

from collections.abc import Callable

import numpy as np

from sessf_widgets.simulation.observations import Observations
from sessf_widgets.simulation.strategies.base import Strategy
from sessf_widgets.stocks.annual import Floats


class Data:
    """What is known in one run as a TAC is set. Series run from the first year of the past to the latest."""

    def __init__(self, seen: Observations, run: int, tac: float, year: int, reference: slice) -> None:
        self._seen, self._run = seen, run
        self.tac = tac
        """The TAC now in force, in tonnes."""
        self.year = year
        """The year of management that the new TAC is for, from 1."""
        self.reference = reference
        """The reference years, as in `data.cpue[data.reference]`."""

    @property
    def catch(self) -> Floats:
        """Landings, in tonnes."""
        return np.asarray(self._seen.landings[self._run])

    @property
    def discards(self) -> Floats:
        return np.asarray(self._seen.discards[self._run])

    @property
    def cpue(self) -> Floats:
        return np.asarray(self._seen.cpue[self._run])

    @property
    def survey(self) -> Floats:
        """Estimates of the spawning biomass, in tonnes."""
        return np.asarray(self._seen.survey[self._run])

    def ages(self, years: int = 1, *, discarded: bool = False) -> Floats:
        """Sampled fish by year, region and age from 0, for up to ten of the latest years."""
        seen = self._seen
        return np.array(
            [seen.ages(year, discarded=discarded)[self._run] for year in seen.sampled_years(years)]
        )

    def lengths(self, years: int = 1, *, discarded: bool = False) -> Floats:
        """The same, by classes of 2 cm from 0."""
        seen = self._seen
        return np.array(
            [seen.lengths(year, discarded=discarded)[self._run] for year in seen.sampled_years(years)]
        )


Rule = Callable[[Data], float]
"""It returns next year's TAC, in tonnes."""


class Own(Strategy[Rule]):
    looks_back = True

    def tac(self) -> Floats:
        world, answers = self.world, np.full(len(self.world.tac), np.nan)
        for run, tac in enumerate(world.tac.tolist()):
            try:
                answers[run] = float(
                    self.settings(Data(self.data, run, tac, world.year + 1, self.scenario.reference))
                )
            except Exception as error:  # whatever befell one run, the rest go on
                self.fault = self.fault or f"{type(error).__name__}: {error}"
        return answers
