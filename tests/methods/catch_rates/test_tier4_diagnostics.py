from statistics import mean

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

from benchmarks.interval import CASES, coverage
from sessf_widgets import tier4
from tests.examples import CATCH, CPUE, REFERENCE, made_up


def by_hand(recent, reference, catch):
    target = mean(reference)
    limit = target * 0.20 / 0.48
    return mean(catch) * max(0, (mean(recent) - limit) / (target - limit))


def periods(result):
    found = result.reference_periods
    return dict(zip(zip(found.first_years, found.last_years, strict=True), found.rbc, strict=True))


def test_the_map_holds_the_rbc_of_every_period():
    expected = {
        (2000 + i, 2000 + j): by_hand(CPUE[4:], CPUE[i : j + 1], CATCH[i : j + 1])
        for i in range(8)
        for j in range(i, 8)
    }
    assert periods(tier4(made_up(), reference_years=REFERENCE)) == approx(expected)


def test_the_map_leaves_out_periods_with_too_few_values():
    stock = made_up(cpue=[2, 2, None, 2, 2, 2, 2, 2])
    found = periods(tier4(stock, reference_years=(2000, 2001)))
    every = {(first, last) for first in range(2000, 2008) for last in range(first, 2008)}
    assert every - found.keys() == {(2002, 2002), (2001, 2002), (2002, 2003)}


@pytest.mark.parametrize(
    "settings", [{}, {"cap": True, "undeveloped": True}, {"catch_target_from": "recent"}]
)
def test_choosing_a_period_of_the_map_gives_its_rbc(settings):
    found = periods(tier4("gemfish-west", **settings))
    for period in list(found)[::40]:
        assert tier4("gemfish-west", reference_years=period, **settings).rbc == approx(found[period])


def test_the_retrospective_uses_only_the_data_to_each_year():
    past = tier4(made_up(), reference_years=REFERENCE).retrospective
    assert past.years.tolist() == [2003, 2004, 2005, 2006, 2007]
    assert past.values == approx([by_hand(CPUE[end - 4 : end], CPUE[:4], CATCH[:4]) for end in range(4, 9)])


def test_the_interval_is_seeded():
    first, again, other = (tier4("mirror-dory-east", seed=seed).interval for seed in (5, 5, 6))
    assert first == again != other


def test_a_series_without_noise_has_an_interval_of_no_width():
    result = tier4(made_up(cpue=[2 * 0.95**i for i in range(8)]), reference_years=REFERENCE)
    assert (result.interval.lower, result.interval.upper) == approx((result.rbc, result.rbc))


def test_a_short_series_has_no_interval_and_says_so():
    result = tier4(made_up(catch=CATCH[:6], cpue=CPUE[:6]), reference_years=(2000, 2001))
    assert result.interval is None
    assert "too few years" in result.warnings[0]


@pytest.mark.parametrize(("correlation", "least"), [(0, 0.85), (0.5, 0.8)])
def test_the_90_per_cent_interval_covers_simulated_truth_with_or_without_autocorrelation(correlation, least):
    assert least <= coverage(*CASES["A steady decline over 36 years"], correlation, runs=300) <= 0.98


def test_a_long_series_gives_the_size_and_autocorrelation_of_its_noise():
    errors = lfilter([0.2 * np.sqrt(1 - 0.5**2)], [1, -0.5], np.random.default_rng(1).standard_normal(300))
    stock = made_up(1850, catch=[500] * 300, cpue=list(np.linspace(2, 1, 300) * np.exp(errors)))
    interval = tier4(stock, reference_years=(1850, 1859)).interval
    assert interval.noise == approx(errors.std(), rel=0.05)
    assert interval.correlation == approx(np.corrcoef(errors[1:], errors[:-1])[0, 1], abs=0.05)
