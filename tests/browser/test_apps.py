"""The apps under Voila, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from sessf_widgets import tier4
from sessf_widgets.sources.loading import read_files
from sessf_widgets.stocks.grid import MAX_BYTES
from tests.browser.actions import DORY, download, expect_dory_advice, expect_headline, place, upload
from tests.examples import PUBLISHED, ROWS, table
from tests.servers import wait_until
from tests.stocks.test_table import workbook

# How far up its plot the green target line is drawn, as a share of the plot's height.
TARGET_HEIGHT = """() => {
    const figure = document.querySelector(".sessf-figure");
    const drawn = figure.querySelector("path.line[style*='rgb(0, 158, 115)']").getBoundingClientRect();
    const plot = figure.querySelector(".plotarea_events").getBoundingClientRect();
    return (plot.bottom - (drawn.top + drawn.bottom) / 2) / plot.height;
}"""


def test_a_manager_goes_from_the_gallery_to_a_stock_which_follows_them_between_apps(page, server, visit):
    page.goto(server.url)
    for printed in PUBLISHED.values():
        expect(page.get_by_text(f"{printed.rbc:.1f} t")).to_be_visible()
    page.get_by_role("link", name="Mirror Dory West").click(no_wait_after=True)
    expect(page.get_by_text("Loading: Workspace")).to_be_visible()
    expect_headline(page, "48.7 t")
    for name in ("deepwater-shark-west", "gemfish-west"):
        page.get_by_label("Stock", exact=True).select_option(label=name.replace("-", " ").title())
        expect_headline(page, f"{PUBLISHED[name].rbc:.1f} t")
        page.wait_for_url(f"**?stock={name}&at=tier4")
        expect(page.get_by_role("button", name="Reset")).to_be_disabled()
    page.get_by_role("link", name="Record").click()
    page.locator("summary", has_text="Catch-rate rules").click()
    page.get_by_role("link", name="Discard weighting").click()
    expect_headline(page, "Expected discards next year: 7.3 t")
    page.get_by_label("Discards in 2021").fill("15.403")
    page.keyboard.press("Enter")
    expect_headline(page, "15.3 t")


def test_reference_years_move_by_keyboard_by_dragging_and_by_a_click_on_the_map(visit):
    page = visit("tier4")
    page.get_by_role("slider", name="Reference years, last").press("ArrowRight")
    expect_dory_advice(page, 1986, 1996)

    before = page.evaluate(TARGET_HEIGHT)
    page.mouse.move(*place(page, "Catch per unit", 1990))
    page.mouse.down()
    page.mouse.move(*place(page, "Catch per unit", 1999), steps=6)
    expect_dory_advice(page, 1995, 2005)  # before the button is let go
    page.mouse.up()
    fall = DORY.loc[1995:2005, "DiscCE"].mean() / DORY.loc[1986:1996, "DiscCE"].mean()
    wait_until(lambda: page.evaluate(TARGET_HEIGHT) == pytest.approx(before * fall, abs=0.005))

    page.get_by_role("button", name="Reference periods").click()
    expect(page.locator(".sessf-picks .curve").first).to_be_attached()
    page.mouse.click(*place(page, "by reference period", 1992, up=(2010 - 1985.5) / 36))
    expect_dory_advice(page, 1992, 2010)
    page.get_by_role("button", name="Reset").click()
    expect_dory_advice(page, 1986, 1995)


def test_sra_follows_its_sliders_and_its_trim_limits_are_dragged(visit):
    page = visit("sra", "stock=simulated-stock&method=chase-catch")
    expect_headline(page, "866 t a year, with 58%")
    page.get_by_label("Final status as").select_option(label="Depletion")
    page.get_by_role("slider", name="Final depletion").press("ArrowLeft")
    expect_headline(page, "with 57%")
    page.get_by_label("Method", exact=True).select_option(label="Catch-BRP")
    cloud = page.locator(".sessf-block", has_text="Draws of r and K")
    expect(cloud.locator(".tick", has_text="10,000")).to_be_visible()
    tick = cloud.locator(".tick", has_text=re.compile(r"^0\.1$")).bounding_box()
    edge = cloud.locator(".handle--e").bounding_box()
    page.mouse.move(edge["x"] + edge["width"] / 2, edge["y"] + 60)
    page.mouse.down()
    page.mouse.move(tick["x"] + tick["width"] / 2, edge["y"] + 60, steps=5)
    page.mouse.up()
    expect(page.get_by_label("Trim limits of r, typed")).to_contain_text(re.compile(r"– 0\.(09[6-9]|100)"))
    page.get_by_role("button", name="What matters").click()
    expect(page.get_by_text("Upper trim limit").first).to_be_visible()
    page.get_by_role("button", name="Reset").click()
    expect(page.get_by_text("Width of K prior").last).to_be_visible()
    expect(page.get_by_role("button", name="Reset")).to_be_disabled()


def test_the_trees_light_the_path_taken_and_one_click_shows_the_effect_on_tier_4(visit):
    page = visit("mey", "stock=mirror-dory-east&length=20&price=20&gear=fish-trawl")
    lit = page.locator(".sessf-tree [aria-current] > b")
    expect(lit).to_contain_text(["0.77", "1.38"])
    page.get_by_label("Gear", exact=True).select_option(label="Gillnet")
    expect(lit).to_contain_text(["0.56", "1.27"])
    expect_headline(page, "51% of unfished biomass, against the policy's 48%")
    page.get_by_role("button", name="Effect on Tier 4").click()
    expect(page.get_by_text("would go from 137.8 t")).to_be_visible()
    expect(page.get_by_text("at 48% of unfished in 1986–1995")).to_be_visible()


def test_an_uploaded_age_table_gives_a_catch_curve_whose_ages_are_dragged(visit):
    page = visit("catch-curve", "stock=simulated-ages&upload")
    upload(page, "ages.csv", b"Age,Count\n0,20\n1,70\n2,640\n3,320\n4,160\n5,20\n6,10\n7,5\n")
    expect(page.locator(".sessf-intake .sessf-read")).to_contain_text("Read ages.csv")
    page.get_by_label("Estimator", exact=True).select_option(label="Regression")
    plot, edge = (page.locator(part).first.bounding_box() for part in (".plotarea_events", ".handle--e"))
    page.mouse.move(edge["x"] + edge["width"] / 2, edge["y"] + 40)
    page.mouse.down()
    page.mouse.move(plot["x"] + plot["width"] * 5 / 8, edge["y"] + 40, steps=5)
    page.mouse.up()
    expect(page.locator(".sessf-answer")).to_contain_text("Total mortality is 0.693 a year")  # numbers halve


def test_a_menu_leads_to_the_other_family_of_apps_with_the_stock(visit):
    page = visit("tier4", "stock=gemfish-west")
    page.get_by_text("Biomass models").click()
    page.get_by_role("link", name="Dynamic Tier 4").click()
    expect_headline(page, "against 221.4 t by the empirical rule")


def test_a_tooltip_and_each_download(visit):
    page = visit("tier4", "stock=mirror-dory-east&discount=0.125")
    page.mouse.move(*place(page, "Catch per unit", 1987))
    expect(page.locator(".sessf-tip")).to_contain_text("Year1987CPUE1.3168")
    for kind, start in (("CSV", b"\xef\xbb\xbfYear,"), ("SVG", b"<?xml"), ("PNG", b"\x89PNG")):
        name, content = download(page, page.get_by_role("button", name=kind).first)
        assert name.startswith("mirror-dory-east-") and content.startswith(start)
    page.locator(".sessf-fold-heading", has_text="RBC to TAC").click()  # its slider must not round the value
    expect(page.get_by_label("Discount, typed")).to_have_text("0.125")
    saved = download(page, page.get_by_role("button", name="Save stock file"))
    assert tier4(read_files(dict([saved]), {})).settings.discount == 0.125


def test_uploads_good_bad_and_too_large(visit):
    page = visit("tier4", "upload")
    markup = "<img src=x onerror=alert(1)>"
    upload(page, f"{markup}.xlsx", workbook(Data=[("Year", "Catch (t)", "CE"), *ROWS]))
    expect(page.locator(".sessf-intake .sessf-read")).to_contain_text(f"Read {markup}.xlsx")
    for _ in range(4):
        page.get_by_role("slider", name="Reference years, last").press("ArrowLeft")
    expect_headline(page, "600.0 t")
    upload(page, "bad.csv", table().replace("800", markup).encode())
    expect(page.get_by_role("alert")).to_contain_text(
        f"bad.csv: row 6, year 2004, column 'Catch': '{markup}'"
    )
    page.get_by_role("button", name="Leave this table").click()
    expect(page.get_by_role("alert")).to_have_count(0)
    upload(page, "huge.csv", bytes(2 * MAX_BYTES))
    expect(page.get_by_role("alert")).to_contain_text("huge.csv: It is larger than the limit of 8 MB")
    page.get_by_label("Previous RBC").fill("300")
    page.keyboard.press("Enter")
    expect_headline(page, "600.0 t, up 100%")
    expect(page.locator(".sessf-panel img")).to_have_count(0)


def test_reloading_and_closing_leave_no_kernel(visit, server):
    wait_until(lambda: not server.kernels())
    page = visit("gradient")
    (first,) = server.kernels()
    visit("gradient")
    wait_until(lambda: first not in server.kernels(), 30)  # sooner than an idle one would be culled
    page.close()
    wait_until(lambda: not server.kernels(), 30)


def test_a_page_that_loses_its_kernel_says_so(visit, server):
    page = visit("gradient")
    kernel = page.evaluate("JSON.parse(document.getElementById('jupyter-config-data').textContent).kernelId")
    (cookie,) = (cookie["value"] for cookie in page.context.cookies() if cookie["name"] == "_xsrf")
    assert page.request.post(f"{server.url}voila/api/shutdown/{kernel}", form={"_xsrf": cookie}).ok
    expect(page.get_by_text("lost its calculator")).to_be_visible()
