"""The checks of any method's catch, which are quick to warn and slow to allow a large rise."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets.methods.common.advice_checks import STABILITY, swing
from sessf_widgets.views.presenter import view_of

YEARS = np.arange(2000, 2022)
REFERENCE = {"reference_years": (2000, 2007)}
LOW = "Index against its best years"
PUBLISHED = ("deepwater-shark-west", "mirror-dory-east", "mirror-dory-west", "gemfish-west")


def stock_of(catch=100.0, cpue=1.0, **others):
    return sessf.load_stock(pd.DataFrame({"Year": YEARS, "Catch": catch, "CPUE": cpue, **others}))


def check(result, name):
    (found,) = (one for one in result.checks if one.name == name)
    return found


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_assessments_stay_sound(name):
    assert sessf.tier4(name).standing == sessf.advice(name).standing == "sound"


def test_the_gradient_rule_is_unfit_at_a_hundredth_of_the_peak():
    result = sessf.gradient(stock_of(cpue=np.where(YEARS < 2012, 1, 0.01)))
    assert result.standing == "unusable"
    assert check(result, LOW).value == approx(0.01)


@pytest.mark.parametrize("method", ["tier4", "sra", "production", "dynamic_tier4", "age_structured"])
def test_every_method_warns_of_an_index_far_below_its_past(method):
    stock = stock_of(np.linspace(300, 20, 22), np.geomspace(1, 0.05, 22))
    assert any("may have collapsed" in one for one in getattr(sessf, method)(stock).warnings)


def test_advice_of_zero_is_not_hidden_by_the_low_index_that_caused_it():
    result = sessf.tier4(stock_of(cpue=np.geomspace(1, 0.02, 22)), **REFERENCE)
    assert (result.rbc, result.standing) == (0, "sound")
    assert "below its limit" in result.alarm


def test_an_unusable_result_leads_with_a_collapse():
    cpue = np.where(YEARS > 2016, np.nan, np.geomspace(1, 0.02, 22))
    result = sessf.tier4(stock_of(cpue=cpue), **REFERENCE)
    assert result.standing == "unusable"
    assert view_of(result).headline.startswith("It puts the stock below its limit")


def test_advice_above_every_catch_gets_a_caution():
    above, within = (
        sessf.tier4(stock_of(cpue=np.where(YEARS < 2012, 1, now)), **REFERENCE) for now in (1.3, 0.9)
    )
    assert above.standing == "sound" and above.rbc > 100 > within.rbc
    assert "above every catch" in " ".join(above.warnings) and not within.warnings


def test_reference_years_with_almost_no_catch_get_a_caution():
    result = sessf.tier4(stock_of(np.where(YEARS < 2008, 2, 100)), **REFERENCE)
    assert "Almost nothing was caught in 2000–2007." in " ".join(result.warnings)


def test_a_caution_about_years_that_were_not_used_is_left_out():
    def warnings(year):
        return " ".join(sessf.tier4(stock_of(Discards=np.where(year == YEARS, 900, 5)), **REFERENCE).warnings)

    assert "discarded in 2003" in warnings(2003) and "discarded in" not in warnings(2011)


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ([26, 324, 0, 354], 324 / 354),
        ([100, 90, 80, 70], 0),
        ([100, 100, 100, 0], 0),
        ([100, 100, 100, 400], 300 / 400),
    ],
)
def test_a_swing_is_a_return_or_a_leap_and_never_a_trend_or_a_fall(figures, expected):
    assert swing(np.array(figures, dtype=float), 100) == approx(expected)


@pytest.mark.parametrize("method", ["gradient", "tier4", "sra", "production", "dynamic_tier4", "state_space"])
def test_each_method_is_rerun_without_its_last_years(method):
    assert check(getattr(sessf, method)("simulated-stock"), STABILITY).passed


def test_advice_that_jumps_back_and_forth_is_unfit():
    stock = stock_of(cpue=np.where((YEARS > 2016) & (YEARS % 2 == 0), 0.45, 1))
    result = sessf.tier4(stock, recent_years=1, **REFERENCE)
    assert result.standing == "unusable" and "swings" in result.warnings[0]


def test_a_panel_ends_with_the_same_checks_as_the_function():
    panel = sessf.GradientExplorer("mirror-dory-east")
    panel.recent_years = 5
    assert panel.result.checks == sessf.gradient("mirror-dory-east", recent_years=5).checks


def test_a_survey_of_every_other_year_is_used_with_a_caution():
    cpue = np.where(YEARS % 2, 2 - 0.04 * (YEARS - 2000), np.nan)
    tier4 = sessf.tier4(stock_of(cpue=cpue), reference_years=(2001, 2008))
    gradient = sessf.gradient(stock_of(cpue=cpue))
    assert (tier4.cpue_target, tier4.cpue_recent) == approx((2 - 0.04 * 4, 2 - 0.04 * 20))
    assert gradient.slope == approx(-0.04)
    for result in (tier4, gradient):
        assert result.standing != "unusable" and "There is no CPUE for 2018" in " ".join(result.warnings)


def test_too_few_surveyed_years_are_refused():
    with pytest.raises(sessf.InputError, match="needs at least 3 values"):
        sessf.tier4(stock_of(cpue=np.where((YEARS > 2000) & (YEARS < 2007), np.nan, 1)), **REFERENCE)
