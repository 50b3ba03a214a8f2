"""Conditioning: done once for a stock and its assumptions, and then kept."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sessf_widgets.methods.biology.life_history import LifeHistory
from sessf_widgets.methods.biomass.state_space.priors import priors_for
from sessf_widgets.methods.biomass.state_space.settings import StateSpaceSettings
from sessf_widgets.methods.biomass.surplus.history import History
from sessf_widgets.methods.common.kept import kept
from sessf_widgets.methods.common.one_thread import one_thread
from sessf_widgets.methods.common.search import crossing
from sessf_widgets.simulation.conditioning.biology import draws_of
from sessf_widgets.simulation.conditioning.fit import Fit, IndexNoise, checks_of
from sessf_widgets.simulation.conditioning.model import Index, PastModel
from sessf_widgets.simulation.conditioning.sampler import FULL, PROVISIONAL, Effort, Particles, sample
from sessf_widgets.simulation.operating.at_age import Species
from sessf_widgets.simulation.operating.past import Past
from sessf_widgets.simulation.operating.population import Population, population_of
from sessf_widgets.simulation.operating.settings import SpaceSettings
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.stocks.annual import Annual, Floats


class Assumed(NamedTuple):
    """The settings that a fit is given. It sees no others, so a change to any other needs no new fit."""

    cpue_power: float
    mortality_cv: float
    steepness_sd: float
    recruitment_memory: float | None
    start_depletion: float | None
    unfished_biomass: float | None
    seed: int


class Conditioned(NamedTuple):
    species: Species
    population: Population
    past: Past
    fit: Fit


def conditioned(
    life: LifeHistory,
    species: Species,
    history: History,
    catches: Floats,
    indices: Mapping[str, Annual],
    settings: MseSettings,
    *,
    is_hurried: bool = False,
) -> Conditioned:
    """The operating models that fit a stock. `catches` are the tonnes of its history that the fleets land.

    If `is_hurried`, a provisional fit stands in for a full one that has not yet been made.
    """
    assumed = Assumed(*(getattr(settings, name) for name in Assumed._fields))
    space = {name: getattr(settings, name) for name in SpaceSettings.specs() if name != "fit_allocation"}
    inputs = life, species, history, catches, indices, assumed, space
    is_provisional = is_hurried and not _fitted.has(*inputs, FULL)
    with one_thread():
        fitted = _fitted(*inputs, PROVISIONAL if is_provisional else FULL)
    return fitted._replace(fit=replace(fitted.fit, is_provisional=True)) if is_provisional else fitted


@kept(most=5)
def _fitted(
    life: LifeHistory,
    species: Species,
    history: History,
    catches: Floats,
    indices: Mapping[str, Annual],
    settings: Assumed,
    space: Mapping[str, Any],
    effort: Effort,
) -> Conditioned:
    random = np.random.default_rng([settings.seed, len(catches)])
    draws = draws_of(life, settings.mortality_cv, settings.steepness_sd, random, effort.particles)
    species = replace(species, multiples=draws.multiples)
    priors = priors_for(history, StateSpaceSettings()).priors
    model = PastModel(
        population_of(species, draws.steepness, SpaceSettings.model_construct(**space)),
        catches,
        {
            name: Index(index.years - history.period[0], np.log(index.values))
            for name, index in indices.items()
        },
        settings.cpue_power,
        life.values["sigma_r"],
        settings.recruitment_memory or 0,
        priors.scale,
        priors.initial_depletion,
        None if settings.start_depletion else settings.unfished_biomass,
        settings.start_depletion,
    )
    particles = sample(model, effort, random)
    vectors, biology, _ = particles
    past = model.past(vectors, biology, _unfished(model, particles), with_latest=True)
    noises, log_index = model.noise(vectors, past)[0], model.log_index(past)[:-1]
    (chief, noise), *_ = noises.items()
    since = len(catches) - 1 - model.indices[chief].places[-1]
    fit = Fit(
        indices,
        {name: np.exp(log_index + errors.log_q) for name, errors in noises.items()},
        IndexNoise(noise.log_q, noise.sd, noise.correlation, noise.residuals[-1] * noise.correlation**since),
        model.recruitment(vectors),
        checks_of(
            {name: errors.residuals for name, errors in noises.items()},
            vectors[-len(catches) :],
            model.shortfall(past),
            len(np.unique(biology)),
        ),
    )
    return Conditioned(species.for_runs(biology), model.population.for_runs(biology), past, fit)


def _unfished(model: PastModel, particles: Particles) -> Floats:
    """A stated depletion is fitted with some slack, which a last change of size takes up."""
    vectors, biology, _ = particles
    unfished = model.unfished(vectors, biology)
    if not (wanted := model.final_depletion):
        return unfished

    def shortfall(log_multiple: Floats) -> Floats:
        return np.asarray(
            wanted - model.past(vectors, biology, unfished * np.exp(log_multiple)).depletion[-1]
        )

    widest = np.full(len(unfished), 2.0)
    return np.asarray(unfished * np.exp(np.clip(np.nan_to_num(crossing(shortfall, -widest, widest)), -2, 2)))
