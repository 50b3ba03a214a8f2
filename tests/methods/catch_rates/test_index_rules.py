"""Each index rule gives its authors' published answers."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets.catalogue import INDEX_RULES

TABLE = pd.DataFrame({"Year": range(2010, 2020), "Catch": 100.0, "CPUE": [4, 3, 2, 4, 4, 4, 4, 4, 4.4, 4.4]})


@pytest.fixture(scope="module")
def rules(shared_data):
    return shared_data / "rules"


@pytest.fixture(scope="module")
def plaice(rules):
    return sessf.load_stock([rules / "plaice-7e-2022.csv", rules / "plaice-7e-lengths.csv"], length_unit="mm")


@pytest.mark.parametrize(
    ("rule", "settings", "before"),
    [
        ("rfb", {"growth_k": 0.1, "reference_length": 34.425}, 1133.5),
        ("rfb", {"growth_k": 0.1, "length_ratio": 319.197 / 344.25}, 1133.5),
        ("rb", {}, 643.4),
        ("chr", {"reference_length": 33}, 1137.6),
    ],
)
def test_plaice_in_2022_as_cat3advice_has_it(plaice, rule, settings, before):
    result = sessf.index_rule(plaice, rule=rule, previous_rbc=1742, trigger_year=2007, **settings)
    assert (result.figures["before_stability"], result.rbc) == approx((before, 1219.4), abs=0.05)
    assert result.standing == "sound" and result.multiplier == approx(0.7)


def test_plaice_in_2024_by_the_tuned_harvest_rate(rules):
    tuned = {
        "index_years": 2,
        "harvest_years": (2003, 2023),
        "harvest_share": 0.66,
        "trigger": 3.7,
        "precaution": 1,
    }
    result = sessf.index_rule(
        rules / "plaice-7e-2024.csv",
        rule="chr",
        previous_rbc=1219,
        trigger_year=2007,
        discard_survival=0.5,
        discard_rate=0.264317,
        **tuned,
    )
    assert (result.figures["dead_catch"], result.rbc) == approx((690.5, 795.62), abs=0.05)


def test_spotted_ray_by_two_years_over_five(rules):
    result = sessf.index_rule(
        rules / "spotted-ray-2015.csv", rule="2-over-3", earlier_values=5, previous_rbc=242.55
    )
    assert (result.figures["trend"], result.rbc) == approx((1.428757, 291.06))


def test_ismooth_gives_its_authors_multipliers(rules):
    surveys, published = (pd.read_csv(rules / f"ismooth-{name}.csv") for name in ("surveys", "multipliers"))
    surveys = surveys.assign(CPUE=(surveys.Spring + surveys.Fall_lag) / 2, Catch=100)
    for name, year, multiplier in published.itertuples(index=False):
        table = surveys[(surveys.StockID == name) & (surveys.Year <= year)][["Year", "Catch", "CPUE"]]
        result = sessf.index_rule(sessf.load_stock(table), rule="ismooth")
        assert (result.multiplier, result.rbc) == approx((multiplier, 100 * multiplier), rel=0.006), (
            name,
            year,
        )


@pytest.mark.parametrize(
    ("name", "step", "biomass", "advice"),
    [("big", 0.0706, 37804, 2835), ("ln", 0.1181, 33804, 2535), ("ot", 0.375, 8869, 665)],
)
def test_gulf_of_alaska_skates(rules, name, step, biomass, advice):
    table = pd.read_csv(rules / "goa-skates-2023.csv")[["year", f"{name}_obs", f"{name}_obs_cv"]]
    result = sessf.index_rule(
        table.set_axis(["Year", "Index", "CV"], axis=1), rule="survey-biomass", natural_mortality=0.1
    )
    assert (result.biomass, result.rbc) == approx((biomass, advice), abs=0.6)
    assert result.figures["process_error"] == approx(step, abs=1e-4)


def test_the_safeguard_lifts_the_limits_on_change():
    falling = TABLE.assign(CPUE=[4, 3, 2, 4, 4, 4, 4, 4, 1.4, 1.4])
    result = sessf.index_rule(falling, rule="rb", previous_rbc=100, trigger_year=2012)
    assert result.rbc == approx(100 * 0.35 * (1.4 / 2.8) * 0.5)


def test_the_buffer_and_the_limits_of_two_over_three():
    doubled = TABLE.assign(CPUE=[4] * 8 + [8] * 2)
    found = [
        sessf.index_rule(one, rule="2-over-3", previous_rbc=100, buffer=True).rbc for one in (TABLE, doubled)
    ]
    assert found == approx([88, 96])


def test_what_nobody_gave_is_assumed_and_a_trap_is_named():
    assert len(sessf.index_rule(TABLE).assumptions) == 4
    assert "traps this rule at zero" in " ".join(sessf.index_rule(TABLE, previous_rbc=0).warnings)
    with pytest.raises(sessf.InputError, match="not the biomass in tonnes"):
        sessf.index_rule(TABLE, rule="survey-biomass")


def test_they_join_the_overview_only_when_asked_for():
    workspace = sessf.StockWorkspace(TABLE, place="overview")
    assert "index-rule" not in workspace.panel.result.figures
    workspace.place = "index-rule"
    workspace.panel.rule = "ismooth"
    workspace.place = "overview"
    assert workspace.panel.result.figures["index-rule"].title == "Ismooth"


@pytest.mark.parametrize("rule", [name for name in INDEX_RULES if name != "survey-biomass"])
def test_each_is_simulated_from_its_real_advice(rule):
    result = sessf.mse("gemfish-west", strategy=rule, simulations=3, years=3).strategies[rule]
    assert (result.first_tac, result.failed_runs) == (
        approx(sessf.index_rule("gemfish-west", rule=rule).tac),
        0,
    )


def test_in_a_simulation_each_years_advice_follows_from_the_last():
    result = sessf.mse(species="flathead", strategy="2-over-3", simulations=10, years=8)
    rbc = result.paths["2-over-3"].rbc
    steps = rbc[1:] / rbc[:-1]
    assert steps.min() >= 0.8 - 1e-9 and steps.max() <= 1.2 + 1e-9 and np.ptp(steps) > 0.1
