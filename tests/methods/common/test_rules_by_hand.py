"""The rules, the steps to a TAC and the checks, worked by hand on each side of their thresholds."""

from dataclasses import replace
from math import exp, inf, nan
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from sessf_widgets import InputError
from sessf_widgets.methods.ages.tier3_rule import Corners, tier3_rule
from sessf_widgets.methods.biology.settings import Tier1RuleSettings
from sessf_widgets.methods.biology.tier1_rule import levels_of, rule_warnings
from sessf_widgets.methods.biomass.surplus.rule import advice
from sessf_widgets.methods.catch_rates.tier4.rule import c_msy_of, tier4_rule
from sessf_widgets.methods.common import advice_checks, data_checks
from sessf_widgets.methods.common.checks import (
    at_least,
    failures,
    inside_intervals,
    settings_in_use,
    standing_of,
)
from sessf_widgets.methods.common.tac_steps import TacPolicy, limit_change, step_taken, tac_for
from sessf_widgets.stocks.annual import Annual
from tests.examples import made_up


def yearly(*values):
    return Annual.known(2000 + np.arange(len(values)), values)


class Logistic:
    """A stock whose steady depletion is 1 − 2F, so that its steady catch is F·(1 − 2F)."""

    def equilibrium(self, f):
        return SimpleNamespace(depletion=1 - 2 * f, catch=f * (1 - 2 * f))


def tier3(f, rule, *catch, limit=0.4, **changes):
    terms = {"ramp": (0.2, 0.4), "cap_multiple": inf, "original_rise": 0.2, "c_msy": None} | changes
    return tier3_rule(
        np.array(f), Corners(0.26, 0.3, np.array(limit), Logistic()), *catch, rule=rule, **terms
    )


def test_tier_3_never_cuts_f_if_its_limit_cannot_be_reached():
    assert tier3(0.9, "revised", limit=nan).rbc == approx((1 - exp(-0.26)) / (1 - exp(-0.9)))


def test_tier_3_gives_an_unfished_stock_its_cap():
    capped, at_cap = tier3(0.0, "revised", 100, cap_multiple=1.5), tier3(0.3, "original", cap_multiple=1)
    assert (capped.rbc, capped.capped, at_cap.rbc, at_cap.capped) == (150, True, 1, False)


def test_the_original_tier_3_rule_scales_f_as_it_does_the_catch():
    assert tier3(0.15, "original", 100)[:2] == approx((0.15 * 1.1, 110))


def test_tier_3_at_c_msy_is_in_proportion_to_biomass():
    """At an F of 0.1 the stock is at twice B_MSY, and yields 0.08 where B_MSY yields 0.12."""
    assert tier3(0.1, "cmsy", 100).rbc == approx(100 * 2 * 0.12 / 0.08)
    for catch, multiplier in ((0.5, 120), (0, 0)):
        assert tier3(0.1, "cmsy", catch, c_msy=30)[1:3] == approx((60, multiplier))


def test_tier_4s_defaults_are_the_published_rule():
    assert tier4_rule(1.7, 2.4, 1200)[:4] == approx((2.4, 1, 0.5, 600))
    assert [tier4_rule(cpue, 2.4, 1200, cap_multiple=1).capped for cpue in (2.4, 2.5)] == [False, True]


def test_tier_4_finds_c_msy_from_the_depletion_of_the_reference_years():
    """They were at 0.8 on Schaefer's curve, and the stock is now at 0.5, which is B_MSY."""
    rbc = tier4_rule(5, 8, 160, target_share=0.6, msy_depletion=0.5).rbc
    assert rbc == c_msy_of(160, 0.8, 0.5) == approx(160 * 0.25 / 0.16)


def test_tier_1_refuses_a_ramp_in_per_cent_and_warns_of_a_target_on_it():
    with pytest.raises(InputError, match="below 1"):
        levels_of(Tier1RuleSettings.model_construct(ramp=(0.2, 1)))
    warned = [
        bool(rule_warnings(Tier1RuleSettings(rule="20:35:48", target_depletion=level)))
        for level in (0.34, 0.35)
    ]
    assert warned == [True, False]


