"""The particle filter reaches the posterior that the chains do."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from sessf_widgets import load_stock
from sessf_widgets.methods.biomass.state_space import filtering
from sessf_widgets.methods.biomass.state_space.assessment import inputs_of
from sessf_widgets.methods.biomass.state_space.sampler import FULL, PROVISIONAL, sample
from sessf_widgets.methods.biomass.state_space.settings import StateSpaceSettings
from sessf_widgets.methods.common.quantiles import quantiles
from sessf_widgets.stocks.annual import Annual

STOCK = load_stock("mirror-dory-west")


def model_to(year, unit=1.0, **settings):
    stock = replace(
        STOCK, series=STOCK.series | {"cpue": Annual(STOCK["cpue"].years, unit * STOCK["cpue"].values)}
    )
    cut = replace(stock, series={name: series_to(year, series) for name, series in stock.series.items()})
    return inputs_of(cut, StateSpaceSettings(**settings)).model


def series_to(year, series):
    return Annual(series.years[series.years <= year], series.values[series.years <= year])


@pytest.mark.parametrize("settings", [{}, {"mid_year": True, "reference_years": (1996, 2005)}])
def test_after_three_years_and_a_change_of_unit_it_agrees_with_a_full_fit(settings, monkeypatch):
    """Each quartile is within a third of a standard deviation. `benchmarks.refits` scores longer spans."""
    track = filtering.track_of(sample(model_to(2018, **settings), 1, FULL._replace(retries=0)))
    monkeypatch.setattr(filtering, "sample", None)  # so that it cannot fit afresh
    for year in (2019, 2021):
        track, draws = filtering.followed(model := model_to(year, year - 2010, **settings), track, year)
    exact = sample(model, 2, FULL._replace(retries=0))
    for name in ("msy", "k", "depletion", "f_over_fmsy"):
        ours, theirs = np.log(draws.values[name]), np.log(exact.values[name])
        assert quantiles(ours, 0.25, 0.5, 0.75) == approx(
            np.quantile(theirs, [0.25, 0.5, 0.75]), abs=theirs.std() / 3
        ), name


@pytest.mark.parametrize("year", [2000, 2016], ids=["a revised past", "a surprise"])
def test_data_that_the_particles_cannot_follow_are_fitted_afresh(year):
    track, model = filtering.track_of(sample(model_to(2015), 1, PROVISIONAL)), model_to(2016)
    ((name, index),) = model.indices.items()
    changed = Annual(index.years, np.where(index.years == year, 50, 1) * index.values)
    _, draws = filtering.followed(replace(model, indices={name: changed}), track, 1)
    assert draws.log_depletion.shape[-1] == len(model.catch) + 1  # whole paths, which only a chain gives


@pytest.mark.parametrize("size", [1, 2, 7, 100])
def test_quick_quantiles_are_numpys(size):
    values, shares = np.random.default_rng(size).normal(size=size), [0, 0.05, 0.45, 0.75, 1]
    assert quantiles(values, *shares) == approx(np.quantile(values, shares))
    assert np.isnan(quantiles(np.append(values, np.nan), 0.5)).all()
