"""The length-based assessment, against LBSPR's vignette and a stock that is simulated by age."""

import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import sessf_widgets as sessf
from benchmarks.length_recovery import NO_DOUBT
from sessf_widgets import InputError
from sessf_widgets.simulation import example_lengths
from sessf_widgets.simulation.length_frequencies import AgedStock
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.stocks.stock import Reading, Stock
from sessf_widgets.views.common.charts import Chart
from sessf_widgets.views.common.scales import scale_for
from sessf_widgets.views.presenter import view_of

EDGES, TRUTH = np.arange(0.0, 92, 2), AgedStock()
VIGNETTE = {"linf": 100, "m_over_k": 1.5, "maturity_50": 66, "maturity_95": 70, "length_cv": 0.1}
PUBLISHED = {
    "selection_50": [49.10, 48.92, 48.47, 49.43, 50.05, 46.35],
    "selection_95": [62.90, 64.58, 61.44, 64.73, 63.37, 59.79],
    "f_over_m": [0.56, 0.55, 0.56, 0.49, 0.76, 0.37],
    "spr": [0.437, 0.439, 0.432, 0.483, 0.351, 0.540],
}


@cache
def shares(truth):
    caught = truth.caught(EDGES).sum(axis=0)
    return caught / caught.sum()


def stock_of(counts, edges=EDGES):
    counts = np.atleast_2d(counts).astype(float)
    samples = LengthSamples(2021 - np.arange(len(counts), 0, -1), edges, counts)
    return Stock("Test", {}, Reading("A test", (), {}), lengths=samples)


def exact(truth=TRUTH, fish=2000, **changes):
    return sessf.lengths(stock_of(fish * shares(truth)), **truth.life_history | changes)


def failed(result):
    return {check.name: check.matters for check in result.checks if not check.passed}


def test_the_packages_model_gives_its_vignettes_digits(shared_data):
    found = sessf.lengths(shared_data / "lengths/lbspr-example.csv", **VIGNETTE, model="lbspr").to_frame()
    # The package's penalty on late selectivity, which is left out, is worth under 0.1 cm here.
    for name, within in {"selection_50": 0.1, "selection_95": 0.1, "f_over_m": 0.005, "spr": 0.0005}.items():
        assert found[name].tolist() == approx(PUBLISHED[name], abs=within)


def test_the_default_differs_from_the_vignette_only_in_spr_where_the_package_is_high(shared_data):
    result = sessf.lengths(shared_data / "lengths/lbspr-example.csv", **VIGNETTE)
    found = result.to_frame()
    assert found["f_over_m"].tolist() == approx(PUBLISHED["f_over_m"], abs=0.02)
    assert found["selection_50"].tolist() == approx(PUBLISHED["selection_50"], abs=0.5)
    assert (found["spr"] < PUBLISHED["spr"]).all() and result.standing == "sound"
    wide = np.arange(0.0, 93, 3)
    stock = stock_of(1e4 * TRUTH.caught(wide).sum(axis=0), wide)
    ours, package = (sessf.lengths(stock, **TRUTH.life_history, model=m).spr for m in ("continuous", "lbspr"))
    assert abs(ours - TRUTH.spr) < abs(package - TRUTH.spr) / 2


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"f": 0.05},
        {"f": 0.6},
        {"natural_mortality": 0.1, "f": 0.08},
        {"natural_mortality": 0.5, "t0": -1},
    ],
    ids=str,
)
def test_it_recovers_a_stock_that_is_simulated_by_age(changes):
    truth = AgedStock(**changes)
    result = exact(truth)
    assert result.spr == approx(truth.spr, abs=0.02) and result.standing == "sound"
    assert result.f_over_m == approx(truth.f / truth.natural_mortality, abs=0.05)
    assert (result.selection_50, result.selection_95) == approx(truth.selection, rel=0.02)


def test_its_intervals_hold_the_truth_about_as_often_as_they_say():
    counts = np.random.default_rng(1).multinomial(500, shares(TRUTH), 200)
    found = sessf.lengths(stock_of(counts), **TRUTH.life_history, **NO_DOUBT).to_frame()
    for name, true in {
        "spr": TRUTH.spr,
        "f_over_m": 0.2 / 0.27,
        "selection_50": 28,
        "selection_95": 34,
    }.items():
        held = (found[f"{name}_lower"] <= true) & (true <= found[f"{name}_upper"])
        assert held.mean() == approx(0.9, abs=0.065), name  # three standard errors


