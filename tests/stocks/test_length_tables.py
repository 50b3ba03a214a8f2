"""Length tables in each shape, and the tables that only look like them."""

import io
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sessf_widgets import InputError, load_stock
from sessf_widgets.methods.advice.vintages import differing, mixed, up_to
from sessf_widgets.sources.loading import read_files
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.lengths import LengthSamples
from tests.stocks.reading import cautions, changes, read

LOWER = list(range(20, 40, 2))
COUNTS = {2019: [1, 4, 9, 14, 11, 8, 5, 0, 2, 1], 2020: [2, 3, 12, 16, 9, 7, 3, 0, 1, 1]}
CELLS = [(year, low, n) for year, row in COUNTS.items() for low, n in zip(LOWER, row, strict=True)]


def long(header, row, cells=CELLS):
    return "\n".join([header, *(row(*cell) for cell in cells)]) + "\n"


def fish(header, row):
    return long(header, row, [(year, low, i) for year, low, n in CELLS for i in range(n)])


def down(header, label, separator=","):
    rows = (
        separator.join(map(str, (label(low), *n))) for low, *n in zip(LOWER, *COUNTS.values(), strict=True)
    )
    return "\n".join([header, *rows]).strip("\n") + "\n"


def across(header, label, lead=str):
    rows = (",".join([lead(year), *map(str, row)]) for year, row in COUNTS.items())
    return "\n".join([",".join([header, *map(label, LOWER)]), *rows]) + "\n"


CLEAN = long("Year,Length,Count", lambda y, low, n: f"{y},{low + 1},{n}")
SS_DL = across("Year,Month,Fleet,Sex,Nsamps", str, lambda year: f"{year},7,1,0,12")
SHAPES = {
    "middles": CLEAN,
    "lower edges": long("Year,Length,Count", lambda y, low, n: f"{y},{low},{n}"),
    "upper edges": long("yr,upper length (cm),N", lambda y, low, n: f"{y},{low + 2},{n}"),
    "both edges": long("Year,Lower,Upper,Frequency", lambda y, low, n: f"{y},{low},{low + 2},{n}"),
    "ranges": long("Year,Length class,Number", lambda y, low, n: f"{y},{low}–{low + 2},{n}"),
    "ranges that name their last": long("Year,Size,N", lambda y, low, n: f"{y},{low}-{low + 1},{n}"),
    "ranges from R": long("year,bin,n", lambda y, low, n: f'{y},"[{low},{low + 2})",{n}'),
    "millimetres": long("Year,FL_mm,Count", lambda y, low, n: f"{y},{10 * low + 10},{n}"),
    "unit in a title": long("Lengths in mm, 90 mm mesh\nYear,Length,N", lambda y, x, n: f"{y},{x}0,{n}"),
    "unit in a row": long("Year,Length,Count\n,(mm),", lambda y, low, n: f"{y},{low}0,{n}"),
    "unit in the cells": long("Year,Length,Count", lambda y, low, n: f"{y},{low}0 mm,{n}"),
    "no empty bins": long(
        "Year,Length,N", lambda y, x, n: f"{y},{x + 1},{n}", [c for c in CELLS[::-1] if c[2]]
    ),
    "semicolons": long("Redfish\n\nYear;Length;Count", lambda y, x, n: f"{y};{x + 1},0;{n}") + "Total;;109\n",
    "a column a sex": long("Year,Length,Females,Males", lambda y, x, n: f"{y},{x},{n // 2},{n - n // 2}"),
    "sexes and their total": long(
        "Year,Sex,Length,Count",
        lambda y, x, n: f"{y},F,{x},{n // 2}\n{y},M,{x},{n - n // 2}\n{y},All,{x},{n}",
    ),
    "by vessel": long("Year,Vessel,Gear,Length,Count", lambda y, low, n: f"{y},Ann,Trawl,{low},{n}"),
    "a row a fish": fish("Year,Length", lambda y, low, _: f"{y},{low + 1}"),
    "a fish with its facts": fish(
        "Date,Vessel,Depth,Sex,Fork length (mm),Weight (g)",
        lambda y, low, i: f"{i + 1}/03/{y},Ann,{90 + i},F,{low + 1}0,{low * 9 + i}",
    ),
    "years across": down("Length,2019,2020", lambda low: low + 1),
    "years across from R": down('"",X2019,X2020', lambda low: low + 1),
    "spaces": down("Length (cm)  2019  2020", lambda low: low + 1, "  "),
    "lengths across": across("Year", lambda low: str(low + 1)),
    "lengths across with a letter": across("Year", lambda low: f"L{low}"),
    "SS-DL-tool": SS_DL,
    "SS-DL-tool without months": across("Year,Fleet,Sex,Nsamps", str, lambda year: f"{year},1,0,12"),
}


