import pytest
from playwright.sync_api import expect, sync_playwright

from tests.servers import NO_CHROMIUM, PATIENCE, chromium_path, launch, serving

expect.set_options(timeout=1000 * PATIENCE)
# The kernel is stopped as a page is left, so a widget's last message can fail.
QUIET_ONCE_LEFT = """addEventListener("beforeunload", () => {
    for (const fault of ["error", "unhandledrejection"]) addEventListener(fault, (e) => e.preventDefault());
})"""


@pytest.fixture(scope="module")
def browser(lacking):
    if not chromium_path():
        lacking(NO_CHROMIUM)
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="module")
def server(browser):
    with serving("sessf_widgets", "serve", "--no-browser") as server:
        yield server


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(1000 * PATIENCE)
    yield page
    page.context.close()


@pytest.fixture
def visit(page, server):
    """Open one of our pages. The test fails if a script does, or if anything is asked of another host."""
    faults = []
    own = (server.url, "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.on("pageerror", lambda error: faults.append(error))
    page.add_init_script(QUIET_ONCE_LEFT)

    def visit(notebook, query="stock=mirror-dory-east"):
        page.goto(f"{server.url}voila/render/{notebook}.ipynb?{query}")
        expect(page.locator(".sessf-figure .curve").first).to_be_attached()
        expect(page.locator("#app-loading")).to_have_count(0)
        return page

    yield visit
    assert faults == []
