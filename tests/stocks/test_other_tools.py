"""Other tools' files give what their numbers do in a clean table, which pandas makes here."""

import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError, load_stock
from sessf_widgets.sources.loading import files_of, read_files
from sessf_widgets.sources.stock_file import write_stock_file
from tests.stocks.test_table import workbook

TONNES_PER_1000_LB = 0.45359237


@pytest.fixture
def folder(shared_data):
    return shared_data / "other-tools"


def upload(reading=None, **texts):
    return read_files({f"{name}.csv": text.encode() for name, text in texts.items()}, reading or {})


def assert_holds(stock, clean, tool):
    """Also once it is saved as a stock file."""
    expected = clean.dropna(how="all").astype(float)
    for read in (stock, load_stock(write_stock_file(stock))):
        frame = read.to_frame()
        assert list(frame) == list(expected)
        assert list(frame.index) == list(expected.index)
        np.testing.assert_allclose(frame, expected, rtol=1e-12)
    assert any(tool in note for note in stock.reading.notes)


def test_openmse_gives_its_catch_in_tonnes_its_index_and_its_ages(folder):
    path = folder / "openmse-cobia.csv"
    rows = pd.read_csv(path, header=None, index_col=0)
    clean = rows.loc[["Year", "Catch", "Abundance index"]].T.astype(float)
    clean = clean.set_axis(["year", "catch", "cpue"], axis=1).set_index("year")
    clean["catch"] *= TONNES_PER_1000_LB
    ages = rows[rows.index.str.startswith("CAA")].dropna(axis=1).astype(float)
    cells = pd.read_csv(path, header=None, dtype=str, keep_default_na=False)
    for stock in (load_stock(path), read_files({"a.xlsx": workbook(Data=cells.to_numpy().tolist())}, {})):
        assert_holds(stock, clean, "openMSE")
        assert stock.name == "Cobia"
        assert stock.ages.years.tolist() == [int(label[4:]) for label in ages.index]
        np.testing.assert_allclose(stock.ages.counts[0], ages)
        assert any("'M'" in note and "'CAL by year'" in note for note in stock.reading.notes)
    settings = {"reference_years": (1986, 1995)}
    assert sessf.tier4(stock, **settings).rbc == approx(sessf.tier4(load_stock(clean), **settings).rbc)


def test_datalowsa_gives_every_year_and_says_that_nyrs_differs(folder):
    stock = load_stock(path := folder / "datalowsa-pink-ling.csv")
    clean = pd.read_csv(path, skiprows=10, nrows=31, index_col=0)[["catch", "cpue"]]
    assert_holds(stock, clean, "datalowSA")
    assert "NYRS is 30, but the YEARS section has 31" in stock.reading.warnings[0]


@pytest.mark.parametrize("name", ["ENGRENC_AL", "MERLMER_IS", "MULLBAR_IS"])
def test_cmsy_gives_each_stock_with_bt_as_its_index(folder, name):
    rows = pd.read_csv(path := folder / "cmsy-catch.csv", index_col="yr").query("Stock == @name")
    stock = load_stock(path, stock=name)
    assert_holds(stock, rows[["ct", "bt"]].set_axis(["catch", "cpue"], axis=1), "CMSY")
    has_strays = rows.iloc[:, 3:].apply(pd.to_numeric, errors="coerce").notna().any(axis=None)
    assert any("under no header" in note for note in stock.reading.notes) == has_strays


def test_ss_dl_fleets_are_added_up_under_any_file_name(folder):
    path = folder / "ss-dl-catches.csv"
    clean = pd.read_csv(path, index_col=0).sum(axis=1).to_frame("catch")
    assert_holds(load_stock(path), clean, "SS-DL-tool")
    assert_holds(renamed := upload(rockfish=path.read_text()), clean, "SS-DL-tool")
    assert "added up" in renamed.reading.warnings[0]


def test_jabba_files_are_joined_however_they_are_given(folder, tmp_path):
    catch, cpue = paths = [folder / f"jabba-swordfish-{name}.csv" for name in ("catch", "cpue")]
    clean = pd.concat([pd.read_csv(path, index_col=0) for path in paths], axis=1)
    clean = clean.rename(columns={"Catch": "catch"})
    (named := tmp_path / "swordfish.toml").write_text(f"series = {list(map(str, paths))}")
    unnamed = upload(a=cpue.read_text(), b=catch.read_text())
    for stock in (load_stock(paths), load_stock(named), read_files(files_of(named), {}), unnamed):
        assert_holds(stock, clean, "JABBA")
    chosen = clean[["catch", "JPN_LL2"]].set_axis(["catch", "cpue"], axis=1)
    assert_holds(load_stock([cpue, catch], cpue_column="JPN_LL2"), chosen, "JABBA")
    assert list(load_stock(cpue).indices) == list(clean.columns[1:])