def held(samples):
    return samples.years.tolist(), samples.edges.tolist(), samples.counts.tolist()


WANTED = ([2019, 2020], [*LOWER, 40], list(COUNTS.values()))


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_samples(shape):
    stock = read(SHAPES[shape])
    assert held(stock.lengths) == WANTED and not (stock.series or stock.ages or stock.logbook)


def test_a_data_frame_and_a_workbook_beside_catches_do_too():
    frame = pd.read_csv(io.StringIO(CLEAN))
    assert held(load_stock(frame).lengths) == WANTED
    assert held(load_stock(frame.pivot(index="Length", columns="Year", values="Count")).lengths) == WANTED
    book = openpyxl.Workbook()
    for row in (("Year", "Catch"), (2019, 40), (2020, 50)):
        book.active.append(row)
    sheet = book.create_sheet("Samples")
    for row in (list(frame.columns), *frame.to_numpy().tolist()):
        sheet.append(row)
    book.save(file := io.BytesIO())
    stock = read(file.getvalue(), "stock.xlsx")
    assert held(stock.lengths) == WANTED and stock["catch"].values.tolist() == [40, 50]


def test_a_table_with_no_header_is_of_numbered_samples_and_says_so():
    text = down("", lambda low: low + 1)
    for stock in (read(text), load_stock(pd.read_csv(io.StringIO(text), header=None))):
        assert held(stock.lengths) == ([1, 2], *WANTED[1:]) and not stock.lengths.is_dated
        assert "has no header" in cautions(stock)


def test_lbsprs_lists_of_fish_under_each_year():
    lists = [
        [low + 1 for low, n in zip(LOWER, row, strict=True) for _ in range(n)] for row in COUNTS.values()
    ]
    text = "2019,2020\n" + "\n".join(f"{a},{b}" for a, b in zip(lists[0], [*lists[1], ""], strict=True))
    assert held(read(text).lengths) == WANTED


def test_it_says_whether_it_read_middles_or_edges_and_warns_of_a_guess():
    guessed, told = read(SHAPES["lower edges"]), read(SHAPES["lower edges"], length_bins="middles")
    assert "lower edges of bins: the first is 20–22 cm" in cautions(guessed)
    assert "middles of bins: the first is 19–21 cm" in changes(told) and not cautions(told)
    assert "lower edges" in changes(read(SS_DL)) and not cautions(read(SS_DL))


def test_a_unit_is_converted_only_on_evidence():
    text = long("Year,Length,Count", lambda y, low, n: f"{y},{low}0,{n}")
    assert read(text).lengths.edges[0] == 200 and "read as centimetres" in changes(read(text))
    assert held(read(text, length_unit="mm").lengths) == WANTED


@pytest.mark.parametrize(("header", "scale", "digits"), [("Length (mm)", 10, 0), ("Fork length, cm", 1, 5)])
def test_finely_measured_fish_are_gathered_into_bins_that_hold_them(header, scale, digits):
    measured = np.random.default_rng(1).normal(40 * scale, 6 * scale, 300).round(digits)
    samples = read("\n".join([f'"{header}"', *map(str, measured), "NA", "-99"])).lengths
    assert len(samples.edges) < 100 and samples.years.tolist() == [0]
    assert samples.counts[0].tolist() == np.histogram(measured / scale, samples.edges)[0].tolist()
    assert samples.counts.sum() == 300


def test_a_few_finer_measurements_do_not_leave_most_bins_empty():
    stock = read("\n".join(["Length", *map(str, [20, 21, 22, 23] * 10), "21.2"]))
    assert held(stock.lengths)[1:] == ([19.5, 20.5, 21.5, 22.5, 23.5], [[10, 11, 10, 10]])
    assert "the rest were rounded" in changes(stock)


def test_ss_dl_tools_fleets_sexes_and_rows_turned_off():
    header = "Year,Fleet,Sex,Nsamps,20,21,22,23,25\n"
    text = (
        f"{header}2019,1,1,9,1,2,3,2,1\n2019,2,1,5,0,1,1,1,2\n2019,1,2,4,1,1,1,1,0\n2019,-3,0,9,9,9,9,9,9\n"
    )
    stock = read(text)
    assert held(stock.lengths) == ([2019], [20, 21, 22, 23, 25, 27], [[2, 4, 5, 4, 3]])
    assert stock.lengths.has_plus_group and "may select differently" in cautions(stock)
    assert read(text, only_rows="Fleet 1, Females").lengths.counts.tolist() == [[1, 2, 3, 2, 1]]
    shares = read(f"{header}2019,1,0,200,.1,.2,.4,.2,.1\n").lengths
    assert shares.counts[0] == pytest.approx([20, 40, 80, 40, 20]) and not shares.are_shares


