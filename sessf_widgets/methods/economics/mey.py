"""A proxy target for maximum economic yield (MEY), from a cost share or from the vessel that implies one."""

from dataclasses import dataclass
from typing import Any

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import Advice, advise
from sessf_widgets.methods.catch_rates import tier4
from sessf_widgets.methods.common.checks import Standing
from sessf_widgets.methods.common.result import RBC_STANDING, Result, output
from sessf_widgets.methods.economics import bioeconomic, ratio_tree, tier4_effect, vessel_tree
from sessf_widgets.methods.economics.budget import Budget, budget_of
from sessf_widgets.methods.economics.fisheries import Fisheries, fisheries_of
from sessf_widgets.methods.economics.ratio_tree import Leaf, Split
from sessf_widgets.methods.economics.settings import MeySettings
from sessf_widgets.methods.economics.tier4_effect import Case
from sessf_widgets.methods.economics.vessel import Vessel, vessel_of
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import opening


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class MeyResult(Result):
    method = "mey"
    reads_data = False

    settings: MeySettings
    vessel: Vessel | None
    origin: vessel_tree.Lookup | Budget | None
    """Where the cost share came from, unless it was given."""
    fisheries: Fisheries
    tree: Split | Leaf
    leaf: Leaf | None
    advice: tier4.Tier4Result | None
    effects: dict[str, Case] | InputError
    """On the stock's Tier 4 advice, or why there are none."""

    cost_share: float = output(
        "Cost share", "ratio", "Economic cost ÷ revenue, when fishing at the maximum sustainable yield (MSY)."
    )
    cost_share_from: str = output(
        "Cost share from", "name", "A given value, the vessel tree or the cost models."
    )
    biomass_ratio: float | None = output(
        "Biomass ratio", "ratio", "B_MEY/B_MSY from the tree: the mean of its leaf's fisheries."
    )
    effort_ratio: float | None = output(
        "Effort ratio", "ratio", "E_MEY/E_MSY from the tree, which is also F_MEY/F_MSY."
    )
    exact_biomass_ratio: float = output(
        "Exact biomass ratio",
        "ratio",
        "B_MEY/B_MSY by formula, at this cost share, discount rate and growth rate.",
    )
    exact_effort_ratio: float = output("Exact effort ratio", "ratio", "E_MEY/E_MSY by the same formula.")
    static_biomass_ratio: float = output(
        "Undiscounted biomass ratio", "ratio", "B_MEY/B_MSY with no discounting."
    )
    static_effort_ratio: float = output(
        "Undiscounted effort ratio", "ratio", "E_MEY/E_MSY with no discounting."
    )
    growth_rate: float = output(
        "Growth rate, r", "a year", "As given, or else the simulated fisheries' mean."
    )
    target_depletion: float = output(
        "Target biomass",
        "share of unfished",
        "The tree's ratio, or failing that the exact one, times the biomass at MSY.",
    )
    retained: int = output(
        "Fisheries kept", "count", "The simulated fisheries with no negative value and a profit at MSY."
    )
    rbc: float | None = output(
        "RBC at this target", "t", "The stock's Tier 4 advice, if its reference years were at the old target."
    )
    rbc_standing: Standing | None = output(*RBC_STANDING)
    assumed: tuple[str, ...] = output("Assumed", "settings", "Inputs to the cost share that were not given.")

    def in_force(self, setting: str) -> Any:
        return getattr(self.vessel, setting, None) or super().in_force(setting)

    def retargeted(self) -> tuple[Advice, Result]:
        """The stock's advice, and its method's result at this target."""
        assert self.stock
        now = advise(self.stock)
        if "target_depletion" not in now.settings.specs().keys() - now.settings.unused().keys():
            raise InputError(
                f"{opening(now.figure.title)} gives this stock's advice, and has no target biomass to move."
            )
        return now, catalogue.METHODS[now.method].run(self.stock, target_depletion=self.target_depletion)


