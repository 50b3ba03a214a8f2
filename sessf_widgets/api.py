"""The methods as plain functions.

Each takes whatever `load_stock` does. Keywords are settings, and override the stock's agreed ones.
"""

from typing import TYPE_CHECKING, Any

from sessf_widgets import catalogue
from sessf_widgets.stocks.sources import Source, load_stock

if TYPE_CHECKING:
    from sessf_widgets.methods.discards import DiscardsResult
    from sessf_widgets.methods.dynamic_tier4.assessment import DynamicTier4Result
    from sessf_widgets.methods.economics.costs import CostsResult
    from sessf_widgets.methods.economics.mey import MeyResult
    from sessf_widgets.methods.fmsy import FmsyResult
    from sessf_widgets.methods.gradient import GradientResult
    from sessf_widgets.methods.production.assessment import ProductionResult
    from sessf_widgets.methods.sra.assessment import SraResult
    from sessf_widgets.methods.tac import TacResult
    from sessf_widgets.methods.tier4 import Tier4Result


def _run(name: str, source: "Source | None", settings: dict[str, Any]) -> Any:
    method = catalogue.find(name)
    stock = None if source is None and method.stock_optional else load_stock(source)
    return method.compute(stock, method.agreed(stock.agreed if stock else {}, **settings))


def tier4(stock: Source, **settings: Any) -> "Tier4Result":
    """The Tier 4 recommended biological catch, with its interval, diagnostics and indicative TAC."""
    result: Tier4Result = _run("tier4", stock, settings)
    return result


def discards(stock: Source, **settings: Any) -> "DiscardsResult":
    """Next year's expected discards, the filling of early years, and their effect on Tier 4 advice."""
    result: DiscardsResult = _run("discards", stock, settings)
    return result


def gradient(stock: Source, **settings: Any) -> "GradientResult":
    """The TAC from the recent trend in CPUE, by the original and the revised rule."""
    result: GradientResult = _run("gradient", stock, settings)
    return result


def tac(stock: "Source | None" = None, **settings: Any) -> "TacResult":
    """The steps to an indicative TAC, from `rbc=` or from the stock's Tier 4 advice."""
    result: TacResult = _run("tac", stock, settings)
    return result


def dynamic_tier4(stock: Source, **settings: Any) -> "DynamicTier4Result":
    """The RBC from a production model tied to the reference years, beside the empirical Tier 4's."""
    result: DynamicTier4Result = _run("dynamic-tier4", stock, settings)
    return result


def production(stock: Source, **settings: Any) -> "ProductionResult":
    """A surplus production model fitted to the stock's indices, with diagnostics and a projection."""
    result: ProductionResult = _run("production", stock, settings)
    return result


def sra(stock: Source, **settings: Any) -> "SraResult":
    """K, r, MSY and depletion from a catch history and a final status, by stock reduction analysis."""
    result: SraResult = _run("sra", stock, settings)
    return result


def fmsy(stock: "Source | None" = None, **settings: Any) -> "FmsyResult":
    """F_MSY from natural mortality and the class or order, with its uncertainty."""
    result: FmsyResult = _run("fmsy", stock, settings)
    return result


def mey(stock: "Source | None" = None, **settings: Any) -> "MeyResult":
    """A proxy target for maximum economic yield, and with a stock its effect on the Tier 4 advice."""
    result: MeyResult = _run("mey", stock, settings)
    return result


def costs(stock: "Source | None" = None, **settings: Any) -> "CostsResult":
    """A vessel's yearly costs by item, and with a revenue its cost share and economic target."""
    result: CostsResult = _run("costs", stock, settings)
    return result
