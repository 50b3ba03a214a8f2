"""The Tier 4 rule itself. It takes arrays, so one call serves any number of periods, draws or runs."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.surplus.curve import production, shape_of
from sessf_widgets.methods.catch_rates.tier4.settings import Tier4Settings
from sessf_widgets.methods.common.ramp import share_of_msy
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.words import percent

MOST_EXTRAPOLATION = 2
"""Our own bound on C_MSY, as a multiple of the steady catch that it is worked out from."""


class Advice(NamedTuple):
    cpue_target: Floats
    cpue_limit: Floats
    scaling: Floats
    rbc: Floats
    capped: np.ndarray


Mean = Callable[[Any], Any]
"""It gives a series' mean over a period, which is a first and a last year. Either may be an array."""


class Estimate(NamedTuple):
    cpue_recent: Any
    cpue_reference: Any
    catch_target: Any


def catch_period(reference: Any, recent: Any, settings: Tier4Settings) -> Any:
    """The years whose mean removals are the catch target."""
    if settings.catch_target_from == "reference":
        return reference
    return recent[1] - settings.recent_catch_years + 1, recent[1]


def tier4_estimate(
    cpue: Mean, removals: Mean, reference: Any, recent: Any, settings: Tier4Settings
) -> Estimate:
    """What the rule reads of the data, for a real stock, its diagnostics and simulated runs alike."""
    then = cpue(reference)
    return Estimate(cpue(recent), then, removals(catch_period(reference, recent, settings)))


def implied_depletion(cpue_recent: ArrayLike, cpue_reference: ArrayLike, settings: Tier4Settings) -> Floats:
    """The share of unfished biomass, if CPUE is in proportion to biomass."""
    return np.asarray(
        settings.target_depletion * np.divide(cpue_recent, np.multiply(cpue_reference, settings.target_share))
    )


def tier4_rule(
    cpue_recent: ArrayLike, cpue_reference: ArrayLike, catch_target: ArrayLike, settings: Tier4Settings
) -> Advice:
    """The RBC in tonnes, from mean recent CPUE, mean reference CPUE and the catch target in tonnes.

    Sporcic (2023) §5.1, with the optional cap of Wayte (2009) §9.2.
    """
    cpue_target = np.multiply(cpue_reference, settings.target_share)
    # The text gives the limit as 0.4 of the target, but every printed result uses 0.20/0.48.
    cpue_limit = cpue_target * settings.limit_depletion / settings.target_depletion
    scaling = np.maximum(0, np.subtract(cpue_recent, cpue_limit) / (cpue_target - cpue_limit))
    ceiling = settings.cap_multiple if settings.cap else np.inf
    scale, multiple = catch_target, scaling
    if settings.scaled_at_msy:
        depletion = implied_depletion(cpue_recent, cpue_reference, settings)
        scale = c_msy_of(catch_target, settings)
        multiple = share_of_msy(depletion, settings.limit_depletion, settings.msy_depletion)
    rbc = np.multiply(scale, np.minimum(multiple, ceiling))
    return Advice(cpue_target, cpue_limit, scaling, rbc, multiple > ceiling)


def c_msy_of(catch_target: ArrayLike, settings: Tier4Settings) -> Floats:
    """Wayte (2009) §5.8. Its figure is lost, so the curve of steady catch is Pella and Tomlinson's."""
    if settings.c_msy is not None:
        return np.full(np.shape(catch_target), settings.c_msy)
    if settings.c_msy_share:
        return np.multiply(catch_target, settings.c_msy_share)
    then = settings.target_depletion / settings.target_share
    at_msy, steady = production([settings.msy_depletion, then], 1, shape_of(settings.msy_depletion))
    if steady * MOST_EXTRAPOLATION < at_msy:
        raise InputError(
            f"A stock at {percent(then)} of unfished has so little surplus that its catch says nothing of "
            "C_MSY. Set `c_msy` or `c_msy_share`.",
            setting="c_msy",
        )
    return np.asarray(np.multiply(catch_target, at_msy / steady))
