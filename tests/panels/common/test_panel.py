"""The rules that every panel follows."""

import threading

import bqplot
import ipywidgets as widgets
import pytest
from pytest import approx

import sessf_widgets
from sessf_widgets import InputError, Tier4Explorer, catalogue, load_stock
from sessf_widgets.panels.common import panel as panel_module
from sessf_widgets.panels.common.bridge import Bridge
from sessf_widgets.panels.common.sheet import LiveBlock
from sessf_widgets.sources.loading import read_files
from tests.examples import RBC, REFERENCE, made_up, stocks_for
from tests.panels.page import has_class, labelled, of_kind, open_folds, settle, words
from tests.servers import PATIENCE

OWN_LABELS = {"allocation": "Surface (%)", "factors": "Vessel", "reference_efficiency": "Efficiency of Trawl"}


@pytest.fixture(params=catalogue.APPS, ids=lambda method: method.name)
def any_panel(request):
    return getattr(sessf_widgets, request.param.panel)(stocks_for(request.param)[0])


@pytest.fixture
def panel():
    return Tier4Explorer(made_up(), reference_years=REFERENCE)


def test_every_setting_has_a_control_and_showing_them_changes_nothing(any_panel):
    before = any_panel.settings
    open_folds(any_panel)
    for spec in before.shown().values():
        assert labelled(any_panel, OWN_LABELS.get(spec.name) or f"{spec.label}{' (t)' * (spec.unit == 't')}")
    assert any_panel.settings == before
    assert labelled(any_panel, "Reset").disabled


def test_every_tab_draws_for_every_stock(any_panel):
    (tabs,) = of_kind(any_panel, widgets.ToggleButtons)
    for name in stocks_for(any_panel._method):
        any_panel.stock = name
        for title in tabs.options:
            tabs.value = title
            settle(any_panel)
            assert of_kind(any_panel, LiveBlock)
            assert not any_panel.error and "fault in sessf-widgets" not in words(any_panel)


def test_the_stock_file_reproduces_the_result(any_panel):
    changes = {
        "weights": "5,1",
        "discard_values": {2020: 3.25},
        "refill": True,
        "natural_mortality": 0.3,
        "length": 15,
        "vessel_years": 2,
        "fish_on": 0.5,
        "tacs": "100,120",
    }
    changes["runs"] = 100
    any_panel.change(**{name: changes[name] for name in changes.keys() & any_panel.settings.specs()})
    again = type(any_panel)(read_files({"saved.toml": any_panel.stock_file().encode()}, {}))
    assert again.settings == any_panel.settings != type(any_panel)(any_panel.stock).settings
    # `effects` compare with the agreed settings, which are now the saved ones, and `read` names the file.
    agreed = {"effects": None, "read": None}
    assert again.result.to_dict() | agreed == any_panel.result.to_dict() | agreed


def test_a_control_moves_the_answer_and_the_same_marks(panel):
    marks = [figure.marks for figure in of_kind(panel, bqplot.Figure)]
    labelled(panel, "Recent years").value = 2
    assert panel.result.rbc == approx(1200 * 0.5 / 1.4)
    assert "Recommended biological catch: 428.6 t." in words(panel)
    assert [figure.marks for figure in of_kind(panel, bqplot.Figure)] == marks
    assert any(mark.x.tolist() == [2005.5, 2007.5] and mark.y == approx(1.5) for mark in marks[0])


def test_assigned_settings_move_the_controls(panel):
    panel.settings = panel.settings.replace(reference_years=(2001, 2002), undeveloped=True)
    assert (labelled(panel, "Reference years").value, labelled(panel, "Undeveloped fishery").value) == (
        (2001, 2002),
        True,
    )
    panel.settings = {"reference_years": "2000-2003"}
    assert panel.result.rbc == approx(RBC)
    with pytest.raises(InputError, match="recent_years"):
        panel.settings = {"recent_years": 0}
    assert panel.result.rbc == approx(RBC)


def test_a_change_is_marked_and_one_button_resets_it():
    panel = Tier4Explorer("mirror-dory-east")
    assert not has_class(panel, "sessf-changed")
    labelled(panel, "Reference years").value = (1990, 1999)
    assert has_class(panel, "sessf-changed") and "it was 1986–1995" in words(panel)
    labelled(panel, "Reset").click()
    assert not has_class(panel, "sessf-changed")
    assert labelled(panel, "Reference years").value == (1986, 1995)


