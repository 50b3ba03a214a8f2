import papermill
import pytest

from sessf_widgets.cli import main
from sessf_widgets.publish import batch
from sessf_widgets.publish.folder import MARK, own_part
from tests.own_notebooks import write_catches, write_notebook


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "my work"
    assert main(["new", str(folder)]) == 0
    monkeypatch.chdir(folder)
    return folder


def test_a_new_folder_runs_its_own_stocks_and_its_notebooks_edited_or_new(folder, capsys, only_notebook):
    assert (folder / "tutorial.ipynb").is_file()
    notebooks = folder / "notebooks"
    edited = (notebooks / "tier4.ipynb").read_bytes().replace(b"# Any setting", b"previous_rbc = 50  # Any")
    (notebooks / "tier4.ipynb").write_bytes(edited.replace(b"The Tier 4 rule advises", b"Our group advises"))
    write_catches(notebooks)
    (notebooks / "units.py").rename(folder / "units.py")
    write_notebook(notebooks / "ages.ipynb", "", "import sessf_widgets; sessf_widgets.catch_curve(stock)")
    write_notebook(notebooks / "workshop" / "01-mine.ipynb", "", "1 / 0")
    only_notebook("tier4", "my catches", "ages", "workshop/01-mine")

    assert main(["run"]) == 0
    said = " ".join(capsys.readouterr().out.split())
    assert "137.8 75.0" in said and "The ages notebook was left out" in said and "Gemfish" not in said
    page = (folder / "reports" / "mirror-dory-east" / "report.html").read_text(encoding="utf-8")
    for shown in ("Our group advises", "<h2>Catch history</h2>", "<strong>mean</strong>", "<math", "41.5"):
        assert shown in page
    assert "Mirror Dory East in tonnes" in page and "Its square is 9" in page
    assert page.count('src="data:image/png') == 2


def test_a_new_notebook_runs_again_only_when_it_or_its_module_changes(folder, only_notebook, monkeypatch):
    def run():
        (row,) = batch.run(folder / "stocks", folder / "out", 1, own=folder / "notebooks")
        return row, (folder / "out" / "mirror-dory-east" / "report.html").read_text(encoding="utf-8")

    only_notebook("mine", "fixed")
    monkeypatch.setattr(batch, "_documents", lambda *_: (None, None))  # they are slow, and tested elsewhere
    for name in ("_write_document", "_write_fishery"):
        monkeypatch.setattr(batch, name, lambda *_: None)
    code = "import units; print(units.WORD, file=open('runs', 'a'))"
    write_notebook(folder / "notebooks" / "mine.ipynb", "# Mine", code)
    (folder / "units.py").write_text("WORD = 'one'")
    assert "may not be about Mirror Dory East" in run()[1]
    write_notebook(folder / "notebooks" / "fixed.ipynb", "", "stock = 'gemfish-west'", "print(7 * 11 * 13)")
    row, page = run()
    assert "names a stock of its own" in row.problems[0] and ">1001" not in page
    (folder / "notebooks" / "fixed.ipynb").unlink()
    (folder / "units.py").write_text("WORD = 'three'")
    assert not run()[0].problems and (folder / "notebooks" / "runs").read_text().split() == ["one", "three"]


def test_papermill_works_there_and_finds_its_stocks(folder):
    (folder / "stocks" / "mirror-dory-east.toml").rename(folder / "stocks" / "ours.toml")
    papermill.execute_notebook("notebooks/tier4.ipynb", "out.ipynb", {"stock": "ours"}, progress_bar=False)
    assert "137.8 t" in (folder / "out.ipynb").read_text(encoding="utf-8")


def test_notebooks_run_unasked_only_in_a_working_folder(folder, monkeypatch):
    monkeypatch.chdir(folder / "notebooks")
    assert own_part("notebooks").samefile(folder / "notebooks")
    (folder / MARK).unlink()
    monkeypatch.chdir(folder)
    assert own_part("notebooks") is None


def test_a_new_folder_has_the_whole_workshop(tmp_path, monkeypatch):
    names = {"01-a.ipynb", "solutions/01-a.ipynb", "README.md"}
    for name in (*names, ".ipynb_checkpoints/01-a.ipynb"):
        write_notebook(tmp_path / "shipped" / "workshop" / name, "")
    monkeypatch.setattr("sessf_widgets.publish.folder.NOTEBOOKS", tmp_path / "shipped")
    main(["new", str(tmp_path / "new")])
    copy = tmp_path / "new" / "notebooks" / "workshop"
    assert {path.relative_to(copy).as_posix() for path in copy.rglob("*.*")} == names


def test_a_folder_in_use_is_left_alone(tmp_path, capsys):
    (tmp_path / "README.md").write_text("mine")
    assert main(["new", str(tmp_path)]) == 2 and "would be overwritten" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
