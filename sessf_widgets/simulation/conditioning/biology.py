"""The biology of a stock that is to be fitted: what was given, and wide ranges for the rest.

The ranges are this project's own. They tie growth and maturity to natural mortality, and are
those of no particular species.
"""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.methods.biology.life_history import LifeHistory, life_history_of
from sessf_widgets.methods.biology.settings import LifeHistorySettings
from sessf_widgets.methods.biomass.fmsy import SHARKS_AND_RAYS, MortalitySettings
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.stocks.stock import Stock
from sessf_widgets.words import listing

BONY, CARTILAGINOUS = (0.2, 0.7), (0.1, 0.4)
"""The middle of natural mortality, and of steepness."""
M_OVER_K, MATURE_SHARE_OF_LINF, SELECTED_SHARE_OF_MATURE_AGE, SIGMA_R = 1.5, 0.66, 0.8, 0.5
LOG_SD = {"natural_mortality": 0.5, "growth_k": 0.25, "maturity_50": 0.15, "selection_50": 0.25}
STEEPNESS_SD, STEEPNESS = 0.13, (0.25, 0.99)
MOST_DEVIATIONS = 2.5
_WORDS = {
    "natural_mortality": "natural mortality",
    "steepness": "steepness",
    "growth_k": "growth",
    "maturity_50": "maturity",
    "selection_50": "selectivity",
}


class Draws(NamedTuple):
    multiples: dict[str, Floats]
    steepness: Floats


def central_life(stock: Stock, settings: MseSettings) -> LifeHistory:
    """The life history about which each run's is drawn: a preset's, or usual values where none is given."""
    if settings.species:
        return life_history_of(settings)
    given = {
        name: value for name in LifeHistorySettings.specs() if (value := getattr(settings, name)) is not None
    }
    is_shark = MortalitySettings.stated(stock.agreed).get("taxon") in SHARKS_AND_RAYS
    usual_mortality, steepness = CARTILAGINOUS if is_shark else BONY
    mortality = given.get("natural_mortality", usual_mortality)
    k, linf = given.get("growth_k", mortality / M_OVER_K), given.get("linf", 100.0)
    age = -math.log1p(-MATURE_SHARE_OF_LINF) / k
    by = given.get("maturity_by", "age")
    mature = given.get("maturity_50", age if by == "age" else MATURE_SHARE_OF_LINF * linf)
    selected = SELECTED_SHARE_OF_MATURE_AGE * mature
    if (selection_by := given.get("selection_by", by)) != by:
        selected = SELECTED_SHARE_OF_MATURE_AGE * age if by == "length" else 0.58 * linf
    if "selection_50" in given:  # as in any life history, a bare figure is an age
        selected, selection_by = given["selection_50"], given.get("selection_by", "age")
    usual: dict[str, Any] = {
        **{"natural_mortality": mortality, "steepness": steepness, "sigma_r": SIGMA_R},
        **{"linf": linf, "growth_k": k, "t0": -0.5, "weight_a": 1e-5, "weight_b": 3.0},
        **{"maturity_by": by, "maturity_50": mature, "maturity_spread": 0.12 * mature},
        **{"selection_by": selection_by, "selection_50": selected, "selection_spread": 0.12 * selected},
        "max_age": int(min(200, max(np.clip(6 / mortality, 10, 60), 2 * age))),
    }
    life = life_history_of(LifeHistorySettings(**usual | given))
    tabled = {"growth_k": settings.growth_table, "selection_50": settings.selectivity_table}
    assumed = tuple(name for name in (*_WORDS, "sigma_r") if name not in given and not tabled.get(name))
    shown = [f"`{name}`" for name in assumed if name in _WORDS]
    warnings = (
        (
            f"No value is given for this stock's {listing(shown)}, so each run draws from a wide range for a "
            f"{'shark or ray' if is_shark else 'bony fish'}. Set them, or `species`.",
        )
        if shown
        else ()
    )
    return replace(life, title="wide ranges" if shown else "own", assumed=assumed, warnings=warnings)


def assumptions_of(life: LifeHistory, settings: MseSettings) -> list[str]:
    """What the draws of biology assume, in words."""
    if settings.species:
        return list(life.assumptions("sigma_r"))
    ranges = [words for name, words in _WORDS.items() if name in life.assumed]
    return [
        *([f"wide ranges for {listing(ranges)}"] if ranges else []),
        *[f"a σR of {SIGMA_R:g}"] * ("sigma_r" in life.assumed),
    ]


def draws_of(
    life: LifeHistory, mortality_cv: float, steepness_sd: float, random: np.random.Generator, count: int
) -> Draws:
    """A faster life goes with a higher natural mortality, wherever the values were not given."""

    def normal() -> Floats:
        return np.asarray(np.clip(random.standard_normal(count), -MOST_DEVIATIONS, MOST_DEVIATIONS))

    def varied(name: str, follows: Floats | float) -> Floats:
        return np.asarray(
            follows * np.exp(LOG_SD[name] * normal()) if name in life.assumed else np.ones(count)
        )

    is_known = {name: name not in life.assumed for name in ("natural_mortality", "steepness")}
    mortality = np.exp(
        normal() * (mortality_cv if is_known["natural_mortality"] else LOG_SD["natural_mortality"])
    )
    growth = varied("growth_k", mortality)
    maturity, selection = (
        varied(f"{curve}_50", 1 / growth if life.values[f"{curve}_by"] == "age" else 1)
        for curve in ("maturity", "selection")
    )
    usual = life.values["steepness"]
    steepness = usual + normal() * (steepness_sd if is_known["steepness"] else STEEPNESS_SD)
    multiples = {
        "natural_mortality": mortality,
        "growth_k": growth,
        "maturity_50": maturity,
        "selection_50": selection,
    }
    for name in ("maturity", "selection"):  # so that the oldest fish are mature, and are caught
        top = 0.8 * life.values["max_age" if life.values[f"{name}_by"] == "age" else "linf"]
        multiples[f"{name}_50"] = np.minimum(
            multiples[f"{name}_50"], max(1, top / max(life.values[f"{name}_50"], 1e-9))
        )
    return Draws(multiples, np.clip(steepness, min(usual, STEEPNESS[0]), max(usual, STEEPNESS[1])))
