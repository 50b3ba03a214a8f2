"""Live harvest control rules for setting fishery catch limits.

The names here are the whole public interface. Each is imported on first use, so that a script which
only calculates never loads the widgets.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sessf_widgets.version import __version__ as __version__

if TYPE_CHECKING:
    from sessf_widgets.api import (
        costs,
        discards,
        dynamic_tier4,
        fmsy,
        gradient,
        mey,
        production,
        sra,
        tac,
        tier4,
    )
    from sessf_widgets.errors import InputError
    from sessf_widgets.panels.costs import CostEstimator
    from sessf_widgets.panels.discards import DiscardCalculator
    from sessf_widgets.panels.dynamic_tier4 import DynamicTier4Explorer
    from sessf_widgets.panels.fmsy import FmsyCalculator
    from sessf_widgets.panels.gradient import GradientExplorer
    from sessf_widgets.panels.mey import MeyLookup
    from sessf_widgets.panels.picker import StockPicker
    from sessf_widgets.panels.production import ProductionExplorer
    from sessf_widgets.panels.sra import SraExplorer
    from sessf_widgets.panels.tier4 import Tier4Explorer
    from sessf_widgets.publish.notebook import open_app
    from sessf_widgets.stocks.sources import load_stock
    from sessf_widgets.stocks.stock import Stock

__all__ = [
    "CostEstimator",
    "DiscardCalculator",
    "DynamicTier4Explorer",
    "FmsyCalculator",
    "GradientExplorer",
    "InputError",
    "MeyLookup",
    "ProductionExplorer",
    "SraExplorer",
    "Stock",
    "StockPicker",
    "Tier4Explorer",
    "costs",
    "discards",
    "dynamic_tier4",
    "fmsy",
    "gradient",
    "load_stock",
    "mey",
    "open_app",
    "production",
    "sra",
    "tac",
    "tier4",
]

_MODULES = {
    "CostEstimator": "panels.costs",
    "DiscardCalculator": "panels.discards",
    "DynamicTier4Explorer": "panels.dynamic_tier4",
    "FmsyCalculator": "panels.fmsy",
    "GradientExplorer": "panels.gradient",
    "InputError": "errors",
    "MeyLookup": "panels.mey",
    "ProductionExplorer": "panels.production",
    "SraExplorer": "panels.sra",
    "Stock": "stocks.stock",
    "StockPicker": "panels.picker",
    "Tier4Explorer": "panels.tier4",
    "load_stock": "stocks.sources",
    "open_app": "publish.notebook",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
