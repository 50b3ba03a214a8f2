"""Conditional stochastic stock reduction analysis, §5.6.2."""

from dataclasses import replace

import numpy as np

from sessf_widgets.methods.biomass.fmsy import log_sd
from sessf_widgets.methods.biomass.sra.chase_catch import chase_catch
from sessf_widgets.methods.biomass.sra.model import Draws, ReductionModel
from sessf_widgets.methods.biomass.sra.sampling import Sample, sample, shortfall
from sessf_widgets.methods.biomass.sra.settings import SraSettings
from sessf_widgets.methods.biomass.surplus import curve
from sessf_widgets.stocks.annual import Floats

_REMEDY = "Raise `tolerance` or `draws`, narrow the priors, or check the final status."


def cssra(model: ReductionModel, r: float, settings: SraSettings) -> tuple[Sample, list[str]]:
    """Draws of K and r about the chase-catch solution that end near the stated status, and warnings."""
    central = replace(model, curve="schaefer") if settings.draws_peaks else model
    k = chase_catch(central, r, exact=False).k[0]
    centres = np.array([[k * (1 + settings.k_error)], [r * (1 + settings.r_error)]])
    widths = np.array([[settings.k_width], [settings.r_width]])
    low, high = np.log(centres * (1 - widths)), np.log(centres * (1 + widths))
    sigmas = np.array([[log_sd(settings.k_width)], [log_sd(settings.r_width)]])
    taken = model.catch[: model.at].sum()

    def prior(uniform: Floats) -> Draws:
        if settings.prior == "log-uniform":
            draws = model.draws(*np.exp(low + (high - low) * uniform[:2]))
        else:  # Box and Muller's transform
            radius, angle = np.sqrt(-2 * np.log1p(-uniform[0])), 2 * np.pi * uniform[1]
            draws = model.draws(*centres * np.exp(sigmas * radius * np.array([np.cos(angle), np.sin(angle)])))
        if not settings.draws_peaks:
            return draws
        lowest, highest = settings.peak_range
        return draws._replace(shape=curve.shape_of(lowest + (highest - lowest) * uniform[2]))

    def rules(draws: Draws, uniform: Floats) -> np.ndarray:
        depletion = model.depletion(draws)
        a = depletion > 0
        b = depletion > model.start - taken / draws.k
        c = depletion < 1
        miss = model.miss(depletion, draws.k)
        if settings.final_cv:  # each draw aims at its own status, log-normal about the one given
            from scipy.special import ndtri

            miss = (1 + miss) * np.exp(-log_sd(settings.final_cv) * ndtri(uniform[3].clip(1e-12))) - 1
        d = np.abs(miss) < settings.tolerance
        return np.asarray(a & b & c & d)

    retained = sample(prior, rules, settings, _REMEDY)
    return retained, shortfall(retained, settings)
