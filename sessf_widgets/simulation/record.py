"""A real stock's data, as the past of its simulations."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.catalogue import METHODS, Method
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import Advice, advise, candidates
from sessf_widgets.methods.common.catches import DiscardSettings, account, weighted_recent
from sessf_widgets.methods.common.progress import watching
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.settings import Settings
from sessf_widgets.stocks.annual import Annual, Floats, Years
from sessf_widgets.stocks.stock import Stock


class Record(NamedTuple):
    """By year of the past, with NaN where a value is missing."""

    landings: Floats
    discards: Floats
    removals: Floats
    state: Floats


@dataclass(frozen=True, eq=False)
class RealStock:
    stock: Stock
    years: Years
    cpue: Floats | None
    """As its table has it. Without a fit, the simulations make their own."""
    counts_discards: bool
    """Whether it is that CPUE with discards counted which follows the stock."""
    discard_ratio: float
    """Future discards for each tonne landed, unless the fleets make their own."""
    state_catch: float
    """Tonnes in the first year. It then follows the stock, whatever the TAC."""

    def record(self, settings: object) -> Record:
        """Under a method's own treatment of discards, if it has one."""
        own = settings if isinstance(settings, DiscardSettings) else DiscardSettings.agreed(self.stock.agreed)
        catches = account(self.stock, own)
        series = (catches.landings, catches.discards, catches.removals, self.stock["state"])
        return Record(*(annual.on(self.years) if annual else np.zeros(len(self.years)) for annual in series))


def real_stock(
    stock: Stock, years: Years, cpue: Annual | None, *, counts_discards: bool, fleets_discard: bool
) -> RealStock:
    """A real stock up to the last of those years, with the discards and State catch that go on after it."""
    last = int(years[-1])
    if (stock["catch"] or stock["total"]).period[1] > last:  # the simulations start before its data end
        stock = replace(
            stock, series=_until(stock.series, last), further_indices=_until(stock.further_indices, last)
        )
    settings = DiscardSettings.agreed(stock.agreed)
    catches = account(stock, settings)
    discards, landings, state = (
        mean.mean if (mean := weighted_recent(series, last, settings.weights, "")[0]) else 0.0
        for series in (catches.discards, catches.landings, stock["state"])
    )
    ratio = discards / landings if landings and not fleets_discard else 0.0
    return RealStock(stock, years, cpue.on(years) if cpue else None, counts_discards, ratio, state)


class _SameData:
    """A stock that equals any other working copy of its data, so that moving a slider refits nothing."""

    def __init__(self, stock: Stock) -> None:
        self.stock = stock
        self._parts = tuple(
            id(part) for name, part in vars(stock).items() if name not in ("agreed", "unedited")
        )

    def __hash__(self) -> int:
        return hash(self._parts)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SameData) and self._parts == other._parts


def real_outcome(stock: Stock, method: Method, settings: Settings | None = None) -> Any:
    """A method's result for a real stock, or its error. No retrospective bears on the advice."""
    try:
        settings = settings or method.agreed(stock.agreed)
    except InputError as error:
        return error
    settings = settings.replace(peels=0) if "peels" in settings.specs() else settings
    return _outcome(
        _SameData(stock),
        method.name,
        settings,
        RbcPolicy.agreed(stock.agreed),
        DiscardSettings.agreed(stock.agreed),
    )


@lru_cache(maxsize=16)
def _outcome(data: _SameData, name: str, settings: Settings, *shared: Settings) -> Any:
    """`shared` are part of the key, for a method that reads the stock's and has none of its own."""
    try:
        with watching(None):
            return METHODS[name].science(data.stock, settings)
    except InputError as error:
        return error


def real_advice(stock: Stock) -> Advice | None:
    """The stock's advice, unless it has no TAC."""
    with suppress(InputError):
        if all(method.gives and method.gives.kind != "MSY" for method in candidates(stock)):
            return advise(stock, real_outcome)
    return None


def _until(series: Mapping[str, Annual], last: int) -> dict[str, Annual]:
    cut = {
        name: Annual(annual.years[annual.years <= last], annual.values[annual.years <= last])
        for name, annual in series.items()
    }
    return {name: annual for name, annual in cut.items() if annual}
