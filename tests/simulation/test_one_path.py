"""A strategy is the code that gives real advice."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError, Procedure, catalogue, load_stock, mse
from sessf_widgets.methods.ages.settings import Tier3Settings
from sessf_widgets.simulation.closed_loop import Block, experiment_of
from sessf_widgets.simulation.settings import MseSettings
from sessf_widgets.simulation.starts import scenario_of
from sessf_widgets.stocks.annual import Annual
from tests.examples import PUBLISHED

REAL = {
    "tier4": (sessf.tier4, {}),
    "tier4-recent": (sessf.tier4, {"catch_target_from": "recent"}),
    "tier4(discount=0.3, recent_years=3, cap=yes)": (
        sessf.tier4,
        {"discount": 0.3, "recent_years": 3, "cap": True},
    ),
    "gradient": (sessf.gradient, {}),
    "gradient-original": (sessf.gradient, {"rule": "original"}),
    "dynamic-tier4": (sessf.dynamic_tier4, {}),
    "state-space": (sessf.state_space, {"peels": 0}),
}
FLATHEAD = {"species": "flathead", "start_depletion": 0.3, "simulations": 10, "years": 9}


@pytest.mark.parametrize("stock", PUBLISHED)
def test_the_first_tac_is_the_real_advice(stock):
    """A fitted model's first RBC is copied, so for those this tests the steps. Later years test the rest."""
    result = mse(stock, strategy=list(REAL), simulations=2, years=2)
    for name, (method, options) in REAL.items():
        assert result.strategies[name].first_tac == approx(method(stock, **options).tac, rel=1e-9), name
        assert not result.strategies[name].failed_runs


def test_the_first_tac_from_real_ages_is_tier_3s_advice():
    result = mse("simulated-ages", strategy="tier3", start_from="history", simulations=2, years=2)
    assert result.strategies["tier3"].first_tac == approx(sessf.tier3("simulated-ages").tac)


def test_tier_3s_later_tacs_follow_the_published_rule():
    """Wayte (2009) §7.2 and §8, equation 6."""
    f48, f40, f20 = scenario_of(None, MseSettings(**FLATHEAD)).assumed.f_for([0.48, 0.40, 0.20])
    cap, seen = Tier3Settings().cap_multiple, []

    def by_hand(estimate):
        seen.append(f := max(estimate["f"], 1e-12))
        allowed = f48 * np.interp(f, [f40, f20], [1, 0])
        return estimate["current_catch"] * min((1 - np.exp(-allowed)) / (1 - np.exp(-f)), cap)

    paths = mse(strategy="tier3", rules={"by hand": Procedure("tier3", by_hand)}, **FLATHEAD).paths
    assert paths["tier3"].tac == approx(paths["by hand"].tac, rel=1e-4)
    assert min(seen) < f40 < max(seen)  # so both parts of the rule were used


def managed(stock, strategy, runs, years):
    scenario = scenario_of(stock, MseSettings(strategy=strategy, years=years))
    ((_, management),) = experiment_of(scenario, {})[0].begin(Block(0, runs, 0))
    return management


def grown(stock, projection, run):
    """The real stock, with the years that a run has added so far."""
    past = len(projection.scenario.past)
    series = {
        "catch": projection.landings - projection.state_catch,
        "state": projection.state_catch,
        "discards": projection.discards,
        "total": projection.removals,
        "cpue": projection.cpue,
    }
    years = stock.period[1] + 1 + np.arange(projection.year)
    longer = {
        name: Annual.known(
            np.r_[stock[name].years, years], np.r_[stock[name].values, values[past : past + len(years), run]]
        )
        for name, values in series.items()
    }
    return replace(stock, series=longer)


