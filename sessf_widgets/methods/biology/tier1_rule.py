"""The Tier 1 harvest control rule, Wayte (2009) §6. It takes arrays."""

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biology.settings import Tier1RuleSettings
from sessf_widgets.methods.common.ramp import ramp
from sessf_widgets.stocks.annual import Floats


def allowed_f(depletion: ArrayLike, f_target: ArrayLike, corners: tuple[float, float]) -> Floats:
    """The F a year to fish at, cut from the break point to zero at the limit: Wayte (2009) §6.

    `depletion` and `corners`, the limit and the break point, are shares of unfished spawning biomass.
    """
    return np.asarray(np.multiply(f_target, ramp(depletion, *corners)))


def tier1_rule(
    depletion: ArrayLike, biomass: ArrayLike, f_target: ArrayLike, corners: tuple[float, float]
) -> tuple[Floats, Floats]:
    """That F, and RBC = biomass × (1 − exp(−F)), from the tonnes open to the gear at mid-year."""
    f = allowed_f(depletion, f_target, corners)
    return f, np.multiply(biomass, -np.expm1(-f))


def levels_of(settings: Tier1RuleSettings) -> tuple[tuple[float, float], float]:
    """The rule's limit and break point, and its target."""
    limit, breaks, target = (int(corner) / 100 for corner in settings.rule.split(":"))
    corners, target = settings.ramp or (limit, breaks), settings.target_depletion or target
    if corners[1] >= 1:
        raise InputError(
            "`ramp` is in shares of the unfished stock, below 1. For 20% to 35%, write 0.2-0.35.",
            setting="ramp",
        )
    return corners, target


def rule_warnings(settings: Tier1RuleSettings) -> list[str]:
    """A warning if the target lies below the break point."""
    corners, target = levels_of(settings)
    early = "The target is below the break point, so the rule cuts fishing before the stock gets there."
    return [early] * (target < corners[1])
