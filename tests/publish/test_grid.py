import json

import pandas as pd
import pytest
from pytest import approx

from sessf_widgets import InputError, mse
from sessf_widgets.cli import main
from sessf_widgets.publish.grid import read_grid
from sessf_widgets.simulation import evaluation

GRID = 'name,start_depletion,strategy\n=Low,0.25,tier4 | gradient\nHigh,0.6,"tier4, no-catch"\n'


@pytest.fixture
def run(tmp_path):
    def run(text=GRID, *more):
        (tmp_path / "grid.csv").write_text(text)
        flags = ["--species", "flathead", "--simulations", "20", "--grid", str(tmp_path / "grid.csv")]
        return main(["mse", *flags, *more])

    return run


def test_a_grid_gives_a_row_for_each_scenario_and_strategy(run, tmp_path):
    assert run() == 0
    table = pd.read_csv(tmp_path / "grid-results" / "summary.csv")
    assert table.scenario.tolist() == [1, 2, 3, 3] and table.name[0] == "'=Low"
    alone = mse(species="flathead", simulations=20, start_depletion=0.25, strategy="gradient")
    assert table.mean_catch[1] == approx(alone.strategies["gradient"].mean_catch)
    assert json.loads((tmp_path / "grid-results" / table.file[1]).read_text()) == alone.to_dict()


def test_an_interrupted_grid_resumes_and_a_changed_setting_reruns(run, monkeypatch, tmp_path):
    real, started = evaluation.compute, []

    def counting(stock, settings, **how):
        started.append(settings.strategy)
        if len(started) == 3:
            raise KeyboardInterrupt
        return real(stock, settings, **how)

    monkeypatch.setattr(evaluation, "compute", counting)
    assert (run(), run()) == (130, 0)
    assert started[3:] == [("tier4", "no-catch")]
    next((tmp_path / "grid-results" / "scenarios").iterdir()).write_text("{")
    assert (run(), len(started)) == (0, 5)
    assert (run(GRID, "--seed", "2"), len(started)) == (0, 8)


def test_a_bad_row_is_refused_before_any_work_and_an_impossible_one_fails_alone(run, tmp_path, capsys):
    assert (
        run(GRID.replace("0.6", "60")) == 2 and "grid.csv: row 3: start_depletion" in capsys.readouterr().err
    )
    assert not (tmp_path / "grid-results").exists()
    assert run("species,start_depletion\nwhiting,0.1|0.5") == 1
    assert pd.read_csv(tmp_path / "grid-results" / "summary.csv").status.tolist() == ["failed", *["ok"] * 3]


@pytest.mark.parametrize(
    "text",
    [
        "start_depletion\n0.25\n0.6",
        "start_depletion\n0.25 | 0.6",
        "Our grid;\n\nStart depletion;Years\n0,25;\n0,6;\n;",
        "--start-depletion\tyears\n0,25|0,6\t",
    ],
)
def test_a_messy_grid_reads_as_a_clean_one(text):
    assert [values for _, values in read_grid(text)] == [
        {"start_depletion": "0.25"},
        {"start_depletion": "0.6"},
    ]


def test_a_misspelt_column_and_a_huge_grid_are_refused():
    with pytest.raises(InputError, match="Did you mean 'sigma_r'"):
        read_grid("years,sigmar\n5,1")
    many = "|".join(map(str, range(200)))
    with pytest.raises(InputError, match="over 10,000 scenarios"):
        read_grid(f"years,seed,simulations\n{many},{many},{many}")


def test_a_column_of_notes_and_a_markdown_fence_are_passed_over():
    text = "```\nname,Notes,start_depletion\nLow,as last year,0.25\n```\n"
    assert [values for _, values in read_grid(text)] == [{"name": "Low", "start_depletion": "0.25"}]
