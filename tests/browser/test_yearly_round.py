"""The yearly round in a browser: a dropped fishery, the report, the roll, and notes that stay their own."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import download, expect_dory_advice, expect_headline, upload
from tests.browser.test_meeting import press
from tests.examples import ROWS
from tests.servers import wait_until
from tests.sheets import lines_of


def test_a_dropped_table_of_stocks_is_listed_and_each_opens_in_the_workspace(page, server):
    rows = [f"{name},{year},{catch},{cpue}" for name in ("Ling", "<b>Dory") for year, catch, cpue in ROWS]
    content = "\n".join(["Stock,Year,Catch,CPUE", *rows]).encode()
    page.goto(server.url)
    page.locator(".site-drop input").set_input_files({"name": "ours.csv", "mimeType": "", "buffer": content})
    listed = page.locator(".site-dropped")
    expect(listed).to_contain_text("The 2 stocks of ours.csv")
    figure = listed.locator(".site-figure b").last.inner_text()
    listed.get_by_role("link", name="<b>Dory").click()
    expect_headline(page, figure)
    page.goto(server.url)
    listed.get_by_role("button", name="Close this list").click()
    expect(listed).to_be_empty()


def test_the_discussion_outlives_a_reload_reaches_the_report_and_the_stock_rolls_on(visit):
    page = visit("workspace", "stock=gemfish-west")
    press(page, "Report")
    page.get_by_label("Discussion").fill("The fleet moved *west*.")
    page.get_by_label("Discussion").blur()
    page.wait_for_url("**discussion=The+fleet*")
    page.reload()
    expect(page.get_by_label("Discussion")).to_have_value("The fleet moved *west*.")
    expect_headline(page, "221.4 t")
    assert not Axe().run(page).response["violations"]
    _, report = download(page, page.get_by_role("button", name="Report in Word"))
    assert "The fleet moved west." in lines_of(report)

    upload(page, "2022.csv", b"Year,Catch,Discards,Total,CE\n2022,75,1,76,1.0\n")
    expect(page.get_by_text("Ready to add 2022.csv")).to_be_visible()
    page.get_by_role("button", name="Roll on to next season").dblclick()
    expect(page.get_by_role("heading", name="Rolled on to 2024")).to_be_visible()
    page.wait_for_url("**#data=*")
    page.reload()
    expect_headline(page, "2024 season")


def test_a_double_click_acts_once_and_a_note_typed_while_cut_off_stays_its_own(visit, server):
    page = visit("tier4")
    for last in (1996, 1997, 1998):
        page.get_by_role("slider", name="Reference years, last").press("ArrowRight")
        expect_dory_advice(page, 1986, last)
        page.get_by_role("button", name="Pin", exact=True).dblclick(delay=150)
        expect(page.locator(".sessf-pinned")).to_contain_text(str(last))
    page.get_by_role("link", name="Compare").click()
    menu = page.locator(".sessf-chosen select")
    expect(menu.locator("option")).to_have_count(3)
    page.get_by_role("button", name="Remove", exact=True).dblclick(delay=150)
    expect(page.get_by_label("Name", exact=True)).to_have_value("Reference years 1986–1997")
    page.get_by_label("Notes on it").fill("The second's")
    expect(menu.locator("option")).to_have_count(2)

    wait_until(lambda: len(server.kernels()) == 1)
    server.kernels()[0].kill()
    expect(page.locator("#app-lost")).to_be_visible()
    menu.select_option(index=0)
    expect(page.locator(".sessf-fields")).to_have_attribute("inert", "")
    menu.select_option(index=1)
    page.get_by_label("Notes on it").fill("The second's, and more")
    page.get_by_role("link", name="Reload it").click()
    expect(page.locator("#app-lost")).to_be_hidden()
    expect(page.get_by_label("Notes on it")).to_have_value("The second's, and more")
    menu.select_option(index=0)
    expect(page.get_by_label("Notes on it")).to_have_value("")
