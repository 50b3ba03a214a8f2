"""Every result says how far it can be trusted, and that travels with its number."""

import csv
import io
import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import catalogue
from sessf_widgets.cli import main
from sessf_widgets.methods.common.checks import at_most
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.publish import summary
from sessf_widgets.stocks.files import BUNDLED
from sessf_widgets.views.presenter import view_of
from tests.examples import PUBLISHED, REFERENCE, TONNES, made_up, stocks_for
from tests.panels.page import words

CASES = Path(__file__).with_name("cases")
STALE, COLLAPSE = CASES / "stale-index.csv", CASES / "logbook-collapse.csv"
every_method = pytest.mark.parametrize("method", catalogue.METHODS.values(), ids=catalogue.METHODS)

ABOVE_EVERY_CATCH = "Advice against every past catch (t)"


@cache
def result_of(method):
    return getattr(sessf, method.identifier)(stocks_for(method)[0])


def failed(result):
    return [check.name for check in result.checks if not check.passed]


def said(result):
    return " ".join(result.warnings)


@every_method
def test_the_standing_follows_from_the_checks_and_the_assumptions(method):
    result = result_of(method)
    record = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert record["checks"] and isinstance(record["read"], dict)
    assert all({"name", "value", "threshold", "passed"} <= check.keys() for check in record["checks"])
    bad = [check for check in record["checks"] if not check["passed"]]
    usable = "illustrative" if record["assumptions"] else "sound"
    assert record["standing"] == ("unusable" if any(check["matters"] for check in bad) else usable)
    assert result.reliable == (result.standing != "unusable")
    assert all(check["message"] in result.warnings for check in bad)


@every_method
def test_a_failed_check_takes_the_headline_and_gives_its_remedy(method):
    result = replace(result_of(method), checks=[at_most("Gaps", 3, 0, "The data have gaps.", "Fill them.")])
    view = view_of(result)
    assert (result.standing, result.reliable) == ("unusable", False)
    assert (view.headline, view.detail) == ("Not fit for advice. The data have gaps.", "Fill them.")


@every_method
def test_an_illustrative_answer_names_what_was_assumed(method):
    result = replace(result_of(method), checks=[], assumptions=("a calm sea",))
    if result.reliable:
        view = view_of(result)
        assert view.headline.startswith("Illustrative") and "It assumes a calm sea." in view.detail
    else:
        assert failed(result) == ["Estimates outside their own intervals"]


@pytest.mark.parametrize("name", [m.name for m in catalogue.METHODS.values() if m.assumes_inputs])
def test_a_method_that_is_given_none_of_its_inputs_is_not_sound(name):
    result = result_of(catalogue.METHODS[name])
    assert result.assumptions and result.standing != "sound"


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_assessments_are_sound_also_as_a_users_own_table(name):
    agreed = sessf.tier4(name)
    own = sessf.tier4(BUNDLED / f"{name}.csv", **agreed.settings.to_dict())
    for result in (agreed, own):
        assert (result.standing, failed(result)) == ("sound", [ABOVE_EVERY_CATCH] * ("shark" in name))
        assert result.rbc == approx(PUBLISHED[name].rbc, abs=TONNES)


def test_an_estimate_outside_its_interval_is_unusable():
    result = sessf.tier4("mirror-dory-east")
    assert replace(result, rbc=2 * result.interval_of("rbc")[1]).standing == "unusable"


def test_advice_far_above_recent_catches_is_unusable_unless_a_limit_went_uncaught():
    stock = made_up(catch=[1000] * 4 + [50] * 4, cpue=[2] * 8)
    assert failed(sessf.tier4(stock, reference_years=REFERENCE)) == ["Advice against recent catches (t)"]
    assert sessf.tier4(stock, reference_years=REFERENCE, current_tac=900).standing == "sound"


def test_dynamic_tier_4_never_calls_four_times_the_empirical_advice_sound():
    result = sessf.dynamic_tier4(
        BUNDLED / "mirror-dory-east.csv",
        reference_years=(1986, 1995),
        discards_in_cpue=True,
        natural_mortality=0.3,
    )
    lower, upper = result.intervals["rbc"]
    is_plausible = lower <= result.rbc <= upper and result.rbc < 4 * 135.1
    assert is_plausible or result.standing == "unusable"


def test_a_catch_that_cannot_be_taken_does_not_meet_the_policy():
    result = sessf.mse(species="whiting", strategy="constant-catch", start_tac=1e6, simulations=20)
    assert view_of(result).headline.startswith("Not fit for advice. The catch cannot be taken")
    assert "cannot be depleted" in said(result)


