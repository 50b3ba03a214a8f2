"""What is particular to the panels of the age-based methods."""

import bqplot
import numpy as np
import pytest
from pytest import approx

from sessf_widgets import (
    CatchCurveExplorer,
    ReferencePointExplorer,
    StochasticMsyExplorer,
    Tier1Explorer,
    Tier3Explorer,
)
from tests.panels.page import labelled, of_kind, open_folds, settle, words


def drag(panel, edges):
    of_kind(panel, bqplot.Figure)[0].interaction.selected = np.array(edges)
    settle(panel)


@pytest.mark.parametrize("kind", [CatchCurveExplorer, Tier3Explorer])
def test_the_ages_are_dragged_on_the_chart(kind):
    panel = kind("simulated-ages")
    drag(panel, [4.6, 12.4])
    assert panel.result.ages == labelled(panel, "Ages").value == (5, 12)


def test_choosing_a_species_fills_in_only_what_the_user_has_not_given():
    panel = ReferencePointExplorer()
    labelled(panel, "Natural mortality, M").value = 0.4
    labelled(panel, "Species").value = "whiting"
    assert (labelled(panel, "Natural mortality, M").value, labelled(panel, "Steepness, h").value) == (
        0.4,
        0.75,
    )


def test_tier_1s_corners_move_and_a_preset_puts_them_back():
    panel = Tier1Explorer("simulated-ages", depletion=0.3, biomass=1000)
    drag(panel, [0.101, 0.499])
    assert (panel.settings.ramp, panel.result.f_rbc) == ((0.1, 0.5), approx(panel.result.f_target / 2))
    labelled(panel, "Rule").value = "20:35:48"
    assert labelled(panel, "Limit and break point").value == (0.2, 0.35)


def test_the_allocation_stays_whole_and_follows_the_fleets():
    panel = StochasticMsyExplorer("simulated-ages", runs=50, years=100)
    labelled(panel, "Surface (%)").value = 70
    settle(panel)
    assert (panel.settings.allocation, labelled(panel, "Longline (%)").value) == ((70, 25, 5), 25)
    open_folds(panel)
    labelled(panel, "Fleets").value = "<b>Pole</b>, 1, 2=1; Line, 2, 5=0 9=1"
    settle(panel)
    assert "3 shares for 2 fleets" in words(panel)
    labelled(panel, "Line (%)").value = 40
    settle(panel)
    assert panel.settings.allocation == (60, 40) and "<b>Pole</b>" in words(panel)
