"""The panel for F_MSY = ωM."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.common.panel import Panel

LOOKUP = {"taxon": ("omega",), "omega_basis": ("omega",)}
"""Using the lookup lets go of any ω that was given."""


class FmsyCalculator(Panel):
    """F_MSY from natural mortality, live. Keywords are settings, and override the stock's agreed ones."""

    _method = catalogue.METHODS["fmsy"]
    _folds: ClassVar = dict.fromkeys(("Natural mortality", "Uncertainty"), "More settings")
    _unsets = LOOKUP