def test_bins_that_widen_are_not_taken_for_missing_rows():
    text = "Length,Count\n" + "\n".join(f"{low},30" for low in (20, 22, 24, 26, 30, 34, 38))
    with pytest.raises(InputError, match="differ in width"):
        read(text)
    assert read(text, length_bins="lower-edges").lengths.edges.tolist() == [20, 22, 24, 26, 30, 34, 38, 42]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("2019,23,4", "2019,23,-4"), "row 3: -4 is negative"),
        (CLEAN.replace("2019,23,4", "2019,2x,4"), "Row 3 has '2x' for its length"),
        (CLEAN.replace("2019,23,4", "219,23,4"), "Row 3 has '219' for its year"),
        (CLEAN.replace("2019,23,4", "2019,2300,1"), "Row 3 has a length of 2,300 cm"),
        (CLEAN.replace("Count", "Tot"), "length table has no column of counts"),
        ("Length,Count\n20-24,3\n22-26,4\n26-30,1", "overlap"),
        (CLEAN.replace("2019,21,1", "2019,#DIV/0!,1"), "Row 2 has '#DIV/0!' for its length"),
        ("Date,Length\n2019-03-01,20\n2019-03-01,about 22\n2019-03-01,20", "Row 3 has 'about 22'"),
        ("Year,Length,Count\n", "number of fish of each length"),
        ("Length,Count\n20,0\n22,0", "holds no fish"),
        (fish("Year,FL,TL", lambda y, low, _: f"{y},{low},{low + 2}"), "`fish_length_column`"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_remedy(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "name", "kind"),
    [
        ("Year,Catch,Length\n2018,5,30\n2019,6,31\n2020,7,32", "a.csv", "series"),
        (long("Year,Zone,Catch,Length", lambda y, low, n: f"{y},Z{low},{n},{low}"), "a.csv", "series"),
        (across("Year", lambda low: str(5 * low - 90)), "catch.csv", "series"),
        (long("Year,Vessel,Catch,Hours,Length", lambda y, low, n: f"{y},A,{n},2,{low}"), "a.csv", "logbook"),
        (long("Year,Vessel,Weight,Length", lambda y, low, n: f"{y},A,{n},{low}"), "a.csv", "logbook"),
        (fish("Year,Age,Length (cm)", lambda y, low, _: f"{y},{low // 4},{low}"), "lengths.csv", "ages"),
        (across("Year", lambda low: str(low // 2)), "a.csv", "ages"),
        ("age,count\n" + "".join(f"{age},{900 - 40 * age}\n" for age in range(21)), "a.csv", "ages"),
        (
            across("Year,Fleet,Sex,Nsamps", lambda x: str(x // 2 - 10), lambda y: f"{y},1,0,9"),
            "a.csv",
            "ages",
        ),
    ],
)
def test_other_tables_are_not_taken_for_lengths(text, name, kind):
    stock = read(text, name)
    assert getattr(stock, kind) and not stock.lengths


def test_a_file_named_for_lengths_settles_what_could_be_ages():
    assert read(across("Year", lambda low: str(low // 2)), "length-comps.csv").lengths.edges[0] == 9.5


@given(
    counts=st.lists(
        st.lists(st.sampled_from([0, 0, 1, 7, 2.5]), min_size=4, max_size=4), min_size=1, max_size=3
    ),
    widths=st.lists(st.sampled_from([0.5, 1, 2.54]), min_size=4, max_size=4),
    first=st.sampled_from([0, 1, 2018]),
    is_plus=st.booleans(),
)
def test_samples_survive_a_stock_file(counts, widths, first, is_plus):
    counts = np.array(counts if first else counts[:1], dtype=float) + np.array([0, 11, 0, 0])
    edges = np.cumsum([9.5, *widths]).round(2)
    samples = LengthSamples(first + np.arange(len(counts)), edges, counts, is_plus)
    saved = write_stock_file(replace(read(CLEAN), lengths=samples))
    again = read_files({"saved.toml": saved.encode()}, {}).lengths
    assert (*held(again), again.has_plus_group, again.are_shares) == (*held(samples), is_plus, False)


def test_a_stock_file_names_a_length_table_beside_the_methods_settings():
    text = b'length_table = "fish.csv"\n[lengths]\nlinf = 60'
    stock = read_files({"stock.toml": text, "fish.csv": CLEAN.encode()}, {})
    again = read_files({"saved.toml": write_stock_file(stock).encode()}, {})
    assert held(again.lengths) == held(read(CLEAN).lengths) and again.agreed["lengths"] == {"linf": 60}


def test_editions_are_cut_and_joined_by_year_though_their_bins_differ():
    now = read(f"{CLEAN}2021,25,3\n2021,41,6\n")
    before = read(CLEAN)
    assert up_to(now, 2020).lengths.years.tolist() == [2019, 2020]
    assert differing(before, now) == {2021}
    assert held(mixed(before, now).lengths) == held(now.lengths)
