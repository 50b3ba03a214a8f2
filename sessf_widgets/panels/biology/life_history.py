"""The life-history panel, whose controls the other age-based panels share."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.panel import Panel

FOLDS = {"Life history": "More life history", "Males": "Males"}


class LifeHistoryExplorer(Panel):
    """A species' growth, maturity and selectivity, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["life-history"]
    _folds: ClassVar = FOLDS
