"""The Dynamic Tier 4 panel."""

from typing import ClassVar

from sessf_widgets import catalogue
from sessf_widgets.panels.biomass.fmsy import LOOKUP
from sessf_widgets.panels.catch_rates.tier4 import Tier4Explorer
from sessf_widgets.stocks.stock import Stock


class DynamicTier4Explorer(Tier4Explorer):
    """Dynamic Tier 4 advice beside the empirical rule's, live. Keywords override the agreed settings."""

    _method = catalogue.METHODS["dynamic-tier4"]
    _reference_help = "When the stock is taken to have given its MSY. Drag here or on a chart."
    _folds: ClassVar = {
        "Dynamic Tier 4": "More of the model",
        "Natural mortality": "More of the model",
        "Fitting": "More of the model",
        "Tier 4 rule": "Both Tier 4 rules",
        "RBC to TAC": "RBC to TAC",
        "Indices": "Data to use",
        "Catch history": "Data to use",
        "Discards": "Data to use",
    }
    _unsets = LOOKUP

    @staticmethod
    def _reference_limits(stock: Stock) -> tuple[int, int]:
        return stock.period
