"""Every method, listed once.

The exports, the command line, the gallery, the batch and the contract tests all read this list. It names
each method's science by import path, in the layers below it, so that a method costs nothing until it is used.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, ClassVar

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.methods.common.method import CatchFigure
from sessf_widgets.words import quoted

if TYPE_CHECKING:
    from sessf_widgets.settings import Settings, Tables

SUBJECTS = {
    "advice": "Overview",
    "catch_rates": "Catch-rate rules",
    "biomass": "Biomass models",
    "logbooks": "Logbooks",
    "ages": "Samples",
    "biology": "Reference points",
    "simulation": "Simulation",
    "economics": "Economics",
}
"""Each subject's folder, with the title of its menu."""


@dataclass(frozen=True)
class Method:
    name: str
    """Its command, its table in a stock file and its notebook."""
    title: str
    summary: str
    subject: str
    """Its folder in `methods`, `views`, `panels` and `tests`."""
    module: str
    """The module in that folder that holds `compute(stock, settings)`."""
    model: str
    """Its settings, as a path in that folder. Stock files load them, so they must import little."""
    needs: tuple[str, ...]
    """The series without which it has nothing to say."""
    panel: str | None = None
    """Its panel's class. A method with a panel has a notebook, an app and a batch report."""
    gives: CatchFigure | None = None
    needs_setting: tuple[str, str] | None = None
    """For a method that needs no series, the setting without which it has no answer, and that in words."""
    stock_optional: bool = False
    assumes_inputs: bool = False
    """Whether its answer is only an illustration until the stock's file gives it settings."""
    kernels: tuple[str, ...] = ()
    """The compiled kernels that it runs, as paths in the package."""
    slow: bool = False
    """Whether it takes too long for a quick survey of stocks, though it has no kernel."""
    parallel: bool = False
    """Whether its `compute` takes `jobs` and `scheduler`, which change its speed and never its answer."""
    has_preview: bool = False
    """Whether its module has `preview(stock, settings, earlier)`, a quick fit for a control being dragged."""
    runs_others: bool = False
    """Whether its `compute` and `preview` are handed this list."""
    names_stocks: bool = False
    """Whether its settings name several stocks, so that its `compute` is handed `stock_named`."""
    stock_named: ClassVar[Callable[[str, Any], Any]]
    """It loads one from a folder or the bundle. The readers are in a layer above, so `api` supplies it."""

    @property
    def identifier(self) -> str:
        """Its exported function, and its module in `views` and `panels`."""
        return self.name.replace("-", "_")

    @property
    def science(self) -> Callable[..., Any]:
        """Its `compute`, whose docstring becomes the exported function's."""
        compute: Callable[..., Any] = self._resolve(f"{self.module}:compute")
        return compute

    @property
    def settings_model(self) -> "type[Settings]":
        model: type[Settings] = self._resolve(self.model)
        return model

    @property
    def also_reads(self) -> tuple[str, ...]:
        return self.settings_model.also_reads

    def agreed(self, tables: "Tables", /, **changes: Any) -> "Settings":
        return self.settings_model.agreed(tables, **changes)

    def compute(self, stock: Any, settings: "Settings", **how: Any) -> Any:
        """The method's result. An error says which file it is about."""
        if self.names_stocks:  # its errors say which of them they are about
            return self.science(stock, settings, Method.stock_named, **how)
        return self._apply(self.science, stock, settings, **how)

    def preview(self, stock: Any, settings: "Settings", earlier: Any) -> Any:
        return self._apply(self._resolve(f"{self.module}:preview"), stock, settings, earlier)

    def _apply(self, science: Callable[..., Any], stock: Any, *arguments: Any, **how: Any) -> Any:
        try:
            if stock is not None and stock.logbook and "logbook" not in self.needs:
                from sessf_widgets.methods.logbooks.yearly_stock import completed

                stock = completed(stock, self.needs)
            return science(stock, *arguments, *[METHODS.values()] * self.runs_others, **how)
        except InputError as error:
            raise (error if stock is None else error.within(stock.reading.origin)) from None

    def run(self, stock: Any, /, **changes: Any) -> Any:
        """Its result under the stock's agreed settings, with some changed."""
        return self.compute(stock, self.agreed(stock.agreed, **changes))

    def prepare(self) -> None:
        """Compile its kernels, unless they are cached."""
        for path in self.kernels:
            resolve_name(f"sessf_widgets.{path}").prepare()

    def _resolve(self, path: str) -> Any:
        folder = "simulation" if self.subject == "simulation" else f"methods.{self.subject}"
        return resolve_name(f"sessf_widgets.{folder}.{path}")


