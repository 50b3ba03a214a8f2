"""A control edits the stock's working copy, and every page, sheet and file then gives the same advice."""

import io
import json
import re
import threading
from contextlib import redirect_stdout, suppress
from dataclasses import replace

import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError, StockWorkspace, catalogue, load_stock
from sessf_widgets.cli import main
from sessf_widgets.methods.advice.choice import advise
from sessf_widgets.panels.common import address
from sessf_widgets.panels.common.intake import Intake
from sessf_widgets.panels.common.scenario_store import scenario_store
from sessf_widgets.simulation.mixed.settings import EXAMPLE
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.files import BUNDLED
from tests.browser.actions import DORY, dory_rbc
from tests.examples import RBC, REFERENCE, made_up, table
from tests.logbooks import emptying
from tests.panels.page import labelled, of_kind, open_folds, settle, words

FEW_RUNS = {"mse.simulations": 2, "mse.years": 2}


@pytest.fixture(autouse=True)
def empty_meeting():
    scenario_store.cache_clear()
    yield
    scenario_store.cache_clear()


def at(workspace, place):
    workspace.place = place
    return workspace.panel


def reloaded(workspace):
    again = StockWorkspace()
    again._follow(address.read(workspace._bridge.view))
    return again


def on_the_command_line(workspace, folder):
    (path := folder / "saved.toml").write_text(workspace.stock_file(), encoding="utf-8")
    with redirect_stdout(io.StringIO()) as printed:
        assert main(["advice", str(path), "--json"]) == 0
    return json.loads(printed.getvalue())


def everywhere(workspace, folder):
    """The method, its RBC and its TAC, by where they were read."""

    def of(result):
        return result.method, getattr(result, "rbc", None), result.tac

    page = at(workspace, "advice")
    page.pin()
    pinned = scenario_store().meeting.scenarios[-1].stock(scenario_store().logbook)
    record = on_the_command_line(workspace, folder)
    found = {
        "Advice": of(page.result),
        "reloaded": of(at(reloaded(workspace), "advice").result),
        "pinned": of(sessf.advice(pinned)),
        "command line": (record["method"], record["rbc"], record["tac"]),
        "sheet": of(workspace.advice_sheet().evidence.result),
    }
    overview = at(workspace, "overview").result
    figure, (name, rbc, _) = overview.figures[overview.leading], found["Advice"]
    found["overview"] = overview.leading, figure.tonnes if figure.kind == "RBC" else None, figure.tac
    simulator = at(workspace, "mse")
    simulator.change(strategy=name)
    return found | {"simulator": (name, rbc, simulator.result.strategies[name].first_tac)}


def assert_one_figure(workspace, folder, expected=None):
    found = everywhere(workspace, folder)
    name, *figures = expected or found["Advice"]
    assert found == dict.fromkeys(found, (name, *map(approx, figures)))


def with_tables(stock, **tables):
    stock = load_stock(stock)
    return replace(stock, agreed={**stock.agreed, **{k.replace("_", "-"): v for k, v in tables.items()}})


def aged_and_indexed():
    """Tiers 3 and 4 can both lead it."""
    aged = load_stock("simulated-ages")
    years = aged["catch"].years[-16:]
    cpue = Annual.known(years, [2 - 0.05 * i + 0.1 * (i % 3) for i in range(16)])
    tables = {"life-history": aged.agreed["life-history"]}
    return replace(aged, series={**aged.series, "cpue": cpue}, agreed=tables)


def own_spreadsheet():
    return load_stock(BUNDLED / "mirror-dory-east.csv")


def overriding():
    return with_tables(
        "gemfish-west",
        tac={"discount": 0.1, "current_tac": 200},
        gradient={"current_tac": 250},
        discards={"weights": [2.0, 1.0]},
        state_space={"reference_years": [1994, 2003]},
    )


