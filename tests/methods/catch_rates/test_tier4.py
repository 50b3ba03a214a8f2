import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sessf_widgets import InputError, load_stock, tier4
from sessf_widgets.stocks.files import BUNDLED
from tests.examples import CATCH, CPUE, PUBLISHED, RBC, REFERENCE, TONNES, made_up


def advice(stock=None, **settings):
    return tier4(stock or made_up(), **{"reference_years": REFERENCE} | settings)


@pytest.mark.parametrize("name", PUBLISHED)
def test_reproduces_the_tables_of_sporcic_2022_and_2023(name):
    result, printed = tier4(name), PUBLISHED[name]
    for output in ("cpue_target", "cpue_limit", "cpue_recent", "scaling"):
        assert getattr(result, output) == approx(getattr(printed, output), abs=5.1e-5), output
    for output in ("catch_target", "rbc", "weighted_discards"):
        assert getattr(result, output) == approx(getattr(printed, output), abs=TONNES), output
    assert result.rbc_limited == result.rbc


def test_the_shark_rises_by_91_7_tonnes_where_the_report_misprints_92_7():
    result = tier4("deepwater-shark-west")
    assert result.rbc - result.settings.previous_rbc == approx(91.7, abs=0.05)


@pytest.mark.parametrize("name", PUBLISHED)
def test_bundled_figures_are_those_of_the_reports(name, shared_data):
    (printed,) = (shared_data / "tier4").glob(f"{name}-*.csv")
    pd.testing.assert_frame_equal(load_stock(name).to_frame(), load_stock(printed).to_frame())


@pytest.mark.parametrize("name", ["mirror-dory-east", "gemfish-west"])
def test_cpue_with_discards_is_computed_and_matches_the_printed_column(name):
    frame = pd.read_csv(BUNDLED / f"{name}.csv")
    result = tier4(frame[["Year", "Catch", "Discards", "Total", "CE"]], discards_in_cpue=True)
    assert result.cpue.values == approx(frame["DiscCE"].to_numpy(), abs=5e-5)


def test_worked_example():
    result = advice()
    figures = (result.cpue_target, result.cpue_limit, result.cpue_recent, result.scaling, result.catch_target)
    assert figures == approx((2.4, 1, 1.7, 0.5, 1200))
    assert (result.rbc, result.warnings) == (approx(RBC), ())


@pytest.mark.parametrize(
    ("settings", "rbc"),
    [
        ({"undeveloped": True}, 1200 * (1.7 - 0.5) / (1.2 - 0.5)),
        ({"undeveloped": True, "cap": True}, 1.25 * 1200),
        ({"undeveloped": True, "cap": True, "cap_multiple": 1.5}, 1.5 * 1200),
        ({"undeveloped": True, "undeveloped_share": 1}, RBC),
        ({"cap": True}, RBC),
        ({"recent_years": 2}, 1200 * 0.5 / 1.4),
        ({"catch_target_from": "recent"}, 650 * 0.5),
        ({"catch_target_from": "recent", "recent_catch_years": 2}, 550 * 0.5),
        ({"limit_depletion": 0.1, "target_depletion": 0.4}, 1200 * 1.1 / 1.8),
        ({"limit_depletion": 0.36}, 0),
    ],
)
def test_each_option_of_the_rule(settings, rbc):
    assert advice(**settings).rbc == approx(rbc)


@pytest.mark.parametrize(("previous", "limited"), [(200, 300), (2000, 1000), (500, 600), (0, 600)])
def test_the_limited_rbc_stays_within_half_of_the_previous_one(previous, limited):
    result = advice(previous_rbc=previous)
    assert (result.rbc, result.rbc_limited) == approx((RBC, limited))
    assert result.tac == approx(0.85 * limited)


def test_reference_years_from_catch_start_when_it_first_passes_100_tonnes():
    stock = made_up(1990, catch=[20, 100, 101, *[90] * 13], cpue=[1] * 16)
    assert tier4(stock, reference_years="from-catch").reference_years == (1992, 2001)


@pytest.mark.parametrize(("first", "assumed"), [(1980, (1986, 1995)), (1990, (1990, 1999))])
def test_assumed_reference_years_are_announced(first, assumed):
    result = tier4(made_up(first, catch=[1] * 25, cpue=[1] * 25))
    assert result.reference_years == assumed
    assert "assumed" in result.warnings[0]


def test_removals_are_the_total_and_state_catch_is_never_added():
    state, discards = [50] * 8, [10] * 8
    assert advice(made_up(discards=discards, state=state)).catch_target == approx(1210)
    assert advice(made_up(discards=discards, state=state, total=[1500] * 8)).catch_target == approx(1500)


def gap(values, at):
    return [None if i == at else value for i, value in enumerate(values)]


@pytest.mark.parametrize(
    ("series", "settings", "message"),
    [
        ({"cpue": gap(gap(gap(CPUE, 1), 2), 3)}, {}, "no CPUE for 2001–2003"),
        ({"cpue": gap(gap(gap(CPUE, 4), 5), 6)}, {}, "no CPUE for 2004–2006"),
        ({"catch": gap(CATCH, 2)}, {}, "no catch for 2002"),
        ({"cpue": None}, {}, "needs a 'CPUE' column"),
        ({"cpue": [0, 0, 0, 0, 1, 1, 1, 1]}, {}, "zero throughout 2000–2003"),
        ({}, {"reference_years": (1990, 2003)}, "covers 2000–2007"),
        ({}, {"recent_years": 9}, "last 9 years"),
        ({}, {"discards_in_cpue": True}, "no discard estimates"),
        ({}, {"reference_years": "from-catch", "starting_catch": 5000}, "never pass"),
        ({}, {"limit_depletion": 0.5}, "must be below"),
    ],
)
def test_data_that_cannot_support_the_rule_are_refused_with_the_cause(series, settings, message):
    with pytest.raises(InputError, match=message):
        advice(made_up(**series), **settings)


def test_a_gap_outside_the_years_used_changes_nothing():
    assert advice(made_up(cpue=gap(CPUE, 4)), recent_years=2).rbc == approx(1200 * 0.5 / 1.4)


def test_catch_after_the_last_cpue_is_pointed_out():
    result = advice(made_up(cpue=gap(CPUE, 7)), recent_years=3)
    assert result.recent_period == (2004, 2006)
    assert "no CPUE for 2007" in result.warnings[0]


positive = st.lists(st.floats(0.01, 1000), min_size=8, max_size=8)


@given(positive, positive, st.floats(0.01, 100), st.floats(0.01, 100))
def test_the_rbc_scales_with_catch_and_ignores_the_unit_of_cpue(catch, cpue, per_catch, per_cpue):
    plain = advice(made_up(catch=catch, cpue=cpue))
    scaled = advice(
        made_up(catch=list(np.multiply(catch, per_catch)), cpue=list(np.multiply(cpue, per_cpue)))
    )
    assert scaled.rbc == approx(per_catch * plain.rbc, abs=1e-6)


@given(positive, st.floats(1, 10))
def test_better_recent_catch_rates_never_lower_the_rbc(cpue, rise):
    better = advice(made_up(cpue=[*cpue[:7], cpue[7] * rise]))
    assert better.rbc >= advice(made_up(cpue=cpue)).rbc >= 0