OPENMSE = """Name,Data
Name,Ling
Units,{}
Last Historical Year,2002
Maximum age,3
Time-Series,
Year,2000,2.001E+03,2002
Catch,1000,2000,NA
CV Catch,0.1
Abundance index,
Index 1,1,2,3
Vuln Index 1,0,0.5,1,1
Index 2,NA,5,6
CAA 2001,9,8,7
"""
DATALOWSA = """Orange roughy
# a comment, with a comma
NYRS
2,
YEARS,catch,cpue,SE
1986,39,NA,NA
1987,51,1.4,0.2
AGE data
1 , years of numbers-at-age data
1 , sexes
2, 3, 4,  age classes
1986,1,328,2120,-99
"""
FLEETS = "Year,North,South\n2000,1,2\n2001,3,4\n"
CATCH = "Year,Catch\n2000,3\n2001,7\n"
INDEX = (
    "Year,Month,Fleet,Index,CV,Label\n2000,7,2,0.8,0.1,Sport\n2001,7,2,0.9,0.1,Sport\n2001,7,3,40,0.2,Dive\n"
)
VARIANTS = {
    "openMSE's template": (
        {"a": OPENMSE.format("kg")},
        "year,catch,Index 1,Index 2\n2000,1,1,\n2001,2,2,5\n2002,,3,6",
        "catch at age is not read",
    ),
    "datalowSA with ages": (
        {"a": DATALOWSA},
        "year,catch,cpue\n1986,39,\n1987,51,1.4",
        "Not read: 'AGE data'",
    ),
    "JABBA's fleets": (
        {"cpueLing": FLEETS, "catchLing": FLEETS},
        "year,catch,North,South\n2000,3,1,2\n2001,7,3,4",
        "sum of 'North' and 'South'",
    ),
    "one index": ({"a": CATCH, "b": "Yr,North\n2001,2\n"}, "year,catch,cpue\n2000,3,\n2001,7,2", "JABBA"),
    "a fleet's gap": ({"Catches": FLEETS + "2002,,5\n"}, "year,catch\n2000,3\n2001,7", "2002 is missing"),
    "discards": (
        {"Catches": "Year,North,Spare,South,Discard,Remarks\n2000,1,,2,9,checked\n"},
        "year,catch,discards\n2000,3,9",
        "being empty: 'Spare'",
    ),
    "SS-DL-tool's indices": (
        {"Index": INDEX, "Catches": FLEETS},
        "year,catch,Index 2 Sport,Index 3 Dive\n2000,3,0.8,\n2001,7,0.9,40",
        "Not read: 'Month' and 'CV'",
    ),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_documented_variant_is_read_and_explained(variant):
    files, clean, remark = VARIANTS[variant]
    stock = upload(**files)
    assert_holds(stock, pd.read_csv(io.StringIO(clean), index_col=0), "Read as")
    assert remark in " ".join((*stock.reading.notes, *stock.reading.warnings))


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a": OPENMSE.format("barrels")}, "not a known unit of weight"),
        ({"a": FLEETS}, "fleet_columns"),
        ({"catch": FLEETS.replace("South", "Effort").replace("North", "Boats")}, "No catch column"),
        ({"a": CATCH, "b": CATCH.replace("Catch", "Total")}, "both hold 'Catch'"),
        ({"catch": CATCH, "seLing": FLEETS}, "standard errors"),
        ({"catch": CATCH, "cpue": FLEETS, "cpue_se": FLEETS.replace(",4", ",40")}, "standard error of 40"),
        ({"catch": CATCH, "Index": INDEX + "2001,9,3,41,0.2,Dive"}, "Fleet 3 has two values"),
    ],
)
def test_what_would_be_a_guess_is_refused(files, message):
    with pytest.raises(InputError, match=message):
        upload(**files)


def test_fleets_can_be_named():
    assert upload({"fleet_columns": "north, south"}, a=FLEETS)["catch"].values.tolist() == [3, 7]
