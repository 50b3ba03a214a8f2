import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import linregress

from sessf_widgets import InputError, gradient
from sessf_widgets.methods.catch_rates.gradient import cpue_gradient
from tests.examples import made_up

FALL = -0.2 / 1.7


def test_the_original_rule_adjusts_mean_catch_and_warns_of_its_ratchet():
    result = gradient(made_up())
    assert (result.gradient, result.tac, result.rule) == (approx(FALL), approx(650 * (1 + FALL)), "original")
    assert "ratchets" in result.warnings[0]


def test_the_revised_rule_adjusts_the_tac():
    result = gradient(made_up(), current_tac=1000, response=2)
    assert (result.tac, result.rule) == (approx(1000 * (1 + 2 * FALL)), "revised")
    assert gradient(made_up(), current_tac=1000, rule="original").tac == approx(650 * (1 + FALL))


def test_mean_catch_counts_discards_plainly_or_weighted():
    stock = made_up(discards=[0, 0, 0, 0, 0, 0, 0, 60])
    assert gradient(stock).mean_catch == approx(650 + 15)
    assert gradient(stock, weight_discards=True).mean_catch == approx(650 + 32)
    assert gradient(made_up(), weight_discards=True).mean_catch == approx(650)


def test_a_collapse_gives_zero_and_not_a_negative_tac():
    result = gradient(made_up(cpue=[1, 1, 1, 1, 9, 0, 0, 0]), current_tac=100)
    assert result.tac == 0 and "gives a TAC of zero" in " ".join(result.warnings)


def test_the_revised_rule_asks_for_the_current_tac():
    with pytest.raises(InputError, match="current_tac"):
        gradient(made_up(), rule="revised")


@given(st.lists(st.floats(0.01, 100), min_size=2, max_size=10))
def test_the_gradient_is_the_regression_slope_over_the_mean_in_any_unit(cpue):
    expected = linregress(range(len(cpue)), cpue).slope / np.mean(cpue)
    assert cpue_gradient([cpue, np.multiply(cpue, 37)]) == approx([expected, expected], abs=1e-9)
