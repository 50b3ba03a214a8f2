"""Species to start from. They have the reports' biology, and are not assessments of the real stocks."""

from dataclasses import dataclass
from math import log
from typing import Any


@dataclass(frozen=True)
class Preset:
    title: str
    source: str
    published: dict[str, Any]
    assumed: dict[str, Any]
    """What no report gives."""


_WAYTE = "Wayte (2009) Tables 6.1, 7.2 and 7.3"
_SIZE = {"unfished_biomass": 10_000.0}
_KNIFE_EDGE = {"maturity_by": "length", "maturity_spread": 0.0, "selection_by": "length"}
_NAMES = (
    "natural_mortality",
    "steepness",
    "sigma_r",
    "max_age",
    "linf",
    "growth_k",
    "t0",
    "weight_a",
    "weight_b",
)


def _basics(*values: float) -> dict[str, Any]:
    return dict(zip(_NAMES, values, strict=True))


PRESETS = {
    "flathead": Preset(
        "flathead-like",
        _WAYTE,
        _basics(0.22, 0.72, 0.2, 20, 56.03, 0.156, -2.783, 5.8e-6, 3.31)
        | {"male_linf": 45.7, "male_growth_k": 0.18, "male_t0": -3.41}
        # A logistic curve passes 25% at ln 3 spreads below its middle.
        | {
            **_KNIFE_EDGE,
            "maturity_50": 36.0,
            "selection_50": 31.0,
            "selection_spread": (31 - 26.5) / log(3),
        },
        _SIZE,
    ),
    "whiting": Preset(
        "whiting-like",
        _WAYTE,
        _basics(0.6, 0.75, 0.37, 6, 26.0, 0.25, -1.15, 1.3e-5, 2.93)
        | {
            **_KNIFE_EDGE,
            "maturity_50": 16.0,
            "selection_50": 18.0,
            "selection_spread": (18 - 16.5) / log(3),
        },
        _SIZE,
    ),
    "roughy": Preset(
        "roughy-like",
        "Wayte (2009) Table 6.1 and §6.3",
        _basics(0.042, 0.75, 0.58, 80, 39.06, 0.06, -3.18, 3.51e-5, 2.97)
        | {"male_weight_a": 3.83e-5, "male_weight_b": 2.942, "maturity_50": 38.0},
        {"maturity_spread": 2.0, "selection_50": 38.0, "selection_spread": 2.0, **_SIZE},
    ),
    "flathead-2013": Preset(
        "flathead",
        "Zhou et al. (2013) Table 6-13 and Appendix 2",
        _basics(0.27, 0.62, 0.35, 30, 55.9, 0.175, -1.0, 5.88e-6, 3.31)
        | {"maturity_50": 2.0, "maturity_spread": 0.75, "selection_50": 3.0, "selection_spread": 0.5}
        | {"length_cv": 0.096, "unfished_biomass": 36_000.0, "spawning": "end", "fishing": "mid-year"},
        {},
    ),
    "blue-eye": Preset(
        "illustrative blue-eye",
        "Wayte (2009) §8 and Table 8.1",
        {"natural_mortality": 0.08, "steepness": 0.75, "maturity_50": 12.0},
        {
            "sigma_r": 0.6,
            "max_age": 60,
            "linf": 95.0,
            "growth_k": 0.08,
            "t0": -5.0,
            "weight_a": 1.8e-5,
            "weight_b": 3.0,
        }
        | {"maturity_spread": 1.0, "selection_50": 6.0, "selection_spread": 1.0, **_SIZE},
    ),
}
FALLBACK = "flathead-2013"
"""It fills in for a species of one's own, since it has one sex and is all by age."""
