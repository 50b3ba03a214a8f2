"""Manage this fishery: one run of the operating model, with a person in place of the harvest strategy."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.simulation.closed_loop import Block, Experiment, experiment_of
from sessf_widgets.simulation.game_settings import GameSettings
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.simulation.starts import scenario_of
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.stock import Stock

RUNS = 20
"""The stock is fitted once, for this many pasts. The seed chooses one of them, and the luck that follows."""
LIMIT, TARGET = 0.2, 0.48


class Play(NamedTuple):
    """How one manager fared."""

    tacs: Annual
    catch: Annual
    depletion: Annual
    """The truth, as each year starts."""
    mean_catch: float
    final_depletion: float
    years_below_limit: int
    score: float


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GameResult(Result):
    method = "manage"

    settings: GameSettings
    is_dated: bool
    reference_years: tuple[int, int]

    year: int = output("Year", "year", "The year whose TAC is to be set next. Without a real past, from 1.")
    years_left: int = output("Years left", "count", "How many TACs are still to be set.")
    last_tac: float = output("Last TAC", "t", "The latest that was set, or the one in force at the start.")
    catch: Annual = output("Catch", "t", "What has been landed each year.")
    cpue: Annual = output("CPUE", "CPUE units", "The catch rate, with its noise, as a manager would see it.")
    player: Play | None = output(
        "Your result", "various", "The truth and the score. It is hidden until the end."
    )
    tier4: Play | None = output(
        "Tier 4's result", "various", "The same for Tier 4, which meets the same luck."
    )

    def _columns(self) -> dict[str, Any]:
        years = self.catch.years
        return {"year": years, "catch": self.catch.values, "cpue": self.cpue.on(years)}


def score_of(catch: np.ndarray, depletion: np.ndarray) -> float:
    """Our own measure, in tonnes a year: the mean catch, cut for each year and for an end below the marks.

    A year that ends below the limit counts as no catch, and the whole is scaled down if the stock ends below
    its target, so that emptying the sea in the last year does not pay.
    """
    return float(np.mean(catch * (depletion >= LIMIT)) * min(1, depletion[-1] / TARGET))


def _played(experiment: Experiment, run: int, tacs: Iterable[float | None]) -> tuple[Any, list[float]]:
    """Tier 4 sets any TAC that is None."""
    ((_, management),) = experiment.begin(Block(0, 1, run))
    chosen = []
    with np.errstate(all="ignore"):
        for tac in tacs:
            chosen.append(float(management.next_tac()[0]) if tac is None else tac)
            management.projection.fish(np.array(chosen[-1:]))
    return management.projection, chosen


def _play(projection: Any, tacs: list[float], years: np.ndarray) -> Play:
    catch, depletion = projection.landings[-len(tacs) - 1 : -1, 0], projection.depletion[:, 0]
    since = depletion[-len(tacs) :]
    return Play(
        Annual.known(years[-len(tacs) - 1 : -1], tacs),
        Annual.known(years[-len(tacs) - 1 : -1], catch),
        Annual.known(years, depletion),
        float(catch.mean()),
        float(depletion[-1]),
        int((since < LIMIT).sum()),
        score_of(catch, since),
    )


def compute(stock: Stock | None, settings: GameSettings) -> GameResult:
    """Set a simulated fishery's TAC year by year, seeing only its catches and a noisy CPUE.

    The operating model is that of `mse`, fitted to the stock if it has catches and an index. Once every year
    has a TAC, the result shows the true stock, a score, and what Tier 4 would have done with the same luck.

    References
    ----------
    Wayte, S.E. (ed.) (2009). Evaluation of new harvest strategies for SESSF species. Section 11 gives the
    operating model.

    Examples
    --------
    >>> closed = sessf.manage(years=3, tacs=[0, 0, 0])
    >>> closed.player.score, closed.player.final_depletion > closed.tier4.final_depletion
    (0.0, True)
    """
    own = {
        "strategy": "tier4",
        "simulations": RUNS,
        "years": settings.years,
        "tune": None,
        "robustness": False,
    }
    scenario = scenario_of(stock, MseSettings.agreed(stock.agreed if stock else {}, **own))
    experiment = Experiment(scenario, experiment_of(scenario, {})[0].plans, replicate=settings.seed)
    tacs, run, past = list(settings.tacs or ()), settings.seed % RUNS, len(scenario.past)
    projection, _ = _played(experiment, run, tacs)
    years = (scenario.first_year or 1 - past) + np.arange(past + settings.years + 1)
    seen, plays = (
        slice(0 if scenario.real else max(scenario.reference.start - 5, 0), projection.now),
        [None, None],
    )
    if len(tacs) == settings.years:
        rival = _played(experiment, run, itertools.repeat(None, settings.years))
        plays = [_play(projection, tacs, years), _play(*rival, years)]  # type: ignore[list-item]
    reference = years[scenario.reference]
    return GameResult(
        stock=stock,
        settings=settings,
        warnings=(),
        assumptions=("a simulated stock",),
        is_dated=bool(scenario.first_year),
        reference_years=(int(reference[0]), int(reference[-1])),
        year=int(years[projection.now]),
        years_left=settings.years - len(tacs),
        last_tac=tacs[-1] if tacs else float(scenario.start_tac),
        catch=Annual.known(years[seen], projection.landings[seen, 0]),
        cpue=Annual.known(years[seen], projection.cpue[seen, 0]),
        player=plays[0],
        tier4=plays[1],
    )
