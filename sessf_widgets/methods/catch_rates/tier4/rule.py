"""The Tier 4 rule itself. It takes arrays, so one call serves any number of periods, draws or runs."""

from collections.abc import Callable
from functools import partial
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


def implied_depletion(cpue_recent: ArrayLike, cpue_target: ArrayLike, target_depletion: float) -> Floats:
    """The share of unfished biomass, if CPUE is in proportion to biomass. Both CPUEs are in one unit."""
    return np.asarray(target_depletion * np.divide(cpue_recent, cpue_target))


def tier4_rule(
    cpue_recent: ArrayLike,
    cpue_reference: ArrayLike,
    catch_target: ArrayLike,
    *,
    target_share: float = 1.0,
    target_depletion: float = 0.48,
    limit_depletion: float = 0.20,
    cap_multiple: float = np.inf,
    msy_depletion: float | None = None,
    c_msy: float | None = None,
    c_msy_share: float | None = None,
) -> Advice:
    """RBC = catch target × (recent CPUE − limit CPUE) / (target CPUE − limit CPUE): Sporcic (2023) §5.1.

    Parameters
    ----------
    cpue_recent, cpue_reference
        Mean CPUE in the recent years and in the reference years, in any one unit.
    catch_target
        Tonnes a year. The RBC is in the same unit.
    target_share
        The target CPUE over that of the reference years: Wayte (2009) §5.6.
    target_depletion, limit_depletion
        Shares of unfished biomass. Their ratio is that of the target and limit CPUEs.
    cap_multiple
        The largest RBC, as a multiple of the catch that scales the rule: Wayte (2009) §9.2.
    msy_depletion, c_msy, c_msy_share
        With `msy_depletion`, the rule is scaled at the catch at MSY, which `c_msy_of` gives.
    """
    cpue_target = np.multiply(cpue_reference, target_share)
    # The text gives the limit as 0.4 of the target, but every printed result uses 0.20/0.48.
    cpue_limit = cpue_target * limit_depletion / target_depletion
    scaling = np.maximum(0, np.subtract(cpue_recent, cpue_limit) / (cpue_target - cpue_limit))
    scale, multiple = catch_target, scaling
    if msy_depletion is not None:
        depletion = implied_depletion(cpue_recent, cpue_target, target_depletion)
        scale = c_msy_of(catch_target, target_depletion / target_share, msy_depletion, c_msy, c_msy_share)
        multiple = share_of_msy(depletion, limit_depletion, msy_depletion)
    rbc = np.multiply(scale, np.minimum(multiple, cap_multiple))
    return Advice(cpue_target, cpue_limit, scaling, rbc, multiple > cap_multiple)


def rule_of(settings: Tier4Settings) -> Callable[[ArrayLike, ArrayLike, ArrayLike], Advice]:
    """`tier4_rule`, with its keywords taken from the settings."""
    return partial(
        tier4_rule,
        target_share=settings.target_share,
        target_depletion=settings.target_depletion,
        limit_depletion=settings.limit_depletion,
        cap_multiple=settings.cap_multiple if settings.cap else np.inf,
        msy_depletion=settings.msy_depletion if settings.scaled_at_msy else None,
        c_msy=settings.c_msy,
        c_msy_share=settings.c_msy_share,
    )


def c_msy_of(
    catch_target: ArrayLike,
    reference_depletion: float,
    msy_depletion: float,
    stated: float | None = None,
    share: float | None = None,
) -> Floats:
    """The catch at MSY in tonnes: as `stated`, or a `share` of the catch target, or else from a curve.

    The catch target is taken to be the steady catch at `reference_depletion`: Wayte (2009) §5.8. Our copy of
    that report lacks its figure, so the curve of steady catch is Pella and Tomlinson's.
    """
    if stated is not None:
        return np.full(np.shape(catch_target), stated)
    if share:
        return np.multiply(catch_target, share)
    at_msy, steady = production([msy_depletion, reference_depletion], 1, shape_of(msy_depletion))
    if steady * MOST_EXTRAPOLATION < at_msy:
        raise InputError(
            f"A stock at {percent(reference_depletion)} of unfished has so little surplus that its catch "
            "says nothing of C_MSY. Set `c_msy` or `c_msy_share`.",
            setting="c_msy",
        )
    return np.asarray(np.multiply(catch_target, at_msy / steady))
