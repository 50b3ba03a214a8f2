"""What must hold of every method's answer, on stocks that nobody chose."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError, catalogue
from tests.examples import made_up, stocks_for

YEARLY = [
    method
    for method in catalogue.METHODS.values()
    if method.gives and method.needs and set(method.needs) <= {"catch", "cpue", "index"}
]
seeds = st.integers(0, 10_000)
UNFISHED = 1000.0


def fished_down(seed):
    """Catches and a noisy index from a Schaefer stock of 1,000 t, fished down and then eased."""
    random = np.random.default_rng(seed)
    r, peak = random.uniform(0.2, 0.6), random.uniform(0.5, 0.9)
    rates = r * np.interp(np.arange(24), [0, 12, 23], [0.1, peak, 0.35]) * random.lognormal(0, 0.1, 24)
    biomass = [UNFISHED]
    for rate in rates[:-1]:
        biomass.append(biomass[-1] * (1 + r * (1 - biomass[-1] / UNFISHED) - rate))
    return rates * biomass, np.array(biomass) / 500 * random.lognormal(0, random.uniform(0.05, 0.25), 24)


def run(method, catch, cpue):
    given = {"reference_years": (2006, 2012), "natural_mortality": 0.2}
    known = {name: value for name, value in given.items() if name in method.settings_model.specs()}
    try:
        return getattr(sessf, method.identifier)(made_up(catch=list(catch), cpue=list(cpue)), **known)
    except InputError:
        return assume(False)


def assert_intervals_hold(result):
    """Whatever its standing, since a result that breaks this calls itself unusable."""
    for label, (lower, value, upper) in result.estimates_with_intervals().items():
        assert lower - 1e-6 * abs(lower) <= value <= upper + 1e-6 * abs(upper), label


@pytest.mark.parametrize("method", catalogue.METHODS.values(), ids=catalogue.METHODS)
def test_on_a_bundled_stock_each_interval_is_in_order_and_holds_its_estimate(method):
    assert_intervals_hold(getattr(sessf, method.identifier)(stocks_for(method)[0]))


@pytest.mark.parametrize("method", YEARLY, ids=lambda method: method.name)
def test_on_a_stock_that_was_fished_down_and_has_settled_at_msy_the_catch_is_near_msy(method):
    """Its MSY is rK/4 = 100 t. The methods aim at different targets, but none at under half or twice that."""
    rates = np.interp(np.arange(24), [0, 2, 5, 6], [0.05, 0.3, 0.3, 0.2])
    biomass = [UNFISHED]
    for rate in rates[:-1]:
        biomass.append(biomass[-1] * (1 + 0.4 * (1 - biomass[-1] / UNFISHED) - rate))
    result = run(method, rates * biomass, biomass * np.random.default_rng(1).lognormal(0, 0.05, 24))
    assert_intervals_hold(result)
    assert 50 < getattr(result, method.gives.field) < 200
    if method.name not in ("gradient", "index-rule"):  # which have no interval
        lower, upper = result.interval_of(method.gives.field)
        assert 0 <= lower < upper < UNFISHED


@pytest.mark.parametrize("method", YEARLY, ids=lambda method: method.name)
@settings(max_examples=8)
@given(seed=seeds, tonne=st.sampled_from([0.01, 1000]), index_unit=st.sampled_from([1e-3, 7, 1e4]))
def test_intervals_hold_their_estimates_and_a_change_of_unit_scales_the_answer(
    method, seed, tonne, index_unit
):
    catch, cpue = fished_down(seed)
    first, second = run(method, catch, cpue), run(method, catch * tonne, cpue * index_unit)
    assert_intervals_hold(first)
    figure = method.gives.output or method.gives.kind.lower()
    assert second.standing == first.standing
    if first.reliable:
        assert getattr(first, figure) < UNFISHED
        assert getattr(second, figure) == approx(tonne * getattr(first, figure), rel=5e-3)
        assert np.array(second.interval_of(figure) or 0) == approx(
            tonne * np.array(first.interval_of(figure) or 0), rel=2e-2
        )


@given(seed=seeds, share=st.floats(0.01, 1), current=st.none() | st.floats(10, 300))
def test_under_the_empirical_rules_a_lower_last_index_never_raises_the_advice(seed, share, current):
    catch, cpue = fished_down(seed)
    stocks = [made_up(catch=list(catch), cpue=[*cpue[:-1], cpue[-1] * one]) for one in (1, share)]
    high, low = (sessf.tier4(one, reference_years=(2006, 2012), current_tac=current) for one in stocks)
    assert low.cpue_limit < low.cpue_target
    assert low.rbc <= high.rbc + 1e-9 and low.tac <= high.tac + 1e-9
    high, low = (sessf.gradient(one, current_tac=current) for one in stocks)
    assert low.tac <= high.tac + 1e-9


@pytest.mark.parametrize("name", ["catch-curve", "tier3"])
@settings(max_examples=10)
@given(seed=seeds, z=st.floats(0.35, 0.8), tonne=st.sampled_from([0.01, 1000]))
def test_ages_give_the_same_mortality_and_scaled_advice_in_any_unit_of_catch(name, seed, z, tonne):
    counts = np.random.default_rng(seed).poisson(500 * np.exp(-z * np.arange(12)))
    ages = "age,count\n" + "\n".join(f"{age + 3},{count}" for age, count in enumerate(counts))
    method, known = catalogue.METHODS[name], {"natural_mortality": 0.2, "method": "chapman-robson"}
    result = method.run(sessf.load_stock(ages), **known, **({"current_catch": 100} if method.gives else {}))
    assert_intervals_hold(result)
    assert abs(result.z - z) < 4 * result.se + 0.03
    if method.gives:
        scaled = method.run(result.stock, **known, current_catch=100 * tonne)
        assert (scaled.z, scaled.rbc) == approx((result.z, tonne * result.rbc))


@settings(max_examples=15)
@given(
    species=st.sampled_from(["flathead", "flathead-2013", "roughy"]),
    steepness=st.floats(0.4, 0.95),
    depletion=st.floats(0.05, 0.9),
    tonne=st.sampled_from([0.01, 1000]),
)
def test_reference_points_are_in_order_and_tier_1_scales_with_biomass(species, steepness, depletion, tonne):
    known = {"species": species, "steepness": steepness, "depletion": depletion}
    first, second = sessf.tier1(**known, biomass=500), sessf.tier1(**known, biomass=500 * tonne)
    assert first.f48 < first.f40 and (first.f20 is None or first.f40 < first.f20)
    assert second.rbc == approx(tonne * first.rbc) and first.tac <= first.rbc
