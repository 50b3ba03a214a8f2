"""A user's notebooks, which get Voila's own front end."""

import nbformat
import pytest
from playwright.sync_api import expect

from sessf_widgets.views.common.pages import NOTEBOOKS
from tests.browser.actions import expect_dory_advice
from tests.own_notebooks import write_catches
from tests.servers import serving, wait_until


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    write_catches(folder := tmp_path_factory.mktemp("notebooks"))
    edited = nbformat.read(NOTEBOOKS / "tier4.ipynb", 4)
    edited.cells[0].source += "\n\nOur group's view"
    nbformat.write(edited, folder / "tier4.ipynb")
    with serving("sessf_widgets", "serve", "--no-browser", "--notebooks", folder) as server:
        yield server


def test_an_edited_app_is_live_and_its_menu_leads_to_a_notebook_with_every_kind_of_output(visit, server):
    page = visit("tier4")
    expect(page.get_by_text("Our group's view")).to_be_visible()
    page.get_by_role("slider", name="Reference years, last").press("ArrowRight")
    expect_dory_advice(page, 1986, 1996)
    page.wait_for_url("**reference_years=1986-1996")

    page.locator(".site-top summary").first.click()
    page.get_by_role("link", name="Catch history", exact=True).click()
    for shown in (
        "mjx-container",
        ".jp-RenderedImage img",
        "td:text('41.5')",
        "text=Mirror Dory East in tonnes",
    ):
        expect(page.locator(shown)).to_be_visible()
    expect(page.get_by_alt_text("A logo")).to_have_js_property("naturalWidth", 40)
    expect(page.get_by_text("Its square is 9")).to_be_visible()
    page.get_by_role("slider").press("ArrowRight")
    expect(page.get_by_text("Its square is 16")).to_be_visible()
    page.goto("about:blank")
    wait_until(lambda: not server.kernels())
    assert "Traceback" not in server.log.read_text()
