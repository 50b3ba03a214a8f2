"""The closed loop of a mixed fishery: set every TAC, let the fleets fish, and observe again."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sessf_widgets.methods.common.one_thread import one_thread
from sessf_widgets.simulation.closed_loop import Block, Experiment, Outcome, outcome_of
from sessf_widgets.simulation.mixed.effort import Season, SharedFleets
from sessf_widgets.simulation.mixed.links import Indicator, cut_for_companions, indicator_ratio
from sessf_widgets.simulation.mixed.members import Member
from sessf_widgets.simulation.mixed.settings import MixedSettings
from sessf_widgets.simulation.mixed.tally import Tally, tally_of
from sessf_widgets.simulation.projection import Projection
from sessf_widgets.simulation.scenario import Scenario
from sessf_widgets.simulation.strategies.base import Management
from sessf_widgets.stocks.annual import Floats

LEAST_ABUNDANCE = 1e-12
"""It keeps effort finite once a stock is gone."""


class Year(NamedTuple):
    """By fleet, stock and run, or by those of them that apply. Catches are in tonnes."""

    tac: Floats
    sought: Floats
    """What the fleets would have landed, had they found the fish."""
    effort: Floats
    landed: Floats
    discarded: Floats
    """Dead, and over quota."""
    forgone: Floats
    cut: Floats
    """From a key species' TAC, for its companions."""
    limiting: np.ndarray


class MixedOutcome(NamedTuple):
    """In one block."""

    stocks: list[dict[str, Outcome]]
    tallies: dict[str, Tally]


@dataclass(frozen=True, eq=False)
class MixedExperiment:
    """All that another process needs to run a block. A `Runner` takes it as it takes an `Experiment`."""

    experiments: list[Experiment]
    fleets: SharedFleets
    discard_mortality: float
    indicators: dict[int, Indicator]
    keys: dict[int, int]
    """Each companion's key species."""

    @property
    def scenario(self) -> Scenario:
        """The first stock's, whose years and simulations are everyone's."""
        return self.experiments[0].scenario

    def begin(self, block: Block) -> list[Management]:
        return [management for experiment in self.experiments for _, management in experiment.begin(block)]

    def years(self, managed: Sequence[Management]) -> Iterator[Year]:
        fleets, projections = self.fleets, [management.projection for management in managed]
        today = _exploitable(projections)
        advised = np.empty((self.scenario.settings.years, *today.shape))
        effort, abundance = np.ones((len(fleets.catches), today.shape[1])), np.ones(today.shape)
        for year in range(len(advised)):
            advised[year] = [management.next_tac() for management in managed]
            for follower, indicator in self.indicators.items():
                advised[year, follower] *= indicator_ratio(indicator, advised[: year + 1])
            tacs = cut_for_companions(advised[year], self.keys, fleets, effort, abundance)

            biomass = _exploitable(projections)
            abundance = np.fmax(biomass / today, LEAST_ABUNDANCE)
            uptake = np.empty(today.shape)
            for stock, projection in enumerate(projections):
                uptake[stock] = projection.deviations.uptake[year]
            season, wanted = fleets.fish(tacs * uptake, abundance), advised[year] * uptake
            landed, discarded = self._take(projections, tacs, season, biomass)
            effort = season.effort
            yield Year(
                tacs,
                season.total_landed,
                effort,
                landed,
                discarded,
                np.maximum(fleets.catches[..., None] * (wanted / fleets.totals) - season.landed, 0),
                advised[year] - tacs,
                fleets.limiting(wanted, abundance),
            )

    def _take(
        self, projections: Sequence[Projection], tacs: Floats, season: Season, biomass: Floats
    ) -> tuple[Floats, Floats]:
        """Each fleet's landings and dead discards. If a stock runs short, every fleet's fall alike."""
        sought, dying = season.total_landed, self.discard_mortality * season.over_quota
        total_dying, (landed, dumped, discards) = dying.sum(axis=0), np.empty((3, *sought.shape))
        for stock, projection in enumerate(projections):
            # Fish are discarded only once the quota is landed, so they come from what that leaves.
            left = projection.scenario.population.max_harvest_rate * biomass[stock] - sought[stock]
            dumped[stock], now = np.clip(left, 0, total_dying[stock]), projection.now
            projection.fish(tacs[stock], sought[stock], dumped[stock])
            landed[stock] = projection.landings[now] - projection.state_catch[now]
            discards[stock] = projection.discards[now]
        share_landed = _ratio(landed, sought)
        return season.landed * share_landed, dying * _ratio(
            np.minimum(dumped * share_landed, discards), total_dying
        )

    def run(self, block: Block, check_cancelled: Callable[[], None] = lambda: None) -> MixedOutcome:
        """`check_cancelled` is called each year, and can raise to stop the work."""
        sums: dict[str, Floats] = defaultdict(lambda: np.zeros(1))
        tacs, sought, efforts = [], [], []
        with one_thread(), np.errstate(all="ignore"):  # a rule that meets a zero gives NaN, which is counted
            managed = self.begin(block)
            for management in managed:
                management.projection.check_cancelled = check_cancelled
            for year in self.years(managed):
                check_cancelled()
                tacs.append(year.tac)
                sought.append(year.sought)
                efforts.append(year.effort)
                for name in ("effort", "landed", "discarded", "forgone", "cut", "limiting"):
                    sums[name] = sums[name] + getattr(year, name)
                sums["limits"] = sums["limits"] + year.limiting.any(axis=0)
            stocks = [
                dict.fromkeys(experiment.plans, _outcome(managed[stock], stock, tacs, sought, block))
                for stock, experiment in enumerate(self.experiments)
            ]
        means = {name: total / len(tacs) for name, total in sums.items()} | {"efforts": np.array(efforts)}
        return MixedOutcome(stocks, {name: tally_of(values) for name, values in _with_totals(means).items()})


