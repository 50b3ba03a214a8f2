"""From gear, length and price to a cost share: Table 6-12, and where it has no leaf, Table 6-11."""

from math import exp, inf, log
from typing import NamedTuple

from sessf_widgets.methods.economics.gears import ACTIVE, DIVE, GEARS, LONGLINE, OTHER, STATIC, in_words
from sessf_widgets.methods.economics.vessel import Vessel

SMALL, LARGE = 13.5, 20.5


class Leaf(NamedTuple):
    group: str
    below_length: float
    below_price: float
    """A vessel takes the first leaf of its group that it is below in both."""
    cost_share: float | None
    """None where the table has no row. Our copy of the report lacks its figure of the whole tree."""


LEAVES = (
    Leaf(ACTIVE, SMALL, 10.5, 0.72),
    Leaf(ACTIVE, SMALL, inf, 0.66),
    Leaf(ACTIVE, inf, 15.5, 0.86),
    Leaf(ACTIVE, inf, inf, 0.77),
    Leaf(LONGLINE, SMALL, inf, 0.85),
    Leaf(LONGLINE, inf, inf, None),
    Leaf(STATIC, SMALL, inf, None),
    Leaf(STATIC, LARGE + 1e-9, inf, 0.56),  # the table's class includes 20.5 m
    Leaf(STATIC, inf, inf, 0.73),
    Leaf(DIVE, SMALL, inf, 0.48),
    Leaf(DIVE, inf, inf, None),
    Leaf(OTHER, inf, inf, None),
)
R_SQUARED = 0.338
_EFFECTS = {
    "fish-trawl": 0,
    "roughy-trawl": 0,
    "tropical-prawn-trawl": 0.029,
    "temperate-prawn-trawl": 0.029,
    "danish-seine": -0.091,
    "purse-seine": -0.166,
    "gillnet": -0.125,
    "dropline": -0.083,
    "pots": -0.101,
    "demersal-longline": 0.061,
    "pelagic-longline": 0.061,
    "automatic-longline": 0.061,
    "dive": -0.369,
}
_STAND_INS = {"mixed-gear": "pots", "squid-jig": "fish-trawl"}
"""For gears with no term: the middle one of those mixed, and the regression's base."""


class Lookup(NamedTuple):
    leaf: Leaf
    cost_share: float
    assumed: tuple[str, ...]
    warnings: tuple[str, ...]


def look_up(vessel: Vessel) -> Lookup:
    """The vessel's costs as a share of its revenue: Zhou et al. (2013) Tables 6-11 and 6-12."""
    price = vessel.price / vessel.dollars.inflation / vessel.dollars.indices.general  # in 2010 dollars
    leaf = next(
        leaf
        for leaf in LEAVES
        if leaf.group == GEARS[vessel.gear].group
        and vessel.length < leaf.below_length
        and price < leaf.below_price
    )
    used = ("gear", "length", *["price"] * (leaf.group == ACTIVE or leaf.cost_share is None))
    warnings = vessel.warnings(*used)
    if leaf.cost_share:
        return Lookup(leaf, leaf.cost_share, vessel.assumed(*used), tuple(warnings))

    gear = _STAND_INS.get(vessel.gear, vessel.gear)
    kind = _EFFECTS[gear] - 0.001 * (vessel.settings.management == "effort")
    share = exp(-0.365 - 0.045 * log(price) + 0.078 * log(vessel.length) + kind)
    note = (
        f"The report's tree has no leaf for {in_words(vessel.gear)} at {vessel.length:g} m, so the cost "
        f"share is from its regression, which explains {R_SQUARED:.0%} of the variation."
    )
    note += f" That has no term for this gear, so {in_words(gear)} stands in." * (gear != vessel.gear)
    return Lookup(leaf, share, vessel.assumed(*used), (note, *warnings))
