"""Strategies give the advice of the real methods, and their results are counted properly."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets
from sessf_widgets import InputError, load_stock, mse
from sessf_widgets.simulation.performance import Paths, measure, summarise
from sessf_widgets.simulation.strategies.kinds import KINDS
from sessf_widgets.views.presenter import view_of

SMALL = {"species": "flathead-2013", "start_depletion": 0.3, "simulations": 20, "years": 6}


def first_year(strategy, **settings):
    """Run 0's data as a stock, whose last year is 2099; the TAC that the strategy set; and the result."""
    seen = []

    def spy(data):
        seen.append((data.catch, data.discards, data.cpue, data.ages(4)[:, 0]) if not seen else None)
        return 0

    result = mse(**SMALL | settings, strategy=strategy, rules={"spy": spy})
    *series, ages = seen[0]
    years = np.arange(2100 - len(series[0]), 2100)
    table = pd.DataFrame(dict(zip(["year", "catch", "discards", "cpue"], [years, *series], strict=True)))
    reference = years[result.scenario.reference]
    return table, ages, (int(reference[0]), int(reference[-1])), result.paths[strategy].tac[0, 0], result


def test_tier_4_gives_the_tac_of_the_real_method():
    policy = {"discount": 0.15, "recent_years": 3, "large_change": 0.9}
    table, _, reference, tac, result = first_year("tier4", retained=0.8, **policy)
    advice = sessf_widgets.tier4(table, reference_years=reference, current_tac=result.start_tac, **policy)
    assert tac == approx(advice.tac) and advice.weighted_discards > 0


@pytest.mark.parametrize(("name", "rule"), [("gradient", "revised"), ("gradient-original", "original")])
def test_the_gradient_rules_give_the_tac_of_the_real_method(name, rule):
    table, _, _, tac, _ = first_year(name, start_tac=1500, response=2)
    assert tac == approx(sessf_widgets.gradient(table, current_tac=1500, rule=rule, response=2).tac)


def test_tier_3_gives_the_tac_of_the_real_method(tmp_path):
    table, ages, _, tac, _ = first_year("tier3", start_tac=0)
    table.to_csv(tmp_path / "catch.csv", index=False)
    counts = pd.DataFrame(ages, pd.RangeIndex(2096, 2100, name="year"), [*range(30), "30+"])
    counts.to_csv(tmp_path / "ages.csv")
    (tmp_path / "stock.toml").write_text('series = "catch.csv"\nages = "ages.csv"')
    advice = sessf_widgets.tier3(tmp_path / "stock.toml", species="flathead-2013", discount=0)
    assert tac == approx(advice.tac)


def test_dynamic_tier_4_gives_the_tac_of_the_real_method_without_process_error():
    table, _, reference, tac, _ = first_year("dynamic-tier4", start_tac=0)
    table.loc[table.year < reference[0], "cpue"] = None
    advice = sessf_widgets.dynamic_tier4(
        load_stock(table), reference_years=reference, natural_mortality=0.27, discount=0, process_error=0
    )
    assert tac == approx(advice.tac, rel=0.05)  # the posterior's mode, beside its median


def test_the_state_space_model_gives_a_tac_from_the_middle_of_the_real_methods_posterior():
    table, _, reference, tac, _ = first_year("state-space", start_tac=0)
    table.loc[table.year < reference[0], "cpue"] = None
    advice = sessf_widgets.state_space(table, natural_mortality=0.27, discount=0, interval_level=0.4)
    assert advice.intervals["tac"][0] < tac < advice.intervals["tac"][1]


def test_tier_1_and_stock_reduction_without_error_give_the_tac_of_the_real_method():
    result = mse(**SMALL, strategy="tier1, sra", assessment_sd=0, start_tac=0)
    advice = sessf_widgets.tier1(species="flathead-2013", depletion=0.3)
    assert [paths.tac[0, 0] for paths in result.paths.values()] == approx([advice.tac] * 2, rel=1e-3)


def test_a_post_assessment_rule_reads_the_year_that_the_assessment_lacks():
    base = SMALL | {"start_tac": 0, "strategy": "tier4, tier4(post_assessment=rule-1)"}
    plain, adjusted = (paths.tac[0] for paths in mse(**base).paths.values())
    ratios = []
    mse(**SMALL, strategy=(), rules={"spy": lambda data: ratios.append(data.cpue[-1] / data.cpue[-2]) or 0})
    assert adjusted / plain == approx(1 + np.clip((np.array(ratios[:20]) - 1) / 2, -0.25, 0.25))


