"""Tables with several indices of abundance, and the bundled simulated stock."""

import numpy as np
import pytest
from pytest import approx

from sessf_widgets import InputError, load_stock, tier4
from sessf_widgets.simulation import example
from sessf_widgets.sources.stock_file import write_stock_file
from tests.examples import CPUE, RBC, REFERENCE, table


def two(headers, second="{2}", **reading):
    return load_stock(table(f"Year,Catch,{headers}", f"{{0}},{{1}},{{2}},{second}"), **reading)


@pytest.mark.parametrize(
    ("headers", "names"),
    [
        ("CPUE,cpue2", ["CPUE", "cpue2"]),
        ("CPUE,Survey index", ["CPUE", "Survey index"]),
        ("cpue_trawl,cpue_longline", ["cpue_trawl", "cpue_longline"]),
        ("Trawl CPUE,Line CPUE", ["Trawl CPUE", "Line CPUE"]),
        ("Index 1,Index 2", ["Index 1", "Index 2"]),
        ("CPUE (trawl),CPUE (line)", ["CPUE (trawl)", "CPUE (line)"]),
        ("Trawl CPUE,Records", ["CPUE"]),
        ("CPUE,CPUE SE", ["CPUE"]),
        ("CPUE,cpueCV", ["CPUE"]),
        ("CPUE,Nominal CPUE", ["CPUE"]),
        ("CPUE,Price index", ["CPUE"]),
        ("Standardised CPUE,CPUE (kg/h)", ["CPUE"]),
    ],
)
def test_labelled_indices_are_read_and_columns_about_an_index_are_not(headers, names):
    indices = two(headers, "7").indices
    assert list(indices) == names
    assert indices[names[0]].values == approx(CPUE)


def test_any_columns_can_be_named_as_indices_or_none():
    assert list(two("A,B", index_columns="a, B").indices) == ["A", "B"]
    assert list(two("CPUE,B", index_columns=["CPUE", "B"]).indices) == ["CPUE", "B"]
    assert list(two("CPUE,cpue2", index_columns="-").indices) == ["CPUE"]
    with pytest.raises(InputError, match="Did you mean 'Survey'"):
        two("CPUE,Survey", index_columns="Survy")


def test_tier_4_asks_which_of_several_to_read():
    with pytest.raises(InputError, match="Choose one with `cpue_column`"):
        tier4(two("cpue1,cpue2", "7"))
    assert tier4(two("cpue1,cpue2", "7", cpue_column="cpue1"), reference_years=REFERENCE).rbc == approx(RBC)


def test_a_bad_cell_in_a_further_index_is_never_passed_over_in_silence():
    with pytest.raises(InputError, match=r"year 2004, column 'cpue2': '2\.O' is not a number"):
        load_stock(table("Year,Catch,CPUE,cpue2", "{0},{1},{2},{2}").replace("2.0,2.0", "2.0,2.O"))
    assert "'CPUE method' holds no numbers" in two("CPUE,CPUE method", "GLM").reading.changes()[-1]
    with pytest.raises(InputError, match="year 2000, column 'cpue2'"):
        two("cpue1,cpue2", "x")


@pytest.mark.parametrize("headers", ["CPUE,Survey index", '"CPUE (a, b)",CPUE (c)', "Index 1,Index 2"])
def test_a_saved_stock_file_keeps_every_index(headers):
    stock = two(headers, "7")
    assert load_stock(write_stock_file(stock)).to_frame().equals(stock.to_frame())


def test_the_bundled_simulated_stock_follows_its_stated_truth():
    stock = load_stock("simulated-stock")
    biomass = np.array(stock.truth.biomass)[:, 1]
    growth = stock.truth.r * biomass * (1 - biomass / stock.truth.k)
    assert np.diff(biomass) == approx(
        growth[:-1] - stock["catch"].values, abs=0.2
    )  # each is rounded to 0.1 t
    assert stock.truth.msy == approx(stock.truth.r * stock.truth.k / 4)
    assert "simul" in stock.name.lower() and "simul" in stock.source
    made = example.example()
    assert (stock.agreed, stock.truth) == (made.agreed, made.truth)
