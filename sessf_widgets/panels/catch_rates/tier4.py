"""The CPUE and harvest control rule explorer."""

from collections.abc import Iterator
from typing import Any, ClassVar

import ipywidgets as widgets

from sessf_widgets import catalogue
from sessf_widgets.methods.catch_rates.tier4.settings import FROM_CATCH
from sessf_widgets.panels.common.controls import Control, Field, State, Tick, Years
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.panels.common.parts import make
from sessf_widgets.stocks.stock import Stock

_FROM_CATCH = "Start them when removals first pass the starting catch."


class _FromCatch(Tick):
    """The other way to set the reference years. Turning it off keeps the years that it chose."""

    def make_input(self, label: str) -> Any:
        return make(widgets.Checkbox, description="Reference years from catch", indent=False)

    def put(self, value: Any, state: State) -> None:
        self._years = state.result.reference_years if state.result else None
        self.input.value = value == FROM_CATCH

    def entered(self, value: Any) -> None:
        super().entered(FROM_CATCH if value else self._years)


class Tier4Explorer(Panel):
    """Tier 4 advice for a stock, live. Keywords are settings, and override the stock's agreed ones."""

    _method = catalogue.METHODS["tier4"]
    _reference_help = "When the stock is taken to have been at its target. Drag here or on a chart."
    _folds: ClassVar = {"Tier 4 rule": "More of the rule", "RBC to TAC": "RBC to TAC", "Discards": "Discards"}

    @staticmethod
    def _reference_limits(stock: Stock) -> tuple[int, int]:
        if stock["cpue"]:
            return stock["cpue"].period
        return stock.logbook.period if stock.logbook else stock.period

    def _control(self, name: str) -> Control:
        if name == "reference_years":
            return Years(self._specs[name], self._edited, self._reference_limits, self._reference_help)
        return super()._control(name)

    def _folded_controls(self, group: str) -> Iterator[Control]:
        for control in super()._folded_controls(group):
            if isinstance(control, Field) and control.spec.name == "starting_catch":
                yield _FromCatch(self._specs["reference_years"], self._edited, _FROM_CATCH)
            yield control