def test_counts_that_were_multiplied_up_do_not_narrow_the_interval():
    counts = np.random.default_rng(2).multinomial(400, shares(TRUTH))
    plain, raised = (sessf.lengths(stock_of(counts * n), **TRUTH.life_history, **NO_DOUBT) for n in (1, 50))
    assert np.ptp(raised.intervals["spr"]) > 0.6 * np.ptp(plain.intervals["spr"])  # and not 1/√50


def test_males_that_grow_differently_are_not_taken_for_fishing():
    males = replace(TRUTH, linf=48, growth_k=0.22)
    stock = stock_of(5000 * (TRUTH.caught(EDGES) + males.caught(EDGES)).sum(axis=0))
    given = TRUTH.life_history | {"male_linf": 48, "male_growth_k": 0.22}
    assert sessf.lengths(stock, **given).spr == approx(TRUTH.spr, abs=0.02)
    assert sessf.lengths(stock, **given, sexes="females").spr < TRUTH.spr - 0.05


def test_maturity_can_be_by_age():
    half, most = (-np.log(1 - length / 60) / 0.18 for length in TRUTH.maturity)
    result = exact(maturity_by="age", maturity_50=half, maturity_spread=(most - half) / np.log(19))
    assert result.spr == approx(TRUTH.spr, abs=0.02)


@pytest.mark.parametrize("selection", [(20, 24), (28, 34)])
def test_the_rule_rests_on_the_selectivity_that_was_fitted(selection):
    truth = AgedStock(f=0.09, selection=selection)
    result = exact(truth, steepness=0.75, current_catch=100, cap_multiple=5, selection_50=50)
    # Beverton and Holt's curve holds 48% of the biomass at an SPR of (0.25 + 2.75 × 0.48) / 3.
    f48 = brentq(lambda f: truth.spawning(f) / truth.spawning(0) - 1.57 / 3, 0.01, 1, xtol=1e-4)
    assert result.f_target == approx(f48, rel=0.02) and result.spr_target == approx(1.57 / 3)
    assert result.rbc == approx(100 * np.expm1(-result.f_target) / np.expm1(-result.f))
    assert result.tac == approx(0.85 * result.rbc) and "`selection_50` is not used" in result.warnings[-1]


def test_without_catches_there_is_no_advice_and_the_page_says_what_would_give_it():
    result = exact()
    assert (result.rbc, result.tac, result.standing) == (None, None, "sound")
    assert "add a yearly table of catch" in view_of(result).detail


def test_a_target_that_no_fishing_reaches_withholds_the_advice_but_not_spr():
    truth = AgedStock(maturity=(15, 18), selection=(50, 54), natural_mortality=0.4)
    result = exact(truth, current_catch=100)
    assert result.rbc is None and "unreachable" in result.withheld
    assert result.spr == approx(truth.spr, abs=0.02)


def test_a_life_history_that_nobody_gave_never_passes_as_the_stocks():
    stock = stock_of(2000 * shares(TRUTH))
    bare, partial = sessf.lengths(stock, natural_mortality=0.27), sessf.lengths(stock, linf=60)
    assert view_of(bare).headline == "Not fit for advice. This stock's life history has not been given."
    assert partial.standing == "illustrative" and "an M/K of 1.5" in partial.assumptions
    assert exact(current_catch=100).assumptions == ("a steepness of 0.75",)
    assert "an L∞ of 95 cm" in sessf.lengths(stock, species="blue-eye").assumptions


def test_maturity_that_could_be_an_age_or_a_length_is_asked_about():
    assert exact(maturity_by=None).spr == exact().spr  # no fish with this M lives 34 years
    with pytest.raises(InputError, match="could be an age or a length"):
        exact(maturity_by=None, natural_mortality=0.08)


def test_few_fish_are_a_caution_then_unusable_then_refused():
    assert failed(exact(fish=200)) == {"Fish measured": False}
    assert failed(exact(fish=80))["Fish measured"]
    with pytest.raises(InputError, match="too few fish"):
        exact(fish=20)
    result = sessf.lengths(stock_of(np.outer([500, 10], shares(TRUTH))), **TRUTH.life_history)
    assert result.sampled == (2019, 2019) and "under 30 fish: 2020" in result.warnings[0]


def test_proportions_need_a_sample_size():
    stock = stock_of(shares(TRUTH))
    stock = replace(stock, lengths=replace(stock.lengths, are_shares=True))
    with pytest.raises(InputError, match="`sample_size`"):
        sessf.lengths(stock, **TRUTH.life_history)
    assert sessf.lengths(stock, **TRUTH.life_history, sample_size=2000).intervals["spr"] == approx(
        exact().intervals["spr"]
    )


