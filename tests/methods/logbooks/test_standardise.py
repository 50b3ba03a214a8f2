"""Standardisation against the published index, statsmodels and simulated truth."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from sessf_widgets import InputError, load_stock, production, standardise, tier4
from sessf_widgets.simulation.logbook import GEARS, Fleet, simulate
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.annual import Annual
from tests.logbooks import BIOMASS, VESSELS, shots

# Published with Haddon's rforcpue for its sps data, 2003–2014.
RFORCPUE = [1.080315, 1.564493, 1.315437, 1.066504, 0.871525, 0.810525]
RFORCPUE += [0.803127, 0.800041, 0.744930, 0.959412, 0.916240, 1.067450]
SHOTS = shots(900)
TIDY = pd.DataFrame(
    {
        "rate": np.log(SHOTS["Catch (kg)"] / SHOTS["Effort (h)"]),
        "year": SHOTS["Date"].dt.year,
        "zone": SHOTS["Zone"],
        "vessel": SHOTS["Vessel"],
        "month": SHOTS["Date"].dt.month,
        "depth": SHOTS["Depth (m)"] // 25,
    }
)


def ols(formula):
    return smf.ols(f"rate ~ {formula}", TIDY).fit()


def main_effect(values, name):
    return [0, *values.filter(regex=rf"^C\({name}\)[^:]*$")]


def test_the_published_rforcpue_index(shared_data):
    path = shared_data / "logbooks" / "rforcpue-sps.csv"
    result = standardise(path, factors="year,zone,vessel,month,daynight,depth", depth_class=25)
    assert result.years.tolist() == list(range(2003, 2015))
    assert result.index == approx(RFORCPUE, abs=5e-7)


def test_coefficients_errors_residuals_and_nested_models_agree_with_statsmodels():
    result, names = standardise(SHOTS), ["year", "zone", "vessel", "month", "depth"]
    fits = [ols("+".join(f"C({name})" for name in names[:size])) for size in range(1, 6)]
    for name in names:
        assert result.effects[name].coefficient == approx(main_effect(fits[-1].params, name), abs=1e-10)
        assert result.effects[name].se == approx(main_effect(fits[-1].bse, name), abs=1e-10)
    assert result.se == approx(main_effect(fits[-1].bse, "year"))
    assert result.model.fit.residuals() == approx(fits[-1].resid.to_numpy(), abs=1e-10)
    for ours, fit in zip(result.models, fits, strict=True):
        index = np.exp(
            np.array(main_effect(fit.params, "year")) + np.square(main_effect(fit.bse, "year")) / 2
        )
        assert (ours.rss, ours.adjusted_r_squared, ours.aic) == approx(
            (fit.ssr, fit.rsquared_adj, fit.aic + 2)
        )
        assert ours.index == approx(index / index.mean())


def test_an_interaction_agrees_with_statsmodels():
    result, fit = standardise(SHOTS, factors="zone, month, Zone*Month"), ols("C(year) + C(zone) * C(month)")
    assert result.parameters == len(fit.params)
    assert result.effects["year"].coefficient == approx(main_effect(fit.params, "year"), abs=1e-10)
    assert result.se == approx(main_effect(fit.bse, "year"))


def test_an_interaction_with_the_year_is_averaged_over_fixed_shares():
    means = TIDY.pivot_table("rate", "year", "zone") @ TIDY["zone"].value_counts(normalize=True)
    effects = standardise(SHOTS, factors="zone,year:zone").effects["year"]
    assert effects.coefficient == approx((means - means.iloc[0]).to_numpy(), abs=1e-10)


def test_the_influences_together_turn_the_year_effects_into_the_geometric_mean():
    result = standardise(SHOTS)
    geometric = np.exp(TIDY.groupby("year")["rate"].mean().to_numpy())
    assert result.geometric_mean == approx(geometric / geometric.mean())
    rebuilt = np.exp(result.effects["year"].coefficient) * np.prod(list(result.influence.values()), axis=0)
    assert rebuilt / rebuilt.mean() == approx(geometric / geometric.mean())


def test_any_column_can_be_a_factor():
    result = standardise(SHOTS.rename(columns={"Vessel": "Skipper ID"}), factors="Skipper ID")
    assert result.se == approx(main_effect(ols("C(year) + C(vessel)").bse, "year"))
    assert result.effects["skipper-id"].levels == ()


@settings(max_examples=15)
@given(st.integers(0, 999), st.floats(0.01, 100), st.permutations(["zone", "vessel", "month", "depth"]))
def test_the_index_ignores_the_order_of_rows_and_factors_and_the_unit(seed, scale, order):
    other = SHOTS.sample(frac=1, random_state=seed).assign(
        **{"Effort (h)": lambda f: f["Effort (h)"] * scale}
    )
    assert standardise(other, factors=order).index == approx(standardise(SHOTS).index)


def test_changing_the_model_gives_what_a_fresh_start_does():
    stock = load_stock(SHOTS.assign(Zone=SHOTS["Zone"].mask(SHOTS.index % 9 == 0)))
    for changes in ({}, {"factors": "vessel,depth"}, {"depth_class": 60}, {"zones": "10,20"}, {}):
        fresh = SHOTS.assign(Zone=SHOTS["Zone"].mask(SHOTS.index % 9 == 0))
        assert standardise(stock, **changes).index == approx(standardise(fresh, **changes).index)


def test_intervals_cover_a_simulated_truth_that_the_raw_rate_misses():
    fleet = Fleet(shots=1500, vessels=20, gears={"Trawl": GEARS["Trawl"]}, creep=0.6, fish_weight=0.01)
    truth = np.log(BIOMASS.values) - np.log(BIOMASS.values).mean()
    results = [standardise(simulate(BIOMASS, fleet, np.random.default_rng(seed))) for seed in range(40)]
    ours, raw = (
        np.log([getattr(result, name) for result in results]) for name in ("index", "geometric_mean")
    )
    ours, raw = (logs - logs.mean(axis=1, keepdims=True) - truth for logs in (ours, raw))
    assert 0.91 < (np.abs(ours) < 1.96 * np.array([r.relative_error for r in results])).mean() < 0.99
    assert np.abs(ours.mean(axis=0)).max() < 0.04 and np.abs(raw.mean(axis=0)).max() > 0.15


def test_every_shot_and_tonne_left_out_is_counted():
    frame = SHOTS.astype({"Zone": float}).assign(**{"Depth (m)": 100.0})
    frame.loc[:9, "Depth (m)"], frame.loc[10:14, "Vessel"], frame.loc[10:14, "Date"] = (
        500,
        "New",
        SHOTS["Date"][0],
    )
    frame.loc[20:22, "Catch (kg)"], frame.loc[30:31, "Effort (h)"], frame.loc[40, "Zone"] = 0, 0, np.nan
    result = standardise(frame, depths="50-400", vessel_years=2)
    rows = (slice(0, 10), slice(10, 15), slice(20, 23), slice(30, 32), slice(40, 41))
    weights = frame["Catch (kg)"].to_numpy() / 1000
    assert [item[1:3] for item in result.removed] == [
        (len(weights[r]), approx(weights[r].sum())) for r in rows
    ]
    assert "3 with a catch of zero, 2 with zero effort and 1 with no zone" in result.warnings[0]
    assert result.shots == 900 - 21


def test_a_factor_confounded_with_the_year_is_refused_by_name():
    alone = SHOTS.assign(Vessel=SHOTS["Vessel"].mask(TIDY["year"] == 2017, "Only that year"))
    with pytest.raises(InputError, match="Year is confounded with vessel: nothing links 2017 to"):
        standardise(alone)


def test_factors_confounded_with_each_other_are_named_and_leave_the_index_alone():
    ported = SHOTS.assign(Port=SHOTS["Vessel"].isin(VESSELS[:2]).map({True: "Eden", False: "Hobart"}))
    result = standardise(ported, factors="vessel,port")
    assert "Port is confounded with vessel" in result.warnings[0]
    assert result.se == approx(main_effect(ols("C(year) + C(vessel)").bse, "year"))


def test_a_year_without_shots_is_named():
    result = standardise(SHOTS[TIDY["year"] != 2016])
    assert "no usable shot in 2016" in result.warnings[0] and result.rbc is None


@pytest.mark.parametrize(
    ("frame", "changes", "message"),
    [
        (SHOTS, {"factors": "vesel"}, "Did you mean 'vessel'"),
        (SHOTS, {"zones": "40"}, "'40', which is not in the logbook"),
        (SHOTS, {"depths": "900-999"}, "No shot is left .* Change `depths`"),
        (SHOTS, {"gears": "trawl"}, "needs each shot's gear"),
        (SHOTS, {"shot_years": "2015-2015"}, "needs two years"),
        (SHOTS[(TIDY["year"] != 2016) | (TIDY["zone"] != 20)], {"factors": "year:zone"}, "none in 2016"),
    ],
)
def test_a_model_that_the_shots_cannot_support_is_refused(frame, changes, message):
    with pytest.raises(InputError, match=message):
        standardise(frame, **changes)


def test_the_index_flows_into_tier_4_as_worked_by_hand():
    result = standardise("simulated-logbook")
    target, recent = result.index[:5].mean(), result.index[-4:].mean()
    catch, limit = result.stock["catch"].on(np.arange(2003, 2008)).mean(), target * 0.2 / 0.48
    expected = approx(catch * (recent - limit) / (target - limit))
    assert (result.rbc, result.tier4().rbc, tier4("simulated-logbook").rbc) == (expected,) * 3
    saved = tier4(write_stock_file(result.as_stock()))
    assert saved.stock.agreed.keys() == {"tier4", "fmsy"}  # so that a batch asks for no logbook
    assert saved.interval == result.tier4().interval


def with_error(stock, error):
    years = stock["cpue"].years
    return replace(stock, cpue_error=Annual.known(years, np.full(len(years), error)))


def test_the_errors_of_an_index_set_the_least_width_of_tier_4s_interval():
    level = load_stock(pd.DataFrame({"year": range(2000, 2020), "catch": 100, "cpue": 1}))
    interval = tier4(with_error(level, 0.05), reference_years="2000-2009", draws=20_000).interval
    spread = 100 * 0.05 * np.sqrt(1 / 4 + 1 / 10) / (1 - 0.2 / 0.48)  # by the delta method
    assert interval.upper - interval.lower == approx(2 * 1.645 * spread, rel=0.03)


def test_the_errors_of_an_index_widen_a_production_models_intervals():
    result = standardise("simulated-logbook")
    fit = result.production(bootstraps=60)
    assert fit.intervals["msy"][0] < result.stock.truth.msy < fit.intervals["msy"][1]
    vague = production(with_error(result.as_stock(), 0.4), bootstraps=60)
    assert vague.msy == approx(fit.msy, rel=1e-3) and np.ptp(vague.intervals["depletion"]) > 2 * np.ptp(
        fit.intervals["depletion"]
    )
