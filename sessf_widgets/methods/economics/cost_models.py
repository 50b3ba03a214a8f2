"""A vessel's yearly costs: Tables 6-1 to 6-9, in their restricted forms, at the vessel's price indices.

Fish trawl is the base of each, and a gear that a model leaves out has its costs.
"""

from math import exp, log
from typing import NamedTuple

from sessf_widgets.methods.economics.gears import GEARS
from sessf_widgets.methods.economics.vessel import Vessel


class Effects(NamedTuple):
    fuel: float = 0
    repairs: float = 0
    repairs_a_day: float = 0
    fixed: float = 0
    capital: float = 0


EFFECTS = {
    "fish-trawl": Effects(),
    "roughy-trawl": Effects(0, 4433.85, 0, -0.622, -0.129),
    "tropical-prawn-trawl": Effects(0, 7036.04, -19.07, -0.555, -0.416),
    "temperate-prawn-trawl": Effects(-0.330, 0, 0, 0.288, 0.488),
    "danish-seine": Effects(-1.182, 795.29, -22.90, -0.581, -0.216),
    "purse-seine": Effects(0, 0, 0, 0.491, 1.020),
    "gillnet": Effects(-1.482, 1319.71, -28.81, -0.394, -0.320),
    "dropline": Effects(-2.056, 397.41, -29.45, -1.365, -1.109),
    "pots": Effects(-1.200, 463.23, -21.90, -0.329, 0.302),
    "mixed-gear": Effects(-1.672, 2465.48, -37.91, -0.707, -1.174),
    "demersal-longline": Effects(-1.265, 0, 0, -0.723, -0.400),
    "pelagic-longline": Effects(-0.687, 1792.30, 0, -1.020, -0.729),
    "automatic-longline": Effects(0, 4805.28, 0, -1.078, -0.457),
    "dive": Effects(-0.706, 2627.07, 0, 0.496, 0.254),
    "squid-jig": Effects(-0.864, 2270.22, 0, -1.118, -0.653),
}
FREEZER_GEARS = ("roughy-trawl", "tropical-prawn-trawl", "pelagic-longline", "automatic-longline")
"""These and the freezer share one large standard error in each table, so the data barely tell them apart."""


class CrewModel(NamedTuple):
    constant: float
    quota: float
    owner: float
    per_dollar: float
    r_squared: float
    table: str


CREW = {
    "all": CrewModel(0.351, 0.011, -0.048, -5.63e-8, 0.126, "6-2"),
    "commonwealth": CrewModel(0.249, 0.010, -0.051, 3.02e-8, 0.061, "6-3"),
    "south-australia": CrewModel(0.306, -0.029, 0, 1.97e-9, 0.0228, "6-4"),  # every vessel was its owner's
}
MEDIAN_CREW = 3
"""Table 6-6's coefficient on crew is so small that no setting for it would move a cost by a dollar."""


def fuel(vessel: Vessel) -> float:
    """Table 6-1. Equation 2 drops days fished, but equation 1 and the table have it."""
    size = 0.931 * log(vessel.dollars.indices.fuel) + 0.932 * log(vessel.length) + 0.389 * log(vessel.days)
    return exp(7.099 + size + EFFECTS[vessel.gear].fuel + 0.547 * vessel.settings.freezer)


def crew_share(vessel: Vessel, net_returns: float) -> float:
    """Tables 6-2 to 6-4: cash paid to the crew, as a share of revenue less freight."""
    settings, model = vessel.settings, CREW[vessel.settings.crew_model]
    kind = model.quota * (settings.management == "quota") + model.owner * settings.owner_operator
    return model.constant + kind + model.per_dollar * net_returns


def owner_share(vessel: Vessel) -> float:
    """An owner's unpaid work is worth what a hired skipper adds to the crew's share."""
    return -(CREW[vessel.settings.crew_model].owner or CREW["all"].owner) * vessel.settings.owner_operator


def freight_per_kilogram(vessel: Vessel, price: float) -> float:
    """Table 6-5."""
    settings = vessel.settings
    kind = 1.142 * (settings.management == "quota") - 0.608 * settings.freezer + 2.223 * settings.export
    return exp(-2.859 + 2.120 * log(vessel.dollars.indices.marketing) + 0.758 * log(price) + kind)


def other_variable(vessel: Vessel) -> float:
    """Table 6-6: bait, ice and food."""
    settings = vessel.settings
    supplies = (
        1.638 * (not settings.day_trips)
        + 0.119 * (not settings.freezer)
        + 0.614 * GEARS[vessel.gear].uses_bait
    )
    kind = 1.208 * (vessel.gear == "pelagic-longline") - 0.216 * settings.owner_operator
    a_day = exp(2.070 + 0.133 * log(vessel.length) + 2.0e-6 * log(MEDIAN_CREW) + supplies + kind)
    return vessel.dollars.indices.general * vessel.days * a_day


def repairs(vessel: Vessel) -> float:
    """Table 6-7, which is linear and so can fall below zero. Its outlier dummy is a refit."""
    gear = EFFECTS[vessel.gear]
    a_metre = (
        609.66
        + gear.repairs
        + (28.58 + gear.repairs_a_day) * vessel.days
        + 15279.79 * vessel.settings.refit_year
    )
    return vessel.dollars.indices.maintenance * vessel.length * a_metre


def fixed(vessel: Vessel) -> float:
    """Table 6-8."""
    settings = vessel.settings
    kind = EFFECTS[vessel.gear].fixed + 1.202 * settings.freezer - 0.107 * (settings.management == "effort")
    return exp(9.702 + 0.692 * log(vessel.dollars.indices.overheads) + 0.481 * log(vessel.length) + kind)


def capital_value(vessel: Vessel) -> float:
    """Table 6-9."""
    settings = vessel.settings
    kind = EFFECTS[vessel.gear].capital + 0.750 * settings.freezer + 0.405 * (settings.management == "effort")
    size = 1.050 * log(vessel.dollars.indices.capital) + 1.325 * log(vessel.length) - 0.023 * vessel.age
    return exp(9.584 + size + kind)