def test_a_production_models_rbc_is_the_surplus_at_the_target():
    """With a shape of 2, r·(1 − 0.5²)/2 holds the stock at 0.5. The stock is halfway down the ramp."""
    rule = SimpleNamespace(limit_depletion=0.2, break_depletion=0.4, target_depletion=0.5)
    values = {"depletion": 0.3, "r": 0.4, "shape": 2.0, "biomass_now": 1000}
    assert advice(values, rule) == approx({"harvest_rate": 0.075, "rbc": 75})


def test_a_previous_value_under_a_tonne_still_limits_the_change():
    assert limit_change(10, [0.5, 0], 0.5) == approx([0.75, 10])


def test_a_stated_response_replaces_the_post_assessment_rules_own():
    policy = TacPolicy(post_assessment="rule-1", post_assessment_response=2)
    assert policy.post_assessment_for(1.1) == approx(1.2)


@pytest.mark.parametrize(
    ("name", "before", "after", "settings", "words"),
    [
        ("Discount", 80, 80, {"waive_discount": True}, "It is waived."),
        ("Discount", 80, 80, {"discount": 0}, "Nothing is taken off."),
        ("Large change", 300, 150, {"current_tac": 100}, "held to 50% above"),
        ("Large change", 10, 50, {"current_tac": 100}, "held to 50% below"),
        (
            "Newest CPUE",
            100,
            110,
            {"post_assessment": "rule-1"},
            "rule 1: CPUE moved +20.0%, the TAC +10.0%.",
        ),
    ],
)
def test_a_step_says_what_it_did(name, before, after, settings, words):
    step = step_taken(name, before, after, TacPolicy(**settings), 1.2)
    assert words in step.reason and "only" not in step.reason and step.change == after - before


def test_each_deduction_says_where_it_came_from_and_whether_it_acted():
    stock = made_up(discards=[10] * 8)
    _, discards, state, *_ = tac_for(100, TacPolicy(), stock).steps
    assert (discards.change, discards.applied, discards.reason) == (
        -10,
        True,
        "The weighted mean of recent years.",
    )
    assert (state.change, state.applied) == (0, False) and "No recent figure" in state.reason
    stated = tac_for(100, TacPolicy(expected_discards=30), stock).steps[1]
    assert (stated.tonnes, stated.reason) == (70, "As stated in the settings.")


@pytest.mark.parametrize(("discards", "is_floored"), [(99.5, False), (100, False), (100.5, True)])
def test_the_floor_is_a_step_only_below_zero(discards, is_floored):
    tac = tac_for(100, TacPolicy(expected_discards=discards), None)
    assert [step.name for step in tac.steps[3:]] == ["Floor"] * is_floored + ["Discount"]
    assert len(tac.warnings) == is_floored


@pytest.mark.parametrize("series", ["discards", "state"])
def test_a_gap_in_a_deduction_is_pointed_out_unless_the_deduction_is_stated(series):
    stock = made_up(**{series: [10] * 6 + [None, 10]})
    stated = TacPolicy(expected_discards=5, expected_state_catch=5)
    assert tac_for(100, TacPolicy(), stock).warnings and not tac_for(100, stated, stock).warnings


def test_a_current_tac_of_zero_is_pointed_out_and_the_state_catch_is_reported():
    assert "current TAC is zero" in tac_for(100, TacPolicy(current_tac=0), None).warnings[0]
    assert tac_for(100, TacPolicy(), made_up(state=[7] * 8)).weighted_state_catch == approx(7)


def test_a_check_passes_at_its_threshold_and_matters_by_default():
    assert at_least("", 1, 1, "").passed and at_least("", 0, 1, "").matters
    check = inside_intervals({"RBC": (10, 9.99, 20)}, 0.8)
    assert not check.passed and check.matters


def test_a_caution_follows_a_fault_and_leaves_the_standing_to_the_assumptions():
    caution, fault = at_least("", 0, 1, "", matters=False), at_least("", 0, 1, "")
    assert failures([caution, fault]) == [fault, caution]
    assert [standing_of([caution], assumed) for assumed in ((), ["M"])] == ["sound", "illustrative"]


def test_settings_with_no_effect_are_a_caution():
    check = settings_in_use({"a": "here", "b": "here", "c": "there"})
    assert check.finding == "`a` and `b` are not used here. `c` is not used there." and not check.matters


