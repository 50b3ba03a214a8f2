"""`sessf run`: every stock's notebooks under papermill, and reports from their outputs."""

import logging
import math
import tempfile
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import nbformat
import papermill
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME
from loky import cpu_count
from tqdm import tqdm

from sessf_widgets import catalogue
from sessf_widgets.errors import InputError
from sessf_widgets.methods.advice.choice import able
from sessf_widgets.methods.advice.figures import Figure, gives, outcome_of
from sessf_widgets.methods.advice.working_copy import WorkingCopy, key_of
from sessf_widgets.publish import summary
from sessf_widgets.publish.files import check_writable, terminating_as_interrupt, write_csv, write_whole
from sessf_widgets.publish.kernels import INCUBATOR, OwnKernelManager
from sessf_widgets.publish.notebook import RECORD
from sessf_widgets.publish.summary import Row
from sessf_widgets.simulation.cluster import on_cluster
from sessf_widgets.sources.loading import files_of
from sessf_widgets.stocks.files import file_bytes
from sessf_widgets.stocks.grid import decode
from sessf_widgets.views.advice.sheet import AdviceSheet, sheet_from
from sessf_widgets.views.advice.sheet.binder import bound
from sessf_widgets.views.advice.sheet.document import Document
from sessf_widgets.views.advice.sheet.evidence import Evidence
from sessf_widgets.views.common.html import without_repeats
from sessf_widgets.views.common.pages import NOTEBOOKS, render, today
from sessf_widgets.words import quoted

LONGEST_CELL = 600
"""Seconds, after which a notebook has failed."""


Each = Callable[[Callable[[Any], Any], Sequence[Any]], Generator[tuple[Any, Any]]]
"""It does some work on each item, here or elsewhere, and yields each item with its value."""


def run(
    folder: Path | None, out: Path, jobs: int | None, scheduler: str | None = None, own: Path | None = None
) -> list[Row]:
    """Write the reports. Nothing in `out` changes until every notebook has finished.

    Notebooks in the folder `own` replace those of the same names.
    """
    if own and not any(own.glob("*.ipynb")):
        raise InputError(f"{own} holds no notebook. Give the notebooks folder that sessf new made.")
    rows = summary.loaded(folder)
    checksums = (digest for row in rows if row.stock for digest in row.stock.reading.checksums.values())
    check_writable(out, {*checksums, *[folder] * bool(folder)})  # type: ignore[arg-type]
    each: Each = partial(on_cluster, scheduler) if scheduler else partial(_on_threads, jobs)
    with terminating_as_interrupt():
        if not scheduler:
            INCUBATOR.start()
        assessed = {row.key: row for _, row in each(summary.assessed, rows)}
        rows = [assessed[row.key] for row in rows]
        if not scheduler:
            _compile({name for row in rows for name in row.untried})
        notebooks = _execute_all(rows, each, own, is_remote=bool(scheduler))
        for row in rows:
            _follow_notebooks(row)
        date = today()
        sheets = {row.key: _sheet(row, date) for row in rows}
        for row in rows:
            _write_stock(out / row.key, row, notebooks[row.key], date)
            _write_advice(out / row.key, sheets[row.key])
        _write_advice(out, bound(sheets, date))
        write_csv(out / "summary.csv", summary.as_csv(rows))
        write_whole(
            out / "fishery.html", render("fishery.html.j2", view=summary.fishery(rows), base_url="").encode()
        )
        write_whole(out / "index.html", render("summary.html.j2", rows=rows, date=date).encode())
    return rows


def _compile(methods: set[str]) -> None:
    """Once, here, or else each notebook would."""
    for name in sorted(methods):
        catalogue.METHODS[name].prepare()
    INCUBATOR.load_compiled(methods)


def _on_threads(
    jobs: int | None, work: Callable[[Any], Any], items: Sequence[Any]
) -> Generator[tuple[Any, Any]]:
    pool = ThreadPoolExecutor(jobs or min(cpu_count() + 1, 8))  # the work is in each notebook's kernel
    try:
        tasks = {pool.submit(work, item): item for item in items}
        for task in as_completed(tasks):
            yield tasks[task], task.result()
    finally:
        pool.shutdown(cancel_futures=True)


class _Task(NamedTuple):
    key: str
    method: str
    notebook: str
    stock: Path | dict[str, bytes]
    """For another computer, its files by name."""


def _execute_all(
    rows: list[Row], each: Each, own: Path | None, *, is_remote: bool
) -> dict[str, dict[str, Any]]:
    """The executed notebooks by stock and method. Each row takes its figures, or a failure, from them."""
    by_key, notebooks = {row.key: row for row in rows}, {row.key: dict[str, Any]() for row in rows}
    stocks = {row.key: files_of(row.path) if is_remote else row.path for row in rows if row.tried}
    tasks = [
        _Task(row.key, method, _notebook(method, own), stocks[row.key])
        for row in rows
        for method in row.tried
    ]
    with closing(each(_attempt, tasks)) as finished:
        for (key, method, _, _), notebook in tqdm(finished, "Notebooks", len(tasks), unit="notebook"):
            row = by_key[key]
            if fault := notebook if isinstance(notebook, str) else _of_another(row, method, notebook):
                _failed(row, method, fault)
            else:
                row.records[method], notebooks[key][method] = _report_in(notebook)[RECORD], notebook
    for row in rows:  # in the catalogue's order, whichever finished first
        row.records, row.untried = {name: row.records[name] for name in row.tried if name in row.records}, []
    return notebooks