def _cost_share(settings: MeySettings) -> tuple[float, Vessel | None, vessel_tree.Lookup | Budget | None]:
    if settings.source == "given":
        if settings.cost_share is None:
            raise InputError("There is no cost share to use. Set `cost_share`.", setting="cost_share")
        return settings.cost_share, None, None
    vessel = vessel_of(settings)
    if settings.source == "vessel-tree":
        lookup = vessel_tree.look_up(vessel)
        return lookup.cost_share, vessel, lookup
    budget = budget_of(vessel)
    if not budget.revenue:
        raise InputError(
            "The cost models need a revenue to give a cost share. Set `catch` or `revenue`.", setting="catch"
        )
    if (share := budget.total / budget.revenue) >= bioeconomic.NEVER_PAYS:
        raise InputError(
            f"Costs come to {share:,.1f} times the revenue. From twice upwards no amount of fishing makes a "
            "profit, so there is no economic target. Check `catch`, `price` and `days`.",
            setting="catch",
        )
    return share, vessel, budget


def compute(stock: Stock | None, settings: MeySettings) -> MeyResult:
    """A proxy target for maximum economic yield (MEY), and with a stock its effect on Tier 4 advice.

    Without discounting, B_MEY / B_MSY = 1 + cost share / 2. The cost share is given, or looked up from the
    gear, the vessel's length and the price.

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
    share, vessel, origin = _cost_share(settings)
    fisheries, growth = fisheries_of(settings), settings.growth_rate or settings.growth_draws[0]
    tree = ratio_tree.grow(fisheries, settings.discount_rate, settings.leaves if settings.refit else None)
    features = share, settings.discount_rate / growth
    leaf = ratio_tree.leaf_for(tree, features) if share < 1 else None
    ratio = leaf.ratio if leaf else None
    exact, static = float(bioeconomic.biomass_ratio(*features)), float(bioeconomic.biomass_ratio(share, 0))
    target = (ratio or exact) * settings.msy_depletion

    advice = None
    try:
        if stock is None:
            raise InputError("No stock was given.")
        advice = tier4.as_agreed(stock)
        effects: dict[str, Case] | InputError = tier4_effect.effects(advice, target, settings.msy_depletion)
    except InputError as error:
        effects = error

    return MeyResult(
        stock=stock,
        settings=settings,
        warnings=(*_warnings(share, leaf, exact, settings), *(origin.warnings if origin else ())),
        vessel=vessel,
        origin=origin,
        fisheries=fisheries,
        tree=tree,
        leaf=leaf,
        advice=advice,
        effects=effects,
        cost_share=share,
        cost_share_from=settings.source,
        biomass_ratio=ratio,
        effort_ratio=ratio and bioeconomic.effort_ratio(ratio),
        exact_biomass_ratio=exact,
        exact_effort_ratio=bioeconomic.effort_ratio(exact),
        static_biomass_ratio=static,
        static_effort_ratio=bioeconomic.effort_ratio(static),
        growth_rate=growth,
        target_depletion=target,
        retained=len(fisheries.cost_share),
        rbc=None if isinstance(effects, InputError) else effects[tier4_effect.MOVED].rbc,
        rbc_standing=None if isinstance(effects, InputError) or not advice else advice.standing,
        assumptions=tuple(f"the {name}" for name in (origin.assumed if origin else ())),
        assumed=origin.assumed if origin else (),
    )


def _warnings(share: float, leaf: Leaf | None, exact: float, settings: MeySettings) -> list[str]:
    warnings = []
    if leaf is None:
        warnings.append(
            f"At a cost share of {share:.2f} the fishery makes no profit at MSY, and the tree holds no such "
            f"fishery. It would profit with effort below {bioeconomic.open_access_effort(share):.0%} of "
            "that at MSY, so the exact formula gives the target."
        )
    elif leaf.spread is None:
        warnings.append(
            f"Only {leaf.fisheries} simulated fisheries fall in this leaf, so the exact formula gives the "
            "target. Turn on `refit`, or raise `draws`."
        )
    elif settings.growth_rate and exact < leaf.spread[0] - 0.02:
        warnings.append(
            f"The exact ratio of {exact:.2f} is below the leaf's range, as discounting matters more to a "
            f"slower stock. The tree's fisheries have a mean growth rate of {settings.growth_draws[0]:g}: "
            "prefer the exact ratio, or change `growth_draws`."
        )
    if exact < 1:
        warnings.append(
            "Discounting puts the exact economic target below the biomass at MSY. That is no case for "
            "overfishing."
        )
    return warnings