YEARS = st.sampled_from([(2007, 2012), (2008, 2014), (2010, 2016)])
POLICY = {
    "discount": st.sampled_from([0, 0.15, 0.3]),
    "target_depletion": st.sampled_from([0.4, 0.48, 0.55]),
    "small_change": st.sampled_from([0, 0.3]),
}
TAC = {"current_tac": st.sampled_from([None, 150, 900]), "weights": st.sampled_from(["1,1,1,1", "8,4,2,1"])}
MORTALITY = {"natural_mortality": st.sampled_from([0.18, 0.25])}
CONTROLS = {
    "tier4": POLICY
    | TAC
    | {"reference_years": YEARS, "recent_years": st.integers(2, 5), "cap": st.booleans()}
    | {"previous_rbc": st.sampled_from([None, 100, 700]), "limit_depletion": st.sampled_from([0.1, 0.36])},
    "gradient": TAC | {"recent_years": st.integers(3, 6), "response": st.sampled_from([0.5, 1])},
    "discards": {"weights": TAC["weights"], "refill": st.booleans()},
    "tier3": POLICY | TAC | MORTALITY | {"ages": st.sampled_from([(4, 12), (5, 14)])},
    "catch-curve": MORTALITY | {"sample_years": st.integers(2, 4), "method": st.just("regression")},
    "life-history": MORTALITY | {"steepness": st.sampled_from([0.6, 0.8])},
    "tier1": POLICY | {"rule": st.just("20:40:40")},
    "fmsy": MORTALITY,
    "sra": {"final_depletion": st.just(0.3), "weights": TAC["weights"]},
    "mse": POLICY | {"recent_years": st.integers(3, 5), "reference_years": YEARS},
}
EDITS = st.lists(
    st.one_of(
        *(
            st.tuples(st.just(place), st.just(name), values)
            for place, controls in CONTROLS.items()
            for name, values in controls.items()
        ),
        st.tuples(st.sampled_from(["tier4", "gradient", "discards"]), st.just("reset"), st.none()),
        st.tuples(st.just("advice"), st.just("menu"), st.sampled_from(["advice", "tier4", "gradient"])),
    ),
    min_size=3,
    max_size=8,
)


@pytest.fixture
def quick_models(monkeypatch):
    """The sampled models take seconds and never lead here, so the overview leaves them out."""
    for name in ("state-space", "dynamic-tier4", "production", "age-structured"):
        monkeypatch.setitem(catalogue.METHODS, name, replace(catalogue.METHODS[name], gives=None))


@pytest.mark.parametrize("stock", [own_spreadsheet, overriding, aged_and_indexed])
@settings(max_examples=8, phases=[Phase.generate])  # shrinking a failure would take minutes
@given(edits=EDITS)
def test_after_any_edits_on_any_pages_everything_agrees(stock, edits, quick_models, tmp_path_factory):
    workspace = StockWorkspace(stock(), **FEW_RUNS)
    for place, name, value in edits:
        with suppress(InputError):  # the stock has no such page, or the value conflicts with another
            panel = at(workspace, place)
            if name == "menu":
                workspace._menu.value = value
            elif name == "reset":
                panel.reset()
            else:
                setattr(panel, name, value)
                assert getattr(panel, name) == getattr(panel.settings.replace(**{name: value}), name)
    assert_one_figure(workspace, tmp_path_factory.mktemp("saved"))


def test_reference_years_and_weights_set_on_two_pages_give_one_rbc_and_one_tac(tmp_path):
    workspace = StockWorkspace("mirror-dory-east", **FEW_RUNS)
    workspace.panel.change(reference_years="1990 to 1999")
    at(workspace, "discards").change(weights="1,1,1,1")
    tac = 0.85 * (1.5 * 112.93 - DORY["Discards"].tail(4).mean() - DORY["State"].tail(4).mean())
    assert (dory_rbc(1990, 1999), tac) == approx((233.9, 121.8), abs=0.05)
    page = workspace.panel.result
    assert (page.rbc, page.tac) == approx((233.9, 121.8), abs=0.05)
    assert [effect.rbc for effect in page.effects[:2]] == approx([137.8, 233.9], abs=0.05)
    assert workspace.panel.stock_file() == workspace.stock_file()
    assert_one_figure(workspace, tmp_path, ("tier4", page.rbc, page.tac))