_SAMPLER = "methods.biomass.state_space.kernel.metropolis:take_steps"
_AGES = "methods.biomass.age_structured.kernel:project"
_METHODS = (
    Method(
        name="overview",
        title="Stock overview",
        summary="One stock by every method that its data support, and why they disagree.",
        subject="advice",
        module="overview",
        model="overview:OverviewSettings",
        needs=(),
        panel="StockOverview",
        kernels=(
            "methods.biomass.surplus.fit_kernel:minimise",
            "methods.biomass.sra.kernel:project",
            _SAMPLER,
            _AGES,
        ),
        runs_others=True,
        has_preview=True,
    ),
    Method(
        name="tier4",
        title="Tier 4 explorer",
        summary="The recommended biological catch, from catch rates now and in agreed reference years.",
        subject="catch_rates",
        module="tier4",
        model="tier4:Tier4Settings",
        needs=("catch", "cpue"),
        panel="Tier4Explorer",
        gives=CatchFigure(
            "Tier 4",
            "RBC",
            "CPUE that tracks the stock, and reference years in which the stock and its catch were right",
            tier=4,
        ),
    ),
    Method(
        name="discards",
        title="Discard weighting",
        summary="The discards to expect next year, and what they do to the advice.",
        subject="catch_rates",
        module="discards",
        model="discards:DiscardSettings",
        needs=("catch", "discards"),
        panel="DiscardCalculator",
    ),
    Method(
        name="gradient",
        title="Gradient rule",
        summary="A catch limit that follows the recent trend in catch rates, for a short series.",
        subject="catch_rates",
        module="gradient",
        model="gradient:GradientSettings",
        needs=("catch", "cpue"),
        panel="GradientExplorer",
        gives=CatchFigure(
            "Gradient rule",
            "TAC",
            "the latest trend in CPUE alone. It has no target, so it keeps the stock where it is",
        ),
    ),
    Method(
        name="tac",
        title="RBC to TAC",
        summary="The steps from a recommended biological catch to an indicative total allowable catch.",
        subject="catch_rates",
        module="tac",
        model="tac:TacSettings",
        needs=(),
        stock_optional=True,
    ),
    Method(
        name="dynamic-tier4",
        title="Dynamic Tier 4",
        summary="The recommended biological catch from a biomass model tied to the reference years.",
        subject="biomass",
        module="dynamic_tier4.assessment",
        model="dynamic_tier4.settings:DynamicTier4Settings",
        needs=("catch", "index"),
        panel="DynamicTier4Explorer",
        kernels=(_SAMPLER,),
        has_preview=True,
        gives=CatchFigure(
            "Dynamic Tier 4", "RBC", "the same reference years as Tier 4, and a biomass model", tier=4
        ),
    ),
    Method(
        name="production",
        title="Production model",
        summary="Stock size and sustainable yield, fitted to one or more series of catch rates.",
        subject="biomass",
        module="production.assessment",
        model="production.settings:ProductionSettings",
        needs=("catch", "index"),
        panel="ProductionExplorer",
        kernels=("methods.biomass.surplus.fit_kernel:minimise",),
        gives=CatchFigure("Production model", "MSY", "how CPUE has responded to past catches"),
    ),
    Method(
        name="state-space",
        title="State-space model",
        summary="Status, advice and the risk of each future catch, from a Bayesian production model.",
        subject="biomass",
        module="state_space.assessment",
        model="state_space.settings:StateSpaceSettings",
        needs=("catch", "index"),
        panel="StateSpaceExplorer",
        kernels=(_SAMPLER,),
        has_preview=True,
        gives=CatchFigure(
            "State-space model",
            "RBC",
            "how CPUE has responded to past catches, and priors from assessed stocks",
        ),
    ),
    Method(
        name="sra",
        title="Stock reduction",
        summary="What a catch history implies about stock size and sustainable yield, under assumptions.",
        subject="biomass",
        module="sra.assessment",
        model="sra.settings:SraSettings",
        needs=("catch",),
        panel="SraExplorer",
        assumes_inputs=True,
        kernels=("methods.biomass.sra.kernel:project",),
        gives=CatchFigure(
            "Stock reduction", "MSY", "the catch history, natural mortality and a stated final status"
        ),
    ),
    Method(
        name="age-structured",
        title="Age-structured model",
        summary="Tier 1 advice from catches and a life history, with an index or a final status.",
        subject="biomass",
        module="age_structured.assessment",
        model="age_structured.settings:AgeStructuredSettings",
        needs=("catch",),
        panel="AgeStructuredExplorer",
        assumes_inputs=True,
        kernels=(_AGES,),
        gives=CatchFigure(
            "Age-structured model",
            "RBC",
            "the life history, and recruitment that never strays from its curve",
        ),
    ),
    Method(
        name="fmsy",
        title="Sustainable fishing rate",
        summary="The fishing mortality that gives the greatest sustainable yield, from natural mortality.",
        subject="biomass",
        module="fmsy",
        model="fmsy:FmsySettings",
        needs=(),
        panel="FmsyCalculator",
        assumes_inputs=True,
        stock_optional=True,
    ),
    Method(
        name="standardise",
        title="CPUE standardisation",
        summary="An index of abundance from a logbook's shots, allowing for who fished, where and when.",
        subject="logbooks",
        module="standardise",
        model="settings:StandardiseSettings",
        needs=("logbook",),
        panel="StandardisationExplorer",
    ),
    Method(
        name="gear-efficiency",
        title="Gear efficiency",
        summary="The share of the fish in its path that each gear catches, from where gears overlap.",
        subject="logbooks",
        module="gear_efficiency",
        model="settings:EfficiencySettings",
        needs=("logbook",),
        panel="GearEfficiencyExplorer",
        slow=True,
    ),
    Method(
        name="density",
        title="Density and biomass",
        summary="A map of fish density, the biomass under it, and fishing mortality by gear and year.",
        subject="logbooks",
        module="density",
        model="settings:DensitySettings",
        needs=("logbook",),
        panel="DensityExplorer",
        slow=True,
    ),
    Method(
        name="catch-curve",
        title="Catch curve",
        summary="Total and fishing mortality, from the ages of the fish caught.",
        subject="ages",
        module="catch_curve",
        model="settings:CatchCurveSettings",
        needs=("ages",),
        panel="CatchCurveExplorer",
    ),
    Method(
        name="tier3",
        title="Tier 3",
        summary="The recommended biological catch, from fishing mortality and recent catches.",
        subject="ages",
        module="tier3",
        model="settings:Tier3Settings",
        needs=("ages",),
        panel="Tier3Explorer",
        gives=CatchFigure(
            "Tier 3", "RBC", "natural mortality, and ages that have settled under steady fishing", tier=3
        ),
    ),
    Method(
        name="lengths",
        title="Lengths",
        summary="Spawning potential, fishing mortality and catch advice, from the lengths of fish caught.",
        subject="ages",
        module="lengths.assessment",
        model="lengths.settings:LengthSettings",
        needs=("lengths",),
        panel="LengthExplorer",
        gives=CatchFigure(
            "Lengths", "RBC", "L∞ and M/K, and lengths that have settled under steady fishing", tier=3
        ),
    ),
    Method(
        name="life-history",
        title="Life history",
        summary="Growth, weight, maturity and selectivity by age, from a preset or your own values.",
        subject="biology",
        module="life_history",
        model="settings:LifeHistorySettings",
        needs=(),
        panel="LifeHistoryExplorer",
        assumes_inputs=True,
        stock_optional=True,
    ),
    Method(
        name="refpoints",
        title="Reference points",
        summary="Yield and spawning biomass at each rate of fishing, with F20, F40, F48 and MSY.",
        subject="biology",
        module="refpoints",
        model="settings:RefpointSettings",
        needs=(),
        panel="ReferencePointExplorer",
        assumes_inputs=True,
        stock_optional=True,
        gives=CatchFigure("Life history", "MSY", "growth, mortality, steepness and a stated size of stock"),
        needs_setting=("unfished_biomass", "a life history, with the size of the unfished stock"),
    ),
    Method(
        name="tier1",
        title="Tier 1",
        summary="The recommended biological catch, from a Stock Synthesis report or an assessed biomass.",
        subject="biology",
        module="tier1",
        model="settings:Tier1Settings",
        needs=(),
        panel="Tier1Explorer",
        assumes_inputs=True,
        stock_optional=True,
        gives=CatchFigure("Tier 1", "RBC", "the assessment that gave its biomass", tier=1),
        needs_setting=(
            "depletion",
            "a Stock Synthesis report, or a depletion and a biomass from a full assessment",
        ),
    ),
    Method(
        name="stochastic-msy",
        title="Stochastic MSY",
        summary="The largest constant catch that stays safe under variable recruitment, shared among fleets.",
        subject="biology",
        module="stochastic_msy.assessment",
        model="stochastic_msy.settings:StochasticMsySettings",
        needs=(),
        panel="StochasticMsyExplorer",
        assumes_inputs=True,
        stock_optional=True,
        kernels=("methods.biology.stochastic_msy.kernel:project",),
        gives=CatchFigure(
            "Stochastic MSY",
            "MSY",
            "a stated stock, fished at one catch through good years and bad",
            output="mcy",
        ),
        needs_setting=(
            "unfished_biomass",
            "values at age for the stock and its fleets, with its unfished size",
        ),
    ),
    Method(
        name="mse",
        title="Strategy evaluation",
        summary="How harvest strategies would perform on a simulated stock: their risk against their catch.",
        subject="simulation",
        module="evaluation",
        model="settings:MseSettings",
        needs=(),
        panel="StrategyExplorer",
        assumes_inputs=True,
        stock_optional=True,
        kernels=("simulation.operating.kernel:advance", _AGES, _SAMPLER),
        parallel=True,
    ),
    Method(
        name="mixed",
        title="Mixed fishery",
        summary="Stocks caught together by shared fleets: which one limits the rest, and the catch forgone.",
        subject="simulation",
        module="mixed.assessment",
        model="mixed.settings:MixedSettings",
        needs=(),
        panel="MixedFisheryExplorer",
        assumes_inputs=True,
        stock_optional=True,
        kernels=("simulation.operating.kernel:advance", _AGES, _SAMPLER),
        parallel=True,
        names_stocks=True,
    ),
    Method(
        name="mey",
        title="Economic target",
        summary="A proxy for maximum economic yield, from the gear, the vessel's length and the price.",
        subject="economics",
        module="mey",
        model="settings:MeySettings",
        needs=(),
        panel="MeyLookup",
        assumes_inputs=True,
        stock_optional=True,
    ),
    Method(
        name="costs",
        title="Vessel costs",
        summary="A vessel's yearly costs by item, from models fitted to Australian fleets.",
        subject="economics",
        module="costs",
        model="settings:CostSettings",
        needs=(),
        panel="CostEstimator",
        assumes_inputs=True,
        stock_optional=True,
    ),
)

METHODS = {method.name: method for method in _METHODS}
APPS = tuple(method for method in _METHODS if method.panel)
FAMILIES = {title: [app for app in APPS if app.subject == subject] for subject, title in SUBJECTS.items()}


def find(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method {quoted(name)}. {suggest(name, METHODS)}")
    return METHODS[name]
