"""Simulations fitted to a stock. `benchmarks.conditioning` scores their interval on many of known truth."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from sessf_widgets import InputError, load_stock, mse
from sessf_widgets.simulation.closed_loop import Block, experiment_of
from sessf_widgets.simulation.conditioning import fitting
from sessf_widgets.sources.scenarios import read_meeting
from sessf_widgets.views.advice import meeting, record
from sessf_widgets.views.presenter import view_of
from tests.examples import made_up
from tests.simulation.truth import true_stock

QUICK = {"strategy": "tier4", "simulations": 20, "years": 5}


def test_a_stock_whose_catch_rates_held_starts_high_and_one_whose_collapsed_low():
    for intensity, bounds in ((0.1, (0.7, 1.2)), (5, (0, 0.2))):
        stock, truth, _ = true_stock(1, intensity=intensity, shape="rising", sigma_r=0.2, noise=0.1)
        result = mse(stock, **QUICK)
        low, high = result.intervals["start_depletion"]
        assert bounds[0] < truth < bounds[1] and bounds[0] < result.start_depletion < bounds[1]
        assert low < result.start_depletion < high and result.start_from == "fitted"
        assert result.standing == "illustrative" and "wide ranges" in result.assumptions[0]
        assert "flathead" not in str(result.to_dict()["assumptions"])


def test_future_index_noise_is_that_of_the_residuals():
    random, error = np.random.default_rng(2), [0.0]
    for _ in range(59):
        error.append(0.7 * error[-1] + 0.3 * (1 - 0.7**2) ** 0.5 * random.normal())
    stock = made_up(1960, catch=[100] * 60, cpue=list(np.exp(error)))
    result = mse(stock, species="flathead", sigma_r=0.01, unfished_biomass=1e6, strategy="no-catch", years=60)
    assert result.cpue_cv == approx(np.std(error), rel=0.2)
    assert result.cpue_memory == approx(np.corrcoef(error[1:], error[:-1])[0, 1], abs=0.15)
    ((_, management),) = experiment_of(result.scenario, {})[0].begin(Block(0, 500, 0))
    for _ in range(60):
        management.projection.fish(management.next_tac())
    future = np.log(management.projection.cpue[70:120])
    assert future.mean() == approx(np.mean(error), abs=0.1)
    assert np.median(future.std(axis=0)) == approx(result.cpue_cv, rel=0.15)
    assert np.corrcoef(future[1:].ravel(), future[:-1].ravel())[0, 1] == approx(result.cpue_memory, abs=0.1)


def test_a_given_depletion_wins_and_the_real_catches_are_all_taken():
    result = mse("mirror-dory-east", start_depletion=0.3, **QUICK)
    assert result.paths["tier4"].depletion[0] == approx(0.3, abs=1e-3)
    taken = np.median(result.scenario.past.landings, axis=1)
    assert taken == approx(load_stock("mirror-dory-east")["total"].values)


def test_an_index_that_no_stock_could_follow_fails_a_check():
    result = mse(made_up(catch=[100] * 20, cpue=[1, 8] * 10), **QUICK)
    assert result.standing == "unusable" and "fits 'CPUE' poorly" in result.warnings[0]


def test_the_simulated_history_is_drawn_over_the_real_index():
    sections = {one.title: one for one in view_of(mse("mirror-dory-west", **QUICK)).sections}
    columns = {one.name: one.values for one in next(iter(sections["Set-up"].blocks())).data.columns}
    assert columns["Real"] == approx(load_stock("mirror-dory-west")["cpue"].on(columns["Year"]), nan_ok=True)
    assert np.nanmedian(columns["Simulated"] / columns["Real"]) == approx(1, abs=0.15)


def test_a_fit_is_made_once_for_all_rules(monkeypatch):
    first = mse("mirror-dory-west", **QUICK)
    monkeypatch.setattr(fitting, "sample", None)
    assert mse("mirror-dory-west", strategy="gradient", response=2).start_depletion == first.start_depletion


@pytest.mark.parametrize(
    ("cpue", "missing"), [(None, "no catch rate"), ([None] * 5 + [1, 2, 1], "no index with 5 values")]
)
def test_thin_data_are_named_and_a_preset_is_offered(cpue, missing):
    result = mse(made_up(cpue=cpue), **QUICK)
    assert any(missing in one and "labelled preset" in one for one in result.warnings)
    assert result.standing != "sound" and "flathead's biology" in result.assumptions
    with pytest.raises(InputError, match=missing):
        mse(made_up(cpue=cpue), start_from="fitted", **QUICK)


def test_saved_simulations_open_whole_and_say_where_the_fit_corrects_them():
    saved = read_meeting(
        (Path(__file__).parents[1] / "stocks" / "format-1" / "simulations.json").read_bytes(), "saved"
    )
    (decision,) = record.decisions(saved, lambda *_: None)
    fitted, steady = decision.entries
    assert fitted.result.simulations == 100 and fitted.result.start_from == "fitted"
    assert "corrects its answer" in fitted.drift and "a mean catch of 106 t" in fitted.drift
    assert steady.result.start_depletion == approx(0.3, abs=1e-3) and not steady.correction
    (warning,) = meeting.board_view(saved, saved.scenarios[1], None, None, lambda *_: None).warnings
    assert "As it stands" in warning
