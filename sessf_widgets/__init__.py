"""Live harvest control rules for setting fishery catch limits.

The names here are the whole public interface. Each is imported on first use, so that a script which
only calculates never loads the widgets.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sessf_widgets.version import __version__ as __version__

if TYPE_CHECKING:
    from sessf_widgets.api import (
        catch_curve,
        costs,
        density,
        discards,
        dynamic_tier4,
        explain_change,
        fmsy,
        gear_efficiency,
        gradient,
        life_history,
        mey,
        mse,
        overview,
        production,
        refpoints,
        sra,
        standardise,
        stochastic_msy,
        tac,
        tier1,
        tier3,
        tier4,
    )
    from sessf_widgets.errors import InputError
    from sessf_widgets.panels.catch_curve import CatchCurveExplorer
    from sessf_widgets.panels.costs import CostEstimator
    from sessf_widgets.panels.density import DensityExplorer
    from sessf_widgets.panels.discards import DiscardCalculator
    from sessf_widgets.panels.dynamic_tier4 import DynamicTier4Explorer
    from sessf_widgets.panels.fmsy import FmsyCalculator
    from sessf_widgets.panels.gear_efficiency import GearEfficiencyExplorer
    from sessf_widgets.panels.gradient import GradientExplorer
    from sessf_widgets.panels.life_history import LifeHistoryExplorer
    from sessf_widgets.panels.meeting import ScenarioBoard
    from sessf_widgets.panels.mey import MeyLookup
    from sessf_widgets.panels.mse import StrategyExplorer
    from sessf_widgets.panels.overview import StockOverview
    from sessf_widgets.panels.picker import StockPicker
    from sessf_widgets.panels.production import ProductionExplorer
    from sessf_widgets.panels.refpoints import ReferencePointExplorer
    from sessf_widgets.panels.sra import SraExplorer
    from sessf_widgets.panels.standardise import StandardisationExplorer
    from sessf_widgets.panels.stochastic_msy import StochasticMsyExplorer
    from sessf_widgets.panels.tier1 import Tier1Explorer
    from sessf_widgets.panels.tier3 import Tier3Explorer
    from sessf_widgets.panels.tier4 import Tier4Explorer
    from sessf_widgets.publish.notebook import open_app
    from sessf_widgets.stocks.sources import load_stock
    from sessf_widgets.stocks.stock import Stock

__all__ = [
    "CatchCurveExplorer",
    "CostEstimator",
    "DensityExplorer",
    "DiscardCalculator",
    "DynamicTier4Explorer",
    "FmsyCalculator",
    "GearEfficiencyExplorer",
    "GradientExplorer",
    "InputError",
    "LifeHistoryExplorer",
    "MeyLookup",
    "ProductionExplorer",
    "ReferencePointExplorer",
    "ScenarioBoard",
    "SraExplorer",
    "StandardisationExplorer",
    "StochasticMsyExplorer",
    "Stock",
    "StockOverview",
    "StockPicker",
    "StrategyExplorer",
    "Tier1Explorer",
    "Tier3Explorer",
    "Tier4Explorer",
    "catch_curve",
    "costs",
    "density",
    "discards",
    "dynamic_tier4",
    "explain_change",
    "fmsy",
    "gear_efficiency",
    "gradient",
    "life_history",
    "load_stock",
    "mey",
    "mse",
    "open_app",
    "overview",
    "production",
    "refpoints",
    "sra",
    "standardise",
    "stochastic_msy",
    "tac",
    "tier1",
    "tier3",
    "tier4",
]

_MODULES = {
    "InputError": "errors",
    "ScenarioBoard": "panels.meeting",
    "Stock": "stocks.stock",
    "StockPicker": "panels.picker",
    "load_stock": "stocks.sources",
    "open_app": "publish.notebook",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    panels = {app.panel: f"panels.{app.identifier}" for app in import_module(f"{__name__}.catalogue").APPS}
    return getattr(import_module(f"{__name__}.{_MODULES.get(name) or panels.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
