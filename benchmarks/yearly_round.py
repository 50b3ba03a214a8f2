"""A rerun beside a whole run, and how often real indices stay in their expected range.

python -m benchmarks.yearly_round [rerun|index]
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.report import Row, report, shared_data
from sessf_widgets import catalogue
from sessf_widgets.methods.advice.breakout import index_check
from sessf_widgets.methods.advice.settings import AdviceSettings
from sessf_widgets.stocks.annual import Annual
from sessf_widgets.stocks.files import BUNDLED

PUBLISHED = ("deepwater-shark-west", "gemfish-west", "mirror-dory-east", "mirror-dory-west")


def rerun() -> Iterator[Row]:
    """Five copies of each published stock. One then has its last catch changed, three times over."""
    for app in catalogue.APPS:
        app.prepare()
    with tempfile.TemporaryDirectory() as name:
        (stocks := Path(name, "stocks")).mkdir()
        for number, key in enumerate(PUBLISHED * 5):
            text = (
                (BUNDLED / f"{key}.toml").read_text(encoding="utf-8").replace(f"{key}.csv", f"{number}.csv")
            )
            (stocks / f"{number}.toml").write_text(
                text.replace('name = "', f'name = "{number} '), encoding="utf-8"
            )
            (stocks / f"{number}.csv").write_bytes((BUNDLED / f"{key}.csv").read_bytes())
        command = [sys.executable, "-m", "sessf_widgets", "run", f"--stocks={stocks}", f"--out={name}/out"]

        def timed() -> float:
            started = time.perf_counter()
            subprocess.run(
                command, env=os.environ | {"SESSF_CACHE_DIR": name}, check=True, capture_output=True
            )
            return time.perf_counter() - started

        whole, unchanged = timed(), timed()
        table, reruns = (stocks / "1.csv").read_text(), []
        for total in ("85.541", "95.541", "105.541"):
            (stocks / "1.csv").write_text(table.replace("75.541", total))
            reruns.append(timed())
        one = float(np.median(reruns))
    yield "One of twenty stocks changed, beside a whole run (s)", whole, one, one / whole, 0.15, False
    yield "None changed (s)", whole, unchanged, unchanged / whole, None, False


def index() -> Iterator[Row]:
    """Every year of each real index is taken in turn as that of the last assessment."""
    series = pd.read_csv(shared_data("real-indices/series.csv")).dropna(subset="CPUE")
    indices = [Annual.known(rows.Year, rows.CPUE) for _, rows in series.groupby("Stock")]
    for ahead in (1, 3, 5):
        checks = (index_check(one, year, AdviceSettings()) for one in indices for year in one.years)
        held = [
            one.data_to + ahead not in one.years_outside
            for one in checks
            if one and one.data_to + ahead in one.years
        ]
        share = 100 * float(np.mean(held))
        yield (
            f"{ahead} years on: {len(held)} values within their 90% range (%)",
            90,
            share,
            share / 90,
            None,
            True,
        )


if __name__ == "__main__":
    parts = (part for part in (index, rerun) if "".join(sys.argv[1:]) in part.__name__)
    sys.exit(report(found for part in parts for found in part()))
