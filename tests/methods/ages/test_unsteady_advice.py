"""Advice from ages or lengths that cannot hold still is not sound."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import sessf_widgets as sessf
from benchmarks.length_recovery import BASE, EDGES, stock_of
from sessf_widgets.methods.advice.vintages import up_to
from sessf_widgets.stocks.lengths import LengthSamples
from sessf_widgets.views.presenter import view_of

WIDTH, RANGE = "Width of the RBC's interval (t)", "Range of SPR in the latest samples"
REDFISH = {2010: 26, 2011: 324, 2012: 0, 2013: 354}
"""Tier 3's RBC from the data to each year."""


def faults(result):
    return {check.name for check in result.checks if check.matters and not check.passed}


@pytest.fixture
def redfish(shared_data):
    return sessf.load_stock(shared_data / "redfish/redfish.toml")


@pytest.mark.parametrize("year", REDFISH)
def test_redfishs_advice_is_not_sound_in_any_year_of_its_swing(redfish, year):
    ages, lengths = (method(up_to(redfish, year)) for method in (sessf.tier3, sessf.lengths))
    assert ages.standing == lengths.standing == "unusable"
    assert WIDTH in faults(ages) and RANGE in faults(lengths)
    lower, upper = ages.intervals["rbc"]
    assert lower <= min(REDFISH.values()) and max(REDFISH.values()) <= upper


def test_an_unusable_result_still_warns_of_an_f_above_the_limit(redfish):
    for result in (sessf.lengths(redfish), sessf.tier3(up_to(redfish, 2012))):
        view = view_of(result)
        assert "fishing mortality above its limit" in f"{view.headline} {view.detail}"
    assert not sessf.tier3(redfish).alarm


@pytest.mark.parametrize(("method", "name"), [(sessf.tier3, "ages"), (sessf.lengths, "lengths")])
def test_doubt_that_dwarfs_the_recent_catch_is_a_fault_at_any_level_unless_a_tac_explains_it(method, name):
    stock = sessf.load_stock(f"simulated-{name}")
    large = {"current_catch": 100 * stock["catch"].values.max()}
    usual, narrow = method(stock, **large), method(stock, **large, interval_level=0.05)
    for result in (usual, narrow):
        (check,) = (check for check in result.checks if check.name == WIDTH)
        assert check.value == approx(np.ptp(usual.intervals["rbc"])) and not check.passed
    assert WIDTH not in faults(method(stock)) | faults(method(stock, **large, current_tac=1e6))


@pytest.mark.parametrize(
    ("fish", "sample_years", "is_fault"), [(1000, 1, True), (1000, 2, False), (200, 1, False)]
)
def test_large_samples_that_disagree_about_spr_are_a_fault_unless_pooled(fish, sample_years, is_fault):
    light, heavy = replace(BASE, f=0.03), replace(BASE, f=0.4)
    assert light.spr - heavy.spr > 0.6
    shares = np.array([one.caught(EDGES).sum(axis=0) for one in (light, heavy)])
    counts = shares / shares.sum(axis=1, keepdims=True) * [[fish], [1000]]
    stock = replace(
        stock_of(BASE.caught(EDGES), 1, 1000, 0, np.random.default_rng(1)),
        lengths=LengthSamples(np.array([2020, 2021]), EDGES, counts),
    )
    result = sessf.lengths(stock, **BASE.life_history, sample_years=sample_years)
    assert (RANGE in faults(result)) == is_fault and "SPR runs from" in " ".join(result.warnings)
