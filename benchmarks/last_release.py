"""Pages and sliders beside the last release's, in turns: python -m benchmarks.last_release [WORD]

A word or pattern keeps the measures whose titles hold it. None should be slower, but noise blurs a few per
cent, so there is no target to fail.
"""

import re
import shutil
import sys
import time
from collections.abc import Iterator
from functools import partial
from statistics import median

from playwright.sync_api import Browser, sync_playwright

from benchmarks.apps import REDRAW, SLIDERS, handle_of, load, load_times, redraw_times, write_inputs
from benchmarks.report import Row, report
from benchmarks.visits import OPENING, OTHERS, ROOT, TIER4, WORKSPACE, compiled, is_idle, release, row
from tests.servers import launch, serving, wait_until

RELEASE = "2e2394d"
IN_A_WORKSPACE = (
    (
        "Workspace: reference years",
        "workspace.ipynb?stock=mirror-dory-east",
        "",
        "Reference years, last",
        0,
        0,
    ),
    (
        "Workspace: likewise, with a stated M",
        "workspace.ipynb?stock=gemfish-west&natural_mortality=0.2",
        "",
        "Reference years, last",
        0,
        0,
    ),
)


def pages(browser: Browser, servers: list[str], word: str) -> Iterator[Row]:
    for title, address in (("Page: the workspace (s)", WORKSPACE), ("Page: Tier 4 (s)", TIER4)):
        if re.search(word, title):
            before, after = load_times(browser, [server + address for server in servers])
            yield row(title, before, after, None)
    if not re.search(word, "Opening"):
        return
    times: dict[tuple[str, str], list[float]] = {
        (title, server): [] for server in servers for title in OTHERS
    }
    for server in servers * 5:
        page = load(browser, f"{server}{WORKSPACE}&at=fmsy")[0]
        for title in OTHERS:
            time.sleep(1)
            times[title, server].append(page.evaluate(OPENING, title)[0])
        page.context.close()
    for title in OTHERS:
        before, after = (median(times[title, server]) for server in servers)
        yield row(f"Opening: {title} (ms)", before, after, None)


def sliders(browser: Browser, servers: list[str], word: str) -> Iterator[Row]:
    for title, address, tab, slider, lead_in, _ in (*IN_A_WORKSPACE, *SLIDERS):
        if not re.search(word, title):
            continue
        both = [load(browser, f"{server}voila/render/{address}")[0] for server in servers]
        for page in both if tab else ():
            page.get_by_role("button", name=tab, exact=True).click()
        time.sleep(3)
        handles = [(page, handle_of(page, slider)) for page in both]
        for page, handle in handles * lead_in:
            page.evaluate(REDRAW, [handle, "ArrowLeft"])
        before, after = redraw_times(handles)
        yield row(f"{title} (ms)", before, after, None)
        for page in both:
            page.context.close()


def main(word: str) -> int:
    with release(RELEASE) as folder:
        write_inputs(folder)
        for file in (folder / "sessf_widgets").rglob(
            "*.toml"
        ):  # both versions read the release's stock files
            shutil.copy(file, folder / "stocks")
        command = ("sessf_widgets", "serve", "--no-browser", "--stocks", folder / "stocks")
        with (
            serving(*command, env=compiled(folder), cwd=folder) as then,
            serving(*command, env=compiled(ROOT)) as now,
            sync_playwright() as playwright,
        ):
            for server in (then, now):
                wait_until(partial(is_idle, server), 300)
            browser, servers = launch(playwright), [then.url, now.url]
            return report(found for part in (pages, sliders) for found in part(browser, servers, word))


if __name__ == "__main__":
    sys.exit(main(" ".join(sys.argv[1:])))
