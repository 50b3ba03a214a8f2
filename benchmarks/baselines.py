"""Plain NumPy versions of the compiled kernels, to time them against and to test them by."""

import numpy as np

from sessf_widgets.stocks.annual import Floats


def final_depletion(
    catch: Floats, k: Floats, r: Floats, shape: Floats | None = None, start: float = 1, chunk: int = 16_384
) -> Floats:
    """Schaefer's trajectories, or with `shape` Pella and Tomlinson's, in chunks that stay in the cache."""
    final = np.empty(len(k))
    for first in range(0, len(k), chunk):
        rows = slice(first, first + chunk)
        capacity, rate = k[rows], r[rows] if shape is None else r[rows] / shape[rows]
        biomass, per_k, growth = start * capacity, 1 / capacity, np.empty(len(capacity))
        for taken in catch:
            np.multiply(biomass, per_k, out=growth)
            if shape is not None:
                np.power(growth, shape[rows], out=growth, where=growth > 0)
            np.subtract(1, growth, out=growth)
            growth *= rate
            growth *= biomass
            biomass += growth
            biomass -= taken
            np.maximum(biomass, 0, out=biomass)
        final[rows] = biomass * per_k
    return final
