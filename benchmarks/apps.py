"""The apps beside a bare bqplot app under Voila, in one run: python -m benchmarks.apps [WORD]

A word or pattern keeps the measures whose titles hold it. The two take turns, so that a busy moment falls
on both. It exits with 1 if a target is missed.
"""

import re
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import nbformat
import numpy as np
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.report import MORWONG, Row, report, shared_data
from sessf_widgets.stocks.files import BUNDLED
from tests.servers import NO_CHROMIUM, Server, chromium_path, launch, serving, wait_until
from tests.synthesis import Assessment

LOADS, MOVES = 7, 40
DORY, AGES = "tier4.ipynb?stock=mirror-dory-east", "ipynb?stock=simulated-ages"
SLIDERS = (
    ("Tier 4: reference years", DORY, "", "Reference years, last", 0, 2),
    ("Tier 4: a 60-year map", "tier4.ipynb?stock=long", "Reference periods", "Recent years", 0, 2),
    ("CSSRA of morwong: M from 0.12 to 0.17", "sra.ipynb?stock=morwong", "", "Natural mortality, M", 3, 5),
    ("State-space model: M", "state-space.ipynb?stock=gemfish-west", "", "Natural mortality, M", 0, 10),
    (
        "State-space model: prior MSY",
        "state-space.ipynb?stock=gemfish-west",
        "Priors",
        "Prior MSY (t)",
        0,
        10,
    ),
    ("Dynamic Tier 4: M", "dynamic-tier4.ipynb?stock=gemfish-west", "", "Natural mortality, M", 0, 10),
    ("Economic target: discount rate", "mey.ipynb", "", "Discount rate", 0, 2),
    ("Catch curve: first age", f"catch-curve.{AGES}", "", "Ages, first", 0, 2),
    ("Tier 3: first age", f"tier3.{AGES}", "", "Ages, first", 0, 2),
    ("Reference points: M", f"refpoints.{AGES}", "", "Natural mortality, M", 0, 2),
    ("Tier 1: M", f"tier1.{AGES}", "", "Natural mortality, M", 0, 2),
    ("Tier 1 from a report: target", "tier1.ipynb?stock=assessed", "", "Target biomass", 0, 5),
    (
        "Tier 3 by length: M",
        f"tier3.{AGES}&selection_by=length&selection_50=33",
        "",
        "Natural mortality, M",
        0,
        5,
    ),
    (
        "Age-structured model of an index: M",
        "age-structured.ipynb?stock=gemfish-west",
        "",
        "Natural mortality, M",
        0,
        5,
    ),
    (
        "Age-structured model of morwong: depletion",
        "age-structured.ipynb?stock=morwong",
        "",
        "Final depletion",
        0,
        5,
    ),
    (
        "Strategy evaluation of Tier 4: depletion",
        f"mse.{AGES}&strategy=tier4",
        "",
        "Starting depletion",
        0,
        5,
    ),
    (
        "Strategy evaluation of the gradient rule: response",
        f"mse.{AGES}&strategy=gradient",
        "",
        "Response",
        0,
        5,
    ),
    (
        "Strategy evaluation of gemfish, fitted, Tier 4: target",
        "mse.ipynb?stock=gemfish-west&strategy=tier4",
        "",
        "Target biomass",
        0,
        5,
    ),
    (
        "Strategy evaluation of gemfish, fitted, gradient rule: response",
        "mse.ipynb?stock=gemfish-west&strategy=gradient",
        "",
        "Response",
        0,
        5,
    ),
    ("Strategy evaluation of four rules: depletion", f"mse.{AGES}", "", "Starting depletion", 0, 10),
)
"""A title, the page, a tab to open, the slider, its steps back before timing, and the most for the ratio."""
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
EXTENSIONS = (
    *("@jupyter-widgets/jupyterlab-manager", "@voila-dashboards/widgets-manager8"),
    *("anywidget", "bqplot", "bqscales"),
)
BARE_OPTIONS = ["--no-browser", *(f"--VoilaConfiguration.extension_allowlist={name}" for name in EXTENSIONS)]
"""Voila would otherwise load every installed extension for the bare app, not just the widgets' own."""
CHART_IS_SEEN = """() => !document.querySelector("#app-loading")
    && document.querySelector(".bqplot .curve path.line[d]")?.getBoundingClientRect().width > 0"""
# From a key press or a game's turn, to the end of the frame that holds the last change to any chart or text.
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
    if (handle === null) document.querySelector(".sessf-go").click();
    else document.querySelectorAll(".noUi-handle")[handle].dispatchEvent(new KeyboardEvent("keydown", {key}));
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
    (stocks / "Report.sso").write_text(Assessment(years=100, oldest=40, fleets=5).text())
    (stocks / "assessed.toml").write_text('name = "Simulated assessment"\nsynthesis = "Report.sso"')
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


def redraw_times(sliders: list[tuple[Page, int | None]]) -> list[float]:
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
    return float(newest.memory_full_info().uss / 1e6)


def measure(browser: Browser, bare: Server, ours: Server, word: str) -> Iterator[Row]:
    def row(title: str, baseline: float, figure: float, most: float) -> Row:
        return title, baseline, figure, figure / baseline, most, False

    app = f"{ours.url}voila/render/"
    bare_page = load(browser, bare.url)[0]
    for title, address, tab, slider, lead_in, most in (
        slider for slider in SLIDERS if re.search(word, slider[0])
    ):
        page = load(browser, f"{app}{address}")[0]
        if tab:
            page.get_by_role("button", name=tab, exact=True).click()
        time.sleep(2)
        handle = handle_of(page, slider)
        for _ in range(lead_in):
            page.evaluate(REDRAW, [handle, "ArrowLeft"])
        yield row(f"{title} (ms)", *redraw_times([(bare_page, 0), (page, handle)]), most)
        if (title, address) == SLIDERS[0][:2]:
            yield row("Tier 4: the kernel's own memory (MB)", megabytes(bare), megabytes(ours), 1.5)
        page.context.close()
    if re.search(word, title := "Manage this fishery: a turn"):
        page = load(browser, f"{app}manage.ipynb?years={MOVES}")[0]
        yield row(f"{title} (ms)", *redraw_times([(bare_page, 0), (page, None)]), 5)


def main() -> int:
    if not chromium_path():
        sys.exit(NO_CHROMIUM)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_inputs(folder)
        with (
            serving("voila", folder / "bare.ipynb", *BARE_OPTIONS) as bare,
            serving("sessf_widgets", "serve", "--no-browser", "--stocks", folder / "stocks") as ours,
            sync_playwright() as playwright,
        ):
            return report(measure(launch(playwright), bare, ours, " ".join(sys.argv[1:])))


if __name__ == "__main__":
    sys.exit(main())
