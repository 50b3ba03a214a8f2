"""Stock reduction analysis, against Zhou et al. (2013) and values recomputed independently from its data."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from sessf_widgets import InputError, load_stock, sra
from sessf_widgets.methods.biomass.sra import sampling
from tests.examples import made_up

INPUTS = {
    "morwong": {"natural_mortality": 0.15, "omega": 0.92, "final_biomass": 10_551},
    "flathead": {"natural_mortality": 0.27, "omega": 0.694, "final_biomass": 23_070},
}
FILES = {"morwong": "jackass-morwong-to-2008.csv", "flathead": "tiger-flathead-to-2008.csv"}
SAMPLING = 0.03
"""The Monte Carlo error of a quantile from 1,000 independent draws, as the reference values had."""
REVISION = 0.05
"""That, and the revision of the catches since the report, which moves flathead's chase-catch K by 2.9%."""
CATCH = [0, 0, 50, 120, 200, 260, 300, 280, 240, 200, 150, 120]


@pytest.fixture(scope="module")
def run(shared_data):
    stocks = {name: load_stock(shared_data / "catch" / file) for name, file in FILES.items()}
    return lambda name, **settings: sra(stocks[name], **INPUTS[name] | settings)


def biomass(catch, r, k, start=1.0, m=1.0):
    """The report's own equation, one year at a time."""
    path = [start * k]
    for taken in catch:
        path.append(path[-1] + r * path[-1] * (1 - (path[-1] / k) ** m) - taken)
    return path


def small(**settings):
    return sra(made_up(catch=CATCH, cpue=None), **{"natural_mortality": 0.15, "omega": 1} | settings)


@pytest.mark.parametrize(
    ("name", "recomputed", "published"), [("morwong", 22_244.8, 22_262), ("flathead", 37_011.7, 35_956)]
)
def test_chase_catch_tables_6_21_and_6_23(run, name, recomputed, published):
    result = run(name, method="chase-catch")
    assert result.k == approx(recomputed, abs=0.05)
    assert result.k == approx(published, rel=0.03)
    assert result.r == approx(2 * INPUTS[name]["omega"] * INPUTS[name]["natural_mortality"])
    assert (result.msy, result.retained, result.intervals) == (approx(result.r * result.k / 4), None, {})


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("flathead", (37_530, 29_390, 52_220, 0.371, 3_430)),
        ("morwong", (26_710, 16_270, 33_070, 0.220, 1_472)),
    ],
)
def test_cssra_gives_the_recomputed_values(run, name, expected):
    result = run(name)
    assert (result.k, *result.intervals["k"], result.r, result.msy) == approx(expected, rel=SAMPLING)
    assert (result.retained, result.reliable, result.warnings) == (1000, True, ())


def test_morwong_accepts_three_draws_in_a_thousand(run):
    result = run("morwong")
    assert round(result.retained / result.drawn, 3) == 0.003


@pytest.mark.parametrize(
    ("name", "k", "r", "schaefer", "hybrid", "depletion"),
    [
        ("flathead", (37_921, 29_421, 52_429), 0.39, 3_686, (3_537, 2_734, 4_682), 0.58),
        ("morwong", (27_168, 17_086, 33_103), 0.24, 1_636, (1_576, 1_410, 1_713), 0.40),
    ],
)
def test_the_hybrid_gives_tables_6_22_and_6_24(run, name, k, r, schaefer, hybrid, depletion):
    result = run(name, curve="hybrid")
    assert (result.k, *result.intervals["k"]) == approx(k, rel=REVISION)
    assert (result.msy, *result.intervals["msy"]) == approx(hybrid, rel=REVISION)
    assert (result.r, result.msy_schaefer, result.depletion) == approx((r, schaefer, depletion), rel=REVISION)


@pytest.mark.parametrize(
    ("name", "priors", "published", "msy_range"),
    [
        ("flathead", {"r_max": 10, "k_max": 800_000}, (48_130, 0.23, 2_711), (2_620, 2_920)),
        # The report trims morwong by eye, at r = 0.7 and at K = e¹¹, where r is 0.06.
        (
            "morwong",
            {"r_max": 3, "k_max": 70_000, "trim": (0.06, 0.7)},
            (26_577, 0.22, 1_472),
            (1_424, 1_535),
        ),
    ],
)
def test_catch_brp_tables_6_25_and_6_26(run, name, priors, published, msy_range):
    result = run(name, method="catch-brp", **priors)
    assert msy_range[0] < result.msy < msy_range[1]
    assert (result.k, result.r, result.msy) == approx(published, rel=2 * REVISION)
    assert (result.natural_mortality, result.assumed) == (None, ())


