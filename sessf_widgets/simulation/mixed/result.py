"""What a mixed fishery's evaluation gives: by stock, by fleet and in all."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sessf_widgets.methods.common.result import Result, output
from sessf_widgets.simulation.evaluation import MseResult
from sessf_widgets.simulation.mixed.members import Member
from sessf_widgets.simulation.mixed.settings import MixedSettings
from sessf_widgets.simulation.mixed.tally import Mean
from sessf_widgets.simulation.performance import PROBABILITY, Performance
from sessf_widgets.stocks.annual import Floats


@dataclass(frozen=True, kw_only=True)
class StockPerformance(Performance):
    """As for one strategy of `mse`, and what comes of being caught with others."""

    limiting: float = output(
        "Fills first", PROBABILITY, "The share of years in which its quota is some fleet's first to fill."
    )
    forgone: float = output(
        "Catch forgone", "t", "Its advised TAC that is not landed, because of another stock or of effort."
    )
    over_quota_discards: float = output("Discards over quota", "t", "Those that die, a year.")
    companion_cut: float = output("Cut for companions", "t", "The mean taken off its advised TAC for them.")


@dataclass(frozen=True, kw_only=True)
class FleetPerformance:
    """Yearly means over all runs. Tonnes and shares of years are by stock."""

    effort: float
    """As a multiple of today's."""
    catch: dict[str, float]
    forgone: dict[str, float]
    over_quota_discards: dict[str, float]
    limiting: dict[str, float]
    standard_errors: dict[str, Any]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MixedResult(Result):
    method = "mixed"
    reads_data = False  # each member's own evaluation speaks for its data

    settings: MixedSettings
    members: dict[str, Member]
    evaluations: dict[str, MseResult]
    """Each stock's runs in this fishery, as `mse` would show them."""
    efforts: Floats
    """The mean, by year and fleet."""

    limiting_stock: str | None = output(
        "Limiting stock", "name", "That whose quota is most often a fleet's first to fill, if any is."
    )
    mean_catch: float = output("Mean catch", "t", "Yearly landings of all stocks, over all years and runs.")
    forgone: float = output("Catch forgone", "t", "Advised TAC that the fleets stop short of, a year.")
    over_quota_discards: float = output("Discards over quota", "t", "Those that die, a year.")
    standard_errors: dict[str, float] = output("Monte Carlo error", "t", "One standard error of each total.")
    stocks: dict[str, StockPerformance] = output("Stocks", "various", "Each one's performance, by name.")
    fleets: dict[str, FleetPerformance] = output("Fleets", "various", "Each one's effort and catches.")
    simulations: int = output("Simulations", "count", "Runs of the whole fishery.")
    years: int = output("Years", "count", "How long each ran.")

    @property
    def read(self) -> dict[str, Any]:
        return {name: evaluation.read for name, evaluation in self.evaluations.items() if evaluation.stock}

    def _columns(self) -> dict[str, Any]:
        rows = [vars(performance) for performance in self.stocks.values()]
        measures = [name for name, value in rows[0].items() if not isinstance(value, dict | tuple)]
        return {"stock": list(self.stocks), **{name: [row[name] for row in rows] for name in measures}}


_OF_STOCK = {
    "limiting": "limits",
    "forgone": "forgone by stock",
    "over_quota_discards": "discarded by stock",
    "companion_cut": "cut",
}
_OF_FLEET = {
    "catch": "landed",
    "forgone": "forgone",
    "over_quota_discards": "discarded",
    "limiting": "limiting",
}
TOTALS = {
    "mean_catch": "landed in all",
    "forgone": "forgone in all",
    "over_quota_discards": "discarded in all",
}
"""Each one's tally, by its field."""


def stock_performance(alone: Performance, means: Mapping[str, Mean], stock: int) -> StockPerformance:
    values, errors = (
        {name: float(means[tally][part][stock]) for name, tally in _OF_STOCK.items()} for part in (0, 1)
    )
    figures: dict[str, Any] = vars(alone) | values | {"standard_errors": alone.standard_errors | errors}
    return StockPerformance(**figures)


def fleet_performance(means: Mapping[str, Mean], fleet: int, stocks: list[str]) -> FleetPerformance:
    def figures(part: int) -> dict[str, Any]:
        return {"effort": float(means["effort"][part][fleet])} | {
            name: dict(zip(stocks, means[tally][part][fleet].tolist(), strict=True))
            for name, tally in _OF_FLEET.items()
        }

    return FleetPerformance(**figures(0), standard_errors=figures(1))
