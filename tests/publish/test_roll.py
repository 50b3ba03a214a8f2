"""From one season's stocks to the next's."""

import shutil

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError
from sessf_widgets.cli import main
from sessf_widgets.methods.advice.revisions import updated
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.publish.roll import roll
from sessf_widgets.stocks.files import BUNDLED
from tests.examples import PUBLISHED, RBC, ROWS, dated, dated_file, entry, table
from tests.panels.page import labelled, words

NEW = (2008, 400, 2.4)
NEXT_RBC = 1200 * ((1.8 + 1.6 + 1.4 + 2.4) / 4 - 1) / 1.4


@pytest.fixture(autouse=True)
def new_meeting():
    scenario_store.cache_clear()


@pytest.fixture
def rolled(tmp_path):
    def rolled(text, data=None, **options):
        (tmp_path / "now").mkdir(exist_ok=True)
        (tmp_path / "now" / "ling.toml").write_text(text)
        (tmp_path / "new.csv").write_text(data or "")
        account = roll(tmp_path / "now", tmp_path / "next", [tmp_path / "new.csv"] * bool(data), **options)
        return sessf.load_stock(tmp_path / "next" / "ling.toml"), account

    return rolled


def history(stock):
    return {one["season"]: one for one in stock.agreed["advice"]["history"]}


@pytest.mark.parametrize("rows", [[NEW], [*ROWS, NEW]])
def test_new_years_are_added_and_this_years_advice_joins_the_history(rolled, rows):
    stock, account = rolled(dated_file("season = 2009", entry(2008, rbc=500, data_to=2006)), table(rows=rows))
    advice = sessf.advice(stock)
    assert (advice.season, list(history(stock))) == (2010, [2008, 2009])
    assert [one[:18] for one in advice.warnings] == ["The new CPUE lacks"] * (len(rows) == 1)
    assert (advice.rbc, advice.previous_rbc, advice.settings.current_tac) == approx((NEXT_RBC, RBC, 510))
    assert [(part.cause, part.change) for part in advice.change.parts] == [
        ("New data", approx(NEXT_RBC - RBC))
    ]
    assert "Added for 2008: Landed catch and CPUE." in account
    assert ("one scale" in account) == (len(rows) == 1)


def test_revised_values_are_listed(rolled, tmp_path):
    _, account = rolled(dated_file("season = 2009"), table(rows=[*ROWS[:-1], (2007, 550, 1.4), NEW]))
    assert "Revised for 2007: Landed catch." in account
    assert pd.read_csv(tmp_path / "next" / "revisions.csv").values.tolist() == [
        ["ling", 2007, "Landed catch", 500, 550]
    ]


def test_a_file_with_no_dates_keeps_its_figures_and_says_what_was_assumed(rolled):
    stock, account = rolled(dated_file("previous_rbc = 300", "[tac]\ncurrent_tac = 400"))
    then, now = history(stock).values()
    assert (then["season"], then["rbc"], then["tac"], "assumed" in then["note"]) == (2008, 300, 400, True)
    assert (now["season"], now["rbc"], now["rule_rbc"], now["tac"]) == approx((2009, 450, RBC, 400))
    assert "taken to be for 2009" in account
    assert {part.cause: part.change for part in sessf.advice(stock).change.parts} == {
        "Earlier limits on change": approx(150)
    }


def test_a_tac_that_was_recorded_for_this_season_stands(rolled):
    stock, _ = rolled(dated_file("season = 2009", entry(2009, tac=480)))
    assert history(stock)[2009] == {
        "season": 2009,
        "data_to": 2007,
        "rbc": approx(RBC),
        "tac": 480,
        "method": "tier4",
    }


