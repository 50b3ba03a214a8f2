"""The unfished biomass from a final status or from the indices, with draws of it under other biology."""

from dataclasses import dataclass, field
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from sessf_widgets.errors import InputError
from sessf_widgets.methods.biomass.age_structured.fitting import Likelihood, information_of
from sessf_widgets.methods.biomass.age_structured.model import AgeModel
from sessf_widgets.methods.biomass.age_structured.settings import AgeStructuredSettings
from sessf_widgets.methods.biomass.surplus.checks import SUPPORT, runs_in
from sessf_widgets.methods.biomass.surplus.fitting import IndexFit
from sessf_widgets.methods.common.checks import Check, at_least, at_most
from sessf_widgets.methods.common.data_checks import up_to_date
from sessf_widgets.stocks.annual import Floats
from sessf_widgets.words import listing, quoted

PROFILE = np.geomspace(0.25, 4, 81)
"""Multiples of the estimate."""
STEEPNESS = (0.25, 1.0)
HIGHEST_DEPLETION = 0.99
_MORE = "Set `final_depletion` or `final_biomass`, or try the state-space model."


class Profile(NamedTuple):
    """Only where the stock could have supplied the catches."""

    unfished_biomass: Floats
    depletion: Floats
    rise: Floats


class Doubt(NamedTuple):
    """A Latin hypercube of what is not known."""

    model: AgeModel
    mortality_multiples: Floats
    places: Floats
    """Each draw's quantile of the data's own error."""


@dataclass(frozen=True, eq=False)
class Estimate:
    unfished: float
    draws: Floats
    profile: Profile
    nll: float | None = None
    fits: dict[str, IndexFit] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)


def _normal(places: Floats) -> Floats:
    return np.array([NormalDist().inv_cdf(place) for place in places])


def doubt_of(model: AgeModel, settings: AgeStructuredSettings) -> Doubt:
    """The draws of natural mortality and steepness over which the intervals are taken."""
    random, even = np.random.default_rng(settings.seed), (np.arange(settings.draws) + 0.5) / settings.draws
    multiples = np.exp(settings.mortality_cv * random.permutation(_normal(even)))
    usual = model.schedule.steepness
    steepness = usual + settings.steepness_sd * random.permutation(_normal(even))
    steepness = np.clip(steepness, min(STEEPNESS[0], usual), STEEPNESS[1])
    return Doubt(model.varied(multiples, steepness), multiples, random.permutation(even))


def from_status(
    model: AgeModel, doubt: Doubt, catch: Floats, quantity: str, final: float, cv: float
) -> Estimate:
    """Zhou et al. (2013) §5.8.2."""
    unfished = float(model.unfished_for(catch, quantity, final))
    if not abs(getattr(model.run(unfished, catch), quantity)[-1] / final - 1) < 1e-3:
        raise InputError(
            f"No size of stock ends at that `final_{quantity}` after these catches. Check it, its unit and "
            "`initial_depletion`.",
            setting=f"final_{quantity}",
        )
    finals = final * np.exp(cv * _normal(doubt.places))
    if quantity == "depletion":
        finals = np.minimum(finals, max(final, HIGHEST_DEPLETION))
    path = model.run(unfished * PROFILE, catch)
    rise = (np.log(getattr(path, quantity)[-1] / final + 1e-300) / max(cv, 0.01)) ** 2 / 2
    profile = Profile(*(x[model.is_possible(path)] for x in (unfished * PROFILE, path.depletion[-1], rise)))
    return Estimate(unfished, doubt.model.unfished_for(catch, quantity, finals), profile)


def from_indices(model: AgeModel, doubt: Doubt, likelihood: Likelihood) -> Estimate:
    """Maximum likelihood, as in datalowSA.

    The indices do not reweigh M or steepness: with no recruitment deviations, the model would take any run of
    good or bad years as evidence about them.
    """
    catch, unfished = likelihood.history.catch, likelihood.best(model)
    best = model.run(unfished, catch)
    nll, fits = float(likelihood.nll(model, best)), likelihood.fits(best)
    if np.isinf(nll):
        raise InputError(
            "So few fish are open to the gear that no stock could supply these catches. Lower "
            "`selection_50`.",
            setting="selection_50",
        )
    sizes = np.append(unfished * PROFILE, np.exp(likelihood.bounds[1]))
    path = model.run(sizes, catch)
    rise, information = likelihood.nll(model, path) - nll, information_of(fits)
    is_shown = np.append(np.isfinite(rise[:-1]), False)
    runs = runs_in(fits)
    checks = [
        at_least(
            "Rise in −log L for a stock too large for the catches to matter",
            rise[-1],
            SUPPORT,
            "A stock too large for the catches to matter fits about as well.",
            f"So the data do not settle its size. {_MORE}",
        ),
        up_to_date("index", likelihood.indices.period[1], likelihood.history.period[1]),
        at_most(
            "Indices with autocorrelated residuals",
            len(runs),
            0,
            f"The model misses {listing(map(quoted, runs or ['']))} on the same side for years at a time.",
            "The intervals are widened for that, but recruitment that varies is outside this model.",
            matters=False,
        ),
    ]
    if checks[0].passed:
        finding = (
            "Allowing for autocorrelation in its residuals, the index barely bounds the stock's size from "
            "above."
        )
        name = "That rise, allowing for autocorrelation"
        checks.append(at_least(name, information * rise[-1], SUPPORT, finding, _MORE, matters=False))
    profile = Profile(sizes[is_shown], path.depletion[-1, is_shown], np.maximum(rise[is_shown], 0))
    return Estimate(
        unfished, likelihood.sample(doubt.model, information, doubt.places), profile, nll, fits, checks
    )
