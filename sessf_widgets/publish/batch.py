"""`sessf run`: every stock's notebooks under papermill, and reports from their outputs."""

import logging
import os
import signal
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import contextmanager
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from typing import Any

import nbformat
import papermill
from tqdm import tqdm

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.publish import summary
from sessf_widgets.publish.kernels import OwnKernelManager
from sessf_widgets.publish.notebook import RECORD
from sessf_widgets.publish.pages import NOTEBOOKS, render
from sessf_widgets.publish.summary import Row
from sessf_widgets.views.html import without_repeats

LONGEST_CELL = 600
"""Seconds, after which a notebook has failed."""


def run(folder: Path | None, out: Path, jobs: int | None) -> list[Row]:
    """Write the reports. Nothing in `out` changes until every notebook has finished."""
    rows = summary.survey(folder, thorough=True)
    _check_destination(out, folder, rows)
    with _terminating_as_interrupt():
        notebooks = _execute_all(rows, jobs or min(os.cpu_count() or 1, 8))
        date = datetime.now().astimezone().strftime("%d %B %Y, %H:%M %Z").lstrip("0")
        for row in rows:
            _write_stock(out / row.key, row, notebooks[row.key], date)
        # Without the byte-order mark, Excel reads UTF-8 as a legacy code page.
        table = summary.as_csv(rows)
        write_whole(out / "summary.csv", table.encode("utf-8" if table.isascii() else "utf-8-sig"))
        write_whole(out / "index.html", render("summary.html.j2", rows=rows, date=date).encode())
    return rows


def _check_destination(out: Path, folder: Path | None, rows: list[Row]) -> None:
    inputs = {digest for row in rows if row.stock for digest in row.stock.reading.checksums.values()}
    table = out / "summary.csv"
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
        is_input = table.is_file() and sha256(table.read_bytes()).hexdigest() in inputs
        if is_input or (folder and out.samefile(folder.expanduser())):
            raise InputError(
                f"{out} holds the inputs, which reports must not overwrite. Choose another --out."
            )
    except OSError as error:
        raise _unwritable(out, error) from None


def _unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"{path} cannot be written: {error.strerror}. Close it if it is open, or choose another --out."
    )


@contextmanager
def _terminating_as_interrupt() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _execute_all(rows: list[Row], jobs: int) -> dict[str, dict[str, Any]]:
    """The executed notebooks by stock and method. Each row takes its figures, or a failure, from them."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    notebooks: dict[str, dict[str, Any]] = {row.key: {} for row in rows}
    pool = ThreadPoolExecutor(jobs)  # threads suffice, since the work is in each notebook's kernel
    try:
        tasks = {
            pool.submit(execute, method, row.path): (row, method) for row in rows for method in row.records
        }
        for task in tqdm(as_completed(tasks), "Notebooks", len(tasks), unit="notebook"):
            row, method = tasks[task]
            try:
                notebook = task.result()
                row.records[method] = _report_in(notebook)[RECORD]
                notebooks[row.key][method] = notebook
            except Exception as error:  # whatever befell one notebook, the rest go on
                del row.records[method]
                row.skipped[method] = f"The {method} notebook failed: {getattr(error, 'evalue', error)}"
                row.problems.append(row.skipped[method])
    finally:
        pool.shutdown(cancel_futures=True)
    return notebooks


def execute(method: str, stock: Path, *, retries: int = 1) -> Any:
    try:
        return papermill.execute_notebook(
            NOTEBOOKS / f"{method}.ipynb",
            None,
            {"stock": str(stock)},
            progress_bar=False,
            execution_timeout=LONGEST_CELL,
            kernel_manager_class=OwnKernelManager,
        )
    except RuntimeError:  # kernels that start together can pick the same port, and one then dies
        if not retries:
            raise
        return execute(method, stock, retries=retries - 1)


def _report_in(notebook: Any) -> dict[str, Any]:
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        if RECORD in output.get("data", {}):
            return dict(output["data"])
    raise InputError("it shows no result. End a cell with open_app(...).")


def _write_stock(folder: Path, row: Row, notebooks: dict[str, Any], date: str) -> None:
    for method in catalogue.APPS:
        notebook = notebooks.get(method.name)
        # An earlier run's notebook must not outlive the result that it held.
        write_whole(folder / f"{method.name}.ipynb", notebook and nbformat.writes(notebook).encode())
    ran = (method.name for method in catalogue.APPS if method.name in notebooks)
    views = without_repeats({method: _report_in(notebooks[method])["text/html"] for method in ran})
    write_whole(folder / "report.html", render("report.html.j2", row=row, views=views, date=date).encode())


def write_whole(path: Path, content: bytes | None) -> None:
    """Replace a file in one step, or with no content remove it."""
    unfinished = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        path.parent.mkdir(exist_ok=True)
        if content is None:
            return path.unlink(missing_ok=True)
        try:
            unfinished.write_bytes(content)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from None