def test_the_state_space_model_can_give_the_advice_everywhere(tmp_path):
    workspace = StockWorkspace("mirror-dory-west", **FEW_RUNS, **{"state_space.peels": 0})
    workspace._menu.value = "state-space"
    expected = sessf.state_space("mirror-dory-west", peels=0)
    assert_one_figure(workspace, tmp_path, ("state-space", expected.rbc, expected.tac))
    assert "tier4" in workspace._places["Other methods"]
    at(workspace, "advice")
    workspace._menu.value = "advice"
    assert workspace.place == "tier4" and "advice.method" not in workspace._bridge.view


def test_a_standardisation_reaches_the_advice_the_sheet_and_the_next_page(shared_data):
    workspace = StockWorkspace(shared_data / "logbooks" / "rforcpue-sps.csv", place="standardise")
    assert workspace.panel.result.rbc == approx(186.0, abs=0.05)
    for factor in ("Vessel", "Depth"):
        labelled(workspace, factor).value = False
        settle(workspace.panel)
    labelled(workspace, "Use in Tier 4").click()
    assert (workspace.place, workspace._steps.value) == ("tier4", "Advice") and workspace.stock.logbook
    figures = [workspace.panel.result.rbc, workspace.advice_sheet().evidence.result.rbc]
    assert figures == approx([214.6, 214.6], abs=0.05)


@pytest.mark.parametrize(("button", "place"), [("Use in Tier 4", "tier4"), ("Fit production", "production")])
def test_a_logbook_is_still_there_after_leading_on_and_reloading(button, place):
    workspace = StockWorkspace("simulated-logbook", place="standardise")
    workspace.panel.change(factors="zone")
    index = workspace.panel.result.index
    labelled(workspace, button).click()
    again = reloaded(workspace)
    assert again.place == place and again.stock.logbook
    assert again.panel.result.stock["cpue"].values == approx(index)


def test_a_lone_app_that_leads_on_keeps_its_logbook_and_both_pages_edits_in_its_address():
    panel = sessf.StandardisationExplorer("simulated-logbook", factors="zone")
    following = panel.to_tier4()
    following.recent_years = 2
    link = {"stock": "simulated-logbook", "tier4.recent_years": "2", "factors": "year, zone"}
    assert address.read(following._bridge.view) == link
    panel.back()
    assert panel.result.rbc == following.result.rbc


def test_a_logbooks_index_replaces_the_tables_own_only_when_asked():
    stock = load_stock("simulated-logbook")
    level = Annual.known(stock["catch"].years, [1.0] * len(stock["catch"]))
    workspace = StockWorkspace(replace(stock, series={**stock.series, "cpue": level}))
    assert workspace.panel.result.scaling == approx(1) and "standardisation is not used" in words(workspace)
    assert "not the stock's advice" in words(at(workspace, "standardise"))
    assert workspace.panel.to_tier4().result.rbc == approx(sessf.tier4(stock).rbc)


def test_life_history_and_the_catch_curve_feed_tier_3():
    workspace = StockWorkspace("simulated-ages")
    at(workspace, "life-history").change(growth_k=0.2, natural_mortality=0.25)
    at(workspace, "catch-curve").change(ages=(5, 12), method="regression")
    given = {"growth_k": 0.2, "natural_mortality": 0.25, "ages": (5, 12), "method": "regression"}
    expected = sessf.tier3("simulated-ages", **given).rbc
    assert at(workspace, "advice").result.rbc == expected != approx(sessf.tier3("simulated-ages").rbc)
    assert at(workspace, "sra").natural_mortality == 0.25


