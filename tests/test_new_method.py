"""The manual's steps for adding a method, followed in a copy of the project."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from tests.examples import CATCH, table

ROOT = Path(__file__).parents[1]
STEPS = (ROOT / "docs" / "adding-a-method.md").read_text(encoding="utf-8")
RBC = 0.8 * sum(CATCH[-5:]) / 5


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    root = tmp_path_factory.mktemp("project")
    for name in ("sessf_widgets", "notebooks", "templates", "tests", "benchmarks", "docs"):
        shutil.copytree(ROOT / name, root / name)
    shutil.copy(ROOT / "pyproject.toml", root)

    for path, code in re.findall(r'```py title="(.+?)"\n(.*?)```', STEPS, re.S):
        if (file := root / path).exists():
            code = file.read_text(encoding="utf-8").replace("\n)\n\nMETHODS = ", f"\n{code},)\n\nMETHODS = ")
        file.write_text(code, encoding="utf-8")
    notebook = (root / "notebooks" / "gradient.ipynb").read_text(encoding="utf-8")
    notebook = notebook.replace("Gradient rule", "Mean catch").replace(
        "GradientExplorer", "MeanCatchExplorer"
    )
    (root / "notebooks" / "mean-catch.ipynb").write_text(notebook, encoding="utf-8")
    (root / "mine.csv").write_text(table())
    python(root, "-m", "sessf_widgets.generate")
    return root


def python(root, *arguments):
    environment = os.environ | {"PYTHONPATH": str(root)}
    done = subprocess.run(
        [sys.executable, *arguments], cwd=root, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_it_has_a_command_and_a_typed_signature(project):
    record = json.loads(python(project, "-m", "sessf_widgets", "mean-catch", "mine.csv", "--json"))
    assert (record["rbc"], record["standing"]) == (approx(RBC), "sound")
    assert "def mean_catch(" in (project / "sessf_widgets" / "__init__.pyi").read_text(encoding="utf-8")


def test_it_has_a_live_panel_and_a_place_in_the_overview(project):
    script = """
import sessf_widgets as sessf
panel = sessf.MeanCatchExplorer("mine.csv")
panel.share = 0.4
print(panel.result.rbc, sessf.overview("mine.csv").figures["mean-catch"].tonnes)
"""
    assert list(map(float, python(project, "-c", script).split())) == approx([RBC / 2, RBC])


def test_it_leads_the_command_line_and_the_batch_and_later_years_follow_its_rule(project):
    (folder := project / "mine").mkdir()
    (folder / "mine.toml").write_text('series = "../mine.csv"\n[advice]\nmethod = "mean-catch"')
    record = json.loads(python(project, "-m", "sessf_widgets", "advice", "mine/mine.toml", "--json"))
    assert (record["rbc"], record["tac"]) == approx((RBC, 0.85 * RBC))
    assert f"{RBC:.1f}" in python(project, "-m", "sessf_widgets", "stocks", "--stocks", "mine")
    script = """
import sessf_widgets as sessf
result = sessf.mse("mine.csv", strategy="mean-catch", simulations=2, years=2, small_change=0, large_change=1)
print(*(getattr(result.paths["mean-catch"], name)[year, 0] for name, year in (("catch", 0), ("tac", 1))))
"""
    caught, second = map(float, python(project, "-c", script).split())
    assert second == approx(0.85 * 0.8 * (sum(CATCH[-4:]) + caught) / 5)


def test_its_notebook_its_own_test_and_the_contracts_pass(project):
    tests = [
        "tests/test_catalogue.py",
        "tests/test_api.py",
        "tests/test_standing.py",
        "tests/methods/catch_rates",
    ]
    chosen = ["-k", "mean_catch or mean-catch", "notebooks/mean-catch.ipynb", *tests]
    said = python(project, "-m", "pytest", "-q", *chosen)
    assert int(re.search(r"(\d+) passed", said)[1]) >= 14
