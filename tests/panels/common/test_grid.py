"""A user settles a table in the grid, adds to a stock, and keeps what they chose."""

import io
import tomllib

import openpyxl
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets.panels.common import address
from tests.stocks.test_agency_kinds import CLEAN_RBC, FOLDER, REFERENCE, at

CLEAN = (FOLDER / "clean.csv").read_text()


class Page:
    def __init__(self, stock="mirror-dory-east"):
        self.workspace = sessf.StockWorkspace(stock, place="data")
        self.intake = self.workspace._chooser.intake

    def upload(self, **texts):
        texts = {
            name: text or (FOLDER / f"{name.replace('_', '-')}.csv").read_text()
            for name, text in texts.items()
        }
        self.intake.receive({f"{name}.csv": text.encode() for name, text in texts.items()})
        self.intake.latest.finish()
        return self

    def act(self, *action, **where):
        self.intake.grid.act(*action, **where)
        self.intake.latest.finish()
        return self

    @property
    def state(self):
        return self.intake.grid.state

    def saved(self, folder):
        (path := folder / "saved.toml").write_text(self.workspace.stock_file(), encoding="utf-8")
        return path


def test_a_refused_table_is_shown_with_its_cell_marked_and_no_other_stocks_advice():
    page = Page().upload(own=CLEAN.replace("2008,430", "2008,43O"))
    assert page.state["faults"] == [(4, 1)] and page.state["rows"][3] == [4, ["2008", "43O", "1.32"]]
    page.workspace.place = "advice"
    assert page.workspace.place == "data"
    with pytest.raises(sessf.InputError, match="has not been read"):
        page.workspace.advice_sheet()
    page.act("leave").workspace.place = "advice"
    assert page.workspace.panel.result.rbc == approx(137.8, abs=0.05)


def test_a_lone_panel_hides_its_answer_while_a_table_is_refused():
    panel = sessf.Tier4Explorer("mirror-dory-east")
    for text, is_shown in ((b"Year,Catch\n2000,x\n", False), (CLEAN.encode(), True)):
        panel._chooser.intake.receive({"own.csv": text})
        panel._chooser.intake.latest.finish()
        assert (panel._display in panel.children) == is_shown


def test_a_corrected_cell_is_marked_and_is_in_the_provenance(tmp_path):
    page = Page().upload(own=CLEAN.replace("2008,430", "2008,43O")).act("cell", "430", row=4, column=1)
    assert page.state["edited"] == [(4, 1)] and not page.state["refusal"]
    result = sessf.tier4(page.saved(tmp_path), **REFERENCE)
    assert result.rbc == approx(CLEAN_RBC, abs=0.01)
    assert "Edited by the user: cell B4 of own.csv, from '43O' to '430'." in result.read["changes"]
    assert page.act("cell", "43O", row=4, column=1).state["edited"] == []


def test_a_correction_is_not_made_to_a_cell_that_has_changed_since():
    stock = sessf.load_stock(CLEAN, cells=["B4: 43O -> 1"])
    assert at(stock["catch"], 2008) == 430 and "no longer holds" in stock.reading.warnings[0]


def test_a_doubted_cell_can_be_blanked_or_confirmed():
    page = Page().upload(index_spike="")
    assert page.state["faults"] == [(4, 2)]
    assert not page.act("confirm", page.state["suspects"][0][0]).state["suspects"]
    page.upload(index_spike="").act("cell", "", row=4, column=2)
    assert 2008 not in page.workspace.stock["cpue"].years and not page.state["suspects"]


def test_choices_are_saved_under_read_and_serve_for_next_years_file(tmp_path):
    text = "Printed in March\nPeriod,Kind,Take,Rate\n" + "".join(
        f"{year},{kind},{1000 * (year - 1990) * share},{year - 1999}\n"
        for year in range(2000, 2010)
        for kind, share in (("first", 1), ("second", 2))
    )
    page = Page().upload(own=text).act("role", "catch_column", column=2).act("unit", "kg", column=2)
    page.act("label", "second", column=1).act("role", "cpue_column", column=3)
    assert at(page.workspace.stock["catch"], 2009) == 38
    saved = page.saved(tmp_path)
    assert at(sessf.load_stock(saved)["catch"], 2009) == 38
    read = tomllib.loads(held := saved.read_text(encoding="utf-8"))
    assert read["read"]["column_units"] == ["Take=kg"]
    (tmp_path / "next.csv").write_text(text + "2010,first,1,5\n2010,second,41000,5\n")
    saved.write_text(held.replace(f'data = """\n{read["data"]}"""', 'series = "next.csv"'), encoding="utf-8")
    assert at(sessf.load_stock(saved)["catch"], 2010) == 41


