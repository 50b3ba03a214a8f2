"""A whole fishery from one file, reruns, and the output folder."""

import json
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from pytest import approx

import sessf_widgets as sessf
from sessf_widgets import InputError
from sessf_widgets.cli import main
from sessf_widgets.publish import batch, summary
from sessf_widgets.publish.output import MANIFEST, output_folder
from sessf_widgets.views.common.pages import NOTEBOOKS
from tests.examples import CATCH, CPUE, RBC, YEARS, dated_file, entry
from tests.sheets import lines_of


def frame(scale):
    return pd.DataFrame({"Year": YEARS, "Catch": [scale * catch for catch in CATCH], "CPUE": CPUE})


def write_fishery(path, **scales):
    if path.suffix == ".csv":
        pd.concat(frame(scale).assign(Stock=name) for name, scale in scales.items()).to_csv(path, index=False)
        return path
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Notes": ["Data are provisional"]}).to_excel(book, sheet_name="Read me", index=False)
        for name, scale in scales.items():
            frame(scale).to_excel(book, sheet_name=name, index=False)
    return path


@pytest.fixture
def ran(monkeypatch, only_notebook):
    """The stocks whose Tier 4 notebooks a batch has executed since this was last cleared."""
    only_notebook("tier4")
    keys, attempt = [], batch.attempt
    monkeypatch.setattr(batch, "attempt", lambda task: keys.append(task.key) or attempt(task))
    return keys


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


@pytest.mark.parametrize("name", ["fishery.xlsx", "fishery.csv"])
def test_one_file_of_stocks_is_run_served_and_turned_into_stock_files(tmp_path, ran, name):
    path = write_fishery(tmp_path / name, Ling=1, Dory=2)
    alone = sessf.tier4(frame(1)).rbc
    rows = batch.run(path, tmp_path / "out", 1)
    assert {row.key: row.records["tier4"]["rbc"] for row in rows} == approx(
        {"ling": alone, "dory": 2 * alone}
    )
    assert sessf.StockWorkspace("dory", folder=path).panel.result.rbc == approx(2 * alone)
    assert main(["new", str(tmp_path / "work"), "--stocks", str(path)]) == 0
    made = summary.survey(tmp_path / "work" / "stocks")
    assert {row.name: row.advice.rbc for row in made} == approx({"Ling": alone, "Dory": 2 * alone})

    ran.clear()
    write_fishery(path, Ling=1, Dory=3)
    assert [row.advice.rbc for row in batch.run(path, tmp_path / "out", 1)] == approx([alone, 3 * alone])
    assert ran == ["dory"]


def test_a_sheet_that_cannot_be_read_fails_and_is_not_left_out(tmp_path):
    path = write_fishery(tmp_path / "fishery.xlsx", Ling=1, Dory=2)
    with pd.ExcelWriter(path, mode="a") as book:
        frame(1).set_axis(["a", "b", "c"], axis=1).to_excel(book, sheet_name="Perch", index=False)
    assert {row.name: bool(row.problems) for row in summary.survey(path)} == {
        "Ling": False,
        "Dory": False,
        "Perch": True,
    }


def test_thirteen_real_stocks_with_catch_alone_each_get_an_illustration(shared_data):
    rows = summary.survey(shared_data / "catch" / "sessf-13-stocks.csv")
    assert [(row.problems, row.advice.standing) for row in rows] == [([], "illustrative")] * 13


@pytest.fixture
def fishery(tmp_path, ran):
    """Two stocks that share a quota, which have been run once."""
    (stocks := tmp_path / "stocks").mkdir()
    for name in ("east", "west"):
        text = dated_file('season = 2009\nquota = "=Both"', entry(2008, rbc=500, tac=600))
        (stocks / f"{name}.toml").write_text(text.replace("Ling", name.title()))
    batch.run(stocks, tmp_path / "out", 1)
    ran.clear()
    return stocks, tmp_path / "out"


def halve(path):
    path.write_text(path.read_text().replace("[tier4]", "[tier4]\ncatch_target_from = 'recent'"))


