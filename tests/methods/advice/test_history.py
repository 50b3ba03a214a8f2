"""Advice with a season and a history."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError
from sessf_widgets.cli import main
from sessf_widgets.methods.advice.breakout import index_check
from sessf_widgets.methods.advice.quota import Member, quotas
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.files import BUNDLED
from sessf_widgets.views.presenter import view_of
from tests.examples import PUBLISHED, RBC, dated, entry
from tests.panels.page import words


def by_hand(name, cpue, reference, last, share=1):
    """Tier 4 from the report's printed columns, with the data cut at a year."""
    data = pd.read_csv(BUNDLED / f"{name}.csv", index_col="Year")
    target = share * data.loc[reference[0] : reference[1], cpue].mean()
    limit, recent = target * 0.2 / 0.48, data.loc[last - 3 : last, cpue].mean()
    return data.loc[reference[0] : reference[1], "Total"].mean() * (recent - limit) / (target - limit)


@pytest.mark.parametrize(
    ("name", "previous", "season", "rule"),
    [
        ("deepwater-shark-west", 235, 2019, ("CE", (1995, 2004), 2017, 0.5)),
        ("gemfish-west", 423.06, 2020, ("DiscCE", (1992, 2001), 2018)),
        ("mirror-dory-east", 112.93, 2022, ("DiscCE", (1986, 1995), 2020)),
        ("mirror-dory-west", 56.18, 2022, ("CE", (1996, 2005), 2020)),
    ],
)
def test_the_change_is_split_from_the_last_assessment_however_old(name, previous, season, rule):
    change, then = sessf.advice(name).change, by_hand(name, *rule)
    expected = {"New data": PUBLISHED[name].rbc - then, "Revised data or settings": then - previous}
    assert {part.cause: part.change for part in change.parts} == approx(expected, abs=0.06)
    assert (change.before, change.season, change.data_to) == (previous, season, rule[2])
    assert "inferred" in change.basis


def test_a_series_that_stopped_years_ago_is_not_new_data():
    stock = sessf.load_stock(BUNDLED / "mirror-dory-west.csv")  # whose State catch ends in 2013
    assert [part.detail for part in sessf.explain_change(None, stock).parts] == ["Data for 2021 were added."]


def test_the_previous_figures_follow_from_the_latest_entries_before_the_season():
    history = entry(2006, rbc=300, tac=280) + entry(2008, rbc=350) + entry(2009, rbc=1, tac=1)
    result = sessf.advice(dated("season = 2009", history))
    assert (result.previous_rbc, result.settings.current_tac) == (350, 280)
    assert (result.rbc, result.rbc_limited, result.tac) == approx((RBC, 525, 420))
    assert sessf.gradient(dated("season = 2009", history)).rule == "revised"


def test_a_stated_figure_stands_before_the_history_and_the_split_says_that_it_assumes_a_date():
    result = sessf.advice(dated("previous_rbc = 500", entry(2006, rbc=300, data_to=2004)))
    assert (result.previous_rbc, result.change.data_to, result.change.season) == (500, 2006, None)
    assert "assumes" in result.change.basis


def test_a_figure_from_the_history_can_be_cleared_in_a_panel_and_stays_so_when_saved():
    panel = sessf.Tier4Explorer(dated("", entry(2008, rbc=100)))
    panel.change(previous_rbc=None)
    assert panel.result.rbc_limited == sessf.tier4(panel.stock_file()).rbc_limited == approx(RBC)


def test_a_missing_year_of_data_is_inferred_and_says_so():
    change = sessf.advice(dated("season = 2009", entry('"2007/08"', rbc=700))).change
    assert change.data_to == 2005 and "inferred to have used data to 2005" in change.basis
    assert change.parts[0].change == approx(RBC - 1200 * (2.15 - 1) / 1.4)


def test_a_recalculated_figure_is_never_shown_as_an_earlier_one():
    headline = view_of(sessf.explain_change(None, dated("previous_rbc = 500"), figure="tac")).headline
    assert "No earlier one is on record. Recalculated" in headline and "down" not in headline
    assert sessf.explain_change(None, "gemfish-west", figure="tac").before == 343


@pytest.mark.parametrize("has_history", [True, False])
def test_data_that_have_moved_on_without_the_previous_rbc_get_a_caution(tmp_path, has_history):
    row = "2022,75,1,76,1.013,1.0,0.8,343\n"
    (tmp_path / "gemfish-west.csv").write_text((BUNDLED / "gemfish-west.csv").read_text() + row)
    undated = 'series = "gemfish-west.csv"\n[tier4]\nreference_years = [1992, 2001]\nprevious_rbc = 423.06\n'
    text = (BUNDLED / "gemfish-west.toml").read_text() if has_history else undated + "discards_in_cpue = true"
    (tmp_path / "g.toml").write_text(text)
    assert any("out of date" in one for one in sessf.advice(tmp_path / "g.toml").warnings)
    assert not any("out of date" in one for name in PUBLISHED for one in sessf.advice(name).warnings)


def test_the_caution_on_dates_can_be_answered():
    history = entry(2007, rbc=600, data_to=2005)
    assert "set `data_to` to 2007" in sessf.advice(dated("season = 2008", history)).warnings[0]
    assert not sessf.advice(dated("season = 2008\ndata_to = 2007", history)).warnings


