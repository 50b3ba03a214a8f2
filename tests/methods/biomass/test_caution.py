"""The state-space model's advice leans to safety, and says how a low stock can rebuild."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf
from benchmarks.real_indices import Answer, Case, record_of
from sessf_widgets.methods.biomass.surplus.rule import cautious_rbc
from sessf_widgets.methods.common.rebuilding import Generation, RebuildingSettings, rebuilding
from sessf_widgets.views.presenter import view_of

R, K = 0.3, 1000.0


def schaefer(start, catches):
    biomass = [start]
    for catch in catches:
        biomass.append(max(biomass[-1] + R * biomass[-1] * (1 - biomass[-1] / K) - catch, 0))
    return np.array(biomass)


def real_stock(shared_data, name):
    folder = shared_data / "real-indices"
    mortality = pd.read_csv(folder / "truth.csv", index_col="stock").natural_mortality[name]
    return sessf.load_stock(folder / "series.csv", stock=name), {
        "natural_mortality": mortality if mortality > 0 else None
    }


@pytest.mark.parametrize(("large", "expected"), [(1000, 35), (20, 20), (2, 5)])
def test_the_rbc_passes_a_large_increase_only_as_far_as_nineteen_draws_in_twenty(large, expected):
    assert cautious_rbc(np.arange(101.0), 0.35, large) == approx(expected)


def test_the_rules_own_output_is_a_setting_away():
    usual = sessf.state_space("gemfish-west", peels=0)
    plain = sessf.state_space("gemfish-west", peels=0, rbc_quantile=0.5, large_increase=1000)
    assert usual.rbc < plain.rbc == approx(usual.rbc_median)


def test_a_held_increase_is_said():
    result = sessf.state_space("deepwater-shark-west", peels=0, large_increase=1, rbc_quantile=0.5)
    assert result.rbc < result.rbc_median and "The RBC is held to" in " ".join(result.warnings)


@pytest.mark.parametrize("name", ["sa-gag-grouper", "ne-winter-flounder-sne"])
def test_a_real_collapse_is_never_hidden(shared_data, name):
    stock, settings = real_stock(shared_data, name)
    result = sessf.state_space(stock, **settings)
    assert result.reliable and result.rbc == 0
    assert "With no catch, it would take" in view_of(result).detail


def test_a_prior_led_figure_many_times_the_catch_is_no_advice(shared_data):
    stock, settings = real_stock(shared_data, "ak-dover-sole-goa")
    result = sessf.state_space(stock, peels=0, **settings)
    assert result.rests_on_prior and result.standing == "unusable"


def test_rebuilding_agrees_with_a_schaefer_stock_worked_by_hand():
    def project(catch, years):
        return schaefer(100, [catch] * years)[:, None] / K

    found = rebuilding(project, 2020, 0.48, Generation(6.2, ""), 10, RebuildingSettings())
    # From 100 t with no catch: 127, 160, 201, 249, 305, 368, 438, 512.
    assert (found.years_without_catch, found.year) == (8, 2020 + 8 + 6)
    allowed = max(c for c in np.arange(0, 30, 0.01) if schaefer(100, [c] * 14)[-1] >= 480)
    assert found.catch == approx(allowed, abs=0.02)
    early = rebuilding(project, 2020, 0.48, Generation(6.2, ""), 10, RebuildingSettings(rebuild_year=2025))
    assert early.catch is None


def test_the_state_space_model_finds_how_a_known_stock_rebuilds():
    catches = np.full(20, 93.0)
    biomass = schaefer(K, catches)
    while biomass[-1] > 170:
        biomass = schaefer(K, catches := np.r_[catches, 60 + biomass[-1] / 10])
    table = pd.DataFrame({"Year": 1990 + np.arange(len(catches)), "Catch": catches, "CPUE": biomass[:-1]})
    exact = {"process_error": 0.002, "process_error_sd": 0, "catch_error": 0, "least_error": 0.01, "peels": 0}
    exact |= {"msy_structural_error": 0, "status_structural_error": 0, "initial_depletion_sd": 0.001}
    result = sessf.state_space(
        table, model="schaefer", initial_depletion=1, r_prior=R, rebuild_year=2035, **exact
    )
    years = 2035 - 1990 - len(catches)
    assert result.rebuilding.years_without_catch == np.argmax(schaefer(biomass[-1], [0] * 30) >= 480)
    allowed = max(c for c in np.arange(0, 60, 0.1) if schaefer(biomass[-1], [c] * years)[-1] >= 480)
    assert result.rebuilding.catch == approx(allowed, rel=0.05)


def test_the_age_structured_model_rebuilds_a_low_stock_and_gives_its_generation_time():
    result = sessf.age_structured("simulated-stock", species="flathead-2013", final_depletion=0.15)
    assert 1 / result.life.values["natural_mortality"] < result.rebuilding.generation_time < 15
    surer = sessf.age_structured(
        "simulated-stock",
        species="flathead-2013",
        final_depletion=0.15,
        rebuild_probability=0.9,
        rebuild_year=result.rebuilding.year,
    )
    assert (surer.rebuilding.catch or 0) < result.rebuilding.catch < result.msy


def test_a_collapsed_best_fit_is_not_rebuilt_by_the_draws_that_never_collapsed(shared_data):
    result = sessf.age_structured(real_stock(shared_data, "sa-gag-grouper")[0])
    assert result.depletion < 0.2 < 0.48 < np.median(result.draws["depletion"])
    assert result.rebuilding.share_of_draws == approx(np.mean(result.draws["depletion"] <= 0.2))
    assert result.rebuilding.years_without_catch > 0 and result.rebuilding.catch < result.msy
    assert "if it is below its limit" in view_of(result).detail


def test_a_stock_at_its_target_needs_no_time_to_rebuild():
    result = sessf.age_structured("gemfish-west", final_depletion=0.7, rebuild_year=2030)
    assert "It already has at least a 50% chance of being at 48%" in view_of(result).detail


def test_advice_is_scored_against_the_sustainable_catch_of_the_stocks_answered():
    cases = [Case(str(status), None, None, 100, status) for status in (0.5, 1, 2, 4)]
    answers = [Answer(150, (0.6, 1, 2)), Answer(100, (0.5, 2, 3)), Answer(100, (1, 3, 4)), None]
    record = record_of("", cases, answers)
    assert (record.answered, record.scored, record.typical, record.rank_correlation) == (0.75, 3, 1, 1)
    assert (record.too_high, record.bias, record.status_held) == approx((1 / 3, 1, 2 / 3), abs=1e-4)
