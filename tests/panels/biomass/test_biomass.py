"""What is particular to the panels of the biomass models."""

import threading

import bqplot
import ipywidgets as widgets
import numpy as np
import pytest
from pytest import approx

from sessf_widgets import DynamicTier4Explorer, FmsyCalculator, ProductionExplorer, SraExplorer
from sessf_widgets.methods.biomass.sra import sensitivity
from sessf_widgets.panels.common.sheet import LiveBlock
from tests.panels.page import labelled, of_kind, open_folds, settle, words


@pytest.fixture
def sra():
    return SraExplorer("simulated-stock")


def set_to(panel, label, value):
    labelled(panel, label).value = value
    settle(panel)


def is_shown(panel, label):
    return "sessf-hidden" not in labelled(panel, label)._dom_classes


def titles(panel):
    return [block.block.title for block in of_kind(panel, LiveBlock)]


@pytest.mark.parametrize(
    ("label", "name", "value"),
    [
        ("Natural mortality, M", "natural_mortality", 0.15),
        ("Omega, ω", "omega", 0.7),
        ("Final biomass (t)", "final_biomass", 4010),
        ("Width of r prior", "r_width", 0.2),
        ("Width of K prior", "k_width", 0.2),
        ("Tolerance", "tolerance", 0.1),
    ],
)
def test_each_sensitivity_slider_moves_the_answer(sra, label, name, value):
    before = sra.result.k
    assert isinstance(labelled(sra, label), widgets.FloatSlider) and is_shown(sra, label)
    set_to(sra, label, value)
    assert getattr(sra.result.settings, name) == value and sra.result.k != before


def test_only_the_chosen_methods_controls_show(sra):
    labels = ("Natural mortality, M", "Tolerance", "Trim limits of r")
    for method, shown in (("chase-catch", (1, 0, 0)), ("cssra", (1, 1, 0)), ("catch-brp", (0, 1, 1))):
        set_to(sra, "Method", method)
        assert tuple(is_shown(sra, label) for label in labels) == shown


def test_the_final_status_carries_over_to_another_kind(sra):
    sra.change(method="chase-catch")
    for kind, value in (("final_depletion", 0.58), ("final_f", 0.12)):  # 5,810 ÷ 10,000, and 684.1 ÷ 5,642
        set_to(sra, "Final status as", kind)
        assert (getattr(sra.settings, kind), sra.settings.final_biomass, sra.error) == (value, None, None)
    assert is_shown(sra, "Final fishing mortality") and not is_shown(sra, "Final biomass (t)")


def test_an_assumed_value_is_marked_until_it_is_moved():
    panel = SraExplorer("gemfish-west")
    assert words(panel).count("Assumed.") == 2 and labelled(panel, "Natural mortality, M").value == 0.2
    set_to(panel, "Natural mortality, M", 0.25)
    set_to(panel, "Final depletion", 0.5)
    assert "Maximum sustainable yield:" in words(panel) and "is assumed" not in words(panel)


def test_the_status_moves_to_an_earlier_year_and_back_and_its_errors_are_charted(sra):
    latest = labelled(sra, "Year of the status").value
    set_to(sra, "Method", "chase-catch")
    set_to(sra, "Year of the status", latest - 5)
    assert sra.result.biomass.values[-6] == approx(sra.settings.final_biomass)
    k = sra.result.k
    set_to(sra, "Final status as", "final_f")
    assert sra.result.k == approx(k, rel=0.03)  # the F is rounded to two figures
    set_to(sra, "Year of the status", latest - 1)
    assert sra.settings.status_year is None
    open_folds(sra)
    set_to(sra, "Bias in r", 0.2)
    assert "a bias in r of +20%" in words(sra)
    of_kind(sra, widgets.ToggleButtons)[0].value = "Errors"
    settle(sra)
    assert "Bias in r: its effect" in titles(sra)


def test_the_trim_limits_are_dragged_on_the_logarithmic_chart(sra):
    set_to(sra, "Method", "catch-brp")
    of_kind(sra, bqplot.Figure)[0].interaction.selected = np.log10([0.05, 0.3])
    settle(sra)
    assert sra.settings.trim == labelled(sra, "Trim limits of r").value == (0.05, 0.3)
    assert 0.05 < sra.result.r < 0.3


def test_the_tornado_is_made_off_the_main_thread_and_ranked(sra, monkeypatch):
    sensitivities, threads = sensitivity.sensitivities, []
    monkeypatch.setattr(
        sensitivity,
        "sensitivities",
        lambda *a: threads.append(threading.current_thread()) or sensitivities(*a),
    )
    of_kind(sra, widgets.ToggleButtons)[0].value = "What matters"
    settle(sra)
    assert len(threads) == 1 and threads != [threading.main_thread()]
    _, _, lowered, _, raised = of_kind(sra, LiveBlock)[0].block.data.columns
    reach = np.ptp([lowered.values, raised.values, np.full(len(raised.values), sra.result.msy)], axis=0)
    assert list(reach) == sorted(reach)


def test_choosing_a_taxon_lets_go_of_a_stated_omega():
    panel = FmsyCalculator("simulated-stock", omega=0.5)
    set_to(panel, "Class or order", "gadiformes")
    assert (panel.result.f_msy, labelled(panel, "Omega, ω").value) == approx((0.2 * 1.014, 1.014))


def test_the_future_catch_starts_from_the_latest_and_moves_the_risk():
    panel = ProductionExplorer("simulated-stock")
    assert (labelled(panel, "Future catch (t)").value, panel.result.risk) == (684.1, 0)
    set_to(panel, "Future catch (t)", 1804.1)
    assert "100% of refits end below the limit" in words(panel)


def test_dynamic_tier_4_shows_its_deviations_only_with_process_error():
    panel = DynamicTier4Explorer("gemfish-west")
    open_folds(panel)
    of_kind(panel, widgets.ToggleButtons)[0].value = "Diagnostics"
    assert "Process deviations" in titles(panel)
    set_to(panel, "Process error", 0)
    settle(panel)
    assert "Process deviations" not in titles(panel)