def test_a_row_that_was_added_before_the_roll_is_not_in_this_seasons_advice(rolled):
    stock, _ = rolled(
        dated_file("season = 2009", entry(2008, rbc=500, data_to=2006), table(rows=[*ROWS, NEW]))
    )
    advice = sessf.advice(stock)
    assert (advice.rbc, advice.previous_rbc, advice.season, advice.warnings) == (
        approx(NEXT_RBC),
        approx(RBC),
        2010,
        (),
    )


def test_a_stock_that_was_not_assessed_keeps_its_last_assessment(rolled):
    text = dated_file("season = 2009", entry(2008, rbc=500, data_to=2006))
    stock, _ = rolled(text, table(rows=[NEW]), not_assessed=["Ling"])
    assert (list(history(stock)), sessf.advice(stock).change.data_to) == ([2008], 2006)


def test_new_data_are_read_as_the_old_were_in_every_later_year(tmp_path):
    in_kg = table("Year,Weight,Rate", rows=[(year, 1000 * catch, cpue) for year, catch, cpue in ROWS])
    (tmp_path / "0").mkdir()
    (tmp_path / "0" / "ling.csv").write_text(in_kg)
    reading = '[read]\nunit = "kg"\ncatch_column = "Weight"\ncpue_column = "Rate"'
    (tmp_path / "0" / "ling.toml").write_text(f'series = "ling.csv"\n{reading}')
    for step in (1, 2):
        (tmp_path / "new.csv").write_text(f"Year,Weight,Rate\n{2007 + step},{step}00000,1.5\n")
        roll(tmp_path / str(step - 1), tmp_path / str(step), [tmp_path / "new.csv"])
    assert sessf.load_stock(tmp_path / "2" / "ling.toml")["catch"].values[-3:].tolist() == [500, 100, 200]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([(2008, 400_000, 1.4)], "another unit"),
        ([(year, catch, 2 * cpue) for year, catch, cpue in [*ROWS[-3:], NEW]], "another scale"),
    ],
)
def test_data_that_do_not_fit_are_refused_and_nothing_is_written(rolled, tmp_path, rows, message):
    with pytest.raises(InputError, match=f"Ling: .*{message}"):
        rolled(dated_file(), table(rows=rows))
    assert not (tmp_path / "next").exists()


def test_a_revised_catch_is_not_hidden_by_an_old_total():
    old = sessf.load_stock("Year,Catch,Total\n2000,10,10\n2001,20,20\n")
    stock = updated(old, sessf.load_stock("Year,Catch\n2001,25\n2002,30\n")).stock
    assert (stock["catch"].values.tolist(), stock["total"].years.tolist()) == ([10, 25, 30], [2000])


def test_a_new_year_of_ages_joins_the_old_though_it_has_an_older_fish():
    old, new = (
        sessf.load_stock(
            "Year,Age,Count\n" + "".join(f"{year},{age},{9 - age}\n" for age in range(1, oldest))
        )
        for year, oldest in ((2000, 5), (2001, 7))
    )
    update = updated(old, new)
    assert update.stock.ages.counts.sum(axis=(0, 2)).tolist() == [26, 33]
    assert update.sentences[0] == "Added for 2001: Ages."


@settings(max_examples=15)
@given(st.integers(2001, 2007), st.integers(0, 3))
def test_any_split_of_a_table_into_old_and_new_joins_to_the_whole(year, overlap):
    old, new = (
        sessf.load_stock(table(rows=rows))
        for rows in (ROWS[: year - 2000], ROWS[max(0, year - 2000 - overlap) :])
    )
    update = updated(old, new)
    assert update.stock.to_frame().equals(sessf.load_stock(table()).to_frame()) and not update.revisions