def _outcome(
    management: Management, stock: int, tacs: Sequence[Floats], sought: Sequence[Floats], block: Block
) -> Outcome:
    """Quota left by a fleet that stopped is forgone. Only fish sought and not found count as uncaught."""
    outcome = outcome_of(management, np.array([year[stock] for year in tacs]), block)
    projection, years = management.projection, slice(-len(tacs) - 1, -1)
    landed = (projection.landings[years] - projection.state_catch[years]).sum(axis=0)
    total = np.array([year[stock] for year in sought]).sum(axis=0)
    uncaught = np.maximum(0, total - landed) / np.where(total > 0, total, 1)
    return outcome._replace(measures=outcome.measures._replace(uncaught=uncaught))


def _exploitable(projections: Sequence[Projection]) -> Floats:
    return np.array([projection.vulnerable_biomass(projection.now) for projection in projections])


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.asarray(np.divide(part, whole, out=np.ones(part.shape), where=whole > 0))


def _with_totals(means: dict[str, Floats]) -> dict[str, Floats]:
    """Sums are taken within each run, so that their errors are right."""
    totals: dict[str, Floats] = {}
    for name in ("landed", "discarded", "forgone"):
        totals |= {
            f"{name} by stock": means[name].sum(axis=0),
            f"{name} in all": means[name].sum(axis=(0, 1)),
        }
    return means | totals


def mixed_experiment(members: Sequence[Member], settings: MixedSettings) -> MixedExperiment:
    entries = [member.entry for member in members]
    place = {entry.name: i for i, entry in enumerate(entries)}
    fleets = SharedFleets(
        np.array([list(member.catches.values()) for member in members]).T.copy(),
        np.array([entry.is_target for entry in entries]),
        settings.fish_on,
        settings.max_effort or np.inf,
    )
    indicators = {
        i: Indicator(
            place[name],
            members[place[name]].experiment.scenario.start_tac,
            member.interval if member.has_rule else None,
        )
        for i, member in enumerate(members)
        if (name := member.entry.indicator)
    }
    keys = {i: place[entry.companion_of] for i, entry in enumerate(entries) if entry.companion_of}
    return MixedExperiment(
        [member.experiment for member in members], fleets, settings.discard_mortality, indicators, keys
    )