def test_a_discount_is_unused_only_under_a_preset_or_a_waiver():
    others = ({}, {"discount_preset": "wayte-tier-2"}, {"waive_discount": True})
    assert ["discount" in TacPolicy(discount=0.3, **other).unused() for other in others] == [
        False,
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("lag", "matters", "expected"),
    [
        (0, True, (0, 1, True, False)),
        (3, True, (3, 1, False, False)),
        (4, True, (4, 3, False, True)),
        (9, False, (9, 1, False, False)),
    ],
)
def test_an_old_index_is_a_caution_and_after_four_years_a_fault(lag, matters, expected):
    check = data_checks.up_to_date("index", 2020 - lag, 2020, matters=matters)
    assert (check.value, check.threshold, check.passed, check.matters) == expected


def test_one_last_year_with_no_catch_rate_matters_if_any_catch_is_advised():
    check = data_checks.still_caught(yearly(1, 0, 1, 0), 0.5)
    assert (check.value, check.passed, check.matters) == (1, False, True) and "in 2003" in check.finding
    never = data_checks.still_caught(yearly(0, 0), 0)
    assert (never.value, never.matters) == (2, False)


def test_advice_is_set_against_four_times_the_largest_of_the_last_four_catches():
    removals = yearly(9, 9, 9, 9, 9, 0.5, 0.1, 0.1, 0.1)
    assert data_checks.near_recent_catch(1, removals, TacPolicy()).threshold == 2


def test_removals_include_discards():
    assert advice_checks.removals_of(made_up(catch=[10] * 8, discards=[3] * 8)).values == approx([13] * 8)


def test_an_index_level_is_its_last_three_years_over_its_best_three():
    assert advice_checks.index_level(yearly(4, 4, 4, 3, 2, 1)) == approx(0.5)
    assert advice_checks.index_level(yearly(0, 0, 0)) == 1


def checks_of(figure, kind, cpue, catch=(90, 90, 90, 90, 90, 10, 10, 10, 10)):
    stock = made_up(catch=list(catch), cpue=[None] * (len(catch) - len(cpue)) + cpue)
    return {check.name.split()[0]: check for check in advice_checks.of_any_catch(stock, figure, kind)}


@pytest.mark.parametrize(
    ("figure", "kind", "matters"),
    [(11, "RBC", True), (10, "RBC", False), (11, "MSY", False), (1, "TAC", True)],
)
def test_a_collapsed_index_rules_out_a_rise_in_the_rbc_and_any_tac(figure, kind, matters):
    check = checks_of(figure, kind, [10, 10, 10, 1, 1, 1])["Index"]
    assert (check.passed, check.matters) == (False, matters)
    assert check.finding.startswith("The index is at 10%") and ("no limit" in check.remedy) == (kind == "TAC")


def test_one_collapsed_index_among_several_is_named_and_is_only_a_caution():
    stock = replace(made_up(), further_indices={"Survey": yearly(10, 10, 10, 1, 1, 1)})
    check, _ = advice_checks.of_any_catch(stock, 100, "TAC")
    assert check.finding.startswith("'Survey' is at 10%") and not check.passed and not check.matters


def test_an_index_at_exactly_a_fifth_of_its_best_has_not_collapsed():
    check = checks_of(11, "RBC", [5, 5, 5, 1, 1, 1])["Index"]
    assert check.passed and not check.matters


@pytest.mark.parametrize(("years", "checks"), [(4, set()), (5, {"Index", "Advice"})])
def test_a_series_needs_five_years_to_have_a_best(years, checks):
    assert checks_of(1, "RBC", [1] * years, [10] * years).keys() == checks


def test_a_leap_is_measured_from_the_highest_earlier_answer():
    assert advice_checks.swing(np.array([10, 20, 30, 100]), 0) == approx(0.7)
    assert advice_checks.swing(np.zeros(3), 0) == 0


def test_stability_reads_the_last_four_answers_and_the_recent_catch():
    stock = made_up(catch=[900] * 5 + [200] * 4, cpue=None)
    (check,) = advice_checks.stability(yearly(999, 100, 50, 100, 100), stock)
    assert check.value == approx(50 / 200) and "to 2001, 2002, 2003 and 2004 it is 100" in check.remedy
    (leap,) = advice_checks.stability(yearly(0.1, 0.5), made_up(catch=None))
    assert leap.value == approx(0.8) and not advice_checks.stability(yearly(1), stock)
