"""Catch curves and Tier 3, against the FSA package, SciPy, Wayte (2009) and simulated truth."""

from math import exp, log

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import linregress

from benchmarks.ages import samples
from benchmarks.baselines import myef_by_scipy
from sessf_widgets import InputError, catch_curve, load_stock, refpoints, tier3
from sessf_widgets.methods.ages import estimators
from sessf_widgets.methods.ages.myef import myef
from sessf_widgets.methods.ages.settings import RULES, Tier3Settings
from sessf_widgets.methods.ages.tier3_rule import corners_of, rule_of
from sessf_widgets.sources.loading import read_files
from tests.examples import table

TROUT = [112, 45, 58, 12, 8]


def catch_at_age(f, m=0.2, middle=3, spread=0.6, oldest=15, fish=1e4):
    """Wayte (2009) §8, equations 3 and 5, with the oldest a plus group."""
    alive, caught = 1, []
    for age in range(400):
        z = m + f * (selected := 1 / (1 + exp(-(age - middle) / spread)))
        caught.append(alive * selected / z * (1 - exp(-z)))
        alive *= exp(-z)
    return fish * np.array([*caught[:oldest], sum(caught[oldest:])]) / sum(caught)


def ages_text(by_sample, plus=False):
    rows = [
        (region, year, f"{age}{'+' * (plus and age == len(counts) - 1)}", count)
        for (region, year), counts in by_sample.items()
        for age, count in enumerate(counts)
    ]
    return pd.DataFrame(rows, columns=["region", "year", "age", "count"]).to_csv(index=False)


def aged(*counts, plus=False):
    return load_stock(ages_text({("all", 2020 + i): each for i, each in enumerate(counts)}, plus))


def by_hand(counts):
    """Equations 1 and 2."""
    n = sum(counts)
    mean = sum(age * count for age, count in enumerate(counts)) / n
    z = log((1 + mean - 1 / n) / mean)
    return z, (1 - exp(-z)) ** 2 / (n * exp(-z))


@pytest.mark.parametrize(
    ("settings", "z"),
    [({}, 0.70401), ({"bias_correction": True}, 0.70183), ({"method": "regression"}, 0.65999)],
)
def test_brook_trout(shared_data, settings, z):
    result = catch_curve(
        shared_data / "ages" / "brook-trout.csv", ages="2-6", natural_mortality=0.3, **settings
    )
    assert (round(result.z, 5), result.f, result.warnings) == (z, approx(result.z - 0.3), ())
    assert result.estimates["regression"].se == approx(linregress(range(5), np.log(TROUT)).stderr)
    assert result.estimates["chapman-robson"].se == approx(by_hand(TROUT)[1] ** 0.5)


def test_years_are_weighted_by_inverse_variance_and_only_the_latest_are_used():
    years = [[900, 10, 1, 0, 0], TROUT, [400, 260, 150, 90, 60]]
    z, variance = np.array([by_hand(counts) for counts in years[1:]]).T
    result = catch_curve(aged(*years), sample_years=2, natural_mortality=0.1)
    assert (result.z, result.se) == approx(
        ((z / variance).sum() / (1 / variance).sum(), (1 / variance).sum() ** -0.5)
    )
    assert list(result.by_year) == ["2021", "2022"]


def test_regions_are_pooled_weighted_or_taken_at_their_maximum():
    east, west = TROUT, [400, 260, 150, 90, 60]
    stock = load_stock(ages_text({("East", 2020): east, ("West", 2020): west}))
    (z_east, v_east), (z_west, v_west) = by_hand(east), by_hand(west)
    expected = [
        by_hand(np.add(east, west))[0],
        (z_east / v_east + z_west / v_west) / (1 / v_east + 1 / v_west),
        max(z_east, z_west),
    ]
    assert [catch_curve(stock, regions=way).z for way in ("pooled", "inverse-variance", "maximum")] == approx(
        expected
    )


@given(f=st.floats(0.02, 0.9), middle=st.floats(1.5, 6), spread=st.floats(0.3, 1.2), plus=st.booleans())
def test_myef_recovers_f_and_selectivity_from_exact_catches(f, middle, spread, plus):
    counts = catch_at_age(f, middle=middle, spread=spread)
    found = myef(counts if plus else counts[:-1], 0.2, has_plus_group=plus)
    assert (found.f, found.selection_50, found.selection_spread) == approx((f, middle, spread), abs=2e-3)
    assert found.converged


def test_myef_on_many_replicates_agrees_with_scipy_on_each():
    counts = samples(30)
    expected = np.array([myef_by_scipy(row, 0.22) for row in counts])
    found = myef(counts.reshape(5, 6, -1), 0.22, has_plus_group=True)
    assert np.c_[found.f.ravel(), found.selection_50.ravel()] == approx(expected[:, :2], abs=1e-3)


@pytest.mark.parametrize("method", ["chapman-robson", "myef"])
def test_estimates_are_unbiased_and_their_standard_errors_true(method):
    counts = (
        np.random.default_rng(1)
        .multinomial(1000, catch_at_age(0.15, spread=0.3, oldest=12, fish=1), 2000)
        .astype(float)
    )
    if method == "myef":
        found = myef(counts, 0.2, has_plus_group=True)
        z, variance = 0.2 + found.f, found.variance
    else:
        z, variance = estimators.chapman_robson(counts, 5, has_plus_group=True)
    assert z.mean() == approx(0.35, abs=z.std() / 5)
    assert z.std() == approx(variance.mean() ** 0.5, rel=0.06)


def test_a_plus_group_is_not_taken_for_one_age():
    stock = aged(catch_at_age(0.1, spread=0.1, middle=2.5, oldest=8), plus=True)
    result = catch_curve(stock, natural_mortality=0.2)
    assert [found.z for found in result.estimates.values()] == approx([0.3] * 3, abs=0.002)
    assert result.ages == (3, 8)


