"""The settings of the cost models and of the economic target."""

from typing import Any, Literal

from pydantic import ConfigDict, field_validator

from sessf_widgets import homes
from sessf_widgets.errors import InputError
from sessf_widgets.methods.economics.gears import GearName, gear_named
from sessf_widgets.settings import ASSUMED, FRACTION, Settings, Tables, random_seed, setting
from sessf_widgets.spellings import FIRST_YEAR, LARGEST, LAST_YEAR, MeanAndSd

MAX_DRAWS = 1_000_000


class DollarSettings(Settings):
    model_config = ConfigDict(title="Dollars")
    home = homes.VESSEL

    dollar_year: int | None = setting(
        None,
        "Year of the dollars",
        "The report has indices for 1998–2010. If not set, 2010.",
        ge=FIRST_YEAR,
        le=LAST_YEAR,
    )
    price_index: float | None = setting(
        None, "Price index", "Prices in that year as a multiple of 2010's. Any later year needs it.", ge=0.01
    )
    fuel_index: float | None = setting(
        None, "Fuel price index", "The same for fuel, if it has moved differently.", ge=0.01
    )

    @field_validator("price_index", "fuel_index")
    @classmethod
    def _is_a_multiple(cls, index: float | None) -> float | None:
        if index and index > 20:
            raise ValueError(
                f"it is a multiple, with 2010 as 1. For {index:g}% of 2010's prices, write {index / 100:g}"
            )
        return index


class CostSettings(DollarSettings):
    model_config = ConfigDict(title="Vessel")
    home = homes.VESSEL
    table = "costs"
    alternatives = ("catch", "revenue")

    gear: GearName | None = setting(None, "Gear", "The main fishing method.", unset=ASSUMED)
    length: float | None = setting(
        None, "Length (m)", "Of a typical vessel.", slider=(3, 46, 0.5), unset=ASSUMED, ge=1, le=200
    )
    price: float | None = setting(
        None,
        "Price ($/kg)",
        "The mean at first sale.",
        slider=(0.5, 50, 0.1),
        unset=ASSUMED,
        ge=0.01,
        le=10_000,
    )
    days: float | None = setting(
        None, "Days fished", "By one vessel in a year.", slider=(5, 365, 1), unset=ASSUMED, gt=0, le=366
    )
    catch: float | None = setting(
        None, "Catch", "One vessel's yearly landings, of all species.", unit="t", ge=1e-3, le=1e6
    )
    revenue: float | None = setting(
        None, "Revenue ($)", "One vessel's in a year, in place of its catch.", ge=1, le=LARGEST
    )
    age: float | None = setting(
        None, "Age (years)", "Of the hull.", slider=(0, 67, 1), unset=ASSUMED, ge=0, le=150
    )
    management: Literal["quota", "effort"] = setting(
        "quota", "Managed by", "Tradable catch quota, or limits on effort."
    )
    freezer: bool = setting(False, "Freezer", "The catch is frozen at sea.")
    day_trips: bool = setting(False, "Day trips", "The vessel comes home each night.")
    owner_operator: bool = setting(False, "Owner is the skipper", "Their unpaid work still counts as a cost.")
    export: bool = setting(False, "Exported", "The catch is mainly sold overseas.")
    net_price: bool = setting(False, "Price is net of freight", "The buyer pays for freight and marketing.")
    refit_year: bool = setting(False, "Year of a refit", "Adds a major refit or loss of gear to the repairs.")
    crew_model: Literal["all", "commonwealth", "south-australia"] = setting(
        "all",
        "Crew share from",
        "The fleets that it was fitted to.",
        names={"all": "All fleets", "south-australia": "South Australia"},
    )
    depreciation: float = setting(
        0.023,
        "Depreciation",
        "The yearly loss in the vessel's value.",
        unit=FRACTION,
        slider=(0, 0.1, 0.001),
        ge=0,
        lt=1,
    )
    discount_rate: float = setting(
        0.05,
        "Discount rate",
        "The yearly return that money earns elsewhere.",
        unit=FRACTION,
        slider=(0, 0.2, 0.005),
        ge=0,
        lt=1,
    )

    def unused(self) -> dict[str, str]:
        of_sales = ("price", "export", "net_price", "crew_model")
        return self.unless(self.catch or self.revenue, "there is a `catch` or a `revenue`", *of_sales)

    @field_validator("gear", mode="before")
    @classmethod
    def _gear_by_any_name(cls, gear: Any) -> Any:
        return gear_named(gear) if isinstance(gear, str) else gear


