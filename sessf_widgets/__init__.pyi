# Made from the catalogue and the settings models. To renew it: python -m sessf_widgets.generate

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import pandas as pd

from sessf_widgets.simulation.strategies.own import Data, Rule
from sessf_widgets.sources.loading import Source
from sessf_widgets.version import __version__ as __version__
from sessf_widgets.api import advice as advice
from sessf_widgets.api import explain_change as explain_change
from sessf_widgets.errors import InputError as InputError
from sessf_widgets.methods.advice.overview import OverviewResult
from sessf_widgets.methods.ages.catch_curve import CatchCurveResult
from sessf_widgets.methods.ages.lengths.assessment import LengthsResult
from sessf_widgets.methods.ages.tier3 import Tier3Result
from sessf_widgets.methods.biology.life_history import LifeHistoryResult
from sessf_widgets.methods.biology.refpoints import RefpointsResult
from sessf_widgets.methods.biology.stochastic_msy.assessment import StochasticMsyResult
from sessf_widgets.methods.biology.synthesis.assessment import SynthesisResult
from sessf_widgets.methods.biology.tier1 import Tier1Result
from sessf_widgets.methods.biomass.age_structured.assessment import AgeStructuredResult
from sessf_widgets.methods.biomass.dynamic_tier4.assessment import DynamicTier4Result
from sessf_widgets.methods.biomass.fmsy import FmsyResult
from sessf_widgets.methods.biomass.production.assessment import ProductionResult
from sessf_widgets.methods.biomass.sra.assessment import SraResult
from sessf_widgets.methods.biomass.state_space.assessment import StateSpaceResult
from sessf_widgets.methods.catch_rates.discards import DiscardsResult
from sessf_widgets.methods.catch_rates.gradient import GradientResult
from sessf_widgets.methods.catch_rates.index_rules.assessment import IndexRuleResult
from sessf_widgets.methods.catch_rates.tac import TacResult
from sessf_widgets.methods.catch_rates.tier4.assessment import Tier4Result
from sessf_widgets.methods.economics.costs import CostsResult
from sessf_widgets.methods.economics.mey import MeyResult
from sessf_widgets.methods.logbooks.density import DensityResult
from sessf_widgets.methods.logbooks.gear_efficiency import GearEfficiencyResult
from sessf_widgets.methods.logbooks.standardise import StandardiseResult
from sessf_widgets.panels.advice.meeting import ScenarioBoard as ScenarioBoard
from sessf_widgets.panels.advice.overview import StockOverview as _StockOverview
from sessf_widgets.panels.advice.workspace import StockWorkspace as StockWorkspace
from sessf_widgets.panels.ages.catch_curve import CatchCurveExplorer as _CatchCurveExplorer
from sessf_widgets.panels.ages.lengths import LengthExplorer as _LengthExplorer
from sessf_widgets.panels.ages.tier3 import Tier3Explorer as _Tier3Explorer
from sessf_widgets.panels.biology.life_history import LifeHistoryExplorer as _LifeHistoryExplorer
from sessf_widgets.panels.biology.refpoints import ReferencePointExplorer as _ReferencePointExplorer
from sessf_widgets.panels.biology.stochastic_msy import StochasticMsyExplorer as _StochasticMsyExplorer
from sessf_widgets.panels.biology.tier1 import Tier1Explorer as _Tier1Explorer
from sessf_widgets.panels.biomass.age_structured import AgeStructuredExplorer as _AgeStructuredExplorer
from sessf_widgets.panels.biomass.dynamic_tier4 import DynamicTier4Explorer as _DynamicTier4Explorer
from sessf_widgets.panels.biomass.fmsy import FmsyCalculator as _FmsyCalculator
from sessf_widgets.panels.biomass.production import ProductionExplorer as _ProductionExplorer
from sessf_widgets.panels.biomass.sra import SraExplorer as _SraExplorer
from sessf_widgets.panels.biomass.state_space import StateSpaceExplorer as _StateSpaceExplorer
from sessf_widgets.panels.catch_rates.discards import DiscardCalculator as _DiscardCalculator
from sessf_widgets.panels.catch_rates.gradient import GradientExplorer as _GradientExplorer
from sessf_widgets.panels.catch_rates.index_rule import IndexRuleExplorer as _IndexRuleExplorer
from sessf_widgets.panels.catch_rates.tier4 import Tier4Explorer as _Tier4Explorer
from sessf_widgets.panels.common.exercise import Exercise as Exercise
from sessf_widgets.panels.common.picker import StockPicker as StockPicker
from sessf_widgets.panels.economics.costs import CostEstimator as _CostEstimator
from sessf_widgets.panels.economics.mey import MeyLookup as _MeyLookup
from sessf_widgets.panels.logbooks.density import DensityExplorer as _DensityExplorer
from sessf_widgets.panels.logbooks.gear_efficiency import GearEfficiencyExplorer as _GearEfficiencyExplorer
from sessf_widgets.panels.logbooks.standardise import StandardisationExplorer as _StandardisationExplorer
from sessf_widgets.panels.simulation.manage import FisheryGame as _FisheryGame
from sessf_widgets.panels.simulation.mixed import MixedFisheryExplorer as _MixedFisheryExplorer
from sessf_widgets.panels.simulation.mse import StrategyExplorer as _StrategyExplorer
from sessf_widgets.publish.notebook import open_app as open_app
from sessf_widgets.settings import setting as setting
from sessf_widgets.simulation.evaluation import MseResult
from sessf_widgets.simulation.game import GameResult
from sessf_widgets.simulation.mixed.result import MixedResult
from sessf_widgets.simulation.strategies.own import Procedure as Procedure
from sessf_widgets.stocks.stock import Stock as Stock
from sessf_widgets.toolkit import check as check
from sessf_widgets.toolkit import panel as panel
from sessf_widgets.toolkit import rule as rule
from sessf_widgets.views.own.page import chart as chart

__all__ = [
    'AgeStructuredExplorer',
    'CatchCurveExplorer',
    'CostEstimator',
    'DensityExplorer',
    'DiscardCalculator',
    'DynamicTier4Explorer',
    'Exercise',
    'FisheryGame',
    'FmsyCalculator',
    'GearEfficiencyExplorer',
    'GradientExplorer',
    'IndexRuleExplorer',
    'InputError',
    'LengthExplorer',
    'LifeHistoryExplorer',
    'MeyLookup',
    'MixedFisheryExplorer',
    'Procedure',
    'ProductionExplorer',
    'ReferencePointExplorer',
    'ScenarioBoard',
    'SraExplorer',
    'StandardisationExplorer',
    'StateSpaceExplorer',
    'StochasticMsyExplorer',
    'Stock',
    'StockOverview',
    'StockPicker',
    'StockWorkspace',
    'StrategyExplorer',
    'Tier1Explorer',
    'Tier3Explorer',
    'Tier4Explorer',
    'advice',
    'age_structured',
    'catch_curve',
    'chart',
    'check',
    'costs',
    'density',
    'discards',
    'dynamic_tier4',
    'explain_change',
    'fmsy',
    'gear_efficiency',
    'gradient',
    'index_rule',
    'lengths',
    'life_history',
    'load_stock',
    'manage',
    'mey',
    'mixed',
    'mse',
    'open_app',
    'overview',
    'panel',
    'production',
    'refpoints',
    'rule',
    'setting',
    'sra',
    'standardise',
    'state_space',
    'stochastic_msy',
    'tac',
    'tier1',
    'tier3',
    'tier4',
]

def load_stock(
    source: Source,
    /,
    *,
    sheet: str | None = None,
    stock: str | None = None,
    header_rows: Sequence[str] | str = (),
    skip_columns: Sequence[str] | str = (),
    cells: Sequence[str] | str = (),
    confirmed: Sequence[str] | str = (),
    year_column: str | None = None,
    catch_column: str | None = None,
    fleet_columns: Sequence[str] | str = (),
    fleet_discard_columns: Sequence[str] | str = (),
    part_columns: Sequence[str] | str = (),
    only_rows: Sequence[str] | str = (),
    discards_column: str | None = None,
    discard_proportion_column: str | None = None,
    total_column: str | None = None,
    state_column: str | None = None,
    cpue_column: str | None = None,
    index_columns: Sequence[str] | str = (),
    tac_column: str | None = None,
    stock_column: str | None = None,
    age_column: str | None = None,
    count_column: str | None = None,
    count_columns: Sequence[str] | str = (),
    region_column: str | None = None,
    fish_length_column: str | None = None,
    length_unit: Literal['cm', 'mm', 'inches'] | None = None,
    length_bins: Literal['middles', 'lower-edges', 'upper-edges'] | None = None,
    classes: Literal['ages', 'lengths'] | None = None,
    unit: Literal['t', 'kg', 'kt', 'lb', 'klb', 'million lb', 'million t', 'short tons'] | None = None,
    column_units: Sequence[str] | str = (),
    blanks: Literal['missing', 'zero'] | None = None,
    decimal: Literal['point', 'comma'] | None = None,
    missing_values: Sequence[str] | str = (),
    hidden_rows: Literal['read', 'skip'] | None = None,
    date_order: Literal['day-first', 'month-first'] | None = None,
    date_column: str | None = None,
    effort_column: str | None = None,
    area_column: str | None = None,
    vessel_column: str | None = None,
    gear_column: str | None = None,
    zone_column: str | None = None,
    month_column: str | None = None,
    daynight_column: str | None = None,
    depth_column: str | None = None,
    longitude_column: str | None = None,
    latitude_column: str | None = None,
    length_column: str | None = None,
    headrope_column: str | None = None,
) -> Stock:
    r"""A stock from your own table, or from a stock file.

    The keywords say how to read a table whose headers leave that open.

    Parameters
    ----------
    source : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame, or a list of
        paths to read together.
    sheet : str | None, default None
        Sheet. The sheet to read, in a workbook with several tables.
    stock : str | None, default None
        Stock in the table. The stock to read, in a table of several.
    header_rows : Sequence[str] | str, default ()
        Header rows. The number of the header's row, or of each of its rows, as 2 or 2-3.
    skip_columns : Sequence[str] | str, default ()
        Columns to skip. Headers of columns that are not to be read at all.
    cells : Sequence[str] | str, default ()
        Corrected cells. Each as C5=1.32, or as 'C5: 79.2 -> 1.32' to apply only while it holds 79.2.
    confirmed : Sequence[str] | str, default ()
        Confirmed values. Values that look like slips and are right, as a check names them.
    year_column : str | None, default None
        Year column. Header of the column that holds the year; '-' for no column.
    catch_column : str | None, default None
        Catch column. Header of the column that holds landed catch; '-' for no column.
    fleet_columns : Sequence[str] | str, default ()
        Fleets. Headers of the columns that add up to the landed catch, with commas between.
    fleet_discard_columns : Sequence[str] | str, default ()
        Fleets' discards. Headers of the columns that add up to the discards, with commas between.
    part_columns : Sequence[str] | str, default ()
        Add up rows by. Headers of the labels, such as month or zone, whose rows add up to a year.
    only_rows : Sequence[str] | str, default ()
        Keep only rows of. Labels such as East or Zone=10, with commas between.
    discards_column : str | None, default None
        Discards column. Header of the column that holds discards; '-' for no column.
    discard_proportion_column : str | None, default None
        Discard proportion column. Header of the column that holds discards as a share of landings plus
        discards; '-' for no column.
    total_column : str | None, default None
        Total column. Header of the column that holds total removals, discards and State catch included;
        '-' for no column.
    state_column : str | None, default None
        State catch column. Header of the column that holds the part of the catch taken under State
        rules; '-' for no column.
    cpue_column : str | None, default None
        CPUE column. Header of the column that holds the standardised catch rate; '-' for no column.
    index_columns : Sequence[str] | str, default ()
        Further indices. Headers of other indices of abundance, with commas between; '-' for none.
    tac_column : str | None, default None
        TAC column. Header of the column that holds past total allowable catches; '-' for no column.
    stock_column : str | None, default None
        Stock column. Header of the column that holds the stock's name; '-' for no column.
    age_column : str | None, default None
        Age column. Header of the column that holds the age, in an age table; '-' for no column.
    count_column : str | None, default None
        Count column. Header of the column that holds the number of fish of that age or length; '-' for
        no column.
    count_columns : Sequence[str] | str, default ()
        Counts to pool. Headers of several columns of counts of fish, with commas between.
    region_column : str | None, default None
        Region column. Header of the column that holds the region of an age sample; '-' for no column.
    fish_length_column : str | None, default None
        Fish length column. Header of the column that holds the length of the fish, in a length table;
        '-' for no column.
    length_unit : Literal['cm', 'mm', 'inches'] | None, default None
        Unit of length. The unit of fish lengths whose header gives none. If not set, centimetres.
    length_bins : Literal['middles', 'lower-edges', 'upper-edges'] | None, default None
        Bins given by. What one number says of its bin. If not set, the table's own evidence.
    classes : Literal['ages', 'lengths'] | None, default None
        Fish are counted by. What a table of fish is of, where its headers leave that open.
    unit : Literal['t', 'kg', 'kt', 'lb', 'klb', 'million lb', 'million t', 'short tons'] | None, default None
        Unit of weight. The unit of weights whose header gives none. If not set, tonnes, or in a logbook
        kilograms.
    column_units : Sequence[str] | str, default ()
        Units of columns. A column's unit of weight, whatever its header says, as Landings=kg.
    blanks : Literal['missing', 'zero'] | None, default None
        A blank catch is. What a blank catch or discard means. If not set, that it is missing.
    decimal : Literal['point', 'comma'] | None, default None
        Decimal mark. The decimal mark, where the numbers themselves do not show it.
    missing_values : Sequence[str] | str, default ()
        Codes for missing. Codes besides -99 and the like, such as 9999; '-' if such a number is real.
    hidden_rows : Literal['read', 'skip'] | None, default None
        Hidden rows. What to do with a sheet's hidden rows. If not set, they are read with a caution.
    date_order : Literal['day-first', 'month-first'] | None, default None
        Order of dates. Whether 03/04/2019 is in April or March, where no other date shows it.
    date_column : str | None, default None
        Date column. Header of the column that holds the date of the shot; '-' for no column.
    effort_column : str | None, default None
        Effort column. Header of the column that holds its effort, such as hours trawled; '-' for no
        column.
    area_column : str | None, default None
        Area column. Header of the column that holds the area that it affected, in km²; '-' for no
        column.
    vessel_column : str | None, default None
        Vessel column. Header of the column that holds the vessel; '-' for no column.
    gear_column : str | None, default None
        Gear column. Header of the column that holds the type of gear; '-' for no column.
    zone_column : str | None, default None
        Zone column. Header of the column that holds the zone; '-' for no column.
    month_column : str | None, default None
        Month column. Header of the column that holds the month; '-' for no column.
    daynight_column : str | None, default None
        Day or night column. Header of the column that holds whether it was day or night; '-' for no
        column.
    depth_column : str | None, default None
        Depth column. Header of the column that holds the depth, in metres; '-' for no column.
    longitude_column : str | None, default None
        Longitude column. Header of the column that holds the longitude, in degrees; '-' for no column.
    latitude_column : str | None, default None
        Latitude column. Header of the column that holds the latitude, in degrees; '-' for no column.
    length_column : str | None, default None
        Length column. Header of the column that holds the length of the tow, line or net, in km; '-'
        for no column.
    headrope_column : str | None, default None
        Headrope column. Header of the column that holds the length of a trawl's headrope, in metres;
        '-' for no column.

    Returns
    -------
    Stock
        Any method or panel takes it. Its `reading` says what was read.

    Examples
    --------
    >>> stock = sessf.load_stock("Year,Fish (kg)\n2020,1500\n2021,2500", catch_column="Fish (kg)")
    >>> stock["catch"].values.tolist()
    [1.5, 2.5]
    """

def overview(
    stock: Source,
    *,
    reference_years: tuple[int, int] | list[int] | str | None = None,
    natural_mortality: float | None = None,
    final_depletion: float | None = None,
) -> OverviewResult:
    r"""Each method's catch for one stock, and for any that cannot run, the data that it lacks.

    Every method runs with the stock's agreed settings, and keeps its own standing.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    reference_years : tuple[int, int] | list[int] | str | None, default None
        Reference years. For both kinds of Tier 4, and as the state-space model's prior.
    natural_mortality : float | None, default None
        Natural mortality, M. For every method that needs it. If not given: each method's own. At least
        0.001 and at most 5.
    final_depletion : float | None, default None
        Share of the stock left (fraction). For stock reduction. If not given: its own. At least 0.001
        and below 1.

    Returns
    -------
    OverviewResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        figures : t
            Figures. Each method's catch, with what it finds and rests on.
        leading : name
            Advice from. The method that gives the stock's advice.
        sensitivities : t
            Sensitivities. The range of the advice under other values of each assumption, the widest first.
        recent_catch : t
            Recent catch. Mean removals over the last four years.
        locked : words
            Cannot run. For each other method, what would unlock it.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    Examples
    --------
    >>> result = sessf.overview("mirror-dory-east")
    >>> round(result.figures["tier4"].tonnes, 1)
    137.8
    """

