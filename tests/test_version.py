import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sessf_widgets import __version__, version

GIT = ["git", "-c", "user.name=A", "-c", "user.email=a@example.invalid"]


@pytest.fixture
def provenance(tmp_path):
    """That of a copy of the module, in a folder of its own."""
    (tmp_path / "package").mkdir()
    shutil.copy(version.__file__, tmp_path / "package")
    command = [sys.executable, "-B", "-c", "from package.version import provenance; print(provenance())"]
    return lambda: subprocess.check_output(command, cwd=tmp_path, text=True).strip()


def test_the_version_is_not_that_of_the_first_two_releases_and_is_the_cited_one():
    assert __version__ != "0.1.0"
    assert f"version: {__version__}\n" in (Path(__file__).parents[1] / "CITATION.cff").read_text(
        encoding="utf-8"
    )


def test_a_clone_records_its_commit_and_any_local_change(tmp_path, provenance, lacking):
    assert provenance() == __version__
    if not shutil.which("git"):
        lacking("git is not installed.")
    for step in (["init"], ["add", "."], ["commit", "-m", "First"], ["tag", "-am", "A release", "v1"]):
        subprocess.run([*GIT, *step], cwd=tmp_path, check=True, capture_output=True)
    commit = subprocess.check_output([*GIT, "rev-parse", "--short", "HEAD"], cwd=tmp_path, text=True).strip()
    assert provenance() == f"{__version__} (commit {commit})"
    with (tmp_path / "package" / "version.py").open("a") as file:
        file.write("\n")
    assert provenance() == f"{__version__} (commit {commit} with local changes)"


def test_an_install_from_a_git_address_records_its_commit(tmp_path, provenance):
    (about := tmp_path / f"sessf_widgets-{__version__}.dist-info").mkdir()
    (about / "direct_url.json").write_text(json.dumps({"vcs_info": {"commit_id": "0123456789abcdef"}}))
    assert provenance() == f"{__version__} (commit 0123456)"
