"""The Tier 3 rules. They take arrays, so one call serves any number of mortalities or runs."""

from collections.abc import Iterator
from dataclasses import dataclass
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
    f_current: ArrayLike, corners: Corners, settings: Tier3RuleSettings, current_catch: ArrayLike = 1
) -> Advice:
    f = np.maximum(f_current, 0)
    # An unreachable limit is infinitely far, so the rate is never cut.
    left = np.nan_to_num(np.clip((corners.limit - f) / (corners.limit - corners.turn), 0, 1), nan=1)
    f_rbc, ramp = corners.target * left, (settings.limit_depletion, settings.break_depletion)
    if settings.rule in ("equilibrium", "cmsy"):
        now = corners.schedule.equilibrium(f)
        f_rbc = allowed_f(now.depletion, corners.target, ramp)
    if settings.rule == "original":
        # Its figure is lost, so these are straight lines through the points in the text.
        multiplier = left + settings.original_rise * np.maximum(0, 1 - f / corners.turn)
        f_rbc = f * multiplier
    elif settings.rule == "cmsy":
        share = share_of_msy(now.depletion, *ramp)
        if settings.c_msy is not None:  # no recent catch is in it, so nothing ratchets and nothing is capped
            rbc = settings.c_msy * share
            multiplier = rbc / np.where(np.greater(current_catch, 0), current_catch, np.inf)
            return Advice(f_rbc, rbc, multiplier, np.zeros(rbc.shape, bool))
        multiplier = share * corners.schedule.equilibrium(corners.turn).catch / np.maximum(now.catch, 1e-12)
    else:
        multiplier = np.expm1(-f_rbc) / np.minimum(np.expm1(-f), -1e-12)  # §8, equation 6
    held = np.minimum(multiplier, settings.cap_multiple)
    return Advice(f_rbc, np.multiply(current_catch, held), held, multiplier > settings.cap_multiple)