def _of_another(row: Row, method: str, notebook: Any) -> str:
    """Why a notebook's result is not that of the stock and the method that were asked for, if it is not."""
    assert row.stock
    record = _report_in(notebook)[RECORD]
    is_tagged = any("parameters" in cell.metadata.get("tags", ()) for cell in notebook.cells)
    is_same = {*record["checksums"].values()} == {*row.stock.reading.checksums.values()}
    if not (is_same or (is_tagged and record["stock"] == row.name)):
        remedy = "Tag the cell that sets 'stock' as 'parameters', and do not set 'stock' again below it."
        return f"its result is for {quoted(record['stock'])}, from other files than this stock's. {remedy}"
    if record["method"] != method:
        return f"its result is from the method {quoted(record['method'])}. Give it that method's name."
    return ""


def _follow_notebooks(row: Row) -> None:
    """The advice takes any settings that a notebook changed, and must then be its notebook's figure."""
    if not row.stock:
        return
    copy = WorkingCopy(row.stock)
    for name in (method.name for method in able(row.stock)):
        for setting, value in row.records.get(name, {}).get("changed", {}).items():
            copy.put(key_of(name, setting), value)
    if copy.edits:
        row.advise(copy.stock, outcome_of)
    if not row.advice:
        return
    figure = row.records.get(row.advice.method, {}).get(gives(row.advice).field)
    if figure is not None and not math.isclose(figure, row.advice.figure.tonnes, rel_tol=1e-6):
        changed = f"The {row.advice.method} notebook changed the stock's data. See the full report."
        row.advice, row.no_advice = None, changed
    elif (overview := row.records.get("overview")) and not copy.edits:
        row.advice = row.advice.beside({name: Figure(**one) for name, one in overview["figures"].items()})


def _failed(row: Row, method: str, reason: str) -> None:
    """A slow method is first run by its notebook. If it fails here too, its data are at fault."""
    if method in row.untried:
        with suppress(Exception):
            summary.attempt(row, catalogue.METHODS[method])
    row.records.pop(method, None)
    if method not in row.skipped:
        row.skipped[method] = f"The {method} notebook failed: {reason}"
        row.problems.append(row.skipped[method])


def _notebook(method: str, own: Path | None) -> str:
    folder = own if own and (own / f"{method}.ipynb").is_file() else NOTEBOOKS
    return decode(file_bytes(folder / f"{method}.ipynb"))


def _attempt(task: _Task) -> Any:
    """The executed notebook, or why there is none."""
    logging.getLogger("papermill").setLevel(logging.ERROR)
    # Ours leave nothing to finish, and a kernel that is asked to stop can take seconds.
    is_ours = task.notebook == _notebook(task.method, None)
    ending: dict[str, Any] = {"shutdown_kernel": "immediate" if is_ours else "graceful"}
    try:
        if isinstance(task.stock, Path):
            notebook = execute(task.notebook, str(task.stock), **ending)
        else:
            with tempfile.TemporaryDirectory() as folder:
                for name, data in task.stock.items():
                    Path(folder, name).write_bytes(data)
                notebook = execute(
                    task.notebook, list(task.stock), resources={"metadata": {"path": folder}}, **ending
                )
        _report_in(notebook)
    except Exception as error:  # whatever befell one notebook, the rest go on
        return str(getattr(error, "evalue", error))
    return notebook


def execute(notebook: str, stock: str | list[str], *, retries: int = 1, **options: Any) -> Any:
    try:
        return papermill.execute_notebook(
            nbformat.reads(notebook, 4),
            None,
            {"stock": stock},
            kernel_name=NATIVE_KERNEL_NAME,  # whichever kernel the notebook was last saved with
            progress_bar=False,
            execution_timeout=LONGEST_CELL,
            kernel_manager_class=OwnKernelManager,
            **options,
        )
    except RuntimeError:  # kernels that start together can pick the same port, and one then dies
        if not retries:
            raise
        return execute(notebook, stock, retries=retries - 1, **options)


def _report_in(notebook: Any) -> dict[str, Any]:
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        if RECORD in output.get("data", {}):
            return dict(output["data"])
    raise InputError("it shows no result. End a cell with open_app(...).")


def _sheet(row: Row, date: str) -> AdviceSheet:
    """The other methods come from the overview's notebook, so that no slow one runs again."""
    overview = row.records.get("overview", {})
    evidence = Evidence(row.name, row.stock, row.advice, overview, row.message, "report.html")
    try:
        sheet = sheet_from(evidence, date)
        sheet.draw()
    except Exception as error:  # whatever befell one sheet, the rest go on
        problem = f"Its advice sheet could not be made. {error}"
        if not isinstance(error, InputError):
            row.problems.append(problem)
        return sheet_from(Evidence(row.name, None, problem=problem, report=evidence.report), date)
    return sheet


def _write_advice(folder: Path, document: Document) -> None:
    write_whole(folder / "advice.html", document.html().encode())
    write_whole(folder / "advice.docx", document.docx())


def _write_stock(folder: Path, row: Row, notebooks: dict[str, Any], date: str) -> None:
    for method in catalogue.APPS:
        notebook = notebooks.get(method.name)
        # An earlier run's notebook must not outlive the result that it held.
        write_whole(folder / f"{method.name}.ipynb", notebook and nbformat.writes(notebook).encode())
    ran = (method.name for method in catalogue.APPS if method.name in notebooks)
    views = without_repeats({method: _report_in(notebooks[method])["text/html"] for method in ran})
    write_whole(folder / "report.html", render("report.html.j2", row=row, views=views, date=date).encode())
