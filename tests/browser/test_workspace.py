"""The front page and a stock's workspace, as a manager uses them."""

import io
import re

import docx
from playwright.sync_api import expect

from tests.browser.actions import dory_rbc, download, expect_dory_advice, expect_headline
from tests.browser.test_access import OVERFLOW, check, open_folds
from tests.examples import table
from tests.servers import wait_until

FOCUSED = """() => {
    const node = document.activeElement;
    const name = node.ariaLabel ?? node.labels?.[0]?.textContent ?? node.textContent;
    return name.replaceAll("\\u00a0", " ").trim();
}"""
FOCUS_SHOWS = 'getComputedStyle(document.activeElement).outlineStyle !== "none"'


def step(page, name):
    return page.locator(".sessf-steps").get_by_role("button", name=name)


def test_a_dropped_spreadsheet_becomes_an_advice_sheet_in_five_actions(page, server, visit):
    page.goto(server.url)
    file = {"name": "<i>Ling.csv", "mimeType": "", "buffer": table().encode()}
    page.get_by_label("Drop a spreadsheet").set_input_files(file)  # 1
    expect(page.locator(".sessf-read")).to_contain_text("Read <i>Ling.csv")
    step(page, "Advice").click()  # 2
    last = page.get_by_role("slider", name="Reference years, last")
    last.press("Home")  # 3
    expect(page.locator(".widget-readout").first).to_have_text("2000 – 2000")
    advice = f"{1000.5 * (1.7 - 2.2 / 2.4) / (2.2 - 2.2 / 2.4):.1f} t"
    expect_headline(page, advice)
    name, content = download(page, page.get_by_role("button", name="Word"))  # 4
    document = docx.Document(io.BytesIO(content))
    assert name == "i-ling.advice.docx" and advice in "".join(document.element.itertext())

    page.wait_for_url("**#data=*reference_years*")
    page.go_back()
    expect(step(page, "Data")).to_have_attribute("aria-pressed", "true")
    page.go_forward()
    expect_headline(page, advice)
    assert len(server.kernels()) == 1
    page.reload()
    expect_headline(page, advice)


def test_back_forward_reload_and_a_link_keep_the_place_and_the_settings(page, server, visit):
    page.goto(server.url)
    page.get_by_role("link", name="Mirror Dory East").press("Enter")
    page.get_by_role("slider", name="Reference years, last").press("ArrowRight")
    expect_dory_advice(page, 1986, 1996)
    page.wait_for_url("**at=tier4&reference_years=1986-1996")
    open_folds(page)
    check(page)
    step(page, "Data").press("Enter")
    page.wait_for_url("**at=data*")
    page.get_by_label("Method", exact=True).select_option(label="Discard weighting")
    page.wait_for_url("**at=discards*")
    step(page, "Record").press("Enter")
    expect_headline(page, "No scenario is pinned yet")
    page.wait_for_url("**at=record*")
    for _ in range(3):
        page.go_back()
    expect_dory_advice(page, 1986, 1996)
    page.go_forward()
    expect(step(page, "Data")).to_have_attribute("aria-pressed", "true")

    visit("workspace", "stock=mirror-dory-east&at=tier4&reference_years=1987-1996&tier4.discount=0&tab=Data")
    expect_headline(page, f"{dory_rbc(1987, 1996):.1f} t")
    expect(page.locator(".sessf-tabs .mod-active")).to_have_text("Data")
    page.set_viewport_size({"width": 390, "height": 800})
    wait_until(lambda: page.evaluate(OVERFLOW) == 0)


def tab_to(page, name, key="Tab"):
    """Press the key until the control of that name has the focus, which must show."""
    for _ in range(60):
        page.keyboard.press(key)
        if page.evaluate(FOCUSED).startswith(name):
            assert page.evaluate(FOCUS_SHOWS)
            return
    raise AssertionError(f"The keyboard cannot reach {name}")


def test_a_meeting_by_keyboard_alone(page, server, visit):
    page.goto(server.url)
    tab_to(page, "Mirror Dory East")
    page.keyboard.press("Enter")
    expect(page.get_by_role("slider", name="Reference years, last")).to_be_visible()
    tab_to(page, "Reference years, last")
    page.keyboard.press("ArrowRight")
    expect_dory_advice(page, 1986, 1996)
    tab_to(page, "Pin")
    page.keyboard.press("Enter")
    tab_to(page, "Other methods", "Shift+Tab")
    page.keyboard.press("Enter")
    expect_headline(page, f"{dory_rbc(1986, 1996):.0f} t (Tier 4)")
    tab_to(page, "Method")
    page.keyboard.press("ArrowDown")
    page.wait_for_url("**at=gradient*")
    tab_to(page, "Record", "Shift+Tab")
    page.keyboard.press("Space")
    expect_headline(page, f"to {dory_rbc(1986, 1996):.1f} t")
    tab_to(page, "HTML")
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert f"{dory_rbc(1986, 1996):.1f} t" in started.value.path().read_text(encoding="utf-8")


def test_a_phone_by_touch(browser, server):
    page = browser.new_page(viewport={"width": 390, "height": 664}, is_mobile=True, has_touch=True)
    page.goto(server.url)
    page.get_by_role("link", name="Mirror Dory East").tap()
    expect_dory_advice(page, 1986, 1995)
    page.locator(".noUi-target").first.tap()  # in the middle of 1986 to 2021
    readout = page.locator(".widget-readout").first
    expect(readout).to_have_text(re.compile("1986 – 200[34]"))
    expect_dory_advice(page, 1986, int(readout.inner_text()[-4:]))
    step(page, "Data").tap()
    expect(page.get_by_text("What was read")).to_be_visible()
    assert page.evaluate(OVERFLOW) == 0 and page.evaluate("innerWidth") == 390
    page.context.close()
