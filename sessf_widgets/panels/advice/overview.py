"""The overview panel."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.controls import Control, State, Years
from sessf_widgets.panels.common.panel import Panel


class _ReferenceYears(Years):
    def is_hidden(self, state: State) -> bool:
        return bool(state.stock.lacks(["index"]))


class StockOverview(Panel):
    """One stock by every method that its data support. Keywords replace each method's agreed setting."""

    _method = catalogue.METHODS["overview"]
    _folds: ClassVar = {}

    def _control(self, name: str) -> Control:
        if name == "reference_years":
            return _ReferenceYears(
                self._specs[name], self._edited, lambda s: s["cpue"].period if s["cpue"] else s.period
            )
        return super()._control(name)
