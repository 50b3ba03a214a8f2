"""An index's standard error, CV or limits are read from its table, and weigh in each fit."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf

YEARS = np.arange(2000, 2020)
INDEX = 800 * np.exp(-0.03 * (YEARS - 2000) + 0.1 * np.sin(YEARS))
CV = np.linspace(0.1, 0.4, 20)
SIGMA = np.sqrt(np.log(1 + CV**2))
TABLE = pd.DataFrame({"Year": YEARS, "Catch": 100.0, "CPUE": INDEX})


@pytest.mark.parametrize(
    "columns",
    [
        {"CV": CV},
        {"CPUE CV (%)": 100 * CV},
        {"SE": CV * INDEX},
        {"se_log": SIGMA},
        {"lwr": INDEX / np.exp(1.959964 * SIGMA), "upr": INDEX * np.exp(1.959964 * SIGMA)},
        {"Lower 90%": INDEX / np.exp(1.644854 * SIGMA), "Upper 90%": INDEX * np.exp(1.644854 * SIGMA)},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_each_way_of_giving_an_error_reads_as_the_same_one(columns):
    stock = sessf.load_stock(TABLE.assign(**columns))
    assert stock.cpue_error.values == approx(SIGMA, rel=1e-5) and not stock.further_indices


def test_limits_that_do_not_hold_the_index_are_left_out_with_a_caution():
    stock = sessf.load_stock(TABLE.assign(Lower=2 * INDEX, Upper=3 * INDEX))
    assert not stock.cpue_error and "cannot be read" in stock.reading.warnings[0]


def test_jabbas_three_files_give_each_index_its_errors_and_a_saved_file_keeps_them(tmp_path):
    tables = {
        "catch": TABLE[["Year", "Catch"]],
        "cpue": pd.DataFrame({"Year": YEARS, "JPN": INDEX, "USA": INDEX / 7}),
        "se": pd.DataFrame({"Year": YEARS, "JPN": SIGMA, "USA": 2 * SIGMA}),
    }
    for name, table in tables.items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    stock = sessf.load_stock([tmp_path / f"{name}.csv" for name in tables])
    (tmp_path / "saved.toml").write_text(sessf.StockWorkspace(stock).stock_file(), encoding="utf-8")
    for one in (stock, sessf.load_stock(tmp_path / "saved.toml")):
        assert list(one.index_errors) == ["JPN", "USA"] and one.index_errors["USA"].values == approx(
            2 * SIGMA
        )


def test_large_errors_widen_tier_4s_interval():
    plain, doubtful = (
        sessf.tier4(table, reference_years=(2000, 2007)) for table in (TABLE, TABLE.assign(CV=0.6))
    )
    assert plain.rbc == doubtful.rbc
    assert np.ptp(doubtful.interval_of("rbc")) > 2 * np.ptp(plain.interval_of("rbc"))


@pytest.mark.parametrize("method", [sessf.production, sessf.age_structured, sessf.state_space])
def test_a_wild_value_with_a_large_error_barely_moves_a_fit(method):
    stock = sessf.load_stock("simulated-stock")
    table = pd.DataFrame({"Year": stock["cpue"].years, "CPUE": stock["cpue"].values})
    table = table.merge(
        pd.DataFrame({"Year": stock["catch"].years, "Catch": stock["catch"].values}), how="right"
    )
    is_last = table.Year >= table.Year.max() - 1
    wild = table.assign(CPUE=table.CPUE * np.where(is_last, 3, 1))
    clean, trusted, doubted = (
        method(one[["Year", "Catch", "CPUE"]].assign(**errors)).depletion
        for one, errors in ((table, {}), (wild, {}), (wild, {"se_log": np.where(is_last, 3, 0.01)}))
    )
    assert abs(doubted - clean) < abs(trusted - clean) / 2
