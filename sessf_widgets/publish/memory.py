"""What a batch remembers of each stock, so that a rerun does only what has changed.

It is kept in the user's own cache, never in the output folder, which others may write to or read. It holds no
logbook. If it is lost, the stock is only run again.
"""

import io
import pickle
import time
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import cloudpickle

from sessf_widgets.catalogue import rule_files
from sessf_widgets.errors import InputError
from sessf_widgets.publish.files import cache_folder, write_whole
from sessf_widgets.publish.summary import Row
from sessf_widgets.sources.members import Member
from sessf_widgets.sources.stock_file import write_stock_file
from sessf_widgets.version import provenance
from sessf_widgets.views.advice.report import Chapter
from sessf_widgets.views.advice.sheet import AdviceSheet
from sessf_widgets.views.common.pages import TEMPLATES

KEPT_FOR = 90 * 24 * 3600
"""Seconds."""


@dataclass
class Work:
    """All that one stock's run gave."""

    row: Row
    sheet: AdviceSheet
    chapter: Chapter
    notebooks: dict[str, str]
    """The checksum of each notebook before it was run, by its name."""
    files: dict[str, str] = field(default_factory=dict)
    """The checksum of each file that it wrote."""


def digest(*parts: object) -> str:
    return sha256(repr(parts).encode()).hexdigest()


@cache
def _software() -> str:
    """An edit to the package, or to a file of rules, counts as a new version."""
    package = Path(__file__).parents[1]
    paths = sorted([*package.rglob("*.py"), *package.rglob("*.css"), *TEMPLATES.rglob("*.*")])
    paths += rule_files()
    return digest(provenance(), [sha256(path.read_bytes()).digest() for path in paths])


def inputs_of(row: Row) -> str:
    """A stock in a table of several goes by its own data, so that another's edit leaves it alone."""
    if not (stock := row.stock):
        return digest(_software(), row.problems)
    is_apart = isinstance(row.source, Member) and not stock.logbook
    held = (write_stock_file(stock), stock.reading.to_dict()) if is_apart else stock.reading.checksums
    return digest(_software(), row.name, held)


class Memory:
    def __init__(self, out: Path) -> None:
        self._folder, self._out = cache_folder("runs"), str(out.resolve())

    def _file(self, row: Row) -> Path:
        return self._folder / digest(self._out, row.key)[:32]

    def recall(self, row: Row, inputs: str) -> Work | None:
        """The work that was done on the same inputs, if any."""
        with suppress(Exception), self._file(row).open("rb") as file:  # a damaged one raises almost anything
            if file.read(len(inputs)) == inputs.encode():
                reader = _Reader(file)
                reader.outside = _outside(row)
                work: Work = reader.load()
                self._file(row).touch()
                return work
        return None

    def keep(self, work: Work, inputs: str) -> None:
        writer = _Writer(content := io.BytesIO())
        writer.outside = _outside(work.row)
        with suppress(InputError, pickle.PicklingError, TypeError):
            writer.dump(work)
            write_whole(self._file(work.row), inputs.encode() + content.getvalue())

    def forget_old(self) -> None:
        with suppress(OSError):
            for file in self._folder.iterdir():
                if time.time() - file.stat().st_mtime > KEPT_FOR:
                    file.unlink()


def _outside(row: Row) -> dict[str, Any]:
    """What is read afresh in every run, by the name of its class."""
    return {"Member": row.source, "Logbook": row.stock.logbook if row.stock else None}


class _Writer(cloudpickle.Pickler):
    outside: dict[str, Any]

    def persistent_id(self, thing: object) -> str | None:
        return name if (name := type(thing).__name__) in self.outside else None


class _Reader(pickle.Unpickler):
    outside: dict[str, Any]

    def persistent_load(self, name: str) -> Any:
        return self.outside[name]
