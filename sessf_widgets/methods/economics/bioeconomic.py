"""Maximum economic yield (MEY) in Schaefer's model, §5.3.2. Everything is relative to its value at MSY.

The cost share is cost ÷ revenue at MSY, 2c/(pqK), and is all that the model needs of prices and costs.
"""

import numpy as np
from numpy.typing import ArrayLike

from sessf_widgets.stocks.annual import Floats

NEVER_PAYS = 2.0
"""At this cost share, even the first day's fishing of an unfished stock only breaks even."""


def biomass_ratio(cost_share: ArrayLike, discount_over_growth: ArrayLike) -> Floats:
    """B_MEY/B_MSY, equation 5-4. With no discounting it is 1 + c/(pqK), equation 5-3."""
    x = np.divide(cost_share, 2)
    lead = x + 1 - discount_over_growth
    return np.asarray((lead + np.sqrt(lead**2 + 8 * x * discount_over_growth)) / 2)


def effort_ratio(biomass_ratio: float) -> float:
    """E_MEY/E_MSY. The report finds it numerically, but equilibrium biomass is linear in effort."""
    return 2 - biomass_ratio


def revenue(effort: ArrayLike) -> Floats:
    """The sustainable revenue. Cost, on the same scale, is the cost share times the effort."""
    return np.asarray(np.multiply(effort, np.subtract(2, effort)))


def open_access_effort(cost_share: float) -> float:
    """Where cost has caught up with revenue."""
    return 2 - cost_share
