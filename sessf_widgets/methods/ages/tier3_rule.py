"""The Tier 3 rules. They take arrays, so one call serves any number of mortalities or runs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.methods.ages.settings import Tier3RuleSettings
from sessf_widgets.methods.biology.equilibrium import Schedule
from sessf_widgets.methods.biology.tier1_rule import allowed_f
from sessf_widgets.methods.common.ramp import share_of_msy
from sessf_widgets.stocks.annual import Floats


@dataclass(frozen=True, eq=False)
class Corners:
    """It allows `target` until current F passes `turn`, and nothing from `limit`. NaN is unreachable."""

    target: Floats
    turn: Floats
    limit: Floats
    schedule: Schedule

    def __iter__(self) -> Iterator[Floats]:
        return iter((self.target, self.turn, self.limit))


def corners_of(schedule: Schedule, settings: Tier3RuleSettings) -> Corners:
    """Wayte (2009) §7.2 for the revised rule, §8.3.3.2 for its three variants, and §5.3.3 for the rest."""
    m = schedule.mortality[..., 0, 0]
    if settings.rule == "original":
        return Corners(m, m, 2 * m, schedule)
    if settings.rule == "half-m":
        return Corners(m / 2, m / 2, m, schedule)
    levels = np.array([settings.target_depletion, settings.break_depletion, settings.limit_depletion])
    target, break_point, limit = schedule.f_for(levels.reshape(3, *[1] * m.ndim))
    return Corners(target if settings.aims_at_target else break_point, break_point, limit, schedule)


class Advice(NamedTuple):
    f_rbc: Floats
    rbc: Floats
    multiplier: Floats
    """The RBC as a multiple of current catch."""
    capped: np.ndarray


def tier3_rule(
    f_current: ArrayLike,
    corners: Corners,
    current_catch: ArrayLike = 1,
    *,
    rule: str,
    ramp: tuple[float, float],
    cap_multiple: float,
    original_rise: float,
    c_msy: float | None,
) -> Advice:
    """RBC = current catch × (1 − exp(−F_RBC)) / (1 − exp(−F_current)): Wayte (2009) §8, equation 6.

    Parameters
    ----------
    f_current, corners
        Fishing mortality a year: the estimate, and the points at which the rule turns.
    current_catch
        Tonnes a year. The RBC is in the same unit.
    rule
        The variant, as `corners_of` cites them. `original` and `cmsy` replace the equation above.
    ramp
        The limit and the break point, as shares of unfished spawning biomass.
    cap_multiple
        The largest RBC, as a multiple of current catch.
    original_rise
        The share that the `original` rule adds to the catch when F is zero.
    c_msy
        Tonnes a year at MSY, for the `cmsy` rule. Without it, the per-recruit model scales current catch.
    """
    f = np.maximum(f_current, 0)
    # An unreachable limit is infinitely far, so the rate is never cut.
    left = np.nan_to_num(np.clip((corners.limit - f) / (corners.limit - corners.turn), 0, 1), nan=1)
    f_rbc = corners.target * left
    if rule in ("equilibrium", "cmsy"):
        now = corners.schedule.equilibrium(f)
        f_rbc = allowed_f(now.depletion, corners.target, ramp)
    if rule == "original":
        # Our copy of the report lacks its figure, so these are straight lines through the text's points.
        multiplier = left + original_rise * np.maximum(0, 1 - f / corners.turn)
        f_rbc = f * multiplier
    elif rule == "cmsy":
        share = share_of_msy(now.depletion, *ramp)
        if c_msy is not None:  # no recent catch is in it, so nothing ratchets and nothing is capped
            rbc = c_msy * share
            multiplier = rbc / np.where(np.greater(current_catch, 0), current_catch, np.inf)
            return Advice(f_rbc, rbc, multiplier, np.zeros(rbc.shape, bool))
        multiplier = share * corners.schedule.equilibrium(corners.turn).catch / np.maximum(now.catch, 1e-12)
    else:
        multiplier = np.expm1(-f_rbc) / np.minimum(np.expm1(-f), -1e-12)
    held = np.minimum(multiplier, cap_multiple)
    return Advice(f_rbc, np.multiply(current_catch, held), held, multiplier > cap_multiple)


def rule_of(settings: Tier3RuleSettings) -> Callable[..., Advice]:
    """`tier3_rule`, with its keywords taken from the settings."""
    return partial(
        tier3_rule,
        rule=settings.rule,
        ramp=(settings.limit_depletion, settings.break_depletion),
        cap_multiple=settings.cap_multiple,
        original_rise=settings.original_rise,
        c_msy=settings.c_msy,
    )
