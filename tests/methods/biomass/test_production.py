"""Production models, against Haddon's MQMF, an independent fit with SciPy, and simulated truth."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import minimize

from sessf_widgets import InputError, load_stock, production
from sessf_widgets.methods.biomass.surplus import fitting
from tests.examples import made_up

CATCH = np.interp(np.arange(40), [0, 12, 20, 26, 39], [50, 1300, 1000, 400, 700])


def biomass(catch, r, k, initial, p=1.0):
    path = [initial]
    for taken in catch:
        path.append(max(1e-9, path[-1] + r / p * path[-1] * (1 - (path[-1] / k) ** p) - taken))
    return np.array(path)


def nll(indices, path):
    total = 0
    for index in indices:
        errors = np.log(index / path[: len(index)])[~np.isnan(index)]
        total += len(errors) / 2 * (np.log(2 * np.pi * errors.var()) + 1)
    return total


def simplex(objective, start):
    found = minimize(
        lambda logs: objective(*np.exp(logs)),
        np.log(start),
        method="Nelder-Mead",
        options={"xatol": 1e-9, "fatol": 1e-12, "maxfev": 5000},
    )
    return (*np.exp(found.x), found.fun)


def simulated(error=0.0, seed=0, p=1.0):
    """r 0.35 and K 10,000 t."""
    index = biomass(CATCH, 0.35, 10_000, 10_000, p)[:-1] * np.random.default_rng(seed).lognormal(0, error, 40)
    return made_up(catch=list(CATCH), cpue=list(index / 1000))


@pytest.fixture(scope="module")
def ling(shared_data):
    return load_stock(shared_data / "production" / "pink-ling.csv")


@pytest.mark.parametrize(
    ("model", "r", "k", "initial", "reference_nll"),
    [("schaefer", 0.2424, 5173.4, 2845.8, -12.12879), ("fox", 0.1382, 6129.7, 2757.2, -12.35283)],
)
def test_pink_ling_as_in_mqmf(ling, model, r, k, initial, reference_nll):
    result = production(ling, model=model, fit_initial_biomass=True)
    assert (round(result.r, 4), round(result.nll, 5)) == (r, reference_nll)
    # The references stop just short of the minimum, as the next test shows.
    assert (result.k, result.initial_biomass) == approx((k, initial), rel=1e-4)
    assert (result.reliable, result.starts_agreeing) == (True, 12)
    assert model == "fox" or round(result.msy, 1) == 313.5


@pytest.mark.parametrize(("model", "p"), [("schaefer", 1), ("fox", 1e-5)])
def test_pink_ling_as_by_scipy(ling, model, p):
    catch, cpue = ling["catch"].values, ling["cpue"].values
    expected = simplex(lambda *theta: nll([cpue], biomass(catch, *theta, p)), [0.25, 5500, 2800])
    result = production(ling, model=model, fit_initial_biomass=True)
    assert (result.r, result.k, result.initial_biomass, result.nll) == approx(expected, rel=2e-5)


def test_the_profiles_limits_are_where_an_independent_refit_is_worse_by_1_92(ling):
    result = production(ling, fit_initial_biomass=True)
    catch, cpue, profile = ling["catch"].values, ling["cpue"].values, result.profiles["msy"]
    for msy in (profile.lower, profile.upper):
        *_, held = simplex(
            lambda r, initial, msy=msy: nll([cpue], biomass(catch, r, 4 * msy / r, initial)), [0.15, 4500]
        )
        assert held + 12.12879 == approx(1.92, abs=0.1)


def test_a_peel_is_the_fit_to_the_earlier_years(ling):
    result = production(ling, fit_initial_biomass=True, peels=1)
    catch, cpue = ling["catch"].values[:-1], ling["cpue"].values[:-1]
    r, k, initial, _ = simplex(lambda *theta: nll([cpue], biomass(catch, *theta)), [0.25, 5500, 2800])
    (peel,) = result.retrospective
    assert (peel.last_year, peel.msy) == (2015, approx(r * k / 4, rel=1e-4))
    then = biomass(catch, r, k, initial)[-1] / k
    assert result.mohns_rho == approx(then / (result.biomass.values[-2] / result.k) - 1, abs=1e-4)


def test_the_eight_swordfish_indices_with_their_gaps(shared_data):
    catch, cpue = (
        pd.read_csv(shared_data / "other-tools" / f"jabba-swordfish-{n}.csv") for n in ("catch", "cpue")
    )
    names = list(cpue.columns[1:])
    result = production(load_stock(catch.merge(cpue), index_columns=names), least_error=0.001)
    indices, taken = cpue[names].to_numpy().T, catch["Catch"].to_numpy()
    expected = simplex(lambda r, k: nll(indices, biomass(taken, r, k, k)), [0.3, 200_000])
    assert (result.r, result.k, result.nll) == approx(expected, rel=1e-4)
    assert list(result.q) == names


@pytest.mark.parametrize(("model", "p"), [("schaefer", 1), ("fox", 1e-6), ("pella-tomlinson", 0.5)])
def test_exact_data_give_the_true_parameters(model, p):
    result = production(simulated(p=p), model=model)
    assert (result.r, result.k, result.shape, result.q["CPUE"]) == approx(
        (0.35, 10_000, p, 0.001), rel=1e-5, abs=1e-5
    )
    assert (result.reliable, result.warnings) == (True, ())


def test_ninety_per_cent_intervals_hold_the_truth_about_that_often():
    results = [production(simulated(0.15, seed), bootstraps=200, peels=0, starts=3) for seed in range(150)]
    for name, truth in (("msy", 875), ("k", 10_000)):
        held = np.mean([r.intervals[name][0] < truth < r.intervals[name][1] for r in results])
        assert held == approx(0.9, abs=3 * (0.9 * 0.1 / 150) ** 0.5)


@given(tonnes=st.floats(1e-3, 1e4), units=st.floats(1e-6, 1e6))
def test_the_units_of_catch_and_index_change_only_the_scale(tonnes, units):
    stock, quick = simulated(0.1), {"bootstraps": 20, "peels": 0, "starts": 3}
    scaled = made_up(catch=list(CATCH * tonnes), cpue=list(stock["cpue"].values * units))
    first, second = production(stock, **quick), production(scaled, **quick)
    assert (second.k, second.r, second.nll) == approx((first.k * tonnes, first.r, first.nll), rel=1e-5)


@pytest.mark.parametrize(("catch", "risk"), [(0, 0), (700, 0), (2500, 1)])
def test_a_projection_carries_the_model_on(catch, risk):
    result = production(simulated(), projection_catch=catch)
    expected = biomass([*CATCH, *[catch] * 10], 0.35, 10_000, 10_000)[40:] / 10_000
    assert (result.projection.values, result.risk) == (approx(expected, abs=1e-5), risk)


def test_one_index_can_be_fitted_alone_and_a_wrong_name_is_corrected():
    assert list(production("simulated-stock", indices="survey INDEX").q) == ["Survey index"]
    with pytest.raises(InputError, match="Did you mean 'Survey index'"):
        production("simulated-stock", indices="Survey indx")


@pytest.mark.parametrize("seed", range(5))
def test_an_index_of_pure_noise_gives_no_reliable_estimate(seed):
    result = production(
        made_up(catch=list(CATCH), cpue=list(np.random.default_rng(seed).lognormal(0, 0.2, 40)))
    )
    assert not result.reliable and "too little information" in " ".join(result.warnings)
    assert "Not fit for advice" in repr(result) and " t " not in repr(result)


def test_a_parameter_at_a_bound_and_a_search_that_does_not_end_are_faults(ling, monkeypatch):
    result = production(ling, model="pella-tomlinson", fit_initial_biomass=True)
    assert not result.reliable and "shape is at its lower bound" in result.warnings[0]
    monkeypatch.setitem(fitting.ProductionModel.search.__kwdefaults__, "steps", 1)
    result = production(ling, fit_initial_biomass=True)
    assert not result.reliable and "did not converge" in result.warnings[0]
    assert len(result.refits.theta) == 400 and "still count" in " ".join(result.warnings)


def test_runs_in_the_residuals_are_warned_of(ling):
    assert "same side for years" in production(ling, fit_initial_biomass=True).warnings[0]


def test_years_before_the_fishery_and_gaps_in_the_index_are_passed_over():
    cpue = simulated()["cpue"].values.copy()
    cpue[[5, 6, 20]] = np.nan
    result = production(made_up(catch=[None, None, *CATCH], cpue=[9.0, None, *cpue]))
    assert result.k == approx(10_000, rel=1e-5)
    assert result.warnings == ("'CPUE' is not used in 2000, outside the catch history.",)


@pytest.mark.parametrize(
    ("series", "settings", "message"),
    [
        ({"cpue": [2, 2.1, 0, 1.8, 1.5, 0, 1.2, 1.3]}, {}, "'CPUE' is zero in 2002 and 2005"),
        ({"catch": [5, 6, None, 8, 9, 9, 9, 9]}, {}, "no catch for 2002"),
        ({"cpue": [1] * 8}, {}, "never changes"),
        ({"cpue": [2, 1.8, 1.5, 1.2, *[None] * 4]}, {}, "have 4 values .* at least 5"),
        ({"cpue": None}, {}, "needs a 'CPUE' column"),
        ({}, {"bootstraps": 10**6}, "less than or equal to 10000"),
    ],
)
def test_data_that_cannot_be_fitted_are_refused(series, settings, message):
    with pytest.raises(InputError, match=message):
        production(made_up(**series), **settings)
