"""The cost estimator."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.panel import Panel


class CostEstimator(Panel):
    """A vessel's yearly costs, live. Keywords are settings, and override the stock's agreed ones."""

    _method = catalogue.METHODS["costs"]
    _folds: ClassVar = {"Vessel": "More about the vessel", "Dollars": "Dollars and their year"}
