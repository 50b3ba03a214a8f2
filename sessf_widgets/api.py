"""The methods as plain functions.

Each takes whatever `load_stock` does. Keywords are settings, and override the stock's agreed ones.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from sessf_widgets import catalogue
from sessf_widgets.stocks.sources import Source, load_stock

if TYPE_CHECKING:
    from sessf_widgets.methods.ages.catch_curve import CatchCurveResult
    from sessf_widgets.methods.ages.tier3 import Tier3Result
    from sessf_widgets.methods.biology.life_history import LifeHistoryResult
    from sessf_widgets.methods.biology.refpoints import RefpointsResult
    from sessf_widgets.methods.biology.tier1 import Tier1Result
    from sessf_widgets.methods.change import Change
    from sessf_widgets.methods.discards import DiscardsResult
    from sessf_widgets.methods.dynamic_tier4.assessment import DynamicTier4Result
    from sessf_widgets.methods.economics.costs import CostsResult
    from sessf_widgets.methods.economics.mey import MeyResult
    from sessf_widgets.methods.fmsy import FmsyResult
    from sessf_widgets.methods.gradient import GradientResult
    from sessf_widgets.methods.logbooks.density import DensityResult
    from sessf_widgets.methods.logbooks.gear_efficiency import GearEfficiencyResult
    from sessf_widgets.methods.logbooks.standardise import StandardiseResult
    from sessf_widgets.methods.overview import OverviewResult
    from sessf_widgets.methods.production.assessment import ProductionResult
    from sessf_widgets.methods.sra.assessment import SraResult
    from sessf_widgets.methods.stochastic_msy.assessment import StochasticMsyResult
    from sessf_widgets.methods.tac import TacResult
    from sessf_widgets.methods.tier4 import Tier4Result
    from sessf_widgets.simulation.evaluation import MseResult
    from sessf_widgets.simulation.strategies.own import Rule


def _run(name: str, source: "Source | None", settings: dict[str, Any], **how: Any) -> Any:
    method = catalogue.find(name)
    stock = None if source is None and method.stock_optional else load_stock(source)
    return method.compute(stock, method.agreed(stock.agreed if stock else {}, **settings), **how)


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


def standardise(stock: Source, **settings: Any) -> "StandardiseResult":
    """An index of abundance from the stock's logbook. Its `.tier4()` and `.production()` take it on."""
    result: StandardiseResult = _run("standardise", stock, settings)
    return result


def gear_efficiency(stock: Source, **settings: Any) -> "GearEfficiencyResult":
    """Each gear's efficiency and its ratio to a reference gear's, by Bayesian cross-sampling."""
    result: GearEfficiencyResult = _run("gear-efficiency", stock, settings)
    return result


def density(stock: Source, **settings: Any) -> "DensityResult":
    """A density surface, biomass, and F by gear and year. Its `.sra()` takes the biomass on."""
    result: DensityResult = _run("density", stock, settings)
    return result


def catch_curve(stock: Source, **settings: Any) -> "CatchCurveResult":
    """Total and fishing mortality from the stock's age samples, by each estimator."""
    result: CatchCurveResult = _run("catch-curve", stock, settings)
    return result


def tier3(stock: Source, **settings: Any) -> "Tier3Result":
    """The Tier 3 recommended biological catch, with its sensitivity to M and its indicative TAC."""
    result: Tier3Result = _run("tier3", stock, settings)
    return result


def life_history(stock: "Source | None" = None, **settings: Any) -> "LifeHistoryResult":
    """Length, weight, maturity and selectivity at age, for a preset `species` or your own values."""
    result: LifeHistoryResult = _run("life-history", stock, settings)
    return result


def refpoints(stock: "Source | None" = None, **settings: Any) -> "RefpointsResult":
    """Yield and spawners per recruit, the equilibrium yield curve, F20, F40, F48 and MSY."""
    result: RefpointsResult = _run("refpoints", stock, settings)
    return result


def tier1(stock: "Source | None" = None, **settings: Any) -> "Tier1Result":
    """The Tier 1 recommended biological catch and indicative TAC, from `depletion` and `biomass`."""
    result: Tier1Result = _run("tier1", stock, settings)
    return result


def stochastic_msy(stock: "Source | None" = None, **settings: Any) -> "StochasticMsyResult":
    """Fleet harvest rates at a target SPR, and the maximum constant yield beside the deterministic MSY."""
    result: StochasticMsyResult = _run("stochastic-msy", stock, settings)
    return result


def mse(
    stock: "Source | None" = None,
    *,
    rules: "Mapping[str, Rule] | None" = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    **settings: Any,
) -> "MseResult":
    """How each `strategy`, and any `rules` of your own by name, performs on a simulated stock.

    A large evaluation runs on `jobs` processes, by default one a core, or on a Dask `scheduler`.
    """
    result: MseResult = _run("mse", stock, settings, rules=rules, jobs=jobs, scheduler=scheduler)
    return result


def overview(stock: Source, **settings: Any) -> "OverviewResult":
    """Each method's catch for the stock, and for any that cannot run, the data that would unlock it."""
    result: OverviewResult = _run("overview", stock, settings)
    return result


def explain_change(
    before: "Source | None", after: Source, *, method: str = "tier4", figure: str | None = None
) -> "Change":
    """A method's figure for two stocks as agreed, with the change split by cause. None is last year."""
    from sessf_widgets.methods.change import explain, since_last_year

    chosen = catalogue.find(method)
    if before is None:
        return since_last_year(load_stock(after), chosen, figure)
    return explain((load_stock(before), chosen), (load_stock(after), chosen), figure)