def test_catch_brp_follows_its_trim_limits_and_says_that_its_choice_is_a_convention(run):
    low, high = (run("morwong", method="catch-brp", trim=trim) for trim in ("0.05-0.2", "0.3-0.5"))
    assert 0.05 < low.intervals["r"][0] < low.intervals["r"][1] < 0.2 < 0.3 < high.r < 0.5
    assert "a convention" in low.warnings[0]


def test_eastern_gemfish_keeps_almost_no_draws_and_says_so(shared_data):
    gemfish = load_stock(shared_data / "catch" / "sessf-13-stocks.csv", stock="Gemfish East")
    result = sra(gemfish, method="catch-brp", final_biomass=4177, r_max=5)
    assert not result.reliable and "can barely reach" in result.warnings[0]
    assert repr(result).startswith("<SraResult Not fit for advice")
    with pytest.raises(InputError, match="of 10,000 draws were kept: too few"):
        sra(gemfish, method="catch-brp", final_biomass=4177, r_max=5, draws=10_000)


@given(
    k=st.floats(2500, 20_000),
    mortality=st.floats(0.03, 0.4),
    start=st.floats(0.7, 1),
    m=st.sampled_from([0.25, 1, 3]),
    kind=st.sampled_from(["final_biomass", "final_depletion", "final_f"]),
)
def test_chase_catch_recovers_a_simulated_stock_from_any_kind_of_status(k, mortality, start, m, kind):
    r = (1 + m) / m * mortality
    path = biomass(CATCH, r, k, start, m)
    status = {"final_biomass": path[-1], "final_depletion": path[-1] / k, "final_f": CATCH[-1] / path[-2]}
    peak = (1 + m) ** (-1 / m)
    shape = {"curve": "pella-tomlinson", "peak": peak} if m != 1 else {}
    settings = {kind: status[kind], "natural_mortality": mortality, "initial_depletion": start}
    result = small(method="chase-catch", **settings, **shape)
    assert result.biomass.values == approx(path, rel=1e-6)
    assert (result.k, result.msy) == approx((k, r * k * m / (1 + m) * peak), rel=1e-6)


@pytest.mark.parametrize("peak", [0.15, 0.4, 0.5, 0.8])
def test_the_hybrids_msy_is_the_top_of_the_lesser_of_schaefers_and_fletchers_curves(peak):
    from scipy.optimize import brentq

    result = small(method="chase-catch", curve="hybrid", peak=peak, final_biomass=900)
    n = brentq(lambda n: n ** (1 / (1 - n)) - peak, *((0.01, 0.99) if peak < 0.36 else (1.01, 50)))
    g, top, x = n ** (n / (n - 1)) / (n - 1), result.r / 4, np.linspace(0, 1, 200_001)

    def production(x):
        return np.minimum(result.r * x * (1 - x), g * top * (x - x**n))

    assert result.msy == approx(result.k * production(x).max(), rel=1e-4)
    path = result.biomass.values
    assert np.diff(path) == approx(result.k * production(path[:-1] / result.k) - CATCH, abs=1e-6)


@given(tolerance=st.floats(0.05, 0.5), width=st.floats(0.1, 0.9), seed=st.integers(0, 99))
def test_every_kept_draw_lies_in_its_prior_and_meets_the_rules(tolerance, width, seed):
    settings = {"final_biomass": 900, "tolerance": tolerance, "r_width": width, "seed": seed, "retain": 50}
    k, r, _ = small(**settings).estimate.draws
    assert np.abs(biomass(CATCH, r, k)[-1] / 900 - 1).max() < tolerance
    assert np.abs(r / 0.3 - 1).max() <= width + 1e-12


