"""What the benchmarks share."""

import os
import platform
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

MORWONG = {"natural_mortality": 0.15, "omega": 0.92, "final_biomass": 10551}
"""Zhou et al. (2013) Table 6-23."""


def shared_data(name: str) -> Path:
    path = Path(__file__).parents[2] / "shared" / "data" / name
    if not path.is_file():
        sys.exit(f"This benchmark needs {name}, which cannot be bundled, in ../shared/data.")
    return path


def machine() -> str:
    system = f"{platform.system()} {platform.machine()}"
    return f"{os.cpu_count()} cores, {system}, Python {platform.python_version()}\n"


def seconds(*jobs: Callable[[], object], repeats: int = 15) -> list[float]:
    """Each job's median time. They take turns after a warm-up, so that a busy moment falls on all."""
    times: list[list[float]] = [[] for _ in jobs]
    for _ in range(repeats + 1):
        for job, taken in zip(jobs, times, strict=True):
            started = time.perf_counter()
            job()
            taken.append(time.perf_counter() - started)
    return [median(taken[1:]) for taken in times]
