"""What a visitor or a batch waits for: python -m benchmarks.visits [WORD]

A word keeps one part: pages, twenty or batch. It exits with 1 if a target is missed.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from urllib.request import urlopen

import nbformat
import psutil
from playwright.sync_api import sync_playwright

from benchmarks.apps import BARE, BARE_OPTIONS, load, load_times
from benchmarks.report import Row, report
from tests.servers import Server, launch, serving, wait_until

RELEASE, VISITORS, ROUNDS = "10b08a9", 20, 3
WORKSPACE, TIER4 = (f"voila/render/{name}.ipynb?stock=mirror-dory-east" for name in ("workspace", "tier4"))
ROOT = Path(__file__).parents[1]
OTHERS = (
    *("Gradient rule", "Production model", "Stock reduction", "Age-structured model"),
    *("State-space model", "Dynamic Tier 4", "Stock overview", "What if"),
)
"""Methods, and then the step that opens at a strategy evaluation."""
# From choosing one to the end of the frame with a chart that was not there before, and to its final answer.
OPENING = """(title) => new Promise((resolve, reject) => {
    const all = (query) => [...document.querySelectorAll(query)];
    const words = (one) => one?.textContent.replaceAll("\\u00a0", " ").trim();
    const named = (query) => all(query).find((one) => words(one) === title);
    const old = new Set(all(".sessf-figure")), start = performance.now(), times = [];
    const option = named(".sessf-methods option");
    if (option) {
        option.selected = true;
        option.parentElement.dispatchEvent(new Event("change", { bubbles: true }));
    } else named(".sessf-steps button").click();
    const look = () => {
        const isNew = all(".sessf-figure:has(.curve path.line[d])").some((one) => !old.has(one));
        const isFinal = !all(".sessf-busy").length && !/provisional/.test(words(all(".sessf-headline")[0]));
        if (isNew && (!times.length || isFinal)) times.push(performance.now() - start);
        if (isNew && isFinal) resolve([times[0], times.at(-1)]);
        else if (performance.now() - start > 30_000) reject(Error(`${title} did not open`));
        else requestAnimationFrame(() => setTimeout(look));
    };
    look();
})"""


def row(title: str, baseline: float, ours: float, most: float | None) -> Row:
    return title, baseline, ours, ours / baseline, most, False


def family(server: Server) -> list[psutil.Process]:
    return [parent := psutil.Process(server.process.pid), *parent.children(recursive=True)]


def is_idle(server: Server) -> bool:
    before = sum(sum(one.cpu_times()[:2]) for one in family(server))
    time.sleep(1)
    return abs(sum(sum(one.cpu_times()[:2]) for one in family(server)) - before) < 0.05


@contextmanager
def servers() -> Iterator[tuple[Server, Server]]:
    """The bare one and ours, once ours has finished warming up."""
    with tempfile.TemporaryDirectory() as folder:
        bare = Path(folder, "bare.ipynb")
        nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BARE)]), bare)
        with (
            serving("voila", bare, *BARE_OPTIONS) as plain,
            serving("sessf_widgets", "serve", "--no-browser", "--max-apps", ROUNDS * VISITORS) as ours,
        ):
            wait_until(lambda: is_idle(ours), 300)
            yield plain, ours


def pages() -> Iterator[Row]:
    with servers() as (bare, ours), sync_playwright() as playwright:
        browser = launch(playwright)
        plain, workspace, alone = load_times(browser, [bare.url, ours.url + WORKSPACE, ours.url + TIER4])
        yield row("The workspace: page to first chart (s)", plain, workspace, 0.5)
        yield row("Tier 4 at its own address (s)", plain, alone, 0.5)
        times: dict[str, list[list[float]]] = {title: [] for title in OTHERS}
        for _ in range(5):
            page = load(browser, f"{ours.url}{WORKSPACE}&at=fmsy")[0]
            for title, taken in times.items():
                time.sleep(1)
                taken.append(page.evaluate(OPENING, title))
            page.context.close()
        for title, taken in times.items():
            first, final = map(median, zip(*taken, strict=True))
            yield row(f"Opening another method: {title} (ms)", 1e3 * plain, first, 0.15)
            if final > first:
                yield row("That was provisional. To its final answer (ms)", 1e3 * plain, final, None)


def served(url: str) -> float:
    """The seconds to the end of the page, by when its notebook has run."""
    started = time.perf_counter()
    with urlopen(url) as reply:
        assert b"model_id" in (page := reply.read()) or b"<div data-widget=" in page
    return time.perf_counter() - started


def megabytes(server: Server) -> float:
    """With the memory that its processes share counted once."""
    return float(sum(one.memory_full_info().pss for one in family(server)) / 1e6)


def twenty() -> Iterator[Row]:
    with servers() as (bare, ours), ThreadPoolExecutor(VISITORS) as pool:
        idle, alone, slowest, sizes = megabytes(ours), [], [], []
        served(bare.url)
        for _ in range(ROUNDS):  # in turns, so that a busy moment falls on both
            alone += [served(bare.url) for _ in range(3)]
            slowest.append(max(pool.map(served, [ours.url + WORKSPACE] * VISITORS)))
            sizes.append(megabytes(ours))
        title = "Twenty at once, to the last page, beside one bare one at its server (s)"
        yield row(title, median(alone), median(slowest), 3)
        yield row("Their memory and the server's, beside 2.1 GB (MB)", 2100, full := sizes[0], 1)
        yield row("An idle server, and each visitor (MB)", idle, (full - idle) / VISITORS, None)


def compiled(root: Path) -> dict[str, str]:
    """The environment that runs the version in that folder, once its kernels are compiled."""
    env = os.environ | {"PYTHONPATH": str(root)}
    compiling = "from sessf_widgets.catalogue import APPS; [app.prepare() for app in APPS]"
    subprocess.run([sys.executable, "-P", "-c", compiling], env=env, check=True, capture_output=True)
    return env


@contextmanager
def release(commit: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit], capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        yield Path(folder)


def batch() -> Iterator[Row]:
    """Each version runs its own notebooks on the release's stocks."""
    with release(RELEASE) as folder:
        stocks, taken = next(folder.rglob("gemfish-west.toml")).parent, []
        for root in (folder, ROOT):
            env, out = compiled(root), folder / f"out-{len(taken)}"
            command = [
                sys.executable,
                "-P",
                "-m",
                "sessf_widgets",
                "run",
                f"--stocks={stocks}",
                f"--out={out}",
            ]
            started = time.perf_counter()
            subprocess.run(command, env=env, check=True, capture_output=True)
            taken.append((time.perf_counter() - started, len(list(out.rglob("*.ipynb")))))
    (before, then), (after, now) = taken
    yield row(
        f"sessf run of seven stocks: {now} notebooks, beside {RELEASE}'s {then} (s)", before, after, 0.4
    )


if __name__ == "__main__":
    parts = (part for part in (pages, twenty, batch) if "".join(sys.argv[1:]) in part.__name__)
    sys.exit(report(found for part in parts for found in part()))
