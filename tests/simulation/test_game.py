"""Manage this fishery hides the truth until the end, and gives everyone with one seed the same luck."""

import json

import numpy as np
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets.simulation.game import score_of


def test_the_truth_is_hidden_until_the_last_year():
    playing = sessf.manage("gemfish-west", years=3, tacs=[100, 100])
    assert (playing.player, playing.years_left, playing.year) == (None, 1, 2024)
    assert (
        "depletion" not in json.dumps(playing.to_dict())
        and "true stock" not in playing._repr_html_().split("Definitions")[0].lower()
    )


@pytest.mark.parametrize("stock", [None, "gemfish-west"])
def test_copying_tier_4_gives_its_result_and_another_seed_other_luck(stock):
    rule = sessf.manage(stock, years=6, tacs=[0] * 6).tier4
    copied, other = (
        sessf.manage(stock, years=6, tacs=rule.tacs.values.tolist(), seed=seed).player for seed in (1, 2)
    )
    assert (copied.score, copied.final_depletion) == approx((rule.score, rule.final_depletion))
    assert other.final_depletion != approx(rule.final_depletion)


def test_tier_4_starts_from_its_real_advice_and_the_past_is_the_stocks_own():
    result = sessf.manage("gemfish-west", years=2, tacs=[50, 50])
    assert result.tier4.tacs.values[0] == approx(sessf.tier4("gemfish-west").tac)
    assert result.cpue.on([2021]) == approx(result.stock["cpue"].on([2021]))


def test_the_score_worked_by_hand():
    assert score_of(np.array([100, 200, 300]), np.array([0.3, 0.1, 0.24])) == approx(400 / 3 / 2)


def test_a_turn_leaves_the_past_alone_and_a_new_seed_starts_again():
    game = sessf.FisheryGame("gemfish-west", years=5)
    game.fish(120)
    seen, turn = game.result.cpue.values, game._controls[0]
    turn._tac.value = 200
    turn._fish.click()
    game._latest.finish()
    assert game.tacs == (120, 200) and game.result.cpue.values[:-1] == approx(seen)
    game.seed = 2
    assert game.result.years_left == 5
