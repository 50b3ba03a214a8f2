import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from pytest import approx

from sessf_widgets import InputError, StockWorkspace, catalogue, load_stock, tier4
from sessf_widgets.panels.common import address, background
from sessf_widgets.sources.loading import read_files
from sessf_widgets.stocks.annual import Annual
from tests.examples import PUBLISHED, RBC, REFERENCE, TONNES, made_up
from tests.panels.page import words


def link(workspace):
    return address.read(workspace._bridge.view)


@pytest.mark.parametrize(
    ("stock", "place"),
    [("gemfish-west", "tier4"), ("simulated-ages", "tier3"), ("simulated-lengths", "lengths")],
)
def test_it_opens_at_the_stocks_advice_and_builds_nothing_else(stock, place):
    workspace = StockWorkspace(stock)
    assert list(workspace._panels) == [place] and workspace.panel.result.rbc > 0


def test_it_offers_only_what_the_data_support():
    places = StockWorkspace(made_up(cpue=None))._places
    assert places["Advice"] == ["sra"] and places["Other methods"][0] == "overview"
    assert not {"tier4", "tier3", "gradient", "mixed"} & {name for names in places.values() for name in names}
    with pytest.raises(InputError, match="offer no 'tier3'"):
        StockWorkspace(made_up(), place="tier3")
    with pytest.raises(InputError, match="Did you mean 'reference_years'"):
        StockWorkspace(made_up(), referense_years=REFERENCE)


def test_shared_settings_follow_the_user_and_the_rest_stay_with_their_method():
    workspace = StockWorkspace(made_up())
    workspace.panel.change(reference_years=REFERENCE, current_tac=640, recent_years=3)
    workspace.place = "gradient"
    assert (workspace.panel.current_tac, workspace.panel.recent_years) == (640, 4)
    workspace.panel.current_tac = 500
    workspace.place = "tier4"
    settings = {"reference_years": REFERENCE, "current_tac": 500, "recent_years": 3}
    assert workspace.panel.result.tac == tier4(made_up(), **settings).tac
    assert link(workspace).keys() == {"data", "at", "reference_years", "current_tac", "tier4.recent_years"}

    again = StockWorkspace()
    again._follow(link(workspace))
    assert again.panel.settings == workspace.panel.settings
    workspace.place = "gradient"
    workspace.panel.reset()
    workspace.place = "tier4"
    assert (workspace.panel.current_tac, workspace.panel.reference_years) == (None, REFERENCE)


def test_a_new_stock_inherits_nothing_in_any_panel():
    workspace = StockWorkspace(made_up(), reference_years=REFERENCE, current_tac=640)
    assert workspace.panel.result.rbc == approx(RBC)
    hidden, workspace.place = workspace.panel, "gradient"
    workspace.stock = "gemfish-west"
    assert hidden.result.rbc == approx(RBC)  # it does no work while out of sight
    assert workspace.place == "gradient" and workspace.panel.current_tac is None
    workspace.place = "tier4"
    assert workspace.panel.result.rbc == approx(PUBLISHED["gemfish-west"].rbc, abs=TONNES)
    assert link(workspace) == {"stock": "gemfish-west", "at": "tier4"}


def test_a_bad_address_is_explained_and_gives_no_sheet():
    workspace = StockWorkspace("gemfish-west")
    workspace._follow({"stock": "gemfish-west", "at": "<b>", "tier4.recent_years": "many"})
    assert workspace.place == "tier4" and "'many'" in words(workspace)
    with pytest.raises(InputError, match="Correct this first"):
        workspace.advice_sheet()
    workspace._follow({"stock": "gemfish-west", "reference_years": "long ago"})
    assert "'long ago'" in words(workspace)


def test_the_overview_runs_each_method_as_it_was_left():
    workspace = StockWorkspace("gemfish-west", place="overview")
    workspace.place = "tier4"
    agreed_cap = workspace.panel.cap
    own = {"recent_years": 2, "target_depletion": 0.4, "cap": not agreed_cap}
    workspace.panel.change(**own, reference_years=(1993, 2001))
    changed = tier4("gemfish-west", **own, reference_years=(1993, 2001)).rbc
    workspace.place = "overview"
    assert workspace.panel.result.figures["tier4"].tonnes == changed
    assert workspace.panel.result.results["dynamic-tier4"].empirical_rbc == changed
    saved = read_files({"saved.toml": workspace.panel.stock_file().encode()}, {})
    assert tier4(saved).settings.recent_years == 2
    workspace.panel.reset()  # which undoes only what the overview has a control for
    rest = tier4("gemfish-west", **own).rbc
    assert workspace.panel.result.figures["tier4"].tonnes == rest != changed


@pytest.mark.parametrize("place", ["state-space", "overview"])
def test_a_slow_method_opens_as_provisional_and_ends_as_the_final_answer(place, monkeypatch):
    monkeypatch.setattr(background, "PAUSE", 60)
    workspace = StockWorkspace("gemfish-west", place="fmsy")
    workspace._menu.value = place
    assert "(provisional)" in words(workspace) and ("Still running" in words(workspace)) == (
        place == "overview"
    )
    with pytest.raises(InputError, match="still provisional"):
        workspace.panel.pin()
    monkeypatch.setattr(background, "PAUSE", 0)
    workspace.panel._latest._arrived.set()
    workspace.place = place  # from code, it waits
    assert "provisional" not in words(workspace)
    assert workspace.panel.result.to_dict() == catalogue.METHODS[place].run(workspace.stock).to_dict()


def test_it_opens_at_the_tier_that_leads_the_sheet_when_the_first_is_unusable():
    aged = load_stock("simulated-ages")
    first = aged["catch"].period[0]
    stale = replace(aged, series={**aged.series, "cpue": Annual.known(range(first, first + 12), [1.0] * 12)})
    assert tier4(stale).standing == "unusable"
    workspace = StockWorkspace(stale)
    assert workspace.place == workspace.advice_sheet().evidence.result.method == "tier3"
    assert "tier4" in workspace._places["Other methods"]


def test_a_method_that_must_first_be_compiled_says_so(tmp_path):
    script = """from sessf_widgets import StockWorkspace
workspace = StockWorkspace("gemfish-west")
workspace._status.observe(lambda change: print(change.new), "value")
workspace.place = "sra"
"""
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    shown = subprocess.run(
        [sys.executable, "-c", script], env=env, capture_output=True, text=True, check=True
    )
    assert re.search("<progress.*Compiling .* the first time only", shown.stdout) and not shown.stderr


def test_a_fit_that_ends_out_of_sight_is_not_shown_for_the_next_stock(monkeypatch):
    monkeypatch.setattr(background, "PAUSE", 60)
    workspace = StockWorkspace("gemfish-west", place="fmsy")
    workspace._menu.value = "dynamic-tier4"
    hidden, workspace.place = workspace.panel, "tier4"
    workspace.stock = replace(workspace.stock, name="Another")
    monkeypatch.setattr(background, "PAUSE", 0)
    hidden._latest._arrived.set()
    hidden._latest.finish()
    workspace.place = "dynamic-tier4"
    assert workspace.panel.result.stock.name == "Another"


def test_a_bad_setting_of_another_method_is_reported_above_the_overview():
    workspace = StockWorkspace("gemfish-west", place="overview", **{"tier4.recent_years": "many"})
    assert workspace.place == "overview" and "'many'" in words(workspace)