def tier4(
    stock: Source,
    *,
    reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None = None,
    recent_years: int = 4,
    undeveloped: bool = False,
    discards_in_cpue: bool = False,
    target_depletion: float = 0.48,
    limit_depletion: float = 0.2,
    undeveloped_share: float = 0.5,
    assumed_depletion: float | None = None,
    scaled_at_msy: bool = False,
    msy_depletion: float = 0.4,
    c_msy: float | None = None,
    c_msy_share: float | None = None,
    catch_target_from: Literal['reference', 'recent'] = 'reference',
    recent_catch_years: int = 4,
    cap: bool = False,
    cap_multiple: float = 1.25,
    starting_catch: float = 100.0,
    reference_length: int = 10,
    interval_level: float = 0.9,
    draws: int = 2000,
    seed: int = 1,
    previous_rbc: float | None = None,
    rbc_change_limit: float = 0.5,
    current_tac: float | None = None,
    discount: float = 0.15,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> Tier4Result:
    r"""The Tier 4 recommended biological catch (RBC), with its interval, diagnostics and indicative TAC.

    RBC = catch target × (recent CPUE − limit CPUE) / (target CPUE − limit CPUE), and never below 0. The
    targets are the means of the reference years.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    reference_years : tuple[int, int] | list[int] | str | Literal['from-catch'] | None, default None
        Reference years. When the stock is taken to have been at its target. Give two years, as
        1986-1995, or from-catch to start when the catch first passes the starting catch. If not given:
        assumed.
    recent_years : int, default 4
        Recent years. How many of the latest years show the stock now. At least 1 and at most 50.
    undeveloped : bool, default False
        Undeveloped fishery. The stock was near unfished in the reference years, so lower the target.
    discards_in_cpue : bool, default False
        Count discards in CPUE. Raise each catch rate to include discards.
    target_depletion : float, default 0.48
        Target biomass (fraction). The share of unfished biomass that the target CPUE stands for. At
        least 0.01 and at most 1.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). The share of unfished biomass at which the RBC falls to zero. At least
        0 and below 1.
    undeveloped_share : float, default 0.5
        Undeveloped target (fraction). In an undeveloped fishery, the target as a share of the reference
        years' CPUE. At least 0.01 and at most 1.
    assumed_depletion : float | None, default None
        Depletion in the reference years (fraction). The share of the unfished stock then, if it was not
        at its target. It scales the target CPUE. If not given: the target's. At least 0.01 and at most
        1.
    scaled_at_msy : bool, default False
        Scale the rule at C_MSY. Give it Tier 1's shape, through the catch at maximum sustainable yield.
    msy_depletion : float, default 0.4
        Biomass at MSY (fraction). That rule's break point. At least 0.05 and at most 0.95.
    c_msy : float | None, default None
        Catch at MSY, C_MSY (t). If not set, it comes from the catch target and the stock's depletion
        then. At least 0.
    c_msy_share : float | None, default None
        C_MSY as a share (fraction). Of the catch target, for years in which CPUE fell steadily and the
        catch could not last. Above 0 and at most 1.
    catch_target_from : Literal['reference', 'recent'], default 'reference'
        Catch target from. The years whose mean removals are the catch target.
    recent_catch_years : int, default 4
        Recent catch years. How many years make a recent catch target. At least 1 and at most 50.
    cap : bool, default False
        Cap the RBC. Hold the RBC to a multiple of the catch target.
    cap_multiple : float, default 1.25
        Cap. The cap, as a multiple of the catch target. At least 1 and at most 100.
    starting_catch : float, default 100.0
        Starting catch (t). The removals that start reference years set from catch. At least 0.
    reference_length : int, default 10
        Reference length. How many reference years, unless they are given. At least 1 and at most 100.
    interval_level : float, default 0.9
        Interval level (fraction). The share of resampled RBCs that the interval holds. Above 0 and
        below 1.
    draws : int, default 2000
        Draws. How many times the CPUE series is resampled. At least 100 and at most 100,000.
    seed : int, default 1
        Seed. The same seed gives the same interval. At least 0.
    previous_rbc : float | None, default None
        Previous RBC (t). The last advice. It limits the change. At least 0.
    rbc_change_limit : float, default 0.5
        Limit on RBC change (fraction). The most that the limited RBC may differ from the previous one.
        At least 0 and at most 1.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    discount : float, default 0.15
        Discount (fraction). Taken off as a precaution, since little is known about the stock. At least
        0 and at most 1.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    Tier4Result
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        reference_years : years
            Reference years. The first and last years in which the stock is taken to be at its target.
        recent_period : years
            Recent years. The years that show the stock now.
        cpue_target : CPUE units
            Target CPUE. Mean catch per unit of effort in the reference years, scaled if the stock was not
            at its target.
        cpue_limit : CPUE units
            Limit CPUE. The catch rate at and below which the RBC is zero.
        cpue_recent : CPUE units
            Recent CPUE. The mean catch rate of the recent years.
        scaling : ratio
            Scaling. Where recent CPUE lies: 0 at the limit and 1 at the target.
        catch_target : t
            Catch target. Mean yearly removals, which are landings plus discards, with the stock at its
            target.
        c_msy : t
            Catch at MSY, C_MSY. What scales the rule, if it is scaled at MSY.
        rbc : t
            RBC. The recommended biological catch: all that may be killed in a year, by every fleet.
        capped : yes or no
            Cap binds. Whether the optional cap lowered the RBC.
        rbc_limited : t
            Limited RBC. The RBC, held within the allowed change from the previous one if that is given.
        interval : t
            RBC interval. The range of the RBC under the noise in CPUE, and its autocorrelation.
        weighted_discards : t
            Weighted discards. The discards expected next year: a weighted mean of recent years.
        weighted_state_catch : t
            Weighted State catch. The catch expected under State rules next year, by the same weights.
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the limited RBC to the TAC, and the amount after it.
        retrospective : t
            Retrospective. The RBC that these settings give with the data cut off at each past year.
        reference_periods : t
            Reference periods. The RBC under every possible first and last reference year.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Sporcic (2023). Tier 4 assessment for western deepwater sharks in the SESSF. CSIRO. §5.

    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §9.

    Examples
    --------
    >>> round(sessf.tier4("mirror-dory-east").rbc, 1)
    137.8
    >>> result = sessf.tier4("gemfish-west", reference_years=(1992, 2001), discards_in_cpue=True)
    >>> round(result.scaling, 4), result.standing
    (1.0283, 'sound')
    """

def discards(
    stock: Source,
    *,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> DiscardsResult:
    r"""Next year's expected discards, the filling of early years, and their effect on Tier 4 advice.

    Expected discards are a weighted mean of the last four years, by 8, 4, 2 and 1 from the latest back.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    DiscardsResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        weighted_discards : t
            Weighted discards. The discards expected next year: a weighted mean of recent years.
        weighted_proportion : fraction
            Weighted proportion. The share of the catch expected to be discarded, by the same weights.
        weighting : t
            Weighting. The recent years, latest first, with their discards and their shares of the weight.
        fill_proportion : fraction
            Filling proportion. The mean share discarded in the filling window, which fills early years.
        filled_years : list of years
            Filled years. The years whose discards come from the filling proportion.
        rbc : t
            RBC. The stock's Tier 4 recommended biological catch, with these discards.
        rbc_standing : name
            Standing of the RBC. That of the Tier 4 assessment behind it, which has checks of its own.
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        effects : t
            Effects. Tier 4 advice as agreed, and with these discards counted in CPUE and not.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Sporcic (2023). Tier 4 assessment for western deepwater sharks in the SESSF. CSIRO. §5.1–5.2.

    Examples
    --------
    >>> round(sessf.discards("mirror-dory-east").weighted_discards, 2)
    37.97
    """

def gradient(
    stock: Source,
    *,
    current_tac: float | None = None,
    rule: Literal['original', 'revised'] | None = None,
    recent_years: int = 4,
    response: float = 1.0,
    weight_discards: bool = False,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> GradientResult:
    r"""The TAC from the recent trend in CPUE, by the original and the revised gradient rule.

    The gradient is the regression slope of recent CPUE over its mean. The original rule applies it to the
    mean catch, and the revised rule to the current TAC.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force, which the revised rule adjusts. At
        least 0.
    rule : Literal['original', 'revised'] | None, default None
        Rule. Original adjusts mean catch; revised, the TAC. If not set, revised when there is a TAC.
    recent_years : int, default 4
        Recent years. How many of the latest years make the trend. At least 2 and at most 50.
    response : float, default 1.0
        Response. The rule's α: at 1, a 5% yearly rise in CPUE adds 5%. At least 0 and at most 10.
    weight_discards : bool, default False
        Weight the discards. Take mean catch as mean landings plus weighted discards, not mean removals.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    GradientResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        recent_period : years
            Recent years. The years that make the trend.
        cpue_recent : CPUE units
            Recent CPUE. Mean catch per unit of effort in those years.
        slope : CPUE units a year
            Slope. The least-squares slope of CPUE on year.
        gradient : a year
            Gradient. The slope as a share of recent CPUE.
        multiplier : ratio
            Multiplier. One plus the response times the gradient, at least zero.
        mean_catch : t
            Mean catch. Mean yearly landings plus discards in the recent years.
        tac_original : t
            TAC, original rule. The multiplier times the mean catch.
        tac_revised : t
            TAC, revised rule. The multiplier times the current TAC.
        rule : name
            Rule. Which of the two gives the TAC.
        tac : t
            Indicative TAC. The total allowable catch from that rule. The management authority sets the real
            one.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.4 and Appendix 2.

    Examples
    --------
    >>> table = "year,catch,cpue\n2020,90,0.85\n2021,95,0.95\n2022,100,1.05\n2023,105,1.15"
    >>> result = sessf.gradient(table, current_tac=200)
    >>> round(result.gradient, 3), round(result.tac)
    (0.1, 220)
    """

def index_rule(
    stock: Source,
    *,
    rule: Literal['rfb', 'rb', 'chr', '2-over-3', 'ismooth', 'survey-biomass'] = 'rfb',
    trigger_year: int | None = None,
    length_ratio: float | None = None,
    growth_k: float | None = None,
    trigger: float = 1.4,
    precaution: float | None = None,
    linf: float | None = None,
    first_capture: float | None = None,
    reference_length: float | None = None,
    harvest_years: tuple[int, int] | list[int] | str | None = None,
    harvest_share: float = 1.0,
    index_years: int = 1,
    discard_survival: float = 0.0,
    discard_rate: float | None = None,
    latest_values: int = 2,
    earlier_values: int = 3,
    buffer: bool = False,
    natural_mortality: float | None = None,
    previous_rbc: float | None = None,
    rbc_change_limit: float = 0.5,
    current_tac: float | None = None,
    discount: float = 0.15,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> IndexRuleResult:
    r"""Advice by a rule of another fishery: ICES's rfb, rb, chr or 2-over-3, Ismooth, or a survey's biomass.

    The RBC is the rule's own advice. It then takes this stock's steps to a TAC, as any other RBC does.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    rule : Literal['rfb', 'rb', 'chr', '2-over-3', 'ismooth', 'survey-biomass'], default 'rfb'
        Rule. Four are ICES's, and two are NOAA's.
    trigger_year : int | None, default None
        Trigger year. The agreed year of the lowest index. If not set, the lowest so far. At least 1,800
        and at most 2,200.
    length_ratio : float | None, default None
        Length ratio, f. Mean length over the reference length. If not set, from the lengths. Above 0
        and at most 5.
    growth_k : float | None, default None
        Growth rate, k. Of von Bertalanffy's curve. It chooses m. Above 0 and at most 10.
    trigger : float, default 1.4
        Trigger. As a multiple of the index in that year. At least 0 and at most 100.
    precaution : float | None, default None
        Precaution, m. If not set, the rule's own. Above 0 and at most 2.
    linf : float | None, default None
        L∞. In cm, for the reference length. Above 0 and at most 5,000.
    first_capture : float | None, default None
        Length at first capture. In cm. If not set, from the last five samples. Above 0 and at most
        5,000.
    reference_length : float | None, default None
        Reference length. In cm. If not set, 0.75 of that plus 0.25 L∞. Above 0 and at most 5,000.
    harvest_years : tuple[int, int] | list[int] | str | None, default None
        Harvest years. Those whose harvest rate is the target. If not set, those with f of 1 or more.
    harvest_share : float, default 1.0
        Share of that rate. The target, as a multiple of their mean. Above 0 and at most 10.
    index_years : int, default 1
        Years of index. How many of the latest are averaged. At least 1 and at most 20.
    discard_survival : float, default 0.0
        Discard survival (fraction). The share of discards that live. At least 0 and at most 1.
    discard_rate : float | None, default None
        Discard rate (fraction). As a share of the catch. If not set, the last three years'. At least 0
        and below 1.
    latest_values : int, default 2
        Latest values. How many are averaged above the line. At least 1 and at most 50.
    earlier_values : int, default 3
        Earlier values. How many before those are averaged below it. At least 1 and at most 50.
    buffer : bool, default False
        Precautionary buffer. Take a further 20% off.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: assumed. Above 0 and at most
        5.
    previous_rbc : float | None, default None
        Previous RBC (t). The last advice. It limits the change. At least 0.
    rbc_change_limit : float, default 0.5
        Limit on RBC change (fraction). The most that the limited RBC may differ from the previous one.
        At least 0 and at most 1.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    discount : float, default 0.15
        Discount (fraction). Taken off as a precaution, since little is known about the stock. At least
        0 and at most 1.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    IndexRuleResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        rbc : t
            RBC. The recommended biological catch, which is the rule's own advice.
        figures : various
            Figures. The rule's working, by name.
        rbc_limited : t
            Limited RBC. The RBC, held within the allowed change from the previous one if that is given.
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the limited RBC to the TAC, and the amount after it.
        rule : name
            Rule. Which of the rules gives the advice.
        multiplier : ratio
            Multiplier. The advice over the previous one, or for Ismooth over the recent catch.
        biomass : t
            Biomass. The smoothed survey's latest, for the rule that takes a share of it.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Fischer, S.H. cat3advice, an R package of the ICES rules for data-limited stocks.

    Legault, C.M. PlanBsmooth, an R package of the Ismooth method.

    NOAA Alaska Fisheries Science Center. rema, an R package of the random-effects model of survey biomass.

    Examples
    --------
    >>> table = "year,catch,cpue\n2019,90,1\n2020,90,1\n2021,90,1\n2022,90,1.1\n2023,90,1.1"
    >>> round(sessf.index_rule(table, rule="2-over-3", previous_rbc=100).rbc)
    110
    """

def tac(
    stock: Source | None = None,
    *,
    rbc: float | None = None,
    current_tac: float | None = None,
    discount: float = 0.15,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> TacResult:
    r"""The steps to an indicative total allowable catch (TAC), from `rbc` or the stock's Tier 4 advice.

    Expected discards and State catch are subtracted, the tier's discount is applied, and then the rules for
    small and large changes.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    rbc : float | None, default None
        RBC (t). The catch to start from. If not set, the stock's limited Tier 4 RBC. At least 0.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    discount : float, default 0.15
        Discount (fraction). Taken off as a precaution, since little is known about the stock. At least
        0 and at most 1.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    TacResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        rbc : t
            RBC. The recommended biological catch that the steps start from.
        weighted_discards : t
            Weighted discards. The discards expected next year: a weighted mean of recent years.
        weighted_state_catch : t
            Weighted State catch. The catch expected under State rules next year, by the same weights.
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the limited RBC to the TAC, and the amount after it.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Sporcic (2023). Tier 4 assessment for western deepwater sharks in the SESSF. CSIRO. §5.

    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §5 and
    §10.

    Examples
    --------
    >>> round(sessf.tac(rbc=500, expected_discards=100, discount=0.15).tac)
    340
    """

def dynamic_tier4(
    stock: Source,
    *,
    process_error: float | None = None,
    starts: int = 12,
    draws: int = 4000,
    bootstraps: int = 400,
    reference_cv: float = 0.1,
    msy_from: Literal['reference-catch', 'fit'] | None = None,
    r_prior: float | None = None,
    r_prior_cv: float = 0.55,
    peak: float = 0.4,
    fit_shape: bool = False,
    initial_depletion: float | None = None,
    observation_error: float | None = None,
    break_depletion: float = 0.35,
    reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None = None,
    recent_years: int = 4,
    undeveloped: bool = False,
    discards_in_cpue: bool = False,
    target_depletion: float = 0.48,
    limit_depletion: float = 0.2,
    undeveloped_share: float = 0.5,
    assumed_depletion: float | None = None,
    scaled_at_msy: bool = False,
    msy_depletion: float = 0.4,
    c_msy: float | None = None,
    c_msy_share: float | None = None,
    catch_target_from: Literal['reference', 'recent'] = 'reference',
    recent_catch_years: int = 4,
    cap: bool = False,
    cap_multiple: float = 1.25,
    starting_catch: float = 100.0,
    reference_length: int = 10,
    interval_level: float = 0.9,
    seed: int = 1,
    previous_rbc: float | None = None,
    rbc_change_limit: float = 0.5,
    current_tac: float | None = None,
    discount: float = 0.15,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    natural_mortality: float | None = None,
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
    omega: float | None = None,
    omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
    indices: Sequence[str] | str = (),
    least_error: float = 0.05,
    catch_years: tuple[int, int] | list[int] | str | None = None,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> DynamicTier4Result:
    r"""Dynamic Tier 4: a production model in which the reference years are at the target biomass.

    The harvest control rule turns the estimated depletion into a fishing mortality, and so into an RBC. The
    empirical Tier 4 rule's answer is given beside it. It is fitted as a Bayesian state-space model.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    process_error : float | None, default None
        Process error. The SD of yearly deviations in log biomass. If not set, it is estimated. If not
        given: estimated. At least 0 and at most 1.
    starts : int, default 12
        Starts. The sampler starts from 40 times as many places. At least 1 and at most 200.
    draws : int, default 4000
        Draws. How many posterior draws to keep. At least 100 and at most 100,000.
    reference_cv : float, default 0.1
        Reference biomass CV. How loosely their biomass is tied to its assumed level. At least 0.0001
        and at most 10.
    msy_from : Literal['reference-catch', 'fit'] | None, default None
        MSY from. If not set, the reference years' mean catch, unless the fishery was undeveloped.
    r_prior : float | None, default None
        Prior r. The prior's median for r in B + rB(1 − (B/K)^z). If not set, from ωM. At least 0.001
        and at most 50.
    r_prior_cv : float, default 0.55
        CV of the r prior. Its coefficient of variation. Zhou et al. (2013) give 0.55 for ωM. At least
        0.001 and at most 1,000.
    peak : float, default 0.4
        Peak of the curve (fraction). B_MSY as a share of unfished biomass, which sets the shape z. At
        least 0.37 and at most 0.9.
    fit_shape : bool, default False
        Estimate the peak. Few data can settle it.
    initial_depletion : float | None, default None
        Initial depletion (fraction). The share of the unfished stock at the start. If not set, 1; but
        it is estimated if the reference years start the series. At least 0.01 and at most 1.
    observation_error : float | None, default None
        Error of the indices. Their standard deviation in logs. If not set, it is estimated. At least
        0.001 and at most 5.
    break_depletion : float, default 0.35
        Break point (fraction). The share of unfished biomass below which the harvest rate is cut. Above
        0 and at most 1.
    reference_years : tuple[int, int] | list[int] | str | Literal['from-catch'] | None, default None
        Reference years. When the stock is taken to have been at its target. Give two years, as
        1986-1995, or from-catch to start when the catch first passes the starting catch. If not given:
        assumed.
    recent_years : int, default 4
        Recent years. How many of the latest years show the stock now. At least 1 and at most 50.
    undeveloped : bool, default False
        Undeveloped fishery. The stock was near unfished in the reference years, so lower the target.
    discards_in_cpue : bool, default False
        Count discards in CPUE. Raise each catch rate to include discards.
    target_depletion : float, default 0.48
        Target biomass (fraction). The share of unfished biomass that the target CPUE stands for. At
        least 0.01 and at most 1.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). The share of unfished biomass at which the RBC falls to zero. At least
        0 and below 1.
    undeveloped_share : float, default 0.5
        Undeveloped target (fraction). In an undeveloped fishery, the target as a share of the reference
        years' CPUE. At least 0.01 and at most 1.
    assumed_depletion : float | None, default None
        Depletion in the reference years (fraction). The share of the unfished stock then, if it was not
        at its target. It scales the target CPUE. If not given: the target's. At least 0.01 and at most
        1.
    scaled_at_msy : bool, default False
        Scale the rule at C_MSY. Give it Tier 1's shape, through the catch at maximum sustainable yield.
    msy_depletion : float, default 0.4
        Biomass at MSY (fraction). That rule's break point. At least 0.05 and at most 0.95.
    c_msy : float | None, default None
        Catch at MSY, C_MSY (t). If not set, it comes from the catch target and the stock's depletion
        then. At least 0.
    c_msy_share : float | None, default None
        C_MSY as a share (fraction). Of the catch target, for years in which CPUE fell steadily and the
        catch could not last. Above 0 and at most 1.
    catch_target_from : Literal['reference', 'recent'], default 'reference'
        Catch target from. The years whose mean removals are the catch target.
    recent_catch_years : int, default 4
        Recent catch years. How many years make a recent catch target. At least 1 and at most 50.
    cap : bool, default False
        Cap the RBC. Hold the RBC to a multiple of the catch target.
    cap_multiple : float, default 1.25
        Cap. The cap, as a multiple of the catch target. At least 1 and at most 100.
    starting_catch : float, default 100.0
        Starting catch (t). The removals that start reference years set from catch. At least 0.
    reference_length : int, default 10
        Reference length. How many reference years, unless they are given. At least 1 and at most 100.
    interval_level : float, default 0.9
        Interval level (fraction). The share of resampled RBCs that the interval holds. Above 0 and
        below 1.
    seed : int, default 1
        Seed. The same seed gives the same interval. At least 0.
    previous_rbc : float | None, default None
        Previous RBC (t). The last advice. It limits the change. At least 0.
    rbc_change_limit : float, default 0.5
        Limit on RBC change (fraction). The most that the limited RBC may differ from the previous one.
        At least 0 and at most 1.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    discount : float, default 0.15
        Discount (fraction). Taken off as a precaution, since little is known about the stock. At least
        0 and at most 1.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: assumed. At least 0.001 and
        at most 5.
    taxon : Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'], default 'teleosts'
        Class or order. Sets ω. Teleosts are bony fish; chondrichthyans, sharks and rays.
    omega : float | None, default None
        Omega, ω. The best fishing rate ÷ M. If not given: looked up. At least 0.01 and at most 5.
    omega_basis : Literal['assessments', 'per-recruit', 'demography'], default 'assessments'
        Basis of ω. The kind of study from which the lookup's ω comes.
    indices : Sequence[str] | str, default ()
        Indices to fit. Their names, with commas between. If not set, all of them.
    least_error : float, default 0.05
        Least error of an index. Among several indices, none is trusted beyond this standard deviation
        in logs. Otherwise a short one could be fitted exactly. At least 0.001 and at most 2.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. The years to model. If not set, from the first catch to the last.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    DynamicTier4Result
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        reliable : yes or no
            Fit is usable. No if it failed a check that matters, which the warnings then name.
        k : t
            K. Unfished biomass, or carrying capacity.
        r : a year
            r. The rate in B′ = B + rB(1 − (B/K)^z) − C, which is large when z is small.
        msy : t
            MSY. The maximum sustainable yield: the largest catch that could be taken every year.
        b_msy : t
            B_MSY. The biomass that gives the MSY.
        f_msy : a year
            F_MSY. The share of the biomass to catch each year, to get the MSY.
        shape : exponent
            Shape. The curve's p, or z: 1 for Schaefer's, and 0 for Fox's.
        initial_biomass : t
            Initial biomass. The biomass as the first year starts.
        biomass_now : t
            Biomass now. The biomass after the last catch, as the next year starts.
        depletion : share of K
            Depletion. The biomass after the last catch, as a share of K.
        nll : log units
            −log L. The negative log-likelihood of the log indices. Lower fits better.
        q : index a tonne
            Catchability. Each index per tonne of biomass.
        sigma : log units
            Error. The standard deviation of each index about the model.
        intervals : as above
            Intervals. Credible intervals, from the same posterior.
        biomass : t
            Biomass. The biomass as each year starts.
        record : various
            Track record. How often the method answered for fully assessed stocks, and how well.
        reference_years : years
            Reference years. When the stock is taken to have been at B_MSY, or unfished if undeveloped.
        harvest_rate : a year
            Harvest rate. The share of the biomass that the rule allows.
        rbc : t
            RBC. The recommended biological catch: all that may be killed in a year, by every fleet.
        rbc_limited : t
            Limited RBC. The RBC, held within the allowed change from the previous one if that is given.
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the limited RBC to the TAC, and the amount after it.
        empirical_rbc : t
            Empirical RBC. What the empirical Tier 4 rule gives instead.
        natural_mortality : a year
            Natural mortality, M. For the prior on r: given or assumed.
        omega : ratio
            Omega, ω. The prior's median F_MSY, as a multiple of M.
        deviations : log units
            Deviations. Each year's process deviation, if there is process error.
        process_error : log units
            Process error. Its standard deviation: given or estimated.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Sporcic (2023), CSIRO, outlines the method. Its form here is that of its authors' public code,
    puntae/ratpackR.

    Examples
    --------
    >>> result = sessf.dynamic_tier4("simulated-stock")
    >>> lower, upper = result.intervals["rbc"]
    >>> lower < result.rbc < upper
    True
    """

def production(
    stock: Source,
    *,
    model: Literal['schaefer', 'fox', 'pella-tomlinson'] = 'schaefer',
    peak: float | None = None,
    fit_initial_biomass: bool = False,
    initial_depletion: float = 1.0,
    discards_in_cpue: bool = False,
    mid_year: bool = False,
    projection_catch: float | None = None,
    projection_years: int = 10,
    limit_depletion: float = 0.2,
    peels: int = 5,
    interval_level: float = 0.9,
    seed: int = 1,
    starts: int = 12,
    bootstraps: int = 400,
    indices: Sequence[str] | str = (),
    least_error: float = 0.05,
    catch_years: tuple[int, int] | list[int] | str | None = None,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> ProductionResult:
    r"""A surplus production model fitted to the stock's indices, with diagnostics and a projection.

    It has log-normal observation error and no process error. It is fitted by maximum likelihood, and its
    intervals come from a residual bootstrap.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    model : Literal['schaefer', 'fox', 'pella-tomlinson'], default 'schaefer'
        Model. Production peaks at half the unfished stock, at 37% of it, or where fitted.
    peak : float | None, default None
        Peak of the curve (fraction). The share of unfished biomass at which production is greatest. If
        not set, it is estimated. At least 0.1 and at most 0.9.
    fit_initial_biomass : bool, default False
        Estimate the initial biomass. For a series that starts after fishing began.
    initial_depletion : float, default 1.0
        Initial depletion (fraction). The share of the unfished stock at the start. If not given:
        assumed. At least 0.01 and at most 1.
    discards_in_cpue : bool, default False
        Count discards in CPUE. Raise each catch rate to include discards.
    mid_year : bool, default False
        Indices are mid-year. Fit them to each year's mean biomass, not that at its start.
    projection_catch : float | None, default None
        Future catch (t). Taken each year ahead. If not set, the latest catch. At least 0.
    projection_years : int, default 10
        Years ahead. How far to project. At least 1 and at most 100.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). The share of unfished biomass below which the risk is counted. At
        least 0 and below 1.
    peels : int, default 5
        Retrospective years. How many of the latest years to leave out in turn. At least 0 and at most
        30.
    interval_level : float, default 0.9
        Interval level (fraction). The share of bootstrap refits that each interval holds. Above 0 and
        below 1.
    seed : int, default 1
        Seed. The same seed gives the same intervals. At least 0.
    starts : int, default 12
        Starts. How many places the search starts from. At least 1 and at most 200.
    bootstraps : int, default 400
        Bootstrap refits. How many refits make the intervals. At least 20 and at most 10,000.
    indices : Sequence[str] | str, default ()
        Indices to fit. Their names, with commas between. If not set, all of them.
    least_error : float, default 0.05
        Least error of an index. Among several indices, none is trusted beyond this standard deviation
        in logs. Otherwise a short one could be fitted exactly. At least 0.001 and at most 2.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. The years to model. If not set, from the first catch to the last.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    ProductionResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        reliable : yes or no
            Fit is usable. No if it failed a check that matters, which the warnings then name.
        k : t
            K. Unfished biomass, or carrying capacity.
        r : a year
            r. The intrinsic rate of increase: r in the production (r/p)·B·(1 − (B/K)^p).
        msy : t
            MSY. The maximum sustainable yield: the largest catch that could be taken every year.
        b_msy : t
            B_MSY. The biomass that gives the MSY.
        f_msy : a year
            F_MSY. The share of the biomass to catch each year, to get the MSY.
        shape : exponent
            Shape. The curve's p, or z: 1 for Schaefer's, and 0 for Fox's.
        initial_biomass : t
            Initial biomass. The biomass as the first year starts.
        biomass_now : t
            Biomass now. The biomass after the last catch, as the next year starts.
        depletion : share of K
            Depletion. The biomass after the last catch, as a share of K.
        nll : log units
            −log L. The negative log-likelihood of the log indices. Lower fits better.
        q : index a tonne
            Catchability. Each index per tonne of biomass.
        sigma : log units
            Error. The standard deviation of each index about the model.
        intervals : as above
            Intervals. The range of each estimate among the bootstrap refits.
        biomass : t
            Biomass. The biomass as each year starts.
        record : various
            Track record. How often the method answered for fully assessed stocks, and how well.
        starts_agreeing : count
            Starts that agree. How many of the searches ended at the best fit.
        mohns_rho : ratio
            Mohn's ρ. The mean relative excess of past depletion estimates over today's for the same years.
        projection_catch : t
            Future catch. The yearly catch of the projection.
        projected_depletion : share of K
            Projected depletion. The best fit's, at the projection's end.
        risk : share of refits
            Risk. The refits that are below the limit biomass at that end.
        projection : share of K
            Projection. The best fit's depletion as each year ahead starts.
        profiles : log units
            Profiles. The rise in −log L away from the best MSY and F_MSY.
        retrospective : various
            Retrospective. The fit with the data cut off earlier.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Haddon (2021). Using R for modelling and quantitative methods in fisheries. CRC Press. Chapter
    7.

    Examples
    --------
    >>> result = sessf.production("simulated-stock", model="schaefer")
    >>> lower, upper = result.intervals["msy"]
    >>> lower < 866 < upper  # the MSY with which the stock was simulated
    True
    """

def state_space(
    stock: Source,
    *,
    model: Literal['schaefer', 'fox', 'pella-tomlinson'] = 'pella-tomlinson',
    peak: float = 0.4,
    shape_sd: float = 0.5,
    least_error: float = 0.05,
    discards_in_cpue: bool = False,
    mid_year: bool = False,
    draws: int = 4000,
    peels: int = 5,
    interval_level: float = 0.9,
    seed: int = 1,
    msy_prior: float | None = None,
    msy_prior_sd: float = 0.5,
    heavy_tails: bool = True,
    k_prior: float | None = None,
    k_prior_sd: float = 0.8,
    r_prior: float | None = None,
    r_prior_sd: float | None = None,
    initial_depletion: float | None = None,
    initial_depletion_sd: float | None = None,
    reference_years: tuple[int, int] | list[int] | str | None = None,
    undeveloped: bool = False,
    reference_sd: float = 0.2,
    trend_prior: bool = True,
    natural_mortality: float | None = None,
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
    omega: float | None = None,
    omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
    process_error: float = 0.15,
    process_error_sd: float = 0.5,
    observation_error: float = 0.2,
    observation_error_sd: float = 0.7,
    catch_error: float = 0.1,
    msy_structural_error: float = 0.25,
    status_structural_error: float = 0.35,
    jabba_priors: bool = False,
    target_depletion: float = 0.48,
    break_depletion: float = 0.35,
    limit_depletion: float = 0.2,
    rbc_quantile: float = 0.45,
    large_increase: float = 3,
    projection_catch: float | None = None,
    projection_years: int = 10,
    previous_rbc: float | None = None,
    rbc_change_limit: float = 0.5,
    current_tac: float | None = None,
    discount: float = 0.15,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    rebuild_year: int | None = None,
    rebuild_probability: float = 0.5,
    rebuild_depletion: float | None = None,
    indices: Sequence[str] | str = (),
    catch_years: tuple[int, int] | list[int] | str | None = None,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> StateSpaceResult:
    r"""A Bayesian state-space production model: status, an RBC, a TAC and the risk of each future catch.

    It has process and observation error, and needs only a catch history and an index. Each estimate is a
    posterior median, but the RBC is the 45th percentile, so that a less certain stock gets less. The default
    priors, and a structural error that widens the intervals, were learnt from 88 fully assessed stocks.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    model : Literal['schaefer', 'fox', 'pella-tomlinson'], default 'pella-tomlinson'
        Model. Production peaks at half the unfished stock, at 37% of it, or at an uncertain share.
    peak : float, default 0.4
        Peak of the curve (fraction). The prior's median for B_MSY/K. At least 0.15 and at most 0.7.
    shape_sd : float, default 0.5
        Width of shape prior. Its standard deviation in logs. It is on the exponent m. Zero fixes it. At
        least 0 and at most 5.
    least_error : float, default 0.05
        Least error of an index. A fixed error in logs, added to each index's standard errors and its
        estimated error. At least 0.001 and at most 2.
    discards_in_cpue : bool, default False
        Count discards in CPUE. Raise each catch rate to include discards.
    mid_year : bool, default False
        Indices are mid-year. Fit them to each year's mean biomass, not that at its start.
    draws : int, default 4000
        Draws. How many posterior draws to keep. At least 400 and at most 40,000.
    peels : int, default 5
        Retrospective years. How many of the latest years to leave out in turn. At least 0 and at most
        15.
    interval_level : float, default 0.9
        Interval level (fraction). The probability that each interval holds. Above 0 and below 1.
    seed : int, default 1
        Seed. The same seed gives the same draws. At least 0.
    msy_prior : float | None, default None
        Prior MSY (t). The prior's median. If not set, 0.8 of the upper-quartile catch, as learnt from
        assessed stocks. If not given: from the catches. At least 1e-09.
    msy_prior_sd : float, default 0.5
        Width of MSY prior. Its standard deviation in logs. At least 0.01 and at most 5.
    heavy_tails : bool, default True
        Heavy tails on MSY. Student's t lets strong data overrule the prior. Otherwise log-normal.
    k_prior : float | None, default None
        Prior K (t). A median unfished biomass, to replace the prior on MSY. At least 1e-09.
    k_prior_sd : float, default 0.8
        Width of K prior. Its standard deviation in logs. At least 0.01 and at most 5.
    r_prior : float | None, default None
        Prior r. The prior's median intrinsic rate of increase. If not set, the prior is on F_MSY, from
        ωM. If not given: from natural mortality. At least 0.001 and at most 3.
    r_prior_sd : float | None, default None
        Width of r prior. Its standard deviation in logs. If not set, 0.72, or more if M too is assumed.
        At least 0.01 and at most 5.
    initial_depletion : float | None, default None
        Initial depletion (fraction). The prior's median share of the unfished stock at the start. If
        not set, from the first catches. At least 0.01 and at most 1.5.
    initial_depletion_sd : float | None, default None
        Width of initial depletion. Its standard deviation in logs. If not set, wider where the first
        catches are large. At least 0 and at most 5.
    reference_years : tuple[int, int] | list[int] | str | None, default None
        Reference years. A prior that the stock was at B_MSY in these years, as 1986-1995.
    undeveloped : bool, default False
        Undeveloped fishery. The stock was near unfished in the reference years, not at B_MSY.
    reference_sd : float, default 0.2
        Width of reference prior. Its standard deviation in logs. At least 0.01 and at most 5.
    trend_prior : bool, default True
        Prior on status from trends. Without reference years, a learnt prior that a stock is low if its
        catch and index have fallen far. Turn it off if the catch fell because there was no market.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: assumed. At least 0.001 and
        at most 5.
    taxon : Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'], default 'teleosts'
        Class or order. Sets ω. Teleosts are bony fish; chondrichthyans, sharks and rays.
    omega : float | None, default None
        Omega, ω. The best fishing rate ÷ M. If not given: looked up. At least 0.01 and at most 5.
    omega_basis : Literal['assessments', 'per-recruit', 'demography'], default 'assessments'
        Basis of ω. The kind of study from which the lookup's ω comes.
    process_error : float, default 0.15
        Process error. The prior's median for σ, the standard deviation of yearly process error in log
        biomass. At least 0.001 and at most 1.
    process_error_sd : float, default 0.5
        Width of process error prior. Its standard deviation in logs. Zero fixes σ. At least 0 and at
        most 5.
    observation_error : float, default 0.2
        Observation error. The prior's median for τ, each index's error in logs beyond what is known. At
        least 0.001 and at most 5.
    observation_error_sd : float, default 0.7
        Width of observation error prior. Its standard deviation in logs. Zero fixes τ. At least 0 and
        at most 5.
    catch_error : float, default 0.1
        Catch error. Each catch's standard deviation in logs. At least 0 and at most 1.
    msy_structural_error : float, default 0.25
        Structural error in MSY. Its standard deviation in logs. It widens MSY, K and biomass, for how
        far this kind of model departs from full assessments. At least 0 and at most 5.
    status_structural_error : float, default 0.35
        Structural error in status. Its standard deviation in logs. It does the same for depletion. At
        least 0 and at most 5.
    jabba_priors : bool, default False
        JABBA's vague priors. To compare with JABBA: uniform catchability, inverse-gamma variances and
        its soft bounds.
    target_depletion : float, default 0.48
        Target biomass (fraction). The share of unfished biomass to aim for. At least 0.01 and at most
        1.
    break_depletion : float, default 0.35
        Break point (fraction). The share below which the harvest rate is cut. Above 0 and at most 1.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). The share at which the RBC falls to zero. At least 0 and below 1.
    rbc_quantile : float, default 0.45
        Quantile of the RBC (fraction). The share of draws whose RBC is lower than the advice. ICES uses
        0.35, and 0.5 is the median. Above 0 and below 1.
    large_increase : float, default 3
        A large increase. As a multiple of the recent catch. The RBC goes above it only as far as 95% of
        the draws agree. At least 1 and at most 1e+06.
    projection_catch : float | None, default None
        Future catch (t). A yearly catch to project. If not set, the RBC. At least 0.
    projection_years : int, default 10
        Years ahead. How far to project. At least 1 and at most 100.
    previous_rbc : float | None, default None
        Previous RBC (t). The last advice. It limits the change. At least 0.
    rbc_change_limit : float, default 0.5
        Limit on RBC change (fraction). The most that the limited RBC may differ from the previous one.
        At least 0 and at most 1.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    discount : float, default 0.15
        Discount (fraction). Taken off as a precaution, since little is known about the stock. At least
        0 and at most 1.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    rebuild_year : int | None, default None
        Rebuild by. The year by whose start the stock should be rebuilt. If not set, one generation
        after it could be with no catch. At least 1,800 and at most 2,200.
    rebuild_probability : float, default 0.5
        Chance of rebuilding (fraction). The probability with which it should be rebuilt by then. Above
        0 and below 1.
    rebuild_depletion : float | None, default None
        Rebuild to (fraction). The share of unfished biomass that counts as rebuilt. If not set, the
        target. Above 0 and below 1.
    indices : Sequence[str] | str, default ()
        Indices to fit. Their names, with commas between. If not set, all of them.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. The years to model. If not set, from the first catch to the last.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    StateSpaceResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        msy : t
            MSY. The maximum sustainable yield: the largest catch that could be taken every year.
        k : t
            K. Unfished biomass, or carrying capacity.
        r : a year
            r. The intrinsic rate of increase: r in the production (r/p)·B·(1 − (B/K)^p).
        b_msy : t
            B_MSY. The biomass that gives the MSY.
        f_msy : a year
            F_MSY. The share of the biomass to catch each year, to get the MSY.
        peak : share of K
            Peak of the curve. B_MSY as a share of K.
        shape : exponent
            Shape. The curve's p, or m − 1: 1 for Schaefer's, and 0 for Fox's.
        process_error : log units
            Process error. Its standard deviation, σ.
        initial_depletion : share of K
            Initial depletion. As the first year starts.
        biomass_now : t
            Biomass now. The biomass after the last catch, as the next year starts.
        depletion : share of K
            Depletion. The biomass after the last catch, as a share of K.
        b_over_bmsy : ratio
            B/B_MSY. The biomass after the last catch, over B_MSY.
        f_over_fmsy : ratio
            F/F_MSY. The last year's harvest rate, over F_MSY.
        below_limit : probability
            Below the limit. That the stock is below the limit now.
        harvest_rate : a year
            Harvest rate. The share of the biomass that the rule allows.
        rbc : t
            RBC. The recommended biological catch: a low quantile of the rule's rate times the biomass.
        rbc_median : t
            Median RBC. The rule's own output, with no allowance for doubt.
        rbc_limited : t
            Limited RBC. The RBC, held within the allowed change from the previous one if that is given.
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the limited RBC to the TAC, and the amount after it.
        intervals : as above
            Intervals. Credible intervals, with the structural error.
        projection_catch : t
            Future catch. That of the charted projection: given, or the RBC.
        catch_options : various
            Catch options. For each yearly catch, the chances of the limit and of the target.
        q : index a tonne
            Catchability. Each index per tonne of biomass.
        observation_errors : log units
            Observation errors. The standard deviation of each index about the biomass.
        biomass : t
            Biomass. The biomass as each year starts.
        b_over_bmsy_by_year : ratio
            B/B_MSY by year. As each year starts.
        f_over_fmsy_by_year : ratio
            F/F_MSY by year. Each year's harvest rate, over F_MSY.
        deviations : log units
            Deviations. Each year's process deviation.
        mohns_rho : ratio
            Mohn's ρ. The mean relative excess of past estimates of B/B_MSY over today's.
        mase : ratio
            Hindcast error. Each index's error a year ahead, over a naive forecast's. Under 1 is skill.
        retrospective : various
            Retrospective. The fit with the indices cut off earlier.
        r_hat : ratio
            R-hat. The worst among the parameters. Near 1, the chains agree.
        ess : count
            Effective sample size. The least among the parameters.
        rebuilding : various
            Rebuilding. For a stock below its limit: the years that it needs, and the catch that allows.
        record : various
            Track record. How often the method answered for fully assessed stocks, and how well.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Meyer and Millar (1999) give the model, and Winker et al. (2018) extend it as JABBA.

    Examples
    --------
    >>> result = sessf.state_space("simulated-stock")
    >>> lower, upper = result.intervals["msy"]
    >>> lower < result.stock.truth.msy < upper
    True
    """

def sra(
    stock: Source,
    *,
    method: Literal['chase-catch', 'cssra', 'catch-brp'] = 'cssra',
    final_biomass: float | None = None,
    final_depletion: float | None = None,
    final_f: float | None = None,
    final_cv: float = 0.0,
    status_year: int | None = None,
    tolerance: float = 0.2,
    r_width: float = 0.5,
    k_width: float = 0.5,
    prior: Literal['log-uniform', 'log-normal'] = 'log-uniform',
    initial_depletion: float = 1.0,
    curve: Literal['schaefer', 'pella-tomlinson', 'hybrid'] = 'schaefer',
    peak: float = 0.4,
    peak_range: tuple[float, float] | list[float] | str = (0.1, 0.9),
    trim: tuple[float, float] | list[float] | str | None = None,
    share: float = 0.1,
    r_max: float = 3.0,
    k_max: float | None = None,
    retain: int = 1000,
    draws: int = 2000000,
    interval_level: float = 0.95,
    seed: int = 1,
    status_error: float = 0.0,
    r_error: float = 0.0,
    k_error: float = 0.0,
    natural_mortality: float | None = None,
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
    omega: float | None = None,
    omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
    catch_years: tuple[int, int] | list[int] | str | None = None,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> SraResult:
    r"""K, r, MSY and depletion from a catch history and a final status, by stock reduction analysis.

    Chase-catch solves for K at r = 2ωM. CSSRA and Catch-BRP draw r and K, and retain the pairs that could
    have given the catches.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    method : Literal['chase-catch', 'cssra', 'catch-brp'], default 'cssra'
        Method. Chase-catch is exact; the others sample.
    final_biomass : float | None, default None
        Final biomass (t). What is left after the last catch. At least 1e-06.
    final_depletion : float | None, default None
        Final depletion (fraction). The share left in the year of the status. If not given: assumed. At
        least 0.001 and below 1.
    final_f : float | None, default None
        Final fishing mortality (fraction). The last catch as a share of that year's stock. At least
        1e-06 and below 1.
    final_cv : float, default 0.0
        Error of final status (fraction). Its coefficient of variation. CSSRA then draws a final status
        for each run. At least 0 and at most 3.
    status_year : int | None, default None
        Year of the status. A biomass or depletion is that as the year starts. The later catches carry
        it on. If not given: the latest. At least 1 and at most 9,999.
    tolerance : float, default 0.2
        Tolerance (fraction). How far a kept draw may miss the final status. At least 0.001 and below 1.
    r_width : float, default 0.5
        Width of r prior (fraction). The range of growth rates tried, either side. At least 0.001 and
        below 1.
    k_width : float, default 0.5
        Width of K prior (fraction). The range of unfished biomass tried, either side. At least 0.001
        and below 1.
    prior : Literal['log-uniform', 'log-normal'], default 'log-uniform'
        Priors. If log-normal, each width is a coefficient of variation.
    initial_depletion : float, default 1.0
        Initial depletion (fraction). The share of the unfished stock that was left when the catch
        series began. If not given: assumed. At least 0.01 and at most 1.
    curve : Literal['schaefer', 'pella-tomlinson', 'hybrid'], default 'schaefer'
        Production curve. The hybrid is the lesser of Schaefer's curve and Fletcher's.
    peak : float, default 0.4
        Peak of the curve (fraction). The share of unfished biomass at which production is greatest. At
        least 0.05 and at most 0.95.
    peak_range : tuple[float, float] | list[float] | str, default (0.1, 0.9)
        Range of peaks. CSSRA's hybrid draws each peak from this range.
    trim : tuple[float, float] | list[float] | str | None, default None
        Trim limits of r. Catch-BRP leaves out growth rates beyond these, as 0.05-0.7.
    share : float, default 0.1
        Share of the curve (fraction). How much of the trimmed r–K curve to use, around its mid-point.
        At least 0.01 and at most 1.
    r_max : float, default 3.0
        Largest r. Catch-BRP draws growth rates from zero to this. At least 0.01 and at most 20.
    k_max : float | None, default None
        Largest K (t). Catch-BRP draws K up to this. If not set, 100 times the largest catch, or more
        for a large stock. Above 0.
    retain : int, default 1000
        Draws to keep. Drawing stops once this many are kept. At least 30 and at most 100,000.
    draws : int, default 2000000
        Most draws. Drawing stops here in any case. At least 100 and at most 1e+08.
    interval_level : float, default 0.95
        Interval level (fraction). The share of kept draws that each interval holds. Above 0 and below
        1.
    seed : int, default 1
        Seed. The same seed gives the same draws. At least 0.
    status_error : float, default 0.0
        Bias in final status. −0.5 halves the biomass or depletion, and 1 doubles it. At least -0.95 and
        at most 10.
    r_error : float, default 0.0
        Bias in r. The same, for chase-catch's r or the centre of CSSRA's prior. At least -0.95 and at
        most 10.
    k_error : float, default 0.0
        Bias in K prior. The same, for the centre of CSSRA's prior. At least -0.95 and at most 10.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: assumed. At least 0.001 and
        at most 5.
    taxon : Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'], default 'teleosts'
        Class or order. Sets ω. Teleosts are bony fish; chondrichthyans, sharks and rays.
    omega : float | None, default None
        Omega, ω. The best fishing rate ÷ M. If not given: looked up. At least 0.01 and at most 5.
    omega_basis : Literal['assessments', 'per-recruit', 'demography'], default 'assessments'
        Basis of ω. The kind of study from which the lookup's ω comes.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. The years to model. If not set, from the first catch to the last.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    SraResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        reliable : yes or no
            Result is usable. No if it failed a check that matters, which the warnings then name.
        k : t
            K. Unfished biomass, or carrying capacity.
        r : a year
            r. The intrinsic rate of increase: r in the production (r/p)·B·(1 − (B/K)^p).
        msy : t
            MSY. The maximum sustainable yield: the largest catch that could be taken every year.
        b_msy : t
            B_MSY. The biomass that gives the MSY.
        f_msy : a year
            F_MSY. The share of the biomass to catch each year, to get the MSY.
        depletion : share of K
            Depletion. The biomass after the last catch, as a share of K.
        biomass_now : t
            Biomass now. The biomass after the last catch, as the next year starts.
        msy_schaefer : t
            MSY, Schaefer part. The hybrid's rK/4, which is never below its MSY.
        n : exponent
            n. Fletcher's shape in the hybrid, which is 2 for Schaefer's curve.
        b_over_bmsy : ratio
            B/B_MSY. The biomass after the last catch, over B_MSY.
        status_year : year
            Year of the status. The given status holds as this year starts.
        intervals : as above
            Spread of draws. The report's range of each estimate among the retained draws. It is not a
            confidence interval.
        calibrated_intervals : as above
            Calibrated intervals. 90% intervals for MSY and B/B_MSY, from this method's errors on fully
            assessed stocks.
        record : various
            Track record. How often the method answered for fully assessed stocks, and how well.
        retained : count
            Draws kept. How many draws from the priors met the rules.
        drawn : count
            Draws tried. How many were drawn from the priors.
        natural_mortality : a year
            Natural mortality, M. As given, or as assumed.
        omega : ratio
            Omega, ω. F_MSY as a multiple of M, as given or as looked up.
        assumed : settings
            Assumed. Inputs that were not given, and so are only guesses.
        biomass : t
            Biomass. The biomass as each year starts.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.6 and §5.7.

    Examples
    --------
    >>> result = sessf.sra("simulated-stock", method="chase-catch", natural_mortality=0.2, omega=0.866)
    >>> round(result.r, 4), round(result.k, -3)  # simulated with a K of 10,000 t
    (0.3464, 10000.0)
    """

def age_structured(
    stock: Source,
    *,
    final_biomass: float | None = None,
    final_depletion: float | None = None,
    final_cv: float = 0.2,
    mortality_cv: float = 0.3,
    steepness_sd: float = 0.1,
    initial_depletion: float = 1.0,
    at_age: str | os.PathLike[str] | pd.DataFrame | None = None,
    discards_in_cpue: bool = False,
    max_harvest_rate: float = 0.85,
    draws: int = 200,
    interval_level: float = 0.9,
    seed: int = 1,
    rule: Literal['20:40:48', '20:40:40', '20:35:48'] = '20:40:48',
    ramp: tuple[float, float] | list[float] | str | None = None,
    target_depletion: float | None = None,
    discount: float = 0.0,
    steepness: float | None = None,
    maturity_50: float | None = None,
    selection_50: float | None = None,
    growth_k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    weight_a: float | None = None,
    weight_b: float | None = None,
    max_age: int | None = None,
    maturity_by: Literal['age', 'length'] | None = None,
    maturity_spread: float | None = None,
    selection_by: Literal['age', 'length'] | None = None,
    selection_spread: float | None = None,
    length_cv: float | None = None,
    sigma_r: float | None = None,
    unfished_biomass: float | None = None,
    spawning: Literal['start', 'end'] | None = None,
    fishing: Literal['all-year', 'mid-year'] | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
    male_natural_mortality: float | None = None,
    male_linf: float | None = None,
    male_growth_k: float | None = None,
    male_t0: float | None = None,
    male_weight_a: float | None = None,
    male_weight_b: float | None = None,
    current_tac: float | None = None,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    rebuild_year: int | None = None,
    rebuild_probability: float = 0.5,
    rebuild_depletion: float | None = None,
    indices: Sequence[str] | str = (),
    least_error: float = 0.05,
    catch_years: tuple[int, int] | list[int] | str | None = None,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> AgeStructuredResult:
    r"""Stock size, depletion and Tier 1 advice, from a catch history and a life history.

    Recruitment follows Beverton and Holt's curve without deviations. A final biomass or depletion sets the
    stock's size, as in a stock reduction analysis. Otherwise it is fitted to the indices, as in an
    age-structured production model.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    final_biomass : float | None, default None
        Final biomass (t). Open to the gear, in the middle of the year after the last catch. At least
        1e-06.
    final_depletion : float | None, default None
        Final depletion (fraction). Spawning biomass ÷ unfished. It replaces the fit to the indices. If
        not given: not set. At least 0.001 and below 1.
    final_cv : float, default 0.2
        Error of final status. The standard deviation in logs of a final biomass or depletion. At least
        0 and at most 3.
    mortality_cv : float, default 0.3
        Doubt about M. Its standard deviation in logs, for the intervals. At least 0 and at most 1.
    steepness_sd : float, default 0.1
        Doubt about steepness. Its standard deviation, for the intervals. At least 0 and at most 0.5.
    initial_depletion : float, default 1.0
        Initial depletion (fraction). The share of unfished at which steady fishing held the stock
        before the first catch. If not given: assumed. At least 0.01 and at most 1.
    at_age : str | os.PathLike[str] | pd.DataFrame | None, default None
        Table at age. Columns of age, weight in kg, maturity and selectivity. They replace the life
        history's curves.
    discards_in_cpue : bool, default False
        Count discards in CPUE. Raise each catch rate to include discards.
    max_harvest_rate : float, default 0.85
        Highest harvest rate (fraction). The most of the selected fish that a year's catch can have
        taken. At least 0.01 and at most 0.99.
    draws : int, default 200
        Draws. How many pairs of M and steepness make the intervals. At least 20 and at most 10,000.
    interval_level : float, default 0.9
        Interval level (fraction). The share of draws that each interval holds. Above 0 and below 1.
    seed : int, default 1
        Seed. The same seed gives the same intervals. At least 0.
    rule : Literal['20:40:48', '20:40:40', '20:35:48'], default '20:40:48'
        Rule. Limit : break point : target.
    ramp : tuple[float, float] | list[float] | str | None, default None
        Limit and break point (fraction). They replace the rule's, as 0.2-0.35.
    target_depletion : float | None, default None
        Target biomass (fraction). The share of unfished. If not given: the rule's. At least 0.01 and
        below 1.
    discount : float, default 0.0
        Discount (fraction). Tier 1 has none by default. At least 0 and at most 1.
    steepness : float | None, default None
        Steepness, h (fraction). Recruitment at 20% of the stock. If not given: preset. At least 0.21
        and at most 1.
    maturity_50 : float | None, default None
        50% maturity at. An age, or a length in cm. If not given: preset. At least 0 and at most 3,000.
    selection_50 : float | None, default None
        50% selectivity at. An age, or a length in cm. If not given: preset. At least 0 and at most
        3,000.
    growth_k : float | None, default None
        Growth rate, k. Von Bertalanffy's, a year. If not given: preset. At least 0.001 and at most 10.
    linf : float | None, default None
        Asymptotic length, L∞ (cm). Von Bertalanffy's. If not given: preset. At least 0.1 and at most
        3,000.
    t0 : float | None, default None
        t₀ (years). The age at which length would be zero. At least -30 and at most 5.
    weight_a : float | None, default None
        Weight a. In kilograms = a × centimetres^b. At least 1e-12 and at most 10.
    weight_b : float | None, default None
        Weight b. That exponent. At least 1 and at most 5.
    max_age : int | None, default None
        Oldest age. It holds all older fish too. If not given: preset. At least 2 and at most 200.
    maturity_by : Literal['age', 'length'] | None, default None
        Maturity by. What the two maturity values measure.
    maturity_spread : float | None, default None
        Spread of maturity. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    selection_by : Literal['age', 'length'] | None, default None
        Selection by. What the two selection values measure.
    selection_spread : float | None, default None
        Spread of selection. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    length_cv : float | None, default None
        CV of length at age (fraction). Curves by length are averaged over this spread. At least 0 and
        at most 0.35.
    spawning : Literal['start', 'end'] | None, default None
        Spawning counted at. The year's start; or its end, with fish ageing as it starts.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.
    male_natural_mortality : float | None, default None
        Male M. If it differs from the females'. At least 0.001 and at most 5.
    male_linf : float | None, default None
        Male L∞ (cm). If it differs from the females'. At least 0.1 and at most 3,000.
    male_growth_k : float | None, default None
        Male growth rate, k. If it differs from the females'. At least 0.001 and at most 10.
    male_t0 : float | None, default None
        Male t₀ (years). If it differs from the females'. At least -30 and at most 5.
    male_weight_a : float | None, default None
        Male weight a. If it differs from the females'. At least 1e-12 and at most 10.
    male_weight_b : float | None, default None
        Male weight b. If it differs from the females'. At least 1 and at most 5.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    rebuild_year : int | None, default None
        Rebuild by. The year by whose start the stock should be rebuilt. If not set, one generation
        after it could be with no catch. At least 1,800 and at most 2,200.
    rebuild_probability : float, default 0.5
        Chance of rebuilding (fraction). The probability with which it should be rebuilt by then. Above
        0 and below 1.
    rebuild_depletion : float | None, default None
        Rebuild to (fraction). The share of unfished biomass that counts as rebuilt. If not set, the
        target. Above 0 and below 1.
    indices : Sequence[str] | str, default ()
        Indices to fit. Their names, with commas between. If not set, all of them.
    least_error : float, default 0.05
        Least error of an index. Among several indices, none is trusted beyond this standard deviation
        in logs. Otherwise a short one could be fitted exactly. At least 0.001 and at most 2.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. The years to model. If not set, from the first catch to the last.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    AgeStructuredResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        basis : words
            Basis. What sets its size: the indices, a final biomass or a final depletion.
        unfished_biomass : t
            Unfished spawning biomass. B₀. Of females alone, if the sexes differ.
        log_r0 : log of fish
            ln R₀. The unfished number of recruits at age 0.
        depletion : share of unfished
            Depletion. The spawning biomass after the last catch.
        biomass : t
            Biomass. That open to the gear, in the middle of the next year.
        msy : t
            MSY. That maximum sustainable yield.
        depletion_at_msy : share of unfished
            Depletion at MSY. The spawning biomass that goes with it.
        b_over_bmsy : ratio
            B/B_MSY. The spawning biomass over that at MSY.
        target_depletion : share of unfished
            Target biomass. Where the rule's full rate holds the stock.
        f_target : a year
            F at the target. The fishing mortality that holds the stock there.
        f_rbc : a year
            F for the RBC. The fishing mortality that the rule allows.
        rbc : t
            RBC. The recommended biological catch: the biomass times 1 − e^(−F).
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the RBC to the TAC.
        nll : log units
            −log L. The negative log-likelihood of the indices, if fitted.
        q : index a tonne
            Catchability, q. Of each index.
        sigma : log units
            Index error, σ. The standard deviation of its residuals.
        intervals : as each output
            Intervals. From doubt about M, steepness and the data. Recruitment never varies.
        rebuilding : various
            Rebuilding. For a stock below its limit: the years that it needs, and the catch that allows.
        record : various
            Track record. How often the method answered for fully assessed stocks, and how well.
        profile : log units
            Profile. The rise in −log L at other unfished biomasses.
        spawning_biomass : t
            Spawning biomass. As each year starts.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.8.

    Haddon. datalowSA, an R package: its age-structured production model.

    Examples
    --------
    >>> result = sessf.age_structured("gemfish-west", species="flathead", final_depletion=0.3)
    >>> round(result.depletion, 3), round(result.f_rbc / result.f_target, 3)
    (0.3, 0.5)
    """

def fmsy(
    stock: Source | None = None,
    *,
    mortality_cv: float = 0.51,
    interval_level: float = 0.95,
    natural_mortality: float | None = None,
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
    omega: float | None = None,
    omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
) -> FmsyResult:
    r"""F_MSY = ωM, from natural mortality and the class or order, with its uncertainty.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    mortality_cv : float, default 0.51
        Doubt in M. Its coefficient of variation (CV). The report found 0.51 in published values. At
        least 0 and at most 3.
    interval_level : float, default 0.95
        Interval level (fraction). The probability that the interval holds. Above 0 and below 1.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: assumed. At least 0.001 and
        at most 5.
    taxon : Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'], default 'teleosts'
        Class or order. Sets ω. Teleosts are bony fish; chondrichthyans, sharks and rays.
    omega : float | None, default None
        Omega, ω. The best fishing rate ÷ M. If not given: looked up. At least 0.01 and at most 5.
    omega_basis : Literal['assessments', 'per-recruit', 'demography'], default 'assessments'
        Basis of ω. The kind of study from which the lookup's ω comes.

    Returns
    -------
    FmsyResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        natural_mortality : a year
            Natural mortality, M. The rate of death from all but fishing.
        omega : ratio
            Omega, ω. F_MSY as a multiple of M.
        omega_sd : ratio
            SD of ω. Its standard deviation, in the lookup's proportion to ω.
        stocks : count
            Stocks behind ω. How many stocks the lookup's value rests on.
        f_msy : a year
            F_MSY. The median fishing mortality that gives the maximum sustainable yield (MSY).
        r : a year
            r. The intrinsic rate of increase on Schaefer's curve: twice F_MSY.
        cv : ratio
            CV of F_MSY. From the doubt in ω, in M and in the relation itself.
        intervals : as above
            Intervals. Log-normal, about the median.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Appendix 3.

    Examples
    --------
    >>> round(sessf.fmsy(natural_mortality=0.2, omega=0.866).f_msy, 4)
    0.1732
    """

def standardise(
    stock: Source,
    *,
    factors: Sequence[str] | str = (),
    depth_class: float = 25.0,
    reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None = None,
    interval_level: float = 0.95,
    model: Literal['lognormal', 'delta-lognormal', 'tweedie'] = 'lognormal',
    tweedie_power: float | None = None,
    replace_cpue: bool = False,
    shot_years: tuple[int, int] | list[int] | str | None = None,
    depths: tuple[float, float] | list[float] | str | None = None,
    zones: Sequence[str] | str = (),
    gears: Sequence[str] | str = (),
    vessel_years: int = 1,
) -> StandardiseResult:
    r"""An index of abundance from the stock's logbook, by a linear model of its catch rates.

    The log-normal index is exp(year effect + se²/2), rescaled to a mean of 1, and leaves out empty shots. The
    delta-lognormal and Tweedie models count them. The result's `tier4()` and `production()` run those methods
    on the index.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    factors : Sequence[str] | str, default ()
        Factors. Columns to allow for, in order, with an interaction as zone:month. If not set, all of
        zone, gear, vessel, month, daynight and depth that the logbook has.
    depth_class : float, default 25.0
        Depth class (m). The width of each class of depth. At least 0.1 and at most 11,000.
    reference_years : tuple[int, int] | list[int] | str | Literal['from-catch'] | None, default None
        Reference years. For the Tier 4 advice: when the stock is taken to have been at its target. If
        not given: assumed.
    interval_level : float, default 0.95
        Interval level (fraction). The probability that each year's interval holds. Above 0 and below 1.
    model : Literal['lognormal', 'delta-lognormal', 'tweedie'], default 'lognormal'
        Model. Log-normal leaves out shots that caught nothing. The other two count them.
    tweedie_power : float | None, default None
        Tweedie power. The variance of a catch grows as its mean to this power. If not given: estimated.
        At least 1.01 and at most 1.99.
    replace_cpue : bool, default False
        Replace the table's CPUE. Give every method this index, though the stock has one of its own.
    shot_years : tuple[int, int] | list[int] | str | None, default None
        Years. The first and last year to use, as 2005-2020.
    depths : tuple[float, float] | list[float] | str | None, default None
        Depths (m). The least and the greatest depth to use, as 50-400.
    zones : Sequence[str] | str, default ()
        Zones. The zones to use, with commas between. If not set, all.
    gears : Sequence[str] | str, default ()
        Gears. The gears to use, with commas between. If not set, all.
    vessel_years : int, default 1
        Least years of a vessel. Leave out vessels that caught the fish in fewer years than this. At
        least 1 and at most 100.

    Returns
    -------
    StandardiseResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        factors : names
            Factors. The terms of the model, in order.
        shots : count
            Shots used. Those left after the filters that the model can use.
        parameters : count
            Coefficients. How many the model estimates.
        r_squared : fraction
            R². The share that it explains of the variance in log catch rate, among shots with a catch. For
            the Tweedie model, the share of the deviance.
        sigma : log units
            Residual error. The standard deviation of a shot with a catch, about a log-normal fit.
        tweedie_power : exponent
            Tweedie power. The p in: variance of a catch = dispersion × mean to the power p.
        dispersion : kg^(2 − p)
            Tweedie dispersion. From the Pearson residuals.
        years : years
            Years. Those with usable shots, or with fishing and no catch.
        index : mean of 1
            Index. Each year's catch rate, with the other factors held constant.
        se : log units
            Standard error. That of each year against the first with a catch.
        relative_error : log units
            Relative error. The standard error of each year against the mean of all years.
        lower : mean of 1
            Lower limit. The low end of each year's interval.
        upper : mean of 1
            Upper limit. The high end of each year's interval.
        geometric_mean : mean of 1
            Geometric mean. Each year's catch rate among shots with a catch, not standardised.
        zero_share : fraction
            Empty shots. The share of each year's that caught nothing.
        chance_of_catch : fraction
            Chance of a catch. The delta-lognormal model's first part, for the same shots each year.
        models : various
            Nested models. The fit as each term is added.
        influence : ratio
            Influence. How much each term raised each year's unstandardised catch rate.
        overall_influence : fraction
            Overall influence. How far a term moves the catch rate in a typical year, either way.
        influence_trend : fraction a year
            Trend in influence. How fast a term raised the unstandardised catch rate.
        removed : shots and t
            Removed. What each filter and fault left out.
        rbc : t
            RBC. The Tier 4 recommended biological catch from this index.
        rbc_standing : name
            Standing of the RBC. That of the Tier 4 assessment behind it, which has checks of its own.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Appendix 2.

    Examples
    --------
    >>> result = sessf.standardise("simulated-logbook", factors=["year", "vessel", "month"])
    >>> round(float(result.to_frame()["index"].mean()), 6)
    1.0
    """

def gear_efficiency(
    stock: Source,
    *,
    reference_gear: str | None = None,
    reference_efficiency: float | None = None,
    reference_sd: float = 0.0,
    unit_size: float = 1.0,
    chains: int = 4,
    draws: int = 2000,
    interval_level: float = 0.95,
    seed: int = 1,
    gear_kinds: Sequence[str] | str = (),
    spread: float = 0.7,
    headrope: float | None = None,
    tow_speed: float | None = None,
    line_width: float = 1.0,
    minor_area: float = 1.0,
    shot_years: tuple[int, int] | list[int] | str | None = None,
    depths: tuple[float, float] | list[float] | str | None = None,
    zones: Sequence[str] | str = (),
    gears: Sequence[str] | str = (),
    vessel_years: int = 1,
) -> GearEfficiencyResult:
    r"""Each gear's efficiency and its ratio to a reference gear's, by Bayesian cross-sampling.

    Where gears fish the same cell in the same year they meet the same density, which identifies their ratios.
    Absolute efficiency rests mostly on the reference gear's prior.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    reference_gear : str | None, default None
        Reference gear. The gear with which the others are compared. If not set, the most used.
    reference_efficiency : float | None, default None
        Efficiency of the reference gear (fraction). The share of the fish in its path that it catches,
        if a study gives that. If not given: not known. At least 1e-06 and at most 1.
    reference_sd : float, default 0.0
        Error of that efficiency. Its standard deviation. Zero fixes it. At least 0 and below 0.5.
    unit_size : float, default 1.0
        Grid for comparing gears (°). Gears in one such cell and year are taken to meet the same
        density. At least 0.01 and at most 90.
    chains : int, default 4
        Chains. How many separate chains are run. At least 2 and at most 16.
    draws : int, default 2000
        Draws. How many each chain keeps. At least 100 and at most 50,000.
    interval_level : float, default 0.95
        Interval level (fraction). The probability that each interval holds. Above 0 and below 1.
    seed : int, default 1
        Seed. The same seed gives the same draws. At least 0.
    gear_kinds : Sequence[str] | str, default ()
        Kinds of gear. For a gear whose name does not say, as X=trawl. The kinds are trawl, seine,
        longline, gillnet and minor.
    spread : float, default 0.7
        Trawl spread (fraction). The width that a trawl sweeps, as a share of its headrope. At least
        0.01 and at most 10.
    headrope : float | None, default None
        Headrope (m). For a trawl shot that gives none. If not given: assumed. Above 0 and at most
        1,000.
    tow_speed : float | None, default None
        Tow speed (knots). Turns hours into a length of tow. If not given: assumed. Above 0 and at most
        20.
    line_width : float, default 1.0
        Reach of a line or net (km). The width from which it draws fish. At least 0.001 and at most 100.
    minor_area : float, default 1.0
        Area of a minor gear (km²). That of one handline, dropline, troll or trap. At least 1e-06 and at
        most 10,000.
    shot_years : tuple[int, int] | list[int] | str | None, default None
        Years. The first and last year to use, as 2005-2020.
    depths : tuple[float, float] | list[float] | str | None, default None
        Depths (m). The least and the greatest depth to use, as 50-400.
    zones : Sequence[str] | str, default ()
        Zones. The zones to use, with commas between. If not set, all.
    gears : Sequence[str] | str, default ()
        Gears. The gears to use, with commas between. If not set, all.
    vessel_years : int, default 1
        Least years of a vessel. Leave out vessels that caught the fish in fewer years than this. At
        least 1 and at most 100.

    Returns
    -------
    GearEfficiencyResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        reference_gear : name
            Reference gear. The gear with which the others are compared.
        ratio : ratio
            Ratio. A gear's efficiency over the reference gear's. The data identify this.
        ratio_intervals : ratio
            Ratio intervals. The range of each ratio.
        efficiency : fraction
            Efficiency. The median share of the fish in its area that a gear catches. Its scale rests on the
            prior.
        efficiency_intervals : fraction
            Efficiency intervals. The range of each efficiency.
        mean_area : km²
            Area affected. The mean area of one shot.
        r_hat : ratio
            R-hat. How far the chains disagree: 1 if they do not at all.
        ess : count
            Effective draws. How many independent draws the chains are worth.
        converged : yes or no
            Converged. Whether every R-hat is under 1.01, with 400 effective draws.
        aggregation : shape
            Aggregation. The report's r: the lower, the patchier the fish.
        units : count
            Grid-year units. How many were fished by two or more gears.
        shots : count
            Shots used. The shots in those units.
        removed : shots and t
            Removed. What each filter and fault left out.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.5.2.

    Examples
    --------
    >>> result = sessf.gear_efficiency("simulated-logbook", seed=1)
    >>> lower, upper = result.efficiency_intervals["Danish seine"]
    >>> lower < 0.8 < upper  # the efficiency with which the logbook was simulated
    True
    """

def density(
    stock: Source,
    *,
    year: int | None = None,
    cell_size: float = 0.05,
    areas: Mapping[str, float] | Sequence[tuple[str, float]] | str = (),
    response: Literal['mean', 'median'] = 'mean',
    vessel_effects: bool = True,
    knots: int = 16,
    map_cell: float = 0.1,
    least_vessels: int = 5,
    reference_gear: str | None = None,
    reference_efficiency: float | None = None,
    reference_sd: float = 0.0,
    unit_size: float = 1.0,
    chains: int = 4,
    draws: int = 2000,
    interval_level: float = 0.95,
    seed: int = 1,
    gear_kinds: Sequence[str] | str = (),
    spread: float = 0.7,
    headrope: float | None = None,
    tow_speed: float | None = None,
    line_width: float = 1.0,
    minor_area: float = 1.0,
    shot_years: tuple[int, int] | list[int] | str | None = None,
    depths: tuple[float, float] | list[float] | str | None = None,
    zones: Sequence[str] | str = (),
    gears: Sequence[str] | str = (),
    vessel_years: int = 1,
    natural_mortality: float | None = None,
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
    omega: float | None = None,
    omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
) -> DensityResult:
    r"""A density surface, the biomass under it, and fishing mortality by gear and year.

    The surface is a generalised additive model of each shot's catch over its swept area and its gear's
    efficiency. The result's `sra()` takes the biomass to a stock reduction analysis.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    year : int | None, default None
        Year. The year of the map and the answer. If not set, the last. At least 1,800 and at most
        2,200.
    cell_size : float, default 0.05
        Cell size (°). The stock's area is every such cell where it was ever caught. At least 0.001 and
        at most 5.
    areas : Mapping[str, float] | Sequence[tuple[str, float]] | str, default ()
        Areas (km²). In place of cells, each zone's area, as East=1200, West=850, or else all=2050.
    response : Literal['mean', 'median'], default 'mean'
        Density as. The report's median leaves out zero catches, and is below the mean wherever catches
        vary.
    vessel_effects : bool, default True
        Allow for vessels. Keep a change of fleet from passing for one of density. The report's model
        does not.
    knots : int, default 16
        Detail of the surface. Spline segments along the ground's longer side. At least 1 and at most
        30.
    map_cell : float, default 0.1
        Map cell (°). The size of the map's cells. At least 0.01 and at most 10.
    least_vessels : int, default 5
        Least vessels in a map cell. A cell fished by fewer is withheld. Give 1 to show all. At least 1
        and at most 1,000.
    reference_gear : str | None, default None
        Reference gear. The gear with which the others are compared. If not set, the most used.
    reference_efficiency : float | None, default None
        Efficiency of the reference gear (fraction). The share of the fish in its path that it catches,
        if a study gives that. If not given: not known. At least 1e-06 and at most 1.
    reference_sd : float, default 0.0
        Error of that efficiency. Its standard deviation. Zero fixes it. At least 0 and below 0.5.
    unit_size : float, default 1.0
        Grid for comparing gears (°). Gears in one such cell and year are taken to meet the same
        density. At least 0.01 and at most 90.
    chains : int, default 4
        Chains. How many separate chains are run. At least 2 and at most 16.
    draws : int, default 2000
        Draws. How many each chain keeps. At least 100 and at most 50,000.
    interval_level : float, default 0.95
        Interval level (fraction). The probability that each interval holds. Above 0 and below 1.
    seed : int, default 1
        Seed. The same seed gives the same draws. At least 0.
    gear_kinds : Sequence[str] | str, default ()
        Kinds of gear. For a gear whose name does not say, as X=trawl. The kinds are trawl, seine,
        longline, gillnet and minor.
    spread : float, default 0.7
        Trawl spread (fraction). The width that a trawl sweeps, as a share of its headrope. At least
        0.01 and at most 10.
    headrope : float | None, default None
        Headrope (m). For a trawl shot that gives none. If not given: assumed. Above 0 and at most
        1,000.
    tow_speed : float | None, default None
        Tow speed (knots). Turns hours into a length of tow. If not given: assumed. Above 0 and at most
        20.
    line_width : float, default 1.0
        Reach of a line or net (km). The width from which it draws fish. At least 0.001 and at most 100.
    minor_area : float, default 1.0
        Area of a minor gear (km²). That of one handline, dropline, troll or trap. At least 1e-06 and at
        most 10,000.
    shot_years : tuple[int, int] | list[int] | str | None, default None
        Years. The first and last year to use, as 2005-2020.
    depths : tuple[float, float] | list[float] | str | None, default None
        Depths (m). The least and the greatest depth to use, as 50-400.
    zones : Sequence[str] | str, default ()
        Zones. The zones to use, with commas between. If not set, all.
    gears : Sequence[str] | str, default ()
        Gears. The gears to use, with commas between. If not set, all.
    vessel_years : int, default 1
        Least years of a vessel. Leave out vessels that caught the fish in fewer years than this. At
        least 1 and at most 100.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: assumed. At least 0.001 and
        at most 5.
    taxon : Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'], default 'teleosts'
        Class or order. Sets ω. Teleosts are bony fish; chondrichthyans, sharks and rays.
    omega : float | None, default None
        Omega, ω. The best fishing rate ÷ M. If not given: looked up. At least 0.01 and at most 5.
    omega_basis : Literal['assessments', 'per-recruit', 'demography'], default 'assessments'
        Basis of ω. The kind of study from which the lookup's ω comes.

    Returns
    -------
    DensityResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        year : year
            Year. The year of the single values below.
        biomass_now : t
            Biomass. The mean weight of fish open to the gears in that year.
        biomass_cv : fraction
            Error of biomass. Its coefficient of variation, from the surface and the efficiencies.
        f_now : a year
            Fishing mortality, F. That year's removals over its biomass.
        f_msy : a year
            F_MSY. The fishing mortality that gives the greatest yield: ω times M.
        natural_mortality : a year
            Natural mortality, M. As given, or as assumed.
        omega : ratio
            Omega, ω. F_MSY as a multiple of M, as given or as looked up.
        area : km²
            Area. The ground over which density is summed.
        efficiency : fraction
            Efficiency. What turns a gear's catch into a density.
        shots : count
            Shots used. Those with a catch, an area and a position.
        explained : fraction
            Deviance explained. How much of the shots' scatter is modelled.
        withheld : count
            Map cells withheld. Those fished by too few vessels to be shown.
        intervals : as above
            Intervals. The range of biomass and F.
        years : years
            Years. Those with usable shots.
        biomass : t
            Biomass by year. The mean weight of fish open to the gears.
        lower : t
            Lower limit. The low end of each year's interval.
        upper : t
            Upper limit. The high end of each year's interval.
        removals : t
            Removals. The yearly table's, or in a year that it lacks the logbook's.
        f : a year
            F by year. Removals over biomass.
        f_by_gear : a year
            F by gear. F, shared out as the logbook's catch is.
        cell_sizes : various
            Cell sizes. The biomass under other sizes of cell.
        removed : shots and t
            Removed. What each filter and fault left out.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.5.2.

    Examples
    --------
    >>> result = sessf.density("simulated-logbook")
    >>> lower, upper = result.intervals["biomass_now"]
    >>> lower < result.biomass_now < upper
    True
    """

def catch_curve(
    stock: Source,
    *,
    method: Literal['chapman-robson', 'regression', 'myef', 'life-history'] = 'chapman-robson',
    ages: tuple[int, int] | list[int] | str | None = None,
    sample_years: int = 4,
    regions: Literal['pooled', 'inverse-variance', 'maximum'] = 'pooled',
    fleet: str | None = None,
    bias_correction: bool = False,
    sample_size: float | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
) -> CatchCurveResult:
    r"""Total and fishing mortality from the stock's age samples, by each estimator.

    The estimators are Chapman–Robson, a regression of log numbers on age, and the multi-year equilibrium fit
    (MYEF). A fourth makes that fit under a life history's own growth, for selectivity by length. Each assumes
    steady recruitment and mortality.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    method : Literal['chapman-robson', 'regression', 'myef', 'life-history'], default 'chapman-robson'
        Estimator. The last two fit selectivity too. Only the life-history fit allows for selectivity by
        length.
    ages : tuple[int, int] | list[int] | str | None, default None
        Ages. The fully selected ones, as 2-6. By default, from the commonest on.
    sample_years : int, default 4
        Years of samples. How many of the latest to use. At least 1 and at most 400.
    regions : Literal['pooled', 'inverse-variance', 'maximum'], default 'pooled'
        Regions. How the samples of regions, or of fleets, are combined.
    fleet : str | None, default None
        Only this fleet or region. Its samples alone are used. Choose the one that catches most.
    bias_correction : bool, default False
        Correct Chapman–Robson's bias. By Hoenig's term, for small samples.
    sample_size : float | None, default None
        Sample size. Fish aged in each sample, for proportions or numbers caught. At least 1 and at most
        1e+07.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.

    Returns
    -------
    CatchCurveResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        reliable : yes or no
            Estimate is usable. No if it failed a check that matters, which the warnings then name.
        z : a year
            Total mortality, Z. By the chosen estimator.
        f : a year
            Fishing mortality, F. Z less natural mortality, and at least zero.
        se : a year
            Standard error. That of Z and of F, from sampling alone.
        natural_mortality : a year
            Natural mortality, M. As given, from the species, or assumed.
        ages : years
            Ages. The fully selected ages. MYEF reads the younger ones too.
        fish : count
            Fish. How many of those ages were sampled.
        estimates : a year
            Estimators. Z and its standard error, by each that gives one.
        by_region : a year
            Regions. The same by region, unless they are pooled.
        by_year : a year
            Years. The same for each year alone, by Chapman–Robson for MYEF.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §8,
    equations 1–5.

    Examples
    --------
    >>> halving = "age,count\n2,800\n3,400\n4,200\n5,100\n6,50"
    >>> result = sessf.catch_curve(halving, method="regression", ages=(2, 6), natural_mortality=0.2)
    >>> round(result.z, 3), round(result.f, 3)
    (0.693, 0.493)
    """

def tier3(
    stock: Source,
    *,
    method: Literal['chapman-robson', 'regression', 'myef', 'life-history'] | None = None,
    ages: tuple[int, int] | list[int] | str | None = None,
    sample_years: int = 4,
    regions: Literal['pooled', 'inverse-variance', 'maximum'] = 'pooled',
    fleet: str | None = None,
    bias_correction: bool = False,
    sample_size: float | None = None,
    mortality_cv: float = 0.2,
    interval_level: float = 0.9,
    sigma_r: float | None = None,
    rule: Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy'] = 'revised',
    averaging: Literal['matched', 'recent'] | None = None,
    recent_catch_years: int = 4,
    catch_lag: int = 3,
    catch_years: tuple[int, int] | list[int] | str | None = None,
    current_catch: float | None = None,
    cap_multiple: float = 1.5,
    c_msy: float | None = None,
    original_rise: float = 0.2,
    discount: float = 0.15,
    limit_depletion: float = 0.2,
    break_depletion: float = 0.4,
    target_depletion: float = 0.48,
    steepness: float | None = None,
    maturity_50: float | None = None,
    selection_50: float | None = None,
    growth_k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    weight_a: float | None = None,
    weight_b: float | None = None,
    max_age: int | None = None,
    maturity_by: Literal['age', 'length'] | None = None,
    maturity_spread: float | None = None,
    selection_by: Literal['age', 'length'] | None = None,
    selection_spread: float | None = None,
    length_cv: float | None = None,
    unfished_biomass: float | None = None,
    spawning: Literal['start', 'end'] | None = None,
    fishing: Literal['all-year', 'mid-year'] | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
    male_natural_mortality: float | None = None,
    male_linf: float | None = None,
    male_growth_k: float | None = None,
    male_t0: float | None = None,
    male_weight_a: float | None = None,
    male_weight_b: float | None = None,
    previous_rbc: float | None = None,
    rbc_change_limit: float = 0.5,
    current_tac: float | None = None,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> Tier3Result:
    r"""The Tier 3 recommended biological catch (RBC), with its interval, sensitivity to M and indicative TAC.

    RBC = current catch × (1 − exp(−F_RBC)) / (1 − exp(−F_current)), where F_current comes from a catch curve
    and F_RBC from the harvest control rule. Where the life history's selectivity is by length, F_current is
    fitted under its growth, since the report's MYEF then reads it too low.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    method : Literal['chapman-robson', 'regression', 'myef', 'life-history'] | None, default None
        Estimator. The last two fit selectivity too. Only the life-history fit allows for selectivity by
        length. If not given: chosen to suit the selectivity.
    ages : tuple[int, int] | list[int] | str | None, default None
        Ages. The fully selected ones, as 2-6. By default, from the commonest on.
    sample_years : int, default 4
        Years of samples. How many of the latest to use. At least 1 and at most 400.
    regions : Literal['pooled', 'inverse-variance', 'maximum'], default 'pooled'
        Regions. How the samples of regions, or of fleets, are combined.
    fleet : str | None, default None
        Only this fleet or region. Its samples alone are used. Choose the one that catches most.
    bias_correction : bool, default False
        Correct Chapman–Robson's bias. By Hoenig's term, for small samples.
    sample_size : float | None, default None
        Sample size. Fish aged in each sample, for proportions or numbers caught. At least 1 and at most
        1e+07.
    mortality_cv : float, default 0.2
        Doubt about M. Its assumed standard deviation in logs, for the intervals. At least 0 and at most
        1.
    interval_level : float, default 0.9
        Interval level (fraction). The probability that each interval holds. Above 0 and below 1.
    sigma_r : float | None, default None
        Recruitment variation, σR. In logs, for the intervals. By default, the species' own, or else 0.6
        is assumed. At least 0 and at most 3.
    rule : Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy'], default 'revised'
        Rule. Its target and limit fishing mortality.
    averaging : Literal['matched', 'recent'] | None, default None
        Catch averaging. The years that the sampled fish were fished, or the latest. By default, the
        latest for the original, F40 and 0.5M rules.
    recent_catch_years : int, default 4
        Recent catch years. How many make a recent mean. At least 1 and at most 50.
    catch_lag : int, default 3
        Lag of matched catches. Years from their end to the latest sample. At least 0 and at most 50.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. They replace those that the averaging chooses.
    current_catch : float | None, default None
        Current catch (t). Discards included. It replaces the mean of the catch series. At least 0.
    cap_multiple : float, default 1.5
        Cap. The most that the RBC may be, as a multiple of that catch. At least 1 and at most 100.
    c_msy : float | None, default None
        Catch at MSY, C_MSY (t). It scales that rule. If not set, it comes from the catch and yield per
        recruit. At least 0.
    original_rise : float, default 0.2
        Original rule's rise (fraction). Its increase at an F of zero. At least 0 and at most 1.
    discount : float, default 0.15
        Discount (fraction). Taken off as a precaution. The reports give this for Tier 4, and none for
        Tier 3. At least 0 and at most 1.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). The share of unfished at which fishing stops. At least 0.01 and below
        1.
    break_depletion : float, default 0.4
        Break point (fraction). The share of unfished below which fishing is cut. At least 0.01 and
        below 1.
    target_depletion : float, default 0.48
        Target biomass (fraction). The share of unfished that the rule aims for. At least 0.01 and below
        1.
    steepness : float | None, default None
        Steepness, h (fraction). Recruitment at 20% of the stock. If not given: preset. At least 0.21
        and at most 1.
    maturity_50 : float | None, default None
        50% maturity at. An age, or a length in cm. If not given: preset. At least 0 and at most 3,000.
    selection_50 : float | None, default None
        50% selectivity at. An age, or a length in cm. If not given: preset. At least 0 and at most
        3,000.
    growth_k : float | None, default None
        Growth rate, k. Von Bertalanffy's, a year. If not given: preset. At least 0.001 and at most 10.
    linf : float | None, default None
        Asymptotic length, L∞ (cm). Von Bertalanffy's. If not given: preset. At least 0.1 and at most
        3,000.
    t0 : float | None, default None
        t₀ (years). The age at which length would be zero. At least -30 and at most 5.
    weight_a : float | None, default None
        Weight a. In kilograms = a × centimetres^b. At least 1e-12 and at most 10.
    weight_b : float | None, default None
        Weight b. That exponent. At least 1 and at most 5.
    max_age : int | None, default None
        Oldest age. It holds all older fish too. If not given: preset. At least 2 and at most 200.
    maturity_by : Literal['age', 'length'] | None, default None
        Maturity by. What the two maturity values measure.
    maturity_spread : float | None, default None
        Spread of maturity. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    selection_by : Literal['age', 'length'] | None, default None
        Selection by. What the two selection values measure.
    selection_spread : float | None, default None
        Spread of selection. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    length_cv : float | None, default None
        CV of length at age (fraction). Curves by length are averaged over this spread. At least 0 and
        at most 0.35.
    spawning : Literal['start', 'end'] | None, default None
        Spawning counted at. The year's start; or its end, with fish ageing as it starts.
    fishing : Literal['all-year', 'mid-year'] | None, default None
        Fishing. Alongside natural deaths all year, or all at once.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.
    previous_rbc : float | None, default None
        Previous RBC (t). The last advice. It limits the change. At least 0.
    rbc_change_limit : float, default 0.5
        Limit on RBC change (fraction). The most that the limited RBC may differ from the previous one.
        At least 0 and at most 1.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    Tier3Result
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        reliable : yes or no
            Estimate is usable. No if it failed a check that matters, which the warnings then name.
        z : a year
            Total mortality, Z. By the chosen estimator.
        f : a year
            Fishing mortality, F. Z less natural mortality, and at least zero.
        se : a year
            Standard error. That of Z and of F, from sampling alone.
        natural_mortality : a year
            Natural mortality, M. As given, from the species, or assumed.
        ages : years
            Ages. The fully selected ages. MYEF reads the younger ones too.
        fish : count
            Fish. How many of those ages were sampled.
        estimates : a year
            Estimators. Z and its standard error, by each that gives one.
        by_region : a year
            Regions. The same by region, unless they are pooled.
        by_year : a year
            Years. The same for each year alone, by Chapman–Robson for MYEF.
        f_target : a year
            Target F. The fishing mortality that the rule aims for: F48 in the revised rule.
        f_break : a year
            Break F. The current F above which that aim is cut: F40.
        f_limit : a year
            Limit F. The current F at which the RBC is zero: F20.
        f_rbc : a year
            F for the RBC. The fishing mortality that the rule allows.
        catch_period : years
            Catch years. Those whose mean is the current catch.
        current_catch : t
            Current catch. Their mean landings, raised by the recent share discarded.
        multiplier : ratio
            Multiplier. The RBC as a multiple of the current catch.
        capped : yes or no
            Cap binds. Whether the cap lowered that multiple.
        rbc : t
            RBC. The recommended biological catch: all that may be killed in a year, by every fleet.
        rbc_limited : t
            Limited RBC. The RBC, held within the allowed change from the previous one if that is given.
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the limited RBC to the TAC.
        intervals : as each estimate
            Interval. From the samples, and from the assumed variation in recruitment and doubt about M.
        f_errors : a year
            Errors in F. The standard deviation that each cause gives F, for the intervals.
        equilibrium : t and shares
            At equilibrium. The depletion, spawning and unfished biomass, and C_MSY that give this catch at
            this F.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §7 and §8.

    Examples
    --------
    >>> result = sessf.tier3("simulated-ages")
    >>> result.f > result.f_target and result.rbc < result.current_catch  # it is simulated as overfished
    True
    """

def lengths(
    stock: Source,
    *,
    m_over_k: float | None = None,
    maturity_95: float | None = None,
    sample_years: int = 1,
    sample_size: float | None = None,
    sexes: Literal['both', 'females'] = 'both',
    selection_at_linf: float = 1.0,
    model: Literal['continuous', 'lbspr'] = 'continuous',
    linf_cv: float = 0.05,
    m_over_k_cv: float = 0.2,
    interval_level: float = 0.9,
    sigma_r: float | None = None,
    rule: Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy'] = 'revised',
    averaging: Literal['matched', 'recent'] | None = None,
    recent_catch_years: int = 4,
    catch_lag: int = 3,
    catch_years: tuple[int, int] | list[int] | str | None = None,
    current_catch: float | None = None,
    cap_multiple: float = 1.5,
    c_msy: float | None = None,
    original_rise: float = 0.2,
    discount: float = 0.15,
    limit_depletion: float = 0.2,
    break_depletion: float = 0.4,
    target_depletion: float = 0.48,
    steepness: float | None = None,
    maturity_50: float | None = None,
    selection_50: float | None = None,
    growth_k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    weight_a: float | None = None,
    weight_b: float | None = None,
    max_age: int | None = None,
    maturity_by: Literal['age', 'length'] | None = None,
    maturity_spread: float | None = None,
    selection_by: Literal['age', 'length'] | None = None,
    selection_spread: float | None = None,
    length_cv: float | None = None,
    unfished_biomass: float | None = None,
    spawning: Literal['start', 'end'] | None = None,
    fishing: Literal['all-year', 'mid-year'] | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
    male_natural_mortality: float | None = None,
    male_linf: float | None = None,
    male_growth_k: float | None = None,
    male_t0: float | None = None,
    male_weight_a: float | None = None,
    male_weight_b: float | None = None,
    previous_rbc: float | None = None,
    rbc_change_limit: float = 0.5,
    current_tac: float | None = None,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> LengthsResult:
    r"""The spawning potential ratio (SPR), F/M and selectivity, from the lengths of the fish caught.

    Each year is fitted alone, by the growth-type-group model of LBSPR. The latest gives the answer, and
    where there are catches the Tier 3 rule turns its F into a recommended biological catch (RBC).

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    m_over_k : float | None, default None
        M/K. Natural mortality ÷ growth rate. At least 0.1 and at most 10.
    maturity_95 : float | None, default None
        95% maturity at. A length in cm, in place of the spread of maturity. Above 0 and at most 3,000.
    sample_years : int, default 1
        Years of samples. How many of the latest are pooled. At least 1 and at most 400.
    sample_size : float | None, default None
        Sample size. Fish measured each year, for proportions or raised numbers. At least 1 and at most
        1e+07.
    sexes : Literal['both', 'females'], default 'both'
        Fish measured. It matters only if the males' life history differs.
    selection_at_linf : float, default 1.0
        Selectivity at L∞ (fraction). Under 1, it is dome-shaped: it falls from the 95% length to this.
        At least 0.05 and at most 1.
    model : Literal['continuous', 'lbspr'], default 'continuous'
        Model. The package works bin by bin, which raises SPR a little.
    linf_cv : float, default 0.05
        Doubt about L∞. Its assumed standard deviation in logs, for the intervals. At least 0 and at
        most 1.
    m_over_k_cv : float, default 0.2
        Doubt about M/K. Its assumed standard deviation in logs, for the intervals. At least 0 and at
        most 1.
    interval_level : float, default 0.9
        Interval level (fraction). The probability that each interval holds. Above 0 and below 1.
    sigma_r : float | None, default None
        Recruitment variation, σR. In logs, for the intervals. By default, the species' own, or else 0.6
        is assumed. At least 0 and at most 3.
    rule : Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy'], default 'revised'
        Rule. Its target and limit fishing mortality.
    averaging : Literal['matched', 'recent'] | None, default None
        Catch averaging. The years that the sampled fish were fished, or the latest. By default, the
        latest for the original, F40 and 0.5M rules.
    recent_catch_years : int, default 4
        Recent catch years. How many make a recent mean. At least 1 and at most 50.
    catch_lag : int, default 3
        Lag of matched catches. Years from their end to the latest sample. At least 0 and at most 50.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. They replace those that the averaging chooses.
    current_catch : float | None, default None
        Current catch (t). Discards included. It replaces the mean of the catch series. At least 0.
    cap_multiple : float, default 1.5
        Cap. The most that the RBC may be, as a multiple of that catch. At least 1 and at most 100.
    c_msy : float | None, default None
        Catch at MSY, C_MSY (t). It scales that rule. If not set, it comes from the catch and yield per
        recruit. At least 0.
    original_rise : float, default 0.2
        Original rule's rise (fraction). Its increase at an F of zero. At least 0 and at most 1.
    discount : float, default 0.15
        Discount (fraction). Taken off as a precaution. The reports give this for Tier 4, and none for
        Tier 3. At least 0 and at most 1.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). The share of unfished at which fishing stops. At least 0.01 and below
        1.
    break_depletion : float, default 0.4
        Break point (fraction). The share of unfished below which fishing is cut. At least 0.01 and
        below 1.
    target_depletion : float, default 0.48
        Target biomass (fraction). The share of unfished that the rule aims for. At least 0.01 and below
        1.
    steepness : float | None, default None
        Steepness, h (fraction). Recruitment at 20% of the stock. If not given: preset. At least 0.21
        and at most 1.
    maturity_50 : float | None, default None
        50% maturity at. An age, or a length in cm. If not given: preset. At least 0 and at most 3,000.
    growth_k : float | None, default None
        Growth rate, k. Von Bertalanffy's, a year. If not given: preset. At least 0.001 and at most 10.
    linf : float | None, default None
        Asymptotic length, L∞ (cm). Von Bertalanffy's. If not given: preset. At least 0.1 and at most
        3,000.
    t0 : float | None, default None
        t₀ (years). The age at which length would be zero. At least -30 and at most 5.
    weight_b : float | None, default None
        Weight b. That exponent. At least 1 and at most 5.
    max_age : int | None, default None
        Oldest age. It holds all older fish too. If not given: preset. At least 2 and at most 200.
    maturity_by : Literal['age', 'length'] | None, default None
        Maturity by. What the two maturity values measure.
    maturity_spread : float | None, default None
        Spread of maturity. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    length_cv : float | None, default None
        CV of length at age (fraction). Curves by length are averaged over this spread. At least 0 and
        at most 0.35.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.
    male_natural_mortality : float | None, default None
        Male M. If it differs from the females'. At least 0.001 and at most 5.
    male_linf : float | None, default None
        Male L∞ (cm). If it differs from the females'. At least 0.1 and at most 3,000.
    male_growth_k : float | None, default None
        Male growth rate, k. If it differs from the females'. At least 0.001 and at most 10.
    male_t0 : float | None, default None
        Male t₀ (years). If it differs from the females'. At least -30 and at most 5.
    previous_rbc : float | None, default None
        Previous RBC (t). The last advice. It limits the change. At least 0.
    rbc_change_limit : float, default 0.5
        Limit on RBC change (fraction). The most that the limited RBC may differ from the previous one.
        At least 0 and at most 1.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    LengthsResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        spr : share
            SPR. The spawning potential ratio: a fish's lifetime eggs, as a share of those unfished.
        f_over_m : ratio
            F/M. The fishing mortality of fully selected fish ÷ natural mortality.
        f : a year
            Fishing mortality, F. F/M times M, where M is known or needed.
        selection_50 : cm
            50% selectivity (cm). The length at which the gear takes half its rate.
        selection_95 : cm
            95% selectivity (cm). The length at which it takes 95% of it.
        sampled : years
            Samples used. The latest, pooled for these figures.
        fish : count
            Fish. The number measured in them.
        linf : cm
            L∞ (cm). The asymptotic length used: that of females, if the sexes differ.
        m_over_k : ratio
            M/K. The natural mortality ÷ the growth rate that was used.
        spr_target : share
            Target SPR. The SPR that holds the target biomass, where steepness is known or needed.
        spr_limit : share
            Limit SPR. The SPR that holds the limit biomass.
        by_year : various
            By year. Each year's SPR, F/M and selectivity, with their intervals.
        f_target : a year
            Target F. The rule's aim, under the fitted selectivity.
        f_limit : a year
            Limit F. The current F at which the RBC is zero.
        f_rbc : a year
            F for the RBC. The fishing mortality that the rule allows.
        catch_period : years
            Catch years. Their mean is the current catch.
        current_catch : t
            Current catch. The catch that the rule scales, with discards.
        multiplier : ratio
            Multiplier. The RBC ÷ the current catch.
        rbc : t
            RBC. The recommended biological catch by Tier 3's rule. It needs catches.
        rbc_limited : t
            Limited RBC. The RBC, held near any previous one.
        tac : t
            Indicative TAC. The total allowable catch that would follow.
        tac_steps : t
            Steps to the TAC. Each change from the limited RBC.
        intervals : as each estimate
            Interval. From sampling and misfit, and from the assumed doubts about L∞, M/K and recruitment.
        spr_if_linf_shorter : share
            SPR if L∞ is 5% shorter. From the same lengths.
        spr_if_linf_longer : share
            SPR if L∞ is 5% longer. From the same lengths.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Hordyk, Ono, Prince and Walters (2016). A simple length-structured model based on life history ratios
    and incorporating size-dependent selectivity. Can. J. Fish. Aquat. Sci. 73: 1787–1799.

    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §7 and §8.5.

    Examples
    --------
    >>> result = sessf.lengths("simulated-lengths")
    >>> result.spr < result.spr_target and result.rbc < result.current_catch  # it is simulated as overfished
    True
    """

def life_history(
    stock: Source | None = None,
    *,
    steepness: float | None = None,
    maturity_50: float | None = None,
    selection_50: float | None = None,
    growth_k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    weight_a: float | None = None,
    weight_b: float | None = None,
    max_age: int | None = None,
    maturity_by: Literal['age', 'length'] | None = None,
    maturity_spread: float | None = None,
    selection_by: Literal['age', 'length'] | None = None,
    selection_spread: float | None = None,
    length_cv: float | None = None,
    sigma_r: float | None = None,
    unfished_biomass: float | None = None,
    spawning: Literal['start', 'end'] | None = None,
    fishing: Literal['all-year', 'mid-year'] | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
    male_natural_mortality: float | None = None,
    male_linf: float | None = None,
    male_growth_k: float | None = None,
    male_t0: float | None = None,
    male_weight_a: float | None = None,
    male_weight_b: float | None = None,
) -> LifeHistoryResult:
    r"""Length, weight, maturity and selectivity at age, for a preset `species` or your own values.

    Growth is von Bertalanffy's, and maturity and selectivity are logistic in age or in length.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    steepness : float | None, default None
        Steepness, h (fraction). Recruitment at 20% of the stock. If not given: preset. At least 0.21
        and at most 1.
    maturity_50 : float | None, default None
        50% maturity at. An age, or a length in cm. If not given: preset. At least 0 and at most 3,000.
    selection_50 : float | None, default None
        50% selectivity at. An age, or a length in cm. If not given: preset. At least 0 and at most
        3,000.
    growth_k : float | None, default None
        Growth rate, k. Von Bertalanffy's, a year. If not given: preset. At least 0.001 and at most 10.
    linf : float | None, default None
        Asymptotic length, L∞ (cm). Von Bertalanffy's. If not given: preset. At least 0.1 and at most
        3,000.
    t0 : float | None, default None
        t₀ (years). The age at which length would be zero. At least -30 and at most 5.
    weight_a : float | None, default None
        Weight a. In kilograms = a × centimetres^b. At least 1e-12 and at most 10.
    weight_b : float | None, default None
        Weight b. That exponent. At least 1 and at most 5.
    max_age : int | None, default None
        Oldest age. It holds all older fish too. If not given: preset. At least 2 and at most 200.
    maturity_by : Literal['age', 'length'] | None, default None
        Maturity by. What the two maturity values measure.
    maturity_spread : float | None, default None
        Spread of maturity. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    selection_by : Literal['age', 'length'] | None, default None
        Selection by. What the two selection values measure.
    selection_spread : float | None, default None
        Spread of selection. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    length_cv : float | None, default None
        CV of length at age (fraction). Curves by length are averaged over this spread. At least 0 and
        at most 0.35.
    sigma_r : float | None, default None
        Recruitment variation, σR. In logs, for simulations and intervals. At least 0 and at most 3.
    unfished_biomass : float | None, default None
        Unfished spawning biomass (t). It sets the scale of MSY. Above 0.
    spawning : Literal['start', 'end'] | None, default None
        Spawning counted at. The year's start; or its end, with fish ageing as it starts.
    fishing : Literal['all-year', 'mid-year'] | None, default None
        Fishing. Alongside natural deaths all year, or all at once.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.
    male_natural_mortality : float | None, default None
        Male M. If it differs from the females'. At least 0.001 and at most 5.
    male_linf : float | None, default None
        Male L∞ (cm). If it differs from the females'. At least 0.1 and at most 3,000.
    male_growth_k : float | None, default None
        Male growth rate, k. If it differs from the females'. At least 0.001 and at most 10.
    male_t0 : float | None, default None
        Male t₀ (years). If it differs from the females'. At least -30 and at most 5.
    male_weight_a : float | None, default None
        Male weight a. If it differs from the females'. At least 1e-12 and at most 10.
    male_weight_b : float | None, default None
        Male weight b. If it differs from the females'. At least 1 and at most 5.

    Returns
    -------
    LifeHistoryResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        natural_mortality : a year
            Natural mortality, M. That of females, if the sexes differ.
        steepness : share
            Steepness, h. Recruitment at 20% of the unfished spawning biomass, as a share of the unfished.
        maturity_age : years
            Age at maturity. The first at which half the females are mature.
        selection_age : years
            Age at selection. The first at which the gear takes half its full rate.
        generation_time : years
            Generation time. The mean age of the unfished spawning biomass.
        assumed : settings
            Assumed. Values from neither you nor a report.
        at_age : cm, kg and shares
            At age. Length, weight, maturity and selectivity, by sex and from age 0.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. Tables
    6.1, 7.2 and 7.3.

    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Table 6-13.

    Examples
    --------
    >>> sessf.life_history(species="flathead-2013").natural_mortality
    0.27
    """

def refpoints(
    stock: Source | None = None,
    *,
    limit_depletion: float = 0.2,
    break_depletion: float = 0.4,
    target_depletion: float = 0.48,
    steepness: float | None = None,
    maturity_50: float | None = None,
    selection_50: float | None = None,
    growth_k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    weight_a: float | None = None,
    weight_b: float | None = None,
    max_age: int | None = None,
    maturity_by: Literal['age', 'length'] | None = None,
    maturity_spread: float | None = None,
    selection_by: Literal['age', 'length'] | None = None,
    selection_spread: float | None = None,
    length_cv: float | None = None,
    sigma_r: float | None = None,
    unfished_biomass: float | None = None,
    spawning: Literal['start', 'end'] | None = None,
    fishing: Literal['all-year', 'mid-year'] | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
    male_natural_mortality: float | None = None,
    male_linf: float | None = None,
    male_growth_k: float | None = None,
    male_t0: float | None = None,
    male_weight_a: float | None = None,
    male_weight_b: float | None = None,
) -> RefpointsResult:
    r"""Yield and spawning biomass per recruit, the equilibrium yield curve, F20, F40, F48, F0.1 and MSY.

    F48 is the fishing mortality that holds spawning biomass at 48% of its unfished level, under Beverton–Holt
    recruitment. It is not the F of a 48% spawning potential ratio.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). The share of unfished at which fishing stops. At least 0.01 and below
        1.
    break_depletion : float, default 0.4
        Break point (fraction). The share of unfished below which fishing is cut. At least 0.01 and
        below 1.
    target_depletion : float, default 0.48
        Target biomass (fraction). The share of unfished that the rule aims for. At least 0.01 and below
        1.
    steepness : float | None, default None
        Steepness, h (fraction). Recruitment at 20% of the stock. If not given: preset. At least 0.21
        and at most 1.
    maturity_50 : float | None, default None
        50% maturity at. An age, or a length in cm. If not given: preset. At least 0 and at most 3,000.
    selection_50 : float | None, default None
        50% selectivity at. An age, or a length in cm. If not given: preset. At least 0 and at most
        3,000.
    growth_k : float | None, default None
        Growth rate, k. Von Bertalanffy's, a year. If not given: preset. At least 0.001 and at most 10.
    linf : float | None, default None
        Asymptotic length, L∞ (cm). Von Bertalanffy's. If not given: preset. At least 0.1 and at most
        3,000.
    t0 : float | None, default None
        t₀ (years). The age at which length would be zero. At least -30 and at most 5.
    weight_a : float | None, default None
        Weight a. In kilograms = a × centimetres^b. At least 1e-12 and at most 10.
    weight_b : float | None, default None
        Weight b. That exponent. At least 1 and at most 5.
    max_age : int | None, default None
        Oldest age. It holds all older fish too. If not given: preset. At least 2 and at most 200.
    maturity_by : Literal['age', 'length'] | None, default None
        Maturity by. What the two maturity values measure.
    maturity_spread : float | None, default None
        Spread of maturity. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    selection_by : Literal['age', 'length'] | None, default None
        Selection by. What the two selection values measure.
    selection_spread : float | None, default None
        Spread of selection. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    length_cv : float | None, default None
        CV of length at age (fraction). Curves by length are averaged over this spread. At least 0 and
        at most 0.35.
    unfished_biomass : float | None, default None
        Unfished spawning biomass (t). It sets the scale of MSY. Above 0.
    spawning : Literal['start', 'end'] | None, default None
        Spawning counted at. The year's start; or its end, with fish ageing as it starts.
    fishing : Literal['all-year', 'mid-year'] | None, default None
        Fishing. Alongside natural deaths all year, or all at once.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.
    male_natural_mortality : float | None, default None
        Male M. If it differs from the females'. At least 0.001 and at most 5.
    male_linf : float | None, default None
        Male L∞ (cm). If it differs from the females'. At least 0.1 and at most 3,000.
    male_growth_k : float | None, default None
        Male growth rate, k. If it differs from the females'. At least 0.001 and at most 10.
    male_t0 : float | None, default None
        Male t₀ (years). If it differs from the females'. At least -30 and at most 5.
    male_weight_a : float | None, default None
        Male weight a. If it differs from the females'. At least 1e-12 and at most 10.
    male_weight_b : float | None, default None
        Male weight b. If it differs from the females'. At least 1 and at most 5.

    Returns
    -------
    RefpointsResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        f_limit : a year
            F at the limit. The fishing mortality that holds spawning biomass there, if any can.
        f_break : a year
            F at the break point. The same for the break point.
        f_target : a year
            F at the target. The same for the target.
        f20 : a year
            F20. The same for 20% of unfished, whatever the rule.
        f40 : a year
            F40. The same for 40%.
        f48 : a year
            F48. The same for 48%.
        f_msy : a year
            F_MSY. The fishing mortality that gives the greatest equilibrium yield.
        msy : t
            MSY. That maximum sustainable yield.
        depletion_at_msy : share of unfished
            Depletion at MSY. The spawning biomass that goes with it.
        curve : various
            Curves. By F: SPR, depletion, kg caught a recruit, and catch and exploitable biomass ÷ unfished
            spawning biomass.
        f01 : a year
            F0.1. Where the slope of yield per recruit falls to a tenth of that with no fishing.
        depletion_at_f01 : share of unfished
            Depletion at F0.1. The spawning biomass that it holds, after recruitment.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §6 and §7.

    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. Appendices 2 and 3.

    Examples
    --------
    >>> round(sessf.refpoints(species="flathead-2013").msy)
    2356
    """

def tier1(
    stock: Source | None = None,
    *,
    depletion: float | None = None,
    biomass: float | None = None,
    advice_year: int | None = None,
    fleet_years: int = 1,
    interval_level: float = 0.9,
    rule: Literal['20:40:48', '20:40:40', '20:35:48'] = '20:40:48',
    ramp: tuple[float, float] | list[float] | str | None = None,
    target_depletion: float | None = None,
    discount: float = 0.0,
    steepness: float | None = None,
    maturity_50: float | None = None,
    selection_50: float | None = None,
    growth_k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    weight_a: float | None = None,
    weight_b: float | None = None,
    max_age: int | None = None,
    maturity_by: Literal['age', 'length'] | None = None,
    maturity_spread: float | None = None,
    selection_by: Literal['age', 'length'] | None = None,
    selection_spread: float | None = None,
    length_cv: float | None = None,
    sigma_r: float | None = None,
    unfished_biomass: float | None = None,
    spawning: Literal['start', 'end'] | None = None,
    fishing: Literal['all-year', 'mid-year'] | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
    male_natural_mortality: float | None = None,
    male_linf: float | None = None,
    male_growth_k: float | None = None,
    male_t0: float | None = None,
    male_weight_a: float | None = None,
    male_weight_b: float | None = None,
    current_tac: float | None = None,
    waive_discount: bool = False,
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
    expected_discards: float | None = None,
    expected_state_catch: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    cpue_after: float | None = None,
    cpue_before: float | None = None,
    post_assessment_response: float | None = None,
    post_assessment_limit: float = 0.25,
    post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
    small_change: float = 0.1,
    large_change: float = 0.5,
    weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
    fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
    refill: bool = False,
    ignore_discards: bool = False,
    high_proportion: float = 0.5,
) -> Tier1Result | SynthesisResult:
    r"""The Tier 1 recommended biological catch (RBC) and indicative TAC, for a stock assessed elsewhere.

    Fishing mortality is the target's while depletion is above the rule's breakpoint, and falls linearly to 0
    at the limit. A Stock Synthesis report gives the depletion, the numbers at age and the biology. A
    list of reports compares sensitivities with the first. Without one, state `depletion` and `biomass`.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    depletion : float | None, default None
        Depletion (fraction). Spawning biomass ÷ unfished. If not given: assumed. At least 0 and at most
        2.
    biomass : float | None, default None
        Biomass (t). Open to the gear, at mid-year. At least 0.
    advice_year : int | None, default None
        Year of advice. A later one than the forecast's first takes its catches in between. At least 1
        and at most 9,999.
    fleet_years : int, default 1
        Years of fleet shares. The latest, whose mean shares F among the fleets. At least 1 and at most
        100.
    interval_level : float, default 0.9
        Interval level (fraction). Of the report's own estimates. Above 0 and below 1.
    rule : Literal['20:40:48', '20:40:40', '20:35:48'], default '20:40:48'
        Rule. Limit : break point : target.
    ramp : tuple[float, float] | list[float] | str | None, default None
        Limit and break point (fraction). They replace the rule's, as 0.2-0.35.
    target_depletion : float | None, default None
        Target biomass (fraction). The share of unfished. If not given: the rule's. At least 0.01 and
        below 1.
    discount : float, default 0.0
        Discount (fraction). Tier 1 has none by default. At least 0 and at most 1.
    steepness : float | None, default None
        Steepness, h (fraction). Recruitment at 20% of the stock. If not given: preset. At least 0.21
        and at most 1.
    maturity_50 : float | None, default None
        50% maturity at. An age, or a length in cm. If not given: preset. At least 0 and at most 3,000.
    selection_50 : float | None, default None
        50% selectivity at. An age, or a length in cm. If not given: preset. At least 0 and at most
        3,000.
    growth_k : float | None, default None
        Growth rate, k. Von Bertalanffy's, a year. If not given: preset. At least 0.001 and at most 10.
    linf : float | None, default None
        Asymptotic length, L∞ (cm). Von Bertalanffy's. If not given: preset. At least 0.1 and at most
        3,000.
    t0 : float | None, default None
        t₀ (years). The age at which length would be zero. At least -30 and at most 5.
    weight_a : float | None, default None
        Weight a. In kilograms = a × centimetres^b. At least 1e-12 and at most 10.
    weight_b : float | None, default None
        Weight b. That exponent. At least 1 and at most 5.
    max_age : int | None, default None
        Oldest age. It holds all older fish too. If not given: preset. At least 2 and at most 200.
    maturity_by : Literal['age', 'length'] | None, default None
        Maturity by. What the two maturity values measure.
    maturity_spread : float | None, default None
        Spread of maturity. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    selection_by : Literal['age', 'length'] | None, default None
        Selection by. What the two selection values measure.
    selection_spread : float | None, default None
        Spread of selection. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    length_cv : float | None, default None
        CV of length at age (fraction). Curves by length are averaged over this spread. At least 0 and
        at most 0.35.
    unfished_biomass : float | None, default None
        Unfished spawning biomass (t). It sets the scale of MSY. Above 0.
    spawning : Literal['start', 'end'] | None, default None
        Spawning counted at. The year's start; or its end, with fish ageing as it starts.
    fishing : Literal['all-year', 'mid-year'] | None, default None
        Fishing. Alongside natural deaths all year, or all at once.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.
    male_natural_mortality : float | None, default None
        Male M. If it differs from the females'. At least 0.001 and at most 5.
    male_linf : float | None, default None
        Male L∞ (cm). If it differs from the females'. At least 0.1 and at most 3,000.
    male_growth_k : float | None, default None
        Male growth rate, k. If it differs from the females'. At least 0.001 and at most 10.
    male_t0 : float | None, default None
        Male t₀ (years). If it differs from the females'. At least -30 and at most 5.
    male_weight_a : float | None, default None
        Male weight a. If it differs from the females'. At least 1e-12 and at most 10.
    male_weight_b : float | None, default None
        Male weight b. If it differs from the females'. At least 1 and at most 5.
    current_tac : float | None, default None
        Current TAC (t). The total allowable catch now in force for this stock alone. It limits the
        change. At least 0.
    waive_discount : bool, default False
        Waive the discount. Where closures or a stable history give the same protection.
    discount_preset : Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None, default None
        Discount preset. Replaces the discount with 0%, 10%, 20% or 25%, as Wayte (2009) proposed.
    expected_discards : float | None, default None
        Expected discards (t). Replaces the weighted mean of recent discards. At least 0.
    expected_state_catch : float | None, default None
        Expected State catch (t). Replaces the weighted mean of recent State catch. At least 0.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts for the newest CPUE: rule 1 by its ratio, rule 2 by the logarithm.
        Wayte (2009) tested both, and they may not be current practice.
    cpue_after : float | None, default None
        CPUE after the assessment. Standardised CPUE in the year after the data end. At least 1e-12.
    cpue_before : float | None, default None
        CPUE the year before. On the same scale. If not set, the table's last CPUE. At least 1e-12.
    post_assessment_response : float | None, default None
        Post-assessment response. The rule's α. If not set, 0.5 for rule 1 and 1 for rule 2. At least 0
        and at most 10.
    post_assessment_limit : float, default 0.25
        Post-assessment limit (fraction). The most that the rule may add or take off. At least 0 and at
        most 1.
    post_assessment_direction : Literal['both', 'up', 'down'], default 'both'
        Post-assessment direction. The changes in CPUE that the rule answers. Rises alone add to the
        risk.
    small_change : float, default 0.1
        Small change (fraction). A change smaller than this leaves the current TAC in place. At least 0
        and at most 1.
    large_change : float, default 0.5
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    weights : Sequence[float] | str, default (8.0, 4.0, 2.0, 1.0)
        Weights. The weight of each recent year, from the latest back.
    discard_values : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ()
        Edited discards. Tonnes to use in place of the table's, as 2020=9.5, 2021=40.
    fill_years : tuple[int, int] | list[int] | str, default (1998, 2006)
        Filling window. Earlier years with no estimate take the mean share discarded in these.
    refill : bool, default False
        Refill early years. Fill every year before the window, even where the table has a value.
    ignore_discards : bool, default False
        Ignore the discards column. For estimates too sparse to use. A total column still stands.
    high_proportion : float, default 0.5
        Warning level (fraction). Warn of years in which more than this share of the catch was
        discarded. Above 0 and at most 1.

    Returns
    -------
    Tier1Result
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        f_limit : a year
            F at the limit. The fishing mortality that holds spawning biomass there, if any can.
        f_break : a year
            F at the break point. The same for the break point.
        f_target : a year
            F at the target. The same for the target.
        f20 : a year
            F20. The same for 20% of unfished, whatever the rule.
        f40 : a year
            F40. The same for 40%.
        f48 : a year
            F48. The same for 48%.
        f_msy : a year
            F_MSY. The fishing mortality that gives the greatest equilibrium yield.
        msy : t
            MSY. That maximum sustainable yield.
        depletion_at_msy : share of unfished
            Depletion at MSY. The spawning biomass that goes with it.
        curve : various
            Curves. By F: SPR, depletion, kg caught a recruit, and catch and exploitable biomass ÷ unfished
            spawning biomass.
        depletion : share of unfished
            Depletion. The spawning biomass, as given or assumed.
        biomass : t
            Biomass. That open to the gear at mid-year: as given, or else at equilibrium.
        target_depletion : share of unfished
            Target biomass. Where the rule's full rate holds the stock.
        f_rbc : a year
            F for the RBC. The fishing mortality that the rule allows.
        rbc : t
            RBC. The recommended biological catch: the biomass times 1 − e^(−F).
        tac : t
            Indicative TAC. The total allowable catch that follows. The management authority sets the real
            one.
        tac_steps : t
            Steps to the TAC. Each change from the RBC to the TAC.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.
    SynthesisResult
        This is the result for a stock with a Stock Synthesis report. It displays in a notebook, and has
        `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        year : year
            Year. That of the status and the advice: by default, the first of the forecast.
        unfished_biomass : t, or the model's spawning output
            Unfished spawning biomass. The report's virgin value.
        spawning_biomass : t, or the model's spawning output
            Spawning biomass. The report's, in that year.
        depletion : share of unfished
            Depletion. The one over the other, whatever the report's Bratio means.
        risk_below_limit : probability
            Chance of being below the limit. From the report's standard deviation.
        target_depletion : share of unfished
            Target biomass. Where the rule's full rate holds the stock.
        f_limit : a year
            F at the limit. The fishing mortality that holds spawning biomass there, if any can.
        f_break : a year
            F at the break point. The same for the break point.
        f_target : a year
            F at the target. The same for the target.
        f20 : a year
            F20. The same for 20% of unfished, whatever the rule.
        f40 : a year
            F40. The same for 40%.
        f48 : a year
            F48. The same for 48%.
        msy : t
            MSY. The report's own maximum sustainable yield, with discards.
        depletion_at_msy : share of unfished
            Depletion at MSY. The spawning biomass that goes with it.
        f_rbc : a year
            F for the RBC. What the rule allows, on the most selected age.
        rbc : t
            RBC. The recommended biological catch: all that this F kills of the report's numbers at age.
        withheld : words
            Why there is no RBC. Empty if there is one.
        tac : t
            Indicative TAC. The RBC less the model's discards, and the other steps.
        tac_steps : t
            Steps to the TAC. Each change from the RBC to the TAC.
        intervals : as each output
            Intervals. From the report's standard deviations. The RBC's moves depletion and every age's
            numbers together.
        by_year : various
            By year. Spawning biomass, depletion and thousands of recruits, each with its limits.
        sensitivities : various
            Reports. Each report's status and RBC under the same rule, the base case first.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA. §6.

    Examples
    --------
    >>> result = sessf.tier1(species="flathead", rule="20:40:48", depletion=0.3, biomass=6000)
    >>> round(result.f_rbc / result.f48, 3)  # half-way from the limit to the breakpoint
    0.5
    """

def stochastic_msy(
    stock: Source | None = None,
    *,
    allocation: Sequence[float] | str = (40.0, 50.0, 10.0),
    sigma_r: float = 0.6,
    risk: float = 0.3,
    limit_depletion: float = 0.2,
    spr: float = 0.35,
    rate_ages: tuple[int, int] | list[int] | str = (2, 15),
    current_harvest_rate: float | None = None,
    years: int = 500,
    runs: int = 1000,
    grid: str | os.PathLike[str] | pd.DataFrame | None = None,
    seed: int = 1,
    steepness: float = 0.7,
    unfished_biomass: float = 1000000.0,
    max_age: int = 30,
    mortality_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str = ((0, 0.45), (4, 0.15), (10, 0.085), (25, 0.085), (30, 0.43)),
    weight_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str = ((0, 0.5), (1, 3.0), (2, 10.0), (4, 27.0), (8, 66.0), (12, 93.0), (20, 118.0), (30, 126.0)),
    maturity_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str = ((9, 0.0), (10, 1.0)),
    fecundity_power: float = 1.0,
    fleets: str = 'Surface, 1, 1=0 2=0.6 3=1 4=0.6 6=0; Longline, 2, 2=0 4=0.7 7=1 12=0.7 20=0.4; Spawning ground, 1, 8=0 14=1',
) -> StochasticMsyResult:
    r"""Fleet harvest rates at a target SPR, and the maximum constant yield beside the deterministic MSY.

    The maximum constant yield is the largest fixed catch that keeps the risk of being below the limit within
    `risk`, under log-normal recruitment.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    allocation : Sequence[float] | str, default (40.0, 50.0, 10.0)
        Allocation. Each fleet's share of the catch, in any unit.
    sigma_r : float, default 0.6
        Recruitment variation, σR. Its standard deviation in logs. At least 0 and at most 2.
    risk : float, default 0.3
        Risk level (fraction). The accepted chance of ending below the limit. At least 0.001 and below
        1.
    limit_depletion : float, default 0.2
        Limit biomass (fraction). As a share of unfished. At least 0.001 and below 1.
    spr : float, default 0.35
        Target SPR (fraction). Spawning per recruit, as a share of unfished. At least 0.01 and below 1.
    rate_ages : tuple[int, int] | list[int] | str, default (2, 15)
        Ages of the mean rate. The harvest rate is summarised over these.
    current_harvest_rate : float | None, default None
        Current harvest rate (fraction). From an assessment, as a mean over those ages. At least 0 and
        at most 1.
    years : int, default 500
        Years. How long each run lasts, from unfished. At least 100 and at most 100,000.
    runs : int, default 1000
        Runs. How many projections are simulated. At least 50 and at most 100,000.
    grid : str | os.PathLike[str] | pd.DataFrame | None, default None
        Grid of parameters. A table with a row for each set, and any of: steepness, sigma_r,
        unfished_biomass, current_harvest_rate, M at an age (as M10) and weight.
    seed : int, default 1
        Seed. The same seed gives the same projections. At least 0.
    steepness : float, default 0.7
        Steepness, h (fraction). Recruitment at 20% of the stock. At least 0.21 and at most 1.
    unfished_biomass : float, default 1000000.0
        Unfished spawning biomass (t). It sets the scale of each yield. If not given: assumed. Above 0.
    max_age : int, default 30
        Oldest age. It holds all older fish too. At least 2 and at most 200.
    mortality_at_age : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ((0, 0.45), (4, 0.15), (10, 0.085), (25, 0.085), (30, 0.43))
        Natural mortality. The yearly rate at some ages, with straight lines between. If not given:
        assumed.
    weight_at_age : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ((0, 0.5), (1, 3.0), (2, 10.0), (4, 27.0), (8, 66.0), (12, 93.0), (20, 118.0), (30, 126.0))
        Weight. Kilograms at some ages, with straight lines between. If not given: assumed.
    maturity_at_age : Mapping[int, float] | Sequence[tuple[int, float]] | str, default ((9, 0.0), (10, 1.0))
        Maturity. The share mature at some ages, with straight lines between. If not given: assumed.
    fecundity_power : float, default 1.0
        Fecundity exponent, κ. Spawning goes as weight to this power. At least 0.5 and at most 2.
    fleets : str, default 'Surface, 1, 1=0 2=0.6 3=1 4=0.6 6=0; Longline, 2, 2=0 4=0.7 7=1 12=0.7 20=0.4; Spawning ground, 1, 8=0 14=1'
        Fleets. Each one's name, season, and selectivity at some ages, with semicolons between fleets.
        If not given: assumed.

    Returns
    -------
    StochasticMsyResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        mcy : t
            Maximum constant yield. The largest constant catch whose risk is within the level.
        depletion_at_mcy : share of unfished
            Depletion at that yield. The mean spawning biomass as the runs end.
        msy : t
            Deterministic MSY. The maximum sustainable yield with steady recruitment and this allocation.
        depletion_at_msy : share of unfished
            Depletion at MSY. The spawning biomass that goes with it.
        risk_at_msy : probability
            Risk at MSY. The chance of failing if that catch were held constant.
        harvest_rates : a season
            Harvest rate. Each fleet's ξ at the target SPR. There are none if it is unreachable.
        mean_harvest_rate : a year
            Mean harvest rate. The share caught at the target SPR, averaged over the chosen ages.
        harvest_rate_ratio : ratio
            Current rate ÷ that rate. Above 1, fishing is harder than the target SPR allows.
        spr_yield : t
            Yield at the target SPR. The steady catch at those rates.
        sets : count
            Parameter sets. How many the grid has.
        ranges : as above
            Ranges. Across a grid, the 5th and 95th percentiles of its sets.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Hillary, Preece and Davies (2011). Reference point estimation for southern bluefin tuna. CCSBT-
    ESC/1107/14. §2 and §3.

    Examples
    --------
    >>> result = sessf.stochastic_msy(sigma_r=0.6, seed=1)
    >>> result.mcy < result.msy, result.standing
    (True, 'illustrative')
    """

def mse(
    stock: Source | None = None,
    *,
    rules: Mapping[str, Callable[[Data], float] | Procedure] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    strategy: Sequence[str] | str = ('tier1', 'tier4', 'gradient'),
    years: int = 35,
    simulations: int = 1000,
    seed: int = 1,
    interval_level: float = 0.9,
    risk_limit: float = 0.2,
    risk_level: float = 0.1,
    tune: str | None = None,
    tune_range: tuple[float, float] | list[float] | str | None = None,
    objective: Literal['catch', 'target'] = 'catch',
    robustness: bool = False,
    target_depletion: float | None = None,
    discount: float | None = None,
    recent_years: int | None = None,
    response: float | None = None,
    small_change: float | None = None,
    large_change: float | None = None,
    post_assessment: Literal['rule-1', 'rule-2'] | None = None,
    assessment_interval: int = 1,
    buffer_rate: float = 0.0,
    buffer_floor: float = 0.5,
    start_depletion: float | None = None,
    start_tac: float | None = None,
    start_from: Literal['fitted', 'history', 'steady'] | None = None,
    catch_years: tuple[int, int] | list[int] | str | None = None,
    mortality_cv: float = 0.2,
    steepness_sd: float = 0.1,
    lead_in_catch: float | None = None,
    lead_in_years: int = 35,
    reference_years: tuple[int, int] | list[int] | str | None = None,
    reference_depletion: float | None = None,
    assumed_mortality: float | None = None,
    assumed_steepness: float | None = None,
    biomass_bias: float = 1.0,
    assessment_sd: float = 0.2,
    assessment_memory: float = 0.5,
    cpue_cv: float | None = None,
    cpue_memory: float | None = None,
    unreported: float = 0.0,
    data_lag: int | None = None,
    creep: float = 0.0,
    cpue_power: float = 1.0,
    catchability_sd: float = 0.0,
    catchability_memory: float = 0.8,
    shortfall: float = 0.0,
    shortfall_sd: float = 0.0,
    shortfall_years: int | None = None,
    shortfall_every: int = 1,
    sample_size: int = 500,
    ageing_cv: float = 0.0,
    survey_cv: float = 0.2,
    surveys: str | os.PathLike[str] | pd.DataFrame | None = None,
    habitat: Sequence[float] | str = (1.0,),
    mixing: float = 0.2,
    moving_ages: tuple[int, int] | list[int] | str | None = None,
    movement_table: str | os.PathLike[str] | pd.DataFrame | None = None,
    fleets: str | os.PathLike[str] | pd.DataFrame | None = None,
    selectivity_table: str | os.PathLike[str] | pd.DataFrame | None = None,
    retention_table: str | os.PathLike[str] | pd.DataFrame | None = None,
    fleet_catches: str | os.PathLike[str] | pd.DataFrame | None = None,
    fit_allocation: bool = False,
    productivity: float = 1.0,
    retained: float = 1.0,
    retention_50: float = 0.0,
    retention_spread: float = 1.0,
    follow: float = 0.0,
    follow_power: float = 1.0,
    regional_correlation: float = 0.0,
    correlation_table: str | os.PathLike[str] | pd.DataFrame | None = None,
    recruitment_memory: float | None = None,
    recruitment_change: float = 0.0,
    episode_chance: float = 0.0,
    episode_sigma: float = 1.0,
    mortality_table: str | os.PathLike[str] | pd.DataFrame | None = None,
    growth_table: str | os.PathLike[str] | pd.DataFrame | None = None,
    growth_sd: float = 0.0,
    old_length_cv: float | None = None,
    selectivity_sd: float = 0.0,
    movement_sd: float = 0.0,
    smoothness: float = 0.9,
    allocation_sd: float = 0.0,
    steepness: float | None = None,
    maturity_50: float | None = None,
    selection_50: float | None = None,
    growth_k: float | None = None,
    linf: float | None = None,
    t0: float | None = None,
    weight_a: float | None = None,
    weight_b: float | None = None,
    max_age: int | None = None,
    maturity_by: Literal['age', 'length'] | None = None,
    maturity_spread: float | None = None,
    selection_by: Literal['age', 'length'] | None = None,
    selection_spread: float | None = None,
    length_cv: float | None = None,
    sigma_r: float | None = None,
    unfished_biomass: float | None = None,
    spawning: Literal['start', 'end'] | None = None,
    fishing: Literal['all-year', 'mid-year'] | None = None,
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
    natural_mortality: float | None = None,
    male_natural_mortality: float | None = None,
    male_linf: float | None = None,
    male_growth_k: float | None = None,
    male_t0: float | None = None,
    male_weight_a: float | None = None,
    male_weight_b: float | None = None,
) -> MseResult:
    r"""Management strategy evaluation: harvest strategies compared by closed-loop simulation.

    An age-structured operating model stands for the true stock. Given a stock with catches and an index, it
    is fitted to them, and each strategy starts from the stock's real data and agreed settings. Each year a
    strategy sees noisy data and sets a TAC, which is then caught. All meet the same random numbers.
    The result gives each one's risk, depletion, catch and catch variability, with Monte Carlo errors.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    rules : mapping of str to function or Procedure, optional
        Harvest control rules of your own, by name. A function is given one run's `Data`, and returns next
        year's TAC in tonnes. Where it raises or gives no usable number, the last TAC is held and counted.
    jobs : int, optional
        The most processes to use, from 1 to 64. If not given, one. Others start only if over 3 s of work is
        left, and they do not change the answer.
    scheduler : str, optional
        The address of a Dask scheduler to do the work, such as 'tcp://HOST:8786'.
    strategy : Sequence[str] | str, default ('tier1', 'tier4', 'gradient')
        Strategies. With commas between, and any options as in tier4(recent_years=3). From: tier4,
        tier4-recent, gradient, gradient-original, tier4-original, rfb, rb, chr, 2-over-3, ismooth,
        survey-biomass, dynamic-tier4, state-space, sra, tier3, tier3-original, tier3-f40, tier3-half-m,
        tier3-known-f, tier1, constant-catch, no-catch. If not given: the usual ones that the stock can
        run, and its own rule.
    years : int, default 35
        Years. How long the strategies run. At least 2 and at most 200.
    simulations : int, default 1000
        Simulations. Runs of each strategy. At least 2 and at most 200,000.
    seed : int, default 1
        Seed. The same seed gives the same runs, on any number of computers. At least 0.
    interval_level : float, default 0.9
        Interval level (fraction). Of a fit's starting depletion and size. Above 0 and below 1.
    risk_limit : float, default 0.2
        Limit for risk (fraction). The share of unfished to stay above. At least 0 and at most 1.
    risk_level : float, default 0.1
        Risk allowed (fraction). The share of the time that it may be below. At least 0 and at most 1.
    tune : str | None, default None
        Setting to tune. An option of the first strategy that has it, such as discount or
        target_depletion.
    tune_range : tuple[float, float] | list[float] | str | None, default None
        Range to search. As 0-0.5. If not set, that of its slider.
    objective : Literal['catch', 'target'], default 'catch'
        Objective. The most catch within the risk allowed, or a mean final depletion at the target.
    robustness : bool, default False
        Run the robustness set. Each strategy again, under six things that can go wrong.
    target_depletion : float | None, default None
        Target biomass (fraction). The share of unfished that the rules aim for. At least 0.01 and below
        1.
    discount : float | None, default None
        Discount (fraction). Taken off the RBC as a precaution. At least 0 and at most 1.
    recent_years : int | None, default None
        Recent years. How many make the recent CPUE or its trend. At least 2 and at most 50.
    response : float | None, default None
        Response. The gradient rule's α, on the trend in CPUE. At least 0 and at most 10.
    small_change : float | None, default None
        Small change (fraction). A smaller one leaves the TAC in place. At least 0 and at most 1.
    large_change : float | None, default None
        Large change (fraction). The most that the TAC may change in a year. At least 0 and at most 1.
    post_assessment : Literal['rule-1', 'rule-2'] | None, default None
        Post-assessment rule. Adjusts each TAC for the newest CPUE, as Wayte (2009) tested. It may not
        be current practice.
    assessment_interval : int, default 1
        Years between assessments. The TAC is carried over in between. At least 1 and at most 200.
    buffer_rate : float, default 0.0
        Buffer a year (fraction). Taken off a carried TAC for each year since its assessment. At least 0
        and at most 1.
    buffer_floor : float, default 0.5
        Least that the buffer leaves (fraction). As a share of the assessed TAC. At least 0 and at most
        1.
    start_depletion : float | None, default None
        Starting depletion (fraction). Spawning biomass ÷ unfished. If not given: not set. At least 0.02
        and at most 1.
    start_tac : float | None, default None
        Starting TAC (t). In force as the rule starts. If not set, the stock's agreed or advised one, or
        the last catch. At least 0.
    start_from : Literal['fitted', 'history', 'steady'] | None, default None
        Start from. A fit to the stock's catch and index, its catch history alone, or a simulated past
        that ends near equilibrium. If not set, the first that its data allow.
    catch_years : tuple[int, int] | list[int] | str | None, default None
        Catch years. Those of the history to use. If not set, all of them.
    mortality_cv : float, default 0.2
        Doubt about M. When M is given, its standard deviation in logs in a fit. At least 0 and at most
        3.
    steepness_sd : float, default 0.1
        Doubt about steepness. In a fit, the SD of one that is given. At least 0 and at most 3.
    lead_in_catch : float | None, default None
        Lead-in catch (t). A constant catch in the years before the rule starts. At least 0.
    lead_in_years : int, default 35
        Lead-in years. For how long it is taken. At least 1 and at most 200.
    reference_years : tuple[int, int] | list[int] | str | None, default None
        Reference years. Tier 4's, within a catch history.
    reference_depletion : float | None, default None
        Depletion in the reference years (fraction). Tier 4 takes it to be the target, whatever it truly
        was. At least 0.02 and at most 1.
    assumed_mortality : float | None, default None
        Assumed M. For females. If not given: the true one. At least 0.001 and at most 5.
    assumed_steepness : float | None, default None
        Assumed steepness (fraction). It sets F48 and the like. If not given: the true one. At least
        0.21 and at most 1.
    biomass_bias : float, default 1.0
        Bias in biomass. Estimates ÷ the truth. At least 0.01 and at most 100.
    assessment_sd : float, default 0.2
        Error in biomass. The SD of log assessment error, for Tier 1 and stock reduction. At least 0 and
        at most 3.
    assessment_memory : float, default 0.5
        Error autocorrelation. Between successive years. At least 0 and at most 1.
    cpue_cv : float | None, default None
        Error of CPUE. The SD of log error, for each fleet and year. If not set, the fit's, or 0.1. At
        least 0 and at most 3.
    cpue_memory : float | None, default None
        CPUE error autocorrelation. Between successive years. If not set, the fit's, or 0. At least 0
        and at most 1.
    unreported : float, default 0.0
        Unreported catch (fraction). As a share of that reported, once the rule starts. At least 0 and
        at most 10.
    data_lag : int | None, default None
        Data lag (years). How many of the latest an assessment lacks. If not set, 0; or 1 with a post-
        assessment rule. At least 0 and at most 5.
    creep : float, default 0.0
        Catchability creep (fraction). Its unnoticed yearly rise once the rule starts. At least 0 and at
        most 1.
    cpue_power : float, default 1.0
        Power of CPUE. Below 1 is hyperstability: CPUE falls less than the stock. Above 0 and at most 5.
    catchability_sd : float, default 0.0
        Variation in catchability. The SD of log catchability. At least 0 and at most 3.
    catchability_memory : float, default 0.8
        Catchability autocorrelation. Between successive years. At least 0 and at most 1.
    shortfall : float, default 0.0
        Shortfall (fraction). The share of the TAC left uncaught. At least 0 and at most 1.
    shortfall_sd : float, default 0.0
        Random shortfall (fraction). The scale of a further, half-normal share. At least 0 and at most
        1.
    shortfall_years : int | None, default None
        Years of shortfall. It stops after this many. If not set, it never does. At least 1 and at most
        200.
    shortfall_every : int, default 1
        Shortfall every (years). At 3, only each third year. At least 1 and at most 200.
    sample_size : int, default 500
        Fish sampled. Each year, for ages or lengths. At least 10 and at most 1e+06.
    ageing_cv : float, default 0.0
        Ageing error (fraction). The CV of a read age. At least 0 and at most 1.
    survey_cv : float, default 0.2
        Error of surveys. The SD of log observation error. Only your own rules read surveys. At least 0
        and at most 3.
    surveys : str | os.PathLike[str] | pd.DataFrame | None, default None
        Further surveys. A table with a row for each, and columns such as region, selection_50 and
        timing. Only your own rules read them.
    habitat : Sequence[float] | str, default (1.0,)
        Regions. Each one's share of the unfished stock, as 2, 1, 1.
    mixing : float, default 0.2
        Mixing (fraction). The share of fish redistributed among the regions each year. At least 0 and
        at most 1.
    moving_ages : tuple[int, int] | list[int] | str | None, default None
        Ages that move. As 1-5. If not set, all of them.
    movement_table : str | os.PathLike[str] | pd.DataFrame | None, default None
        Movement. In place of mixing: a table of from, to and yearly share, and optionally age and sex.
    fleets : str | os.PathLike[str] | pd.DataFrame | None, default None
        Fleets. A table with a row for each, and columns such as region, share and selection_50. If not
        set, one in each region.
    selectivity_table : str | os.PathLike[str] | pd.DataFrame | None, default None
        Selectivity. A table of length or age, with columns such as fleet 1 and survey 1, from 0 to 1.
    retention_table : str | os.PathLike[str] | pd.DataFrame | None, default None
        Retention by year. A table of year, optionally fleet, and retained, retention_50 or
        retention_spread.
    fleet_catches : str | os.PathLike[str] | pd.DataFrame | None, default None
        Past catches by fleet. A table of year, fleet 1, fleet 2 and so on. It divides the stock's
        catches.
    fit_allocation : bool, default False
        Fit the allocation. Share out each TAC as those past catches followed the biomass.
    productivity : float, default 1.0
        Productivity. The true resilience of recruitment, over that assumed. At least 0.05 and at most
        10.
    retained : float, default 1.0
        Share retained (fraction). The rest are discarded dead, at any size. At least 0.01 and at most
        1.
    retention_50 : float, default 0.0
        50% retention (cm). Smaller fish are discarded. At 0, size does not matter. At least 0 and at
        most 3,000.
    retention_spread : float, default 1.0
        Spread of retention (cm). The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    follow : float, default 0.0
        Allocation by biomass (fraction). How much of a fleet's share of the TAC varies with its
        biomass. At least 0 and at most 1.
    follow_power : float, default 1.0
        Allocation power. The exponent ζ on that biomass. At least 0 and at most 5.
    regional_correlation : float, default 0.0
        Recruitment correlation. That of the deviations in any two regions. At least 0 and at most 1.
    correlation_table : str | os.PathLike[str] | pd.DataFrame | None, default None
        Correlation by pair. A table of region, other and correlation, for pairs that have their own.
    recruitment_memory : float | None, default None
        Recruitment autocorrelation. Between successive years. If not set, 0; or 0.4 in a fit. At least
        0 and at most 0.99.
    recruitment_change : float, default 0.0
        Change in recruitment (fraction). Unnoticed, once the rule starts. At least -1 and at most 1.
    episode_chance : float, default 0.0
        Episodic recruitment (fraction). The probability that a year has the episodic σR. At least 0 and
        at most 1.
    episode_sigma : float, default 1.0
        Episodic σR. The SD of log recruitment in those years. At least 0 and at most 3.
    mortality_table : str | os.PathLike[str] | pd.DataFrame | None, default None
        Variation in M. A table of its multiple, by any of year, age, region and sex.
    growth_table : str | os.PathLike[str] | pd.DataFrame | None, default None
        Growth at age. A table of age and length (cm), and optionally sex, cv and weight (kg).
    growth_sd : float, default 0.0
        Variation in growth. The SD of each year's log increments. At least 0 and at most 3.
    old_length_cv : float | None, default None
        Length CV, oldest age (fraction). If it differs from the youngest's. At least 0 and at most
        0.35.
    selectivity_sd : float, default 0.0
        Variation in selectivity. The SD of each year's logit deviations. At least 0 and at most 3.
    movement_sd : float, default 0.0
        Variation in movement. The SD of each year's log deviations. At least 0 and at most 3.
    smoothness : float, default 0.9
        Correlation by length or age. That of adjacent classes' deviations in selectivity and movement.
        At least 0 and at most 1.
    allocation_sd : float, default 0.0
        Variation in allocation. The SD of each fleet's log share of the TAC. At least 0 and at most 3.
    steepness : float | None, default None
        Steepness, h (fraction). Recruitment at 20% of the stock. If not given: preset. At least 0.21
        and at most 1.
    maturity_50 : float | None, default None
        50% maturity at. An age, or a length in cm. If not given: preset. At least 0 and at most 3,000.
    selection_50 : float | None, default None
        50% selectivity at. An age, or a length in cm. If not given: preset. At least 0 and at most
        3,000.
    growth_k : float | None, default None
        Growth rate, k. Von Bertalanffy's, a year. If not given: preset. At least 0.001 and at most 10.
    linf : float | None, default None
        Asymptotic length, L∞ (cm). Von Bertalanffy's. If not given: preset. At least 0.1 and at most
        3,000.
    t0 : float | None, default None
        t₀ (years). The age at which length would be zero. At least -30 and at most 5.
    weight_a : float | None, default None
        Weight a. In kilograms = a × centimetres^b. At least 1e-12 and at most 10.
    weight_b : float | None, default None
        Weight b. That exponent. At least 1 and at most 5.
    max_age : int | None, default None
        Oldest age. It holds all older fish too. If not given: preset. At least 2 and at most 200.
    maturity_by : Literal['age', 'length'] | None, default None
        Maturity by. What the two maturity values measure.
    maturity_spread : float | None, default None
        Spread of maturity. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    selection_by : Literal['age', 'length'] | None, default None
        Selection by. What the two selection values measure.
    selection_spread : float | None, default None
        Spread of selection. The logistic curve's δ; 0 is a knife edge. At least 0 and at most 300.
    length_cv : float | None, default None
        CV of length at age (fraction). Curves by length are averaged over this spread. At least 0 and
        at most 0.35.
    sigma_r : float | None, default None
        Recruitment variation, σR. In logs, for simulations and intervals. At least 0 and at most 3.
    unfished_biomass : float | None, default None
        Unfished spawning biomass (t). It sets the scale of MSY. Above 0.
    spawning : Literal['start', 'end'] | None, default None
        Spawning counted at. The year's start; or its end, with fish ageing as it starts.
    fishing : Literal['all-year', 'mid-year'] | None, default None
        Fishing. Alongside natural deaths all year, or all at once.
    species : Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None, default None
        Species. A preset, for the values that you do not give. If not given: assumed.
    natural_mortality : float | None, default None
        Natural mortality, M. The natural death rate, a year. If not given: preset. At least 0.001 and
        at most 5.
    male_natural_mortality : float | None, default None
        Male M. If it differs from the females'. At least 0.001 and at most 5.
    male_linf : float | None, default None
        Male L∞ (cm). If it differs from the females'. At least 0.1 and at most 3,000.
    male_growth_k : float | None, default None
        Male growth rate, k. If it differs from the females'. At least 0.001 and at most 10.
    male_t0 : float | None, default None
        Male t₀ (years). If it differs from the females'. At least -30 and at most 5.
    male_weight_a : float | None, default None
        Male weight a. If it differs from the females'. At least 1e-12 and at most 10.
    male_weight_b : float | None, default None
        Male weight b. If it differs from the females'. At least 1 and at most 5.

    Returns
    -------
    MseResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        strategies : various
            Strategies. Each one's performance, by name.
        unavailable : names
            Not available. Those of them that the stock cannot run, and why. None is recommended.
        simulations : count
            Simulations. Runs of each strategy, all on the same random numbers.
        years : count
            Years. How long each ran.
        start_from : name
            Start. Whether the past is fitted, a catch history alone, or steady.
        start_depletion : share of unfished
            Starting depletion. The spawning biomass as the strategies start. In a fit, the median.
        start_tac : t
            Starting TAC. As given or agreed, or else Tier 4's advice, or the last catch.
        unfished_biomass : t
            Unfished spawning biomass. As given, from the preset, or fitted.
        reference_depletion : share of unfished
            Depletion in the reference years. What it truly was in the years that Tier 4 aims for.
        cpue_cv : log units
            Error of CPUE. As given, or else the middle run's in a fit.
        cpue_memory : ratio
            Its autocorrelation. Likewise.
        intervals : as each output
            Intervals. In a fit, the spread of its draws.
        tuning : various
            Tuning. The tuned value, with each trial and its confirmation.
        robustness : various
            Robustness. Each case of the set, if it was run.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte, S.E. (ed.) (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA.
    Section 11 gives the operating model, and sections 7.3.3 and 8.3.4 the performance measures.

    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §6.8 gives the measures of the first five years.

    Examples
    --------
    Zhou et al. (2013), Table 6-14, hold flathead near 34% of unfished with the gradient rule:

    >>> result = sessf.mse(
    ...     species="flathead-2013", strategy="gradient", start_depletion=0.3248, start_tac=2350
    ... )
    >>> round(result.strategies["gradient"].mean_final_depletion, 2)
    0.34

    A rule of your own is a function of the data:

    >>> rules = {"hold": lambda data: data.tac}
    >>> result = sessf.mse(species="flathead-2013", strategy="tier4", rules=rules, simulations=20)
    >>> list(result.strategies)
    ['tier4', 'hold']
    """

def manage(
    stock: Source | None = None,
    *,
    seed: int = 1,
    years: int = 15,
    tacs: Sequence[float] | str | None = None,
) -> GameResult:
    r"""Set a simulated fishery's TAC year by year, seeing only its catches and a noisy CPUE.

    The operating model is that of `mse`, fitted to the stock if it has catches and an index. Once every year
    has a TAC, the result shows the true stock, a score, and what Tier 4 would have done with the same luck.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    seed : int, default 1
        Seed. Players who share a seed and a stock meet the same luck, and can compare scores. At least
        0.
    years : int, default 15
        Years to play. How many TACs you set. At least 1 and at most 100.
    tacs : Sequence[float] | str | None, default None
        TACs so far. Your TAC for each year in turn, in tonnes.

    Returns
    -------
    GameResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        year : year
            Year. The year whose TAC is to be set next. Without a real past, from 1.
        years_left : count
            Years left. How many TACs are still to be set.
        last_tac : t
            Last TAC. The latest that was set, or the one in force at the start.
        catch : t
            Catch. What has been landed each year.
        cpue : CPUE units
            CPUE. The catch rate, with its noise, as a manager would see it.
        player : various
            Your result. The truth and the score. It is hidden until the end.
        tier4 : various
            Tier 4's result. The same for Tier 4, which meets the same luck.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte, S.E. (ed.) (2009). Evaluation of new harvest strategies for SESSF species. Section 11 gives the
    operating model.

    Examples
    --------
    >>> closed = sessf.manage(years=3, tacs=[0, 0, 0])
    >>> closed.player.score, closed.player.final_depletion > closed.tier4.final_depletion
    (0.0, True)
    """

def mixed(
    stock: Source | None = None,
    *,
    stocks: Mapping[str, Any] | str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    fishery: str | os.PathLike[str] | pd.DataFrame | None = None,
    fish_on: float = 0.0,
    discard_mortality: float = 1.0,
    max_effort: float | None = None,
    years: int = 35,
    simulations: int = 1000,
    seed: int = 1,
    risk_limit: float = 0.2,
    risk_level: float = 0.1,
) -> MixedResult:
    r"""A mixed fishery: several stocks, each under its own strategy, caught together by shared fleets.

    Each stock is simulated as `mse` would simulate it. A fleet's effort catches every stock in its path, so
    it must either stop at its first full quota or discard. The result says which stock limits the others,
    the catch forgone, the discards over quota and each stock's risk, with Monte Carlo errors.

    In `fishery`, a row's `data` is a bundled stock's name, one of `stocks`, or 'chosen' for `stock`.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    stocks : folder, or mapping of str to Source, optional
        Stocks of your own for the rows to name: a folder of stock files, or each one's source by its name.
    jobs : int, optional
        The most processes to use, as for `mse`. They do not change the answer.
    scheduler : str, optional
        The address of a Dask scheduler to do the work, such as 'tcp://HOST:8786'.
    fishery : str | os.PathLike[str] | pd.DataFrame | None, default None
        Fishery. A row for each stock, with its strategy, its species or data, and each fleet's catch in
        tonnes. If not given: an invented example.
    fish_on : float, default 0.0
        Fishing on (fraction). At 0 a fleet stops at its first full quota. At 1 it goes on to its last
        target's. At least 0 and at most 1.
    discard_mortality : float, default 1.0
        Discard mortality (fraction). The share of the catch over quota that dies. None of it is landed.
        At least 0 and at most 1.
    max_effort : float | None, default None
        Most effort. As a multiple of today's. If not set, there is no limit. Above 0 and at most 1,000.
    years : int, default 35
        Years. How long the strategies run. At least 2 and at most 200.
    simulations : int, default 1000
        Simulations. Runs of the whole fishery. At least 2 and at most 200,000.
    seed : int, default 1
        Seed. The same seed gives the same runs, on any number of computers. At least 0.
    risk_limit : float, default 0.2
        Limit for risk (fraction). The share of unfished to stay above. At least 0 and at most 1.
    risk_level : float, default 0.1
        Risk allowed (fraction). The share of years in which a stock may be below its limit. At least 0
        and at most 1.

    Returns
    -------
    MixedResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        limiting_stock : name
            Limiting stock. That whose quota is most often a fleet's first to fill, if any is.
        mean_catch : t
            Mean catch. Yearly landings of all stocks, over all years and runs.
        forgone : t
            Catch forgone. Advised TAC that the fleets stop short of, a year.
        over_quota_discards : t
            Discards over quota. Those that die, a year.
        standard_errors : t
            Monte Carlo error. One standard error of each total.
        stocks : various
            Stocks. Each one's performance, by name.
        fleets : various
            Fleets. Each one's effort and catches.
        simulations : count
            Simulations. Runs of the whole fishery.
        years : count
            Years. How long each ran.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Wayte, S.E. (ed.) (2009). Evaluation of new harvest strategies for SESSF species. CSIRO and AFMA.
    Section 11 gives each stock's operating model. Indicator and companion species follow CSIRO's public
    simulator, ratpackR. None of these options is AFMA's policy.

    Examples
    --------
    In the invented example, fleets that stop at their first full quota discard nothing:

    >>> result = sessf.mixed(simulations=100)
    >>> result.limiting_stock, result.over_quota_discards
    ('Blue-eye', 0.0)
    """

def mey(
    stock: Source | None = None,
    *,
    cost_share_from: Literal['vessel-tree', 'cost-models', 'given'] | None = None,
    cost_share: float | None = None,
    growth_rate: float | None = None,
    msy_depletion: float = 0.4,
    policy_depletion: float = 0.48,
    gear: Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None = None,
    length: float | None = None,
    price: float | None = None,
    days: float | None = None,
    catch: float | None = None,
    revenue: float | None = None,
    age: float | None = None,
    management: Literal['quota', 'effort'] = 'quota',
    freezer: bool = False,
    day_trips: bool = False,
    owner_operator: bool = False,
    export: bool = False,
    net_price: bool = False,
    refit_year: bool = False,
    crew_model: Literal['all', 'commonwealth', 'south-australia'] = 'all',
    depreciation: float = 0.023,
    discount_rate: float = 0.05,
    dollar_year: int | None = None,
    price_index: float | None = None,
    fuel_index: float | None = None,
    growth_draws: tuple[float, float] | list[float] | str = (1.4, 0.4),
    catchability_draws: tuple[float, float] | list[float] | str = (0.004, 0.001),
    capacity_draws: tuple[float, float] | list[float] | str = (1000.0, 400.0),
    cost_draws: tuple[float, float] | list[float] | str = (15.0, 6.0),
    price_draws: tuple[float, float] | list[float] | str = (10.0, 4.0),
    refit: bool = False,
    leaves: int = 7,
    draws: int = 10000,
    seed: int = 1,
) -> MeyResult:
    r"""A proxy target for maximum economic yield (MEY), and with a stock its effect on Tier 4 advice.

    Without discounting, B_MEY / B_MSY = 1 + cost share / 2. The cost share is given, or looked up from the
    gear, the vessel's length and the price.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    cost_share_from : Literal['vessel-tree', 'cost-models', 'given'] | None, default None
        Cost share from. That is, cost ÷ revenue at MSY. By default a given value, or else the vessel
        tree.
    cost_share : float | None, default None
        Cost share (fraction). Cost ÷ revenue, when fishing at MSY. At least 0.
    growth_rate : float | None, default None
        Growth rate, r. For the exact formula. If not given: assumed. At least 0.001 and at most 20.
    msy_depletion : float, default 0.4
        Biomass at MSY (fraction). As a share of unfished. The 2007 harvest policy took 0.40. At least
        0.1 and at most 0.5.
    policy_depletion : float, default 0.48
        Policy's target (fraction). The default to compare with. At least 0.01 and at most 1.
    gear : Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None, default None
        Gear. The main fishing method. If not given: assumed.
    length : float | None, default None
        Length (m). Of a typical vessel. If not given: assumed. At least 1 and at most 200.
    price : float | None, default None
        Price ($/kg). The mean at first sale. If not given: assumed. At least 0.01 and at most 10,000.
    days : float | None, default None
        Days fished. By one vessel in a year. If not given: assumed. Above 0 and at most 366.
    catch : float | None, default None
        Catch (t). One vessel's yearly landings, of all species. At least 0.001 and at most 1e+06.
    revenue : float | None, default None
        Revenue ($). One vessel's in a year, in place of its catch. At least 1.
    age : float | None, default None
        Age (years). Of the hull. If not given: assumed. At least 0 and at most 150.
    management : Literal['quota', 'effort'], default 'quota'
        Managed by. Tradable catch quota, or limits on effort.
    freezer : bool, default False
        Freezer. The catch is frozen at sea.
    day_trips : bool, default False
        Day trips. The vessel comes home each night.
    owner_operator : bool, default False
        Owner is the skipper. Their unpaid work still counts as a cost.
    export : bool, default False
        Exported. The catch is mainly sold overseas.
    net_price : bool, default False
        Price is net of freight. The buyer pays for freight and marketing.
    refit_year : bool, default False
        Year of a refit. Adds a major refit or loss of gear to the repairs.
    crew_model : Literal['all', 'commonwealth', 'south-australia'], default 'all'
        Crew share from. The fleets that it was fitted to.
    depreciation : float, default 0.023
        Depreciation (fraction). The yearly loss in the vessel's value. At least 0 and below 1.
    discount_rate : float, default 0.05
        Discount rate (fraction). The yearly return that money earns elsewhere. At least 0 and below 1.
    dollar_year : int | None, default None
        Year of the dollars. The report has indices for 1998–2010. If not set, 2010. At least 1,800 and
        at most 2,200.
    price_index : float | None, default None
        Price index. Prices in that year as a multiple of 2010's. Any later year needs it. At least
        0.01.
    fuel_index : float | None, default None
        Fuel price index. The same for fuel, if it has moved differently. At least 0.01.
    growth_draws : tuple[float, float] | list[float] | str, default (1.4, 0.4)
        Growth rates, r. Its mean and standard deviation among the simulated fisheries.
    catchability_draws : tuple[float, float] | list[float] | str, default (0.004, 0.001)
        Catchabilities, q. Its mean and standard deviation among the simulated fisheries.
    capacity_draws : tuple[float, float] | list[float] | str, default (1000.0, 400.0)
        Capacities, K. Its mean and standard deviation among the simulated fisheries.
    cost_draws : tuple[float, float] | list[float] | str, default (15.0, 6.0)
        Costs of effort, c. Its mean and standard deviation among the simulated fisheries.
    price_draws : tuple[float, float] | list[float] | str, default (10.0, 4.0)
        Prices, p. Its mean and standard deviation among the simulated fisheries.
    refit : bool, default False
        Refit the tree. Let the draws choose its splits, in place of the report's.
    leaves : int, default 7
        Leaves. How many the refitted tree has. At least 2 and at most 20.
    draws : int, default 10000
        Draws. How many fisheries are simulated. At least 500 and at most 1e+06.
    seed : int, default 1
        Seed. The same seed gives the same fisheries. At least 0.

    Returns
    -------
    MeyResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        cost_share : ratio
            Cost share. Economic cost ÷ revenue, when fishing at the maximum sustainable yield (MSY).
        cost_share_from : name
            Cost share from. A given value, the vessel tree or the cost models.
        biomass_ratio : ratio
            Biomass ratio. B_MEY/B_MSY from the tree: the mean of its leaf's fisheries.
        effort_ratio : ratio
            Effort ratio. E_MEY/E_MSY from the tree, which is also F_MEY/F_MSY.
        exact_biomass_ratio : ratio
            Exact biomass ratio. B_MEY/B_MSY by formula, at this cost share, discount rate and growth rate.
        exact_effort_ratio : ratio
            Exact effort ratio. E_MEY/E_MSY by the same formula.
        static_biomass_ratio : ratio
            Undiscounted biomass ratio. B_MEY/B_MSY with no discounting.
        static_effort_ratio : ratio
            Undiscounted effort ratio. E_MEY/E_MSY with no discounting.
        growth_rate : a year
            Growth rate, r. As given, or else the simulated fisheries' mean.
        target_depletion : share of unfished
            Target biomass. The tree's ratio, or failing that the exact one, times the biomass at MSY.
        retained : count
            Fisheries kept. The simulated fisheries with no negative value and a profit at MSY.
        rbc : t
            RBC at this target. The stock's Tier 4 advice, if its reference years were at the old target.
        rbc_standing : name
            Standing of the RBC. That of the Tier 4 assessment behind it, which has checks of its own.
        assumed : settings
            Assumed. Inputs to the cost share that were not given.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.3 and §6.3.

    Examples
    --------
    >>> result = sessf.mey(cost_share=0.6, discount_rate=0.05)
    >>> round(result.static_biomass_ratio, 2), round(result.effort_ratio, 2)
    (1.3, 0.72)
    """

def costs(
    stock: Source | None = None,
    *,
    gear: Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None = None,
    length: float | None = None,
    price: float | None = None,
    days: float | None = None,
    catch: float | None = None,
    revenue: float | None = None,
    age: float | None = None,
    management: Literal['quota', 'effort'] = 'quota',
    freezer: bool = False,
    day_trips: bool = False,
    owner_operator: bool = False,
    export: bool = False,
    net_price: bool = False,
    refit_year: bool = False,
    crew_model: Literal['all', 'commonwealth', 'south-australia'] = 'all',
    depreciation: float = 0.023,
    discount_rate: float = 0.05,
    dollar_year: int | None = None,
    price_index: float | None = None,
    fuel_index: float | None = None,
) -> CostsResult:
    r"""A vessel's yearly costs by item, and with a revenue its cost share and economic target.

    Each item is a regression fitted to Australian fleets. Some explain little, as `r_squared` shows.

    A setting that is not given takes the stock file's value, or else the default shown.

    Parameters
    ----------
    stock : Source, optional
        A bundled stock's name, a stock file, a table's path, pasted text, a data frame or a `Stock`. To
        say how a table should be read, use `load_stock` first.
    gear : Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None, default None
        Gear. The main fishing method. If not given: assumed.
    length : float | None, default None
        Length (m). Of a typical vessel. If not given: assumed. At least 1 and at most 200.
    price : float | None, default None
        Price ($/kg). The mean at first sale. If not given: assumed. At least 0.01 and at most 10,000.
    days : float | None, default None
        Days fished. By one vessel in a year. If not given: assumed. Above 0 and at most 366.
    catch : float | None, default None
        Catch (t). One vessel's yearly landings, of all species. At least 0.001 and at most 1e+06.
    revenue : float | None, default None
        Revenue ($). One vessel's in a year, in place of its catch. At least 1.
    age : float | None, default None
        Age (years). Of the hull. If not given: assumed. At least 0 and at most 150.
    management : Literal['quota', 'effort'], default 'quota'
        Managed by. Tradable catch quota, or limits on effort.
    freezer : bool, default False
        Freezer. The catch is frozen at sea.
    day_trips : bool, default False
        Day trips. The vessel comes home each night.
    owner_operator : bool, default False
        Owner is the skipper. Their unpaid work still counts as a cost.
    export : bool, default False
        Exported. The catch is mainly sold overseas.
    net_price : bool, default False
        Price is net of freight. The buyer pays for freight and marketing.
    refit_year : bool, default False
        Year of a refit. Adds a major refit or loss of gear to the repairs.
    crew_model : Literal['all', 'commonwealth', 'south-australia'], default 'all'
        Crew share from. The fleets that it was fitted to.
    depreciation : float, default 0.023
        Depreciation (fraction). The yearly loss in the vessel's value. At least 0 and below 1.
    discount_rate : float, default 0.05
        Discount rate (fraction). The yearly return that money earns elsewhere. At least 0 and below 1.
    dollar_year : int | None, default None
        Year of the dollars. The report has indices for 1998–2010. If not set, 2010. At least 1,800 and
        at most 2,200.
    price_index : float | None, default None
        Price index. Prices in that year as a multiple of 2010's. Any later year needs it. At least
        0.01.
    fuel_index : float | None, default None
        Fuel price index. The same for fuel, if it has moved differently. At least 0.01.

    Returns
    -------
    CostsResult
        It displays in a notebook, and has `to_frame()`, `plot()` and `to_dict()`. Its fields, by unit:

        dollar_year : year
            Dollars of. The year of every price and cost here.
        fuel : $
            Fuel. Fuel, oil and grease.
        crew : $
            Crew. Cash paid to the crew and any hired skipper.
        owner_labour : $
            Owner's labour. What an owner's unpaid work as skipper is worth.
        freight : $
            Freight. Freight, marketing, cool storage and packaging.
        other_variable : $
            Bait, ice and food. The other costs that rise with the days fished.
        repairs : $
            Repairs. Repairs and maintenance of the vessel and its gear.
        fixed : $
            Fixed costs. Licences, levies, insurance and administration.
        depreciation : $
            Depreciation. The year's loss in the vessel's value.
        capital_return : $
            Return on capital. What the vessel's value would earn elsewhere.
        total : $
            Total. The sum of those costs that could be estimated.
        capital_value : $
            Vessel's value. The market value of the vessel and its gear.
        revenue : $
            Revenue. The catch times its price.
        cost_share : ratio
            Cost share. The total ÷ the revenue.
        biomass_ratio : ratio
            Biomass ratio. B_MEY/B_MSY from the tree: the mean of its leaf's fisheries.
        target_depletion : share of unfished
            Target biomass. The tree's ratio, or failing that the exact one, times the biomass at MSY.
        r_squared : share
            R². How much of the variation among vessels each model explains.
        assumed : settings
            Assumed. Inputs that were not given.
        standing : str
            'sound'; 'illustrative', if it rests on an assumed input; or 'unusable'.
        checks : Checks
            Each statistic against its threshold. `checks.to_frame()` is their table.
        warnings : tuple of str
            Every caution.
        read : dict
            What each column became, and anything added up, converted, filled or left out.

    References
    ----------
    Zhou et al. (2013). Quantitatively defining biological and economic reference points in data
    poor fisheries. FRDC 2010/044. §5.2, and Tables 6-1 to 6-9.

    Examples
    --------
    >>> round(sessf.costs(gear="fish-trawl", length=20, days=150).fuel)
    138713
    """

class StockOverview(_StockOverview):
    """One stock by every method that its data support. Keywords replace each method's agreed setting. See `overview`."""
    result: OverviewResult
    reference_years: tuple[int, int] | list[int] | str | None
    natural_mortality: float | None
    final_depletion: float | None
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        reference_years: tuple[int, int] | list[int] | str | None = None,
        natural_mortality: float | None = None,
        final_depletion: float | None = None,
    ) -> None: ...

class Tier4Explorer(_Tier4Explorer):
    """Tier 4 advice for a stock, live. Keywords are settings, and override the stock's agreed ones. See `tier4`."""
    result: Tier4Result
    reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None
    recent_years: int
    undeveloped: bool
    discards_in_cpue: bool
    target_depletion: float
    limit_depletion: float
    undeveloped_share: float
    assumed_depletion: float | None
    scaled_at_msy: bool
    msy_depletion: float
    c_msy: float | None
    c_msy_share: float | None
    catch_target_from: Literal['reference', 'recent']
    recent_catch_years: int
    cap: bool
    cap_multiple: float
    starting_catch: float
    reference_length: int
    interval_level: float
    draws: int
    seed: int
    previous_rbc: float | None
    rbc_change_limit: float
    current_tac: float | None
    discount: float
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None = None,
        recent_years: int = 4,
        undeveloped: bool = False,
        discards_in_cpue: bool = False,
        target_depletion: float = 0.48,
        limit_depletion: float = 0.2,
        undeveloped_share: float = 0.5,
        assumed_depletion: float | None = None,
        scaled_at_msy: bool = False,
        msy_depletion: float = 0.4,
        c_msy: float | None = None,
        c_msy_share: float | None = None,
        catch_target_from: Literal['reference', 'recent'] = 'reference',
        recent_catch_years: int = 4,
        cap: bool = False,
        cap_multiple: float = 1.25,
        starting_catch: float = 100.0,
        reference_length: int = 10,
        interval_level: float = 0.9,
        draws: int = 2000,
        seed: int = 1,
        previous_rbc: float | None = None,
        rbc_change_limit: float = 0.5,
        current_tac: float | None = None,
        discount: float = 0.15,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class DiscardCalculator(_DiscardCalculator):
    """A stock's expected discards, live. Keywords are settings, and override the stock's agreed ones. See `discards`."""
    result: DiscardsResult
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class GradientExplorer(_GradientExplorer):
    """The CPUE gradient rule for a stock, live. Keywords are settings, and override the agreed ones. See `gradient`."""
    result: GradientResult
    current_tac: float | None
    rule: Literal['original', 'revised'] | None
    recent_years: int
    response: float
    weight_discards: bool
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        current_tac: float | None = None,
        rule: Literal['original', 'revised'] | None = None,
        recent_years: int = 4,
        response: float = 1.0,
        weight_discards: bool = False,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class IndexRuleExplorer(_IndexRuleExplorer):
    """The rules of ICES and NOAA for a stock, live. Keywords are settings, and override the agreed ones. See `index_rule`."""
    result: IndexRuleResult
    rule: Literal['rfb', 'rb', 'chr', '2-over-3', 'ismooth', 'survey-biomass']
    trigger_year: int | None
    length_ratio: float | None
    growth_k: float | None
    trigger: float
    precaution: float | None
    linf: float | None
    first_capture: float | None
    reference_length: float | None
    harvest_years: tuple[int, int] | list[int] | str | None
    harvest_share: float
    index_years: int
    discard_survival: float
    discard_rate: float | None
    latest_values: int
    earlier_values: int
    buffer: bool
    natural_mortality: float | None
    previous_rbc: float | None
    rbc_change_limit: float
    current_tac: float | None
    discount: float
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        rule: Literal['rfb', 'rb', 'chr', '2-over-3', 'ismooth', 'survey-biomass'] = 'rfb',
        trigger_year: int | None = None,
        length_ratio: float | None = None,
        growth_k: float | None = None,
        trigger: float = 1.4,
        precaution: float | None = None,
        linf: float | None = None,
        first_capture: float | None = None,
        reference_length: float | None = None,
        harvest_years: tuple[int, int] | list[int] | str | None = None,
        harvest_share: float = 1.0,
        index_years: int = 1,
        discard_survival: float = 0.0,
        discard_rate: float | None = None,
        latest_values: int = 2,
        earlier_values: int = 3,
        buffer: bool = False,
        natural_mortality: float | None = None,
        previous_rbc: float | None = None,
        rbc_change_limit: float = 0.5,
        current_tac: float | None = None,
        discount: float = 0.15,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class DynamicTier4Explorer(_DynamicTier4Explorer):
    """Dynamic Tier 4 advice beside the empirical rule's, live. Keywords override the agreed settings. See `dynamic_tier4`."""
    result: DynamicTier4Result
    process_error: float | None
    starts: int
    draws: int
    bootstraps: int
    reference_cv: float
    msy_from: Literal['reference-catch', 'fit'] | None
    r_prior: float | None
    r_prior_cv: float
    peak: float
    fit_shape: bool
    initial_depletion: float | None
    observation_error: float | None
    break_depletion: float
    reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None
    recent_years: int
    undeveloped: bool
    discards_in_cpue: bool
    target_depletion: float
    limit_depletion: float
    undeveloped_share: float
    assumed_depletion: float | None
    scaled_at_msy: bool
    msy_depletion: float
    c_msy: float | None
    c_msy_share: float | None
    catch_target_from: Literal['reference', 'recent']
    recent_catch_years: int
    cap: bool
    cap_multiple: float
    starting_catch: float
    reference_length: int
    interval_level: float
    seed: int
    previous_rbc: float | None
    rbc_change_limit: float
    current_tac: float | None
    discount: float
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    natural_mortality: float | None
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans']
    omega: float | None
    omega_basis: Literal['assessments', 'per-recruit', 'demography']
    indices: Sequence[str] | str
    least_error: float
    catch_years: tuple[int, int] | list[int] | str | None
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        process_error: float | None = None,
        starts: int = 12,
        draws: int = 4000,
        bootstraps: int = 400,
        reference_cv: float = 0.1,
        msy_from: Literal['reference-catch', 'fit'] | None = None,
        r_prior: float | None = None,
        r_prior_cv: float = 0.55,
        peak: float = 0.4,
        fit_shape: bool = False,
        initial_depletion: float | None = None,
        observation_error: float | None = None,
        break_depletion: float = 0.35,
        reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None = None,
        recent_years: int = 4,
        undeveloped: bool = False,
        discards_in_cpue: bool = False,
        target_depletion: float = 0.48,
        limit_depletion: float = 0.2,
        undeveloped_share: float = 0.5,
        assumed_depletion: float | None = None,
        scaled_at_msy: bool = False,
        msy_depletion: float = 0.4,
        c_msy: float | None = None,
        c_msy_share: float | None = None,
        catch_target_from: Literal['reference', 'recent'] = 'reference',
        recent_catch_years: int = 4,
        cap: bool = False,
        cap_multiple: float = 1.25,
        starting_catch: float = 100.0,
        reference_length: int = 10,
        interval_level: float = 0.9,
        seed: int = 1,
        previous_rbc: float | None = None,
        rbc_change_limit: float = 0.5,
        current_tac: float | None = None,
        discount: float = 0.15,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        natural_mortality: float | None = None,
        taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
        omega: float | None = None,
        omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
        indices: Sequence[str] | str = (),
        least_error: float = 0.05,
        catch_years: tuple[int, int] | list[int] | str | None = None,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class ProductionExplorer(_ProductionExplorer):
    """A production model of a stock, live. Keywords are settings, and override the stock's agreed ones. See `production`."""
    result: ProductionResult
    model: Literal['schaefer', 'fox', 'pella-tomlinson']
    peak: float | None
    fit_initial_biomass: bool
    initial_depletion: float
    discards_in_cpue: bool
    mid_year: bool
    projection_catch: float | None
    projection_years: int
    limit_depletion: float
    peels: int
    interval_level: float
    seed: int
    starts: int
    bootstraps: int
    indices: Sequence[str] | str
    least_error: float
    catch_years: tuple[int, int] | list[int] | str | None
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        model: Literal['schaefer', 'fox', 'pella-tomlinson'] = 'schaefer',
        peak: float | None = None,
        fit_initial_biomass: bool = False,
        initial_depletion: float = 1.0,
        discards_in_cpue: bool = False,
        mid_year: bool = False,
        projection_catch: float | None = None,
        projection_years: int = 10,
        limit_depletion: float = 0.2,
        peels: int = 5,
        interval_level: float = 0.9,
        seed: int = 1,
        starts: int = 12,
        bootstraps: int = 400,
        indices: Sequence[str] | str = (),
        least_error: float = 0.05,
        catch_years: tuple[int, int] | list[int] | str | None = None,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class StateSpaceExplorer(_StateSpaceExplorer):
    """A Bayesian state-space model of a stock, live. Keywords override the stock's agreed settings. See `state_space`."""
    result: StateSpaceResult
    model: Literal['schaefer', 'fox', 'pella-tomlinson']
    peak: float
    shape_sd: float
    least_error: float
    discards_in_cpue: bool
    mid_year: bool
    draws: int
    peels: int
    interval_level: float
    seed: int
    msy_prior: float | None
    msy_prior_sd: float
    heavy_tails: bool
    k_prior: float | None
    k_prior_sd: float
    r_prior: float | None
    r_prior_sd: float | None
    initial_depletion: float | None
    initial_depletion_sd: float | None
    reference_years: tuple[int, int] | list[int] | str | None
    undeveloped: bool
    reference_sd: float
    trend_prior: bool
    natural_mortality: float | None
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans']
    omega: float | None
    omega_basis: Literal['assessments', 'per-recruit', 'demography']
    process_error: float
    process_error_sd: float
    observation_error: float
    observation_error_sd: float
    catch_error: float
    msy_structural_error: float
    status_structural_error: float
    jabba_priors: bool
    target_depletion: float
    break_depletion: float
    limit_depletion: float
    rbc_quantile: float
    large_increase: float
    projection_catch: float | None
    projection_years: int
    previous_rbc: float | None
    rbc_change_limit: float
    current_tac: float | None
    discount: float
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    rebuild_year: int | None
    rebuild_probability: float
    rebuild_depletion: float | None
    indices: Sequence[str] | str
    catch_years: tuple[int, int] | list[int] | str | None
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        model: Literal['schaefer', 'fox', 'pella-tomlinson'] = 'pella-tomlinson',
        peak: float = 0.4,
        shape_sd: float = 0.5,
        least_error: float = 0.05,
        discards_in_cpue: bool = False,
        mid_year: bool = False,
        draws: int = 4000,
        peels: int = 5,
        interval_level: float = 0.9,
        seed: int = 1,
        msy_prior: float | None = None,
        msy_prior_sd: float = 0.5,
        heavy_tails: bool = True,
        k_prior: float | None = None,
        k_prior_sd: float = 0.8,
        r_prior: float | None = None,
        r_prior_sd: float | None = None,
        initial_depletion: float | None = None,
        initial_depletion_sd: float | None = None,
        reference_years: tuple[int, int] | list[int] | str | None = None,
        undeveloped: bool = False,
        reference_sd: float = 0.2,
        trend_prior: bool = True,
        natural_mortality: float | None = None,
        taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
        omega: float | None = None,
        omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
        process_error: float = 0.15,
        process_error_sd: float = 0.5,
        observation_error: float = 0.2,
        observation_error_sd: float = 0.7,
        catch_error: float = 0.1,
        msy_structural_error: float = 0.25,
        status_structural_error: float = 0.35,
        jabba_priors: bool = False,
        target_depletion: float = 0.48,
        break_depletion: float = 0.35,
        limit_depletion: float = 0.2,
        rbc_quantile: float = 0.45,
        large_increase: float = 3,
        projection_catch: float | None = None,
        projection_years: int = 10,
        previous_rbc: float | None = None,
        rbc_change_limit: float = 0.5,
        current_tac: float | None = None,
        discount: float = 0.15,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        rebuild_year: int | None = None,
        rebuild_probability: float = 0.5,
        rebuild_depletion: float | None = None,
        indices: Sequence[str] | str = (),
        catch_years: tuple[int, int] | list[int] | str | None = None,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class SraExplorer(_SraExplorer):
    """A stock reduction analysis, live. Keywords are settings, and override the stock's agreed ones. See `sra`."""
    result: SraResult
    method: Literal['chase-catch', 'cssra', 'catch-brp']
    final_biomass: float | None
    final_depletion: float | None
    final_f: float | None
    final_cv: float
    status_year: int | None
    tolerance: float
    r_width: float
    k_width: float
    prior: Literal['log-uniform', 'log-normal']
    initial_depletion: float
    curve: Literal['schaefer', 'pella-tomlinson', 'hybrid']
    peak: float
    peak_range: tuple[float, float] | list[float] | str
    trim: tuple[float, float] | list[float] | str | None
    share: float
    r_max: float
    k_max: float | None
    retain: int
    draws: int
    interval_level: float
    seed: int
    status_error: float
    r_error: float
    k_error: float
    natural_mortality: float | None
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans']
    omega: float | None
    omega_basis: Literal['assessments', 'per-recruit', 'demography']
    catch_years: tuple[int, int] | list[int] | str | None
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        method: Literal['chase-catch', 'cssra', 'catch-brp'] = 'cssra',
        final_biomass: float | None = None,
        final_depletion: float | None = None,
        final_f: float | None = None,
        final_cv: float = 0.0,
        status_year: int | None = None,
        tolerance: float = 0.2,
        r_width: float = 0.5,
        k_width: float = 0.5,
        prior: Literal['log-uniform', 'log-normal'] = 'log-uniform',
        initial_depletion: float = 1.0,
        curve: Literal['schaefer', 'pella-tomlinson', 'hybrid'] = 'schaefer',
        peak: float = 0.4,
        peak_range: tuple[float, float] | list[float] | str = (0.1, 0.9),
        trim: tuple[float, float] | list[float] | str | None = None,
        share: float = 0.1,
        r_max: float = 3.0,
        k_max: float | None = None,
        retain: int = 1000,
        draws: int = 2000000,
        interval_level: float = 0.95,
        seed: int = 1,
        status_error: float = 0.0,
        r_error: float = 0.0,
        k_error: float = 0.0,
        natural_mortality: float | None = None,
        taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
        omega: float | None = None,
        omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
        catch_years: tuple[int, int] | list[int] | str | None = None,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class AgeStructuredExplorer(_AgeStructuredExplorer):
    """An age-structured model of a stock's catches, live. Keywords override the stock's agreed settings. See `age_structured`."""
    result: AgeStructuredResult
    final_biomass: float | None
    final_depletion: float | None
    final_cv: float
    mortality_cv: float
    steepness_sd: float
    initial_depletion: float
    at_age: str | os.PathLike[str] | pd.DataFrame | None
    discards_in_cpue: bool
    max_harvest_rate: float
    draws: int
    interval_level: float
    seed: int
    rule: Literal['20:40:48', '20:40:40', '20:35:48']
    ramp: tuple[float, float] | list[float] | str | None
    target_depletion: float | None
    discount: float
    steepness: float | None
    maturity_50: float | None
    selection_50: float | None
    growth_k: float | None
    linf: float | None
    t0: float | None
    weight_a: float | None
    weight_b: float | None
    max_age: int | None
    maturity_by: Literal['age', 'length'] | None
    maturity_spread: float | None
    selection_by: Literal['age', 'length'] | None
    selection_spread: float | None
    length_cv: float | None
    sigma_r: float | None
    unfished_biomass: float | None
    spawning: Literal['start', 'end'] | None
    fishing: Literal['all-year', 'mid-year'] | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    male_natural_mortality: float | None
    male_linf: float | None
    male_growth_k: float | None
    male_t0: float | None
    male_weight_a: float | None
    male_weight_b: float | None
    current_tac: float | None
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    rebuild_year: int | None
    rebuild_probability: float
    rebuild_depletion: float | None
    indices: Sequence[str] | str
    least_error: float
    catch_years: tuple[int, int] | list[int] | str | None
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        final_biomass: float | None = None,
        final_depletion: float | None = None,
        final_cv: float = 0.2,
        mortality_cv: float = 0.3,
        steepness_sd: float = 0.1,
        initial_depletion: float = 1.0,
        at_age: str | os.PathLike[str] | pd.DataFrame | None = None,
        discards_in_cpue: bool = False,
        max_harvest_rate: float = 0.85,
        draws: int = 200,
        interval_level: float = 0.9,
        seed: int = 1,
        rule: Literal['20:40:48', '20:40:40', '20:35:48'] = '20:40:48',
        ramp: tuple[float, float] | list[float] | str | None = None,
        target_depletion: float | None = None,
        discount: float = 0.0,
        steepness: float | None = None,
        maturity_50: float | None = None,
        selection_50: float | None = None,
        growth_k: float | None = None,
        linf: float | None = None,
        t0: float | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
        max_age: int | None = None,
        maturity_by: Literal['age', 'length'] | None = None,
        maturity_spread: float | None = None,
        selection_by: Literal['age', 'length'] | None = None,
        selection_spread: float | None = None,
        length_cv: float | None = None,
        sigma_r: float | None = None,
        unfished_biomass: float | None = None,
        spawning: Literal['start', 'end'] | None = None,
        fishing: Literal['all-year', 'mid-year'] | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
        male_natural_mortality: float | None = None,
        male_linf: float | None = None,
        male_growth_k: float | None = None,
        male_t0: float | None = None,
        male_weight_a: float | None = None,
        male_weight_b: float | None = None,
        current_tac: float | None = None,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        rebuild_year: int | None = None,
        rebuild_probability: float = 0.5,
        rebuild_depletion: float | None = None,
        indices: Sequence[str] | str = (),
        least_error: float = 0.05,
        catch_years: tuple[int, int] | list[int] | str | None = None,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class FmsyCalculator(_FmsyCalculator):
    """F_MSY from natural mortality, live. Keywords are settings, and override the stock's agreed ones. See `fmsy`."""
    result: FmsyResult
    mortality_cv: float
    interval_level: float
    natural_mortality: float | None
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans']
    omega: float | None
    omega_basis: Literal['assessments', 'per-recruit', 'demography']
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        mortality_cv: float = 0.51,
        interval_level: float = 0.95,
        natural_mortality: float | None = None,
        taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
        omega: float | None = None,
        omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
    ) -> None: ...

class StandardisationExplorer(_StandardisationExplorer):
    """A logbook's CPUE standardisation, live. Keywords are settings, and override the agreed ones. See `standardise`."""
    result: StandardiseResult
    factors: Sequence[str] | str
    depth_class: float
    reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None
    interval_level: float
    model: Literal['lognormal', 'delta-lognormal', 'tweedie']
    tweedie_power: float | None
    replace_cpue: bool
    shot_years: tuple[int, int] | list[int] | str | None
    depths: tuple[float, float] | list[float] | str | None
    zones: Sequence[str] | str
    gears: Sequence[str] | str
    vessel_years: int
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        factors: Sequence[str] | str = (),
        depth_class: float = 25.0,
        reference_years: tuple[int, int] | list[int] | str | Literal['from-catch'] | None = None,
        interval_level: float = 0.95,
        model: Literal['lognormal', 'delta-lognormal', 'tweedie'] = 'lognormal',
        tweedie_power: float | None = None,
        replace_cpue: bool = False,
        shot_years: tuple[int, int] | list[int] | str | None = None,
        depths: tuple[float, float] | list[float] | str | None = None,
        zones: Sequence[str] | str = (),
        gears: Sequence[str] | str = (),
        vessel_years: int = 1,
    ) -> None: ...

class GearEfficiencyExplorer(_GearEfficiencyExplorer):
    """Gear efficiencies from a logbook, live. Keywords are settings, and override the agreed ones. See `gear_efficiency`."""
    result: GearEfficiencyResult
    reference_gear: str | None
    reference_efficiency: float | None
    reference_sd: float
    unit_size: float
    chains: int
    draws: int
    interval_level: float
    seed: int
    gear_kinds: Sequence[str] | str
    spread: float
    headrope: float | None
    tow_speed: float | None
    line_width: float
    minor_area: float
    shot_years: tuple[int, int] | list[int] | str | None
    depths: tuple[float, float] | list[float] | str | None
    zones: Sequence[str] | str
    gears: Sequence[str] | str
    vessel_years: int
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        reference_gear: str | None = None,
        reference_efficiency: float | None = None,
        reference_sd: float = 0.0,
        unit_size: float = 1.0,
        chains: int = 4,
        draws: int = 2000,
        interval_level: float = 0.95,
        seed: int = 1,
        gear_kinds: Sequence[str] | str = (),
        spread: float = 0.7,
        headrope: float | None = None,
        tow_speed: float | None = None,
        line_width: float = 1.0,
        minor_area: float = 1.0,
        shot_years: tuple[int, int] | list[int] | str | None = None,
        depths: tuple[float, float] | list[float] | str | None = None,
        zones: Sequence[str] | str = (),
        gears: Sequence[str] | str = (),
        vessel_years: int = 1,
    ) -> None: ...

class DensityExplorer(_DensityExplorer):
    """Density, biomass and F from a logbook, live. Keywords are settings, and override the agreed ones. See `density`."""
    result: DensityResult
    year: int | None
    cell_size: float
    areas: Mapping[str, float] | Sequence[tuple[str, float]] | str
    response: Literal['mean', 'median']
    vessel_effects: bool
    knots: int
    map_cell: float
    least_vessels: int
    reference_gear: str | None
    reference_efficiency: float | None
    reference_sd: float
    unit_size: float
    chains: int
    draws: int
    interval_level: float
    seed: int
    gear_kinds: Sequence[str] | str
    spread: float
    headrope: float | None
    tow_speed: float | None
    line_width: float
    minor_area: float
    shot_years: tuple[int, int] | list[int] | str | None
    depths: tuple[float, float] | list[float] | str | None
    zones: Sequence[str] | str
    gears: Sequence[str] | str
    vessel_years: int
    natural_mortality: float | None
    taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans']
    omega: float | None
    omega_basis: Literal['assessments', 'per-recruit', 'demography']
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        year: int | None = None,
        cell_size: float = 0.05,
        areas: Mapping[str, float] | Sequence[tuple[str, float]] | str = (),
        response: Literal['mean', 'median'] = 'mean',
        vessel_effects: bool = True,
        knots: int = 16,
        map_cell: float = 0.1,
        least_vessels: int = 5,
        reference_gear: str | None = None,
        reference_efficiency: float | None = None,
        reference_sd: float = 0.0,
        unit_size: float = 1.0,
        chains: int = 4,
        draws: int = 2000,
        interval_level: float = 0.95,
        seed: int = 1,
        gear_kinds: Sequence[str] | str = (),
        spread: float = 0.7,
        headrope: float | None = None,
        tow_speed: float | None = None,
        line_width: float = 1.0,
        minor_area: float = 1.0,
        shot_years: tuple[int, int] | list[int] | str | None = None,
        depths: tuple[float, float] | list[float] | str | None = None,
        zones: Sequence[str] | str = (),
        gears: Sequence[str] | str = (),
        vessel_years: int = 1,
        natural_mortality: float | None = None,
        taxon: Literal['teleosts', 'clupeiformes', 'gadiformes', 'perciformes', 'pleuronectiformes', 'scorpaeniformes', 'other-teleosts', 'chondrichthyans', 'carcharhiniformes', 'lamniformes', 'other-chondrichthyans'] = 'teleosts',
        omega: float | None = None,
        omega_basis: Literal['assessments', 'per-recruit', 'demography'] = 'assessments',
    ) -> None: ...

class CatchCurveExplorer(_CatchCurveExplorer):
    """Mortality from a stock's age samples, live. Keywords override the stock's agreed settings. See `catch_curve`."""
    result: CatchCurveResult
    method: Literal['chapman-robson', 'regression', 'myef', 'life-history']
    ages: tuple[int, int] | list[int] | str | None
    sample_years: int
    regions: Literal['pooled', 'inverse-variance', 'maximum']
    fleet: str | None
    bias_correction: bool
    sample_size: float | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        method: Literal['chapman-robson', 'regression', 'myef', 'life-history'] = 'chapman-robson',
        ages: tuple[int, int] | list[int] | str | None = None,
        sample_years: int = 4,
        regions: Literal['pooled', 'inverse-variance', 'maximum'] = 'pooled',
        fleet: str | None = None,
        bias_correction: bool = False,
        sample_size: float | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
    ) -> None: ...

class Tier3Explorer(_Tier3Explorer):
    """Tier 3 advice from a stock's age samples, live. Keywords override the stock's agreed settings. See `tier3`."""
    result: Tier3Result
    method: Literal['chapman-robson', 'regression', 'myef', 'life-history'] | None
    ages: tuple[int, int] | list[int] | str | None
    sample_years: int
    regions: Literal['pooled', 'inverse-variance', 'maximum']
    fleet: str | None
    bias_correction: bool
    sample_size: float | None
    mortality_cv: float
    interval_level: float
    sigma_r: float | None
    rule: Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy']
    averaging: Literal['matched', 'recent'] | None
    recent_catch_years: int
    catch_lag: int
    catch_years: tuple[int, int] | list[int] | str | None
    current_catch: float | None
    cap_multiple: float
    c_msy: float | None
    original_rise: float
    discount: float
    limit_depletion: float
    break_depletion: float
    target_depletion: float
    steepness: float | None
    maturity_50: float | None
    selection_50: float | None
    growth_k: float | None
    linf: float | None
    t0: float | None
    weight_a: float | None
    weight_b: float | None
    max_age: int | None
    maturity_by: Literal['age', 'length'] | None
    maturity_spread: float | None
    selection_by: Literal['age', 'length'] | None
    selection_spread: float | None
    length_cv: float | None
    unfished_biomass: float | None
    spawning: Literal['start', 'end'] | None
    fishing: Literal['all-year', 'mid-year'] | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    male_natural_mortality: float | None
    male_linf: float | None
    male_growth_k: float | None
    male_t0: float | None
    male_weight_a: float | None
    male_weight_b: float | None
    previous_rbc: float | None
    rbc_change_limit: float
    current_tac: float | None
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        method: Literal['chapman-robson', 'regression', 'myef', 'life-history'] | None = None,
        ages: tuple[int, int] | list[int] | str | None = None,
        sample_years: int = 4,
        regions: Literal['pooled', 'inverse-variance', 'maximum'] = 'pooled',
        fleet: str | None = None,
        bias_correction: bool = False,
        sample_size: float | None = None,
        mortality_cv: float = 0.2,
        interval_level: float = 0.9,
        sigma_r: float | None = None,
        rule: Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy'] = 'revised',
        averaging: Literal['matched', 'recent'] | None = None,
        recent_catch_years: int = 4,
        catch_lag: int = 3,
        catch_years: tuple[int, int] | list[int] | str | None = None,
        current_catch: float | None = None,
        cap_multiple: float = 1.5,
        c_msy: float | None = None,
        original_rise: float = 0.2,
        discount: float = 0.15,
        limit_depletion: float = 0.2,
        break_depletion: float = 0.4,
        target_depletion: float = 0.48,
        steepness: float | None = None,
        maturity_50: float | None = None,
        selection_50: float | None = None,
        growth_k: float | None = None,
        linf: float | None = None,
        t0: float | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
        max_age: int | None = None,
        maturity_by: Literal['age', 'length'] | None = None,
        maturity_spread: float | None = None,
        selection_by: Literal['age', 'length'] | None = None,
        selection_spread: float | None = None,
        length_cv: float | None = None,
        unfished_biomass: float | None = None,
        spawning: Literal['start', 'end'] | None = None,
        fishing: Literal['all-year', 'mid-year'] | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
        male_natural_mortality: float | None = None,
        male_linf: float | None = None,
        male_growth_k: float | None = None,
        male_t0: float | None = None,
        male_weight_a: float | None = None,
        male_weight_b: float | None = None,
        previous_rbc: float | None = None,
        rbc_change_limit: float = 0.5,
        current_tac: float | None = None,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class LengthExplorer(_LengthExplorer):
    """SPR and advice from a stock's length samples, live. Keywords override the stock's agreed settings. See `lengths`."""
    result: LengthsResult
    m_over_k: float | None
    maturity_95: float | None
    sample_years: int
    sample_size: float | None
    sexes: Literal['both', 'females']
    selection_at_linf: float
    model: Literal['continuous', 'lbspr']
    linf_cv: float
    m_over_k_cv: float
    interval_level: float
    sigma_r: float | None
    rule: Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy']
    averaging: Literal['matched', 'recent'] | None
    recent_catch_years: int
    catch_lag: int
    catch_years: tuple[int, int] | list[int] | str | None
    current_catch: float | None
    cap_multiple: float
    c_msy: float | None
    original_rise: float
    discount: float
    limit_depletion: float
    break_depletion: float
    target_depletion: float
    steepness: float | None
    maturity_50: float | None
    selection_50: float | None
    growth_k: float | None
    linf: float | None
    t0: float | None
    weight_a: float | None
    weight_b: float | None
    max_age: int | None
    maturity_by: Literal['age', 'length'] | None
    maturity_spread: float | None
    selection_by: Literal['age', 'length'] | None
    selection_spread: float | None
    length_cv: float | None
    unfished_biomass: float | None
    spawning: Literal['start', 'end'] | None
    fishing: Literal['all-year', 'mid-year'] | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    male_natural_mortality: float | None
    male_linf: float | None
    male_growth_k: float | None
    male_t0: float | None
    male_weight_a: float | None
    male_weight_b: float | None
    previous_rbc: float | None
    rbc_change_limit: float
    current_tac: float | None
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        m_over_k: float | None = None,
        maturity_95: float | None = None,
        sample_years: int = 1,
        sample_size: float | None = None,
        sexes: Literal['both', 'females'] = 'both',
        selection_at_linf: float = 1.0,
        model: Literal['continuous', 'lbspr'] = 'continuous',
        linf_cv: float = 0.05,
        m_over_k_cv: float = 0.2,
        interval_level: float = 0.9,
        sigma_r: float | None = None,
        rule: Literal['revised', 'f40', 'half-m', 'original', 'equilibrium', 'cmsy'] = 'revised',
        averaging: Literal['matched', 'recent'] | None = None,
        recent_catch_years: int = 4,
        catch_lag: int = 3,
        catch_years: tuple[int, int] | list[int] | str | None = None,
        current_catch: float | None = None,
        cap_multiple: float = 1.5,
        c_msy: float | None = None,
        original_rise: float = 0.2,
        discount: float = 0.15,
        limit_depletion: float = 0.2,
        break_depletion: float = 0.4,
        target_depletion: float = 0.48,
        steepness: float | None = None,
        maturity_50: float | None = None,
        selection_50: float | None = None,
        growth_k: float | None = None,
        linf: float | None = None,
        t0: float | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
        max_age: int | None = None,
        maturity_by: Literal['age', 'length'] | None = None,
        maturity_spread: float | None = None,
        selection_by: Literal['age', 'length'] | None = None,
        selection_spread: float | None = None,
        length_cv: float | None = None,
        unfished_biomass: float | None = None,
        spawning: Literal['start', 'end'] | None = None,
        fishing: Literal['all-year', 'mid-year'] | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
        male_natural_mortality: float | None = None,
        male_linf: float | None = None,
        male_growth_k: float | None = None,
        male_t0: float | None = None,
        male_weight_a: float | None = None,
        male_weight_b: float | None = None,
        previous_rbc: float | None = None,
        rbc_change_limit: float = 0.5,
        current_tac: float | None = None,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class LifeHistoryExplorer(_LifeHistoryExplorer):
    """A species' growth, maturity and selectivity, live. Keywords override the stock's agreed settings. See `life_history`."""
    result: LifeHistoryResult
    steepness: float | None
    maturity_50: float | None
    selection_50: float | None
    growth_k: float | None
    linf: float | None
    t0: float | None
    weight_a: float | None
    weight_b: float | None
    max_age: int | None
    maturity_by: Literal['age', 'length'] | None
    maturity_spread: float | None
    selection_by: Literal['age', 'length'] | None
    selection_spread: float | None
    length_cv: float | None
    sigma_r: float | None
    unfished_biomass: float | None
    spawning: Literal['start', 'end'] | None
    fishing: Literal['all-year', 'mid-year'] | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    male_natural_mortality: float | None
    male_linf: float | None
    male_growth_k: float | None
    male_t0: float | None
    male_weight_a: float | None
    male_weight_b: float | None
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        steepness: float | None = None,
        maturity_50: float | None = None,
        selection_50: float | None = None,
        growth_k: float | None = None,
        linf: float | None = None,
        t0: float | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
        max_age: int | None = None,
        maturity_by: Literal['age', 'length'] | None = None,
        maturity_spread: float | None = None,
        selection_by: Literal['age', 'length'] | None = None,
        selection_spread: float | None = None,
        length_cv: float | None = None,
        sigma_r: float | None = None,
        unfished_biomass: float | None = None,
        spawning: Literal['start', 'end'] | None = None,
        fishing: Literal['all-year', 'mid-year'] | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
        male_natural_mortality: float | None = None,
        male_linf: float | None = None,
        male_growth_k: float | None = None,
        male_t0: float | None = None,
        male_weight_a: float | None = None,
        male_weight_b: float | None = None,
    ) -> None: ...

class ReferencePointExplorer(_ReferencePointExplorer):
    """Equilibrium curves and reference points, live. Keywords override the stock's agreed settings. See `refpoints`."""
    result: RefpointsResult
    limit_depletion: float
    break_depletion: float
    target_depletion: float
    steepness: float | None
    maturity_50: float | None
    selection_50: float | None
    growth_k: float | None
    linf: float | None
    t0: float | None
    weight_a: float | None
    weight_b: float | None
    max_age: int | None
    maturity_by: Literal['age', 'length'] | None
    maturity_spread: float | None
    selection_by: Literal['age', 'length'] | None
    selection_spread: float | None
    length_cv: float | None
    sigma_r: float | None
    unfished_biomass: float | None
    spawning: Literal['start', 'end'] | None
    fishing: Literal['all-year', 'mid-year'] | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    male_natural_mortality: float | None
    male_linf: float | None
    male_growth_k: float | None
    male_t0: float | None
    male_weight_a: float | None
    male_weight_b: float | None
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        limit_depletion: float = 0.2,
        break_depletion: float = 0.4,
        target_depletion: float = 0.48,
        steepness: float | None = None,
        maturity_50: float | None = None,
        selection_50: float | None = None,
        growth_k: float | None = None,
        linf: float | None = None,
        t0: float | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
        max_age: int | None = None,
        maturity_by: Literal['age', 'length'] | None = None,
        maturity_spread: float | None = None,
        selection_by: Literal['age', 'length'] | None = None,
        selection_spread: float | None = None,
        length_cv: float | None = None,
        sigma_r: float | None = None,
        unfished_biomass: float | None = None,
        spawning: Literal['start', 'end'] | None = None,
        fishing: Literal['all-year', 'mid-year'] | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
        male_natural_mortality: float | None = None,
        male_linf: float | None = None,
        male_growth_k: float | None = None,
        male_t0: float | None = None,
        male_weight_a: float | None = None,
        male_weight_b: float | None = None,
    ) -> None: ...

class Tier1Explorer(_Tier1Explorer):
    """The Tier 1 rule, for a Stock Synthesis report or stated figures. Keywords override agreed settings. See `tier1`."""
    result: Tier1Result | SynthesisResult
    depletion: float | None
    biomass: float | None
    advice_year: int | None
    fleet_years: int
    interval_level: float
    rule: Literal['20:40:48', '20:40:40', '20:35:48']
    ramp: tuple[float, float] | list[float] | str | None
    target_depletion: float | None
    discount: float
    steepness: float | None
    maturity_50: float | None
    selection_50: float | None
    growth_k: float | None
    linf: float | None
    t0: float | None
    weight_a: float | None
    weight_b: float | None
    max_age: int | None
    maturity_by: Literal['age', 'length'] | None
    maturity_spread: float | None
    selection_by: Literal['age', 'length'] | None
    selection_spread: float | None
    length_cv: float | None
    sigma_r: float | None
    unfished_biomass: float | None
    spawning: Literal['start', 'end'] | None
    fishing: Literal['all-year', 'mid-year'] | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    male_natural_mortality: float | None
    male_linf: float | None
    male_growth_k: float | None
    male_t0: float | None
    male_weight_a: float | None
    male_weight_b: float | None
    current_tac: float | None
    waive_discount: bool
    discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None
    expected_discards: float | None
    expected_state_catch: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    cpue_after: float | None
    cpue_before: float | None
    post_assessment_response: float | None
    post_assessment_limit: float
    post_assessment_direction: Literal['both', 'up', 'down']
    small_change: float
    large_change: float
    weights: Sequence[float] | str
    discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fill_years: tuple[int, int] | list[int] | str
    refill: bool
    ignore_discards: bool
    high_proportion: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        depletion: float | None = None,
        biomass: float | None = None,
        advice_year: int | None = None,
        fleet_years: int = 1,
        interval_level: float = 0.9,
        rule: Literal['20:40:48', '20:40:40', '20:35:48'] = '20:40:48',
        ramp: tuple[float, float] | list[float] | str | None = None,
        target_depletion: float | None = None,
        discount: float = 0.0,
        steepness: float | None = None,
        maturity_50: float | None = None,
        selection_50: float | None = None,
        growth_k: float | None = None,
        linf: float | None = None,
        t0: float | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
        max_age: int | None = None,
        maturity_by: Literal['age', 'length'] | None = None,
        maturity_spread: float | None = None,
        selection_by: Literal['age', 'length'] | None = None,
        selection_spread: float | None = None,
        length_cv: float | None = None,
        sigma_r: float | None = None,
        unfished_biomass: float | None = None,
        spawning: Literal['start', 'end'] | None = None,
        fishing: Literal['all-year', 'mid-year'] | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
        male_natural_mortality: float | None = None,
        male_linf: float | None = None,
        male_growth_k: float | None = None,
        male_t0: float | None = None,
        male_weight_a: float | None = None,
        male_weight_b: float | None = None,
        current_tac: float | None = None,
        waive_discount: bool = False,
        discount_preset: Literal['wayte-tier-1', 'wayte-tier-2', 'wayte-tier-3', 'wayte-tier-4'] | None = None,
        expected_discards: float | None = None,
        expected_state_catch: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        cpue_after: float | None = None,
        cpue_before: float | None = None,
        post_assessment_response: float | None = None,
        post_assessment_limit: float = 0.25,
        post_assessment_direction: Literal['both', 'up', 'down'] = 'both',
        small_change: float = 0.1,
        large_change: float = 0.5,
        weights: Sequence[float] | str = (8.0, 4.0, 2.0, 1.0),
        discard_values: Mapping[int, float] | Sequence[tuple[int, float]] | str = (),
        fill_years: tuple[int, int] | list[int] | str = (1998, 2006),
        refill: bool = False,
        ignore_discards: bool = False,
        high_proportion: float = 0.5,
    ) -> None: ...

class StochasticMsyExplorer(_StochasticMsyExplorer):
    """The maximum constant yield and its risk, live. Keywords override the stock's agreed settings. See `stochastic_msy`."""
    result: StochasticMsyResult
    allocation: Sequence[float] | str
    sigma_r: float
    risk: float
    limit_depletion: float
    spr: float
    rate_ages: tuple[int, int] | list[int] | str
    current_harvest_rate: float | None
    years: int
    runs: int
    grid: str | os.PathLike[str] | pd.DataFrame | None
    seed: int
    steepness: float
    unfished_biomass: float
    max_age: int
    mortality_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str
    weight_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str
    maturity_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str
    fecundity_power: float
    fleets: str
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        allocation: Sequence[float] | str = (40.0, 50.0, 10.0),
        sigma_r: float = 0.6,
        risk: float = 0.3,
        limit_depletion: float = 0.2,
        spr: float = 0.35,
        rate_ages: tuple[int, int] | list[int] | str = (2, 15),
        current_harvest_rate: float | None = None,
        years: int = 500,
        runs: int = 1000,
        grid: str | os.PathLike[str] | pd.DataFrame | None = None,
        seed: int = 1,
        steepness: float = 0.7,
        unfished_biomass: float = 1000000.0,
        max_age: int = 30,
        mortality_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str = ((0, 0.45), (4, 0.15), (10, 0.085), (25, 0.085), (30, 0.43)),
        weight_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str = ((0, 0.5), (1, 3.0), (2, 10.0), (4, 27.0), (8, 66.0), (12, 93.0), (20, 118.0), (30, 126.0)),
        maturity_at_age: Mapping[int, float] | Sequence[tuple[int, float]] | str = ((9, 0.0), (10, 1.0)),
        fecundity_power: float = 1.0,
        fleets: str = 'Surface, 1, 1=0 2=0.6 3=1 4=0.6 6=0; Longline, 2, 2=0 4=0.7 7=1 12=0.7 20=0.4; Spawning ground, 1, 8=0 14=1',
    ) -> None: ...

class StrategyExplorer(_StrategyExplorer):
    """Harvest strategies compared on a simulated stock, live. Keywords override the stock's agreed settings. See `mse`."""
    result: MseResult
    strategy: Sequence[str] | str
    years: int
    simulations: int
    seed: int
    interval_level: float
    risk_limit: float
    risk_level: float
    tune: str | None
    tune_range: tuple[float, float] | list[float] | str | None
    objective: Literal['catch', 'target']
    robustness: bool
    target_depletion: float | None
    discount: float | None
    recent_years: int | None
    response: float | None
    small_change: float | None
    large_change: float | None
    post_assessment: Literal['rule-1', 'rule-2'] | None
    assessment_interval: int
    buffer_rate: float
    buffer_floor: float
    start_depletion: float | None
    start_tac: float | None
    start_from: Literal['fitted', 'history', 'steady'] | None
    catch_years: tuple[int, int] | list[int] | str | None
    mortality_cv: float
    steepness_sd: float
    lead_in_catch: float | None
    lead_in_years: int
    reference_years: tuple[int, int] | list[int] | str | None
    reference_depletion: float | None
    assumed_mortality: float | None
    assumed_steepness: float | None
    biomass_bias: float
    assessment_sd: float
    assessment_memory: float
    cpue_cv: float | None
    cpue_memory: float | None
    unreported: float
    data_lag: int | None
    creep: float
    cpue_power: float
    catchability_sd: float
    catchability_memory: float
    shortfall: float
    shortfall_sd: float
    shortfall_years: int | None
    shortfall_every: int
    sample_size: int
    ageing_cv: float
    survey_cv: float
    surveys: str | os.PathLike[str] | pd.DataFrame | None
    habitat: Sequence[float] | str
    mixing: float
    moving_ages: tuple[int, int] | list[int] | str | None
    movement_table: str | os.PathLike[str] | pd.DataFrame | None
    fleets: str | os.PathLike[str] | pd.DataFrame | None
    selectivity_table: str | os.PathLike[str] | pd.DataFrame | None
    retention_table: str | os.PathLike[str] | pd.DataFrame | None
    fleet_catches: str | os.PathLike[str] | pd.DataFrame | None
    fit_allocation: bool
    productivity: float
    retained: float
    retention_50: float
    retention_spread: float
    follow: float
    follow_power: float
    regional_correlation: float
    correlation_table: str | os.PathLike[str] | pd.DataFrame | None
    recruitment_memory: float | None
    recruitment_change: float
    episode_chance: float
    episode_sigma: float
    mortality_table: str | os.PathLike[str] | pd.DataFrame | None
    growth_table: str | os.PathLike[str] | pd.DataFrame | None
    growth_sd: float
    old_length_cv: float | None
    selectivity_sd: float
    movement_sd: float
    smoothness: float
    allocation_sd: float
    steepness: float | None
    maturity_50: float | None
    selection_50: float | None
    growth_k: float | None
    linf: float | None
    t0: float | None
    weight_a: float | None
    weight_b: float | None
    max_age: int | None
    maturity_by: Literal['age', 'length'] | None
    maturity_spread: float | None
    selection_by: Literal['age', 'length'] | None
    selection_spread: float | None
    length_cv: float | None
    sigma_r: float | None
    unfished_biomass: float | None
    spawning: Literal['start', 'end'] | None
    fishing: Literal['all-year', 'mid-year'] | None
    species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None
    natural_mortality: float | None
    male_natural_mortality: float | None
    male_linf: float | None
    male_growth_k: float | None
    male_t0: float | None
    male_weight_a: float | None
    male_weight_b: float | None
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        rules: Mapping[str, Rule] | None = None,
        strategy: Sequence[str] | str = ('tier1', 'tier4', 'gradient'),
        years: int = 35,
        simulations: int = 1000,
        seed: int = 1,
        interval_level: float = 0.9,
        risk_limit: float = 0.2,
        risk_level: float = 0.1,
        tune: str | None = None,
        tune_range: tuple[float, float] | list[float] | str | None = None,
        objective: Literal['catch', 'target'] = 'catch',
        robustness: bool = False,
        target_depletion: float | None = None,
        discount: float | None = None,
        recent_years: int | None = None,
        response: float | None = None,
        small_change: float | None = None,
        large_change: float | None = None,
        post_assessment: Literal['rule-1', 'rule-2'] | None = None,
        assessment_interval: int = 1,
        buffer_rate: float = 0.0,
        buffer_floor: float = 0.5,
        start_depletion: float | None = None,
        start_tac: float | None = None,
        start_from: Literal['fitted', 'history', 'steady'] | None = None,
        catch_years: tuple[int, int] | list[int] | str | None = None,
        mortality_cv: float = 0.2,
        steepness_sd: float = 0.1,
        lead_in_catch: float | None = None,
        lead_in_years: int = 35,
        reference_years: tuple[int, int] | list[int] | str | None = None,
        reference_depletion: float | None = None,
        assumed_mortality: float | None = None,
        assumed_steepness: float | None = None,
        biomass_bias: float = 1.0,
        assessment_sd: float = 0.2,
        assessment_memory: float = 0.5,
        cpue_cv: float | None = None,
        cpue_memory: float | None = None,
        unreported: float = 0.0,
        data_lag: int | None = None,
        creep: float = 0.0,
        cpue_power: float = 1.0,
        catchability_sd: float = 0.0,
        catchability_memory: float = 0.8,
        shortfall: float = 0.0,
        shortfall_sd: float = 0.0,
        shortfall_years: int | None = None,
        shortfall_every: int = 1,
        sample_size: int = 500,
        ageing_cv: float = 0.0,
        survey_cv: float = 0.2,
        surveys: str | os.PathLike[str] | pd.DataFrame | None = None,
        habitat: Sequence[float] | str = (1.0,),
        mixing: float = 0.2,
        moving_ages: tuple[int, int] | list[int] | str | None = None,
        movement_table: str | os.PathLike[str] | pd.DataFrame | None = None,
        fleets: str | os.PathLike[str] | pd.DataFrame | None = None,
        selectivity_table: str | os.PathLike[str] | pd.DataFrame | None = None,
        retention_table: str | os.PathLike[str] | pd.DataFrame | None = None,
        fleet_catches: str | os.PathLike[str] | pd.DataFrame | None = None,
        fit_allocation: bool = False,
        productivity: float = 1.0,
        retained: float = 1.0,
        retention_50: float = 0.0,
        retention_spread: float = 1.0,
        follow: float = 0.0,
        follow_power: float = 1.0,
        regional_correlation: float = 0.0,
        correlation_table: str | os.PathLike[str] | pd.DataFrame | None = None,
        recruitment_memory: float | None = None,
        recruitment_change: float = 0.0,
        episode_chance: float = 0.0,
        episode_sigma: float = 1.0,
        mortality_table: str | os.PathLike[str] | pd.DataFrame | None = None,
        growth_table: str | os.PathLike[str] | pd.DataFrame | None = None,
        growth_sd: float = 0.0,
        old_length_cv: float | None = None,
        selectivity_sd: float = 0.0,
        movement_sd: float = 0.0,
        smoothness: float = 0.9,
        allocation_sd: float = 0.0,
        steepness: float | None = None,
        maturity_50: float | None = None,
        selection_50: float | None = None,
        growth_k: float | None = None,
        linf: float | None = None,
        t0: float | None = None,
        weight_a: float | None = None,
        weight_b: float | None = None,
        max_age: int | None = None,
        maturity_by: Literal['age', 'length'] | None = None,
        maturity_spread: float | None = None,
        selection_by: Literal['age', 'length'] | None = None,
        selection_spread: float | None = None,
        length_cv: float | None = None,
        sigma_r: float | None = None,
        unfished_biomass: float | None = None,
        spawning: Literal['start', 'end'] | None = None,
        fishing: Literal['all-year', 'mid-year'] | None = None,
        species: Literal['flathead', 'whiting', 'roughy', 'flathead-2013', 'blue-eye'] | None = None,
        natural_mortality: float | None = None,
        male_natural_mortality: float | None = None,
        male_linf: float | None = None,
        male_growth_k: float | None = None,
        male_t0: float | None = None,
        male_weight_a: float | None = None,
        male_weight_b: float | None = None,
    ) -> None: ...

class FisheryGame(_FisheryGame):
    """Manage a simulated fishery year by year. `fish(tac)` takes a turn, as its button does. See `manage`."""
    result: GameResult
    seed: int
    years: int
    tacs: Sequence[float] | str | None
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        seed: int = 1,
        years: int = 15,
        tacs: Sequence[float] | str | None = None,
    ) -> None: ...