def test_log_normal_priors_have_their_width_as_a_coefficient_of_variation():
    stock = made_up(catch=[1] * 8, cpue=None)  # catches so small that r cannot matter
    r = sra(
        stock, final_biomass=1e6, tolerance=0.99, prior="log-normal", r_width=0.3, retain=20_000
    ).estimate.draws.r
    assert (np.median(r), r.std() / r.mean()) == approx((2 * 0.866 * 0.2, 0.3), rel=0.02)


def test_the_seed_fixes_the_answer_on_any_number_of_cores(run, monkeypatch):
    first = run("morwong", seed=5).to_dict()
    monkeypatch.setattr(sampling, "THREADS", 7)
    assert run("morwong", seed=5).to_dict() == first != run("morwong", seed=6).to_dict()


@pytest.mark.parametrize("name", INPUTS)
def test_the_answer_follows_a_slider_without_jitter(run, name):
    steps = INPUTS[name]["natural_mortality"] + 0.01 * np.arange(-4, 5)
    assert (np.diff([run(name, natural_mortality=m).msy for m in steps]) > 0).all()


def test_memory_follows_the_draws_kept_and_not_those_tried(run):
    def peak(**settings):
        tracemalloc.start()
        run("morwong", retain=100_000, **settings)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    # Holding r and K alone for the 3.6 million extra draws would take 58 MB.
    assert peak(draws=4_000_000, tolerance=0.02) - peak(draws=400_000) < 10e6


def test_the_tornado_moves_each_assumption_alone():
    swings = {swing.assumption: swing for swing in small(method="chase-catch", final_biomass=900).swings}
    for lowered_or_raised, final in zip(swings["Final status"].medians, (675, 1125), strict=True):
        assert biomass(CATCH, 0.3, lowered_or_raised["k"])[-1] == approx(final)
    assert swings["Natural mortality"].tried == approx(0.15 * np.exp([-(0.23**0.5), 0.23**0.5]), rel=0.002)
    assert "Tolerance" not in swings


@pytest.mark.parametrize("kind", ["final_biomass", "final_depletion", "final_f"])
def test_a_status_in_an_earlier_year_recovers_the_stock_and_is_carried_to_today(kind):
    path, year = biomass(CATCH, 0.3, 2500), int(small().history.years[7])
    status = {"final_biomass": path[7], "final_depletion": path[7] / 2500, "final_f": CATCH[7] / path[7]}
    given = {kind: status[kind], "status_year": year}
    exact = small(method="chase-catch", **given)
    assert (exact.k, exact.biomass_now, exact.status_year) == approx((2500, path[-1], year))
    assert any(f"The status is for {year}" in warning for warning in exact.warnings)
    for method in ("cssra", "catch-brp"):
        draws = small(method=method, **given).estimate.draws
        paths = np.array(biomass(CATCH, draws.r, draws.k))
        then = paths[7] / draws.k * 2500 if kind == "final_depletion" else paths[7]
        assert (abs(then / path[7] - 1) < 0.2).all() and (paths > 0).all()


def test_an_earlier_status_that_cannot_be_used_is_refused():
    first, last = small().history.period
    for year in (first + 2, last + 2):  # the first two years have no catch
        with pytest.raises(InputError, match=f"a status from {first + 3} to {last + 1}"):
            small(status_year=year)
    with pytest.raises(InputError, match="survives all the catches"):
        small(method="chase-catch", final_biomass=200, status_year=first + 4)


def test_the_error_experiments_find_what_the_reports_equation_gives():
    final = biomass(CATCH, 0.3, 2500)[-1]
    found = small(method="chase-catch", final_biomass=final, r_error=0.3).experiments
    assert list(found) == ["status_error", "r_error"]
    for name, experiment in found.items():
        assert experiment.tried == approx(np.arange(-0.8, 1.1, 0.2))
        for error, change in zip(experiment.tried, experiment.changes["k"], strict=True):
            r, aim = (0.3 * (1 + error), final) if name == "r_error" else (0.3, final * (1 + error))
            assert biomass(CATCH, r, 2500 * (1 + change))[-1] == approx(aim, rel=1e-4)