def test_a_tac_that_the_change_limit_holds_above_the_rbc_is_pointed_out():
    result = sessf.tier4("deepwater-shark-west", previous_rbc=1500)
    assert (result.tac, result.standing) == (approx(0.85 * 750), "sound")
    assert (
        failed(result) == ["TAC against the RBC (t)", ABOVE_EVERY_CATCH]
        and "above the RBC" in view_of(result).detail
    )


@pytest.mark.parametrize("name", ["overview", "production", "dynamic_tier4", "tier4", "gradient"])
def test_an_index_that_ends_before_the_catch_is_pointed_out(name):
    result = getattr(sessf, name)(STALE)
    assert "The index ends in 2010, 9 years before the catch." in said(result)
    assert result.standing != "sound"


def test_logbook_years_with_effort_and_no_catch_lead_the_page():
    result = sessf.tier4(COLLAPSE, reference_years=(2008, 2012))
    assert view_of(result).headline == "Not fit for advice. Nothing was caught in 2018–2019."
    assert "2018–2019" in said(sessf.standardise(COLLAPSE)) and "2018–2019" in said(sessf.overview(COLLAPSE))


@pytest.mark.parametrize(("start", "named"), [(None, "wide ranges"), ("history", "flathead's biology")])
def test_a_real_stock_simulated_with_an_assumed_biology_is_illustrative(start, named):
    result = sessf.mse("mirror-dory-west", simulations=20, start_from=start)
    assert result.standing == "illustrative" and named in view_of(result).detail


def test_tier_3_shows_its_bias_under_selectivity_by_length():
    settings = {"method": "myef", "selection_by": "length", "selection_50": 33, "selection_spread": None}
    assert "reads fishing mortality too low" in said(sessf.tier3("simulated-ages", **settings))
    assert "too low" not in said(sessf.tier3("simulated-ages", method="myef"))


def test_a_stock_files_tac_setting_that_a_method_lacks_is_reported():
    stock = replace(made_up(), agreed={"tac": {"current_tac": 500, "small_change": 0.3}})
    assert "`small_change` is not used by this method" in said(sessf.gradient(stock))
    assert "not used" not in said(sessf.tier4(stock, reference_years=REFERENCE))


def test_each_stocks_advice_falls_back_on_tier_3(capsys):
    assert main(["stocks"]) == 0
    (line,) = [line for line in capsys.readouterr().out.splitlines() if line.startswith("Simulated ages")]
    assert f"{sessf.tier3('simulated-ages').rbc:,.1f}" in line and "Tier 3" in line


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stocks")
    (folder / "stale.csv").write_bytes(STALE.read_bytes())
    (folder / "stale.toml").write_text('series = "stale.csv"\n[tier4]\nreference_years = [1998, 2002]')
    return summary.survey(folder)


def test_the_standing_travels_to_the_summaries(rows):
    (record,) = csv.DictReader(summary.as_csv(rows).lstrip("\ufeff").splitlines())
    assert record["standing"] == "unusable" and "index ends in 2010" in record["warnings"]
    assert summary.as_text(rows).splitlines()[1].split() == ["stale", *"----", "Tier", "4", "unusable"]


def test_the_standing_travels_to_the_overview_and_the_fishery_page(rows):
    overview = sessf.overview(rows[0].stock)
    figure = overview.figures["tier4"]
    assert figure.standing == "unusable" and f"{figure.tonnes:,.1f}" not in view_of(overview).headline
    page = summary.fishery([replace(rows[0], records={"overview": overview.to_dict()})])
    assert "Unusable. The index ends in 2010" in page


def test_the_standing_travels_to_scenarios_the_record_and_the_workbook(rows):
    scenario_store.cache_clear()
    board = sessf.ScenarioBoard()
    sessf.Tier4Explorer(rows[0].stock).pin("Stale")
    assert "Not fit for advice. The index ends in 2010" in words(board)
    assert json.loads(board.scenarios_file())["scenarios"][0]["standing"] == "unusable"
    assert "Not fit for advice. The index ends in 2010" in board.record()
    header, values = openpyxl.load_workbook(io.BytesIO(board.workbook()))["Summary"].values
    assert dict(zip(header, values, strict=True))["Standing"] == "unusable"
    scenario_store.cache_clear()


@pytest.mark.parametrize(
    ("name", "stock", "settings"),
    [
        ("dynamic_tier4", "gemfish-west", {"recent_years": 3}),
        ("refpoints", None, {"sigma_r": 0.3}),
        ("state_space", "gemfish-west", {"k_prior_sd": 0.3}),
        ("tier4", "gemfish-west", {"cap_multiple": 1.1}),
    ],
)
def test_a_setting_that_cannot_change_the_answer_is_named(name, stock, settings):
    result = getattr(sessf, name)(stock, **settings)
    assert f"`{next(iter(settings))}` is not used" in " ".join(result.warnings)
