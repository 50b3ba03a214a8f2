"""Any method as a strategy: each year it is run on each run's data, as it would be on a real stock's."""

from dataclasses import replace
from typing import Any

import numpy as np

from sessf_widgets.catalogue import METHODS
from sessf_widgets.errors import InputError
from sessf_widgets.methods.common.tac_steps import RbcPolicy
from sessf_widgets.simulation.scenario import UNDATED, Scenario
from sessf_widgets.simulation.strategies.base import Estimate, Steps, Strategy
from sessf_widgets.stocks.annual import Annual, Floats
from sessf_widgets.stocks.stock import SERIES, Reading, Stock


def stock_of(scenario: Scenario, discards: Floats, removals: Floats, cpue: Floats) -> Stock:
    """A simulated index is read from the first reference year on."""
    years, real = (scenario.first_year or UNDATED) + np.arange(len(removals)), scenario.real
    if not scenario.fit:
        cpue = np.where(np.arange(len(cpue)) >= min(scenario.reference.start, len(cpue) - 5), cpue, np.nan)
    index = Annual.known(years, np.maximum(cpue, 1e-12 * np.nanmax(cpue)))
    series = {"total": Annual.known(years, removals), "discards": Annual.known(years, discards)}
    if not (real and scenario.fit):
        return Stock("A simulated run", series | {"cpue": index}, Reading("A simulated run", (), {}))
    if (chief := next(iter(scenario.fit.indices))) == SERIES["cpue"]:
        return replace(real.stock, series=series | {"cpue": index})
    others = real.stock.series.keys() & {"cpue"}
    series |= {name: real.stock[name] for name in others}
    return replace(real.stock, series=series, further_indices={**real.stock.further_indices, chief: index})


class Rerun(Strategy[Any]):
    reads = ("catch",)

    @classmethod
    def has_real_data(cls, stock: Stock, scenario: Scenario, settings: Any) -> bool:
        return not stock.lacks(METHODS[settings.table].needs)

    def prepare(self) -> None:
        self._method = METHODS[self.settings.table]
        assert self._method.gives
        self._field, real = self._method.gives.field, self.scenario.real
        if self._field == "rbc" and not self.steps:  # as its real advice is, by the stock's own policy
            shared = {
                name: value for name, value in self.scenario.shared.items() if name in RbcPolicy.specs()
            }
            self.steps = Steps(
                self.projection, self.data, RbcPolicy.agreed(real.stock.agreed if real else {}, **shared)
            )

    def estimate(self) -> Estimate:
        data, catch = self.data, np.full(len(self.projection.tac), np.nan)
        for run, removals in enumerate(data.removals(slice(None))):
            stock, settings = (
                stock_of(self.scenario, data.discards[run], removals, data.cpue[run]),
                self.settings,
            )
            if self.projection.year and "current_tac" in settings.specs():
                settings = settings.model_copy(update={"current_tac": float(self.projection.tac[run])})
            try:
                catch[run] = getattr(self._method.science(stock, settings), self._field)
            except InputError as error:  # a run that it cannot assess is counted
                self.fault = self.fault or str(error)
        return {"catch": catch}

    def rule(self, estimate: Estimate) -> Floats:
        return np.asarray(estimate["catch"])
