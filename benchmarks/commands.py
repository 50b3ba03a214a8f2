"""Slow work beside commit 2e2394d, in turns: python -m benchmarks.commands [WORD]

A word keeps one part: overview, compiling, strategy or opening. It exits with 1 if a target is missed.
Processor time is given too, since other work spoils the elapsed time of a command that uses both cores.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from benchmarks.apps import load, load_times
from benchmarks.last_release import RELEASE
from benchmarks.report import Row, report
from benchmarks.visits import OPENING, ROOT, WORKSPACE, compiled, is_idle, release, row, servers
from sessf_widgets.stocks.annual import Floats
from tests.servers import launch, serving, wait_until

OVERVIEW = ("-m", "sessf_widgets", "overview", "mirror-dory-east")
STRATEGY = """
import sys, time, sessf_widgets as sessf
preset = {"species": "flathead-2013", "start_depletion": 0.3}
stock, settings = (sys.argv[1], {}) if sys.argv[1:] else (None, preset)
sessf.mse(stock, strategy="state-space", simulations=2, years=2, **settings)
started = time.process_time()
sessf.mse(stock, strategy="state-space", simulations=40, **settings)
print(time.process_time() - started)
"""


def python(root: Path, *arguments: str, **variables: str) -> str:
    """What the version in that folder prints."""
    env = os.environ | {"PYTHONPATH": str(root), **variables}
    command = [sys.executable, "-P", *arguments]
    return subprocess.run(command, env=env, check=True, capture_output=True, text=True).stdout


def overview_seconds(root: Path, **variables: str) -> Floats:
    """Elapsed time and processor time."""
    started, used = time.perf_counter(), sum(os.times()[2:4])
    python(root, *OVERVIEW, **variables)
    return np.array([time.perf_counter() - started, sum(os.times()[2:4]) - used])


def overview(old: Path) -> Iterator[Row]:
    turns = [[overview_seconds(root) for root in (old, ROOT)] for _ in range(8)]
    before, after = np.median(turns[1:], axis=0)  # the first fills the caches
    yield row("sessf overview (s)", before[0], after[0], 0.5)
    yield row("Its processor time (s)", before[1], after[1], None)


def compiling(old: Path) -> Iterator[Row]:
    taken = []
    for root in (old, ROOT):
        with tempfile.TemporaryDirectory() as cache:
            first, second = (overview_seconds(root, NUMBA_CACHE_DIR=cache) for _ in range(2))
        taken.append(first - second)
    before, after = taken
    yield row("What compiling adds to the first overview (s)", before[0], after[0], 0.5)
    yield row("Its processor time (s)", before[1], after[1], None)


def strategy(old: Path) -> Iterator[Row]:
    for title, stock in (("flathead-2013", ()), ("a fit to gemfish", ("gemfish-west",))):
        turns = [[float(python(root, "-c", STRATEGY, *stock)) for root in (old, ROOT)] for _ in range(3)]
        before, after = np.median(turns, axis=0)
        yield row(f"The state-space strategy: 40 runs of {title} (CPU s)", before, after, 0.2)


def opening(old: Path) -> Iterator[Row]:
    """Strategy evaluation is the first thing chosen on a new page, so nothing has been fitted."""
    with (
        serving("sessf_widgets", "serve", "--no-browser", env=compiled(old), cwd=old) as then,
        servers() as (bare, now),
        sync_playwright() as playwright,
    ):
        wait_until(lambda: is_idle(then), 300)
        browser, times = launch(playwright), []
        (plain,) = load_times(browser, [bare.url])
        for server in (then, now) * 5:
            page = load(browser, f"{server.url}{WORKSPACE}&at=fmsy")[0]
            time.sleep(1)
            times.append(page.evaluate(OPENING, "What if"))
            page.context.close()
    (before, _), (first, final) = np.median(np.reshape(times, (-1, 2, 2)), axis=0)
    yield row("Opening strategy evaluation, beside a bare page (ms)", 1e3 * plain, first, 0.15)
    yield row(f"The same, beside {RELEASE} (ms)", before, first, None)
    yield row(f"To its final answer, beside {RELEASE} (ms)", before, final, None)


if __name__ == "__main__":
    parts = [
        part for part in (overview, compiling, strategy, opening) if "".join(sys.argv[1:]) in part.__name__
    ]
    with release(RELEASE) as folder:
        status = report(line for part in parts for line in part(folder))
    sys.exit(status)
