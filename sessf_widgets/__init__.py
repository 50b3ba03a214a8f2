"""Live harvest control rules for setting fishery catch limits.

The names here are the whole public interface. Each is imported on first use, so that a script which
only calculates never loads the widgets.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sessf_widgets.version import __version__ as __version__

if TYPE_CHECKING:
    from sessf_widgets.api import discards, gradient, tac, tier4
    from sessf_widgets.errors import InputError
    from sessf_widgets.panels.discards import DiscardCalculator
    from sessf_widgets.panels.gradient import GradientExplorer
    from sessf_widgets.panels.picker import StockPicker
    from sessf_widgets.panels.tier4 import Tier4Explorer
    from sessf_widgets.publish.notebook import open_app
    from sessf_widgets.stocks.sources import load_stock
    from sessf_widgets.stocks.stock import Stock

__all__ = [
    "DiscardCalculator",
    "GradientExplorer",
    "InputError",
    "Stock",
    "StockPicker",
    "Tier4Explorer",
    "discards",
    "gradient",
    "load_stock",
    "open_app",
    "tac",
    "tier4",
]

_MODULES = {
    "DiscardCalculator": "panels.discards",
    "GradientExplorer": "panels.gradient",
    "InputError": "errors",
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
