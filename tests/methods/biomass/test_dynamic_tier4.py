"""Dynamic Tier 4, which has no published fit: against its equations, and against simulated truth."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

from benchmarks.recovery import CASES, errors
from sessf_widgets import InputError, dynamic_tier4
from sessf_widgets.methods.biomass.dynamic_tier4.settings import DynamicTier4Settings
from sessf_widgets.methods.biomass.surplus.rule import harvest_rate
from sessf_widgets.methods.common.advice_checks import STABILITY
from sessf_widgets.stocks.files import BUNDLED
from tests.examples import PUBLISHED, TONNES, made_up

Z = brentq(lambda z: (1 + z) ** (-1 / z) - 0.4, 0.01, 1)
K, R = 8000, 1.2
F_MSY = R * Z / (1 + Z)
REFERENCE = (2020, 2029)
LEAST_ERROR = 0.01
"""The model takes even an exact index to have this error, which bounds how near it comes."""


def fished_through(depletion):
    """A stock whose catches take it along just this path, and its exact index."""
    path = K * np.interp(np.arange(46), *zip(*depletion.items(), strict=True))
    catch = (path + R * path * (1 - (path / K) ** Z))[:-1] - path[1:]
    return made_up(catch=list(catch), cpue=list((path[:-1] + path[1:]) / 1e4))


@pytest.mark.parametrize(("now", "share_of_rate"), [(0.55, 1), (0.275, 0.5), (0.15, 0)])
def test_exact_data_give_the_truth_and_the_20_35_48_rule(now, share_of_rate):
    result = dynamic_tier4(
        fished_through({0: 1, 20: 0.4, 30: 0.4, 36: 0.25, 45: now}), reference_years=REFERENCE
    )
    assert (result.k, result.r, result.shape, result.depletion) == approx((K, R, Z, now), rel=LEAST_ERROR)
    assert result.msy == approx(F_MSY * 0.4 * K)
    assert result.rbc == approx(share_of_rate * R * (1 - 0.48**Z) * now * K, rel=LEAST_ERROR)
    assert result.reliable


def test_unfished_reference_years_are_tied_to_k():
    stock = fished_through({0: 1, 10: 1, 25: 0.3, 45: 0.6})
    result = dynamic_tier4(stock, reference_years=(2000, 2009), undeveloped=True)
    assert (result.k, result.r, result.depletion) == approx((K, R, 0.6), rel=LEAST_ERROR)
    with pytest.raises(InputError, match="turn on `undeveloped`"):
        dynamic_tier4(stock, reference_years=(2000, 2009))


def test_the_shape_can_be_estimated():
    stock = fished_through({0: 1, 20: 0.4, 30: 0.4, 36: 0.15, 45: 0.55})
    result = dynamic_tier4(stock, reference_years=REFERENCE, fit_shape=True, peak=0.6)
    assert (result.peak, result.k) == approx((0.4, K), rel=LEAST_ERROR)


def test_the_posterior_is_that_of_the_stated_model_by_brute_force():
    """Stocks drawn from the prior, and weighted by the index and the tie to the reference years."""
    catch, cpue = np.array([300, 500, 600, 450, 400, 380, 300, 250.0]), [2, 1.7, 1.5, 1.1, 1.1, 0.9, 1, 1.1]
    given = {"process_error": 0.1, "observation_error": 0.2, "r_prior": 1.5, "reference_cv": 0.2}
    result = dynamic_tier4(made_up(catch=list(catch), cpue=cpue), reference_years=(2004, 2005), **given)

    random, count = np.random.default_rng(1), 400_000
    r = 1.5 * np.exp(np.sqrt(np.log(1 + 0.55**2)) * random.standard_normal(count))
    k, path = 390 / (0.4 * r * Z / (1 + Z)), [np.ones(count)]
    for taken in catch:
        left = path[-1] + r * path[-1] * (1 - path[-1] ** Z) - taken / k
        path.append(np.maximum(left, 1e-30) * random.lognormal(-(0.1**2) / 2, 0.1, count))
    path = np.array(path)
    misses = np.log(cpue)[:, None] - np.log(path[:-1] + path[1:])
    tie = np.log(path[4:6].mean(axis=0) / 0.4) ** 2 / 0.2**2
    weights = np.exp(-len(catch) * misses.var(axis=0) / (2 * 0.2**2) - tie) * (r * Z / (1 + Z) < 0.8)
    weights *= path[-1] > 1e-20
    for name, draws in {"r": r, "depletion": path[-1]}.items():
        lower, upper = result.intervals[name]
        below = [
            np.average(draws < limit, weights=weights) for limit in (lower, getattr(result, name), upper)
        ]
        assert below == approx([0.05, 0.5, 0.95], abs=0.03), name


def test_the_estimate_lies_in_its_interval_even_where_the_model_cannot_follow_the_index():
    settings = {"reference_years": (1986, 1995), "discards_in_cpue": True, "natural_mortality": 0.3}
    for process_error in (None, 0):
        result = dynamic_tier4(BUNDLED / "mirror-dory-east.csv", process_error=process_error, **settings)
        assert result.intervals["rbc"][0] < result.rbc < result.intervals["rbc"][1]
        assert result.rbc == approx(result.harvest_rate * result.biomass_now)
        faults = {check.name for check in result.checks if check.matters and not check.passed}
        assert bool(faults - {STABILITY}) == (process_error == 0)


@given(st.lists(st.floats(0, 1.5), min_size=2, max_size=9), st.floats(0.02, 5))
def test_the_harvest_rate_rises_with_the_stock_and_holds_it_at_the_target(depletions, z):
    rates = harvest_rate([*sorted(depletions), 0.48], 0.3, z, DynamicTier4Settings())
    assert (np.diff(rates[:-1]) >= 0).all() and 0 <= rates.min() <= rates.max() <= rates[-1]
    assert rates[-1] * 48 == approx(0.3 * 48 * (1 - 0.48**z))  # the catch is the surplus production


@pytest.mark.parametrize("name", PUBLISHED)
def test_each_bundled_stock_is_shown_beside_its_published_tier_4(name):
    result = dynamic_tier4(name)
    assert result.empirical_rbc == approx(PUBLISHED[name].rbc, abs=TONNES)
    beside = f"against {PUBLISHED[name].rbc:.1f} t by the empirical rule"
    assert ("Not fit for advice" if "mirror-dory" in name else beside) in repr(result)
    assert "natural mortality was given" in " ".join(result.warnings)
    assert "shark" in name or result.msy == approx(PUBLISHED[name].catch_target, abs=TONNES)


def test_biomass_forced_down_while_catches_were_small_is_flagged_as_sporcic_describes():
    assert dynamic_tier4("deepwater-shark-west").reliable
    forced = dynamic_tier4("deepwater-shark-west", undeveloped=False)
    assert not forced.reliable and "forces the stock down" in forced.warnings[0]
    assert "Not fit for advice" in repr(forced)
    unable = dynamic_tier4("mirror-dory-west", process_error=0)
    assert not unable.reliable and "assumed to be at 40% of K in 1996–2005, but" in unable.warnings[0]


def test_a_series_that_starts_with_the_reference_years_does_not_start_unfished():
    result = dynamic_tier4("gemfish-west")
    assert result.initial_biomass < 0.7 * result.k and "initial depletion is estimated" in result.warnings[1]
    assert dynamic_tier4("gemfish-west", initial_depletion=1).fan.upper[0] == 1


def test_reference_years_can_come_before_the_index_where_the_empirical_rule_cannot():
    whole = fished_through({0: 1, 20: 0.4, 30: 0.4, 36: 0.25, 45: 0.55})
    stock = made_up(catch=list(whole["catch"].values), cpue=[None] * 31 + list(whole["cpue"].values[31:]))
    result = dynamic_tier4(stock, reference_years=REFERENCE, process_error=0)
    assert (result.k, result.empirical_rbc) == (approx(K, rel=LEAST_ERROR), None)
    assert "reach outside the CPUE series" in result._repr_html_()


@pytest.mark.parametrize("case", ["Every assumption holds", "Unfished reference years, so marked"])
def test_noisy_simulated_stocks_are_recovered_without_bias(case):
    found = errors(CASES[case], 40)
    for name in ("depletion", "rbc"):
        assert abs(found[name].mean()) < 3 * found[name].std() / 40**0.5
    assert found["depletion"].std() < 0.05 and not found["flagged"].any()


def test_rising_catchability_flatters_the_stock():
    assert np.median(errors(CASES["Catchability rises 2% a year"], 20)["depletion"]) > 0.05


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"reference_years": "1970-1979"}, "outside the catch history, which covers 1986–2021"),
        ({"limit_depletion": 0.4}, "must be below `break_depletion`"),
        ({"peak": 0.3}, "greater than or equal to 0.37"),
        ({"discards_in_cpue": True, "ignore_discards": True}, "no discard estimates"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        dynamic_tier4("mirror-dory-east", **settings)


def test_work_past_the_limit_is_refused_before_it_starts():
    stock = made_up(first=1820, catch=[100] * 200, cpue=list(np.linspace(2, 1, 200)))
    many = dynamic_tier4(stock, process_error=0.1, draws=60_000)
    assert "only 50,000 `draws`" in " ".join(many.warnings)


def test_draws_sets_the_posterior_and_its_old_name_still_does():
    new, old, usual = (
        dynamic_tier4("gemfish-west", **given) for given in ({"draws": 1000}, {"bootstraps": 100}, {})
    )
    assert new.intervals == old.intervals != usual.intervals
    assert type(usual.settings).agreed({"tier4": {"draws": 500}}).draws == 4000
