import ast
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import start


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """A copy of the project in which pip only records that it was asked to install."""
    shutil.copy(start.ROOT / "pyproject.toml", tmp_path)
    for name, path in (("ROOT", ""), ("VENV", ".venv"), ("STAMP", ".venv/stamp")):
        monkeypatch.setattr(start, name, tmp_path / path)
    start.interpreter().parent.mkdir(parents=True)
    start.interpreter().touch()
    calls = []

    def run(command, **_):
        calls.extend(["install"] * ("install" in command))
        return subprocess.CompletedProcess(
            command, int("install" in command and (tmp_path / "offline").exists()), "", ""
        )

    monkeypatch.setattr(subprocess, "run", run)
    return calls


def test_it_imports_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(start.__file__).read_text())))
    names = {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    names |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert {"venv"} <= names <= sys.stdlib_module_names


def test_it_reinstalls_only_when_the_dependencies_change(installs, tmp_path):
    project = tmp_path / "pyproject.toml"
    for old, new, count in (("", "", 1), ("Live harvest", "Harvest", 1), ('"numpy>=2"', '"numpy>=2.1"', 2)):
        project.write_text(project.read_text().replace(old, new))
        start.set_up()
        assert len(installs) == count


def test_a_failed_installation_is_explained_and_tried_again(installs, tmp_path):
    (tmp_path / "offline").touch()
    with pytest.raises(SystemExit, match="installation failed"):
        start.set_up()
    (tmp_path / "offline").unlink()
    start.set_up()
    assert len(installs) == 2


@pytest.mark.parametrize(
    ("arguments", "module"),
    [
        ([], ["sessf_widgets", "serve"]),
        (["--help"], ["sessf_widgets", "--help"]),
        (["test", "-x"], ["pytest", "-x"]),
    ],
)
def test_arguments_pass_through(arguments, module):
    assert start.command_for(arguments)[2:] == module


def test_it_finds_the_interpreter_on_windows():
    assert start.interpreter(windows=True).parts[-2:] == ("Scripts", "python.exe")
