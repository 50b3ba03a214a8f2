"""Installed away from the checkout, with only what it declares: from a wheel, and from a git URL."""

import csv
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder
from pytest import approx

from tests.browser.actions import expect_dory_advice
from tests.examples import ROWS, table
from tests.servers import serving

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(
    not os.environ.get("CI"), reason="It downloads every dependency. Set CI=1 to run it."
)


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, symlinks=os.name != "nt")
    return folder / ("Scripts" if os.name == "nt" else "bin") / "python"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_it_serves_and_runs(source, python, page, tmp_path):
    pip = [sys.executable, "-m", "pip", "--python", python, "--quiet"]
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    subprocess.run([*pip, "uninstall", "--yes", "sessf-widgets"], check=True)
    subprocess.run(
        [*pip, "install", "--no-compile", wheel if source == "wheel" else f"git+{ROOT.as_uri()}"], check=True
    )

    def sessf(*arguments):
        subprocess.run([python.with_name("sessf"), *arguments], cwd=tmp_path, check=True)

    sessf("new", "work")
    (tmp_path / "mine.csv").write_text(table(rows=ROWS[:4]))  # too few years for the biomass models
    (tmp_path / "mine.toml").write_text(
        'series = "mine.csv"\n[tier4]\nreference_years = [2000, 2003]\nrecent_years = 1'
    )
    sessf("run", "--stocks", ".")
    (row,) = csv.DictReader(
        (tmp_path / "reports" / "summary.csv").read_text(encoding="utf-8-sig").splitlines()
    )
    assert float(row["rbc"]) == approx(1200 * (2.5 - 1) / (2.4 - 1))
    if source == "wheel":
        sessf("sra", "simulated-stock")  # which compiles a kernel
    with serving(
        "sessf_widgets", "serve", "--no-browser", "--stocks", "work/stocks", python=python, cwd=tmp_path
    ) as server:
        page.goto(f"{server.url}voila/render/tier4.ipynb")
        expect_dory_advice(page, 1986, 1995)