class MixedFisheryExplorer(_MixedFisheryExplorer):
    """Stocks caught together by shared fleets, live. The fishery's rows can name any stock in its menu. See `mixed`."""
    result: MixedResult
    fishery: str | os.PathLike[str] | pd.DataFrame | None
    fish_on: float
    discard_mortality: float
    max_effort: float | None
    years: int
    simulations: int
    seed: int
    risk_limit: float
    risk_level: float
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        fishery: str | os.PathLike[str] | pd.DataFrame | None = None,
        fish_on: float = 0.0,
        discard_mortality: float = 1.0,
        max_effort: float | None = None,
        years: int = 35,
        simulations: int = 1000,
        seed: int = 1,
        risk_limit: float = 0.2,
        risk_level: float = 0.1,
    ) -> None: ...

class MeyLookup(_MeyLookup):
    """A proxy target for maximum economic yield, live. Keywords override the stock's agreed settings. See `mey`."""
    result: MeyResult
    cost_share_from: Literal['vessel-tree', 'cost-models', 'given'] | None
    cost_share: float | None
    growth_rate: float | None
    msy_depletion: float
    policy_depletion: float
    gear: Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None
    length: float | None
    price: float | None
    days: float | None
    catch: float | None
    revenue: float | None
    age: float | None
    management: Literal['quota', 'effort']
    freezer: bool
    day_trips: bool
    owner_operator: bool
    export: bool
    net_price: bool
    refit_year: bool
    crew_model: Literal['all', 'commonwealth', 'south-australia']
    depreciation: float
    discount_rate: float
    dollar_year: int | None
    price_index: float | None
    fuel_index: float | None
    growth_draws: tuple[float, float] | list[float] | str
    catchability_draws: tuple[float, float] | list[float] | str
    capacity_draws: tuple[float, float] | list[float] | str
    cost_draws: tuple[float, float] | list[float] | str
    price_draws: tuple[float, float] | list[float] | str
    refit: bool
    leaves: int
    draws: int
    seed: int
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        cost_share_from: Literal['vessel-tree', 'cost-models', 'given'] | None = None,
        cost_share: float | None = None,
        growth_rate: float | None = None,
        msy_depletion: float = 0.4,
        policy_depletion: float = 0.48,
        gear: Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None = None,
        length: float | None = None,
        price: float | None = None,
        days: float | None = None,
        catch: float | None = None,
        revenue: float | None = None,
        age: float | None = None,
        management: Literal['quota', 'effort'] = 'quota',
        freezer: bool = False,
        day_trips: bool = False,
        owner_operator: bool = False,
        export: bool = False,
        net_price: bool = False,
        refit_year: bool = False,
        crew_model: Literal['all', 'commonwealth', 'south-australia'] = 'all',
        depreciation: float = 0.023,
        discount_rate: float = 0.05,
        dollar_year: int | None = None,
        price_index: float | None = None,
        fuel_index: float | None = None,
        growth_draws: tuple[float, float] | list[float] | str = (1.4, 0.4),
        catchability_draws: tuple[float, float] | list[float] | str = (0.004, 0.001),
        capacity_draws: tuple[float, float] | list[float] | str = (1000.0, 400.0),
        cost_draws: tuple[float, float] | list[float] | str = (15.0, 6.0),
        price_draws: tuple[float, float] | list[float] | str = (10.0, 4.0),
        refit: bool = False,
        leaves: int = 7,
        draws: int = 10000,
        seed: int = 1,
    ) -> None: ...

