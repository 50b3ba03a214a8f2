"""Edits on several pages, with a reload, give one figure on screen and in every download."""

import io
import json
import subprocess
import sys

import docx
import pytest
from playwright.sync_api import expect

from sessf_widgets.stocks.files import BUNDLED
from tests.browser.actions import dory_rbc, download, expect_headline
from tests.browser.test_workspace import step


def choose(page, place, method=None):
    step(page, place).click()
    expect(step(page, place)).to_have_attribute("aria-pressed", "true")
    if method:
        page.get_by_label("Method", exact=True).select_option(label=method)


def readout(page, label):
    return page.locator(".widget-slider", has_text=label).first.locator(".widget-readout")


def type_over(page, label, text):
    readout(page, label).fill(text)
    readout(page, label).press("Enter")


def sessf(*arguments):
    return subprocess.check_output([sys.executable, "-m", "sessf_widgets", *map(str, arguments)], text=True)


def saved_advice(page, folder):
    """What `sessf advice` gives for the saved stock file, and the words of the Word sheet."""
    name, content = download(page, page.get_by_role("button", name="Save stock file"))
    (folder / name).write_bytes(content)
    _, sheet = download(page, page.get_by_role("button", name="Word"))
    words = "".join(docx.Document(io.BytesIO(sheet)).element.itertext())
    return json.loads(sessf("advice", folder / name, "--json")), words


def test_a_spreadsheet_gives_one_figure_in_the_workspace_the_sheet_and_both_commands(
    page, server, visit, tmp_path
):
    page.goto(server.url)
    page.get_by_label("Drop a spreadsheet").set_input_files(BUNDLED / "mirror-dory-east.csv")
    expect(page.locator(".sessf-read")).to_contain_text("Read mirror-dory-east.csv")
    choose(page, "Advice")
    type_over(page, "Reference years", "1990 to 1999")
    page.get_by_label("Count discards in CPUE").check()
    page.get_by_label("Previous RBC").fill("112.93")
    page.get_by_label("Previous RBC").press("Enter")
    expect_headline(page, f"{dory_rbc(1990, 1999):.1f} t, up 107%")
    choose(page, "Data", "Discard weighting")
    for year in (2021, 2020, 2019):
        page.get_by_label(f"Weight of {year}").fill("1")
        page.get_by_label(f"Weight of {year}").press("Enter")
        expect(page.locator(".sessf-weights .sessf-changed")).to_have_count(2022 - year)
    page.wait_for_url("**weights=1%2C+1%2C+1%2C+1*")
    page.reload()
    expect(page.locator(".sessf-detail").first).to_contain_text(
        "(RBC) 233.9 t; indicative total allowable catch (TAC) 121.8 t"
    )
    choose(page, "Advice")
    expect_headline(page, "mirror-dory-east Recommended biological catch: 233.9 t")
    expect(page.locator(".sessf-detail").first).to_contain_text("catch 121.8 t")

    record, sheet = saved_advice(page, tmp_path)
    assert (f"{record['rbc']:.1f}", f"{record['tac']:.1f}") == ("233.9", "121.8")
    assert "233.9 t" in sheet and "121.8 t" in sheet
    row = sessf("run", "--stocks", tmp_path, "--out", tmp_path / "out").splitlines()[1]
    assert row.split()[1:] == ["233.9", "169.4", "112.9", "121.8", "Tier", "4", "sound"]


def test_the_menu_under_advice_names_the_method_for_the_sheet_and_the_file(page, visit, tmp_path):
    visit("workspace", "stock=gemfish-west&current_tac=200")
    choose(page, "Advice", "Gradient rule")
    expect_headline(page, "by the gradient rule")
    type_over(page, "Response", "0")
    expect_headline(page, "200.0 t")
    page.wait_for_url("**advice.method=gradient&gradient.response=0")
    page.reload()
    expect_headline(page, "200.0 t")
    expect(step(page, "Advice")).to_have_attribute("aria-pressed", "true")
    record, sheet = saved_advice(page, tmp_path)
    assert (record["method"], record["tac"]) == ("gradient", 200) and "gradient rule: 200.0 t" in sheet


def test_a_standardisation_leads_on_to_the_advice_and_a_reload_keeps_the_logbook(page, visit):
    visit("workspace", "stock=simulated-logbook&at=standardise")
    page.get_by_label("Depth", exact=True).uncheck()
    page.wait_for_url("**standardise.factors=*")
    expect(page.locator(".sessf-busy")).to_have_count(0)
    figure = page.locator(".sessf-headline").inner_text().split("RBC of ")[1].split(" t")[0]
    page.get_by_role("button", name="Use in Tier 4").click()
    page.wait_for_url("**at=tier4*")
    page.reload()
    expect_headline(page, f"biological catch: {figure} t")
    choose(page, "Data", "CPUE standardisation")
    expect(page.get_by_label("Depth", exact=True)).not_to_be_checked()


@pytest.mark.parametrize(("typed", "kept"), [("900", "900"), ("1,200", "1200"), ("98765.4", "98765.4")])
def test_a_typed_number_is_kept_exactly(page, visit, typed, kept):
    visit("sra", "stock=gemfish-west&final_biomass=866.1&method=chase-catch")
    type_over(page, "Final biomass", typed)
    page.wait_for_url(f"**final_biomass={kept}")
    readout(page, "Final biomass").blur()
    type_over(page, "Natural mortality", "0.237")
    page.wait_for_url(f"**natural_mortality=0.237*final_biomass={kept}")
    expect(readout(page, "Final biomass")).to_have_text(f"{float(kept):,g}")


def test_a_value_out_of_range_gets_a_message_and_an_assumed_one_can_be_confirmed(page, visit):
    visit("sra", "stock=gemfish-west&method=chase-catch")
    page.get_by_role("button", name="Confirm Natural mortality").click()
    page.wait_for_url("**natural_mortality=0.2&*")
    type_over(page, "Final depletion", "30")
    expect(page.get_by_role("alert").first).to_contain_text("for 30%, write 0.3")
    type_over(page, "Final depletion", "30%")
    page.wait_for_url("**final_depletion=0.3")


def test_a_lone_app_passes_its_edits_to_the_next(page, visit):
    visit("tier4")
    type_over(page, "Reference years", "1990-99")
    page.wait_for_url("**reference_years=1990-1999")
    page.locator(".site-top summary[aria-current]").click()
    page.get_by_role("link", name="Discard weighting").click()
    expect(page.locator(".sessf-detail").first).to_contain_text("(RBC) 233.9 t")
