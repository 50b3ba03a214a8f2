"""Life histories, reference points and Tier 1, against Zhou et al. (2013) and a cohort followed by hand."""

from math import exp, log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sessf_widgets import InputError, life_history, refpoints, tier1
from sessf_widgets.methods.biology.presets import PRESETS
from sessf_widgets.methods.biology.tier1_rule import tier1_rule

OWN = {
    "natural_mortality": 0.3,
    "steepness": 0.8,
    "max_age": 12,
    "linf": 50,
    "growth_k": 0.3,
    "t0": 0,
    "weight_a": 1e-5,
    "weight_b": 3,
    "maturity_50": 3,
    "maturity_spread": 0,
    "selection_50": 2,
    "selection_spread": 0,
    "unfished_biomass": 1000,
}


def flathead_cohort(f):
    """Spawning biomass and yield per recruit, from Wayte (2009) Table 7.2, for 300 years."""
    spawning = catch = 0
    for linf, k, t0, is_female in ((56.03, 0.156, -2.783, True), (45.7, 0.18, -3.41, False)):
        alive = 0.5
        for year in range(300):
            start, middle = (linf * (1 - exp(-k * (min(year, 20) + part - t0))) for part in (0, 0.5))
            fishing = f / (1 + exp(-log(3) * (middle - 31) / (31 - 26.5)))
            spawning += is_female * alive * (start >= 36) * 5.8e-6 * start**3.31
            catch += alive * fishing / (fishing + 0.22) * (1 - exp(-fishing - 0.22)) * 5.8e-6 * middle**3.31
            alive *= exp(-fishing - 0.22)
    return spawning, catch


def flathead_steady(f):
    """Depletion, and yield as a share of unfished, by iterating Beverton and Holt's curve."""
    (spawning, catch), (unfished, _), recruits = flathead_cohort(f), flathead_cohort(0), 1
    for _ in range(3000):
        depletion = recruits * spawning / unfished
        recruits = 4 * 0.72 * depletion / (0.28 + 2.6 * depletion)
    return depletion, recruits * catch / unfished


def test_the_msy_of_zhou_et_al_s_flathead():
    result = refpoints(species="flathead-2013")
    assert (round(result.msy, 1), round(result.depletion_at_msy, 3)) == (2355.6, 0.327)  # as recomputed
    assert (round(result.msy), result.depletion_at_msy) == (2356, approx(0.329, abs=0.003))  # as published
    assert result.warnings == ()


def test_a_two_sex_species_by_length_agrees_with_a_cohort_followed_by_hand():
    result = refpoints(species="flathead", unfished_biomass=21_856)
    assert [flathead_steady(f)[0] for f in (result.f20, result.f40, result.f48)] == approx(
        [0.2, 0.4, 0.48], abs=1e-6
    )
    depletion, share = flathead_steady(result.f_msy)
    assert (result.depletion_at_msy, result.msy) == approx((depletion, 21_856 * share))
    assert all(flathead_steady(result.f_msy * nudge)[1] < share for nudge in (0.99, 1.01))
    assert result.curve.catch_per_recruit[30] == approx(flathead_cohort(result.curve.f[30])[1])


def test_f01_is_where_a_cohorts_yield_rises_a_tenth_as_fast_as_at_first():
    def slope(f):
        return (flathead_cohort(f + 1e-6)[1] - flathead_cohort(f - 1e-6)[1]) / 2e-6

    result = refpoints(species="flathead")
    assert slope(result.f01) == approx(0.1 * slope(0), rel=1e-3)
    assert result.depletion_at_f01 == approx(flathead_steady(result.f01)[0])
    assert "F0.1 is 0." in result._repr_html_()


def test_f01_of_fish_that_do_not_grow_has_a_closed_form():
    # Yield per recruit is then in proportion to F/(F + M), whose slope is M/(F + M)².
    result = refpoints(**OWN | {"growth_k": 3, "selection_50": 6})
    assert result.f01 == approx(0.3 * (10**0.5 - 1), rel=1e-4)


def test_the_presets_have_the_reports_values():
    flathead, whiting, roughy = (life_history(species=name) for name in ("flathead", "whiting", "roughy"))
    assert flathead.at_age.length[:, 5] == approx(
        [56.03 * (1 - exp(-0.156 * 7.783)), 45.7 * (1 - exp(-0.18 * 8.41))]
    )
    assert whiting.at_age.weight[0, 6] == approx(1.3e-5 * (26 * (1 - exp(-0.25 * 7.15))) ** 2.93)
    assert whiting.at_age.selectivity[0, -1] < 0.96  # §7.3.1: not fully selected at their maximum age
    assert (roughy.maturity_age, roughy.natural_mortality, roughy.at_age.weight.shape) == (38, 0.042, (2, 81))
    assert (flathead.warnings, whiting.warnings) == ((), ())