def test_a_rerun_does_only_what_changed_and_gives_what_a_whole_run_would(fishery, ran, tmp_path, monkeypatch):
    stocks, out = fishery
    assert pd.read_csv(out / "quotas.csv").iloc[0, :3].tolist() == ["'=Both", approx(2 * RBC), approx(900)]
    monkeypatch.setattr(batch, "today", lambda: "a later day")
    kept = contents(out / "east")
    halve(stocks / "west.toml")
    batch.run(stocks, out, 1)
    assert ran == ["west"] and contents(out / "east") == kept
    batch.run(stocks, tmp_path / "whole", 1)
    for name in ("summary.csv", "quotas.csv", "index.html"):
        assert (out / name).read_bytes() == (tmp_path / "whole" / name).read_bytes()
    reports = (lines_of((folder / "assessment.docx").read_bytes()) for folder in (out, tmp_path / "whole"))
    assert len({tuple(line for line in lines if not line.startswith("Made")) for lines in reports}) == 1


def test_a_changed_notebook_version_or_output_is_run_again(fishery, ran, tmp_path, monkeypatch):
    stocks, out = fishery
    notebook = nbformat.read(NOTEBOOKS / "gradient.ipynb", 4)
    notebook.cells[0].source = "Ours"
    nbformat.write(notebook, tmp_path / "gradient.ipynb")
    (out / "east" / "advice.docx").unlink()
    batch.run(stocks, out, 1, own=tmp_path)
    assert ran == [] and (out / "east" / "advice.docx").exists()  # Tier 4's notebook was still good
    (tmp_path / "tier4.ipynb").write_text(
        (NOTEBOOKS / "tier4.ipynb").read_text(encoding="utf-8") + "\n", encoding="utf-8"
    )
    batch.run(stocks, out, 1, own=tmp_path)
    monkeypatch.setattr("sessf_widgets.publish.memory._software", lambda: "a later version")
    batch.run(stocks, out, 1, own=tmp_path)
    assert sorted(ran) == ["east", "east", "west", "west"]


@pytest.mark.parametrize("has_list", [True, False])
def test_a_removed_stocks_files_go_but_none_of_the_users(fishery, has_list):
    stocks, out = fishery
    (stocks / "west.toml").unlink()
    (out / "west" / "minutes.txt").write_text("mine")
    if not has_list:  # as an older version left it
        (out / MANIFEST).unlink()
    batch.run(stocks, out, 1)
    assert contents(out / "west") == {"minutes.txt": b"mine"}


def test_a_report_that_the_user_edited_is_set_aside(fishery):
    stocks, out = fishery
    (out / "assessment.docx").write_text("a day's work")
    batch.run(stocks, out, 1)
    assert [path.read_text() for path in out.glob("your-edits/*/assessment.docx")] == ["a day's work"]


@pytest.mark.parametrize(("action", "name"), [("write_bytes", "summary.csv"), ("replace", "quotas.csv")])
def test_a_full_disk_or_an_open_file_leaves_the_last_run_whole(fishery, monkeypatch, action, name):
    stocks, out = fishery
    before, act = contents(out), getattr(Path, action)

    def failing(path, *arguments):
        if path.name == name:
            raise OSError(28, "No space left on device")
        return act(path, *arguments)

    halve(stocks / "west.toml")
    monkeypatch.setattr(Path, action, failing)
    with pytest.raises(InputError, match=f"{name} cannot be written: No space.*unchanged"):
        batch.run(stocks, out, 1)
    assert contents(out) | {MANIFEST: b""} == before | {MANIFEST: b""}


def test_a_second_run_is_told_that_the_folder_is_in_use(tmp_path):
    with output_folder(tmp_path), pytest.raises(InputError, match="in use by another run"):
        batch.run(None, tmp_path, 1)


def test_the_list_of_files_can_remove_nothing_outside_the_folder(tmp_path):
    (out := tmp_path / "out").mkdir()
    (mine := tmp_path / "mine.txt").write_text("")
    empty = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"
    (out / MANIFEST).write_text(json.dumps({"../mine.txt": [empty], str(mine): [empty]}))
    with output_folder(out) as output:
        output.finish([])
    assert mine.exists()
