"""The fishing gears of the report's surveys."""

import re
from typing import Literal, NamedTuple

GearName = Literal[
    "fish-trawl",
    "roughy-trawl",
    "tropical-prawn-trawl",
    "temperate-prawn-trawl",
    "danish-seine",
    "purse-seine",
    "gillnet",
    "dropline",
    "pots",
    "mixed-gear",
    "demersal-longline",
    "pelagic-longline",
    "automatic-longline",
    "dive",
    "squid-jig",
]
ACTIVE, LONGLINE, STATIC, DIVE, OTHER = "Trawl", "Longline", "Other static", "Dive", "Other gear"


class Gear(NamedTuple):
    group: str
    """Its branch of the vessel tree. The report counts Danish seine as static, for its like cost share."""
    length: float
    length_sd: float
    age: float
    """The surveyed vessels' mean length and age, from Appendix 4."""
    uses_bait: bool = False


GEARS = {
    "fish-trawl": Gear(ACTIVE, 19.84, 3.86, 25.28),
    "roughy-trawl": Gear(ACTIVE, 19.84, float("inf"), 25.28),  # not listed there, so as for fish trawl
    "tropical-prawn-trawl": Gear(ACTIVE, 22.24, 2.67, 18.12),
    "temperate-prawn-trawl": Gear(ACTIVE, 21.10, 0.91, 13.41),
    "danish-seine": Gear(STATIC, 16.84, 1.33, 26.04),
    "purse-seine": Gear(OTHER, 24.25, 3.66, 16.50),
    "gillnet": Gear(STATIC, 11.61, 5.85, 18.35),
    "dropline": Gear(STATIC, 8.09, 3.22, 14.54, uses_bait=True),
    "pots": Gear(STATIC, 11.98, 2.92, 14.09, uses_bait=True),
    "mixed-gear": Gear(STATIC, 8.91, 2.80, 14.26, uses_bait=True),  # mostly gillnet, pots and dropline
    "demersal-longline": Gear(LONGLINE, 11.41, 2.30, 33.94, uses_bait=True),
    "pelagic-longline": Gear(LONGLINE, 20.24, 4.75, 12.93, uses_bait=True),
    "automatic-longline": Gear(LONGLINE, 18.17, 2.65, 23.40, uses_bait=True),
    "dive": Gear(DIVE, 7.14, 0.70, 6.41),
    "squid-jig": Gear(OTHER, 18.42, 4.32, 18.14),
}
GEAR_NAMES = {"danish-seine": "Danish seine"}
_ALIASES = {
    "trawl": "fish-trawl",
    "gillnets": "gillnet",
    "pot": "pots",
    "trap": "pots",
    "traps": "pots",
    "diving": "dive",
    "jigging": "squid-jig",
    "mixed": "mixed-gear",
    "multiple-gear": "mixed-gear",
    "auto-longline": "automatic-longline",
}


def gear_named(text: str) -> str:
    """A gear's own name, from its words in any order or a usual alias. Anything else is left as it is."""
    words = sorted(re.findall("[a-z]+", text.lower()))
    known = {name: name for name in GEARS} | _ALIASES
    return next((gear for name, gear in known.items() if sorted(name.split("-")) == words), text)


def in_words(gear: str) -> str:
    return GEAR_NAMES.get(gear, gear.replace("-", " "))