def test_lengths_far_past_linf_are_pointed_out():
    assert failed(exact(linf=40))["Share of fish too long for L∞"]
    counts = np.round(2000 * shares(TRUTH))
    clean = sessf.lengths(stock_of(counts), **TRUTH.life_history)
    odd = sessf.lengths(stock_of([*counts, 0, 1], np.r_[EDGES, 120, 122]), **TRUTH.life_history)
    assert failed(odd) == {"Longest fish ÷ the model's longest": False}
    assert odd.spr == approx(clean.spr, abs=0.002)


@pytest.mark.parametrize(("scale", "remedy"), [(10, "`length_unit`"), (0.1, "`linf` in centimetres")])
def test_a_unit_that_does_not_fit_linf_takes_the_headline(scale, remedy):
    view = view_of(sessf.lengths(stock_of(2000 * shares(TRUTH), scale * EDGES), **TRUTH.life_history))
    assert "same unit" in view.headline and remedy in view.detail and view.standing == "unusable"


@pytest.mark.parametrize("model", ["continuous", "lbspr"])
def test_the_sensitivity_finds_the_truth_behind_a_dome_or_a_wrong_linf(model):
    domed = AgedStock(selection_at_linf=0.5)
    for result, setting, value in (
        (exact(domed, model=model), "selection_at_linf", 0.5),
        (exact(linf=60 / 0.9, model=model), "linf", 60),
    ):
        (refit,) = [one for one in result.sensitivity if (one.setting, one.value) == (setting, approx(value))]
        assert refit.f_over_m == approx(0.2 / 0.27, abs=0.07) and result.f_over_m > 0.2 / 0.27 + 0.07


def test_each_refit_is_what_changing_that_setting_gives():
    result = exact(current_catch=100)
    assert result.spr_if_linf_longer == approx(exact(linf=63).spr, abs=1e-3)
    for refit in result.sensitivity[1::3]:
        changes = {"natural_mortality": 0.18 * refit.value} if refit.setting == "m_over_k" else {}
        again = exact(current_catch=100, **changes or {refit.setting: refit.value})
        assert (refit.spr, refit.rbc) == approx((again.spr, again.rbc), rel=1e-3)


def test_the_bundled_stock_is_our_simulation_and_its_truth_is_found():
    result, truth = sessf.lengths("simulated-lengths", sample_years=8), example_lengths.TRUTH
    assert result.stock.lengths.to_csv() == example_lengths.example().lengths.to_csv()
    assert result.spr == approx(truth.spr, abs=0.05) and result.standing == "sound"


def test_real_lengths_with_defaults_give_no_figure(shared_data):
    result = sessf.lengths(shared_data / "lengths/redfish-lengths.csv")
    assert [year.year for year in result.by_year] == list(range(1991, 2014))
    assert result.by_year[0].fish == 347 and result.standing == "unusable"
    assert failed(sessf.lengths(result.stock, species="flathead-2013"))["Longest fish ÷ L∞"]


@settings(max_examples=25)
@given(
    counts=st.lists(st.sampled_from([0, 0, 1, 3, 40, 500, 1e6]), min_size=8, max_size=8),
    linf=st.sampled_from([4, 40, 60, 900]),
    m_over_k=st.sampled_from([0.1, 1.5, 10]),
    model=st.sampled_from(["continuous", "lbspr"]),
    current_catch=st.sampled_from([None, 0, 50]),
)
def test_odd_lengths_give_a_finite_ordered_drawable_result(counts, **changes):
    result = sessf.lengths(stock_of([*counts, 30], np.arange(10.0, 60, 5)), **changes)
    json.dumps(result.to_dict(), allow_nan=False)
    for lower, value, upper in result.estimates_with_intervals().values():
        assert 0 <= lower <= value <= upper
    assert result.intervals["spr"][1] <= 1 and result.selection_50 < result.selection_95
    for block in (block for section in view_of(result).sections for block in section.blocks()):
        assert not isinstance(block, Chart) or scale_for(block, "x").extent > 0 < scale_for(block, "y").extent


@settings(max_examples=10)
@given(scale=st.floats(0.2, 10), seed=st.integers(0, 99))
def test_spr_does_not_depend_on_the_size_of_the_species(scale, seed):
    counts = np.random.default_rng(seed).multinomial(500, shares(TRUTH))
    small, large = (
        sessf.lengths(stock_of(counts, x * EDGES), linf=60 * x, maturity_50=34 * x, maturity_95=39 * x)
        for x in (1, scale)
    )
    assert (large.spr, large.selection_50) == approx((small.spr, scale * small.selection_50), rel=1e-3)