def test_an_invalid_setting_shows_in_place_and_marks_the_answer_stale(panel):
    field = labelled(panel, "Previous RBC (t)")
    field.value = "lots"
    assert (panel.result, field.value, has_class(panel, "sessf-stale")) == (None, "lots", True)
    assert "“Previous RBC” cannot be 'lots'" in words(panel) and "Out of date" in words(panel)
    with pytest.raises(InputError, match="no result to save"):
        panel.stock_file()
    field.value = "200"
    assert (panel.error, panel.result.rbc_limited, has_class(panel, "sessf-stale")) == (None, 300, False)


def test_an_error_opens_the_fold_that_holds_its_remedy(panel):
    panel.change(post_assessment="rule-1")
    labelled(panel, "CPUE after the assessment").value = "1.68"
    assert panel.result.tac == approx(RBC * 0.85 * 1.1)


def test_a_stock_that_cannot_be_assessed_never_shows_another_stocks_answer(panel):
    panel.stock = made_up(cpue=None)
    assert "needs a 'CPUE' column" in words(panel) and "What was read" in words(panel)
    assert "Recommended biological catch" not in words(panel)


def test_a_fault_of_our_own_is_shown_and_not_swallowed(panel, monkeypatch):
    monkeypatch.setattr("sessf_widgets.methods.catch_rates.tier4.compute", lambda *_: 1 / 0)
    labelled(panel, "Recent years").value = 3
    assert "ZeroDivisionError" in words(panel)


@pytest.mark.parametrize(("value", "step", "top"), [(0.125, 0.001, 0.5), (0.8, 0.01, 0.8)])
def test_a_slider_makes_room_for_a_value_off_its_scale(panel, value, step, top):
    open_folds(panel)
    panel.change(discount=value)
    slider = labelled(panel, "Discount")
    assert (slider.value, slider.step, slider.max, panel.settings.discount) == approx(
        (value, step, top, value)
    )


@pytest.mark.parametrize("label", ["Reference years", "Recent years", "Discount"])
def test_a_slider_tells_the_browser_its_range_before_its_value(panel, label):
    open_folds(panel)
    assert list(labelled(panel, label).get_state(["value", "min", "max"])) == ["min", "max", "value"]


def test_slow_work_leaves_the_main_thread_and_the_latest_request_wins(panel, monkeypatch):
    compute, calls = sessf_widgets.methods.catch_rates.tier4.compute, []
    started, release = threading.Event(), threading.Event()

    def slow(stock, settings):
        calls.append(settings.recent_years)
        started.set()
        release.wait(PATIENCE)
        return compute(stock, settings)

    monkeypatch.setattr("sessf_widgets.methods.catch_rates.tier4.compute", slow)
    monkeypatch.setattr(panel_module, "SLOW", 0)
    shown, slider = [], labelled(panel, "Recent years")
    panel.observe(lambda change: shown.append(change.new.settings.recent_years), "result")
    headlines = []
    panel._display._answer.observe(lambda change: headlines.append(change.new.split(": ")[1][:5]), "value")
    slider.value = 3
    assert started.wait(PATIENCE)
    slider.value, slider.value = 2, 1
    assert has_class(panel, "sessf-busy")
    release.set()
    settle(panel)
    assert (calls, shown, has_class(panel, "sessf-busy")) == ([3, 1], [1], False)
    assert headlines == ["514.3", "342.9"]  # the overtaken answer is seen in passing


@pytest.mark.parametrize(
    ("kind", "start"),
    [("csv", b"\xef\xbb\xbfYear,CPUE,Target,Limit\r\n2000,2.2,"), ("svg", b"<?xml"), ("png", b"\x89PNG")],
)
def test_a_chart_downloads(panel, kind, start):
    request = {"ask": "download", "kind": kind, "block": of_kind(panel, LiveBlock)[0].key}
    reply, (content,) = of_kind(panel, Bridge)[0].answer(request)
    assert reply["name"].endswith(f"cpue.{kind}") and content.startswith(start)


def test_a_bad_stock_or_setting_in_code_is_raised():
    with pytest.raises(InputError, match="Did you mean 'gemfish-west'"):
        Tier4Explorer("gemfish")
    with pytest.raises(InputError, match="Did you mean 'undeveloped'"):
        Tier4Explorer(load_stock("gemfish-west"), undevloped=True)
