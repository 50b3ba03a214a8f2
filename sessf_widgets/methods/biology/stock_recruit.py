"""The stock–recruit curve, in plain arithmetic, so that NumPy and the compiled kernels share it."""

from typing import TypeVar

from sessf_widgets.stocks.annual import Floats

Values = TypeVar("Values", float, Floats)


def beverton_holt(depletion: Values, steepness: Values) -> Values:
    """Recruits as a share of the unfished number: Wayte (2009) §11, equation 19.

    `depletion` is spawning biomass as a share of unfished, and `steepness` is the result at 20% of unfished.
    The tiny term gives no recruits to an empty stock whose steepness is 1.
    """
    return 4 * steepness * depletion / (1 - steepness + (5 * steepness - 1) * depletion + 1e-300)