class CostEstimator(_CostEstimator):
    """A vessel's yearly costs, live. Keywords are settings, and override the stock's agreed ones. See `costs`."""
    result: CostsResult
    gear: Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None
    length: float | None
    price: float | None
    days: float | None
    catch: float | None
    revenue: float | None
    age: float | None
    management: Literal['quota', 'effort']
    freezer: bool
    day_trips: bool
    owner_operator: bool
    export: bool
    net_price: bool
    refit_year: bool
    crew_model: Literal['all', 'commonwealth', 'south-australia']
    depreciation: float
    discount_rate: float
    dollar_year: int | None
    price_index: float | None
    fuel_index: float | None
    def __init__(
        self,
        stock: Source | StockPicker | None = None,
        *,
        gear: Literal['fish-trawl', 'roughy-trawl', 'tropical-prawn-trawl', 'temperate-prawn-trawl', 'danish-seine', 'purse-seine', 'gillnet', 'dropline', 'pots', 'mixed-gear', 'demersal-longline', 'pelagic-longline', 'automatic-longline', 'dive', 'squid-jig'] | None = None,
        length: float | None = None,
        price: float | None = None,
        days: float | None = None,
        catch: float | None = None,
        revenue: float | None = None,
        age: float | None = None,
        management: Literal['quota', 'effort'] = 'quota',
        freezer: bool = False,
        day_trips: bool = False,
        owner_operator: bool = False,
        export: bool = False,
        net_price: bool = False,
        refit_year: bool = False,
        crew_model: Literal['all', 'commonwealth', 'south-australia'] = 'all',
        depreciation: float = 0.023,
        discount_rate: float = 0.05,
        dollar_year: int | None = None,
        price_index: float | None = None,
        fuel_index: float | None = None,
    ) -> None: ...