def test_what_if_starts_from_the_rule_on_show_and_the_costs_keep_the_vessel():
    workspace = StockWorkspace("gemfish-west", **FEW_RUNS)
    workspace.panel.change(recent_years=2, cap=True, cap_multiple=1.05, target_depletion=0.5)
    advice = workspace.panel.result
    target = at(workspace, "mey")
    target.change(gear="fish-trawl", length=31)
    assert (target.result.advice.rbc, target.policy_depletion) == (advice.rbc, 0.5)
    assert (at(workspace, "costs").gear, workspace.panel.length) == ("fish-trawl", 31)
    simulator = at(workspace, "mse")
    assert simulator.result.strategies["tier4"].first_tac == approx(advice.tac)
    simulator.change(start_tac=60)
    assert f"not from the stock's advice of {advice.tac:.1f} t" in words(simulator)
    simulator.change(strategy="gradient")
    assert "comes from Tier 4, which is not among these strategies" in words(simulator)


def test_stock_reductions_final_depletion_leaves_the_age_structured_model_its_index(shared_data):
    workspace = StockWorkspace(shared_data / "production" / "pink-ling.csv", place="age-structured")
    before = workspace.panel.result.rbc
    at(workspace, "sra").change(final_depletion=0.25)
    assert (at(workspace, "age-structured").final_depletion, workspace.panel.result.rbc) == (None, before)
    overview = sessf.overview(workspace.stock, final_depletion=0.25)
    assert overview.figures["age-structured"].tonnes == before
    assert overview.results["sra"].settings.final_depletion == 0.25


def test_choosing_a_species_or_a_rule_erases_nothing_that_the_user_gave():
    workspace = StockWorkspace("gemfish-west", place="tier1", natural_mortality=0.31, target_depletion=0.55)
    labelled(workspace, "Species").value = "whiting"
    labelled(workspace, "Rule").value = "20:40:40"
    assert (workspace.panel.natural_mortality, workspace.panel.result.target_depletion) == (0.31, 0.4)
    assert "own “Target biomass” (not set) overrides the stock's (0.55)" in words(workspace)
    assert (at(workspace, "sra").natural_mortality, at(workspace, "tier4").target_depletion) == (0.31, 0.55)


@pytest.mark.parametrize("kind", [StockWorkspace, sessf.Tier4Explorer])
def test_choosing_a_column_keeps_the_reference_years_and_another_file_does_not(kind):
    app = kind()
    open_folds(app)
    (intake,) = of_kind(app, Intake)

    def panel():
        intake.latest.finish()
        return app.panel if kind is StockWorkspace else app

    files = {"mine.csv": table("Year,Catch,CPUE,Other", "{0},{1},{2},1{0}").encode()}
    intake.receive(files)
    panel().change(reference_years=REFERENCE)
    intake._answered("cpue_column", "Other")
    assert panel().stock.reading.columns["cpue"] == "Other" and panel().reference_years == REFERENCE
    intake.receive(dict(files))
    assert panel().reference_years is None


def test_a_limit_that_one_method_refuses_is_refused_alike_by_its_page_and_the_overview():
    workspace = StockWorkspace("mirror-dory-east", place="overview")
    at(workspace, "tier4").change(limit_depletion=0.36)
    overview = at(workspace, "overview").result
    assert workspace.place == "overview" and overview.figures["tier4"].tonnes == 0
    for name in ("state-space", "dynamic-tier4"):
        assert "“Limit biomass” (0.36) must be below “Break point”" in overview.locked[name]
        assert at(workspace, name).result is None and name not in overview.figures
    workspace.panel.change(break_depletion=0.4)
    assert sessf.dynamic_tier4(workspace.stock_file()).rbc == workspace.panel.result.rbc


def test_the_overview_holds_a_logbooks_index_to_the_checks_that_its_page_does():
    stock = load_stock(emptying(1500))
    assert sessf.overview(stock).figures["tier4"].standing == sessf.tier4(stock).standing == "unusable"


def test_pin_during_a_run_keeps_nothing_and_says_so(monkeypatch):
    panel = sessf.StrategyExplorer("gemfish-west", strategy="no-catch", simulations=2, years=2)
    science, go_on = catalogue.METHODS["mse"].science, threading.Event()
    monkeypatch.setattr(
        "sessf_widgets.simulation.evaluation.compute",
        lambda *given, **how: go_on.wait() and science(*given, **how),
    )
    try:
        labelled(panel, "Years").value = 7
        labelled(panel, "Pin").click()
        assert "Pin it in a moment" in words(panel) and not scenario_store().meeting.scenarios
    finally:
        go_on.set()
    settle(panel)
    labelled(panel, "Pin").click()
    assert scenario_store().meeting.scenarios[0].stock(None).agreed["mse"]["years"] == 7


