import json

from sessf_widgets.cli import main


def test_a_new_folder_has_a_stock_and_notebooks_that_the_batch_runs_as_edited(
    tmp_path, capsys, only_notebook
):
    folder = tmp_path / "my work"
    assert main(["new", str(folder)]) == 0 and (folder / "tutorial.ipynb").is_file()
    notebook = folder / "notebooks" / "tier4.ipynb"
    assert 'folder = "../stocks"' in "".join(json.loads(notebook.read_bytes())["cells"][1]["source"])
    notebook.write_bytes(notebook.read_bytes().replace(b"# Any setting", b"previous_rbc = 50  # Any setting"))

    only_notebook("tier4")
    flags = ["--stocks", folder / "stocks", "--notebooks", folder / "notebooks", "--out", folder / "reports"]
    assert main(["run", *map(str, flags)]) == 0
    assert "137.8 75.0" in " ".join(capsys.readouterr().out.split())


def test_a_folder_in_use_is_left_alone(tmp_path, capsys):
    (tmp_path / "README.md").write_text("mine")
    assert main(["new", str(tmp_path)]) == 2 and "would be overwritten" in capsys.readouterr().err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
