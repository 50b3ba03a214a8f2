"""Every method, listed once.

The exports, the command line, the advice, the overview, the simulator and the batch all read this list. It
names each method's code by import path, so that a method costs nothing until it is used.
"""

import math
import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, Literal

from sessf_widgets.errors import InputError, suggest
from sessf_widgets.settings import Settings, Spec, Tables
from sessf_widgets.stocks.options import ReadSettings
from sessf_widgets.words import quoted

RULES_VARIABLE = "SESSF_RULES"
"""How a command tells the kernels that it starts which files of rules it was given."""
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
class CatchFigure:
    """The catch that a method gives. It joins the overview, and a stock file can name it as the advice."""

    title: str
    kind: Literal["RBC", "TAC", "MSY"]
    rests_on: str
    """Words to follow "It rests on"."""
    tier: int | None = None
    output: str = ""
    """The result's field, if that is not `kind` in lower case."""
    preference: int | None = None
    """Its place among the methods that can give the advice without being named, from 1."""

    @property
    def field(self) -> str:
        return self.output or self.kind.lower()


@dataclass(frozen=True)
class Simulated:
    """A strategy of the simulator."""

    name: str
    title: str
    about: str
    implementation: str = "rerun:Rerun"
    """Its class, as a path under `simulation.strategies`. By default, the method runs on each run's data."""
    preset: Mapping[str, Any] = field(default_factory=dict, hash=False)
    cost: int = 1
    """Roughly how many years of the simplest rule take as long as one of its own."""
    model: str = ""
    """Its settings, as a path under `simulation.strategies`, if they are not its method's."""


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
    main: tuple[str, ...] = ()
    """The settings that matter most. They sit beside the panel's charts, and `--help` lists them."""
    gives: CatchFigure | None = None
    strategies: tuple[Simulated, ...] = ()
    """Forms of its rule that work on all simulated runs at once. A rule with none is simulated run by run."""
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
    """Whether it runs other methods, and so is handed any logbook whole."""
    names_stocks: bool = False
    """Whether its settings name several stocks, so that its `compute` is handed `stock_named`."""
    on_request: bool = False
    """Whether it joins a stock's overview and batch only if the stock has its table, or names it."""
    shown_by: str = ""
    """For a user's own, the module in `views` that they share. Its panel is then made for it."""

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
    def settings_model(self) -> type[Settings]:
        model: type[Settings] = self._resolve(self.model)
        return model

    @property
    def is_quick(self) -> bool:
        return not (self.kernels or self.slow)

    def agreed(self, tables: Tables, /, **changes: Any) -> Settings:
        return self.settings_model.agreed(tables, **changes)

    def compute(self, stock: Any, settings: Settings, **how: Any) -> Any:
        """The method's result, with all its checks. An error says which file it is about."""
        return self.checked(self.unchecked(stock, settings, **how))

    def checked(self, result: Any) -> Any:
        """A result from `unchecked`, with the check that reruns the method without its last years."""
        if not self.gives:
            return result
        return resolve_name("sessf_widgets.methods.advice.reruns:checked")(self, result)

    def unchecked(self, stock: Any, settings: Settings, **how: Any) -> Any:
        """A first answer, for a slider or a simulation. Its figures are final, but not its standing."""
        if self.names_stocks:  # its errors say which of them they are about
            stock_named = resolve_name("sessf_widgets.sources.named_stocks:stock_named")
            return self.science(stock, settings, stock_named, **how)
        return self._screened(self._apply(self.science, stock, settings, **how), stock, settings)

    def preview(self, stock: Any, settings: Settings, earlier: Any) -> Any:
        result = self._apply(self._resolve(f"{self.module}:preview"), stock, settings, earlier)
        return result if result.provisional else self._screened(result, stock, settings)

    def roughly(self, stock: Any, settings: Settings) -> Any:
        """Its figures by the quickest way, to compare with others. It lacks the checks that rerun it."""
        if self.has_preview:
            return self._apply(self._resolve(f"{self.module}:preview"), stock, settings, None)
        return self._apply(self.science, stock, settings)

    def _screened(self, result: Any, stock: Any, settings: Settings) -> Any:
        if stock is None or self.runs_others or not result.reads_data:
            return result
        screened = resolve_name("sessf_widgets.methods.common.dependence:screened")
        return screened(self, result, stock, settings, self.roughly)

    def prepared(self, stock: Any) -> Any:
        """The stock as a yearly method reads it, with a logbook's index and catch in place of its shots."""
        if stock is None or not stock.logbook or "logbook" in self.needs:
            return stock
        return resolve_name("sessf_widgets.methods.logbooks.yearly_stock:completed")(stock, self.needs)

    def _apply(self, science: Callable[..., Any], stock: Any, *arguments: Any, **how: Any) -> Any:
        try:
            return science(stock if self.runs_others else self.prepared(stock), *arguments, **how)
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