def test_a_fishery_rolls_from_one_workbook_and_its_old_files_never_change(tmp_path, capsys):
    now = shutil.copytree(BUNDLED, tmp_path / "now")
    before = {path: path.read_bytes() for path in now.iterdir()}
    with pd.ExcelWriter(tmp_path / "new.xlsx") as book:
        for name in ("Gemfish West", "Mirror Dory East", "Orange Roughy"):
            row = {"Year": [2022], "Catch": [75], "Discards": [1], "Total": [76], "CE": [1.0]}
            pd.DataFrame(row).to_excel(book, sheet_name=name, index=False)
    command = ["roll", "--stocks", str(now), "--data", str(tmp_path / "new.xlsx"), "--out"]
    assert main([*command, str(tmp_path / "next")]) == 0
    assert "as matching no stock: 'orange-roughy'" in capsys.readouterr().out
    assert main([*command, str(now)]) == 2
    assert {path: path.read_bytes() for path in now.iterdir()} == before

    gemfish = sessf.advice(tmp_path / "next" / "gemfish-west.toml")
    assert gemfish.previous_rbc == approx(PUBLISHED["gemfish-west"].rbc, abs=0.002)
    assert abs(gemfish.rbc / gemfish.previous_rbc - 1) < 0.05 and gemfish.season == 2024
    quota = 0.85 * (137.768 - 37.968 + 48.722)
    for side in ("east", "west"):
        assert history(sessf.load_stock(tmp_path / "next" / f"mirror-dory-{side}.toml"))[2023][
            "tac"
        ] == approx(quota, abs=0.05)
    for name in ("deepwater-shark-west", "simulated-ages", "simulated-lengths", "simulated-logbook"):
        assert sessf.advice(tmp_path / "next" / f"{name}.toml").rbc == approx(sessf.advice(name).rbc)


def agree_to_two_years(panel):
    panel.change(recent_years=2)
    panel.pin("Two years")
    meeting = scenario_store().meeting
    scenario_store().meeting = meeting.changing(meeting.scenarios[-1], agreed=True)


def test_an_agreed_scenario_becomes_the_stocks_entry(rolled, tmp_path):
    agree_to_two_years(sessf.Tier4Explorer(dated("season = 2009")))
    (tmp_path / "meeting.json").write_text(sessf.ScenarioBoard().scenarios_file())
    stock, _ = rolled(dated_file("season = 2009"), scenarios=tmp_path / "meeting.json")
    assert (
        history(stock)[2009]["rbc"] == approx(1200 * 0.5 / 1.4)
        and "'Two years'" in history(stock)[2009]["note"]
    )
    assert stock.agreed["tier4"]["recent_years"] == 2
    with pytest.raises(InputError, match="was agreed for 2009"):
        roll(tmp_path / "next", tmp_path / "later", scenarios=tmp_path / "meeting.json")


def test_the_button_gives_the_same_stock_as_the_command_and_can_be_undone(rolled):
    text = dated_file("season = 2009", entry(2008, rbc=500, data_to=2006))
    workspace = sessf.StockWorkspace(text, place="report")
    workspace.panel._received({"new.csv": table(rows=[NEW]).encode()})
    labelled(workspace, "Roll on to next season").click()
    stock, expected = sessf.load_stock(workspace.stock_file()), rolled(text, table(rows=[NEW]))[0]
    assert stock.agreed == expected.agreed and stock.to_frame().equals(expected.to_frame())
    assert "Rolled on to 2010" in words(workspace)
    labelled(workspace, "Undo the roll").click()
    assert sessf.advice(workspace.stock_file()).season == 2009


def test_the_button_records_the_agreed_scenario_and_the_whole_quotas_tac():
    workspace = sessf.StockWorkspace("mirror-dory-west")
    agree_to_two_years(workspace.panel)
    workspace.panel.reset()
    workspace.place = "report"
    labelled(workspace, "Roll on to next season").click()
    rbc = 138.224 * ((0.5875 + 0.762) / 2 - 0.4268) / (1.0244 - 0.4268)
    recorded = history(workspace.stock)[2023]
    assert (recorded["rbc"], recorded["tac"]) == (
        approx(rbc, abs=0.02),
        144,
    )  # 84.8 + 48.7 is within 10% of 144
