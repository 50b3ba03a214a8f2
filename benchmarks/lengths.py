"""The length panel's sliders beside a bare bqplot app under Voila: python -m benchmarks.lengths [WORD]

A word keeps the measures whose titles hold it. It exits with 1 if a target is missed.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from benchmarks.apps import BARE_OPTIONS, REDRAW, handle_of, load, redraw_times, write_inputs
from benchmarks.report import Row, report, shared_data
from tests.servers import NO_CHROMIUM, Server, chromium_path, launch, serving

MOST = 5
SIMULATED, LINF = "simulated-lengths", "Asymptotic length, L∞ (cm)"
SLIDERS = (
    ("L∞", SIMULATED, "", LINF, 0),
    ("M/K", SIMULATED, "", "M/K", 0),
    ("Maturity", SIMULATED, "", "50% maturity at", 0),
    ("Years of samples", SIMULATED, "", "Years of samples", 0),
    ("Selectivity at L∞", SIMULATED, "More of the model", "Selectivity at L∞", 5),
    ("Interval level", SIMULATED, "Intervals", "Interval level", 0),
    ("Target biomass", SIMULATED, "The rule", "Target biomass", 0),
    ("L∞, on the tab What if", SIMULATED, "What if", LINF, 0),
    ("L∞, on the tab By year", SIMULATED, "By year", LINF, 0),
    ("L∞, with 23 years of redfish", "redfish", "", LINF, 0),
)
"""A title, the stock, a tab or fold to open, the slider, and its steps back before timing."""
REDFISH = 'linf = 32\nnatural_mortality = 0.15\ngrowth_k = 0.15\nmaturity_by = "length"\nmaturity_50 = 19'
"""Round values that suit its lengths, and no published life history."""


def measure(browser: Browser, bare: Server, ours: Server, word: str) -> Iterator[Row]:
    bare_page = load(browser, bare.url)[0]
    for title, stock, button, slider, lead_in in (one for one in SLIDERS if word in one[0]):
        page = load(browser, f"{ours.url}voila/render/lengths.ipynb?stock={stock}")[0]
        if button:
            page.get_by_role("button", name=button).first.click()
        time.sleep(2)
        handle = handle_of(page, slider)
        for _ in range(lead_in):
            page.evaluate(REDRAW, [handle, "ArrowLeft"])
        baseline, figure = redraw_times([(bare_page, 0), (page, handle)])
        yield f"{title} (ms)", baseline, figure, figure / baseline, MOST, False
        page.context.close()


def main() -> int:
    if not chromium_path():
        sys.exit(NO_CHROMIUM)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        write_inputs(folder := Path(name))
        stocks = folder / "stocks"
        shutil.copy(shared_data("lengths/redfish-lengths.csv"), stocks)
        (stocks / "redfish.toml").write_text(f'series = "redfish-lengths.csv"\n[life-history]\n{REDFISH}')
        with (
            serving("sessf_widgets", "serve", "--no-browser", "--stocks", stocks) as ours,
            serving("voila", folder / "bare.ipynb", *BARE_OPTIONS) as bare,
        ):
            return report(measure(launch(playwright), bare, ours, " ".join(sys.argv[1:])))


if __name__ == "__main__":
    sys.exit(main())
