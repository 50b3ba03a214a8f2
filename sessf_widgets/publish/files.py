"""Output files, which are written whole or not at all, and never over an input."""

import errno
import os
import platform
import secrets
import signal
import tempfile
import threading
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from hashlib import sha256
from pathlib import Path

from platformdirs import user_cache_path

from sessf_widgets.errors import InputError

CACHE_VARIABLE = "SESSF_CACHE_DIR"
LONGEST_WINDOWS_FOLDER, LONGEST_WINDOWS_PATH = 247, 259
"""Characters, unless long paths are turned on. Past them, Windows says only that the path was not found."""


def check_writable(out: Path, inputs: Collection[Path | str]) -> None:
    """Make the folder, unless it or its summary.csv is among `inputs`, which are paths or checksums."""
    table = out / "summary.csv"
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
        written = [path for path in (out, table) if path.exists()]
        paths = [path.expanduser() for path in inputs if isinstance(path, Path)]
        if any(one.samefile(path) for one in written for path in paths) or (
            table.is_file() and sha256(table.read_bytes()).hexdigest() in inputs
        ):
            raise InputError(
                f"{out} holds the inputs, which reports must not overwrite. Choose another --out."
            )
    except OSError as error:
        raise unwritable(out, error) from None


def unwritable(path: Path, error: OSError) -> InputError:
    whole = path.absolute()
    is_long = len(str(whole)) > LONGEST_WINDOWS_PATH or len(str(whole.parent)) > LONGEST_WINDOWS_FOLDER
    if error.errno == errno.ENAMETOOLONG or (platform.system() == "Windows" and is_long):
        return InputError(
            f"{path} cannot be written: its path is too long for this computer. Choose a shorter --out, or "
            "a shorter name for the stock's file."
        )
    return InputError(
        f"{path} cannot be written: {error.strerror}. Close it if it is open, or choose another --out."
    )


def write_whole(path: Path, content: bytes | None) -> None:
    """Replace a file in one step, or with no content remove it."""
    unfinished = path.with_name(f".{secrets.token_hex(4)}")  # short, so it fits where the file does
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if content is None:
            return path.unlink(missing_ok=True)
        try:
            unfinished.write_bytes(content)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None


def write_new(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write all of the files or none, and replace nothing."""
    if taken := next((name for name in files if os.path.lexists(folder / name)), None):
        raise InputError(f"{folder / taken} exists, and would be overwritten. Name a new or an empty folder.")
    with ExitStack() as undo:
        for name, content in files.items():
            write_whole(folder / name, content)
            undo.callback((folder / name).unlink)
        undo.pop_all()


def csv_bytes(table: str) -> bytes:
    """Without the byte-order mark, Excel reads UTF-8 as a legacy code page."""
    return table.encode("utf-8" if table.isascii() else "utf-8-sig")


def write_csv(path: Path, table: str) -> None:
    write_whole(path, csv_bytes(table))


def cache_folder(name: str) -> Path:
    """One in the user's cache, which may not exist yet."""
    return (
        Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("sessf-widgets", appauthor=False)).absolute()
        / name
    )


@contextmanager
def terminating_as_interrupt() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
