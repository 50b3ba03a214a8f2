"""Which method gives a stock's advice, and how it is compared with the others."""

import json
import pickle
from dataclasses import replace

import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError, catalogue, load_stock
from sessf_widgets.cli import main
from sessf_widgets.publish import summary
from sessf_widgets.views.advice.sheet import advice_sheet, sheet_from
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.presenter import view_of
from tests.examples import CATCH, PUBLISHED, RBC, REFERENCE, TONNES, made_up, table
from tests.sheets import lines_of
from tests.synthesis import Assessment

SOUND = {"tier4": {"reference_years": [*REFERENCE]}}


def stock_with(**tables):
    return replace(made_up(), agreed=tables)


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_stocks_get_their_published_advice(name, capsys):
    assert main(["advice", name, "--json"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert (record["method"], record["standing"], record["season"]) == (
        "tier4",
        "sound",
        2023 + ("shark" in name),
    )
    assert record["rbc"] == approx(PUBLISHED[name].rbc, abs=TONNES) and record["previous_rbc"] > 0


def test_a_stated_assessment_below_the_limit_leads_the_table_of_stocks(tmp_path):
    (tmp_path / "mine.csv").write_text(table())
    (tmp_path / "mine.toml").write_text('series = "mine.csv"\n[tier1]\ndepletion = 0.18')
    assert summary.as_text(summary.survey(tmp_path)).splitlines()[1].split()[:2] == ["mine", "0.0"]
    advice = sessf.advice(tmp_path / "mine.toml")
    assert (advice.method, advice.rbc, advice.tac) == (
        "tier1",
        0,
        0,
    ) and "full assessment" in advice.chosen_by


@pytest.mark.parametrize(
    ("tier1", "leading"),
    [
        ({"depletion": 0.5, "biomass": 3000}, "tier1"),
        ({"depletion": 0.5}, "tier4"),
        ({"biomass": 3000}, "tier4"),
    ],
)
def test_an_assessment_needs_a_status_and_a_size_to_give_tonnes(tier1, leading):
    assert sessf.advice(stock_with(tier1=tier1, **SOUND)).method == leading


def test_a_stock_synthesis_report_leads_a_sound_tier_4(tmp_path):
    (tmp_path / "Report.sso").write_text(Assessment().text())
    stock = replace(
        made_up(),
        synthesis=load_stock(tmp_path / "Report.sso").synthesis,
        agreed=SOUND | {"tac": {"current_tac": 1e6}},
        layout={"confirmed": ["current_tac"]},
    )
    assert sessf.advice(stock).method == "tier1"


def test_a_sound_tier_leads_an_illustrative_one_that_comes_before_it():
    aged = load_stock("simulated-ages")
    stock = replace(aged, series={**aged.series, "cpue": aged["catch"]})
    assert (sessf.tier4(stock).standing, sessf.advice(stock).method) == ("illustrative", "tier3")
    first = aged["catch"].period[0]
    assert sessf.advice(stock, reference_years=(first + 5, first + 14)).method == "tier4"
    passed_over = sessf.advice(stock, reference_years=(1900, 1910))
    assert passed_over.method == "tier3" and "Tier 4 cannot run" in passed_over.warnings[-1]


def test_the_headline_and_the_sheet_name_a_sound_method_that_is_far_off():
    stock = stock_with(tier1={"depletion": 0.18}, **SOUND)
    far = f"Tier 4 is sound, but gives an RBC of {RBC:.1f} t"
    assert far in view_of(sessf.advice(stock)).headline
    assert far in lines_of(advice_sheet(stock).docx())[2]
    assert sessf.advice(stock_with(**SOUND)).dissent == ""


@pytest.mark.parametrize("name", [name for name, method in catalogue.METHODS.items() if method.gives])
def test_the_stock_file_can_name_any_method_that_gives_a_catch_and_it_leads_the_sheet(name):
    method = catalogue.METHODS[name]
    source = {"tier3": "simulated-ages", "lengths": "simulated-lengths"}.get(name, "simulated-stock")
    stock = load_stock(source)
    stock = replace(stock, agreed={**stock.agreed, "advice": {"method": name, "season": 2031}})
    own, advice = method.run(stock), sessf.advice(stock)
    assert (advice.method, advice.figure.tonnes) == (name, getattr(own, method.gives.field))
    assert (advice.rbc, advice.tac) == (getattr(own, "rbc", None), getattr(own, "tac", None))
    lines = lines_of(sheet_from(Evidence(stock.name, stock, advice.beside({})), "today").docx())
    title = "ICES rfb rule" if name == "index-rule" else method.gives.title
    assert lines[1].startswith(f"Advice sheet for 2031 · {title}")
    assert lines[2] == view_of(own).headline


def test_a_named_method_that_cannot_run_is_an_error_and_never_another_methods_figure():
    with pytest.raises(InputError, match=r"Tier 3 cannot run.*needs an age table"):
        sessf.advice(made_up(), method="tier3")
    with pytest.raises(InputError, match=r"\[advice\].*Did you mean 'state-space'"):
        load_stock(f'data = """{table()}"""\n[advice]\nmethod = "statespace"')


def test_catch_alone_gets_a_long_term_yield_that_is_called_no_rbc():
    advice = sessf.advice(made_up(cpue=None))
    assert (advice.method, advice.rbc, advice.tac) == ("sra", None, None)
    assert "no RBC or TAC" in view_of(advice).detail
    assert pickle.loads(pickle.dumps(advice)).msy == advice.msy


def test_the_commands_flags_are_the_stocks_shared_facts(tmp_path, capsys):
    (path := tmp_path / "mine.csv").write_text(table())
    assert main(["advice", str(path), "--reference-years", "2000-03", "--discount", "0.5", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["tac"] == approx(RBC / 2)
    assert main(["advice", str(path), "--reference-years", "1900-03"]) == 2
    assert "Set --reference-years within it" in capsys.readouterr().err


def test_a_tac_is_compared_with_a_tac():
    lines = lines_of(advice_sheet(load_stock("mirror-dory-east")).docx())
    (row,) = (line for line in lines if line.startswith("Gradient rule |"))
    assert "Its TAC of 108 t is above the 84.8 t of Tier 4." in row


def test_tier_3_is_compared_with_what_is_caught_now(shared_data):
    stock = load_stock(shared_data / "redfish" / "redfish.toml")
    result, recent = sessf.tier3(stock, current_tac=1000), stock["catch"].values[-4:].mean()
    assert result.rbc < result.current_catch and result.rbc > recent
    assert (
        f"up {result.rbc / recent - 1:.0%} on the recent catch of {recent:.1f} t" in view_of(result).headline
    )


@pytest.mark.parametrize(
    ("current", "small", "large", "tac"),
    [
        (500, "within 10% of the current TAC of 500.0 t, so that TAC stays", "does not bind", 500),
        (400, "so the change goes ahead", "does not bind", 510),
        (300, "so the change goes ahead", "held to 50% above the current TAC of 300.0 t", 450),
        (2000, "so the change goes ahead", "held to 50% below the current TAC of 2,000.0 t", 1000),
    ],
)
def test_each_step_says_what_it_did(current, small, large, tac):
    *_, first, second = sessf.tier4(made_up(), reference_years=REFERENCE, current_tac=current).tac_steps
    assert small in first.reason and large in second.reason and second.tonnes == approx(tac)
    assert (first.applied, second.applied) == ("stays" in small, "held" in large)


def test_every_method_reads_the_stocks_biology_reference_years_discards_and_policy():
    facts = {"natural_mortality": 0.31, "reference_years": REFERENCE, "weights": (1, 1), "current_tac": 640}
    facts |= {"target_depletion": 0.5, "previous_rbc": CATCH[0]}
    tables = {
        "life-history": {"natural_mortality": 0.31},
        "tier4": {"reference_years": [*REFERENCE]},
        "discards": {"weights": [1, 1]},
        "tac": {"current_tac": 640},
        "advice": {"target_depletion": 0.5, "previous_rbc": CATCH[0]},
    }
    for method in catalogue.METHODS.values():
        read = {name: value for name, value in method.agreed(tables) if name in facts}
        assert read == {name: facts[name] for name in facts if name in method.settings_model.specs()}


def test_a_species_gives_every_method_its_natural_mortality_and_tier_4s_discount_stays_its_own():
    stock = stock_with(**{"life-history": {"species": "whiting"}, "tier4": {"discount": 0.3}})
    assert sessf.fmsy(stock).natural_mortality == 0.6
    assert (sessf.tier1(stock).settings.discount, sessf.tac(stock).settings.discount) == (0, 0.3)
