"""The panel for production models."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.controls import Control, Tonnes, largest_catch
from sessf_widgets.panels.common.panel import Panel


class ProductionExplorer(Panel):
    """A production model of a stock, live. Keywords are settings, and override the stock's agreed ones."""

    _method = catalogue.METHODS["production"]
    _folds: ClassVar = {
        "Production model": "More of the model",
        "Fitting": "More of the model",
        "Indices": "Data to use",
        "Catch history": "Data to use",
        "Discards": "Data to use",
    }

    def _control(self, name: str) -> Control:
        if name == "projection_catch":
            return Tonnes(self._specs[name], self._edited, lambda state: 1.5 * largest_catch(state))
        return super()._control(name)
