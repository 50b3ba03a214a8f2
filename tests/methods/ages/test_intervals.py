"""The intervals of Tier 3 and of the length method, against refits and simulated truth."""

from math import exp, log

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import sessf_widgets as sessf
from benchmarks.length_recovery import BASE, CASES, EDGES, NO_DOUBT, calibration, stock_of
from benchmarks.tier3_recovery import EVERY, coverage
from sessf_widgets.simulation.length_frequencies import AgedStock
from sessf_widgets.views.presenter import view_of
from tests.methods.ages.test_catch_curves import aged, by_hand, catch_at_age
from tests.methods.ages.test_lengths import exact
from tests.methods.ages.test_tier3_estimators import exact_catch, table

DEVIATE = norm.ppf(0.95)
CERTAIN = {"sigma_r": 0, "mortality_cv": 0, "current_catch": 100, "natural_mortality": 0.2}


@pytest.mark.parametrize(("level", "deviate"), [(0.9, DEVIATE), (0.5, norm.ppf(0.75))])
def test_with_no_doubts_tier_3s_interval_is_the_rule_at_the_ends_of_the_sampling_error(level, deviate):
    counts = [400, 290, 190, 140, 90, 60, 40, 30, 20, 10]
    z, variance = by_hand(counts)
    result = sessf.tier3(
        aged(counts), method="chapman-robson", rule="half-m", interval_level=level, **CERTAIN
    )
    f = z - 0.2 + deviate * variance**0.5 * np.array([-1, 1])
    assert result.intervals["f"] == approx(f)
    assert result.intervals["rbc"] == approx((100 * np.expm1(-np.maximum(0.2 - f, 0)) / np.expm1(-f))[::-1])


@pytest.mark.parametrize("method", ["myef", "chapman-robson"])
def test_years_that_disagree_give_the_standard_error_of_their_mean(method):
    rates = [0.17, 0.23, 0.19, 0.21]
    stock = aged(*(catch_at_age(f, fish=15_000) for f in rates), plus=True)
    errors = sessf.tier3(stock, method=method, ages=(6, 15), **CERTAIN).f_errors
    assert errors.between_years == approx(np.std(rates, ddof=1) / 2, rel=0.1)


@pytest.mark.parametrize(
    ("species", "method"),
    [
        ("flathead", "life-history"),
        ("whiting", "life-history"),
        ("blue-eye", "myef"),
        ("roughy", "regression"),
    ],
)
def test_doubt_about_m_alone_gives_what_fitting_again_at_its_limits_gives(species, method):
    mortality = sessf.life_history(species=species).life.values["natural_mortality"]
    ages, doubt = table(exact_catch(species, mortality)), 0.1
    own = {"species": species, "method": method, "current_catch": 100, "sample_size": 1e7, "sigma_r": 0}
    result = sessf.tier3(ages, **own, mortality_cv=doubt)
    low, high = (
        sessf.tier3(ages, **own, natural_mortality=mortality * exp(x * doubt)) for x in (-DEVIATE, DEVIATE)
    )
    assert result.intervals["f"] == approx((high.f, low.f), abs=0.1 * (low.f - high.f))
    assert result.intervals["rbc"] == approx((low.rbc, high.rbc), abs=0.1 * (high.rbc - low.rbc))


@pytest.mark.parametrize("case", [{"sigma_r": 0.6}, EVERY], ids=str)
def test_tier_3s_intervals_hold_the_truth_about_as_often_as_they_say(case):
    f, rbc, _ = coverage(samples=150, **case)
    assert (f, rbc) == approx((0.9, 0.9), abs=0.075)  # three standard errors


def test_the_headlines_detail_gives_the_interval_of_the_rbc():
    for result in (
        sessf.tier3("simulated-ages", interval_level=0.8),
        exact(current_catch=100, interval_level=0.8),
    ):
        assert "80% interval" in view_of(result).detail.split(" t.")[0]


def test_recruitment_varies_as_given_or_as_the_species_does_or_as_is_usual():
    stock = aged(catch_at_age(0.2), plus=True)
    for changes, sigma_r in (({"sigma_r": 0.1}, 0.1), ({"species": "whiting"}, 0.37), ({}, 0.6)):
        result = sessf.tier3(stock, current_catch=100, **changes)
        assert result.in_force("sigma_r") == sigma_r and "`sigma_r`" not in " ".join(result.warnings)


@pytest.mark.parametrize("model", ["continuous", "lbspr"])
@pytest.mark.parametrize(
    ("doubt", "setting", "value"), [("linf_cv", "linf", 60), ("m_over_k_cv", "natural_mortality", 0.27)]
)
def test_a_doubt_about_the_life_history_gives_what_fitting_again_gives(doubt, setting, value, model):
    own = {"fish": 1e7, "model": model, "current_catch": 100}
    result = exact(**own, **NO_DOUBT | {doubt: 0.02})
    ends = [exact(**own, **{setting: value * exp(x * 0.02)}) for x in (-DEVIATE, DEVIATE)]
    for name in ("spr", "f_over_m", "rbc"):
        lower, upper = result.intervals[name]
        refitted = abs(log(getattr(ends[0], name) / getattr(ends[1], name)))
        sampling = np.ptp(np.log(exact(**own, **NO_DOUBT).intervals[name]))
        assert log(upper / lower) == approx(np.hypot(refitted, sampling), rel=0.15), name


@pytest.mark.parametrize("doubts", [(0, 0, 0.3), (0.05, 0.2, 0.6)], ids=str)
def test_the_length_methods_intervals_hold_the_truth_about_as_often_as_they_say(doubts):
    assert calibration(*doubts, samples=150) == approx([0.9] * 3, abs=0.075)  # three standard errors


@pytest.mark.parametrize(
    "title", [title for title in CASES if "σR" in title or "5%" in title or "half" in title]
)
def test_the_length_methods_intervals_hold_80_percent_when_an_assumption_is_wrong(title):
    given = dict(CASES[title])
    truth, sigma_r = given.pop("truth", BASE), given.pop("sigma_r", 0)
    stock = stock_of(truth.caught(EDGES), 60, 1000, sigma_r, np.random.default_rng(2))
    found = sessf.lengths(stock, **truth.life_history | given).to_frame()
    assert ((found["spr_lower"] <= truth.spr) & (truth.spr <= found["spr_upper"])).mean() >= 0.8


def test_doubts_change_neither_the_estimates_nor_the_checks_of_the_fit():
    truth = AgedStock(f=0.1)
    wide, narrow = exact(truth, current_catch=100), exact(truth, current_catch=100, **NO_DOUBT)
    assert (wide.spr, wide.rbc, wide.standing) == (narrow.spr, narrow.rbc, narrow.standing)
    assert np.ptp(wide.intervals["spr"]) > 0.5 > np.ptp(narrow.intervals["spr"]) and wide.reliable