@pytest.mark.parametrize("names", [list(KINDS)[::2], list(KINDS)[1::2]], ids=["half", "the rest"])
def test_every_strategy_runs_in_a_world_with_everything_on(names):
    everything = {
        **dict.fromkeys(("growth_sd", "selectivity_sd", "movement_sd", "allocation_sd", "ageing_cv"), 0.1),
        **{"habitat": (2, 1), "follow": 0.5, "retention_50": 28, "data_lag": 2, "shortfall_sd": 0.025},
    }
    result = mse(**SMALL, **everything, strategy=sorted({*names, "no-catch"}))
    assert {one.failed_years for one in result.strategies.values()} == {0}
    assert result.strategies["no-catch"].mean_catch == 0
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["strategies"].keys() >= set(names)


def test_shortfalls_fall_in_the_chosen_years():
    short = {"shortfall": 0.2, "shortfall_every": 2, "shortfall_years": 5}
    result = mse(**SMALL, **short, strategy="constant-catch(catch=100)")
    assert result.paths["constant-catch(catch=100)"].catch[:, 0] == approx([100, 80, 100, 80, 100, 100])


def test_strategies_share_their_random_numbers_whatever_else_is_run():
    alone = mse(**SMALL, strategy="constant-catch").strategies["constant-catch"]
    among = mse(**SMALL, strategy="tier3, constant-catch", rules={"same": lambda data: data.tac}).strategies
    assert alone == among["constant-catch"] == among["same"]
    assert alone != mse(**SMALL, strategy="constant-catch", seed=2).strategies["constant-catch"]


def test_the_measures_are_those_worked_by_hand():
    depletion = np.array([[0.1, 0.1], [0.3, 0.15], [0.1, 0.1], [0.5, 0.1]])
    catch = np.array([[100.0, 0], [150, 40], [50, 20]])
    found = summarise(measure(Paths(depletion, catch, 2 * catch), np.array([0, 2]), 0.2), 0.2, 0.1)
    assert (found.risk_below_limit, found.risk_at_end, found.risk_ever) == approx((4 / 6, 0.5, 1))
    assert (found.mean_final_depletion, found.final_depletion_iqr, found.mean_lowest_depletion) == approx(
        (0.3, 0.2, 0.1)
    )
    assert (found.mean_catch, found.mean_final_tac, found.median_catch_cv) == approx((60, 70, 0.75))
    assert found.catch_variability == approx(((0.5 + 2 / 3) / 2 + 0.5) / 2)
    assert (found.meets_policy, found.failed_runs, found.failed_years) == (False, 1, 2)


def test_the_measures_of_the_first_five_years_are_those_worked_by_hand():
    depletion = np.arange(8.0)[:, None] * [0.1, 0.05]  # the first row is the start
    catch = np.array([[100.0, 150, 150, 75, 150, 900, 9], [10, 0, 10, 10, 11, 90, 9]]).T
    found = summarise(measure(Paths(depletion, catch, catch), np.zeros(2), 0.2), 0.2, 0.1)
    assert (found.mean_fifth_year_depletion, found.mean_early_catch) == approx((0.375, (125 + 8.2) / 2))
    assert found.early_catch_variability == approx(((0.5 + 0 + 0.5 + 1) / 4 + (1 + 0 + 0.1) / 3) / 2)


def test_the_rbc_path_starts_at_the_published_rbc_and_is_carried_between_assessments():
    strategy = "tier4, tier4(assessment_interval=3), gradient"
    result = mse("gemfish-west", strategy=strategy, simulations=20, years=6)
    yearly, carried, direct = (paths.rbc for paths in result.paths.values())
    assert yearly[0] == approx(221.367, abs=0.002) and (yearly[1] != yearly[0]).all()  # Sporcic (2022)
    assert (carried[:3] == yearly[0]).all() and (carried[3] != carried[2]).all() and np.isnan(direct).all()
    assert "RBC: median and 90% of runs" in result._repr_html_()


def test_the_tac_path_is_the_rbc_path_less_the_discount_and_within_the_limit_on_change():
    paths = mse(**SMALL, strategy="tier1", discount=0.2, small_change=0, large_change=1).paths["tier1"]
    most = np.where(paths.tac[:-1] > 0, 2 * paths.tac[:-1], np.inf)
    assert paths.tac[1:] == approx(np.minimum(0.8 * paths.rbc[1:], most))


