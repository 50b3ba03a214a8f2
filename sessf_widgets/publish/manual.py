"""The manual on the user's own computer: built from the shipped docs/ on first use, and kept in a cache."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from threading import Thread
from typing import NamedTuple

from sessf_widgets.publish.files import cache_folder
from sessf_widgets.views.common.pages import DOCS, TEMPLATES

DRAFT_VARIABLE = "SESSF_MANUAL_DRAFT"
"""Set, a build leaves the examples unrun, and takes seconds."""
CONFIG = DOCS.with_name("mkdocs.yml")


class Place(NamedTuple):
    page: str
    heading: str
    anchor: str


def place_of(method: str) -> Place | None:
    """Where a method is explained: under a heading that ends with its `name`, or on a page of that name."""
    for pattern, paths in (
        (rf"^#+ .*: `{re.escape(method)}`$", sorted(DOCS.glob("*.md"))),
        (r"^# .*$", DOCS.glob(f"{method}.md")),
    ):
        for path in paths:
            if heading := re.search(pattern, path.read_text(encoding="utf-8"), re.MULTILINE):
                return Place(path.stem, heading[0], f"method-{method}")
    return None


def address_of(method: str) -> str:
    """Within the built manual. A method that no page explains yet still has its reference."""
    place = place_of(method)
    return f"{place.page}.html#{place.anchor}" if place else f"reference/{method}.html"


def _fingerprint() -> str:
    """The code counts too, since it writes the reference and the examples' output."""
    code = Path(__file__).parents[1].rglob("*.py")
    paths = sorted([CONFIG, *DOCS.glob("*.*"), *(TEMPLATES / "manual").glob("*.*"), *code])
    return sha256(b"".join(path.name.encode() + path.read_bytes() for path in paths)).hexdigest()[:12]


def _home() -> Path:
    """This installation's own folder in the user's cache, or a temporary one if that cannot be written."""
    home = cache_folder(f"manual-{sha256(bytes(DOCS)).hexdigest()[:8]}")
    try:
        home.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=home).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="sessf-manual-"))
    return home


class Manual:
    """A draft comes first, so that nobody waits for the examples. Each build appears whole or not at all."""

    def __init__(self) -> None:
        self.failure = ""
        self._builds: tuple[Path, ...] = ()
        self._thread: Thread | None = None
        self._process: subprocess.Popen[str] | None = None
        self._is_stopped = False

    @property
    def builds(self) -> tuple[Path, ...]:
        """The folders of the draft and of the whole."""
        if not self._builds:
            whole = _home() / _fingerprint()
            self._builds = whole.with_name(f"{whole.name}-draft"), whole
        return self._builds

    def best(self) -> Path | None:
        """The fullest build so far. Whatever is missing is started in the background."""
        draft, whole = self.builds
        if whole.is_dir():
            return whole
        if not self.failure and not (self._thread and self._thread.is_alive()):
            self._thread = Thread(target=lambda: self.build(draft) and self.build(whole), daemon=True)
            self._thread.start()
        return draft if draft.is_dir() else None

    def build(self, folder: Path) -> bool:
        """Make one of `builds`, in a process of its own, unless it exists."""
        if folder.is_dir() or self._is_stopped:
            return folder.is_dir()
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=folder.name, dir=folder.parent) as scratch:
                site = Path(scratch, "site")
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "mkdocs", "build", "-f", str(CONFIG), "-d", str(site)],
                    env=os.environ | {DRAFT_VARIABLE: "" if folder == self.builds[1] else "1"},
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.STDOUT,
                    text=True,
                    errors="replace",
                )
                said = self._process.communicate()[0].strip().splitlines()
                if self._process.returncode:
                    raise OSError(said[-1] if said else "The build was stopped.")
                site.rename(folder)
        except OSError as error:
            self.failure = "" if folder.is_dir() else str(error)  # another server may have got there first
        else:
            self._remove_outdated()
        return folder.is_dir()

    def stop(self) -> None:
        self._is_stopped = True
        if self._process:
            self._process.terminate()
        if self._thread:
            self._thread.join(5)

    def _remove_outdated(self) -> None:
        whole = self.builds[1]
        with suppress(OSError):
            for folder in whole.parent.iterdir():
                if not folder.name.startswith(whole.name):
                    shutil.rmtree(folder, ignore_errors=True)
