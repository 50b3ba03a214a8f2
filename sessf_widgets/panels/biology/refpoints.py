"""The reference-point panel."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.biology.life_history import FOLDS
from sessf_widgets.panels.common.panel import Panel


class ReferencePointExplorer(Panel):
    """Equilibrium curves and reference points, live. Keywords override the stock's agreed settings."""

    _method = catalogue.METHODS["refpoints"]
    _folds: ClassVar = {"Reference levels": "Reference levels", **FOLDS}
