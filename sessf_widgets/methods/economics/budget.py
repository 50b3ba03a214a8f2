"""A vessel's year of costs and revenue, item by item."""

from dataclasses import dataclass
from typing import NamedTuple

from sessf_widgets.methods.economics import cost_models as models
from sessf_widgets.methods.economics.gears import in_words
from sessf_widgets.methods.economics.vessel import Vessel

CREW_SHARES = (0.0, 0.5)
"""The report fitted no share beyond these."""


class Item(NamedTuple):
    label: str
    dollars: float | None
    """None if it needs a revenue that was not given."""
    r_squared: float
    """The share of the variation among vessels that its model explains."""
    table: str


@dataclass(frozen=True)
class Budget:
    items: dict[str, Item]
    capital_value: float
    revenue: float | None
    assumed: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def total(self) -> float:
        return sum(item.dollars or 0 for item in self.items.values())


def budget_of(vessel: Vessel) -> Budget:
    """The vessel's yearly costs in dollars, and its revenue if its catch is known."""
    settings, inflation = vessel.settings, vessel.dollars.inflation
    used = ("gear", "length", "days", "age", *["price"] * bool(vessel.catch))
    warnings = vessel.warnings(*used, "catch")
    revenue = freight = crew = owner = None
    if vessel.catch:
        price, kilograms = vessel.price / inflation, 1000 * vessel.catch
        revenue = price * kilograms
        freight = 0.0 if settings.net_price else kilograms * models.freight_per_kilogram(vessel, price)
        net_returns = max(0.0, revenue - freight)
        share = models.crew_share(vessel, net_returns)
        if not CREW_SHARES[0] <= share <= CREW_SHARES[1]:
            share = min(max(share, CREW_SHARES[0]), CREW_SHARES[1])
            warnings.append(
                "This revenue is outside the range that the crew model was fitted on, so the crew's share "
                f"is held at {share:.0%}. Try another `crew_model`."
            )
        crew, owner = share * net_returns, models.owner_share(vessel) * net_returns
    if (repairs := models.repairs(vessel)) < 0:
        warnings.append(
            "The repairs model falls below zero at so many days, so repairs are taken as nothing."
        )
    if settings.freezer != (vessel.gear in models.FREEZER_GEARS):
        warnings.append(
            f"The report's data can hardly tell the cost of {in_words(vessel.gear)} "
            f"{'with' if settings.freezer else 'without'} a freezer, so the fixed costs and the vessel's "
            "value are unsure. Check `freezer`."
        )

    value, crew_model = models.capital_value(vessel), models.CREW[settings.crew_model]
    items = {
        "fuel": Item("Fuel", models.fuel(vessel), 0.790, "6-1"),
        "crew": Item("Crew", crew, crew_model.r_squared, crew_model.table),
        "owner_labour": Item("Owner's labour", owner, crew_model.r_squared, crew_model.table),
        "freight": Item("Freight", freight, 0.277, "6-5"),
        "other_variable": Item("Bait, ice and food", models.other_variable(vessel), 0.565, "6-6"),
        "repairs": Item("Repairs", max(0.0, repairs), 0.697, "6-7"),
        "fixed": Item("Fixed costs", models.fixed(vessel), 0.614, "6-8"),
        "depreciation": Item("Depreciation", settings.depreciation * value, 0.749, "6-9"),
        "capital_return": Item("Return on capital", settings.discount_rate * value, 0.749, "6-9"),
    }
    inflated = {
        name: item._replace(dollars=item.dollars and inflation * item.dollars) for name, item in items.items()
    }
    return Budget(
        inflated, inflation * value, revenue and inflation * revenue, vessel.assumed(*used), tuple(warnings)
    )
