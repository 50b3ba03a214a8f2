"""Whether a server lasts all day: python -m benchmarks.lasting [WORD [PAGES]]

A word keeps one part: front or pages. It exits with 1 if a target is missed.
"""

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice
from pathlib import Path
from urllib.request import urlopen

import psutil

from benchmarks.report import Row, report
from benchmarks.visits import family, is_idle, row
from sessf_widgets.stocks.files import BUNDLED
from tests.servers import WAYS_TO_LEAVE, Server, serving, wait_until

STOCKS, VISITORS, AT_ONCE = 40, 10, 4
PAGES = int(sys.argv[2]) if sys.argv[2:] else 500


def processor_seconds(server: Server, visits: int) -> float:
    """The server's own, for each visit to the front page."""
    process = psutil.Process(server.process.pid)
    before = sum(process.cpu_times()[:2])
    for _ in range(visits):
        with urlopen(server.url) as reply:
            assert b"221.4 t" in reply.read()
    return float(sum(process.cpu_times()[:2]) - before) / visits


def front() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(BUNDLED / "gemfish-west.csv", folder)
        shutil.copy(BUNDLED / "gemfish-west.toml", folder)
        with serving("sessf_widgets", "serve", "--no-browser", "--stocks", folder) as server:
            processor_seconds(server, 1)  # so that no import is counted
            text = (BUNDLED / "gemfish-west.toml").read_text(encoding="utf-8")
            Path(folder, "gemfish-west.toml").unlink()
            for number in range(STOCKS):
                stock = text.replace("Gemfish West", f"Gemfish {number}")
                Path(folder, f"{number}.toml").write_text(stock, encoding="utf-8")
            first, later = processor_seconds(server, 1), processor_seconds(server, VISITORS)
    yield row(
        f"The front page of {STOCKS} unchanged stocks, beside the first (ms)", 1e3 * first, 1e3 * later, 0.1
    )


def held_after(server: Server, pages: int) -> dict[str, float]:
    with ThreadPoolExecutor(AT_ONCE) as pool:
        list(pool.map(server.come_and_go, islice(cycle(WAYS_TO_LEAVE), pages)))
    wait_until(lambda: not server.kernels() and is_idle(server))
    time.sleep(1)
    return {
        "Open files": server.open_files(),
        "Processes": len(family(server)),
        "Resident memory (MB)": sum(one.memory_info().rss for one in family(server)) / 1e6,
    }


def pages() -> Iterator[Row]:
    with serving("sessf_widgets", "serve", "--no-browser") as server:
        wait_until(lambda: is_idle(server), 300)
        early, late = held_after(server, 10), held_after(server, PAGES - 10)
        assert "Traceback" not in (log := server.log.read_text()), log
    for name, before in early.items():
        yield row(f"{name} after {PAGES} pages, beside that after ten", before, late[name], 1.05)


if __name__ == "__main__":
    parts = (part for part in (front, pages) if "".join(sys.argv[1:2]) in part.__name__)
    sys.exit(report(found for part in parts for found in part()))