def test_an_empty_year_a_thin_one_and_few_fish_are_pointed_out():
    warnings = catch_curve(aged([30, 14, 8, 4], [0, 0, 0, 0], [1, 0, 0, 0]), natural_mortality=0.1).warnings
    assert "No fish were aged in 2021" in warnings[0] and "Only 57 fish" in warnings[1]
    assert "sample of 2022 has too few" in warnings[2]


def test_z_below_m_gives_no_fishing_mortality_and_caps_the_rbc():
    stock = aged(catch_at_age(0.05), plus=True)
    result = catch_curve(stock, natural_mortality=0.5)
    assert (result.f, result.reliable) == (0, False) and "below the natural mortality" in result.warnings[0]
    advice = tier3(stock, species="flathead", natural_mortality=0.5, current_catch=100)
    assert (advice.rbc, advice.capped, advice.reliable) == (150, True, False)
    assert "Not fit for advice" in repr(advice) and "The cap holds it" in " ".join(advice.warnings)


def test_proportions_need_a_sample_size():
    stock = aged(np.array(TROUT) / 235)
    with pytest.raises(InputError, match="holds proportions"):
        catch_curve(stock)
    assert catch_curve(stock, sample_size=235).z == approx(by_hand(TROUT)[0])


@pytest.mark.parametrize("method", ["chapman-robson", "regression", "myef"])
@pytest.mark.parametrize(
    ("counts", "ages", "message"),
    [
        ([5, 20, 60, 90, 140], None, "no descending limb"),
        ([5, 20, 60, 90, 40], (0, 3), "no descending limb"),
        ([9, 5, 3, 1], None, "too few fish: 18"),
    ],
)
def test_samples_that_can_say_nothing_are_refused(method, counts, ages, message):
    with pytest.raises(InputError, match=message):
        catch_curve(aged(counts), method=method, ages=ages)


def test_a_stock_without_ages_and_ages_without_a_catch():
    with pytest.raises(InputError, match="needs an age table"):
        tier3("gemfish-west")
    with pytest.raises(InputError, match="set `current_catch`"):
        tier3(aged(TROUT))


FLATHEAD = refpoints(species="flathead").life.schedule


def advice(f, **settings):
    return tier3(aged(catch_at_age(f, m=0.22), plus=True), species="flathead", current_catch=1000, **settings)


def test_the_revised_rule_holds_f48_to_f40_and_falls_to_nothing_at_f20():
    points = refpoints(species="flathead")
    for f, f_rbc in (
        (points.f48, points.f48),
        (points.f40, points.f48),
        ((points.f40 + points.f20) / 2, points.f48 / 2),
        (1.1 * points.f20, 0),
    ):
        assert advice(f).rbc == approx(1000 * (1 - exp(-f_rbc)) / (1 - exp(-f)), abs=0.5)
    assert advice(points.f40, rule="f40").rbc == approx(1000, abs=0.5)


@pytest.mark.parametrize(
    ("rule", "f_over_m", "rbc"),
    [
        ("original", 1, 1000),
        ("original", 1.5, 500),
        ("original", 2.2, 0),
        ("original", 0.5, 1100),
        ("half-m", 0.5, 1000),
        ("half-m", 0.75, 1000 * (1 - exp(-0.055)) / (1 - exp(-0.165))),
        ("half-m", 1.1, 0),
    ],
)
def test_the_rules_that_need_only_m(rule, f_over_m, rbc):
    assert advice(0.22 * f_over_m, rule=rule).rbc == approx(rbc, abs=0.5)


@given(rule=st.sampled_from(list(RULES)), rates=st.lists(st.floats(0, 3), min_size=2, max_size=8).map(sorted))
def test_more_fishing_never_earns_more_catch_and_the_rbc_is_bounded(rule, rates):
    settings = Tier3Settings(rule=rule)
    multiplier = rule_of(settings)(rates, corners_of(FLATHEAD, settings)).multiplier
    assert (np.diff(multiplier) <= 1e-12).all() and 0 <= multiplier.min() <= multiplier.max() <= (
        1.2 if rule == "original" else 1.5
    )


def test_flatheads_catch_is_averaged_over_18_years_as_the_report_says_with_its_discards():
    rows = [(year, year - 1900, (year - 1900) / 4) for year in range(1990, 2021)]  # a fifth is discarded
    files = {
        "catch.csv": table("Year,Catch,Discards", rows=rows),
        "ages.csv": ages_text({("all", 2020): catch_at_age(0.1)}, True),
    }
    stock = read_files({name: text.encode() for name, text in files.items()}, {})
    matched, recent = (
        tier3(stock, species="flathead", previous_rbc=50),
        tier3(stock, species="flathead", averaging="recent"),
    )
    assert (matched.catch_period, matched.current_catch) == ((2000, 2017), approx(108.5 / 0.8))
    assert (recent.catch_period, recent.current_catch) == ((2017, 2020), approx(118.5 / 0.8))
    discards = np.average([30, 29.75, 29.5, 29.25], weights=[8, 4, 2, 1])
    assert (matched.rbc_limited, matched.tac) == approx((75, 0.85 * (75 - discards)))


@pytest.mark.parametrize("method", ["chapman-robson", "myef"])
def test_the_sensitivity_to_m_is_the_whole_method_run_again(method):
    mortality, rbc = tier3("simulated-ages", method=method).sensitivity
    assert rbc[[2, 5, 7]] == approx(
        [tier3("simulated-ages", method=method, natural_mortality=m).rbc for m in mortality[[2, 5, 7]]],
        abs=0.01,
    )
    assert (np.diff(rbc) >= 0).all()  # §7.4.2: too high an M sets catches too high
