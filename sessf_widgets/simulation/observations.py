"""What an assessment gets to see: Wayte (2009) §11.3."""

from functools import cached_property
from typing import Literal

import numpy as np

from sessf_widgets.methods.common.cpue import raised_for_discards
from sessf_widgets.simulation.projection import Projection
from sessf_widgets.simulation.samples import Samples
from sessf_widgets.stocks.annual import Floats


class Observations:
    """Series have runs first, and then the years from the first of the past to the latest known."""

    def __init__(self, projection: Projection) -> None:
        self._projection, self._scenario = projection, projection.scenario
        self._in_detail: dict[str, Floats] = {}
        self._survey = np.empty(0)

    @property
    def known(self) -> int:
        """How many years have data."""
        scenario = self._scenario  # no lag hides what a real stock's table already holds
        return max(len(scenario.past) if scenario.fit else 1, self._projection.now - scenario.lag)

    def _series(self, values: Floats) -> Floats:
        series = values[: self.known].T
        series.flags.writeable = False
        return series

    @property
    def landings(self) -> Floats:
        return self._series(self._projection.landings)

    @property
    def discards(self) -> Floats:
        return self._series(self._projection.discards)

    @property
    def state_catch(self) -> Floats:
        return self._series(self._projection.state_catch)

    @property
    def cpue(self) -> Floats:
        return self._series(self._projection.cpue)

    @property
    def survey(self) -> Floats:
        """Tonnes of spawning biomass."""
        projection, known = self._projection, self.known
        if len(self._survey) != known:
            self._survey = (
                self._scenario.past.unfished_biomass
                * projection.depletion[:known]
                * projection.deviations.survey[:known]
            )
        return self._series(self._survey)

    def removals(self, years: slice | np.ndarray) -> Floats:
        return self._series(self._projection.removals)[:, years]

    def index(self, years: slice | np.ndarray, *, count_discards: bool) -> Floats:
        cpue = self.cpue[:, years]
        return (
            raised_for_discards(cpue, self.discards[:, years], self.landings[:, years])
            if count_discards
            else cpue
        )

    def latest_indexed(self, count: int) -> slice | np.ndarray:
        """Those with an index, among that many years up to its latest. Only a real stock's has gaps."""
        if self.known - count >= len(self._scenario.past):
            return slice(-count, None)
        indexed = np.flatnonzero(~np.isnan(self.cpue[0]))
        return np.asarray(indexed[indexed > indexed[-1] - count])

    @property
    def newest_cpue_ratio(self) -> Floats:
        """The CPUE of the first year that the assessment lacks, over that of its last."""
        cpue, known = self._projection.cpue, self.known
        if known == self._projection.now:
            return np.ones(cpue.shape[1])
        return np.asarray(np.nan_to_num(cpue[known] / cpue[known - 1], nan=1))

    def sampled_years(self, count: int) -> range:
        """Up to that many of the latest."""
        return range(max(self.known - count, min(self._projection.snapshots)), self.known)

    @cached_property
    def samples(self) -> Samples:
        return Samples(self._projection)

    def ages(self, year: int, *, discarded: bool = False) -> Floats:
        """Counts by run, region and age, the last a plus group: equations 41 to 43."""
        return self.samples.by_region("ages", year, discarded)

    def lengths(self, year: int, *, discarded: bool = False) -> Floats:
        """Counts by run, region and class of length, the last open: equations 38 to 40."""
        return self.samples.by_region("lengths", year, discarded)

    @property
    def fleet_regions(self) -> np.ndarray:
        """From zero."""
        return self._scenario.species.fleets.region

    def in_detail(self, name: Literal["landings", "discards", "cpue", "surveys"]) -> Floats:
        """By run, year, and fleet or survey. The projection must have kept snapshots throughout."""
        if name not in self._in_detail or self._in_detail[name].shape[1] != self.known:
            by_year = self._surveys() if name == "surveys" else self._by_fleet(name)
            self._in_detail[name] = by_year.transpose(2, 0, 1)
            self._in_detail[name].flags.writeable = False
        return self._in_detail[name]

    def _truth(self, name: str) -> Floats:
        """A field of `YearInDetail`, for each year that is known."""
        projection, past = self._projection, self._scenario.past
        before = past.abundance[:-1] if name == "abundance" else getattr(past.detail, name)
        years = [np.broadcast_to(before, (*before.shape[:-1], projection.deviations.runs))]
        return np.concatenate(years + [getattr(year, name)[None] for year in projection.details])[
            : self.known
        ]

    def _surveys(self) -> Floats:
        """Equation 36, in tonnes."""
        by_region = self._truth("surveyed") * self._projection.deviations.surveys[: self.known]
        return np.asarray(self._scenario.past.unfished_biomass * by_region.sum(axis=2))

    def _by_fleet(self, name: str) -> Floats:
        """The series that every rule reads, divided so that the fleets' parts make it up exactly."""
        projection, settings, fleets = (
            self._projection,
            self._scenario.settings,
            self._scenario.species.fleets,
        )
        whole = getattr(projection, name)[: self.known, None]
        if name == "cpue":
            each = fleets.expected_cpue(self._truth("abundance"), settings.cpue_power)
            each = each * projection.deviations.fleet_cpue[: self.known] + 1e-300
            return np.asarray(whole * (each / (fleets.share @ each)[:, None]))
        shares = self._truth("landings") + 1e-300 * fleets.share[:, None]
        shares /= shares.sum(axis=1, keepdims=True)
        if name == "landings":
            return np.asarray(whole * shares)
        # Discards beyond those of the gear, as over a quota or in a stock's own table, follow the landings.
        own = self._truth("discards") * self._scenario.past.unfished_biomass
        own[len(self._scenario.past) :] /= 1 + settings.unreported
        total = own.sum(axis=1, keepdims=True)
        return np.asarray(
            own * (np.minimum(whole, total) / (total + 1e-300)) + np.maximum(whole - total, 0) * shares
        )