def _spread(mean: float, sd: float, label: str) -> Any:
    return setting((mean, sd), label, "Its mean and standard deviation among the simulated fisheries.")


class DrawSettings(Settings):
    """Table 5-7."""

    model_config = ConfigDict(title="Simulated fisheries")

    growth_draws: MeanAndSd = _spread(1.4, 0.4, "Growth rates, r")
    catchability_draws: MeanAndSd = _spread(0.004, 0.001, "Catchabilities, q")
    capacity_draws: MeanAndSd = _spread(1000.0, 400.0, "Capacities, K")
    cost_draws: MeanAndSd = _spread(15.0, 6.0, "Costs of effort, c")
    price_draws: MeanAndSd = _spread(10.0, 4.0, "Prices, p")
    refit: bool = setting(
        False, "Refit the tree", "Let the draws choose its splits, in place of the report's."
    )
    leaves: int = setting(7, "Leaves", "How many the refitted tree has.", slider=(2, 12, 1), ge=2, le=20)
    draws: int = setting(10_000, "Draws", "How many fisheries are simulated.", ge=500, le=MAX_DRAWS)
    seed: int = random_seed("The same seed gives the same fisheries.")


class MeySettings(CostSettings, DrawSettings):
    model_config = ConfigDict(title="Economic target")
    table = "mey"

    cost_share_from: Literal["vessel-tree", "cost-models", "given"] | None = setting(
        None,
        "Cost share from",
        "That is, cost ÷ revenue at MSY. By default a given value, or else the vessel tree.",
    )
    cost_share: float | None = setting(
        None, "Cost share", "Cost ÷ revenue, when fishing at MSY.", unit=FRACTION, slider=(0, 1.5, 0.01), ge=0
    )
    growth_rate: float | None = setting(
        None,
        "Growth rate, r",
        "For the exact formula.",
        slider=(0.05, 2.5, 0.05),
        unset=ASSUMED,
        ge=0.001,
        le=20,
    )
    msy_depletion: float = setting(
        0.40,
        "Biomass at MSY",
        "As a share of unfished. The 2007 harvest policy took 0.40.",
        unit=FRACTION,
        slider=(0.3, 0.5, 0.01),
        ge=0.1,
        le=0.5,
    )
    policy_depletion: float = setting(
        0.48,
        "Policy's target",
        "The default to compare with.",
        unit=FRACTION,
        slider=(0.3, 0.7, 0.01),
        ge=0.01,
        le=1,
    )

    @classmethod
    def implied(cls, tables: Tables) -> dict[str, Any]:
        holder = homes.POLICY.holder(tables, "target_depletion")
        return {"policy_depletion": tables[holder]["target_depletion"]} if holder else {}

    @property
    def source(self) -> str:
        return self.cost_share_from or ("vessel-tree" if self.cost_share is None else "given")

    def unused(self) -> dict[str, str]:
        reason = "for a cost share from this source. To change that, set `cost_share_from`"
        return dict.fromkeys(sorted(self.idle()), reason) | self.unless(self.refit, "`refit` is on", "leaves")

    def idle(self) -> set[str]:
        of_vessel = set(CostSettings.specs()) - {"discount_rate"}
        idle = {
            "given": of_vessel,
            "vessel-tree": {"cost_share"}
            | of_vessel - {"gear", "length", "price", "management", "dollar_year", "price_index"},
            "cost-models": {"cost_share"},
        }[self.source]
        return idle if self.refit else idle | {"leaves"}

    @field_validator("gear", mode="before")
    @classmethod
    def _any_longline_or_prawn_trawl(cls, gear: Any) -> Any:
        """The vessel tree does not tell their kinds apart, so it need not be asked which."""
        loose = {"longline": "demersal-longline", "prawntrawl": "tropical-prawn-trawl"}
        return loose.get("".join(filter(str.isalpha, str(gear).lower())), gear)

    @field_validator("cost_share")
    @classmethod
    def _can_pay(cls, share: float | None) -> float | None:
        if share and share >= 2:
            raise InputError(
                f"`cost_share` cannot be {share:g}: from 2 upwards no amount of fishing makes a profit, so "
                f"there is no economic target. It is a fraction: for {share:g}%, write {share / 100:g}.",
                setting="cost_share",
            )
        return share
