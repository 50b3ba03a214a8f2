"""Refits to data made from the best fit, which show how sure it is."""

import numpy as np

from sessf_widgets.methods.biomass.surplus.fitting import Fits, ProductionModel
from sessf_widgets.methods.common.cpue import split_noise


def bootstrap(model: ProductionModel, best: Fits, count: int, seed: int) -> Fits:
    """Each index's residuals are resampled. Every refit is returned, converged or not."""
    random, columns = np.random.default_rng(seed), []
    # Fitting q and the parameters leaves residuals smaller than the errors that made them.
    spare = model.indices.information - model.free.sum()
    widening = np.sqrt(len(model.logs) / max(spare, 1))
    for name, fit in model.index_fits(best).items():
        logs, size = np.log(fit.observed.values), (count, len(fit.residuals))
        centre, noise = logs - fit.residuals, widening * float(fit.residuals.std())
        errors = widening * fit.residuals[random.integers(size[1], size=size)]
        if known := model.indices.errors.get(name):
            share, own = split_noise(noise, known, fit.observed.years)
            errors = share * errors + own * random.standard_normal(size)
        columns.append(centre + errors)
    return model.search(np.repeat(best.theta, count, axis=0), logs=np.hstack(columns))