def test_choosing_a_stock_keeps_an_edited_mixed_fishery():
    fishery = EXAMPLE.replace("Flathead", "Ling")
    panel = sessf.MixedFisheryExplorer(fishery=fishery, simulations=2, years=2)
    panel.stock = "gemfish-west"
    assert panel.fishery == fishery and "Ling" in words(panel)


def test_an_override_stays_through_an_edit_elsewhere_and_its_page_says_so():
    workspace = StockWorkspace(overriding())
    workspace.panel.change(current_tac=300)
    gradient = at(reloaded(workspace), "gradient")
    assert "own “Current TAC” (250) overrides the stock's (300)" in words(gradient)
    assert "The gradient rule ignores the stock's “Reference years”" in words(gradient)
    gradient.change(current_tac=260)
    assert (sessf.tier4(gradient.stock_file()).settings.current_tac, gradient.current_tac) == (300, 260)


def test_a_mere_copy_of_a_fact_follows_its_home():
    stock = with_tables(
        made_up(), tier4={"reference_years": [2001, 2004]}, state_space={"reference_years": [2001, 2004]}
    )
    panel = sessf.Tier4Explorer(stock, reference_years=REFERENCE)
    assert load_stock(panel.stock_file()).agreed == {
        "tier4": {"reference_years": [*REFERENCE]},
        "state-space": {},
    }


def test_a_shared_value_that_a_method_cannot_take_is_pointed_out():
    stock = with_tables("gemfish-west", tier4={"reference_years": "from-catch"})
    assert "cannot take 'from-catch'" in " ".join(sessf.state_space(stock, peels=0).warnings)


def test_the_workspace_follows_when_an_edit_changes_which_method_leads():
    workspace = StockWorkspace(aged_and_indexed(), place="tier4")
    assert workspace._steps.value == "Other methods"  # its reference years are assumed, and Tier 3 is sound
    workspace.panel._bridge.answer({"ask": "enter", "setting": "reference_years", "text": None})
    workspace._latest.finish()
    assert workspace._steps.value == "Advice" and "now comes from Tier 4" in words(workspace)
    assert advise(load_stock(workspace.stock_file())).method == "tier4"


def test_the_advice_page_names_its_stock_and_any_sound_method_that_is_far_off():
    stock = with_tables(made_up(), tier4={"reference_years": [*REFERENCE]}, tier1={"depletion": 0.18})
    headline = re.search('class="sessf-headline.*?</p>', StockWorkspace(stock).panel._display._answer.value)[
        0
    ]
    assert stock.name in headline and f"Tier 4 is sound, but gives an RBC of {RBC:.1f} t" in headline


@pytest.mark.parametrize(
    ("setting", "text", "value"),
    [
        ("final_biomass", "900", 900),
        ("final_biomass", "1,200", 1200),
        ("final_biomass", "123456.7", 123456.7),
    ],
)
def test_a_number_typed_over_a_slider_is_kept_exactly(setting, text, value):
    panel = sessf.SraExplorer("gemfish-west", final_biomass=2000, method="chase-catch")
    panel._bridge.answer({"ask": "enter", "setting": setting, "text": text})
    assert panel.final_biomass == labelled(panel, "Final biomass (t)").value == value


def test_a_typed_value_out_of_range_gets_a_message_and_an_assumed_one_can_be_confirmed():
    panel = sessf.SraExplorer("simulated-ages", method="chase-catch")
    panel._bridge.answer({"ask": "enter", "setting": "final_depletion", "text": "30"})
    assert panel.result is None and "for 30%, write 0.3" in words(panel)
    panel.reset()
    assumed = labelled(panel, "Final depletion").value
    assert panel.result.standing == "illustrative" and "Assumed. Confirm" in words(panel)
    panel._bridge.answer({"ask": "enter", "setting": "final_depletion", "text": None})
    assert panel.final_depletion == assumed and "depletion" not in " ".join(panel.result.assumptions)


