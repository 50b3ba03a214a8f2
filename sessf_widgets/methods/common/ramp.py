"""The ramp of a harvest control rule, and the rule for Tiers 3 and 4 that is scaled at the catch at MSY."""

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.stocks.annual import Floats

RECONSTRUCTED = "Wayte gives the rule scaled at C_MSY only as a figure, so we assume the Tier 1 rule's shape."


def ramp(depletion: ArrayLike, limit: float, break_point: float) -> Floats:
    """The share of the target rate that is allowed: 0 at the limit, rising to 1 at the break point."""
    return np.asarray(np.interp(np.asarray(depletion, dtype=float), [limit, break_point], [0, 1]))


def share_of_msy(depletion: ArrayLike, limit: float, at_msy: float) -> Floats:
    """The RBC over C_MSY, in proportion to biomass above B_MSY: Wayte (2009) §5.3.3."""
    return np.asarray(np.divide(depletion, at_msy) * ramp(depletion, limit, at_msy))