INDEX_RULES = {
    "rfb": ("ICES rfb rule", "The last advice, times the index's trend, a ratio of lengths and a safeguard."),
    "rb": ("ICES rb rule", "The same without lengths, and halved."),
    "chr": ("ICES chr rule", "The index times a target harvest rate, with a safeguard."),
    "2-over-3": ("ICES 2-over-3 rule", "The last advice times the index's trend, within 20%."),
    "ismooth": ("Ismooth", "Recent catch times the trend of the smoothed index."),
    "survey-biomass": ("Survey biomass rule", "Three-quarters of M times the smoothed survey biomass."),
}
"""Each one's title, and what it does."""


def _tier3(name: str, title: str, about: str, **preset: Any) -> Simulated:
    return Simulated(name, title, about, "age_based:Tier3", preset, cost=50)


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
        main=("reference_years", "natural_mortality", "final_depletion"),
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
        main=("reference_years", "recent_years", "undeveloped", "discards_in_cpue", "previous_rbc"),
        gives=CatchFigure(
            "Tier 4",
            "RBC",
            "CPUE that tracks the stock, and reference years in which the stock and its catch were right",
            tier=4,
            preference=1,
        ),
        strategies=(
            Simulated(
                "tier4", "Tier 4", "Recent CPUE against that of the reference years.", "empirical:Tier4"
            ),
            Simulated(
                "tier4-recent",
                "Tier 4, recent catch",
                "The same, with recent catches as the catch target.",
                "empirical:Tier4",
                {"catch_target_from": "recent"},
            ),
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
        main=("fill_years", "refill"),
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
        main=("recent_years", "response", "current_tac", "rule", "weight_discards"),
        gives=CatchFigure(
            "Gradient rule",
            "TAC",
            "the latest trend in CPUE alone. It has no target, so it keeps the stock where it is",
        ),
        strategies=(
            Simulated(
                "gradient",
                "Gradient rule",
                "The trend in CPUE times the TAC, or times mean catch until there is one.",
                "empirical:Gradient",
            ),
            Simulated(
                "gradient-original",
                "Gradient, original",
                "The trend in CPUE times mean catch.",
                "empirical:Gradient",
                {"rule": "original"},
            ),
            Simulated(
                "tier4-original",
                "Tier 4, original",
                "The trend in CPUE times mean catch, as an RBC.",
                "empirical:Gradient",
                {"rule": "original"},
                model="kinds:OriginalTier4Settings",
            ),
        ),
    ),
    Method(
        name="index-rule",
        title="Index rules",
        summary="Advice by the rules that ICES and NOAA use for a stock with an index.",
        subject="catch_rates",
        module="index_rules.assessment",
        model="index_rules.settings:IndexRuleSettings",
        needs=("index",),
        panel="IndexRuleExplorer",
        main=(
            "rule",
            "previous_rbc",
            "trigger_year",
            "length_ratio",
            "growth_k",
            "harvest_years",
            "latest_values",
            "earlier_values",
            "buffer",
            "natural_mortality",
        ),
        gives=CatchFigure("Index rule", "RBC", "an index that tracks the stock, and another fishery's rule"),
        strategies=tuple(
            Simulated(
                name,
                *words,
                "declared:Declared",
                {"rule": name},
                cost=1000 if name == "survey-biomass" else 200,
            )
            for name, words in INDEX_RULES.items()
        ),
        on_request=True,
    ),
    Method(
        name="tac",
        main=("rbc", "current_tac", "discount", "small_change", "large_change"),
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
        main=("reference_years", "undeveloped", "natural_mortality", "process_error"),
        kernels=(_SAMPLER,),
        has_preview=True,
        gives=CatchFigure(
            "Dynamic Tier 4", "RBC", "the same reference years as Tier 4, and a biomass model", tier=4
        ),
        strategies=(
            Simulated(
                "dynamic-tier4",
                "Dynamic Tier 4",
                "A production model tied to the reference years, fitted each year, and the 20:35:48 rule.",
                "production:DynamicTier4",
                cost=50,
            ),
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
        main=(
            "model",
            "peak",
            "fit_initial_biomass",
            "initial_depletion",
            "projection_catch",
            "projection_years",
        ),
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
        main=("projection_catch", "msy_prior", "natural_mortality", "initial_depletion", "model"),
        kernels=(_SAMPLER,),
        has_preview=True,
        gives=CatchFigure(
            "State-space model",
            "RBC",
            "how CPUE has responded to past catches, and priors from assessed stocks",
        ),
        strategies=(
            Simulated(
                "state-space",
                "State-space model",
                "A Bayesian production model fitted each year, and the 20:35:48 rule.",
                "production:StateSpace",
                cost=3000,
            ),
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
        main=(
            "method",
            "final_depletion",
            "final_biomass",
            "final_f",
            "final_cv",
            "status_year",
            "natural_mortality",
            "omega",
            "r_width",
            "k_width",
            "trim",
            "share",
            "tolerance",
        ),
        assumes_inputs=True,
        kernels=("methods.biomass.sra.kernel:project",),
        gives=CatchFigure(
            "Stock reduction",
            "MSY",
            "the catch history, natural mortality and a stated final status",
            preference=5,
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
        main=("species", "natural_mortality", "steepness", "final_depletion", "final_biomass", "rule"),
        assumes_inputs=True,
        kernels=(_AGES,),
        gives=CatchFigure(
            "Age-structured model",
            "RBC",
            "the life history, and recruitment that never strays from its curve",
        ),
        strategies=(
            Simulated(
                "sra",
                "Stock reduction",
                "An age-structured model through one estimate of biomass, and the Tier 1 rule.",
                "age_based:Sra",
                {"max_harvest_rate": -math.expm1(-2.0)},  # Zhou et al. (2013) §5.8.2 hold F to 2
            ),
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
        main=("natural_mortality", "taxon", "omega", "mortality_cv"),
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
        main=("model", "tweedie_power", "factors", "depth_class", "reference_years", "replace_cpue"),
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
        main=("reference_gear", "reference_efficiency", "reference_sd", "unit_size"),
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
        main=("year", "cell_size", "natural_mortality", "reference_efficiency"),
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
        main=("method", "ages", "natural_mortality", "sample_years", "regions"),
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
        main=("method", "ages", "species", "natural_mortality", "rule"),
        gives=CatchFigure(
            "Tier 3",
            "RBC",
            "natural mortality, and ages that have settled under steady fishing",
            tier=3,
            preference=2,
        ),
        strategies=(
            _tier3("tier3", "Tier 3", "The revised rule, with F fitted to age samples."),
            _tier3(
                "tier3-original",
                "Tier 3, original",
                "F against M, by Chapman–Robson.",
                rule="original",
                method="chapman-robson",
            ),
            _tier3("tier3-f40", "Tier 3, F40", "A target of F40 and a limit of F20.", rule="f40"),
            _tier3("tier3-half-m", "Tier 3, 0.5M", "A target of half M and a limit of M.", rule="half-m"),
            Simulated(
                "tier3-known-f", "Tier 3, known F", "The revised rule, given the true F.", "age_based:KnownF"
            ),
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
        main=("species", "linf", "m_over_k", "maturity_50", "sample_years"),
        gives=CatchFigure(
            "Lengths",
            "RBC",
            "L∞ and M/K, and lengths that have settled under steady fishing",
            tier=3,
            preference=4,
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
        main=("species", "natural_mortality", "steepness", "maturity_50", "selection_50", "growth_k"),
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
        main=("species", "natural_mortality", "steepness", "maturity_50", "selection_50", "growth_k"),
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
        main=(
            "depletion",
            "biomass",
            "rule",
            "ramp",
            "target_depletion",
            "species",
            "natural_mortality",
            "advice_year",
            "fleet_years",
        ),
        assumes_inputs=True,
        stock_optional=True,
        gives=CatchFigure("Tier 1", "RBC", "the assessment that gave its biomass", tier=1, preference=3),
        strategies=(
            Simulated(
                "tier1", "Tier 1", "The 20:40:48 rule, on the true stock seen with error.", "age_based:Tier1"
            ),
        ),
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
        main=("sigma_r", "risk", "allocation", "steepness"),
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
        main=("strategy", "start_depletion", "target_depletion", "response", "years"),
        assumes_inputs=True,
        stock_optional=True,
        kernels=("simulation.operating.kernel:advance", _AGES, _SAMPLER),
        parallel=True,
    ),
    Method(
        name="manage",
        title="Manage this fishery",
        summary="Set the catch limit year by year from noisy data, and then see the truth.",
        subject="simulation",
        module="game",
        model="game_settings:GameSettings",
        needs=(),
        panel="FisheryGame",
        main=("seed", "years"),
        assumes_inputs=True,
        stock_optional=True,
        kernels=("simulation.operating.kernel:advance", _AGES, _SAMPLER),
        on_request=True,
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
        main=("fish_on", "discard_mortality", "years", "fishery"),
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
        main=(
            "cost_share_from",
            "cost_share",
            "gear",
            "length",
            "price",
            "catch",
            "discount_rate",
            "growth_rate",
        ),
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
        main=("gear", "length", "days", "price", "catch", "freezer"),
        assumes_inputs=True,
        stock_optional=True,
    ),
)

METHODS = {method.name: method for method in _METHODS}
"""A user's own rules and panels are added to it as they are declared."""
APPS = tuple(method for method in _METHODS if method.panel)
FAMILIES = {title: [app for app in APPS if app.subject == subject] for subject, title in SUBJECTS.items()}


def rule_files() -> list[Path]:
    """Those that the command was given with --rules."""
    return [Path(name) for name in os.environ.get(RULES_VARIABLE, "").split(os.pathsep) if name]


def find(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method {quoted(name)}. {suggest(name, METHODS)}")
    return METHODS[name]


def model_of(table: str) -> type[Settings]:
    """The settings that a table of a stock file holds."""
    if table == "advice":
        model: type[Settings] = resolve_name("sessf_widgets.methods.advice.settings:AdviceSettings")
        return model
    return find(table).settings_model


def spec_of(name: str, model: type[Settings] | None = None) -> Spec | None:
    """A setting of that model, or else of the reader, or else of the first method that has one so named."""
    for specs in (one.specs() for one in (model, ReadSettings) if one):
        if name in specs:
            return specs[name]
    every = (model_of(table).specs() for table in ("tier4", *METHODS, "advice"))
    return next((specs[name] for specs in every if name in specs), None)


def labelled(message: str, model: type[Settings] | None = None) -> str:
    """A message with each setting in backticks called by its label, as on a page or a sheet."""
    return re.sub(
        r"`([a-z][a-z0-9_]*)`",
        lambda found: f"“{spec.label}”" if (spec := spec_of(found[1], model)) else found[1],
        message,
    )
