"""Tuning, the robustness set and trade-offs."""

import numpy as np
import pytest
from pytest import approx

from sessf_widgets import InputError, mse
from sessf_widgets.simulation import workers
from sessf_widgets.simulation.performance import Paths, measure
from sessf_widgets.simulation.trade_offs import beaten
from sessf_widgets.views.presenter import view_of

FLATHEAD = {"species": "flathead-2013", "start_depletion": 0.3, "simulations": 500}
CATCH = FLATHEAD | {"strategy": "constant-catch", "tune": "catch"}


def test_tuning_finds_the_largest_catch_that_a_fine_scan_finds_safe():
    result = mse(**CATCH)
    tuned = result.tuning
    safe = [
        catch
        for catch in np.arange(2000, 3200, 20)
        if mse(**FLATHEAD, strategy=f"constant-catch(catch={catch})")
        .strategies[f"constant-catch(catch={catch})"]
        .meets_policy
    ]
    assert 2000 < max(safe) < 3180 and 0.92 * max(safe) < tuned.value <= max(safe) + 20
    assert tuned.is_met and tuned.confirmed.risk_below_limit <= 0.1 and len(tuned.trials) <= 13
    searched = result.strategies[tuned.strategy]
    assert tuned.confirmed.mean_final_depletion != searched.mean_final_depletion  # its seeds are fresh
    assert [one.risk for one in tuned.trials] == sorted(one.risk for one in tuned.trials)
    assert "±" in tuned.message and "Risk at each value" in result._repr_html_()


def test_tuning_to_the_target_ends_there():
    tuned = mse(
        **FLATHEAD, strategy="tier4", reference_depletion=0.35, tune="discount", objective="target"
    ).tuning
    assert tuned.is_met and tuned.value > 0 and tuned.confirmed.mean_final_depletion == approx(0.48, abs=0.03)


def test_a_higher_tier_4_target_catches_more_and_says_why_unless_the_reference_depletion_is_stated():
    study = FLATHEAD | {"tune": "target_depletion", "tune_range": (0.4, 0.6), "simulations": 100, "years": 10}
    usual, stated = (mse(**study, strategy=name) for name in ("tier4", "tier4(assumed_depletion=0.48)"))
    for result, is_relabelled in ((usual, True), (stated, False)):
        low, *_, high = result.tuning.trials
        assert (high.catch > low.catch, high.depletion < low.depletion) == (is_relabelled, is_relabelled)
        assert ("lowers the limit CPUE" in result.tuning.message) == is_relabelled
        assert any("lowers the limit CPUE" in warning for warning in result.warnings) == is_relabelled


def test_an_objective_that_cannot_be_met_is_said_to_be():
    result = mse(**CATCH, tune_range=(4000, 5000))
    assert not result.tuning.is_met and result.tuning.value == 4000
    assert any("cannot be met" in warning for warning in result.warnings)
    assert "not met" in view_of(result).headline


def test_an_unknown_setting_is_refused_with_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'discount'"):
        mse(**FLATHEAD, tune="discont")


def test_each_robustness_case_harms_the_rule_that_it_should():
    result = mse(**FLATHEAD, strategy="tier1, tier4", robustness=True)
    assert len(result.robustness) == 6 and "Where each rule breaks" in result._repr_html_()

    def loss(case, name):
        found = result.robustness[case].strategies[name]
        return result.strategies[name].mean_final_depletion - found.mean_final_depletion

    for case in ("Recruitment falls", "Unreported catch"):
        assert loss(case, "tier1") > 0.01 and loss(case, "tier4") > 0.01
    # Tier 4's catch target is one that the poorer stock did bear, so it loses catch and not biomass.
    poorer = result.robustness["Lower productivity"].strategies["tier4"]
    assert loss("Lower productivity", "tier1") > 0.01
    assert poorer.mean_catch < 0.95 * result.strategies["tier4"].mean_catch
    for case in ("Catchability rises", "Wrong reference years"):  # Tier 1 reads neither
        assert abs(loss(case, "tier1")) < 0.01 and loss(case, "tier4") > 0.05
    assert loss("Hyperstable index", "tier1") == 0 and loss("Hyperstable index", "tier4") != 0


def test_a_rule_is_beaten_only_on_all_three():
    def runs(catch, swing, depletion):
        catches = np.tile(catch * np.array([[1], [1 + swing]] * 2), 30) + np.arange(30)
        return measure(Paths(np.full((5, 30), depletion), catches, catches), np.zeros(30), 0.2)

    found = beaten(
        {"large": runs(200, 0.2, 0.4), "steady": runs(100, 0, 0.4), "twin": runs(100, 0, 0.4)}
        | {"poor": runs(100, 0.4, 0.4), "reckless": runs(300, 0.4, 0.1)}
    )
    assert found == {"large": (), "steady": (), "twin": (), "poor": ("large",), "reckless": ()}


def test_the_headline_gives_the_choice_among_those_that_meet_the_policy():
    result = mse(
        **FLATHEAD, strategy="tier1, constant-catch(catch=1500), constant-catch(catch=900), no-catch"
    )
    assert (
        "Choose Tier 1 for" in view_of(result).headline
        and "for a steadier 1,500 t" in view_of(result).headline
    )


def test_studies_of_a_fitted_stock_give_one_answer_on_any_number_of_processes(monkeypatch):
    monkeypatch.setattr(workers, "MIN_SECONDS_TO_SHARE", 0)
    study = {"strategy": "tier4", "tune": "discount", "simulations": 600, "years": 5}
    assert mse("gemfish-west", **study, jobs=2).to_dict() == mse("gemfish-west", **study).to_dict()