def test_header_rows_and_columns_to_skip():
    page = Page().upload(own="A,Trawl,Line,\nYear,Catch,Catch,Catch\n2000,1,2,9\n2001,3,4,9\n")
    page.act("header", row=1).act("cell", "Old", row=1, column=3).act("role", "year_column", column=0)
    assert [one["header"] for one in page.state["columns"]] == [
        "A Year",
        "Trawl Catch",
        "Line Catch",
        "Old Catch",
    ]
    assert page.act("role", "skip_columns", column=3).workspace.stock["catch"].values.tolist() == [3, 7]


def test_a_correction_goes_to_its_own_sheet():
    book = openpyxl.Workbook()
    for sheet, rows in (
        (book.active, [("Year", "Catch"), (2000, 5), (2001, 6)]),
        (book.create_sheet("Ages"), [("Age", "Count"), (1, 5), (2, 3)]),
    ):
        for row in rows:
            sheet.append(row)
    book.save(data := io.BytesIO())
    page = Page()
    page.intake.receive({"own.xlsx": data.getvalue()})
    page.intake.latest.finish()
    stock = page.act("table", "Ages").act("cell", "50", row=2, column=1).workspace.stock
    assert stock.ages.counts.sum() == 53 and stock["catch"].values.tolist() == [5, 6]


def test_cautions_and_columns_survive_a_link_and_a_saved_file(tmp_path):
    page = Page().upload(own=CLEAN.replace("Catch", "Trawl (arrobas)").replace("\n2006,", "\n2006/07,"))
    page.act("role", "catch_column", column=1)
    first = sessf.tier4(page.workspace.stock, **REFERENCE)
    assert first.standing == "illustrative" and len(first.read["cautions"]) == 2
    reloaded = sessf.StockWorkspace("gemfish-west")
    reloaded._follow(address.read(page.workspace._bridge.view))
    for stock in (reloaded.stock, page.saved(tmp_path)):
        again = sessf.tier4(stock, **REFERENCE)
        assert (again.standing, again.warnings, again.read) == (
            first.standing,
            first.warnings,
            first.read | {"unused": []},
        )


def test_ages_and_indices_are_added_to_the_users_stock_and_keep_its_edits():
    page = Page().upload(catch="")
    page.workspace._copy.put("reference_years", "2006-2012")
    stock = (
        page.upload(ages_big_plus_group="")
        .upload(index="")
        .upload(survey="Year,CPUE\n2019,4\n2020,5\n2021,6\n")
        .workspace.stock
    )
    assert (stock.name, at(stock["catch"], 2021), at(stock["cpue"], 2021)) == ("catch", 370, 810)
    assert stock.ages and list(stock.further_indices) == ["CPUE (survey)"]
    assert "reference_years" in page.workspace._copy.edits
    assert not page.upload(clean="").workspace.stock.ages


def test_nothing_is_added_to_a_bundled_stock_unless_asked():
    assert not Page().upload(ages_big_plus_group="").workspace.stock["catch"]
    page = Page()
    page.intake.adding.value = True
    assert page.upload(ages_big_plus_group="").workspace.stock.name == "Mirror Dory East"


def test_a_library_stocks_own_table_can_be_corrected():
    page = Page("gemfish-west")
    column = [one["found"] for one in page.state["columns"]].index("CPUE")
    stock = page.act("cell", "0.5", row=page.state["rows"][-1][0], column=column).workspace.stock
    assert stock["cpue"].values[-1] == 0.5 and stock.agreed == sessf.load_stock("gemfish-west").agreed
