"""The gradient rule's panel."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.panel import Panel


class GradientExplorer(Panel):
    """The CPUE gradient rule for a stock, live. Keywords are settings, and override the agreed ones."""

    _method = catalogue.METHODS["gradient"]
    _folds: ClassVar = {"Discards": "Discards"}
