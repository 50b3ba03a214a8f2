"""A table that is refused or doubted, put right in the page."""

from playwright.sync_api import expect

from tests.browser.actions import expect_headline
from tests.browser.test_workspace import step
from tests.examples import table


def drop(page, server, text):
    page.goto(server.url)
    page.get_by_label("Drop a spreadsheet").set_input_files(
        {"name": "Ling.csv", "mimeType": "", "buffer": text.encode()}
    )


def test_a_faulty_cell_is_marked_corrected_and_remembered(page, server, visit):
    drop(page, server, table().replace("2005,700", "2005,7OO"))
    faulty = page.locator(".sessf-cells [aria-invalid]")
    expect(faulty).to_have_value("7OO")
    expect(page.locator(".sessf-headline:visible")).to_have_count(0)
    faulty.fill("700")
    faulty.press("Enter")
    expect(page.locator(".sessf-cells .sessf-given")).to_have_value("700")
    page.wait_for_url("**#data=*")
    page.reload()
    expect(page.locator(".sessf-display")).to_contain_text("from '7OO' to '700'")


def test_a_year_in_kilograms_is_not_advice_until_it_is_confirmed(page, server, visit):
    drop(page, server, table().replace("2001,1399.5", "2001,1399500"))
    expect(page.locator(".sessf-doubt")).to_contain_text("2001")
    step(page, "Advice").click()
    expect_headline(page, "Not fit for advice")
    step(page, "Data").click()
    page.get_by_role("button", name="Confirm that it is right").click()
    expect(page.locator(".sessf-doubt")).to_have_count(0)
