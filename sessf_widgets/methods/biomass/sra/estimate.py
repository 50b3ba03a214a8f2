"""One run of whichever method is chosen, down to the quantities of each draw."""

from dataclasses import dataclass

import numpy as np

from sessf_widgets.methods.biomass.fmsy import Productivity, productivity
from sessf_widgets.methods.biomass.sra.catch_brp import Ridge, catch_brp
from sessf_widgets.methods.biomass.sra.chase_catch import chase_catch
from sessf_widgets.methods.biomass.sra.cssra import cssra
from sessf_widgets.methods.biomass.sra.model import Draws, ReductionModel
from sessf_widgets.methods.biomass.sra.sampling import Sample
from sessf_widgets.methods.biomass.sra.settings import SraSettings
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.stocks.annual import Floats


@dataclass(frozen=True, eq=False)
class Estimate:
    model: ReductionModel
    productivity: Productivity | None
    """Catch-BRP has no use for it."""
    sample: Sample | None
    """Chase-catch has none."""
    ridge: Ridge | None
    draws: Draws
    """Those from which the estimates come."""
    values: dict[str, Floats]
    """Each output's value in each of those draws."""
    warnings: tuple[str, ...]

    def median(self, name: str) -> float:
        return float(np.median(self.values[name]))


def estimate(history: History, settings: SraSettings) -> Estimate:
    """The stock reduction of that catch history, by the method that the settings choose."""
    model, prior, sample, ridge = ReductionModel.of(history, settings), None, None, None
    if settings.method == "catch-brp":
        sample, ridge, draws, warnings = catch_brp(model, settings)
    else:
        prior = productivity(settings)
        r, warnings = model.r_for(prior.f_msy), list(prior.warnings)
        if settings.method == "cssra":
            sample, of_sample = cssra(model, r, settings)
            draws, warnings = sample.kept, warnings + of_sample
        else:
            draws = chase_catch(model, r * (1 + settings.r_error))

    depletion = model.after_last_catch().depletion(draws)
    peak, msy = model.peak(draws)
    values = {
        "k": draws.k,
        "r": draws.r,
        "msy": msy,
        "b_msy": peak * draws.k,
        "f_msy": msy / (peak * draws.k),
        "depletion": depletion,
        "biomass_now": depletion * draws.k,
        "b_over_bmsy": depletion / peak,
    }
    if settings.curve == "hybrid":
        values |= {"msy_schaefer": draws.r * draws.k / 4, "n": 1 + draws.shape}
    return Estimate(model, prior, sample, ridge, draws, values, tuple(warnings))