@pytest.mark.parametrize("stock", [own_spreadsheet, lambda: replace(load_stock("simulated-ages"), agreed={})])
def test_no_page_or_sheet_calls_a_setting_by_its_name(stock):
    names = {name for method in catalogue.APPS for name in method.settings_model.specs() if "_" in name}
    workspace = StockWorkspace(stock(), **FEW_RUNS)
    shown = {"sheet": re.sub(r"(?s)<style>.*?</style>|<[^>]+>", " ", workspace.advice_sheet().html())}
    for place in (place for places in workspace._places.values() for place in places):
        shown[place] = words(at(workspace, place))
    found = {place: names & set(re.findall(r"\w+", text)) for place, text in shown.items()}
    assert {place: used for place, used in found.items() if used} == {}


def test_a_table_from_a_data_frame_gives_the_same_advice_after_saving(tmp_path):
    workspace = StockWorkspace(pd.read_csv(io.StringIO(table())), reference_years="2000-03")
    assert on_the_command_line(workspace, tmp_path)["rbc"] == approx(RBC)


def test_confirming_an_unfished_start_makes_it_the_users_on_reload_and_in_the_saved_file():
    workspace = StockWorkspace("gemfish-west", place="sra")
    (panel := workspace.panel).change(method="chase-catch", catch_years="1995-2021")
    assert "an unfished stock in 1995" in panel.result.assumptions
    open_folds(panel)
    panel._bridge.answer({"ask": "enter", "setting": "initial_depletion", "text": None})
    for result in (panel.result, reloaded(workspace).panel.result, sessf.sra(workspace.stock_file())):
        assert result.settings.initial_depletion == 1 and "unfished" not in " ".join(result.assumptions)
    panel.reset()
    assert "initial_depletion" not in workspace.stock_file()


@pytest.mark.parametrize("place", ["tier4", "discards"])
def test_a_page_whose_rbc_is_not_the_advice_says_so(place):
    workspace = StockWorkspace(with_tables(DORY, advice={"method": "gradient"}), place=place)
    assert "The stock's advice comes from the gradient rule." in words(workspace)


def test_the_economic_target_moves_the_rule_that_gives_the_advice():
    stock = with_tables(made_up(), tier1={"depletion": 0.45, "biomass": 1000})
    panel = StockWorkspace(stock, place="mey").panel
    panel._display.tab = "Effect on the advice"
    settle(panel)
    moved = sessf.tier1(stock, target_depletion=panel.result.target_depletion)
    assert abs(moved.rbc - sessf.advice(stock).rbc) > 1 and f"{moved.rbc:.1f} t" in words(panel)


def test_the_agreed_stock_file_gives_the_agreed_scenarios_advice(tmp_path):
    page = StockWorkspace(DORY, place="gradient").panel
    page.pin()
    store = scenario_store()
    store.meeting = store.meeting.changing(store.meeting.scenarios[0], agreed=True)
    (tmp_path / "saved.json").write_text(sessf.ScenarioBoard().scenarios_file())
    assert main(["record", str(tmp_path / "saved.json"), "--out", str(tmp_path)]) == 0
    (agreed,) = (tmp_path / "stocks").iterdir()
    assert sessf.advice(agreed).tac == page.result.tac != sessf.advice(DORY).tac


def test_the_simulator_adds_the_rule_that_gives_the_advice_until_it_is_unticked():
    workspace = StockWorkspace(aged_and_indexed(), **{"mse.simulations": 2, "mse.years": 2})
    advice, simulator = workspace.panel.result, at(workspace, "mse")
    assert advice.method == "tier3" and simulator.result.strategies["tier3"].first_tac == approx(advice.tac)
    labelled(simulator, "Tier 3").value = False
    settle(simulator)
    assert [*simulator.result.strategies] == ["tier4", "gradient"]
