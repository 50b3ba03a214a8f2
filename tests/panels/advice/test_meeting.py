"""Pinning, comparing, saving and recording."""

import base64
import csv
import io
import json
import re
import zlib
from html import escape
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from sessf_widgets import (
    DynamicTier4Explorer,
    InputError,
    LifeHistoryExplorer,
    MixedFisheryExplorer,
    ScenarioBoard,
    SraExplorer,
    StandardisationExplorer,
    StrategyExplorer,
    Tier4Explorer,
    mse,
)
from sessf_widgets.cli import main
from sessf_widgets.methods.biomass.sra.settings import SraSettings
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.panels.common.storage import Storage, entries_of, meeting_of
from sessf_widgets.simulation.mixed.settings import EXAMPLE
from sessf_widgets.sources.scenarios import logbooks_in, read_meeting
from sessf_widgets.stocks.files import BUNDLED
from sessf_widgets.views.presenter import view_of
from tests.examples import RBC, REFERENCE, made_up, table
from tests.panels.page import labelled, settle, words

SAVED = Path(__file__).parents[2] / "stocks" / "format-1" / "scenarios.json"
AWKWARD = '=1+1 <script>alert("x")</script>'
TWO_YEARS = 1200 * 0.5 / 1.4


@pytest.fixture(autouse=True)
def new_meeting():
    scenario_store.cache_clear()


@pytest.fixture
def board():
    panel, board = Tier4Explorer(made_up(), reference_years=REFERENCE), ScenarioBoard()
    panel.pin("Base")
    panel.change(recent_years=2)
    labelled(panel, "Pin").click()
    settle(board)
    return board


def choose(board, name):
    menu = labelled(board, "Scenario")
    menu.value = next(value for label, value in menu.options if label.startswith(name))
    settle(board)


def test_a_pinned_scenario_is_named_for_its_changes_and_compared_with_its_kin(board):
    assert labelled(board, "Name").value == "Reference years 2000–2003, Recent years 2"
    assert "RBC: down 171.4 t, from 600.0 t to 428.6 t." in words(
        board
    ) and "Recent years -171.4 4 → 2." in words(board)
    labelled(board, "Figure").value = "tac"
    settle(board)
    assert "from 510.0 t to 364.3 t" in words(board)


def test_two_methods_differ_by_the_method():
    board = ScenarioBoard()
    for kind in (Tier4Explorer, DynamicTier4Explorer):
        kind("simulated-stock").pin()
    settle(board)
    assert "Tier 4 explorer → Dynamic Tier 4." in words(board)


def test_a_stock_has_one_agreed_scenario_and_removing_can_be_undone(board):
    for name in ("Reference", "Base"):
        choose(board, name)
        labelled(board, "Agreed for its stock").value = True
    before = scenario_store().meeting
    assert [one.agreed for one in before.scenarios] == [True, False]
    labelled(board, "Remove").click()
    assert len(scenario_store().meeting.scenarios) == 1
    labelled(board, "Undo").click()
    assert set(map(str, scenario_store().meeting.scenarios)) == set(map(str, before.scenarios))


def test_a_meeting_survives_its_file_and_the_browsers_store(board, tmp_path):
    labelled(board, "Notes on it").value = "Naïve\nsecond line"
    labelled(board, "Agreed for its stock").value = True
    before = scenario_store().meeting
    assert meeting_of(entries_of(before) | {"scenario/later": "{}"}) == before
    (tmp_path / "saved.json").write_text(board.scenarios_file(), encoding="utf-8-sig")
    scenario_store.cache_clear()
    ScenarioBoard(tmp_path / "saved.json")
    ScenarioBoard(tmp_path / "saved.json")
    assert scenario_store().meeting == before