def test_a_bias_moves_only_its_own_prior_and_makes_the_result_illustrative():
    wide = {
        "final_biomass": biomass(CATCH, 0.3, 2500)[-1],
        "r_width": 0.01,
        "k_width": 0.01,
        "tolerance": 0.9,
    }
    assert small(**wide).standing == "sound"
    for bias, expected in (({"k_error": 0.2}, (3000, 0.3)), ({"r_error": -0.2}, (2500, 0.24))):
        result = small(**wide, **bias)
        assert (result.k, result.r) == approx(expected, rel=0.01) and result.standing == "illustrative"
    with pytest.raises(InputError, match="no less than unfished"):
        small(final_depletion=0.6, status_error=1)


def test_too_low_a_prior_on_r_raises_k_and_lowers_the_rest_as_in_figure_6_47():
    found = sra("simulated-stock", prior="log-normal").experiments["r_error"]
    for name, sign in (("k", 1), ("r", -1), ("msy", -1), ("depletion", -1)):
        assert (sign * found.changes[name][found.tried < 0] > 0).all()


def test_the_methods_are_compared_and_one_that_fails_says_why():
    found = small(final_biomass=900, k_max=301).comparison
    assert found["Chase-catch"].median("biomass_now") == approx(900)
    assert found["CSSRA hybrid"].sample.kept.size == 1000
    assert isinstance(found["Catch-BRP"], InputError)


def test_the_bundled_simulated_stock_is_recovered():
    exact, sampled = sra("simulated-stock", method="chase-catch"), sra("simulated-stock")
    assert (exact.k, exact.msy) == approx((10_000, 866), rel=1e-3)
    assert sampled.intervals["msy"][0] < 866 < sampled.intervals["msy"][1]


def test_what_is_assumed_is_marked():
    result = sra("deepwater-shark-west")
    assert (result.assumed, result.natural_mortality, result.omega) == (
        ("natural_mortality", "final_depletion"),
        0.1,
        0.411,
    )
    assert all("is assumed" in warning for warning in result.warnings[:2])
    assert "Illustrative" in repr(result)


def test_a_flag_for_one_kind_of_status_replaces_the_stock_files_other_kind():
    assert sra("simulated-stock", method="chase-catch", final_depletion=0.3).depletion == approx(0.3)


@pytest.mark.parametrize("before", [[0, 0], [None, None]])
def test_zeros_or_blanks_before_the_fishery_change_nothing(before):
    stock = made_up(catch=[*before, *CATCH[2:]], cpue=None)
    result = sra(stock, method="chase-catch", natural_mortality=0.15, omega=1, final_biomass=900)
    assert biomass(CATCH[2:], 0.3, result.k)[-1] == approx(900)


def test_catches_too_small_to_matter_and_a_late_start_are_warned_of():
    assert "say almost nothing" in small(final_biomass=1e6).warnings[0]
    assert not small(final_biomass=1e6).reliable
    assert "fishing began earlier" in small(final_biomass=900, catch_years=(2005, 2011)).warnings[0]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"final_biomass": 900, "final_f": 0.1}, "are alternatives"),
        ({"final_depletion": 40}, "for 40%, write 0.4"),
        ({"draws": 10**9}, "less than or equal to 100000000"),
        ({"tolerance": 0.001, "draws": 500}, "too few for an estimate. Raise `tolerance`"),
        ({"initial_depletion": 0.1, "final_depletion": 0.95}, "could not grow from 0.1 to 0.95"),
        ({"natural_mortality": 1.5}, "oscillates wildly"),
        ({"method": "catch-brp", "k_max": 100}, "above the largest catch"),
        ({"method": "catch-brp", "trim": "5-6"}, "Move `trim`"),
        ({"trim": "0.6-0.2"}, "must be below the second"),
        ({"catch_years": "1990-2005"}, "covers 2000–2011"),
        ({"catch_years": "2000-2001"}, "0 of them above zero"),
    ],
)
def test_what_cannot_work_is_refused_with_a_remedy(settings, message):
    with pytest.raises(InputError, match=message):
        small(**settings)


def test_a_gap_in_the_catch_and_an_f_without_a_catch_are_named_by_year():
    with pytest.raises(InputError, match="no catch for 2003 and 2005"):
        sra(made_up(catch=[1, 2, 3, None, 5, None, 7, 8]))
    with pytest.raises(InputError, match="Nothing was caught in 2007"):
        sra(made_up(catch=[1, 2, 3, 4, 5, 6, 7, 0]), final_f=0.1)
