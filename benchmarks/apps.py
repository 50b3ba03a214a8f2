"""The apps beside a bare bqplot app under Voila, in one run: python -m benchmarks.apps

The two take turns, so that a busy moment falls on both. It exits with 1 if a target is missed.
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

import nbformat
import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.report import MORWONG, machine, shared_data
from sessf_widgets.stocks.sources import BUNDLED
from tests.servers import NO_CHROMIUM, Server, chromium_path, launch, serving, wait_until

LOADS, MOVES = 7, 40
BARE = """
import bqplot, ipywidgets, numpy as np

x = np.arange(36.0)
scales = {"x": bqplot.LinearScale(), "y": bqplot.LinearScale(min=-1, max=1)}
line = bqplot.Lines(x=x, y=np.sin(x / 5), scales=scales)
axes = [bqplot.Axis(scale=scales["x"]), bqplot.Axis(scale=scales["y"], orientation="vertical")]
slider = ipywidgets.IntSlider(5, 1, 20)
slider.observe(lambda change: setattr(line, "y", np.sin(x / change.new)), "value")
ipywidgets.VBox([slider, bqplot.Figure(marks=[line], axes=axes)])
"""
CHART_IS_SEEN = """() => !document.querySelector("#app-loading")
    && document.querySelector(".bqplot .curve path.line[d]")?.getBoundingClientRect().width > 0"""
# From a key press on a slider to the end of the frame that holds the last change to any chart or text.
REDRAW = """([handle, key]) => new Promise((resolve, reject) => {
    let start, last = null, quiet = setTimeout(() => reject(Error("Nothing was redrawn")), 5000);
    const observer = new MutationObserver(() => {
        requestAnimationFrame(() => setTimeout(() => { last = performance.now(); }));
        clearTimeout(quiet);
        quiet = setTimeout(() => { observer.disconnect(); resolve(last - start); }, 250);
    });
    for (const part of document.querySelectorAll(".bqplot, .sessf-answer, .sessf-block"))
        observer.observe(part, { subtree: true, childList: true, attributeFilter: ["d", "transform", "x"] });
    start = performance.now();
    document.querySelectorAll(".noUi-handle")[handle].dispatchEvent(new KeyboardEvent("keydown", { key }));
})"""


def write_inputs(folder: Path) -> None:
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BARE)]), folder / "bare.ipynb")
    stocks = shutil.copytree(BUNDLED, folder / "stocks")
    random = np.random.default_rng(1)
    cpue = np.exp(np.cumsum(random.normal(0, 0.08, 60)) + random.normal(0, 0.15, 60))
    rows = (
        f"{1962 + i},{400 * value * random.uniform(0.7, 1.3):.1f},{value:.4f}" for i, value in enumerate(cpue)
    )
    (stocks / "long.csv").write_text("\n".join(["Year,Catch,CPUE", *rows]))
    settings = "[tier4]\nreference_years = [1970, 1979]"
    (stocks / "long.toml").write_text(f'name = "Simulated, 60 years"\nseries = "long.csv"\n{settings}')
    shutil.copy(shared_data("catch/jackass-morwong-to-2008.csv"), stocks / "morwong.csv")
    inputs = "\n".join(f"{name} = {value}" for name, value in MORWONG.items())
    (stocks / "morwong.toml").write_text(f'series = "morwong.csv"\n[sra]\n{inputs}')


def load(browser: Browser, url: str) -> tuple[Page, float]:
    """A page with an empty cache, and the seconds to its first chart."""
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    started = time.perf_counter()
    page.goto(url, wait_until="commit")
    page.wait_for_function(CHART_IS_SEEN, polling=20, timeout=60_000)
    return page, time.perf_counter() - started


def load_times(browser: Browser, urls: list[str]) -> list[float]:
    times: list[list[float]] = [[] for _ in urls]
    for _ in range(LOADS + 1):
        for url, seconds in zip(urls, times, strict=True):
            page, elapsed = load(browser, url)
            seconds.append(elapsed)
            page.context.close()
            time.sleep(2)  # while its kernel stops
    return [median(seconds[1:]) for seconds in times]  # the first warms the server


def redraw_times(sliders: list[tuple[Page, int]]) -> list[float]:
    times: list[list[float]] = [[] for _ in sliders]
    for move in range(MOVES):
        key = "ArrowRight" if move % 10 < 5 else "ArrowLeft"
        for (page, handle), milliseconds in zip(sliders, times, strict=True):
            milliseconds.append(page.evaluate(REDRAW, [handle, key]))
    return [median(milliseconds) for milliseconds in times]


def handle_of(page: Page, label: str) -> int:
    return [handle.get_attribute("aria-label") for handle in page.locator(".noUi-handle").all()].index(label)


def megabytes(server: Server) -> float:
    newest: Any = max(wait_until(server.kernels), key=lambda kernel: kernel.create_time())
    return float(newest.memory_info().rss / 1e6)


def measure(browser: Browser, bare: Server, ours: Server) -> list[tuple[str, float, float, float]]:
    """Each measure's name, the bare app's figure, ours, and the most that their ratio should be."""
    app = f"{ours.url}voila/render/tier4.ipynb?stock="
    urls = [bare.url, f"{app}mirror-dory-east"]
    bare_load, our_load = load_times(browser, urls)
    mey = load(browser, f"{ours.url}voila/render/mey.ipynb")[0]
    sra, long, bare_page, our_page = (
        load(browser, url)[0]
        for url in (f"{ours.url}voila/render/sra.ipynb?stock=morwong", f"{app}long", *urls)
    )
    mortality, discount = handle_of(sra, "Natural mortality, M"), handle_of(mey, "Discount rate")
    for _ in range(3):  # so that the moves span M = 0.12 to 0.17, about the report's 0.15
        sra.evaluate(REDRAW, [mortality, "ArrowLeft"])
    long.get_by_role("button", name="Reference periods").click()
    time.sleep(2)
    bare_move, reference, recent, whole_map, cssra, lookup = redraw_times(
        [(bare_page, 0), (our_page, 1), (our_page, 2), (long, 2), (sra, mortality), (mey, discount)]
    )
    return [
        ("Tier 4 page to first chart (s)", bare_load, our_load, 1.5),
        ("Reference-years slider to redraw (ms)", bare_move, reference, 2),
        ("Recent-years slider to redraw (ms)", bare_move, recent, 2),
        ("Slider to redraw of a 60-year map (ms)", bare_move, whole_map, 2),
        ("Tier 4 kernel memory (MB)", megabytes(bare), megabytes(ours), 1.5),
        ("CSSRA of morwong, M slider to redraw (ms)", bare_move, cssra, 5),
        ("Economic target, discount slider to redraw (ms)", bare_move, lookup, 2),
    ]


def main() -> int:
    if not chromium_path():
        sys.exit(NO_CHROMIUM)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder)
        with (
            serving("voila", folder / "bare.ipynb", "--no-browser") as bare,
            serving("sessf_widgets", "serve", "--no-browser", "--stocks", folder / "stocks") as ours,
            sync_playwright() as playwright,
        ):
            rows = measure(launch(playwright), bare, ours)
    print(machine())
    print("| Measure | Bare app | Ours | Ratio | Target |\n|---|---|---|---|---|")
    for title, baseline, figure, most in rows:
        print(f"| {title} | {baseline:.1f} | {figure:.1f} | {figure / baseline:.2f} | at most {most:g} |")
    return int(any(figure > most * baseline for _, baseline, figure, most in rows))


if __name__ == "__main__":
    sys.exit(main())