def test_a_file_of_format_1_opens_whole():
    meeting = read_meeting(SAVED.read_bytes(), SAVED.name)
    assert (meeting.title, [one.agreed for one in meeting.scenarios]) == ("An example", [True, False])
    results = [Tier4Explorer(one.stock(logbooks_in())).result.rbc for one in meeting.scenarios]
    assert results == approx([RBC, TWO_YEARS]) and meeting.scenarios[0].notes == "Four years are steadier."


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:300], "damaged, or is not a file of scenarios"),
        (lambda text: "[" * 100_000, "damaged"),
        (lambda text: "[1]", "not a file of scenarios"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "format '2'.*Upgrade"),
        (lambda text: text.replace('"stock_file"', '"stock"'), "damaged at 'scenarios 1 stock_file'"),
        (lambda text: text.replace('"method": "tier4"', '"method": "os:system"'), "this version lacks"),
    ],
)
def test_a_damaged_or_newer_file_is_refused_and_loses_nothing(board, tmp_path, damage, message):
    before = scenario_store().meeting
    (tmp_path / "bad.json").write_text(damage(SAVED.read_text(encoding="utf-8")), encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.json: .*{message}"):
        ScenarioBoard(tmp_path / "bad.json")
    assert scenario_store().meeting == before


def test_a_saved_scenario_can_read_no_file(tmp_path):
    (tmp_path / "private.csv").write_text(table())
    saved = json.loads(SAVED.read_text(encoding="utf-8"))
    for path in (tmp_path / "private.csv", "private.csv"):
        saved["scenarios"][0]["stock_file"] = f"series = '{path}'"
        (tmp_path / "saved.json").write_text(json.dumps(saved))
        assert main(["record", str(tmp_path / "saved.json"), "--out", str(tmp_path / "out")]) == 0
        page = (tmp_path / "out" / "record.html").read_text(encoding="utf-8")
        assert "could not be run again" in page and "which it does not hold" in page and "1399.5" not in page


def test_a_link_that_unpacks_hugely_or_is_cut_short_is_refused():
    whole = address.carrying(table(), "")["data"]
    assert address.carried(whole) == table()
    for packed in (base64.urlsafe_b64encode(zlib.compress(b"0" * 50_000_000)).decode(), whole[:-8], "é"):
        with pytest.raises(InputError, match="cut short, damaged or too large"):
            address.carried(packed)


@pytest.fixture
def agreed(board):
    labelled(board, "Name").value = labelled(board, "Notes on it").value = AWKWARD
    labelled(board, "Agreed for its stock").value = True
    return board


def test_the_record_is_one_offline_page_whose_stock_file_gives_the_same_numbers(
    agreed, tmp_path, only_notebook
):
    only_notebook("tier4")
    page = agreed.record()
    assert "<script" not in page and not re.search(r'(src|href)="(?!data:|#)', page)
    assert all(
        part in page for part in ("428.6 t", "600.0 t", "Alternatives considered", "&lt;script&gt;", "<img")
    )
    (tmp_path / "stocks").mkdir()
    (tmp_path / "stocks" / "agreed.toml").write_bytes(
        base64.b64decode(re.search('toml;base64,([^"]*)', page)[1])
    )
    assert main(["run", "--stocks", str(tmp_path / "stocks"), "--out", str(tmp_path / "out")]) == 0
    (row,) = csv.DictReader((tmp_path / "out" / "summary.csv").read_text(encoding="utf-8-sig").splitlines())
    assert float(row["rbc"]) == approx(TWO_YEARS)


def test_the_workbook_holds_numbers_as_numbers_and_text_as_text(agreed):
    book = openpyxl.load_workbook(io.BytesIO(agreed.workbook()))
    first, second = list(book["Summary"].rows)[1:]
    assert (first[1].value, first[1].data_type, first[2].value) == (AWKWARD, "s", "yes")
    assert (first[4].value, second[4].value) == approx((TWO_YEARS, RBC))
    assert list(book["Changes"].values)[-1][4:6] == ("Recent years", approx(RBC - TWO_YEARS))


def test_the_command_writes_the_record_and_overwrites_no_stock_file(tmp_path):
    command = ["record", str(SAVED), "--out", str(tmp_path)]
    assert (main(command), main(command)) == (0, 0)
    (stock,) = (tmp_path / "stocks").iterdir()
    assert "600.0 t" in (tmp_path / "record.html").read_text(encoding="utf-8")
    stock.write_text("edited")
    assert (main(command), stock.read_text()) == (2, "edited")


def test_a_logbooks_scenario_reruns_and_holds_no_vessel():
    StandardisationExplorer("simulated-logbook").pin()
    board = ScenarioBoard()
    labelled(board, "Agreed for its stock").value = True
    with (BUNDLED / "simulated-logbook.csv").open(encoding="utf-8") as file:
        vessels = {
            name for row in csv.DictReader(file) for key, name in row.items() if key.lower() == "vessel"
        }
    saved = board.scenarios_file() + board.record()
    assert vessels and not [name for name in vessels if name in saved] and "with its logbook" in saved


def test_a_format_number_in_quotes_is_the_same_format():
    quoted = SAVED.read_bytes().replace(b'"format": 1', b'"format": "1"')
    assert b'"1"' in quoted and read_meeting(quoted, SAVED.name).title == "An example"


def agree(name):
    meeting = scenario_store().meeting
    scenario = next(one for one in meeting.scenarios if one.name == name)
    scenario_store().meeting = meeting.changing(scenario, agreed=True)


def agreed_names():
    return [one.name for one in scenario_store().meeting.scenarios if one.agreed]


def test_opening_an_earlier_file_leaves_the_agreement_and_says_so(board):
    agree("Base")
    earlier = board.scenarios_file()
    labelled(board, "Agreed for its stock").value = True
    assert "“Base” is no longer the agreed one" in words(board)
    board._open({"earlier.json": earlier.encode()})
    assert agreed_names() == [scenario_store().meeting.scenarios[1].name]
    assert "though earlier.json had agreed “Base”" in words(board)


def test_a_strategy_is_agreed_beside_the_catch_and_its_record_has_its_studies(tmp_path):
    Tier4Explorer("gemfish-west").pin("Catch")
    studies = {"tune": "target_depletion", "robustness": True}
    StrategyExplorer("gemfish-west", strategy="tier4", simulations=20, years=5, **studies).pin("Strategy")
    agree("Catch")
    agree("Strategy")
    assert agreed_names() == ["Catch", "Strategy"]
    meeting = scenario_store().meeting
    assert meeting_of(entries_of(meeting)) == meeting
    (tmp_path / "saved.json").write_text(ScenarioBoard().scenarios_file(), encoding="utf-8")
    assert main(["record", str(tmp_path / "saved.json"), "--out", str(tmp_path)]) == 0
    assert [path.name for path in tmp_path.glob("stocks/*.toml")] == ["gemfish-west.toml"]
    book, page = (
        openpyxl.load_workbook(tmp_path / "summary.xlsx"),
        (tmp_path / "record.html").read_text("utf-8"),
    )
    assert "Robustness" in book.sheetnames
    view = view_of(mse(meeting.scenarios[1].stock_file))
    shown = [block.title for one in view.sections[1:3] for block in one.blocks()]
    assert [one.title for one in view.sections[1:3]] == ["Tuning", "Robustness"]
    assert all(escape(title) in page for title in shown)


def test_an_agreement_that_an_earlier_version_kept_in_the_browser_is_moved_and_not_lost(monkeypatch):
    LifeHistoryExplorer("gemfish-west").pin("Biology")
    (one,) = scenario_store().meeting.scenarios
    stored, sent = entries_of(scenario_store().meeting) | {"agreed/Gemfish West": one.id}, []
    monkeypatch.setattr(storage := Storage(print), "send", sent.append)
    storage._received(None, {"entries": stored, "files": []}, [])
    assert agreed_names() == ["Biology"]
    assert sent == [{"put": {"agreed/Gemfish West": None, "agreed-life-history/Gemfish West": one.id}}]


def test_one_scenario_that_cannot_be_rerun_is_flagged_and_blocks_no_other(board):
    meeting = scenario_store().meeting
    lost = meeting.scenarios[1].model_copy(update={"stock_file": 'logbook = "gone.csv"', "agreed": True})
    scenario_store().meeting = meeting.with_scenarios([meeting.scenarios[0], lost])
    page = board.record()
    assert page.count("could not be run again") == 1 and "gone.csv" in page and "600.0 t" in page
    assert openpyxl.load_workbook(io.BytesIO(board.workbook()))["Summary"].max_row == 3


def test_a_late_note_or_click_reaches_only_its_own_scenario(board):
    notes, remove = labelled(board, "Notes on it"), labelled(board, "Remove")
    meeting = scenario_store().meeting
    elsewhere = meeting.scenarios[0].model_copy(update={"id": "ab" * 8, "name": "Another tab's"})
    scenario_store().meeting = meeting.with_scenarios([*meeting.scenarios, elsewhere])
    assert labelled(board, "Notes on it") is notes
    choose(board, "Base")
    notes.value = "Typed before the page changed"
    assert [one.notes for one in scenario_store().meeting.scenarios] == ["", notes.value, ""]
    remove.click()
    remove.click()
    assert [one.name for one in scenario_store().meeting.scenarios] == ["Base", "Another tab's"]


def test_a_second_press_of_pin_keeps_no_second_scenario():
    pin = labelled(Tier4Explorer("gemfish-west"), "Pin")
    pin.click()
    pin.click()
    assert len(scenario_store().meeting.scenarios) == 1


def test_a_name_states_only_the_changes_that_were_made_and_holds_no_table():
    reduction = SraExplorer(made_up().agreeing_to(SraSettings(final_biomass=5000)), method="chase-catch")
    reduction.change(final_depletion=0.3)
    reduction.pin()
    MixedFisheryExplorer(fishery=EXAMPLE.replace("Flathead", "Ling"), simulations=2, years=2).pin()
    first, second = (one.name for one in scenario_store().meeting.scenarios)
    assert "Final depletion 0.3" in first and "biomass" not in first.lower()
    assert "edited" in second and "Ling" not in second
