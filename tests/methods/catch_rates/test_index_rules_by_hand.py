"""The branches of the index rules that no published example reaches, each worked by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError

STEADY = [4, 3, 2, 4, 4, 4, 4, 4, 4, 4]
"""Its trend is 1, and it ends above the trigger of 1.4 × 2."""
CATCH = [50] * 7 + [80, 100, 120]
SOUND = {"previous_rbc": 100, "trigger_year": 2012}


def run(rule, cpue=STEADY, catch=CATCH, columns=None, **settings):
    table = {"Year": range(2020 - len(cpue), 2020), "Catch": catch, "CPUE": cpue, **(columns or {})}
    return sessf.index_rule(pd.DataFrame(table), rule=rule, **settings)


def with_lengths(tmp_path, counts, rule, **settings):
    """Samples up to 2019, of fish of 20, 30, 40 and 50 cm."""
    rows = [
        (year, length, count)
        for year, sample in enumerate(counts, 2020 - len(counts))
        for length, count in zip((20, 30, 40, 50), sample, strict=True)
    ]
    files = tmp_path / "series.csv", tmp_path / "lengths.csv"
    pd.DataFrame({"Year": range(2010, 2020), "Catch": CATCH, "CPUE": STEADY}).to_csv(files[0], index=False)
    pd.DataFrame(rows, columns=["Year", "Length (cm)", "Number"]).to_csv(files[1], index=False)
    return sessf.index_rule(sessf.load_stock(files, length_bins="middles"), rule=rule, **SOUND, **settings)


def said(result):
    return " ".join((*result.warnings, *result.assumptions))


@pytest.mark.parametrize(
    ("growth_k", "rbc", "is_too_fast"),
    [(0.19, 95, False), (0.2, 90, False), (0.31, 90, False), (0.32, 90, True)],
)
def test_the_growth_rate_chooses_the_precaution(growth_k, rbc, is_too_fast):
    result = run("rfb", growth_k=growth_k, length_ratio=1, **SOUND)
    assert (result.rbc, result.figures["precaution"]) == approx((rbc, rbc / 100))
    assert ("Try chr" in said(result), result.assumptions) == (is_too_fast, ())


def test_a_given_precaution_needs_no_growth_rate_and_a_rise_stops_at_a_fifth():
    result = run("rfb", precaution=1, length_ratio=1.5, **SOUND)
    assert (result.figures["before_stability"], result.rbc, result.assumptions) == (150, approx(120), ())
    assert "Try chr" not in said(run("rfb", precaution=1, growth_k=0.5, **SOUND))


def test_with_nothing_given_rfb_starts_from_three_catches_and_the_lowest_index():
    result = run("rfb", [*STEADY[:8], 2.5, 2.1])
    assert result.rbc == approx(100 * (2.3 / 4) * (2.1 / 2.8) * 0.9)
    assert "lowest year, 2012" in said(result)


def test_a_trigger_of_zero_never_acts():
    result = run("rb", [4, 3, 0, *STEADY[3:]], **SOUND)
    assert result.figures["safeguard"] == 1 and "never acts" in said(result)
    assert "never acts" not in said(run("rb", **SOUND))


def test_the_length_ratio_is_of_the_last_sample_from_first_capture_up(tmp_path):
    # The last five samples pool to 250, 400, 500 and 250, so half of the fullest is first reached at 20 cm.
    counts = [(0, 0, 900, 0), *[(50, 80, 100, 50)] * 5]
    found = with_lengths(tmp_path, counts, "rfb", linf=80)
    assert found.figures["length_ratio"] == approx((9900 / 280) / (0.75 * 20 + 0.25 * 80))
    given = with_lengths(tmp_path, counts, "rfb", linf=80, first_capture=40)
    assert given.figures["length_ratio"] == approx((6500 / 150) / (0.75 * 40 + 0.25 * 80))
    fewer = with_lengths(tmp_path, [(48, 80, 100, 50)], "rfb", reference_length=40)
    assert fewer.figures["length_ratio"] == approx((8900 / 230) / 40)


def test_the_harvest_rate_is_that_of_the_years_when_fish_were_long_enough(tmp_path):
    counts = [(0, 100, 0, 0), (0, 0, 100, 0), (0, 0, 0, 100)]
    some, none = (
        with_lengths(tmp_path, counts, "chr", first_capture=20, reference_length=length)
        for length in (40, 60)
    )
    assert (some.figures["harvest_rate"], some.assumptions) == (approx((25 + 30) / 2), ())
    assert none.figures["harvest_rate"] == approx(np.mean(np.divide(CATCH, STEADY)))
    assert "no year's lengths show it" in said(none)
    just = with_lengths(tmp_path, counts, "chr", first_capture=20, reference_length=50)
    assert (just.figures["harvest_rate"], just.assumptions) == (approx(30), ())


def test_a_year_with_an_index_of_zero_has_no_harvest_rate():
    result = run("chr", [4, 0, *STEADY[2:]], harvest_years=(2010, 2012), **SOUND)
    assert result.figures["harvest_rate"] == approx((50 / 4 + 50 / 2) / 2)


def test_discards_that_survive_raise_the_advice_above_the_dead_catch():
    discards = {"Discards": [0] * 7 + [10, 25, 40]}  # a fifth of the last three years' 375 t
    settings = {"harvest_years": (2019, 2019), "discard_survival": 0.25, "precaution": 1}
    result = run("chr", columns=discards, **settings, **SOUND)
    assert (result.figures["dead_catch"], result.figures["before_stability"]) == approx((150, 150 / 0.95))


def test_two_over_three_falls_by_a_fifth_at_most_and_needs_only_five_values():
    assert run("2-over-3", [4, 4, 4, 1, 1], [100] * 5, previous_rbc=100).rbc == approx(80)


def test_ismooth_follows_an_index_that_it_can_fit_exactly():
    """A quadratic is its own smooth, and the slope through three logs is half their range."""
    for count in (5, 20):
        index = 1 + np.arange(count) ** 2
        result = run("ismooth", index, [*[50] * (count - 3), 80, 100, 120])
        assert result.rbc == approx(100 * np.sqrt(index[-1] / index[-3]))


def test_a_steady_survey_is_the_biomass_and_a_zero_is_left_out():
    result = run("survey-biomass", [1000, 0, 1000, 1000], [100] * 4)
    assert result.rbc == approx(0.75 * 0.2 * 1000)
    assert all(words in said(result) for words in ("left out", "a CV of", "a natural mortality of 0.2"))
    told = run("survey-biomass", [1000] * 3, [100] * 3, {"CV": 0.2}, natural_mortality=0.1)
    assert (told.rbc, told.assumptions, "left out" in said(told)) == (approx(75), (), False)


@pytest.mark.parametrize(
    ("rule", "cpue", "settings", "message"),
    [
        ("rb", [4, 3, 0, 0, 0, 1, 1], {}, "zero in all the earlier years"),
        ("rb", [4, 3, None, None, None, 1, 1], {}, "no value from 4 to 2 years"),
        ("rb", STEADY, {"trigger_year": 1990}, "no value in 1990"),
        ("chr", STEADY, {"harvest_years": (1990, 1991)}, "None of those years"),
        ("2-over-3", STEADY[:4], {}, "4 values, and 5 are needed"),
        ("ismooth", STEADY[:4], {}, "needs five"),
        ("survey-biomass", [1000, 0, 1000], {}, "three are needed"),
    ],
)
def test_too_little_to_go_on_is_refused_with_its_cause(rule, cpue, settings, message):
    with pytest.raises(InputError, match=message):
        run(rule, cpue, [100] * len(cpue), **settings)
