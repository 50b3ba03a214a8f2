"""A value that looks like a slip is named, and takes the standing if the answer depends on it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import sessf_widgets as sessf
from benchmarks.screen import taken_from
from sessf_widgets.methods.common.checks import SLIPS
from tests.stocks.test_agency_kinds import FOLDER, REFERENCE, load


def slips(result):
    return [check for check in result.checks if check.name.startswith(SLIPS) and not check.passed]


@pytest.mark.parametrize(
    ("method", "name", "settings", "words"),
    [
        ("tier4", "unit-step", REFERENCE, "2006–2012 is about 1,000 times too small"),
        ("tier4", "index-spike", REFERENCE, "index of 2008 is about 60 times too large"),
        ("sra", "kg-in-1993", {"natural_mortality": 0.2, "final_depletion": 0.4}, "of 1993"),
        (
            "gradient",
            "kg-in-2019",
            {},
            "2019 is about 1,000 times too large for the years beside it, which suggests kilograms",
        ),
        (
            "tier4",
            "index-zero-padded",
            REFERENCE,
            "zero in 2006–2008, which may mean that there was no survey",
        ),
        ("standardise", "logbook-minutes", REFERENCE, "minutes among hours"),
        ("gradient", "kg-clean", {"current_tac": 137000}, "`current_tac` is 137,000.0 t"),
        ("tier4", "clean", {"previous_rbc": 259000, **REFERENCE}, "`previous_rbc` is 259,000.0 t"),
    ],
)
def test_a_slip_that_matters_is_named_first_until_it_is_confirmed(method, name, settings, words):
    result = getattr(sessf, method)(load(name), **settings)
    assert result.standing == "unusable" and words in result.warnings[0]
    key = result.warnings[0].split("add '")[1].split("'")[0]
    assert not slips(getattr(sessf, method)(load(name, confirmed=[key]), **settings))


def test_a_slip_that_the_answer_does_not_use_is_not_mentioned():
    result = sessf.gradient(load("kg-in-1993"))
    assert result.standing == "sound" and not slips(result)


def test_the_effect_is_that_of_mending_the_value():
    text = (FOLDER / "clean.csv").read_text()
    assert "2010,520,1.18" in text
    slipped, right = (
        sessf.tier4(one, **REFERENCE) for one in (text.replace("2010,520,", "2010,5200,"), text)
    )
    assert slips(slipped)[0].value == approx(1 - right.rbc / slipped.rbc)


def test_years_with_a_survey_avoid_the_zeros():
    result = sessf.tier4(load("index-zero-padded"), reference_years=(2009, 2012))
    assert (result.rbc, result.standing) == (approx(310.9, abs=0.05), "sound")


def test_copied_shots_with_no_numbers_are_doubted_and_not_dropped():
    table = pd.read_csv(FOLDER / "logbook-duplicated.csv").drop(columns="Shot id")
    result = sessf.standardise(table, **REFERENCE)
    assert result.standing == "unusable" and "112 rows of the logbook" in result.warnings[0]


def test_a_confirmation_is_kept_in_the_stock_file(tmp_path):
    workspace = sessf.StockWorkspace(load("kg-in-2019", confirmed="catch 2019"))
    (saved := tmp_path / "saved.toml").write_text(workspace.stock_file(), encoding="utf-8")
    assert not slips(sessf.gradient(saved))


@given(st.integers(0, 15), st.integers(1, 6), st.sampled_from([1000, 0.001]))
def test_any_stretch_of_catches_in_another_unit_is_found(first, length, factor):
    table = pd.read_csv(FOLDER / "clean.csv")
    table["Catch"] = table.Catch * np.where(
        (table.index >= first) & (table.index < first + length), factor, 1
    )
    assert slips(sessf.tier4(table, reference_years=(2006, 2021)))


def test_it_takes_the_standing_from_few_real_stocks(shared_data):
    taken = taken_from(shared_data, methods=("tier4", "gradient"))
    assert len(taken) == 92 and sum(taken.values()) <= 0.05 * len(taken)