@pytest.mark.parametrize(
    ("history", "message"),
    [
        ("[[history]]\nrbc = 5", "Entry 1 of the history: It has no season"),
        (entry(2005) + entry(2005), "2005 is given twice"),
        (entry(2005, data_to=2006), "cannot rest on data to 2006"),
        (entry(2005, rcb=5), "Did you mean 'rbc'"),
        (entry(2005, tac=-5), "tac cannot be '-5'"),
    ],
)
def test_a_faulty_history_is_refused_with_its_cause(history, message):
    with pytest.raises(InputError, match=message):
        dated("", history)


@given(st.dictionaries(st.integers(1990, 2008), st.floats(0, 1e6), max_size=5), st.text(max_size=40))
def test_any_history_and_discussion_survive_saving(rbcs, text):
    stock = dated("", "".join(entry(season, rbc=rbc) for season, rbc in rbcs.items()))
    stock = stock.agreeing_to(AdviceSettings.agreed(stock.agreed, discussion=text.replace("\r", "")))
    assert AdviceSettings.agreed(sessf.load_stock(write_stock_file(stock)).agreed) == AdviceSettings.agreed(
        stock.agreed
    )


def test_a_discussion_file_is_read_beside_its_stock_file_and_never_from_a_pasted_one(tmp_path):
    (tmp_path / "notes.md").write_bytes("Catches *fell*, in Sète.".encode("cp1252"))
    text = write_stock_file(dated("season = 2009")).replace(
        "season", f"discussion_file = '{tmp_path}/notes.md'\nseason"
    )
    (tmp_path / "s.toml").write_text(text)
    stock = sessf.load_stock(tmp_path / "s.toml")
    assert (
        stock.agreed["advice"]["discussion"] == "Catches *fell*, in Sète."
        and "notes.md" in stock.reading.checksums
    )
    with pytest.raises(InputError, match="Choose both files together"):
        sessf.load_stock(text)


def test_the_workspace_shows_the_causes_and_the_seasons_under_advice():
    workspace = sessf.StockWorkspace("deepwater-shark-west")
    workspace.panel._display.tab = "History"
    assert "+100.4" in (shown := words(workspace.panel)) and "RBC, TAC and catch by season" in shown


# The index between assessments


def seesaw(*later):
    """Its logs are ±0.1, so a mean of four is 0 and every error is ±0.1. Twelve errors give t = 1.782."""
    return Annual.known(np.arange(2000, 2016 + len(later)), np.exp([*[0.1, -0.1] * 8, *later]))


@pytest.mark.parametrize(("value", "status"), [(0.17, "within"), (0.19, "above"), (-0.19, "below")])
def test_the_expected_range_comes_from_the_forecasts_own_past_errors(value, status):
    check = index_check(seesaw(value), 2015, AdviceSettings())
    assert (check.status, np.log(check.upper[0])) == (status, approx(0.1782, abs=1e-4))


def test_its_thresholds_are_settings(capsys):
    assert index_check(seesaw(0, -0.5), 2015, AdviceSettings(breakout_years=2)).status == "within"
    assert index_check(seesaw(-0.5, -0.5), 2015, AdviceSettings(breakout_years=2)).status == "below"
    statuses = []
    for flags in ([], ["--expected-level", "0.999"]):
        main(["advice", "mirror-dory-east", "--json", *flags])
        statuses.append(json.loads(capsys.readouterr().out)["index_check"]["status"])
    assert statuses == ["above", "within"]


def test_there_is_no_check_without_a_date_a_later_year_or_enough_of_a_past():
    assert sessf.advice(dated("previous_rbc = 500")).index_check is None
    assert (
        index_check(seesaw(), 2015, AdviceSettings()) is index_check(seesaw(), 2005, AdviceSettings()) is None
    )


# Shared quotas. Each stock alone would have a TAC of 600 × 0.85 = 510 t.


def shared(*extras):
    stocks = [dated('quota = "Both"', extra) for extra in extras]
    (quota,) = quotas(Member(f"Stock {i}", "Both", sessf.advice(one)) for i, one in enumerate(stocks))
    return quota


@pytest.mark.parametrize(("current", "tac"), [(1000, 1000), (800, 1020), (600, 900), (3000, 1500)])
@pytest.mark.parametrize("form", ["[[history]]\nseason = 2008\ntac = {}", "[tac]\ncurrent_tac = {}"])
def test_the_limits_on_change_apply_to_the_sum(current, tac, form):
    quota = shared(*[form.format(current)] * 2)
    assert (quota.rbc, quota.tac) == approx((2 * RBC, tac))


def test_a_quotas_tac_never_limits_one_of_its_stocks():
    assert sessf.advice(dated('quota = "Both"', entry(2008, tac=3000))).tac == approx(510)


def test_a_quota_has_no_tac_if_its_stocks_disagree_on_the_last_or_one_has_no_advice():
    assert "TACs of 600.0 t and 700.0 t" in shared(entry(2008, tac=600), entry(2008, tac=700)).account
    (quota,) = quotas([Member("East", "Both", sessf.advice(dated(""))), Member("West", " both", None)])
    assert quota.tac is None and "for West" in quota.account
