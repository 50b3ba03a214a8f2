"""A table that cannot be read gets a message with the file, the place and the cause."""

import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sessf_widgets import InputError, load_stock
from sessf_widgets.stocks.formats.archive import MAX_UNPACKED_BYTES
from sessf_widgets.stocks.grid import MAX_BYTES, MAX_ROWS
from tests.examples import ROWS, table
from tests.stocks.test_table import CLEAN, HEADER, read, workbook


def swollen_workbook():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(MAX_UNPACKED_BYTES + 1))
    return file.getvalue()


BAD = {
    "repeated year": (CLEAN + "2003,1,1\n", "2003 is repeated, in row 5 and row 10"),
    "negative catch": (CLEAN.replace("800", "-800"), "row 6, year 2004, column 'Catch': -800 is negative"),
    "text in a number": (CLEAN.replace("800", "about 800"), "row 6, year 2004.*'about 800' is not a number"),
    "infinity": (CLEAN.replace("800", "inf"), "'inf' is not a number"),
    "mistyped year": (CLEAN.replace("2004", "20O4"), "Row 6 has '20O4' for its year"),
    "lost year": (CLEAN.replace("2004", ""), "Row 6 has values but no year"),
    "unquoted thousands": (CLEAN.replace("1000.5", "1,000.5"), "Row 2 has 4 cells"),
    "open quote": (CLEAN.replace("800", '"800'), "quotation mark opens in row 6"),
    "ambiguous mark": ("Year;Catch\n2000;1.234\n2001;2.345\n", "could be 1.234 or 1234"),
    "two candidates": (table("Year,Catch,Landings"), "'Catch' and 'Landings' could each be the catch"),
    "not a weight": (table("Year,Catch,Discards (numbers)"), "not in tonnes"),
    "kilograms in a title": (f"All weights in kg\n{CLEAN}", "Row 1 mentions kilograms"),
    "no year": (table("When,Catch,CPUE"), "No year column"),
    "no header": (table(""), "No header row"),
    "no rows": ("Year,Catch,CPUE\n", "no rows of data"),
    "empty": ("", "is empty"),
    "several stocks": (table("Stock,Year,Catch", "A,{0},1\nB,{0},2"), "holds 2 stocks: 'A' and 'B'"),
    "short pasted row": (
        "Year Catch Discards CPUE\n2000 5 1 2\n2001 5 2\n",
        "Row 3 has 3 values for 4 columns",
    ),
    "two sheets": (workbook(A=[HEADER, *ROWS], B=[HEADER, *ROWS]), "'A' and 'B' each hold a table"),
    "uncalculated formula": (workbook(A=[HEADER, (2000, "=1+1", 1)]), "formula with no saved result"),
    "truncated workbook": (workbook(A=[HEADER])[:900], "damaged"),
    "swollen workbook": (swollen_workbook(), "unpacks to more than"),
    "old workbook": (b"\xd0\xcf\x11\xe0" + bytes(99), "old xls"),
    "PDF": (b"%PDF-1.7", "is a PDF"),
    "too large": (b"1" * (MAX_BYTES + 1), "limit of 8 MB"),
    "too many rows": ("1,1\n" * (MAX_ROWS + 1), "100,000 rows"),
}


@pytest.mark.parametrize("fault", BAD)
def test_the_message_names_the_file_and_the_fault(fault):
    content, message = BAD[fault]
    with pytest.raises(InputError, match=rf"^stock\.csv.*{message}"):
        read(content)


def test_a_mistyped_name_suggests_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'gemfish-west'"):
        load_stock("gemfish-wets")
    with pytest.raises(InputError, match="Did you mean 'CPUE'"):
        read(CLEAN, cpue_column="CPEU")


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            load_stock(path)


@given(st.integers(0, len(CLEAN)), st.integers(0, 12), st.text(',;\t\n "-./e0129Yy\0é', max_size=8))
def test_any_damage_is_read_or_refused_and_never_crashes(at, cut, junk):
    with suppress(InputError):
        stock = read(CLEAN[:at] + junk + CLEAN[at + cut :])
        assert all((series.values >= 0).all() for series in stock.series.values())


def test_a_table_with_no_year_is_refused_by_its_headers_and_not_by_its_last_row():
    with pytest.raises(InputError, match="among 'first' and 'second'"):
        load_stock("first,second\n2,3\n3,3\n15,15")


def test_ages_under_a_blank_corner_are_not_only_offered_as_fleets():
    table = ",2001,2002,2003,2004\n0,83,33,29,93\n1,120,81,184,64\n2,103,88,68,121"
    with pytest.raises(InputError, match="head their column 'Age'"):
        load_stock(table)
    assert load_stock(f"Age{table}").ages.counts[0, 0].tolist() == [83, 120, 103]