def test_a_stock_is_offered_only_the_rules_that_it_can_run():
    quick = {"simulations": 20, "years": 6}
    assert list(mse("gemfish-west", **quick).strategies) == ["tier4", "gradient"]
    assert mse("gemfish-west", **quick, tune="target_depletion").tuning.strategy.startswith("tier4(")
    catches = pd.DataFrame({"year": range(2000, 2015), "catch": 100})
    assert list(mse(catches, **quick).strategies) == ["constant-catch", "no-catch"]
    assert list(mse(**SMALL).strategies) == ["tier1", "tier4", "gradient"]


@pytest.mark.parametrize("name", ["tier1", "tier3", "tier3-known-f", "sra"])
def test_a_rule_that_the_stock_cannot_run_is_simulated_if_named_and_never_recommended(name):
    result = mse("gemfish-west", strategy=f"{name}, tier4, gradient", simulations=20, years=6)
    title = result.titles[name]
    assert list(result.unavailable) == [name] and result.strategies[name].mean_catch > 0
    assert sum(title in warning for warning in result.warnings) == 1
    assert title not in view_of(result).headline and f"leaves out {title}" in view_of(result).detail
    alone = mse("gemfish-west", strategy=name, simulations=20, years=6)
    assert f"cannot run {title}" in view_of(alone).headline


def test_tier_1_is_available_to_a_stock_with_an_assessed_biomass():
    result = mse("gemfish-west", strategy="tier1(depletion=0.5, biomass=3000)", simulations=20, years=6)
    assert not result.unavailable


def test_monte_carlo_errors_are_the_spread_between_seeds():
    settings = SMALL | {"simulations": 400, "years": 20, "start_depletion": 0.23, "strategy": "gradient"}
    found = [mse(**settings, seed=seed).strategies["gradient"] for seed in range(60)]
    for name in found[0].standard_errors:
        stated = np.mean([one.standard_errors[name] for one in found])
        # The deviation of 60 values is itself known to 9%.
        assert np.std([getattr(one, name) for one in found], ddof=1) == approx(stated, rel=0.3), name


@pytest.mark.parametrize("fault", [lambda: 1 / 0, lambda: np.nan, lambda: -5, lambda: np.inf, lambda: None])
def test_a_rule_that_fails_keeps_its_last_tac_and_its_runs(fault):
    calls = iter(range(10**6))
    result = mse(
        **SMALL,
        strategy=(),
        rules={"own": lambda data: fault() if next(calls) % 4 == 0 and data.year > 4 else 100 * data.year},
    )
    found, tac = result.strategies["own"], result.paths["own"].tac
    assert (found.failed_runs, found.failed_years, tac.shape) == (5, 10, (6, 20))
    assert tac[-1].tolist() == [400, 600, 600, 600] * 5
    assert "no usable TAC in 5 of 20 runs" in result.warnings[0] and "Failed runs" in result._repr_html_()


def test_a_rule_cannot_alter_the_record_and_its_fault_is_quoted():
    result = mse(**SMALL, strategy=(), rules={"<b>": lambda data: data.cpue.fill(0)})
    assert "read-only" in result.warnings[0] and "<b> " not in result._repr_html_()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"strategy": "gradeint"}, "Did you mean 'gradient'"),
        ({"strategy": "tier3(region=maximum)"}, "Did you mean 'regions'"),
        ({"strategy": "tier4(recent_years=0)"}, r"In tier4\(recent_years=0\), recent_years cannot be"),
        ({"strategy": "tier4(cap"}, "brackets"),
        ({"strategy": ""}, "nothing to evaluate"),
        ({"strategy": "tier3", "simulations": 200_000, "years": 200}, "Lower `simulations` to 50,000"),
        ({"simulations": 10**9}, "200000"),
        ({"post_assessment": "rule-1", "data_lag": 0}, "Raise `data_lag`"),
        ({"rules": {"mine": 5}}, "must be a function"),
        ({"jobs": 0}, "from 1 to 64"),
    ],
)
def test_a_bad_request_is_refused_with_its_remedy(settings, message):
    with pytest.raises(InputError, match=message):
        mse(**SMALL | settings)


def test_strategies_can_be_written_as_people_do():
    assert mse(**SMALL, strategy="Tier 4(cap); no_catch, tier4(cap = yes)").settings.strategy == (
        "tier4(cap=yes)",
        "no-catch",
    )
