"""The page's own scripts, on a poor connection and in another browser."""

import docx
import pytest
from playwright.sync_api import expect

from tests.browser.actions import dory_rbc, expect_dory_advice
from tests.browser.firefox import ENTER, FIREFOX, RIGHT, firefox
from tests.examples import table
from tests.servers import serving, wait_until


class Line:
    """The page's websockets, which can hold back what the kernel says, or lose what the page does."""

    def __init__(self, page):
        self.held, self.is_lossy, self.sockets = None, False, []
        page.route_web_socket("**/channels*", self._joined)

    def _joined(self, ours):
        theirs = ours.connect_to_server()
        self.sockets = [ours, theirs]
        ours.on_message(lambda frame: self.is_lossy or theirs.send(frame))
        theirs.on_message(lambda frame: ours.send(frame) if self.held is None else self.held.append(frame))

    def release(self):
        while self.held:
            self.sockets[0].send(self.held.pop(0))
        self.held = None

    def cut(self):
        for socket in self.sockets:
            socket.close()
        self.is_lossy = False


def test_a_page_waits_for_a_slow_server(page, server):
    line = Line(page)
    line.held = []
    page.goto(f"{server.url}voila/render/tier4.ipynb?stock=mirror-dory-east")
    expect(page.get_by_text("Still working")).to_be_visible()
    page.evaluate("voila_heartbeat()")  # as Voila does while a cell is slow
    line.release()
    expect_dory_advice(page, 1986, 1995)


def test_after_a_broken_connection_the_controls_and_the_answer_agree_and_still_work(page, visit):
    line = Line(page)
    last = visit("tier4").get_by_role("slider", name="Reference years, last")
    line.is_lossy = True
    last.press("ArrowRight")
    expect(page.locator(".widget-readout").first).to_have_text("1986 – 1996")
    line.cut()
    expect(page.get_by_text("lost its calculator")).to_be_visible()
    expect(page.get_by_text("lost its calculator")).to_be_hidden()
    expect_dory_advice(page, 1986, 1995)
    last.press("ArrowLeft")
    expect_dory_advice(page, 1986, 1994)


def test_a_slow_device_still_gets_a_live_page(page, visit):
    page.add_init_script("""{
        const address = URL.createObjectURL;
        URL.createObjectURL = (script) => {
            while ((window.busyUntil ??= Date.now() + 3000) > Date.now());
            return address(script);
        };
    }""")
    visit("tier4").get_by_role("slider", name="Reference years, last").press("ArrowRight")
    expect(page.locator(".sessf-headline")).to_contain_text(f"{dory_rbc(1986, 1996):.1f} t")


def test_a_library_that_does_not_arrive_is_not_waited_for_in_silence(page, server):
    page.route("**/libraries/bqplot.js*", lambda route: route.abort())
    page.goto(f"{server.url}voila/render/tier4.ipynb")
    expect(page.get_by_role("link", name="Reload it")).to_be_visible()


def test_a_notebook_that_fails_shows_why_as_text(page, tmp_path):
    (folder := tmp_path / "<b>").mkdir()
    (folder / "Ling.csv").write_text(table())
    with serving("sessf_widgets", "serve", "--no-browser", "--stocks", folder) as server:
        (folder / "Ling.csv").unlink()
        page.goto(f"{server.url}voila/render/workspace.ipynb")
        expect(page.get_by_role("alert")).to_contain_text("<b>: It holds no stock file")
        expect(page.locator("#app-loading")).to_have_count(0)


@pytest.fixture
def tab(tmp_path, lacking):
    if not FIREFOX:
        lacking("Firefox was not found. Install it.")
    with firefox(tmp_path) as tab:
        yield tab


def test_the_workspace_in_firefox(tab, server, tmp_path):
    tab.go(server.url)
    tab.press(ENTER, "a", "Mirror Dory East")
    tab.press(RIGHT, ".noUi-handle-upper")
    tab.shows(".sessf-headline", advice := f"{dory_rbc(1986, 1996):.1f} t")
    tab.press(ENTER, "button", "Word")
    sheet = tmp_path / "mirror-dory-east.advice.docx"
    wait_until(lambda: sheet.exists() and sheet.stat().st_size and not list(tmp_path.glob("*.part")))
    assert advice in "".join(docx.Document(sheet).element.itertext())

    tab.go(server.url)
    (tmp_path / "Ling.csv").write_text(table())
    tab.choose("input[type=file]", tmp_path / "Ling.csv")
    tab.shows(".sessf-read", "Read Ling.csv")
    tab.shows(".sessf-figure .curve")