@pytest.mark.parametrize("name", ["state-space", "dynamic-tier4"])
def test_a_refitted_models_later_rbc_is_the_real_methods_on_that_runs_data(name):
    """A refit has fewer draws, so its RBC need only lie in the middle half of the real method's."""
    stock = load_stock("mirror-dory-east")
    management = managed(stock, name, runs=3, years=9)
    for _ in range(8):
        management.projection.fish(management.next_tac())
    management.next_tac()
    method = catalogue.METHODS[name]
    settings = method.agreed(stock.agreed, interval_level=0.5)
    for run, rbc in enumerate(management.rbcs[-1]):
        lower, upper = method.preview(grown(stock, management.projection, run), settings, None).intervals[
            "rbc"
        ]
        assert lower < rbc < upper


options = st.fixed_dictionaries(
    {
        "recent_years": st.integers(2, 6),
        "discount": st.sampled_from([0, 0.15]),
        "rbc_change_limit": st.sampled_from([0.05, 0.5]),
        "small_change": st.sampled_from([0, 0.1]),
        "large_change": st.sampled_from([0.2, 1]),
        "cap": st.booleans(),
        "catch_target_from": st.sampled_from(["reference", "recent"]),
    }
)


@settings(max_examples=15)
@given(options, st.integers(0, 4))
def test_every_later_tac_is_the_real_advice_on_that_runs_data(options, run):
    stock = load_stock("mirror-dory-east")  # it has discards and State catch
    written = f"tier4({', '.join(f'{name}={value}' for name, value in options.items())})"
    management, last = managed(stock, written, runs=5, years=6), {}
    projection = management.projection
    for _ in range(6):
        real = sessf.tier4(grown(stock, projection, run), **options, **last, draws=100)
        projection.fish(tac := management.next_tac())
        assert tac[run] == approx(real.tac, rel=1e-9, abs=1e-9)
        last = {"previous_rbc": real.rbc_limited or None, "current_tac": real.tac}


def test_each_part_of_a_strategy_can_be_swapped():
    def estimator(data):
        reference = data.reference
        removals = data.catch + data.discards
        return {
            "cpue_recent": data.cpue[-4:].mean(),
            "cpue_reference": data.cpue[reference].mean(),
            "catch_target": removals[reference].mean(),
        }

    def rule(found):
        limit = found["cpue_reference"] * 0.2 / 0.48
        return found["catch_target"] * max(
            0, (found["cpue_recent"] - limit) / (found["cpue_reference"] - limit)
        )

    rules = {
        "same": Procedure("tier4"),
        "estimator": Procedure(estimator, "tier4"),
        "rule": Procedure("tier4", rule),
        "discounted": Procedure("tier4", steps={"discount": 0.2}),
        "steps": Procedure("tier4", steps=lambda rbc, data: 7),
    }
    paths = mse(strategy="tier4, tier4(discount=0.2)", rules=rules, **FLATHEAD).paths
    for name in ("same", "estimator", "rule"):
        assert paths[name].tac == approx(paths["tier4"].tac)
    assert paths["discounted"].tac == approx(paths["tier4(discount=0.2)"].tac)
    assert (paths["steps"].tac == 7).all()


def test_parts_that_do_not_fit_together_are_refused():
    with pytest.raises(InputError, match="needs biomass and f_target"):
        mse(strategy=(), rules={"own": Procedure("tier4", "tier1")}, **FLATHEAD)


def test_a_part_that_fails_is_counted():
    result = mse(strategy=(), rules={"own": Procedure("tier4", lambda found: 1 / 0)}, **FLATHEAD)
    assert result.strategies["own"].failed_years == 10 * 9
    assert any("ZeroDivisionError" in warning for warning in result.warnings)


def test_a_tac_is_carried_between_assessments_with_a_growing_buffer():
    carried = "tier4(assessment_interval=4, buffer_rate=0.1, buffer_floor=0.75)"
    paths = mse(strategy=["tier4", carried], **FLATHEAD).paths
    tac = paths[carried].tac
    assert tac[:4] == approx(paths["tier4"].tac[0] * np.array([[1], [0.9], [0.8], [0.75]]))
    assert tac[5] == approx(0.9 * tac[4]) and tac[4] != approx(tac[0])
