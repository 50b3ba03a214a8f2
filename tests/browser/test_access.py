"""Pages pass axe's checks of WCAG 2.1 AA, fit a projector and a tablet, and work from the keyboard."""

import os

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from sessf_widgets import catalogue
from tests.browser.actions import expect_dory_advice
from tests.examples import stocks_for
from tests.servers import wait_until

UNLIKE = {"tier4", "discards", "sra", "state-space", "mey", "density", "mse", "mixed", "overview"}
"""Apps with parts of their own. A page takes ten seconds, so the rest are checked only on request."""
APPS = [app for app in catalogue.APPS if app.name in UNLIKE or os.environ.get("SESSF_EVERY_APP")]
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
RULES = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
UNREACHED = """() => [...document.querySelectorAll("button, input, select, textarea, a[href], .noUi-handle")]
    .filter((node) => node.checkVisibility() && !node.disabled && node.tabIndex < 0)
    .map((node) => node.outerHTML)"""


def check(page):
    faults = Axe().run(page, options=RULES).response["violations"]
    assert [(fault["id"], fault["nodes"][0]["html"]) for fault in faults] == []
    assert page.evaluate(UNREACHED) == []
    for width, height in ((1024, 768), (768, 1024), (1280, 720)):
        page.set_viewport_size({"width": width, "height": height})
        wait_until(lambda: page.evaluate(OVERFLOW) == 0)


def open_folds(page):
    for fold in page.locator(".sessf-fold-heading:visible").all():
        fold.press("Enter")
        expect(fold).to_have_attribute("aria-expanded", "true")


@pytest.mark.parametrize("path", ["", "fishery", "nowhere"])
def test_a_plain_page(page, server, path):
    page.goto(server.url + path)
    expect(page.get_by_role("heading", level=1)).not_to_contain_text("Preparing")
    check(page)


@pytest.mark.parametrize("method", APPS, ids=lambda method: method.name)
def test_an_app(visit, method):
    page = visit(method.name, f"stock={stocks_for(method)[0]}")
    parts = page.locator(".sessf-figure, .sessf-side").all()
    assert len(parts) >= 2
    assert all((box := part.bounding_box())["y"] + box["height"] <= 720 for part in parts)
    open_folds(page)
    check(page)


def test_a_scenario_is_changed_pinned_and_agreed_by_keyboard_alone(visit):
    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(80):
            if target.evaluate("node => node === document.activeElement"):
                return page.keyboard
            page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reached {target}")

    page = visit("tier4")
    tab_to(page.get_by_role("slider", name="Reference years, last")).press("ArrowRight")
    expect_dory_advice(page, 1986, 1996)
    tab_to(page.get_by_role("button", name="Pin", exact=True)).press("Enter")
    tab_to(page.get_by_role("link", name="Compare")).press("Enter")
    tab_to(page.get_by_label("Agreed for its stock")).press("Space")
    tab_to(page.get_by_role("button", name="Scenarios", exact=True)).press("Enter")
    expect(page.get_by_role("cell", name="Reference years 1986–1996 (agreed)")).to_be_visible()
    open_folds(page)
    check(page)


def test_the_check_sees_a_planted_fault(page, server):
    page.goto(f"{server.url}nowhere")
    page.evaluate("document.body.append(document.createElement('input'))")
    with pytest.raises(AssertionError, match="label"):
        check(page)
