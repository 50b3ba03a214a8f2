import re

from pytest import approx

import sessf_widgets
from sessf_widgets import overview
from sessf_widgets.methods.advice.figures import Figure
from sessf_widgets.views.advice.overview import explanation, headline
from sessf_widgets.views.presenter import view_of
from tests.examples import PUBLISHED, RBC, REFERENCE, TONNES, made_up


def test_it_runs_what_the_data_support_and_says_what_would_unlock_the_rest():
    result = overview("mirror-dory-east")
    advice = ["tier4", "dynamic-tier4", "state-space", "age-structured", "gradient"]
    assert list(result.figures) == [*advice, "production", "sra"]
    assert result.figures["tier4"].tonnes == approx(PUBLISHED["mirror-dory-east"].rbc, abs=TONNES)
    assert result.figures["sra"].doubt == "illustrative"
    assert "ages of fish" in result.locked["tier3"] and "logbook" in result.locked["standardise"]
    assert "full assessment" in result.locked["tier1"]


def test_stock_reduction_brings_its_calibrated_interval_and_not_the_spread_of_its_draws():
    result = overview("gemfish-west")
    assert result.figures["sra"].interval == result.results["sra"].calibrated_intervals["msy"]


def test_a_shared_assumption_reaches_each_method_and_a_failure_is_explained():
    result = overview(made_up(), reference_years=REFERENCE, natural_mortality=0.3, final_depletion=0.4)
    assert (result.figures["tier4"].tonnes, result.recent_catch) == approx((RBC, 650))
    assert result.results["sra"].natural_mortality == 0.3
    assert result.figures["sra"].caution == "It assumes an unfished stock in 2000"
    assert "reach outside" in overview(made_up(), reference_years=(1990, 1995)).locked["tier4"]


def test_disagreement_is_put_down_to_state_productivity_or_the_rule():
    lead = Figure("A", "RBC", 100, None, 0.3, 200, "a")
    others = {
        "state": Figure("B", "RBC", 180, None, 0.5, 205),
        "yield": Figure("C", "RBC", 50, None, 0.31, 100),
        "rule": Figure("D", "RBC", 150, None, 0.3, 200),
        "wild": Figure("E", "RBC", 9000, doubt="unreliable", caution="It hit a bound", standing="unusable"),
        "msy": Figure("F", "MSY", 200, None, 0.3, 200),
    }
    figures = {"lead": lead, **others}
    words = dict(explanation(figures, "lead"))
    assert (
        "above the 100 t of the A method. It finds the stock healthier (50% of unfished, against 30%)."
        in words["B"]
    )
    assert (
        "below the 100 t of the A method. It finds the stock less productive" in words["C"]
        and "control rules" in words["D"]
    )
    assert "Not fit for advice. It hit a bound." in words["E"] and "not advice" in words["F"]
    assert (
        headline(figures, "lead") == "The advice is an RBC of 100 t (A). Other usable RBCs are 50 to 180 t."
    )


def test_typing_the_assumed_mortality_moves_nothing_in_the_headline():
    plain, typed = (
        sessf_widgets.overview("mirror-dory-east", **one) for one in ({}, {"natural_mortality": 0.2})
    )
    ends = [
        [float(n) for n in re.findall(r"[\d.]+(?= t| to)", view_of(one).headline)] for one in (plain, typed)
    ]
    assert len(ends[0]) > 1 and ends[1] == approx(ends[0], rel=0.1)


def test_the_assumptions_are_ranked_by_how_far_each_moves_the_advice():
    found = {one.assumption: one for one in sessf_widgets.overview("mirror-dory-west").sensitivities}
    by_hand = [sessf_widgets.tier4("mirror-dory-west", recent_years=years).rbc for years in (3, 4, 5)]
    assert (found["Recent years"].lowest, found["Recent years"].highest) == (min(by_hand), max(by_hand))
    widths = [one.highest - one.lowest for one in found.values()]
    assert widths == sorted(widths, reverse=True)