def test_what_no_report_gives_is_marked_as_assumed():
    blue_eye = life_history(species="blue-eye")
    assert blue_eye.maturity_age == 12 and {"linf", "selection_50"} <= set(blue_eye.assumed)
    assert "Illustrative" in repr(refpoints(species="blue-eye")) and "illustrative" in blue_eye._repr_html_()
    assert "No `species` was given" in refpoints(natural_mortality=0.1).warnings[0]
    assert refpoints(**OWN).warnings == ()


def test_spread_in_length_softens_a_knife_edge():
    sharp, soft = (life_history(species="whiting", length_cv=cv).at_age for cv in (0, 0.1))
    lengths = np.random.default_rng(1).normal(1, 0.1, (200_000, 1)) * sharp.length[0]
    assert set(sharp.maturity[0]) == {0, 1}
    assert soft.maturity[0] == approx((lengths >= 16).mean(axis=0), abs=0.006)


@given(species=st.sampled_from(list(PRESETS)), mortality=st.floats(0.03, 0.5), steepness=st.floats(0.3, 1))
def test_more_fishing_always_leaves_less_and_nothing_yields_more_than_msy(species, mortality, steepness):
    result = refpoints(species=species, natural_mortality=mortality, steepness=steepness, unfished_biomass=1)
    rates = [f for f in (result.f48, result.f40, result.f20) if f is not None]
    assert rates == sorted(rates) and result.curve.depletion[0] == approx(1)
    assert (np.diff(result.curve.depletion) <= 1e-12).all() and (
        result.curve.depletion <= result.curve.spr + 1e-12
    ).all()
    assert result.curve.catch.max() <= result.msy * (1 + 1e-9)


def test_replicates_of_mortality_are_solved_at_once():
    schedule = life_history(species="flathead").life.schedule.with_mortality([0.5, 1, 2])
    assert schedule.f_for(0.4) == approx(
        [refpoints(species="flathead", natural_mortality=m).f40 for m in (0.11, 0.22, 0.44)]
    )


def test_an_unreachable_point_is_said_to_be_so():
    late = OWN | {"selection_50": 6, "steepness": 1}
    result = refpoints(**late)
    assert (result.f20, result.f40) == (None, None) and "20% is unreachable" in result.warnings[0]
    assert "F20 is unreachable" in repr(result)
    with pytest.raises(InputError, match="48% is unreachable"):
        tier1(**late | {"selection_50": 10})


@pytest.mark.parametrize(
    ("rule", "depletion", "share", "target"),
    [
        ("20:40:48", 0.6, 1, 0.48),
        ("20:40:48", 0.3, 0.5, 0.48),
        ("20:40:48", 0.2, 0, 0.48),
        ("20:40:40", 0.35, 0.75, 0.4),
        ("20:35:48", 0.35, 1, 0.48),
        ("20:35:48", 0.1, 0, 0.48),
    ],
)
def test_the_tier_1_rules(rule, depletion, share, target):
    result = tier1(species="flathead", rule=rule, depletion=depletion, biomass=9000)
    assert flathead_steady(result.f_target)[0] == approx(target, abs=1e-6)
    assert result.rbc == result.tac == approx(9000 * (1 - exp(-share * result.f_target)))
    assert result.warnings == ()


def test_at_its_target_tier_1_takes_just_the_steady_yield():
    result = tier1(species="flathead-2013", depletion=0.48)
    assert result.rbc == approx(36_000 * float(result.life.schedule.equilibrium(result.f_target).catch))
    assert "Illustrative" in repr(result) and "No biomass was given" in result.warnings[0]


def test_tier_1_takes_arrays_own_corners_and_the_tac_steps():
    assert tier1_rule([0.1, 0.3, 0.5], 100, 0.2, (0.2, 0.4))[0] == approx([0, 0.1, 0.2])
    result = tier1(
        "gemfish-west", species="flathead", depletion=0.3, biomass=900, ramp="0.1-0.3", discount=0.1
    )
    assert result.f_rbc == result.f_target and result.tac == approx(0.9 * (result.rbc - 7.270), abs=0.002)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"species": "flathead", "maturity_50": 70}, "no fish ever matures"),
        ({"species": "flathead", "selection_by": "age"}, "give `selection_50`"),
        ({"steepness": 72}, "for 72%, write 0.72"),
        ({"species": "cod"}, "'flathead', 'whiting'"),
        ({"ramp": "20-35"}, "write 0.2-0.35"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(InputError, match=message):
        tier1(**settings)


@pytest.mark.parametrize("rule", ["20:40:48", "20:35:48", "20:40:40"])
def test_f40_and_f48_are_true_whatever_the_rule_and_its_points_go_by_their_roles(rule):
    result = tier1(species="flathead", rule=rule)
    by_number = [flathead_steady(f)[0] for f in (result.f20, result.f40, result.f48)]
    by_role = [flathead_steady(f)[0] for f in (result.f_limit, result.f_break, result.f_target)]
    assert by_number == approx([0.2, 0.4, 0.48], abs=1e-6)
    assert by_role == approx([int(level) / 100 for level in rule.split(":")], abs=1e-6)
