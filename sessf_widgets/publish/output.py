"""The batch's output folder, which always holds one whole run.

New files are written beside the old, and take their places only when all are ready. A list of each run's
files and their checksums tells ours from the user's, so that none of the user's is ever removed.
"""

import csv
import json
import shutil
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import datetime
from hashlib import sha256
from pathlib import Path, PurePosixPath

import filelock

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.publish.files import unwritable, write_whole

MANIFEST, EDITED = ".sessf-files.json", "your-edits"
_LOCK, _NEW, _OLD = ".sessf-lock", ".sessf-new", ".sessf-old"
_OF_A_STOCK = ("report.html", "advice.html", "advice.docx", *(f"{app.name}.ipynb" for app in catalogue.APPS))


def _checksum(path: Path) -> str | None:
    try:
        return sha256(path.read_bytes()).hexdigest()
    except OSError:
        return None


@contextmanager
def output_folder(path: Path) -> Iterator["Output"]:
    """The folder, for one run at a time. The system frees the lock if this process is killed."""
    lock = filelock.FileLock(path / _LOCK, timeout=0)
    try:
        lock.acquire()
    except filelock.Timeout:
        raise InputError(
            f"{path} is in use by another run. Wait for that to finish, or choose another --out."
        ) from None
    except OSError as error:
        raise unwritable(path, error) from None
    try:
        yield Output(path)
    finally:
        shutil.rmtree(path / _NEW, ignore_errors=True)
        with suppress(OSError):  # Windows removes it on release
            (path / _LOCK).unlink()
        lock.release()


class Output:
    def __init__(self, path: Path) -> None:
        self.path, self._new, self._old = path, path / _NEW, path / _OLD
        self._earlier, self._kept = self._manifest(), set[str]()
        self.files: dict[str, str] = {}
        """This run's, each with its checksum."""
        shutil.rmtree(self._new, ignore_errors=True)

    def _manifest(self) -> dict[str, list[str]] | None:
        """Each earlier file's checksums. It has two only if a run was killed while its files were moved."""
        try:
            listed = json.loads((self.path / MANIFEST).read_bytes())
            return {name: list(sums) for name, sums in listed.items() if self._is_inside(name)}
        except (OSError, ValueError, AttributeError, TypeError):
            return None

    def _is_inside(self, name: str) -> bool:
        return (self.path / name).parent.resolve().is_relative_to(self.path.resolve()) and (
            ".." not in PurePosixPath(name).parts
        )

    def holds(self, name: str, checksum: str) -> bool:
        return _checksum(self.path / name) == checksum

    def keep(self, name: str, checksum: str) -> None:
        """An earlier run's file is part of this run too."""
        self._kept.add(name)
        self.files[name] = checksum

    def write(self, name: str, content: bytes) -> None:
        try:
            (self._new / name).parent.mkdir(parents=True, exist_ok=True)
            (self._new / name).write_bytes(content)
        except OSError as error:
            raise InputError(
                f"{unwritable(self.path / name, error)} The earlier reports are unchanged."
            ) from None
        self.files[name] = sha256(content).hexdigest()

    def _unlisted(self, stocks: Iterable[str]) -> dict[str, list[str]]:
        """An older version kept no list, so its files are known by their names and its summary's stocks."""
        with suppress(OSError, ValueError, KeyError, csv.Error):
            lines = (self.path / "summary.csv").read_text(encoding="utf-8-sig").splitlines(keepends=True)
            stocks = [*stocks, *(row["stock"] for row in csv.DictReader(lines))]
        names = {*self.files, *(f"{stock}/{name}" for stock in stocks for name in _OF_A_STOCK)}
        return {
            name: [found] for name in filter(self._is_inside, names) if (found := _checksum(self.path / name))
        }

    def finish(self, stocks: Iterable[str]) -> list[Path]:
        """Put this run in place of the last, or else change nothing. It gives the user's edited files."""
        earlier = self._unlisted(stocks) if self._earlier is None else self._earlier
        leaving = [
            name for name in sorted({*earlier, *self.files} - self._kept) if (self.path / name).is_file()
        ]
        aside = self.path / EDITED / datetime.now().astimezone().strftime("%Y-%m-%d-%H%M%S")
        edited = [name for name in leaving if _checksum(self.path / name) not in earlier.get(name, ())]
        moves = [(self.path / name, (aside if name in edited else self._old) / name) for name in leaving]
        moves += [(self._new / name, self.path / name) for name in self.files if name not in self._kept]
        final = {name: [checksum] for name, checksum in self.files.items()}
        either = {name: [*earlier.get(name, ()), *final.get(name, ())] for name in earlier | final}
        write_whole(self._new / MANIFEST, json.dumps(final, indent=0).encode())
        write_whole(self.path / MANIFEST, json.dumps(either).encode())
        with ExitStack() as undo:
            for source, target in (*moves, (self._new / MANIFEST, self.path / MANIFEST)):
                try:
                    target.parent.mkdir(parents=True, exist_ok=True)
                    source.replace(target)
                except OSError as error:
                    shown = target if source.is_relative_to(self._new) else source
                    raise InputError(
                        f"{unwritable(shown, error)} The earlier reports are unchanged."
                    ) from None
                undo.callback(target.replace, source)
            undo.pop_all()
        shutil.rmtree(self._old, ignore_errors=True)
        for folder in {(self.path / name).parent for name in leaving} - {self.path}:
            with suppress(OSError):  # it still holds files
                folder.rmdir()
        return [aside / name for name in edited]
