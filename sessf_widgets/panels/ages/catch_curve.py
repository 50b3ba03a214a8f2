"""The catch-curve panel."""

from collections.abc import Mapping
from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.controls import Control, Years
from sessf_widgets.panels.common.panel import Panel
from sessf_widgets.stocks.stock import Stock


def _sampled_ages(stock: Stock) -> tuple[int, int]:
    return 0, stock.ages.oldest if stock.ages else 20


class CatchCurveExplorer(Panel):
    """Mortality from a stock's age samples, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["catch-curve"]
    _folds: ClassVar[Mapping[str, str]] = dict.fromkeys(("Catch curve", "Life history"), "More settings")

    def _control(self, name: str) -> Control:
        if name == "ages":
            return Years(
                self._specs[name],
                self._edited,
                _sampled_ages,
                "The fully selected ones. Drag here or on the chart.",
            )
        return super()._control(name)
