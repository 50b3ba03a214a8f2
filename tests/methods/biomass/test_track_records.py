"""The records that results show are those that the scoring gives, and their arithmetic is right."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from benchmarks import assessed, real_indices
from benchmarks.track_records import others, score_of
from sessf_widgets import dynamic_tier4, production, sra, state_space
from sessf_widgets.methods.biomass.state_space.settings import LEARNT
from sessf_widgets.methods.biomass.track_record import track_record


def test_a_score_worked_by_hand():
    estimates = np.exp(0.1 * np.arange(1, 20))
    score = score_of(np.column_stack([estimates / 2, estimates, estimates * 2]), calibrate=True)
    assert (score.stocks, score.error, score.held) == (
        19,
        approx(np.e - 1, abs=1e-3),
        approx(6 / 19, abs=1e-3),
    )
    # The 18th of 19 misses. Left out, only the largest lies beyond all the others.
    assert (score.calibration, score.calibrated_held) == approx((np.exp(1.8), 18 / 19), abs=0.005)


@pytest.mark.parametrize("method", [production, dynamic_tier4, sra, state_space])
def test_a_result_shows_its_record_beside_the_naive_one(method):
    result = method("simulated-stock")
    page = result._repr_html_()
    assert "A plain guess" in page and page.index("Real: ") < page.index("Simulated: ")
    assert result.to_dict()["record"]["msy"]["error"] == result.record.msy.error


def test_stock_reduction_labels_its_spread_and_widens_it_by_what_it_was_told():
    told, untold = sra("gemfish-west", final_biomass=1000), sra("gemfish-west")
    widths = [
        one.calibrated_intervals["msy"][1] / one.calibrated_intervals["msy"][0] for one in (told, untold)
    ]
    assert told.intervals["msy"][1] / told.intervals["msy"][0] < widths[0] < widths[1]
    assert "of the retained draws span" in told._repr_html_()


def test_the_stored_records_are_those_of_the_assessed_stocks(shared_data):
    """Within two stocks, since a sampler's draws can differ between processors."""
    for name, record in others(assessed.stocks_in(shared_data / "assessed")):
        stored = track_record(name)
        assert (record.answered, record.msy.error) == approx(
            (stored.answered, stored.msy.error), abs=0.045
        ), name
        assert (record.msy.calibration or 1) == approx(stored.msy.calibration or 1, rel=0.02), name


def test_the_state_space_model_meets_its_targets_on_stocks_that_its_priors_were_not_learnt_from(shared_data):
    """Each third of the assessed stocks is scored under values that are learnt from the other two."""
    cases = real_indices.cases_in(shared_data / "assessed", replays=())
    real = real_indices.cases_in(shared_data / "real-indices", replays=())
    fits = list(real_indices.wide_fits([*real, *(replace(case, is_real=False) for case in cases)]))
    learnt = real_indices.learnt_without_each(fits, folds=3)
    scored = [fit for fit in fits if not fit.case.is_real]
    assert len(scored) >= 45
    answers = [fit.answer(learnt[fit.case.name], with_catch=False) for fit in scored]
    for name, part in (("msy", "msy"), ("b_over_bmsy", "status")):
        truth = np.array([[getattr(fit.case, name)] for fit in scored])
        ratios = np.array([getattr(answer, part) for answer in answers]) / truth
        score = assessed.score(ratios[~np.isnan(ratios[:, 1])])
        assert score.error < assessed.MOST_ERROR[name] and score.held >= assessed.LEAST_HELD, name
        assert name == "b_over_bmsy" or score.width <= 4  # the status interval is sized for real indices
    # The defaults have seen every stock, so they should fit them at least as well as values that have not.
    assert sum(fit.loss(LEARNT) for fit in fits) <= sum(fit.loss(learnt[fit.case.name]) for fit in fits)
