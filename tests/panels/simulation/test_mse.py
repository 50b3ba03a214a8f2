import re
import threading
from dataclasses import replace

from sessf_widgets import StockWorkspace, StrategyExplorer, load_stock, mse
from sessf_widgets.panels.common import background as latest
from sessf_widgets.simulation.evaluation import first_look
from sessf_widgets.simulation.settings import MseSettings
from tests.panels.page import labelled, open_folds, settle, words
from tests.servers import PATIENCE


def test_ticks_and_text_choose_the_strategies():
    panel = StrategyExplorer("simulated-ages", simulations=20, strategy="tier4(cap), gradient")
    labelled(panel, "No catch").value = True
    labelled(panel, "Gradient rule").value = False
    settle(panel)
    assert list(panel.result.strategies) == ["tier4(cap=yes)", "no-catch"]
    labelled(panel, "Strategies").value = "teir1"
    settle(panel)
    assert "Did you mean 'tier1'" in words(panel)


def test_the_ticks_offer_only_what_the_stock_can_run_or_was_named():
    def offered():
        titles = ("Tier 1", "Tier 3", "Tier 4", "Gradient rule", "Stock reduction", "No catch")
        return [title for title in titles if "sessf-hidden" not in labelled(panel, title)._dom_classes]

    panel = StrategyExplorer("gemfish-west", simulations=20, years=5)
    assert offered() == ["Tier 4", "Gradient rule", "No catch"]
    assert "it was tier4, gradient." in words(
        StrategyExplorer("gemfish-west", simulations=20, strategy="rfb")
    )
    labelled(panel, "Strategies").value = "tier1, tier4"
    settle(panel)
    assert offered()[0] == "Tier 1" and "cannot run Tier 1" in words(panel)


def test_a_first_answer_sharpens_and_a_new_request_cancels_the_old(monkeypatch):
    monkeypatch.setattr(latest, "QUICK", 0)
    calls, is_held, go_on = [], threading.Event(), threading.Event()

    def rule(data):
        calls.append(data.year)
        if len(calls) == 2 * 2 + 100 * 2 + 1:  # the second request's second block
            is_held.set()
            go_on.wait(PATIENCE)
        return data.tac

    settings = {"strategy": "tier4", "years": 2, "rules": {"own": rule}}
    panel = StrategyExplorer("simulated-ages", simulations=2, **settings)
    open_folds(panel)
    labelled(panel, "Simulations").value = "50000"
    assert is_held.wait(PATIENCE) and re.search("100 of 50,000 runs", words(panel))
    labelled(panel, "Simulations").value = "30"
    go_on.set()
    settle(panel)
    assert len(calls) == 2 * 2 + 100 * 2 + 400 + 30 * 2
    assert "30 runs" in words(panel)
    assert panel.result.to_dict() == mse("simulated-ages", simulations=30, **settings).to_dict()


def test_in_a_workspace_it_opens_on_a_short_fit_and_ends_as_the_full_one(monkeypatch):
    monkeypatch.setattr(latest, "PAUSE", 60)
    stock = load_stock("gemfish-west")
    stock = replace(stock, agreed={**stock.agreed, "mse": {"seed": 26, "years": 5}})  # which no fit has had
    workspace = StockWorkspace(stock, place="fmsy")
    workspace._steps.value = "What if"
    first = workspace.panel.result
    assert first.provisional and "(provisional)" in words(workspace)
    monkeypatch.setattr(latest, "PAUSE", 0)
    workspace.panel._latest._arrived.set()
    workspace.place = "mse"  # from code, it waits
    final = workspace.panel.result
    assert "provisional" not in words(workspace) and final.to_dict() == mse(stock).to_dict()
    assert (
        final.intervals["start_depletion"][0] < first.start_depletion < final.intervals["start_depletion"][1]
    )
    assert first_look(stock, MseSettings.agreed(stock.agreed)) is None  # the full fit is now kept
